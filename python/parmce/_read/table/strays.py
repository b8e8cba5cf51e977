"""Doubts whether each row of a table is data: its first may be a header, and its last a footer."""

from __future__ import annotations

import re
from collections.abc import Iterator

from parmce._read.options import InputOptions
from parmce._read.sample import cite, is_count
from parmce._read.table import names
from parmce._read.table.doubts import MIN_ROWS, Doubt, Totals
from parmce._read.table.grid import Table, filled_width
from parmce._read.table.header import HEADER_ADVICE, is_like_labels
from parmce._read.table.kinds import Kind, is_word, kind_of, kind_of_column

_MIN_INTEGER_ROWS = 10  # Below so many, a word among integers is as likely a label.
_NAMED_COUNT = r"(?i)(nodes|vertices|edges|links|\w+:) \d+"
_FOOTER = (
    r"(?i)\(?\d+ (rows?|edges|records)\b.*|(grand )?totals?:?( [\d.,]+)*|end|eof|[^\d:]*:( \d+)?"
    r"|[-=_*+| ]{3,}"
)


def doubts_on_rows(table: Table, ends: names.Pair, options: InputOptions) -> Iterator[Doubt]:
    if not table.rows:
        return
    if not table.header and options.header is None:
        _check_late_header(table, ends)
        yield from _on_counts(table, ends)
        yield from _on_first_row(table, ends)
    if options.columns is None:
        yield _on_footer(table, ends)


def _check_late_header(table: Table, ends: names.Pair) -> None:
    """Sorting or shuffling a file moves its header among the rows."""
    sources, targets = map(table.cells, ends)
    for word in {"source", "Source", "from", "From"}.intersection(sources):
        row = table.rows[place := sources.index(word)]
        if names.end_pairs(row.fields) and sources.count(word) == 1 and word not in targets:
            cause = f"line {row.line} looks like a header, {cite(f'{word} {targets[place]}')}"
            table.grid.stop(f"{cause}, which must come first", HEADER_ADVICE[1])


def _on_first_row(table: Table, ends: names.Pair) -> Iterator[Doubt]:
    """Words that never recur may be a header or a title, and so may pandas' `0,1`."""
    first, below = table.rows[0], table.below(1)
    cells = [cell for end in ends if (cell := table.cells(end)[0])]
    labels = below.labels(*ends)
    are_words = any(map(is_word, cells)) and not is_like_labels(cells, labels)
    is_numbered = (
        table.grid.delimiter != " " and cells == ["0", "1"] and names.is_made_up(first.fields)
    )
    if len(below.rows) < MIN_ROWS or not (are_words or is_numbered) or labels.intersection(cells):
        return
    cause = f"line {first.line} may be a header or a title, since its labels never recur"

    def holds(totals: Totals) -> bool:
        # Labels that the top of a stream lacks may still come, so there such rows must be rarer.
        is_rare = totals.isolated_share < (0.5 if totals.is_whole else 0.05)
        return (is_rare or len(cells) == 1) and not any(map(totals.recurs, cells))

    if len(cells) == 2:
        yield Doubt(holds, cause, HEADER_ADVICE, is_on_header=True)
    elif all(below.cells(ends[1])):  # No other vertex is declared. --header would take a row more.
        yield Doubt(holds, f"{cause}; if so, begin it with #", HEADER_ADVICE[1:], is_on_header=True)


def _on_counts(table: Table, ends: names.Pair) -> Iterator[Doubt]:
    """Leading numbers may count the vertices and the edges."""
    first = table.rows[0]
    if not first.fields[0].isdigit():
        if re.fullmatch(_NAMED_COUNT, " ".join(first.fields[:3])):
            table.grid.stop(
                f"line {first.line} may hold a count, which must be removed", HEADER_ADVICE[1]
            )
        return
    width = filled_width(first)
    top = table.rows[: 2 if [filled_width(row) for row in table.rows[:2]] == [1, 1] else 1]
    counts = [int(cell) for row in top for cell in row.fields[:2] if is_count(cell)]
    below = table.below(len(top))
    declares_vertices = width == 1 and not all(below.cells(ends[1]))
    if len(below.rows) < 2 or len(counts) < len(top) or declares_vertices:
        return
    labels = below.labels(*ends)
    numbers = [int(label) for label in labels if is_count(label)]
    has_counts_for_ends = all(is_count(table.cells(end)[0] or "0") for end in ends)
    is_odd = (has_counts_for_ends and not numbers) or width not in map(filled_width, below.rows)
    may_be_size = [count >= max([len(labels), *numbers]) for count in counts]

    def holds(totals: Totals) -> bool:
        rows = totals.rows - len(top) if totals.is_whole else None
        if is_odd:
            return any(may_be_size) or (width == 1 and rows in counts)
        # It looks like an edge, so both counts must fit.
        return width == 2 and may_be_size[0] and counts[1:] == [rows] and counts[1] >= MIN_ROWS

    if len(top) == 1:
        cause = f"line {first.line} may hold the numbers of vertices and edges"
        yield Doubt(holds, cause, HEADER_ADVICE, needs_uses=False)
    else:  # Skipping them would lose the vertices that they alone declare.
        cause = (
            "the first two lines may be the numbers of vertices and edges; if so, replace them by "
            "a line for each vertex without edges, and otherwise move them to the end"
        )
        yield Doubt(holds, cause, (), needs_uses=False)


def _on_footer(table: Table, ends: names.Pair) -> Doubt:
    def holds(totals: Totals) -> bool:
        last, above = totals.last_row, Table(table.grid, (), table.rows[:-1])
        cells = [last[end] for end in ends if end < len(last) and last[end]]
        if not above.rows or all(map(is_count, cells)):
            return False
        labels = above.labels(*ends)
        if re.fullmatch(_FOOTER, " ".join(filter(None, last))[:80]):
            return cells[0] not in labels
        is_unlike = kind_of_column(labels) is Kind.INTEGER and Kind.WORD in map(kind_of, cells)
        return is_unlike and len(above.rows) >= _MIN_INTEGER_ROWS

    cause = "the last row may be a footer, which must be removed"
    return Doubt(holds, cause, [f"{table.option(ends)} if it is data"], needs_uses=False)


def check_names(table: Table, ends: names.Pair) -> None:
    """Refuse a frame that has an edge for its names, or its names in a row."""
    if not table.rows:
        return
    top, first = [table.name(end) for end in ends], table.rows[0].fields
    edges = set(zip(*map(table.cells, ends), strict=True))
    option = f"{table.option(ends)} if it is meant so"
    if names.is_made_up(table.header):
        cells = [first[column] for pair in names.end_pairs(first)[:1] for column in pair]
        if not is_like_labels(cells, table.below(1).labels(*ends)):
            table.grid.stop("the first row looks like a header; read the file with it", option)
        if top[0] != "0" or not table.grid.has_text_names:
            return
    if names.end_pairs(top) or all(map(names.is_noun, top)):
        others = {label for edge in edges - {tuple(top)} for label in edge}
        if tuple(top) in edges and others and not is_like_labels(top, others):
            table.grid.stop("a row repeats the names of the columns; drop it", option)
        return
    differs = any(is_word(table.name(i)) and table.is_numeric(i) for i in table.columns)
    if differs or any(map(names.is_attribute, table.header)) or edges & {(*top,), (*top[::-1],)}:
        return
    if not table.labels(*ends).isdisjoint(top) or all(map(is_count, top)):
        cause = f"the names {cite(top[0])} and {cite(top[1])} look like an edge"
        table.grid.stop(f"{cause}; read the file without a header", option)
