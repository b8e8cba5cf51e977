"""The rows of a whole input, in order of time."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from parmce import _core
from parmce._stream.engine import IDLE_SECONDS

if TYPE_CHECKING:
    from parmce._read.rows import RowReader


class InTimeOrder:
    """At the first `poll` it reads all of `rows`, and tells `progress` their number as it goes."""

    def __init__(
        self, rows: RowReader, progress: Callable[[int], object], note: Callable[[str], None]
    ) -> None:
        self._rows, self._progress, self._note = rows, progress, note
        self._held: _core.stream.TimeOrder | None = None

    def poll(self, timeout: float | None = None) -> _core.reading.RowBlock | None:
        if self._held is None:
            self._held = _core.stream.TimeOrder()
            has_explained = False
            while (block := self._rows.poll(IDLE_SECONDS)) is not None:
                self._held.add(block)
                if not has_explained and self._rows.may_be_endless():
                    has_explained = True
                    self._note(
                        "`time_column` waits for the end of the pipe, to sort its rows; "
                        "`in_order` takes them as they come"
                    )
                self._progress(len(self._held))
            self._held.sort()
        return self._held.next() or None
