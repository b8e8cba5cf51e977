"""Checks guessed endpoint columns against the graph that they would give."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from itertools import combinations
from typing import NamedTuple

from parmce._core.reading import parse_number
from parmce._errors import InputError
from parmce._read.detect import names, times_first
from parmce._read.detect.cells import CORNER, is_cell
from parmce._read.detect.lookalikes import EARLIEST_TIMESTAMP, MIN_OVERLAP, MIN_ROWS, equal_rows
from parmce._read.options import InputOptions
from parmce._read.sample import is_count, is_time
from parmce._read.table import Table

_NEARLY_ALL = 0.9
_FEW_VERTICES = 3
_WIDE = 4
_VERY_WIDE = 6
_MARKS = {"", "0", "1", "0.0", "1.0", "x", "y", "n", "yes", "no", "true", "false"}
_NO_EDGES = "parmce needs a row for each edge, or a square matrix"


class Suspicion(NamedTuple):
    """A contradiction in the first rows, which the rest of them may still clear."""

    message: str
    holds: Callable[[int, int, int], bool]

    def check(self, vertices: int, self_loops: int, rows: int) -> None:
        if self.holds(vertices, self_loops, rows):
            raise InputError(self.message)


def check(
    table: Table, ends: tuple[int, int], is_named: bool, options: InputOptions
) -> Suspicion | None:
    """Raise InputError if the first rows are enough. `is_named`: the header chose the columns."""
    guess = _Guess(table, ends, table.taken_columns(options))
    if not is_named:
        _check_edge_names(guess)
        _check_twins(guess)
    if len(guess.sources) < MIN_ROWS or not guess.others:
        return None
    if not is_named:
        _check_times(guess, options)
        _check_pair_elsewhere(guess, options)
        if options.format is None:
            _check_fractions(guess)
            _check_attributes(guess)
    # Whoever says that a table of numbers holds edges has ruled out a matrix.
    if options.format is not None and guess.is_numeric():
        return None
    if is_named and names.is_source_name(table.name(ends[0])):
        return None
    return _suspect_collapse(guess, is_named) or _suspect_self_loops(guess)


class _Guess:
    """The sampled rows that have both endpoints, by column."""

    def __init__(self, table: Table, ends: tuple[int, int], taken: Sequence[int]) -> None:
        self.table, self.ends = table, ends
        rows = [row.fields for row in table.rows if len(row.fields) > max(ends)]
        width = min(max(map(len, rows), default=0), max(CORNER, max(ends) + 1))
        self.cells = [[row[i] if i < len(row) else "" for row in rows] for i in range(width)]
        self.sources, self.targets = (self.cells[column] if rows else [] for column in ends)
        # An index column to the left was passed over for a reason.
        self.others = [
            column
            for column in range(width)
            if column not in (*ends, *taken)
            and any(self.cells[column])
            and not (column < min(ends) and names.is_index_name(table.name(column)))
        ]
        self.width = len(self.others) + 2
        self.vertices = len({*self.sources, *self.targets})
        self.self_loops = equal_rows(self.sources, self.targets)

    def is_numeric(self) -> bool:
        return all(is_cell(x) for i in (*self.ends, *self.others) for x in set(self.cells[i]))

    def pair_elsewhere(self) -> tuple[int, int] | None:
        """Two columns that share their labels, as the ends of edges do.

        Columns of integers often do by chance, so they count only where the guess gives no edges.
        """
        columns = [i for i in sorted((*self.ends, *self.others)) if _is_text(self.cells[i])]
        if not columns and self.self_loops == len(self.sources):
            columns = [i for i in self.others if all(map(is_count, self.cells[i]))]
        pairs = [
            pair
            for pair in combinations(columns, 2)
            if set(pair) != set(self.ends) and _are_ends(*(self.cells[i] for i in pair))
        ]
        return max(pairs, key=lambda p: len({*self.cells[p[0]], *self.cells[p[1]]}), default=None)

    def other_named_pair(self) -> tuple[int, int] | None:
        return next((p for p in names.endpoint_pairs(self.table.header) if p != self.ends), None)

    def refusal(self, cause: str, better: tuple[int, int] | None = None) -> str:
        if better:
            named = f" for {self.table.describe(*better)}" if self.table.name(better[0]) else ""
            return f"{cause}; give {self.table.option(better)}{named}"
        return f"{cause}; if these or two others are the endpoints, name them with --columns"

    def hint(self, pair: tuple[int, int]) -> str:
        alike = f"{self.table.describe(*pair)} share their labels"
        return f"{alike}; if they are the endpoints, give {self.table.option(pair)}"

    def describe(self) -> str:
        return self.table.describe(*self.ends)


def _is_text(cells: Sequence[str]) -> bool:
    return all(cells) and not any(is_cell(x) or is_time(x) for x in set(cells))


def _are_ends(first: Sequence[str], second: Sequence[str]) -> bool:
    """Say whether they share labels, but not within a row, as two attributes of a row would."""
    shared, labels = set(first) & set(second), {*first, *second}
    overlap = len(shared) >= MIN_OVERLAP * min(len(set(first)), len(set(second)))
    return overlap and bool(shared) and len(labels) > 2 and not equal_rows(first, second)


def _check_edge_names(guess: _Guess) -> None:
    for column, cells in zip(guess.ends, (guess.sources, guess.targets), strict=True):
        below = cells[not guess.table.header :]
        if len(below) > 1 and all(re.fullmatch(r"[^()]+ \([^()]+\) [^()]+", x) for x in below):
            raise InputError(
                f"{guess.table.describe(column)} holds the names of edges, as Cytoscape gives "
                "them; export the table with its column `interaction`, or the network as SIF"
            )


def _check_twins(guess: _Guess) -> None:
    header = guess.table.header
    twins = [names.twin_of(guess.table.name(column), header) for column in guess.ends]
    if all(twins):
        raise InputError(
            f"{guess.describe()} describe the same end, and {twins[0]!r} and {twins[1]!r} the "
            "other; name the endpoints with --columns"
        )


def _check_pair_elsewhere(guess: _Guess, options: InputOptions) -> None:
    if set(guess.sources) & set(guess.targets) or not (pair := guess.pair_elsewhere()):
        return
    if guess.ends[0] in pair:
        # A word between them is as in `a knows b`, which the detection of SIF has judged.
        is_telling = guess.width >= _WIDE and all(map(is_count, guess.targets))
    else:
        is_telling = (
            guess.ends[1] in pair or len(set(guess.sources)) <= _FEW_VERTICES < guess.width - 1
        )
    if is_telling:
        cause = f"{guess.describe()} share no label, unlike two others"
        raise InputError(guess.refusal(cause, pair))
    if options.format is None:
        options.note(guess.hint(pair))


def _check_times(guess: _Guess, options: InputOptions) -> None:
    """Look for times beside two columns of integer ids. Ids of text are a pair elsewhere."""
    (first, second), third = guess.ends, guess.ends[1] + 1
    name = guess.table.name
    if third not in guess.others or names.is_header_word(name(first)):
        return
    if names.is_attribute_name(name(third)):
        return
    verdict = times_first.judge(guess.sources, guess.targets, guess.cells[third])
    if verdict is times_first.Verdict.TIMES:
        cause = f"{guess.table.describe(first)} looks like times, beside two that hold ids alike"
        raise InputError(guess.refusal(cause, (second, third)))
    if verdict is times_first.Verdict.EITHER:
        options.note(guess.hint((second, third)))


def _check_fractions(guess: _Guess) -> None:
    labels = {*guess.sources, *guess.targets}
    fractions = sum(re.fullmatch(r"-?0?[.,]\d*[1-9]\d*", label) is not None for label in labels)
    if 2 * fractions > len(labels) and guess.is_numeric():
        raise InputError(guess.refusal(f"{guess.describe()} hold measurements; {_NO_EDGES}"))


def _check_attributes(guess: _Guess) -> None:
    """Refuse a table with a row for each thing, and a column for each of its groups or measures."""
    table = guess.table
    has_index = guess.ends[0] == 1 and _is_text(guess.cells[0])
    things = guess.cells[0] if has_index else guess.sources
    columns = [*guess.ends[not has_index :], *guess.others]
    header = [table.name(column) for column in columns]
    if len(set(things)) < len(things) or any(map(names.is_attribute_name, header)):
        return
    is_series = all(header) and names.is_series(header)
    headed = is_series or (all(header) and not names.is_made_up(header))
    wide = len(columns) + 1 >= (_WIDE if headed else _VERY_WIDE)
    # The first row may be a header that nothing gave away.
    values = {
        cell.lower() for column in columns for cell in guess.cells[column][not table.header :]
    }
    varied = len(columns) + 1 >= _WIDE and len(set(guess.targets)) > 1
    if values <= _MARKS and len(values) > 1 and (headed or varied or _is_text(things)):
        what = "memberships"
    elif all(map(is_cell, values)) and _is_text(things) and wide:
        has_ends = has_index and not is_series and _are_ends(guess.sources, guess.targets)
        if has_ends or (names.is_header_word(header[0]) and not is_series):
            return
        what = "measurements"
    else:
        return
    cause = f"this looks like a table of {what}, with no edges in {guess.describe()}; {_NO_EDGES}"
    raise InputError(guess.refusal(cause))


def _has_times(guess: _Guess) -> bool:
    def are_times(column: int) -> bool:
        cells = guess.cells[column]
        if all(map(is_time, cells)):
            return True
        if not all(map(is_count, cells)):
            return False
        numbers = list(map(int, cells))
        rising = numbers == sorted(numbers) and len(set(numbers)) > _FEW_VERTICES
        return rising or min(numbers) > EARLIEST_TIMESTAMP

    return any(map(are_times, guess.others))


def _suspect_collapse(guess: _Guess, is_named: bool) -> Suspicion | None:
    """Few vertices in many rows are fine for a log or a multigraph, so more must speak for it."""
    if guess.vertices > _FEW_VERTICES:
        return None
    better = guess.other_named_pair() if is_named else guess.pair_elsewhere()
    few = "one vertex" if guess.vertices == 1 else f"{guess.vertices} vertices"
    cause = f"{guess.describe()} give only {few}"
    values = {x for column in (*guess.ends, *guess.others) for x in guess.cells[column]}
    apart = not set(guess.sources) & set(guess.targets)
    if better:
        suspect = guess.self_loops > 0 or (apart and not is_named)
    elif is_named or _has_times(guess):
        suspect = False
    elif guess.is_numeric():
        binary = {parse_number(value) for value in values} <= {0, 1, None}
        suspect = (guess.self_loops > 0 and (binary or guess.width >= _WIDE)) or (
            binary and guess.width >= _WIDE
        )
        cause += f", from {guess.width} columns of numbers; {_NO_EDGES}, and one to a file"
    else:
        rows = len(guess.sources)
        suspect = guess.width >= _WIDE and (
            2 * guess.self_loops >= rows or (apart and rows > MIN_ROWS and guess.width > _WIDE)
        )
    if not suspect:
        return None
    return Suspicion(guess.refusal(cause, better), lambda vertices, *_: vertices <= _FEW_VERTICES)


def _suspect_self_loops(guess: _Guess) -> Suspicion | None:
    if guess.self_loops < _NEARLY_ALL * len(guess.sources):
        return None
    better = guess.other_named_pair() or guess.pair_elsewhere()
    cause = f"{guess.describe()} are equal in nearly every row"
    return Suspicion(guess.refusal(cause, better), _are_mostly_self_loops)


def _are_mostly_self_loops(_vertices: int, self_loops: int, rows: int) -> bool:
    return self_loops >= _NEARLY_ALL * rows
