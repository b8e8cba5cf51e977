"""Groups: all labels of a line are joined pairwise. Nothing in a file tells this format."""

from __future__ import annotations

from parmce._core import reading
from parmce._core.reading import Comments
from parmce._read.content import Content, Reading
from parmce._read.formats import Format
from parmce._read.label_lists import list_options
from parmce._read.options import InputOptions


def _read(content: Content, options: InputOptions) -> Reading:
    body = list_options(content.text, options, Comments.SPACED)
    return content.parse(reading.groups_parser(body), options)


FORMAT = Format(_read, options=("delimiter", "header"))
