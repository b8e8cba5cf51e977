"""The rows that a folder has taken, and how a later run's input is matched with them."""

from __future__ import annotations

from collections import deque
from typing import NamedTuple

from parmce._core.reading import RowBlock
from parmce._errors import InputError
from parmce._stream.engine import RowSource
from parmce._system.codecs import deflate_module

# A pipe that opens with so many of the stream's first rows is a replay. One row may simply recur.
_OPENING_ROWS = 4


class Held(NamedTuple):
    """What is kept of a stream's first so many rows."""

    rows: int = 0
    crc32: int = 0
    opening: tuple[int, ...] = ()  # The checksums of the first row, of the first two, and so on.

    def then(self, block: RowBlock, stored: bytes | None = None) -> Held:
        """With these rows too. `stored` is their bytes, if those are at hand."""
        crc32 = deflate_module().crc32
        counts = range(1, min(_OPENING_ROWS - self.rows, len(block)) + 1)
        opening = (crc32(block.part(0, count).to_bytes(), self.crc32) for count in counts)
        checksum = crc32(stored or block.to_bytes(), self.crc32)
        return Held(self.rows + len(block), checksum, (*self.opening, *opening))


class AfterHeld:
    """The rows that follow the held ones. A file must open with those, and a pipe may."""

    def __init__(self, rows: RowSource, held: Held, folder: str, *, is_pipe: bool) -> None:
        self._rows, self._held, self._folder = rows, held, folder
        self._may_be_new = is_pipe
        self._seen: Held | None = Held()  # None once the matter is settled.
        self._blocks: deque[RowBlock] = deque()
        self.is_empty_pipe = False

    def poll(self, timeout: float | None = None) -> RowBlock | None:
        while self._seen is not None:
            block = self._next(timeout)
            if block is None and self._may_be_new and not self._seen.rows:
                self.is_empty_pipe = True
            elif block is None:
                raise self._refusal(f"ends after {self._seen.rows:,} rows, short of")
            if not block:
                return block
            self._seen = self._match(self._seen, block)
        return self._blocks.popleft() if self._blocks else self._next(timeout)

    def _next(self, timeout: float | None) -> RowBlock | None:
        block = self._rows.poll(timeout)
        assert not isinstance(block, list)
        return block

    def _match(self, seen: Held, block: RowBlock) -> Held | None:
        left = self._held.rows - seen.rows
        seen = seen.then(block if len(block) <= left else block.part(0, left))
        if self._may_be_new:
            self._blocks.append(block)
            if seen.opening != self._held.opening[: len(seen.opening)]:
                return None
            if seen.opening == self._held.opening:
                self._may_be_new = False
                self._blocks.clear()
        if seen.rows < self._held.rows:
            return seen
        if seen != self._held:
            raise self._refusal("does not open with")
        if len(block) > left:
            self._blocks.append(block.part(left, len(block)))
        return None

    def _refusal(self, relation: str) -> InputError:
        return InputError(
            f"the input has changed: it {relation} the {self._held.rows:,} rows that "
            f"{self._folder} has taken; put it back as it was, or name a new folder"
        )
