"""Takes compression and archives off a source. Each library is imported only when it is needed."""

from __future__ import annotations

import contextlib
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import IO, TYPE_CHECKING, Any, NamedTuple

from parmce._errors import InputError
from parmce._read import unsupported
from parmce._read.sample import SAMPLE_BYTES, Head, gather
from parmce._read.source import CHUNK_BYTES, Source
from parmce._system import codecs

if TYPE_CHECKING:
    import zipfile

    from typing_extensions import Buffer

# A gzip in a tar in a gzip is as deep as people go; an archive that holds itself never ends.
MAX_LAYERS = 3
MAX_WINDOW_LOG = 31  # Above what any preset of xz or zstd needs.

_MAGIC = re.compile(
    rb"(?P<gzip>\x1f\x8b)|(?P<bzip2>BZh[1-9](1AY&SY|\x17rE8P\x90))|(?P<xz>\xfd7zXZ\0)"
    rb"|(?P<zstd>\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18)|(?P<zip>PK\x03\x04|PK\x05\x06)"
    rb"|(?P<xlsx>\xd0\xcf\x11\xe0)|(?P<parquet>PAR1[\x15\x00])"
)
_WORKBOOK_MEMBERS = {"xl/workbook.xml", "xl/workbook.bin", "META-INF/manifest.xml"}
# KONECT keeps facts about a graph in meta.*, about its vertices in ent.*, and its edges in rel.*.
_NOT_A_GRAPH = (
    r"(?i)(^|/)(__MACOSX/|\.[^./]|readme|licen[cs]e|citation(\.|$)|thumbs\.db|(meta|ent)\.)"
    r"|(^|/)rel(\.[^./]+){3}"
    r"|\.(html?|md|pdf|bib|cff)$"
)


class Unpacked(NamedTuple):
    head: Head
    name: str  # Without the suffixes of compression; in an archive, the member's.


class Container(NamedTuple):
    """A file of a binary format, whose library seeks."""

    format: str
    file: IO[bytes]


def unpack(source: Source, *, ahead: bool = False) -> Unpacked | Container:
    """With `ahead`, decompression has a thread of its own."""
    chunks, name = source.chunks(), source.name
    for layer in range(MAX_LAYERS + 1):
        head = gather(chunks, _is_telling, _has_a_line, source.is_idle)
        if head.fault and bytes(8) in head.data:  # No text, so there is no line to report.
            raise head.fault
        magic = _MAGIC.match(head.data)
        kind = "tar" if _is_tar(head.data) else magic and magic.lastgroup
        if kind is None:
            return Unpacked(head, name)
        if kind == "tar":
            chunks = _tar_member(head.chunks())
            name = next(chunks).decode()
        elif kind in ("zip", "xlsx", "parquet"):
            file = (source.rewound() if layer == 0 else None) or _copy(head.chunks(), source)
            member = _zip_member(file) if kind == "zip" else kind
            if isinstance(member, str):
                return Container(member, file)
            name, chunks = member
        else:
            chunks = decompress(head.chunks(), kind, live=source.is_live)
            name = re.sub(r"(?i)\.(gz|bz2|xz|zst)$", "", name)
        if ahead:
            chunks = source.ahead(chunks)
    raise InputError(f"archives are nested deeper than the limit of {MAX_LAYERS}")


def _is_telling(data: bytes) -> bool:
    return len(data) >= SAMPLE_BYTES or _MAGIC.match(data) is not None


def _has_a_line(data: bytes) -> bool:
    return b"\n" in data or b"\r" in data


def _is_tar(head: bytes) -> bool:
    return head[257:263] in (b"ustar\0", b"ustar ") and b"\0" in head[:257]


class _ChunkFile(io.RawIOBase):
    """Chunks as a file, which hands out what has come without waiting for more."""

    def __init__(self, chunks: Iterable[bytes]) -> None:
        self._chunks = filter(None, chunks)
        self._left = memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Buffer) -> int:
        room, left = memoryview(buffer), self._left or memoryview(next(self._chunks, b""))
        size = min(len(room), len(left))
        room[:size], self._left = left[:size], left[size:]
        return size


@contextlib.contextmanager
def library_errors(what: str, advice: str = "") -> Iterator[None]:
    """Libraries let pass whatever a damaged file causes."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        cause = " ".join(str(error).split())
        raise InputError(f"the {what} is truncated or damaged ({cause}){advice}") from None


def decompress(chunks: Iterable[bytes], codec: str, *, live: bool = False) -> Iterator[bytes]:
    with library_errors(f"{codec} data"):
        try:
            if codec != "gzip":
                yield from _members(chunks, _decompressor(codec))
                return
            file = codecs.gzip_module(prompt=live).open(_ChunkFile(chunks))
        except ImportError as error:
            raise InputError(f"this Python cannot read {codec}: {error}") from None
        yield from iter(lambda: file.read1(CHUNK_BYTES), b"")


def _members(chunks: Iterable[bytes], new_decompressor: Callable[[], Any]) -> Iterator[bytes]:
    """These codecs' own `open` takes a damaged second member for the end, and says nothing."""
    member: Any = None
    for data in chunks:
        while data or (member is not None and not member.needs_input):
            if member is None and not (data := data.lstrip(b"\0")):  # Padding.
                break
            member = member or new_decompressor()
            plain, data = member.decompress(data, CHUNK_BYTES), b""
            if member.eof:
                data, member = member.unused_data, None
            if plain:
                yield plain
    if member is not None:
        raise EOFError("it ends within a member")


def _decompressor(codec: str) -> Callable[[], Any]:
    if codec == "bzip2":
        import bz2

        return bz2.BZ2Decompressor
    if codec == "xz":
        import lzma

        return lambda: lzma.LZMADecompressor(memlimit=1 << MAX_WINDOW_LOG)
    zstd = codecs.zstd_module()
    window = {zstd.DecompressionParameter.window_log_max: MAX_WINDOW_LOG}
    return lambda: zstd.ZstdDecompressor(options=window)


def _copy(chunks: Iterable[bytes], source: Source) -> IO[bytes]:
    """The table of contents is at the end, and a pipe cannot seek."""
    import tempfile

    try:
        copy = source.cleanup.enter_context(tempfile.NamedTemporaryFile())  # noqa: SIM115
        copy.writelines(chunks)
        copy.seek(0)
    except OSError as error:
        raise InputError(f"cannot make a temporary copy of it: {error}") from None
    return copy


def _refuse_all_but_one(archive: str, names: Sequence[str]) -> None:
    if not names:
        raise InputError(f"the {archive} archive holds no graph")
    if len(names) > 1:
        listed = ", ".join(names[:5])
        raise InputError(
            f"the {archive} archive holds {len(names)} files ({listed}); unpack it and name one"
        )


def _zip_member(file: IO[bytes]) -> tuple[str, Iterator[bytes]] | str:
    """The name and the content of its one graph, or else the format that the archive is."""
    import zipfile

    with library_errors("zip archive"):
        archive = zipfile.ZipFile(file)
    names = [name for name in archive.namelist() if not name.endswith("/")]
    unsupported.refuse_zip(names)
    if not _WORKBOOK_MEMBERS.isdisjoint(names):
        return "xlsx"
    if names and all(re.fullmatch(r"[^/]*\.npy", name) for name in names):
        return "npz"
    # A file about citations is a graph only if nothing else is.
    for pattern in (_NOT_A_GRAPH, r"(?i)(^|/)citation"):
        if len(names) > 1:
            names = [name for name in names if not re.search(pattern, name)]
    _refuse_all_but_one("zip", names)
    return names[0], _zipped_chunks(archive, names[0])


def _zipped_chunks(archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    with library_errors("zip archive"):
        try:
            member = archive.open(name)
        except RuntimeError as error:  # It is encrypted, or its method is one that Python lacks.
            cause = "it is encrypted" if "encrypted" in str(error) else error
            raise InputError(f"cannot read the zip archive ({cause}); unpack it first") from None
        yield from iter(lambda: member.read(CHUNK_BYTES), b"")


def _tar_member(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Yield its name, and then its content. So a second graph is refused only after the first."""
    import tarfile

    stream: Any = _ChunkFile(chunks)
    graphs: list[str] = []
    with (
        library_errors("tar archive"),
        tarfile.open(fileobj=stream, mode="r|", errors="replace", bufsize=CHUNK_BYTES) as archive,
    ):
        for member in archive:
            if not member.isfile() or re.search(_NOT_A_GRAPH, member.name):
                continue
            graphs.append(member.name)
            if len(graphs) == 1 and (file := archive.extractfile(member)):
                yield member.name.encode(errors="replace")
                while chunk := file.read(CHUNK_BYTES):
                    yield chunk
    # This reaches the checksum of a compressed one. `tarfile` takes a bad header for the end.
    while rest := stream.read(CHUNK_BYTES):
        if rest.strip(b"\0"):
            raise InputError("the tar archive is damaged, or goes on after its end")
    _refuse_all_but_one("tar", graphs)
