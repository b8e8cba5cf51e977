"""The one place that replaces a file: whole or not at all, and never at the cost of the result."""

from __future__ import annotations

import contextlib
import errno
import os
import stat
from collections.abc import Iterator

from parmce._errors import Error
from parmce._system import signals
from parmce._write.destination import Destination, Unbuffered

_COPY_BYTES = 1 << 20
_KEPT_NAME_CHARACTERS = 50  # Of four bytes at most, so that a prefix fits a name's 255.


class KeptElsewhere(Error):
    """The result is whole, but under another name, with which the message ends."""


@contextlib.contextmanager
def replacing(
    destination: Destination, *, durable: bool, partial_name: str | None = None
) -> Iterator[Unbuffered]:
    """Yield a file that takes the destination's place if the block ends without an error.

    With `durable`, its bytes and then its name reach the disk. So do the bytes before they replace
    an older file, or a power cut could leave neither. A caller that never runs twice at once can
    fix the `partial_name`, and so clear up after a run that was killed.
    """
    with contextlib.closing(_Draft(destination, partial_name)) as draft:
        draft.open()
        with Unbuffered(os.dup(draft.descriptor), "w") as file:  # NFS reports failures on closing.
            yield file
            if durable or os.path.exists(destination.path):
                sync(file.fileno())
        with signals.held():
            draft.put_in_place()
            if durable:
                sync_folder(destination.folder)


def check_replaceable(destination: Destination) -> None:
    """Raise now what `replacing` would raise at its start."""
    with contextlib.closing(_Draft(destination, None)) as draft:
        draft.open()


def sync(descriptor: int) -> None:
    """Wait until a file is on the disk, if its file system can tell."""
    try:
        os.fsync(descriptor)
    except OSError as error:
        if error.errno not in (errno.EINVAL, errno.ENOTSUP):
            raise


def sync_folder(path: str) -> None:
    """Wait until a folder's names are on the disk. Not every folder can be opened, or synced."""
    with contextlib.suppress(OSError), _opened(path, os.O_RDONLY) as folder:
        os.fsync(folder)


def new_temporary_file(like: str) -> str:
    """Make a private, empty file in the temporary folder, whose name ends as `like` does."""
    import tempfile

    descriptor, path = tempfile.mkstemp(_name_ending(like), "parmce-")
    os.close(descriptor)
    return path


class _Draft:
    """The new content. Where the system allows, it has no name, so no crash leaves it behind."""

    def __init__(self, destination: Destination, partial_name: str | None) -> None:
        self._destination = destination
        self._folder = destination.folder
        self._partial_name = partial_name or f".parmce-{os.urandom(6).hex()}.partial"
        self._is_named = False
        self.descriptor = -1

    @property
    def _partial(self) -> str:
        return os.path.join(self._folder, self._partial_name)

    def open(self) -> None:
        path, older = self._destination.path, self._destination.status
        if older is None:
            return self._create(0o666)
        os.close(os.open(path, os.O_WRONLY))  # A rename would not respect a read-only file.
        try:
            self._create(0o600)
        except OSError as error:
            if error.errno not in (errno.EACCES, errno.EPERM, errno.EROFS):
                raise
            import tempfile

            self._folder = tempfile.gettempdir()  # Only the file is writable, as in a container.
            return self._create(0o600)
        _inherit_access(self.descriptor, path, older)

    def close(self) -> None:
        if self._is_named:
            with contextlib.suppress(OSError):
                os.unlink(self._partial)
        if self.descriptor >= 0:
            os.close(self.descriptor)

    def put_in_place(self) -> None:
        path = self._destination.path
        with contextlib.suppress(OSError):
            if self._folder == self._destination.folder:
                self._move_to(self._partial)
                self._is_named = True
                os.replace(self._partial, path)
                self._is_named = False
                return
        # It is mounted alone, say, or is another user's in a sticky folder. A copy can fail half
        # way, so first give the result a name under which it would survive that.
        kept = self._keep()
        try:
            _overwrite(self.descriptor, path)
        except OSError as error:
            if kept is None:
                raise
            reason = f"{error.strerror or error}; the whole result is in {kept}"
            raise KeptElsewhere(f"cannot write {path}: {reason}") from error
        if kept is not None:
            with contextlib.suppress(OSError):
                os.unlink(kept)

    def _create(self, mode: int) -> None:
        if os.path.lexists(self._partial):
            os.unlink(self._partial)
        with signals.held():
            if hasattr(os, "O_TMPFILE") and os.path.isdir("/proc/self/fd"):
                with contextlib.suppress(OSError):
                    self.descriptor = os.open(self._folder, os.O_TMPFILE | os.O_RDWR, mode)
                    return
            self.descriptor = os.open(self._partial, os.O_CREAT | os.O_EXCL | os.O_RDWR, mode)
            self._is_named = True

    def _move_to(self, path: str) -> None:
        if self._is_named:
            os.rename(self._partial, path)
            self._is_named = False
        else:
            with _opened("/proc/self/fd", os.O_RDONLY) as descriptors:
                os.link(str(self.descriptor), path, src_dir_fd=descriptors)

    def _keep(self) -> str | None:
        like = self._destination.path
        kept = os.path.join(self._folder, f"parmce-{os.urandom(4).hex()}{_name_ending(like)}")
        with contextlib.suppress(OSError):
            self._move_to(kept)
            return kept
        with contextlib.suppress(OSError), contextlib.ExitStack() as on_failure:
            kept = new_temporary_file(like)
            on_failure.callback(os.unlink, kept)
            _overwrite(self.descriptor, kept)
            on_failure.pop_all()
            return kept
        return None


def _name_ending(path: str) -> str:
    return "-" + os.path.basename(path)[-_KEPT_NAME_CHARACTERS:]


@contextlib.contextmanager
def _opened(path: str, flags: int) -> Iterator[int]:
    descriptor = os.open(path, flags, 0o666)
    try:
        yield descriptor
    finally:
        os.close(descriptor)


def _inherit_access(descriptor: int, path: str, older: os.stat_result) -> None:
    """As far as the user and the file system may. The owner is last: it gives the file away."""
    with contextlib.suppress(OSError):
        os.fchown(descriptor, -1, older.st_gid)
    with contextlib.suppress(OSError):
        os.fchmod(descriptor, stat.S_IMODE(older.st_mode))
    if hasattr(os, "getxattr"):
        with contextlib.suppress(OSError):
            access_list = "system.posix_acl_access"
            os.setxattr(descriptor, access_list, os.getxattr(path, access_list))
    with contextlib.suppress(OSError):
        os.fchown(descriptor, older.st_uid, -1)


def _overwrite(source: int, path: str) -> None:
    """Copy into the file itself. It grows first, so that a full disk finds the old bytes intact."""
    # Linux refuses O_CREAT on another user's file in a sticky folder.
    with _opened(path, os.O_WRONLY | (0 if os.path.exists(path) else os.O_CREAT)) as target:
        size, old_size = os.fstat(source).st_size, os.fstat(target).st_size
        try:
            _copy(source, target, old_size, size)
        except OSError:
            os.ftruncate(target, old_size)
            raise
        _copy(source, target, 0, min(old_size, size))
        os.ftruncate(target, size)
        sync(target)  # The other copy is about to go.


def _copy(source: int, target: int, start: int, end: int) -> None:
    while start < end:
        data = os.pread(source, min(end - start, _COPY_BYTES), start)
        if not data:
            raise OSError(errno.EIO, "the result was cut short by another program")
        start += os.pwrite(target, data, start)
