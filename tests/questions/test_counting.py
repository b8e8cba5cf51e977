"""Counting by parts gives what visiting every clique gives, and goes on where that cannot."""

import itertools
import math
import random

import pytest

import parmce
from support import oracle
from support.commands import run
from support.public import public
from support.searching import Prepared, graph_of

FAMILIES = {
    "near-cliques": lambda rng, seed: oracle.near_clique(rng.randint(10, 140), 24, seed),
    "overlapping cliques": lambda rng, seed: oracle.overlapping_cliques(
        rng.randint(60, 130), rng.randint(3, 9), rng.randint(20, 55), seed
    ),
    "multipartite": lambda rng, _: oracle.multipartite(
        [rng.choice([1, 1, 2, 3, 20]) for _ in range(rng.randint(3, 9))]
    ),
    "complements of sparse graphs": lambda rng, seed: oracle.near_clique(
        n := rng.randint(12, 44), n + seed, seed
    ),
    "random": lambda rng, seed: oracle.random_graph(rng.randint(10, 80), rng.random() * 0.6, seed),
}


@pytest.mark.sanitized(family=["overlapping cliques"])
@pytest.mark.parametrize("family", FAMILIES)
def test_the_shortcut_equals_visiting(family):
    for seed in range(25):
        rng = random.Random(seed)
        graph = graph_of(FAMILIES[family](rng, seed))
        tuning = {
            "always_count_by_components": seed % 5 != 0,
            "unsplit_candidates": 0,
            "cache_bytes": rng.choice([0, 5_000, 1 << 20]),
        }
        prepared = Prepared(graph, tuning, algorithm=rng.choice(["parmce", "parttt"]), threads=3)
        for by in ("total", "size", "vertex"):
            shortcut, visited = (
                (*counts[:2], counts.vertex_cliques.numbers(), counts.vertex_largest.numbers())
                for counts in (prepared.count(by), prepared.count(by, visit=True))
            )
            assert shortcut == visited, (seed, by)


def test_by_vertex_equals_the_oracle():
    edges = oracle.near_clique(70, 12, 1) + oracle.random_graph(90, 0.1, 1)
    cliques = oracle.maximal_cliques(edges)
    sizes = {v: [len(clique) for clique in cliques if v in clique] for v in range(90)}
    assert parmce.count_by_vertex(edges) == {v: (len(s), max(s)) for v, s in sizes.items()}


def test_counts_pass_128_bits():
    edges = oracle.moon_moser(94)
    assert 3**94 > 2**128
    assert run("count", stdin=oracle.edge_list(edges)).stdout == f"{3**94}\n"
    assert parmce.count_by_size(edges) == {94: 3**94}
    assert parmce.count(edges, min_size=94) == 3**94
    assert set(parmce.count_by_vertex(edges).values()) == {(3**93, 94)}


def test_large_components_multiply():
    assert parmce.count(oracle.multipartite(range(20, 32))) == math.prod(range(20, 32))


@pytest.mark.parametrize("shuffled", [False, True])
def test_the_complement_of_a_cycle_has_perrins_number(shuffled):
    n = 200
    perrin = [3, 0, 2]
    while len(perrin) <= n:
        perrin.append(perrin[-2] + perrin[-3])
    ring = random.Random(1).sample(range(n), n) if shuffled else list(range(n))
    edges = oracle.complement(n, itertools.pairwise([*ring, ring[0]]))
    assert parmce.count(edges) == perrin[n]
    # k members leave n - 2k of the k gaps two long, and the others one.
    by_size = {k: n * math.comb(k, n - 2 * k) // k for k in range(math.ceil(n / 3), n // 2 + 1)}
    assert parmce.count_by_size(edges) == by_size


def test_reactome_by_vertex_adds_up_to_its_histogram():
    graph = parmce.read_graph(public("graphs/reactome.txt.gz"))
    by_size, by_vertex = parmce.count_by_size(graph), parmce.count_by_vertex(graph).values()
    assert sum(cliques for cliques, _ in by_vertex) == sum(s * c for s, c in by_size.items())
    assert max(largest for _, largest in by_vertex) == max(by_size)
