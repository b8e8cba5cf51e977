"""The edges of a SciPy sparse matrix, in memory or from a file."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from parmce._core import reading
from parmce._errors import InputError
from parmce._read.options import InputOptions


def entries_of(matrix: Any) -> Any:
    """As coordinates, with each cell once. `matrix` stays as it is."""
    rows = matrix.tocsr(copy=True)
    rows.sum_duplicates()
    if matrix.format in ("bsr", "dia"):  # Their zeros are padding.
        rows.eliminate_zeros()
    return rows.tocoo(copy=False)


def check_square(matrix: Any) -> None:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        shape = " by ".join(map(str, matrix.shape))
        raise InputError(f"the matrix is {shape}; a graph's must be square")
    reading.checked_vertex_count(str(matrix.shape[0]))


def kept_pairs(entries: Any, options: InputOptions) -> tuple[NDArray[np.uint32], list[str]]:
    """The row and the column of each entry that is an edge, and a note on any missing weights."""
    weights = entries.data
    if weights.dtype.kind == "c":
        if options.weighs and not options.absolute:
            raise InputError("the weights are complex, so a threshold needs `absolute`")
        weights = np.abs(weights)
    weights = np.ascontiguousarray(weights, weights.dtype if weights.dtype == np.float32 else float)
    kept = np.frombuffer(options.threshold.kept_cells(weights.data), bool)
    ends = (entries.row, entries.col) if kept.all() else (entries.row[kept], entries.col[kept])
    pairs = np.column_stack(ends).astype(np.uint32)
    return pairs, reading.Weights.missing_notes(int(np.isnan(weights).sum()), "cell")
