"""Recognises a matrix, whole or a triangle of it, with or without names."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

from parmce._core.reading import ListedCells
from parmce._read.options import InputOptions
from parmce._read.sample import is_count
from parmce._read.table import names
from parmce._read.table.grid import Grid, filled_width
from parmce._read.table.header import MAX_TITLE_ROWS
from parmce._read.table.kinds import Kind, counts_rows, is_weight, kind_of, weight_of

_CORNER = 30  # So many rows and columns are compared.
WIDE = 6  # Edge lists of nothing but numbers have fewer columns.

Cells = Sequence[Sequence[str]]


class Matrix(NamedTuple):
    skipped: int  # The rows above its cells.
    column_names: list[str]
    has_row_names: bool
    size: int  # 0 if only the end of the file will show it.
    cells: ListedCells = ListedCells.WHOLE
    skips_first_row: bool = False
    needs_threshold: bool = False  # If every pair proves to be an edge.


def find_matrix(grid: Grid, options: InputOptions) -> Matrix | None:
    """Under `--format matrix` there always is one, and the parser says what is wrong with it."""
    is_given = options.format == "matrix"
    lines = [row.fields for row in grid.rows]
    lines = [list(grid.names), *lines] if grid.names else lines
    if not is_given and not _may_be_matrix(lines):
        return None
    if not lines:
        return Matrix(0, [], False, 0)
    start, has_header = (0, True) if grid.names else (title_rows(grid), options.header)
    lines = lines[start:]
    matrix = _triangle(lines, has_header, grid.complete) if grid.delimiter else None
    matrix = matrix or _square(lines, has_header, grid.complete)
    cells = [line[matrix.has_row_names :] for line in lines[matrix.skipped :]]
    if not is_given:
        if not _is_confirmed(grid, matrix, lines, cells):
            return None
        _check_totals(grid, cells)
    if matrix.skips_first_row and not matrix.column_names and _peaks_last(cells):
        if not is_given:
            cause = "the last cell of each row may be the diagonal; if it is not, name the rows"
            grid.stop(cause, "`format='matrix'` if it is")
        matrix = matrix._replace(cells=ListedCells.LOWER_TRIANGLE, skips_first_row=False)
    is_weighted = any(weight_of(cell) not in (0, 1, None) for cell in _corner(cells))
    return matrix._replace(
        skipped=0 if grid.names else start + matrix.skipped,
        needs_threshold=is_weighted and not (is_given or options.has_threshold),
    )


def not_square(shape: Sequence[object]) -> str:
    advice = "; `project` joins the rows that share columns" * (len(shape) == 2)
    return f"the matrix is {' by '.join(map(str, shape))}; a graph's must be square{advice}"


def _corner(cells: Cells) -> list[str]:
    return [cell for row in cells[:_CORNER] for cell in row[:_CORNER]]


def _is_confirmed(grid: Grid, matrix: Matrix, lines: Cells, cells: Cells) -> bool:
    top, side = matrix.column_names, [line[0] for line in lines[matrix.skipped :]]
    # Any narrow table may have its rows and columns numbered.
    is_chance = counts_rows(top) and (len(top) < WIDE or len(top) == len(lines[0]))
    has_weights = 2 * sum(not is_weight(row[0]) for row in cells if row) < len(cells)
    if matrix.has_row_names and has_weights and not is_chance and _is_named_alike(top, side):
        return True  # Also with a bad cell, which the parser then names.
    has_ends = names.end_pairs(lines[0]) and not names.is_series(lines[0])
    if has_ends or not all(map(is_weight, _corner(cells))):
        return False
    if matrix.cells == ListedCells.WHOLE:
        return _is_square(grid, matrix, cells)
    return _is_triangle(matrix, cells)


def _may_be_matrix(lines: Cells) -> bool:
    """Most tables fail this at once."""
    cells = [cell for line in lines[-2:] for cell in line[1:_CORNER]]
    is_wide = any(len(line) > 2 for line in (*lines[:MAX_TITLE_ROWS], *lines[-1:]))
    return len(lines) > 2 and is_wide and 4 * sum(map(is_weight, cells)) >= 3 * len(cells)


def title_rows(grid: Grid) -> int:
    """Those of a title, and a line that only states the size."""
    for place, (row, below) in enumerate(pairwise(grid.rows[:MAX_TITLE_ROWS])):
        words, width = " ".join(row.fields[:_CORNER]).split(), len(below.fields)
        if len(set(words)) == 1 and is_count(words[0]) and len(words) < min(int(words[0]), 3):
            return place + (width - int(words[0]) in (0, 1) and width > len(words))
        if filled_width(row) == 1:  # A lone name may be the empty first row of a triangle.
            is_title = len(words) > 1 or width != 2 or not is_weight(below.fields[1])
        else:  # Blanks split a title, as they do a header.
            is_title = grid.delimiter == " " and width - len(words) not in (0, 1)
            is_title &= below.fields[0] not in words and not any(map(is_weight, words[:2]))
        if not is_title or is_weight(row.fields[0]):
            return place
    return 0


def _square(lines: Cells, has_header: bool | None, complete: bool) -> Matrix:
    top, firsts = list(lines[0]), [line[0] for line in lines[1:]]
    width = max(map(len, lines[1:]), default=len(top))
    if has_header is None:
        # Names may be numbers: then the corner is empty or missing, or there is one row too many.
        has_extra_row = len(lines) == len(top) + 1 if complete else counts_rows(top)
        is_short = {len(line) for line in lines[1:]} == {len(top) + 1}
        has_corner = not is_weight(top[0]) and firsts[:2] == top[1:3] if top[0] else all(firsts)
        are_names = len(set(top)) == len(top) and (has_corner or has_extra_row or is_short)
        has_header = are_names or not all(map(is_weight, top[1:_CORNER] or top))
    if not has_header:
        has_row_names = not all(map(is_weight, [top[0], *firsts[:_CORNER]]))
        return Matrix(0, [], has_row_names, max(width, len(top)) - has_row_names)
    while len(top) > 1 and not top[-1]:
        top.pop()
    if top[0] and any(len(line) > len(top) and line[len(top)] for line in lines[1:]):
        return Matrix(1, top, True, len(top))  # R leaves out the corner.
    by_name = not is_weight(top[0]) and _is_named_alike(top[1:], firsts)
    if names.is_blank(top[0]) or by_name or not all(map(is_weight, firsts[:_CORNER])):
        return Matrix(1, top[1:], True, len(top) - 1)
    return Matrix(1, top, False, len(top))


def _triangle(lines: Cells, has_header: bool | None, complete: bool) -> Matrix | None:
    """If each row is a cell longer than the one above, or each a cell shorter."""
    if len(lines) < 3:
        return None
    top, side = list(lines[0]), ["1", *(line[0] for line in lines[1:])]
    # R prints distances with columns from 1, and rows from 2.
    is_numbered = len(lines[1]) == 2 and top[0] == "1" and counts_rows(top) and counts_rows(side)
    is_numbered &= len(top) < len(lines) or not complete
    if has_header is None:
        has_header = not top[0] or is_numbered or not all(map(is_weight, top[1:_CORNER]))
    body = lines[has_header:]
    steps = {len(below) - len(above) for above, below in pairwise(body)}
    # Empty cells at the end of a row belong to a whole matrix.
    if steps not in ({1}, {-1}) or not all(line[-1] for line in body):
        return None
    grows, firsts = steps == {1}, [line[0] for line in body]
    named = (has_header and (not top[0] or is_numbered)) or not all(map(is_weight, firsts))
    width = len(body[0]) - named
    if grows and width > 1:
        return None
    lower, below = ListedCells.LOWER_TRIANGLE, ListedCells.BELOW_DIAGONAL
    upper, above = ListedCells.UPPER_TRIANGLE, ListedCells.ABOVE_DIAGONAL
    if not has_header:
        has_diagonal = _has_constant_edge([line[named:] for line in body], grows)
        if not grows:
            listed = upper if has_diagonal else above
            return Matrix(0, [], named, width + (not has_diagonal), listed)
        if has_diagonal or (named and width == 1):
            return Matrix(0, [], named, 0, lower)
        return Matrix(0, [], named, 0, below, width == 1)

    # The first name may head the row names, or be a vertex whose empty row is left out.
    has_all_rows = not grows or width == 0 or firsts[-1] in top or len(firsts) < len(top) - 1
    top = top[not top[0] or (named and top[1:2] == firsts[:1] and has_all_rows) :]
    if not grows:
        listed = upper if len(top) == width else above
        return Matrix(1, top, named, len(top), listed) if len(top) - width in (0, 1) else None
    skips = width == 1 and (firsts[0] in top[1:2] if named else complete and len(lines) == len(top))
    if skips and named and complete and len(body) == len(top):  # R also leaves out the last column.
        top.append("")
    return Matrix(1, top, named, len(top), below if skips or width == 0 else lower, skips)


def _has_constant_edge(cells: Cells, grows: bool) -> bool:
    """As the diagonal of distances, correlations or identities is. None is NA or a dash."""
    edge = {weight_of(row[-1 if grows else 0]) if row else -1 for row in cells}
    return edge in ({0}, {1}, {100}, {None})


def _peaks_last(cells: Cells) -> bool:
    """As on the diagonal of covariances."""
    rows = [[weight_of(cell) or 0 for cell in row] for row in cells[1:_CORNER]]
    return 2 * sum(row[-1] > max(row[:-1]) for row in rows) > len(rows)


def _is_named_alike(top: Sequence[str], side: Sequence[str]) -> bool:
    shared = len(set(top) & set(side))
    return len(set(side)) == len(side) and shared > 1 and 2 * shared > min(len(top), len(side))


def _is_triangle(matrix: Matrix, cells: Cells) -> bool:
    """Lists of labels, as of neighbours, would not look like this."""
    would_be_ends = (cell for row in cells for cell in row[: 2 - matrix.has_row_names])
    if Kind.NUMBER in map(kind_of, would_be_ends):
        return True
    if matrix.column_names and not matrix.has_row_names:
        return True
    grows = matrix.cells == ListedCells.LOWER_TRIANGLE
    has_diagonal = grows or matrix.cells == ListedCells.UPPER_TRIANGLE
    return (
        has_diagonal
        and _has_constant_edge(cells, grows)
        and (matrix.has_row_names or len(cells) > 3)
    )


def _is_square(grid: Grid, matrix: Matrix, cells: Cells) -> bool:
    """A square of numbers that is all 0 and 1, symmetric, or 0 on its diagonal."""
    size = min(matrix.size, len(cells), _CORNER)
    corner = [[*row[:size], ""][:size] for row in cells[:size]]
    if size < 3 or any(len(row) < size for row in corner):
        return False
    values = [[(weight := weight_of(cell)) and round(weight, 9) for cell in row] for row in corner]
    distinct = {value for row in values for value in row}
    diagonal = {values[i][i] for i in range(size)}
    mirrored = [{values[i][j], values[j][i]} for i, j in combinations(range(size), 2)]
    is_half = all(None in pair for pair in mirrored) and len(diagonal) == 1 and len(distinct) > 1
    is_symmetric = is_half or all(len(pair) == 1 for pair in mirrored)
    if len(cells) > matrix.size or (grid.complete and len(cells) < matrix.size):
        # It is damaged, or one of several. The parser says which.
        return is_symmetric and size > 3 and len(diagonal) == 1 and len(distinct) > 2
    if distinct <= {0, 1, None}:
        return True
    if not (is_symmetric or diagonal == {0}):
        return False
    are_ends = all(is_count(cell) for row in corner for cell in row[:2])
    if size == 3 and are_ends and not matrix.has_row_names:
        grid.stop("this may be a matrix or three edges", "`format='matrix'`", "`columns=(1, 2)`")
    return True


def _check_totals(grid: Grid, cells: Cells) -> None:
    def ends_in_sums(lines: Cells) -> bool:
        rows = [[weight_of(cell) or 0 for cell in line] for line in lines[:_CORNER]]
        is_sum = (abs(sum(row[:-1]) - row[-1]) <= 1e-6 * abs(row[-1]) for row in rows if row)
        return len(rows) > 3 and any(row[-1] > 1 for row in rows if row) and all(is_sum)

    is_even = len({len(row) for row in cells}) == 1
    columns = list(zip(*(row[:_CORNER] for row in cells), strict=False)) if grid.complete else []
    if is_even and (ends_in_sums(cells) or ends_in_sums(columns)):
        cause = "the matrix seems to end in a row or a column of totals; remove them"
        grid.stop(cause, "`format='matrix'` if they are a vertex")
