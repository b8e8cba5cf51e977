"""Overlapping communities, by clique percolation."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from parmce import _core
from parmce._graph import GraphLike
from parmce._keywords import job_for
from parmce._questions.communities import CommunityQuestion, checked_k
from parmce._questions.listing import ListQuestion


def communities(
    graph: GraphLike,
    k: int,
    *,
    threads: int | None = None,
    columns: str | Sequence[int | str] | None = None,
    weight_column: int | str | None = None,
    min_weight: float | None = None,
    max_weight: float | None = None,
    absolute: bool = False,
) -> list[tuple[Any, ...]]:
    """Return the clique percolation communities, as tuples of labels, all in label order.

    Two cliques of `k` vertices are joined if they share all but one, and a community is the
    vertices of a connected set of them. A vertex may be in several communities, or in none.
    `k` is 2 or more, and the other arguments are those of `cliques`. Raises `Error` if the maximal
    cliques of `k` or more vertices will not fit in memory.

    >>> communities([(1, 2), (2, 3), (3, 1), (2, 4), (3, 4), (4, 5), (5, 6), (6, 4), (6, 7)], 3)
    [(1, 2, 3, 4), (4, 5, 6)]
    """
    job = job_for(
        graph,
        min_size=checked_k(k),
        threads=threads,
        columns=columns,
        weight_column=weight_column,
        min_weight=min_weight,
        max_weight=max_weight,
        absolute=absolute,
    )
    found: list[tuple[Any, ...]] = []
    with job.execution:
        listing = job.ask(CommunityQuestion(ListQuestion(sorted=True)))
        for members, offsets in listing.blocks():
            found += _core.objects.tuples(members, offsets, job.graph.labels)
    return found
