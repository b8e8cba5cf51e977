"""A stream whose rows and changes are Python objects."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from itertools import chain
from typing import Any

from parmce import _core
from parmce._labelled_graph import LabelledGraph
from parmce._labels import GrowingLabelTable, in_label_order
from parmce._read.labelled_edges import relabelled
from parmce._stream.engine import Rows, Stream
from parmce._stream.query import StreamQuery

Cliques = list[tuple[Any, ...]]


class ObjectStream(Stream):
    """It numbers the labels itself, and the extension sees only the numbers."""

    def __init__(self, initial: LabelledGraph, query: StreamQuery, threads: int) -> None:
        super().__init__(initial, query, threads, as_text=False)
        self._table = GrowingLabelTable(initial.labels.objects)
        self._lists = _core.stream.ChangeLists(self.core)

    def next_change(self, *, is_sorted: bool) -> tuple[Cliques, Cliques]:
        """Run and finish a batch of the rows that wait. Return its new and its gone cliques."""
        batches = self.core.batches()
        try:
            sides = self._run_batch()
            if is_sorted:
                _sort(sides)
            batches += 1
            return sides
        finally:
            self._lists.drop_change()
            self.core.keep(batches)

    def update(
        self, removed: list[Hashable], deleted: list[Hashable], inserted: list[Hashable]
    ) -> tuple[Cliques, Cliques]:
        """Run a batch of just these vertices and edges, given as u0, v0, u1, v1 and so on.

        If it fails or is interrupted, nothing has changed.
        """
        self._let_go()
        core, table = self.core, self._table
        batches, known = core.batches(), len(table.stored)
        try:
            vertices = table.known_pairs([v for v in removed for _ in "uv"]) if removed else []
            gone = table.known_pairs(deleted) if deleted else []
            new = table.number(inserted) if inserted else []
            actions = "x" * (len(vertices) // 2) + "-" * (len(gone) // 2) + "+" * (len(new) // 2)
            core.add_numbered(actions, vertices + gone + new, ())
            return self._run_batch()
        except BaseException:
            self._lists.drop_change()
            core.keep(batches)
            core.drop_waiting_rows()
            table.forget_from(known)
            raise

    def graph(self) -> LabelledGraph:
        """A copy of the graph as it is now."""
        graph, vertices = self.core.graph(self.threads)
        labels = map(self._table.stored.__getitem__, vertices)
        return LabelledGraph(*relabelled(graph, labels, self.threads))

    def save(self, write: Callable[[bytes], object], *, early: bool) -> None:
        self.core.save(write, self._table.stored, early, self.threads)

    def _add(self, rows: Rows) -> None:
        listed = rows if isinstance(rows, list) else rows.to_list()
        actions, sources, targets, times = zip(*listed, strict=True)
        ends = self._table.number(list(chain.from_iterable(zip(sources, targets, strict=True))))
        self.core.add_numbered("".join(actions), ends, () if times[0] is None else times)

    def _renumber(self) -> None:
        table, renumberings = self._table, self.core.renumberings()

        def prepare(in_use: list[int]) -> None:
            nonlocal table
            table = GrowingLabelTable(list(map(table.stored.__getitem__, in_use)))

        try:
            self.core.renumber(prepare, self.threads)
        finally:  # A signal may come just after the extension has finished.
            if self.core.renumberings() != renumberings:
                self._table = table

    def _run_batch(self) -> tuple[Cliques, Cliques]:
        new, gone, are_in_order = self._lists.next_change(self._table.stored, self.threads)
        if are_in_order:
            return new, gone
        # Whether other labels can be sorted depends on their company. A clique must be the same
        # tuple when it goes as when it came, so each is sorted alone.
        new, gone = ([tuple(in_label_order(clique)) for clique in side] for side in (new, gone))
        return new, gone


def _sort(sides: tuple[Cliques, Cliques]) -> None:
    """As the command sorts its lines: by their members, in label order."""
    labels = list(dict.fromkeys(chain.from_iterable(chain(*sides))))
    place = {label: i for i, label in enumerate(in_label_order(labels))}
    for cliques in sides:
        cliques.sort(key=lambda clique: list(map(place.__getitem__, clique)))
