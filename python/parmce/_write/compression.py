"""Compressed output, told from its name. Each codec is imported only when a file needs it."""

from __future__ import annotations

import os
from collections.abc import Callable
from functools import partial
from typing import Protocol, TypeAlias

from parmce._system.codecs import deflater, zstd_module

Compress: TypeAlias = Callable[[bytes | memoryview], bytes]

SUFFIXES = (".gz", ".bz2", ".xz", ".zst", ".zip")

_GZIP_WINDOW = 16 + 15


class Encoder(Protocol):
    """Makes the bytes of a compressed file from segments, and writes nothing itself."""

    appends_as_is: bool  # Then a segment may go to the file without passing through `append`.

    def compress(self, text: bytes | memoryview, /) -> bytes:
        """Make a segment. Many threads call it at once, and it releases the GIL."""

    def append(self, segment: bytes, /) -> bytes:
        """The bytes that add the next segment to the file."""

    def ending(self) -> bytes:
        """What would make a whole file of the bytes so far. It changes nothing."""

    state: tuple[int, ...]  # With that of an earlier encoder, it goes on with the same file.


def encoder_for(name: str) -> Encoder | None:
    """None if the suffix asks for none. The levels are the fastest, to keep up with a search."""
    stem, suffix = os.path.splitext(os.path.basename(name))
    match suffix.lower():
        case ".gz":
            return _Members(deflater(_GZIP_WINDOW, "Z_FINISH"))
        case ".bz2":
            import bz2

            return _Members(partial(bz2.compress, compresslevel=1))
        case ".xz":
            import lzma

            return _Members(partial(lzma.compress, preset=0))
        case ".zst":
            zstd = zstd_module()
            parameter = zstd.CompressionParameter
            options = {parameter.compression_level: 1, parameter.checksum_flag: 1}
            return _Members(partial(zstd.compress, options=options))
        case ".zip":
            from parmce._write.zip import ZipEncoder

            return ZipEncoder(stem)
    return None


class _Members:
    """For a format in which whole files may simply follow one another."""

    appends_as_is = True

    def __init__(self, compress: Compress) -> None:
        self._compress = compress
        self.state: tuple[int, ...] = (0,)  # 1 once the file has a member.

    def compress(self, text: bytes | memoryview) -> bytes:
        self.state = (1,)
        return self._compress(text)

    def append(self, segment: bytes) -> bytes:
        return segment

    def ending(self) -> bytes:
        return b"" if self.state == (1,) else self._compress(b"")
