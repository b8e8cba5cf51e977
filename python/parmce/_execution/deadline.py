"""The clock of `time_limit`."""

from __future__ import annotations

import math
import time

from parmce._errors import OutOfTime


class Deadline:
    """It passes so many seconds after it was made, or without `seconds` never."""

    def __init__(self, seconds: float | None) -> None:
        self.seconds = math.inf if seconds is None else seconds
        self.is_set = self.seconds < math.inf
        self._end = time.monotonic() + self.seconds

    def has_passed(self) -> bool:
        return time.monotonic() >= self._end

    def check(self) -> None:
        if self.has_passed():
            raise OutOfTime
