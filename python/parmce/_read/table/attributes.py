"""Chooses the columns of weights, signs and times."""

from __future__ import annotations

from collections.abc import Sequence

from parmce._core import reading
from parmce._read.options import InputOptions
from parmce._read.sample import Record
from parmce._read.table import names
from parmce._read.table.ends import find_layout
from parmce._read.table.grid import Grid, Table
from parmce._read.table.kinds import Kind, are_unix_times, kind_of, value_of
from parmce._read.table.strays import MIN_ROWS

_SIGNS = ("+", "-")


def without_leading_signs(grid: Grid, options: InputOptions) -> tuple[Grid, bool]:
    """Take `+` and `-` off the rows of a stream, as the parser will. Say whether it is to."""
    rows = grid.rows
    if not grid.delimiter or options.sign_column is not None:
        return grid, False
    named = names.end_pairs(rows[0].fields) if rows else []
    is_pair = bool(named) and len(rows[0].fields) == 2  # Under it, `-,b` has a missing id.
    signed = [
        row.fields[0] in _SIGNS
        and not row.opens_quoted
        and len(row.fields) not in (1, 2 * (is_pair or not options.streaming))
        for row in rows
    ]
    if not options.streaming:
        if any(signed) and options.columns is None and options.missing == ():
            line = rows[signed.index(True)].line
            cause = f"line {line} begins with a sign, as a change for `parmce incremental` does"
            grid.stop(
                cause,
                "--columns 2,3 to read every row as an edge",
                "--missing - if it stands for a missing id",
            )
        return grid, False
    if named and 0 not in named[0]:  # The header may name the signs too, as `op,source,target`.
        is_named = names.plain(rows[0].fields[0]) in (*names.OPERATIONS, "sign")
        signed[0] = any(signed) or (len(rows) == 1 and is_named)
        if not signed[0]:
            return grid, False
    # If every row has a sign, column numbers count it, unless the numbers given plainly do not.
    others = (options.weight_column, options.time_column)
    is_counted = 1 not in options.columns if options.columns else 3 not in others
    is_counted &= all(signed[bool(named) :]) and any(signed)
    bare = [row._replace(fields=row.fields[sign:]) for row, sign in zip(rows, signed, strict=True)]
    return grid._replace(rows=bare, first_number=1 + is_counted), True


def with_whole_times(table: Table, column: int) -> Table:
    """Join again what blanks split a time into, as the parser will."""

    def joined(row: Record) -> Record:
        fields = list(row.fields)
        while len(fields) > column + 1 and reading.continues_time(*fields[column : column + 2]):
            fields[column : column + 2] = [" ".join(fields[column : column + 2])]
        return row._replace(fields=fields)

    return Table(table.grid, table.header, list(map(joined, table.rows)))


def holds_dictionaries(table: Table, column: int) -> bool:
    return any(cell.startswith("{") for cell in table.cells(column))


def choose_weights(table: Table, used: Sequence[int]) -> int:
    """The column named weight, else a known layout's score, else the only one that could be."""
    layout = find_layout(table)
    named = names.find_column(table.header, "weight")
    if named is not None and named not in used:
        return named
    if layout and layout.scores:
        return layout.scores[0]
    others = [i for i in table.columns if i not in used and table.number(i) > 0]
    numeric = [i for i in others if _holds_numbers(table, i)]
    likely = [i for i in numeric if not _is_time_or_id(table, i, used)]
    if len(likely) == 1:
        return likely[0]
    if numeric:
        cause = f"the threshold could be on {table.spell(*likely[:4])}"
        if not likely:
            cause = (
                f"{table.spell(*numeric[:4])} seem{'s' * (len(numeric) == 1)} to hold times or ids"
            )
        choices = (f"--weight-column {table.number(i)}" for i in (likely or numeric)[:6])
        table.grid.stop(cause, *choices)
    if len(table.rows) >= MIN_ROWS or table.grid.names is not None:
        table.grid.stop("a threshold needs weights, and no edge has one that is a number")
    return max(used) + 1  # The first rows of a stream may be deletions, which need none.


def _holds_numbers(table: Table, column: int) -> bool:
    """Or only placeholders, so far. The parser refuses any other text among the numbers."""
    cells = table.cells(column)
    if table.kind(column) is Kind.EMPTY:
        return any(cells) or (not cells and bool(table.name(column)))
    numbers = (kind_of(cell) in (Kind.INTEGER, Kind.NUMBER) for cell in cells)
    return (
        2 * sum(numbers) >= sum(map(bool, cells))
        or table.is_numeric(column)
        or holds_dictionaries(table, column)
    )


def _is_time_or_id(table: Table, column: int, ends: Sequence[int]) -> bool:
    name = table.name(column)
    is_index = column < min(ends) and table.header and names.is_blank(name)
    is_end = not names.is_series(table.header) and any(
        column in pair for pair in names.end_pairs(table.header)
    )
    is_named = names.is_id(name) or names.plain(name) in names.TIMES
    return is_index or is_end or is_named or are_unix_times(table.cells(column))


def check_deletions(table: Table, used: Sequence[int], options: InputOptions) -> None:
    """Refuse a column of signs that no option names. Outside a stream, + and - are attributes."""
    for column in (i for i in table.columns if i not in used):
        name, cells = names.plain(table.name(column)), table.labels(column)
        is_named = name in names.OPERATIONS or (name == "sign" and options.streaming)
        if len(cells) > 20 or (table.kind(column) is not Kind.WORD and not is_named):
            continue
        signs = {reading.sign_word_deletes(cell) for cell in cells}
        are_signs = None not in signs and (options.streaming or not cells <= {*_SIGNS})
        are_units = {*map(value_of, cells)} == {1, -1}
        if are_signs or (is_named and (True in signs or are_units)):
            option = f"--sign-column {table.number(column)}"
            table.grid.stop(
                f"{table.spell(column)} seems to say which rows delete",
                option if options.streaming else f"{option} to `parmce incremental`",
                f"{table.option((used[0], used[1]))} to read every row as an edge",
            )
