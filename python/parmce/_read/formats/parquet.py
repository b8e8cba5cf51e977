"""Parquet: a file, or a folder of parts. `pyarrow.dataset` would import pandas, which is slow."""

from __future__ import annotations

import mmap
import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain
from pathlib import Path
from typing import IO, Any, NamedTuple
from urllib.parse import unquote

import narwhals.stable.v2 as nw
import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from parmce._core.reading import Columns
from parmce._errors import InputError
from parmce._read.options import InputOptions
from parmce._read.sample import Record
from parmce._read.series import cells_of
from parmce._read.stored import Cells, ColumnTable, records_of, sampled_rows
from parmce._read.table.grid import Grid
from parmce._read.unpacking import library_errors
from parmce._system.ordered_map import ordered_map

ROWS_PER_BATCH = 1 << 17  # Arrow then uses its memory again, and decodes twice as fast.
_UNNAMED_INDEX = "__index_level_0__"
# A thread holds all rows of its row group. Larger ones are read a batch at a time, on one.
_MAX_ROWS_PER_TASK = 1 << 21


class _Part(NamedTuple):
    path: str
    metadata: Any
    # The columns that it does not store: a folder's `key=value`, or an index that only counts.
    implied: dict[str, str | range]

    def batches(
        self, names: Sequence[str], rows: int, group: int | None = None
    ) -> Iterator[list[Cells]]:
        stored = [name for name in names if name not in self.implied]
        groups = None if group is None else [group]
        start = sum(self.metadata.row_group(i).num_rows for i in range(group or 0))
        with library_errors("Parquet file"), pa.OSFile(os.fsencode(self.path)) as file:
            reader = pq.ParquetFile(
                file, metadata=self.metadata, buffer_size=1 << 20, pre_buffer=False
            )
            for batch in reader.iter_batches(rows, groups, stored, use_threads=False):
                some = slice(start, start := start + len(batch))
                yield [
                    _stored(batch[name]) if name in stored else _implied(self.implied[name], some)
                    for name in names
                ]


def open_table(file: IO[bytes] | str, options: InputOptions) -> ColumnTable:
    with library_errors("Parquet file"):
        parts = _folder(file) if isinstance(file, str) else [_file(file)]
        schema = parts[0].metadata.schema.to_arrow_schema()
        row_count = sum(part.metadata.num_rows for part in parts)
        index = [name for name, cells in parts[0].implied.items() if isinstance(cells, range)]
        keys = [name for name in parts[0].implied if name not in index]
        names = [*index, *_in_pandas_order(schema, row_count), *keys]
        _check_columns(names, parts)
        nested = {field.name for field in schema if pa.types.is_nested(field.type)}
        if len(names) - len(nested) < 2:
            raise InputError("a table of edges needs two columns that hold a label each")
    rows = _sample(parts, names, nested)

    def batches(columns: Sequence[int], _start: int) -> Iterator[Columns]:
        chosen = [names[column] for column in columns]
        for name in nested.intersection(chosen):
            raise InputError(f"the column {name!r} holds lists or records")
        groups = [(part, i) for part in parts for i in range(part.metadata.num_row_groups)]
        most = max((part.metadata.row_group(i).num_rows for part, i in groups), default=0)
        if options.threads == 1 or most > _MAX_ROWS_PER_TASK:
            return (Columns(x) for part in parts for x in part.batches(chosen, ROWS_PER_BATCH))

        def read(task: tuple[_Part, int]) -> list[list[Cells]]:
            return list(task[0].batches(chosen, ROWS_PER_BATCH, task[1]))

        return map(Columns, chain.from_iterable(ordered_map(read, groups, options.threads)))

    return ColumnTable(
        Grid(rows, len(rows) == row_count, names, first_number=1 - len(index)), batches
    )


def _sample(parts: Sequence[_Part], names: Sequence[str], nested: set[str]) -> list[Record]:
    plain, wanted = [name for name in names if name not in nested], sampled_rows(len(names))
    rows: list[Record] = []
    for batch in chain.from_iterable(part.batches(plain, wanted) for part in parts):
        cells = dict(zip(plain, batch, strict=True))
        nothing = Cells([None] * len(Columns(batch[:1]).to_rows()))
        rows += records_of((cells.get(name, nothing) for name in names), above=len(rows))
        if len(rows) >= wanted:
            break
    return rows


def _part(path: str, keys: dict[str, str]) -> _Part:
    with pa.OSFile(os.fsencode(path)) as file:
        metadata = pq.ParquetFile(file).metadata
    schema = metadata.schema.to_arrow_schema()
    index = (schema.pandas_metadata or {}).get("index_columns", [])
    ranges = {
        str(x["name"]): range(x["start"], x["stop"], x["step"])
        for x in index
        if isinstance(x, dict) and x["name"] is not None and not keys
    }
    implied: dict[str, str | range] = {**ranges, **keys}
    return _Part(path, metadata, {x: implied[x] for x in implied if x not in schema.names})


def _folder(folder: str) -> list[_Part]:
    """As Spark and DuckDB write one. Names that begin with `_` or `.` are no parts."""
    parts = []
    for root, folders, names in os.walk(folder):
        folders[:] = sorted(name for name in folders if not name.startswith(("_", ".")))
        steps = (step.partition("=") for step in Path(root).relative_to(folder).parts)
        keys = {unquote(key): unquote(value) for key, is_key, value in steps if is_key}
        for name in sorted(name for name in names if not name.startswith(("_", "."))):
            with open(path := os.path.join(root, name), "rb") as file:
                if file.read(4) != b"PAR1":
                    raise InputError(f"Is a directory, in which {name} is no Parquet file")
            parts.append(_part(path, keys))
    if not parts:
        raise InputError("Is a directory, without Parquet files")
    return parts


def _file(file: IO[bytes]) -> _Part:
    part = _part(os.fsdecode(file.name), {})
    # The last footer of joined files describes only its own part, and so leaves a gap.
    used = _last_column_offset(part)
    with mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        if data.find(b"\0PAR1PAR1", 0, len(data) - used) >= 0:
            raise InputError("Parquet files cannot be joined; put them in a folder, and name that")
    return part


def _last_column_offset(part: _Part) -> int:
    """Or 0 if that column is damaged. It is read first: its damaged metadata would abort Python."""
    group, column = part.metadata.num_row_groups - 1, part.metadata.num_columns - 1
    with suppress(InputError, IndexError, StopIteration):
        next(part.batches([part.metadata.schema.column(column).path], 1, group))
        return int(part.metadata.row_group(group).column(column).data_page_offset)
    return 0


def _check_columns(names: Sequence[str], parts: Sequence[_Part]) -> None:
    if len(set(names)) < len(names):
        raise InputError("several columns have the same name")
    for part in parts:
        if lacking := set(names) - {*part.metadata.schema.to_arrow_schema().names, *part.implied}:
            raise InputError(f"the part {part.path} has no column {min(lacking)!r}")


def _in_pandas_order(schema: Any, row_count: int) -> list[str]:
    """pandas stores its index last, but shows it first. Mere row numbers can stay behind."""
    names: list[str] = schema.names
    index = [x for x in (schema.pandas_metadata or {}).get("index_columns", []) if x in names]
    others = [name for name in names if name not in index]
    return others if index == [_UNNAMED_INDEX] and row_count != len(others) else index + others


def _stored(column: Any) -> Cells:
    # Nothing has checked that a string is UTF-8. Most are ASCII, which is quicker to see.
    is_plain = pa.types.is_string(column.type) or pa.types.is_large_string(column.type)
    text = column.buffers()[-1]
    column.validate(full=not (is_plain and text and text.to_pybytes().isascii()))
    return cells_of(nw.from_native(pa.chunked_array([column]), series_only=True))


def _implied(cells: str | range, rows: slice) -> Cells:
    if isinstance(cells, str):
        return Cells(
            [None if cells == "__HIVE_DEFAULT_PARTITION__" else cells] * (rows.stop - rows.start)
        )
    return Cells(np.arange(cells[rows].start, cells[rows].stop, cells.step, dtype=np.int64))
