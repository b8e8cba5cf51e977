"""The file of --vertex-weights: rows of a label and a weight."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import closing
from fractions import Fraction
from itertools import chain

from parmce._core import reading
from parmce._errors import InputError
from parmce._read.delimiters import decimal_mark
from parmce._read.exact_weights import parse_weight
from parmce._read.opening import Document, open_content
from parmce._read.options import InputOptions
from parmce._read.parsing import Stored
from parmce._read.sample import FIRST_FIELDS, Record, Sample, cite, refuse
from parmce._read.source import Source, SourceLike
from parmce._read.stored import TextTable
from parmce._read.table.describe import VertexWeights, describe
from parmce._read.table.header import notes_on


def read_vertex_weights(
    source: SourceLike, encoding: str | None, note: Callable[[str], object]
) -> dict[str, str]:
    """Each label's weight, as text. The file is opened and described as a graph's is."""
    options = InputOptions(format="edges", encoding=encoding, of_vertices=True)
    with closing(Source(source, None)) as opened, opened.named_errors():
        stored = open_content(opened, options)
        if isinstance(stored, Document):
            raise InputError("this is no table of labels and weights")
        grid, table = stored.grid, describe(stored.grid, options)
        assert isinstance(table, VertexWeights)
        width = max(len(table.top.header), table.label + 1, table.weight + 1)
        numbers = (x for row in grid.rows for x in row.fields[table.weight :][:1])
        mark = decimal_mark(grid.delimiter, numbers)
        weights = _weights(_rows(stored, table, width, options), table, width, mark)
    for line in notes_on(table.top, grid, options):
        note(opened.label(line))
    return weights


def _rows(
    stored: Stored, table: VertexWeights, width: int, options: InputOptions
) -> Iterator[Record]:
    stored.open(table.top.skipped, options)
    if isinstance(stored, TextTable):
        first = stored.sample.first_line
        text = Sample(b"".join(stored.sample.chunks()), complete=True).text
        dialect = reading.Dialect(stored.grid.delimiter, has_tags=stored.has_tags)
        split = reading.split_records(text, dialect, True, len(text), FIRST_FIELDS)
        return (Record(first + row[0], *row[1:]) for row in split)
    rows = chain.from_iterable(batch.to_rows() for batch in stored.pieces(range(width)))
    return (Record(line, 0, fields) for line, fields in enumerate(rows, stored.start + 1))


def _weights(rows: Iterator[Record], table: VertexWeights, width: int, mark: str) -> dict[str, str]:
    weights: dict[str, str] = {}
    for row in rows:
        fields = row.fields
        if row.broken or len(fields) != width:
            if row.broken or any(fields[width:]):
                refuse(row, "expected a label and a weight")
            fields = fields + [""] * width
        label, text = fields[table.label], fields[table.weight].strip()
        if mark == ",":
            if "." in text:
                refuse(row, f"the decimal mark of this file is a comma, unlike in {cite(text)}")
            text = text.replace(",", ".")
        if not (text.replace(".", "", 1).isdigit() and text.isascii()):
            if reading.is_missing_weight(text):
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
