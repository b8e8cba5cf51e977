"""The bytes of a path, of standard input or of a file object, as they arrive."""

from __future__ import annotations

import io
import os
import re
import select
import stat
import sys
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager
from typing import IO, Any

from parmce._errors import Error, InputError, OptionError
from parmce._read.compression import CHUNK_BYTES

SourceLike = str | bytes | os.PathLike[str] | IO[bytes]


class Source:
    """An open input. Closing it leaves a caller's own file open."""

    def __init__(self, source: SourceLike, progress: Callable[[int], object] | None) -> None:
        self.timeout: float | None = None  # After this many idle seconds, chunks() yields b"".
        self.has_lines = True  # Otherwise messages speak of rows.
        self._progress = progress
        self._owned = False
        self._readers: list[Generator[bytes, None, None]] = []
        self._file: Any = source
        if isinstance(source, str) and source == "-":
            self.name = "standard input"
            if sys.stdin is None:
                raise InputError("standard input is closed")
            self._file = getattr(sys.stdin, "buffer", sys.stdin)
        elif isinstance(source, str | bytes | os.PathLike):
            self.name = os.fsdecode(source)
            try:
                self._file = io.FileIO(self.name)
            except (OSError, ValueError) as error:
                raise InputError(f"{self.name}: {_reason(error)}") from None
            self._owned = True
        elif hasattr(source, "read"):
            name = getattr(source, "name", None)
            self.name = name if isinstance(name, str) and name else "the input"
        else:
            raise OptionError(f"cannot read a graph from {type(source).__name__}")

    def chunks(self) -> Iterator[bytes]:
        """Yield what has arrived, without waiting for a chunk to fill."""
        read = getattr(self._file, "read1", self._file.read)
        total = 0
        while True:
            try:
                chunk = read(CHUNK_BYTES) if self._is_ready(first=total == 0) else None
            except (OSError, EOFError, ValueError) as error:
                raise InputError(_reason(error)) from None
            if chunk is None:
                yield b""
                continue
            if not chunk:
                return
            if isinstance(chunk, str):
                chunk = chunk.encode(errors="surrogatepass")
            total += len(chunk)
            if self._progress:
                self._progress(total)
            yield chunk

    def ahead(self, chunks: Iterator[bytes]) -> Iterator[bytes]:
        """`chunks`, which come from this source, made ahead of time if it can never block."""
        if not (self._owned and self._file.seekable()):
            return chunks
        from parmce._read.read_ahead import read_ahead

        self._readers.append(read_ahead(chunks))
        return self._readers[-1]

    def is_pipe(self) -> bool:
        """Say whether it may go on for ever, as a pipe, a socket or a terminal may."""
        try:
            return not stat.S_ISREG(os.fstat(self._file.fileno()).st_mode)
        except (AttributeError, OSError, ValueError):
            return False

    def rewound(self) -> IO[bytes] | None:
        """The file at its start, if we opened it and it can seek."""
        if not (self._owned and self._file.seekable()):
            return None
        self._file.seek(0)
        file: IO[bytes] = self._file
        return file

    def _is_ready(self, first: bool) -> bool:
        """Wait for data or the end, up to the timeout."""
        # Other objects may hold data of their own behind the descriptor that they show.
        if not isinstance(getattr(self._file, "raw", self._file), io.FileIO):
            return True
        # A buffered read of an idle pipe that does not block would pass for the end of the file.
        if self.timeout is None and os.get_blocking(self._file.fileno()):
            return True
        poll = select.poll()
        poll.register(self._file, select.POLLIN)
        if poll.poll(0) or (first and hasattr(self._file, "peek") and self._has_buffered_data()):
            return True
        return bool(poll.poll(None if self.timeout is None else 1000 * min(self.timeout, 3600)))

    def _has_buffered_data(self) -> bool:
        descriptor = self._file.fileno()
        blocking = os.get_blocking(descriptor)
        os.set_blocking(descriptor, False)
        try:
            return bool(self._file.peek())
        finally:
            os.set_blocking(descriptor, blocking)

    @contextmanager
    def named_errors(self) -> Iterator[None]:
        """Put the file's name in front of a failure's cause."""
        try:
            yield
        except InputError as error:
            raise InputError(self.label(str(error))) from None
        except MemoryError:
            raise Error(self.label("out of memory while reading the graph")) from None

    def label(self, message: str) -> str:
        mark = "," if message.startswith("line ") else ":"
        if not self.has_lines:
            message = re.sub(r"\bline(?= \d| has)", "row", message)
        return f"{self.name}{mark} {message}"

    def close(self) -> None:
        for reader in reversed(self._readers):
            reader.close()
        if self._owned:
            self._file.close()


def _reason(error: Exception) -> str:
    return getattr(error, "strerror", None) or str(error)
