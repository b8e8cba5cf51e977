"""The entries of a stored sparse matrix, found with NumPy alone. Nothing is ever unpickled."""

from __future__ import annotations

import tokenize
import zipfile
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from parmce._core import reading
from parmce._errors import InputError
from parmce._input.archives import zip_failures
from parmce._input.content import Reading
from parmce._input.number_weights import kept_entries
from parmce._input.options import InputOptions

Entries = tuple[NDArray[Any], NDArray[Any], NDArray[Any]]  # Rows, columns and values.

_HEADER_FAILURES = (SyntaxError, TypeError, tokenize.TokenError)  # It is a Python literal.
_DAMAGED = "the sparse matrix is damaged"


class _Arrays:
    def __init__(self, file: IO[bytes]) -> None:
        self._archive = zipfile.ZipFile(file)
        self.names = [name[:-4] for name in self._archive.namelist() if name.endswith(".npy")]

    def get(self, name: str, kinds: str = "iu", dimensions: int = 1) -> NDArray[Any]:
        if name not in self.names:
            raise InputError(f"{_DAMAGED}: it has no array `{name}`")
        with self._archive.open(f"{name}.npy") as member:
            try:
                array: NDArray[Any] = np.lib.format.read_array(member, allow_pickle=False)
            except ValueError as error:
                if "pickle" not in str(error):
                    raise
                raise InputError(f"`{name}` holds pickled objects, which could run code") from None
            member.read(1)  # This reaches the checksum.
        if array.dtype.kind not in kinds or array.ndim != dimensions:
            raise InputError(f"{_DAMAGED}: `{name}` has the wrong type or shape")
        return array.astype(np.int64) if kinds == "iu" else array

    def values(self, dimensions: int = 1) -> NDArray[Any]:
        return self.get("data", "biufc", dimensions)


def read_npz(file: IO[bytes], options: InputOptions) -> Reading:
    failures: tuple[type[Exception], ...] = (*zip_failures(), *_HEADER_FAILURES)
    try:
        arrays = _Arrays(file)
        size = _size(arrays)
        rows, columns, values = _summed(_entries(arrays, size), size)
    except InputError:
        raise
    except failures as error:
        raise InputError(f"the .npz file is truncated or damaged ({error})") from None
    kept, missing = kept_entries(values, options)
    pairs = np.column_stack([rows[kept], columns[kept]]).astype(np.uint32)
    graph, labels, notes = reading.graph_from_named_pairs(
        map(str, range(size)), (), (), pairs.ravel().data, options.mutual, 0, options.threads
    )
    return graph, labels, notes + reading.Weights.missing_notes(missing, "cell")


def _size(arrays: _Arrays) -> int:
    if not {"format", "shape"} <= set(arrays.names):
        raise InputError(
            f"this .npz file holds the arrays {', '.join(arrays.names[:8])}, not a sparse matrix; "
            "write one with scipy.sparse.save_npz"
        )
    shape = arrays.get("shape").tolist()
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InputError(f"the matrix is {' by '.join(map(str, shape))}; a graph's must be square")
    return reading.checked_vertex_count(str(shape[0]))


def _entries(arrays: _Arrays, size: int) -> Entries:
    layout = arrays.get("format", "SU", 0).astype(str).item()
    if layout == "coo":
        if "coords" in arrays.names:
            rows, columns = arrays.get("coords", dimensions=2)
            return rows, columns, arrays.values()
        return arrays.get("row"), arrays.get("col"), arrays.values()
    if layout == "dia":
        offsets, values = arrays.get("offsets"), arrays.values(2)[:, :size]
        if len(offsets) != len(values):
            raise InputError(_DAMAGED)
        diagonals, columns = np.nonzero(values)  # Its zeros are padding.
        rows = columns - offsets[diagonals]
        inside = (rows >= 0) & (rows < size)
        return rows[inside], columns[inside], values[diagonals, columns][inside]
    if layout not in ("csr", "csc", "bsr"):
        raise InputError(f"SciPy has no sparse format {layout[:20]!r}")
    starts, minor = arrays.get("indptr"), arrays.get("indices")
    values = arrays.values(3 if layout == "bsr" else 1)
    height, width = values.shape[1:] or (1, 1)
    lengths = np.diff(starts)
    fitting = len(lengths) * height == size and len(values) == len(minor)
    if (
        not fitting
        or starts[:1].tolist() != [0]
        or starts.min() < 0
        or starts[-1] > len(minor)
        or (lengths < 0).any()
    ):
        raise InputError(_DAMAGED)
    major = np.repeat(np.arange(len(lengths)), lengths)
    minor, values = minor[: len(major)], values[: len(major)]
    if layout == "bsr":
        block, row, column = np.nonzero(values)
        return (
            major[block] * height + row,
            minor[block] * width + column,
            values[block, row, column],
        )
    return (major, minor, values) if layout == "csr" else (minor, major, values)


def _summed(entries: Entries, size: int) -> Entries:
    """Entries of the same cell add up, as they do in SciPy."""
    rows, columns, values = entries
    if not len(rows) == len(columns) == len(values):
        raise InputError(_DAMAGED)
    if not len(rows):
        return entries
    if min(rows.min(), columns.min()) < 0 or max(rows.max(), columns.max()) >= size:
        raise InputError(f"{_DAMAGED}: an entry lies outside it")
    cells = rows * size + columns
    if any((np.diff(order) > 0).all() for order in (cells, columns * size + rows)):
        return entries
    order = np.argsort(cells)
    firsts = np.flatnonzero(np.diff(cells[order], prepend=-1))
    with np.errstate(all="ignore"):
        sums = np.add.reduceat(values[order], firsts, dtype=values.dtype)
    return rows[order[firsts]], columns[order[firsts]], sums
