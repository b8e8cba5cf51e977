"""Output that is written as the run goes, and that reads well wherever the run stops."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Iterator
from typing import NamedTuple

from parmce._system.codecs import deflate_module
from parmce._write.compression import Encoder
from parmce._write.destination import Destination, Unbuffered

_SCAN_BYTES = 1 << 16


class Position(NamedTuple):
    """How far a file has been written, without the ending of its compression."""

    size: int = 0
    crc32: int = 0
    encoder: tuple[int, ...] = ()  # Its state.
    is_end: bool = False  # The run ended here, so only that ending may follow.


def is_written_up_to(position: Position, path: str, encoder: Encoder | None) -> bool:
    """Say whether a file is as an `Appender` left it. `encoder` has that position's state."""
    if not os.path.exists(path):
        return not position.size
    crc32, checksum = deflate_module().crc32, 0
    with open(path, "rb") as file:
        while (left := position.size - file.tell()) and (chunk := file.read(min(left, 1 << 20))):
            checksum = crc32(chunk, checksum)
        if left or checksum != position.crc32:
            return False
        ending = encoder.ending() if encoder else b""
        return not position.is_end or file.read(len(ending) + 1) == ending


class Appender:
    """After each segment, all can be read back. In a file, one that fails leaves no trace."""

    def __init__(
        self, file: Unbuffered, encoder: Encoder | None, start: Position, *, can_rewrite: bool
    ) -> None:
        self.descriptor = file.fileno()
        self.position = start._replace(is_end=False)
        self._file, self._encoder, self._can_rewrite = file, encoder, can_rewrite
        self._ending = encoder.ending() if encoder else b""
        self._crc32 = deflate_module().crc32

    def put(self, segment: bytes) -> None:
        (size, checksum, state, _), ending = self.position, b""
        if encoder := self._encoder:
            segment = encoder.append(segment)
            ending, state = encoder.ending(), encoder.state
        if self._can_rewrite:
            self._file.seek(size)
            self._file.write(segment + ending)  # So a full disk still has room for an ending.
        else:
            self._file.write(segment)
        self.position = Position(size + len(segment), self._crc32(segment, checksum), state)
        self._ending = ending

    @contextlib.contextmanager
    def finishing(self) -> Iterator[None]:
        """However the block ends, end the stream after the last segment that was written."""
        try:
            yield
        except BaseException:
            with contextlib.suppress(OSError):
                self._finish()
            raise
        self._finish()

    def _finish(self) -> None:
        if self._can_rewrite:
            self._file.truncate(self.position.size + len(self._ending))
            self._file.seek(self.position.size)
        self._file.write(self._ending)


@contextlib.contextmanager
def whole_lines(file: Unbuffered, destination: Destination) -> Iterator[None]:
    """If writing fails, drop the line that it cut: `# batch 1` may have been `# batch 12`."""
    try:
        yield
    except OSError:
        if destination.is_file:
            with contextlib.suppress(OSError), open(destination.path, "rb") as written:
                if os.path.sameopenfile(file.fileno(), written.fileno()):
                    file.truncate(_end_of_last_line(written.fileno()))
        raise


def _end_of_last_line(descriptor: int) -> int:
    for start in reversed(range(0, os.fstat(descriptor).st_size, _SCAN_BYTES)):
        if (place := os.pread(descriptor, _SCAN_BYTES, start).rfind(b"\n")) >= 0:
            return start + place + 1
    return 0
