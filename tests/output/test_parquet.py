"""Cliques as Parquet, read back by Arrow and by Polars, which share no code."""

import re

import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import parmce
from support.commands import parmce_with, run, shell, started
from support.oracle import maximal_cliques, random_graph

EDGES = random_graph(60, 0.4, seed=2)
TEXT = "".join(f"{u} {v}\n" for u, v in EDGES)
CLIQUES = [list(map(str, clique)) for clique in maximal_cliques(EDGES)]


def members(file):
    table = pq.read_table(file)
    assert table.schema.names == ["members"]
    assert table.schema[0].type.value_type == pa.string()
    assert pl.read_parquet(file)["members"].to_list() == table["members"].to_pylist()
    return table["members"].to_pylist()


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("members_per_label", [0, 10**6])
def test_many_row_groups(threads, members_per_label, tmp_path):
    triples = [(u, v) for u in range(33) for v in range(u) if u // 3 != v // 3]
    (tmp_path / "graph").write_text("".join(f"{u} {v}\n" for u, v in triples))
    command = parmce_with(
        "parmce._write.parquet", _MEMBERS_PER_GROUP=1, _MEMBERS_PER_LABEL=members_per_label
    )
    arguments = ["enumerate", tmp_path / "graph", "--sorted", "-t", threads]
    with started(*arguments, "--output-format", "parquet", command=command) as process:
        (tmp_path / "out").write_bytes(process.communicate()[0])
    assert pq.read_metadata(tmp_path / "out").num_row_groups > 1
    found = members(tmp_path / "out")
    assert len(found) == 3**11
    assert found == [line.split() for line in run(*arguments).stdout.splitlines()]


@pytest.mark.parametrize(
    ("stdin", "options", "expected"),
    [
        (TEXT, [], CLIQUES),
        (TEXT, ["--limit", 3], CLIQUES[:3]),
        (TEXT, ["--resume", "state"], CLIQUES),
        (TEXT, ["--min-size", 99], []),
        ("", [], []),
        ('"=a ""b""" é\n007\n', [], [["007"], ['=a "b"', "é"]]),
    ],
    ids=["all", "limit", "resume", "none", "empty", "labels"],
)
def test_the_rows_are_the_cliques(stdin, options, expected, tmp_path):
    arguments = ["enumerate", "--sorted", "--output-format", "parquet", "-o", "out", *options]
    run(*arguments, stdin=stdin, cwd=tmp_path)
    assert members(tmp_path / "out") == expected


def test_a_compressed_file_holds_the_same(tmp_path):
    script = "echo a b | parmce enumerate --output-format parquet -o out.gz; gunzip out.gz"
    shell(script, cwd=tmp_path)
    assert members(tmp_path / "out") == [["a", "b"]]


def test_fastparquet_reads_it_and_the_footer_is_as_the_format_asks(tmp_path):
    fastparquet = pytest.importorskip("fastparquet")
    run("enumerate", "--sorted", "--output-format", "parquet", "-o", tmp_path / "out", stdin=TEXT)
    file = fastparquet.ParquetFile(str(tmp_path / "out"))
    assert file.to_pandas()["members"].tolist() == CLIQUES
    assert file.version == 1
    created_by = pq.read_metadata(tmp_path / "out").created_by
    assert re.fullmatch(rf"parmce version {parmce.__version__} \(build \w+\)", created_by)


def test_changes_cannot_be_parquet():
    assert "Parquet" in run("incremental", "--output-format", "parquet", status=2).stderr
