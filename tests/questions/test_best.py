"""--largest, --heaviest and --complement, alone and combined, equal filtering the oracle's list."""

import itertools
import random
from collections import Counter
from fractions import Fraction

import pytest

import parmce
from parmce._options.values import ALGORITHMS, RANKINGS
from parmce._questions.listing import ListQuestion
from support import jobs, oracle
from support.commands import run
from support.public import public
from support.searching import (
    KERNELS,
    TUNINGS,
    Prepared,
    as_tuples,
    graph_of,
    listed,
    parsed,
    written,
)

WEIGHTS = {
    "ties": lambda rng: rng.randint(1, 3),
    "zeros": lambda rng: rng.choice([0, 0, 1, 2]),
    "nearly all zeros": lambda rng: int(rng.random() < 0.05),
    "equal": lambda rng: 7,
    "distinct": lambda rng: rng.randint(1, 10**6),
    "tenths": lambda rng: Fraction(rng.randint(0, 4), 10),
    "too wide for a word": lambda rng: rng.randint(1, 3) * 10**30 + rng.randint(0, 1),
    "near the limit": lambda rng: rng.randint(1, 3) * 2**115 + rng.randint(0, 1),
}


def families(rng):
    edges, first = [], 0
    for _ in range(rng.randint(1, 6)):
        size = rng.randint(1, 7)
        family = oracle.random_graph(size, rng.random(), rng.random())
        edges += [(first + u, first + v) for u, v in family]
        first += size
    names = rng.sample(range(first), first)
    return [(names[u], names[v]) for u, v in edges]


def random_case(rng):
    """The edges of a graph whose cliques are few enough for the oracle."""
    seed = rng.random()
    return rng.choice(
        [
            lambda: oracle.random_graph(rng.randint(1, 9), rng.random(), seed),
            lambda: oracle.random_graph(rng.randint(10, 28), rng.uniform(0.5, 0.95), seed),
            lambda: oracle.random_graph(rng.randint(30, 90), rng.uniform(0.02, 0.35), seed),
            lambda: oracle.near_clique(rng.randint(5, 150), rng.randint(0, 9), seed),
            lambda: oracle.complement_of(families(rng)),
        ]
    )()


def random_tuning(rng):
    extremes = {
        "unreduced_candidates": 0,
        "unsplit_complement_vertices": 0,
        "held_cliques": 1,
        "visited_ties": 1,
    }
    tuning = dict(rng.choice(list(TUNINGS.values())))
    if "matrix_candidates" in tuning:
        tuning["matrix_candidates"] = 20
    return tuning | {name: value for name, value in extremes.items() if rng.random() < 0.6}


def random_query(rng, cliques, vertices):
    """The keywords for parmce, and the cliques that they select."""
    sample = rng.choice(cliques)
    low, high = sorted(max(0, len(sample) + rng.randint(-2, 2)) for _ in range(2))
    pool = sample if rng.random() < 0.8 else vertices
    bounds = {
        "min_size": low,
        "max_size": high,
        "containing": [str(v) for v in rng.choices(pool, k=rng.randint(1, 2))],
    }
    query = {name: value for name, value in bounds.items() if rng.random() < 0.25}
    best = rng.choice([None, "largest", "heaviest", "heaviest"])
    if best != "heaviest":
        query["largest"] = best == "largest"
        return query, oracle.selected(cliques, **query)
    draw = rng.choice(list(WEIGHTS.values()))
    weights = {v: draw(rng) for v in vertices}
    by_label = {str(v): weight for v, weight in weights.items()}
    expected = oracle.selected(cliques, **query, weights=weights)
    return query | {"heaviest": True, "vertex_weights": by_label}, expected


def check_whole(prepared, expected, vertices, rng):
    assert listed(prepared) == expected
    visit = rng.random() < 0.2
    assert prepared.count(visit=visit).cliques == len(expected)
    assert prepared.count("size", visit=visit).by_size == jobs.by_size(expected)
    counts = prepared.count("vertex", visit=visit)
    rows = zip(counts.vertex_cliques.numbers(), counts.vertex_largest.numbers(), strict=True)
    assert dict(enumerate(rows)) == jobs.by_vertex(expected, vertices)
    for limit in (1, rng.choice([0, 2, len(expected)])):
        text, listing = written(prepared, limit=limit)
        some = parsed(text)
        assert len(some) == len(set(some) & set(expected)) == min(limit, len(expected))
        assert listing.complete == (limit >= len(expected))
    for limit in (1, rng.randint(2, 40)):
        text, listing = written(prepared, limit=limit, sorted=True)
        assert (parsed(text), listing.complete) == (expected[:limit], len(expected) <= limit)


@pytest.mark.sanitized(seed=[0])
@pytest.mark.parametrize("seed", range(8))
def test_any_query_equals_filtering(seed, monkeypatch):
    rng = random.Random(seed)
    for _ in range(25):
        edges = random_case(rng)
        cliques, vertices = oracle.maximal_cliques(edges), range(1 + max(map(max, edges)))
        graphs = {False: graph_of(edges), True: graph_of(oracle.complement_of(edges))}
        for _ in range(6):
            monkeypatch.setenv("PARMCE_KERNEL", rng.choice(KERNELS))
            query, expected = random_query(rng, cliques, vertices)
            query["complement"] = rng.random() < 0.5
            how = {"thresholds": random_tuning(rng), "threads": rng.choice([1, 2, 8])}
            graph = graphs[query["complement"]]
            algorithm = rng.choice(ALGORITHMS)
            prepared = Prepared(graph, in_parts=False, algorithm=algorithm, **how, **query)
            check_whole(prepared, expected, vertices, rng)
            how["ranking"] = rng.choice(RANKINGS)
            shards = [Prepared(graph, shard=(i, 3), **how, **query) for i in (1, 2, 3)]
            assert sorted(itertools.chain(*map(listed, shards))) == expected
            halves = [shard.count(halves=half).cliques for shard in shards for half in "01"]
            assert sum(halves) == len(expected)


@pytest.mark.sanitized(density=[0.5])
@pytest.mark.parametrize(("size", "density"), [(70, 0.8), (140, 0.5), (300, 0.3), (420, 0.33)])
def test_bounds_lose_no_optimum_on_graphs_that_need_them(size, density, monkeypatch):
    igraph = pytest.importorskip("igraph")
    rng = random.Random(size)
    edges = oracle.random_graph(size, density, size)
    cliques = sorted(tuple(sorted(c)) for c in igraph.Graph(edges).simplify().maximal_cliques())
    graph = graph_of(edges)
    for name in ("equal", "ties", "distinct", "too wide for a word"):
        monkeypatch.setenv("PARMCE_KERNEL", rng.choice(KERNELS))
        weights = {v: WEIGHTS[name](rng) for v in range(size)}
        by_label = {str(v): weight for v, weight in weights.items()}
        prepared = Prepared(graph, in_parts=False, heaviest=True, vertex_weights=by_label)
        expected = oracle.selected(cliques, weights=weights)
        assert listed(prepared) == expected
        assert written(prepared, limit=1)[1].complete == (len(expected) == 1)


@pytest.mark.parametrize("seed", range(3))
def test_reductions_keep_the_weight_that_branch_and_bound_finds(seed):
    """Sparse conflicts, where vertices fold into each other again and again."""
    rng = random.Random(seed)
    for _ in range(30):
        size = rng.randint(20, 70)
        conflicts = oracle.random_graph(size, rng.uniform(1.5, 4.5) / size, rng.random())
        most = rng.choice([1, 3, 100])
        weights = {str(v): rng.randint(1, most) for v in range(size)}
        query = {"in_parts": False, "heaviest": True, "vertex_weights": weights}
        reduced = Prepared(graph_of(conflicts), complement=True, **query)
        plain = Prepared(
            graph_of(oracle.complement_of(conflicts)), {"unreduced_candidates": size}, **query
        )
        (one,), (other,) = (listed(each, limit=1) for each in (reduced, plain))
        assert not any(u != v and u in one and v in one for u, v in conflicts)
        assert sum(weights[str(v)] for v in one) == sum(weights[str(v)] for v in other)


def test_a_matrix_too_large_to_copy_loses_no_tie():
    """A ring with chords, which no reduction shrinks. It is bipartite, regular and connected."""
    conflicts = [(v, (v + step) % 700) for v in range(700) for step in (1, 7, 101)]
    sets = list(parmce.cliques(conflicts, complement=True, largest=True, sorted=True))
    assert sets == [tuple(range(first, 700, 2)) for first in (0, 1)]


def test_too_many_optima_to_list_are_counted():
    assert parmce.count(oracle.moon_moser(30), largest=True) == 3**30


def test_a_caller_who_cannot_ask_for_more_is_spared_the_search_for_it():
    prepared = Prepared(graph_of([(0, 1), (1, 2), (0, 2), (2, 3)]), in_parts=False, largest=True)
    for tells_of_more in (True, False):
        listing = prepared.ask(ListQuestion(limit=1))
        assert len(as_tuples(listing, range(4), tells_of_more=tells_of_more)) == 1
        assert (listing.cliques, listing.complete) == (1, tells_of_more)


TRIANGLES = [(3 * i + j, 3 * i + (j + 1) % 3) for i in range(12_000) for j in range(3)]


def test_a_complement_too_large_to_build_is_answered_by_its_cocomponents():
    text = oracle.edge_list(TRIANGLES)
    printed = run("count", "--complement", stdin=text).stdout.strip()
    assert (len(printed), int(printed[-18:])) == (5726, pow(3, 12_000, 10**18))
    for best in ([], ["--largest"]):
        sets = parsed(
            run("enumerate", "--complement", *best, "--limit", 4, stdin=text).stdout.encode()
        )
        assert len(set(sets)) == 4
        assert all(Counter(v // 3 for v in each) == Counter(range(12_000)) for each in sets)


def test_a_long_path_has_its_largest_independent_set_but_no_listing():
    text = oracle.edge_list((v, v + 1) for v in range(30_000))
    done = run("enumerate", "--complement", "--largest", stdin=text)
    assert (parsed(done.stdout.encode()), done.stderr) == ([tuple(range(0, 30_001, 2))], "")
    for command in ("enumerate", "count"):
        assert "limit of 50000000" in run(command, "--complement", stdin=text, status=1).stderr


def test_a_split_job_refuses_a_large_complement():
    with pytest.raises(parmce.Error, match="limit of"):
        parmce.count(TRIANGLES, complement=True, shard="1/2")


@pytest.mark.parametrize(
    ("file", "options", "size"),
    [
        ("hard/related-300.txt", ["--complement"], 186),
        ("hard/MANN_a27.clq.gz", [], 126),
        ("hard/gen200_p0.9_44.clq.gz", [], 44),
        ("hard/san400_0.7_1.clq.gz", [], 40),
    ],
)
def test_published_sizes(file, options, size):
    done = run("enumerate", public(file), *options, "--largest", "--limit", 1)
    assert len(done.stdout.split()) == size


@pytest.mark.parametrize(
    ("file", "weight"), [("hard/brock200_1.clq.gz", 2821), ("hard/MANN_a27.clq.gz", 12283)]
)
def test_published_weights(file, weight):
    done = run("enumerate", public(file), "--heaviest", "--limit", 1)
    assert sum(int(v) % 200 + 1 for v in done.stdout.split()) == weight
