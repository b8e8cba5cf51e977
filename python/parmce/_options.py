"""Checks on the values of keyword arguments."""

from __future__ import annotations

import operator
from collections.abc import Mapping
from typing import TypeVar

from parmce import _core
from parmce._errors import OptionError

T = TypeVar("T")


def choose(option: str, name: str, choices: Mapping[str, T]) -> T:
    """Look `name` up among the choices of an option."""
    if not isinstance(name, str) or name not in choices:
        raise OptionError(f"{option} must be one of {', '.join(choices)}, not {name!r}")
    return choices[name]


def natural(option: str, value: int) -> int:
    """Return `value` as an int, if it is a whole number that is not negative."""
    if not hasattr(value, "__index__") or value < 0:
        raise OptionError(f"{option} must be an integer of 0 or more, not {value!r}")
    return operator.index(value)


def size_bounds(min_size: int | None, max_size: int | None) -> tuple[int, int]:
    """The inclusive bounds on a clique's size, as the kernel takes them."""
    low = 0 if min_size is None else natural("min_size", min_size)
    high = max(low, _core.search.ANY_SIZE) if max_size is None else natural("max_size", max_size)
    if low > high:
        raise OptionError(f"the minimum size, {low}, is above the maximum, {high}")
    return min(low, _core.search.ANY_SIZE), min(high, _core.search.ANY_SIZE)
