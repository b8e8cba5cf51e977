"""Each query, alone and combined, equals filtering the oracle's list."""

import random
from collections import Counter

import pytest

import parmce
from support import oracle
from support.commands import run
from support.public import public
from support.searching import (
    KERNELS,
    TUNINGS,
    Prepared,
    any_method,
    graph_of,
    listed,
    parsed,
    written,
)


def random_query(rng, cliques):
    sample = rng.choice(cliques)
    low, high = sorted(max(0, len(sample) + rng.randint(-3, 3)) for _ in range(2))
    pool = sample if rng.random() < 0.8 else sorted({v for clique in cliques for v in clique})
    query = {
        "min_size": low,
        "max_size": high,
        "containing": [str(v) for v in rng.choices(pool, k=rng.randint(1, 3))],
        "largest": True,
    }
    return {name: value for name, value in query.items() if rng.random() < 0.45}


GRAPHS = {
    "sparse": lambda: oracle.random_graph(60, 0.04, 1),
    "half": lambda: oracle.random_graph(45, 0.5, 2),
    "dense": lambda: oracle.random_graph(28, 0.85, 3),
    "wide": lambda: oracle.random_graph(150, 0.2, 4),
    "near-clique": lambda: oracle.near_clique(90, 11, 5) + oracle.random_graph(110, 0.05, 5),
    "overlapping": lambda: oracle.overlapping_cliques(120, 6, 45, 6),
}


@pytest.mark.sanitized(name=["half"])
@pytest.mark.parametrize("name", GRAPHS)
def test_queries_equal_filtering(name, monkeypatch):
    rng = random.Random(name)
    edges = GRAPHS[name]()
    graph, everything = graph_of(edges), oracle.maximal_cliques(edges)
    for _ in range(60):
        monkeypatch.setenv("PARMCE_KERNEL", rng.choice(KERNELS))
        query = random_query(rng, everything)
        how = any_method(rng)
        tuning = {
            **rng.choice(list(TUNINGS.values())),
            "always_count_by_components": rng.random() < 0.5,
            "sort_bytes": 20_000,
        }
        if "matrix_candidates" in tuning:
            tuning["matrix_candidates"] = 20
        prepared = Prepared(graph, tuning, threads=rng.choice([1, 2, 8]), **how, **query)
        expected = oracle.selected(everything, **query)
        assert listed(prepared) == expected, (query, how, tuning)
        assert prepared.count().cliques == len(expected)
        assert prepared.count("size").by_size == Counter(map(len, expected))
        held = Counter(str(v) for clique in expected for v in clique)
        by_vertex = prepared.count("vertex").vertex_cliques.numbers()
        assert by_vertex == [held[label] for label in graph.labels]

        limit = rng.choice([0, 1, 5, len(expected), max(len(expected) - 1, 0)])
        text, listing = written(prepared, limit=limit)
        some = parsed(text)
        assert len(some) == len(set(some)) == min(limit, len(expected))
        assert set(some) <= set(expected)
        assert listing.complete == (limit >= len(expected))
        text, listing = written(prepared, limit=limit, sorted=True)
        assert (parsed(text), listing.complete) == (expected[:limit], limit >= len(expected))


def test_the_command_combines_queries():
    edges = oracle.random_graph(30, 0.5, 9)
    expected = oracle.selected(oracle.maximal_cliques(edges), 3, 4, ["7"], largest=True)
    query = ["--min-size", 3, "--max-size", 4, "--containing", 7, "--largest"]
    stdin = oracle.edge_list(edges)
    assert parsed(run("enumerate", "--sorted", *query, stdin=stdin).stdout.encode()) == expected
    assert run("count", *query, stdin=stdin).stdout == f"{len(expected)}\n"


def test_an_unknown_label_is_an_error_and_non_adjacent_labels_give_nothing():
    assert "'x'" in run("count", "--containing", "x", stdin="a b\nb c\n", status=1).stderr
    assert (
        run("count", "--containing", "a", "--containing", "c", stdin="a b\nb c\n").stdout == "0\n"
    )


@pytest.mark.parametrize("bound", [["--min-size", 31], ["--max-size", 29]])
def test_bounds_prune_where_filtering_would_never_end(bound):
    assert run("enumerate", *bound, stdin=oracle.edge_list(oracle.moon_moser(30))).stdout == ""


@pytest.mark.parametrize(
    ("file", "size"),
    [
        ("dimacs/C125.9.clq", 34),
        ("graphs/facebook_combined.txt.gz", 69),
        ("graphs/reactome.txt.gz", 112),
    ],
)
def test_largest_of_graphs_with_too_many_cliques_to_list(file, size):
    assert len(run("enumerate", public(file), "--largest", "--limit", 1).stdout.split()) == size


@pytest.mark.parametrize(
    "options", [{"min_size": -1}, {"min_size": 3, "max_size": 2}, {"threads": 0}]
)
def test_senseless_options_are_refused(options):
    with pytest.raises(parmce.Error):
        parmce.count([(1, 2)], **options)
