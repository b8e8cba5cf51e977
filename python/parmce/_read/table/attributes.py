"""Chooses the columns of weights, signs and times."""

from __future__ import annotations

from collections.abc import Sequence

from parmce._core import reading
from parmce._read.options import InputOptions
from parmce._read.sample import Record
from parmce._read.table import names
from parmce._read.table.doubts import MIN_ROWS
from parmce._read.table.ends import find_layout
from parmce._read.table.grid import Grid, Table
from parmce._read.table.kinds import Kind, are_unix_times, kind_of, value_of

_SIGNS = ("+", "-")


def without_leading_signs(grid: Grid, options: InputOptions) -> tuple[Grid, bool]:
    """Take `+` and `-` off the rows of a stream, as the parser will. Say whether it is to."""
    rows = grid.rows
    if not grid.delimiter or options.sign_column is not None:
        return grid, False
    named = names.end_pairs(rows[0].fields) if rows else []
    # A graph's `-,b` has a missing id, and so has a stream's under a header of two columns.
    has_pairs = not options.streaming or (bool(named) and len(rows[0].fields) == 2)
    signed = [
        row.fields[0] in _SIGNS and not row.opens_quoted and len(row.fields) > 1 + has_pairs
        for row in rows
    ]
    if not options.streaming:
        if any(signed) and not (options.columns or options.missing):
            line = rows[signed.index(True)].line
            grid.stop(
                f"line {line} begins with a sign, as a change for `parmce incremental` does",
                "`columns=(2, 3)` to read every row as an edge",
                "`missing='-'` if it stands for a missing id",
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


def choose_weights(table: Table, used: Sequence[int], options: InputOptions) -> int:
    """The column named weight, else a known layout's score, else the only one that could be."""
    layout = find_layout(table)
    named = names.find_column(table.header, "weight")
    if named is not None and named not in used:
        return named
    if layout and layout.scores:
        return layout.scores[0]
    others = [i for i in table.columns if i not in used and table.number(i) > 0]
    numeric = [i for i in others if _holds_numbers(table, i)]
    likely = [i for i in numeric if not _is_time_or_id(table, i)]
    if len(likely) == 1:
        return likely[0]
    counting = ["`count_repeats` to weigh an edge by its rows"] * (not options.streaming)
    if numeric:
        cause = "the weights could be in" if likely else "the only numbers are times or ids, in"
        cause += f" {table.spell(*(likely or numeric)[:4])}"
        choices = (f"`weight_column={table.number(i)}`" for i in (likely or numeric)[:6])
        table.grid.stop(cause, *choices, *counting * (not likely))
    if len(table.rows) >= MIN_ROWS or table.grid.names is not None:
        cause = f"{options.weights_user} needs weights, and no edge has one that is a number"
        table.grid.stop(cause, *counting)
    return max(used) + 1  # The first rows of a stream may be deletions, which need none.


def _holds_numbers(table: Table, column: int) -> bool:
    """Or only placeholders, so far. The parser refuses any other text among the numbers."""
    cells = table.cells(column)
    if table.kind(column) is Kind.EMPTY:
        return any(cells) or (not cells and bool(table.name(column)))
    numbers = sum(kind_of(cell) in (Kind.INTEGER, Kind.NUMBER) for cell in cells)
    is_mostly = table.is_numeric(column) or 2 * numbers >= sum(map(bool, cells))
    return is_mostly or table.holds_dictionaries(column)


def _is_time_or_id(table: Table, column: int) -> bool:
    name = table.name(column)
    pairs = [] if names.is_series(table.header) else names.end_pairs(table.header)
    is_id = table.is_index(column) or names.is_id(name) or any(column in pair for pair in pairs)
    return is_id or names.plain(name) in names.TIMES or are_unix_times(table.cells(column))


def check_deletions(table: Table, used: Sequence[int], options: InputOptions) -> None:
    """Refuse a column of signs that no option names. Outside a stream, + and - are attributes."""
    for column in (i for i in table.columns if i not in used):
        name, cells = names.plain(table.name(column)), table.labels(column)
        is_named = name in names.OPERATIONS or (name == "sign" and options.streaming)
        if not (cells and (is_named or table.kind(column) is Kind.WORD)):
            continue
        signs = {reading.sign_word_deletes(cell) for cell in cells}
        are_signs = None not in signs and (options.streaming or not cells <= {*_SIGNS})
        are_units = {*map(value_of, cells)} == {1, -1}
        if are_signs or (is_named and (True in signs or are_units)):
            option = f"`sign_column={table.number(column)}`"
            table.grid.stop(
                f"{table.spell(column)} seems to say which rows delete",
                option if options.streaming else f"{option} to `parmce incremental`",
                f"{table.option((used[0], used[1]))} to read every row as an edge",
            )
