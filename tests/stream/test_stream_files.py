"""`incremental` destroys no file for nothing, and what it leaves unfinished says so."""

import gzip
import io
import os
import re
import signal
from pathlib import Path

import pytest

import parmce
from support import jobs, oracle
from support.commands import live, run, shell, started

TABLE = "source,target,weight\na,b,0.5\n"
LONG = oracle.edge_list((v, v + 1) for v in range(200_000))  # Its changes fill any pipe.


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("options", ["", "--count", "--output-format csv", "--in-order"])
@pytest.mark.parametrize("name", ["c.txt", "c.gz", "c.zip"])
def test_a_failure_before_the_first_batch_leaves_the_output_as_it_was(name, options):
    command = ["incremental", "--time-column", 3, "-o", name, *options.split()]
    run(*command, stdin="a b x\n", status=1)
    assert os.listdir() == []
    Path(name).write_text("old\n")
    run(*command, stdin="a b x\n", status=1)
    assert Path(name).read_text() == "old\n"


def test_an_interrupt_during_the_first_batch_leaves_the_output_as_it_was():
    jobs.save(oracle.moon_moser(30), Path("endless"))
    Path("out").write_text("old\n")
    options = ["--batch", 9999, "--count", "--progress", "-o", "out"]
    with started("incremental", "endless", *options) as process:
        assert process.stderr.readline().startswith(b"parmce: ")
        process.send_signal(signal.SIGINT)
        assert process.wait(jobs.PATIENCE) == 130
    assert Path("out").read_text() == "old\n"


@pytest.mark.parametrize(("stdin", "rows"), [("", ""), ("a\n", "1,+,1,a\n")])
def test_a_run_that_ends_replaces_a_longer_output(stdin, rows):
    for name, read in (("c.csv", bytes), ("c.csv.gz", gzip.decompress)):
        Path(name).write_text("old\n" * 999)
        run("incremental", "-o", name, stdin=stdin)
        assert read(Path(name).read_bytes()).decode() == f"batch,sign,clique,vertex\n{rows}"


@pytest.mark.parametrize("initial", ["mine.csv", "link", "- < mine.csv"])
def test_a_table_of_the_users_is_not_saved_over(initial):
    Path("mine.csv").write_text(TABLE)
    script = "ln -s mine.csv link; echo b,c,1 > rows; parmce incremental rows --save-graph mine.csv"
    assert "did not save" in shell(f"{script} --initial {initial}", status=2).stderr
    assert Path("mine.csv").read_text() == TABLE


def test_nor_is_it_from_python():
    Path("mine.csv").write_text(TABLE)
    with open("mine.csv", "rb") as file:
        for initial in ("mine.csv", file):
            with pytest.raises(parmce.Error, match="did not save"):
                list(parmce.changes([("b", "c")], initial=initial, save_graph="mine.csv"))
    assert Path("mine.csv").read_text() == TABLE


@pytest.mark.parametrize("name", ["g.csv", "g.txt.gz"])
def test_saved_times_are_not_saved_over_without_a_window(name):
    window = ["--time-column", 3, "--window", 60]
    run("incremental", *window, "--save-graph", name, stdin="a b 1\n")
    again = ["incremental", "--initial", name, "--save-graph", name]
    run(*again, *window, stdin="b c 2\n")
    before = Path(name).read_bytes()
    assert "times" in run(*again, stdin="c d\n", status=2).stderr
    with pytest.raises(parmce.Error, match="times"):
        list(parmce.changes([("c", "d")], initial=name, save_graph=name))
    assert Path(name).read_bytes() == before
    assert parmce.read_graph(name).edge_count == 2


def test_a_closed_pipe_leaves_a_saved_graph_that_says_how_far_it_came():
    Path("long.txt").write_text(LONG)
    script = "set -o pipefail; parmce incremental long.txt -q --save-graph g | head -1"
    said = shell(script, status=1).stderr
    (reached,) = re.findall(
        r"(?m)^# stopped early, (after batch \d+, row \d+)$", Path("g").read_text()
    )
    assert reached in said
    assert parmce.read_graph("g").edge_count == int(reached.split()[-1]) < 200_000


@pytest.mark.parametrize(("ending", "status"), [("pipe", 1), ("signal", 130)])
def test_a_run_that_stops_early_draws_what_it_has_and_says_so(ending, status):
    pytest.importorskip("matplotlib")
    with live("--count", "--batch", 1, "--plot", "p.svg") as process:
        process.stdin.write(b"1 2\n")
        process.stdout.readline()
        assert process.stdout.readline().startswith(b"1\t")
        if ending == "pipe":
            process.stdout.close()
            process.stdin.write(b"2 3\n")
        else:
            process.send_signal(signal.SIGINT)
        assert process.wait(jobs.PATIENCE) == status
    assert "stopped early, after batch 1, row 1" in Path("p.svg").read_text()


def test_an_initial_graph_keeps_the_threshold_when_the_columns_do_not_apply():
    matrix = b"%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 9\n3 2 1\n"
    options = {"columns": "2,3", "weight_column": 1, "min_weight": 5, "sorted": True}
    (change,) = parmce.changes(io.BytesIO(b"7 1 3\n"), initial=io.BytesIO(matrix), **options)
    assert (change.new, change.gone) == ([("1", "3")], [("3",)])
