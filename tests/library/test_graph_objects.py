"""What `parmce.Graph` takes, what it refuses, and how it pickles."""

import io
import logging
import pickle
import random
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import parmce
from parmce import _core
from support.oracle import maximal_cliques, random_graph

EDGES = [*random_graph(29, 0.2, seed=4), (29, 29)]
CLIQUES = maximal_cliques(EDGES)
PROPER = [(u, v) for u, v in EDGES if u != v]
NAN = float("nan")


def listed(graph):
    return list(parmce.cliques(graph, sorted=True))


@pytest.mark.parametrize(
    "make",
    [
        iter,
        set,
        parmce.Graph,
        pd.Series,
        pd.MultiIndex.from_tuples,
        lambda edges: [list(edge) for edge in edges],
        lambda edges: map(iter, edges),
        lambda edges: nx.Graph(edges).edges,
        lambda edges: np.array(edges, object),
        lambda edges: np.array(edges, float),
        lambda edges: np.array(edges, [("u", "i4"), ("v", "i8")]),
        lambda edges: np.ma.array(edges),
        lambda edges: np.asfortranarray(edges),
        lambda edges: np.array(edges, np.uint32)[::-1, ::-1],
        lambda edges: np.array([(u, 99, v) for u, v in edges])[:, ::2],
        lambda edges: np.frombuffer(b"." + np.uint32(edges).tobytes(), "u4", -1, 1).reshape(-1, 2),
    ],
)
def test_containers_of_pairs(make):
    assert listed(make(EDGES)) == CLIQUES


@pytest.mark.parametrize("dtype", ["i1", "u1", "i2", ">u2", "i4", ">u4", "u4", "i8", "u8"])
def test_integer_arrays_keep_their_values(dtype):
    limits = np.iinfo(dtype)
    for first, step in [(0, 1), (1, 3), (limits.min, 2), (limits.max - 29, 1)]:
        edges = [(first + step * u, first + step * v) for u, v in EDGES]
        found = listed(np.array(edges, dtype))
        assert found == maximal_cliques(edges)
        assert type(found[0][0]) is int


def test_more_pairs_than_one_step_takes():
    path = ((v, v + 1) for v in range(70_000))
    assert listed(path) == [(v, v + 1) for v in range(70_000)]


def test_arrays_of_text_and_times():
    assert listed(np.array([["10", "9"], ["b", "10"]])) == [("9", "10"), ("10", "b")]
    times = np.array([["2020-01-01", "2021-01-01"]], "datetime64[ns]")
    assert [tuple(map(str, clique)) for clique in listed(times)] == [tuple(map(str, times[0]))]


@pytest.mark.parametrize("kind", ["array", "matrix"])
@pytest.mark.parametrize("layout", ["coo", "csr", "csc", "lil", "dok", "bsr", "dia"])
def test_sparse_matrices(layout, kind):
    dense = np.zeros((30, 30))
    dense[tuple(zip(*PROPER, strict=True))] = -0.5
    assert listed(getattr(scipy.sparse, f"{layout}_{kind}")(dense)) == CLIQUES


def test_a_stored_zero_is_no_edge_and_the_matrix_is_untouched():
    matrix = scipy.sparse.csr_array(([0, 1, -1, 5], [1, 2, 2, 2], [0, 3, 4, 4]), shape=(3, 3))
    assert listed(matrix) == [(0,), (1, 2)]
    assert matrix.data.tolist() == [0, 1, -1, 5]


@pytest.mark.parametrize("dtype", ["int16", "Int64", "category", object, float])
def test_frames(dtype):
    frame = pd.DataFrame(EDGES, columns=["a", "b"]).astype(dtype).assign(weight=NAN)
    assert listed(frame) == CLIQUES
    named = frame[["weight", "b", "a"]].set_axis(["weight", "Target", "Source"], axis=1)
    assert listed(named) == CLIQUES


def test_frame_columns_of_different_types():
    assert listed(pd.DataFrame({"a": [2**60 + 1, 2], "b": [2.0, 0.5]})) == [
        (0.5, 2),
        (2, 2**60 + 1),
    ]
    assert listed(pd.DataFrame({"a": ["x", "y"], "b": [1, 1]})) == [(1, "x"), (1, "y")]
    assert listed(pd.DataFrame(columns=["a", "b"])) == []


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_networkx_graphs_and_views(kind):
    graph = kind([(v, u) for u, v in PROPER] + PROPER[:5])
    graph.add_nodes_from(range(30))
    assert listed(graph) == CLIQUES
    inner = [edge for edge in EDGES if max(edge) < 20]
    assert listed(graph.subgraph(range(20))) == maximal_cliques(inner)


@pytest.mark.parametrize("directed", [False, True])
def test_igraph_graphs(directed):
    graph = igraph.Graph(30, [*PROPER, *PROPER[:5], PROPER[0][:1] * 2], directed=directed)
    assert listed(graph) == CLIQUES
    graph.vs["name"] = [f"v{99 - v}" for v in range(30)]
    assert listed(graph) == maximal_cliques([(f"v{99 - u}", f"v{99 - v}") for u, v in EDGES])


def test_labels_come_back_as_themselves():
    labels = [object(), frozenset([1]), (1, "a"), b"x", 1j, "\udc80", 10**30, int]
    (clique,) = parmce.cliques([(u, v) for u in labels for v in labels])
    assert sorted(map(id, clique)) == sorted(map(id, labels))


def test_strings_are_in_the_order_of_a_file():
    texts = ["0", "9", "10", "1" * 5000, "-1", "007", "Z", "a", "é", "٣", "\uffee", "𝔸"]  # noqa: RUF001
    shuffled = random.Random(1).sample(texts, len(texts))
    file = io.BytesIO("".join(f"{text} {text}\n" for text in shuffled).encode())
    assert parmce.read_graph(file, header=False).labels == tuple(texts)
    assert parmce.Graph(zip(shuffled, shuffled, strict=True)).labels == tuple(texts)


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (7, "not from int"),
        (None, "not from NoneType"),
        ("graph.txt", "read_graph"),
        (Path("graph.txt"), "read_graph"),
        ({(0, 0): [(0, 1)]}, "a dict"),
        ([1, 2], "pair of labels, not 1"),
        (["ab", "cd"], "pair of labels, not 'ab'"),
        ([(1, 2, 3), (4,)], r"pair of labels, not \(1, 2, 3\)"),
        ([(1, [2])], "hashable"),
        ([(1, None)], "missing.*None"),
        ([(1, NAN)], "missing.*NaN"),
        ([(1, pd.NA)], "missing.*<NA>"),
        ([(1, pd.NaT)], "missing.*NaT"),
        (np.zeros(4, int), r"shape \(m, 2\), not \(4,\)"),
        (np.zeros((2, 5), int), "transpose"),
        (np.zeros((5, 3), int), "two columns"),
        (np.eye(4), "adjacency matrix"),
        (np.eye(2, dtype=bool), "booleans"),
        (np.array([[1, NAN]]), "NaN"),
        (np.ma.array([[1, 2]], mask=[[0, 1]]), "masked"),
        (scipy.sparse.csr_array((3, 2)), "square"),
        (scipy.sparse.csr_array([[0, NAN], [0, 0]]), "NaN in row 0, column 1"),
        (pd.DataFrame({"a": [1]}), "two columns"),
        (pd.DataFrame({"a": [1, 2], "b": [3, None]}), "row 2: an end is empty"),
        (pd.DataFrame({"a": [[1]], "b": [[2]]}), "hashable"),
        (pd.DataFrame({"a": [1, 2, 4], "b": [3, 1, 0]}).corr(), "one clique"),
        (nx.Graph([(1, NAN)]), "NaN"),
        (igraph.Graph(2, vertex_attrs={"name": ["a", "a"]}), "same name"),
        (igraph.Graph(2, vertex_attrs={"name": ["a", None]}), "missing"),
    ],
    ids=lambda value: value if isinstance(value, str) else type(value).__name__,
)
def test_a_bad_graph_is_refused_with_its_cause(source, cause):
    with pytest.raises(parmce.Error, match=cause):
        parmce.Graph(source)


def test_a_graph_from_a_file(tmp_path, caplog):
    path = tmp_path / "graph.csv"
    path.write_text("source,target\n7,007\n")
    with caplog.at_level(logging.INFO, "parmce"):
        graph = parmce.read_graph(path)
    assert "header" in caplog.text
    assert list(parmce.cliques(graph, containing=["7"])) == [("7", "007")]
    with pytest.raises(parmce.Error, match="labels from a file are strings"):
        parmce.count(graph, containing=[7])
    with pytest.raises(parmce.Error, match="no vertex"):
        parmce.count(graph, containing=["\udc80"])


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_graphs_pickle(protocol):
    from_file = parmce.read_graph(io.BytesIO("a é\nb\n".encode()), header=False)
    for graph in map(parmce.Graph, [[], EDGES, np.array(EDGES), from_file]):
        assert listed(pickle.loads(pickle.dumps(graph, protocol))) == listed(graph)


@pytest.mark.parametrize(
    "dtypes",
    [
        *((dtype, dtype) for dtype in ("Sparse[int64]", "Sparse[uint8]", "Sparse[float64]")),
        *((dtype, dtype) for dtype in ("Sparse[object]", "Int32", "UInt64", "category")),
        ("Sparse[int64]", "int64"),
        ("Sparse[int32]", "Sparse[int64]"),
    ],
)
def test_frames_with_columns_of_pandas_own_types(dtypes):
    frame = pd.DataFrame([(0, 1), (1, 2), (2, 0), (0, 7)]).astype(dict(enumerate(dtypes)))
    assert sorted(parmce.cliques(frame)) == [(0, 1, 2), (0, 7)]


@pytest.mark.parametrize(
    ("offsets", "targets"),
    [
        ([], []),
        ([0, 1, 3], [1, 0]),
        ([0, 2, 1, 2], [1, 0]),
        ([0, 1, 2], [5, 0]),
        ([0, 1], [0]),
        ([0, 1, 1], [1]),
        ([0, 0, 1], [0]),
        ([0, 2, 4], [1, 1, 0, 0]),
        ([0, 2, 3, 4], [2, 1, 0, 0]),
    ],
)
def test_damaged_arrays_are_refused(offsets, targets):
    with pytest.raises(parmce.Error, match="damaged"):
        _core.graph.Graph(np.array(offsets, np.uint64), np.array(targets, np.uint32), 0, 0)
