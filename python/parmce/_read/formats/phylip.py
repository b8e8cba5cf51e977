"""PHYLIP's distance matrices: a line with their size, and then named rows, whole or a triangle."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from parmce._core import reading
from parmce._core.reading import Dialect, ListedCells, parse_number
from parmce._errors import InputError
from parmce._read.feeding import Reading, parse
from parmce._read.formats.size_line import first_record, vertex_count
from parmce._read.one_clique import ONE_CLIQUE, THRESHOLD_ADVICE, is_one_clique
from parmce._read.options import InputOptions
from parmce._read.sample import Sample, is_count, refuse
from parmce._read.table.kinds import is_weight

_NAME_WIDTH = 10  # In the strict format, where a name may hold blanks and touch the first cell.
_ALIGNMENT = rb"\d+[ \t]+\d+\s+\S+[ \t]+[ACGTUN?-]{10}"
_LINES = 200
_MIN_ROWS = 3  # A smaller file could as well be a vertex and some edges.


class _Layout(NamedTuple):
    cells: ListedCells
    name_ends: str


def _widths(size: int, row: int) -> dict[ListedCells, int]:
    return {
        ListedCells.WHOLE: size,
        ListedCells.LOWER_TRIANGLE: row + 1,
        ListedCells.BELOW_DIAGONAL: row,
        ListedCells.UPPER_TRIANGLE: size - row,
        ListedCells.ABOVE_DIAGONAL: size - row - 1,
    }


def _split_name(line: str, name_ends: str) -> list[str]:
    if not name_ends:
        return [line[:_NAME_WIDTH], *line[_NAME_WIDTH:].split()]
    if name_ends == "\t":
        name, _, cells = line.partition("\t")
        return [name, *cells.split()]
    return line.split()


def _fitting_rows(lines: Sequence[str], size: int, layout: _Layout) -> tuple[list[list[str]], int]:
    """Return the rows as far as the layout fits, and the number of lines that they take."""
    rows: list[list[str]] = []
    missing = 0
    for place, line in enumerate(lines):
        if missing:
            cells = line.split()
        elif len(rows) == size:
            return rows, len(lines)  # The parser says what is wrong with a second matrix.
        else:
            name, *cells = _split_name(line, layout.name_ends)
            missing = _widths(size, len(rows))[layout.cells]
            rows.append([name])
        if len(cells) > missing or not all(map(is_weight, cells[:_LINES])):
            return rows, place
        rows[-1] += cells
        missing -= len(cells)
    return rows, len(lines)


def _body(sample: Sample) -> list[str]:
    text = sample.text[sample.line_end(first_record(sample, "size").offset) :]
    lines = text.splitlines()[: None if sample.complete else -1]
    texts = (line.strip().decode() for line in lines[:_LINES] if line.strip())
    # `split` knows more blanks than the parser does.
    return [text if text.isprintable() else re.sub(r"[^\S \t]", "_", text) for text in texts]


class _Fit(NamedTuple):
    layout: _Layout
    rows: list[list[str]]  # Each is a name and its cells.
    is_whole: bool  # It fits every sampled line.


def _best_fit(sample: Sample, size: int) -> _Fit:
    lines = _body(sample)
    fits = []
    for name_ends, cells in product((" \t", "\t", ""), _widths(size, 0)):
        layout = _Layout(cells, name_ends)
        rows, fitting = _fitting_rows(lines, size, layout)
        # A name that is a number could complete the row above, so more rows are the better fit.
        fits.append((fitting, len(rows) == size, _Fit(layout, rows, fitting == len(lines))))
        if fitting == len(lines) and (len(rows) == size or not sample.complete):
            break
    return max(fits, key=lambda fit: fit[:2])[2]


def _whole_fit(sample: Sample, least_rows: int) -> _Fit | None:
    first = sample.words[0].fields
    if len(first) > 1 or not is_count(first[0]):
        return None
    if int(first[0]) < least_rows:
        return None
    fit = _best_fit(sample, int(first[0]))
    return fit if fit.is_whole and fit.rows else None


def has_shape(sample: Sample) -> bool:
    if sample.suffix in ("dist", "phy", "phylip") and _whole_fit(sample, 1):
        return True
    top = sample.words[:2]
    if len(top[-1].fields[-1]) >= _NAME_WIDTH and re.match(_ALIGNMENT, sample.opening):
        refuse(top[0], "this is a PHYLIP alignment; compute its distances first, as dnadist does")
    fit = _whole_fit(sample, _MIN_ROWS)
    if fit is None or not any(len(row) > 2 for row in fit.rows):
        return False
    rows, names = fit.rows, [row[0] for row in fit.rows]
    # A line of counts above an edge list makes for one endless row.
    if len(rows) < _MIN_ROWS and (sample.complete or any(map(is_weight, names))):
        return False
    diagonal = {
        parse_number(row[place])
        for i, row in enumerate(rows)
        if (place := _diagonal_place(fit.layout.cells, i)) and place < len(row)
    }
    if not any(map(is_weight, names)):
        return len(diagonal) <= 1
    if not all(map(is_count, names)) or len(set(names)) < len(names):
        return False
    fractional = not all(is_count(cell) for row in rows for cell in row[1:_LINES])
    return diagonal == {0} or (fractional and not diagonal)


def _diagonal_place(cells: ListedCells, row: int) -> int | None:
    """In a row that begins with its name."""
    if cells in (ListedCells.WHOLE, ListedCells.LOWER_TRIANGLE):
        return row + 1
    return 1 if cells == ListedCells.UPPER_TRIANGLE else None


def read(sample: Sample, options: InputOptions) -> Reading:
    first = first_record(sample, "line with the number of rows")
    if len(first.fields) != 1:
        refuse(first, "expected only the number of rows, as above a PHYLIP matrix of distances")
    size = vertex_count(first, first.fields[0])
    layout = _best_fit(sample, size).layout
    sample.skip_line(first)
    dialect = Dialect(quote="\0", comment_marks="")
    body = options.for_parser(dialect, sample.first_line)
    parser = reading.phylip_parser(body, size, *layout)
    graph, labels, notes = parse(parser, sample.chunks(), options)
    if options.format is None:
        if not options.has_threshold and is_one_clique(graph):
            raise InputError(
                f"{ONE_CLIQUE}; give {THRESHOLD_ADVICE}, or `format='phylip'` if that is meant"
            )
        options.note("read as a PHYLIP matrix; `format` overrides this")
    return graph, labels, notes
