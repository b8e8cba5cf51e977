"""Compressed input, told from its content, and compressed output, told from its name.

Each codec is imported only when a file needs it.
"""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import suppress
from itertools import chain
from typing import IO, TYPE_CHECKING, Any, Protocol

from parmce._errors import InputError

if TYPE_CHECKING:
    import zipfile

# Stays in the CPU's cache, and bounds what a decompression bomb can make in one step.
CHUNK_BYTES = 256 << 10
# A zip of a gzip is the deepest that people make; an archive that holds itself never ends.
MAX_LAYERS = 3
# Above what any preset of xz or zstd needs.
MAX_WINDOW_LOG = 31

_MAGIC = re.compile(
    rb"(?P<gzip>\x1f\x8b)|(?P<bzip2>BZh[1-9](1AY&SY|\x17rE8P\x90))|(?P<xz>\xfd7zXZ\0)"
    rb"|(?P<zstd>\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18)|(?P<zip>PK\x03\x04|PK\x05\x06)"
)
_LONGEST_MAGIC = 10
_SUFFIX = re.compile(r"\.(gz|bz2|xz|zst|zip)$", re.IGNORECASE)
_NOT_A_GRAPH = re.compile(
    r"(^|/)(__MACOSX/|\.[^./]|readme|licen[cs]e|citation|thumbs\.db|meta\.|ent\.)|\.(html?|md|pdf)$",
    re.IGNORECASE,
)


def _zstd() -> Any:
    if sys.version_info >= (3, 14):
        from compression import zstd
    else:
        from backports import zstd
    return zstd


def decompress(
    chunks: Iterator[bytes], name: str
) -> Generator[None, None, tuple[Iterator[bytes], str]]:
    """Return the content of `chunks`, and its name without the archive's suffix.

    An empty chunk means that a live source is idle. It is passed on, and until the content is
    found, None is yielded for it.
    """
    for _ in range(MAX_LAYERS + 1):
        head = b""
        for chunk in chunks:
            head += chunk
            if len(head) >= _LONGEST_MAGIC or b"\n" in head or b"\r" in head:
                break
            if not chunk:
                yield None
        chunks = chain([head], chunks)
        magic = _MAGIC.match(head)
        if magic is None:
            return chunks, name
        if magic.lastgroup == "zip":
            chunks, name = _unzip(chunks)
        else:
            chunks, name = _inflate(chunks, str(magic.lastgroup)), _SUFFIX.sub("", name)
    raise InputError(f"archives are nested deeper than the limit of {MAX_LAYERS}")


class _GzipDecompressor:
    """Gives zlib the interface of the other three."""

    def __init__(self) -> None:
        import zlib

        self._zlib = zlib.decompressobj(wbits=16 + zlib.MAX_WBITS)
        self.needs_input = True
        self.eof = False
        self.unused_data = b""

    def decompress(self, data: bytes, max_length: int) -> bytes:
        plain = self._zlib.decompress(self._zlib.unconsumed_tail + data, max_length)
        self.needs_input = len(plain) < max_length
        self.eof, self.unused_data = self._zlib.eof, self._zlib.unused_data
        return plain


def _decoder(codec: str) -> tuple[Callable[[], Any], type[Exception]]:
    """Return what makes a decompressor, and the error that it raises."""
    if codec == "gzip":
        import zlib

        return _GzipDecompressor, zlib.error
    if codec == "bzip2":
        import bz2

        return bz2.BZ2Decompressor, OSError
    if codec == "xz":
        import lzma

        return lambda: lzma.LZMADecompressor(memlimit=1 << MAX_WINDOW_LOG), lzma.LZMAError
    zstd = _zstd()
    window = {zstd.DecompressionParameter.window_log_max: MAX_WINDOW_LOG}
    return lambda: zstd.ZstdDecompressor(options=window), zstd.ZstdError


def _inflate(chunks: Iterable[bytes], codec: str) -> Iterator[bytes]:
    """Decompress one member after another."""
    try:
        new_decompressor, failure = _decoder(codec)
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
            except failure as error:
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
                    with archive.open(graph) as member:
                        while chunk := member.read(CHUNK_BYTES):
                            yield chunk
            except InputError:
                raise
            except (*failures, zlib.error, lzma.LZMAError) as error:
                raise InputError(f"the zip archive is truncated or damaged ({error})") from None
    except OSError as error:
        raise InputError(f"cannot make a temporary copy of the zip archive: {error}") from None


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


class Writer(Protocol):
    """Where compressed output goes."""

    def write(self, data: bytes, /) -> object: ...
    def flush(self) -> None: ...
    def close(self) -> None: ...


class _StreamWriter:
    """Writes a series of members, since ending one is the only flush that every codec has."""

    def __init__(self, raw: IO[bytes], new_compressor: Callable[[], Any]) -> None:
        self._raw = raw
        self._new_compressor = new_compressor
        self._member = new_compressor()  # Even empty output is a valid archive.

    def write(self, data: bytes) -> int:
        self._member = self._member or self._new_compressor()
        self._write_all(self._member.compress(data))
        return len(data)

    def flush(self) -> None:
        member, self._member = self._member, None
        if member is not None:
            self._write_all(member.flush())
        self._raw.flush()

    close = flush

    def _write_all(self, data: bytes) -> None:
        rest = memoryview(data)
        while rest:
            rest = rest[self._raw.write(rest) :]


class _ZipWriter:
    def __init__(self, raw: IO[bytes], member_name: str) -> None:
        import zipfile

        self._raw = raw
        self._archive = zipfile.ZipFile(raw, "w", zipfile.ZIP_DEFLATED, compresslevel=1)
        self._member = self._archive.open(member_name, "w", force_zip64=True)

    def write(self, data: bytes) -> int:
        return self._member.write(data)

    def flush(self) -> None:
        self._raw.flush()

    def close(self) -> None:
        self._member.close()
        self._archive.close()

    def __del__(self) -> None:
        # Abandoned after a failure, zipfile would complain from its own destructor.
        for part in ("_member", "_archive"):
            with suppress(OSError, ValueError, AttributeError):
                getattr(self, part).close()


def compressing_writer(raw: IO[bytes], name: str | os.PathLike[str]) -> Writer | None:
    """Return a writer that compresses into `raw` as the suffix of `name` asks, or else None.

    Closing it finishes the stream and leaves `raw` open. After a flush, all that was written can
    be read back, except from a zip archive. The levels are the fastest, to keep up with a search.
    """
    stem, suffix = os.path.splitext(os.path.basename(name))
    match suffix.lower():
        case ".gz":
            import zlib

            return _StreamWriter(raw, lambda: zlib.compressobj(1, wbits=16 + zlib.MAX_WBITS))
        case ".bz2":
            import bz2

            return _StreamWriter(raw, lambda: bz2.BZ2Compressor(1))
        case ".xz":
            import lzma

            return _StreamWriter(raw, lambda: lzma.LZMACompressor(preset=0))
        case ".zst":
            zstd = _zstd()
            parameter = zstd.CompressionParameter
            options = {parameter.compression_level: 1, parameter.checksum_flag: 1}
            return _StreamWriter(raw, lambda: zstd.ZstdCompressor(options=options))
        case ".zip":
            return _ZipWriter(raw, stem.encode(errors="replace").decode())
    return None
