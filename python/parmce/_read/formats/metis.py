"""METIS: a line of sizes, and then each vertex's neighbours."""

from __future__ import annotations

import re
from collections.abc import Sequence

from parmce._core import reading
from parmce._core.reading import Parser
from parmce._read.feeding import Reading, parse
from parmce._read.formats.size_line import body_options, entry_count, first_record, vertex_count
from parmce._read.options import InputOptions
from parmce._read.sample import (
    SAMPLE_BYTES,
    Sample,
    is_count,
    refuse,
)

# So many edges that stand in the rows of both their ends are no accident.
MIN_ANSWERED_EDGES = 6


def _codes(header: Sequence[str]) -> tuple[int, bool] | None:
    """Return how many values precede the neighbours in a row, and whether edges have weights."""
    if not 2 <= len(header) <= 4 or not all(
        field.isascii() and field.isdigit() for field in header
    ):
        return None
    code = header[2].zfill(3) if len(header) > 2 else "000"
    if not re.fullmatch("[01]{3}", code) or not all(map(is_count, header[3:])):
        return None
    constraints = max(int(header[3]), 1) if len(header) > 3 else 1
    return (code[0] == "1") + (code[1] == "1") * constraints, code[2] == "1"


def has_shape(sample: Sample) -> bool:
    """Say whether the rows are symmetric lists of neighbours under a line of sizes."""
    rows = sample.words
    header = rows[0].fields
    codes = _codes(header)
    if codes is None:
        return False
    widths = {len(row.fields) for row in rows[1:]}
    tabular = len(widths) == 1 and widths <= {2, 3}
    named = sample.suffix in ("graph", "mgraph", "metis")
    if named and not tabular:
        return True
    if not all(map(is_count, header)):
        return False

    body = sample.text[sample.line_end(rows[0].offset) :]
    whole = sample.complete and len(body) <= SAMPLE_BYTES
    lines = body.splitlines() if whole else body[:SAMPLE_BYTES].splitlines()[:-1]
    vertices, edges = map(int, header[:2])
    lists = _symmetric_lists(lines, vertices, *codes)
    entries = sum(map(len, lists or ()))
    if lists is None or entries > 2 * edges or (whole and not entries):
        return False
    answered = sum(v < w <= len(lists) for v, row in enumerate(lists, 1) for w in row)
    if named or answered >= MIN_ANSWERED_EDGES:  # Also if cut short; the parser will say so.
        return True
    if not whole:
        return len(widths) > 2
    fits = len(lists) >= vertices - 1 and entries == 2 * edges
    if fits and widths == {len(header)}:
        refuse(
            rows[0],
            "this could be METIS or an edge list; give `format='metis'` or `format='edges'`",
        )
    return fits


def _symmetric_lists(
    lines: Sequence[bytes], vertices: int, values: int, weighted: bool
) -> list[set[int]] | None:
    """Return the neighbours in each METIS row, unless the lines cannot be such rows."""
    lists: list[set[int]] = []
    for line in lines:
        fields = line.decode().split()
        if line.lstrip().startswith(b"%") or (len(lists) == vertices and not fields):
            continue
        neighbors = fields[values :: 1 + weighted]
        v = len(lists) + 1
        if v > vertices or not all(is_count(w) and 0 < int(w) <= vertices for w in neighbors):
            return None
        lists.append(set(map(int, neighbors)))
        if any(w == v or (w < v and v not in lists[w - 1]) for w in lists[-1]):
            return None
    listed = enumerate(lists, 1)
    unanswered = any(w <= len(lists) and v not in lists[w - 1] for v, row in listed for w in row)
    return None if unanswered else lists


def _parser(sample: Sample, options: InputOptions) -> Parser:
    header = first_record(sample, "line of sizes")
    codes = _codes(header.fields)
    if codes is None:
        refuse(header, "expected the METIS line `VERTICES EDGES [CODE [CONSTRAINTS]]`")
    if not codes[1]:
        options.refuse_weights("this METIS file, on its edges,")
    sample.skip_line(header)
    vertices, edges = (
        vertex_count(header, header.fields[0]),
        entry_count(header, header.fields[1]),
    )
    # A vertex's size comes before its weights. Of several weights, the first counts.
    has_size, has_weights, _ = (digit == "1" for digit in "".join(header.fields[2:3]).zfill(3))
    body = body_options(sample, options, False)
    return reading.metis_parser(body, vertices, edges, *codes, has_weights * (1 + has_size))


def read(sample: Sample, options: InputOptions) -> Reading:
    if options.format is None:
        options.note("read as METIS; `format` overrides this")
    return parse(_parser(sample, options), sample.chunks(), options)
