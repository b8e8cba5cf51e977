"""A changing graph, with the rows that wait for it."""

from __future__ import annotations

import contextlib
import time
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple, Protocol

from parmce import _core
from parmce._core.reading import RowBlock
from parmce._labelled_graph import LabelledGraph
from parmce._stream.query import StreamQuery

IDLE_SECONDS = 0.25  # How often a silent pipe lets the caller catch up.

# What `RowBlock.to_list` gives: an action of cpp/io/rows.hpp, two labels, and perhaps a time.
Row = tuple[str, Any, Any, float | None]
Rows = RowBlock | list[Row]


class RowSource(Protocol):
    def poll(self, timeout: float | None = None) -> Rows | None:
        """Return the next rows; none of them if `timeout` seconds pass first; None at the end."""


class BatchReport(NamedTuple):
    """What one batch did, or several together."""

    inserted: int
    deleted: int
    new: int
    gone: int
    seconds: float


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
        self.read_seconds = 0.0  # Spent on taking in the graph and the rows.
        self._initial_figures = initial.figures()
        with self._reading():
            text = initial.text_labels() if as_text else None
            self.core = _core.stream.Stream(initial.core, text, query, threads)

    def resume_window(self, last_seen: Iterable[RowBlock], clock: float) -> None:
        """Take the times at which the initial edges were last seen, and the clock of that run."""
        with self._reading():
            for block in filter(len, last_seen):
                self._add(block)
            self.core.resume_window(clock)

    def follow(self, rows: RowSource, max_wait: float | None) -> Iterator[bool]:
        """Take in rows as they arrive. At each yield the caller runs the batches that are whole.

        It yields whether a short one counts as whole too, having waited for `max_wait`.
        """
        deadline = None  # Of the batch that has some of its rows.
        while True:
            left = IDLE_SECONDS if deadline is None else max(deadline - time.monotonic(), 0)
            arrived = self._read(rows, min(left, IDLE_SECONDS))
            if arrived is None:
                return
            now = time.monotonic()
            # Rows that are ready always join first, so a slow search does not cut batches short.
            yield not arrived and deadline is not None and now >= deadline
            if not self.core.waiting_rows():
                deadline = None
            elif max_wait is not None and self.core.waiting_rows() <= arrived:
                deadline = now + max_wait

    def simulate(self, threads: int) -> list[SimulatedBatch]:
        """Count the changes of all waiting rows on one thread, and replay their tasks on many."""
        return list(map(SimulatedBatch._make, self.core.simulate(threads)))

    def searched(self) -> tuple[int, int]:
        """The batches and rows that have been searched, even while more are."""
        return self.core.searched()

    def finished(self) -> tuple[int, int]:
        """The batches and rows whose changes have been taken."""
        totals = self.core.totals()
        return totals.batches, totals.rows

    def total(self) -> BatchReport:
        return BatchReport(*self.core.totals().sum)

    def late_rows(self) -> int:
        return self.core.totals().late_rows

    def keep_reports(self) -> None:
        """Have `reports` tell of each batch from now on."""
        self.core.keep_reports()

    def reports(self) -> Iterator[BatchReport]:
        return map(BatchReport._make, self.core.reports())

    def figures(self) -> dict[str, int]:
        """As `LabelledGraph.figures`, for the graph as it is now and all of its input."""
        vertices, edges = self.core.vertices_and_edges()
        initial, totals = self._initial_figures, self.core.totals()
        return {
            "vertices": vertices,
            "edges": edges,
            "self_loops": initial["self_loops"] + totals.self_loops,
            "duplicate_edges": initial["duplicate_edges"] + totals.duplicate_edges,
        }

    def save(self, write: Callable[[bytes], object], *, early: bool) -> None:
        """Write the graph of the last finished batch. If `early`, the file names that batch."""
        self.core.save(write, None, early, self.threads)

    def _read(self, rows: RowSource, timeout: float | None) -> int | None:
        """Take in the next rows, and return how many, or None at the end."""
        with self._reading():
            block = rows.poll(timeout)
            if block is None:
                return None
            self._let_go()
            if len(block):
                self._add(block)
            return len(block)

    def _add(self, rows: Rows) -> None:
        assert isinstance(rows, RowBlock)
        self.core.add(rows)

    def _let_go(self) -> None:
        """Free the labels that are no vertex, and their numbers, once they are many."""
        if self.core.is_worth_renumbering():
            self.core.renumber(self.threads)

    @contextlib.contextmanager
    def _reading(self) -> Iterator[None]:
        start = time.perf_counter()
        yield
        self.read_seconds += time.perf_counter() - start
