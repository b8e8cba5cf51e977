"""A frame that is a matrix."""

from __future__ import annotations

from typing import Any

import numpy as np

from parmce._core import reading
from parmce._errors import InputError
from parmce._frames.cells import spelled_all, weights_of
from parmce._frames.kinds import Frame
from parmce._numbered import Numbered, ordered
from parmce._read.detect.cells import CORNER, is_cell
from parmce._read.formats.matrix import is_square
from parmce._read.number_weights import kept_entries
from parmce._read.options import InputOptions
from parmce._read.sample import Record


def row_names_of_matrix(frame: Frame) -> list[Any] | None:
    """Those of a frame whose rows are named like its columns, in its index or its first column."""
    size, top = frame.row_count, spelled_all(frame.names)
    if size < 2 or len(top) - size not in (0, 1):
        return None
    if len(top) > size:
        row_names: list[Any] | None = frame.head(0, size)
    elif top != spelled_all(range(size)) or has_matrix_shape(frame):
        row_names = frame.row_names()
    else:  # Any frame has such numbers by default.
        return None
    texts, top = spelled_all(row_names or ()), top[-size:]
    as_in_r = any(top == [letter + text for text in texts] for letter in "VX")
    if len(set(texts)) < size or not (as_in_r or set(top) == set(texts)):
        return None
    is_numeric = all(is_cell(cell) for cells in _corner(frame) for cell in cells if cell != "<NA>")
    return row_names if is_numeric else None


def _corner(frame: Frame) -> list[list[str]]:
    """The top left of the square that its last columns make, by column."""
    columns = range(len(frame.names))[-frame.row_count :][:CORNER]
    return [spelled_all(frame.head(column, CORNER)) for column in columns]


def has_matrix_shape(frame: Frame) -> bool | None:
    """Say whether its last columns have the shape of a matrix; None if they could be either."""
    size = frame.row_count
    if size < 3 or len(frame.names) - size not in (0, 1):
        return False
    corner = zip(*_corner(frame), strict=True)
    rows = [Record(i, 0, list(row), False, False) for i, row in enumerate(corner)]
    try:
        return all(is_cell(cell) for row in rows for cell in row.fields) and is_square(rows, True)
    except InputError:
        return None if len(frame.names) == size else False


def from_matrix(frame: Frame, row_names: list[Any], options: InputOptions) -> Numbered:
    size = len(row_names)
    first = len(frame.names) - size
    places = {text: place for place, text in enumerate(spelled_all(row_names))}
    order = np.argsort(
        [places.get(text, 0) for text in spelled_all(frame.names[first:])], kind="stable"
    )
    cells = np.column_stack([weights_of(frame, first + int(column)) for column in order])
    if not options.weighs and ((cells != 0) & (cells < 1)).any():
        raise InputError(
            "this frame has the same rows and columns, like a matrix, and holds fractions; say "
            "which are edges with --min-weight or --max-weight"
        )
    kept, _ = kept_entries(cells, options)
    triangles = (np.tri(size, k=-1, dtype=bool), np.tri(size, k=-1, dtype=bool).T)
    missing = 0
    for triangle, other in (triangles, triangles[::-1]):
        if size > 2 and not cells[triangle].any() and np.nan_to_num(cells[other]).any():
            kept &= ~triangle  # Its zeros are padding.
        missing += int(np.isnan(cells[triangle]).sum())
    for note in reading.Weights.missing_notes(missing, "cell"):
        options.note(note)
    return ordered(row_names, np.argwhere(kept))
