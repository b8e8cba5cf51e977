"""A stream whose rows and changes are Python objects."""

from __future__ import annotations

from collections.abc import Callable
from itertools import chain
from typing import Any

from parmce import _core
from parmce._labelled_graph import LabelledGraph
from parmce._labels import in_label_order
from parmce._read.labelled_edges import relabelled
from parmce._stream.engine import Rows, Stream
from parmce._stream.query import StreamQuery

Cliques = list[tuple[Any, ...]]


class ObjectStream(Stream):
    """`changes` numbers the labels, and the stream itself sees only the numbers."""

    def __init__(self, initial: LabelledGraph, query: StreamQuery, threads: int) -> None:
        super().__init__(initial, query, threads, as_text=False)
        labels = initial.labels.objects
        self.changes = _core.stream.ObjectChanges(self.core, labels, in_label_order, threads)

    def next_change(self, *, is_sorted: bool) -> tuple[Cliques, Cliques]:
        """Run and keep a batch of the rows that wait. Return its new and its gone cliques."""
        return self.changes.next_change(_sort if is_sorted else None)

    def graph(self) -> LabelledGraph:
        """A copy of the graph as it is now."""
        graph, vertices = self.core.graph(self.threads)
        labels = map(self.changes.labels().__getitem__, vertices)
        return LabelledGraph(*relabelled(graph, labels, self.threads))

    def save(self, write: Callable[[bytes], object], *, early: bool) -> None:
        self.core.save(write, self.changes.labels(), early, self.threads)

    def _add(self, rows: Rows) -> None:
        self.changes.add_rows(rows if isinstance(rows, list) else rows.to_list())

    def _let_go(self) -> None:
        self.changes.let_go()


def _sort(sides: tuple[Cliques, Cliques]) -> None:
    """As the command sorts its lines: by their members, in label order."""
    labels = list(dict.fromkeys(chain.from_iterable(chain(*sides))))
    place = {label: i for i, label in enumerate(in_label_order(labels))}
    for cliques in sides:
        cliques.sort(key=lambda clique: list(map(place.__getitem__, clique)))
