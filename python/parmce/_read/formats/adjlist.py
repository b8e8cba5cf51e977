"""Adjacency lists: the first label of a line is joined to each of the others."""

from __future__ import annotations

import re

from parmce._core import reading
from parmce._core.reading import Comments
from parmce._read.content import Content, Reading
from parmce._read.formats import Format
from parmce._read.label_lists import list_options
from parmce._read.options import InputOptions
from parmce._read.sample import (
    Sample,
    refuse,
)


def _has_shape(sample: Sample, _options: InputOptions) -> bool:
    """Recognise `a: b c` and the comments with which NetworkX opens an adjacency list."""
    rows = sample.words
    if all(row.fields[0].endswith(":") or row.fields[1:2] == [":"] for row in rows):
        if any(field.endswith(",") for row in rows for field in row.fields):
            refuse(rows[0], "this looks like an adjacency list; put only blanks between neighbours")
        return len(rows) > 1
    stamped = re.match(rb"#[^\r\n]*\r?\n# GMT ", sample.text) is not None
    if stamped and any("{" in field for row in rows for field in row.fields):
        refuse(rows[0], "a multi-line adjacency list is not supported; write an edge list")
    return stamped


def _read(content: Content, options: InputOptions) -> Reading:
    body = list_options(content.text, options, Comments.ALL)
    return content.parse(reading.neighbors_parser(body, relations=False), options)


FORMAT = Format(
    _read,
    suffixes=("adjlist", "adj"),
    options=("delimiter", "header"),
    trusts_name=lambda _sample, _options: True,
    shape=_has_shape,
    guessed_as="an adjacency list",
)
