"""Refuses a frame of edges whose file would read otherwise."""

from __future__ import annotations

import re
from typing import Any

import numpy as np

from parmce._errors import InputError
from parmce._frames.cells import SAMPLED_COLUMNS, has_no_names, spelled_all
from parmce._frames.kinds import Frame
from parmce._frames.matrix import has_matrix_shape
from parmce._numbered import Numbered
from parmce._read.detect import headers, lookalikes, names
from parmce._read.detect.cells import CORNER, is_cell
from parmce._read.options import InputOptions
from parmce._read.sample import SAMPLE_RECORDS, is_number
from parmce._read.table import Table


def check_index(frame: Frame, table: Table) -> None:
    """Refuse a frame that keeps an end of its edges in its index."""
    indexed = frame.with_index(SAMPLE_RECORDS)
    if indexed is None or names.endpoint_pairs(table.header):
        return
    level, beside = (spelled_all(indexed.head(column, SAMPLE_RECORDS)) for column in (0, 1))
    if level in (table.cells(0), table.cells(1)):
        return
    apart = set(table.cells(0)).isdisjoint(table.cells(1))
    shared = apart and not all(map(is_cell, set(level) & set(beside)))
    if shared or names.endpoint_pairs(spelled_all(indexed.names)):
        raise InputError("an endpoint seems to be in the index; pass frame.reset_index()")


def check_shape(frame: Frame, table: Table, options: InputOptions) -> None:
    """Refuse what a file would show to be a header, a matrix or a column of times."""
    rows = list(table.rows)
    if len(table.header) == 0 and len(rows) > 1:
        top = rows[0].fields
        if names.endpoint_pairs(top) and headers.header_row(rows, "\t", options) == 0:
            raise InputError("the first row looks like a header; read the file with its header")
    if not names.has_named_ends(spelled_all(frame.names)) and has_matrix_shape(frame) is not False:
        raise InputError(
            "this frame looks like a matrix, but does not name its rows like its columns, as "
            "frame.set_axis(frame.columns) would; if each row is an edge, give --columns"
        )
    if not table.header and rows:
        lookalikes.check_first_column(rows)


def check_labels(first: list[Any], second: list[Any]) -> None:
    """Refuse labels that differ only by how a library read them from a file."""
    for padded, others in ((first, second), (second, first)):
        if isinstance(next(iter(padded), None), str) and all(
            isinstance(x, str) and x[:1] == " " for x in padded
        ):
            for twin in sorted({label.strip() for label in padded}.intersection(others))[:1]:
                raise InputError(f"{twin!r} stands also with a blank before it; strip the labels")
    # One word in a column turns all its numbers into strings, but not those of the other.
    for numbers, texts in ((first, second), (second, first)):
        if set(map(type, numbers)) <= {int, float} and set(map(type, texts)) == {str}:
            for twin in sorted(set(spelled_all(numbers)).intersection(texts))[:1]:
                raise InputError(
                    f"one endpoint column has the number {twin} and the other the string {twin!r}; "
                    "give them one type, or name them with --columns to keep these apart"
                )


def _check_repeated_header(top: list[str], edges: Numbered) -> None:
    labels = edges.labels
    if isinstance(labels, np.ndarray) or not all(name in labels for name in top):
        return
    ends = [labels.index(name) for name in top]
    rows = edges.pairs[np.isin(edges.pairs, ends).any(axis=1)]
    if (rows == ends).all():
        raise InputError("a row repeats the names of the columns, as in joined files; drop it")


def check_header(frame: Frame, ends: tuple[int, int], edges: Numbered) -> None:
    """Refuse a frame that took the first edge of its file for the names of its columns."""
    top = [frame.names[column] for column in ends]
    if not all(isinstance(name, str) for name in top):
        return
    are_paired = names.endpoint_pairs(top) and names.stem(top[0]) != names.stem(top[1])
    if are_paired or all(map(names.is_header_word, top)):
        return _check_repeated_header(top, edges)
    for column, name in enumerate(spelled_all(frame.names[:SAMPLED_COLUMNS])):
        cells = spelled_all(frame.head(column, CORNER))
        if names.is_attribute_name(name) or (not is_cell(name) and all(map(is_cell, cells))):
            return
    labels = edges.labels
    if isinstance(labels, np.ndarray):
        numbers = [int(name) if re.fullmatch(r"-?[0-9]{1,18}", name) else None for name in top]
        found = [np.flatnonzero(labels == n).tolist() if n is not None else [] for n in numbers]
    else:
        found = [[labels.index(name)] if name in labels else [] for name in top]
    if all(found):
        (u,), (v,) = found
        sources, targets = edges.pairs.T
        if (((sources == u) & (targets == v)) | ((sources == v) & (targets == u))).any():
            return
    numeric = (
        all(map(is_number, top)) and isinstance(labels, np.ndarray) and not has_no_names(frame)
    )
    if any(found) or numeric:
        raise InputError(
            f"the names of the columns, {top[0]!r} and {top[1]!r}, look like an edge; read the "
            f"file without a header, or give --columns {ends[0] + 1},{ends[1] + 1}"
        )
