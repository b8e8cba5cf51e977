"""Takes rows into a stream: as they arrive, and ahead of the batches that are running."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from parmce._core.reading import RowBlock
from parmce._core.stream import ROWS_PER_RUN, Sighting
from parmce._errors import InputError
from parmce._stream import clock
from parmce._stream.engine import IDLE_SECONDS, Rows, RowSource, Stream
from parmce._stream.query import StreamQuery

if TYPE_CHECKING:
    from parmce._stream.resume.journal import Journal


class Intake:
    """The attributes that have defaults may be set before `arrivals`."""

    max_wait: float | None = None
    needs_unit = False  # Whether the first times must show that they are seconds.
    reads_ahead = False  # Otherwise no row is read before a batch needs it.
    journal: Journal | None = None

    def __init__(
        self,
        stream: Stream,
        query: StreamQuery,
        rows: RowSource,
        note: Callable[[str], None],
        label: Callable[[str], str] = str,
    ) -> None:
        """`label` puts the input's name in front of a message."""
        self._stream, self._query, self.rows = stream, query, rows
        self._note, self._label = note, label
        self.read_seconds = 0.0
        self.closes_at_end: Callable[[], bool] = lambda: True
        self._added = 0  # The rows that have not been admitted.
        self._has_ended = self._has_noted = False
        self._failure: InputError | None = None

    def arrivals(self) -> Iterator[None]:
        """At each yield the caller runs the batches that are whole."""
        core = self._stream.core
        deadline = None  # Of the batch that has some of its rows.
        while True:
            if not self._added:
                left = IDLE_SECONDS if deadline is None else max(deadline - time.monotonic(), 0)
                if self._read(min(left, IDLE_SECONDS)) and self.reads_ahead:
                    self.read_ahead()
            arrived, self._added, has_ended = self._added, 0, self._has_ended
            if self._failure is not None and not arrived:
                raise self._failure
            now = time.monotonic()
            if arrived:
                self._stream.admit()
            is_whole = has_ended and self.closes_at_end()
            if self._query.needs_times:
                yield from self._watch_the_clock(is_whole)
            if is_whole:
                core.close_batch()
            elif not arrived and deadline is not None and now >= deadline:
                # Rows that are ready always join first, so a slow search cuts no batch short.
                self._store_close()
                core.close_batch()
            yield
            if has_ended:
                return
            if not (waiting := core.waiting_rows()):
                deadline = None
            elif self.max_wait is not None and (deadline is None or waiting <= arrived):
                deadline = now + self.max_wait

    def read_ahead(self) -> None:
        """Read and number a run's rows, as far as they are there. Batches may be running."""
        while self._added < max(ROWS_PER_RUN, self._query.batch or 0) and self._read(0):
            pass

    def _read(self, timeout: float) -> bool:
        """A bad row is only remembered, since the whole batches before it come first."""
        if self._has_ended or self._failure is not None:
            return False
        start = time.perf_counter()
        try:
            rows = self.rows.poll(timeout)
            if rows and self.needs_unit:
                self._check_unit(rows)
        except InputError as failure:
            self._failure = failure
            return False
        if rows is None:
            self._has_ended = True
            if self.closes_at_end():
                self._store_close()
        elif rows:
            if self.journal is not None:
                assert isinstance(rows, RowBlock)
                self.journal.add(rows)
            self._stream.add(rows)
            self._added += len(rows)
        self.read_seconds += time.perf_counter() - start
        return bool(rows)

    def _check_unit(self, rows: Rows) -> None:
        try:
            self.needs_unit = not clock.check_unit(rows)
        except InputError as failure:
            raise InputError(self._label(str(failure))) from None

    def _store_close(self) -> None:
        if self.journal is not None:
            self.journal.close_batch()

    def _watch_the_clock(self, is_whole: bool) -> Iterator[None]:
        stream, stragglers = self._stream, self._stream.core.stragglers()
        if not stragglers.count:
            return
        if not self._has_noted and stragglers.first.straggler.row:
            self._has_noted = True
            note = clock.note_on(stragglers.first, self._query, as_dates=stream.has_dates)
            self._note(self._label(note))
        rows = stream.totals().rows + stream.core.waiting_rows() if is_whole else None
        if which := clock.why_to_stop(stragglers, self._query, rows):
            cause = clock.stop_for(which, stragglers.last, as_dates=stream.has_dates)
            self._failure = InputError(self._label(cause))
            yield from self._wind_up(stragglers.last)
            raise self._failure

    def _wind_up(self, last: Sighting) -> Iterator[None]:
        """End before the row that set the clock, if it has not run. Save no clock that is ahead."""
        core = self._stream.core
        core.cut_off(max(last.clock.row - 1, 0))
        if self.journal is not None:
            self.journal.cut_off()
        yield
        reached = self._stream.totals().clock
        if reached is not None and reached - (self._query.window or 0) >= last.straggler.time:
            core.forget_times()
            if self.journal is not None:
                self.journal.cut_off()
