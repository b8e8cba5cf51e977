"""A stream of rows on an initial graph, from its opening to the saving of its last graph."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any

from parmce import _core
from parmce._graph import contents_of
from parmce._labelled_graph import LabelledGraph
from parmce._options import OF_FILES, OF_ROWS, Options, among
from parmce._read import open_rows
from parmce._read.rows import RowReader
from parmce._stream import sources
from parmce._stream.engine import RowSource, Stream
from parmce._stream.initial_graph import InitialGraph
from parmce._stream.query import StreamQuery
from parmce._stream.saved_graph import SavedGraph
from parmce._stream.time_order import InTimeOrder

if TYPE_CHECKING:
    from typing_extensions import Self


class StreamJob:
    """Make it from checked options, and `start` it with what `initial_graph` gives.

    Entering it opens the rows. Leaving it saves the graph, if the options say so.
    """

    stream: Stream | None = None
    saved: SavedGraph | None = None
    _initial_file: InitialGraph | None = None

    def __init__(self, rows: Any, options: Options, note: Callable[[str], None]) -> None:
        self.options, self.query, self._note = options, StreamQuery.of(options), note
        self.threads: int = options.get("threads") or _core.usable_cpus()
        self._rows, self._opened = rows, contextlib.ExitStack()
        self._reading = among(options, (*OF_FILES, *OF_ROWS))
        self._check_text = sources.text_check(reason) if (reason := self._why_text()) else None
        self._drawn = None
        if not sources.is_file(rows):
            self._drawn = sources.object_rows(rows, self._reading, self.query, self._check_text)

    def _why_text(self) -> str:
        """Why the labels must be such as a file can hold, if they must."""
        if sources.is_file(self._rows):
            return "the rows are a file"
        if "save_graph" in self.options:
            return "`save_graph` writes a file"
        return "`initial` is a file" if sources.is_file(self.options.get("initial")) else ""

    def __enter__(self) -> Self:
        if "save_graph" in self.options:
            self.saved = SavedGraph(self.options["save_graph"], self._note)
        source: contextlib.AbstractContextManager[RowSource]
        if self._drawn is None:
            source = open_rows(self._rows, note=self._note, threads=self.threads, **self._reading)
        else:
            source = sources.drawing(
                self._drawn, self.query, patient="max_wait" not in self.options
            )
        self._source = self._opened.enter_context(source)
        return self

    def __exit__(self, failure: object, *_details: object) -> None:
        try:
            self._opened.close()
        finally:
            if self.saved is not None and self.stream is not None:
                self.saved.save(self.stream, early=failure is not None)

    def initial_graph(self, progress: Callable[[int], object] | None = None) -> LabelledGraph:
        """A file is read with the input options of the rows, if those are a file too."""
        initial = self.options.pop("initial", None)
        if initial is None:
            return LabelledGraph.empty()
        if not sources.is_file(initial):
            graph = contents_of(initial, {}, self.threads)
            if self._check_text is not None:
                self._check_text(graph.labels.objects)
            return graph
        self._initial_file = file = InitialGraph(initial)
        given = among(self._reading, OF_FILES) if self._drawn is None else {}
        return file.read(given, threads=self.threads, note=self._note, progress=progress)

    def start(self, stream: Stream) -> None:
        """Take a stream that was made from the initial graph."""
        if self._initial_file is not None and self.query.window is not None:
            self._initial_file.resume_window(stream, self._note)
        self.stream, self._initial_file = stream, None

    def arrivals(self, progress: Callable[[int], object] = lambda _rows: None) -> Iterator[bool]:
        """Take in the rows. At each yield the caller runs the batches that are whole.

        It yields whether a short batch counts as whole too. While rows are read to be sorted by
        time, `progress` is told their number.
        """
        assert self.stream is not None
        rows = self._source
        needs_sorting = "time_column" in self._reading and not self.query.in_order
        if needs_sorting and isinstance(rows, RowReader):  # Objects are sorted as they are drawn.
            rows = InTimeOrder(rows, progress, self._note)
        yield from self.stream.follow(rows, self.options.get("max_wait"))
        yield True
