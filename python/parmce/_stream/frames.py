"""The rows of a frame, as a stream."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Iterator, Sequence
from itertools import repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray

from parmce._errors import InputError, OptionError
from parmce._frames.cells import spelled_all
from parmce._frames.edges import check_width, edge_rows
from parmce._frames.kinds import Frame
from parmce._frames.matrix import row_names_of_matrix
from parmce._labels import LabelTable
from parmce._read.detect import names
from parmce._read.options import InputOptions
from parmce._read.table import NO_COLUMN
from parmce._stream.engine import Row
from parmce._stream.iterables import action_of
from parmce._stream.times import TimeColumn

_ROWS_AT_ONCE = 1 << 14


def rows_of_frame(
    frame: Frame,
    options: InputOptions,
    *,
    timed: bool,
    check: Callable[[Sequence[Any]], None] | None,
) -> Iterator[Row]:
    """The whole frame is checked at once."""
    check_width(frame)
    if timed and options.time_column is None:
        options = dataclasses.replace(options, time_column=_time_column(frame, options))
    if options.columns is None and row_names_of_matrix(frame) is not None:
        raise InputError("a matrix is no stream of rows; pass it as initial=")
    edges, others, kept = edge_rows(frame, options)
    labels = LabelTable(edges.labels).objects
    if check is not None:
        check(labels)
    actions = np.full(frame.row_count, "+")
    if others.sign != NO_COLUMN:
        actions = _converted(frame, others.sign, action_of)
    if kept is not None:
        is_dropped = actions == "+"
        is_dropped[kept] = False
        actions[is_dropped] = "="
    times = None if others.time == NO_COLUMN else _times(frame, others.time)

    def rows() -> Iterator[Row]:
        for start in range(0, frame.row_count, _ROWS_AT_ONCE):
            some = slice(start, start + _ROWS_AT_ONCE)
            sources, targets = (map(labels.__getitem__, e) for e in edges.pairs[some].T.tolist())
            when = repeat(None) if times is None else times[some].tolist()
            yield from zip(actions[some].tolist(), sources, targets, when, strict=False)

    return rows()


def _time_column(frame: Frame, options: InputOptions) -> int:
    """The one that is named like a time, or else the last of three, unless it is a score."""
    header = spelled_all(frame.names)
    likely = [i for i, name in enumerate(header) if names.is_time_name(name)]
    if not likely and len(header) == 3 and not names.is_score_name(header[2]):
        likely = [2]
    if len(likely) != 1:
        raise OptionError("say with --time-column which column of the frame has the times")
    options.note(f"the times are in column {header[likely[0]]!r}; --time-column overrides this")
    return likely[0] + 1


def _times(frame: Frame, column: int) -> NDArray[Any]:
    numbers = frame.numbers(column)
    if numbers is not None and np.isfinite(numbers).all():
        return numbers.astype(float)
    return _converted(frame, column, TimeColumn().seconds)


def _converted(frame: Frame, column: int, convert: Callable[[Any], Any]) -> NDArray[Any]:
    places, values = frame.distinct(column)
    try:
        return np.take([convert(value) for value in values], places.astype(np.intp))
    except InputError as error:
        raise InputError(f"in column {frame.names[column]!r}, {error}") from None
