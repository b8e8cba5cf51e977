"""The public graphs give their published histograms."""

import pytest

import parmce
from support.commands import run
from support.public import EXPECTED, each_expected, public

TOO_MANY_TO_VISIT = ("graphs/reactome.txt.gz", "graphs/facebook_combined.txt.gz")


@each_expected("graphs/", "dimacs/", options=False)
def test_histogram(expected):
    graph = parmce.read_graph(public(expected.file))
    expected.check(parmce.count_by_size(graph))
    assert parmce.count(graph, visit=expected.file not in TOO_MANY_TO_VISIT) == expected.cliques


@pytest.mark.parametrize("algorithm", ["ttt", "parttt", "peco", "parmce"])
def test_every_algorithm_finishes_a_large_sparse_graph(algorithm):
    file = "graphs/web-NotreDame.txt.gz"
    graph = parmce.read_graph(public(file))
    # With eight threads the peeling runs in parallel too.
    ranking = {"peco": "triangles", "parmce": "degeneracy"}.get(algorithm)
    found = parmce.count_by_size(graph, algorithm=algorithm, ranking=ranking, threads=8)
    EXPECTED[file].check(found)


def test_the_listing_equals_igraphs():
    igraph = pytest.importorskip("igraph")
    path = public("graphs/wiki-Vote.txt")
    pairs = [line.split() for line in path.read_text().splitlines() if line[0] != "#"]
    graph = igraph.Graph.TupleList(pairs).simplify()
    names = [int(name) for name in graph.vs["name"]]
    expected = sorted(sorted(names[v] for v in clique) for clique in graph.maximal_cliques())
    lines = [" ".join(map(str, clique)) for clique in expected]
    assert sorted(run("enumerate", path, "--threads", 32).stdout.splitlines()) == sorted(lines)
    assert run("enumerate", path, "--sorted").stdout.splitlines() == lines


def test_the_table_of_right_answers_is_there():
    """Without it, the tests of its rows would not fail: they would not exist."""
    public("expected.tsv")
    assert any(row.sizes for row in EXPECTED.values())
