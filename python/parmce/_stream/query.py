"""Which changes of a stream are reported, in which batches, and how they are found."""

from __future__ import annotations

from parmce._options import Group


class StreamQuery(Group):
    """What `Query` is to a static graph."""

    min_size: int = 0
    max_size: int | None = None
    algorithm: str = "parimce"
    subsumed: str = "search"
    batch: int | None = None  # Rows to a batch. None takes all that are waiting.
    window: float | None = None
    in_order: bool = False
    drop_isolated: bool = False
