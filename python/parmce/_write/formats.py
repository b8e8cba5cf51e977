"""The output formats, and the format that a file's name promises."""

from __future__ import annotations

import os

from parmce import _core
from parmce._write.compression import SUFFIXES

TEXT = "text"
PARQUET = "parquet"  # The one output format that has no lines.
OUTPUT_FORMATS = (*_core.listing.OutputFormat.__members__, PARQUET)

_WRITTEN = ("csv", "jsonl", PARQUET)
_NOT_WRITTEN = ("xlsx", "xls", "json", "gexf", "graphml", "tar", "tgz")


def promised_format(name: str) -> str:
    """Such as "csv" for `x.CSV.gz`, whether or not parmce writes it. Most names promise text."""
    stem, suffix = os.path.splitext(name.lower())
    if suffix in SUFFIXES:
        suffix = os.path.splitext(stem)[1]
    return suffix[1:] if suffix[1:] in (*_WRITTEN, *_NOT_WRITTEN) else TEXT
