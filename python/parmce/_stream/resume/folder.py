"""The folder of a stream. Beside its manifest it has stream.lock, which is empty, and stream.log.

The log is a series of records. Each is a line with a checksum and a JSON object, and then as many
bytes of rows (cpp/io/rows.cpp) as its `length` says. By `kind`, in this order:

graph    any number: edges with their last-seen times, and vertices without edges
start    one: the totals and the output of that graph, and a checksum of the rows that made it.
         Unless it `has_graph`, the graph is the initial one.
rows     the next rows of the stream
close    the batch that had some of its rows was closed early
written  the totals of a batch that is in the output, and the position there

The last three are appended as they happen, and the log is read up to the first damaged record. The
others are only ever written by replacing the whole file. How rows are cut into batches is part of
the format.
"""

from __future__ import annotations

import contextlib
import os
import threading
from collections.abc import Callable, Iterator
from typing import Any, NoReturn

from parmce._errors import Error
from parmce._execution.job_folder import (
    MANIFEST,
    PARTIAL,
    STREAM_LOCK,
    STREAM_LOG,
    JobFolder,
    canonical,
)
from parmce._system.codecs import deflate_module
from parmce._write.destination import Unbuffered, locate
from parmce._write.replacement import replacing, sync, sync_folder

FORMAT_VERSION = 1
_LONGEST_LINE = 64 << 20  # A start record has a few labels.

Fields = dict[str, Any]


class StreamFolder(JobFolder):
    """It belongs to no job until `rewriting` has made its log. Any thread may append and sync."""

    kind = "stream"
    locked_file = STREAM_LOCK

    def __init__(self, path: str | os.PathLike[str]) -> None:
        super().__init__(path)
        self.size = 0  # Of the log's sound records.
        self.is_torn = False  # Something follows them.
        self._log: Unbuffered | None = None
        self._appending = threading.Lock()
        self._crc32 = deflate_module().crc32

    def close(self) -> None:
        self._close_log()
        super().close()

    def records(self, graph: Fields, options: Fields) -> Iterator[tuple[Fields, bytes]]:
        """Refuse another job, and yield the log's records. A new folder has none."""
        self.check_job(graph, options)
        job = {"kind": self.kind, "format": FORMAT_VERSION, "graph": graph, "options": options}
        self._job = self._manifest or job
        self._seed = canonical(self._job)
        if not os.path.lexists(self._file(STREAM_LOG)):
            return self.refuse() if self._manifest else None
        has_start = False
        with self.reporting("read"), open(self._file(STREAM_LOG), "rb") as log:
            while fields := self._fields_of(log.readline(_LONGEST_LINE)[:-1]):
                rows = log.read(fields["length"])
                if (len(rows), self._crc32(rows)) != (fields["length"], fields["crc32"]):
                    break
                self.size, has_start = log.tell(), has_start or fields["kind"] == "start"
                yield fields, rows
            self.is_torn = self.size < os.fstat(log.fileno()).st_size
        if not has_start:
            self.refuse(STREAM_LOG if self._manifest else MANIFEST)

    def refuse(self, file: str = STREAM_LOG) -> NoReturn:
        raise Error(f"{self.name} is damaged: {file} is missing or unreadable")

    def append(self, fields: Fields, rows: bytes = b"") -> None:
        record = self._record(fields, rows)
        with self._appending, self.reporting("write to"):
            if self._log is None:
                self._log = Unbuffered(self._file(STREAM_LOG), "r+")
                self._log.truncate(self.size)
                self._name_the_job()
            self._log.seek(self.size)  # Over what a failed write has left.
            self.size += self._log.write(record)

    def sync(self) -> None:
        """Wait until what has been appended is on the disk."""
        if self._log is not None:
            with self.reporting("write to"):
                sync(self._log.fileno())

    @contextlib.contextmanager
    def rewriting(self) -> Iterator[Callable[[Fields, bytes], object]]:
        """Yield what writes the records of a new log. No other thread may be at work."""
        with self.reporting("write to"):
            log = locate(self._file(STREAM_LOG))
            with replacing(log, durable=True, partial_name=PARTIAL) as file:
                yield lambda fields, rows: file.write(self._record(fields, rows))
                size = file.tell()
                self._close_log()
            self.size = size
            self._name_the_job()

    def _record(self, fields: Fields, rows: bytes) -> bytes:
        return self._line_of({**fields, "length": len(rows), "crc32": self._crc32(rows)}) + rows

    def _name_the_job(self) -> None:
        """After the log, so that a manifest without one is known to be damage."""
        if self._manifest is None:
            assert self._job is not None
            self._write_manifest(self._job)
            sync_folder(os.path.dirname(self._path))
            self._manifest = self._job

    def _close_log(self) -> None:
        if self._log is not None:
            self._log.close()
            self._log = None

    def _unknown_version(self, manifest: Fields) -> str | None:
        version = manifest["format"]
        return None if version == FORMAT_VERSION else f"format version {version}"

    def _has_our_files(self) -> bool:
        return any(os.path.lexists(self._file(name)) for name in (STREAM_LOCK, STREAM_LOG))
