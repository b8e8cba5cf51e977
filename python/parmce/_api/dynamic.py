"""The maximal cliques of a graph that changes."""

from __future__ import annotations

import threading
from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple

from parmce import _core
from parmce._errors import InputError
from parmce._graph import Graph, GraphLike, contents_of, wrapped
from parmce._labels import check_usable
from parmce._options import STREAM, checked
from parmce._stream.objects import ObjectStream
from parmce._stream.query import StreamQuery


class Change(NamedTuple):
    """The cliques that an update made maximal, and those that no longer are, in no set order."""

    new: list[tuple[Any, ...]]
    gone: list[tuple[Any, ...]]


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
        graph: GraphLike = (),
        *,
        min_size: int | None = None,
        max_size: int | None = None,
        threads: int | None = None,
        algorithm: str = "parimce",
        subsumed: str = "search",
    ) -> None:
        options = checked(locals(), STREAM)
        threads = options.get("threads") or _core.usable_cpus()
        initial = contents_of(graph, {}, threads)
        self._stream = ObjectStream(initial, StreamQuery.of(options), threads)
        self._update = self._stream.changes.update
        self._lock = threading.Lock()

    def update(
        self,
        insert: Iterable[Any] = (),
        delete: Iterable[Any] = (),
        delete_vertices: Iterable[Any] = (),
    ) -> Change:
        """Remove some vertices, delete some edges, then insert some, and return the net change.

        Edges are pairs of labels, an (m, 2) array or a frame of edges. Inserting what is there, or
        deleting what is not, does nothing. The pair (v, v) adds the vertex alone, and a vertex goes
        with its edges. Members are in label order, as in `Graph.labels`.

        If the call fails or is interrupted, nothing has changed. Calls from several threads take
        turns.

        >>> live = DynamicCliques()
        >>> live.update(insert=[("a", "b")])
        Change(new=[('a', 'b')], gone=[])
        >>> live.update(insert=[("a", "b"), ("c", "c")], delete=[("a", "b")])
        Change(new=[('c',)], gone=[])
        >>> live.update(delete_vertices=["a"])
        Change(new=[('b',)], gone=[('a', 'b')])
        """
        with self._lock:
            sides = self._update(insert, delete, delete_vertices, False)
        if sides is None:
            # They are not all lists of plain labels. A generator must not run under the lock.
            lists = _pairs(insert), _pairs(delete), _labels(delete_vertices)
            with self._lock:
                sides = self._update(*lists, True)
        return tuple.__new__(Change, sides)  # `Change(*sides)` takes a tenth of a short update.

    def graph(self) -> Graph:
        """Return a copy of the graph as it is now, to list or count all of its cliques.

        >>> import parmce
        >>> live = DynamicCliques([(1, 2), (2, 3)])
        >>> _ = live.update(insert=[(1, 3)])
        >>> parmce.count_by_size(live.graph())
        {3: 1}
        """
        with self._lock:
            return wrapped(self._stream.graph())


def _labels(vertices: Any) -> list[Hashable]:
    if isinstance(vertices, str | bytes) or not isinstance(vertices, Iterable):
        raise InputError(f"`delete_vertices` takes a list of labels, such as [{vertices!r}]")
    labels = list(vertices)
    check_usable(labels)
    return labels


def _pairs(edges: Any) -> list[tuple[Hashable, Hashable]]:
    """Checked as `Graph` does. Each vertex comes as a loop too, in case it has no edge."""
    graph = contents_of(edges, {}, _core.usable_cpus())
    labels = graph.labels.objects
    ends = map(labels.__getitem__, memoryview(graph.core.edges()).cast("I"))
    return [*zip(labels, labels, strict=True), *zip(ends, ends, strict=True)]
