"""The plan's parts are disjoint and complete, and never change."""

import hashlib
import itertools
import random

import pytest

import parmce
from parmce import _core
from parmce._options.values import RANKINGS
from support import jobs, oracle
from support.commands import run
from support.searching import Prepared


def some_graph(seed):
    rng = random.Random(seed)
    return [
        lambda: oracle.random_graph(rng.randint(1, 12), rng.random(), seed),
        lambda: oracle.random_graph(rng.randint(20, 45), rng.uniform(0.3, 0.75), seed),
        lambda: oracle.near_clique(rng.randint(20, 100), rng.randint(1, 7), seed),
        lambda: oracle.overlapping_cliques(90, 8, rng.randint(5, 30), seed),
    ][seed % 4]()


@pytest.mark.parametrize("seed", range(28))
def test_shards_together_are_the_list_with_no_clique_twice(seed):
    rng = random.Random(seed)
    edges = some_graph(seed)
    graph, expected = parmce.Graph(edges), oracle.maximal_cliques(edges)
    shards = rng.choice([1, 2, 3, 7, 16, min(graph.vertex_count + 5, 50)])
    options, selected = rng.choice(jobs.queries(expected))
    options = {"ranking": rng.choice(RANKINGS), **options}
    found = []
    for i in range(1, shards + 1):
        cliques = list(parmce.cliques(graph, shard=(i, shards), threads=1 + i % 3, **options))
        assert parmce.count(graph, shard=f"{i}/{shards}", **options) == len(cliques)
        found += cliques
    assert sorted(found) == selected


@pytest.mark.parametrize("edges", [[], [(4, 4)], oracle.moon_moser(5)], ids=len)
def test_more_shards_than_vertices(edges):
    graph = parmce.Graph(edges)
    found = [c for i in range(1, 101) for c in parmce.cliques(graph, shard=(i, 100))]
    assert sorted(found) == oracle.maximal_cliques(edges)
    assert parmce.count(graph, shard=(2**32 - 1, 2**32 - 1)) == 0


def test_tables_of_shards_add_up():
    edges = oracle.random_graph(40, 0.6, 1)
    graph, expected = parmce.Graph(edges), oracle.maximal_cliques(edges)
    sizes = [parmce.count_by_size(graph, shard=(i, 3)) for i in (1, 2, 3)]
    total = {size: sum(table.get(size, 0) for table in sizes) for size in set().union(*sizes)}
    assert total == jobs.by_size(expected)
    tables = [parmce.count_by_vertex(graph, shard=(i, 3)) for i in (1, 2, 3)]
    merged = {v: (sum(t[v][0] for t in tables), max(t[v][1] for t in tables)) for v in range(40)}
    assert merged == jobs.by_vertex(expected, range(40))


@pytest.mark.parametrize("seed", range(12))
def test_halves_of_halves_in_any_order_are_the_shard(seed):
    rng = random.Random(seed)
    graph = parmce.Graph(some_graph(seed))
    parts = [""]
    for _ in range(40):
        halves = parts.pop(rng.choice([-1, rng.randrange(len(parts))]))
        parts += [halves + "0", halves + "1"]
    rng.shuffle(parts)
    search = Prepared(graph, threads=1, shard=(2, 2))
    counts = [search.count("vertex", halves=halves).vertex_cliques.numbers() for halves in parts]
    shard = parmce.count_by_vertex(graph, shard=(2, 2))
    assert list(map(sum, zip(*counts, strict=True))) == [row[0] for row in shard.values()]


def test_heavy_subproblems_are_split():
    # The first root alone holds a third of the cliques.
    counts = [parmce.count(oracle.moon_moser(14), shard=(i, 16)) for i in range(1, 17)]
    assert sum(counts) == 3**14
    assert max(counts) < 2 * 3**14 / 16


def test_a_heavy_subproblem_is_split_even_where_its_root_is_a_hub():
    edges = oracle.moon_moser(30) + [
        (v, 100 + 20_000 * v + i) for v in range(3) for i in range(20_000)
    ]
    graph = parmce.Graph(edges)
    counts = [parmce.count(graph, shard=(i, 8)) for i in range(1, 9)]
    assert sum(counts) == 3**30 + 60_000
    assert max(counts) < 2 * 3**30 / 8


# Folders made by --resume depend on these. If one changes, so must the plan's version.
GOLDEN = {
    "degree": "6b259ccb280fd762",
    "degeneracy": "94c19ba787127b8e",
    "triangles": "1e0923eedeb43451",
}


def plan_digest(ranking, threads):
    dense = oracle.random_graph(110, 0.55, 1)
    fringe = [(u + 90, v + 90) for u, v in oracle.overlapping_cliques(900, 150, 9, 2)]
    # So costly that it takes the paths of a long job: more samples, and more groups.
    vast = [(u + 1000, v + 1000) for u, v in oracle.near_clique(150, 45, 3)]
    parts = {"1/5": "", "5/5": "", "18/100": "", "1/1": "0110", "2/2": "1010010110"}
    digest = hashlib.sha256()
    for edges, query in itertools.product([dense + fringe, dense + vast], [{}, {"min_size": 10}]):
        graph = parmce.Graph(edges)
        for shard, halves in parts.items():
            search = Prepared(graph, ranking=ranking, threads=threads, shard=shard, **query)
            digest.update(repr(search.count("size", halves=halves).by_size).encode())
    return digest.hexdigest()[:16]


@pytest.mark.parametrize("ranking", RANKINGS)
def test_the_plan_is_pinned_for_any_kernel_and_threads(ranking, monkeypatch):
    assert _core.PLAN_VERSION == 1
    for threads, kernel in zip(itertools.cycle([1, 3, 2]), _core.search.kernels()):
        monkeypatch.setenv("PARMCE_KERNEL", kernel)
        assert _core.search.kernel() == kernel
        assert plan_digest(ranking, threads) == GOLDEN[ranking]


def test_command_line_shards_number_their_csv_cliques_apart(tmp_path):
    edges = oracle.random_graph(30, 0.5, 3)
    path = jobs.save(edges, tmp_path / "graph.txt")
    command = ["enumerate", path, "--output-format", "csv", "--shard"]
    texts = [run(*command, "1/3").stdout, run(*command, "2/3").stdout]
    texts.append(run(*command, "3/3", "--resume", tmp_path / "state").stdout)
    joined = texts[0] + "".join(text.removeprefix("clique,vertex\n") for text in texts[1:])
    assert jobs.csv_lines(joined) == jobs.lines_of(oracle.maximal_cliques(edges))


@pytest.mark.parametrize("shard", ["0/2", "3/2", "1", "1/2/3", "-1/2", "a/b", "", (1.0, 2), 3])
def test_a_wrong_shard_is_refused(shard):
    with pytest.raises(parmce.Error, match="I/N"):
        parmce.count([(0, 1)], shard=shard)


@pytest.mark.parametrize("option", ["--shard=1/2", "--resume=state", "--scheduler=local"])
def test_algorithms_without_subproblems_are_refused_before_the_graph_is_read(option, tmp_path):
    done = run("count", "missing.txt", "--algorithm", "ttt", option, status=2, cwd=tmp_path)
    assert "--algorithm ttt cannot go with" in done.stderr
    assert not list(tmp_path.iterdir())
