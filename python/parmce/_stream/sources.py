"""The rows of a stream that are Python objects: a frame or an iterable."""

from __future__ import annotations

import math
import os
from collections.abc import Callable, Iterator, Sequence, Sized
from contextlib import closing, contextmanager
from itertools import accumulate
from typing import Any

from parmce._core.reading import RowBlock
from parmce._errors import InputError, OptionError, log_note
from parmce._options import OF_FRAMES, OF_ROWS
from parmce._read.objects import as_frame
from parmce._read.options import InputOptions
from parmce._stream.engine import Row, RowSource, has_dates
from parmce._stream.iterables import ROWS_AT_ONCE, Drawn, DrawnAhead, DrawnByTime, rows_of_tuples
from parmce._stream.objects import is_text, stored_label
from parmce._stream.query import StreamQuery

_OF_TUPLES = ("columns", *OF_ROWS)
_OF_FRAMES = {*OF_FRAMES, *OF_ROWS} - {"mutual"}


def is_file(source: object) -> bool:
    if isinstance(source, str | bytes | os.PathLike):
        return True
    return callable(getattr(source, "read", None))  # A frame may have a column of that name.


def is_at_hand(source: object) -> bool:
    """Say whether these rows are all in memory, so that sorting them waits for nothing."""
    return not is_file(source) and (isinstance(source, Sized) or as_frame(source) is not None)


def text_check(reason: str) -> Callable[[Sequence[Any]], None]:
    """Makes a check that labels are such as a file can hold."""

    def check(labels: Sequence[Any]) -> None:
        for label in labels:
            if not is_text(label):
                raise InputError(f"{reason}, so labels must be strings of text, unlike {label!r}")

    return check


def object_rows(
    source: Any,
    given: dict[str, Any],
    query: StreamQuery,
    check: Callable[[Sequence[Any]], None] | None,
) -> Iterator[Row]:
    """Check the options, and a frame, now. `check` is shown the labels."""
    frame = as_frame(source)
    for keyword in given.keys() - set(_OF_FRAMES if frame else _OF_TUPLES):
        kinds = "a file or a frame" if keyword in _OF_FRAMES else "a file"
        raise OptionError(f"`{keyword}` applies only to {kinds}")
    timed = query.needs_times
    if not frame:
        return rows_of_tuples(source, InputOptions(**given), timed=timed, check=check)
    from parmce._stream.frames import rows_of_frame

    options = InputOptions(**given, streaming=True, note=log_note)
    return rows_of_frame(frame, options, timed=timed, check=check)


@contextmanager
def drawing(rows: Iterator[Row], query: StreamQuery, *, patient: bool) -> Iterator[RowSource]:
    """Unless `patient`, the source returns when its time is up, though the iterable blocks."""
    if not query.in_order:
        yield Drawn(_by_time(list(rows)), ROWS_AT_ONCE)
    elif patient:
        yield DrawnByTime(rows) if query.batch is None else Drawn(rows, query.batch)
    else:
        with closing(DrawnAhead(rows)) as source:
            yield source


def _by_time(rows: list[Row]) -> Iterator[Row]:
    """A row without a time stays behind the one before it."""
    given = (row[3] for row in rows)
    times = list(accumulate(given, lambda last, t: last if t is None else t, initial=-math.inf))[1:]
    return map(rows.__getitem__, sorted(range(len(rows)), key=times.__getitem__))


class AsStored:
    """The same rows in blocks, with their labels as a stream's folder has them."""

    def __init__(self, rows: RowSource) -> None:
        self._rows = rows

    def poll(self, timeout: float | None = None) -> RowBlock | None:
        rows = self._rows.poll(timeout)
        if not isinstance(rows, list):
            return rows
        stored = [(action, stored_label(u), stored_label(v), t) for action, u, v, t in rows]
        return RowBlock(stored, has_dates(rows))
