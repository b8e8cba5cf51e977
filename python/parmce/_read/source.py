"""The bytes of a path, of standard input or of a file object, as they arrive."""

from __future__ import annotations

import io
import os
import re
import select
import stat
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import cached_property
from itertools import chain, islice
from typing import IO, Any, TypeVar

from parmce._errors import Error, InputError, OptionError

# Stays in the CPU's cache, and bounds what a decompression bomb can make in one step.
CHUNK_BYTES = 256 << 10
# A pipe that is silent for this long is live, and is described from what has arrived.
_IDLE_SECONDS = 0.02
_FIRST_CHUNKS = 16  # A small file does not repay a thread.
THREADS_TO_READ_AHEAD = 4  # Fewer cannot keep up with one thread that inflates, or parses rows.
_CHUNKS_AHEAD = 32  # Enough to go on while a block of the parser is handed over.

SourceLike = str | bytes | os.PathLike[str] | IO[bytes]
Chunk = TypeVar("Chunk")  # Bytes, or what is made of them.


class Source:
    """An open input. Closing it leaves a caller's own file open."""

    def __init__(
        self, source: SourceLike, progress: Callable[[int], object] | None, *, live: bool = False
    ) -> None:
        self.has_lines = True  # Otherwise messages speak of rows.
        self.is_folder = self.is_waiting = False
        self.cleanup = ExitStack()
        self._progress = progress
        self._owned = self._is_closed = self._has_read = False
        self._file: Any = source
        if isinstance(source, str) and source == "-":
            self.name = "standard input"
            if sys.stdin is None:
                raise InputError("standard input is closed")
            self._file = getattr(sys.stdin, "buffer", sys.stdin)
        elif isinstance(source, str | bytes | os.PathLike):
            self.name = os.fsdecode(source)
            try:
                self._file, self._owned = self.cleanup.enter_context(io.FileIO(self.name)), True
            except IsADirectoryError:
                self.is_folder = True
            except (OSError, ValueError) as error:
                raise InputError(f"{self.name}: {_reason(error)}") from None
        elif hasattr(source, "read"):
            name = getattr(source, "name", None)
            self.name = name if isinstance(name, str) and name else "the input"
        else:
            raise OptionError(f"cannot read a graph from {type(source).__name__}")
        self.is_live = live and self.can_wait

    @cached_property
    def can_wait(self) -> bool:
        """Say whether it is a pipe that shows when it is idle.

        Other objects may hold data of their own behind the descriptor that they show.
        """
        return isinstance(getattr(self._file, "raw", self._file), io.FileIO) and self.is_pipe()

    def chunks(self) -> Iterator[bytes]:
        """Yield what has arrived, without waiting for a chunk to fill."""
        if self.is_folder:
            raise InputError("Is a directory")
        read = getattr(self._file, "read1", self._file.read)
        total = 0
        while True:
            try:
                # Never in `read`: `close` could not end that, nor would every pipe block there.
                while self.can_wait and not self._is_closed and not self._is_ready(0):
                    self.is_waiting = True
                    self._is_ready(_IDLE_SECONDS)
                self.is_waiting = False
                if self._is_closed:
                    raise EOFError("it was closed")
                chunk, self._has_read = read(CHUNK_BYTES), True
            except (OSError, EOFError, ValueError) as error:
                raise InputError(_reason(error)) from None
            if not chunk:
                return
            if isinstance(chunk, str):
                chunk = chunk.encode(errors="surrogatepass")
            total += len(chunk)
            if self._progress:
                self._progress(total)
            yield chunk

    def is_idle(self) -> bool:
        """Say whether it is a live stream, and has nothing more for now."""
        return self.is_live and not self._is_ready(_IDLE_SECONDS)

    def ahead(self, chunks: Iterator[Chunk]) -> Iterator[Chunk]:
        """`chunks`, which come from this source, made ahead of time if it is a file of our own."""
        yield from islice(chunks, _FIRST_CHUNKS)
        if self._owned and (chunk := next(chunks, None)):
            from parmce._read.read_ahead import Ahead

            thread = Ahead(chunks, _CHUNKS_AHEAD)
            self.cleanup.callback(thread.close)
            chunks = chain([chunk], iter(thread.get, None))
        yield from chunks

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

    def _is_ready(self, seconds: float) -> bool:
        """Wait for data or the end."""
        poll = select.poll()
        poll.register(self._file, select.POLLIN)
        is_unread = not self._has_read and hasattr(self._file, "peek")
        return bool(poll.poll(1000 * seconds)) or (is_unread and self._has_buffered_data())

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
            message = in_rows(message)
        return f"{self.name}{mark} {message}"

    def close(self) -> None:
        self._is_closed = True
        self.cleanup.close()


def _reason(error: Exception) -> str:
    return getattr(error, "strerror", None) or str(error)


def in_rows(message: str) -> str:
    """For a table that has no lines. The rows that a stop shows stay aligned."""
    return re.sub(r"\bline(?= \d| has)", "row", message.replace("\n  line ", "\n   row "))
