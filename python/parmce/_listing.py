"""A block of cliques as arrays. Stored pickles name this module."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from parmce import _core
from parmce._labels import LabelTable

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


class CliqueBatch:
    """Some cliques, from `clique_batches`. Clique i is `members[offsets[i]:offsets[i + 1]]`.

    `len(batch)` is their number, and iterating gives them as tuples of labels.

    Attributes:
        members: Vertex numbers, ascending within each clique. Vertices are numbered from 0 in
            label order, so if the labels are 0 to n - 1, these are the labels.
        offsets: Where each clique starts, and where the last one ends.
        scores: Each clique's score as a float, if one was asked for. Otherwise None.
    """

    scores: NDArray[np.float64] | None = None

    def __init__(
        self, members: NDArray[np.uint32], offsets: NDArray[np.int64], labels: LabelTable
    ) -> None:
        self.members = members
        self.offsets = offsets
        self._labels = labels

    @property
    def labels(self) -> NDArray[Any]:
        """The label of each vertex number, as in `batch.labels[batch.members]`."""
        return self._labels.array

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def __iter__(self) -> Iterator[tuple[Any, ...]]:
        return iter(
            _core.objects.tuples(self.members.data, self.offsets.data, self._labels.objects)
        )

    def __repr__(self) -> str:
        return f"<parmce.CliqueBatch of {len(self)}>"
