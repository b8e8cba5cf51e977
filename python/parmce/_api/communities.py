"""Overlapping communities, by clique percolation."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from parmce._api.jobs import job_for
from parmce._api.listing import list_question
from parmce._errors import OptionError
from parmce._execution.job import Job
from parmce._graph import GraphLike
from parmce._questions.communities import CommunityQuestion, OnStage
from parmce._questions.listing import Listing


def communities(
    graph: GraphLike,
    k: int,
    *,
    threads: int | None = None,
    columns: str | Sequence[int | str] | None = None,
    missing: str | Sequence[str] | None = None,
    weight_column: int | str | None = None,
    min_weight: float | None = None,
    max_weight: float | None = None,
    absolute: bool = False,
    mutual: bool = False,
    project: bool = False,
    count_repeats: bool = False,
) -> list[tuple[Any, ...]]:
    """Return the clique percolation communities, as tuples of labels, all in label order.

    Two cliques of `k` vertices are joined if they share all but one, and a community is the
    vertices of a connected set of them. A vertex may be in several communities, or in none.
    `k` is 2 or more, and the other arguments are those of `cliques`. Raises `Error` if the maximal
    cliques of `k` or more vertices will not fit in memory.

    >>> communities([(1, 2), (2, 3), (3, 1), (2, 4), (3, 4), (4, 5), (5, 6), (6, 4), (6, 7)], 3)
    [(1, 2, 3, 4), (4, 5, 6)]
    """
    if k is None or k is False:  # Other options are taken as not given then.
        raise OptionError(f"`k` must be an integer of 2 or more, not {k!r}")
    with job_for({**locals(), "sorted": True}) as job:
        labels = job.graph.labels.objects
        blocks = communities_of(job).blocks(lambda producer: producer.next_cliques(labels, False))
        return [community for block in blocks for community in block]


def communities_of(job: Job, on_stage: OnStage | None = None) -> Listing:
    return job.ask(CommunityQuestion(list_question(job), on_stage))
