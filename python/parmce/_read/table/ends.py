"""Chooses the two columns that hold the ends of the edges."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple, NoReturn

from parmce._core import reading
from parmce._errors import OptionError
from parmce._read.options import InputOptions
from parmce._read.sample import cite
from parmce._read.table import names
from parmce._read.table.doubts import Doubt, Totals
from parmce._read.table.grid import Table, filled_width
from parmce._read.table.kinds import Kind, are_unix_times, counts_rows, kind_of_column, weight_of
from parmce._read.table.matrix import WIDE
from parmce._read.table.names import Pair
from parmce._read.table.strays import MIN_ROWS

_ARROWS = {"-", "--", "->", "<->", "-->", "=>", "\u2192", "\u2013", "\u2014"}
_CLOSERS = dict(zip("([{'\u201c", ")]}'\u201d", strict=True))
_EDGE_SUFFIXES = ("edges", "edgelist", "el", "ncol")
_LABEL_KINDS = (Kind.INTEGER, Kind.WORD)
_FAR_MORE = 4  # Times the overlap of the first two columns, by which another pair rivals them.
_LOPSIDED = 8  # A column with so many times fewer labels than another holds ratings, or kinds.


class Ends(NamedTuple):
    columns: Pair
    layout: names.FoundLayout | None = None  # That chose them.
    doubts: Sequence[Doubt] = ()


def choose_ends(table: Table, taken: Sequence[int], options: InputOptions) -> Ends:
    """Those of the option, a known layout or known names; or else the first two, if confirmed.

    `taken` are the columns that the user gave for something else.
    """
    if options.columns:
        source, target = (table.find("--columns", given) for given in options.columns)
        if source == target:
            raise OptionError("--columns names the same column twice")
        if table.rows and max(source, target) >= max(table.width, 2):
            table.grid.stop(f"--columns: the rows have no {table.spell(max(source, target))}")
        return Ends((source, target))
    if layout := find_layout(table):
        whole = (e for e in layout.ends if not any(map(reading.is_placeholder, table.labels(*e))))
        return Ends(layout.ends[0] if options.missing else next(whole, layout.ends[0]), layout)
    if named := _named_pairs(table):
        _check_richer_pair(table, named)
        return Ends(named[0])

    index, free = _free_columns(table, taken)
    ends = free[0], free[1]
    _check_labels(table, ends, options)
    if not (options.format or options.weighs or table.grid.suffix in _EDGE_SUFFIXES):
        _check_lists(table, ends, free[2:])
    doubts = list(_on_two_kinds(table, ends))
    if len(table.rows) and (index or len(free) > 2):
        if options.format is None:
            _check_numbers(table, ends, free)
        doubts += _confirm(table, index, free)
    return Ends(ends, None, doubts)


def find_layout(table: Table) -> names.FoundLayout | None:
    """The known layout, unless the header plainly names other ends or the rows disagree."""
    layout = names.find_layout(table.header)
    named = _named_pairs(table) if layout else []
    if layout is None or any(names.is_source(table.name(source)) for source, _ in named):
        return None
    if layout.relations:
        has_edge_names = any(" (" in name for name in table.cells(layout.ends[0][0]))
        return layout if has_edge_names and not named else None
    return layout if not table.rows or any(table.cells(max(layout.ends[0]))) else None


def _named_pairs(table: Table) -> list[Pair]:
    """Without those of dates, such as `valid from` and `to`."""
    pairs = [] if names.is_series(table.header) else names.end_pairs(table.header)
    return [pair for pair in pairs if table.kind(pair[0]) is not Kind.DATE]


def _check_richer_pair(table: Table, pairs: Sequence[Pair]) -> None:
    """In `species1,species2,gene1,gene2`, the first pair only describes the second."""
    first, richest = pairs[0], max(pairs, key=lambda pair: len(table.labels(*pair)))
    is_poor = len(table.labels(*richest)) > len(table.labels(*first)) > 0
    if is_poor and not names.is_source(table.name(first[0])) and _is_independent(table, first):
        _stop(table, f"{table.spell(*first)} may only describe the ends", first, richest)


def _free_columns(table: Table, taken: Sequence[int]) -> tuple[list[int], list[int]]:
    """Return the index, and two or more columns that are not known to be anything but ends."""
    free = [i for i in table.columns if i not in taken and (any(table.cells(i)) or not table.rows)]

    def drop(columns: Sequence[int]) -> list[int]:
        if len(free) - len(columns) < 2:
            return []
        free[:] = [i for i in free if i not in columns]
        return list(columns)

    drop([i for i in free[2:] if any(cell.startswith("{") for cell in table.cells(i))])
    drop([i for i in free[1:2] if not table.header and table.labels(i) <= _ARROWS])
    for column in [i for i in reversed(free) if names.is_attribute(table.name(i))]:
        drop([column])
    index = [i for i in free[:2] if i < len(table.header) and names.is_blank(table.name(i))]
    index = sorted({*index * (index[:1] == free[:1]), *(i for i in free if table.number(i) < 1)})
    # Words beside nothing but numbers are things with their measures, and no index.
    others = [i for i in free if i not in index]
    is_named = any(table.kind(i) is Kind.WORD for i in index) and all(map(table.is_numeric, others))
    index = [] if is_named else drop(index)
    spare = (i for i in range(table.width + len(taken) + 2) if i not in (*free, *taken))
    while len(free) < 2:
        free.append(next(i for i in spare if i > max(free, default=-1)))
    return index, free


def _stop(table: Table, cause: str, ends: Pair, likelier: Pair | None = None) -> NoReturn:
    table.grid.stop(cause, *_advice(table, ends, likelier))


def _advice(table: Table, ends: Pair, likelier: Pair | None) -> list[str]:
    if likelier is None:
        return [f"{table.option(ends)} if these are the ends, or name two others so"]
    return [f"{table.option(likelier)} if those are the ends", table.option(ends)]


def _check_labels(table: Table, ends: Pair, options: InputOptions) -> None:
    """Refuse cells that are not whole labels."""
    sources, targets = map(table.cells, ends)
    if options.delimiter is None and table.grid.delimiter:
        if (
            len(sources) > 1
            and not any(targets)
            and all(re.search(r"\w[^\w.]+\w", x) for x in sources)
        ):
            table.grid.stop(
                "no line has two fields", "--delimiter with what parts them, or `space`"
            )
        cut = [row for row in table.rows if not row.quoted and _is_cut(row.fields)]
        if cut and (
            cut[0] is table.rows[0] or len(cut[0].fields) > min(map(filled_width, table.rows))
        ):
            cause = (
                f"{cite(cut[0].fields[0])} looks like part of a label; put labels in double quotes"
            )
            table.grid.stop(f"line {cut[0].line}: {cause}", "--delimiter with what parts them")
    for end in ends if len(sources) > 1 else ():
        if all(
            " (" in x and re.fullmatch(r"[^()]+ \([^()]+\) [^()]+", x) for x in table.cells(end)
        ):
            cause = f"{table.spell(end)} holds the names of edges, as Cytoscape gives them; export "
            _stop(table, cause + "the table with its column `interaction`, or SIF", ends)
    if [table.kind(end) for end in ends] == [Kind.WORD, Kind.NUMBER] and not table.labels(
        ends[0]
    ) & table.labels(ends[1]):
        _stop(
            table,
            f"{table.spell(ends[1])} holds measurements",
            ends,
            _rival(table, table.columns, ends)[1],
        )


def _is_cut(fields: Sequence[str]) -> bool:
    """As `(0, 1) (0, 2)`, `[0 1 1;` and `'New York' Boston` are."""
    first, closer = fields[0], _CLOSERS.get(fields[0][:1])
    is_open = closer is not None and len(first) > 1 and closer not in first[1:]
    return is_open and (closer != "'" or "'" in "".join(fields[1:]))


def _check_lists(table: Table, ends: Pair, further: Sequence[int]) -> None:
    """Refuse rows whose further cells are labels too."""
    if not further or (table.header and not names.is_series(table.header)):
        return
    kind = max(map(table.kind, ends))
    are_apart = kind > min(map(table.kind, ends)) and not _overlap(table, ends)
    if are_apart or kind_of_column(cells := table.labels(*further)) > kind:
        return
    widths = {width for row in table.rows if (width := filled_width(row)) > 1}
    recurring = len(cells & table.labels(*ends))
    if len(widths) > 1:
        are_lists = recurring > 0 or (len(widths) > 2 and kind_of_column(cells) is kind)
    else:  # Then integers are weights. Triangles have their labels in every column.
        is_mostly = 2 * recurring >= len(cells) > 1 and kind_of_column(cells) is Kind.WORD
        are_lists = is_mostly and (
            _overlap(table, ends) > 0 or not _rival(table, table.columns, ends)[1]
        )
    if are_lists:
        table.grid.stop(
            "the cells after the second look like labels too (quote any that holds the delimiter)",
            "--format groups to join all of a row",
            "--format adjlist to join its first to the others",
            f"{table.option(ends)} to ignore them",
        )


def _check_numbers(table: Table, ends: Pair, free: Sequence[int]) -> None:
    """Refuse what may be a matrix that is not square, or marks of membership."""
    if len(free) < 3 or len(table.rows) < MIN_ROWS or not all(map(table.is_numeric, free)):
        return
    marks = free[counts_rows(table.cells(free[0])) :]
    is_binary = len(marks) > 2 and all(weight_of(x) in (0, 1, None) for x in table.labels(*marks))
    if is_binary or (len(free) >= WIDE and not all(names.is_noun(table.name(i)) for i in ends)):
        table.grid.stop(
            "this looks like a matrix, but is no square of the same vertices on both sides",
            f"{table.option(ends)} if each row is an edge",
        )


def _on_two_kinds(table: Table, ends: Pair) -> Iterator[Doubt]:
    """User 1 is not item 1."""
    first, second = (names.things_in(table.name(end)) for end in ends) if table.header else ((), ())
    if first != second:
        cause = (
            f"{table.spell(*ends)} seem to be of two kinds, but their ids overlap; put a letter "
        )
        cause += "before those of one kind"
        advice = [f"{table.option(ends)} if equal ids are one vertex"]
        yield Doubt(lambda totals: totals.overlap > 0 or totals.loops > 0, cause, advice)


def _confirm(table: Table, index: Sequence[int], free: Sequence[int]) -> Iterator[Doubt]:
    """The first two must be labels of one kind, and no other pair may look far more like ends."""
    ends, spelled = (free[0], free[1]), table.spell(*free[:2])
    overlap, kinds = _overlap(table, ends), {table.kind(end) for end in ends}
    # A lone index of integers shares labels by chance.
    is_numbering = (
        len(index) == 1
        and table.kind(index[0]) is Kind.INTEGER
        and names.is_blank(table.name(index[0]))
    )
    columns = free if is_numbering else [*index, *free]
    rivalry, rival = _rival(table, columns, ends) if _FAR_MORE * overlap < 1 else (0, None)
    are_nouns = all(names.is_noun(table.name(end)) for end in ends)
    if len(free) > 2 and not are_nouns:
        after = free[1], free[2]
        is_one_kind = len(kinds) == 1 or (overlap > 0 and Kind.WORD in kinds)
        if not is_one_kind or not kinds & {*_LABEL_KINDS}:
            _stop(table, f"{spelled} are not both integers or both words", ends, rival)
        if are_unix_times(table.cells(free[0])) and not are_unix_times(table.cells(free[1])):
            _stop(table, f"{table.spell(free[0])} looks like times", ends, after)
        twins = [names.twin_of(table.name(end), table.header) for end in ends]
        if all(twins):
            _stop(table, f"{spelled} describe the same end", ends, rival)
    if (
        len(free) > 2
        and table.kind(free[1]) is table.kind(free[2])
        and table.kind(free[2]) in _LABEL_KINDS
    ):
        first, after = table.cells(free[0]), (free[1], free[2])
        is_index = names.plain(table.name(free[0])) in names.INDEXES and len(set(first)) == len(
            first
        )
        is_index |= len(first) >= MIN_ROWS and counts_rows(first)
        if (
            is_index
            and not _is_independent(table, after)
            and 2 * _overlap(table, after) >= max(overlap, 1e-9)
        ):
            _stop(table, f"{table.spell(free[0])} may only number the rows", ends, after)
    if len(free) > 2 and not (overlap or rival or table.header) and _is_relation(table, free):
        rivalry, rival = 1, (free[0], free[2])
    if rival and rivalry > _FAR_MORE * overlap:
        cause = f"{table.spell(*rival)} look more like the ends than {spelled} do"
        advice = _advice(table, ends, rival)
        if table.kind(free[1]) is Kind.WORD and rival == (free[0], *free[2:3]) == (0, 2):
            advice.append("--format sif if the second column is a relation")
        yield Doubt(lambda totals: rivalry > _FAR_MORE * totals.overlap, cause, advice)


def _is_relation(table: Table, free: Sequence[int]) -> bool:
    """Say whether a few words stand between many, as in `aspirin treats fever`."""
    first, middle, last = (len(table.labels(column)) for column in free[:3])
    return all(table.kind(column) is Kind.WORD for column in free[:3]) and 2 * middle <= min(
        first, last
    )


def _pairs_of_a_kind(table: Table, columns: Sequence[int]) -> Iterator[Pair]:
    pairs = combinations([i for i in columns if table.kind(i) in _LABEL_KINDS], 2)
    return (pair for pair in pairs if table.kind(pair[0]) is table.kind(pair[1]))


def _rival(table: Table, columns: Sequence[int], ends: Pair) -> tuple[float, Pair | None]:
    """The other pair of columns that overlaps most, as the ends of edges do, and its overlap."""
    best: tuple[float, Pair | None] = 0, None
    for pair in _pairs_of_a_kind(table, columns[:20]):
        fewer, more = sorted(len(table.labels(column)) for column in pair)
        if pair == ends or _LOPSIDED * fewer < more or _is_independent(table, pair):
            continue
        overlap = _overlap(table, pair)
        # Beside words, integers are mostly measures, which share a few values by chance.
        are_measures = table.kind(pair[0]) < min(map(table.kind, ends))
        is_chance = are_measures and (_FAR_MORE * overlap < 1 or pair[1] > pair[0] + 1)
        if overlap > best[0] and not is_chance:
            best = overlap, pair
    return best


def _overlap(table: Table, pair: Pair) -> float:
    return Totals.of_rows(table.cells(pair[0]), table.cells(pair[1]), False).overlap


def _is_independent(table: Table, pair: Pair) -> bool:
    """Say whether two columns are equal as often as chance has it. The ends of edges seldom are."""
    first, second = map(table.cells, pair)
    equal, uses = sum(map(str.__eq__, first, second)), Counter(second)
    by_chance = sum(map(uses.__getitem__, first)) / max(len(first), 1)
    return equal >= max(min(MIN_ROWS, len(first) / 2), by_chance / 2)
