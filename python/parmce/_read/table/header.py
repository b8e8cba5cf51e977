"""Finds where a table's data begins: below any title, header and rule."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from parmce._read.options import InputOptions
from parmce._read.sample import Record, cite, is_count
from parmce._read.table import names
from parmce._read.table.grid import Grid, Table, filled_width
from parmce._read.table.kinds import Kind, counts_rows, is_word, kind_of

MAX_TITLE_ROWS = 10
HEADER_ADVICE = ("`header=True` to skip it", "`header=False` to read it as data")


class Top(NamedTuple):
    header: Sequence[str]  # Empty if there is none.
    skipped: int  # The rows above the data.
    header_row: Record | None = None  # Unless a comment or the container has the names.


def find_top(grid: Grid, options: InputOptions) -> Top:
    if grid.names is not None:
        return Top(grid.names, 0)
    rows = grid.rows
    if options.header is False or not rows:
        return Top((), 0)
    widths = {len(row.fields) for row in rows[:MAX_TITLE_ROWS]}
    for comment in grid.comments if not names.end_pairs(rows[0].fields) else ():
        # Prose has any number of words, but delimited rows may end in empty cells.
        fits = len(comment) == max(widths) or (grid.delimiter != " " and len(comment) > max(widths))
        if fits and _is_known(comment, options):
            return Top(comment, 0)

    for place, row in enumerate(rows[:MAX_TITLE_ROWS]):
        if is_rule(row):
            continue
        below = _below(grid, place)
        # A row above it that is as wide may be data, which only known names outweigh.
        is_first = filled_width(row) not in map(filled_width, rows[:place])
        if (is_first or _is_known(row.fields, options)) and _is_header(row, below, options):
            return _under(grid, place, options)
        if _recurs(row, below) or (filled_width(row) > 1 and not any(map(is_word, row.fields))):
            break
    place = 0
    while place < min(len(rows) - 1, MAX_TITLE_ROWS) and _is_title(
        rows[place], _below(grid, place)
    ):
        place += 1
    if not options.header:
        return Top((), place)
    # The header is the first row of several cells, unless lone counts or words are all it has.
    wide = next((i for i in range(place, len(rows)) if filled_width(rows[i]) > 1), place)
    is_counted = wide > 0 and all(is_count(row.fields[0]) for row in rows[:wide])
    if is_counted or (place and kind_of(rows[wide].fields[0]) is not Kind.WORD):
        return Top((), wide)
    return _under(grid, wide, options)


def is_rule(row: Record) -> bool:
    """Say whether it is a line drawn across the table, as SQL and Markdown put under a header."""
    text = "".join(row.fields)
    return not row.quoted and not text.strip("-=_*+|: ") and max(map(len, row.fields)) > 2


def shape_of(cell: str) -> str:
    """Equal for codes of one series, such as n4 and n17, and for all single letters."""
    return "a" if len(cell) == 1 and cell.isalpha() else re.sub(r"\d+", "0", cell)


def is_like_labels(cells: Sequence[str], labels: set[str]) -> bool:
    return {*map(shape_of, cells)} <= {*map(shape_of, labels)}


def _below(grid: Grid, place: int) -> Table:
    """Joined files repeat their header, so that does not count."""
    top, rows = grid.rows[place].fields, grid.rows[place + 1 :]
    start = bool(rows) and is_rule(rows[0])
    return Table(grid, (), [row for row in rows[start:] if row.fields != top])


def _recurs(row: Record, below: Table) -> bool:
    """Say whether the words that would be its labels stand in other rows too."""
    words = set(filter(is_word, [*filter(None, row.fields)][:2]))
    return bool(words) and any(not words.isdisjoint(below.cells(i)) for i in below.columns)


def _is_known(fields: Sequence[str], options: InputOptions) -> bool:
    return _has_given_names(fields, options) or bool(
        names.end_pairs(fields) or names.find_layout(fields)
    )


def _has_given_names(fields: Sequence[str], options: InputOptions) -> bool:
    wanted = options.named_columns()
    return bool(wanted) and all(names.find_column(fields, name) is not None for name in wanted)


def _is_header(row: Record, below: Table, options: InputOptions) -> bool:
    """Known names make a header, and so do cells of other kinds than their columns'."""
    fields = row.fields[: names.MAX_COLUMNS]
    words = [cell for cell in fields if is_word(cell)]
    values = [cell for cell in fields if kind_of(cell) not in (Kind.EMPTY, Kind.WORD)]
    is_numbered = names.is_made_up(values)  # As pandas numbers its columns.
    if filled_width(row) < 2 or not (words or is_numbered):
        return False
    over_values = [
        cell
        for i, cell in enumerate(fields)
        if cell in words and Kind.EMPTY < below.kind(i) < Kind.WORD
    ]
    pairs = names.end_pairs(fields)
    ends = [fields[i] for i in pairs[0]] if pairs else [cell for cell in fields if cell][:2]
    is_known = bool(pairs) or all(map(names.is_noun, ends))
    if _has_given_names(row.fields, options) or names.find_layout(row.fields):
        return True
    if (is_known and over_values) or any(
        map(names.is_attribute, fields if is_known else over_values)
    ):
        return True

    recurs = _recurs(row, below)
    if is_known and is_like_labels(ends, below.labels(*below.columns)):
        # As `node1 node2` is above `node2 node3`.
        return not (recurs or values) and row is below.grid.rows[0] and _either(row, below, options)
    if is_known and not below.rows and below.grid.delimiter == " " and ends[0][-1].isdigit():
        return False
    if not is_known:
        if is_numbered and not recurs and _is_made_up(fields, below):
            return True
        # In a pair of columns, a few numbers may be labels among words.
        is_pair = below.width <= 2 and (recurs or len(below.rows) == len(over_values) == 1)
        is_odd = filled_width(row) not in map(filled_width, below.rows)
        if not over_values or is_pair or _is_title(row, below) or (is_odd and is_count(fields[0])):
            return False
    is_sure = not recurs and (not values or (is_known and is_numbered))
    return is_sure or _either(row, below, options)


def _is_made_up(fields: Sequence[str], below: Table) -> bool:
    """Say whether it has no name for an index, or only numbers the columns above words."""
    first = next((i for i in below.columns if any(below.cells(i))), len(fields))
    if fields[first : first + 1] == [""]:
        return all(below.cells(first))
    labels = below.labels(*(i for i in below.columns if below.kind(i) is Kind.WORD))
    is_named = names.is_made_up(fields) and (below.grid.delimiter != " " or fields[0] != "0")
    return is_named and bool(labels) and not is_like_labels(fields[:1], labels)


def _either(row: Record, below: Table, options: InputOptions) -> bool:
    if not options.header:
        below.grid.stop(f"line {row.line} may be a header or an edge", *HEADER_ADVICE)
    return True


def _is_title(row: Record, below: Table) -> bool:
    """A title begins with a word, none of its words recur, and it is not shaped like the rows."""
    cells = [cell for cell in row.fields if cell]
    if is_rule(row):
        return True
    if not cells or not below.rows or not is_word(cells[0]) or _recurs(row, below):
        return False
    labels = below.labels(*below.columns[:3])
    if is_like_labels(cells[:1], labels):
        return False
    if len(cells) > 1:
        widths = Counter(map(filled_width, below.rows[-MAX_TITLE_ROWS:]))
        usual, count = widths.most_common(1)[0]
        return filled_width(row) not in widths and usual > 1 and count > 1
    # A lone cell also declares a vertex.
    if sum(filled_width(other) == 1 for other in below.rows[MAX_TITLE_ROWS:]):
        return False
    if " " not in cells[0]:
        return len(cells[0]) > 1 and all(map(is_count, labels))
    is_set_off = below.rows[0].line > row.line + 1
    return is_set_off or _case_of(cells[0]) not in map(_case_of, labels)


def _case_of(text: str) -> list[bool]:
    """Tells `My network` from `Ann Lee`."""
    return [word[0].isupper() for word in text.split()]


def _under(grid: Grid, place: int, options: InputOptions) -> Top:
    """The top of a table whose header is this row."""
    row, below = grid.rows[place], _below(grid, place)
    skipped = place + 1 + any(map(is_rule, grid.rows[place + 1 : place + 2]))
    header, widths = list(row.fields), {len(other.fields) for other in below.rows}
    if grid.delimiter == " " and widths and len(header) > max(widths):
        header = [] if not names.end_pairs(header[: max(widths)]) else header  # Names with blanks.
    elif widths == {len(header) + 1} and below.kind(0) is Kind.INTEGER:
        # R's write.table leaves the index out of the header, and quotes it.
        is_quoted = row.quoted and all(other.quoted for other in below.rows)
        is_counting = len(below.rows) > 1 and counts_rows(below.cells(0)) and not options.columns
        if is_counting and not is_quoted and below.kind(1) is Kind.INTEGER:
            grid.stop(
                "the first column may only number the rows", "`columns=(2, 3)`", "`columns=(1, 2)`"
            )
        if is_counting or (is_quoted and len(below.labels(0)) == len(below.rows)):
            header.insert(0, "")
    return Top(header, skipped, row)


def notes_on(top: Top, grid: Grid, options: InputOptions) -> list[str]:
    row = top.header_row
    if not top.skipped or (options.header and top.skipped == 1):
        return []
    if row is None:
        return [f"line {grid.rows[0].line} is skipped as a title"]
    title = "" if row is grid.rows[0] else ", with the title above it"
    spelled = (grid.delimiter.strip() or " ").join(row.fields)
    return [f"line {row.line} is skipped as a header{title}: {cite(spelled)}"]
