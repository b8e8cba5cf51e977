"""Stops at rows that would pass for an edge list but are as likely something else."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise

from parmce._read.options import InputOptions
from parmce._read.sample import Record, Sample, cite, is_count, is_date, is_number, is_time, refuse
from parmce._read.table import Table

# A pattern that holds in fewer rows may be chance.
MIN_ROWS = 3
MIN_OVERLAP = 0.2  # Of the labels of two columns that name the same vertices.
# Seconds since 1970, from 1990 on. Also covers finer units.
EARLIEST_TIMESTAMP = 631_152_000


def ascends(cells: Sequence[str]) -> bool:
    return all(map(is_count, cells)) and all(int(a) < int(b) for a, b in pairwise(cells))


def counts_rows(cells: Sequence[str]) -> bool:
    """Say whether `cells` are 0, 1, 2, ... or 1, 2, 3, ..."""
    return any(list(cells) == [str(i + first) for i in range(len(cells))] for first in (0, 1))


def equal_rows(first: Sequence[str], second: Sequence[str]) -> int:
    return sum(u == v for u, v in zip(first, second, strict=True))


def _column(rows: Sequence[Record], column: int) -> list[str]:
    return [row.fields[column] for row in rows if column < len(row.fields)]


def is_index_of_edges(header: Record, rows: Sequence[Record]) -> bool:
    """Say whether a counting column named `id` numbers the edges rather than being a vertex."""
    ids, second, third = (set(_column(rows, column)) for column in range(3))
    if second | third <= {"0", "1"} and len(ids) >= MIN_ROWS:  # The marks of a membership table.
        return False
    if not any(map(is_count, second)):
        return bool(second & third) or not any(map(is_number, third))
    if second & third and all(map(is_count, third)):
        refuse(header, "the first column may only number the rows; give --columns 2,3 or 1,2")
    return not ids & second and bool(second & third)


def check_single_targets(rows: Sequence[Record]) -> None:
    """Refuse `a -> b c`, where c is a second target and not a weight."""
    sources = set(_column(rows, 0))
    for row in rows:
        if len(row.fields) > 3 and not is_number(row.fields[3]) and row.fields[3] in sources:
            refuse(row, "this looks like an adjacency list; give --format adjlist or --columns 1,3")


def check_endpoints(table: Table, source: int, target: int, options: InputOptions) -> None:
    """Refuse a column of measurements, as in a table of attributes or a damaged matrix."""
    rows = table.rows
    sources, targets = ({*table.cells(column)} - {""} for column in (source, target))
    labels = sources | targets
    if any(x.endswith(".0") and is_count(x[:-2]) and x[:-2] in labels for x in labels):
        options.note("labels are text, so 1 and 1.0 are different vertices")
    elif len(rows) >= MIN_ROWS and not sources & targets and options.format is None:
        fractions = sum(
            re.fullmatch(r"-?\d*[.,]\d*[1-9]\d*(e-?\d+)?", x) is not None for x in targets
        )
        if 2 * fractions > len(targets) and not all(map(is_number, sources - {rows[0].fields[0]})):
            refuse(
                rows[0],
                f"{table.describe(target)} holds measurements rather than labels, so this is no "
                "list of edges, unless --columns names its endpoints",
            )


def check_plain_rows(
    sample: Sample, rows: Sequence[Record], stated: str | None, options: InputOptions
) -> None:
    """Check rows without a header, whose first two columns are about to be read as edges."""
    wide = [row for row in rows if any(row.fields[1:])]
    if not wide:
        if len(rows) > 1 and sample.complete:
            doubt = "; is --delimiter needed?" if stated is None else ""
            options.note(f"no line has two fields, so there are no edges{doubt}")
        return
    if stated is None:
        _check_split_labels(wide)
    check_first_column(wide)
    if options.format is None and sample.named_format != "edges":
        _check_ragged(wide, options)


def _check_split_labels(rows: Sequence[Record]) -> None:
    """Refuse `(0, 1) (0, 2)` and `'New York' Boston`, whose labels the delimiter cut apart."""

    def is_cut(row: Record) -> bool:
        first, rest = row.fields[0], "".join(row.fields[1:])
        return not row.quoted and any(
            first.startswith(opener) and closer not in first[1:] and closer in rest
            for opener, closer in ("()", "[]", "{}", "''", "\u201c\u201d")
        )

    cut = [row for row in rows if not row.fields[0].isalnum() and is_cut(row)]
    if cut and (2 * len(cut) > len(rows) or len(cut[0].fields) > min(len(r.fields) for r in rows)):
        refuse(
            cut[0],
            f"{cite(cut[0].fields[0])} looks like part of a label; put labels in double quotes, "
            "or give --delimiter",
        )


def check_first_column(rows: Sequence[Record]) -> None:
    """Refuse a first column of times or row numbers."""
    lettered = [row for row in rows if row.fields[0] != "c"]
    if len(lettered) >= MIN_ROWS and all(
        re.fullmatch(r"e \d+ \d+", " ".join(row.fields)) for row in lettered
    ):
        refuse(lettered[0], "this looks like DIMACS without its `p` line; or give --columns 1,2")
    if len(rows) < MIN_ROWS or any(len(row.fields) < 3 for row in rows):
        return
    first, second, third = (_column(rows, column) for column in range(3))
    if set(first) & set(second) and not counts_rows(first):
        return
    stamps = [
        all(is_date(x) or (is_count(x) and int(x) > EARLIEST_TIMESTAMP) for x in column)
        for column in (first, second)
    ]
    chained = bool(set(second) & set(third))
    in_order = all(map(is_count, first)) and all(int(a) <= int(b) for a, b in pairwise(first))
    if stamps == [True, False] and (chained or in_order or is_date(first[0])):
        what = "times"
    elif counts_rows(first) and chained and not any(map(is_number, second + third)):
        what = "row numbers"
    else:
        return
    # Blanks split a date from its time of day.
    ends = "3,4" if all(map(is_time, second)) else "2,3"
    refuse(rows[0], f"the first column looks like {what}; give --columns {ends}, or 1,2 to keep it")


def _check_ragged(rows: Sequence[Record], options: InputOptions) -> None:
    """Refuse rows of different lengths whose further fields look like more labels."""
    lists = [[field for field in row.fields if field] for row in rows]
    widths = {len(fields) for fields in lists}
    if len(widths) == 1:
        return
    ends = {label for fields in lists for label in fields[:2]}
    further = [field for fields in lists for field in fields[2:]]
    numbered = all(map(is_count, ends))
    alike = all(is_count(x) if numbered else x in ends or not _is_value(x) for x in further)
    repeating = any(set(fields[2:]) & set(fields[:2]) for fields in lists)  # No group would.
    if not alike or repeating:
        return
    longest = max(rows, key=lambda row: len(row.fields))
    if ends.intersection(further) or len(widths) > 2:
        refuse(
            longest,
            "the rows differ in length, and their further fields look like labels; give "
            "--format groups, adjlist or edges, and quote labels that hold the delimiter",
        )
    options.note("fields after the second are ignored; --format groups would join them all")


def _is_value(field: str) -> bool:
    return is_number(field) or is_date(field) or re.match(r"[{#%]|\w+=", field) is not None
