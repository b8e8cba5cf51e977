"""The edges of a stored sparse matrix. SciPy unpickles nothing to load one."""

from __future__ import annotations

from typing import Any

import numpy as np
import scipy.sparse

from parmce._core import reading
from parmce._errors import InputError
from parmce._read.feeding import Reading
from parmce._read.options import InputOptions
from parmce._read.unpacking import Container, library_errors


def read(container: Container, options: InputOptions) -> Reading:
    advice = ", or is no sparse matrix; write one with scipy.sparse.save_npz"
    with library_errors(".npz file", advice), np.errstate(all="ignore"):
        container.file.seek(0)
        entries = _entries(scipy.sparse.load_npz(container.file))
    weights = entries.data
    if weights.dtype.kind == "c":
        if options.weighs and not options.absolute:
            raise InputError("the weights are complex, so a threshold needs --absolute")
        weights = np.abs(weights)
    weights = np.ascontiguousarray(weights, weights.dtype if weights.dtype == np.float32 else float)
    kept = np.frombuffer(options.threshold.kept_cells(weights.data), bool)
    pairs = np.column_stack([entries.row[kept], entries.col[kept]]).astype(np.uint32)
    labels = map(str, range(entries.shape[0]))
    graph, names, notes = reading.graph_from_named_pairs(
        labels, (), (), pairs.ravel().data, options.mutual, 0, options.threads
    )
    return graph, names, notes + reading.Weights.missing_notes(int(np.isnan(weights).sum()), "cell")


def _entries(matrix: Any) -> Any:
    """As coordinates, with each cell once."""
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        shape = " by ".join(map(str, matrix.shape))
        raise InputError(f"the matrix is {shape}; a graph's must be square")
    reading.checked_vertex_count(str(matrix.shape[0]))
    if hasattr(matrix, "check_format"):  # SciPy's own loops trust the indices.
        matrix.check_format(full_check=True)
        if (matrix.indptr[1:] < matrix.indptr[:-1]).any():  # It misses this if the last is 0.
            raise ValueError("indptr must not decrease")
    rows = matrix.tocsr()
    rows.sum_duplicates()
    if matrix.format in ("bsr", "dia"):  # Their zeros are padding.
        rows.eliminate_zeros()
    return rows.tocoo()
