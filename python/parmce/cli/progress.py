"""The wording of progress."""

from __future__ import annotations

import time
from collections.abc import Callable

from parmce._execution.job import Best, Progress, Searched, describe
from parmce._questions.query import Query
from parmce.cli.reporter import Reporter

_HOUR = 3600.0
_YEAR = 365.25 * 24 * _HOUR
_ADVISE_ABOVE_SECONDS = 2 * _HOUR
_FORECAST_SECONDS = 1.0
_ADVICE_SECONDS = 3.0  # The sampler costs a short search a tenth of its time, and a log can wait.
_SLOW_BATCH_SECONDS = 10.0
_SLOW_BATCH_ADVICE = (
    "a dense group that is half filled in can have astronomically many maximal cliques; "
    "try a larger --batch, or --min-size"
)
_STAGES = {
    "keeping": "keeping the cliques, {size}B so far",
    "measuring": "seeing whether the cliques fit in memory, {size}B so far",
    "joining": "joining the cliques, round {round}, {done:.0%} done",
}


def search_progress(reporter: Reporter, advice: str, query: Query) -> Progress | None:
    """Shows a search's progress, and gives `advice` once if it will take ages.

    The advice is a note, so a log gets it too.
    """
    if reporter.is_quiet:
        return None
    advised = False

    def show(status: Best | Searched) -> None:
        nonlocal advised
        if isinstance(status, Best):
            return reporter.progress(describe(status, query))
        text = f"{quantity(status.cliques)} cliques, {quantity(status.per_second)}/s"
        if status.forecast is not None:
            fraction, left = status.forecast
            text += f", {_percent(fraction)} done, about {duration(left)} left"
            if not advised and left > _ADVISE_ABOVE_SECONDS:
                advised = True
                reporter.note(f"at this rate the search needs about {duration(left)}; {advice}")
        reporter.progress(text)

    return Progress(show, _FORECAST_SECONDS if reporter.shows_progress else _ADVICE_SECONDS)


def top_progress(reporter: Reporter) -> Progress | None:
    """A search that prunes by scores has no rate of cliques, and no forecast."""
    start = time.monotonic()

    def show(_status: Best | Searched) -> None:
        reporter.progress(
            f"searching for the best cliques, {time.monotonic() - start:.0f} s so far"
        )

    return Progress(show, _FORECAST_SECONDS) if reporter.shows_progress else None


def community_progress(reporter: Reporter) -> Callable[[str, int, int, float], None] | None:
    """A callback that shows each stage of the search for communities."""

    def show(stage: str, size: int, round_number: int, done: float) -> None:
        reporter.progress(_STAGES[stage].format(size=quantity(size), round=round_number, done=done))

    return show if reporter.shows_progress else None


def reading_progress(reporter: Reporter) -> Callable[[int], None]:
    """A callback that shows the bytes read so far."""
    return lambda bytes_read: reporter.progress(f"reading, {quantity(bytes_read)}B so far")


class BatchProgress:
    """Shows how far a stream has come, and gives advice once if a batch is very slow."""

    def __init__(self, reporter: Reporter, searched: Callable[[], tuple[int, int]]) -> None:
        self._reporter, self._searched = reporter, searched
        self._batches, self._since = 0, time.monotonic()
        self._advised = False

    def restart_clock(self) -> None:
        """The time that was spent waiting for rows is no batch's."""
        self._since = time.monotonic()

    def show(self, *, searching: bool = True) -> None:
        if self._reporter.is_quiet:
            return
        batches, rows = self._searched()
        text = f"{rows:,} rows in {batches:,} batch{'' if batches == 1 else 'es'}"
        if batches != self._batches:
            self._batches, self._since = batches, time.monotonic()
        if searching and (elapsed := time.monotonic() - self._since) >= 1:
            text += f"; batch {batches + 1:,} has run for {duration(elapsed)}"
            if elapsed > _SLOW_BATCH_SECONDS and not self._advised:
                self._advised = True
                self._reporter.note(f"batch {batches + 1} is slow: {_SLOW_BATCH_ADVICE}")
        self._reporter.progress(text)


def quantity(value: float) -> str:
    """Three figures and a suffix, such as 12.3M."""
    for suffix in ("", "k", "M", "G", "T"):
        if value < 999.5:
            return f"{value:.3g}{suffix}" if suffix else f"{value:.0f}"
        value /= 1000
    return f"{value * 1e15:.2e}"


def duration(seconds: float) -> str:
    """A round figure in the unit that suits it."""
    if seconds > 1e6 * _YEAR:
        return f"{seconds / _YEAR:.0e} years"
    for size, unit in ((_YEAR, "years"), (24 * _HOUR, "days"), (_HOUR, "hours"), (60, "min")):
        if seconds >= 2 * size:
            return f"{seconds / size:,.0f} {unit}"
    return f"{max(seconds, 1):.0f} s"


def _percent(fraction: float) -> str:
    return "under 0.1%" if fraction < 0.001 else f"{min(fraction, 0.999):.1%}"
