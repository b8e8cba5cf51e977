"""The changes of a stream of rows, batch by batch."""

from __future__ import annotations

import atexit
import inspect
import os
import weakref
from collections.abc import Callable, Generator, Iterable, Mapping, Sequence
from datetime import timedelta
from typing import IO, Any, NamedTuple

from parmce._api.files import check_files
from parmce._errors import log_note
from parmce._graph import GraphLike
from parmce._options import OF_FILES, OF_ROWS, STREAM, among, checked
from parmce._options.values import DEFAULT_BATCH
from parmce._read.options import InputOptions
from parmce._stream.job import StreamJob
from parmce._stream.objects import ObjectStream
from parmce._stream.sources import is_file


class BatchChange(NamedTuple):
    """A batch's number, from 1, the cliques that it made maximal, and those that no longer are."""

    batch: int
    new: list[tuple[Any, ...]]
    gone: list[tuple[Any, ...]]


def changes(
    rows: str | os.PathLike[str] | IO[bytes] | Iterable[Any] | GraphLike,
    *,
    batch: int = DEFAULT_BATCH,
    window: float | timedelta | None = None,
    initial: str | os.PathLike[str] | IO[bytes] | GraphLike | None = None,
    time_column: int | str | None = None,
    sign_column: int | str | None = None,
    in_order: bool = True,
    max_wait: float | timedelta | None = None,
    drop_isolated: bool = False,
    save_graph: str | os.PathLike[str] | None = None,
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
) -> Generator[BatchChange, None, None]:
    """Yield each batch's change lazily, as `parmce incremental --in-order` writes it.

    `rows` is a path, a binary file, a frame, or an iterable of (u, v), or with a `window` of
    (u, v, time). A time is a number of seconds or a datetime. The keywords are the command's
    options. `initial` is a file, or whatever `Graph` takes.

    >>> rows = [("a", "b", 0), ("b", "c", 5), ("a", "c", 9), ("x", "y", 60)]
    >>> for change in changes(rows, batch=3, window=30, drop_isolated=True):
    ...     print(change.batch, change.new, change.gone)
    1 [('a', 'b', 'c')] []
    2 [('x', 'y')] [('a', 'b', 'c')]

    `save_graph` is written when the iterator ends, fails or is closed, as of the last change that
    it yielded. With `max_wait`, an iterable is drawn from on another thread.
    """
    job = new_stream_job(rows, locals())
    stream = ObjectStream(job.initial_graph(), job.query, job.threads)
    job.start(stream)
    followed = _follow(job, stream)
    if save_graph is not None:
        _UNSAVED.add(followed)
    return followed


def new_stream_job(
    rows: Any, keywords: Mapping[str, Any], note: Callable[[str], None] = log_note
) -> StreamJob:
    """Check the options and the files. The job has opened nothing."""
    options = checked(keywords, STREAM, implied=_implied(rows, keywords))
    options.setdefault("batch", DEFAULT_BATCH)
    if "save_graph" in options:
        options["save_graph"] = os.fsdecode(options["save_graph"])
    InputOptions(**among(options, (*OF_FILES, *OF_ROWS)))  # Their values fail now too.
    check_files(rows, options)
    return StreamJob(rows, options, note)


def _implied(rows: Any, keywords: Mapping[str, Any]) -> tuple[str, ...]:
    """Under a window, the times of tuples and frames are found without `time_column`."""
    return ("time_column",) if keywords.get("window") is not None and not is_file(rows) else ()


_UNSAVED: weakref.WeakSet[Generator[BatchChange, None, None]] = weakref.WeakSet()


@atexit.register
def _save_at_exit() -> None:
    """Python itself would close them too late, when nothing can be imported or started."""
    for followed in list(_UNSAVED):
        if inspect.getgeneratorstate(followed) != inspect.GEN_RUNNING:
            followed.close()


def _follow(job: StreamJob, stream: ObjectStream) -> Generator[BatchChange, None, None]:
    with job:
        for close in job.arrivals():
            while stream.core.has_batch(close):
                new, gone = stream.next_change(is_sorted="sorted" in job.options)
                yield BatchChange(stream.core.batches(), new, gone)
