"""Numbers the vertices of an array of integers by their values."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

# A table by value beats sorting, and up to this many entries an endpoint it takes no more memory.
_TABLE_ENTRIES_PER_END = 4


def number_integers(edges: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    """The distinct values, ascending, and `edges` with each value's place among those."""
    if edges.size and edges.min() >= 0:
        entries = int(edges.max()) + 1
        if entries <= _TABLE_ENTRIES_PER_END * edges.size:
            present = np.zeros(entries, bool)
            present[edges] = True
            labels = np.flatnonzero(present)
            if len(labels) == entries:
                return (labels, edges)
            return (labels, (np.cumsum(present, dtype=np.uint32) - np.uint32(1))[edges])
    labels, ends = np.unique(edges.ravel(), return_inverse=True)
    return (labels, ends.reshape(edges.shape))
