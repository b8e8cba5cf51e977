"""Edge lists: a table with an edge a row, or a stream with a change a row."""

from __future__ import annotations

from parmce._core import reading
from parmce._errors import InputError
from parmce._read.content import Content, Reading
from parmce._read.detect.odd_labels import label_notes
from parmce._read.edge_plan import plan_edges
from parmce._read.formats import COLUMNS, THRESHOLD, Format, mtx
from parmce._read.options import InputOptions
from parmce._read.sample import Sample
from parmce._read.saved import saved_version
from parmce._read.table import NO_COLUMN

_TELLING_ROWS = 100  # The first few rows of a live stream say little about the rest.


def _read(content: Content, options: InputOptions) -> Reading:
    body, layout, declared, pending = plan_edges(content.text, options)
    batches = None
    if content.tabulated and content.tabulated.select:
        used = {layout.source, layout.target, layout.weight, layout.relation}
        used |= {layout.source_family, layout.target_family}
        batches = content.tabulated.select([layout.source, layout.target, *used - {NO_COLUMN}])
    parser = reading.edge_list_parser(body, layout, declared)
    graph, labels, notes = content.parse(parser, options, batches)
    rows = graph.edge_count + graph.duplicate_edges + graph.self_loops
    if pending and pending.suspicion:
        pending.suspicion.check(graph.vertex_count, graph.self_loops, rows)
    if pending and pending.labels:
        if pending.may_open_with_counts:
            notes += pending.odd_rows.count_notes(graph.vertex_count, rows)
        last_line = content.tail.rstrip().replace(b"\r", b"\n").rpartition(b"\n")[2]
        end = Sample(last_line.decode(errors="ignore").encode(), complete=True)
        for row in end.records(pending.dialect, limit=1):
            notes += pending.odd_rows.last_row_notes(row)
    return graph, labels, notes


def _row_parser(sample: Sample, options: InputOptions) -> reading.RowParser:
    """A stream has no whole to check a guess against, so its first rows stand for it."""
    body, layout, declared, pending = plan_edges(sample, options)
    if pending and pending.suspicion:
        if sample.complete or len(sample.words) >= _TELLING_ROWS:
            raise InputError(pending.suspicion.message)
        options.note(f"so far, {pending.suspicion.message}")
    if pending and layout.relation == NO_COLUMN:
        _, labels, _ = reading.graph_from_named_pairs(
            pending.labels, (), (), memoryview(b"").cast("I"), False, 0, 1
        )
        for note in label_notes(labels, is_table=True):
            options.note(note)
    return reading.RowParser(body, layout, declared)


FORMAT = Format(
    _read,
    suffixes=("edges", "edgelist", "el", "ncol"),
    options=("delimiter", "header", *COLUMNS, *THRESHOLD),
    signature=lambda sample: saved_version(sample.text) is not None,
    # A size line would pass for an edge, whatever the file is called.
    trusts_name=lambda sample, options: not mtx.lacks_banner(sample, options),
    rows=_row_parser,
)
