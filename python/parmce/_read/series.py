"""The columns of frames and of Parquet, through narwhals, as the parsers take them."""

from __future__ import annotations

import contextlib
from typing import Any

import narwhals.stable.v2 as nw
import numpy as np
from numpy.typing import NDArray

from parmce._read.stored import Cells, spelled

_BEYOND_INT64 = (nw.UInt64, nw.Int128, nw.UInt128)


def holds_text(series: nw.Series[Any]) -> bool:
    if series.dtype in (nw.Categorical, nw.Enum):
        return all(isinstance(x, str) for x in series.drop_nulls().unique().to_list())
    if series.dtype != nw.String or not _is_of_objects(series):
        return series.dtype == nw.String
    # narwhals looks only at the first objects, and one of Python's strings may have no UTF-8.
    native = series.to_native()
    for part in (lambda: native, native.dropna):  # Most have no nulls, which take long to find.
        with contextlib.suppress(TypeError, UnicodeError):
            text = "".join(np.asarray(part()).tolist())
            return text.isascii() or bool(text.encode())
    return False


def cells_of(series: nw.Series[Any], is_text: bool = False) -> Cells:
    """No Python object is made of a number, a time, or a string that Arrow or Polars holds.

    `is_text` saves asking `holds_text` again.
    """
    dtype = series.dtype
    if dtype == nw.Duration:
        series, dtype = series.dt.total_microseconds() / 1e6, nw.Float64()
    if isinstance(dtype, nw.Datetime) and dtype.time_zone:  # Older Arrow cannot spell "+02:00".
        series = series.dt.convert_time_zone("UTC")
    if dtype.is_float():
        return Cells(_array(series, np.float32 if dtype == nw.Float32 else np.float64))
    if dtype == nw.Boolean or (dtype.is_integer() and dtype not in _BEYOND_INT64):
        if not series.null_count():
            return Cells(_array(series, np.int64))
        return Cells(
            _array(series.cast(nw.Int64).fill_null(0), np.int64), _array(series.is_null(), bool)
        )
    if is_text or dtype in (*_BEYOND_INT64, nw.Datetime, nw.Date) or holds_text(series):
        return Cells(_texts(series if dtype == nw.String else series.cast(nw.String)))
    cells = zip(series.to_list(), series.is_null().to_list(), strict=True)
    return Cells([None if is_null else spelled(value) for value, is_null in cells])


def _array(series: nw.Series[Any], dtype: type) -> NDArray[Any]:
    if (
        series.implementation.is_pyarrow()
        and series.dtype != nw.Boolean
        and not series.null_count()
    ):
        # Arrow's `to_numpy` imports pandas, which is slow.
        return np.ascontiguousarray(np.from_dlpack(series.to_native().combine_chunks()), dtype)
    return np.ascontiguousarray(series.to_numpy(), dtype)


def _is_of_objects(series: nw.Series[Any]) -> bool:
    is_pandas = series.implementation.is_pandas_like()
    return is_pandas and getattr(series.to_native().dtype, "storage", "") != "pyarrow"


def _texts(series: nw.Series[Any]) -> object:
    native = series.to_native()
    if _is_of_objects(series):
        return np.asarray(native).tolist()
    return native.array.__arrow_array__() if series.implementation.is_pandas_like() else native
