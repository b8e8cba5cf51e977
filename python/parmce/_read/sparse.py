"""The edges of a SciPy sparse matrix, in memory or from a file."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from parmce._core import reading
from parmce._core.graph import Graph
from parmce._errors import InputError
from parmce._read.options import InputOptions
from parmce._read.table.matrix import not_square


def entries_of(matrix: Any) -> Any:
    """As coordinates, with each cell once. `matrix` stays as it is."""
    rows = matrix.tocsr(copy=True)
    rows.sum_duplicates()
    if matrix.format in ("bsr", "dia"):  # Their zeros are padding.
        rows.eliminate_zeros()
    return rows.tocoo(copy=False)


def check_shape(matrix: Any, options: InputOptions) -> None:
    if len(matrix.shape) != 2 or (matrix.shape[0] != matrix.shape[1] and not options.project):
        raise InputError(not_square(matrix.shape))
    reading.checked_vertex_count(str(max(matrix.shape)))


def graph_of(entries: Any, options: InputOptions) -> tuple[Graph, list[str]]:
    """Its vertices are the rows. Also return a note on any missing weights."""
    cells, weights = _cells(entries.data, options), reading.PairWeights(options.threshold)
    loops = (entries.row == entries.col).tobytes() if options.edge_weights else b""
    kept = np.frombuffer(weights.kept_cells(cells.data, loops), bool)
    ends = (entries.row, entries.col) if kept.all() else (entries.row[kept], entries.col[kept])
    pairs = np.column_stack(ends).astype(np.uint32).data
    notes = weights.missing_notes(int(np.isnan(cells).sum()), "cell")
    rows, columns = entries.shape
    how = options.threads, options.joining
    if options.project:
        return reading.graph_from_memberships(rows, columns, pairs, *how, "column {}".format), notes
    return reading.graph_from_pairs(rows, pairs, *how, weights), notes


def _cells(values: NDArray[Any], options: InputOptions) -> NDArray[Any]:
    """In one of the types that the extension takes, and if possible one that holds them exactly."""
    if values.dtype.kind == "c":
        if options.weighs and not options.absolute:
            raise InputError(f"the weights are complex, so {options.weights_user} needs `absolute`")
        values = np.abs(values)
    if values.dtype.kind in "iu" and values.max(initial=0) <= np.iinfo(np.int64).max:
        return np.ascontiguousarray(values, np.int64)
    return np.ascontiguousarray(values, np.float32 if values.dtype == np.float32 else float)
