"""The columns of frames and of Parquet, through narwhals, as the parsers take them."""

from __future__ import annotations

from typing import Any

import narwhals.stable.v2 as nw
import numpy as np

from parmce._read.stored import Cells, spelled


def holds_text(series: nw.Series[Any]) -> bool:
    if series.dtype in (nw.Categorical, nw.Enum):
        return all(isinstance(x, str) for x in series.cat.get_categories().head(1000).to_list())
    native = series.to_native()
    if not series.implementation.is_pandas() or getattr(native.dtype, "storage", "") == "pyarrow":
        return series.dtype == nw.String
    try:  # Of Python's objects, narwhals looks only at a few. And a string may have no UTF-8.
        return (
            series.dtype == nw.String and "".join(native.dropna().to_numpy()).encode() is not None
        )
    except (TypeError, UnicodeError):
        return False


def cells_of(series: nw.Series[Any]) -> Cells:
    """No Python object is made of a number, a time, or a string that Arrow or Polars holds."""
    dtype = series.dtype
    if dtype == nw.Duration:
        series, dtype = series.dt.total_microseconds() / 1e6, nw.Float64()
    if dtype.is_float():
        return Cells(
            np.ascontiguousarray(
                series.to_numpy(), np.float32 if dtype == nw.Float32 else np.float64
            )
        )
    if dtype in (nw.Int8, nw.Int16, nw.Int32, nw.Int64, nw.UInt8, nw.UInt16, nw.UInt32, nw.Boolean):
        voids = np.ascontiguousarray(series.is_null().to_numpy()) if series.null_count() else None
        whole = series if voids is None else series.cast(nw.Int64).fill_null(0)
        return Cells(np.ascontiguousarray(whole.to_numpy(), np.int64), voids)
    if dtype.is_integer() or dtype in (nw.Datetime, nw.Date) or holds_text(series):
        return Cells(_texts(series if dtype == nw.String else series.cast(nw.String)))
    is_null = series.is_null().to_list()
    return Cells(
        [None if null else spelled(x) for x, null in zip(series.to_list(), is_null, strict=True)]
    )


def _texts(series: nw.Series[Any]) -> object:
    native = series.to_native()
    if not series.implementation.is_pandas_like():
        return native
    if getattr(native.dtype, "storage", "") == "pyarrow":
        return native.array.__arrow_array__()
    return native.to_numpy(object, na_value=None).tolist()
