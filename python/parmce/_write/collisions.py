"""The one place that decides whether an output would destroy an input, or another output."""

from __future__ import annotations

import os
import stat
from collections.abc import Collection, Hashable, Iterable

from parmce._errors import OptionError
from parmce._write.destination import explaining_failure, locate

# What a message calls a file, such as "--output", and its name: "-" for a standard stream, or None
# if there is no such file.
Named = tuple[str, str | None]


def refuse_collisions(
    inputs: Iterable[Named], outputs: Iterable[Named], allowed: Collection[tuple[str, str]] = ()
) -> None:
    """Call it before anything is opened. `allowed` holds pairs of an output and an input."""
    # Outputs on borrowed descriptors may share a file: they follow each other there.
    taken = [
        (_identity(0 if name == "-" else name), role, name, False)
        for role, name in inputs
        if name is not None
    ]
    for role, name in outputs:
        if name is None:
            continue
        with explaining_failure(name):
            destination = locate(name)
        identity = _identity(1 if name == "-" else destination.path)
        for other, other_role, other_name, other_borrowed in taken:
            shared = (destination.borrowed and other_borrowed) or (role, other_role) in allowed
            if identity is not None and identity == other and not shared:
                writer = "standard output" if name == "-" else f"{role} {name}"
                victim = other_role if other_name == "-" else f"{other_role} {other_name}"
                raise OptionError(f"{writer} would overwrite {victim}: they are the same file")
        taken.append(
            (identity, "standard output" if name == "-" else role, name, destination.borrowed)
        )


def is_same_file(first: str | int, second: str | int) -> bool:
    """Each is a name or a descriptor."""
    identity = _identity(first)
    return identity is not None and identity == _identity(second)


def _identity(file: str | int) -> Hashable | None:
    """Equal for all names of one file. None for what keeps nothing, such as a pipe."""
    try:
        status = os.stat(file)
    except (OSError, ValueError):
        if isinstance(file, int):
            return None
        folder, name = os.path.split(os.path.realpath(file))
        return _identity(folder) if name else None, name
    keeps = stat.S_IFMT(status.st_mode) in (stat.S_IFREG, stat.S_IFDIR, stat.S_IFBLK)
    return (status.st_dev, status.st_ino) if keeps else None
