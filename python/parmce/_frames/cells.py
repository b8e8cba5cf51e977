"""The cells of a frame, as text and as weights."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from parmce._core import reading
from parmce._errors import InputError
from parmce._frames.kinds import Frame
from parmce._read.cells_as_text import spelled
from parmce._read.detect import names
from parmce._read.options import InputOptions
from parmce._read.sample import SAMPLE_RECORDS, Record, is_number
from parmce._read.table import Table

SAMPLED_COLUMNS = 60


def spelled_all(values: Sequence[Any]) -> list[str]:
    return [spelled(value) for value in values]


def has_no_names(frame: Frame) -> bool:
    """Say whether its columns are only numbered, as those of a file without a header are."""
    texts = spelled_all(frame.names)
    return (
        texts == spelled_all(range(len(texts))) if is_number(texts[0]) else names.is_made_up(texts)
    )


def weights_of(frame: Frame, column: int) -> NDArray[Any]:
    """With NaN for the missing."""
    numbers = frame.numbers(column)
    if numbers is not None:
        return numbers

    def weight(value: Any) -> float:
        text = spelled(int(value) if isinstance(value, bool) else value).strip()
        number = np.nan if reading.is_missing_weight(text) else reading.parse_number(text)
        if number is None:
            raise InputError(
                f"the weight {value!r} in column {frame.names[column]!r} is not a number"
            )
        return number

    places, values = frame.distinct(column)
    return np.take([weight(value) for value in values], places)


def sample_of(frame: Frame, options: InputOptions) -> Table:
    given = (*(options.columns or ()), *options.other_columns().values())
    width = len(frame.names) if any(given) else min(len(frame.names), SAMPLED_COLUMNS)
    cells = [spelled_all(frame.head(column, SAMPLE_RECORDS)) for column in range(width)]
    rows = [Record(i, 0, list(row), False, False) for i, row in enumerate(zip(*cells, strict=True))]
    header = spelled_all(frame.names)
    if has_no_names(frame) and not options.named_columns():
        return Table([], rows)
    return Table(header, rows, Record(0, 0, header, False, False))
