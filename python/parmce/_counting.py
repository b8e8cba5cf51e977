"""Counting maximal cliques."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

from parmce._graph import Graph
from parmce._search import CountBy, Counts, Search


def _count(graph: Any, by: CountBy, visit: bool, options: dict[str, Any]) -> tuple[Graph, Counts]:
    graph = graph if isinstance(graph, Graph) else Graph(graph)
    return graph, Search(graph, **options).count(by, visit=visit)


def count(graph: Any, *, visit: bool = False, **options: Any) -> int:
    """Return the number of maximal cliques."""
    return _count(graph, "total", visit, options)[1].outcome.cliques


def count_by_size(graph: Any, *, visit: bool = False, **options: Any) -> dict[int, int]:
    """Return the number of maximal cliques of each size that has any, by ascending size."""
    return _count(graph, "size", visit, options)[1].by_size


def count_by_vertex(
    graph: Any, *, visit: bool = False, **options: Any
) -> dict[Hashable, tuple[int, int]]:
    """Return for each vertex the maximal cliques that hold it, and the size of the largest."""
    graph, counts = _count(graph, "vertex", visit, options)
    rows = zip(counts.vertex_cliques, counts.vertex_largest, strict=True)
    return dict(zip(graph._label_list(), rows, strict=True))
