"""What the name of an output stands for, and how a failure to write there is told."""

from __future__ import annotations

import contextlib
import errno
import io
import os
import re
import select
import stat
from collections.abc import Iterator
from typing import Any, NamedTuple

from parmce._errors import Error

_FOLDER_OF_DESCRIPTORS = re.compile(r"/dev/fd|(?P<process>/proc/\d+)(/task/\d+)?/fd")
_MOST_LINKS = 40  # As in Linux.


class Destination(NamedTuple):
    """Where an output goes, once links are followed."""

    path: str
    status: os.stat_result | None  # None if there is nothing yet.
    # Opened by someone else, even if a regular file is behind it: it is never emptied or replaced.
    borrowed: bool = False
    descriptor: int | None = None  # If this process holds it already.

    @property
    def is_file(self) -> bool:
        """Whether it is, or will be, a regular file that is ours to replace."""
        return not self.borrowed and (self.status is None or stat.S_ISREG(self.status.st_mode))

    @property
    def folder(self) -> str:
        return os.path.dirname(self.path) or "."


def locate(name: str) -> Destination:
    """Raises OSError if nothing could be written under `name`. "-" is standard output."""
    if name == "-":
        return Destination(name, os.fstat(1), borrowed=True, descriptor=1)
    try:
        status = os.stat(name)
    except FileNotFoundError:
        status = None
    # Not `realpath`, which misreads links into another process's files.
    path = name
    for _ in range(_MOST_LINKS):
        folder, last = os.path.split(path)
        if last.isdecimal() and (
            held := _FOLDER_OF_DESCRIPTORS.fullmatch(os.path.realpath(folder))
        ):
            if held["process"] in (None, os.path.realpath("/proc/self")):
                return Destination(path, os.fstat(int(last)), borrowed=True, descriptor=int(last))
            return Destination(path, status, borrowed=True)
        if not os.path.islink(path):
            break
        path = os.path.join(folder, os.readlink(path))
    if not path:
        raise OSError(errno.ENOENT, "the name is empty")
    if os.path.basename(path) in ("", ".", "..") or (status and stat.S_ISDIR(status.st_mode)):
        raise OSError(errno.EISDIR, "that is the name of a folder")
    return Destination(path, status)


@contextlib.contextmanager
def explaining_failure(name: str) -> Iterator[None]:
    """Any OSError in the block, except a closed pipe, becomes an `Error` about writing `name`."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        reason = error.strerror or error
        if error.errno == errno.ENOENT and not os.path.isdir(os.path.dirname(name) or "."):
            reason = f"there is no folder {os.path.dirname(name)}"
        raise Error(
            f"cannot write {'standard output' if name == '-' else name}: {reason}"
        ) from error


class Unbuffered(io.FileIO):
    """Writes all that it is given, and holds nothing back that an interrupt would have to flush."""

    def write(self, data: Any) -> int:
        rest = memoryview(data).cast("B")
        size = len(rest)
        while rest:
            written = super().write(rest)
            if written is None:
                select.select([], [self], [])
            rest = rest[written or 0 :]
        return size
