"""The rows of a frame, as a stream."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from parmce._core import reading
from parmce._errors import InputError, OptionError
from parmce._labels import LabelTable
from parmce._read.frames import Frame, describe_frame, told_in_rows
from parmce._read.options import InputOptions
from parmce._read.parsing import open_edges
from parmce._read.rows import parse_rows, row_edges
from parmce._read.table import names
from parmce._stream.engine import Row
from parmce._stream.times import DateSeconds


def rows_of_frame(
    frame: Frame,
    options: InputOptions,
    *,
    timed: bool,
    check: Callable[[Sequence[Any]], None] | None,
) -> Iterator[Row]:
    """The whole frame is checked at once."""
    with told_in_rows(options) as options:
        return _rows(frame, options, timed, check)


def _rows(
    frame: Frame,
    options: InputOptions,
    timed: bool,
    check: Callable[[Sequence[Any]], None] | None,
) -> Iterator[Row]:
    if timed and options.time_column is None:
        options = dataclasses.replace(options, time_column=_time_column(frame, options))
    table, numbered = describe_frame(frame, options)
    if (edges := row_edges(table)) is None:
        raise InputError("this frame is no stream of rows; pass it as `initial`, or give `columns`")
    edges.settle(edges.sampled_totals())
    body, layout, pieces = open_edges(table, edges)
    parser = reading.RowParser(body, layout)
    blocks = list(parse_rows(parser, pieces))
    for note in parser.notes():
        options.note(note)
    labels = None if numbered is None else LabelTable(numbered).objects
    if check is not None:
        check(
            labels or [label for block in blocks for row in block.to_list() for label in row[1:3]]
        )
    rows: Iterator[Row] = (row for block in blocks for row in block.to_list())
    if any(block.has_dates for block in blocks):
        rows = ((action, u, v, t if t is None else DateSeconds(t)) for action, u, v, t in rows)
    if labels is None:
        return rows
    return ((action, labels[int(u)], labels[int(v)], time) for action, u, v, time in rows)


def _time_column(frame: Frame, options: InputOptions) -> int:
    """The one that is named like a time, or else the last of three, unless it is a score."""
    header = [str(name) for name in frame.names[frame.index_width :]]
    likely = [i for i, name in enumerate(header) if names.plain(name) in names.TIMES]
    if not likely and len(header) == 3 and not names.is_attribute(header[2]):
        likely = [2]
    if len(likely) != 1:
        raise OptionError("say with `time_column` which column of the frame has the times")
    options.note(f"the times are in column {header[likely[0]]!r}; `time_column` overrides this")
    return likely[0] + 1
