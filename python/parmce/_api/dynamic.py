"""The maximal cliques of a graph that changes."""

from __future__ import annotations

import threading
from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple

from parmce._errors import InputError
from parmce._frames import as_frame
from parmce._graph import Graph, GraphLike
from parmce._labels import ALWAYS_ORDERED, LabelTable, check_usable
from parmce._stream.objects import ObjectStream
from parmce._stream.query import StreamQuery
from parmce._system.threads import resolve_threads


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
        query = StreamQuery(
            algorithm=algorithm, subsumed=subsumed, min_size=min_size, max_size=max_size
        )
        threads = resolve_threads(threads)
        self._changes = ObjectStream(Graph(graph, threads=threads), query, threads)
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
        removed = _labels(delete_vertices)
        deleted, inserted = _labelled_ends(delete), _labelled_ends(insert)
        with self._lock:
            return Change(*self._changes.update(removed, deleted, inserted))

    def graph(self) -> Graph:
        """Return a copy of the graph as it is now, to list or count all of its cliques.

        >>> import parmce
        >>> live = DynamicCliques([(1, 2), (2, 3)])
        >>> _ = live.update(insert=[(1, 3)])
        >>> parmce.count_by_size(live.graph())
        {3: 1}
        """
        with self._lock:
            return self._changes.graph()


def _labels(vertices: Any) -> list[Hashable]:
    if type(vertices) not in (list, tuple) and (
        isinstance(vertices, str | bytes) or not isinstance(vertices, Iterable)
    ):
        raise InputError(f"delete_vertices takes a list of labels, such as [{vertices!r}]")
    labels = list(vertices)
    if labels:
        check_usable(labels)
    return labels


def _labelled_ends(edges: Any) -> list[Hashable]:
    """Check the edges, and return u0, v0, u1, v1 and so on."""
    if type(edges) in (list, tuple) and all(type(e) is tuple and len(e) == 2 for e in edges):
        ends = [end for edge in edges for end in edge]
        if set(map(type, ends)) <= ALWAYS_ORDERED:
            return ends  # The usual case, spared the fixed cost of NumPy's arrays.
    if as_frame(edges) is not None:  # Each vertex also as a loop, in case it has no edge.
        from parmce._read.numbered import from_adjacency

        graph = Graph(edges)
        labels, pairs = from_adjacency(graph._graph, graph.labels)
        loops = [label for label in graph.labels for _ in "uv"]
        return loops + [graph.labels[end] for end in pairs.ravel().tolist()]
    from parmce._read.objects import convert

    labels, pairs = convert(edges)
    objects = LabelTable(labels).objects
    return [objects[end] for end in pairs.ravel().tolist()]
