"""Pajek's .net files."""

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


def _has_signature(sample: Sample) -> bool:
    top = sample.opening
    if b"*" not in top or top[:1].isdigit():
        return False
    return re.search(rb"(?im)\A\*network\b|^[ \t]*\*vertices[ \t]+\d", top) is not None


def _read(content: Content, options: InputOptions) -> Reading:
    whole_file = ReadOptions(UNQUOTED, 1, options.threshold, options.mutual)
    return content.parse(reading.pajek_parser(whole_file), options)


FORMAT = Format(_read, options=THRESHOLD, signature=_has_signature)
