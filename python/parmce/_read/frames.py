"""Frames of pandas, Polars, Arrow and the others that narwhals knows. Labels stay their values."""

from __future__ import annotations

import contextlib
import dataclasses
import sys
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain, count
from typing import Any, NamedTuple

import narwhals.stable.v2 as nw
import numpy as np
from numpy.typing import NDArray

from parmce._core.graph import Graph
from parmce._core.reading import Columns
from parmce._errors import InputError
from parmce._labels import StoredLabels, in_label_order, is_missing
from parmce._read import parsing
from parmce._read.integers import number_integers
from parmce._read.labelled_edges import relabelled
from parmce._read.options import InputOptions
from parmce._read.parsing import Described
from parmce._read.series import cells_of, holds_text
from parmce._read.source import in_rows
from parmce._read.stored import Cells, ColumnTable, records_of, sampled_rows, spelled
from parmce._read.table.describe import Edges
from parmce._read.table.grid import Grid
from parmce._read.table.memberships import Memberships
from parmce._system.extras import is_instance

ROWS_PER_BATCH = 1 << 18


class Frame(NamedTuple):
    """Its columns, after those of its index."""

    names: list[Any]
    columns: list[nw.Series[Any]]
    index_width: int


def as_frame(source: Any) -> Frame | None:
    """narwhals takes no frame whose names repeat, so those of pandas and Arrow go by column."""
    levels = []
    if nw.dependencies.is_pandas_dataframe(source):
        index = source.index
        is_range = is_instance(index, "pandas", "RangeIndex") and (index.start, index.step) == (
            0,
            1,
        )
        if not is_range or index.name is not None:
            levels = [index.get_level_values(i).to_series() for i in range(index.nlevels)]
        names = [*(level.name for level in levels), *source.columns.tolist()]
        columns = [*levels, *(column for _, column in source.items())]
    elif is_instance(source, "pyarrow", "Table") or is_instance(source, "pyarrow", "RecordBatch"):
        table = sys.modules["pyarrow"].table(source)
        names, columns = table.column_names, table.columns
    else:
        frame = nw.from_native(source, pass_through=True)
        frame = frame.collect() if isinstance(frame, nw.LazyFrame) else frame
        if not isinstance(frame, nw.DataFrame):
            return None
        names, columns = frame.columns, [frame[name] for name in frame.columns]
    return Frame(names, [nw.from_native(x, series_only=True) for x in columns], len(levels))


@contextlib.contextmanager
def told_in_rows(options: InputOptions) -> Iterator[InputOptions]:
    """The parsers speak of lines. In this block, errors and notes speak of a frame's rows."""
    try:
        yield dataclasses.replace(options, note=lambda line: options.note(in_rows(line)))
    except InputError as error:
        raise InputError(in_rows(str(error))) from None


def read_frame(frame: Frame, options: InputOptions) -> tuple[Graph, StoredLabels]:
    with told_in_rows(options) as options:
        table, numbered = describe_frame(frame, options)
        graph, texts, notes = parsing.read_table(table)
    for note in notes:
        options.note(note)
    if numbered is not None:
        return graph, numbered
    if isinstance(table.description, Memberships) and not table.description.has_row_names:
        return graph, np.arange(graph.vertex_count)
    labels = texts.to_list()
    if not (values := _values_by_text(frame, table)):
        return graph, labels
    return relabelled(graph, map(values.get, labels, labels), options.threads)


def describe_frame(frame: Frame, options: InputOptions) -> tuple[Described, StoredLabels | None]:
    """The parsers know only text, so other ends go as their places in the labels returned."""
    names, columns, index_width = frame
    if len(columns) < 2:
        raise InputError(f"a frame of edges needs two columns, not {len(columns)}")
    size, top = len(columns[0]), sampled_rows(len(columns))
    grid = Grid(
        records_of(cells_of(column[:top]) for column in columns),
        size <= top,
        [spelled(name) or "" for name in names],
        first_number=1 - index_width,
        is_frame=True,
        has_text_names=all(isinstance(name, str) for name in names[index_width:]),
    )
    places: dict[int, NDArray[np.int64]] = {}
    texts: set[int] = set()

    def cells(column: int, rows: slice) -> Cells:
        if column not in places:
            part = columns[column][rows] if size > ROWS_PER_BATCH else columns[column]
            return cells_of(part, column in texts)
        numbers = np.ascontiguousarray(places[column][rows], np.int64)
        return Cells(numbers, numbers < 0 if numbers.min() < 0 else None)

    def batches(chosen: Sequence[int], _start: int) -> Iterator[Columns]:
        for start in range(0, size, ROWS_PER_BATCH):
            yield Columns(cells(column, slice(start, start + ROWS_PER_BATCH)) for column in chosen)

    table = parsing.described(ColumnTable(grid, batches), options)
    edges = table.description
    if not isinstance(edges, Edges) or edges.columns.keys() & {"source_family", "relation"}:
        return table, None
    if options.project:  # The items need no labels, and the vertices get theirs afterwards.
        texts.update(end for end in edges.columns.values() if holds_text(columns[end]))
        return table, None
    ends = edges.columns["source"], edges.columns["target"]
    source, target = (columns[end] for end in ends)
    are_texts = [holds_text(source), holds_text(target)]
    if options.columns is None:
        _check_types(edges, are_texts)
    if all(are_texts):
        texts.update(ends)
        return table, None
    labels, places[ends[0]], places[ends[1]] = _numbered(source, target, options.missing)
    missing = ("",) if options.missing else ()
    return table._replace(options=dataclasses.replace(options, missing=missing)), labels


def _check_types(edges: Edges, are_texts: Sequence[bool]) -> None:
    """Refuse labels that differ only by how a library read them from a file."""
    table, ends = edges.table, (edges.columns["source"], edges.columns["target"])
    first, second = map(table.labels, ends)
    advice = f"{table.option(ends)} to keep them apart"
    if sum(are_texts) == 1 and table.is_numeric(ends[are_texts[0]]) and first & second:
        twin = min(first & second)
        cause = (
            f"one end has the number {twin} and the other the string {twin!r}; give them one type"
        )
        table.grid.stop(cause, advice)
    for padded, others in ((first, second), (second, first)):
        if all(x.startswith(" ") for x in padded) and (twins := {*map(str.strip, padded)} & others):
            table.grid.stop(
                f"{min(twins)!r} stands also with a blank before it; strip the labels", advice
            )


def _numbered(
    source: nw.Series[Any], target: nw.Series[Any], missing: Sequence[str]
) -> tuple[StoredLabels, NDArray[Any], NDArray[Any]]:
    """The labels in label order, and each end's place in them, or -1 if it is missing."""
    if not missing and all(x.dtype.is_integer() and not x.null_count() for x in (source, target)):
        arrays = [
            np.asarray(x.to_numpy())
            for x in (source, target)
            if x.dtype not in (nw.Int128, nw.UInt128)
        ]
        if len(arrays) == 2 and np.result_type(*arrays).kind in "iu":
            integers, pairs = number_integers(np.column_stack(arrays))
            return integers, pairs[:, 0], pairs[:, 1]
    seen: dict[Any, int] = defaultdict(count().__next__)
    try:
        firsts = np.fromiter(
            map(seen.__getitem__, chain(source.to_list(), target.to_list())), np.uint32
        )
    except TypeError as error:
        raise InputError(f"labels must be hashable: {error}") from None
    absent = {"", *missing}
    labels = in_label_order(
        [
            x
            for x in seen
            if not is_missing(x) and not ((missing or isinstance(x, str)) and spelled(x) in absent)
        ]
    )
    place = dict(zip(labels, count(), strict=False))
    places = np.array([place.get(x, -1) for x in seen], np.int64)[firsts]
    return labels, places[: len(source)], places[len(source) :]


def _values_by_text(frame: Frame, table: Described) -> dict[str, Any]:
    """Those that are no strings, among the values that the labels were spelled from."""
    edges = table.description
    if isinstance(edges, Edges):
        roles = "source" if table.options.project else ("source", "target")
        used = [frame.columns[i] for role, i in edges.columns.items() if role.startswith(roles)]
        values = [x for column in used if not holds_text(column) for x in column.unique().to_list()]
    else:
        values = frame.columns[0].to_list() * getattr(edges, "has_row_names", False)
        values = values if table.options.project else frame.names + values
    by_text = {spelled(value) or "": value for value in values}
    for value in values if table.options.project else ():
        if (text := spelled(value)) and not is_missing(value) and by_text[text] != value:
            raise InputError(f"the labels {value!r} and {by_text[text]!r} need one type")
    return {text: value for text, value in by_text.items() if not isinstance(value, str)}
