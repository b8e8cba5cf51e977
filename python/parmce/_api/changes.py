"""The changes of a stream of rows, batch by batch."""

from __future__ import annotations

import atexit
import inspect
import os
import weakref
from collections.abc import Callable, Generator, Iterable, Mapping, Sequence
from datetime import datetime, timedelta
from typing import IO, Any, NamedTuple

from parmce._api.files import check_files
from parmce._errors import log_note
from parmce._graph import GraphLike
from parmce._options import OF_FILES, OF_ROWS, STREAM, among, checked
from parmce._options.values import DEFAULT_BATCH
from parmce._read.options import InputOptions
from parmce._stream.job import StreamJob
from parmce._stream.objects import ObjectStream
from parmce._stream.sources import is_at_hand, is_file
from parmce._stream.times import as_datetime


class _Sides(NamedTuple):
    batch: int
    new: list[tuple[Any, ...]]
    gone: list[tuple[Any, ...]]


class Change(_Sides):
    """A batch's number, from 1, the cliques that it made maximal, and those that no longer are.

    If the rows have times, `time` is the clock at the batch's end: seconds, or a datetime in UTC.
    """

    time: float | datetime | None = None


def changes(
    rows: str | os.PathLike[str] | IO[bytes] | Iterable[Any] | GraphLike,
    *,
    batch: int | None = None,
    every: float | timedelta | None = None,
    window: float | timedelta | None = None,
    initial: str | os.PathLike[str] | IO[bytes] | GraphLike | None = None,
    time_column: int | str | None = None,
    time_unit: str | None = None,
    sign_column: int | str | None = None,
    in_order: bool | None = None,
    max_wait: float | timedelta | None = None,
    drop_isolated: bool = False,
    save_graph: str | os.PathLike[str] | None = None,
    resume: str | os.PathLike[str] | None = None,
    min_size: int | None = None,
    max_size: int | None = None,
    sorted: bool = False,
    algorithm: str = "parimce",
    subsumed: str = "search",
    threads: int | None = None,
    format: str | None = None,
    delimiter: str | None = None,
    header: bool | None = None,
    comments: str | None = None,
    missing: str | Sequence[str] | None = None,
    encoding: str | None = None,
    columns: str | Sequence[int | str] | None = None,
    weight_column: int | str | None = None,
    min_weight: float | None = None,
    max_weight: float | None = None,
    absolute: bool = False,
    mutual: bool = False,
    sheet: str | None = None,
) -> Generator[Change, None, None]:
    """Yield each batch's change lazily, as `parmce incremental` writes it.

    `rows` is a path, a binary file, a frame, or an iterable of (u, v), or with `window` or `every`
    of (u, v, time). A time is a number or a datetime. The keywords are the command's options.
    `initial` is a file, or whatever `Graph` takes. A frame or a list is sorted by its times, and a
    file or an iterator is taken as it comes, unless `in_order` says otherwise.

    >>> rows = [("a", "b", 0), ("b", "c", 0), ("a", "c", 0), ("x", "y", 60)]
    >>> for change in changes(rows, window=30, drop_isolated=True):
    ...     print(change.time, change.new, change.gone)
    0.0 [('a', 'b', 'c')] []
    30.0 [] [('a', 'b', 'c')]
    60.0 [('x', 'y')] []

    `save_graph` is written when the iterator ends, fails or is closed, as of the last change that
    it yielded. With `resume`, a change counts as taken once the next is asked for, so the last one
    may come again. With `max_wait`, an iterable is drawn from on another thread.
    """
    if in_order is None:
        in_order = (
            (window, every, time_column) == (None, None, None)
            or max_wait is not None
            or not is_at_hand(rows)
        )
    job = new_stream_job(rows, {**locals(), "rows": None})
    stream = ObjectStream(job.initial_graph(), job.query, job.threads)
    job.take_initial_times(stream)
    followed = _follow(job, stream)
    if save_graph is not None or resume is not None:
        _UNSAVED.add(followed)
    return followed


def new_stream_job(
    rows: Any, keywords: Mapping[str, Any], note: Callable[[str], None] = log_note
) -> StreamJob:
    """Check the options and the files. The job has opened nothing."""
    options = checked(keywords, STREAM, implied=_implied(rows, keywords))
    if "batch" not in options and "every" not in options:
        options |= {"every": 0.0} if "window" in options else {"batch": DEFAULT_BATCH}
    if "save_graph" in options:
        options["save_graph"] = os.fsdecode(options["save_graph"])
    InputOptions(**among(options, (*OF_FILES, *OF_ROWS)))  # Their values fail now too.
    check_files(rows, options)
    return StreamJob(rows, options, note)


def _implied(rows: Any, keywords: Mapping[str, Any]) -> tuple[str, ...]:
    """Where they are needed, the times of tuples and frames are found without `time_column`."""
    needs_times = keywords.get("window") is not None or keywords.get("every") is not None
    return ("time_column",) if needs_times and not is_file(rows) else ()


_UNSAVED: weakref.WeakSet[Generator[Change, None, None]] = weakref.WeakSet()


@atexit.register
def _save_at_exit() -> None:
    """Python itself would close them too late, when nothing can be imported or started."""
    for followed in list(_UNSAVED):
        if inspect.getgeneratorstate(followed) != inspect.GEN_RUNNING:
            followed.close()


def _follow(job: StreamJob, stream: ObjectStream) -> Generator[Change, None, None]:
    with job:
        job.start(stream, {"output": "changes"})
        for _ in job.runs():
            new, gone = stream.next_change(is_sorted="sorted" in job.options)
            batch, time = stream.core.last_batch()
            change = Change(batch, new, gone)
            if time is not None:
                change.time = as_datetime(time) if stream.has_dates else time
            yield change
