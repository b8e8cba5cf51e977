"""How long a search still needs: the steps that a sampler expects, at the rate so far.

In a listing of all cliques, each is one step, and they are counted and not sampled.
"""

from __future__ import annotations

import contextlib
import time
from typing import NamedTuple

from parmce import _core
from parmce._errors import Error

_MOST_SPREAD = 6  # Between the ends of the interval. A forecast with more is not shown.


class Forecast(NamedTuple):
    fraction: float  # Of the work, which is done.
    seconds_left: float


class Forecaster:
    """For these parts of a search, which begins now. `counting` is that of the question.

    A search that ends within `delay` seconds is spared the sampler.
    """

    def __init__(
        self,
        search: _core.search.Search,
        halves: list[str],
        counting: tuple[str, bool] | None,
        delay: float,
    ) -> None:
        self._delay = delay
        self._arguments = search, halves, counting
        self._start = time.monotonic()
        self._sampler: _core.estimate.Forecast | None = None
        self._has_tried = False

    def forecast(self, steps_done: float) -> Forecast | None:
        """None while the evidence is too thin: at the start, and maybe near the end."""
        elapsed = time.monotonic() - self._start
        if elapsed < self._delay:
            return None
        if not self._has_tried:
            self._has_tried = True
            # With no room for its thread, the search goes on without it.
            with contextlib.suppress(Error, MemoryError, RuntimeError):
                self._sampler = _core.estimate.Forecast(*self._arguments)
        expected = self._sampler.steps() if self._sampler else None
        if expected is None or steps_done <= 0:
            return None
        left, least, most = (steps - steps_done for steps in expected)
        if least <= 0 or most > _MOST_SPREAD * least:
            return None
        return Forecast(steps_done / expected[0], left / steps_done * elapsed)

    def close(self) -> None:
        if self._sampler is not None:
            self._sampler.close()
