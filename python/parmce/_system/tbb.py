"""Loads the right oneTBB. Import it before the extension.

The `tbb` wheel puts its library in the `lib` folder of the prefix that it is installed in, where
the system's loader does not look. The extension's RPATH covers its own prefix. If `tbb` is in
another, the loader would fail, or take a system library that may be too old.
"""

import os
import sys

_LIBRARY = "libtbb.so.12"
# From a folder of packages: the prefix's lib, and the one that `pip install --target` makes.
_LIBRARY_FOLDERS = ("../../../lib", "lib")


def _installed_library() -> str | None:
    for packages in filter(None, sys.path):
        for folder in _LIBRARY_FOLDERS:
            path = os.path.normpath(os.path.join(packages, folder, _LIBRARY))
            if os.path.exists(path) and _holds_tbb(packages):
                return path
    return None


def _holds_tbb(packages: str) -> bool:
    # importlib.metadata would say the same, but importing it takes longer than all of parmce.
    try:
        return any(name.startswith("tbb-") for name in os.listdir(packages))
    except OSError:
        return False


def _load() -> None:
    library = _installed_library()
    by_rpath = os.path.normpath(os.path.join(os.path.dirname(__file__), "../../../..", _LIBRARY))
    if library not in (None, by_rpath):
        import ctypes

        ctypes.CDLL(library)  # The loader then takes it for the extension too, by its name.
    try:
        import parmce._core  # noqa: F401
    except ImportError as error:
        if "tbb" not in str(error).removeprefix(error.path or ""):
            raise
        raise ImportError(
            f"parmce cannot use oneTBB: {error}. Install it with `pip install --upgrade tbb` on "
            "x86-64 Linux, or else with the system's package manager. If another package has "
            "loaded an older oneTBB, import parmce first."
        ) from error


_load()
