"""Parquet: a file, or a folder of parts."""

from __future__ import annotations

import mmap
from collections.abc import Iterator, Sequence
from typing import IO, Any

import narwhals.stable.v2 as nw
import numpy as np
import pyarrow as pa
import pyarrow.dataset as ds

from parmce._core.reading import Columns
from parmce._errors import InputError
from parmce._read.options import InputOptions
from parmce._read.series import cells_of
from parmce._read.stored import ROWS_PER_BATCH, Cells, ColumnTable, records_of, sampled_rows
from parmce._read.table.grid import Grid
from parmce._read.unpacking import library_errors

_UNNAMED_INDEX = "__index_level_0__"


def open_table(file: IO[bytes] | str, options: InputOptions) -> ColumnTable:
    with library_errors("Parquet file"):
        parts = _folder(file) if isinstance(file, str) else _file(file)
        schema, row_count = parts.schema, parts.count_rows()
        names = _in_pandas_order(schema, row_count)
        nested = {field.name for field in schema if pa.types.is_nested(field.type)}
        if len(set(names)) < len(names):
            raise InputError("several columns have the same name")
        if len(names) - len(nested) < 2:
            raise InputError("a table of edges needs two columns that hold a label each")
        plain = [name for name in names if name not in nested]
        head = parts.head(
            sampled_rows(len(names)), columns=plain, batch_size=1024, use_threads=False
        )
        cells = dict(zip(plain, _cells(head), strict=True))
        index = _named_range(schema)
        cells |= {name: _numbers(numbers[: len(head)]) for name, numbers in index.items()}
        names = [*index, *names]
        rows = records_of(cells.get(name, Cells([None] * len(head))) for name in names)

    def batches(columns: Sequence[int], _start: int) -> Iterator[Columns]:
        chosen, start = [names[column] for column in columns], 0
        for name in nested.intersection(chosen):
            raise InputError(f"the column {name!r} holds lists or records")
        stored = [name for name in chosen if name not in index]
        with library_errors("Parquet file"):
            for batch in parts.to_batches(
                columns=stored,
                batch_size=ROWS_PER_BATCH,
                batch_readahead=options.threads,
                fragment_readahead=1,
                use_threads=options.threads > 1,
            ):
                found = dict(zip(stored, _cells(pa.Table.from_batches([batch])), strict=True))
                found |= {name: _numbers(index[name][start:][: len(batch)]) for name in index}
                start += len(batch)
                yield Columns(found[name] for name in chosen)

    grid = Grid(rows, len(head) == row_count, names, first_number=1 - len(index))
    return ColumnTable(grid, batches)


def _format() -> Any:
    return ds.ParquetFileFormat(pre_buffer=False, use_buffered_stream=True, buffer_size=1 << 20)


def _folder(path: str) -> Any:
    try:
        parts = ds.dataset(path, format=_format(), partitioning="hive")
    except pa.ArrowInvalid:
        parts = None
    if not (parts and parts.files):
        raise InputError("Is a directory, and not one of Parquet files alone")
    return parts


def _file(file: IO[bytes]) -> Any:
    data = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
    part = _format().make_fragment(pa.py_buffer(data))
    # The last footer of joined files describes only its own part, and so leaves a gap.
    metadata = part.metadata
    groups = map(metadata.row_group, range(metadata.num_row_groups))
    used = sum(g.column(i).total_compressed_size for g in groups for i in range(g.num_columns))
    if data.find(b"\0PAR1PAR1", 0, len(data) - used) >= 0:
        raise InputError("several Parquet files are joined here; put them in a folder, and name it")
    return ds.FileSystemDataset([part], part.physical_schema, part.format)


def _in_pandas_order(schema: Any, row_count: int) -> list[str]:
    """pandas stores its index last, but shows it first. Mere row numbers can stay behind."""
    names: list[str] = schema.names
    index = (schema.pandas_metadata or {}).get("index_columns", [])
    index = [name for name in index if name in names]
    if index == [_UNNAMED_INDEX] and row_count != len(names) - 1:
        return [name for name in names if name not in index]
    return index + [name for name in names if name not in index]


def _named_range(schema: Any) -> dict[str, range]:
    """pandas stores an index that only counts as no column, though it may be an end."""
    index = (schema.pandas_metadata or {}).get("index_columns", [])
    named = (x for x in index if isinstance(x, dict) and x.get("name") not in (None, *schema.names))
    return {str(x["name"]): range(x["start"], x["stop"], x["step"]) for x in named}


def _numbers(numbers: range) -> Cells:
    return Cells(np.arange(numbers.start, numbers.stop, numbers.step, dtype=np.int64))


def _cells(table: Any) -> list[Cells]:
    table.validate(full=True)  # Nothing has checked that a string is UTF-8.
    return [cells_of(nw.from_native(column, series_only=True)) for column in table.columns]
