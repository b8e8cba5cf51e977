"""The DOT language of Graphviz."""

from __future__ import annotations

import re

from parmce._read.content import Content, Reading
from parmce._read.formats import THRESHOLD, Format
from parmce._read.options import InputOptions
from parmce._read.sample import Sample

_COMMENT = rb"\s*(//[^\r\n]*|#[^\r\n]*|/\*[\s\S]*?\*/)"
_OPENING = rb'(?i)\s*(strict\s+)?(di)?graph(\s*"[^"]*"|\s+[\w.\x80-\xff]+)?\s*(\{|//|/\*)'


def _has_signature(sample: Sample) -> bool:
    if sample.opening[:1].lower() not in (b"s", b"d", b"g", b"/"):
        return False
    start, comment = 0, re.compile(_COMMENT)
    while found := comment.match(sample.text, start):
        start = found.end()
    return b"{" in sample.text and re.compile(_OPENING).match(sample.text, start) is not None


def _read(content: Content, options: InputOptions) -> Reading:
    from parmce._read.formats.dot_document import DotDocument

    return DotDocument(b"".join(content.chunks()).decode(), options).read()


FORMAT = Format(
    _read,
    suffixes=("dot", "gv"),
    options=("weight_column", *THRESHOLD),
    signature=_has_signature,
    trusts_name=lambda _sample, _options: True,
)
