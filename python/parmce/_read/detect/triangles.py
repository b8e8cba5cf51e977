"""Recognises a matrix of which only a triangle is listed: each row is a cell longer, or shorter."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from parmce._core.reading import ListedCells, parse_number
from parmce._read.detect.cells import is_cell
from parmce._read.sample import Record, is_count, is_number


class Triangle(NamedTuple):
    """The first five are what the parser takes."""

    column_names: list[str]
    has_row_names: bool
    size: int  # 0 if only the end of the file will show it.
    cells: ListedCells
    skips_first_row: bool
    is_telling: bool  # Lists of labels, as of neighbours, would not look like this.


def find_triangle(
    rows: Sequence[Record], has_header: bool | None = None, row_count: int = 0
) -> Triangle | None:
    """`row_count` is that of the whole table, if it is known."""
    if len(rows) < 3:
        return None
    top = rows[0].fields
    if has_header is None:
        has_header = not top[0] or not all(map(is_cell, top[1:])) or _numbers_rows(rows)
    body = [row.fields for row in rows[has_header:]]
    steps = {len(below) - len(above) for above, below in pairwise(body)}
    # Empty cells at the end of a row belong to a whole matrix.
    if steps not in ({1}, {-1}) or not all(fields[-1] for fields in body):
        return None
    grows = steps == {1}
    firsts = [fields[0] for fields in body]
    has_row_names = (has_header and (not top[0] or _numbers_rows(rows))) or not all(
        map(is_cell, firsts)
    )
    cells = [fields[has_row_names:] for fields in body]
    width = len(cells[0])
    if grows and width > 1:
        return None
    if has_header:
        has_corner = not top[0] or (
            has_row_names and top[0] != firsts[0] and _is_corner(top, firsts, grows, width)
        )
        return _under_names(
            top[has_corner:], firsts[0] if has_row_names else "", width, grows, row_count
        )

    corners = {parse_number(row[-1 if grows else 0]) if row else None for row in cells}
    has_diagonal = corners in ({0}, {1}, {100}, {None})  # The last is NA or a dash.
    # As an edge list, it would have fractions for labels.
    fractional = any(is_number(cell) and not is_count(cell) for row in body for cell in row[:2])
    is_telling = fractional or (has_diagonal and (has_row_names or len(body) > 3))
    if not grows:
        listed = ListedCells.UPPER_TRIANGLE if has_diagonal else ListedCells.ABOVE_DIAGONAL
        return Triangle([], has_row_names, width + (not has_diagonal), listed, False, is_telling)
    if has_diagonal or (has_row_names and width == 1):
        return Triangle([], has_row_names, 0, ListedCells.LOWER_TRIANGLE, False, is_telling)
    return Triangle([], has_row_names, 0, ListedCells.BELOW_DIAGONAL, width == 1, is_telling)


def _numbers_rows(rows: Sequence[Record]) -> bool:
    """Say whether they are distances as R prints them: columns from 1, and rows from 2."""
    top, firsts = rows[0].fields, [row.fields[0] for row in rows[1:]]
    counting = [str(number) for number in range(1, max(len(top), len(rows)) + 1)]
    return (
        len(rows[1].fields) == 2
        and top == counting[: len(top)]
        and firsts == counting[1 : len(rows)]
    )


def _is_corner(top: list[str], firsts: list[str], grows: bool, width: int) -> bool:
    """Say whether `top[0]` heads the row names. It may be a vertex whose empty row is left out."""
    if not grows or width == 0:
        return top[1:2] == firsts[:1]
    # R prints distances like this, and then the last row has no column.
    return top[1:2] == firsts[:1] and (firsts[-1] in top or len(firsts) < len(top) - 1)


def _under_names(
    names: list[str], first_row: str, width: int, grows: bool, row_count: int
) -> Triangle | None:
    named = bool(first_row)
    is_telling = first_row in names[:2] or not named
    if not grows:
        listed = {0: ListedCells.UPPER_TRIANGLE, 1: ListedCells.ABOVE_DIAGONAL}.get(
            len(names) - width
        )
        return (
            None
            if listed is None
            else Triangle(names, named, len(names), listed, False, is_telling)
        )
    skips = width == 1 and (first_row in names[1:2] if named else row_count == len(names))
    if skips and named and row_count == len(names) + 1:
        names = [*names, ""]
    listed = ListedCells.BELOW_DIAGONAL if skips or width == 0 else ListedCells.LOWER_TRIANGLE
    return Triangle(names, named, len(names), listed, skips, is_telling)
