"""The tables other than edge lists: square matrices, SIF, adjacency lists and groups."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import combinations

from parmce._core import reading
from parmce._core.reading import Comments, Dialect, Parser, ReadOptions
from parmce._input import delimiters, names
from parmce._input.delimiters import BLANKS, CANDIDATES, MAX_TITLE_ROWS
from parmce._input.doubts import counts_rows
from parmce._input.options import MAX_COLUMN, Options
from parmce._input.sample import SAMPLE_FIELDS, SAMPLE_RECORDS, Record, Sample, is_number, refuse

# Cytoscape's own interaction types.
_SIF_RELATIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"}
# Edge lists of numbers are narrower than this, and a table of fewer rows is square by chance.
MIN_MATRIX_WIDTH = 6
# Detection compares this many rows and columns of a matrix.
CORNER = 30
_CELL_WORDS = {"", "-", "na", "nan", "true", "false"}


def is_adjacency_list(sample: Sample, rows: Sequence[Record]) -> bool:
    """Recognise `a: b c` and the comments with which NetworkX opens an adjacency list."""
    if all(row.fields[0].endswith(":") or row.fields[1:2] == [":"] for row in rows):
        if any(field.endswith(",") for row in rows for field in row.fields):
            refuse(rows[0], "this looks like an adjacency list; put only blanks between neighbours")
        return len(rows) > 1
    stamped = re.match(rb"#[^\r\n]*\r?\n# GMT ", sample.text) is not None
    if stamped and any("{" in field for row in rows for field in row.fields):
        refuse(rows[0], "a multi-line adjacency list is not supported; write an edge list")
    return stamped


def table_format(sample: Sample, options: Options) -> str:
    """Return "matrix", "sif" or "edges"."""
    start = sample.start
    stated = delimiters.stated_delimiter(sample, options)
    rows = _table_rows(sample, stated or _matrix_delimiter(sample))
    matrix = _is_matrix(sample, rows)
    if stated is None and b"\t" in sample.text:  # Cytoscape's rule.
        rows = _table_rows(sample, "\t")
    sample.start = start
    if matrix:
        return "matrix"
    return "sif" if options.header is None and _is_sif(rows) else "edges"


def _matrix_delimiter(sample: Sample) -> str:
    """Return the first delimiter that splits most rows into cells without other delimiters."""
    for delimiter in CANDIDATES:
        if delimiter.encode() not in sample.text:
            continue
        rows = sample.records(Dialect(delimiter), limit=CORNER)
        wide = [row for row in rows if len(row.fields) > 1]
        mixed = any(re.fullmatch(r"[\d.,-]+( +[\d.,-]+)+", x) for r in wide for x in r.fields[1:9])
        if wide and 2 * len(wide) >= len(rows) and not mixed:
            return delimiter
    return BLANKS


def _table_rows(sample: Sample, delimiter: str) -> list[Record]:
    return [row for row in sample.records(Dialect(delimiter)) if any(row.fields)]


def _without_title(rows: list[Record]) -> list[Record]:
    for place, row in enumerate(rows[:MAX_TITLE_ROWS]):
        if any(row.fields[1:]) or is_number(row.fields[0]):
            return rows[place:]
    return rows


def _is_cell(field: str) -> bool:
    return field.lower() in _CELL_WORDS or is_number(field)


def _is_matrix(sample: Sample, table: list[Record]) -> bool:
    rows = _without_title(table)
    if len(rows) < 3 or names.endpoint_columns(rows[0].fields):
        return False
    # The parser refuses a matrix with a bad cell or a second header, where as edges it would pass.
    if _names_its_rows(rows) or _names_its_rows(rows[1:]):
        return True
    if not all(_is_cell(cell) for row in rows[1:CORNER] for cell in row.fields[1:CORNER]):
        return False
    whole = sample.complete and len(table) < SAMPLE_RECORDS
    return _has_matrix_shape(rows, whole)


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
    numeric = 4 * sum(map(_is_cell, cells)) >= 3 * len(cells)
    wide = [row for row in rows[1:] if len(row.fields) >= len(top) and _is_cell(row.fields[1])]
    return matching and numeric and 2 * len(wide) >= len(row_names)


def _has_matrix_shape(rows: Sequence[Record], whole: bool) -> bool:
    """Judge a table of numbers by its shape and its symmetry."""
    top, body = rows[0].fields, [row.fields for row in rows[1:]]
    width = max(map(len, body))
    has_header = not top[0] or not all(map(_is_cell, top[1:]))
    has_header |= counts_rows(top) and len(rows) != width
    has_row_names = not top[0] or len(top) == width - 1 or not all(_is_cell(r[0]) for r in body)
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
    if size >= MIN_MATRIX_WIDTH and mirrored:
        return True
    if not (len(cells) == size if whole else len(cells) <= size or width == SAMPLE_FIELDS):
        return False
    if has_row_names and size < MIN_MATRIX_WIDTH:
        return mirrored and (binary or not top[0] or size > 3)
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


def matrix_parser(sample: Sample, options: Options) -> Parser:
    delimiter = delimiters.stated_delimiter(sample, options) or _matrix_delimiter(sample)
    table = sample.records(Dialect(delimiter), limit=MAX_TITLE_ROWS + 2, width=MAX_COLUMN)
    rows = _without_title(table)
    column_names: list[str] = []
    has_row_names, size = False, 0
    if rows:
        sample.start = rows[0].offset
        column_names, has_row_names, size = _matrix_shape(sample, rows, delimiter, options)
        if column_names:
            sample.skip_record(rows[0])
    cells = (cell for row in rows[1:] for cell in row.fields[1:SAMPLE_FIELDS])
    dialect = Dialect(delimiter, decimal_mark=delimiters.decimal_mark(delimiter, cells))
    body = ReadOptions(dialect, sample.first_line, options.min_weight, options.mutual)
    return reading.matrix_parser(body, size, column_names, has_row_names)


def _matrix_shape(
    sample: Sample, rows: Sequence[Record], delimiter: str, options: Options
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
        worded = not all(map(_is_cell, top[1:])) or (len(top) == 1 and not _is_cell(top[0]))
        distinct = len(set(top)) == len(top)
        short = len(top) == width - 1 and all(len(fields) == width for fields in below)
        numbered_rows = firsts == top[1 : len(firsts) + 1] and not _is_cell(top[0])
        has_header = worded or (distinct and (blank_corner or extra_row or short or numbered_rows))
    if not has_header:
        has_row_names = not all(map(_is_cell, [top[0], *firsts]))
        line = sample.line_at(rows[0].offset)
        blank_end = line.endswith(delimiter.encode()) and width > len(top)
        return [], has_row_names, max(len(top) + blank_end, 1) - has_row_names
    while len(top) > 1 and not top[-1]:
        top.pop()
    filled = max((max(i for i, x in enumerate(["-", *f]) if x) for f in below), default=0)
    if filled == len(top) + 1 and top[0]:
        return top, True, len(top)
    by_name = bool(firsts) and set(firsts) <= set(top[1:]) and not _is_cell(top[0])
    if (
        not top[0]
        or not all(map(_is_cell, firsts))
        or (by_name and len(set(firsts)) == len(firsts))
    ):
        return top[1:], True, len(top) - 1
    return top, False, len(top)


def _is_sif(rows: Sequence[Record]) -> bool:
    """Recognise `source relation target...` by a second column that holds no vertices."""
    wide = [row for row in rows if len(row.fields) > 1]
    if not wide or any(len(row.fields) < 3 for row in wide):
        return False
    relations = {row.fields[1] for row in wide}
    sources = {row.fields[0] for row in rows}
    targets = {label for row in wide for label in row.fields[2:]}
    if relations & (sources | targets) or not all(any(map(str.isalpha, r)) for r in relations):
        return False
    if relations <= _SIF_RELATIONS:
        return bool(sources & targets) or not all(map(is_number, targets)) or len(wide) > 2
    top = wide[0].fields
    if names.endpoint_columns(top) or any(map(names.is_attribute_name, top)):
        return False
    chained = sources & targets and not (all(map(is_number, targets)) and len(relations) > 3)
    varied = 2 * len(relations) <= len(targets) and not any(x[:1].isdigit() for x in targets)
    if (chained or varied) and len(relations) < len(wide) and len(relations) <= len(targets):
        refuse(
            wide[0],
            "the second column could be a relation between the first and the third; give "
            "--format sif, or --format edges",
        )
    return False


def list_parser(format: str, sample: Sample, options: Options) -> Parser:
    """Return the parser of groups, an adjacency list or SIF."""
    comments = Comments.ALL if format == "adjlist" else Comments.SPACED
    delimiter = delimiters.stated_delimiter(sample, options)
    if delimiter is None and format == "sif":  # Cytoscape's rule.
        delimiter = "\t" if b"\t" in sample.text else BLANKS
        if delimiter == BLANKS and not any(r.fields[2:] for r in sample.records(Dialect())):
            delimiter = None
    delimiter = delimiter or delimiters.list_delimiter(sample, comments, options)
    dialect = Dialect(delimiter, comments=comments)
    first = sample.records(dialect, limit=1)
    guessed = first and options.header is None and format == "sif" and _is_sif_header(first[0])
    if first and (options.header or guessed):
        sample.skip_record(first[0])
        if options.header is None:
            options.note(f"line {first[0].line} is skipped as a header; --no-header keeps it")
    elif first:
        sample.start = first[0].offset
    body = ReadOptions(dialect, sample.first_line, None, options.mutual)
    if format == "groups":
        return reading.groups_parser(body)
    return reading.neighbors_parser(body, relations=format == "sif")


def _is_sif_header(row: Record) -> bool:
    return (0, 2) in names.endpoint_columns(row.fields) and names.is_attribute_name(row.fields[1])
