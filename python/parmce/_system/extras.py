"""The optional packages."""

from __future__ import annotations

import os
import sys
from typing import NamedTuple

from parmce import _core
from parmce._errors import Error


class _Package(NamedTuple):
    extra: str
    megabytes: int  # Of address space, to load it and use it a little. Measured on Linux.


_PACKAGES = {
    "pyarrow": _Package("tables", 270),
    "python_calamine": _Package("tables", 30),
    "scipy": _Package("tables", 200),
    "matplotlib": _Package("plot", 200),
    "distributed": _Package("cluster", 200),
}


def is_instance(source: object, module: str, name: str) -> bool:
    """The type is looked up in `sys.modules`: whoever holds such an object has imported it."""
    return isinstance(source, getattr(sys.modules.get(module), name, ()))


def require(package: str, purpose: str) -> None:
    """Import an optional package now, or say why that cannot be done."""
    from importlib import import_module

    check_room(package, purpose)
    if _core.free_address_space() is not None:  # Arrow's own allocator would reserve a gigabyte.
        os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")
    try:
        import_module(package)
    except ImportError as error:
        extra = _PACKAGES[package].extra
        raise Error(
            f"{purpose} needs {package}, of the extra {extra!r}: pip install {package} ({error})"
        ) from None


def check_room(package: str, purpose: str) -> None:
    """Their libraries crash, or blame something else, if they cannot map what they need."""
    room, needed = _core.free_address_space(), _PACKAGES[package].megabytes
    if room is not None and room < needed * 10**6 and package not in sys.modules:
        raise Error(
            f"not enough memory: {purpose} needs about {needed} MB for {package}, and the limit "
            f"of `ulimit -v` or `-d` leaves {room // 10**6} MB"
        )
