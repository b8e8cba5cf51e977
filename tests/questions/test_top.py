"""--top, --best-per-vertex and --score equal sorting the oracle's list by exact scores."""

import itertools
import random
from decimal import Decimal
from fractions import Fraction

import pytest

import parmce
from parmce._questions.listing import TopQuestion
from parmce._questions.scores import scores_of
from support import oracle
from support.commands import run, stats_of
from support.public import public
from support.searching import KERNELS, TUNINGS, Prepared, any_method, as_tuples

WEIGHTS = {
    "ties": lambda rng: rng.randint(1, 3),
    "zeros": lambda rng: rng.choice([0, 0, 1, 2]),
    "nearly all zeros": lambda rng: int(rng.random() < 0.05),
    "equal": lambda rng: 7,
    "distinct": lambda rng: rng.randint(1, 10**6),
    "tenths": lambda rng: Decimal(rng.randint(0, 4)) / 10,
    "too wide for a word": lambda rng: rng.randint(1, 3) * 10**25 + rng.randint(0, 1),
}


def score_of(clique, score, weights):
    if score == "edge-weight":
        return sum(Fraction(weights[pair]) for pair in itertools.combinations(clique, 2))
    return sum(Fraction(weights[v]) for v in clique) if score == "vertex-weight" else len(clique)


def ranked(cliques, score="size", weights=None):
    return sorted(cliques, key=lambda clique: (-score_of(clique, score, weights), clique))


def best_per_vertex(ranking):
    seen, kept = set(), []
    for clique in ranking:
        if not seen.issuperset(clique):
            seen.update(clique)
            kept.append(clique)
    return kept


def as_number(exact):
    return int(exact) if exact.denominator == 1 else float(exact)


def random_edges(rng):
    seed = rng.random()
    return rng.choice(
        [
            lambda: oracle.random_graph(rng.randint(1, 9), rng.random(), seed),
            lambda: oracle.random_graph(rng.randint(10, 28), rng.uniform(0.5, 0.95), seed),
            lambda: oracle.random_graph(rng.randint(30, 90), rng.uniform(0.02, 0.35), seed),
            lambda: oracle.near_clique(rng.randint(5, 150), rng.randint(0, 6), seed),
            lambda: oracle.near_clique(rng.randint(260, 280), rng.randint(0, 3), seed),
            lambda: oracle.complement_of(oracle.random_graph(rng.randint(2, 26), 0.07, seed)),
        ]
    )()


def random_weights(rng, edges, score):
    """The graph, and the weights of its edges or of its vertices."""
    weight = rng.choice(list(WEIGHTS.values()))
    if score != "edge-weight":
        return parmce.Graph(edges), {v: weight(rng) for v in oracle.neighbors_of(edges)}
    weights = {pair: weight(rng) for pair in edges}
    return parmce.Graph([(*pair, w) for pair, w in weights.items()], edge_weights=True), weights


@pytest.mark.sanitized(seed=[0])
@pytest.mark.parametrize("score", ["size", "vertex-weight", "edge-weight"])
@pytest.mark.parametrize("seed", range(4))
def test_the_best_are_the_first_of_the_sorted_list(seed, score, monkeypatch):
    rng = random.Random(f"{seed} {score}")
    for _ in range(25):
        monkeypatch.setenv("PARMCE_KERNEL", rng.choice(KERNELS))
        edges = random_edges(rng)
        cliques = oracle.maximal_cliques(edges)
        size = len(rng.choice(cliques))
        choices = {"min_size": size, "max_size": size, "containing": rng.choice(cliques)[:1]}
        query = {name: value for name, value in choices.items() if rng.random() < 0.2}
        cliques = oracle.selected(cliques, **query)
        if score != "edge-weight" and rng.random() < 0.4:
            edges, query["complement"] = oracle.complement_of(edges), True
        graph, weights = random_weights(rng, edges, score)
        ranking = ranked(cliques, score, weights)
        tuning = {
            **rng.choice(list(TUNINGS.values())),
            "unbounded_candidates": rng.choice([0, 0, 128]),
            "bounded_tasks": rng.choice([0, 3]),
            "unreduced_candidates": rng.choice([0, 8, 64]),
            "unsplit_complement_vertices": 0,
        }
        prepared = Prepared(graph, tuning, rng.choice([1, 3]), False, **query, **any_method(rng))
        for top in (1, rng.randint(2, 40), None):
            listing = prepared.ask(TopQuestion(top))
            listing.scores = scores_of(score, prepared.graph, weights)
            expected = best_per_vertex(ranking) if top is None else ranking[:top]
            assert as_tuples(listing, graph.labels) == expected
            assert listing.complete


@pytest.mark.parametrize("score", ["size", "vertex-weight", "edge-weight"])
def test_any_listing_can_have_exact_scores(score):
    rng = random.Random(score)
    for _ in range(25):
        edges = oracle.random_graph(rng.randint(2, 16), rng.uniform(0.3, 0.9), rng.random())
        graph, weights = random_weights(rng, edges, score)
        options = {"score": score, "vertex_weights": weights if score == "vertex-weight" else None}
        cliques = oracle.maximal_cliques(edges)
        for query, expected in [
            ({"sorted": True}, cliques),
            ({"all_cliques": True, "sorted": True}, oracle.all_cliques(edges)),
            ({"largest": True, "sorted": True}, oracle.selected(cliques, largest=True)),
            ({"top": 3}, ranked(cliques, score, weights)[:3]),
        ]:
            scored = [(as_number(Fraction(score_of(c, score, weights))), c) for c in expected]
            assert repr(list(parmce.cliques(graph, **query, **options))) == repr(scored)
            batches = list(parmce.clique_batches(graph, **query, **options))
            assert [s for batch in batches for s in batch.scores] == [float(s) for s, _ in scored]


@pytest.mark.parametrize("score", [None, "vertex-weight", "edge-weight"])
def test_ties_are_not_visited_one_by_one(score):
    """There are 3**40 of them, and the labels are shuffled."""
    names = random.Random(1).sample(range(120), 120)
    parts = sorted(sorted(names[v : v + 3]) for v in range(0, 120, 3))
    triples = [(names[u], names[v], 2) for u, v in oracle.moon_moser(40)]
    graph = parmce.Graph(triples, edge_weights=True)
    weights = dict.fromkeys(names, 0) if score == "vertex-weight" else None

    def found(**options):
        items = parmce.cliques(graph, score=score, vertex_weights=weights, **options)
        return [item[1] if score else item for item in items]

    def with_swaps(choices):
        return sorted(tuple(sorted(clique)) for clique in itertools.product(*choices))

    firsts = [part[:1] for part in parts]
    assert found(top=20) == with_swaps(firsts[:-3] + parts[-3:])[:20]
    swapped = {c for i in range(40) for c in with_swaps([*firsts[:i], parts[i], *firsts[i + 1 :]])}
    assert found(best_per_vertex=True) == sorted(swapped)


def test_the_top_of_a_complement_that_is_too_large_to_build():
    edges = [(v, v + 1) for v in range(0, 200_000, 2)]
    first, second, third = parmce.cliques(edges, complement=True, top=3)
    assert first == tuple(range(0, 200_000, 2))
    assert (second, third) == ((*first[:-1], 199_999), (*first[:-2], 199_997, 199_998))


@pytest.mark.parametrize("options", [["--top", 4], ["--best-per-vertex"]])
@pytest.mark.parametrize("complement", [False, True])
def test_a_time_limit_gives_the_best_so_far(options, complement):
    edges = oracle.random_graph(600, 0.1 if complement else 0.9, 1) + [(700, 701)] * complement
    flags = [*options, *["--complement"] * complement, "--time-limit", 0.5, "--stats"]
    done = run("enumerate", *flags, stdin=oracle.edge_list(edges), status=3)
    cliques = [tuple(map(int, line.split())) for line in done.stdout.splitlines()]
    assert len(cliques) == stats_of(done)["cliques"] >= 4
    assert not stats_of(done)["complete"]
    assert cliques == ranked(set(cliques))
    neighbors = oracle.neighbors_of(edges)
    for clique in cliques[:4]:
        missed = 0 if complement else len(clique) - 1
        fitting = {v for v in neighbors if len(neighbors[v] & set(clique)) == missed}
        assert fitting >= set(clique) if not complement else fitting == set(clique)
        assert complement or not set.intersection(*(neighbors[v] for v in clique))


@pytest.mark.parametrize(
    "options",
    [
        {"top": 0},
        {"top": 2, "best_per_vertex": True},
        {"top": 2, "limit": 1},
        {"top": 2, "sorted": True},
        {"top": 2, "largest": True},
        {"top": 2, "shard": "1/2"},
        {"best_per_vertex": True, "all_cliques": True},
        {"score": "weight"},
        {"score": "edge-weight", "max_weight": 3},
        {"score": "edge-weight", "complement": True},
        {"score": "size", "vertex_weights": {1: 1, 2: 1}},
    ],
)
def test_what_cannot_work_is_refused(options):
    with pytest.raises(parmce.Error, match=list(options)[-1]):
        parmce.cliques([(1, 2, 1)], **options)


def test_a_graph_without_its_edge_weights_says_so():
    with pytest.raises(parmce.Error, match="edge_weights=True"):
        parmce.cliques(parmce.Graph([(1, 2)]), score="edge-weight")


def test_the_top_of_a_public_graph_is_the_first_of_its_largest():
    graph = parmce.read_graph(public("graphs/reactome.txt.gz"))
    first = list(parmce.cliques(graph, largest=True, sorted=True, limit=10))
    assert list(parmce.cliques(graph, top=len(first))) == first


def test_the_top_proteins_by_edge_weight():
    path = public("proteins/collins.txt")
    weights = {}
    for u, v, weight in map(str.split, path.read_text().splitlines()):
        weights[min(u, v), max(u, v)] = Decimal(weight)
    expected = ranked(oracle.maximal_cliques(list(weights)), "edge-weight", weights)[:20]
    lines = run("enumerate", path, "--top", 20, "--score", "edge-weight").stdout.splitlines()
    found = [line.split(" # ") for line in lines]
    assert [(tuple(members.split()), Fraction(score)) for members, score in found] == [
        (clique, score_of(clique, "edge-weight", weights)) for clique in expected
    ]
