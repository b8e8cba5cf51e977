"""The top of a table of edges, be it a file, a stream or a frame."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from parmce._errors import InputError
from parmce._read.detect import headers
from parmce._read.options import Column, InputOptions
from parmce._read.sample import Record, cite

NO_COLUMN = -1


class Table(NamedTuple):
    """Its columns count from 0, after the sign if its rows begin with one."""

    header: Sequence[str]
    rows: Sequence[Record] = ()
    header_row: Record | None = None  # Unless the header stands in a comment.
    sign_counts: bool = False  # The user's column numbers include that sign.

    @property
    def width(self) -> int:
        return max([len(self.header), *(len(row.fields) for row in self.rows)])

    def cells(self, column: int) -> list[str]:
        return [row.fields[column] for row in self.rows if column < len(row.fields)]

    def name(self, column: int) -> str:
        return self.header[column] if column < len(self.header) else ""

    def number(self, column: int) -> int:
        """As the user gives it."""
        return column + 1 + self.sign_counts

    def describe(self, *columns: int) -> str:
        """Such as "columns 2 ('from') and 3 ('to')"."""
        described = (
            f"{self.number(column)} ({cite(name)})" if name else str(self.number(column))
            for column, name in zip(columns, map(self.name, columns), strict=True)
        )
        return f"column{'s' * (len(columns) > 1)} {' and '.join(described)}"

    def option(self, ends: tuple[int, int]) -> str:
        return f"--columns {self.number(ends[0])},{self.number(ends[1])}"

    def find(self, flag: str, given: Column) -> int:
        if isinstance(given, int):
            return max(given - 1 - self.sign_counts, 0)
        column = headers.find_column(self.header, given)
        if column is not None:
            return column
        known = f"the header has {', '.join(self.header[:20])}"
        raise InputError(
            f"{flag}: no column is named {given!r}; "
            + (known if self.header else "no header was found, so give a number")
        )

    def taken_columns(self, options: InputOptions) -> list[int]:
        """Those that the user gave for something other than the endpoints."""
        return [
            self.find(flag, given)
            for flag, given in options.other_columns().items()
            if given is not None and (isinstance(given, int) or self.header)
        ]
