"""The one function that says how a table is read. It changes nothing, and reads nothing."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from parmce._errors import OptionError
from parmce._read.options import InputOptions
from parmce._read.sample import cite
from parmce._read.table import attributes, names
from parmce._read.table.doubts import Doubt, Totals
from parmce._read.table.ends import choose_ends
from parmce._read.table.grid import Grid, Table, filled_width
from parmce._read.table.header import Top, find_top, notes_on
from parmce._read.table.kinds import Kind
from parmce._read.table.matrix import Matrix, find_matrix
from parmce._read.table.memberships import Memberships, find_memberships
from parmce._read.table.strays import check_names, doubts_on_rows

LIST_FORMATS = ("groups", "adjlist", "sif")


class Edges(NamedTuple):
    """A table with an edge a row."""

    table: Table  # The sampled rows of data.
    top: Top
    columns: dict[str, int]  # Those in use, by their fields in `EdgeLayout`.
    weight_key: str
    leading_signs: bool
    doubts: Sequence[Doubt]
    notes: Sequence[str]

    def sampled_totals(self) -> Totals:
        table = self.table
        sources, targets = (table.cells(self.columns[end]) for end in ("source", "target"))
        last_row = table.rows[-1].fields if table.rows and table.grid.complete else ()
        return Totals.of_rows(sources, targets, table.grid.complete)._replace(last_row=last_row)

    def settle(self, totals: Totals) -> None:
        for doubt in self.doubts:
            if doubt.holds(totals):
                self.table.grid.stop(doubt.cause, *doubt.advice)


class Lists(NamedTuple):
    """A table with any number of labels a row."""

    format: str
    skipped: int


class VertexWeights(NamedTuple):
    """A table with a label and its weight a row."""

    top: Top
    label: int
    weight: int


def describe(
    grid: Grid, options: InputOptions
) -> Edges | Matrix | Memberships | Lists | VertexWeights:
    """Raises InputError, which shows the rows and names the options that settle the matter."""
    if options.of_vertices:
        return _vertex_weights(grid, options)
    format = options.format
    if options.columns or any(options.other_columns().values()):
        format = format or "edges"
    find = find_memberships if options.project else find_matrix
    if format in (None, "matrix") and (matrix := find(grid, options)):
        return matrix
    format = format or _kind_of_lists(grid, options)
    if format in LIST_FORMATS:
        return _lists(grid, format, options)
    return _edges(grid, options)


def _kind_of_lists(grid: Grid, options: InputOptions) -> str | None:
    wide = [row.fields for row in grid.rows if len(row.fields) > 1]
    if not wide or grid.is_frame:
        return None
    if all(len(fields) > 2 for fields in wide):
        is_related = options.header is None and all(x[1] in names.SIF_RELATIONS for x in wide)
        if is_related or grid.suffix == "sif":
            return "sif"
    # Weighted edges would be as wide as each other, and repeat their sources.
    is_listed = len({*map(len, wide)}) > 1 or len({fields[0] for fields in wide}) == len(wide)
    return "adjlist" if is_listed and grid.suffix in ("adj", "adjlist") else None


def _lists(grid: Grid, format: str, options: InputOptions) -> Lists:
    top = grid.rows[0].fields if grid.rows and grid.names is None else []
    is_known = format == "sif" and (0, 2) in names.end_pairs(top) and names.is_attribute(top[1])
    return Lists(
        format, int(bool(top) and (is_known if options.header is None else options.header))
    )


def _edges(grid: Grid, options: InputOptions) -> Edges:
    grid, leading_signs = attributes.without_leading_signs(grid, options)
    top = find_top(grid, options)
    repeated = top.header_row.fields if top.header_row else None
    table = Table(grid, top.header, [r for r in grid.rows[top.skipped :] if r.fields != repeated])
    notes, weight_key = notes_on(top, grid, options), "weight"

    columns = {}
    for role, given in options.other_columns().items():
        after_ends = (i for i in table.columns[2:] if table.holds_dictionaries(i))
        if role == "weight" and isinstance(given, str) and (column := next(after_ends, None)):
            columns[role], weight_key = column, given
        elif given is not None:
            columns[role] = table.find(f"{role}_column", given)
    if "time" in columns and grid.delimiter == " ":
        table = attributes.with_whole_times(table, columns["time"])
    ends, layout, doubts = choose_ends(table, list(columns.values()), options)
    for role, column in columns.items():
        if column in ends:
            raise OptionError(f"{table.spell(column)} is an end; give another with --{role}-column")
    if options.project:
        notes.append(
            "the vertices are in {}, and their items in {}".format(*map(table.spell, ends))
        )
    elif ends != (0, 1) and not options.columns:
        notes.append(f"the ends are in {table.spell(*dict.fromkeys(ends))}")
    if not options.columns and not layout:
        if "sign" not in columns:
            attributes.check_deletions(table, [*ends, *columns.values()], options)
        if grid.names is not None:
            check_names(table, ends)
    if options.weighs:
        if "weight" not in columns:
            columns["weight"] = attributes.choose_weights(
                table, [*ends, *columns.values()], options
            )
        is_key = table.holds_dictionaries(columns["weight"])
        place = f"the key {cite(weight_key)}" if is_key else table.spell(columns["weight"])
        notes.append(options.threshold.place_phrase + place)

    if table.rows[1:] and grid.complete and not any(table.cells(ends[1])):
        notes.append("no row has two labels, so there are no edges")

    columns = {"source": ends[0], "target": ends[1], **columns}
    if layout and layout.families:
        columns["source_family"], columns["target_family"] = layout.families[0]
    if layout and layout.relations:
        columns["relation"] = layout.relations[0]
    if not layout:
        doubts = [*doubts_on_rows(table, ends, options), *doubts]
    return Edges(table, top, columns, weight_key, leading_signs, doubts, notes)


def _vertex_weights(grid: Grid, options: InputOptions) -> VertexWeights:
    top = find_top(grid, options)
    table = Table(grid, top.header, grid.rows[top.skipped :])
    columns = [i for i in table.columns if table.kind(i) is not Kind.EMPTY or table.name(i)]
    if len(columns) > 2:
        columns = [i for i in columns if not top.header or not names.is_blank(table.name(i))]
    weight = names.find_column(top.header, "weight")
    if weight is None and len(columns) > 2 and min(map(filled_width, table.rows), default=3) > 2:
        grid.stop("expected a label and a weight, or a header with a column `weight`")
    weight = [*columns, 1, 1][1] if weight is None else weight
    return VertexWeights(top, next((i for i in columns if i != weight), 0), weight)
