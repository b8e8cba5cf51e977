"""Every algorithm, ranking, CPU variant and thread count lists exactly the oracle's cliques."""

import functools
import itertools
import math
import random
from collections import Counter

import networkx as nx
import pytest

from parmce import _core
from parmce._options.values import RANKINGS
from support import oracle
from support.searching import KERNELS, METHODS, TUNINGS, Prepared, graph_of, listed


@functools.cache
def case(family, *parameters):
    edges = family(*parameters)
    return graph_of(edges), oracle.maximal_cliques(edges)


def wheel_of_cliques(spokes, seed):
    """A hub whose neighbours rank higher by degree and triangles, so it has `spokes` candidates."""
    edges = oracle.random_graph(spokes, 6 / spokes, seed)
    edges += [(v, spokes) for v in range(spokes)]
    for v in range(spokes):
        block = range(spokes + 1 + 12 * (v // 4), spokes + 13 + 12 * (v // 4))
        edges += [(v, u) for u in block] + list(itertools.combinations(block, 2))
    return edges


SMALL = [
    (oracle.random_graph, n, p, n) for n, p in [(1, 0), (5, 0), (9, 0.9), (30, 0.1), (26, 0.7)]
]
SMALL += [(oracle.random_graph, 70, 0.35, 1), (oracle.overlapping_cliques, 90, 7, 25, 2)]
SMALL += [(oracle.near_clique, 75, 8, 3), (oracle.moon_moser, 5), (wheel_of_cliques, 20, 4)]


@pytest.fixture(params=KERNELS)
def kernel(request, monkeypatch):
    monkeypatch.setenv("PARMCE_KERNEL", request.param)
    return request.param


@pytest.mark.sanitized(algorithm=["parttt"], threads=[8])
@pytest.mark.sanitized(algorithm=["parmce"], ranking=["triangles"], threads=[8])
@pytest.mark.sanitized(kernel=["portable"], algorithm=["peco"], ranking=["degeneracy"], threads=[2])
@pytest.mark.parametrize("threads", [1, 2, 8])
@pytest.mark.parametrize(("algorithm", "ranking"), METHODS)
def test_whole_lists(kernel, algorithm, ranking, threads):
    assert _core.search.kernel() == kernel
    for spec, (name, tuning) in itertools.product(SMALL, TUNINGS.items()):
        graph, expected = case(*spec)
        prepared = Prepared(
            graph, {**tuning, "block_bytes": 200}, threads, algorithm=algorithm, ranking=ranking
        )
        assert listed(prepared) == expected, (spec, name)


@pytest.mark.sanitized(boundary=[32, 64])
@pytest.mark.parametrize("boundary", [8, 16, 32, 64, 128, 192, 256, 320])
def test_candidate_sets_around_each_row_width(kernel, boundary):
    for n in range(boundary - 1, boundary + 4):
        # TTT starts with n candidates, and ParMCE's subproblems with a few less.
        specs = [(oracle.near_clique, n, 7, n), (oracle.random_graph, n, min(12 / n, 0.8), n)]
        for spec, algorithm, tuning in itertools.product(
            specs, ["parttt", "parmce"], ["default", "split everywhere"]
        ):
            graph, expected = case(*spec)
            prepared = Prepared(graph, TUNINGS[tuning], algorithm=algorithm, threads=2)
            assert listed(prepared) == expected, (spec, algorithm, tuning)


def test_random_graphs_of_every_density(kernel):
    rng = random.Random(7)
    for seed in range(120):
        edges = oracle.random_graph(rng.randint(2, 24), rng.random(), seed)
        expected = oracle.maximal_cliques(edges)
        algorithm, ranking = rng.choice(METHODS)
        tuning = rng.choice(list(TUNINGS.values()))
        prepared = Prepared(graph_of(edges), tuning, algorithm=algorithm, ranking=ranking)
        assert listed(prepared) == expected, seed
        assert prepared.count(visit=True).cliques == len(expected)
        assert prepared.count("size", visit=True).by_size == Counter(map(len, expected))


@pytest.mark.parametrize("size", [3, 60, 70, 129])
def test_hashed_columns_among_more_vertices_than_slots(size):
    # Overlapping groups far apart in a long path, so that candidates and strangers collide.
    rng = random.Random(size)
    n = 40_000
    edges = {(v, v + 1) for v in range(n)}
    members = []
    for _ in range(6):
        members = sorted({*members[::3], *rng.sample(range(n), size)})[:size]
        edges |= set(itertools.combinations(members, 2)) - {(members[0], members[-1])}
    expected = sorted(tuple(sorted(clique)) for clique in nx.find_cliques(nx.Graph(edges)))
    assert listed(Prepared(graph_of(sorted(edges)), {"direct_table_vertices": 0})) == expected


@pytest.mark.parametrize("ranking", RANKINGS)
def test_scores_on_both_sides_of_a_byte(ranking):
    # Adjacent hubs whose degrees, then whose triangle counts, rise and fall past 255.
    scores = [254, 256, 255, 257, 255, 253, 512, 256, 254]
    hubs = range(len(scores))
    for blade in (1, 2):
        edges = list(itertools.combinations(hubs, 2))
        expected = [tuple(hubs)]
        among_hubs = math.comb(len(hubs) - 1, blade)
        fresh = itertools.count(len(hubs))
        for hub, score in enumerate(scores):
            for _ in range(score - among_hubs):
                expected.append((hub, *itertools.islice(fresh, blade)))
                edges += itertools.combinations(expected[-1], 2)
        assert listed(Prepared(graph_of(edges), ranking=ranking)) == expected


def test_more_excluded_vertices_than_a_pivot_survey_can_number(kernel):
    rng = random.Random(5)
    edges = oracle.near_clique(30, 12, 5)
    for outsider in range(30, 900):
        edges += [(outsider, v) for v in rng.sample(range(30), 9)]
    assert listed(Prepared(graph_of(edges), ranking="degree")) == oracle.maximal_cliques(edges)


@pytest.mark.parametrize("candidates", [9, 20, 32])
def test_excluded_vertices_around_the_rows_of_a_small_node(kernel, candidates):
    rng = random.Random(candidates)
    for rows in (31, 32, 33, 63, 64, 65):
        # Vertex 0 is lowest in a dense core, and each outsider is one of its excluded rows.
        core = range(1, candidates + 1)
        edges = [(0, v) for v in core] + [
            (u + 1, v + 1) for u, v in oracle.near_clique(candidates, 8, rows)
        ]
        edges += [(v, 1000 + 100 * v + leaf) for v in core for leaf in range(80)]
        for outsider in range(candidates + 1, rows + 1):
            edges += [(outsider, v) for v in [0, *rng.sample(core, candidates - 4)]]
        assert listed(Prepared(graph_of(edges))) == oracle.maximal_cliques(edges)


@pytest.mark.sanitized(triangles=[40], spacing=[1])
@pytest.mark.parametrize("spacing", [1, 1 << 11])
@pytest.mark.parametrize("triangles", [0, 40])
def test_nearly_bipartite_graphs_whole_and_in_parts(triangles, spacing):
    # With the wide spacing, vertices share the marks by which triangles are sought.
    rng = random.Random(triangles)
    edges = [(u, v) for u in range(70) for v in range(70, 160) if rng.random() < 0.9]
    edges += [(u, u + 1) for u in rng.sample(range(159), triangles)]
    edges = [(spacing * u, spacing * v) for u, v in edges]
    expected = oracle.maximal_cliques(edges)
    graph = graph_of(edges + [(v, v) for v in range(160 * spacing) if spacing > 1])
    prepared = Prepared(graph, {"lone_share": 0}, min_size=2)
    assert listed(prepared) == expected
    by_size = [Counter(prepared.count("size", halves=half).by_size) for half in ("0", "10", "11")]
    assert sum(by_size, Counter()) == Counter(map(len, expected))


@pytest.mark.parametrize(("algorithm", "ranking"), METHODS)
def test_a_hub_with_too_many_candidates_for_a_matrix(algorithm, ranking):
    # The hub is in no triangle and all its neighbours are, so under that ranking it is lowest.
    n = 6000
    edges = [(0, v) for v in range(1, n, 3)]
    edges += [(v + i, v + j) for v in range(1, n, 3) for i, j in [(0, 1), (0, 2), (1, 2)]]
    expected = [(0, v) for v in range(1, n, 3)] + [(v, v + 1, v + 2) for v in range(1, n, 3)]
    assert listed(Prepared(graph_of(edges), algorithm=algorithm, ranking=ranking)) == expected


def test_the_oracle_agrees_with_testing_every_subset():
    for seed in range(30):
        edges = oracle.random_graph(8, seed / 30, seed)
        subsets = (s for size in range(1, 9) for s in itertools.combinations(range(8), size))
        cliques = [s for s in subsets if set(itertools.combinations(s, 2)) <= set(edges)]
        maximal = [s for s in cliques if not any(set(s) < set(other) for other in cliques)]
        assert oracle.maximal_cliques(edges) == sorted(maximal)
