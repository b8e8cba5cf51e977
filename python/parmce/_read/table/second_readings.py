"""Stops where the rows also confirm other ends than those at hand, or hold no edges at all."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from itertools import combinations
from typing import NoReturn

from parmce._read.options import InputOptions
from parmce._read.sample import cite
from parmce._read.table import names
from parmce._read.table.doubts import MIN_ROWS, Doubt, Totals
from parmce._read.table.grid import Table, filled_width
from parmce._read.table.kinds import Kind, are_unix_times, counts_rows, kind_of_column, weight_of
from parmce._read.table.matrix import WIDE
from parmce._read.table.memberships import are_marks
from parmce._read.table.names import Pair

_CLOSERS = dict(zip("([{'\u201c", ")]}'\u201d", strict=True))
_EDGE_SUFFIXES = ("edges", "edgelist", "el", "ncol")
_LABEL_KINDS = (Kind.INTEGER, Kind.WORD)
_FAR_MORE = 4  # Times the overlap of the first two columns, by which another pair rivals them.
_LOPSIDED = 8  # A column with so many times fewer labels than another holds ratings, or kinds.
_COMPARED_COLUMNS = 20


def check_named_pairs(table: Table, pairs: Sequence[Pair]) -> None:
    """In `species1,species2,gene1,gene2`, the first pair only describes the second."""
    first, richest = pairs[0], max(pairs, key=lambda pair: len(table.labels(*pair)))
    is_sure = first == richest or names.is_source(table.name(first[0]))
    if not is_sure and _is_independent(table, first):
        _stop(table, f"{table.spell(*first)} may only describe the ends", first, richest)


def check_first_two(
    table: Table, index: Sequence[int], free: Sequence[int], options: InputOptions
) -> list[Doubt]:
    """Of the `free` columns. Return the doubts that the rest of the rows may still clear."""
    if not table.rows:
        return []
    ends = free[0], free[1]
    if options.delimiter is None and table.grid.delimiter:
        _check_split(table, ends)
    if options.project:
        return _check_items(table, free, options) if len(free) > 2 else []
    _check_vertex_table(table, free)
    if len(free) > 2:
        if not (options.format or options.weighs or table.grid.suffix in _EDGE_SUFFIXES):
            _check_lists(table, free)
        if options.format is None:
            _check_numbers(table, free)
        # Two columns that alone are named for kinds of vertex may well differ in their labels.
        if tuple(i for i in free if names.names_a_kind(table.name(i))) != ends:
            _check_kinds(table, index, free)
        _check_index(table, free)
    return [*_on_two_kinds(table, ends, options), *_on_rival(table, index, free)]


def _check_split(table: Table, ends: Pair) -> None:
    """Refuse `a-b`, which no delimiter split, and `(0, 1) (0, 2)`, which one cut apart."""
    sources, targets = map(table.cells, ends)
    advice = "`delimiter` with what parts the fields, or `space`"
    if sources[1:] and not any(targets) and all(re.search(r"\w[^\w.]+\w", x) for x in sources):
        table.grid.stop("no line has two fields", advice)
    narrowest = min(map(filled_width, table.rows))
    for row in table.rows:
        first, closer = row.fields[0], _CLOSERS.get(row.fields[0][:1])
        if closer and first[1:] and closer not in first[1:] and not row.quoted:
            is_apostrophe = closer == "'" and closer not in "".join(row.fields[1:])
            if not is_apostrophe and (row is table.rows[0] or len(row.fields) > narrowest):
                cause = f"{cite(first)} looks like part of a label; put labels in double quotes"
                table.grid.stop(f"line {row.line}: {cause}", advice)


def _check_items(table: Table, free: Sequence[int], options: InputOptions) -> list[Doubt]:
    """In a projection, any columns after the vertex and the item must only describe their row."""
    ends, further = (free[0], free[1]), free[2:]
    if options.format is None:
        _check_lists(table, free)
    are_named = all(names.names_a_kind(table.name(end)) for end in ends)
    for column in further:
        name, has_words = table.name(column), table.kind(column) is Kind.WORD
        if names.is_id(name) or names.is_noun(name) or (has_words and not are_named):
            _stop(table, f"{table.spell(column)} may hold the vertices or the items too", ends)
    if any(table.kind(end) is Kind.DATE or are_unix_times(table.cells(end)) for end in ends):
        _stop(table, f"one of {table.spell(*ends)} looks like times", ends)
    if are_named:
        return []
    is_marked = are_marks(table.labels(*free[1:]))
    is_keyed = len(table.labels(free[0])) == len(table.rows) > 1
    cause = "these may be numbered rows, or have an item a column; then the cells must be 0 and 1"
    advice = (
        f"{table.option(ends)} if these are the vertex and the item, or name two others so",
        "`format='matrix'` if every number but 0 is a membership",
    )

    def holds(totals: Totals) -> bool:
        return is_marked or (is_keyed and totals.vertices >= totals.rows)

    return [Doubt(holds, cause, advice, needs_uses=False)]


def _check_vertex_table(table: Table, free: Sequence[int]) -> None:
    """Refuse a row for each vertex, such as `id,label` or `ann,0.5`."""
    ends = first, second = free[0], free[1]
    is_measured = (table.kind(first), table.kind(second)) == (Kind.WORD, Kind.NUMBER)
    if names.describe_a_vertex(*map(table.name, ends)) or (
        is_measured and not _overlap(table, ends)
    ):
        cause = f"{table.spell(second)} seems to describe {table.spell(first)}, and to hold no ends"
        _stop(table, cause, ends, _rival(table, free, ends)[1])


def _check_lists(table: Table, free: Sequence[int]) -> None:
    """Refuse rows whose further cells are labels too."""
    ends, further = (free[0], free[1]), table.labels(*free[2:])
    kinds, kind = sorted(map(table.kind, ends)), kind_of_column(further)
    is_headed = table.header and not names.is_series(table.header)
    if is_headed or kind > kinds[1] or (kinds[0] != kinds[1] and not _overlap(table, ends)):
        return
    widths = {filled_width(row) for row in table.rows} - {1}
    recurring = len(further & table.labels(*ends))
    if len(widths) > 1:
        are_lists = recurring > 0 or (len(widths) > 2 and kind is kinds[1])
    else:  # Then integers are weights, but words may be triangles.
        is_mostly = kind is Kind.WORD and 2 * recurring >= len(further) > 1
        are_lists = is_mostly and _overlap(table, ends) > 0
    if are_lists:
        table.grid.stop(
            "the cells after the second look like labels too (quote any that holds the delimiter)",
            "`format='groups'` to join all of a row",
            "`format='adjlist'` to join its first to the others",
            f"{table.option(ends)} to ignore them",
        )


def _check_numbers(table: Table, free: Sequence[int]) -> None:
    """Refuse what may be a matrix that is not square, or marks of membership."""
    if len(table.rows) < MIN_ROWS or not all(map(table.is_numeric, free)):
        return
    marks = free[counts_rows(table.cells(free[0])) :]
    is_binary = len(marks) > 2 and all(weight_of(x) in (0, 1, None) for x in table.labels(*marks))
    if is_binary or (len(free) >= WIDE and not names.is_noun(table.name(free[1]))):
        table.grid.stop(
            "this looks like a matrix, but is no square of the same vertices on both sides",
            f"{table.option((free[0], free[1]))} if each row is an edge",
            "`project` to join the rows that share columns",
            "`format='matrix'`",
        )


def _check_kinds(table: Table, index: Sequence[int], free: Sequence[int]) -> None:
    """The first two of several columns must be labels of one kind, and of different ends."""
    ends = first, second = free[0], free[1]
    kinds = {table.kind(first), table.kind(second)}
    are_alike = len(kinds) == 1 or (Kind.WORD in kinds and _overlap(table, ends) > 0)
    if not are_alike or kinds.isdisjoint(_LABEL_KINDS):
        cause = f"{table.spell(*ends)} are not both integers or both words"
        _stop(table, cause, ends, _rival(table, _eligible(table, index, free), ends)[1])
    if are_unix_times(table.cells(first)) and not are_unix_times(table.cells(second)):
        _stop(table, f"{table.spell(first)} looks like times", ends, (second, free[2]))
    if all(names.twin_of(table.name(end), table.header) for end in ends):
        _stop(table, f"{table.spell(*ends)} describe the same end", ends)


def _check_index(table: Table, free: Sequence[int]) -> None:
    """Refuse a first column that may number the edges in the next two."""
    ends, after = (free[0], free[1]), (free[1], free[2])
    first, second = map(table.cells, ends)
    is_named = names.plain(table.name(free[0])) in names.INDEXES and len({*first}) == len(first)
    is_counting = len(first) >= MIN_ROWS and counts_rows(first)
    is_path = len(first) > MIN_ROWS and first[1:] == second[:-1]
    if is_path or not (is_named or is_counting) or not _are_of_one_kind(table, after):
        return
    if not _is_independent(table, after) and 2 * _overlap(table, after) >= _overlap(table, ends):
        _stop(table, f"{table.spell(free[0])} may only number the rows", ends, after)


def _on_two_kinds(table: Table, ends: Pair, options: InputOptions) -> list[Doubt]:
    """User 1 is not item 1."""
    if names.things_in(table.name(ends[0])) == names.things_in(table.name(ends[1])):
        return []
    cause = f"{table.spell(*ends)} seem to be of two kinds, but their ids overlap"
    cause += "; to keep both kinds, put a letter before those of one"
    advice = ["`project` to join the first kind by what they share"] * (not options.streaming)
    advice.append(f"{table.option(ends)} if equal ids are one vertex")
    return [Doubt(lambda totals: totals.overlap > 0 or totals.loops > 0, cause, advice)]


def _on_rival(table: Table, index: Sequence[int], free: Sequence[int]) -> list[Doubt]:
    """Another pair of columns may share far more labels. A sorted file may open with a star."""
    ends, columns = (free[0], free[1]), _eligible(table, index, free)
    if len(columns) == 2 or _FAR_MORE * (overlap := _overlap(table, ends)) >= 1:
        return []
    rivalry, rival = _rival(table, columns, ends)
    if not (overlap or rival or table.header) and _is_relation(table, free):
        rivalry, rival = 1, (free[0], free[2])
    if rival is None or rivalry <= _FAR_MORE * overlap:
        return []
    cause = f"{table.spell(*rival)} look more like the ends than {table.spell(*ends)} do"
    advice = _advice(table, ends, rival)
    if rival == (0, 2) and table.kind(1) is Kind.WORD:
        advice.append("`format='sif'` if the second column is a relation")
    return [Doubt(lambda totals: rivalry > _FAR_MORE * totals.overlap, cause, advice)]


def _eligible(table: Table, index: Sequence[int], free: Sequence[int]) -> Sequence[int]:
    """An index may be an end, but a single one of integers without a name is only row numbers."""
    if len(index) == 1 and table.is_numeric(index[0]) and names.is_blank(table.name(index[0])):
        return free
    return [*index, *free]


def _is_relation(table: Table, free: Sequence[int]) -> bool:
    """Say whether a few words stand between many, as in `aspirin treats fever`."""
    first, middle, last = (len(table.labels(column)) for column in free[:3])
    are_words = all(table.kind(column) is Kind.WORD for column in free[:3])
    return are_words and 2 * middle <= min(first, last)


def _rival(table: Table, columns: Sequence[int], ends: Pair) -> tuple[float, Pair | None]:
    """The other pair of columns that overlaps most, as the ends of edges do, and its overlap."""
    best: tuple[float, Pair | None] = 0, None
    for pair in combinations(columns[:_COMPARED_COLUMNS], 2):
        if pair == ends or not _are_of_one_kind(table, pair):
            continue
        fewer, more = sorted(len(table.labels(column)) for column in pair)
        if _LOPSIDED * fewer < more or _is_independent(table, pair):
            continue
        overlap = _overlap(table, pair)
        # Beside words, integers are mostly measures, which share a few values by chance.
        are_measures = table.kind(pair[0]) < min(map(table.kind, ends))
        is_chance = are_measures and (_FAR_MORE * overlap < 1 or pair[1] > pair[0] + 1)
        if overlap > best[0] and not is_chance:
            best = overlap, pair
    return best


def _are_of_one_kind(table: Table, pair: Pair) -> bool:
    return table.kind(pair[0]) is table.kind(pair[1]) and table.kind(pair[0]) in _LABEL_KINDS


def _overlap(table: Table, pair: Pair) -> float:
    return Totals.of_rows(table.cells(pair[0]), table.cells(pair[1]), False).overlap


def _is_independent(table: Table, pair: Pair) -> bool:
    """Say whether two columns are equal as often as chance has it. The ends of edges seldom are."""
    first, second = map(table.cells, pair)
    equal, uses = sum(map(str.__eq__, first, second)), Counter(second)
    by_chance = sum(map(uses.__getitem__, first)) / max(len(first), 1)
    return equal >= max(min(MIN_ROWS, len(first) / 2), by_chance / 2)


def _stop(table: Table, cause: str, ends: Pair, likelier: Pair | None = None) -> NoReturn:
    table.grid.stop(cause, *_advice(table, ends, likelier))


def _advice(table: Table, ends: Pair, likelier: Pair | None) -> list[str]:
    if likelier is None:
        return [f"{table.option(ends)} if these are the ends, or name two others so"]
    return [f"{table.option(likelier)} if those are the ends", table.option(ends)]
