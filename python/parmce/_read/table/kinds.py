"""The kinds of cell and of column."""

from __future__ import annotations

import enum
from collections.abc import Collection, Sequence

from parmce._core import reading
from parmce._read.sample import is_count

# Seconds and milliseconds since 1970, for the years 1990 to 2100.
_UNIX_TIMES = [(631_152_000 * unit, 4_102_444_800 * unit) for unit in (1, 1000)]


class Kind(enum.IntEnum):
    """A column is of the last kind that any of its cells is."""

    EMPTY = 0  # Or a placeholder.
    INTEGER = 1
    NUMBER = 2
    DATE = 3
    WORD = 4


def value_of(cell: str) -> float | None:
    """With either decimal mark."""
    number = reading.parse_number(cell)
    return reading.parse_number(cell, ",") if number is None else number


def kind_of(cell: str) -> Kind:
    if is_count(cell):
        return Kind.INTEGER
    if reading.is_missing_weight(cell):
        return Kind.EMPTY
    if (number := value_of(cell)) is not None:
        return Kind.INTEGER if number.is_integer() else Kind.NUMBER
    return Kind.DATE if reading.is_date(cell) else Kind.WORD


def kind_of_column(cells: Collection[str]) -> Kind:
    if "".join(cells).encode().isdigit():
        return Kind.INTEGER
    kind = Kind.EMPTY
    for cell in cells:
        if (kind := max(kind, kind_of(cell))) is Kind.WORD:
            break
    return kind


def is_word(cell: str) -> bool:
    return kind_of(cell) is Kind.WORD and any(map(str.isalpha, cell))


def weight_of(cell: str) -> float | None:
    """In a matrix."""
    return (
        {"true": 1.0, "false": 0.0}.get(cell.lower())
        if cell.isalpha() and len(cell) in (4, 5)
        else value_of(cell)
    )


def is_weight(cell: str) -> bool:
    """Say whether a matrix could hold it."""
    return weight_of(cell) is not None or reading.is_missing_weight(cell)


def counts_rows(cells: Sequence[str]) -> bool:
    """Say whether `cells` are 0, 1, 2, ... or 1, 2, 3, ..."""
    return any(all(cell == str(i) for i, cell in enumerate(cells, first)) for first in (0, 1))


def are_unix_times(cells: Sequence[str]) -> bool:
    numbers = (value_of(cell) or 0 for cell in cells if cell)
    return any(cells) and all(any(low < x < high for low, high in _UNIX_TIMES) for x in numbers)
