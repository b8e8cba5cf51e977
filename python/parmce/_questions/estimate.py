"""About how many cliques there are, with an interval."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from parmce import _core
from parmce._errors import OutOfTime
from parmce._questions import Question, Run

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


# Told an estimate so far, and the two ends of its interval.
OnInterval = Callable[[int, int, int], None]


class EstimateQuestion(Question[Estimated]):
    winds_up = True
    needs_answer = True
    default_seconds = 60.0
    has_forecast = False

    def __init__(
        self, by_size: bool = True, seed: int = 0, on_interval: OnInterval | None = None
    ) -> None:
        self.by_size, self.seed, self.on_interval = by_size, seed, on_interval

    def answer(self, run: Run) -> Estimated:
        found = _core.estimate.estimate(run, self.by_size, self.seed, self.on_interval)
        if found is None:
            raise OutOfTime("the sample has met no clique so far, so there is no estimate")
        total, rows = found
        by_size = {size: _rounded(*figures) for size, figures in rows.items()}
        return Estimated(Estimate(*_rounded(*total), by_size))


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
