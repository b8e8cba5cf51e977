"""The module for deflate: ISA-L's where it is installed, which is several times as fast as zlib."""

from typing import Any


def deflate_module() -> Any:
    try:
        from isal import isal_zlib
    except ImportError:
        import zlib

        return zlib
    return isal_zlib
