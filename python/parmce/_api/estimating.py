"""Estimating the number of maximal cliques."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from parmce._api.jobs import job_for
from parmce._execution.job import Job
from parmce._graph import GraphLike
from parmce._questions.estimate import Estimate, Estimated, EstimateQuestion, OnInterval

if TYPE_CHECKING:
    from distributed import Client


def estimate(
    graph: GraphLike,
    *,
    seed: int = 0,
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
) -> Estimate:
    """Return about how many maximal cliques there are: `.cliques`, `.low`, `.high` and `.by_size`.

    It samples the search until the 95% interval is within 10% of the estimate, or until
    `time_limit`, which is 60 seconds unless given. Where counting is quick, all three figures are
    the exact count. If time runs out before the sample has met a clique, it raises `TimeLimit`.
    Unless time runs out, the same `seed` gives the same figures on any threads.
    The other arguments are those of `cliques`, except those for the best cliques and large jobs.

    >>> found = estimate([(1, 2), (2, 3), (3, 1), (3, 4)])
    >>> found.cliques, found.low, found.high
    (2, 2, 2)
    >>> found.by_size[3]
    Interval(cliques=1, low=1, high=1)
    """
    with job_for({**locals(), "estimate": True}) as job:
        return estimate_of(job, by_size=True).estimate


def estimate_of(job: Job, *, by_size: bool, on_interval: OnInterval | None = None) -> Estimated:
    return job.ask(EstimateQuestion(by_size, job.options.get("seed", 0), on_interval))
