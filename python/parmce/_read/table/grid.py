"""The first rows of a table, wherever they came from, and the stop that shows them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, NoReturn

from parmce._errors import InputError
from parmce._read.options import Column
from parmce._read.sample import Record, cite
from parmce._read.table import names
from parmce._read.table.kinds import Kind, kind_of_column

_SHOWN_ROWS = 4
_SHOWN_COLUMNS = 8
_SHOWN_CHARACTERS = 18
_OF_FILES = ("`format", "`header", "`delimiter")


class Grid(NamedTuple):
    """All that `describe` knows of a table."""

    rows: Sequence[Record]  # Those that are not empty.
    complete: bool  # There are no more.
    names: Sequence[str] | None = None  # Of the columns, where a frame or Parquet declares them.
    comments: Sequence[Sequence[str]] = ()  # Above the rows, split, the nearest first.
    suffix: str = ""  # Of the file's name.
    delimiter: str = ""  # Empty unless it is text.
    first_number: int = 1  # By which the user calls the first column. A frame's index has none.
    is_frame: bool = False
    has_text_names: bool = True  # Otherwise they are numbers, and so were no row of a file.

    def stop(self, cause: str, *advice: str) -> NoReturn:
        """Refuse the table. Each piece of advice settles the matter in its own way."""
        usable = [text for text in advice if not (self.is_frame and text.startswith(_OF_FILES))]
        remedy = f"; give {', or '.join(usable)}" if usable else ""
        raise InputError(f"{cause}{remedy}\n{self._shown()}")

    def _shown(self) -> str:
        rows = [("", self.names)] if self.names else []
        rows += [(f"line {row.line}", row.fields) for row in self.rows[:_SHOWN_ROWS]]
        width = min(max((len(cells) for _, cells in rows), default=0), _SHOWN_COLUMNS)
        numbers = range(self.first_number, self.first_number + width)
        lines = [["column", *(str(number) if number > 0 else "index" for number in numbers)]]
        lines += [[side, *map(_shortened, cells[:width])] for side, cells in rows]
        widths = [max(len(line[i]) for line in lines if i < len(line)) for i in range(width + 1)]
        return "\n".join("  " + "  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)


def _shortened(cell: str) -> str:
    cell = " ".join(cell[:200].split())
    return cell if len(cell) <= _SHOWN_CHARACTERS else cell[: _SHOWN_CHARACTERS - 3] + "..."


def filled_width(row: Record) -> int:
    """Without the empty cells at its end."""
    fields = row.fields
    return len(fields) if fields[-1] else max((i for i, x in enumerate(fields, 1) if x), default=0)


class Table:
    """Some rows of a grid, by column, under their header if they have one. Columns count from 0."""

    def __init__(self, grid: Grid, header: Sequence[str], rows: Sequence[Record]) -> None:
        self.grid, self.header, self.rows = grid, header, rows
        self.width = max(len(header), max((len(row.fields) for row in rows), default=0))
        self._cells: dict[int, list[str]] = {}
        self._kinds: dict[int, Kind] = {}

    @property
    def columns(self) -> range:
        """Those that are looked at."""
        return range(min(self.width, names.MAX_COLUMNS))

    def below(self, count: int) -> Table:
        """Without so many of its first rows."""
        return Table(self.grid, self.header, self.rows[count:])

    def cells(self, column: int) -> list[str]:
        """One for each row."""
        if column not in self._cells:
            self._cells[column] = [
                row.fields[column] if column < len(row.fields) else "" for row in self.rows
            ]
        return self._cells[column]

    def labels(self, *columns: int) -> set[str]:
        return set().union(*map(self.cells, columns)) - {""}

    def kind(self, column: int) -> Kind:
        if column not in self._kinds:
            self._kinds[column] = kind_of_column(self.cells(column))
        return self._kinds[column]

    def is_numeric(self, column: int) -> bool:
        return self.kind(column) in (Kind.INTEGER, Kind.NUMBER)

    def holds_dictionaries(self, column: int) -> bool:
        """As NetworkX writes the attributes of edges."""
        return any(cell.startswith("{") for cell in self.cells(column))

    def is_index(self, column: int) -> bool:
        """That of a frame, or one of the leading columns of a header that have no name."""
        is_unnamed = all(map(names.is_blank, self.header[: column + 1]))
        return self.number(column) < 1 or (column < len(self.header) and is_unnamed)

    def name(self, column: int) -> str:
        return self.header[column] if column < len(self.header) else ""

    def number(self, column: int) -> int:
        """As the user gives it."""
        return column + self.grid.first_number

    def spell(self, *columns: int) -> str:
        """Such as "columns 2 ('from') and 3 ('to')"."""
        spelled = (
            (str(self.number(column)) if self.number(column) > 0 else "index")
            + (f" ({cite(self.name(column))})" if self.name(column) else "")
            for column in columns
        )
        return f"column{'s' * (len(columns) > 1)} {' and '.join(spelled)}"

    def option(self, ends: names.Pair) -> str:
        """The advice that makes these the ends."""
        source, target = map(self.number, ends)
        if min(source, target) < 1:  # An index has no number.
            if self.grid.is_frame:
                return "frame.reset_index()"
            return f"`columns={','.join(map(self.name, ends))!r}`"
        return f"`columns=({source}, {target})`"

    def find(self, option: str, given: Column) -> int:
        if isinstance(given, int):
            return max(given - self.grid.first_number, 0)
        column = names.find_column(self.header, given)
        if column is None:
            hint = "" if self.header else "; no header was found, so give a number"
            self.grid.stop(f"`{option}`: no column is named {given!r}{hint}")
        return column
