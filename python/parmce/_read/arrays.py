"""Graphs that are NumPy arrays or SciPy sparse matrices."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from parmce._core.graph import Graph
from parmce._core.reading import Joining, graph_from_memberships, graph_from_pairs
from parmce._errors import InputError, OptionError, log_note
from parmce._labels import missing_label
from parmce._read.integers import number_integers
from parmce._system.extras import is_instance

if TYPE_CHECKING:
    from parmce._read.options import InputOptions

_MATRIX_ADVICE = "; pass an adjacency matrix as scipy.sparse.csr_array(matrix)"


def checked_array(source: Any) -> NDArray[Any]:
    """Of the shape (m, 2), or of one dimension with an edge in each item."""
    if is_instance(source, "numpy.ma", "MaskedArray") and np.ma.is_masked(source):
        raise missing_label("a masked entry")
    edges = np.asarray(source)
    if edges.ndim == 1 and (edges.dtype == object or edges.dtype.names or not edges.size):
        return edges
    if edges.ndim != 2 or edges.shape[1] != 2:
        raise InputError(
            f"an array of edges must have the shape (m, 2), not {edges.shape}{_advice(edges.shape)}"
        )
    if edges.dtype.kind == "b":
        raise InputError(f"an array of edges holds labels, not booleans{_MATRIX_ADVICE}")
    return edges


def edges_in(array: NDArray[Any]) -> Iterable[Any]:
    """Its edges as Python's objects. `tolist` would turn a time into a bare number."""
    if array.ndim == 1:
        return list(array.tolist())
    return zip(*(array.T if array.dtype.kind in "Mm" else array.T.tolist()), strict=True)


def from_integers(
    array: NDArray[Any], options: InputOptions | None, threads: int
) -> tuple[Graph, NDArray[Any]]:
    joining = options.joining if options else Joining()
    if options and options.project:
        (labels, vertices), (items, ends) = map(number_integers, array.T)
        pairs = np.stack([vertices, ends], axis=1, dtype=np.uint32, casting="unsafe")
        sizes = len(labels), len(items)
        return graph_from_memberships(
            *sizes, pairs.data, threads, joining, lambda item: f"the item {items[item]}"
        ), labels
    labels, ends = number_integers(array)
    pairs = ends.astype(np.uint32, order="C")  # A copy: aligned, and safe from other threads.
    return graph_from_pairs(len(labels), pairs.data, threads, joining), labels


def holds_memberships(source: Any) -> bool:
    """Booleans, or 0 and 1 in other than the two columns that pairs have."""
    array = np.asarray(source)
    if array.ndim != 2 or array.dtype.kind not in "biuf" or np.ma.is_masked(source):
        return False
    return array.dtype.kind == "b" or (array.shape[1] != 2 and bool(np.isin(array, (0, 1)).all()))


def from_memberships(source: Any, options: InputOptions) -> tuple[Graph, NDArray[Any]]:
    array = np.asarray(source)
    pairs = np.argwhere(array).astype(np.uint32, order="C")
    rows, columns = array.shape
    graph = graph_from_memberships(
        rows, columns, pairs.data, options.threads, options.joining, "column {}".format
    )
    return graph, np.arange(rows)


def from_sparse(matrix: Any, options: InputOptions) -> tuple[Graph, NDArray[Any]]:
    from parmce._read import sparse

    if options.weight_column is not None or options.count_repeats:
        option = "count_repeats" if options.count_repeats else "weight_column"
        raise OptionError(f"`{option}` does not apply to a matrix, whose entries are the weights")
    sparse.check_shape(matrix, options)
    entries = sparse.entries_of(matrix)
    graph, missing = sparse.graph_of(entries, options)
    if missing and not (options.weighs and options.has_threshold):
        first = np.flatnonzero(np.isnan(entries.data))[0]
        row, column = entries.row[first], entries.col[first]
        raise InputError(f"the matrix has a NaN in row {row}, column {column}: is that an edge?")
    for note in missing:
        log_note(note)
    return graph, np.arange(graph.vertex_count)


def _advice(shape: tuple[int, ...]) -> str:
    if len(shape) != 2:
        return ""
    if shape[0] == 2:
        return "; if each column is an edge, pass its transpose"
    return _MATRIX_ADVICE if shape[0] == shape[1] else "; pass only the two columns of endpoints"
