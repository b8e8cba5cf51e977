"""Recognises a table with a row for each vertex and a column for each item."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from parmce._core import reading
from parmce._read.options import InputOptions
from parmce._read.table import names
from parmce._read.table.grid import Grid
from parmce._read.table.kinds import counts_rows, is_weight, weight_of
from parmce._read.table.matrix import title_rows


class Memberships(NamedTuple):
    skipped: int  # The rows above its cells.
    item_names: Sequence[str]
    has_row_names: bool
    item_count: int


def find_memberships(grid: Grid, options: InputOptions) -> Memberships | None:
    """Under `--format matrix` there always is one. Otherwise its cells must all be marks."""
    is_given = options.format == "matrix"
    start = 0 if grid.names else title_rows(grid)
    lines = [*filter(None, [grid.names]), *(row.fields for row in grid.rows[start:])]
    if not lines:
        return Memberships(0, [], False, 0) if is_given else None
    has_header = bool(grid.names) or _has_header(lines, options)
    header, rows = lines[0] if has_header else [], lines[has_header:]
    width = max(map(len, lines))
    firsts = [row[0] for row in rows]
    has_corner = has_header and (len(header) < width or names.is_blank(header[0]))
    has_names = has_corner or grid.first_number < 1 or not are_marks(firsts)
    if is_given and not has_corner and all(map(is_weight, firsts)):  # Ids, or else counts.
        has_names = has_header and (names.is_noun(header[0]) or names.is_id(header[0]))
        if not has_names and not are_marks(firsts) and len({*firsts}) == len(firsts):
            grid.stop("the first column may name the rows or be an item; head it `id` to name them")
    cells = [row[has_names:] for row in rows]
    if not is_given:
        # Pairs that are sorted by their item may open with the items 0 and 1.
        is_narrow = width < 3 or (has_names and len({*map(tuple, cells)}) == 1 and not has_header)
        if is_narrow or not rows or not are_marks({cell for row in cells for cell in row}):
            return None
        if has_names and len({*firsts}) < len(firsts):
            return None
    count = width - has_names
    item_names = header[-count:] if count and len(header) >= count else []
    return Memberships(0 if grid.names else start + has_header, item_names, has_names, count)


def _has_header(lines: Sequence[Sequence[str]], options: InputOptions) -> bool:
    if options.header is not None:
        return options.header
    top, below = lines[0], {cell for line in lines[1:] for cell in line[1:]}
    if not top[0] and all(line[0] for line in lines[1:]):
        return True
    is_unlike = are_marks(below) and not are_marks(top[1:])
    return is_unlike or (counts_rows(top) and len(top) > 2) or not all(map(_is_cell, top[1:]))


def are_marks(cells: Iterable[str]) -> bool:
    return all(
        x in ("x", "X") or weight_of(x) in (0, 1) or reading.is_missing_weight(x) for x in cells
    )


def _is_cell(cell: str) -> bool:
    return is_weight(cell) or are_marks([cell])
