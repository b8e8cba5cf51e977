"""Rows of an edge list that may not be data: counts, rules, titles and footers."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence

from parmce._core.reading import DeclaredSize
from parmce._read.detect.cells import is_cell
from parmce._read.detect.delimiters import BLANKS
from parmce._read.detect.lookalikes import MIN_ROWS
from parmce._read.options import InputOptions
from parmce._read.sample import Record, cite, is_count, is_number

_MIN_ROWS_FOR_NUMBERS = 8
# More rows of another shape than this are the table's habit.
_MAX_STRAYS = 3
_FOOTER = (
    r"(?i)\(?\d+ (rows?|edges|records)\b.*|(grand )?totals?:?( [\d.,]+)*|end|eof|[^\d:]*:( \d+)?"
)


def is_rule(row: Record) -> bool:
    """Say whether it is a line drawn across the table, as SQL and Markdown put under a header."""
    text = "".join(row.fields)
    return not row.quoted and len(text) > 2 and not text.strip("-=_*+|: ")


def opens_with_title(rows: Sequence[Record]) -> bool:
    """Say whether a phrase stands alone above rows of numbers, or above an empty row."""
    if len(rows) < 2:
        return False
    top, below = rows[0].fields, [row.fields[:2] for row in rows[1:]]
    numeric = all(is_count(field) for fields in below for field in fields)
    if any(top[1:]):  # Blanks may have split the phrase.
        wider = len(below) > 1 and all(2 <= len(row.fields) < len(top) for row in rows[1:])
        return numeric and wider and not is_number(top[0]) and not all(map(is_number, top[1:]))
    title = top[0]
    if " " not in title or all(map(is_count, title.split())):
        return False
    if numeric:
        return True
    paired = all(len(fields) == 2 and all(fields) and title not in fields for fields in below)
    return paired and not rows[0].quoted and rows[1].line > rows[0].line + 1


def _shape(row: Record, ends: tuple[int, int]) -> tuple[int, bool]:
    """Its width, and whether its endpoints are integers."""
    return len(row.fields), all(map(is_count, _labels(row, ends)))


def _labels(row: Record, ends: tuple[int, int]) -> list[str]:
    fields = row.fields
    return [fields[column] for column in ends if column < len(fields) and fields[column]]


class Strays:
    """Judges rows by the shape that nearly all sampled rows have."""

    def __init__(self, rows: Sequence[Record], ends: tuple[int, int], delimiter: str) -> None:
        self._rows, self._ends, self._delimiter = rows, ends, delimiter
        self._uses = Counter(label for row in rows for label in {*_labels(row, ends)})
        self._shapes = [_shape(row, ends) for row in rows]
        shapes = Counter(self._shapes)
        shape, count = max(shapes.items(), key=lambda item: item[1], default=(None, 0))
        others = len(rows) - count
        is_usual = shape and shape[0] > 1 and others <= _MAX_STRAYS and others < count
        self._usual = shape if is_usual else None

    def note(self, options: InputOptions, has_header: bool) -> None:
        rows = self._rows
        guessing = bool(rows) and not has_header and options.header is None
        if doubt := guessing and self._doubt_about_first_row():
            options.note(f"line {rows[0].line} {self._reading(rows[0])}; {doubt}")
        settled = bool(doubt) or options.header is False
        shaped = zip(rows[settled:], self._shapes[settled:], strict=True)
        if stray := next((row for row, shape in shaped if self._is_stray(row, shape)), None):
            options.note(f"line {stray.line} {self._reading(stray)}; if it is no data, drop it")

    def last_row_notes(self, row: Record) -> list[str]:
        """For the end of a file that is longer than the sample."""
        if self._reading(row) == self._reading(self._rows[-1]) or not self._is_stray(
            row, _shape(row, self._ends)
        ):
            return []
        return [f"the last row {self._reading(row)}; if it is no data, drop it"]

    def count_notes(self, vertices: int, rows: int) -> list[str]:
        """For a first row that fits the size of the graph, though that could be chance."""
        first = self._rows[0]
        if self._is_odd(first) or len(first.fields) < 2 or not all(map(is_count, first.fields[:2])):
            return []
        sizes = [int(field) for field in first.fields[:2]]
        fitting = (
            min(n, m) >= MIN_ROWS and rows - 1 in (m, 2 * m) and 0 <= vertices - n <= 2
            for n, m in (sizes, sizes[::-1])
        )
        doubt = f"line {first.line} {self._reading(first)}; if it holds counts, give --header"
        return [doubt] if any(fitting) else []

    def _reading(self, row: Record) -> str:
        text = (
            (BLANKS if self._delimiter == "\t" else self._delimiter)
            .join(row.fields)
            .rstrip(self._delimiter + " ")
        )
        kind = "an edge" if len(_labels(row, self._ends)) > 1 else "a vertex"
        return f"is read as {kind}: {cite(text)}"

    def _recurs(self, row: Record) -> bool:
        """In `nodes 4`, among integers, only the word counts."""
        labels = _labels(row, self._ends)
        words = [label for label in labels if not is_count(label)]
        among_integers = self._usual is not None and self._usual[1]
        return any(self._uses[x] > 1 for x in (words if words and among_integers else labels))

    def _is_odd(self, row: Record) -> bool:
        return self._usual is not None and _shape(row, self._ends) != self._usual

    def _is_stray(self, row: Record, shape: tuple[int, bool]) -> bool:
        is_odd = self._usual not in (None, shape)
        if row.fields[0].isdigit() and not is_odd:
            return False
        text = " ".join(filter(None, row.fields))
        if self._uses[row.fields[0]] < 2 and re.fullmatch(_FOOTER, text[:80]):
            return True
        # A lone word or number declares a vertex.
        return is_odd and " " in text and not self._recurs(row) and not row.quoted

    def _doubt_about_first_row(self) -> str | None:
        first, *below = self._rows
        labels = _labels(first, self._ends)
        if not labels or not below:
            return None
        lone = sum(len(row.fields) == 1 for row in self._rows)
        if all(map(is_count, labels)):
            declares = len(labels) == 1 and lone > 2
            odd = self._is_odd(first) and not declares
            return "if it holds counts, give --header" if odd else None
        if self._recurs(first):
            return None
        set_off = below[0].line > first.line + 1 and len(self._uses) < 2 * len(below) + len(labels)
        if len(labels) == 1 or (self._is_odd(first) and len(first.fields) != len(below[0].fields)):
            odd = set_off or (self._is_odd(first) and lone <= 2)
            return "if it is a title, begin it with #" if odd else None
        if any(map(is_number, first.fields)):
            return "if it is no data, begin it with #" if set_off or self._is_odd(first) else None
        others = [count for label, count in self._uses.items() if label not in labels]
        alone = len(below) >= MIN_ROWS and 4 * others.count(1) <= len(others)
        numeric = all(is_number(label) for label in self._uses if label not in labels)
        if self._delimiter != BLANKS or numeric or set_off or alone:
            return "if it names columns or is a title, give --header"
        return None

    def suspect_size_line(self) -> DeclaredSize:
        """Have the parser refuse a file that opens with `n m` and has exactly m rows after that."""
        rows = self._rows
        lines = 2 if [len(row.fields) for row in rows[:2]] == [1, 1] else 1
        sizes = [field for row in rows[:lines] for field in row.fields]
        labels = {label for row in rows[lines:] for label in row.fields[:2]}
        if len(sizes) < 2 or not labels or not all(map(is_count, sizes[:2])):
            return DeclaredSize()
        first, second = map(int, sizes[:2])
        worded = not all(map(is_cell, sizes)) and all(map(is_cell, rows[lines].fields))
        if lines == 1 and (worded or self._is_odd(rows[0])):  # That already speaks against it.
            orders = [(first, second), (second, first)]
            counts = [m for n, m in orders if n >= len(labels) and m >= MIN_ROWS]
            return DeclaredSize(suspect_rows=[k * m + 1 for m in counts for k in (1, 2)])
        if len(sizes) > 2 or not all(map(is_count, labels)):
            return DeclaredSize()
        by_chance = second < (MIN_ROWS if second > first else _MIN_ROWS_FOR_NUMBERS)
        if by_chance or max(map(int, labels)) > first:
            return DeclaredSize()
        return DeclaredSize(suspect_rows=[second + lines])
