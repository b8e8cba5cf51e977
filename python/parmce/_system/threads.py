"""How many threads a call may use."""

from __future__ import annotations

from collections.abc import Callable

from parmce import _core
from parmce._errors import OptionError

MAX_THREADS = 4096


def resolve_threads(threads: int | None) -> int:
    """Return `threads`, or by default the CPUs that this process may use."""
    if threads is None:
        return _core.usable_cpus()
    if not hasattr(threads, "__index__") or not 1 <= threads <= MAX_THREADS:
        raise OptionError(f"threads must be an integer from 1 to {MAX_THREADS}, not {threads!r}")
    return int(threads)


def start_threads(threads: int | None, note: Callable[[str], None]) -> int:
    """Start what `resolve_threads` gives. Return how many the system had room for."""
    wanted = resolve_threads(threads)
    started = _core.available_threads(wanted)
    if started < wanted:
        note(f"using {started} of {wanted} threads: a limit on memory or processes allows no more")
    return started
