"""The file of --vertex-weights: rows of a label and a weight."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import closing
from fractions import Fraction
from itertools import chain

from parmce._core import reading
from parmce._errors import InputError
from parmce._read.detect.delimiters import BLANKS, decimal_mark, stated_delimiter
from parmce._read.opening import open_content, wait_for
from parmce._read.options import InputOptions
from parmce._read.sample import SAMPLE_FIELDS, Record, Sample, cite, is_number, refuse
from parmce._read.source import Source, SourceLike
from parmce._vertex_weights import parse_weight

_DELIMITERS = ("\t", ";", "|", ",", BLANKS)  # The first that fits is the least likely in a label.


def read_weight_table(
    source: SourceLike, encoding: str | None, note: Callable[[str], object]
) -> dict[str, str]:
    """Each label's weight, as text. It is unpacked and decoded as a graph's file is."""
    notes: list[str] = []
    options = InputOptions(format="edges", encoding=encoding, note=notes.append)
    with closing(Source(source, None)) as opened, opened.named_errors():
        content = wait_for(open_content(opened, options))
        if content.sample is None:
            raise InputError("this is no table of labels and weights")
        delimiter = stated_delimiter(content.text, content.options) or _delimiter(content.text)
        first_rows = content.text.records(reading.Dialect(delimiter))
        mark = decimal_mark(delimiter, (field for row in first_rows for field in row.fields[1:]))
        first_line = content.text.first_line
        whole = Sample(b"".join(content.chunks()), complete=True)
        rows = _rows(whole.text, reading.Dialect(delimiter), first_line)
        weights = _weights(rows, mark, notes.append)
    for line in notes:
        note(opened.label(line))
    return weights


def _rows(text: bytes, dialect: reading.Dialect, first_line: int) -> Iterator[Record]:
    """Those that are not blank."""
    split = reading.split_records(text, dialect, True, len(text), SAMPLE_FIELDS)
    for line, offset, fields, quoted, broken in split:
        if any(fields):
            yield Record(first_line + line, offset, fields, quoted, broken)


def _delimiter(sample: Sample) -> str:
    def fitting_rows(delimiter: str) -> int:
        rows = sample.records(reading.Dialect(delimiter))
        return sum(not row.broken and any(map(is_number, row.fields[1:])) for row in rows) or sum(
            is_number(row.fields[0]) for row in rows if row.fields[1:]
        )

    return max(_DELIMITERS, key=fitting_rows)


def _filled(row: Record) -> int:
    """How many fields it has, without the empty ones at its end."""
    return max((place for place, field in enumerate(row.fields, 1) if field), default=0)


def _columns(first: Record, note: Callable[[str], object]) -> tuple[int, int] | None:
    """The places of the label and the weight, if `first` is a header."""
    names = [name.strip().casefold() for name in first.fields[: _filled(first)]]
    if len(names) < 2 or is_number(names[1]) or reading.is_missing_weight(names[1]):
        return None
    named = [place for place, name in enumerate(names) if name or len(names) == 2]
    if "weight" not in names and len(named) != 2:
        refuse(first, "expected a label and a weight, or a header with a column `weight`")
    weight = names.index("weight") if "weight" in names else named[1]
    label = next((place for place in named if place != weight), 0)
    note(
        f"line {first.line} is a header; labels are in column {label + 1}, "
        f"and weights in {cite(first.fields[weight])}"
    )
    return label, weight


def _weights(rows: Iterator[Record], mark: str, note: Callable[[str], object]) -> dict[str, str]:
    first = next(rows, None)
    if first is None:
        return {}
    columns = _columns(first, note)
    width = _filled(first) if columns else 2
    label_at, weight_at = columns or (0, 1)
    weights: dict[str, str] = {}
    for row in rows if columns else chain([first], rows):
        fields = row.fields
        if row.broken or len(fields) != width:
            if row.broken or any(fields[width:]):
                refuse(row, "expected a label and a weight")
            fields = fields + [""] * width
        label, text = fields[label_at], fields[weight_at].strip()
        if mark == ",":
            if "." in text:
                refuse(row, f"the decimal mark of this file is a comma, unlike in {cite(text)}")
            text = text.replace(",", ".")
        if not (text.replace(".", "", 1).isdigit() and text.isascii()):
            if not text or reading.is_missing_weight(text):
                continue
            _value(row, label, text)
        known = weights.setdefault(label, text)
        if known != text and _value(row, label, known) != _value(row, label, text):
            refuse(row, f"vertex {cite(label)} already has the weight {known}")
    return weights


def _value(row: Record, label: str, text: str) -> Fraction:
    try:
        return Fraction(*parse_weight(text))
    except InputError as error:
        refuse(row, f"vertex {cite(label)}: {error}")
