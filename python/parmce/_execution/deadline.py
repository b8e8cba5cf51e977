"""The clock of --time-limit."""

from __future__ import annotations

import math
import time

from parmce._errors import OptionError, OutOfTime


class Deadline:
    """Without `seconds` it never passes. It runs from `start`."""

    def __init__(self, seconds: float | None) -> None:
        is_number = hasattr(seconds, "__float__") and not isinstance(seconds, bool)
        if seconds is not None and not (is_number and float(seconds) > 0):
            raise OptionError(f"--time-limit must be a number of seconds above 0, not {seconds!r}")
        self.seconds = math.inf if seconds is None else float(seconds)
        self.is_set = self.seconds < math.inf
        self._end = math.inf

    def start(self) -> None:
        self._end = time.monotonic() + self.seconds

    def has_passed(self) -> bool:
        return time.monotonic() >= self._end

    def check(self) -> None:
        if self.has_passed():
            raise OutOfTime
