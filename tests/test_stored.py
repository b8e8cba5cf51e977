"""What users stored opens, whole. Add to these samples, and never change one.

Most were written by ad72d0b. 41ec4e6 wrote those with vertex weights or of all cliques, and those
that are said to be from it; 0.2.0 wrote resume-2. The folders have had parts taken out.
"""

import gzip
import itertools
import pickle
import shutil
from pathlib import Path

import pytest

import parmce
from support import jobs, oracle
from support.commands import run, stats_of
from support.oracle import maximal_cliques
from support.reading import weights_of

SAMPLES = Path(__file__).with_name("samples")
SAVED = SAMPLES / "saved-graph-1"
FOLDERS = SAMPLES / "resume-1"
ODD_CLIQUES = [("7", "007"), ("7", 'say "hi"'), ("#tag", "é"), ("-1", "a,b")]


def numbers_in(name):
    return [tuple(map(int, row.split())) for row in (FOLDERS / name).read_text().splitlines()]


FOLDER_EDGES, TIED_EDGES = numbers_in("graph.txt"), numbers_in("ties.txt")
FOLDER_CLIQUES = maximal_cliques(FOLDER_EDGES)


def vertex_rows(cliques):
    table = jobs.by_vertex(cliques, sorted(set().union(*FOLDER_EDGES)))
    return [f"{v}\t{count}\t{largest}" for v, (count, largest) in table.items()]


@pytest.fixture
def resume(tmp_path):
    """Goes on with a half-finished folder, and returns the lines of the output."""

    def resume(sample, command, *arguments):
        state = shutil.copytree(SAMPLES / sample, tmp_path / "state")
        kept = (state / "parts.log").read_text().count("\n")
        done = run(*command.split(), *arguments, "--resume", state, "--stats", cwd=tmp_path)
        assert stats_of(done)["parts"]["resumed"] == kept > 0
        assert stats_of(done)["parts"]["run"] > 0
        return done.stdout.splitlines()

    return resume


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
    run("incremental", "--initial", SAVED / name, "--save-graph", tmp_path / "again")
    assert list(parmce.cliques(parmce.read_graph(tmp_path / "again"), sorted=True)) == expected


def test_a_saved_graph_goes_on():
    printed = run(
        "incremental", "--sorted", "--initial", SAVED / "plain.txt", stdin="lone ann\n"
    ).stdout
    assert printed == "- lone\n+ ann lone\n# batch 1\n"


def test_a_saved_window_goes_on_with_the_time_of_each_edge():
    rows = "".join(f"x y {time}\n" for time in (12.9, 13, 14.2, 14.25, 15, 16, 17))
    command = "incremental --batch 1 --time-column 3 --window 5 --min-size 2 --sorted --initial"
    assert run(*command.split(), SAVED / "window.txt", stdin=rows).stdout == (
        '+ x y\n# batch 1\n- ann "new york"\n# batch 2\n# batch 3\n- 7 "say ""hi"""\n# batch 4\n'
        "- 7 007\n- #tag é\n# batch 5\n- ann bob\n# batch 6\n- -1 a,b\n# batch 7\n"
    )


def test_a_compressed_window_from_41ec4e6_is_saved_again_as_it_was(tmp_path):
    sample = SAVED / "in-order.txt.gz"
    command = "incremental --time-column 3 --window 10 --in-order --initial"
    run(*command.split(), sample, "--save-graph", tmp_path / "again")
    lines = gzip.decompress(sample.read_bytes()).decode().splitlines()
    assert lines[:3] == (tmp_path / "again").read_text().splitlines()[:3]
    printed = run(*command.split(), tmp_path / "again", "--min-size", 2, stdin="p p 12\n").stdout
    assert printed == '- "new york" é\n# batch 1 at 11.5\n# batch 2 at 12\n'


def test_a_listing_goes_on(resume):
    lines = resume("resume-1/enumerate", "enumerate", FOLDERS / "graph.txt")
    assert sorted(lines) == jobs.lines_of(FOLDER_CLIQUES)


def test_a_count_by_vertex_goes_on(resume):
    command = "count --by vertex --min-size 6"
    lines = resume("resume-1/count-by-vertex", command, FOLDERS / "graph.txt")
    assert lines == vertex_rows(oracle.selected(FOLDER_CLIQUES, min_size=6))


def test_a_listing_that_41ec4e6_began_as_text_under_the_name_of_a_table_goes_on(resume, tmp_path):
    resume("resume-1/named-csv", "enumerate --min-size 7 -o c.csv", FOLDERS / "graph.txt")
    expected = jobs.lines_of(oracle.selected(FOLDER_CLIQUES, min_size=7))
    assert jobs.csv_lines((tmp_path / "c.csv").read_text()) == expected


def test_a_count_of_the_complement_from_41ec4e6_goes_on(resume):
    lines = resume("resume-1/complement", "count --complement --by size", FOLDERS / "graph.txt")
    sizes = jobs.by_size(maximal_cliques(oracle.complement_of(FOLDER_EDGES)))
    assert lines == [f"{size}\t{count}" for size, count in sizes.items()]


@pytest.mark.parametrize(
    ("sample", "in_that_release"),
    [
        ("shard-of-frozensets", {4: 10, 5: 66, 6: 117, 7: 31, 8: 6, 9: 2}),
        ("shard-in-search-order", {4: 12, 5: 65, 6: 98, 7: 31, 8: 5}),  # From 41ec4e6.
    ],
)
def test_a_shard_of_labels_that_cannot_be_sorted_stays_that_shard(
    sample, in_that_release, tmp_path
):
    state = shutil.copytree(FOLDERS / sample, tmp_path / "state")
    edges = [(frozenset([u]), frozenset([v])) for u, v in reversed(FOLDER_EDGES)]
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


def test_a_pickled_graph_keeps_its_edge_weights():
    narrow, wide, plain = pickle.loads((SAMPLES / "graphs-3.pickle").read_bytes())
    assert weights_of(narrow) == {("a", "b"): 1.5, ("a", "c"): 0, ("b", "c"): 20}
    assert weights_of(wide) == {(1, "a"): 10**30, ("a", (2, 3)): 0.25}
    assert (weights_of(plain), plain.edge_count) == (None, 1)


def test_graphs_that_41ec4e6_pickled_load():
    plain, weighted = pickle.loads((SAMPLES / "graphs-1-and-2.pickle").read_bytes())
    assert list(parmce.cliques(plain, sorted=True)) == [("a", "b"), ("b", "c"), ("d",)]
    assert list(parmce.cliques(weighted, sorted=True)) == [(1, "a"), ("a", (2, 3))]
    assert list(parmce.cliques(weighted, heaviest=True)) == [("a", (2, 3))]


def test_pickled_batches_load():
    batches = pickle.loads((SAMPLES / "clique-batches-1.pickle").read_bytes())
    assert [list(batch) for batch in batches] == [
        [("a", "b", "c"), ("c", "d")],
        [(1, 2), (2, 3)],
        [(1, "a"), ("a", (2, 3))],
    ]
    assert batches[1].labels[batches[1].members].tolist() == [1, 2, 2, 3]


@pytest.mark.parametrize("sample", ["resume-1/largest", "resume-2/largest"])
def test_the_largest_cliques_go_on(sample, resume):
    lines = resume(sample, "enumerate --largest", FOLDERS / "ties.txt")
    assert sorted(lines) == jobs.lines_of(c for c in maximal_cliques(TIED_EDGES) if len(c) == 6)


def test_the_largest_below_a_bound_from_41ec4e6_go_on_in_another_format(resume):
    command = "enumerate --largest --max-size 7"
    lines = resume("resume-1/largest-bounded", command, FOLDERS / "graph.txt")
    assert sorted(lines) == jobs.lines_of(c for c in FOLDER_CLIQUES if len(c) == 7)


def test_the_heaviest_cliques_go_on(resume):
    options = ["--vertex-weights", FOLDERS / "weights.txt"]
    lines = resume("resume-1/heaviest", "enumerate --heaviest", FOLDERS / "ties.txt", *options)
    weights = dict(numbers_in("weights.txt"))
    assert sorted(lines) == jobs.lines_of(
        oracle.selected(maximal_cliques(TIED_EDGES), weights=weights)
    )


def test_a_count_of_all_cliques_goes_on(resume):
    cliques = {
        part
        for clique in FOLDER_CLIQUES
        for size in range(1, 8)
        for part in itertools.combinations(clique, size)
    }
    command = "count --all-cliques --max-size 7 --by vertex"
    assert resume("resume-1/all-cliques", command, FOLDERS / "graph.txt") == vertex_rows(cliques)


@pytest.mark.parametrize("options", ["--min-size 2", "--shard 1/2", "--ranking triangles"])
def test_an_old_folder_still_refuses_another_job(options, tmp_path):
    state = shutil.copytree(FOLDERS / "enumerate", tmp_path / "state")
    done = run("enumerate", FOLDERS / "graph.txt", *options.split(), "--resume", state, status=1)
    assert "other options" in done.stderr
