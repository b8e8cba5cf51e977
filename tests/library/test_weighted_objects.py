"""Thresholds and `mutual` on Python's graphs; `Graph.edges` and `Graph.subgraph`."""

import io
import logging
import pickle
import random
from decimal import Decimal

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import parmce
from support.oracle import random_graph

VERTICES = 12


def as_networkx(kind):
    def make(arcs):
        graph = kind()
        graph.add_nodes_from(range(VERTICES))
        graph.add_weighted_edges_from(arcs)
        return graph

    return make


def as_igraph(arcs, directed=True):
    pairs, weights = [arc[:2] for arc in arcs], [arc[2] for arc in arcs]
    return igraph.Graph(VERTICES, pairs, directed=directed, edge_attrs={"weight": weights})


def as_named_igraph(arcs):
    graph = as_igraph([(VERTICES - 1 - u, VERTICES - 1 - v, weight) for u, v, weight in arcs])
    graph.vs["name"] = list(reversed(range(VERTICES)))
    return graph


def as_sparse(arcs):
    rows, columns, weights = zip(*arcs, strict=True)
    return scipy.sparse.coo_array((weights, (rows, columns)), (VERTICES, VERTICES), np.float32)


def with_loops(arcs):
    return [*arcs, *((v, v, 1.0) for v in range(VERTICES))]


DIRECTED = {
    "triples": with_loops,
    "drawn lists": lambda arcs: map(list, with_loops(arcs)),
    "dicts": lambda arcs: [(u, v, {"weight": w}) for u, v, w in with_loops(arcs)],
    "float32": lambda arcs: [(u, v, np.float32(w)) for u, v, w in with_loops(arcs)],
    "decimals": lambda arcs: [(u, v, Decimal(str(w))) for u, v, w in with_loops(arcs)],
    "frame": lambda arcs: pd.DataFrame(with_loops(arcs), columns=["source", "target", "weight"]),
    "DiGraph": as_networkx(nx.DiGraph),
    "MultiDiGraph": as_networkx(nx.MultiDiGraph),
    "view": lambda arcs: as_networkx(nx.MultiDiGraph)([*arcs, (0, 99, 1)]).subgraph(
        range(VERTICES)
    ),
    "igraph": as_igraph,
    "named igraph": as_named_igraph,
    "sparse": as_sparse,
}
UNDIRECTED = {
    "MultiGraph": as_networkx(nx.MultiGraph),
    "undirected igraph": lambda arcs: as_igraph(arcs, directed=False),
}


@pytest.mark.parametrize("kind", DIRECTED | UNDIRECTED)
def test_thresholds_and_mutual_keep_the_same_edges_in_every_kind(kind):
    rng = random.Random(5)
    for _ in range(40):
        pairs = rng.sample([(u, v) for u in range(VERTICES) for v in range(VERTICES) if u != v], 80)
        arcs = [(u, v, rng.choice([-0.9, -0.3, 0.1, 0.3, 0.7, 0.9])) for u, v in pairs]
        low, high = rng.choice([(None, None), (0.3, None), (None, 0.7), (0.3, 0.9), (0.9, 0.9)])
        absolute, mutual = bool(low or high) and rng.random() < 0.5, rng.random() < 0.5
        kept = {
            (u, v) for u, v, w in arcs if (low or -1) <= (abs(w) if absolute else w) <= (high or 1)
        }
        if mutual and kind in DIRECTED:
            kept = {(u, v) for u, v in kept if (v, u) in kept}
        options = {"min_weight": low, "max_weight": high, "absolute": absolute, "mutual": mutual}
        graph = parmce.Graph((DIRECTED | UNDIRECTED)[kind](arcs), **options)
        assert graph.labels == tuple(range(VERTICES))
        assert graph.edges().tolist() == sorted(map(list, {tuple(sorted(arc)) for arc in kept}))


def test_the_functions_take_them_too():
    graph = nx.Graph([(1, 2, {"r": 0.9}), (2, 3, {"r": 0.2})])
    assert list(parmce.cliques(graph, min_weight=0.5, weight_column="r", sorted=True)) == [
        (1, 2),
        (3,),
    ]
    for arcs in ([(1, 2), (2, 1), (2, 3)], np.array([(1, 2), (2, 1), (2, 3)])):
        assert parmce.count_by_size(arcs, mutual=True) == {1: 1, 2: 1}
        assert parmce.communities(arcs, 2, mutual=True) == [(1, 2)]


def test_a_missing_weight_gives_no_edge_and_one_note(caplog):
    edges = [(1, 2, 1.0), (2, 3, None), (3, 4, float("nan"))]
    with caplog.at_level(logging.INFO, "parmce"):
        for source in (edges, as_networkx(nx.Graph)(edges), as_igraph(edges)):
            assert parmce.Graph(source, max_weight=2).edge_count == 1
    assert caplog.messages == 3 * ["2 edges have a missing weight, and give no edge"]


@pytest.mark.parametrize(
    ("source", "options", "cause"),
    [
        ([(1, 2)], {"min_weight": 1}, "no edge has one"),
        (np.array([(1, 2)]), {"min_weight": 1}, "no edge has one"),
        (nx.path_graph(3), {"max_weight": 1}, "no edge has one.*`weight_column`"),
        (igraph.Graph([(0, 1)]), {"min_weight": 1}, "no edge has one"),
        ([(1, 2, "high")], {"min_weight": 1}, "'high'"),
        ([(1, 2, 3)], {}, "`min_weight`"),
        ([(0.5, 2, 3)], {}, "`min_weight`"),
        ([("a", "b", "c")], {}, "pair of labels"),
        ([(1, 2, 0.5, 7)], {"min_weight": 0, "weight_column": 4}, "pair of labels"),
        ([(1, 2, 0.5)], {"min_weight": 0, "weight_column": "r"}, "its last item"),
        ([(1, 2, 0.5)], {"absolute": True}, "`absolute` needs `min_weight` or `max_weight`"),
        ([(1, 2, 0.5)], {"min_weight": "x"}, "`min_weight` must be a number"),
        (as_sparse([(0, 1, 1)]), {"min_weight": 0, "weight_column": 3}, "matrix"),
        (parmce.Graph([(1, 2)]), {"mutual": True}, "`mutual` cannot apply to a Graph"),
    ],
)
def test_an_option_that_cannot_apply_is_refused(source, options, cause):
    with pytest.raises(parmce.Error, match=cause):
        parmce.Graph(source, **options)


def test_equal_labels_are_one_vertex_whatever_their_type_or_size():
    rng = random.Random(2)
    values = [*range(-3, 300), *(2**k + d for k in (30, 31, 61, 63, 64) for d in (-1, 0, 1))]
    forms = [int, lambda v: int(str(v)), Decimal, str, lambda v: (v,), lambda v: float(v % 7)]
    for _ in range(20):
        chosen = rng.sample(forms, rng.randint(1, 3))
        ends = [rng.choice(chosen)(rng.choice(values)) for _ in range(2000)]
        graph = parmce.Graph(zip(ends[::2], ends[1::2], strict=True))
        assert sorted(map(id, graph.labels)) == sorted(map(id, dict.fromkeys(ends)))
        edges = {frozenset(edge) for edge in zip(ends[::2], ends[1::2], strict=True)}
        found = {frozenset(graph.labels[v] for v in edge) for edge in graph.edges()}
        assert found == {edge for edge in edges if len(edge) == 2}


def test_the_errors_of_a_generator_and_of_a_label_pass_through():
    class Touchy:
        def __hash__(self):
            raise KeyError

    with pytest.raises(KeyError):
        parmce.Graph([(1, Touchy())])
    with pytest.raises(TypeError, match="unsupported operand"):
        parmce.Graph((v, v + "") for v in range(3))


def test_a_subgraph_is_that_of_networkx_and_keeps_the_weights():
    rng = random.Random(1)
    whole = nx.relabel_nodes(nx.Graph(random_graph(30, 0.3, 1)), "v{}".format)
    nx.set_node_attributes(whole, {v: rng.randint(1, 9) for v in whole}, "weight")
    file = io.BytesIO("\n".join(nx.generate_gml(whole)).encode())
    for graph in (parmce.Graph(whole), parmce.read_graph(file)):
        for size in (0, 1, 10, 40):
            labels = rng.choices(graph.labels, k=size)
            smaller = pickle.loads(pickle.dumps(graph.subgraph(iter(labels))))
            expected = whole.subgraph(labels)
            assert smaller.labels == tuple(sorted(expected))
            named = {frozenset(smaller.labels[v] for v in edge) for edge in smaller.edges()}
            assert named == {frozenset(edge) for edge in expected.edges if edge[0] != edge[1]}
            best = next(parmce.cliques(smaller, heaviest=True), ())
            assert sum(whole.nodes[v]["weight"] for v in best) == nx.max_weight_clique(expected)[1]
    assert graph.subgraph([]).edges().shape == (0, 2)
    for labels, cause in [(["nobody"], "no vertex 'nobody'"), ("v1", "a list of labels")]:
        with pytest.raises(parmce.Error, match=cause):
            graph.subgraph(labels)
