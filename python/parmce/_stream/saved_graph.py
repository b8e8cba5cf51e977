"""The file of --save-graph. A stream may not come again, so its graph is not lost."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Callable
from typing import IO

from parmce._errors import Error, OptionError
from parmce._read.formats.saved import has_saved_times, version_of
from parmce._read.opening import first_bytes
from parmce._read.source import Source
from parmce._stream.engine import Stream
from parmce._write import open_output
from parmce._write.collisions import is_same_file
from parmce._write.destination import locate
from parmce._write.formats import TEXT, promised_format
from parmce._write.replacement import KeptElsewhere, new_temporary_file

_LEAST_ROOM = 16 << 10


def check_save(name: str, initial: str | int | None, *, has_window: bool) -> None:
    """Refuse a misleading name, or to replace the initial graph with less than it holds.

    `initial` is the name or the descriptor of that graph's file, if it has one.
    """
    if initial is None or not is_same_file(name, initial) or not os.path.isfile(name):
        # Edge lists with any delimiter go by the name .csv.
        if (promised := promised_format(name)) not in (TEXT, "csv"):
            raise OptionError(f"a saved graph is text, so its name cannot end in .{promised}")
        return
    with contextlib.closing(Source(name, None)) as source, source.named_errors():
        top = first_bytes(source)
    if top and version_of(top) is None:
        raise OptionError(
            f"parmce did not save {name}, and saving over it would lose all but its edges; "
            "save the graph under another name"
        )
    if has_saved_times(top) and not has_window:
        raise OptionError(
            f"{name} was saved under a window, and saving over it without one would lose its "
            "times; give a window, or save the graph under another name"
        )


class SavedGraph:
    """`name` has passed `check_writable` and `check_save`."""

    def __init__(self, name: str, note: Callable[[str], None]) -> None:
        self._name, self._note = name, note
        self._placeholder: IO[bytes] | None = None
        self._asked_room = 0
        if (destination := locate(name)).is_file and hasattr(os, "posix_fallocate"):
            import tempfile

            with contextlib.suppress(OSError):
                self._placeholder = tempfile.TemporaryFile(dir=destination.folder)  # noqa: SIM115

    def keep_room(self, stream: Stream) -> None:
        """Hold disk space for the graph, in case the output fills the disk: half, at most."""
        needed = _LEAST_ROOM + stream.core.estimate_saved_bytes()
        if self._placeholder is None or needed <= self._asked_room:
            return
        self._asked_room = needed + needed // 4
        with contextlib.suppress(OSError):
            descriptor = self._placeholder.fileno()
            held, disk = os.fstat(descriptor).st_size, os.fstatvfs(descriptor)
            room = min(self._asked_room, (held + disk.f_bavail * disk.f_frsize) // 2)
            if room > held:
                os.posix_fallocate(descriptor, held, room - held)

    def save(self, stream: Stream, resumed_batches: int, *, early: bool) -> None:
        """Write the graph of the last finished batch. `early` says that the stream did not end."""
        if self._placeholder is not None:
            self._placeholder.close()
        batches, rows = stream.totals()[:2]
        if early and batches == resumed_batches:
            return self._note(f"no batch finished, so nothing was written to {self._name}")
        graph = f"the graph after batch {batches}, row {rows}"
        try:
            with open_output(self._name, durable=True) as output:
                stream.save(output.write, early=early)
        except KeptElsewhere as failure:
            raise Error(f"{failure}, which is {graph}") from failure
        except (Error, MemoryError) as failure:
            elsewhere = self._save_elsewhere(stream, early)
            fate = f"is in {elsewhere}" if elsewhere else "was not saved"
            cause = failure if isinstance(failure, Error) else "out of memory"
            raise Error(f"{cause}; {graph} {fate}") from failure
        if early:
            self._note(f"{self._name} holds {graph}")

    def _save_elsewhere(self, stream: Stream, early: bool) -> str | None:
        with contextlib.suppress(Error, OSError, MemoryError), contextlib.ExitStack() as on_failure:
            path = new_temporary_file(self._name)
            on_failure.callback(os.unlink, path)
            with open_output(path, durable=True) as output:
                stream.save(output.write, early=early)
            on_failure.pop_all()
            return path
        return None
