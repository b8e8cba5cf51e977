"""`parmce incremental` with late rows, vertices that leave and return, and restarts."""

import csv
import io
import json
import random
from collections import defaultdict
from pathlib import Path

import pytest

from support.changes import Model, batches_of, in_order, live_rows, live_text, parse_batches
from support.commands import run, stats_of
from support.oracle import edge_list, random_graph

WINDOW = ["--time-column", 3, "--window", 8]
SAMPLE = Path(__file__).parents[1] / "samples/saved-graph-1/clock.txt"


def incremental(*arguments, **options):
    return run("incremental", *arguments, **options)


def in_lines(text):
    return [sorted(part.split("\n")[1:-1]) for part in f"\n{text}".split("# batch")[:-1]]


def parse(text, output_format, count):
    if output_format == "text":
        return in_order(parse_batches(text))
    if output_format == "jsonl":
        lines = [line for line in map(json.loads, text.splitlines()) if "end" not in line]
        changes = [(line["batch"], line["sign"], line["clique"]) for line in lines]
    else:
        cliques = defaultdict(list)
        for batch, sign, number, vertex, _time in list(csv.reader(io.StringIO(text)))[1:]:
            cliques[int(batch), sign, number].append(vertex)
        changes = [(batch, sign, members) for (batch, sign, _), members in cliques.items()]
    batches = [([], []) for _ in range(count)]
    for batch, sign, members in changes:
        batches[batch - 1][sign == "+"].append(tuple(map(int, members)))
    return in_order(batches)


@pytest.mark.parametrize("drop_isolated", [False, True])
@pytest.mark.parametrize("subsumed", ["search", "store"])
@pytest.mark.parametrize("algorithm", ["parimce", "imce"])
@pytest.mark.parametrize(("size", "output_format"), [(1, "text"), (9, "jsonl"), (70, "csv")])
def test_lines_follow_the_model(size, output_format, algorithm, subsumed, drop_isolated, tmp_path):
    initial, rows = [*random_graph(7, 0.5, size), (30, 30)], live_rows(400, size)
    model = Model(initial, window=8, drop_isolated=drop_isolated)
    (tmp_path / "initial").write_text(edge_list(initial))
    options = ["--batch", size, "--algorithm", algorithm, "--subsumed", subsumed, "-t", 3]
    options += ["--output-format", output_format, *["--drop-isolated"] * drop_isolated]
    options += ["--initial", tmp_path / "initial", "--stats"]
    done = incremental(*WINDOW, "--in-order", *options, stdin=live_text(rows))
    expected = list(map(model.apply, batches_of(rows, size)))
    assert parse(done.stdout, output_format, len(expected)) == expected
    figures = {"vertices": len(model.vertices), "edges": len(model.edges), "late": model.late}
    assert stats_of(done).items() >= {**figures, "cliques": len(model.cliques)}.items()
    assert model.late > 0


@pytest.mark.parametrize("subsumed", ["search", "store"])
@pytest.mark.parametrize(("low", "high"), [(0, 9), (1, 1), (2, 3)])
@pytest.mark.parametrize("drop_isolated", [False, True])
def test_counts_with_removals_and_no_times(drop_isolated, low, high, subsumed, tmp_path):
    initial, rows = [(1, 2), (3, 3), (40, 40)], [row[:3] for row in live_rows(900, low)]
    model = Model(initial, sizes=range(low, high + 1), drop_isolated=drop_isolated)
    expected = []
    for batch in batches_of(rows, 300 if high == 9 else 11):
        gone, new = model.apply(batch)
        expected.append([str(len(cliques)) for cliques in (new, gone, model.cliques)])
    (tmp_path / "initial").write_text(edge_list(initial))
    options = ["--min-size", low, "--max-size", high, "--batch", 300 if high == 9 else 11]
    options += ["--subsumed", subsumed, *["--drop-isolated"] * drop_isolated]
    text = live_text((*row, "") for row in rows)
    done = incremental("--count", "--initial", tmp_path / "initial", *options, stdin=text)
    assert [line.split("\t")[3:6] for line in done.stdout.splitlines()[1:]] == expected


@pytest.mark.parametrize("size", [1, 13])
def test_rows_that_are_in_order_need_no_sorting(size):
    text = "5\n- 6\n" + live_text(live_rows(300, size, late=0))
    options = [*WINDOW, "--batch", size, "--sorted", "--stats"]
    taken, waited = (incremental(*options, *more, stdin=text) for more in (["--in-order"], []))
    assert taken.stdout == waited.stdout != ""
    assert stats_of(taken)["late"] == stats_of(waited)["late"] == 0


def test_sorting_keeps_a_row_without_a_time_behind_its_neighbour():
    text = "z\nc d 9\n- a\na b 1\n- z\n"
    done = incremental("--time-column", 3, "--batch", 1, "--sorted", stdin=text)
    assert in_lines(done.stdout) == [["+ a b"], [], ["+ z"], ["+ c d"], ["+ b", "- a b"]]


@pytest.mark.parametrize("seed", range(4))
def test_restarts_continue_exactly(seed, tmp_path):
    size, drop_isolated = [1, 5][seed % 2], seed < 2
    rows = live_rows(60 * size, seed, late=0.4)
    cuts = sorted(random.Random(seed).sample(range(size, len(rows), size), 5))
    model, saved = Model(window=8, drop_isolated=drop_isolated), tmp_path / "saved.gz"
    options = [*WINDOW, "--in-order", "--batch", size, "--save-graph", saved, "--stats"]
    options += ["--drop-isolated"] * drop_isolated
    found, late = [], 0
    for begin, end in zip([0, *cuts], [*cuts, len(rows)], strict=True):
        initial = ["--initial", saved] if begin else []
        done = incremental(*options, *initial, stdin=live_text(rows[begin:end]))
        found += parse_batches(done.stdout)
        late += stats_of(done)["late"]
    assert in_order(found) == list(map(model.apply, batches_of(rows, size)))
    assert late == model.late


def test_the_clock_is_saved_even_when_no_edge_is(tmp_path):
    options = [*WINDOW, "--in-order", "--drop-isolated", "--save-graph", tmp_path / "saved"]
    incremental(*options, stdin="a b 1\n- x y 100\n")
    assert run("count", tmp_path / "saved").stdout == "0\n"
    options += ["--initial", tmp_path / "saved"]
    incremental(*options, stdin="")
    assert incremental(*options, stdin="a b 92\nc d 93\n").stdout == "+ c d\n# batch 1 at 100\n"


def test_a_stored_clock_is_still_read_and_written(tmp_path):
    options = [*WINDOW, "--in-order", "--initial", SAMPLE, "--min-size", 2, "--batch", 1]
    done = incremental(*options, stdin="x y 12\nx y 13\nx z 24.5\n")
    assert in_lines(done.stdout) == [[], ["+ x y"], ["+ x z", '- ann "new york"', "- x y"]]
    assert run("enumerate", "--sorted", SAMPLE).stdout == 'ann bob\nann "new york"\nlone\n'
    incremental(*options, "--save-graph", tmp_path / "again")
    assert (tmp_path / "again").read_text() == SAMPLE.read_text()


def test_a_graph_without_a_clock_goes_on_from_its_latest_edge():
    options = [*WINDOW, "--in-order", "--initial", SAMPLE.with_name("window.txt"), "--min-size", 2]
    assert incremental(*options, stdin="x y 4\nx z 5\n").stdout == "+ x z\n# batch 1 at 12\n"


def test_a_damaged_clock_is_refused(tmp_path):
    (tmp_path / "saved").write_text(SAMPLE.read_text().replace("20", "soon"))
    done = incremental(*WINDOW, "--in-order", "--initial", tmp_path / "saved", status=1)
    assert "line 3" in done.stderr


def test_a_deletion_without_its_time_is_not_taken_for_a_removal():
    done = incremental(*WINDOW, "--in-order", stdin="1 2 5\n- 1 6\n", status=1)
    assert "line 2: the time is missing" in done.stderr
