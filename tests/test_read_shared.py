"""The public files give their rows of expected.tsv."""

import io

import pytest

from helpers import expected_rows
from parmce._input import read

OPTIONS = {
    "": {},
    "--mutual": {"mutual": True},
    "--min-weight 700": {"min_weight": 700},
    "--columns 2,3": {"columns": "2,3"},
}


@pytest.mark.parametrize("folder", ["formats", "dimacs", "streams", "graphs"])
def test_sizes_by_name_and_by_content(shared, folder):
    rows = [row for row in expected_rows(shared) if row["file"].startswith(folder)]
    assert rows
    for row in rows:
        path = shared / row["file"]
        for source in (path, io.BytesIO(path.read_bytes())):
            graph, _ = read(source, **OPTIONS[row["options"]])
            found = (graph.vertex_count, graph.edge_count)
            assert found == (int(row["vertices"]), int(row["edges"])), row["file"]
