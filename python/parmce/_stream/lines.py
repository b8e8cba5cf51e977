"""A stream's changes as lines of text."""

from __future__ import annotations

from collections.abc import Callable

from parmce import _core
from parmce._stream.engine import Stream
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
        is_timed: bool,
        initial_cliques: int | None,
    ) -> None:
        self._stream, self._output = stream, output
        self._has_begun = False
        self._lines = _core.stream.ChangeLines(
            stream.core,
            output_format,
            stream.threads,
            is_timed=is_timed,
            sort_folder=sort_folder() if sorted else None,
            initial_cliques=None if initial_cliques is None else str(initial_cliques),
        )
        if output.begin is None:  # Nothing can be lost, so a reader need not wait for the header.
            self.begin()

    def begin(self) -> None:
        """Cut an older file back and write the header, unless that has been done."""
        if self._has_begun:
            return
        with signals.held():
            self._has_begun = True
            if self._output.begin is not None:
                self._output.begin()
            is_continued = self._output.appender and self._output.appender.position.size
            if not is_continued and (header := self._lines.header()):
                self._output.write(header)

    def write_some(self, meanwhile: Callable[[], object]) -> None:
        """Run and write batches for a while. `meanwhile` is called often, and may add rows."""

        def put(data: bytes) -> None:
            # Until the next tick: by then the stream knows that these bytes are out.
            signals.hold()
            self._output.put(data)

        def tick() -> None:
            signals.release()
            meanwhile()

        output = self._output
        target = put if output.descriptor is None else output.descriptor
        try:
            self._lines.write(self._stream.has_dates, target, output.compress, self.begin, tick)
        finally:
            signals.release()
