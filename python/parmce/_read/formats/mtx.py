"""Matrix Market, sparse or dense."""

from __future__ import annotations

import re

from parmce._core import reading
from parmce._core.reading import ListedCells, Parser
from parmce._errors import OptionError
from parmce._read.feeding import Reading, parse
from parmce._read.formats.size_line import body_options, entry_count, first_record, vertex_count
from parmce._read.options import InputOptions
from parmce._read.sample import (
    FIRST_ROWS,
    MIN_LINES,
    UNQUOTED,
    Record,
    Sample,
    count_lines,
    is_count,
    refuse,
)
from parmce._read.table.matrix import not_square


def banner(sample: Sample) -> list[str] | None:
    """Return the words of the Matrix Market banner, even if it lost its percent signs."""
    if b"market" not in sample.text[:4096].lower():
        return None
    found = re.match(
        rb"(?i)\s*(?:[%#]*\s*MatrixMarket|[%#]+\s*Matrix[ _-]Market(?= matrix))\b([^\r\n]*)",
        sample.text,
    )
    if found is None or not (b"%" in found[0] or b"matrix" in found[1].lower()):
        return None
    return found[1].decode().lower().split()


def lacks_banner(sample: Sample) -> bool:
    """Say whether the first row is the size line of a Matrix Market file without its banner."""
    rows = sample.words
    size = rows[0].fields
    if len(size) != 3 or not all(map(is_count, size)):
        return False
    entries = [row.fields for row in rows[1:]]
    bound = max(int(size[0]), int(size[1]))
    in_range = all(is_count(x) and 1 <= int(x) <= bound for entry in entries for x in entry[:2])
    widths = {len(entry) for entry in entries}
    if sample.suffix in ("mtx", "mm"):
        return size[0] == size[1] or widths == {2} or (in_range and _has_rows(sample, int(size[2])))
    if size[0] != size[1] or not entries or not widths <= {2, 3, 4}:
        return False
    # A file that was cut short must be recognised too, so that it is refused.
    count = int(size[2])
    if widths == {2}:
        return count >= len(entries) or (in_range and len(entries) > 2)
    if not in_range or len(widths) > 1 or count < max(len(entries), 2):
        return False
    fractional = not all(is_count(entry[2].lstrip("-")) for entry in entries)
    return fractional or len(entries) >= MIN_LINES or _has_rows(sample, count)


def _has_rows(sample: Sample, count: int) -> bool:
    """Say whether `count` may be the number of rows after the first."""
    rows = len(sample.records(UNQUOTED, limit=len(sample.text), width=1)) - 1
    return rows == count if sample.complete else FIRST_ROWS < rows < count


def _commented_size(sample: Sample, first: Record) -> Record | None:
    """Return a size line that stands in the last comment, if the first row cannot be one."""
    if len(first.fields) == 3 and first.fields[0] == first.fields[1] and is_count(first.fields[2]):
        return None
    found = re.search(rb"%[ \t]*(\d+)[ \t]+\1[ \t]+\d+\s*\Z", sample.text[: first.offset])
    if found is None:
        return None
    line = 1 + count_lines(sample.text[: found.start()])
    return Record(line, found.start(), found[0][1:].decode().split(), False, False)


def _parser(sample: Sample, options: InputOptions) -> Parser:
    declared = banner(sample)
    if declared is not None:
        sample.start = sample.line_end(len(sample.text) - len(sample.text.lstrip()))
    words = declared or []
    dense = "array" in words
    size = first_record(sample, "size line")
    if declared is not None and not dense and (commented := _commented_size(sample, size)):
        size = commented
        options.note(f"the comment in line {size.line} is read as the size line")
    if len(size.fields) != (2 if dense else 3):
        refuse(size, "expected the size line: rows, columns" + ("" if dense else " and entries"))
    vertices, columns = (vertex_count(size, field) for field in size.fields[:2])
    if columns != vertices and not options.project:
        refuse(size, not_square(size.fields[:2]))
    if "pattern" in words:
        options.refuse_weights("a pattern matrix")
    sample.skip_line(size)
    symmetric = bool({"symmetric", "skew-symmetric", "hermitian"}.intersection(words))
    if options.project and (dense or symmetric):
        raise OptionError("`project` needs a Matrix Market file that is `coordinate` and `general`")
    body = body_options(sample, options, directed=not symmetric, skew="skew-symmetric" in words)
    if dense:
        if "complex" in words:
            refuse(size, "a dense matrix of complex numbers is not a graph")
        triangle = (
            ListedCells.ABOVE_DIAGONAL if "skew-symmetric" in words else ListedCells.UPPER_TRIANGLE
        )
        return reading.array_parser(body, vertices, triangle if symmetric else ListedCells.WHOLE)

    advice = ""
    if declared is None and options.format is None:
        advice = f"; if line {size.line} is an edge and not a size, give `format='edges'`"
        options.note(f"line {size.line} is read as a Matrix Market size line, not as an edge")
    # Some archives say "real" over entries without values.
    valued = any(len(row.fields) > 2 for row in sample.records(UNQUOTED, limit=1))
    values = int(valued and "pattern" not in words) * (1 + ("complex" in words))
    entries = entry_count(size, size.fields[2])
    return reading.coordinates_parser(
        body, vertices, columns, entries, values=values, advice=advice
    )


def read(sample: Sample, options: InputOptions) -> Reading:
    return parse(_parser(sample, options), sample.chunks(), options)
