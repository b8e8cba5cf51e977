"""Compressed input, told from its content. Each codec is imported only when a file needs it."""

from __future__ import annotations

import re
from collections.abc import Callable, Generator, Iterable, Iterator
from itertools import chain
from typing import IO, TYPE_CHECKING, Any

from parmce._errors import InputError

if TYPE_CHECKING:
    import zipfile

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
# Those that Python lacks. Windows uses Deflate64 for large files.
_ZIP_METHODS = {1: "Shrink", 6: "Implode", 9: "Deflate64", 93: "zstd", 95: "xz", 98: "PPMd"}
_NOT_A_GRAPH = re.compile(
    r"(^|/)(__MACOSX/|\.[^./]|readme|licen[cs]e|citation|thumbs\.db|meta\.|ent\.)|\.(html?|md|pdf)$",
    re.IGNORECASE,
)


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
    return _unzip(chunks) if codec == "zip" else (_inflate(chunks, codec), _SUFFIX.sub("", name))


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


def _unzip(chunks: Iterable[bytes]) -> tuple[Iterator[bytes], str]:
    content = _zip_member(chunks)
    return content, next(content).decode()


def _zip_member(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Yield the name of the archive's one graph, and then its content."""
    import lzma
    import tempfile
    import zipfile
    import zlib

    failures = (zipfile.BadZipFile, EOFError, RuntimeError, OSError, ValueError, OverflowError)
    # The table of contents is at the end, and a pipe cannot seek.
    try:
        with tempfile.TemporaryFile() as copy:
            copy.writelines(chunks)
            copy.flush()
            try:
                with zipfile.ZipFile(copy) as archive:
                    graph = _only_graph(archive)
                    yield graph.filename.encode()
                    with _open_member(archive, graph) as member:
                        while chunk := member.read(CHUNK_BYTES):
                            yield chunk
            except InputError:
                raise
            except NotImplementedError as error:
                raise InputError(
                    f"the zip archive uses {error}, which parmce cannot read; unpack it first"
                ) from None
            except (*failures, zlib.error, lzma.LZMAError) as error:
                raise InputError(f"the zip archive is truncated or damaged ({error})") from None
    except OSError as error:
        raise InputError(f"cannot make a temporary copy of the zip archive: {error}") from None


def _open_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> IO[bytes]:
    try:
        return archive.open(member)
    except NotImplementedError:
        method = _ZIP_METHODS.get(member.compress_type, f"method {member.compress_type}")
        raise NotImplementedError(f"compression by {method}") from None


def _only_graph(archive: zipfile.ZipFile) -> zipfile.ZipInfo:
    files = [entry for entry in archive.infolist() if not entry.filename.endswith("/")]
    if any(entry.filename in ("[Content_Types].xml", "META-INF/manifest.xml") for entry in files):
        raise InputError("this is a spreadsheet or document; save it as CSV")
    if len(files) > 1:
        files = [entry for entry in files if not _NOT_A_GRAPH.search(entry.filename)]
    if len(files) != 1:
        names = ", ".join(entry.filename for entry in files[:5])
        raise InputError(
            f"the zip archive holds {len(files)} files ({names}); unpack it and name one"
            if files
            else "the zip archive holds no graph"
        )
    if files[0].flag_bits & 1:
        raise InputError("the zip archive is encrypted; unpack it first")
    return files[0]
