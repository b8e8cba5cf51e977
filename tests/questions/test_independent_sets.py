"""The best independent sets of graphs whose complement is too large to build."""

import itertools
import random

import networkx as nx
import pytest

import parmce
from support import oracle


def one_best(edges, **query):
    best = set(next(parmce.cliques(edges, complement=True, limit=1, **query)))
    assert not any(u != v and u in best and v in best for u, v in edges)
    return best


def bipartite(rng, left, right, degree):
    return [(rng.randrange(left), left + rng.randrange(right)) for _ in range(degree * left)]


def test_a_matching_settles_a_bipartite_graph():
    edges = bipartite(random.Random(1), 7000, 7100, 6)
    graph = nx.Graph(edges)
    matching = nx.bipartite.maximum_matching(graph, [v for v in graph if v < 7000])
    assert len(one_best(edges, largest=True)) == len(graph) - len(matching) // 2


@pytest.mark.sanitized(most=[100])
@pytest.mark.parametrize("most", [2, 100, 10**30])
def test_a_cut_settles_a_bipartite_graph_with_weights(most):
    rng = random.Random(most)
    edges = bipartite(rng, 300, 300, 6)
    weights = {v: rng.randint(most // 2, most) for v in set(itertools.chain(*edges))}
    network = nx.DiGraph(edges)
    for v, weight in weights.items():
        network.add_edge(*(("source", v) if v < 300 else (v, "sink")), capacity=weight)
    best = one_best(edges, heaviest=True, vertex_weights=weights)
    cut = nx.minimum_cut_value(network, "source", "sink")
    assert sum(map(weights.get, best)) == sum(weights.values()) - cut


def test_crowns_keep_the_optimum_of_nearly_bipartite_graphs():
    rng = random.Random(2)
    for _ in range(150):
        left, right = rng.randint(3, 12), rng.randint(3, 12)
        vertices = range(left + right)
        edges = bipartite(rng, left, right, rng.randint(3, 6)) + [(v, v) for v in vertices]
        edges += [tuple(rng.sample(vertices, 2)) for _ in range(rng.randint(0, 6))]
        most = rng.choice([1, 3, 50])
        weights = {v: rng.randint(1, most) for v in vertices}
        ties = oracle.selected(oracle.maximal_cliques(oracle.complement_of(edges)), weights=weights)
        assert tuple(sorted(one_best(edges, heaviest=True, vertex_weights=weights))) in ties


def test_with_a_time_limit_a_large_component_gets_a_good_set_and_a_bound():
    graph = nx.random_regular_graph(6, 11_000, seed=1)
    with pytest.raises(parmce.Error, match="time_limit"):
        one_best(graph.edges, largest=True)
    with pytest.raises(parmce.TimeLimit) as stopped:
        one_best(graph.edges, largest=True, time_limit=1.5)
    best = set(stopped.value.best)
    assert graph.subgraph(best).number_of_edges() == 0
    assert nx.is_dominating_set(graph, best)
    assert len(best) < stopped.value.bound <= 5500


@pytest.mark.parametrize("complement", [False, True])
def test_the_first_ties_are_found_among_too_many_to_sort(complement):
    """Vertices i, i + 80 and i + 160 conflict, so a tie has one of each three."""
    conflicts = [(u + 80 * a, u + 80 * b) for u in range(80) for a, b in [(0, 1), (0, 2), (1, 2)]]
    edges = conflicts if complement else oracle.complement(240, conflicts)
    moved = [(), (159,), (239,), (158,), (238,), (158, 159), (158, 239), (159, 238), (238, 239)]
    first = [tuple(sorted({*range(80)} - {v % 80 for v in each} | {*each})) for each in moved]
    query = {"complement": complement, "largest": True, "sorted": True}
    assert list(parmce.cliques(edges, limit=9, **query)) == first
