"""The edges of a stored sparse matrix. SciPy unpickles nothing to load one."""

from __future__ import annotations

from typing import IO, Any

import numpy as np
import scipy.sparse

from parmce._core import reading
from parmce._errors import InputError
from parmce._read.content import Reading
from parmce._read.number_weights import kept_entries
from parmce._read.options import InputOptions


def read_npz(file: IO[bytes], options: InputOptions) -> Reading:
    try:
        with np.errstate(all="ignore"):
            entries = _entries(scipy.sparse.load_npz(file))
    except (InputError, MemoryError):
        raise
    except Exception as error:  # SciPy lets whatever a damaged array causes pass.
        cause = str(error).replace(f" {file}", "")
        raise InputError(
            f"the .npz file is truncated or damaged, or is no sparse matrix ({cause}); "
            "write one with scipy.sparse.save_npz"
        ) from None
    kept, missing = kept_entries(entries.data, options)
    pairs = np.column_stack([entries.row[kept], entries.col[kept]]).astype(np.uint32)
    labels = map(str, range(entries.shape[0]))
    graph, names, notes = reading.graph_from_named_pairs(
        labels, (), (), pairs.ravel().data, options.mutual, 0, options.threads
    )
    return graph, names, notes + reading.Weights.missing_notes(missing, "cell")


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
