"""The name of -o chooses the format, and `count` writes its tables in each."""

import csv
import gzip
import io
import json
import os
import random
from pathlib import Path

import pandas as pd
import pyarrow.parquet as pq
import pytest

from support import jobs, oracle
from support.commands import run, shell
from support.public import EXPECTED, public

GRAPH = "a b\nb c\nc a\nc d\n"
FORMATS = ["csv", "jsonl", "parquet"]


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def table_of(*options, output_format, stdin):
    """The rows that `count` writes, with the types of their format."""
    run("count", *options, "-o", f"out.{output_format}", stdin=stdin)
    if output_format == "parquet":
        return pq.read_table("out.parquet").to_pylist()
    text = Path(f"out.{output_format}").read_bytes().decode()
    if output_format == "jsonl":
        return [json.loads(line) for line in text.split("\n")[:-1]]
    rows = csv.DictReader(io.StringIO(text, newline=""))
    return [{k: v if k == "vertex" else int(v) for k, v in row.items()} for row in rows]


@pytest.mark.parametrize("name", ["x.csv", "X.JSONL", "x.parquet", "x.txt.csv.gz", "x.jsonl.gz"])
@pytest.mark.parametrize("command", ["enumerate --sorted", "communities -k 3", "count --by vertex"])
def test_a_name_chooses_the_format(command, name):
    meant = name.lower().removesuffix(".gz").rpartition(".")[2]
    assert run(*command.split(), "-o", name, stdin=GRAPH).stderr == ""
    run(*command.split(), "--output-format", meant, "-o", "named", stdin=GRAPH)
    data = Path(name).read_bytes()
    assert (gzip.decompress(data) if ".gz" in name else data) == Path("named").read_bytes()


def test_a_name_chooses_the_format_of_changes():
    run("incremental", "-o", "x.csv", stdin="a b\n")
    assert Path("x.csv").read_text() == "batch,sign,clique,vertex\n1,+,1,a\n1,+,1,b\n"
    run("incremental", "--count", "-o", "x.jsonl", stdin="a b\n")
    assert json.loads(Path("x.jsonl").read_text())["cliques"] == 1


@pytest.mark.parametrize("name", ["x", "x.tsv", "x.csv.txt", "csv", "x.csv.d/x", ".csv"])
def test_any_other_name_is_text(name):
    os.mkdir("x.csv.d")
    run("enumerate", "-o", name, stdin="a b\n")
    assert Path(name).read_text() == "a b\n"


@pytest.mark.parametrize(
    "command",
    [
        *(f"enumerate -o x.{s}" for s in ("xlsx", "json", "gexf", "GraphML", "tar", "tar.gz")),
        "count -o x.json.zst",
        "communities -k 3 -o x.xlsx",
        "incremental -o x.parquet",
        "incremental --save-graph x.graphml",
        "profile -o x.csv",
    ],
)
def test_a_name_that_promises_another_format_is_refused(command):
    run(*command.split(), stdin=GRAPH, status=2)
    assert os.listdir() == []


def test_the_option_overrules_the_name():
    run("enumerate", "-o", "x.csv", "--output-format", "text", stdin="a b\n")
    run("enumerate", "-o", "x.json", "--output-format", "jsonl", stdin="a b\n")
    assert (Path("x.csv").read_text(), Path("x.json").read_text()) == ("a b\n", '["a","b"]\n')


def test_pandas_finds_every_clique_of_a_public_graph():
    file = "graphs/wiki-Vote.txt"
    run("enumerate", public(file), "--threads", 32, "-o", "c.csv.gz")
    assert pd.read_csv("c.csv.gz")["clique"].nunique() == EXPECTED[file].cliques


@pytest.mark.sanitized(output_format=["csv"])
@pytest.mark.parametrize("options", [[], ["--resume", "state"]])
@pytest.mark.parametrize("output_format", FORMATS)
def test_tables_equal_the_oracle(output_format, options):
    rng = random.Random(1)
    edges = [(rng.randrange(700), rng.randrange(700)) for _ in range(6000)]
    cliques, vertices = oracle.maximal_cliques(edges), sorted(set().union(*edges))

    def table(*more):
        shell("rm -rf state")
        stdin = oracle.edge_list(edges)
        return table_of(*more, *options, "-t", 3, output_format=output_format, stdin=stdin)

    assert table() == [{"cliques": len(cliques)}]
    sizes = [{"size": size, "cliques": n} for size, n in jobs.by_size(cliques).items()]
    assert table("--by", "size") == sizes
    assert table("--by", "vertex") == [
        {"vertex": str(v), "cliques": n, "largest": largest}
        for v, (n, largest) in jobs.by_vertex(cliques, vertices).items()
    ]


@pytest.mark.parametrize("output_format", FORMATS)
def test_an_estimate_has_its_interval_in_whole_numbers(output_format):
    exact = table_of("--estimate", "--by", "size", output_format=output_format, stdin="a b\n")
    assert [list(row.items()) for row in exact] == [
        [("size", 2), ("cliques", 1), ("low", 1), ("high", 1)]
    ]
    hard = oracle.edge_list(oracle.random_graph(170, 0.9, 1))
    (row,) = table_of("--estimate", "--time-limit", 0.5, output_format=output_format, stdin=hard)
    assert 10**9 < row["low"] < row["cliques"] < row["high"]
    assert set(map(type, row.values())) == {int}


@pytest.mark.sanitized(output_format=["jsonl"], pairs=[700])
@pytest.mark.parametrize("pairs", [63, 64, 65, 128, 700])
@pytest.mark.parametrize("output_format", FORMATS)
def test_counts_of_any_size(output_format, pairs):
    matching = oracle.edge_list((2 * i, 2 * i + 1) for i in range(pairs))
    rows = table_of("--complement", "--by", "vertex", output_format=output_format, stdin=matching)
    each = 2 ** (pairs - 1)
    spelled = str(each) if output_format == "parquet" and each >= 2**63 else each
    assert rows == [
        {"vertex": str(v), "cliques": spelled, "largest": pairs} for v in range(2 * pairs)
    ]


def test_zeros_inside_a_long_count_are_kept():
    """Each of 40 cliques of ten gives an independent set one of its vertices."""
    groups = "".join(" ".join(map(str, range(v, v + 10))) + "\n" for v in range(0, 400, 10))
    assert run("count", "--format", "groups", "--complement", stdin=groups).stdout == f"{10**40}\n"


@pytest.mark.parametrize("output_format", FORMATS)
def test_a_table_without_rows(output_format):
    assert table_of("--by", "vertex", output_format=output_format, stdin="") == []
    assert table_of("--by", "size", "--min-size", 9, output_format=output_format, stdin=GRAPH) == []


@pytest.mark.parametrize("output_format", FORMATS)
def test_labels_stay_text(output_format):
    labels = ["-1", "=1+1", "@x", 'a "b", c', "two\nlines\t"]
    stdin = "source,target\n" + "".join('"{}",z\n'.format(s.replace('"', '""')) for s in labels)
    rows = table_of("--by", "vertex", output_format=output_format, stdin=stdin)
    guarded = ["'" * (output_format == "csv" and s[0] in "=@") + s for s in labels]
    assert [row["vertex"] for row in rows] == [*guarded, "z"]


def test_a_long_table_keeps_its_order_on_many_threads():
    path = oracle.edge_list((v, v + 1) for v in range(200_000))
    run("count", "--by", "vertex", "-t", 8, "-o", "out.gz", stdin=path)
    rows = gzip.decompress(Path("out.gz").read_bytes()).decode().splitlines()
    assert rows == [f"{v}\t{1 + (0 < v < 200_000)}\t2" for v in range(200_001)]
