"""Splits a table of many columns, before its format is known."""

from __future__ import annotations

import re

from parmce._core.reading import Dialect
from parmce._read.detect import delimiters
from parmce._read.detect.delimiters import BLANKS, CANDIDATES
from parmce._read.options import InputOptions
from parmce._read.sample import (
    Record,
    Sample,
    is_number,
)

# Detection compares this many rows and columns of a table.
CORNER = 30

_CELL_WORDS = {"", "-", "na", "nan", "null", "true", "false", "inf", "-inf", "infinity"}


def is_cell(field: str) -> bool:
    """Say whether a matrix could hold it."""
    return field.lower() in _CELL_WORDS or is_number(field)


def cell_delimiter(sample: Sample) -> str:
    """Return the first delimiter that splits most rows into cells without other delimiters."""
    for delimiter in CANDIDATES:
        if delimiter.encode() not in sample.text:
            continue
        rows = sample.records(Dialect(delimiter), limit=CORNER)
        wide = [row for row in rows if len(row.fields) > 1]
        mixed = any(re.fullmatch(r"[\d.,-]+( +[\d.,-]+)+", x) for r in wide for x in r.fields[1:9])
        if wide and 2 * len(wide) >= len(rows) and not mixed:
            return delimiter
    return BLANKS


def peek_rows(sample: Sample, options: InputOptions, *, tabs_first: bool = False) -> list[Record]:
    """Return the rows that are not empty, and leave the sample where it is."""
    start = sample.start
    delimiter = delimiters.stated_delimiter(sample, options)
    if delimiter is None:
        delimiter = "\t" if tabs_first and b"\t" in sample.text else cell_delimiter(sample)
    rows = [row for row in sample.records(Dialect(delimiter)) if any(row.fields)]
    sample.start = start
    return rows
