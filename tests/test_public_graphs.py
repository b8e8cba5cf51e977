"""The public graphs give their published histograms."""

import pytest

import parmce
from conftest import SHARED
from helpers import expected_rows, run

ROWS = {
    row["file"]: row
    for row in (expected_rows(SHARED) if (SHARED / "expected.tsv").exists() else [])
    if row["file"].startswith(("graphs/", "dimacs/")) and not row["options"]
}
TOO_MANY_TO_VISIT = ("graphs/reactome.txt.gz", "graphs/facebook_combined.txt.gz")


@pytest.mark.parametrize("file", ROWS or ["none"])
def test_histogram(shared, file):
    graph, row = parmce.read_graph(shared / file), ROWS[file]
    assert parmce.count_by_size(graph) == row["sizes"]
    assert parmce.count(graph, visit=file not in TOO_MANY_TO_VISIT) == int(row["cliques"])


@pytest.mark.parametrize("algorithm", ["ttt", "parttt", "peco", "parmce"])
def test_every_algorithm_finishes_a_large_sparse_graph(shared, algorithm):
    file = "graphs/web-NotreDame.txt.gz"
    graph = parmce.read_graph(shared / file)
    # With eight threads the peeling runs in parallel too.
    ranking = "triangles" if algorithm == "peco" else "degeneracy"
    found = parmce.count_by_size(graph, algorithm=algorithm, ranking=ranking, threads=8)
    assert found == ROWS[file]["sizes"]


def test_the_listing_equals_igraphs(shared):
    igraph = pytest.importorskip("igraph")
    path = shared / "graphs/wiki-Vote.txt"
    pairs = [line.split() for line in path.read_text().splitlines() if line[0] != "#"]
    graph = igraph.Graph.TupleList(pairs).simplify()
    names = [int(name) for name in graph.vs["name"]]
    expected = sorted(sorted(names[v] for v in clique) for clique in graph.maximal_cliques())
    lines = [" ".join(map(str, clique)) for clique in expected]
    assert sorted(run("enumerate", path, "--threads", 32).stdout.splitlines()) == sorted(lines)
    assert run("enumerate", path, "--sorted").stdout.splitlines() == lines
