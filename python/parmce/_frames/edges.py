"""A frame with an edge a row."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from parmce._core import reading
from parmce._errors import InputError
from parmce._frames.cells import sample_of, weights_of
from parmce._frames.checks import check_header, check_index, check_labels, check_shape
from parmce._frames.kinds import Frame
from parmce._labels import missing_label
from parmce._numbered import Numbered, from_integers, ordered
from parmce._read import columns
from parmce._read.number_weights import kept_weights
from parmce._read.options import InputOptions
from parmce._read.table import NO_COLUMN


def check_width(frame: Frame) -> None:
    if len(frame.names) < 2:
        shape = frame.row_count, len(frame.names)
        raise InputError(f"a frame of edges needs two columns, not the shape {shape}")


def from_edges(frame: Frame, options: InputOptions) -> Numbered:
    edges, _, kept = edge_rows(frame, options)
    return edges if kept is None else Numbered(edges.labels, edges.pairs[kept])


def edge_rows(
    frame: Frame, options: InputOptions
) -> tuple[Numbered, columns.OtherColumns, NDArray[Any] | None]:
    """A pair for each row, the other columns, and under a threshold which rows pass it."""
    table = sample_of(frame, options)
    if options.columns is None:
        check_index(frame, table)
        check_shape(frame, table, options)
    ends = columns.endpoint_columns(table, options)
    others = columns.other_columns(table, ends, options)
    weight = others.weight
    if max(*ends.columns, weight, others.sign, others.time) >= len(frame.names):
        wanted = "a threshold needs weights, and " if weight >= len(frame.names) else ""
        raise InputError(f"{wanted}the frame has only {len(frame.names)} columns")
    if ends.relation != NO_COLUMN:
        raise InputError(
            "this frame names its edges as Cytoscape does; use parmce.read_graph on its file"
        )
    edges = _endpoints(frame, ends, options)
    if ends.placeholder_advice and ends.placeholder in list(edges.labels):
        raise InputError(ends.placeholder_advice)
    if ends.suspicion:
        self_loops = int(np.count_nonzero(edges.pairs[:, 0] == edges.pairs[:, 1]))
        ends.suspicion.check(len(edges.labels), self_loops, frame.row_count)
    if options.columns is None:
        check_header(frame, ends.columns, edges)
    if weight == NO_COLUMN:
        return edges, others, None
    kept, missing = kept_weights(weights_of(frame, weight), options)
    for note in reading.Weights.missing_notes(missing, "row"):
        options.note(note)
    return edges, others, kept


def _endpoints(frame: Frame, ends: columns.Endpoints, options: InputOptions) -> Numbered:
    edges = _labelled(frame, ends.columns, options)
    if NO_COLUMN in ends.families:
        return edges
    families = _labelled(frame, ends.families, options)
    both = families.pairs.astype(np.int64) * len(edges.labels) + edges.pairs
    samples, pairs = np.unique(both.ravel(), return_inverse=True)
    if len(samples) == len(edges.labels):
        return edges
    if len(samples) == len(families.labels):
        return families
    places = zip(*np.divmod(samples, len(edges.labels)), strict=True)
    labels = [f"{families.labels[family]}:{edges.labels[id]}" for family, id in places]
    return ordered(labels, pairs.reshape(-1, 2))


def _labelled(frame: Frame, ends: tuple[int, int], options: InputOptions) -> Numbered:
    for column in ends:
        if missing := frame.first_missing(column):
            row, stand_in = missing
            raise missing_label(stand_in, f" in column {frame.names[column]!r}, row {row}")
    sources, targets = map(frame.integers, ends)
    if sources is not None and targets is not None and sources.dtype.kind == targets.dtype.kind:
        return from_integers(np.column_stack([sources, targets]))
    # One array for both columns would have one type, and round large integers beside floats.
    (sources, first), (targets, second) = map(frame.distinct, ends)
    if options.columns is None:
        check_labels(first, second)
    return ordered(first + second, np.column_stack([sources, targets + len(first)]))
