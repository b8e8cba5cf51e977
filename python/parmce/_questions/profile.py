"""How a search's work is spread, and what more threads would make of it."""

from __future__ import annotations

import bisect
import itertools
from typing import NamedTuple

from parmce import _core
from parmce._questions import Question, Run

THREAD_COUNTS = tuple(2**power for power in range(1, 11))


class Scaling(NamedTuple):
    """One algorithm's task tree. Seconds are CPU seconds; `simulated` maps threads to seconds."""

    tasks: int
    work: float
    critical_path: float
    simulated: dict[int, float]

    def speed_up(self, threads: int) -> float:
        """The simulated gain over one thread."""
        return self.work / self.simulated[threads] if self.simulated[threads] else 1.0


class Profile(NamedTuple):
    """`subproblem_seconds` has an entry for each vertex, heaviest first."""

    cliques: int
    threads: int
    search_seconds: float
    search: _core.search.Search
    subproblem_seconds: list[float]
    parmce: Scaling
    peco: Scaling
    complete: bool = True

    def subproblems_holding(self, share: float) -> int:
        """How many of the heaviest subproblems it takes to make up `share` of the work."""
        sums = list(itertools.accumulate(self.subproblem_seconds))
        return bisect.bisect_left(sums, share * sums[-1]) + 1 if sums else 0


class ProfileQuestion(Question[Profile]):
    """It cannot be split: the task tree is that of one whole run."""

    counting = ("total", True)

    def answer(self, run: Run) -> Profile:
        """Visit every clique, and simulate the tasks on THREAD_COUNTS and on the run's threads."""
        thread_counts = sorted({1, *THREAD_COUNTS, run.threads})
        found = _core.questions.profile(run, thread_counts)
        parmce, peco = (
            Scaling(
                r.tasks, r.work, r.critical_path, dict(zip(thread_counts, r.seconds, strict=True))
            )
            for r in (found.parmce, found.peco)
        )
        subproblems = sorted(found.subproblem_seconds, reverse=True)
        return Profile(
            found.cliques, run.threads, run.seconds, run.search, subproblems, parmce, peco
        )
