"""DIMACS, as text or in its binary form."""

from __future__ import annotations

import re
from collections.abc import Iterator

from parmce._core import reading
from parmce._core.reading import Parser
from parmce._errors import InputError
from parmce._read.feeding import Reading, parse
from parmce._read.formats.size_line import body_options, entry_count, vertex_count
from parmce._read.options import InputOptions
from parmce._read.sample import (
    SAMPLE_BYTES,
    UNQUOTED,
    Head,
    Record,
    Sample,
    is_count,
    refuse,
)

_KINDS = (
    "edge",
    "edges",
    "col",
    "clq",
    "clique",
    "sp",
    "graph",
    "mat",
    "tw",
    "td",
    "cep",
    "max",
    "min",
)
_SUFFIXES = ("clq", "col", "dimacs")
_LETTERS = ("e", "a", "n", "v", "d", "x")
_PREAMBLE = rb"(?:[ \t]*(?:c[^\n]*)?\r?\n)*p[ \t]+\w+[ \t]+(\d+)[ \t]+(\d+)\s*(?:c[^\n]*\n)*"


def _rows(sample: Sample) -> list[Record]:
    """Return the first rows that are not comments."""
    start = sample.start
    comment = re.compile(rb"\s*c[^\r\n]*")
    while found := comment.match(sample.text, sample.start):
        sample.start = found.end()
    rows = sample.records(UNQUOTED)
    sample.start = start
    return [row for row in rows if not row.fields[0].startswith("c")]


def has_problem_line(sample: Sample) -> bool:
    """Say whether a `p` line opens the file. An edge list may have the labels c, e and p too."""
    if not re.match(rb"\s*[cpe#%]", sample.text):
        return False
    rows = _rows(sample)
    if not rows:
        return sample.suffix in _SUFFIXES and bool(sample.text.strip())
    first = rows[0].fields
    sized = first[0] == "p" and len(first) >= 4 and first[2].isdigit() and first[3].isdigit()
    if sized and first[1].lower() in _KINDS:
        return True
    edges = [row.fields for row in rows if row.fields[0] == "e"]
    numeric = bool(edges) and all(len(e) > 2 and is_count(e[1]) and is_count(e[2]) for e in edges)
    lettered = all(row.fields[0] in _LETTERS for row in rows[1:])
    return numeric and lettered and (first[0] == "p" or sample.suffix in _SUFFIXES)


def _parser(sample: Sample, options: InputOptions) -> Parser:
    rows = _rows(sample)
    if not rows:
        raise InputError("the file has no `p edge VERTICES EDGES` line")
    problem = rows[0]
    sizes = [field for field in problem.fields[1:4] if not field.isalpha()]
    if problem.fields[0] != "p" or len(sizes) < 2:
        refuse(problem, "expected `p edge VERTICES EDGES`")
    sample.skip_line(problem)
    vertices, edges = vertex_count(problem, sizes[0]), entry_count(problem, sizes[1])
    body = body_options(sample, options, any(row.fields[0] == "a" for row in rows))
    # The PACE challenges keep the `p` line and drop the `e`.
    lettered = len(rows) < 2 or not rows[1].fields[0].isdigit()
    return reading.coordinates_parser(
        body, vertices, vertices, edges, dimacs=True, lettered=lettered
    )


def is_binary(head: bytes) -> bool:
    """Say whether `head` is a length, and a DIMACS preamble of that length."""
    length = re.match(rb" *(\d{1,7})\r?\n(?=[cp])", head)
    if length is None:
        return False
    preamble = head[length.end() : length.end() + int(length[1])]
    if len(preamble) < int(length[1]):
        return len(head) >= SAMPLE_BYTES and re.search(rb"\np (edge|col) ", preamble) is not None
    return re.fullmatch(_PREAMBLE, preamble) is not None


def _read_binary(rest: Iterator[bytes], options: InputOptions) -> Reading:
    options.refuse_weights("a binary DIMACS file")
    head = next(rest)
    data = bytearray(head)

    def fill(size: int) -> None:
        while len(data) < size and (chunk := next(rest, None)) is not None:
            data.extend(chunk)

    first_line = head[: head.index(b"\n") + 1]
    start = len(first_line) + int(first_line)
    fill(start)
    sizes = re.fullmatch(_PREAMBLE, data[len(first_line) : start])
    if sizes is None:
        raise InputError("the preamble has no `p edge VERTICES EDGES` line")
    vertices = reading.checked_vertex_count(sizes[1].decode())
    fill(start + vertices * (vertices // 16 + 1) + 1)  # More than its rows can take.
    graph, labels, _ = reading.graph_from_dimacs_bits(
        bytes(data[start:]), vertices, options.threads
    )
    # Some of the challenge's own files count each edge twice.
    found = graph.edge_count + graph.self_loops
    if sizes[2].decode() not in map(str, (found, graph.edge_count, 2 * graph.edge_count)):
        raise InputError(f"the file declares {sizes[2].decode()} edges but has {found}")
    return graph, labels, []


def read(sample: Sample | Head, options: InputOptions) -> Reading:
    if isinstance(sample, Head):
        return _read_binary(sample.chunks(), options)
    return parse(_parser(sample, options), sample.chunks(), options)
