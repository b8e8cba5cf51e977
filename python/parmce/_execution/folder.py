"""The folder of --resume for a static graph. Beside its manifest, it has the finished parts.

parts.log  a line for each: a checksum, a space and a JSON object
parts.bin  their payloads, end to end

Both only grow. Nothing relies on the order in which writes reach the disk: a part counts
only if its line and its payload both match their checksums, and is otherwise done again.
"""

from __future__ import annotations

import contextlib
import os
import re
import time
import zlib
from collections.abc import Iterator
from typing import Any, NamedTuple

from parmce import _core
from parmce._errors import Error
from parmce._execution.job_folder import MANIFEST, PARTS, PARTS_LOG, JobFolder, canonical, digest
from parmce._questions import Encoded
from parmce._write.replacement import sync, sync_folder

FORMAT_VERSION = 2
# A killed process loses nothing that it wrote. This bounds what a power cut loses.
_SYNC_SECONDS = 2.0


class _Entry(NamedTuple):
    halves: str
    cliques: int
    offset: int
    length: int
    crc32: int


class Folder(JobFolder):
    """It changes nothing before `begin`."""

    kind = None
    locked_file = PARTS_LOG

    def __init__(self, path: str | os.PathLike[str]) -> None:
        super().__init__(path)
        self._log = self._locked
        self._job = self._manifest and _upgraded(self._manifest)
        # For the output. No other run has this name while the lock is held.
        self.partial_name = f".parmce-{digest(os.fsencode(self._path))}.partial"
        self.finished: dict[str, _Entry] = {}
        self._synced = time.monotonic()

    def begin(
        self, graph: dict[str, object], options: dict[str, Any], decided: dict[str, Any]
    ) -> None:
        """Find the finished parts. `decided` is what the options left open, kept for next time."""
        manifest = self._manifest or {
            "format": FORMAT_VERSION,
            "plan": _core.PLAN_VERSION,
            "graph": graph,
            "options": options,
            "decided": decided,
        }
        self._seed = canonical(manifest)
        with self.reporting("write to"):
            self._log.seek(0)
            log = self._log.readall()
            sound = filter(None, map(self._fields_of, log.split(b"\n")[:-1]))
            entries = [_Entry(**fields) for fields in sound]
            if self._manifest is None:
                # Lines that match the manifest we would write show that it is the one that broke.
                if b"\n" in log and not entries:
                    raise Error(f"{self.name} is damaged: {MANIFEST} is missing or unreadable")
                self._write_manifest(manifest)
            self._payloads = self._files.enter_context(
                open(self._file(PARTS), "a+b", buffering=0)  # noqa: SIM115
            )
            self._keep_sound(entries)
            self._log.truncate(log.rfind(b"\n") + 1)
            self._payloads.truncate(
                max((entry.offset + entry.length for entry in self.finished.values()), default=0)
            )
            sync_folder(self._path)
            sync_folder(os.path.dirname(self._path))

    def add(self, halves: str, part: Encoded) -> None:
        """Keep a finished part."""
        payload = part.payload
        with self.reporting("write to"):
            offset = self._payloads.seek(0, os.SEEK_END)
            entry = _Entry(halves, part.cliques, offset, len(payload), zlib.crc32(payload))
            line = self._line_of(entry._asdict())
            for file, data in ((self._payloads, payload), (self._log, line)):
                rest = memoryview(data)
                while rest:
                    rest = rest[file.write(rest) :]
        self.finished[entry.halves] = entry
        if time.monotonic() - self._synced > _SYNC_SECONDS:
            self.sync()

    def sync(self) -> None:
        """Wait until every part is on the disk."""
        with self.reporting("write to"):
            sync(self._payloads.fileno())
            sync(self._log.fileno())
        self._synced = time.monotonic()

    def parts(self) -> Iterator[Encoded]:
        """Read the finished parts back, one at a time."""
        for entry in self.finished.values():
            with self.reporting("read"):
                payload = self._payload(entry)
            if payload is None:
                raise Error(f"{self.name} was changed during the run; run the command again")
            yield Encoded(entry.cliques, payload)

    def _unknown_version(self, manifest: dict[str, Any]) -> str | None:
        version, plan = manifest["format"], manifest.get("plan")
        is_known = version in range(1, FORMAT_VERSION + 1) and plan == _core.PLAN_VERSION
        return None if is_known else f"format version {version} and plan version {plan}"

    def _has_our_files(self) -> bool:
        with contextlib.suppress(FileNotFoundError), open(self._file(PARTS_LOG), "rb") as log:
            start = log.read(100)
            if start:
                return re.match(rb'[0-9a-f]{16} \{"cliques":', start) is not None
            return not os.path.lexists(self._file(PARTS))
        return False

    def _payload(self, entry: _Entry) -> bytes | None:
        with open(self._payloads.fileno(), "rb", closefd=False) as file:
            file.seek(entry.offset)
            payload = file.read(entry.length)
        return payload if (len(payload), zlib.crc32(payload)) == entry[-2:] else None

    def _keep_sound(self, entries: list[_Entry]) -> None:
        # A part that was done again may be there twice, or in other pieces. In this order a part
        # comes just before those inside it.
        last = None
        for entry in sorted(entries):
            inside_last = last is not None and entry.halves.startswith(last)
            if not inside_last and self._payload(entry) is not None:
                self.finished[entry.halves] = entry
                last = entry.halves


def _upgraded(manifest: dict[str, Any]) -> dict[str, Any]:
    """What any earlier release stored, as this one would say it. The files stay as they are."""
    options, decided = dict(manifest["options"]), dict(manifest["decided"])
    if manifest["format"] == 1:
        options.pop("output_format", None)  # The parts do not depend on it.
        # It named these even where they had their defaults.
        always = {"shard": "1/1", "algorithm": "parmce", "min_size": 0, "containing": []}
        for name, default in (always | {"largest": False}).items():
            if options[name] == default:
                del options[name]
        # A size of 0 meant that the query selects nothing. The parts hold the same cliques,
        # whether or not the size is taken for the greatest of the whole graph.
        if (size := decided.pop("largest_size")) is not None:
            decided["optimum"] = size or None, options["max_size"] is None
        # Its first folders split a job by the vertices' numbers, whatever their labels.
        decided["follows_numbers"] = "search_order" not in options
    return {**manifest, "options": options, "decided": decided}
