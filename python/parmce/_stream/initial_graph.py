"""The graph that a stream starts from."""

from __future__ import annotations

import io
import os
from collections.abc import Callable
from contextlib import closing
from typing import Any

from parmce._errors import OptionError
from parmce._labelled_graph import LabelledGraph
from parmce._read import read
from parmce._read.formats.saved import SAVED_TIME_COLUMN, has_saved_times, saved_clock
from parmce._read.opening import first_bytes
from parmce._read.rows import RowReader
from parmce._read.source import Source, SourceLike
from parmce._stream.engine import Stream

# The options that a stream's own layout may need, and then those that choose among the edges.
_DROPPED_IN_TURN = (
    ("format", "delimiter", "header", "comments", "missing", "columns", "sheet"),
    ("weight_column",),
    ("min_weight", "max_weight", "absolute"),
)


class InitialGraph:
    """The file may have to be read more than once, so the bytes of a pipe are kept."""

    def __init__(self, file: SourceLike) -> None:
        self._path = os.fsdecode(file) if isinstance(file, str | bytes | os.PathLike) else "-"
        self._piped: bytes | None = None
        if self._path == "-" or not (os.path.isfile(self._path) or os.path.isdir(self._path)):
            with closing(Source(file, None)) as source, source.named_errors():
                self._path, self._piped = source.name, b"".join(source.chunks())

    def read(
        self,
        input_options: dict[str, Any],
        *,
        threads: int,
        note: Callable[[str], None],
        progress: Callable[[int], object] | None = None,
    ) -> LabelledGraph:
        """Read it with the stream's input options, less those that make no sense for it."""

        def read_with(options: dict[str, Any]) -> LabelledGraph:
            return LabelledGraph(
                *read(self._source(), threads=threads, note=note, progress=progress, **options)
            )

        options = input_options
        for names in _DROPPED_IN_TURN:
            try:
                return read_with(options)
            except OptionError as misfit:
                note(f"{self._path}: read without an input option ({misfit})")
                options = {name: value for name, value in options.items() if name not in names}
        return read_with(options)

    def resume_window(self, stream: Stream, note: Callable[[str], None], *, in_order: bool) -> None:
        """Tell the stream when the edges were last seen, and the clock, if the file has those."""
        with closing(Source(self._source(), None)) as source, source.named_errors():
            top = first_bytes(source)
            clock = saved_clock(top)
        if has_saved_times(top):
            with RowReader(self._source(), time_column=SAVED_TIME_COLUMN) as rows:
                stream.resume_window(rows, clock if in_order else None)
        elif stream.figures()["edges"]:
            note("the edges of `initial` count as seen at the first time")

    def _source(self) -> str | io.BytesIO:
        if self._piped is None:
            return self._path
        file = io.BytesIO(self._piped)
        file.name = self._path
        return file
