"""Estimating the number of maximal cliques."""

from __future__ import annotations

from typing import TYPE_CHECKING

from parmce._graph import GraphLike
from parmce._keywords import Keywords, job_for, spelled_out
from parmce._questions.estimate import DEFAULT_SECONDS, Estimate, EstimateQuestion, check_estimable

if TYPE_CHECKING:
    from typing_extensions import Unpack


@spelled_out
def estimate(graph: GraphLike, *, seed: int = 0, **options: Unpack[Keywords]) -> Estimate:
    """Return about how many maximal cliques there are: `.cliques`, `.low`, `.high` and `.by_size`.

    It samples the search until the 95% interval is within 10% of the estimate, or until
    `time_limit`, which is 60 seconds unless given. Where counting is quick, all three figures are
    the exact count. If time runs out before the sample has met a clique, it raises `TimeLimit`.
    Unless time runs out, the same `seed` gives the same figures on any threads.
    The other arguments are those of `cliques`, but for the best cliques and for large jobs.

    >>> found = estimate([(1, 2), (2, 3), (3, 1), (3, 4)])
    >>> found.cliques, found.low, found.high
    (2, 2, 2)
    >>> found.by_size[3]
    Interval(cliques=1, low=1, high=1)
    """
    check_estimable(options)
    question = EstimateQuestion(seed=seed)
    if options.get("time_limit") is None:
        options["time_limit"] = DEFAULT_SECONDS
    job = job_for(graph, **options)
    with job.execution:
        return job.ask(question).estimate
