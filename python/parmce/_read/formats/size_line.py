"""For the formats that number their vertices, and open by declaring their size."""

from __future__ import annotations

from parmce._core import reading
from parmce._core.reading import ReadOptions
from parmce._errors import InputError
from parmce._read.options import InputOptions
from parmce._read.sample import (
    UNQUOTED,
    Record,
    Sample,
    is_count,
    refuse,
)


def vertex_count(record: Record, field: str) -> int:
    try:
        return reading.checked_vertex_count(field)
    except InputError as error:
        refuse(record, str(error))


def entry_count(record: Record, field: str) -> int:
    if not is_count(field):
        refuse(record, f"{field[:60]!r} is not a possible number of edges")
    return int(field)


def first_record(sample: Sample, expected: str) -> Record:
    rows = sample.records(UNQUOTED, limit=1)
    if not rows:
        raise InputError(f"the file has no {expected}")
    return rows[0]


def body_options(
    sample: Sample, options: InputOptions, directed: bool, skew: bool = False
) -> ReadOptions:
    threshold = options.threshold.mirrored(options.mutual) if skew else options.threshold
    return ReadOptions(
        UNQUOTED, sample.first_line, threshold, options.joining.directed_if(directed)
    )
