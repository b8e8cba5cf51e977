"""The tables by vertex and size, and by edge, against tallies of the oracle's full list."""

import inspect
import itertools
import json
import math
import random
import shutil
from collections import Counter
from pathlib import Path

import pytest

import parmce
from support import jobs, oracle
from support.commands import run, stats_of
from support.public import public
from support.searching import TUNINGS, Prepared, any_method, graph_of

SAMPLES = Path(__file__).parents[1] / "samples"
TABLES = ("vertex-and-size", "edge")
BY_COMPONENTS = {"always_count_by_components": True, "unsplit_candidates": 0}
MORE_TUNINGS = {
    **TUNINGS,
    "by components": BY_COMPONENTS,
    "by components, forgetful": BY_COMPONENTS | {"cache_bytes": 0, "recent_vertices": 1},
    "by components, in blocks": BY_COMPONENTS | {"block_candidates": 1, "task_steps": 0},
}


def pairs_of(edges):
    return sorted({(min(edge), max(edge)) for edge in edges if edge[0] != edge[1]})


def tallied(by, cliques, edges):
    """The rows of a table, in order."""
    if by == "edge":
        counts = Counter(pair for clique in cliques for pair in itertools.combinations(clique, 2))
        return [(*pair, counts[pair]) for pair in pairs_of(edges)]
    counts = Counter((v, len(clique)) for clique in cliques for v in clique)
    return [(*pair, count) for pair, count in sorted(counts.items())]


def rows_of(counts):
    return list(zip(*(column.numbers() for column in counts.by_pair), strict=True))


def called(by, graph, **options):
    """The rows that the public function gives."""
    if by == "edge":
        return [(*pair, count) for pair, count in parmce.count_by_edge(graph, **options).items()]
    table = parmce.count_by_vertex_and_size(graph, **options)
    return [(v, *row) for v, sizes in table.items() for row in sizes.items()]


def with_every_vertex(edges):
    """So that each label is its vertex's number."""
    return edges + [(v, v) for v in range(1 + max(map(max, edges)))]


def any_query(rng, cliques):
    """Options, and the cliques that they select."""
    some, query = rng.choice(cliques), {}
    for bound in ("min_size", "max_size"):
        if rng.random() < 0.35:
            query[bound] = max(len(some) + rng.randint(-2, 1) + (bound == "max_size"), 1)
    if query.get("min_size", 0) > query.get("max_size", math.inf):
        del query["min_size"]
    if rng.random() < 0.3:
        query["containing"] = [str(v) for v in rng.sample(some, min(len(some), rng.randint(1, 3)))]
    return query, oracle.selected(cliques, **query)


def check(prepared, cliques, edges, visit, context):
    for by in TABLES:
        counts = prepared.count(by, visit=visit)
        assert rows_of(counts) == tallied(by, cliques, edges), (by, context)
        assert counts.cliques == len(cliques), (by, context)


@pytest.mark.sanitized(tuning=["split often, hashed", "by components, forgetful"])
@pytest.mark.parametrize("tuning", MORE_TUNINGS)
def test_maximal_cliques(tuning):
    for seed in range(20):
        rng = random.Random(f"{tuning} {seed}")
        edges = with_every_vertex(
            rng.choice(
                [
                    oracle.random_graph(rng.randint(1, 45), rng.random() * 0.65, seed),
                    oracle.random_graph(rng.randint(80, 130), 0.1, seed),
                    oracle.near_clique(rng.randint(10, 75), 6, seed),
                    oracle.near_clique(n := rng.randint(10, 26), n + 4, seed),
                    oracle.overlapping_cliques(rng.randint(70, 100), 4, 30, seed),
                ]
            )
        )
        query, cliques = any_query(rng, oracle.maximal_cliques(edges))
        query |= any_method(rng)
        prepared = Prepared(graph_of(edges), MORE_TUNINGS[tuning], threads=3, **query)
        check(prepared, cliques, edges, rng.random() < 0.2, (seed, query))


@pytest.mark.sanitized(tuning=["split everywhere", "by components, in blocks"])
@pytest.mark.parametrize("tuning", MORE_TUNINGS)
def test_all_cliques(tuning):
    for seed in range(20):
        rng = random.Random(f"{tuning} {seed}")
        edges = with_every_vertex(
            rng.choice(
                [
                    oracle.random_graph(rng.randint(1, 28), rng.random() * 0.65, seed),
                    oracle.random_graph(rng.randint(70, 110), 0.12, seed),
                    oracle.near_clique(rng.randint(6, 13), 5, seed),
                    oracle.overlapping_cliques(rng.randint(20, 90), 6, 8, seed),
                ]
            )
        )
        query, cliques = any_query(rng, oracle.all_cliques(edges))
        query |= any_method(rng) | {"all_cliques": True}
        prepared = Prepared(graph_of(edges), MORE_TUNINGS[tuning], threads=3, **query)
        check(prepared, cliques, edges, rng.random() < 0.2, (seed, query))


@pytest.mark.sanitized
def test_the_best_cliques_and_those_of_the_complement():
    for seed in range(120):
        rng = random.Random(seed)
        n = rng.randint(2, 22)
        edges = given = oracle.random_graph(n, rng.choice([0.06, 0.12, 0.5]), seed)
        if complement := rng.random() < 0.7:
            edges = oracle.complement_of(given)
        query, cliques = any_query(rng, oracle.maximal_cliques(edges))
        if (best := rng.choice([None, None, "largest", "heaviest"])) is not None:
            weights = {v: rng.randint(0, 2) if best == "heaviest" else 1 for v in range(n)}
            cliques, query[best] = oracle.selected(cliques, weights=weights), True
            if best == "heaviest":
                query["vertex_weights"] = {str(v): weight for v, weight in weights.items()}
        tuning = {"unsplit_complement_vertices": 0, "visited_ties": rng.choice([0, 1 << 20])}
        prepared = Prepared(
            graph_of(given), tuning, in_parts=rng.random() < 0.2, complement=complement, **query
        )
        check(prepared, cliques, edges, rng.random() < 0.2, (seed, query))


@pytest.mark.parametrize("query", [{}, {"max_size": 3}, {"min_size": 30, "max_size": 40}])
@pytest.mark.parametrize("tuning", ["default", "by components"])
def test_all_cliques_of_wide_subproblems_equal_those_around_each_vertex(tuning, query):
    """These are too many to list, and their counts pass 64 bits."""
    edges = with_every_vertex(oracle.overlapping_cliques(110, 3, 75, 5))
    graph, query = graph_of(edges), query | {"all_cliques": True}
    prepared = Prepared(graph, MORE_TUNINGS[tuning], algorithm="parttt", **query)
    by_size, by_edge = (rows_of(prepared.count(by)) for by in TABLES)
    for v in range(0, 110, 13):
        sizes = parmce.count_by_size(graph, containing=[str(v)], **query)
        assert [(size, count) for u, size, count in by_size if u == v] == list(sizes.items())
    for u, v, count in by_edge[::150]:
        assert count == parmce.count(graph, containing=[str(u), str(v)], **query)


@pytest.mark.sanitized
def test_counts_pass_128_bits():
    edges = oracle.moon_moser(90)
    assert 3**88 > 2**128
    assert called("edge", edges) == [(*pair, 3**88) for pair in edges]
    assert called("vertex-and-size", edges) == [(v, 90, 3**89) for v in range(270)]


def test_the_subsets_of_a_clique_carry_from_limb_to_limb(tmp_path):
    edges, options = oracle.multipartite([1] * 140), {"all_cliques": True}
    by_size = [(v, size + 1, math.comb(139, size)) for v in range(140) for size in range(140)]
    for name in (None, "state"):
        for by, rows in (("edge", [(*e, 2**138) for e in edges]), ("vertex-and-size", by_size)):
            assert called(by, edges, resume=name and tmp_path / by, **options) == rows


def test_a_long_chain_of_components_outlasts_its_cache():
    """Maximal independent sets of a cycle leave gaps of one or two vertices."""
    n, ways = 150, [1, 0, 1]  # To cover so many steps by those of two and three.
    while len(ways) <= n:
        ways.append(ways[-2] + ways[-3])
    edges = oracle.complement(n, itertools.pairwise([*range(n), 0]))
    prepared = Prepared(graph_of(edges), {"cache_bytes": 1 << 20}, algorithm="ttt")
    expected = [(u, v, ways[v - u] * ways[n - v + u]) for u, v in pairs_of(edges)]
    assert rows_of(prepared.count("edge")) == expected


def test_a_large_complement_has_sizes_by_vertex_and_refuses_its_edges():
    """Three stars among 30,000 lone vertices. Each gives its centre or both its leaves."""
    lone = range(9, 30_009)
    edges = [(c, c + i) for c in (0, 3, 6) for i in (1, 2)] + [(v, v) for v in lone]
    for visit in (False, True):
        table = parmce.count_by_vertex_and_size(edges, complement=True, visit=visit)
        assert table[0] == {30_003: 1, 30_004: 2, 30_005: 1}
        assert table[1] == {30_004: 1, 30_005: 2, 30_006: 1}
        assert all(table[v] == {30_003: 1, 30_004: 3, 30_005: 3, 30_006: 1} for v in lone)
    done = run("count", "--complement", "--by", "edge", stdin=oracle.edge_list(edges), status=1)
    assert f"each of the complement's {math.comb(30_009, 2) - 6} edges" in done.stderr


def test_a_product_whose_counts_cannot_fit_is_refused():
    stars = [(c, c + i) for c in range(0, 150_000, 3) for i in (1, 2)]
    with pytest.raises(parmce.Error, match="up to 15052 digits, would not fit in memory"):
        parmce.count_by_vertex_and_size(stars, complement=True)
    assert parmce.count_by_vertex_and_size(stars, complement=True, max_size=49_999) == {}
    smallest = parmce.count_by_vertex_and_size(stars[:6000], complement=True, max_size=3001)
    assert (smallest[0], smallest[1]) == ({3000: 1, 3001: 2999}, {3001: 1})


@pytest.mark.parametrize("by", TABLES)
def test_shards_and_resumed_jobs_add_up(by, tmp_path):
    edges = oracle.random_graph(26, 0.6, 3)
    every = ({"all_cliques": True, "containing": [4]}, oracle.all_cliques(edges))
    queries = jobs.queries(oracle.maximal_cliques(edges))
    queries.append((every[0], oracle.selected(every[1], containing=[4])))
    for i, (options, cliques) in enumerate(queries):
        expected, sums = tallied(by, cliques, edges), Counter()
        for shard in (1, 2, 3):
            for *pair, count in called(by, edges, shard=(shard, 3), **options):
                sums[tuple(pair)] += count
        assert [(*pair, count) for pair, count in sorted(sums.items())] == expected
        assert called(by, edges, resume=tmp_path / str(i), **options) == expected


def resumed(by, folder, *arguments, **options):
    """The rows of a sample folder's job, which has had its last parts taken out."""
    state = shutil.copytree(SAMPLES / "resume-2" / f"count-by-{by}", folder / "state")
    done = run("count", *arguments, "--by", by, "--resume", state, "--stats", **options)
    assert stats_of(done)["parts"]["resumed"] == 2
    assert stats_of(done)["parts"]["run"] > 0
    return [tuple(map(int, line.split("\t"))) for line in done.stdout.splitlines()]


def test_a_stored_count_by_edge_goes_on(tmp_path):
    graph = SAMPLES / "resume-1" / "graph.txt"
    edges = [tuple(map(int, line.split())) for line in graph.read_text().splitlines()]
    cliques = oracle.selected(oracle.maximal_cliques(edges), min_size=7)
    assert resumed("edge", tmp_path, graph, "--min-size", 7) == tallied("edge", cliques, edges)


def test_a_stored_count_by_vertex_and_size_goes_on_beyond_64_bits(tmp_path):
    rows = resumed("vertex-and-size", tmp_path, stdin=oracle.edge_list(oracle.moon_moser(45)))
    assert rows == [(v, 45, 3**44) for v in range(135)]


@pytest.mark.parametrize(
    ("by", "names", "rows"),
    [
        (
            "edge",
            ["source", "target", "cliques"],
            [("9", "10", 0), ("10", "=a", 1), ("10", "b c", 1), ("=a", "b c", 1)],
        ),
        (
            "vertex-and-size",
            ["vertex", "size", "cliques"],
            [("10", 3, 1), ("=a", 3, 1), ("b c", 3, 1)],
        ),
    ],
)
def test_every_output_format(by, names, rows, tmp_path):
    def written(*options):
        edges = '"b c" 10\n=a 10\n"b c" =a\n10 9\n'
        arguments = ["--format", "edges", "--no-header", "--min-size", 3, "--by", by, *options]
        return run("count", *arguments, stdin=edges).stdout.splitlines()

    def joined(separator, spelled):
        return [separator.join(spelled.get(cell, str(cell)) for cell in row) for row in rows]

    objects = [dict(zip(names, row, strict=True)) for row in rows]
    assert written() == joined("\t", {"b c": '"b c"'})
    header, *lines = written("--output-format", "csv")
    assert (header, lines) == (",".join(names), joined(",", {"b c": '"b c"', "=a": "'=a"}))
    assert list(map(json.loads, written("--output-format", "jsonl"))) == objects
    parquet = pytest.importorskip("pyarrow.parquet")
    written("-o", tmp_path / "table.parquet")
    assert parquet.read_table(tmp_path / "table.parquet").to_pylist() == objects


@pytest.mark.parametrize("by", TABLES)
def test_an_empty_graph_has_an_empty_table(by):
    assert called(by, []) == called(by, [], complement=True, all_cliques=True) == []
    assert run("count", "--by", by).stdout == ""


@pytest.mark.parametrize("function", [parmce.count_by_edge, parmce.count_by_vertex_and_size])
def test_the_keywords_are_those_of_count_and_the_time_limit_stops_it(function):
    assert inspect.signature(function).parameters == inspect.signature(parmce.count).parameters
    with pytest.raises(parmce.TimeLimit):
        function(oracle.random_graph(300, 0.9, 1), time_limit=0.1)


def test_reactome_adds_up_to_its_other_tables():
    graph = parmce.read_graph(public("graphs/reactome.txt.gz"))
    by_size, partners = parmce.count_by_vertex_and_size(graph), Counter()
    assert parmce.count_by_vertex(graph) == {
        v: (sum(sizes.values()), max(sizes)) for v, sizes in by_size.items()
    }
    for (u, v), cliques in parmce.count_by_edge(graph).items():
        partners.update({u: cliques, v: cliques})
    for v, sizes in by_size.items():
        assert partners[v] == sum((size - 1) * cliques for size, cliques in sizes.items())
