"""The folder of --resume: which job it is for, and the parts that are finished.

parmce-job.json  the format's version, the graph's fingerprint and the options; written once
parts.log        a line for each finished part: a checksum, a space and a JSON object
parts.bin        those parts' payloads, end to end

The last two only grow. Nothing relies on the order in which writes reach the disk: a part counts
only if its line and its payload both match their checksums, and is otherwise done again.
"""

from __future__ import annotations

import contextlib
import fcntl
import hashlib
import json
import os
import re
import time
import zlib
from collections.abc import Iterator
from typing import Any, NamedTuple

from parmce import _core
from parmce._errors import Error, OptionError
from parmce._labelled_graph import LabelledGraph
from parmce._questions import Encoded
from parmce._write.destination import locate
from parmce._write.replacement import replacing, sync, sync_folder

FORMAT_VERSION = 2
_MANIFEST, _NEW_MANIFEST = "parmce-job.json", "parmce-job.new"
_LOG, _PAYLOADS = "parts.log", "parts.bin"
# A killed process loses nothing that it wrote. This bounds what a power cut loses.
_SYNC_SECONDS = 2.0


class _Entry(NamedTuple):
    halves: str
    cliques: int
    offset: int
    length: int
    crc32: int


def paths_of(folder: str) -> list[str]:
    """The folder, and every file that a job may keep in it."""
    names = _MANIFEST, _NEW_MANIFEST, _LOG, _PAYLOADS
    return [folder, *(os.path.join(folder, name) for name in names)]


def fingerprint(graph: LabelledGraph) -> dict[str, object]:
    """What tells this graph from any other. Labels count where they have a lasting spelling."""
    digest = hashlib.sha256()
    for array in graph.core.arrays():
        digest.update(array)
    labels = graph.labels.stored
    if isinstance(labels, _core.graph.Labels):
        for array in labels.arrays():
            digest.update(array)
    else:
        spelled = [
            label if isinstance(label, (str, int)) else None for label in graph.labels.objects
        ]
        digest.update(json.dumps(spelled).encode())
    core = graph.core
    return {"vertices": core.vertex_count, "edges": core.edge_count, "sha256": digest.hexdigest()}


class Folder:
    """Holds the folder's lock until closed, and changes nothing in it before `begin`."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        if not isinstance(path, (str, os.PathLike)) or not os.fspath(path):
            raise OptionError(f"`resume` must name a folder, not {path!r}")
        self.name = os.fspath(path)
        self._path = os.path.realpath(path)
        # For the output. No other run has this name while the lock is held.
        self.partial_name = f".parmce-{_digest(os.fsencode(self._path))}.partial"
        self.finished: dict[str, _Entry] = {}
        self._seed = b""
        self._synced = time.monotonic()
        with self._reporting("open"), contextlib.ExitStack() as files:
            self._check_is_ours()
            self._log = files.enter_context(open(self._file(_LOG), "a+b", buffering=0))
            try:
                fcntl.flock(self._log, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise Error(f"{self.name} is in use by another run") from None
            self._manifest = self._read_manifest()  # As it is stored: the checksums depend on it.
            self._job = self._manifest and _upgraded(self._manifest)
            self._files = files.pop_all()

    def close(self) -> None:
        self._files.close()

    @property
    def decided(self) -> dict[str, Any]:
        """What the options left open, as the first run settled it. Empty in a new folder."""
        return self._job["decided"] if self._job else {}

    def check_job(self, graph: dict[str, object], options: dict[str, Any]) -> None:
        """Refuse any job but the folder's own."""
        if not self._job:
            return
        advice = "run the command that began it, or name a new folder"
        if self._job["graph"] != graph:
            raise Error(f"{self.name} holds a job on another graph; {advice}")
        kept = self._job["options"]
        for name in {**kept, **options}:
            theirs, ours = self.decided.get(name, kept.get(name)), options.get(name)
            if ours not in (theirs, kept.get(name)):
                difference = f"{name}: {json.dumps(theirs)} there, {json.dumps(ours)} here"
                raise Error(f"{self.name} holds a job with other options ({difference}); {advice}")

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
        self._seed = _canonical(manifest)
        with self._reporting("write to"):
            self._log.seek(0)
            log = self._log.readall()
            entries = [entry for line in log.split(b"\n")[:-1] if (entry := self._parse(line))]
            if self._manifest is None:
                # Lines that match the manifest we would write show that it is the one that broke.
                if b"\n" in log and not entries:
                    raise Error(f"{self.name} is damaged: {_MANIFEST} is missing or unreadable")
                self._write_manifest(manifest)
            self._payloads = self._files.enter_context(
                open(self._file(_PAYLOADS), "a+b", buffering=0)  # noqa: SIM115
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
        with self._reporting("write to"):
            offset = self._payloads.seek(0, os.SEEK_END)
            entry = _Entry(halves, part.cliques, offset, len(payload), zlib.crc32(payload))
            text = _canonical(entry._asdict())
            line = b"%s %s\n" % (self._checksum(text), text)
            for file, data in ((self._payloads, payload), (self._log, line)):
                rest = memoryview(data)
                while rest:
                    rest = rest[file.write(rest) :]
        self.finished[entry.halves] = entry
        if time.monotonic() - self._synced > _SYNC_SECONDS:
            self.sync()

    def sync(self) -> None:
        """Wait until every part is on the disk."""
        with self._reporting("write to"):
            sync(self._payloads.fileno())
            sync(self._log.fileno())
        self._synced = time.monotonic()

    def parts(self) -> Iterator[Encoded]:
        """Read the finished parts back, one at a time."""
        for entry in self.finished.values():
            with self._reporting("read"):
                payload = self._payload(entry)
            if payload is None:
                raise Error(f"{self.name} was changed during the run; run the command again")
            yield Encoded(entry.cliques, payload)

    def _file(self, name: str) -> str:
        return os.path.join(self._path, name)

    @contextlib.contextmanager
    def _reporting(self, verb: str) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise Error(f"cannot {verb} {self.name}: {error.strerror or error}") from error

    def _check_is_ours(self) -> None:
        with contextlib.suppress(FileExistsError):
            os.makedirs(self._path)
        names = set(os.listdir(self._path)) - {"lost+found"}
        if names and not names & {_MANIFEST, _NEW_MANIFEST} and not self._has_our_log():
            raise Error(
                f"{self.name} holds files that are not a parmce job; name a new or empty folder"
            )
        self._read_manifest()  # A folder of another version gets no new file either.

    def _has_our_log(self) -> bool:
        """True after a run that ended before it wrote the manifest, or if that was deleted."""
        with contextlib.suppress(FileNotFoundError), open(self._file(_LOG), "rb") as log:
            start = log.read(100)
            if start:
                return re.match(rb'[0-9a-f]{16} \{"cliques":', start) is not None
            return not os.path.lexists(self._file(_PAYLOADS))
        return False

    def _read_manifest(self) -> dict[str, Any] | None:
        """None if there is none, or it is damaged."""
        try:
            with open(self._file(_MANIFEST), "rb") as file:
                manifest: dict[str, Any] = json.load(file)
            versions = manifest["format"], manifest.get("plan")
        except (FileNotFoundError, ValueError, LookupError, TypeError, RecursionError):
            return None
        if versions[0] not in range(1, FORMAT_VERSION + 1) or versions[1] != _core.PLAN_VERSION:
            raise Error(
                f"{self.name} has format version {versions[0]} and plan version {versions[1]}, "
                "which this parmce does not know; use the release that made it, or a later one"
            )
        checksum = manifest.pop("checksum", None)
        return manifest if checksum == _digest(_canonical(manifest)) else None

    def _write_manifest(self, manifest: dict[str, Any]) -> None:
        text = json.dumps({**manifest, "checksum": _digest(self._seed)}, indent=2) + "\n"
        destination = locate(self._file(_MANIFEST))
        with replacing(destination, durable=True, partial_name=_NEW_MANIFEST) as file:
            file.write(text.encode())

    def _checksum(self, text: bytes) -> bytes:
        return _digest(self._seed + text).encode()  # So that another job's line does not pass.

    def _parse(self, line: bytes) -> _Entry | None:
        checksum, _, text = line.partition(b" ")
        return _Entry(**json.loads(text)) if checksum == self._checksum(text) else None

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


def _canonical(value: object) -> bytes:
    return json.dumps(value, sort_keys=True, separators=(",", ":")).encode()


def _digest(text: bytes) -> str:
    return hashlib.sha256(text).hexdigest()[:16]
