"""The rows of a Parquet file, a batch at a time."""

from __future__ import annotations

import contextlib
import io
import os
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import IO, Any

import pyarrow as pa
import pyarrow.parquet as pq
from pyarrow import csv

from parmce._errors import InputError
from parmce._ordered_map import ordered_map
from parmce._read.cells_as_text import quoted
from parmce._read.options import InputOptions

_CELLS_PER_BATCH = 1 << 18
_MIN_ROWS_PER_BATCH = 1 << 10  # Each column of each batch takes some steps of Python.
_FIRST_CELLS = 1 << 14  # Often enough for a sample.
# A thread holds all rows of its task. A larger row group is read a batch at a time, on one.
_MAX_ROWS_PER_TASK = 1 << 21
_BUFFER_BYTES = 1 << 20
_UNNAMED_INDEX = "__index_level_"


@contextlib.contextmanager
def _reading() -> Iterator[None]:
    try:
        yield
    except (InputError, MemoryError):
        raise
    except (pa.ArrowException, OSError, ValueError, KeyError, TypeError) as error:
        cause = " ".join(str(error).split())
        raise InputError(f"the Parquet file is truncated or damaged ({cause})") from None


class _Cursor(io.RawIOBase):
    """A position of its own in a file. Arrow seeks and then reads, so threads cannot share one."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self._position = 0

    def readable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        starts = 0, self._position, os.fstat(self._file.fileno()).st_size
        self._position = starts[whence] + offset
        return self._position

    def read(self, size: int = -1) -> bytes:
        data = os.pread(self._file.fileno(), size, self._position)
        self._position += len(data)
        return data


class ParquetTable:
    def __init__(self, file: IO[bytes], options: InputOptions) -> None:
        self._threads = options.threads
        self._file = file
        self._metadata = None
        with _reading():
            opened = self._open()
            self._metadata = metadata = opened.metadata
            groups = map(metadata.row_group, range(metadata.num_row_groups))
            self._group_rows: list[int] = [group.num_rows for group in groups]
            schema = opened.schema_arrow
            self._names: list[str] = schema.names
            self._nested = {field.name for field in schema if pa.types.is_nested(field.type)}
            index = (schema.pandas_metadata or {}).get("index_columns", [])
            ranges = [entry.get("name") for entry in index if isinstance(entry, dict)]
            index = [name for name in index if name in self._names]
        for name in filter(None, ranges):
            options.note(f"pandas stored the index {name!r} only as a range, so it is no column")
        if len(set(self._names)) < len(self._names):
            raise InputError("several columns have the same name")
        if len(self._names) - len(self._nested) < 2:
            raise InputError("a table of edges needs two columns that hold a label each")
        # pandas stores its index last, but shows it first. Mere row numbers can stay behind.
        is_square = metadata.num_rows == len(self._names) - 1
        if index != [f"{_UNNAMED_INDEX}0__"] or is_square:
            self._names = index + [name for name in self._names if name not in index]

    def chunks(self) -> Iterator[bytes]:
        """Yield the header and all rows as text."""
        shown = ("" if name.startswith(_UNNAMED_INDEX) else name for name in self._names)
        yield ("\t".join(map(quoted, shown)) + "\n").encode()
        for batch in self._batches(range(len(self._names)), _FIRST_CELLS):
            yield batch.text()

    def select(self, columns: Sequence[int]) -> Iterator[_Batch]:
        if max(columns) >= len(self._names):
            raise InputError(f"the table has no column {max(columns) + 1}")
        for name in self._nested.intersection(self._names[column] for column in columns):
            raise InputError(f"the column {name!r} holds lists or records")
        if self._threads == 1 or max(self._group_rows, default=0) > _MAX_ROWS_PER_TASK:
            return self._batches(columns, _CELLS_PER_BATCH)

        def read(groups: list[int]) -> list[_Batch]:
            batches = self._batches(columns, _CELLS_PER_BATCH, groups)
            return [batch.prepared() for batch in batches]

        return chain.from_iterable(ordered_map(read, self._tasks(), self._threads))

    def _open(self) -> Any:
        file = self._file
        source = pa.BufferReader(file.getvalue()) if isinstance(file, io.BytesIO) else _Cursor(file)
        return pq.ParquetFile(
            source, metadata=self._metadata, buffer_size=_BUFFER_BYTES, pre_buffer=False
        )

    def _tasks(self) -> Iterator[list[int]]:
        """Runs of row groups, each enough for a batch."""
        groups, rows = [], 0
        for group, group_rows in enumerate(self._group_rows):
            groups.append(group)
            if (rows := rows + group_rows) >= _CELLS_PER_BATCH:
                yield groups
                groups, rows = [], 0
        if groups:
            yield groups

    def _batches(
        self, columns: Sequence[int], cells: int, groups: list[int] | None = None
    ) -> Iterator[_Batch]:
        places = {self._names[c]: c for c in columns if self._names[c] not in self._nested}
        rows = max(cells // max(len(places), 1), _MIN_ROWS_PER_BATCH)
        with _reading():
            for batch in self._open().iter_batches(rows, groups, list(places), use_threads=False):
                yield _Batch({column: batch[name] for name, column in places.items()})


class _Batch:
    def __init__(self, columns: dict[int, Any]) -> None:
        self._columns = columns
        self._text: bytes | None = None

    def prepared(self) -> _Batch:
        """Make its text now, if that is how it will be read."""
        if self.integer_ends() is None:
            self._text, self._columns = self.text(), {}
        return self

    def integer_ends(self) -> tuple[memoryview, memoryview] | None:
        columns = list(self._columns.values())
        if len(columns) != 2 or not all(
            pa.types.is_integer(c.type) and not c.null_count for c in columns
        ):
            return None
        # What is too large for the signed type looks negative, and then goes as text.
        if len({c.type.bit_width for c in columns}) > 1 or columns[0].type.bit_width < 32:
            columns = [column.cast(pa.int64(), safe=False) for column in columns]
        source, target = map(_values, columns)
        return source, target

    def text(self) -> bytes:
        if self._text is not None:
            return self._text
        rows = len(next(iter(self._columns.values())))
        width = max(self._columns) + 1
        text = pa.BufferOutputStream()
        with _reading():
            cells = [
                _plain(self._columns[i]) if i in self._columns else pa.nulls(rows)
                for i in range(width)
            ]
            table = pa.RecordBatch.from_arrays(cells, names=list(map(str, range(width))))
            csv.write_csv(table, text, csv.WriteOptions(include_header=False, delimiter="\t"))
            lines: bytes = text.getvalue().to_pybytes()
            if not lines.isascii():
                lines.decode()  # Nothing has checked that a string is UTF-8.
        return lines


def _values(column: Any) -> memoryview:
    size = column.type.bit_width // 8
    data = memoryview(column.buffers()[1])[column.offset * size :][: len(column) * size]
    return data.cast("i") if size == 4 else data.cast("q")


def _plain(column: Any) -> Any:
    """In a type that Arrow can write. A value is spelled the same in whichever batch it stands."""
    kind, types = column.type, pa.types
    if types.is_dictionary(kind):
        return _plain(column.dictionary_decode())
    if types.is_integer(kind) or types.is_string(kind) or types.is_null(kind):
        return column
    if types.is_boolean(kind):
        return column.cast(pa.int8())
    if types.is_floating(kind):
        return _whole_as_integers(column)
    if types.is_timestamp(kind):  # Without its zone it is in UTC, as a time without an offset is.
        column = column.cast(pa.timestamp(kind.unit))
    try:
        return column.cast(pa.string())
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
        return pa.array(map(_as_text, column.to_pylist()), pa.string())


def _as_text(value: object) -> str | None:
    if not isinstance(value, bytes):
        return None if value is None else str(value)
    try:
        return value.decode()
    except UnicodeDecodeError:
        return value.hex()


def _whole_as_integers(column: Any) -> Any:
    """Ids turn into floats beside a missing one, and Arrow writes large floats with exponents."""
    from pyarrow import compute

    if column.type == pa.float16():
        column = column.cast(pa.float32())
    integers = column.cast(pa.int64(), safe=False)
    is_whole = compute.equal(integers.cast(column.type, safe=False), column)
    return compute.if_else(is_whole, integers.cast(pa.string()), column.cast(pa.string()))
