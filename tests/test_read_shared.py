"""The public files give their rows of expected.tsv, with a name to go by and without."""

import io

import pytest

import parmce
from helpers import expected_rows
from parmce._input import read

OPTIONS = {
    "": {},
    "--mutual": {"mutual": True},
    "--min-weight 700": {"min_weight": 700},
    "--columns 2,3": {"columns": "2,3"},
}
# Above this the search would take most of the test's time, and other tests check it.
MAX_CLIQUES = 1_000_000


@pytest.mark.parametrize("folder", ["formats", "dimacs", "streams", "graphs/wiki-Vote"])
def test_rows_of_the_table(shared, folder):
    rows = [row for row in expected_rows(shared) if row["file"].startswith(folder)]
    assert rows
    for row in rows:
        path = shared / row["file"]
        for source in (path, io.BytesIO(path.read_bytes())):
            graph, labels = read(source, **OPTIONS[row["options"]])
            found = (graph.vertex_count, graph.edge_count)
            assert found == (int(row["vertices"]), int(row["edges"])), row["file"]
            if int(row["cliques"]) <= MAX_CLIQUES:
                sizes = parmce.count_by_size(parmce.Graph._wrap(graph, labels))
                assert sizes == row["sizes"], row["file"]


def test_casts_as_groups(shared):
    graph, _ = read(shared / "graphs/actor-casts.txt.gz", format="groups")
    assert (graph.vertex_count, graph.edge_count) == (383_640, 15_038_083)
