"""The edges of a stored sparse matrix. SciPy unpickles nothing to load one."""

from __future__ import annotations

from typing import Any

import numpy as np
import scipy.sparse

from parmce._core import reading
from parmce._read import sparse
from parmce._read.feeding import Reading
from parmce._read.options import InputOptions
from parmce._read.unpacking import Container, library_errors


def read(container: Container, options: InputOptions) -> Reading:
    advice = ", or is no sparse matrix; write one with scipy.sparse.save_npz"
    with library_errors(".npz file", advice), np.errstate(all="ignore"):
        container.file.seek(0)
        matrix = scipy.sparse.load_npz(container.file)
        sparse.check_shape(matrix, options)
        _check_indices(matrix)
        entries = sparse.entries_of(matrix)
    del matrix
    graph, notes = sparse.graph_of(entries, options)
    return graph, reading.numbered_labels(graph.vertex_count, 0, options.threads), notes


def _check_indices(matrix: Any) -> None:
    """SciPy's own loops trust them."""
    if hasattr(matrix, "check_format"):
        matrix.check_format(full_check=True)
        if (matrix.indptr[1:] < matrix.indptr[:-1]).any():  # It misses this if the last is 0.
            raise ValueError("indptr must not decrease")
