"""Tells rows of `time u v` from rows of `u v weight` and `user item rating`, all in numbers."""

from __future__ import annotations

import enum
import math
from collections import Counter
from collections.abc import Iterable, Sequence

from parmce._core.reading import parse_number
from parmce._read.detect.lookalikes import MIN_OVERLAP, equal_rows
from parmce._read.sample import is_count, is_time

_HIGHEST_RATING = 10
# A weight equals its row's second end by chance. Far fewer such rows than chance gives are none.
_FAR_FEWER = 8
_MIN_BEAT = 10  # A few ids may all be even, but not all multiples of this.
_BEATS_WITHOUT_CHANCE = 6


class Verdict(enum.Enum):
    EDGES = enum.auto()
    TIMES = enum.auto()
    EITHER = enum.auto()


def judge(first: Sequence[str], left: Sequence[str], right: Sequence[str]) -> Verdict:
    ids, distinct, rows = {*left, *right}, set(first), len(first)
    if len(ids) < 3 or not all(map(is_count, ids)):
        return Verdict.EDGES
    is_apart = 2 * len(distinct & ids) < len(distinct)
    if not is_apart and not equal_rows(first, left):
        return Verdict.EDGES  # The first ends of edges are mostly second ends too, of other rows.
    equal = equal_rows(left, right)
    if equal > max(rows // 50, rows > 5):
        return Verdict.EDGES
    shares_labels = len(set(left) & set(right)) >= MIN_OVERLAP * len(ids)
    if not shares_labels and not _span_alike(left, right):
        return Verdict.EDGES
    if all(map(is_time, first)):
        return Verdict.TIMES
    times = [time for time in map(parse_number, first) if time is not None]
    if len(times) < rows:
        return Verdict.EDGES

    if len(distinct) > 1 and sorted(times) in (times, times[::-1]):
        if not all(map(is_count, distinct)):
            return Verdict.TIMES if shares_labels else Verdict.EDGES
        beat = _beat(distinct) // math.gcd(_beat(distinct), _beat(ids))
        needed = 3 if shares_labels or beat >= _MIN_BEAT else _BEATS_WITHOUT_CHANCE
        if is_apart and beat > 1 and len(distinct) >= needed and (not equal or beat >= _MIN_BEAT):
            return Verdict.TIMES
        uses = Counter(right)
        by_chance = sum(uses[label] for label in left) / rows
        if shares_labels and by_chance >= _FAR_FEWER * max(equal, 1):
            return Verdict.TIMES
        are_ratings = max(map(int, right)) <= _HIGHEST_RATING
        is_beyond = not distinct & ids or max(times) > 2 * max(map(int, ids))
        if shares_labels and is_apart and is_beyond and not are_ratings and not equal:
            return Verdict.TIMES
    is_above = min(times) > max(map(int, ids))
    return Verdict.EITHER if (shares_labels and not equal) or is_above else Verdict.EDGES


def _beat(cells: Iterable[str]) -> int:
    """The step of the clock that would give these numbers."""
    first, *others = map(int, cells)
    return math.gcd(*(number - first for number in others))


def _span_alike(left: Sequence[str], right: Sequence[str]) -> bool:
    """Few rows among many ids share few of them, but still cover the same range."""
    lows, highs = ([pick(map(int, cells)) for cells in (left, right)] for pick in (min, max))
    return 2 * (min(highs) - max(lows)) > max(highs) - min(lows) and min(highs) > _HIGHEST_RATING
