"""What all folders of --resume share: a lock, checksums, and the manifest that names their job.

The manifest is parmce-job.json. It has the format's version, the graph's fingerprint and the
options, and is written once.
"""

from __future__ import annotations

import contextlib
import fcntl
import hashlib
import json
import os
from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any, ClassVar

from parmce import _core
from parmce._errors import Error, OptionError
from parmce._labelled_graph import LabelledGraph
from parmce._write.destination import locate
from parmce._write.replacement import replacing

MANIFEST, PARTIAL = "parmce-job.json", "parmce-job.new"
PARTS_LOG, PARTS = "parts.log", "parts.bin"
STREAM_LOG, STREAM_LOCK = "stream.log", "stream.lock"
_ADVICE = "run the command that began it, or name a new folder"


def paths_of(folder: str) -> list[str]:
    """The folder, and every file that a job may keep in it."""
    names = MANIFEST, PARTIAL, PARTS_LOG, PARTS, STREAM_LOG, STREAM_LOCK
    return [folder, *(os.path.join(folder, name) for name in names)]


def fingerprint(graph: LabelledGraph) -> dict[str, object]:
    """What tells this graph from any other. Labels count where they have a lasting spelling."""
    hashed = hashlib.sha256()
    for array in graph.core.arrays():
        hashed.update(array)
    labels = graph.labels.stored
    if isinstance(labels, _core.graph.Labels):
        for array in labels.arrays():
            hashed.update(array)
    else:
        spelled = [
            label if isinstance(label, (str, int)) else None for label in graph.labels.objects
        ]
        hashed.update(json.dumps(spelled).encode())
    core = graph.core
    return {"vertices": core.vertex_count, "edges": core.edge_count, "sha256": hashed.hexdigest()}


class JobFolder(ABC):
    """Holds the folder's lock until closed. Opening it adds only the file that is locked."""

    kind: ClassVar[str | None]  # As the manifest has it.
    locked_file: ClassVar[str]

    def __init__(self, path: str | os.PathLike[str]) -> None:
        if not isinstance(path, (str, os.PathLike)) or not os.fspath(path):
            raise OptionError(f"`resume` must name a folder, not {path!r}")
        self.name = os.fspath(path)
        self._path = os.path.realpath(path)
        self._seed = b""
        with self.reporting("open"), contextlib.ExitStack() as files:
            self._check_is_ours()
            self._locked = files.enter_context(
                open(self._file(self.locked_file), "a+b", buffering=0)
            )
            try:
                fcntl.flock(self._locked, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise Error(f"{self.name} is in use by another run") from None
            self._manifest = self._read_manifest()  # As it is stored: the checksums depend on it.
            self._job = self._manifest
            self._files = files.pop_all()

    def close(self) -> None:
        self._files.close()

    @property
    def decided(self) -> dict[str, Any]:
        """What the options left open, as the first run settled it. Empty in a new folder."""
        return self._job.get("decided", {}) if self._job else {}

    def check_job(self, graph: dict[str, object], options: dict[str, Any]) -> None:
        """Refuse any job but the folder's own."""
        if not self._job:
            return
        if self._job["graph"] != graph:
            raise Error(f"{self.name} holds a job on another graph; {_ADVICE}")
        kept = self._job["options"]
        for name in {**kept, **options}:
            theirs, ours = self.decided.get(name, kept.get(name)), options.get(name)
            if ours not in (theirs, kept.get(name)):
                difference = f"{name}: {json.dumps(theirs)} there, {json.dumps(ours)} here"
                raise Error(f"{self.name} holds a job with other options ({difference}); {_ADVICE}")

    @contextlib.contextmanager
    def reporting(self, verb: str) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise Error(f"cannot {verb} {self.name}: {error.strerror or error}") from error

    @abstractmethod
    def _unknown_version(self, manifest: dict[str, Any]) -> str | None:
        """Its version in words, if this release cannot read it."""

    @abstractmethod
    def _has_our_files(self) -> bool:
        """True after a run that ended before it wrote the manifest, or if that was deleted."""

    def _file(self, name: str) -> str:
        return os.path.join(self._path, name)

    def _check_is_ours(self) -> None:
        with contextlib.suppress(FileExistsError):
            os.makedirs(self._path)
        names = set(os.listdir(self._path)) - {"lost+found"}
        if names and not names & {MANIFEST, PARTIAL} and not self._has_our_files():
            raise Error(
                f"{self.name} holds files that are not a parmce job; name a new or empty folder"
            )
        self._read_manifest()  # A folder of another kind or version gets no new file either.

    def _read_manifest(self) -> dict[str, Any] | None:
        """None if there is none, or it is damaged."""
        try:
            with open(self._file(MANIFEST), "rb") as file:
                manifest: dict[str, Any] = json.load(file)
            version = self._unknown_version(manifest)
        except (FileNotFoundError, ValueError, LookupError, TypeError, RecursionError):
            return None
        if manifest.get("kind") != self.kind:
            graph = "changing" if manifest.get("kind") else "static"
            raise Error(f"{self.name} holds a job on a {graph} graph; {_ADVICE}")
        if version is not None:
            raise Error(
                f"{self.name} has {version}, which this parmce does not know; "
                "use the release that made it, or a later one"
            )
        checksum = manifest.pop("checksum", None)
        return manifest if checksum == digest(canonical(manifest)) else None

    def _write_manifest(self, manifest: dict[str, Any]) -> None:
        text = json.dumps({**manifest, "checksum": digest(self._seed)}, indent=2) + "\n"
        with replacing(locate(self._file(MANIFEST)), durable=True, partial_name=PARTIAL) as file:
            file.write(text.encode())

    def _line_of(self, fields: dict[str, Any]) -> bytes:
        """A line of a log: a checksum, a space and a JSON object."""
        text = canonical(fields)
        return b"%s %s\n" % (self._checksum(text), text)

    def _fields_of(self, line: bytes) -> dict[str, Any] | None:
        """None if the line, which is without its end, is damaged."""
        checksum, _, text = line.partition(b" ")
        return json.loads(text) if checksum == self._checksum(text) else None

    def _checksum(self, text: bytes) -> bytes:
        return digest(self._seed + text).encode()  # So that another job's line does not pass.


def canonical(value: object) -> bytes:
    return json.dumps(value, sort_keys=True, separators=(",", ":")).encode()


def digest(text: bytes) -> str:
    return hashlib.sha256(text).hexdigest()[:16]
