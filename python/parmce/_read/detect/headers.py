"""Finds the header of an edge list, and any title above it."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product

from parmce._core.reading import Comments, Dialect
from parmce._read.detect import layouts, names
from parmce._read.detect.delimiters import BLANKS, MAX_TITLE_ROWS
from parmce._read.options import InputOptions
from parmce._read.sample import Record, Sample, cite, is_date, is_number, refuse

# So many labels with a digit, under two without, are no accident.
MIN_ROWS_OF_CODES = 10
_MISSING = {"", "na", "nan", "null", "none", "inf"}


def filled(record: Record) -> int:
    return sum(map(bool, record.fields))


def _width(record: Record) -> int:
    return max((i for i, field in enumerate(record.fields, 1) if field), default=0)


def find_column(header: Sequence[str], name: str) -> int | None:
    for spell in (str, names.plain):
        spelled = [spell(field) for field in header]
        if spell(name) and spell(name) in spelled:
            return spelled.index(spell(name))
    return None


def header_row(rows: list[Record], delimiter: str, options: InputOptions) -> int | None:
    """Return the place of the header among `rows`, if there is one. What precedes it is a title."""
    if options.header is False or not rows:
        return None
    # A table need not begin in a spreadsheet's first column.
    margin = min(next((i for i, field in enumerate(row.fields) if field), 0) for row in rows)
    if margin and len(rows) > 1:
        rows = [row._replace(fields=row.fields[margin:]) for row in rows]
    for place, row in enumerate(rows[:MAX_TITLE_ROWS]):
        if place and not _is_title(rows[place - 1], rows[place:], delimiter):
            break
        titled = place + 1 < len(rows) and _is_title(row, rows[place + 1 :], delimiter)
        if _has_given_names(row.fields, options) or layouts.find(row.fields):
            return place
        if _names_columns(row, rows[place + 1 :], delimiter) or _tops_a_stack(
            row, rows[place + 1 :]
        ):
            return place
        if not titled and _differs_from_data(row, rows[place + 1 :], delimiter):
            return place
    if not options.header:
        return None
    first_wide = next((place for place, row in enumerate(rows) if filled(row) > 1), 0)
    lone_counts = first_wide > 0 and all(is_number(row.fields[0]) for row in rows[:first_wide])
    return first_wide - lone_counts


def _has_given_names(fields: Sequence[str], options: InputOptions) -> bool:
    wanted = options.named_columns()
    return bool(wanted) and all(find_column(fields, name) is not None for name in wanted)


def _tops_a_stack(row: Record, below: Sequence[Record]) -> bool:
    """Recognise a Series of pandas that is indexed by pairs: only its values have a name."""
    unnamed = row.fields[:2] in (["", ""], ["level_0", "level_1"]) and any(row.fields[2:3])
    return unnamed and bool(below) and all(filled(other) > 1 and other.fields[0] for other in below)


def _is_title(row: Record, below: Sequence[Record], delimiter: str) -> bool:
    """Say whether `row` could be a title: it has another shape, and none of its words recur."""
    labels = {label for other in below[1:] for label in other.fields[:2]}
    if any(field in labels for field in row.fields[:2] if field):
        return False
    if filled(row) == 1 or row.fields[0].endswith(":"):
        return True
    if _width(row) not in map(_width, below):
        return not all(map(is_number, row.fields[:2]))
    return delimiter != BLANKS and bool(names.endpoint_pairs(below[0].fields))


def _names_columns(row: Record, data: Sequence[Record], delimiter: str) -> bool:
    """Say whether the words of `row` are those of a header."""
    pairs = names.endpoint_pairs(row.fields)
    if not pairs:
        return False
    ends = [row.fields[column] for column in pairs[0]]
    others = [other for other in data if other.fields != row.fields]
    if _tops_numbers(row, others):
        return True
    if any(map(is_number, row.fields)):
        return False
    labels = {label for other in others for label in other.fields[: max(pairs[0]) + 1]}
    stem = names.stem(ends[0])
    if stem == names.stem(ends[1]):  # Rows such as `node1 node2` and `node2 node3` are edges.
        alone = not labels and delimiter == BLANKS and len(row.fields) == 2
        return not alone and not any(names.stem(label) == stem for label in labels)
    if not labels.intersection(ends):
        return True
    if any(map(names.is_attribute_name, row.fields)):
        return True
    if {names.plain(end) for end in ends} in ({"source", "target"}, {"from", "to"}):
        refuse(row, "this could be a header or an edge; give --header or --no-header")
    return False


def _tops_numbers(row: Record, data: Sequence[Record]) -> bool:
    """Say whether some word of `row` stands above a column of numbers or dates."""
    for column, name in enumerate(row.fields):
        if names.plain(name) in _MISSING or is_number(name) or is_date(name):
            continue
        cells = (other.fields[column] for other in data if column < len(other.fields))
        values = [cell for cell in cells if cell.lower() not in _MISSING]
        if values and all(is_number(value) or is_date(value) for value in values):
            return True
    return False


def _differs_from_data(row: Record, below: Sequence[Record], delimiter: str) -> bool:
    """Say whether `row` is unlike the rows below in a way that only a header is."""
    data = [other for other in below if other.fields != row.fields]
    if filled(row) < 2 or not data:
        return False
    ends = row.fields[:2]
    if not ends[0]:  # The index column of pandas and R.
        return len(row.fields) > 2 and all(other.fields[0] for other in data)
    described = any(map(names.is_attribute_name, row.fields))
    if described and _tops_numbers(row, data):
        return True
    labels = {label for other in data for label in other.fields[:2] if label}
    if delimiter != BLANKS and row.fields == [str(i) for i in range(len(row.fields))]:
        return not any(map(is_number, labels))  # The column names that pandas makes up.
    if labels.intersection(ends) or any(map(is_number, ends)):
        return False
    if all(map(names.is_header_word, ends)):
        return not any(map(names.is_header_word, labels))
    if _tops_numbers(row, data):
        if delimiter != BLANKS or len(row.fields) > 2 or ends in (["u", "v"], ["i", "j"]):
            return True
        return len(data) > (1 if all(map(is_number, labels)) else 2)
    has_digit = [any(map(str.isdigit, label)) for label in (*ends, *labels)]
    return len(data) >= MIN_ROWS_OF_CODES and not any(has_digit[:2]) and all(has_digit[2:])


def commented_header(
    sample: Sample, rows: list[Record], delimiter: str, options: InputOptions
) -> list[str] | None:
    """Return the column names in a comment above the first row, such as `# from to weight`."""
    if options.header is False or not rows:
        return None
    width = max(len(row.fields) for row in rows)
    for comment in reversed(sample.comments_before(rows[0].offset)[-MAX_TITLE_ROWS:]):
        # A lone `#` may itself be the name of an index column.
        texts = (comment.lstrip("#% \t"), comment)
        for text, mark in product(texts, dict.fromkeys([delimiter, "\t", ",", BLANKS])):
            line = Sample(text.encode(), complete=True)
            for row in line.records(Dialect(mark, comments=Comments.NONE)):
                # Prose has any number of words, but rows may end in empty cells.
                wider = mark == delimiter != BLANKS and len(row.fields) > width
                named = _has_given_names(row.fields, options) or names.endpoint_pairs(row.fields)
                if named and (len(row.fields) == width or wider):
                    return row.fields
    return None


def describe(header: Sequence[str], delimiter: str) -> str:
    return cite((BLANKS if delimiter == "\t" else delimiter).join(header))
