"""Rows out of a Python iterable, drawn no sooner than they are needed."""

from __future__ import annotations

import contextlib
import math
import queue
import reprlib
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

from parmce._core import reading
from parmce._errors import InputError, OptionError
from parmce._labels import ALWAYS_ORDERED, check_usable
from parmce._read.options import InputOptions
from parmce._stream.engine import Row
from parmce._stream.times import TimeColumn
from parmce._system.extras import is_instance

ROWS_AT_ONCE = 1 << 12


def rows_of_tuples(
    items: Any, options: InputOptions, *, timed: bool, check: Callable[[Sequence[Any]], None] | None
) -> Iterator[Row]:
    """Each item is (u, v), or if `timed` (u, v, time), unless `options` number other columns."""
    given = (*(options.columns or ()), options.time_column, options.sign_column)
    if any(isinstance(column, str) for column in given):
        raise OptionError("the columns of tuples have no names, only numbers from 1")
    ends = options.columns or (1, 2)
    numbers = (*ends, options.time_column or (3 if timed else 0), options.sign_column or 0)
    places = [int(number) - 1 for number in numbers]
    used = [place for place in places if place >= 0]
    if len(set(used)) < len(used):
        raise OptionError("`columns`, `time_column` and `sign_column` must not share a column")
    if isinstance(items, dict) or not isinstance(items, Iterable):
        raise InputError(
            "rows are a path, a binary file, a frame or an iterable of tuples, "
            f"not {type(items).__name__}"
        )
    return _rows(_plain(items), places, TimeColumn(options), exact=not any(given), check=check)


def action_of(sign: Any) -> str:
    """What a row does that has this in its column of signs."""
    if isinstance(sign, str):
        return "-" if reading.sign_deletes(sign.strip().encode(errors="replace").decode()) else "+"
    with contextlib.suppress(TypeError, ValueError):
        if (number := float(sign)) == number:
            return "-" if number < 0 else "+"
    raise InputError(
        f"a sign must be a number, +, -, or a word such as add or remove, not {sign!r}"
    )


def _plain(items: Any) -> Any:
    """An array's rows as lists of Python's own numbers, except times, which would lose a unit."""
    if not is_instance(items, "numpy", "ndarray") or items.dtype.kind in "MmV" or not items.ndim:
        return iter(items)
    starts = range(0, len(items), ROWS_AT_ONCE)
    return (row for start in starts for row in items[start : start + ROWS_AT_ONCE].tolist())


def _rows(
    items: Iterable[Any],
    places: list[int],
    times: TimeColumn,
    exact: bool,
    check: Callable[[Sequence[Any]], None] | None,
) -> Iterator[Row]:
    source, target, time, sign = places
    width = max(places) + 1
    shape = ("(u, v)" if time < 0 else "(u, v, time)") if exact else f"{width} fields or more"
    for number, item in enumerate(items, 1):
        try:
            cells = item if type(item) is tuple else _cells(item)
            if len(cells) != width and (exact or len(cells) < width):
                raise InputError(f"expected {shape}, not {reprlib.repr(item)}")
            u, v = cells[source], cells[target]
            if type(u) not in ALWAYS_ORDERED or type(v) not in ALWAYS_ORDERED:
                check_usable((u, v))
            if check is not None:
                check((u, v))
            action = "+" if sign < 0 else action_of(cells[sign])
            row = action, u, v, None if time < 0 else times.seconds(cells[time])
        except InputError as error:
            raise InputError(f"row {number}: {error}") from None
        yield row


def _cells(item: Any) -> tuple[Any, ...]:
    with contextlib.suppress(TypeError):
        if not isinstance(item, str | bytes | dict):  # Letters and keys would unpack too.
            return tuple(item)
    return ()


class Drawn:
    """Hands out a batch at a time, so that a generator is never ahead of its changes."""

    def __init__(self, rows: Iterator[Row], batch: int) -> None:
        self._rows, self._batch = rows, batch

    def poll(self, timeout: float | None = None) -> list[Row] | None:
        return list(islice(self._rows, self._batch)) or None


class DrawnByTime:
    """The same where batches are cut by time: it draws up to the first row of a later time."""

    def __init__(self, rows: Iterator[Row]) -> None:
        self._rows, self._clock = rows, -math.inf

    def poll(self, timeout: float | None = None) -> list[Row] | None:
        rows = []
        for row in islice(self._rows, ROWS_AT_ONCE):
            rows.append(row)
            if row[3] is not None and row[3] > self._clock:
                self._clock = row[3]
                break
        return rows or None


class DrawnAhead:
    """For a caller that cannot wait for ever: the iterable runs, and blocks, on another thread."""

    def __init__(self, rows: Iterator[Row]) -> None:
        self._drawn: queue.Queue[Row | BaseException] = queue.Queue(ROWS_AT_ONCE)
        self._end: BaseException | None = None
        self._closed = False
        threading.Thread(target=self._draw, args=[rows], daemon=True).start()

    def poll(self, timeout: float | None = None) -> list[Row] | None:
        if isinstance(self._end, StopIteration):
            return None
        if self._end is not None:
            raise self._end
        rows: list[Row] = []
        with contextlib.suppress(queue.Empty):
            while len(rows) < ROWS_AT_ONCE:
                row = self._drawn.get(block=not rows, timeout=timeout)
                if isinstance(row, BaseException):
                    self._end = row
                    break
                rows.append(row)
        return rows

    def close(self) -> None:
        self._closed = True
        with contextlib.suppress(queue.Empty):
            self._drawn.get_nowait()  # The thread may be waiting for room.

    def _draw(self, rows: Iterator[Row]) -> None:
        try:
            while not self._closed:
                self._drawn.put(next(rows))
        except BaseException as end:
            self._drawn.put(end)
