"""Compressed input, told from its content. Each codec is imported only when a file needs it."""

from __future__ import annotations

import re
from collections.abc import Callable, Generator, Iterable, Iterator
from itertools import chain
from typing import Any

from parmce._errors import InputError

# Stays in the CPU's cache, and bounds what a decompression bomb can make in one step.
CHUNK_BYTES = 256 << 10
# Above what any preset of xz or zstd needs.
MAX_WINDOW_LOG = 31

_MAGIC = re.compile(
    rb"(?P<gzip>\x1f\x8b)|(?P<bzip2>BZh[1-9](1AY&SY|\x17rE8P\x90))|(?P<xz>\xfd7zXZ\0)"
    rb"|(?P<zstd>\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18)|(?P<zip>PK\x03\x04|PK\x05\x06)"
)
_LONGEST_MAGIC = 10
_SUFFIX = re.compile(r"\.(gz|bz2|xz|zst|zip)$", re.IGNORECASE)


def peek_codec(
    chunks: Iterator[bytes],
) -> Generator[None, None, tuple[Iterator[bytes], str | None]]:
    """Return all of `chunks` again, and what they are compressed with, if anything.

    An empty chunk means that a live source is idle. Until the answer is known, None is yielded for
    it; later ones are passed on.
    """
    head = b""
    for chunk in chunks:
        head += chunk
        if len(head) >= _LONGEST_MAGIC or b"\n" in head or b"\r" in head:
            break
        if not chunk:
            yield None
    magic = _MAGIC.match(head)
    return chain([head], chunks), magic.lastgroup if magic else None


def decompress(chunks: Iterator[bytes], codec: str, name: str) -> tuple[Iterator[bytes], str]:
    """Take off one layer. Return the content, and the name that it goes by."""
    if codec not in ("zip", "tar"):
        return _inflate(chunks, codec), _SUFFIX.sub("", name)
    from parmce._read import archives

    member = (archives.zip_member if codec == "zip" else archives.tar_member)(chunks)
    return member, next(member).decode()


def is_tar(head: bytes) -> bool:
    return head[257:263] in (b"ustar\0", b"ustar ") and b"\0" in head[:257]


class _GzipDecompressor:
    """Gives zlib the interface of the other three."""

    def __init__(self, fast_zlib: Any) -> None:
        self._fast_zlib = fast_zlib
        self._zlib: Any = None
        self.needs_input = True
        self.eof = False
        self.unused_data = b""

    def decompress(self, data: bytes, max_length: int) -> bytes:
        if self._zlib is None:
            import zlib

            # ISA-L takes some headers for damaged if they come in pieces.
            module = self._fast_zlib if _has_whole_gzip_header(data) else zlib
            self._zlib = module.decompressobj(wbits=16 + zlib.MAX_WBITS)
        plain: bytes = self._zlib.decompress(self._zlib.unconsumed_tail + data, max_length)
        self.needs_input = len(plain) < max_length
        self.eof, self.unused_data = self._zlib.eof, self._zlib.unused_data
        return plain


def _has_whole_gzip_header(data: bytes) -> bool:
    """By RFC 1952: ten bytes, then the extra field, name, comment and checksum, if flagged."""
    flags, end = int.from_bytes(data[3:4], "little"), 10
    if flags & 4:
        end += 2 + int.from_bytes(data[10:12], "little")
    for text in (8, 16):
        if flags & text:
            end = data.find(0, end) + 1 or len(data)
    return end + 2 < len(data)


def _decoder(codec: str) -> tuple[Callable[[], Any], tuple[type[Exception], ...]]:
    """Return what makes a decompressor, and the errors that it raises."""
    from parmce._codecs import deflate_module, zstd_module

    if codec == "gzip":
        import zlib

        fast_zlib = deflate_module()
        return lambda: _GzipDecompressor(fast_zlib), (zlib.error, fast_zlib.error)
    if codec == "bzip2":
        import bz2

        return bz2.BZ2Decompressor, (OSError,)
    if codec == "xz":
        import lzma

        return lambda: lzma.LZMADecompressor(memlimit=1 << MAX_WINDOW_LOG), (lzma.LZMAError,)
    zstd = zstd_module()
    window = {zstd.DecompressionParameter.window_log_max: MAX_WINDOW_LOG}
    return lambda: zstd.ZstdDecompressor(options=window), (zstd.ZstdError,)


def _inflate(chunks: Iterable[bytes], codec: str) -> Iterator[bytes]:
    """Decompress one member after another."""
    try:
        new_decompressor, failures = _decoder(codec)
    except ImportError as error:
        raise InputError(f"this Python cannot read {codec}: {error}") from None
    member: Any = None
    for data in chunks:
        if not data:
            yield b""
        while data or (member is not None and not member.needs_input):
            if member is None:
                data = data.lstrip(b"\0")  # Padding.
                if not data:
                    break
                member = new_decompressor()
            try:
                plain, data = member.decompress(data, CHUNK_BYTES), b""
            except failures as error:
                raise InputError(f"the {codec} data is damaged ({error})") from None
            if member.eof:
                data, member = member.unused_data, None
            if plain:
                yield plain
    if member is not None:
        raise InputError(f"the {codec} data is truncated")
