"""Tells the text formats that are no tables."""

from __future__ import annotations

import re

from parmce._read import unsupported
from parmce._read.formats import dimacs, metis, mtx, phylip
from parmce._read.options import InputOptions
from parmce._read.sample import Sample, refuse

_DOT_COMMENT = rb"\s*(?://[^\r\n]*|#[^\r\n]*|/\*(?:[^*]|\*(?!/))*\*/)"
# What the first line that is no comment begins with. A pattern is compiled only if the text holds
# the mark beside it, since most files are spared that time.
_OPENINGS = [
    ("pajek", b"*", rb"(?i)\*network\b|(?:[^\r\n]*[\r\n])*?[ \t]*\*vertices[ \t]+\d"),
    ("gml", b"[", rb'(?i)(?:\w+\s+(?:"[^"]*"|[\d.]+)\s+){0,20}graph\s*\[(\s|\w+\s|\])'),
    ("graphml", b"<", rb"<(\w+:)?graphml[\s>]|<(\?xml|!--|!DOCTYPE)"),
    ("json", b"{", rb'\{\s*["}]'),
    ("json", b"[", rb'\[\s*[\[{"\]]|\[\s*-?\d+\s*,'),
]
_DOT = rb'(?i)\s*(strict\s+)?(di)?graph(\s*"[^"]*"|\s+[\w.\x80-\xff]+)?\s*(\{|//|/\*)'
# A broken file of these kinds would pass for a table of nonsense, so its name is believed.
_SUFFIXES = {
    "gml": "gml",
    "gexf": "gexf",
    "json": "json",
    "cyjs": "json",
    "dot": "dot",
    "gv": "dot",
}


def find_format(sample: Sample, options: InputOptions) -> str | None:
    """None for a table."""
    top = sample.opening
    if mtx.banner(sample) is not None:
        return "mtx"
    if dimacs.has_problem_line(sample):
        return "dimacs"
    if _is_dot(sample):
        return "dot"
    unsupported.refuse(sample, has_comments=options.comments is not None)
    if top.startswith(b"<") and unsupported.xml_root(sample) == "gexf":
        return "gexf"
    if top and not top[:1].isdigit():
        for format, mark, pattern in _OPENINGS:
            if mark in top and re.match(pattern, top):
                return format
        if sample.suffix in _SUFFIXES:
            return _SUFFIXES[sample.suffix]
    if options.names_columns or options.delimiter or options.header is not None or not sample.words:
        return None
    # These open with numbers that the rows below must bear out.
    if mtx.lacks_banner(sample):
        return "mtx"
    if metis.has_shape(sample):
        return "metis"
    if phylip.has_shape(sample):
        return "phylip"
    return "adjlist" if _is_adjacency_list(sample) else None


def _is_dot(sample: Sample) -> bool:
    if sample.opening[:1].lower() not in (b"s", b"d", b"g", b"/") or b"{" not in sample.text:
        return False
    start, comment = 0, re.compile(_DOT_COMMENT)
    while found := comment.match(sample.text, start):
        start = found.end()
    return re.compile(_DOT).match(sample.text, start) is not None


def _is_adjacency_list(sample: Sample) -> bool:
    """Recognise `a: b c`, and the comments with which NetworkX opens one."""
    rows = sample.words
    if all(row.fields[0].endswith(":") or row.fields[1:2] == [":"] for row in rows):
        if any(field.endswith(",") for row in rows for field in row.fields):
            refuse(rows[0], "this looks like an adjacency list; put only blanks between neighbours")
        return len(rows) > 1
    if any(field.startswith(("{}", "{'")) for row in rows for field in row.fields[1:2]):
        refuse(rows[0], "this looks like a multi-line adjacency list; write an edge list")
    return (
        b"# GMT " in sample.text[:2000]
        and re.match(rb"#[^\r\n]*\r?\n# GMT ", sample.text) is not None
    )
