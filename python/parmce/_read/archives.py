"""The one graph in a zip or tar archive. Each function yields its name, and then its content."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import IO, TYPE_CHECKING, Any

from parmce._errors import InputError
from parmce._read import unsupported
from parmce._read.compression import CHUNK_BYTES

if TYPE_CHECKING:
    import zipfile

# Those that Python lacks. Windows uses Deflate64 for large files.
_ZIP_METHODS = {1: "Shrink", 6: "Implode", 9: "Deflate64", 93: "zstd", 95: "xz", 98: "PPMd"}
# KONECT keeps facts about a graph in meta.*, about its vertices in ent.*, and its edges in rel.*.
_NOT_A_GRAPH = (
    r"(?i)(^|/)(__MACOSX/|\.[^./]|readme|licen[cs]e|citation(\.|$)|thumbs\.db|(meta|ent)\.)"
    r"|(^|/)rel(\.[^./]+){3}"
    r"|\.(html?|md|pdf|bib|cff)$"
)


def _refuse_all_but_one(archive: str, names: Sequence[str]) -> None:
    if not names:
        raise InputError(f"the {archive} archive holds no graph")
    if len(names) > 1:
        listed = ", ".join(names[:5])
        raise InputError(
            f"the {archive} archive holds {len(names)} files ({listed}); unpack it and name one"
        )


def zip_failures() -> tuple[type[Exception], ...]:
    """What `zipfile` raises for a damaged archive."""
    import lzma
    import zipfile
    import zlib

    own = (zipfile.BadZipFile, zlib.error, lzma.LZMAError)
    return *own, EOFError, RuntimeError, OSError, ValueError, OverflowError


def zip_member(chunks: Iterable[bytes]) -> Iterator[bytes]:
    import tempfile
    import zipfile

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
            except zip_failures() as error:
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
    unsupported.refuse_zip(entry.filename for entry in files)
    if any(entry.filename == "xl/workbook.xml" for entry in files):
        raise InputError(
            "this is an Excel workbook that was zipped anew; save it again as .xlsx or CSV"
        )
    # A file about citations is a graph only if nothing else is.
    for pattern in (_NOT_A_GRAPH, r"(?i)(^|/)citation"):
        if len(files) > 1:
            files = [entry for entry in files if not re.search(pattern, entry.filename)]
    _refuse_all_but_one("zip", [entry.filename for entry in files])
    if files[0].flag_bits & 1:
        raise InputError("the zip archive is encrypted; unpack it first")
    return files[0]


class _ChunkFile:
    """Chunks as `tarfile` reads a stream: it takes however many bytes a call gives."""

    def __init__(self, chunks: Iterable[bytes]) -> None:
        self._chunks = filter(None, chunks)

    def read(self, _size: int) -> bytes:
        return next(self._chunks, b"")


def tar_member(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """It is read as it comes, so a second graph is refused only after the first."""
    import tarfile

    stream: Any = _ChunkFile(chunks)
    graphs: list[str] = []
    try:
        with tarfile.open(fileobj=stream, mode="r|", errors="replace") as archive:
            for member in archive:
                if not member.isfile() or re.search(_NOT_A_GRAPH, member.name):
                    continue
                graphs.append(member.name)
                if len(graphs) == 1 and (file := archive.extractfile(member)):
                    yield member.name.encode(errors="replace")
                    while chunk := file.read(CHUNK_BYTES):
                        yield chunk
    except InputError:
        raise
    except (tarfile.TarError, ValueError, OverflowError, IndexError, RecursionError) as error:
        raise InputError(f"the tar archive is truncated or damaged ({error})") from None
    # This reaches the checksum of a compressed one. `tarfile` takes a bad header for the end.
    while rest := stream.read(CHUNK_BYTES):
        if rest.strip(b"\0"):
            raise InputError("the tar archive is damaged, or goes on after its end")
    _refuse_all_but_one("tar", graphs)
