"""The two ways in which a table is stored: as text, or by column."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from parmce._core.reading import Columns, Dialect, ReadOptions
from parmce._read import delimiters
from parmce._read.options import InputOptions
from parmce._read.sample import SAMPLE_ROWS, Record, Sample
from parmce._read.table.grid import Grid


class TextTable:
    def __init__(self, sample: Sample, options: InputOptions) -> None:
        self.sample, self._marks = sample, options.comment_marks
        self.grid, self.has_tags = delimiters.split(sample, options)

    def open(
        self, skipped: int, options: InputOptions, numbers: Iterable[str] = (), **dialect: int
    ) -> ReadOptions:
        """Move past so many rows of the grid. `numbers` show the decimal mark."""
        sample, rows, delimiter = self.sample, self.grid.rows, self.grid.delimiter
        if skipped:
            sample.skip_record(rows[skipped - 1])
        elif rows:
            sample.start = rows[0].offset
        mark = delimiters.decimal_mark(delimiter, numbers)
        split = Dialect(delimiter, '"', mark, self._marks, self.has_tags, **dialect)
        return options.for_parser(split, sample.first_line)

    def pieces(self, _columns: Sequence[int]) -> Iterator[bytes]:
        return self.sample.chunks()

    def last_row(self) -> Sequence[str]:
        """Once all the pieces have been read."""
        line = self.sample.tail.rstrip().replace(b"\r", b"\n").rpartition(b"\n")[2]
        if line.count(b'"') % 2:  # It ends a quoted field of several lines.
            return ()
        end = Sample(line.decode(errors="ignore").encode(), complete=True)
        dialect = Dialect(self.grid.delimiter, comment_marks=self._marks, has_tags=self.has_tags)
        return next((row.fields for row in end.records(dialect)), ())


class ColumnTable:
    """A frame, Parquet or a sheet. Its rows count as lines, from 1."""

    def __init__(
        self,
        grid: Grid,
        batches: Callable[[Sequence[int], int], Iterator[Columns]],
        last_row: Sequence[str] = (),
    ) -> None:
        """`batches` yields the chosen columns, without so many rows at their top."""
        self.grid, self.batches, self._last_row = grid, batches, last_row
        self.start = 0  # The rows above the data.

    def open(
        self, skipped: int, options: InputOptions, numbers: Iterable[str] = (), **_dialect: int
    ) -> ReadOptions:
        rows = self.grid.rows
        if self.grid.names is None and rows:
            self.start = rows[skipped - 1].line if skipped else rows[0].line - 1
        dialect = Dialect("\t", decimal_mark=delimiters.decimal_mark("", numbers))
        return options.for_parser(dialect, self.start + 1)

    def pieces(self, columns: Sequence[int]) -> Iterator[Columns]:
        return self.batches(columns, self.start)

    def last_row(self) -> Sequence[str]:
        return self._last_row


class Cells(NamedTuple):
    """A column, or some of its rows, as `Columns` takes it."""

    values: object
    voids: object = None


def sampled_rows(width: int) -> int:
    """A matrix shows itself in far fewer rows than it has."""
    return max(min(SAMPLE_ROWS, 100_000 // max(width, 1)), 40)


def records_of(columns: Iterable[Cells], above: int = 0) -> list[Record]:
    rows = enumerate(Columns(columns).to_rows(), above + 1)
    return [Record(line, 0, fields) for line, fields in rows if any(fields)]


def spelled(value: object) -> str | None:
    """A Python object as the text of a cell. Equal numbers are spelled alike."""
    if value is None:
        return None
    if isinstance(value, bytes):
        text = value.decode(errors="replace")
        return value.hex() if "\ufffd" in text or "\0" in text else text
    if hasattr(value, "total_seconds"):
        return spelled(value.total_seconds())
    if isinstance(value, float) and value.is_integer() and abs(value) <= 2**53:
        return str(int(value))
    if hasattr(value, "as_tuple") and "." in (text := f"{value:f}"):  # A Decimal.
        return text.rstrip("0").rstrip(".")
    return str(value).encode(errors="backslashreplace").decode()
