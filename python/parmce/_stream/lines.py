"""A stream's changes as lines of text."""

from __future__ import annotations

from collections.abc import Callable

from parmce import _core
from parmce._stream.engine import Stream
from parmce._stream.saved_graph import SavedGraph
from parmce._system import signals
from parmce._system.scratch import sort_folder
from parmce._write import Output


class ChangeLines:
    """Writes whole batches, so that however it ends, the stream's graph matches the output.

    Given `initial_cliques`, it writes a row of figures for each batch in place of its cliques.
    """

    def __init__(
        self,
        stream: Stream,
        output: Output,
        *,
        output_format: str,
        sorted: bool,
        initial_cliques: int | None,
        saved: SavedGraph | None,
    ) -> None:
        self._stream, self._output, self._saved = stream, output, saved
        self._has_begun = False
        self._lines = _core.stream.ChangeLines(
            stream.core,
            output_format,
            sort_folder=sort_folder() if sorted else None,
            initial_cliques=None if initial_cliques is None else str(initial_cliques),
        )
        if output.begin is None:  # Nothing can be lost, so a reader need not wait for the header.
            self.begin()

    def begin(self) -> None:
        """Empty an older file and write the header, unless that has been done."""
        if self._has_begun:
            return
        with signals.held():
            self._has_begun = True
            if self._output.begin is not None:
                self._output.begin()
            if header := self._lines.header():
                self._output.write(header)

    def write_batches(self, *, close: bool, progress: Callable[[], object]) -> None:
        """Run and write those that are whole; with `close`, a short one too."""

        def put(data: bytes) -> None:
            # Until the next tick: by then the stream knows that these bytes are out.
            signals.hold()
            self._output.put(data)

        def tick() -> None:
            signals.release()
            progress()

        stream, descriptor, compress = self._stream, self._output.descriptor, self._output.compress
        while stream.core.has_batch(close):
            if self._saved is not None:
                self._saved.keep_room(stream)
            try:
                target = put if descriptor is None else descriptor
                self._lines.write(close, target, compress, self.begin, tick, stream.threads)
            finally:
                signals.release()
