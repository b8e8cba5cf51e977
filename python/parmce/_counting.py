"""Counting maximal cliques."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any

from parmce import _engine
from parmce._graph import GraphLike
from parmce._jobs import FolderPath, Scheduler, Shard


def count(
    graph: GraphLike,
    *,
    min_size: int | None = None,
    max_size: int | None = None,
    containing: Iterable[Hashable] = (),
    largest: bool = False,
    visit: bool = False,
    algorithm: str = "parmce",
    ranking: str | None = None,
    threads: int | None = None,
    shard: Shard | None = None,
    resume: FolderPath | None = None,
    scheduler: Scheduler | None = None,
) -> int:
    """Return the exact number of maximal cliques, often even where they are too many to list.

    With `visit`, reach every clique one by one and take no shortcut. The other arguments are those
    of `cliques`.

    >>> thirty_triples = [(u, v) for u in range(90) for v in range(u) if u // 3 != v // 3]
    >>> count(thirty_triples) == 3**30
    True
    """
    _, counts = _engine.counts("total", **locals())
    return counts.outcome.cliques


def count_by_size(
    graph: GraphLike,
    *,
    min_size: int | None = None,
    max_size: int | None = None,
    containing: Iterable[Hashable] = (),
    largest: bool = False,
    visit: bool = False,
    algorithm: str = "parmce",
    ranking: str | None = None,
    threads: int | None = None,
    shard: Shard | None = None,
    resume: FolderPath | None = None,
    scheduler: Scheduler | None = None,
) -> dict[int, int]:
    """Return `{size: maximal cliques}`, by ascending size, for the sizes that have any.

    The arguments are those of `count`.

    >>> count_by_size([(1, 2), (2, 3), (3, 1), (3, 4), (4, 5)])
    {2: 2, 3: 1}
    """
    _, counts = _engine.counts("size", **locals())
    return counts.by_size


def count_by_vertex(
    graph: GraphLike,
    *,
    min_size: int | None = None,
    max_size: int | None = None,
    containing: Iterable[Hashable] = (),
    largest: bool = False,
    visit: bool = False,
    algorithm: str = "parmce",
    ranking: str | None = None,
    threads: int | None = None,
    shard: Shard | None = None,
    resume: FolderPath | None = None,
    scheduler: Scheduler | None = None,
) -> dict[Any, tuple[int, int]]:
    """Return `{label: (maximal cliques that hold it, size of the largest)}`, in label order.

    The arguments are those of `count`. A vertex that they leave without a clique has `(0, 0)`.

    >>> count_by_vertex([(1, 2), (2, 3), (3, 1), (3, 4)])
    {1: (1, 3), 2: (1, 3), 3: (2, 3), 4: (1, 2)}
    """
    graph, counts = _engine.counts("vertex", **locals())
    rows = zip(counts.vertex_cliques, counts.vertex_largest, strict=True)
    return dict(zip(graph.labels, rows, strict=True))
