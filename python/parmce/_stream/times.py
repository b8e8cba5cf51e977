"""Times that are Python objects, as seconds and back."""

from __future__ import annotations

import math
from datetime import date, datetime, timedelta, timezone
from numbers import Number
from typing import Any

from parmce._core import reading
from parmce._errors import InputError
from parmce._options.values import as_seconds
from parmce._read.options import InputOptions
from parmce._system.extras import is_instance


class DateSeconds(float):
    """A time that was given as a date."""


class TimeColumn:
    """Reads the times of one stream as a file's are read. A date without a zone is in UTC."""

    def __init__(self, options: InputOptions) -> None:
        self._unit, self._has_unit = options.unit_of_time, options.time_unit is not None
        self._has_dates: bool | None = None

    def seconds(self, value: Any) -> float:
        is_plain = type(value) in (int, float)
        seconds, is_date = (value, False) if is_plain else _read(value, self._unit)
        if not math.isfinite(seconds):
            raise InputError(f"a time must be a finite number or a datetime, not {value!r}")
        if self._has_unit and not is_date and isinstance(value, Number):
            seconds, is_date = _read(str(float(seconds)), self._unit)
        if self._has_dates not in (None, is_date):
            raise InputError(f"the times mix dates and numbers, here {value!r}")
        self._has_dates = is_date
        return DateSeconds(seconds) if is_date else float(seconds)


def as_datetime(seconds: float) -> datetime:
    return datetime(1970, 1, 1, tzinfo=timezone.utc) + timedelta(seconds=seconds)


def _read(value: Any, unit: reading.TimeUnit) -> tuple[float, bool]:
    """Its seconds or NaN, and whether it is a date."""
    if isinstance(value, str):
        day_first, month_first, is_date = reading.read_time(value.strip(), unit)
        readings = {seconds for seconds in (day_first, month_first) if seconds is not None}
        if len(readings) != 1:
            raise InputError(f"in {value!r} the day or the month may come first; pass datetimes")
        return readings.pop(), is_date
    if is_instance(value, "numpy", "datetime64"):
        return as_seconds(value - type(value)(0, "s")), True
    if not isinstance(value, date):
        return as_seconds(value), False
    if value != value:  # pandas.NaT
        return math.nan, True
    if not isinstance(value, datetime):
        value = datetime(value.year, value.month, value.day)
    return (value if value.tzinfo else value.replace(tzinfo=timezone.utc)).timestamp(), True
