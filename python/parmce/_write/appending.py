"""Output that is written as the run goes, and that reads well wherever the run stops."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Iterator

from parmce._write.compression import Encoder
from parmce._write.destination import Destination, Unbuffered

_SCAN_BYTES = 1 << 16


class CompressedAppender:
    """After each segment, all can be read back. In a file, one that fails leaves no trace."""

    def __init__(self, file: Unbuffered, encoder: Encoder, *, can_rewrite: bool) -> None:
        self._file, self._encoder, self._can_rewrite = file, encoder, can_rewrite
        self._size = 0  # Without the ending.
        self._ending = encoder.ending()

    def put(self, segment: bytes) -> None:
        segment = self._encoder.append(segment)
        ending = self._encoder.ending()
        if self._can_rewrite:
            self._file.seek(self._size)
            self._file.write(segment + ending)  # So a full disk still has room for an ending.
        else:
            self._file.write(segment)
        self._size, self._ending = self._size + len(segment), ending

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
            self._file.truncate(self._size + len(self._ending))
            self._file.seek(self._size)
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
