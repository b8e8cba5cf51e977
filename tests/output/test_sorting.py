"""`--sorted` gives the oracle's order, however the work is cut and wherever the runs are kept."""

import csv
import io

import numpy as np
import pytest

import parmce
from parmce._core.listing import Producer
from parmce._questions.listing import ListQuestion
from support import oracle
from support.searching import Prepared, graph_of, parsed, written

GRAPHS = {
    "small families": [(37 * u, 37 * v) for u, v in oracle.random_graph(300, 0.15, 1)],
    "large families": oracle.random_graph(60, 0.7, 2),
    "long cliques": oracle.near_clique(150, 11, 3),
}
CLIQUES = {name: oracle.maximal_cliques(edges) for name, edges in GRAPHS.items()}
GRAPH = graph_of(GRAPHS["large families"])
MANY_RANGES = {"task_steps": 500, "block_bytes": 2_000, "sort_bytes": 100_000}


@pytest.mark.sanitized(name=["long cliques"], sort_bytes=[3_000], block_bytes=[2_000], threads=[8])
@pytest.mark.parametrize("threads", [1, 8])
@pytest.mark.parametrize("block_bytes", [1, 2_000, 1 << 18])
@pytest.mark.parametrize("sort_bytes", [0, 3_000, 100_000, 1 << 28])
@pytest.mark.parametrize("name", GRAPHS)
def test_sorting_spills_and_leaves_nothing(
    name, threads, sort_bytes, block_bytes, tmp_path, monkeypatch
):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    tuning = {"task_steps": 500, "sort_bytes": sort_bytes, "block_bytes": block_bytes}
    text, _ = written(Prepared(graph_of(GRAPHS[name]), tuning, threads=threads), sorted=True)
    assert parsed(text) == CLIQUES[name]
    assert not list(tmp_path.iterdir())


def test_a_limit_may_fall_anywhere_in_a_range():
    expected = CLIQUES["large families"]
    for limit in (0, 1, 333, 5_000, len(expected) - 1, len(expected), len(expected) + 1):
        text, listing = written(Prepared(GRAPH, MANY_RANGES, 4), sorted=True, limit=limit)
        assert parsed(text) == expected[:limit]
        assert listing.cliques == len(expected[:limit])
        assert listing.complete == (limit >= len(expected))


def test_csv_numbers_go_on_across_ranges():
    text, _ = written(Prepared(GRAPH, MANY_RANGES, 4), sorted=True, output_format="csv")
    rows = [tuple(map(int, row)) for row in list(csv.reader(io.StringIO(text.decode())))[1:]]
    numbered = enumerate(CLIQUES["large families"], 1)
    assert rows == [(number, v) for number, clique in numbered for v in clique]


def test_arrays_come_in_order_too():
    found = []
    for members, ends in (
        Prepared(GRAPH, MANY_RANGES, 4).ask(ListQuestion(sorted=True)).blocks(Producer.next_arrays)
    ):
        found += map(tuple, np.split(np.array(members), np.array(ends)[1:-1]))
    assert found == CLIQUES["large families"]


@pytest.mark.parametrize("vertices", [255, 256, 257, 65_535, 65_536, 65_537])
def test_vertex_numbers_around_each_stored_width(vertices):
    path = [(v, v + 1) for v in range(vertices - 1)]
    text, _ = written(Prepared(graph_of(path), MANY_RANGES, 2), sorted=True)
    assert parsed(text) == path


def test_sorting_without_a_usable_folder_is_an_error(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "missing"))
    prepared = Prepared(graph_of(oracle.moon_moser(6)), {"sort_bytes": 100})
    with pytest.raises(parmce.Error, match="TMPDIR"):
        written(prepared, sorted=True)
