"""The codecs whose module depends on the installation."""

import sys
from collections.abc import Callable
from importlib import import_module
from typing import Any

_SHORT_BYTES = 16 << 10


def zstd_module() -> Any:
    """Python has had its own since 3.14."""
    if sys.version_info >= (3, 14):
        from compression import zstd
    else:
        from backports import zstd
    return zstd


def deflate_module() -> Any:
    """ISA-L's where it is installed, which is two to four times as fast as zlib."""
    try:
        from isal import isal_zlib
    except ImportError:
        import zlib

        return zlib
    return isal_zlib


def gzip_module(*, prompt: bool) -> Any:
    """The same for whole files. ISA-L's waits to fill its buffer, so it is not `prompt`."""
    return import_module("gzip" if prompt or deflate_module().__name__ == "zlib" else "isal.igzip")


def deflater(window: int, flush: str) -> Callable[[bytes | memoryview], bytes]:
    """`window` and `flush` are as in zlib, which also takes short texts: it makes them smaller."""
    import zlib

    fast = deflate_module()

    def compress(text: bytes | memoryview) -> bytes:
        module = zlib if len(text) < _SHORT_BYTES else fast
        stream = module.compressobj(1, wbits=window)
        return bytes(stream.compress(text) + stream.flush(getattr(module, flush)))

    return compress
