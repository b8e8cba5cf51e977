"""GML."""

from __future__ import annotations

import re

from parmce._core import reading
from parmce._core.reading import ReadOptions
from parmce._read.content import Content, Reading
from parmce._read.formats import THRESHOLD, Format
from parmce._read.options import InputOptions
from parmce._read.sample import (
    UNQUOTED,
    Sample,
)

_OPENING = rb'(?i)(?:\w+\s+(?:"[^"]*"|[\d.]+)\s+){0,20}graph\s*\[(\s|\w+\s|\])'


def _has_signature(sample: Sample) -> bool:
    top = sample.opening
    return b"[" in top and not top[:1].isdigit() and re.match(_OPENING, top) is not None


def _read(content: Content, options: InputOptions) -> Reading:
    whole_file = ReadOptions(UNQUOTED, 1, options.threshold, options.mutual)
    return content.parse(reading.gml_parser(whole_file, str(options.weight_column or "")), options)


FORMAT = Format(
    _read,
    suffixes=("gml",),
    options=("weight_column", *THRESHOLD),
    signature=_has_signature,
    trusts_name=lambda sample, _options: not sample.words[0].fields[0].isdigit(),
)
