"""Counting maximal cliques."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from parmce import _core
from parmce._api.jobs import job_for
from parmce._execution.job import Job, Progress
from parmce._graph import GraphLike
from parmce._questions.count import CountBy, CountQuestion, Counts

if TYPE_CHECKING:
    from distributed import Client


def count(
    graph: GraphLike,
    *,
    visit: bool = False,
    min_size: int | None = None,
    max_size: int | None = None,
    containing: Iterable[Hashable] = (),
    complement: bool = False,
    all_cliques: bool = False,
    largest: bool = False,
    heaviest: bool = False,
    vertex_weights: Mapping[Any, Any] | str | None = None,
    algorithm: str = "parmce",
    ranking: str | None = None,
    threads: int | None = None,
    time_limit: float | None = None,
    shard: str | tuple[int, int] | None = None,
    resume: str | os.PathLike[str] | None = None,
    scheduler: str | Client | None = None,
    columns: str | Sequence[int | str] | None = None,
    missing: str | Sequence[str] | None = None,
    weight_column: int | str | None = None,
    min_weight: float | None = None,
    max_weight: float | None = None,
    absolute: bool = False,
    mutual: bool = False,
    project: bool = False,
    count_repeats: bool = False,
) -> int:
    """Return the exact number of maximal cliques, often even where they are too many to list.

    With `visit`, reach every clique one by one and take no shortcut. The other arguments are those
    of `cliques`.

    >>> thirty_triples = [(u, v) for u in range(90) for v in range(u) if u // 3 != v // 3]
    >>> count(thirty_triples) == 3**30
    True
    >>> count(thirty_triples, all_cliques=True) == 4**30 - 1
    True
    """
    with job_for(locals()) as job:
        return counts_of(job, "total").cliques


def count_by_size(
    graph: GraphLike,
    *,
    visit: bool = False,
    min_size: int | None = None,
    max_size: int | None = None,
    containing: Iterable[Hashable] = (),
    complement: bool = False,
    all_cliques: bool = False,
    largest: bool = False,
    heaviest: bool = False,
    vertex_weights: Mapping[Any, Any] | str | None = None,
    algorithm: str = "parmce",
    ranking: str | None = None,
    threads: int | None = None,
    time_limit: float | None = None,
    shard: str | tuple[int, int] | None = None,
    resume: str | os.PathLike[str] | None = None,
    scheduler: str | Client | None = None,
    columns: str | Sequence[int | str] | None = None,
    missing: str | Sequence[str] | None = None,
    weight_column: int | str | None = None,
    min_weight: float | None = None,
    max_weight: float | None = None,
    absolute: bool = False,
    mutual: bool = False,
    project: bool = False,
    count_repeats: bool = False,
) -> dict[int, int]:
    """Return `{size: maximal cliques}`, by ascending size, for the sizes that have any.

    The arguments are those of `count`.

    >>> count_by_size([(1, 2), (2, 3), (3, 1), (3, 4), (4, 5)])
    {2: 2, 3: 1}
    """
    with job_for(locals()) as job:
        return counts_of(job, "size").by_size


def count_by_vertex(
    graph: GraphLike,
    *,
    visit: bool = False,
    min_size: int | None = None,
    max_size: int | None = None,
    containing: Iterable[Hashable] = (),
    complement: bool = False,
    all_cliques: bool = False,
    largest: bool = False,
    heaviest: bool = False,
    vertex_weights: Mapping[Any, Any] | str | None = None,
    algorithm: str = "parmce",
    ranking: str | None = None,
    threads: int | None = None,
    time_limit: float | None = None,
    shard: str | tuple[int, int] | None = None,
    resume: str | os.PathLike[str] | None = None,
    scheduler: str | Client | None = None,
    columns: str | Sequence[int | str] | None = None,
    missing: str | Sequence[str] | None = None,
    weight_column: int | str | None = None,
    min_weight: float | None = None,
    max_weight: float | None = None,
    absolute: bool = False,
    mutual: bool = False,
    project: bool = False,
    count_repeats: bool = False,
) -> dict[Any, tuple[int, int]]:
    """Return `{label: (maximal cliques that hold it, size of the largest)}`, in label order.

    The arguments are those of `count`. A vertex that they leave without a clique has `(0, 0)`.

    >>> count_by_vertex([(1, 2), (2, 3), (3, 1), (3, 4)])
    {1: (1, 3), 2: (1, 3), 3: (2, 3), 4: (1, 2)}
    """
    with job_for(locals()) as job:
        counts = counts_of(job, "vertex")
    rows = zip(counts.vertex_cliques.numbers(), counts.vertex_largest.numbers(), strict=True)
    return dict(zip(job.graph.labels.objects, rows, strict=True))


def count_by_vertex_and_size(
    graph: GraphLike,
    *,
    visit: bool = False,
    min_size: int | None = None,
    max_size: int | None = None,
    containing: Iterable[Hashable] = (),
    complement: bool = False,
    all_cliques: bool = False,
    largest: bool = False,
    heaviest: bool = False,
    vertex_weights: Mapping[Any, Any] | str | None = None,
    algorithm: str = "parmce",
    ranking: str | None = None,
    threads: int | None = None,
    time_limit: float | None = None,
    shard: str | tuple[int, int] | None = None,
    resume: str | os.PathLike[str] | None = None,
    scheduler: str | Client | None = None,
    columns: str | Sequence[int | str] | None = None,
    missing: str | Sequence[str] | None = None,
    weight_column: int | str | None = None,
    min_weight: float | None = None,
    max_weight: float | None = None,
    absolute: bool = False,
    mutual: bool = False,
    project: bool = False,
    count_repeats: bool = False,
) -> dict[Any, dict[int, int]]:
    """Return `{label: {size: maximal cliques of that size that hold it}}`, both in order.

    The arguments are those of `count`. No count is 0, so a vertex that they leave without a clique
    is not there.

    >>> count_by_vertex_and_size([(1, 2), (2, 3), (3, 1), (3, 4)])
    {1: {3: 1}, 2: {3: 1}, 3: {2: 1, 3: 1}, 4: {2: 1}}
    """
    with job_for(locals()) as job:
        vertices, sizes, cliques = counts_of(job, "vertex-and-size").by_pair
    table: dict[int, dict[int, int]] = defaultdict(dict)
    for v, size, number in zip(vertices.numbers(), sizes.numbers(), cliques.numbers(), strict=True):
        table[v][size] = number
    labels = job.graph.labels.objects
    return {labels[v]: by_size for v, by_size in table.items()}


def count_by_edge(
    graph: GraphLike,
    *,
    visit: bool = False,
    min_size: int | None = None,
    max_size: int | None = None,
    containing: Iterable[Hashable] = (),
    complement: bool = False,
    all_cliques: bool = False,
    largest: bool = False,
    heaviest: bool = False,
    vertex_weights: Mapping[Any, Any] | str | None = None,
    algorithm: str = "parmce",
    ranking: str | None = None,
    threads: int | None = None,
    time_limit: float | None = None,
    shard: str | tuple[int, int] | None = None,
    resume: str | os.PathLike[str] | None = None,
    scheduler: str | Client | None = None,
    columns: str | Sequence[int | str] | None = None,
    missing: str | Sequence[str] | None = None,
    weight_column: int | str | None = None,
    min_weight: float | None = None,
    max_weight: float | None = None,
    absolute: bool = False,
    mutual: bool = False,
    project: bool = False,
    count_repeats: bool = False,
) -> dict[tuple[Any, Any], int]:
    """Return `{(u, v): maximal cliques that hold both}` for every edge, in label order.

    The arguments are those of `count`. With `complement`, the edges are the complement's.

    >>> count_by_edge([(1, 2), (2, 3), (3, 1), (2, 4), (3, 4)])
    {(1, 2): 1, (1, 3): 1, (2, 3): 2, (2, 4): 1, (3, 4): 1}
    """
    with job_for(locals()) as job:
        *ends, cliques = counts_of(job, "edge").by_pair
    label_of = job.graph.labels.objects.__getitem__
    sources, targets = (map(label_of, vertices.numbers()) for vertices in ends)
    return dict(zip(zip(sources, targets, strict=True), cliques.numbers(), strict=True))


def counts_of(job: Job, by: CountBy, progress: Progress | None = None) -> Counts:
    if by == "edge" and job.query.complement:  # Before a long search for the best, or a cluster's.
        _core.questions.check_complement_table_fits(job.graph.core)
    return job.ask(CountQuestion(by, "visit" in job.options), progress)
