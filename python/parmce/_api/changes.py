"""The changes of a stream of rows, batch by batch."""

from __future__ import annotations

import atexit
import inspect
import os
import weakref
from collections.abc import Generator, Iterable, Sequence
from contextlib import AbstractContextManager
from datetime import timedelta
from itertools import chain
from typing import IO, Any, NamedTuple

from parmce._errors import OptionError
from parmce._frames import errors_in_keywords
from parmce._graph import Graph, GraphLike, log_note
from parmce._read.options import InputOptions
from parmce._stream import sources
from parmce._stream.engine import RowSource
from parmce._stream.initial_graph import InitialGraph
from parmce._stream.objects import ObjectStream
from parmce._stream.query import DEFAULT_BATCH, StreamQuery
from parmce._stream.saved_graph import SavedGraph, check_save
from parmce._stream.times import checked_span
from parmce._system.threads import resolve_threads
from parmce._write import check_writable
from parmce._write.collisions import refuse_collisions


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
    reading: dict[str, Any] = {
        "format": format,
        "delimiter": delimiter,
        "header": header,
        "comments": comments,
        "missing": missing,
        "encoding": encoding,
        "columns": columns,
        "weight_column": weight_column,
        "min_weight": min_weight,
        "max_weight": max_weight,
        "absolute": absolute or None,
        "mutual": mutual or None,
        "sheet": sheet,
        "time_column": time_column,
        "sign_column": sign_column,
    }
    given = {key: value for key, value in reading.items() if value is not None}
    query = StreamQuery(
        min_size=min_size,
        max_size=max_size,
        algorithm=algorithm,
        subsumed=subsumed,
        batch=DEFAULT_BATCH if batch is None else batch,
        window=checked_span("window", window),
        in_order=bool(in_order),
        drop_isolated=bool(drop_isolated),
    )
    patience, threads = checked_span("max_wait", max_wait), resolve_threads(threads)
    if patience is not None and not in_order and (time_column or window is not None):
        raise OptionError("in_order=False reads all the rows first, so max_wait= cannot apply")
    saved = None if save_graph is None else os.fsdecode(save_graph)
    if saved is not None:
        _check_files(saved, rows, initial, has_window=window is not None)

    with errors_in_keywords():
        if sources.is_file(rows):
            if window is not None and time_column is None:
                raise OptionError("a window over a file needs --time-column")
            InputOptions(**given)
            source = sources.file_rows(rows, given, query, threads)
            reason = "the rows are a file"
        else:
            reason = "initial= is a file" if sources.is_file(initial) else ""
            reason = "save_graph= writes a file" if saved else reason
            drawn = sources.object_rows(
                rows, given, query, sources.text_check(reason) if reason else None
            )
            source, given = sources.drawing(drawn, query, patient=patience is None), {}
    stream = _start(initial, given, query, threads, reason)
    followed = _follow(stream, source, patience, bool(sorted), saved)
    if saved is not None:
        _UNSAVED.add(followed)
    return followed


_UNSAVED: weakref.WeakSet[Generator[BatchChange, None, None]] = weakref.WeakSet()


@atexit.register
def _save_at_exit() -> None:
    """Python itself would close them too late, when nothing can be imported or started."""
    for followed in list(_UNSAVED):
        if inspect.getgeneratorstate(followed) != inspect.GEN_RUNNING:
            followed.close()


def _check_files(save_graph: str, rows: object, initial: object, *, has_window: bool) -> None:
    if (path := _path_of(rows)) is not None:
        refuse_collisions([("the input", path)], [("save_graph", save_graph)])
    check_save(save_graph, _path_of(initial), has_window=has_window)
    check_writable(save_graph)


def _path_of(file: object) -> str | None:
    path = file if isinstance(file, str | bytes | os.PathLike) else getattr(file, "name", None)
    if sources.is_file(file) and isinstance(path, str | bytes | os.PathLike):
        return os.fsdecode(path)
    return None


def _start(
    initial: Any, given: dict[str, Any], query: StreamQuery, threads: int, needs_text: str
) -> ObjectStream:
    if not sources.is_file(initial):
        graph = Graph(() if initial is None else initial, threads=threads)
        if needs_text:
            sources.text_check(needs_text)(graph.labels)
        return ObjectStream(graph, query, threads)
    file = InitialGraph(initial)
    options = {key: given[key] for key in given.keys() - {"time_column", "sign_column"}}
    graph = file.read(options, threads=threads, note=log_note)
    stream = ObjectStream(graph, query, threads)
    if query.window is not None:
        file.resume_window(stream, log_note)
    return stream


def _follow(
    stream: ObjectStream,
    source: AbstractContextManager[RowSource],
    max_wait: float | None,
    is_sorted: bool,
    save_graph: str | None,
) -> Generator[BatchChange, None, None]:
    early = True
    try:
        with source as rows:
            for close in chain(stream.follow(rows, max_wait), [True]):
                while stream.core.has_batch(close):
                    new, gone = stream.next_change(is_sorted=is_sorted)
                    yield BatchChange(stream.core.batches(), new, gone)
        early = False
    finally:
        if save_graph is not None:
            SavedGraph(save_graph, log_note).save(stream, early=early)
