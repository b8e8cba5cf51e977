"""Cliques, near-cliques and bipartite graphs, large enough for the methods meant for them."""

import itertools
import math
import random
from collections import Counter

import numpy as np
import pytest

import parmce
from support import jobs, oracle
from support.searching import TUNINGS, Prepared, graph_of, listed, parsed, written


def multipartite(sizes):
    """With the parts scattered over the labels."""
    part = np.random.default_rng(1).permutation(np.repeat(np.arange(len(sizes)), sizes))
    return np.argwhere(part[:, None] < part)


def blocks_among_strays(rng):
    """Near-cliques that may overlap, and vertices that see some of their members."""
    edges, n = set(), 60
    for _ in range(rng.randint(1, 3)):
        first = rng.randrange(0, 40, 5)
        pairs = list(itertools.combinations(range(first, first + rng.randint(9, 12)), 2))
        edges |= set(rng.sample(pairs, len(pairs) - rng.randint(0, 1)))
    edges |= {(rng.randrange(n), rng.randrange(50, n)) for _ in range(rng.randint(0, 25))}
    names = rng.sample(range(n), n)
    return [(names[u], names[v]) for u, v in [*edges, *zip(range(n), range(n), strict=True)]]


@pytest.mark.sanitized(all_cliques=[True])
@pytest.mark.parametrize("all_cliques", [False, True])
def test_dense_blocks_hold_each_clique_once(all_cliques):
    rng = random.Random(all_cliques)
    for _ in range(30):
        edges = blocks_among_strays(rng)
        bounds = rng.choice([{}, {"min_size": 4}, {"max_size": 9}, {"min_size": 3, "max_size": 3}])
        everything = (oracle.all_cliques if all_cliques else oracle.maximal_cliques)(edges)
        cliques = oracle.selected(everything, **bounds)
        tuning = TUNINGS[rng.choice(["dense blocks", "laid out"])] | {
            "block_candidates": 5,
            "always_count_by_components": rng.random() < 0.5,
        }
        prepared = Prepared(graph_of(edges), tuning, all_cliques=all_cliques, **bounds)
        assert listed(prepared) == cliques
        assert prepared.count().cliques == len(cliques)
        assert prepared.count("size").by_size == jobs.by_size(cliques)
        counts = prepared.count("vertex")
        rows = zip(counts.vertex_cliques.numbers(), counts.vertex_largest.numbers(), strict=True)
        assert dict(enumerate(rows)) == jobs.by_vertex(cliques, range(60))


def test_two_large_groups_that_share_members():
    groups = [range(700), range(600, 1400)]
    edges = np.array([pair for group in groups for pair in itertools.combinations(group, 2)])
    assert parmce.count_by_size(edges, all_cliques=True) == {
        size: math.comb(700, size) + math.comb(800, size) - math.comb(100, size)
        for size in range(1, 801)
    }


def test_a_near_clique_by_size_and_by_vertex():
    graph = parmce.Graph(multipartite([2] * 300))
    assert parmce.count(graph) == 2**300
    assert parmce.count(graph, all_cliques=True) == 3**300 - 1
    sizes = {size: math.comb(300, size) * 2**size for size in range(1, 301)}
    assert parmce.count_by_size(graph, all_cliques=True) == sizes
    each = sum(sizes[size] * size for size in range(10, 21)) // 600
    by_vertex = parmce.count_by_vertex(graph, all_cliques=True, min_size=10, max_size=20)
    assert set(by_vertex.values()) == {(each, 20)}
    assert set(parmce.count_by_vertex(graph, largest=True).values()) == {(2**299, 300)}


def test_bounds_by_vertex_where_cliques_are_too_many_to_visit():
    """Each of 50 paths a-b-c is missing, so a clique has b, or both a and c."""
    missing = [(3 * i + end, 3 * i + 1) for i in range(50) for end in (0, 2)]
    found = parmce.count_by_vertex(oracle.complement(150, missing), min_size=70, max_size=80)
    middle = sum(math.comb(49, pairs) for pairs in range(20, 31))
    end = sum(math.comb(49, pairs - 1) for pairs in range(20, 31))
    assert found == {v: (middle if v % 3 == 1 else end, 80) for v in range(150)}


@pytest.mark.parametrize("sizes", [[150, 170], [40, 50, 60]])
def test_complete_multipartite_graphs(sizes):
    graph = parmce.Graph(multipartite(sizes))
    assert parmce.count(graph, largest=True) == math.prod(sizes)
    assert parmce.count_by_size(graph, all_cliques=True) == {
        k: sum(map(math.prod, itertools.combinations(sizes, k))) for k in range(1, len(sizes) + 1)
    }


def test_a_dense_graph_with_few_triangles():
    edges = [*map(tuple, multipartite([70, 70]).tolist()), (0, 1), (0, 2), (1, 2), (3, 4), (3, 5)]
    assert sorted(parmce.cliques(edges)) == oracle.maximal_cliques(edges)
    assert sorted(parmce.cliques(edges, all_cliques=True)) == oracle.all_cliques(edges)


def test_one_large_clique_is_found_where_listing_would_not_end(tmp_path):
    rng = random.Random(1)
    planted = tuple(range(7, 600, 20))
    edges = [pair for pair in oracle.multipartite([20] * 30) if rng.random() < 0.75]
    graph = graph_of([*edges, *itertools.combinations(planted, 2)])
    prepared = Prepared(graph, {"exact_steps": 10**6}, in_parts=False, min_size=30)
    text, listing = written(prepared, limit=1)
    assert parsed(text) == [planted]
    assert (listing.complete, listing.has_more, listing.may_have_more) == (False, False, True)


@pytest.mark.parametrize("families", [40, 1500])
def test_sizes_of_a_product_equal_the_schoolbook(families):
    """The larger has polynomials long enough for a transform."""
    rng, edges, first, product = random.Random(families), [], 0, 1
    width = 8 * (families // 2 + 8)  # Bits that hold any coefficient.
    for _ in range(families):
        size = rng.randint(3, 6)
        family = oracle.random_graph(size, 0.5, rng.random())
        sets = oracle.maximal_cliques(oracle.complement_of(family))
        smallest = min(map(len, sets))
        product = sum(
            n * product << width * (k - smallest) for k, n in Counter(map(len, sets)).items()
        )
        edges += [(first + u, first + v) for u, v in family]
        first += size
    found = parmce.count_by_size(edges, complement=True)
    sizes = range(min(found), max(found) + 1)
    assert b"".join(found.get(k, 0).to_bytes(width // 8, "little") for k in sizes) == (
        product.to_bytes(len(sizes) * width // 8, "little")
    )
