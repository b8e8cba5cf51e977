"""Names the files that parmce does not read, and what to export instead."""

from __future__ import annotations

import re
from collections.abc import Iterable

from parmce._errors import InputError
from parmce._read.sample import Sample

_EDGE_LIST = "convert it to an edge list"
_TABLE = "save its table as CSV or Parquet"
_WORKBOOK = "save it as .xlsx or CSV"
_GRAPHML = "export the network as GraphML"
_GRAPH6 = f"graph6; {_EDGE_LIST}, as `listg -e` does"

# These would pass for an edge list of nonsense.
_TEXTS = [
    (rb"version https://git-lfs", "a Git LFS pointer; fetch the file with `git lfs pull`"),
    (rb"(?i)dl[\s,]+(n|nr|nm|format)\s*=", "UCINET DL; export it as Pajek"),
    (rb"```", "Markdown; remove the lines with ```"),
    (rb"graph [\d.]+ [\d.]+ [\d.]+\s+node ", "a drawing of Graphviz; give its DOT file"),
    (rb"(?i)nodedef>", f"GDF; {_GRAPHML}"),
    (rb'\(tlp "', "a Tulip file; export it as GML"),
    (rb"(?i)\*(node|tie) data", "a VNA file; export it as Pajek"),
    (rb"LEDA\.GRAPH", "a LEDA graph; export it as GML"),
    (rb"(Weighted)?AdjacencyGraph\s+\d", f"an adjacency graph of PBBS or Ligra; {_EDGE_LIST}"),
    (rb">>(graph|sparse|digraph)6<<", _GRAPH6),
    (rb"t (# )?\d+( \d+)?\s+v 0 \w", f"a graph in the format of gSpan; {_EDGE_LIST}"),
    (rb"(graph|flowchart) (TD|TB|LR|RL|BT)\s[\s\S]*--", f"a Mermaid diagram; {_EDGE_LIST}"),
    (rb"@(prefix|base) \S*\s*<", f"RDF in Turtle; {_EDGE_LIST}"),
]
# By the root element, in lower case. A root without a match is left to the reader of GraphML.
_XML = {
    **dict.fromkeys(["html", "head", "body"], "a web page, perhaps a failed download"),
    "gxl": f"GXL; {_GRAPHML}",
    "rdf": f"RDF, as BioPAX is; {_EDGE_LIST} or to SIF",
    "sbml": f"SBML; {_EDGE_LIST} or to SIF",
    "pathway": f"a pathway of KEGG or WikiPathways; {_EDGE_LIST} or to SIF",
    "entryset": "PSI-MI XML; download the interactions as MITAB",
    "workbook": f"a spreadsheet in XML; {_WORKBOOK}",
}
_SUFFIXES = {
    "lgl": "LGL; write it as NCOL or GraphML",
    "tgf": "the Trivial Graph Format; export it as GraphML",
    "g6": _GRAPH6,
    "s6": _GRAPH6,
}
_BINARIES = [
    (rb"%PDF-", "a PDF"),
    (rb"\x89PNG|\xff\xd8\xff", "a picture"),
    (rb"\x93NUMPY", "a NumPy array; write it with numpy.savetxt or scipy.sparse.save_npz"),
    (rb"\x89HDF", "an HDF5 file; write its matrix with scipy.sparse.save_npz"),
    (rb"MATLAB \d\.\d MAT", "a MATLAB file; write its matrix as Matrix Market or CSV"),
    (rb"ARROW1\0|FEA1\0", f"an Arrow or Feather file; {_TABLE}"),
    (rb"SQLite format 3\0", f"an SQLite database; {_TABLE}"),
    (rb"(RDX[23]\n)?X\n\0\0\0", f"saved data of R; {_TABLE}"),
    (rb"\x80[\x04\x05]\x95|\x80[\x02\x03][c\]}(]", f"a pickle, which could run code; {_GRAPHML}"),
    (rb"\xe2\x9b\xbe gt", f"a file of graph-tool; {_GRAPHML}"),
    (rb"7z\xbc\xaf", "a 7z archive; unpack it first"),
    (rb"Rar!\x1a", "a RAR archive; unpack it first"),
    (rb"\x04\x22\x4d\x18", "compressed by LZ4; pipe it through `lz4 -dc`"),
    (rb"\x1f\x9d", "compressed by `compress`; pipe it through `zcat`"),
]
# By the name of any member.
_ZIPS = [
    (r"(word|ppt)/.*\.xml", f"a document; {_TABLE}"),
    (r"Project_xml", "a Gephi project; export the network as GEXF"),
    (r"CytoscapeSession[^/]*/.*", f"a Cytoscape session; {_GRAPHML}"),
    (r"[^/]+/data\.pkl", f"a PyTorch file, which could run code; {_EDGE_LIST}"),
]


def xml_root(sample: Sample) -> str | None:
    """The name of the root element, if the opening shows it."""
    root = re.match(
        rb"(?:(?:<!--[\s\S]*?-->|<[?!](?!--)[^>]*>)\s*){0,9}<(?:\w+:)?(\w+)[\s>/]", sample.opening
    )
    return root[1].decode().lower() if root else None


def _kind_of(sample: Sample) -> str | None:
    top = sample.opening
    if b"\x1b[" in sample.text and re.search(rb"\x1b\[[\d;]*[mK]", sample.text):
        return "text with a terminal's colour codes; write it without colours"
    if top[:1].isdigit():  # As most files do, and compiling the patterns takes time.
        return None
    if top.startswith(b"<") and (root := xml_root(sample)):
        if root == "graph" and b"XGMML" in top.upper():
            return "XGMML; export the network from Cytoscape as GraphML or SIF"
        return _XML.get(root)
    return next((kind for pattern, kind in _TEXTS if re.match(pattern, top)), None)


def refuse(sample: Sample, *, has_comments: bool) -> None:
    if not has_comments and sample.opening.startswith((b"// ", b"/*")):
        raise InputError(
            "this looks like a file with C comments; remove them, or give `comments='/'`"
        )
    if kind := _kind_of(sample) or (sample.opening and _SUFFIXES.get(sample.suffix)):
        raise InputError(f"this looks like {kind}")


def refuse_binary(head: bytes) -> None:
    if head.isascii() and b"\0" not in head and not head.startswith(b"%PDF-"):
        return
    for pattern, kind in _BINARIES:
        if re.match(pattern, head):
            raise InputError(f"this is not a text file but {kind}")


def refuse_zip(names: Iterable[str]) -> None:
    for name in names:
        for pattern, kind in _ZIPS:
            if re.fullmatch(pattern, name):
                raise InputError(f"this is {kind}")
