from collections.abc import Callable, Sequence
from typing import TypeAlias

from .search import Run, Search

_Figures: TypeAlias = tuple[int, int, int]

def estimate(
    run: Run, by_size: bool, seed: int, on_interval: Callable[[int, int, int], None] | None, /
) -> tuple[_Figures, dict[int, _Figures]] | None:
    """None if the deadline came before a sweep met a clique."""

class Forecast:
    def __init__(
        self, search: Search, halves: Sequence[str], counting: tuple[str, bool] | None, /
    ) -> None: ...
    def steps(self) -> tuple[float, float, float] | None:
        """An estimate and its interval, once there is one."""
    def close(self) -> None: ...
