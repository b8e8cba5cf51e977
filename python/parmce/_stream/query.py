"""Which changes of a stream are reported, in which batches, and how they are found."""

from __future__ import annotations

from parmce._options import Group


class StreamQuery(Group):
    """What `Query` is to a static graph."""

    min_size: int = 0
    max_size: int | None = None
    algorithm: str = "parimce"
    subsumed: str = "search"
    batch: int | None = None  # Rows to a batch.
    every: float | None = None  # Or its seconds. With neither, the caller closes each batch.
    window: float | None = None
    in_order: bool = False
    drop_isolated: bool = False

    @property
    def needs_times(self) -> bool:
        return self.window is not None or self.every is not None
