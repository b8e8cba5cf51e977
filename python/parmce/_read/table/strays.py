"""Doubts whether the first and the last row of a table are edges."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from parmce._read.options import InputOptions
from parmce._read.sample import cite, is_count
from parmce._read.table import names
from parmce._read.table.doubts import Doubt, Totals
from parmce._read.table.grid import Table, filled_width
from parmce._read.table.header import HEADER_ADVICE, is_like_labels
from parmce._read.table.kinds import Kind, is_word, kind_of, kind_of_column

MIN_ROWS = 3  # A pattern that holds in fewer rows may be chance.
_MIN_INTEGER_ROWS = 10  # Below so many, a word among integers is as likely a label.
_NAMED_COUNT = r"(?i)(nodes|vertices|edges|links|\w+:) \d+"
_FOOTER = (
    r"(?i)\(?\d+ (rows?|edges|records)\b.*|(grand )?totals?:?( [\d.,]+)*|end|eof|[^\d:]*:( \d+)?"
    r"|[-=_*+| ]{3,}"
)


def doubts_on_rows(table: Table, ends: names.Pair, options: InputOptions) -> Iterator[Doubt]:
    if table.grid.names is None and not table.header and options.header is None:
        yield from _on_counts(table, ends)
        yield from _on_first_words(table, ends)
    if options.columns is None and len(table.rows) > 1:
        yield _on_footer(table, ends)


def _on_first_words(table: Table, ends: names.Pair) -> Iterator[Doubt]:
    """Words that never recur may be a header, or a title, where such rows are rare."""
    below = Table(table.grid, (), table.rows[1:])
    cells = [cell for end in ends for cell in table.cells(end)[:1] if cell]
    if len(below.rows) < MIN_ROWS or not any(map(is_word, cells)):
        return
    labels = below.labels(*ends)
    if not labels.isdisjoint(cells) or is_like_labels(cells, labels):
        return
    if len(cells) == 1 and not all(below.cells(ends[1])):  # Other vertices are declared too.
        return

    def holds(totals: Totals) -> bool:
        # Words that the top of a stream lacks may still come, so there they must be rarer.
        is_rare = len(cells) == 1 or totals.isolated_share < (0.5 if totals.is_whole else 0.05)
        return is_rare and not any(map(totals.recurs, cells))

    cause = f"line {table.rows[0].line} may be a header or a title, since its words never recur"
    advice: Sequence[str] = HEADER_ADVICE
    if len(cells) == 1:  # Below a lone word, --header would take the next row.
        cause, advice = f"{cause}; if so, begin it with #", advice[1:]
    yield Doubt(holds, cause, advice, is_on_header=True)


def _on_counts(table: Table, ends: names.Pair) -> Iterator[Doubt]:
    """Leading numbers may count the vertices and the edges."""
    if table.rows and re.fullmatch(_NAMED_COUNT, " ".join(table.rows[0].fields[:3])):
        cause = f"line {table.rows[0].line} may hold a count, which must be removed"
        yield Doubt(lambda _: True, cause, ["--no-header if it is an edge"], needs_uses=False)
    widths = [filled_width(row) for row in table.rows[:3]]
    top = table.rows[: 2 if widths[:2] == [1, 1] else 1]
    counts = [int(cell) for row in top for cell in row.fields[:2] if is_count(cell)]
    below = Table(table.grid, (), table.rows[len(top) :])
    if len(below.rows) < 2 or not is_count(top[0].fields[0]) or len(counts) < len(top):
        return
    if widths[0] == 1 and not all(below.cells(ends[1])):  # Other vertices are declared too.
        return
    labels = below.labels(*ends)
    are_numbered = all(map(is_count, labels))
    least = max(len(labels), *map(int, labels)) if are_numbered and labels else len(labels)
    is_odd = not any(map(is_count, labels)) or widths[0] not in map(filled_width, below.rows)

    if widths[0] > 2 and not is_odd:
        return

    def holds(totals: Totals) -> bool:
        rows = totals.rows - len(top)
        of_vertices = [x >= least and (are_numbered or x < 2 * totals.vertices) for x in counts]
        if not is_odd:  # It looks like an edge, so both must fit.
            return totals.is_whole and of_vertices[0] and counts[1:] == [rows] and rows >= MIN_ROWS
        return any(of_vertices) or (widths[0] == 1 and totals.is_whole and rows in counts)

    lines = " and ".join(str(row.line) for row in top)
    cause = f"line {lines} may hold the numbers of vertices and edges"
    if len(top) == 2:  # Skipping them would lose the vertices that they alone declare.
        cause = f"lines {lines} may be the numbers of vertices and edges; if so, replace them by a "
        cause += "line for each vertex without edges, and otherwise move them to the end"
    yield Doubt(holds, cause, HEADER_ADVICE * (len(top) == 1), needs_uses=False)


def _on_footer(table: Table, ends: names.Pair) -> Doubt:
    def holds(totals: Totals) -> bool:
        last, above = totals.last_row, Table(table.grid, (), table.rows[:-1])
        cells = [last[end] for end in ends if end < len(last) and last[end]]
        if not cells or all(map(is_count, cells)):
            return False
        labels = above.labels(*ends)
        if re.fullmatch(_FOOTER, " ".join(filter(None, last))[:80]):
            return cells[0] not in labels
        among_integers = (
            len(above.rows) >= _MIN_INTEGER_ROWS and kind_of_column(labels) is Kind.INTEGER
        )
        return among_integers and Kind.WORD in map(kind_of, cells)

    advice = f"{table.option(ends)} if it is data"
    return Doubt(
        holds, "the last row may be a footer, which must be removed", [advice], needs_uses=False
    )


def check_names(table: Table, ends: names.Pair) -> None:
    """Refuse a frame that has an edge for its names, or its names in a row."""
    if not table.rows:
        return
    top, first = [table.name(end) for end in ends], table.rows[0].fields
    edges = set(zip(*map(table.cells, ends), strict=True))
    option = f"{table.option(ends)} if it is meant so"
    if names.is_made_up(table.header):
        pairs = names.end_pairs(first)
        cells = [first[column] for column in pairs[0]] if pairs else []
        if cells and not is_like_labels(cells, Table(table.grid, (), table.rows[1:]).labels(*ends)):
            table.grid.stop("the first row looks like a header; read the file with it", option)
        if top[0] != "0" or table.grid.first_number < 1 or not table.grid.has_text_names:
            return
    if names.end_pairs(top) or all(map(names.is_noun, top)):
        others = {label for edge in edges - {tuple(top)} for label in edge}
        if tuple(top) in edges and len(edges) > 1 and not is_like_labels(top, others):
            table.grid.stop("a row repeats the names of the columns; drop it", option)
        return
    differs = any(is_word(table.name(i)) and table.is_numeric(i) for i in table.columns)
    if differs or any(map(names.is_attribute, table.header)) or edges & {(*top,), (*top[::-1],)}:
        return
    if not table.labels(*ends).isdisjoint(top) or all(map(is_count, top)):
        cause = f"the names {cite(top[0])} and {cite(top[1])} look like an edge"
        table.grid.stop(f"{cause}; read the file without a header", option)
