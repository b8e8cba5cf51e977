"""Numbers the labels of edges that are Python objects."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import count
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from parmce import _core
from parmce._labels import check_present, in_label_order

# A table by value beats sorting, and up to this many entries an endpoint it takes no more memory.
_TABLE_ENTRIES_PER_END = 4


class Numbered(NamedTuple):
    """The labels in label order, and a row of two places in them for each edge."""

    labels: NDArray[Any] | Sequence[Any]
    pairs: NDArray[Any]


def ordered(labels: Sequence[Any], pairs: NDArray[Any]) -> Numbered:
    """Renumber `pairs`, which are places in `labels`. Equal labels become one vertex."""
    check_present(labels)
    distinct = in_label_order(list(dict.fromkeys(labels)))
    number = dict(zip(distinct, count(), strict=False))
    return Numbered(distinct, numbers_of(number, labels)[pairs])


def numbers_of(number: dict[Any, int], labels: Iterable[Any]) -> NDArray[np.uint32]:
    return np.fromiter(map(number.__getitem__, labels), np.uint32)


def from_integers(edges: NDArray[Any]) -> Numbered:
    if edges.size and edges.min() >= 0:
        entries = int(edges.max()) + 1
        if entries <= _TABLE_ENTRIES_PER_END * edges.size:
            present = np.zeros(entries, bool)
            present[edges] = True
            labels = np.flatnonzero(present)
            if len(labels) == entries:
                return Numbered(labels, edges)
            return Numbered(labels, (np.cumsum(present, dtype=np.uint32) - np.uint32(1))[edges])
    labels, ends = np.unique(edges.ravel(), return_inverse=True)
    return Numbered(labels, ends.reshape(-1, 2))


def from_adjacency(graph: _core.graph.Graph, labels: Sequence[Any]) -> Numbered:
    """A graph of our own, whose labels are not in order."""
    offsets, targets = map(np.asarray, graph.arrays())
    degrees = np.diff(offsets.view(np.int64)).astype(np.intp)
    sources = np.repeat(np.arange(len(labels), dtype=np.uint32), degrees)
    pairs = np.column_stack([sources, targets.view(np.uint32)])
    return ordered(labels, pairs[pairs[:, 0] < pairs[:, 1]])
