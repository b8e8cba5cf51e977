"""A changing graph, with the rows that wait for it."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple, Protocol

from parmce import _core
from parmce._core.reading import RowBlock
from parmce._labelled_graph import LabelledGraph
from parmce._stream.query import StreamQuery
from parmce._stream.times import DateSeconds

IDLE_SECONDS = 0.05  # How often a silent pipe lets the caller catch up.

# What `RowBlock.to_list` gives: an action of cpp/io/rows.hpp, two labels, and perhaps a time.
Row = tuple[str, Any, Any, float | None]
Rows = RowBlock | list[Row]


class RowSource(Protocol):
    def poll(self, timeout: float | None = None) -> Rows | None:
        """Return the next rows; none of them if `timeout` seconds pass first; None at the end."""


class BatchReport(NamedTuple):
    """What one batch did."""

    inserted: int
    deleted: int
    new: int
    gone: int
    seconds: float
    time: float | None


class Totals(NamedTuple):
    """Over the batches whose changes have been taken. A stream's folder stores these."""

    batches: int
    rows: int
    self_loops: int
    duplicate_edges: int
    late_rows: int
    clock: float | None
    inserted: int
    deleted: int
    new: int
    gone: int
    seconds: float
    time: float | None  # Of the last batch.


class SimulatedBatch(NamedTuple):
    """Seconds outside its tasks and in them, as measured, and in all on the simulated threads."""

    serial: float
    work: float
    seconds: float


class Stream:
    """Its labels are text, which the extension numbers. `ObjectStream` takes any others."""

    def __init__(
        self, initial: LabelledGraph, query: StreamQuery, threads: int, *, as_text: bool = True
    ) -> None:
        self.threads = threads
        self.has_dates = False  # The times of its rows are dates.
        self._initial_figures = initial.figures()
        text = initial.text_labels() if as_text else None
        self.core = _core.stream.Stream(initial.core, text, query, threads)

    def resume_window(self, last_seen: Iterable[RowBlock], clock: float | None) -> None:
        """Take the times at which the initial edges were last seen, and the clock of that run.

        With None for `clock`, the next rows set it.
        """
        latest = -math.inf
        for block in last_seen:
            self._number(block)
            latest = max(latest, self.core.load())
        if clock is not None:
            self.core.start_at(self.totals()._replace(clock=max(clock, latest)))

    def add(self, rows: Rows) -> None:
        """Number some rows, even while batches run. They join a batch at the next `admit`."""
        self.has_dates = self.has_dates or has_dates(rows)
        self._number(rows)

    def admit(self) -> None:
        self.core.admit()
        self._let_go()

    def simulate(self, threads: int) -> list[SimulatedBatch]:
        """Count the changes of all whole batches on one thread, and replay their tasks on many."""
        return list(map(SimulatedBatch._make, self.core.simulate(threads)))

    def searched(self) -> tuple[int, int]:
        """The batches and rows that have been searched, even while more are."""
        return self.core.searched()

    def totals(self) -> Totals:
        return Totals._make(self.core.totals())

    def keep_reports(self) -> None:
        """Have `reports` tell of each batch from now on."""
        self.core.keep_reports()

    def reports(self) -> Iterator[BatchReport]:
        return map(BatchReport._make, self.core.reports())

    def figures(self) -> dict[str, int]:
        """As `LabelledGraph.figures`, for the graph as it is now and all of its input."""
        vertices, edges = self.core.vertices_and_edges()
        initial, totals = self._initial_figures, self.totals()
        return {
            "vertices": vertices,
            "edges": edges,
            "self_loops": initial["self_loops"] + totals.self_loops,
            "duplicate_edges": initial["duplicate_edges"] + totals.duplicate_edges,
        }

    def save(self, write: Callable[[bytes], object], *, early: bool) -> None:
        """Write the graph of the last finished batch. If `early`, the file names that batch."""
        self.core.save(write, None, early, self.threads)

    def send_rows(self, send: Callable[[RowBlock], object]) -> None:
        """Hand over that graph as rows, with their last-seen times."""
        self.core.send_rows(send, None)

    def _number(self, rows: Rows) -> None:
        assert isinstance(rows, RowBlock)
        self.core.add(rows)

    def _let_go(self) -> None:
        """Free the labels that are no vertex, and their numbers, once they are many."""
        if self.core.is_worth_renumbering():
            self.core.renumber(self.threads)


def has_dates(rows: Rows) -> bool:
    if isinstance(rows, RowBlock):
        return rows.has_dates
    return isinstance(next((row[3] for row in rows if row[3] is not None), None), DateSeconds)
