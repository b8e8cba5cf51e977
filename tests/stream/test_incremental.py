"""`parmce incremental` on files: its lines, its options and the public streams."""

import csv
import gzip
import io
import itertools
import json
import random

import pytest

from support.changes import Model, batches_of, in_order, mixed_rows, parse_batches, row_text
from support.commands import run, stats_of
from support.oracle import edge_list, moon_moser, random_graph
from support.public import each_expected, public

DIAMOND = "0 1\n0 2\n1 2\n1 3\n2 3\n"


def incremental(*arguments, **options):
    return run("incremental", *arguments, **options)


def count_rows(text):
    return [line.split("\t")[:6] for line in text.splitlines()]


def write(path, text):
    path.write_text(text)
    return path


@pytest.mark.parametrize("subsumed", ["search", "store"])
@pytest.mark.parametrize("algorithm", ["parimce", "imce"])
@pytest.mark.parametrize("size", [1, 7, 60])
def test_lines_are_the_difference_of_two_enumerations(size, algorithm, subsumed, tmp_path):
    initial, rows = random_graph(8, 0.5, size), mixed_rows(13, 400, size)
    model = Model(initial)
    options = ["--batch", size, "--algorithm", algorithm, "--subsumed", subsumed, "-t", 3]
    file = write(tmp_path / "initial.txt", edge_list(initial))
    found = parse_batches(incremental("--initial", file, *options, stdin=row_text(rows)).stdout)
    assert in_order(found) == [model.apply(batch) for batch in batches_of(rows, size)]


@pytest.mark.parametrize("sort", [[], ["--sorted"]])
def test_batches_of_many_blocks_keep_their_order(sort):
    edges = random_graph(75, 0.7, 1)
    random.Random(1).shuffle(edges)
    rows, model = [("+", *edge) for edge in edges], Model()
    size = len(rows) - 100
    found = parse_batches(incremental("--batch", size, "-t", 4, *sort, stdin=row_text(rows)).stdout)
    assert (found if sort else in_order(found)) == list(map(model.apply, batches_of(rows, size)))


def test_a_batch_reports_its_net_change():
    rows = "a b\n- a b\n- x y\nc c\n" + "a b\nd\n- a b\n+ a b\n"
    done = incremental("--batch", 4, "--sorted", "--stats", stdin=rows)
    assert done.stdout == "+ a\n+ b\n+ c\n# batch 1\n- a\n- b\n+ a b\n+ d\n# batch 2\n"
    stats = stats_of(done)
    figures = {"vertices": 4, "edges": 1, "self_loops": 1, "duplicate_edges": 0, "cliques": 3}
    assert stats.items() >= {**figures, "complete": True, "rows": 8, "batches": 2}.items()
    assert {"threads", "kernel"} < stats.keys()
    assert {"read", "rank", "search"} < stats["seconds"].keys()


def test_a_batch_is_a_thousand_rows():
    assert incremental(stdin="1 2\n" * 1001).stdout == "+ 1 2\n# batch 1\n# batch 2\n"


def test_an_empty_stream_has_no_batches():
    assert incremental().stdout == ""
    assert (
        incremental("--count").stdout == "batch\tinserted\tdeleted\tnew\tgone\tcliques\tseconds\n"
    )


def test_members_are_written_as_enumerate_writes_them():
    labels = [
        "b",
        '"a b"',
        "10",
        "9",
        "007",
        "é",
        "9" * 25,
        "1" + "0" * 25,
        "prefix-12",
        "prefix-11",
    ]
    text = "".join(f"{u} {v}\n" for i, u in enumerate(labels) for v in labels[:i])
    for options in ([], ["--sorted"]):
        line = run("enumerate", stdin=text).stdout
        assert incremental(*options, stdin=text).stdout == f"+ {line}# batch 1\n"


def test_jsonl_and_csv():
    rows = 'a "b,c"\n- a "b,c"\n'
    options = ["--batch", 1, "--sorted", "--delimiter", "space", "--output-format"]
    lines = incremental(*options, "jsonl", stdin=rows).stdout.splitlines()
    assert list(map(json.loads, lines)) == [
        {"batch": 1, "sign": "+", "clique": ["a", "b,c"]},
        {"batch": 1, "end": True},
        {"batch": 2, "sign": "-", "clique": ["a", "b,c"]},
        {"batch": 2, "sign": "+", "clique": ["a"]},
        {"batch": 2, "sign": "+", "clique": ["b,c"]},
        {"batch": 2, "end": True},
    ]
    assert incremental(*options, "csv", stdin=rows).stdout == (
        'batch,sign,clique,vertex\n1,+,1,a\n1,+,1,"b,c"\n'
        '2,-,2,a\n2,-,2,"b,c"\n2,+,3,a\n2,+,4,"b,c"\n'
    )
    figures = {"batch": 2, "inserted": 0, "deleted": 1, "new": 2, "gone": 1, "cliques": 2}
    last = incremental("--count", *options, "jsonl", stdin=rows).stdout.splitlines()[-1]
    assert json.loads(last).items() > figures.items()
    table = csv.DictReader(io.StringIO(incremental("--count", *options, "csv", stdin=rows).stdout))
    assert list(table)[-1].items() > {(name, str(value)) for name, value in figures.items()}


@pytest.mark.parametrize("subsumed", ["search", "store"])
def test_counts_keep_to_the_size_bounds(subsumed, tmp_path):
    initial, rows = random_graph(12, 0.6, 1), mixed_rows(14, 200, 1)
    model, expected = Model(initial, sizes=range(3, 5)), []
    for number, batch in enumerate(batches_of(rows, 25), 1):
        before = set(model.edges)
        gone, new = model.apply(batch)
        changed = (set(model.edges) - before, before - set(model.edges), new, gone, model.cliques)
        expected.append([str(number), *(str(len(items)) for items in changed)])
    file = write(tmp_path / "initial.txt", edge_list(initial))
    options = ["--batch", 25, "--min-size", 3, "--max-size", 4, "--subsumed", subsumed]
    done = incremental("--count", "--initial", file, *options, stdin=row_text(rows))
    assert count_rows(done.stdout)[1:] == expected


@pytest.mark.parametrize("threads", [1, 3])
def test_counts_when_dense_groups_come_and_go_among_other_edges(threads):
    rng, rows = random.Random(threads), []
    groups = [list(itertools.combinations(rng.sample(range(150), 70), 2)) for _ in range(3)]
    for sign, group in zip("++-+-", [0, 1, 0, 2, 1], strict=True):
        rows += [(sign, *edge) for edge in groups[group]]
        rows += [("+", rng.randrange(150), rng.randrange(150, 200)) for _ in range(60)]
    size = len(rows) // 5
    expected = [
        [str(len(new)), str(len(gone))] for gone, new in map(Model().apply, batches_of(rows, size))
    ]
    done = incremental("--count", "--batch", size, "-t", threads, stdin=row_text(rows))
    assert [row[3:5] for row in count_rows(done.stdout)[1:]] == expected


def test_a_total_beyond_64_bits(tmp_path):
    file = write(tmp_path / "initial.txt", edge_list([*moon_moser(45), (900, 901), (901, 902)]))
    done = incremental("--count", "--initial", file, "--batch", 1, stdin="900 902\n- 900 901\n")
    assert [row[5] for row in count_rows(done.stdout)[1:]] == [str(3**45 + 1), str(3**45 + 2)]


def timed_rows(count, seed):
    rng = random.Random(seed)
    return [(*row, rng.randrange(100) / 2) for row in mixed_rows(10, count, seed)]


def timed_text(rows):
    return "".join(f"{u} {v} {time} {sign}1\n" for sign, u, v, time in rows)


TIMED = ["--time-column", 3, "--sign-column", 4]


@pytest.mark.parametrize("window", [None, 0, 6.5])
def test_time_order_signs_and_windows(window):
    rows, model = timed_rows(300, 2), Model(window=window)
    options = [] if window is None else ["--window", window]
    found = parse_batches(
        incremental(*TIMED, "--batch", 9, *options, stdin=timed_text(rows)).stdout
    )
    rows.sort(key=lambda row: row[3])
    assert in_order(found) == [model.apply(batch) for batch in batches_of(rows, 9)]


def test_dates_and_initial_edges_under_a_window(tmp_path):
    rows = "u,v,day\nc,d,2024-03-02\nb,c,2024-03-01\ne,f,2024-03-03\n"
    options = ["--time-column", "day", "--window", 2 * 86400, "--batch", 1, "--count"]
    done = incremental(*options, "--initial", write(tmp_path / "g.txt", "a b\n"), stdin=rows)
    assert [row[2] for row in count_rows(done.stdout)[1:]] == ["0", "0", "2"]


@pytest.mark.parametrize("name", ["graph.txt", "graph.gz"])
def test_a_restart_under_a_window_continues_exactly(name, tmp_path):
    rows = sorted(timed_rows(200, 3), key=lambda row: row[3])
    options = [*TIMED, "--window", 9, "--batch", 10, "--save-graph", tmp_path / name]
    found = parse_batches(incremental(*options, stdin=timed_text(rows[:100])).stdout)
    options += ["--initial", tmp_path / name]
    found += parse_batches(incremental(*options, stdin=timed_text(rows[100:])).stdout)
    model = Model(window=9)
    assert in_order(found) == [model.apply(batch) for batch in batches_of(rows, 10)]
    assert run("count", tmp_path / name).stdout == f"{len(model.cliques)}\n"


def test_the_first_format_with_times_is_still_read(tmp_path):
    saved = "# parmce graph 1\n# column 3: last seen\nalone\na b 5\nb c 1e+09\n"
    options = ["--time-column", 3, "--window", 10, "--initial", write(tmp_path / "g", saved)]
    done = incremental(*options, "--sorted", stdin="x y 1000000001\n")
    assert done.stdout == "- a b\n+ a\n# batch 1 at 15\n+ x y\n# batch 2 at 1000000001\n"


def test_a_saved_graph_keeps_isolated_vertices_and_odd_labels(tmp_path):
    rows = 'x,"#a"\n"a b","say ""hi"""\nx,"-"\n007,7\n"+",é\nlone,lone\n'
    saved, options = tmp_path / "saved", ["--delimiter", ",", "--no-header"]
    incremental(*options, "--save-graph", saved, stdin=rows)
    expected = run("enumerate", "--sorted", *options, stdin=rows).stdout
    assert run("enumerate", "--sorted", saved).stdout == expected
    done = incremental("--initial", saved, *options, "--sorted", stdin='lone,"a b"\n')
    assert done.stdout == '- lone\n+ "a b" lone\n# batch 1\n'


def test_input_options_apply_to_the_initial_graph_where_they_can(tmp_path):
    table = write(tmp_path / "old.txt", "t1 a b\nt2 b c\n")
    matrix = "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n"
    done = incremental("--columns", "2,3", "--initial", table, "--sorted", stdin="t3 a c\n")
    assert done.stdout == "- a b\n- b c\n+ a b c\n# batch 1\n"
    stream = write(tmp_path / "new.txt", "t3 1 3\n")
    done = incremental(stream, "--columns", "2,3", "--initial", "-", stdin=matrix)
    assert done.stdout == "+ 1 3\n# batch 1\n"


def test_a_bad_row_comes_after_the_whole_batches_before_it(tmp_path):
    saved, output = tmp_path / "saved", tmp_path / "changes.gz"
    rows = "1 2 1\n2 3 1\n3 4 1\n4 5 oops\n"
    options = ["--sign-column", 3, "--batch", 2, "--save-graph", saved, "-o", output, "--sorted"]
    done = incremental(*options, stdin=rows, status=1)
    assert "line 4" in done.stderr
    assert gzip.decompress(output.read_bytes()) == b"+ 1 2\n+ 2 3\n# batch 1\n"
    assert run("enumerate", "--sorted", saved).stdout == "1 2\n2 3\n"


def test_a_run_that_fails_at_once_leaves_the_saved_graph_alone(tmp_path):
    saved = write(tmp_path / "saved", "1 2\n")
    incremental(tmp_path / "missing", "--save-graph", saved, status=1)
    incremental("--save-graph", saved, "--sign-column", 3, stdin="1 2 1\n1 3 x\n", status=1)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["1 2\n"]
    done = incremental("--save-graph", tmp_path / "no/folder", stdin=DIAMOND, status=1)
    assert done.stdout == ""


@pytest.mark.parametrize(
    "options",
    [
        "--window 5",
        "--time-column 3 --window nan",
        "--time-column 3 --max-wait 1",
        "--in-order",
        "--batch 0",
        "--plot a.png",
        "--initial -",
        "--min-size 3 --max-size 2",
        "--initial g.txt -o g.txt",
    ],
)
def test_wrong_usage(options, tmp_path):
    file = write(tmp_path / "g.txt", DIAMOND)
    assert incremental(*options.split(), stdin=DIAMOND, status=2, cwd=tmp_path).stdout == ""
    assert file.read_text() == DIAMOND


def test_plot(tmp_path):
    pytest.importorskip("matplotlib")
    incremental("--count", "--batch", 2, "--plot", tmp_path / "a.svg", stdin=DIAMOND)
    assert "batch by batch" in (tmp_path / "a.svg").read_text()
    timed = ["--time-column", 3, "--every", 0, "--count", "--plot", tmp_path / "a.svg"]
    incremental(*timed, stdin="a b 2024-03-05\nb c 2024-03-09\n")
    assert "2024-Mar" in (tmp_path / "a.svg").read_text()


@pytest.mark.parametrize("subsumed", ["search", "store"])
@pytest.mark.parametrize("window", [None, 604800])
def test_the_college_tables(window, subsumed):
    options = ["--time-column", 3, "--window", window, "--batch", 1000] if window else []
    stream = public("streams/CollegeMsg.txt.gz")
    name = f"CollegeMsg.batch1000{f'.window{window}' if window else ''}.expected.tsv"
    table = public(f"streams/{name}").read_text()
    done = incremental(stream, "--count", "--subsumed", subsumed, *options)
    assert count_rows(done.stdout) == count_rows(table)


@each_expected("streams/")
def test_a_public_stream_ends_at_its_count(expected):
    # The largest have the same graph, and in fewer batches they take less time.
    batch = 1000 if expected.cliques < 1_000_000 else 50_000
    options = [*expected.options.split(), "--batch", batch]
    done = incremental(public(expected.file), "--count", "--stats", *options)
    assert count_rows(done.stdout)[-1][5] == str(expected.cliques)
    stats = stats_of(done)
    assert (stats["vertices"], stats["edges"]) == (expected.vertices, expected.edges)
