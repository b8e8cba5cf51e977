"""Keeps a stream's folder up to date, and restores a stream from it."""

from __future__ import annotations

import contextlib
import math
import os
import threading
import time
from collections import deque
from collections.abc import Callable
from typing import NamedTuple

from parmce._core.reading import RowBlock
from parmce._errors import Error
from parmce._stream.engine import Stream, Totals
from parmce._stream.resume.folder import Fields, StreamFolder
from parmce._stream.resume.held_rows import Held
from parmce._write.appending import Appender, Position
from parmce._write.destination import explaining_failure
from parmce._write.replacement import sync

# A killed process loses no row that it has read. These bound the batches that it must do again.
_MARK_SECONDS = 0.01
_SYNC_SECONDS = 0.1
# The log is rewritten once it is so many times what it needs to be, if time has passed since the
# last rewriting that is so many times what that took.
_MOST_GROWTH = 3
_SMALL_BYTES = 64 << 10
_PAUSE_AFTER_REWRITING = 30


class _Unwritten(NamedTuple):
    """Stored rows that some batch still waits for. None stands for an early close."""

    before: Held
    rows: bytes | None
    end: int  # The stream's rows, up to their last.


class Journal:
    """Call `restore` first. A mark says how far the output has come."""

    def __init__(self, folder: StreamFolder, stream: Stream) -> None:
        self._folder, self._stream = folder, stream
        self.held = Held()
        self.position = Position()  # Of the output, at the last mark of an earlier run.
        # Then nobody may be reading standard output, so the batches there will come again.
        self.is_only_asked: Callable[[], bool] = lambda: False
        self._unwritten: deque[_Unwritten] = deque()
        self._row_bytes = 0.0
        self._appender: Appender | None = None
        self._output = ("", -1)  # Its name, and a descriptor that outlasts its closing.
        self._reached: Fields = {}
        self._marked: Fields = {}
        self._syncing = threading.Thread()
        self._is_synced = True
        self._failure: Error | None = None
        self._next_mark = self._next_sync = self._next_rewriting = -math.inf

    def restore(self, graph: Fields, options: Fields, note: Callable[[str], None]) -> None:
        """Bring the stream, which has the initial graph, to where an earlier run left it."""
        stream, core = self._stream, self._stream.core
        for number, (fields, stored) in enumerate(self._folder.records(graph, options)):
            kind, rows = fields["kind"], RowBlock.from_bytes(stored)
            if number == 0 and (kind == "graph" or fields["has_graph"]):
                core.clear_graph()
            self.position = self.position._replace(is_end=False)
            if kind == "graph":
                self._row_bytes = len(stored) / len(rows)
                stream.add(rows)
                core.load()
            elif kind == "rows":
                stream.add(rows)
                stream.admit()
                self._hold(rows, stored)
            elif kind == "close":
                core.close_batch()
                self._unwritten.append(_Unwritten(self.held, None, self.held.rows))
            else:
                self._go_to(fields)
        self._reached = self._marked = self._reached or self._mark()
        if self._folder.is_torn:
            note(f"{self._folder.name} ends in a damaged record; it holds {self.held.rows:,} rows")

    def watch(self, appender: Appender, name: str) -> None:
        """The output is a file, so a batch counts as written only once it is on the disk."""
        self._appender, self._output = appender, (name, os.dup(appender.descriptor))

    def add(self, rows: RowBlock) -> None:
        """Store rows, before their batch may run."""
        if not self._folder.size:
            self._rewrite(has_graph=False)
        stored = rows.to_bytes()
        self._append({"kind": "rows"}, stored)
        self._hold(rows, stored)

    def close_batch(self) -> None:
        """Store an early close, before its batch may run."""
        if self._unwritten and self._unwritten[-1].rows is not None:
            self._append({"kind": "close"})
            self._unwritten.append(_Unwritten(self.held, None, self.held.rows))

    def delivered(self) -> None:
        """All batches so far are written, and none is running."""
        self._reached = self._mark()
        self._let_go(self._reached["totals"]["rows"])
        if time.monotonic() >= self._next_rewriting and self._is_worth_rewriting():
            self._rewrite()
        self.tick()

    def tick(self) -> None:
        """Store the last mark if it is time to, even while batches run."""
        if self._failure is not None:
            raise self._failure
        now = time.monotonic()
        if self._appender is None and now >= self._next_mark:
            self._next_mark = now + _MARK_SECONDS
            self._store_mark(self._reached)
        is_behind = not self._is_synced or self._reached != self._marked
        if is_behind and now >= self._next_sync and not self._syncing.is_alive():
            self._next_sync = now + _SYNC_SECONDS
            mark = self._reached if self._appender else None
            self._syncing = threading.Thread(target=self._sync_or_fail, args=[mark], daemon=True)
            try:
                self._syncing.start()
            except RuntimeError:  # The system has no room for a thread.
                self._sync(mark)

    def cut_off(self) -> None:
        """The stream has dropped its last rows and closed its batch, or has lost its times."""
        end = self._stream.totals().rows + self._stream.core.waiting_rows()
        while self._unwritten and self._unwritten[-1].end > end:
            self.held, stored, _ = self._unwritten.pop()
            if stored is not None and self.held.rows < end:
                rows = RowBlock.from_bytes(stored).part(0, end - self.held.rows)
                self._hold(rows, rows.to_bytes())
        if self._unwritten:
            self._unwritten.append(_Unwritten(self.held, None, end))
        self._rewrite()

    def finish(self, *, has_ended: bool) -> None:
        """Wait until the last mark is on the disk. The output must have had its last write."""
        try:
            if not self._folder.size:
                return
            if has_ended and self._is_worth_rewriting():
                self._rewrite()
            self._wait()
            self._sync(self._mark(is_end=True) if has_ended else self._reached)
        finally:
            if self._appender is not None:
                os.close(self._output[1])

    def _go_to(self, mark: Fields) -> None:
        core, totals = self._stream.core, Totals(**mark["totals"])
        if mark["kind"] == "start":
            rows, checksum, opening = mark["held"]
            self.held = Held(rows, checksum, tuple(opening))
            core.start_at(totals)
        elif not core.skip_to(totals):
            self._folder.refuse()
        size, checksum, encoder, is_end = mark["output"]
        self.position = Position(size, checksum, tuple(encoder), is_end)
        self._stream.has_dates |= mark["has_dates"]
        self._reached = self._marked = self._mark(is_end=is_end)
        self._let_go(totals.rows)

    def _mark(self, *, is_end: bool = False) -> Fields:
        position = self._appender.position if self._appender else self.position
        return {
            "totals": self._stream.totals()._asdict(),
            "has_dates": self._stream.has_dates,
            "output": position._replace(is_end=is_end),
        }

    def _hold(self, rows: RowBlock, stored: bytes) -> None:
        self._unwritten.append(_Unwritten(self.held, stored, self.held.rows + len(rows)))
        self.held = self.held.then(rows, stored)
        self._row_bytes = len(stored) / len(rows)

    def _let_go(self, rows: int) -> None:
        while self._unwritten and self._unwritten[0].end <= rows:
            self._unwritten.popleft()

    def _append(self, fields: Fields, rows: bytes = b"") -> None:
        self._folder.append(fields, rows)
        self._is_synced = False
        if self.position.is_end:  # After a power cut, more output must not pass for an alteration.
            self.position = self.position._replace(is_end=False)
            self._reached = self._marked = self._mark()
            self._folder.sync()

    def _keeps_marks(self) -> bool:
        return self._appender is not None or not self.is_only_asked()

    def _store_mark(self, mark: Fields) -> None:
        if self._keeps_marks() and self._folder.size and mark != self._marked:
            self._folder.append({"kind": "written", **mark})
            self._is_synced = False
        self._marked = mark

    def _sync_output(self) -> None:
        if self._appender is not None:
            with explaining_failure(self._output[0]):
                sync(self._output[1])

    def _sync(self, mark: Fields | None) -> None:
        if mark is not None:
            self._sync_output()
            self._store_mark(mark)
        self._is_synced = True
        self._folder.sync()

    def _sync_or_fail(self, mark: Fields | None) -> None:
        try:
            self._sync(mark)
        except Error as failure:
            self._failure = failure

    def _wait(self) -> None:
        with contextlib.suppress(RuntimeError):  # None has been started.
            self._syncing.join()
        if self._failure is not None:
            raise self._failure

    def _is_worth_rewriting(self) -> bool:
        waiting = self.held.rows - self._reached["totals"]["rows"]
        needed = self._row_bytes * (sum(self._stream.core.vertices_and_edges()) + waiting)
        return self._keeps_marks() and self._folder.size > _SMALL_BYTES + _MOST_GROWTH * needed

    def _rewrite(self, *, has_graph: bool = True) -> None:
        """Replace the log by the graph as it is, and the rows that wait."""
        self._wait()
        start = time.monotonic()
        mark = self._mark()
        self._sync_output()
        finished = mark["totals"]["rows"]
        self._let_go(finished)
        held = self._unwritten[0].before if self._unwritten else self.held
        if held.rows < finished:
            _, stored, end = self._unwritten[0]
            assert stored is not None
            rows, count = RowBlock.from_bytes(stored), finished - held.rows
            held = held.then(rows.part(0, count))
            self._unwritten[0] = _Unwritten(held, rows.part(count, len(rows)).to_bytes(), end)
        with self._folder.rewriting() as write:
            if has_graph:
                self._stream.send_rows(lambda rows: write({"kind": "graph"}, rows.to_bytes()))
            write({"kind": "start", "has_graph": has_graph, "held": held, **mark}, b"")
            for _, stored, _ in self._unwritten:
                write({"kind": "close" if stored is None else "rows"}, stored or b"")
        self._reached = self._marked = mark
        now = time.monotonic()
        self._next_rewriting = now + _PAUSE_AFTER_REWRITING * (now - start)
