"""A stream's lines are right when they pass through many blocks, and through the sorter's files."""

import io
import itertools
import random
import zlib

import pytest

from parmce._labelled_graph import LabelledGraph
from parmce._read import open_rows
from parmce._stream.engine import Stream
from parmce._stream.lines import ChangeLines
from parmce._stream.query import StreamQuery
from parmce._write import Output
from support.changes import (
    Model,
    batches_of,
    in_order,
    live_rows,
    live_text,
    mixed_rows,
    parse_batches,
    row_text,
)
from support.searching import tuned_streams


def lines_of(stream, blocks, compress=None, *, sorted, initial_cliques=None):
    output = Output(blocks.append, None, compress)
    options = {"sorted": sorted, "initial_cliques": initial_cliques}
    return ChangeLines(stream, output, output_format="text", is_timed=False, **options)


def write(stream, lines, texts, **reading):
    """Each text is added while the batches of the one before it run, as the command does."""
    blocks = (block for text in texts for block in open_rows(io.BytesIO(text.encode()), **reading))
    for block in itertools.chain(blocks, [None]):
        coming = [block] if block else []
        if not coming:
            stream.core.close_batch()
        while stream.core.has_batch():
            lines.write_some(lambda coming=coming: coming and stream.add(coming.pop()))
        if coming:
            stream.add(coming.pop())
        stream.admit()


@pytest.mark.sanitized(threads=[4], block_bytes=[100])
@pytest.mark.parametrize("sort_bytes", [None, 0, 2_000, 1 << 20])
@pytest.mark.parametrize("block_bytes", [1, 100, 1 << 18])
@pytest.mark.parametrize("threads", [1, 4])
@pytest.mark.parametrize("compress", [None, zlib.compress])
def test_small_blocks_and_spilled_sorts(threads, block_bytes, sort_bytes, compress):
    # Labels arrive in another order than their own, so their numbers go down as well as up.
    labels = random.Random(1).sample(range(1000), 24)
    rows = [(sign, labels[u], labels[v]) for sign, u, v in mixed_rows(24, 900, 2)]
    thresholds = {"task_steps": 50, "block_bytes": block_bytes, "sort_bytes": sort_bytes or 0}
    with tuned_streams(thresholds):
        stream = Stream(LabelledGraph.empty(), StreamQuery(batch=60), threads)
    blocks = []
    write(
        stream, lines_of(stream, blocks, compress, sorted=sort_bytes is not None), [row_text(rows)]
    )

    blocks = list(map(zlib.decompress, blocks)) if compress else blocks
    assert all(block.endswith(b"\n") for block in blocks)
    found = parse_batches(b"".join(blocks).decode())
    expected = list(map(Model().apply, batches_of(rows, 60)))
    assert (in_order(found) if sort_bytes is None else found) == expected
    assert stream.totals()[:2] == (15, 900)


@pytest.mark.sanitized(subsumed=["search"], drop_isolated=[True])
@pytest.mark.parametrize("subsumed", ["search", "store"])
@pytest.mark.parametrize("drop_isolated", [False, True])
@pytest.mark.parametrize("sort", [False, True])
def test_labels_are_let_go_and_may_return(sort, drop_isolated, subsumed):
    rows = live_rows(1500, 3, drift=0.2)
    for i in range(0, len(rows), 5):  # Deletions of absent edges bring labels too.
        rows[i] = ("-", 1000 + i, 5000 + i, -99)
    query = StreamQuery(
        batch=7, window=6, in_order=True, drop_isolated=drop_isolated, subsumed=subsumed
    )
    with tuned_streams({"unused_bytes": 0, "binned_items": 2, "crowded_edges": 3}):
        stream = Stream(LabelledGraph.empty(), query, 3)
    blocks = []
    texts = map(live_text, batches_of(rows, 20))
    write(stream, lines_of(stream, blocks, sorted=sort), texts, time_column=3)

    model = Model(window=6, drop_isolated=drop_isolated)
    found = parse_batches(b"".join(blocks).decode())
    assert (found if sort else in_order(found)) == list(map(model.apply, batches_of(rows, 7)))
    assert stream.core.renumberings() > 0
    figures = stream.figures()
    assert (figures["vertices"], figures["edges"]) == (len(model.vertices), len(model.edges))


def test_a_simulation_runs_the_real_batches():
    rows = mixed_rows(30, 3000, 1)
    stream = Stream(LabelledGraph.empty(), StreamQuery(batch=400), 1)
    with open_rows(io.BytesIO(row_text(rows).encode())) as reader:
        for block in reader:
            stream.add(block)
    stream.admit()
    stream.core.close_batch()
    batches = stream.simulate(8)
    model = Model()
    changes = list(map(model.apply, batches_of(rows, 400)))
    total = stream.totals()
    assert [total.gone, total.new] == [sum(map(len, side)) for side in zip(*changes, strict=True)]
    assert len(batches) == len(changes)
    assert all(batch.seconds >= batch.serial + batch.work / 8 > 0 for batch in batches)


@pytest.mark.parametrize("counting", [False, True])
def test_an_attempt_that_is_given_up_leaves_no_trace(counting):
    rows = mixed_rows(16, 600, 4)
    expected = list(map(Model().apply, batches_of(rows, 2)))
    # From attempts that finish no batch to those that finish all of a round.
    for microseconds in (21, 30, 45, 70, 100, 10**6):
        with tuned_streams({"attempt_seconds": microseconds / 1e6, "block_bytes": 1}):
            stream = Stream(LabelledGraph.empty(), StreamQuery(batch=2), 2)
        blocks = []
        lines = lines_of(stream, blocks, sorted=True, initial_cliques=0 if counting else None)
        write(stream, lines, map(row_text, batches_of(rows, 8)), format="edges", header=False)
        text = b"".join(blocks).decode()
        if counting:
            totals = itertools.accumulate(len(new) - len(gone) for gone, new in expected)
            assert [int(line.split()[5]) for line in text.splitlines()[1:]] == list(totals)
        else:
            assert parse_batches(text) == expected
