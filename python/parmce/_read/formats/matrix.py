"""A matrix in a table, whole or a triangle of it, with or without names."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import combinations

from parmce._core import reading
from parmce._core.reading import Dialect, ListedCells, Parser, ReadOptions
from parmce._read.content import Content, Reading
from parmce._read.detect import delimiters, names
from parmce._read.detect.cells import CORNER, cell_delimiter, is_cell, peek_rows
from parmce._read.detect.delimiters import MAX_TITLE_ROWS
from parmce._read.detect.lookalikes import counts_rows
from parmce._read.detect.triangles import find_triangle
from parmce._read.formats import THRESHOLD, Format
from parmce._read.options import MAX_COLUMN, InputOptions
from parmce._read.sample import (
    SAMPLE_FIELDS,
    SAMPLE_RECORDS,
    Record,
    Sample,
    is_count,
    is_number,
    refuse,
)

# Edge lists of numbers are narrower than this, and a table of fewer rows is square by chance.
MIN_MATRIX_WIDTH = 6


def _without_title(rows: list[Record]) -> list[Record]:
    """Leave out a title, and a line that only states the size."""
    for place, row in enumerate(rows[:MAX_TITLE_ROWS]):
        if any(row.fields[1:]) or is_number(row.fields[0]):
            return rows[place + _states_size(row, rows[place + 1 :]) :]
    return rows


def _states_size(row: Record, below: Sequence[Record]) -> bool:
    sizes = " ".join(row.fields).split()
    if not below or len(sizes) > 2 or len(set(sizes)) != 1 or not is_count(sizes[0]):
        return False
    size, width = int(sizes[0]), len(below[0].fields)
    return size > len(sizes) and (width in (size, size + 1) or width == SAMPLE_FIELDS < size)


def _has_shape(sample: Sample, options: InputOptions) -> bool:
    table = peek_rows(sample, options)
    rows = _without_title(table)
    if len(rows) < 3 or all(len(row.fields) < 3 for row in rows):
        return False
    top = rows[0].fields
    if names.has_named_ends(top):
        return not top[0] and _names_its_rows(rows)
    if not top[0] and counts_rows(top[1:]) and len(rows) > len(top) < MIN_MATRIX_WIDTH:
        return False  # A frame of edges, as pandas numbers its rows and columns.
    # The parser refuses a matrix with a bad cell or a second header, where as edges it would pass.
    if _names_its_rows(rows) or _names_its_rows(rows[1:]):
        return True
    if not all(is_cell(cell) for row in rows[1:CORNER] for cell in row.fields[1:CORNER]):
        return False
    triangle = find_triangle(table) or find_triangle(rows)
    if triangle and triangle.is_telling:
        return True
    whole = sample.complete and len(table) < SAMPLE_RECORDS
    return is_square(rows, whole)


def _names_its_rows(rows: Sequence[Record]) -> bool:
    """Say whether the words of the first row recur down the first column, beside numbers."""
    top = [name for name in rows[0].fields if name]
    row_names = [row.fields[0] for row in rows[1:]]
    if len(set(top)) < max(len(top), 2) or len(set(row_names)) < len(row_names):
        return False
    if rows[0].fields[0] and 2 * sum(map(is_number, top)) > len(top):
        return not is_number(top[0]) and top[1 : len(row_names) + 1] == row_names[: len(top) - 1]
    cells = [cell for row in rows[1:CORNER] for cell in row.fields[1:CORNER]]
    shared = len(set(top).intersection(row_names))
    matching = shared > 1 and 2 * shared > min(len(top), len(row_names))
    numeric = 4 * sum(map(is_cell, cells)) >= 3 * len(cells)
    wide = [row for row in rows[1:] if len(row.fields) >= len(top) and is_cell(row.fields[1])]
    return matching and numeric and 2 * len(wide) >= len(row_names)


def is_square(rows: Sequence[Record], whole: bool) -> bool:
    """Judge a table of numbers by its shape and its symmetry."""
    top, body = rows[0].fields, [row.fields for row in rows[1:]]
    width = max(map(len, body))
    has_header = not top[0] or not all(map(is_cell, top[1:]))
    has_header |= counts_rows(top) and len(rows) != width
    has_row_names = not top[0] or len(top) == width - 1 or not all(is_cell(r[0]) for r in body)
    cells = [fields[has_row_names:] for fields in (body if has_header else [top, *body])]
    size = width - has_row_names
    if size < 3:
        return False
    even = len({len(fields) for fields in cells}) == 1
    corner = [fields[:CORNER] for fields in cells[:CORNER]]
    binary = all(cell and reading.parse_number(cell) in (0, 1) for row in corner for cell in row)
    if size >= MIN_MATRIX_WIDTH and binary:  # The parser checks that it is square.
        return True
    if not even:
        return False
    mirrored = _mirrors(corner)
    fractional = not has_row_names and any(re.search(r"[.,]\d", x) for r in corner for x in r[:2])
    varied = len({cell for row in corner[:size] for cell in row}) > 2
    if mirrored and (size >= MIN_MATRIX_WIDTH or (size > 3 and varied and len(cells) > size)):
        return True
    if not (len(cells) == size if whole else len(cells) <= size or width == SAMPLE_FIELDS):
        return False
    if has_row_names and size < MIN_MATRIX_WIDTH:
        if mirrored:
            return binary or varied or not top[0] or size > 3
        return binary and not top[0] and names.is_series(top)
    if (binary and size > 3) or (mirrored and (binary or fractional or size > 3)):
        return True
    hollow = all(reading.parse_number(row[i]) == 0 for i, row in enumerate(corner))
    if mirrored or hollow or size >= MIN_MATRIX_WIDTH or (fractional and not has_header):
        refuse(rows[0], "this could be a matrix or an edge list; give --format matrix or edges")
    return False


def _mirrors(corner: Sequence[Sequence[str]]) -> bool:
    """Say whether the cells are symmetric around a constant diagonal."""

    def value(row: int, column: int) -> float | None:
        number = reading.parse_number(corner[row][column].replace(",", "."))
        return None if number is None else round(number, 9)

    size = min(len(corner), len(corner[0]))
    constant = len({value(i, i) for i in range(size)}) == 1
    return constant and all(value(i, j) == value(j, i) for i, j in combinations(range(size), 2))


def _parser(sample: Sample, options: InputOptions) -> Parser:
    delimiter = delimiters.stated_delimiter(sample, options) or cell_delimiter(sample)
    table = sample.records(Dialect(delimiter), limit=MAX_TITLE_ROWS + 2, width=MAX_COLUMN)
    rows = _without_title(table)
    column_names: list[str] = []
    has_row_names, size, cells, skips_first_row = False, 0, ListedCells.WHOLE, False
    count = len(sample.records(Dialect(delimiter), len(sample.text), 1)) if sample.complete else 0
    triangle = find_triangle(table, options.header, count)
    if triangle:
        rows = table
    else:
        triangle = find_triangle(rows, options.header, count - (len(table) - len(rows)))
    if rows:
        sample.start = rows[0].offset
    if triangle:
        column_names, has_row_names, size, cells, skips_first_row, _ = triangle
        lacks_diagonal = cells in (ListedCells.BELOW_DIAGONAL, ListedCells.ABOVE_DIAGONAL)
        if lacks_diagonal and not column_names and not has_row_names:
            options.note(
                "the triangle is taken to lack its diagonal; names for its rows would tell"
            )
    elif rows:
        column_names, has_row_names, size = _layout(sample, rows, delimiter, options)
    if column_names:
        sample.skip_record(rows[0])
    numbers = (cell for row in rows[1:] for cell in row.fields[1:SAMPLE_FIELDS])
    dialect = Dialect(delimiter, decimal_mark=delimiters.decimal_mark(delimiter, numbers))
    body = ReadOptions(dialect, sample.first_line, options.threshold, options.mutual)
    return reading.matrix_parser(body, size, column_names, has_row_names, cells, skips_first_row)


def _layout(
    sample: Sample, rows: Sequence[Record], delimiter: str, options: InputOptions
) -> tuple[list[str], bool, int]:
    """Return the column names, whether the rows have names, and the number of columns."""
    top = list(rows[0].fields)
    below = [row.fields for row in rows[1:]]
    firsts = [fields[0] for fields in below]
    width = max(map(len, below), default=len(top))
    has_header = options.header
    if has_header is None:
        # Names may be numbers: then the corner is empty or missing, or there is one row too many.
        count = len(sample.records(Dialect(delimiter), limit=len(top) + 2, width=1))
        extra_row = count > len(top) if sample.complete else len(top) > 2 and counts_rows(top)
        blank_corner = not top[0] and all(firsts) and all(top[1:-1])
        worded = not all(map(is_cell, top[1:])) or (len(top) == 1 and not is_cell(top[0]))
        distinct = len(set(top)) == len(top)
        short = len(top) == width - 1 and all(len(fields) == width for fields in below)
        numbered_rows = firsts == top[1 : len(firsts) + 1] and not is_cell(top[0])
        has_header = worded or (distinct and (blank_corner or extra_row or short or numbered_rows))
    if not has_header:
        has_row_names = not all(map(is_cell, [top[0], *firsts]))
        line = sample.line_at(rows[0].offset)
        blank_end = line.endswith(delimiter.encode()) and width > len(top)
        return [], has_row_names, max(len(top) + blank_end, 1) - has_row_names
    while len(top) > 1 and not top[-1]:
        top.pop()
    filled = max((max(i for i, x in enumerate(["-", *f]) if x) for f in below), default=0)
    if filled == len(top) + 1 and top[0]:
        return top, True, len(top)
    by_name = bool(firsts) and set(firsts) <= set(top[1:]) and not is_cell(top[0])
    if not top[0] or not all(map(is_cell, firsts)) or (by_name and len(set(firsts)) == len(firsts)):
        return top[1:], True, len(top) - 1
    return top, False, len(top)


def _read(content: Content, options: InputOptions) -> Reading:
    return content.parse(_parser(content.text, options), options)


FORMAT = Format(
    _read,
    options=("delimiter", "header", *THRESHOLD),
    shape=_has_shape,
    guessed_as="a matrix",
)
