"""A stream whose rows and changes are Python objects."""

from __future__ import annotations

import re
from collections.abc import Callable
from itertools import chain
from numbers import Integral
from typing import Any

from parmce import _core
from parmce._core.reading import RowBlock
from parmce._errors import InputError
from parmce._labelled_graph import LabelledGraph
from parmce._labels import in_label_order
from parmce._read.labelled_edges import relabelled
from parmce._stream.engine import Rows, Stream
from parmce._stream.query import StreamQuery

Cliques = list[tuple[Any, ...]]
_UNWRITABLE = re.compile("[\0\ud800-\udfff]")


class ObjectStream(Stream):
    """`changes` numbers the labels, and the stream itself sees only the numbers."""

    def __init__(self, initial: LabelledGraph, query: StreamQuery, threads: int) -> None:
        super().__init__(initial, query, threads, as_text=False)
        labels = initial.labels.objects
        self.changes = _core.stream.ObjectChanges(self.core, labels, in_label_order, threads)

    def next_change(self, *, is_sorted: bool) -> tuple[Cliques, Cliques]:
        """Run and keep the next batch. Return its new and its gone cliques."""
        return self.changes.next_change(_sort if is_sorted else None)

    def graph(self) -> LabelledGraph:
        """A copy of the graph as it is now."""
        graph, vertices = self.core.graph(self.threads)
        labels = map(self.changes.labels().__getitem__, vertices)
        return LabelledGraph(*relabelled(graph, labels, self.threads))

    def save(self, write: Callable[[bytes], object], *, early: bool) -> None:
        self.core.save(write, self.changes.labels(), early, self.threads)

    def send_rows(self, send: Callable[[RowBlock], object]) -> None:
        self.core.send_rows(send, list(map(stored_label, self.changes.labels())))

    def _number(self, rows: Rows) -> None:
        if isinstance(rows, RowBlock):
            self.changes.add_block(rows)
        else:
            self.changes.add_rows(rows)

    def _let_go(self) -> None:
        self.changes.let_go()


def is_text(label: object) -> bool:
    """Say whether a file can hold it."""
    return isinstance(label, str) and not _UNWRITABLE.search(label)


def stored_label(label: Any) -> str:
    """As a stream's folder has it. NUL marks an integer, since no text holds that."""
    if isinstance(label, int | Integral):
        return f"\0{int(label)}"
    if not is_text(label):
        raise InputError(f"`resume` stores labels, so they must be integers or text, not {label!r}")
    return str(label)


def _sort(sides: tuple[Cliques, Cliques]) -> None:
    """As the command sorts its lines: by their members, in label order."""
    labels = list(dict.fromkeys(chain.from_iterable(chain(*sides))))
    place = {label: i for i, label in enumerate(in_label_order(labels))}
    for cliques in sides:
        cliques.sort(key=lambda clique: list(map(place.__getitem__, clique)))
