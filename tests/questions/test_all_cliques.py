"""--all-cliques equals brute force, formulas and the published counts."""

import itertools
import json
import math
import os
import random

import pytest

import parmce
from parmce._questions.listing import ListQuestion
from support import jobs, oracle
from support.commands import run, started
from support.public import answers, public
from support.searching import (
    KERNELS,
    TUNINGS,
    Prepared,
    any_method,
    as_tuples,
    graph_of,
    listed,
    parsed,
    written,
)


def random_case(rng):
    seed = rng.random()
    return rng.choice(
        [
            lambda: oracle.random_graph(rng.randint(1, 12), rng.random(), seed),
            lambda: oracle.random_graph(rng.randint(13, 26), rng.uniform(0.4, 0.7), seed),
            lambda: oracle.random_graph(rng.randint(30, 60), rng.uniform(0.02, 0.35), seed),
            lambda: oracle.random_graph(rng.randint(70, 140), rng.uniform(0.02, 0.12), seed),
        ]
    )()


def random_query(rng, cliques, vertices):
    sample = rng.choice(cliques)
    low, high = sorted(max(0, len(sample) + rng.randint(-2, 3)) for _ in range(2))
    pool = sample if rng.random() < 0.8 else vertices
    bounds = {
        "min_size": low,
        "max_size": high,
        "containing": [str(v) for v in rng.choices(pool, k=rng.randint(1, 2))],
    }
    return {name: value for name, value in bounds.items() if rng.random() < 0.35}


def check_counts(prepared, cliques, vertices):
    assert prepared.count().cliques == len(cliques)
    assert prepared.count("size").by_size == jobs.by_size(cliques)
    counts = prepared.count("vertex")
    assert counts.cliques == len(cliques)
    rows = list(zip(counts.vertex_cliques.numbers(), counts.vertex_largest.numbers(), strict=True))
    assert rows == list(jobs.by_vertex(cliques, vertices).values())


def check_random_cases(seed, cases):
    rng = random.Random(seed)
    for _ in range(cases):
        edges = random_case(rng)
        vertices, cliques = range(1 + max(map(max, edges))), oracle.all_cliques(edges)
        query = random_query(rng, cliques, vertices)
        wanted = oracle.selected(cliques, **query)
        tuning = rng.choice(list(TUNINGS.values())) | {
            "always_count_by_components": rng.random() < 0.3,
            "sort_bytes": rng.choice([1 << 12, 1 << 28]),
        }
        complement = rng.random() < 0.2
        prepared = Prepared(
            graph_of(oracle.complement_of(edges) if complement else edges),
            tuning,
            in_parts=False,
            all_cliques=True,
            complement=complement,
            **any_method(rng),
            **query,
        )
        assert listed(prepared) == wanted
        assert parsed(written(prepared, sorted=True)[0]) == wanted
        check_counts(prepared, wanted, vertices)
        assert prepared.count("size", visit=True).by_size == jobs.by_size(wanted)


@pytest.mark.parametrize("kernel", KERNELS)
def test_random_queries_equal_brute_force(kernel, monkeypatch):
    monkeypatch.setenv("PARMCE_KERNEL", kernel)
    check_random_cases(kernel, 60)


@pytest.mark.sanitized
def test_a_few_random_queries():
    check_random_cases(0, 12)


@pytest.mark.parametrize("tuning", ["default", "split often, hashed", "lists"])
@pytest.mark.parametrize("bounds", [(1, 1), (2, 2), (1, 3), (3, 3), (4, 4), (4, None), (1, None)])
def test_wide_subproblems_equal_brute_force(tuning, bounds):
    # Three hubs that TTT, or --containing, makes the roots of 150 candidates.
    edges = oracle.random_graph(150, 0.08, 1) + [(h, v) for h in range(3) for v in range(150)]
    query = dict(zip(("min_size", "max_size"), bounds, strict=True))
    wanted = oracle.selected(oracle.all_cliques(edges), **query)
    prepared = Prepared(
        graph_of(edges), TUNINGS[tuning], in_parts=False, all_cliques=True, algorithm="ttt", **query
    )
    assert listed(prepared) == wanted
    check_counts(prepared, wanted, range(150))


def test_shards_and_their_halves_hold_each_clique_once():
    rng = random.Random(1)
    for case in range(40):
        edges = oracle.near_clique(12, 1, case) if case % 4 == 0 else random_case(rng)
        vertices, cliques = range(1 + max(map(max, edges))), oracle.all_cliques(edges)
        query, graph, shards = random_query(rng, cliques, vertices), graph_of(edges), 1 + case % 3
        found = []
        for shard in range(1, shards + 1):
            prepared = Prepared(graph, all_cliques=True, shard=(shard, shards), **query)
            for halves in ("000", "001", "01", "10", "11"):
                part = as_tuples(prepared.ask(ListQuestion(), halves), vertices)
                assert prepared.count("size", halves=halves).by_size == jobs.by_size(part)
                assert prepared.count("vertex", halves=halves).cliques == len(part)
                found += part
        assert sorted(found) == oracle.selected(cliques, **query)


def sizes_of_multipartite(parts):
    """The coefficients of the product of 1 + size * x."""
    counts = [1]
    for size in parts:
        counts = [a + size * b for a, b in zip([*counts, 0], [0, *counts], strict=True)]
    return counts


@pytest.mark.parametrize("parts", [[1] * 300, [3] * 70, [1, 2, 3, 4] * 25], ids=["K", "MM", "mix"])
def test_counts_have_no_upper_bound(parts):
    graph, sizes = parmce.Graph(oracle.multipartite(parts)), sizes_of_multipartite(parts)
    total = sum(sizes) - 1
    assert total > 2**128
    assert parmce.count(graph, all_cliques=True) == total
    assert parmce.count_by_size(graph, all_cliques=True) == dict(list(enumerate(sizes))[1:])
    assert parmce.count(graph, all_cliques=True, min_size=40, max_size=60) == sum(sizes[40:61])
    assert parmce.count(graph, all_cliques=True, min_size=5, max_size=5) == sizes[5]
    assert sum(parmce.count(graph, all_cliques=True, shard=(i, 3)) for i in (1, 2, 3)) == total
    rows = [((total + 1) // (size + 1), len(parts)) for size in parts for _ in range(size)]
    assert list(parmce.count_by_vertex(graph, all_cliques=True).values()) == rows
    assert parmce.count(graph, all_cliques=True, containing=[0]) == rows[0][0]


def test_huge_counts_by_vertex_within_bounds():
    graph = parmce.Graph(oracle.multipartite([1] * 200))
    rows = parmce.count_by_vertex(graph, all_cliques=True, min_size=50, max_size=70)
    assert set(rows.values()) == {(sum(math.comb(199, size - 1) for size in range(50, 71)), 70)}


@pytest.mark.parametrize("seed", range(3))
def test_components_and_pivots_agree_on_dense_graphs(seed):
    graph = graph_of(oracle.near_clique(90, 25 + 5 * seed, seed))
    by_pivots = Prepared(graph, all_cliques=True, min_size=2).count("vertex")
    by_components = Prepared(graph, {"always_count_by_components": True}, all_cliques=True)
    assert [
        n - 1 for n in by_components.count("vertex").vertex_cliques.numbers()
    ] == by_pivots.vertex_cliques.numbers()
    assert sum(by_components.count("size").by_size.values()) == by_pivots.cliques + 90


def test_a_listing_is_lazy_and_finds_rare_sizes():
    graph = parmce.Graph(oracle.multipartite([1] * 200))
    assert len(set(itertools.islice(parmce.cliques(graph, all_cliques=True), 9999))) == 9999
    found = sorted(parmce.cliques(graph, all_cliques=True, min_size=199))
    assert found == sorted([*itertools.combinations(range(200), 199), tuple(range(200))])
    assert list(parmce.cliques(oracle.moon_moser(40), all_cliques=True, min_size=41)) == []


def test_every_output_format_and_a_folder(tmp_path):
    edges = oracle.random_graph(25, 0.6, 2)
    cliques, path = oracle.all_cliques(edges), jobs.save(edges, tmp_path / "graph.txt")
    listing = ("enumerate", path, "--all-cliques")
    assert parsed(run(*listing, "--sorted", "--limit", 500).stdout.encode()) == cliques[:500]
    assert jobs.csv_lines(run(*listing, "--output-format", "csv").stdout) == jobs.lines_of(cliques)
    lines = run(*listing, "--output-format", "jsonl").stdout.splitlines()
    assert jobs.lines_of(map(json.loads, lines)) == jobs.lines_of(cliques)
    for _ in range(2):
        assert (
            parsed(run(*listing, "--sorted", "--resume", tmp_path / "l").stdout.encode()) == cliques
        )
    refused = run("enumerate", path, "--sorted", "--resume", tmp_path / "l", status=None)
    assert "other options" in refused.stderr
    parquet = pytest.importorskip("pyarrow.parquet")
    run(*listing, "--output-format", "parquet", "-o", tmp_path / "all.parquet")
    rows = parquet.read_table(tmp_path / "all.parquet")["members"].to_pylist()
    assert jobs.lines_of(rows) == jobs.lines_of(cliques)


def test_on_dask():
    distributed = pytest.importorskip("distributed")
    edges = oracle.random_graph(30, 0.6, 3)
    wanted = oracle.selected(oracle.all_cliques(edges), containing=[4])
    with distributed.Client(processes=False, dashboard_address=None) as client:
        options = {"all_cliques": True, "containing": [4], "scheduler": client}
        assert sorted(parmce.cliques(edges, **options)) == wanted
        assert parmce.count_by_vertex(edges, **options) == jobs.by_vertex(wanted, range(30))


@pytest.mark.parametrize("other", ["--largest", "--heaviest", "--estimate"])
def test_what_cannot_go_with_it_is_a_usage_error(other):
    refused = run("count", "--all-cliques", other, stdin="1 2\n", status=2)
    assert "--all-cliques" in refused.stderr
    assert other in refused.stderr


def test_a_count_that_runs_out_of_time_gives_nothing():
    hard = oracle.edge_list(oracle.random_graph(400, 0.8, 1))
    assert run("count", "--all-cliques", "--time-limit", 0.2, stdin=hard, status=3).stdout == ""


def test_the_public_graphs():
    for row in answers("all-cliques.tsv"):
        graph = parmce.read_graph(public(row["file"]))
        sizes = dict(map(int, pair.split(":")) for pair in row["size:cliques"].split())
        assert parmce.count_by_size(graph, all_cliques=True) == sizes
        assert parmce.count(graph, all_cliques=True, min_size=5, max_size=5) == sizes[5]


def test_a_hopeless_listing_says_so(tmp_path):
    path = jobs.save(oracle.multipartite([1] * 100), tmp_path / "complete.txt")
    with started("enumerate", path, "--all-cliques", "--progress", "-o", os.devnull) as process:
        note = next(line for line in process.stderr if b"at this rate" in line)
    assert b"years; try --max-size" in note
