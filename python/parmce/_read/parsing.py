"""Reads a table as `describe` says."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence
from typing import NamedTuple

from parmce._core import reading
from parmce._read import delimiters
from parmce._read.feeding import Pieces, Reading, parse
from parmce._read.one_clique import ONE_CLIQUE, THRESHOLD_ADVICE, is_one_clique
from parmce._read.options import InputOptions
from parmce._read.preamble import Preamble, read_preamble
from parmce._read.sample import is_count
from parmce._read.stored import ColumnTable, TextTable
from parmce._read.table import names
from parmce._read.table.describe import Edges, Lists, describe
from parmce._read.table.doubts import Totals
from parmce._read.table.grid import filled_width
from parmce._read.table.matrix import Matrix
from parmce._read.table.memberships import Memberships

Stored = TextTable | ColumnTable


class Described(NamedTuple):
    stored: Stored
    description: Edges | Matrix | Memberships | Lists
    options: InputOptions  # With what the file's comments declare.
    preamble: Preamble = Preamble()


def described(stored: Stored, options: InputOptions) -> Described:
    preamble = Preamble()
    if isinstance(stored, TextTable):
        preamble, options = read_preamble(stored.sample, stored.grid, options)
    description = describe(stored.grid, options)
    assert isinstance(description, Edges | Matrix | Memberships | Lists)
    if isinstance(description, Lists) and options.format is None:
        options.note(f"read as {description.format}; `format` overrides this")
        options = dataclasses.replace(options, format=description.format)
        if isinstance(stored, TextTable):  # Lists have delimiters and comments of their own.
            return described(TextTable(stored.sample, options), options)
    return Described(stored, description, options, preamble)


def read_table(table: Described) -> Reading:
    stored, description, options, _ = table
    if isinstance(description, Edges):
        return _read_edges(table, description)
    if isinstance(description, Matrix):
        return _read_matrix(stored, description, options)
    if isinstance(description, Memberships):
        return _read_memberships(stored, description, options)
    body = stored.open(description.skipped, options)
    if description.format == "groups":
        parser = reading.groups_parser(body)
    else:
        parser = reading.neighbors_parser(body, relations=description.format == "sif")
    return parse(parser, stored.pieces(_all_columns(stored)), options)


def _all_columns(stored: Stored) -> Sequence[int]:
    grid = stored.grid
    return range(max(len(grid.names or ()), *(len(row.fields) for row in grid.rows[:1]), 0))


def _read_matrix(stored: Stored, matrix: Matrix, options: InputOptions) -> Reading:
    options.check_format("matrix")
    rows = stored.grid.rows[matrix.skipped :][:12]
    body = stored.open(matrix.skipped, options, (x for row in rows for x in row.fields[1:500]))
    shape = matrix.size, matrix.column_names, matrix.has_row_names, matrix.cells
    parser = reading.matrix_parser(body, *shape, matrix.skips_first_row)
    columns = range(matrix.size + matrix.has_row_names)
    graph, labels, notes = parse(parser, stored.pieces(columns), options)
    if matrix.needs_threshold and is_one_clique(graph):
        stored.grid.stop(ONE_CLIQUE, THRESHOLD_ADVICE, "`format='matrix'` if that is meant")
    if options.format is None:
        options.note("read as a matrix; `format` overrides this")
    return graph, labels, notes


def _read_memberships(stored: Stored, table: Memberships, options: InputOptions) -> Reading:
    options.check_format("matrix")
    body, is_given = stored.open(table.skipped, options), options.format == "matrix"
    parser = reading.memberships_parser(
        body, table.item_count, table.item_names, table.has_row_names, is_given
    )
    if not is_given:
        options.note("read as memberships, with a vertex a row and an item a column")
    return parse(parser, stored.pieces(range(table.item_count + table.has_row_names)), options)


def open_edges(
    table: Described, edges: Edges
) -> tuple[reading.ReadOptions, reading.EdgeLayout, Pieces]:
    """What a parser of edges, or of a stream's rows, is made from and fed."""
    stored, _, options, preamble = table
    layout, columns = reading.EdgeLayout(), edges.columns
    used = list(dict.fromkeys(columns.values()))
    if isinstance(stored, ColumnTable):  # Only those are fetched.
        if stored.grid.names is not None and max(used) >= len(stored.grid.names):
            stored.grid.stop(f"the table has no {edges.table.spell(max(used))}")
        columns = {role: used.index(column) for role, column in columns.items()}
        layout.lone_labels = stored.grid.names is None
    else:
        _guard_later_rows(layout, stored, edges, options)
    for role, column in columns.items():
        setattr(layout, role, column)
    layout.weight_key, layout.leading_signs = edges.weight_key, edges.leading_signs
    layout.bipartite, layout.time_unit = preamble.is_bipartite, options.unit_of_time
    layout.missing, layout.refuses_placeholders = list(options.missing), "" not in options.missing
    numeric = (edges.columns[role] for role in ("weight", "time") if role in columns)
    header_row = edges.top.header_row if options.comments is None else None
    has_signs = edges.table.grid.rows != stored.grid.rows  # They were taken off the sample.
    body = stored.open(
        edges.top.skipped,
        options,
        (cell for column in numeric for cell in edges.table.cells(column)),
        table_width=len(header_row.fields) if header_row else 0,
        attributes_from=max(layout.source, layout.target) + 1 + has_signs,
    )
    for note in edges.notes:
        options.note(note)
    return body, layout, stored.pieces(used)


def _guard_later_rows(
    layout: reading.EdgeLayout, stored: TextTable, edges: Edges, options: InputOptions
) -> None:
    table, header, header_row = edges.table, edges.top.header, edges.top.header_row
    ends = edges.columns["source"], edges.columns["target"]
    are_numbered = all(map(is_count, table.labels(*ends)))
    if options.delimiter is None:
        pairs = (row.fields[:2] for row in table.rows if row.fields[1:] and not row.quoted)
        seen = {*"".join(map("".join, pairs)), table.grid.delimiter}
        suspects = delimiters.MARKS + (" " if are_numbered or not header else "")
        layout.foreign_delimiters = "".join(mark for mark in suspects if mark not in seen)
    if header_row is None or len(header) <= max(ends):
        return
    if not any(is_count(header[end]) for end in ends):
        layout.header_line = stored.sample.line_at(header_row.offset)
    if header_row not in stored.grid.rows:  # It lost a name for the signs.
        return
    layout.header_width = len(header)
    # An unquoted delimiter in a name shifts the cells. Free text in the last column does no harm.
    is_rigid = len(header) - 1 in edges.columns.values() or names.is_attribute(header[-1])
    is_fitting = any(1 < filled_width(row) <= len(header) for row in table.rows)
    layout.refuses_wider_rows = is_rigid and is_fitting and not (are_numbered or options.columns)


def _read_edges(table: Described, edges: Edges) -> Reading:
    if table.stored.grid.complete:  # A doubt explains more than a row that the parser refuses.
        edges.settle(edges.sampled_totals())
    body, layout, pieces = open_edges(table, edges)
    layout.tallies_ends = any(doubt.needs_uses for doubt in edges.doubts)
    parser = reading.edge_list_parser(body, layout)
    graph, labels, notes = parse(parser, pieces, table.options)
    rows, uses = parser.totals()
    totals = Totals.of_graph(graph, labels, rows, uses)._replace(last_row=table.stored.last_row())
    edges.settle(totals)
    table.preamble.check_size(rows, table.options)
    return graph, labels, notes
