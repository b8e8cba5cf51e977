"""Where results are written: standard output, a device, or a file that appears only when whole."""

from __future__ import annotations

import contextlib
import io
import os
import select
import stat
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from parmce._compression import compressing_writer
from parmce._errors import Error

# These name a descriptor that someone else opened, even where a regular file is behind it.
_DESCRIPTOR_PATHS = ("/dev/stdout", "/dev/stderr", "/dev/fd/", "/proc/")


class Output(NamedTuple):
    """An open destination. `descriptor` is None where bytes must pass through `write`."""

    write: Callable[[bytes], object]
    flush: Callable[[], object]
    descriptor: int | None

    @property
    def target(self) -> int | Callable[[bytes], object]:
        """The fastest way in, for the writers in C++."""
        return self.write if self.descriptor is None else self.descriptor


class _Unbuffered(io.FileIO):
    """Writes all that it is given, and holds nothing back that an interrupt would have to flush."""

    discard = False

    def write(self, data: Any) -> int:
        rest = memoryview(data).cast("B")
        size = len(rest)
        while rest and not self.discard:
            written = super().write(rest)
            if written is None:
                select.select([], [self], [])
            rest = rest[written or 0 :]
        return size


@contextlib.contextmanager
def open_output(
    path: str | None, *, atomic: bool = True, durable: bool = False, owner: str | None = None
) -> Iterator[Output]:
    """Open `path`, or standard output for None or "-", compressing by suffix.

    With `atomic`, a regular file replaces the old one only if the block ends without an error, and
    with `durable` its bytes reach the disk first. Any OSError in the block counts as a failure to
    write, and becomes an `Error`, except for a closed pipe. An `owner`, which must never run twice
    at once, always gets the same partial file, and so clears up after a run that was killed.
    """
    path = None if path == "-" else path
    try:
        with _open_raw(path, atomic, durable, owner) as raw:
            compressor = None if path is None else compressing_writer(raw, path)
            if compressor is None:
                yield Output(raw.write, raw.flush, raw.fileno())
                return
            try:
                yield Output(compressor.write, compressor.flush, None)
            except BaseException:
                # An ending would make a cut-off stream look whole.
                raw.discard = atomic
                with contextlib.suppress(OSError):
                    compressor.close()
                raise
            compressor.close()
    except BrokenPipeError:
        raise
    except OSError as error:
        name = "standard output" if path is None else path
        raise Error(f"cannot write {name}: {error.strerror or error}") from error


@contextlib.contextmanager
def _open_raw(
    path: str | None, atomic: bool, durable: bool, owner: str | None
) -> Iterator[_Unbuffered]:
    if path is None:
        with _Unbuffered(1, "w", closefd=False) as raw:
            yield raw
        return
    try:
        mode = os.stat(path).st_mode
    except FileNotFoundError:
        mode = None
    borrowed = os.path.abspath(path).startswith(_DESCRIPTOR_PATHS)
    if borrowed or not atomic or not (mode is None or stat.S_ISREG(mode)):
        with _Unbuffered(path, "a" if borrowed else "w") as raw:
            yield raw
        return

    final = os.path.realpath(path)  # Replace what a link points to, not the link.
    if mode is not None:
        os.close(os.open(final, os.O_WRONLY))  # A rename would not respect a read-only file.
    partial = os.path.join(
        os.path.dirname(final), f".parmce-{owner or os.urandom(6).hex()}.partial"
    )
    with contextlib.suppress(FileNotFoundError):
        os.unlink(partial)
    try:
        with _Unbuffered(partial, "x") as raw:
            if mode is not None:
                with contextlib.suppress(OSError):  # Some file systems have no permissions.
                    os.fchmod(raw.fileno(), stat.S_IMODE(mode))
            yield raw
            if durable:
                os.fsync(raw.fileno())
        os.replace(partial, final)
    finally:
        with contextlib.suppress(FileNotFoundError):
            os.unlink(partial)
