"""The files that --save-graph writes (cpp/io/output/saved_graph.hpp)."""

from __future__ import annotations

import math
import re

from parmce._core import reading
from parmce._core.reading import parse_number
from parmce._errors import InputError, OptionError
from parmce._read.feeding import Reading, parse
from parmce._read.options import InputOptions
from parmce._read.sample import Sample

SAVED_MARKER = b"# parmce graph "
SAVED_VERSION = 1
SAVED_TIME_COLUMN = 3


def version_of(text: bytes) -> int | None:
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


def layout_of(
    sample: Sample, options: InputOptions
) -> tuple[reading.ReadOptions, reading.EdgeLayout]:
    """No option applies, since they are meant for the stream that goes with the graph."""
    if (version := version_of(sample.text)) != SAVED_VERSION:
        raise InputError(
            f"line 1: this graph was saved in format {version}, and this parmce reads only "
            f"format {SAVED_VERSION}; upgrade parmce"
        )
    timed = options.time_column == SAVED_TIME_COLUMN and has_saved_times(sample.text)
    if options.sign_column or (options.time_column and not timed):
        raise OptionError("a saved graph has no time or sign column")
    if options.counts or options.edge_weights:
        raise OptionError("a saved graph has each edge once, and no weights or items")
    layout = reading.EdgeLayout()
    layout.leading_signs, layout.refuses_placeholders = options.streaming, False
    if timed:
        layout.time = SAVED_TIME_COLUMN - 1
    return reading.ReadOptions(reading.Dialect(), 1, reading.Threshold(), reading.Joining()), layout


def read(sample: Sample, options: InputOptions) -> Reading:
    return parse(reading.edge_list_parser(*layout_of(sample, options)), sample.chunks(), options)
