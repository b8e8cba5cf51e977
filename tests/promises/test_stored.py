"""A sample of each stored format. The folders have had parts taken out.

All are from ad72d0b, but for those that have vertex weights or are of all cliques.
"""

import itertools
import pickle
import shutil

import pytest

import parmce

from .support import SAMPLES, lines, maximal_cliques, run, stats_of, vertex_rows

SAVED = SAMPLES / "saved-graph-1"
FOLDERS = SAMPLES / "resume-1"
ODD_CLIQUES = [("7", "007"), ("7", 'say "hi"'), ("#tag", "é"), ("-1", "a,b")]
FOLDER_EDGES = [
    tuple(map(int, row.split())) for row in (FOLDERS / "graph.txt").read_text().splitlines()
]


@pytest.mark.parametrize(
    ("name", "cliques"),
    [
        ("plain.txt", [("ann", "bob", "new york"), ("lone",)]),
        ("window.txt", [("ann", "bob"), ("ann", "new york"), ("lone",)]),
    ],
)
def test_a_saved_graph_opens_whole(name, cliques, tmp_path):
    expected = ODD_CLIQUES + cliques
    assert list(parmce.cliques(parmce.read_graph(SAVED / name), sorted=True)) == expected
    assert run("count", SAVED / name).stdout == f"{len(expected)}\n"
    run("incremental --initial", SAVED / name, "--save-graph", tmp_path / "again")
    assert list(parmce.cliques(parmce.read_graph(tmp_path / "again"), sorted=True)) == expected


def test_a_saved_graph_goes_on():
    printed = run("incremental --sorted --initial", SAVED / "plain.txt", stdin="lone ann\n").stdout
    assert printed == "- lone\n+ ann lone\n# batch 1\n"


def test_a_saved_window_goes_on_with_the_time_of_each_edge():
    rows = lines(("x", "y", time) for time in (12.9, 13, 14.2, 14.25, 15, 16, 17))
    command = "incremental --batch 1 --time-column 3 --window 5 --min-size 2 --sorted --initial"
    assert run(command, SAVED / "window.txt", stdin=rows).stdout == (
        '+ x y\n# batch 1\n- ann "new york"\n# batch 2\n# batch 3\n- 7 "say ""hi"""\n# batch 4\n'
        "- 7 007\n- #tag é\n# batch 5\n- ann bob\n# batch 6\n- -1 a,b\n# batch 7\n"
    )


@pytest.mark.parametrize("sample", ["enumerate", "count-by-vertex"])
def test_a_half_finished_folder_goes_on(sample, tmp_path):
    state = shutil.copytree(FOLDERS / sample, tmp_path / "state")
    kept = (state / "parts.log").read_text().count("\n")
    cliques = maximal_cliques(FOLDER_EDGES)
    command, expected = "enumerate", lines(cliques)
    if sample == "count-by-vertex":
        command = "count --by vertex --min-size 6"
        expected = vertex_rows([c for c in cliques if len(c) >= 6], set().union(*FOLDER_EDGES))
    done = run(command, FOLDERS / "graph.txt", "--resume", state, "--stats")
    assert sorted(done.stdout.splitlines()) == sorted(expected.splitlines())
    assert stats_of(done)["parts"]["resumed"] == kept > 0
    assert stats_of(done)["parts"]["run"] > 0


def test_a_half_finished_shard_of_labels_that_cannot_be_sorted_stays_that_shard(tmp_path):
    state = shutil.copytree(FOLDERS / "shard-of-frozensets", tmp_path / "state")
    edges = [(frozenset([u]), frozenset([v])) for u, v in reversed(FOLDER_EDGES)]
    in_that_release = {4: 10, 5: 66, 6: 117, 7: 31, 8: 6, 9: 2}
    assert parmce.count_by_size(edges, shard="1/2", resume=state) == in_that_release


@pytest.mark.parametrize(
    ("name", "cliques"),
    [
        ("graph-1.pickle", [("a", "b", "c"), ("d",)]),
        ("graph-1-objects.pickle", [(1, "a", (2, 3)), (1, frozenset([4])), (2.5,)]),
    ],
)
def test_a_pickled_graph_loads(name, cliques):
    graph = pickle.loads((SAMPLES / name).read_bytes())
    assert isinstance(graph, parmce.Graph)
    assert list(parmce.cliques(graph, sorted=True)) == cliques


def test_a_pickled_graph_keeps_its_vertex_weights():
    graph = pickle.loads((SAMPLES / "graph-2.pickle").read_bytes())
    assert list(parmce.cliques(graph, sorted=True)) == [("1", "2", "3"), ("3", "4")]
    assert list(parmce.cliques(graph, heaviest=True)) == [("3", "4")]


@pytest.mark.parametrize("sample", ["largest", "heaviest"])
def test_a_half_finished_folder_of_the_best_cliques_goes_on(sample, tmp_path):
    state = shutil.copytree(FOLDERS / sample, tmp_path / "state")
    kept = (state / "parts.log").read_text().count("\n")
    edges = [
        tuple(map(int, row.split())) for row in (FOLDERS / "ties.txt").read_text().splitlines()
    ]
    rows = (FOLDERS / "weights.txt").read_text().splitlines()
    weights = dict(map(int, row.split()) for row in rows)
    options = ["--vertex-weights", FOLDERS / "weights.txt"] if sample == "heaviest" else []
    measure = (lambda clique: sum(map(weights.get, clique))) if options else len
    cliques = maximal_cliques(edges)
    greatest = max(map(measure, cliques))
    done = run(
        f"enumerate --{sample}", FOLDERS / "ties.txt", *options, "--resume", state, "--stats"
    )
    expected = lines(clique for clique in cliques if measure(clique) == greatest)
    assert sorted(done.stdout.splitlines()) == sorted(expected.splitlines())
    assert stats_of(done)["parts"]["resumed"] == kept > 0
    assert stats_of(done)["parts"]["run"] > 0


def test_a_half_finished_folder_of_all_cliques_goes_on(tmp_path):
    state = shutil.copytree(FOLDERS / "all-cliques", tmp_path / "state")
    kept = (state / "parts.log").read_text().count("\n")
    cliques = {
        part
        for clique in maximal_cliques(FOLDER_EDGES)
        for size in range(1, 8)
        for part in itertools.combinations(clique, size)
    }
    command = "count --all-cliques --max-size 7 --by vertex"
    done = run(command, FOLDERS / "graph.txt", "--resume", state, "--stats")
    assert done.stdout == vertex_rows(cliques, set().union(*FOLDER_EDGES))
    assert stats_of(done)["parts"]["resumed"] == kept > 0
    assert stats_of(done)["parts"]["run"] > 0
