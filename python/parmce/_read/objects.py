"""Turns the graphs of Python and its libraries into labels, and pairs of vertex numbers."""

from __future__ import annotations

import io
import os
import reprlib
import sys
from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import chain, count, islice
from typing import Any

import numpy as np

from parmce._errors import InputError
from parmce._labels import check_present, in_label_order, missing_label
from parmce._read.numbered import Numbered, from_integers, numbers_of, ordered
from parmce._system.extras import is_instance

# Enough pairs that the Python steps vanish; few enough that a generator is never held whole.
_PAIRS_PER_STEP = 1 << 16


def convert(source: Any) -> Numbered:
    if is_instance(source, "networkx", "Graph"):
        check_present(list(source))
        return from_networkx(source)
    if is_instance(source, "igraph", "Graph"):
        return _from_igraph(source)
    if "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(source):
        return _from_sparse(source)
    if isinstance(source, str | bytes | os.PathLike | io.IOBase):
        raise InputError(
            f"{reprlib.repr(source)} is not a graph; to read a file, use parmce.read_graph"
        )
    if isinstance(source, dict):
        raise InputError(
            "a dict could mean several graphs; pass a list of pairs, or networkx.Graph(the_dict)"
        )
    return _from_array(source) if hasattr(source, "__array__") else _from_pairs(source)


def node_attribute(source: Any, name: str) -> dict[Any, Any] | None:
    """By label, for the nodes that have it. None if `source` is no graph with attributes."""
    if is_instance(source, "networkx", "Graph"):
        return {node: data[name] for node, data in source.nodes(data=True) if name in data}
    if not is_instance(source, "igraph", "Graph"):
        return None
    known = source.vs.attributes()
    labels = source.vs["name"] if "name" in known else range(source.vcount())
    return dict(zip(labels, source.vs[name], strict=True)) if name in known else {}


def _from_pairs(edges: Any) -> Numbered:
    try:
        remaining = iter(edges)
    except TypeError:
        raise InputError(
            "a graph is made from pairs, an (m, 2) array, a sparse matrix, a frame of edges, or a "
            f"NetworkX or igraph graph, not from {type(edges).__name__}"
        ) from None
    number: dict[Any, int] = defaultdict(count().__next__)
    parts = [np.empty(0, np.uint32)]
    while step := list(islice(remaining, _PAIRS_PER_STEP)):
        try:
            if not (set(map(type, step)) <= {tuple, list} and set(map(len, step)) == {2}):
                step = list(map(_checked_pair, step))
            parts.append(numbers_of(number, chain.from_iterable(step)))
        except TypeError:
            for edge in step:
                _checked_pair(edge)
            check_present(list(chain.from_iterable(step)))
            raise
    return ordered(list(number), np.concatenate(parts).reshape(-1, 2))


def _checked_pair(edge: Any) -> tuple[Any, Any]:
    try:
        if isinstance(edge, str | bytes | dict):  # Two letters or two keys would unpack too.
            raise TypeError
        u, v = edge
    except (TypeError, ValueError):
        raise InputError(f"an edge must be a pair of labels, not {reprlib.repr(edge)}") from None
    try:
        hash((u, v))
    except TypeError:
        raise InputError(f"labels must be hashable, unlike in {reprlib.repr(edge)}") from None
    return u, v


def _from_array(source: Any) -> Numbered:
    if is_instance(source, "numpy.ma", "MaskedArray") and np.ma.is_masked(source):
        raise missing_label("a masked entry")
    edges = np.asarray(source)
    if edges.ndim == 1 and (edges.dtype == object or edges.dtype.names or not edges.size):
        return _from_pairs(edges.tolist())
    if edges.ndim != 2 or edges.shape[1] != 2:
        raise InputError(
            f"an array of edges must have the shape (m, 2), not {edges.shape}{_advice(edges.shape)}"
        )
    kind = edges.dtype.kind
    if kind == "b":
        raise InputError(f"an array of edges holds labels, not booleans{_MATRIX_ADVICE}")
    if kind in "iu":
        return from_integers(edges)
    if kind not in "fUSMm":
        return _from_pairs(zip(*edges.T.tolist(), strict=True))
    labels, ends = np.unique(edges.ravel(), return_inverse=True)
    # `tolist` would turn a time into a bare number.
    return ordered(list(labels) if kind in "Mm" else labels.tolist(), ends.reshape(-1, 2))


_MATRIX_ADVICE = "; pass an adjacency matrix as scipy.sparse.csr_array(matrix)"


def _advice(shape: tuple[int, ...]) -> str:
    if len(shape) != 2:
        return ""
    if shape[0] == 2:
        return "; if each column is an edge, pass its transpose"
    return _MATRIX_ADVICE if shape[0] == shape[1] else "; pass only the two columns of endpoints"


def _from_sparse(matrix: Any) -> Numbered:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"an adjacency matrix must be square, not of the shape {matrix.shape}")
    rows = matrix.tocsr(copy=True)
    rows.sum_duplicates()
    rows.eliminate_zeros()
    entries = rows.tocoo(copy=False)
    if entries.dtype.kind in "fc" and (undefined := np.flatnonzero(np.isnan(entries.data))).size:
        row, column = entries.row[undefined[0]], entries.col[undefined[0]]
        raise InputError(f"the matrix has a NaN in row {row}, column {column}: is that an edge?")
    return Numbered(np.arange(matrix.shape[0]), np.column_stack([entries.row, entries.col]))


def from_networkx(
    graph: Any, nodes: Collection[Any] | None = None, *, keep_order: bool = False
) -> Numbered:
    """The whole graph, or the subgraph on the set `nodes`. With `keep_order` it is fit only for
    listing, since the labels are not sorted."""
    labels = list(graph if nodes is None else nodes)
    if not keep_order:
        labels = in_label_order(labels)
    number = dict(zip(labels, count(), strict=False))
    neighbors: list[Collection[Any]]
    if nodes is None:
        neighbors = list(map(dict(graph.adjacency()).__getitem__, labels))
    else:
        neighbors = [number.keys() & graph.neighbors(label) for label in labels]
    degrees = np.fromiter(map(len, neighbors), np.int64, len(labels))
    sources = np.repeat(np.arange(len(labels), dtype=np.uint32), degrees)
    targets = numbers_of(number, chain.from_iterable(neighbors))
    return Numbered(labels, np.column_stack([sources, targets]))


def _from_igraph(graph: Any) -> Numbered:
    ends: Iterator[int] = chain.from_iterable(graph.get_edgelist())
    pairs = np.fromiter(ends, np.uint32, 2 * graph.ecount()).reshape(-1, 2)
    if "name" not in graph.vs.attributes():
        return Numbered(np.arange(graph.vcount()), pairs)
    names = graph.vs["name"]
    advice = "; to get vertex indices instead, `del graph.vs['name']`"
    try:
        numbered = ordered(names, pairs)
    except (InputError, TypeError) as error:
        raise InputError(f"in the vertex names, {error}{advice}") from None
    if len(numbered.labels) != len(names):
        raise InputError(f"several vertices have the same name{advice}")
    return numbered
