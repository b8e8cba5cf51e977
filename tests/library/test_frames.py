"""A frame reads as its file does, or is refused."""

import io
import logging

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from pyarrow import csv

import parmce
from support.oracle import maximal_cliques, random_graph
from support.reading import lines

EDGES = random_graph(25, 0.3, seed=8)
READERS = {
    "pandas": pd.read_csv,
    "polars": lambda file: pl.read_csv(file, null_values="NA"),
    "arrow": csv.read_csv,
}


def as_text(graph, **keywords):
    return sorted(sorted(map(str, clique)) for clique in parmce.cliques(graph, **keywords))


def both(text, reader, **keywords):
    """What the file gives, and its frame."""
    data = lines(text).encode()
    frame = READERS[reader](io.BytesIO(data))
    return as_text(parmce.read_graph(io.BytesIO(data), **keywords)), frame


@pytest.mark.parametrize("reader", READERS)
@pytest.mark.parametrize(
    ("text", "keywords"),
    [
        (",p,q / 0,a,b / 1,b,c / 2,a,c", {}),
        ("id,from,to / 1,5,6 / 2,6,7 / 3,5,7", {}),
        ("a,b,strength / a,c,1 / b,c,2", {"columns": "a,b"}),
        ("time,sender,receiver / 5,a,b / 6,b,c", {}),
        ("p,q,w / 0,1,5 / 1,2,7 / 0,2,9", {"min_weight": 6}),
        (
            "p,q,r,s / a,b,c,1 / b,c,d,-9",
            {"columns": "q,r", "weight_column": "s", "max_weight": 2, "absolute": True},
        ),
        ("via,from,to / a,b,c / b,c,d", {"columns": (1, 3)}),
        ("source,target,weight / a,b,.9 / b,c,NA / c,d,", {"min_weight": 0.5}),
        (",a,b,c / a,0,1,0 / b,1,0,1 / c,0,1,0", {}),
        (",a,b,c / c,0,1,0 / a,0,1,0 / b,1,0,1", {}),
        ("a,b,c / 0,1,0 / 1,0,1 / 0,1,0", {}),
        ("name,interaction / a (pp) b,pp", {}),
        ("row,col,data / 0,1,7 / 1,2,8 / 2,0,9", {}),
        ("source,target / a,b / c,x", {"missing": "x"}),
        ("source,target / 7,8 / 9,-1 / 8,", {"missing": "-1"}),
        (",0,1,2 / 0,0,1,0 / 1,1,0,1 / 2,0,1,0", {}),
        (",X7,X8,X9 / 7,0,1,0 / 8,1,0,1 / 9,0,1,0", {}),
        (",a,b,c / a,0,1,inf / b,1,0,inf / c,inf,inf,0", {"max_weight": 3}),
        (",V1,V2,V3 / 1,0,1,0 / 2,1,0,1 / 3,0,1,0", {}),
        (",a,b,c / a,1,-.9,NA / b,-.9,1,.1 / c,NA,.1,1", {"min_weight": 0.5, "absolute": True}),
        (",a,b,c / a,1,\u2212.9,.6 / b,\u2212.9,1,.1 / c,.6,.1,1", {"min_weight": 0.5}),
        (",a,b,c / a,0,0,7 / b,0,0,7 / c,7,7,0", {"max_weight": 3}),
        (",a,b,c / a,0,0,0 / b,1,0,0 / c,7,7,0", {"max_weight": 3}),
        ("FID1,IID1,FID2,IID2,Z0,PI_HAT / 0,a,0,b,0,.5 / 0,b,0,c,1,.1", {"min_weight": 0.2}),
        ("FID1,ID1,FID2,ID2,Kinship / a,1,b,1,.5 / b,1,c,1,.1", {}),
        ("FID1,ID1,FID2,ID2,Kinship / a,1,b,1,.5 / a,2,b,2,.1", {}),
    ],
)
def test_a_frame_agrees_with_its_file(reader, text, keywords):
    expected, frame = both(text, reader, **keywords)
    assert as_text(frame, **keywords) == as_text(parmce.Graph(frame, **keywords)) == expected


@pytest.mark.parametrize("reader", READERS)
@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0,1 / 1,2 / 0,2", "look like an edge"),
        ("7,8 / 1,2 / 2,3", "look like an edge"),
        ("a,b / b,c / a,c", "look like an edge"),
        (",a,b,c / a,1,.9,.2 / b,.9,1,.1 / c,.2,.1,1", "`min_weight` or `max_weight`"),
        ("p,q / 1,2 / 2,x", "number 2 and the other the string '2'"),
        ("source, target / a, b / b, c", "with a blank before it"),
        ("source,target / a,b / source,target / b,c", "repeats the names"),
    ],
)
def test_a_frame_that_would_differ_is_refused(reader, text, cause):
    with pytest.raises(parmce.Error, match=cause):
        parmce.Graph(READERS[reader](io.BytesIO(lines(text).encode())))


def test_advice_is_in_keywords_and_works():
    frame = pd.DataFrame([(20, 7, 8), (40, 7, 9), (60, 8, 9), (80, 7, 8)])
    with pytest.raises(parmce.Error, match=r"give `columns=\(2, 3\)` if"):
        parmce.Graph(frame)
    assert list(parmce.cliques(frame, columns=(2, 3))) == [(7, 8, 9)]


def test_a_name_may_also_be_a_label():
    for columns in ({"word": ["word"], "term": ["x"]}, {"a": ["a"], "b": ["x"], "size": [3]}):
        assert parmce.Graph(pd.DataFrame(columns)).edge_count == 1


def test_an_endpoint_in_the_index():
    frame = pd.DataFrame({"p": [*"aab"], "q": [*"bcc"], "w": [5, 5, 7], "n": [1, 2, 3]})
    named = frame.rename(columns={"p": "source", "q": "target"})
    assert list(parmce.cliques(named.set_index("source"))) == [("a", "b", "c")]
    assert list(parmce.cliques(frame.set_index(["p", "q"]))) == [("a", "b", "c")]
    with pytest.raises(parmce.Error, match="reset_index"):
        parmce.Graph(frame.set_index("p"))
    assert parmce.count(frame[["p", "w"]].set_index("p", drop=False)) == 2
    assert list(parmce.cliques(frame.set_index("n"))) == [("a", "b", "c")]


def test_square_frames():
    edges = pd.read_csv(io.StringIO("0,1,5\n1,2,7\n0,2,9\n"), header=None)
    assert list(parmce.cliques(edges)) == [(0, 1, 2)]
    graph = nx.Graph(EDGES)
    adjacency = nx.to_pandas_adjacency(graph, nodelist=sorted(graph, reverse=True))
    assert list(parmce.cliques(adjacency, sorted=True)) == maximal_cliques(EDGES)
    cells = nx.to_numpy_array(graph, range(25), dtype=int)
    unnamed = pd.read_csv(
        io.StringIO(pd.DataFrame(cells).to_csv(header=False, index=False)), header=None
    )
    for frame in (
        pd.DataFrame(cells),
        nx.to_pandas_adjacency(graph, range(25)),
        unnamed,
        unnamed.set_axis(unnamed.columns),
    ):
        assert list(parmce.cliques(frame, sorted=True)) == maximal_cliques(EDGES)
    with pytest.raises(parmce.Error, match="looks like a header"):
        parmce.Graph(pd.DataFrame([("source", "target"), ("a", "b")]))


def polars_frame(kind):
    return lambda columns: pl.DataFrame(columns).cast(kind)


@pytest.mark.parametrize(
    ("make", "label"),
    [
        (pl.DataFrame, int),
        (pl.LazyFrame, str),
        (pl.DataFrame, float),
        (polars_frame(pl.Categorical), str),
        (polars_frame({"p": pl.UInt8}), int),
        (pa.table, int),
        (pa.RecordBatch.from_pydict, str),
        (lambda columns: pa.concat_tables([pa.table(columns)] * 2), str),
        (lambda columns: pl.DataFrame(columns).cast(pl.Categorical).to_arrow(), str),
    ],
)
def test_polars_and_arrow_keep_their_labels(make, label):
    edges = [(label(u), label(v)) for u, v in EDGES]
    frame = make(dict(zip("pq", map(list, zip(*edges, strict=True)), strict=True)))
    assert list(parmce.cliques(frame, sorted=True)) == list(parmce.cliques(edges, sorted=True))
    assert type(parmce.Graph(frame).labels[0]) is label


@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame, pa.table])
def test_each_kind_of_frame(make, caplog):
    assert parmce.count(make({"p": [], "q": []})) == 0
    weighted = make({"p": [1, 2, 3], "q": [2, 3, 4], "w": np.float32([0.9, 0.8, np.nan])})
    with caplog.at_level(logging.INFO, "parmce"):
        assert sorted(parmce.cliques(weighted, min_weight=0.9)) == [(1, 2), (3,), (4,)]
    assert "column 3 ('w')" in caplog.text
    assert "1 row has a missing weight" in caplog.text
    for columns, keywords, cause in [
        ({"p": ["x", None], "q": ["y", "z"]}, {}, "row 2: an end is empty; give `missing=''`"),
        ({"p": [1.0], "q": [float("nan")]}, {}, "row 1: an end is empty"),
        ({"p": [[1]], "q": [[2]]}, {}, "hashable"),
        ({"p": [1], "q": [2]}, {"min_weight": 1}, "needs weights"),
        ({"p": [1], "q": [2], "w": ["far"]}, {"min_weight": 1}, "no edge has one that is a number"),
        ({"p": [1], "q": [2]}, {"columns": "p,x"}, "`columns`: no column is named 'x'"),
        ({"p": [1], "q": [2]}, {"absolute": True}, "`absolute` needs `min_weight`"),
    ]:
        with pytest.raises(parmce.Error, match=cause):
            parmce.Graph(make(columns), **keywords)


@pytest.mark.parametrize("source", [EDGES, parmce.Graph(EDGES), nx.Graph(EDGES)])
def test_only_a_frame_takes_those_keywords(source):
    with pytest.raises(parmce.Error, match=r"`columns` (applies only to a frame|cannot apply)"):
        parmce.count(source, columns="1,2")


def test_a_column_of_deletions_must_be_named():
    frame = pd.DataFrame({"source": [1, 1], "target": [2, 2], "action": ["add", "remove"]})
    for read in (parmce.Graph, parmce.changes):
        with pytest.raises(parmce.Error, match="sign_column=3"):
            read(frame)
    *_, last = parmce.changes(frame, sign_column="action", batch=1)
    assert last.gone == [(1, 2)]


@pytest.mark.parametrize("dtype", [object, "string[python]", "string[pyarrow]", "category"])
def test_each_storage_of_strings_in_pandas(dtype, monkeypatch):
    monkeypatch.setattr("parmce._read.frames.ROWS_PER_BATCH", 16)
    edges = [(f"a rather long name, {u}", f"a rather long name, {v}") for u, v in EDGES]
    frame = pd.DataFrame(edges, dtype=dtype)
    assert list(parmce.cliques(frame, sorted=True)) == list(parmce.cliques(edges, sorted=True))


def test_labels_of_any_type_and_names_that_repeat():
    frame = pd.DataFrame(
        [("x", (0, 1)), (-2, "x"), ("\udcff", 2.5)], columns=["end", "end"], dtype=object
    )
    assert parmce.Graph(frame).labels == (-2, 2.5, "x", "\udcff", (0, 1))
    assert parmce.Graph(pa.table([[1], [2]], names=["end", "end"])).labels == (1, 2)
    assert parmce.Graph(pd.DataFrame([("x", "\udcff")], dtype=object)).labels == ("x", "\udcff")
