"""Node-link JSON, as NetworkX, D3 and Cytoscape.js have it."""

from __future__ import annotations

import re

from parmce._read.content import Content, Reading
from parmce._read.formats import THRESHOLD, Format
from parmce._read.options import InputOptions
from parmce._read.sample import Sample


def _has_signature(sample: Sample) -> bool:
    top = sample.opening
    opening = rb'\{\s*["}]|\[\s*[\[{"\]]|\[\s*-?\d+\s*,'
    return top.startswith((b"{", b"[")) and re.match(opening, top) is not None


def _read(content: Content, options: InputOptions) -> Reading:
    from parmce._read.formats.json_document import read_json

    return read_json(b"".join(content.chunks()).decode(), options)


FORMAT = Format(
    _read,
    suffixes=("json", "cyjs"),
    options=("weight_column", *THRESHOLD),
    signature=_has_signature,
    trusts_name=lambda _sample, _options: True,
)
