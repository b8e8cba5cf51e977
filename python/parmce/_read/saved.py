"""Recognises the files that --save-graph writes (cpp/io/output/saved_graph.hpp)."""

from __future__ import annotations

import math
import re

from parmce._core.reading import parse_number
from parmce._errors import InputError

SAVED_MARKER = b"# parmce graph "
SAVED_VERSION = 1
SAVED_TIME_COLUMN = 3


def saved_version(text: bytes) -> int | None:
    """Return the version in the marker of a file that --save-graph wrote."""
    if not text.startswith(SAVED_MARKER):
        return None
    marker = re.match(rb"(\d{1,9})[ \t]*([\r\n]|\Z)", text[len(SAVED_MARKER) :])
    return int(marker[1]) if marker else None


def has_saved_times(text: bytes) -> bool:
    """Say whether --save-graph wrote this file under a window, with a time for each edge."""
    return re.match(SAVED_MARKER + rb"\d+\s+# column 3: last seen\s", text) is not None


def saved_clock(text: bytes) -> float:
    """The latest time that an --in-order window had seen, or else minus infinity."""
    line = re.match(SAVED_MARKER + rb"\d+\s+# column 3: last seen\s+# clock: *(\S*)", text)
    if line is None:
        return -math.inf
    clock = parse_number(line[1].decode(errors="replace"))
    if clock is None or not math.isfinite(clock):
        raise InputError("line 3: the clock is not a number")
    return clock
