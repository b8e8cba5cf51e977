"""How many threads a call may use."""

from __future__ import annotations

from collections.abc import Callable

from parmce import _core


def start_threads(threads: int | None, note: Callable[[str], None]) -> int:
    """Start so many, or by default one for each usable CPU. Return how many there was room for."""
    wanted = threads or _core.usable_cpus()
    started = _core.available_threads(wanted)
    if started < wanted:
        note(f"using {started} of {wanted} threads: a limit on memory or processes allows no more")
    return started
