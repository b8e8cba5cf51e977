"""The maximal cliques of a graph that changes."""

from __future__ import annotations

import threading
from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple

from parmce import _core
from parmce._errors import InputError
from parmce._graph import Graph
from parmce._options import choose, size_bounds
from parmce._threads import resolve_threads

ALGORITHMS = ("parimce", "imce")
SUBSUMED = ("search", "store")

Edges = Iterable[Iterable[Hashable]]


class Change(NamedTuple):
    """The cliques that an update made maximal, and those that no longer are, in no set order."""

    new: list[tuple[Hashable, ...]]
    gone: list[tuple[Hashable, ...]]


class DynamicCliques:
    """A changing graph that reports how each batch of edges changes its maximal cliques.

    `graph` is whatever `Graph` takes. It is copied, and its cliques are not reported.

    >>> live = DynamicCliques([(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)])
    >>> change = live.update(insert=[(0, 3)])
    >>> change.new, sorted(change.gone)
    ([(0, 1, 2, 3)], [(0, 1, 2), (1, 2, 3)])
    >>> sorted(live.update(delete=[(1, 2)]).new)
    [(0, 1, 3), (0, 2, 3)]

    Only cliques within `min_size` and `max_size` are reported. `algorithm` is "parimce" or the
    sequential "imce". `subsumed` is "search", or "store" to hold every maximal clique in memory.
    """

    def __init__(
        self,
        graph: Any = (),
        *,
        min_size: int | None = None,
        max_size: int | None = None,
        threads: int | None = None,
        algorithm: str = "parimce",
        subsumed: str = "search",
    ) -> None:
        query = dynamic_query(algorithm, subsumed, min_size, max_size)
        threads = resolve_threads(threads)
        graph = graph if isinstance(graph, Graph) else Graph(graph)
        self._labels = list(graph._label_list())
        self._numbers = {label: number for number, label in enumerate(self._labels)}
        self._updater = _core.dynamic.Updater(graph._graph, query, threads)
        self._lock = threading.Lock()

    def update(self, insert: Edges = (), delete: Edges = ()) -> Change:
        """Delete some edges, then insert some, and return the net change.

        Inserting an edge that is there, or deleting one that is not, does nothing. The edge
        `(v, v)` adds the vertex alone. If the call fails or is interrupted, nothing has changed.
        Calls from several threads take turns.

        >>> live = DynamicCliques()
        >>> live.update(insert=[("a", "b")])
        Change(new=[('a', 'b')], gone=[])
        >>> live.update(insert=[("a", "b"), ("c", "c")], delete=[("a", "b")])
        Change(new=[('c',)], gone=[])
        """
        deleted, inserted = _pairs(delete), _pairs(insert)
        with self._lock:
            batches, known = self._updater.batches(), len(self._labels)
            try:
                ends = self._known_ends(deleted), self._ends(inserted)
                return Change(*self._updater.update(*ends, self._labels))
            except BaseException:
                self._updater.rewind(batches)
                for label in self._labels[known:]:
                    self._numbers.pop(label, None)
                del self._labels[known:]
                raise

    def graph(self) -> Graph:
        """Return a copy of the graph as it is now, to list or count all of its cliques.

        >>> import parmce
        >>> live = DynamicCliques([(1, 2), (2, 3)])
        >>> _ = live.update(insert=[(1, 3)])
        >>> parmce.count_by_size(live.graph())
        {3: 1}
        """
        with self._lock:
            return Graph._wrap(self._updater.graph(), self._labels.copy())

    def _known_ends(self, pairs: list[tuple[Hashable, Hashable]]) -> list[int]:
        numbers = self._numbers
        known = [(u, v) for u, v in pairs if u in numbers and v in numbers]
        return [numbers[label] for pair in known for label in pair]

    def _ends(self, pairs: list[tuple[Hashable, Hashable]]) -> list[int]:
        labels, numbers = self._labels, self._numbers
        ends = []
        for pair in pairs:
            for label in pair:
                if label not in numbers:
                    labels.append(label)
                    numbers[label] = len(labels) - 1
                ends.append(numbers[label])
        return ends


def _pairs(edges: Edges) -> list[tuple[Hashable, Hashable]]:
    pairs = []
    for edge in edges:
        try:
            u, v = edge
            hash((u, v))
        except (TypeError, ValueError):
            raise InputError(f"an edge is a pair of hashable labels, not {edge!r}") from None
        pairs.append((u, v))
    return pairs


def dynamic_query(
    algorithm: str,
    subsumed: str,
    min_size: int | None,
    max_size: int | None,
    tuning: _core.search.Tuning | None = None,
) -> _core.dynamic.Query:
    """Check the options that the class and the command share."""
    return _core.dynamic.Query(
        choose("algorithm", algorithm, _core.dynamic.Algorithm.__members__),
        choose("subsumed", subsumed, _core.dynamic.Subsumed.__members__),
        *size_bounds(min_size, max_size),
        tuning or _core.search.Tuning(),
    )
