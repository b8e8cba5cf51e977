"""Cytoscape's SIF: a source, a relation and its targets on each line."""

from __future__ import annotations

from parmce._core import reading
from parmce._core.reading import Comments, Dialect
from parmce._read.content import Content, Reading
from parmce._read.detect import names
from parmce._read.detect.cells import peek_rows
from parmce._read.detect.delimiters import BLANKS
from parmce._read.formats import Format
from parmce._read.label_lists import list_options
from parmce._read.options import InputOptions
from parmce._read.sample import (
    Record,
    Sample,
    is_number,
    refuse,
)

# Cytoscape's own interaction types.
_RELATIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"}


def _has_shape(sample: Sample, options: InputOptions) -> bool:
    """Recognise `source relation target...` by a second column that holds no vertices."""
    if options.header is not None:
        return False
    rows = peek_rows(sample, options, tabs_first=True)
    wide = [row for row in rows if len(row.fields) > 1]
    if not wide or any(len(row.fields) < 3 for row in wide):
        return False
    relations = {row.fields[1] for row in wide}
    sources = {row.fields[0] for row in rows}
    targets = {label for row in wide for label in row.fields[2:]}
    if relations & (sources | targets) or not all(any(map(str.isalpha, r)) for r in relations):
        return False
    if relations <= _RELATIONS:
        return bool(sources & targets) or not all(map(is_number, targets)) or len(wide) > 2
    top = wide[0].fields
    if names.endpoint_pairs(top) or any(map(names.is_attribute_name, top)):
        return False
    chained = sources & targets and not (all(map(is_number, targets)) and len(relations) > 3)
    varied = 2 * len(relations) <= len(targets) and not any(x[:1].isdigit() for x in targets)
    if (chained or varied) and len(relations) < len(wide) and len(relations) <= len(targets):
        refuse(
            wide[0],
            "the second column could be a relation between the first and the third; give "
            "--format sif, or --format edges",
        )
    return False


def _delimiter(sample: Sample) -> str | None:
    """Cytoscape's rule: tabs if there are any, and otherwise blanks."""
    if b"\t" in sample.text:
        return "\t"
    return BLANKS if any(row.fields[2:] for row in sample.records(Dialect())) else None


def _is_header(row: Record) -> bool:
    return (0, 2) in names.endpoint_pairs(row.fields) and names.is_attribute_name(row.fields[1])


def _read(content: Content, options: InputOptions) -> Reading:
    body = list_options(
        content.text, options, Comments.SPACED, own_delimiter=_delimiter, is_header=_is_header
    )
    return content.parse(reading.neighbors_parser(body, relations=True), options)


FORMAT = Format(
    _read,
    suffixes=("sif",),
    options=("delimiter", "header"),
    trusts_name=lambda _sample, _options: True,
    shape=_has_shape,
    guessed_as="SIF, with a relation in the second column",
)
