"""Communities equal NetworkX's, the definition's and the published ones."""

import csv
import io
import itertools
import json
import random
import signal

import networkx as nx
import pytest

import parmce
from parmce._questions.communities import CommunityQuestion
from parmce._questions.listing import ListQuestion
from support import jobs, oracle
from support.commands import run, started
from support.public import answers, public
from support.searching import KERNELS, TUNINGS, Prepared, as_tuples, graph_of, parsed

TWO_GROUPS = "a b\nb c\nc a\nb d\nc d\nd e\ne f\nf d\nf g\n"


def by_networkx(edges, k):
    found = nx.community.k_clique_communities(nx.Graph(edges), k)
    return sorted(tuple(sorted(community)) for community in found)


def by_definition(edges, k):
    """Each k-clique is linked to its faces. This is quick where NetworkX is not."""
    links = nx.Graph()
    for clique in oracle.maximal_cliques(edges):
        for members in itertools.combinations(clique, k):
            nx.add_path(links, itertools.combinations(members, k - 1))
    return sorted(tuple(sorted(set().union(*faces))) for faces in nx.connected_components(links))


def found(graph, k, thresholds=None, threads=None):
    prepared = Prepared(graph, thresholds, threads, in_parts=False, min_size=k)
    listing = prepared.ask(CommunityQuestion(ListQuestion(sorted=True)))
    return as_tuples(listing, map(int, graph.labels))


def random_case(rng):
    seed = rng.random()
    return rng.choice(
        [
            lambda: oracle.random_graph(rng.randint(1, 12), rng.random(), seed),
            lambda: oracle.random_graph(rng.randint(15, 25), rng.uniform(0.3, 0.65), seed),
            lambda: oracle.random_graph(rng.randint(30, 70), rng.uniform(0.05, 0.3), seed),
            lambda: oracle.overlapping_cliques(rng.randint(20, 90), 12, rng.randint(3, 8), seed),
        ]
    )()


def random_tuning(rng):
    extremes = {
        "knot_cliques": 1,
        "hubs": rng.choice([0, 5]),
        "unmeasured_bytes": rng.choice([0, 2000]),
        "first_tries": 1,
        "unnamed_rounds": 0,
        "named_owners": rng.choice([0, 2, 5]),
    }
    chosen = {name: value for name, value in extremes.items() if rng.random() < 0.5}
    return rng.choice(list(TUNINGS.values())) | chosen


def check_random_cases(seed, cases):
    rng, several = random.Random(seed), 0
    for _ in range(cases):
        edges = random_case(rng)
        for k in range(2, 8):
            expected = by_networkx(edges, k)
            assert found(graph_of(edges), k, random_tuning(rng), rng.randint(1, 4)) == expected
            several += len(expected) > 1
    assert several


@pytest.mark.parametrize("kernel", KERNELS)
def test_random_graphs_have_the_communities_of_networkx(kernel, monkeypatch):
    monkeypatch.setenv("PARMCE_KERNEL", kernel)
    check_random_cases(kernel, 30)


@pytest.mark.sanitized
def test_a_few_random_graphs():
    check_random_cases(0, 6)


@pytest.mark.parametrize(
    ("n", "density", "k"), [(300, 0.13, 4), (150, 0.28, 5), (90, 0.42, 6), (60, 0.56, 7)]
)
def test_near_the_threshold_where_one_community_takes_over(n, density, k):
    for seed, hubs in enumerate([0, 20, 1000]):
        edges = oracle.random_graph(n, density, seed)
        expected = by_definition(edges, k)
        assert len(expected) > 3
        assert found(graph_of(edges), k, {"hubs": hubs}) == expected


def dense_groups(rng):
    """They overlap in about as many vertices as a join takes."""
    n, edges = rng.randint(40, 90), []
    for _ in range(rng.randint(2, 6)):
        members = rng.sample(range(n), rng.randint(11, 17))
        group = oracle.random_graph(len(members), rng.uniform(0.6, 0.9), rng.random())
        edges += [(members[u], members[v]) for u, v in group]
    return edges


@pytest.mark.parametrize("seed", range(4))
def test_knots_stand_for_their_cliques(seed):
    rng = random.Random(seed)
    for _ in range(40):
        edges, k = dense_groups(rng), rng.randint(4, 7)
        knotted = random_tuning(rng) | {"knot_cliques": 1, "unsplit_candidates": 0}
        assert found(graph_of(edges), k, knotted) == by_definition(edges, k)


def test_triangles_in_large_cliques():
    for seed in range(10):
        edges = oracle.overlapping_cliques(600, 12, 14, seed)
        assert parmce.communities(edges, 3) == by_definition(edges, 3)


def test_a_graph_with_too_many_cliques_to_visit():
    first = oracle.moon_moser(30)
    second = [(u + 87, v + 87) for u, v in first]  # They share three vertices, and no edge.
    assert parmce.communities(first + second, 6) == [tuple(range(90)), tuple(range(87, 177))]


@pytest.mark.parametrize("k", range(2, 8))
def test_two_large_communities_join_only_by_enough_shared_vertices(k):
    for shared in (k - 2, k - 1):
        second = [(u + 27 - shared, v + 27 - shared) for u, v in oracle.complement(27, [])]
        # The last vertices of the first are a clique, with one from each part.
        first = [(u, v) for u, v in itertools.combinations(range(27), 2) if (u - v) % 9]
        apart = [tuple(range(27)), tuple(range(27 - shared, 54 - shared))]
        expected = apart if shared < k - 1 else [tuple(range(54 - shared))]
        assert parmce.communities(first + second, k) == expected


def test_a_long_chain_is_one_community():
    chain = [(v, v + step) for v in range(20_000) for step in (1, 2, 3)]
    assert parmce.communities(chain, 4) == [tuple(range(20_001))]


def test_the_public_graphs():
    graphs = {}
    for row in answers("communities.tsv"):
        if row["file"] not in graphs:
            graphs = {row["file"]: parmce.read_graph(public(row["file"]))}
        sizes = list(map(len, parmce.communities(graphs[row["file"]], int(row["k"]))))
        expected = [int(row[name]) for name in ("communities", "largest", "sum of sizes")]
        assert [len(sizes), max(sizes), sum(sizes)] == expected


def test_the_command_writes_communities_like_cliques(tmp_path):
    def communities(*options):
        return run("communities", "-k", 3, "--sorted", *options, stdin=TWO_GROUPS)

    done = communities("--stats")
    assert done.stdout == "a b c d\nd e f\n"
    stats = json.loads(done.stderr)
    assert (stats["communities"], stats["complete"], stats["vertices"]) == (2, True, 7)
    lines = communities("--output-format", "jsonl").stdout.splitlines()
    assert list(map(json.loads, lines)) == [list("abcd"), list("def")]
    rows = list(csv.reader(io.StringIO(communities("--output-format", "csv").stdout)))
    assert rows == [["community", "vertex"], *map(list, ["1a", "1b", "1c", "1d", "2d", "2e", "2f"])]
    parquet = pytest.importorskip("pyarrow.parquet")
    communities("--output-format", "parquet", "-o", tmp_path / "groups.parquet")
    table = parquet.read_table(tmp_path / "groups.parquet")
    assert table["members"].to_pylist() == [list("abcd"), list("def")]


def test_the_command_takes_a_threshold_and_says_when_it_finds_nothing():
    weighted = "u,v,score\n1,2,9\n2,3,9\n1,3,9\n3,4,9\n2,4,1\n"
    strong = run("communities", "-k", 3, "--min-weight", 5, stdin=weighted)
    assert parsed(strong.stdout.encode()) == [(1, 2, 3)]
    none = run("communities", "-k", 10**30, "--output-format", "csv", stdin=weighted)
    assert none.stdout == "community,vertex\n"
    assert "no community" in none.stderr


@pytest.mark.parametrize("k", [1, 0, -1, 2.5, "3", None])
def test_k_is_a_whole_number_of_two_or_more(k):
    with pytest.raises(parmce.Error, match="`k` must be"):
        parmce.communities([(1, 2)], k)


@pytest.mark.parametrize("arguments", [(), ("-k", 1)])
def test_the_command_needs_such_a_k(arguments):
    assert "-k" in run("communities", *arguments, stdin=TWO_GROUPS, status=2).stderr


def test_cliques_that_will_not_fit_are_refused_with_advice():
    edges = oracle.random_graph(400, 0.7, 1)
    with pytest.raises(
        parmce.Error, match=r"of 9 or more vertices will not fit.*by an estimate.*`min_weight`"
    ):
        found(graph_of(edges), 9, {"kept_bytes": 1 << 22, "unmeasured_bytes": 1 << 16}, threads=1)
    with pytest.raises(parmce.Error, match="they need more than the 1 MB"):
        found(graph_of(oracle.random_graph(100, 0.62, 1)), 9, {"kept_bytes": 1 << 20})
    assert parmce.communities(edges, 3) == [tuple(range(400))]


def test_it_shows_progress_and_can_be_interrupted(tmp_path):
    path = jobs.save(oracle.random_graph(500, 0.8, 1), tmp_path / "hard.txt")
    with started("communities", path, "-k", 32, "--progress") as process:
        assert any(b"cliques" in line for line in process.stderr)
        process.send_signal(signal.SIGINT)
        assert process.wait(jobs.PATIENCE) in (130, -signal.SIGINT)
        assert process.stdout.read() == b""
