"""GEXF, as Gephi writes it."""

from __future__ import annotations

from parmce._read.content import Content, Reading
from parmce._read.formats import THRESHOLD, Format
from parmce._read.options import InputOptions
from parmce._read.unsupported import xml_root


def _read(content: Content, options: InputOptions) -> Reading:
    from parmce._read.formats.gexf_document import GexfDocument

    return GexfDocument(options).read(content.chunks())


FORMAT = Format(
    _read,
    suffixes=("gexf",),
    options=("weight_column", *THRESHOLD),
    signature=lambda sample: sample.opening.startswith(b"<") and xml_root(sample) == "gexf",
    trusts_name=lambda _sample, _options: True,
)
