"""Times that would make a window or a batch mean something else than the user thinks."""

from __future__ import annotations

from parmce._core import reading
from parmce._core.reading import RowBlock
from parmce._core.stream import MOST_STRAGGLERS_IN_A_ROW, Place, Sighting, Stragglers
from parmce._errors import InputError
from parmce._stream.engine import Rows, has_dates
from parmce._stream.query import StreamQuery

_FIRST_ROWS = 100
_TOO_MANY_SECONDS = 1e11  # Since 1970, that is the year 5138; as milliseconds, 1973.


def check_unit(rows: Rows) -> bool:
    """Refuse first times that are plainly no seconds. Say whether these rows have any."""
    first = rows.part(0, _FIRST_ROWS).to_list() if isinstance(rows, RowBlock) else rows
    times = [row[3] for row in first[:_FIRST_ROWS] if row[3] is not None]
    if not times or has_dates(rows):
        return bool(times)
    # Most and not all of them, since one wrong time says nothing of the unit.
    if 2 * len(large := [t for t in times if t >= _TOO_MANY_SECONDS]) > len(times):
        example = large[0]
        unit = "ms" if example < 1e14 else "us" if example < 1e17 else "ns"
    elif all(map(_is_date, times)):
        example, unit = times[0], "date"
    else:
        return True
    raise InputError(
        f"times such as {example:.0f} may not be seconds; give `time_unit={unit!r}`, "
        "or `time_unit='s'` if they are"
    )


def _is_date(number: float) -> bool:
    return 1900_00_00 < number < 2101_00_00 and number % 1 == 0 and reading.is_date(f"{number:.0f}")


def why_to_stop(stragglers: Stragglers, query: StreamQuery, all_rows: int | None) -> str | None:
    """`all_rows` counts those of an input that has ended."""
    if stragglers.in_a_row == MOST_STRAGGLERS_IN_A_ROW:
        return f"{MOST_STRAGGLERS_IN_A_ROW:,} rows in a row"
    if query.window is not None and all_rows and 2 * stragglers.count > all_rows:
        return "over half of the rows" if stragglers.last.straggler.row else None
    return None


def stop_for(which: str, last: Sighting, *, as_dates: bool) -> str:
    return (
        f"{_clock_of(last, as_dates)}, and {which} are too far behind that, such as "
        f"{_row_of(last, as_dates)}; mend that time, or sort the rows"
    )


def note_on(first: Sighting, query: StreamQuery, *, as_dates: bool) -> str:
    fate = "joins a later batch" if query.window is None else "is outside the window and is dropped"
    return (
        f"{_clock_of(first, as_dates)}, so {_row_of(first, as_dates)}, {fate}; "
        "further late rows get no note"
    )


def _clock_of(sighting: Sighting, as_dates: bool) -> str:
    clock = sighting.clock
    return f"{_named(clock)} set the clock to {reading.spell_time(clock.time, as_dates)}"


def _row_of(sighting: Sighting, as_dates: bool) -> str:
    straggler = sighting.straggler
    return f"{_named(straggler)}, at {reading.spell_time(straggler.time, as_dates)}"


def _named(place: Place) -> str:
    if not place.row:
        return "an earlier run"
    return f"line {place.line}" if place.line else f"row {place.row}"
