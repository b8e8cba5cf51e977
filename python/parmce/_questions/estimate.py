"""About how many cliques there are, with an interval."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from parmce import _core
from parmce._checks import natural, settle
from parmce._errors import OptionError, OutOfTime
from parmce._questions import Question, Run
from parmce._questions.query import Query

DEFAULT_SECONDS = 60.0
DIGITS = 4  # More would claim a precision that no estimate has.


class Interval(NamedTuple):
    """An estimate, and the range that holds the truth 95 times in 100. If exact, all are equal."""

    cliques: int
    low: int
    high: int


class Estimate(NamedTuple):
    """What `estimate` gives.

    Attributes:
        cliques: About how many maximal cliques there are.
        low: With `high`, a 95% interval. Both equal `cliques` only if that is exact.
        by_size: `(cliques, low, high)` for each size that was met, ascending.
    """

    cliques: int
    low: int
    high: int
    by_size: dict[int, Interval]


class Estimated(NamedTuple):
    estimate: Estimate

    @property
    def cliques(self) -> int:
        return self.estimate.cliques

    @property
    def complete(self) -> bool:
        return self.estimate.low == self.estimate.high


@dataclass(frozen=True)
class EstimateQuestion(Question[Estimated]):
    by_size: bool = True
    seed: int = 0
    on_interval: Callable[[int, int, int], None] | None = field(default=None, compare=False)

    winds_up = True
    needs_answer = True

    def __post_init__(self) -> None:
        settle(self, seed=natural("seed", self.seed) % 2**64)

    def answer(self, run: Run) -> Estimated:
        found = _core.estimate.estimate(run, self.by_size, self.seed, self.on_interval)
        if found is None:
            raise OutOfTime("the sample has met no clique so far, so there is no estimate")
        total, rows = found
        by_size = {size: _rounded(*figures) for size, figures in rows.items()}
        return Estimated(Estimate(*_rounded(*total), by_size))

    def work(self, query: Query) -> None:
        return None


def _rounded(cliques: int, low: int, high: int) -> Interval:
    """To a few digits, and the interval outwards."""
    if low == high:
        return Interval(cliques, low, high)
    cliques += _last_place(cliques) // 2
    low -= low % _last_place(low)
    high += -high % _last_place(high)
    return Interval(min(max(cliques - cliques % _last_place(cliques), low), high), low, high)


def _last_place(value: int) -> int:
    place: int = 10 ** max(int(value.bit_length() * 0.301) - DIGITS - 1, 0)
    while value >= place * 10**DIGITS:
        place *= 10
    return place


def check_estimable(options: Mapping[str, object]) -> None:
    """Refuse the options that an estimate cannot go with."""
    reasons = {
        ("largest", "heaviest"): "the best cliques are too rare to meet by sampling",
        ("shard", "resume", "scheduler"): "an estimate is one short run",
        ("all_cliques",): "it samples the search for maximal cliques; count these exactly",
        ("visit",): "an estimate does not reach every clique",
    }
    for names, reason in reasons.items():
        for name in names:
            if options.get(name) not in (None, False):
                flag = name.replace("_", "-")
                raise OptionError(f"--estimate cannot go with --{flag}: {reason}")
