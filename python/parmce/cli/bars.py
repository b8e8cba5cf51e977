"""The histogram of sizes as a terminal shows it."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping

_MAX_BAR_COLUMNS = 60
_TAB_COLUMNS = 8


def terminal_columns(descriptor: int) -> int | None:
    """The width of the terminal behind `descriptor`, or None if it is something else."""
    if not os.isatty(descriptor):
        return None
    return os.get_terminal_size(descriptor).columns or 80


def rows_with_bars(by_size: Mapping[int, int], columns: int) -> Iterator[str]:
    """The plain rows, each with a bar in proportion to its count if there is room for bars."""
    most = max(by_size.values(), default=0)
    digits = len(str(most))
    room = min(columns - _TAB_COLUMNS - digits - 3, _MAX_BAR_COLUMNS)
    for size, cliques in by_size.items():
        bar = "#" * (room * cliques // most)
        yield f"{size}\t{cliques:<{digits}}  {bar}".rstrip() + "\n"
