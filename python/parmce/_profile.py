"""How a search's work is spread, and what more threads would make of it."""

from __future__ import annotations

import bisect
import itertools
from typing import NamedTuple

from parmce._search import Outcome, Progress, Search

THREAD_COUNTS = tuple(2**power for power in range(1, 11))


class Scaling(NamedTuple):
    """One algorithm's task tree. Seconds are CPU seconds; `simulated` maps threads to seconds."""

    tasks: int
    work: float
    critical_path: float
    simulated: dict[int, float]

    def speed_up(self, threads: int, serial_seconds: float = 0.0) -> float:
        """The simulated gain over one thread, with `serial_seconds` that threads do not shorten."""
        parallel = serial_seconds + self.simulated[threads]
        return (serial_seconds + self.work) / parallel if parallel else 1.0


class Profile(NamedTuple):
    """`subproblem_seconds` has an entry for each vertex, heaviest first."""

    outcome: Outcome
    serial_seconds: float
    subproblem_seconds: list[float]
    parmce: Scaling
    peco: Scaling

    def subproblems_holding(self, share: float) -> int:
        """How many of the heaviest subproblems it takes to make up `share` of the work."""
        sums = list(itertools.accumulate(self.subproblem_seconds))
        return bisect.bisect_left(sums, share * sums[-1]) + 1 if sums else 0


def profile(search: Search, read_seconds: float, progress: Progress | None = None) -> Profile:
    """Run `search`, and simulate its task tree on THREAD_COUNTS and on the threads it ran with."""
    thread_counts = sorted({*THREAD_COUNTS, search.threads})
    outcome, seconds, *replays = search.profile(thread_counts, progress)
    parmce, peco = (
        Scaling(r.tasks, r.work, r.critical_path, dict(zip(thread_counts, r.seconds, strict=True)))
        for r in replays
    )
    seconds.sort(reverse=True)
    return Profile(outcome, read_seconds + search.rank_seconds, seconds, parmce, peco)
