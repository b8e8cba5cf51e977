"""Counting maximal cliques."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from parmce._execution.job import Job
from parmce._graph import GraphLike
from parmce._keywords import Keywords, job_for, spelled_out
from parmce._questions.count import CountBy, CountQuestion, Counts

if TYPE_CHECKING:
    from typing_extensions import Unpack


@spelled_out
def count(graph: GraphLike, *, visit: bool = False, **options: Unpack[Keywords]) -> int:
    """Return the exact number of maximal cliques, often even where they are too many to list.

    With `visit`, reach every clique one by one and take no shortcut. The other arguments are those
    of `cliques`.

    >>> thirty_triples = [(u, v) for u in range(90) for v in range(u) if u // 3 != v // 3]
    >>> count(thirty_triples) == 3**30
    True
    >>> count(thirty_triples, all_cliques=True) == 4**30 - 1
    True
    """
    return _counts(job_for(graph, **options), "total", visit).cliques


@spelled_out
def count_by_size(
    graph: GraphLike, *, visit: bool = False, **options: Unpack[Keywords]
) -> dict[int, int]:
    """Return `{size: maximal cliques}`, by ascending size, for the sizes that have any.

    The arguments are those of `count`.

    >>> count_by_size([(1, 2), (2, 3), (3, 1), (3, 4), (4, 5)])
    {2: 2, 3: 1}
    """
    return _counts(job_for(graph, **options), "size", visit).by_size


@spelled_out
def count_by_vertex(
    graph: GraphLike, *, visit: bool = False, **options: Unpack[Keywords]
) -> dict[Any, tuple[int, int]]:
    """Return `{label: (maximal cliques that hold it, size of the largest)}`, in label order.

    The arguments are those of `count`. A vertex that they leave without a clique has `(0, 0)`.

    >>> count_by_vertex([(1, 2), (2, 3), (3, 1), (3, 4)])
    {1: (1, 3), 2: (1, 3), 3: (2, 3), 4: (1, 2)}
    """
    job = job_for(graph, **options)
    counts = _counts(job, "vertex", visit)
    rows = zip(counts.vertex_cliques.numbers(), counts.vertex_largest.numbers(), strict=True)
    return dict(zip(job.graph.labels, rows, strict=True))


def _counts(job: Job, by: CountBy, visit: bool) -> Counts:
    with job.execution:
        return job.ask(CountQuestion(by, visit))
