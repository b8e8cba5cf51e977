"""Chooses the next part of a job: how often to halve, from how the last parts went.

A part is named by its halves, such as "010", and holds about one in 2**3 of the work. Timing picks
only which parts are run; what a part holds is fixed by the plan.
"""

from __future__ import annotations

import math
import time
from collections.abc import Iterable
from typing import Any

from parmce._execution.parts import PartRequest, PartResult
from parmce._questions import SplittableQuestion

# A part's length grows with the job's age, so that its fixed cost vanishes, whatever that is, while
# a crash loses little.
_SHARE_OF_AGE = 1 / 16
_SHORTEST_SECONDS = 0.5
_LONGEST_SECONDS = 60.0
_SECONDS_PER_SLOT = 0.02  # Keeps a Dask scheduler under 50 tasks a second.
# A part is given up when it runs this long, and a quarter of the job's age. The second bound keeps
# a part that halving does not shorten from being given up for ever.
_PATIENCE_SECONDS = 20.0
# Under a time limit, a part that does not end is lost, and the next run would lose it again.
_SHARE_OF_TIME_LIMIT = 1 / 8
# Parts aim this many halvings below their bound in bytes, and one that is given up gets as many.
_SAFETY_HALVINGS = 3
_TAIL_HALVINGS = 2  # The last parts are smaller, so that all workers finish together.
_FIRST_PART_COST = 2e6  # In search nodes: about a tenth of a second.
_FEWEST_FIRST_HALVINGS = 3
# Counting shortcuts may make the estimate far too high, and are lost on very small parts.
_MOST_FIRST_HALVINGS_WITH_SHORTCUT = 6


def share_of(halves: str) -> float:
    """About how much of the work a part holds."""
    return 0.5 ** len(halves)


def remaining(finished: Iterable[str]) -> list[str]:
    """The fewest parts that make up the rest, in order."""
    done = set(finished)
    begun = {halves[:length] for halves in done for length in range(len(halves))}
    halves_of_begun = {halves + half for halves in begun for half in "01"}
    return sorted((halves_of_begun | {""}) - begun - done)


class PartQueue:
    """The parts still to do. `cost` is the plan's estimate for the whole shard."""

    def __init__(
        self,
        finished: Iterable[str],
        cost: float,
        question: SplittableQuestion[Any],
        time_limit: float = math.inf,
    ) -> None:
        self._gradual = question.is_gradual
        self._waiting = remaining(finished)[::-1]  # The next one is last.
        self._start = time.monotonic()
        self._longest = time_limit * _SHARE_OF_TIME_LIMIT
        self._slots = 1
        self._most_bytes = 1
        self._depth = math.ceil(math.log2(max(cost / _FIRST_PART_COST, 2**_FEWEST_FIRST_HALVINGS)))
        if question.takes_shortcuts:
            self._depth = min(self._depth, _MOST_FIRST_HALVINGS_WITH_SHORTCUT)

    def __bool__(self) -> bool:
        return bool(self._waiting)

    def take(self, slots: int, most_bytes: int) -> PartRequest:
        """The next part, when `slots` of them run at once."""
        if slots > self._slots:
            self._depth += slots.bit_length() - self._slots.bit_length()
        self._slots, self._most_bytes = slots, most_bytes
        depth = self._depth
        if slots > 1:
            fair_share = math.fsum(map(share_of, self._waiting)) / (2 * slots)
            while depth < self._depth + _TAIL_HALVINGS and 0.5**depth > fair_share:
                depth += 1
        halves = self._waiting.pop()
        while len(halves) < depth:
            self._waiting.append(halves + "1")
            halves += "0"
        patience = max(min(_PATIENCE_SECONDS, self._longest), self._age() / 4)
        return PartRequest(halves, most_bytes, patience)

    def learn(self, result: PartResult) -> None:
        """Size the next parts by this one, and take it back in pieces if it was given up."""
        depth = len(result.halves)
        if result.encoded is None:
            pieces = reversed(range(2**_SAFETY_HALVINGS))
            self._waiting += [f"{result.halves}{i:0{_SAFETY_HALVINGS}b}" for i in pieces]
            self._depth = max(self._depth, depth + 1)
            return
        seconds = min(self._age() * _SHARE_OF_AGE, _LONGEST_SECONDS)
        shortest = min(_SHORTEST_SECONDS, self._longest / 4)
        load = result.seconds / max(seconds, shortest, self._slots * _SECONDS_PER_SLOT)
        if self._gradual:  # Any other payload does not shrink with its part.
            wanted_bytes = self._most_bytes / 2**_SAFETY_HALVINGS
            load = max(load, len(result.encoded.payload) / wanted_bytes)
        if load < 0.5:
            self._depth = min(self._depth, depth - 1)
        elif load > 2:
            self._depth = max(self._depth, depth + 1)

    def _age(self) -> float:
        return time.monotonic() - self._start
