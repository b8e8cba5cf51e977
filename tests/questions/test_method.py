"""Which method a query gets: the table of cpp/questions/method.hpp."""

import pytest

import parmce
from support.searching import Prepared

# A clique of four, a triangle and an edge, which are apart; and a path, which is connected.
APART = [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3), (4, 5), (5, 6), (4, 6), (7, 8)]
PATH = [(v, v + 1) for v in range(8)]
WEIGHTS = {"heaviest": True, "vertex_weights": {v: 20 - v for v in range(9)}}
LARGE = {"unsplit_complement_vertices": 5}


@pytest.mark.parametrize(
    ("edges", "query", "method"),
    [
        (APART, {}, "maximal"),
        (APART, {"min_size": 3, "containing": [0], "algorithm": "ttt"}, "maximal"),
        (APART, {"all_cliques": True}, "all"),
        (APART, {"all_cliques": True, "complement": True, "thresholds": LARGE}, "all"),
        (APART, {"largest": True}, "ties"),
        (APART, {"largest": True, "in_parts": True}, "ties"),
        (APART, {"largest": True, "max_size": 3}, "maximal"),
        (APART, {"largest": True, "min_size": 5}, "maximal"),
        (APART, WEIGHTS, "ties"),
        (APART, {**WEIGHTS, "max_size": 3}, "weighed"),
        (APART, {**WEIGHTS, "vertex_weights": dict.fromkeys(range(9), 0)}, "maximal"),
        (APART, {"complement": True}, "maximal"),
        (APART, {"complement": True, "thresholds": LARGE}, "cocomponents"),
        (APART, {"complement": True, "thresholds": LARGE, "in_parts": True}, "maximal"),
        (APART, {"complement": True, "thresholds": LARGE, "shard": (1, 2)}, "maximal"),
        (APART, {"complement": True, "largest": True}, "cocomponents"),
        (PATH, {"complement": True, "thresholds": LARGE}, "maximal"),
        (PATH, {"complement": True, "largest": True}, "ties"),
    ],
)
def test_a_query_has_its_method(edges, query, method):
    prepared = Prepared(parmce.Graph(edges), **{"in_parts": False, **query})
    assert prepared.search.method.name == method
