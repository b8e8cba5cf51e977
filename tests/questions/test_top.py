"""--top, --best-per-vertex and --score equal sorting the oracle's list by exact scores."""

import csv
import io
import itertools
import json
import random
from decimal import Decimal
from fractions import Fraction

import pyarrow.parquet as pq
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


@pytest.mark.sanitized
@pytest.mark.parametrize("score", ["size", "vertex-weight", "edge-weight"])
@pytest.mark.parametrize("kernel", KERNELS)
def test_the_best_are_the_first_of_the_sorted_list(kernel, score, monkeypatch):
    monkeypatch.setenv("PARMCE_KERNEL", kernel)
    rng = random.Random(f"{kernel} {score}")
    for _ in range(30):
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


@pytest.mark.parametrize(
    ("weights", "spelled"),
    [
        (["0.1", "0.2"], "0.3"),
        (["0.25", "0.75"], "1"),
        (["1200", "1800"], "3000"),
        (["0", "0"], "0"),
        (["0.0001", "0.00002"], "0.00012"),
        (["1e-60", "2e-60"], "3e-60"),
        (["1/3", "2/3"], "1"),
        (["1/3", "1"], "1.3333333333333333"),
        (["100000000000000000000.5", "1"], "100000000000000000001.5"),
    ],
)
def test_a_score_is_written_exactly(tmp_path, weights, spelled):
    (tmp_path / "weights").write_text("a {}\nb {}\n".format(*weights))
    options = ["--score", "vertex-weight", "--vertex-weights", tmp_path / "weights"]
    assert run("enumerate", *options, stdin="a b\n").stdout == f"a b # {spelled}\n"


SCORED = "from,to,weight\na,b,1.5\nb,c,4\na,c,6\nc,=d,20\nx y,z,0\n"
BEST = [(20, ["=d", "c"]), (11.5, ["a", "b", "c"]), (0, ["x y", "z"])]


def test_scores_in_every_format(tmp_path):
    def written(*options):
        return run("enumerate", "--top", 5, "--score", "edge-weight", *options, stdin=SCORED).stdout

    assert written() == '=d c # 20\na b c # 11.5\n"x y" z # 0\n'
    again = run("enumerate", "--format", "groups", "--top", 5, stdin=written())
    assert again.stdout == 'a b c\n=d c\n"x y" z\n'
    objects = map(json.loads, written("--output-format", "jsonl").splitlines())
    assert list(objects) == [{"score": score, "clique": clique} for score, clique in BEST]
    header, *rows = csv.reader(io.StringIO(written("--output-format", "csv")))
    assert header == ["clique", "vertex", "score"]
    assert rows == [
        [str(number), label.replace("=", "'="), str(score)]
        for number, (score, clique) in enumerate(BEST, 1)
        for label in clique
    ]
    written("-o", tmp_path / "best.parquet")
    rows = pq.read_table(tmp_path / "best.parquet").to_pylist()
    assert rows == [{"members": clique, "score": score} for score, clique in BEST]
    written("--min-size", 9, "-o", tmp_path / "none.parquet")
    assert pq.read_table(tmp_path / "none.parquet").column_names == ["members", "score"]


def test_a_long_scored_listing_keeps_its_order_and_numbers(tmp_path):
    edges, path = oracle.moon_moser(11), tmp_path / "graph.txt"
    path.write_text("".join(f"{u} {v} {u * v % 7}\n" for u, v in edges))
    options = ["enumerate", path, "--score", "edge-weight", "--sorted", "-t", 3]
    run(*options, "-o", tmp_path / "all.parquet")
    table = pq.read_table(tmp_path / "all.parquet").to_pydict()
    cliques = [tuple(map(int, members)) for members in table["members"]]
    assert cliques == list(itertools.product(*(range(v, v + 3) for v in range(0, 33, 3))))
    for clique, score in list(zip(cliques, table["score"], strict=True))[::97]:
        assert score == sum(u * v % 7 for u, v in itertools.combinations(clique, 2))
    rows = run(*options, "--output-format", "csv").stdout.splitlines()[1::11]
    assert rows == [f"{i + 1},{c[0]},{table['score'][i]:g}" for i, c in enumerate(cliques)]


def test_a_split_job_has_scores(tmp_path):
    options = ["enumerate", "--score", "edge-weight", "--sorted"]
    whole = run(*options, stdin=SCORED).stdout
    assert run(*options, "--resume", tmp_path / "state", stdin=SCORED).stdout == whole
    shards = [run(*options, "--shard", f"{i}/2", stdin=SCORED).stdout for i in (1, 2)]
    assert sorted("".join(shards).splitlines()) == sorted(whole.splitlines())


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
