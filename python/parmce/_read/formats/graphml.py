"""GraphML."""

from __future__ import annotations

import re

from parmce._read import unsupported
from parmce._read.content import Content, Reading
from parmce._read.formats import THRESHOLD, Format
from parmce._read.options import InputOptions
from parmce._read.sample import (
    Sample,
)


def _has_signature(sample: Sample) -> bool:
    """Take any XML that is not known to be something else: the root may come much later."""
    top = sample.opening
    if not top.startswith(b"<") or unsupported.kind_of(sample):
        return False
    return re.match(rb"<(\w+:)?graphml[\s>]|<(\?xml|!--|!DOCTYPE)", top) is not None


def _read(content: Content, options: InputOptions) -> Reading:
    from parmce._read.formats.graphml_document import GraphmlDocument

    return GraphmlDocument(options).read(content.chunks())


FORMAT = Format(
    _read, suffixes=("graphml",), options=("weight_column", *THRESHOLD), signature=_has_signature
)
