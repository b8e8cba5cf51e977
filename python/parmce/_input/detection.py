"""Tells the format of a file from its first lines, and where they leave a doubt, from its name."""

from __future__ import annotations

import re

from parmce._core.reading import Dialect
from parmce._errors import InputError
from parmce._input import numbered, tables
from parmce._input.edges import stored_version
from parmce._input.options import Options
from parmce._input.sample import Sample

_GML = rb'(?i)(?:\w+\s+(?:"[^"]*"|[\d.]+)\s+){0,20}graph\s*\[(\s|\w+\s|\])'
_GRAPHML = rb"<(\w+:)?graphml[\s>]"
_XML = rb"<(\?xml|!--|!DOCTYPE)"
# Files that would pass for an edge list of nonsense.
_UNSUPPORTED = [
    (rb"(?is)(<[?!][^>]*>\s*)*<(html|head|body)[\s>]", "a web page, perhaps a failed download"),
    (rb"(?s)(<[?!][^>]*>\s*)*<gexf[\s>]", "GEXF; export it as GraphML"),
    (rb'\{\s*["}]|\[\s*[\[{"\]]|\[\s*-?\d+\s*,', "JSON; export it as an edge list or GraphML"),
    (rb'(?i)(strict\s+)?(di)?graph(\s+("[^"]*"|\w+))?\s*\{', "Graphviz DOT; export it as GML"),
    (rb"version https://git-lfs", "a Git LFS pointer; fetch the file with `git lfs pull`"),
    (rb"(?i)dl[\s,]+(n|nr|nm|format)\s*=", "UCINET DL; export it as Pajek"),
    (rb"```", "Markdown; remove the lines with ```"),
    (rb"//\s|/\*", "a file with C comments; begin them with # or %"),
    (rb"(?i)nodedef>", "GDF; export it as GraphML"),
    (rb'\(tlp "', "a Tulip file; export it as GML"),
    (rb"(?i)\*(node|tie) data", "a VNA file; export it as Pajek"),
    (rb"LEDA\.GRAPH|(Weighted)?AdjacencyGraph\s+\d", "a format that parmce does not read"),
    (rb">>(graph|sparse|digraph)6<<", "graph6; convert it to an edge list"),
]
_UNSUPPORTED_SUFFIXES = ("lgl", "g6", "s6", "tgf", "gexf", "dot", "gv", "json")
_NOTED = {
    "matrix": "a square matrix",
    "metis": "METIS",
    "sif": "SIF, with a relation in the second column",
    "adjlist": "an adjacency list",
}


def detect_format(sample: Sample, options: Options) -> str:
    if stored_version(sample.text) is not None:
        return "edges"
    format = _by_signature(sample)
    if format is not None:
        return format
    # Whoever names columns has a table of edges.
    if options.columns or options.weight_column or options.time_column or options.sign_column:
        return "edges"
    format = _by_shape(sample, options)
    if format in _NOTED and format != sample.named_format:
        options.note(f"read as {_NOTED[format]}; --format overrides this")
    return format


def _after_comments(text: bytes) -> bytes:
    start = 0
    comment = re.compile(rb"\s*[#%][^\r\n]*")
    while found := comment.match(text, start):
        start = found.end()
    return text[start:].lstrip()


def _by_signature(sample: Sample) -> str | None:
    """Recognise the formats that announce themselves."""
    if numbered.market_banner(sample) is not None:
        return "mtx"
    body = _after_comments(sample.text)
    if numbered.is_dimacs(sample):
        return "dimacs"
    if body[:1].isdigit() and sample.suffix not in _UNSUPPORTED_SUFFIXES:
        return None
    top = body[:4096]
    if b"*" in top and re.search(rb"(?im)\A\*network\b|^[ \t]*\*vertices[ \t]+\d", top):
        return "pajek"
    if b"[" in top and re.match(_GML, top):
        return "gml"
    for pattern, kind in _UNSUPPORTED:
        if re.match(pattern, top):
            raise InputError(f"this looks like {kind}; --format edges reads it as it is")
    if top.startswith(b"<") and (re.match(_GRAPHML, top) or re.match(_XML, top)):
        return "graphml"
    if body and sample.suffix in _UNSUPPORTED_SUFFIXES:
        raise InputError(f"parmce does not read .{sample.suffix} files; --format overrides this")
    return None


def _by_shape(sample: Sample, options: Options) -> str:
    """Tell apart the formats that are only rows of fields."""
    named = sample.named_format
    rows = sample.records(Dialect(quote="\0"))
    if not rows:
        return "edges"
    if named in ("adjlist", "sif"):
        return named
    if named == "gml" and not rows[0].fields[0].isdigit():
        return named
    if options.delimiter is None and options.header is None:
        if numbered.is_bare_market(sample, rows):
            return "mtx"
        if named != "edges" and numbered.is_metis(sample, rows):
            return "metis"
    if named == "edges":
        return named
    if tables.is_adjacency_list(sample, rows):
        return "adjlist"
    return tables.table_format(sample, options)
