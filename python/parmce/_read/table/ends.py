"""Chooses the two columns that hold the ends of the edges."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from parmce._core import reading
from parmce._errors import OptionError
from parmce._read.options import InputOptions
from parmce._read.table import names, second_readings
from parmce._read.table.doubts import Doubt
from parmce._read.table.grid import Table
from parmce._read.table.kinds import Kind
from parmce._read.table.names import Pair

_ARROWS = {"-", "--", "->", "<->", "-->", "=>", "\u2192", "\u2013", "\u2014"}


class Ends(NamedTuple):
    columns: Pair
    layout: names.FoundLayout | None = None  # That chose them.
    doubts: Sequence[Doubt] = ()


def choose_ends(table: Table, taken: Sequence[int], options: InputOptions) -> Ends:
    """Those of the option, a known layout or known names; or else the first two, if confirmed.

    `taken` are the columns that the user gave for something else.
    """
    if options.columns:
        source, target = (table.find("columns", given) for given in options.columns)
        if source == target:
            raise OptionError("`columns` names the same column twice")
        if table.rows and max(source, target) >= max(table.width, 2):
            table.grid.stop(f"`columns`: the rows have no {table.spell(max(source, target))}")
        return Ends((source, target))
    if not options.project and (layout := find_layout(table)):
        whole = (e for e in layout.ends if not any(map(reading.is_placeholder, table.labels(*e))))
        return Ends(layout.ends[0] if options.missing else next(whole, layout.ends[0]), layout)
    if named := _named_pairs(table):
        second_readings.check_named_pairs(table, named)
        return Ends(named[0])
    index, free = _free_columns(table, taken)
    doubts = second_readings.check_first_two(table, index, free, options)
    return Ends((free[0], free[1]), None, doubts)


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


def _free_columns(table: Table, taken: Sequence[int]) -> tuple[list[int], list[int]]:
    """Return the index, and two or more columns that are not known to be anything but ends."""
    free = [i for i in table.columns if i not in taken and (any(table.cells(i)) or not table.rows)]

    def drop(columns: Sequence[int]) -> list[int]:
        """Unless fewer than two would be left."""
        if len(free) - len(columns) < 2:
            return []
        free[:] = [i for i in free if i not in columns]
        return list(columns)

    drop([i for i in free[2:] if table.holds_dictionaries(i)])
    drop([i for i in free[1:2] if not table.header and table.labels(i) <= _ARROWS])
    for column in reversed(free.copy()):
        drop([column] if names.is_attribute(table.name(column)) else [])
    index = [i for i in free if table.is_index(i)]
    # Words beside nothing but numbers are things with their measures, and no index.
    has_words = any(table.kind(i) is Kind.WORD for i in index)
    index = (
        [] if has_words and all(table.is_numeric(i) for i in free[len(index) :]) else drop(index)
    )
    while len(free) < 2:  # The rows so far are lone labels.
        after = max(free, default=-1) + 1
        free.append(next(i for i in range(after, after + len(taken) + 1) if i not in taken))
    return index, free
