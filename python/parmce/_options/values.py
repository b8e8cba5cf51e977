"""Checks of single options. Each returns the value in one spelling, or None for the default."""

from __future__ import annotations

import math
import operator
import sys
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any, TypeAlias

from parmce import _core
from parmce._errors import OptionError
from parmce._system.extras import is_instance

Check: TypeAlias = Callable[[str, Any], Any]

ALGORITHMS = tuple(_core.search.Algorithm.__members__)
RANKINGS = tuple(_core.search.Ranking.__members__)
STREAM_ALGORITHMS = tuple(_core.stream.Algorithm.__members__)
SUBSUMED = tuple(_core.stream.Subsumed.__members__)
DEFAULT_RANKING = _core.search.DEFAULT_RANKING
SCORES = ("size", "vertex-weight", "edge-weight")
TIME_UNITS = ("s", "ms", "us", "ns", "days", "date")
DEFAULT_BATCH = 1000
MAX_THREADS = 4096
_MOST_SHARDS = 2**32 - 1


def switch(_name: str, given: Any) -> bool | None:
    return True if given else None


def choice(choices: tuple[str, ...], default: str | None = None) -> Check:
    def check(name: str, given: Any) -> str | None:
        if not isinstance(given, str) or given not in choices:
            raise OptionError(f"`{name}` must be one of {', '.join(choices)}, not {given!r}")
        return None if given == default else given

    return check


def integer(least: int, most: int | None = None) -> Callable[[str, Any], int]:
    def check(name: str, given: Any) -> int:
        if not hasattr(given, "__index__") or given < least or (most is not None and given > most):
            allowed = f"of {least} or more" if most is None else f"from {least} to {most}"
            raise OptionError(f"`{name}` must be an integer {allowed}, not {given!r}")
        return operator.index(given)

    return check


_natural, _positive, threads = integer(0), integer(1), integer(1, MAX_THREADS)


def least_size(name: str, given: Any) -> int | None:
    return min(_natural(name, given), _core.search.ANY_SIZE) or None


def most_size(name: str, given: Any) -> int | None:
    size = _natural(name, given)
    return size if size < _core.search.ANY_SIZE else None


def limit(name: str, given: Any) -> int:
    return min(_natural(name, given), 1 << 63)


def top(name: str, given: Any) -> int:
    return min(_positive(name, given), 1 << 63)


def seed(name: str, given: Any) -> int:
    return _natural(name, given) % (1 << 64)


def batch(name: str, given: Any) -> int:
    return min(_positive(name, given), sys.maxsize)


def time_limit(name: str, given: Any) -> float:
    if not (seconds := as_seconds(given)) > 0:
        raise OptionError(f"`{name}` must be a number of seconds above 0, not {given!r}")
    return seconds


def span(name: str, given: Any) -> float:
    if not 0 <= (seconds := as_seconds(given)) < math.inf:
        raise OptionError(f"`{name}` must be a number of seconds, 0 or more, not {given!r}")
    return seconds


def as_seconds(value: Any) -> float:
    """NaN for what is neither a number nor a span of time."""
    if is_instance(value, "datetime", "timedelta"):
        return float(value.total_seconds())
    if is_instance(value, "numpy", "timedelta64"):
        return float(value / type(value)(1, "s"))
    try:
        return math.nan if isinstance(value, str | bytes | bool) else float(value)
    except (TypeError, ValueError, OverflowError):
        return math.nan


def labels(_name: str, given: Any) -> tuple[Hashable, ...] | None:
    if type(given) is tuple:
        return given or None
    is_one = isinstance(given, str | bytes) or not isinstance(given, Iterable)
    return (given,) if is_one else tuple(given) or None


def weights(name: str, given: Any) -> Any:
    if isinstance(given, str | Mapping):
        return given
    if hasattr(given, "items"):  # Such as a pandas Series.
        return dict(given.items())
    raise OptionError(
        f"`{name}` must be a mapping from labels to weights, or the name of a node attribute, "
        f"not a {type(given).__name__}"
    )


def shard(_name: str, given: Any) -> tuple[int, int]:
    """Read "I/N" or (I, N), with I from 1 to N."""
    pair = given
    try:
        if isinstance(given, str):
            pair = [int(text) if text.isdecimal() else 0 for text in given.split("/")]
        number, shards = map(operator.index, pair)
    except (TypeError, ValueError):
        number = shards = 0
    if not 1 <= number <= shards <= _MOST_SHARDS:
        raise OptionError(f"{given!r} is not a shard: give I/N with I from 1 to N, such as 3/16")
    return number, shards
