"""Which changes of a stream are reported, in which batches, and how they are found."""

from __future__ import annotations

import sys
from dataclasses import dataclass

from parmce import _core
from parmce._checks import check_choice, settle, size_bounds
from parmce._errors import OptionError

ALGORITHMS = tuple(_core.stream.Algorithm.__members__)
SUBSUMED = tuple(_core.stream.Subsumed.__members__)
DEFAULT_BATCH = 1000


@dataclass(frozen=True, kw_only=True)
class StreamQuery:
    """What `Query` is to a static graph."""

    min_size: int | None = None
    max_size: int | None = None
    algorithm: str = "parimce"
    subsumed: str = "search"
    batch: int | None = None  # Rows to a batch. None takes all that are waiting.
    window: float | None = None
    in_order: bool = False
    drop_isolated: bool = False

    def __post_init__(self) -> None:
        check_choice("algorithm", self.algorithm, ALGORITHMS)
        check_choice("subsumed", self.subsumed, SUBSUMED)
        batch = self.batch
        if batch is not None:
            if not hasattr(batch, "__index__") or batch < 1:
                raise OptionError(f"batch must be an integer of 1 or more, not {batch!r}")
            batch = min(int(batch), sys.maxsize)
        settle(self, **size_bounds(self.min_size, self.max_size), batch=batch)
