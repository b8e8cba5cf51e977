"""Files as people published or typed them give their right answer, or stop where they may."""

import csv
import re
import shlex

import pytest

import parmce
import public_graphs
from parmce.cli.flags import in_flags
from support.public import public
from support.reading import keywords_of


def each_row(folder):
    table = public_graphs.FOLDER / folder / "expected.tsv"
    if not table.exists():
        return pytest.mark.skip(reason=f"PARMCE_DATA has no {folder}")
    lines = table.read_text("utf-8").splitlines()
    rows = list(csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE))
    return pytest.mark.parametrize("row", rows, ids=[row["file"] for row in rows])


@each_row("corpus")
def test_a_published_file(row):
    path = public(f"corpus/{row['file']}")
    for options in {"", row["options"]}:
        try:
            graph = parmce.read_graph(path, **keywords_of(options))
        except parmce.Error:
            assert row["may stop"] == "yes"
            assert not options
            continue
        found = graph.vertex_count, graph.edge_count, parmce.count(graph)
        assert "/".join(map(str, found)) == row["vertices/edges/cliques"]


@each_row("inputs")
def test_a_kind_of_misreading(row):
    right, options = row["right answer"], keywords_of(row["options"])
    query = {"heaviest": True} if options.pop("heaviest", False) else {}
    try:
        graph = parmce.read_graph(public(f"inputs/{row['file']}"), **options)
    except parmce.Error as error:
        stop = right if right.startswith("stop") else row["or else"]
        assert stop, error
        assert all(flag in in_flags(str(error)) for flag in re.findall(r"--[a-z-]+", stop))
        return
    assert not right.startswith("stop")
    if not right.startswith("the labels as typed"):
        expected = {frozenset(shlex.split(clique)) for clique in right.split(" / ")}
        assert set(map(frozenset, parmce.cliques(graph, **query))) == expected
