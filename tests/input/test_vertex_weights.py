"""Vertex weights from a table, from a graph's own file, and from Python."""

import gzip
import io
import json
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import parmce
from support.commands import run, stats_of
from support.reading import workbook

# A triangle and an edge, which is the heavier in each file below.
EDGES = [(1, 2), (2, 3), (1, 3), (3, 4)]
XML_EDGES = "".join(f'<edge source="{u}" target="{v}"/>' for u, v in EDGES)
OWN = {
    "dimacs": "p edge 4 4\nn 4 2.5\nn 1 1\nn 2 1\nn 3 1\nn 3 1\ne 1 2\ne 2 3\ne 1 3\ne 3 4\n",
    "metis": "4 4 10\n1 2 3\n1 1 3\n1 1 2 4\n3 3\n",
    "metis, with sizes and two weights": "4 4 110 2\n9 1 9 2 3\n9 1 9 1 3\n1 1 1 1 2 4\n1 3 1 3\n",
    "gml": "graph [ "
    + "".join(f'node [ id {9 - v} label "{v}" weight {3 if v == 4 else 1} ] ' for v in (4, 2, 1, 3))
    + "".join(f"edge [ source {9 - u} target {9 - v} weight 7 ] " for u, v in EDGES)
    + "]",
    "graphml": '<graphml><key id="w" for="node" attr.name="Weight"><default>1</default></key>'
    '<graph><node id="4"><data key="w"> 3 </data></node><node id="1"/><node id="2"/><node id="3"/>'
    f"{XML_EDGES}</graph></graphml>",
    "gexf": '<gexf><graph><attributes class="node"><attribute id="0" title="weight">'
    '<default>1</default></attribute></attributes><nodes><node id="4"><attvalues>'
    '<attvalue for="0" value="3"/></attvalues></node><node id="1"/><node id="2"/><node id="3"/>'
    f"</nodes><edges>{XML_EDGES}</edges></graph></gexf>",
    "json": json.dumps(
        {
            "nodes": [{"id": v, "weight": 2.5 if v == 4 else 1} for v in (4, 3, 2, 1)],
            "links": [{"source": u, "target": v} for u, v in EDGES],
        }
    ),
    "dot": "graph { node [weight=1]; 3 -- 4 [weight=0]; 1 -- 2 -- 3 -- 1; 4 [weight=3] }",
}


@pytest.mark.parametrize("name", OWN)
def test_a_graph_file_has_its_own(name):
    graph = parmce.read_graph(io.BytesIO(OWN[name].encode()), format=name.partition(",")[0])
    for each in (graph, parmce.Graph(graph), pickle.loads(pickle.dumps(graph))):
        assert list(parmce.cliques(each, heaviest=True)) == [("3", "4")]


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("n 1 5\n", "vertex '2' has no weight"),
        ("", "vertex '1' has no weight, nor has any other"),
        (
            "n 1 5\nn 2 t\nn 7 1\nn\n",
            "vertex '2': a weight must be a number of zero or more, not 't'",
        ),
        ("n 1 5\nn 2 1\nn 2 3\n", "not '1 and 3'"),
    ],
)
def test_bad_weights_of_a_file_matter_only_to_heaviest(lines, message):
    text = f"p edge 2 1\n{lines}e 1 2\n"
    assert run("count", stdin=text).stdout == "1\n"
    assert message in run("count", "--heaviest", stdin=text, status=1).stderr


GRAPH = 'a b\n"new york" 007\n'
TABLES = {
    "blanks": b'a 0.1\nb 0.2\n"new york" 0.3\n007 0\nunused 9\n',
    "csv": b"name,score\r\na,1e-1\r\nb,.2\r\nnew york,0.30\r\n007,0\r\na,0.10\r\n",
    "tabs": b"# comment\na\t0.1\nb\t0.2\n\nnew york\t0.3\n007\t0\nother\tNA\n",
    "decimal commas": b"\xef\xbb\xbfid;weight\na;0,1\nb;0,2\nnew york;0,3\n007;0\n",
    "an index and more": b",id,age,Weight\n0,a,9,0.1\n1,b,9,0.2\n2,new york,1,0.3\n3,007,1,0\n",
    "a title": b"Weights of towns\n\ntown,mass\na,0.1\nb,0.2\nnew york,0.3\n007,0\n",
    "a title alone": b"Weights of towns\na\t0.1\nb\t0.2\nnew york\t0.3\n007\t0\n",
    "a workbook": workbook(Towns=[["a", 0.1], ["b", 0.2], ["new york", 0.3], ["007", 0]]),
    "utf-16": "a\t0.1\nb\t0.2\nnew york\t0.3\n007\t0\n".encode("utf-16"),
    "gzip": gzip.compress(b"a,0.1\nb,0.2\nnew york,0.3\n007,0\n"),
}


@pytest.mark.parametrize("name", TABLES)
def test_a_table_is_read_and_its_sums_tie_exactly(name, tmp_path):
    (tmp_path / "weights").write_bytes(TABLES[name])
    options = ["--heaviest", "--vertex-weights", tmp_path / "weights", "--sorted", "--stats"]
    done = run("enumerate", *options, stdin=GRAPH)
    assert done.stdout == '007 "new york"\na b\n'
    assert stats_of(done)["weight"] == 0.3


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("a 1\n", "vertex 'b' has no weight"),
        ("a,1\nb,\n", "vertex 'b' has no weight"),
        ("", "vertex 'a' has no weight"),
        ("a 1\nb -2\n", "line 2: vertex 'b': a weight must be a number of zero or more"),
        ("a\t1,000\nb\t999\n", "not '1,000'"),
        ("a;1.000\nb;0,5\n", "decimal mark"),
        ("a 1\nb inf\n", "line 2"),
        ("a 1\nb 2\na 3\n", "line 3: vertex 'a' already has the weight 1"),
        ("a 1 5\nb 2 6\n", "expected a label and a weight"),
        ("id x y\na 1 5\n", "a header with a column `weight`"),
        ("a 1e30\nb 1e-30\n", "37 digits"),
    ],
)
def test_a_bad_table_is_refused(table, message, tmp_path):
    (tmp_path / "weights").write_text(table)
    options = ["--heaviest", "--vertex-weights", tmp_path / "weights"]
    assert message in run("count", *options, stdin="a b\n", status=1).stderr


def test_options_that_cannot_go_together(tmp_path):
    weights = tmp_path / "weights"
    weights.write_text("a 1\n")
    run("count", "--vertex-weights", weights, status=2)
    run("count", "--heaviest", "--largest", status=2)
    run("count", "--heaviest", "--vertex-weights", "-", status=2)
    run("count", "--heaviest", "--vertex-weights", weights, "-o", weights, status=2)
    assert weights.read_text() == "a 1\n"


@pytest.mark.parametrize("kind", [float, np.float32, Decimal, Fraction, str])
def test_any_kind_of_number_means_its_decimal(kind):
    weights = {1: kind("0.1"), 2: kind("0.2"), 3: 0, 4: kind("0.3")}
    assert parmce.count(EDGES, heaviest=True, vertex_weights=weights) == 2


def test_attributes_and_series():
    nx, igraph, pandas = map(pytest.importorskip, ("networkx", "igraph", "pandas"))
    heavy_end, equal = {1: 1, 2: 1, 3: 1, 4: 5}, dict.fromkeys(range(1, 5), 1)
    graph = nx.Graph(EDGES)
    nx.set_node_attributes(graph, heavy_end, "weight")
    nx.set_node_attributes(graph, equal, "size")
    other = igraph.Graph.from_networkx(graph, vertex_attr_hashable="name")

    def heaviest(source, weights=None):
        return list(parmce.cliques(source, heaviest=True, vertex_weights=weights))

    for source in (graph, other):
        assert heaviest(source) == heaviest(parmce.Graph(source), "weight") == [(3, 4)]
        assert heaviest(source, "size") == [(1, 2, 3)]
    assert heaviest(EDGES, pandas.Series(heavy_end)) == [(3, 4)]
    for source, weights in [
        (graph, "age"),
        (EDGES, "size"),
        (EDGES, [1, 1, 1, 1]),
        (EDGES, {1: 1}),
    ]:
        with pytest.raises(parmce.Error):
            heaviest(source, weights)


def test_a_folder_knows_its_weights(tmp_path):
    weights = dict.fromkeys(range(1, 5), 1)
    assert parmce.count(EDGES, heaviest=True, vertex_weights=weights, resume=tmp_path) == 1
    with pytest.raises(parmce.Error, match="other options"):
        parmce.count(EDGES, heaviest=True, vertex_weights=weights | {4: 2}, resume=tmp_path)


def test_the_encoding_of_the_graph_is_that_of_its_weights(tmp_path):
    (tmp_path / "w").write_bytes("é 5\na 1\nb 1\n".encode("cp1252"))
    options = ["--heaviest", "--vertex-weights", tmp_path / "w", "--encoding", "cp1252"]
    assert run("enumerate", *options, stdin="a b\na é\n".encode("cp1252")).stdout == "a é\n"
