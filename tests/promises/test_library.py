import inspect
import io
import logging
import pickle

import numpy as np
import pytest

import parmce

from .support import (
    CLIQUES,
    EDGES,
    ENDLESS,
    LOOPBACK,
    QUERIES,
    READINGS,
    VERTICES,
    by_size,
    by_vertex,
)

QUERY = {"min_size": None, "max_size": None, "containing": (), "largest": False}
QUERY |= {"algorithm": "parmce", "ranking": None, "threads": None}
QUERY |= {"shard": None, "resume": None, "scheduler": None}
READING = dict.fromkeys(["format", "delimiter", "header", "encoding", "columns", "weight_column"])
READING |= {"min_weight": None, "mutual": False, "threads": None}
DYNAMIC = {"graph": (), "min_size": None, "max_size": None, "threads": None}
DYNAMIC |= {"algorithm": "parimce", "subsumed": "search"}
# Each name's first parameter, and the defaults.
SIGNATURES = {
    "cliques": ("graph", QUERY | {"limit": None, "sorted": False}),
    "clique_batches": ("graph", QUERY | {"limit": None, "sorted": False}),
    "count": ("graph", QUERY | {"visit": False}),
    "count_by_size": ("graph", QUERY | {"visit": False}),
    "count_by_vertex": ("graph", QUERY | {"visit": False}),
    "read_graph": ("source", READING),
    "Graph": ("edges", {"edges": (), "threads": None}),
    "DynamicCliques": ("graph", DYNAMIC),
}


def batched(graph, **options):
    return [clique for batch in parmce.clique_batches(graph, **options) for clique in batch]


def check_every_function(expected, options_for):
    assert sorted(parmce.cliques(EDGES, **options_for("a"))) == expected
    assert sorted(batched(EDGES, **options_for("b"))) == expected
    for visit in (False, True):
        count = parmce.count(EDGES, visit=visit, **options_for(f"c{visit}"))
        assert (type(count), count) == (int, len(expected))
        sizes = parmce.count_by_size(EDGES, visit=visit, **options_for(f"d{visit}"))
        assert list(sizes.items()) == list(by_size(expected).items())
        vertices = parmce.count_by_vertex(EDGES, visit=visit, **options_for(f"e{visit}"))
        assert list(vertices.items()) == list(by_vertex(expected, VERTICES).items())


def test_the_names():
    assert set(parmce.__all__) >= {*SIGNATURES, "CliqueBatch", "Error"}
    assert issubclass(parmce.Error, Exception)
    assert isinstance(parmce.__version__, str)


@pytest.mark.parametrize("name", SIGNATURES)
def test_the_signatures(name):
    first, defaults = SIGNATURES[name]
    parameters = inspect.signature(getattr(parmce, name)).parameters
    assert next(iter(parameters)) == first
    assert parameters[first].kind == inspect.Parameter.POSITIONAL_OR_KEYWORD
    assert {keyword: parameters[keyword].default for keyword in defaults} == defaults


@pytest.mark.parametrize(("options", "_flags", "expected"), QUERIES)
def test_every_query_in_every_function(options, _flags, expected):
    assert expected
    check_every_function(expected, lambda _: options)


def test_resume(tmp_path):
    check_every_function(CLIQUES, lambda name: {"resume": tmp_path / name})
    check_every_function(CLIQUES, lambda name: {"resume": str(tmp_path / name)})
    with pytest.raises(parmce.Error):
        parmce.count(EDGES[1:], resume=tmp_path / "cFalse")


def test_scheduler():
    distributed = pytest.importorskip("distributed")
    assert parmce.count(EDGES, scheduler="local", threads=1) == len(CLIQUES)
    with distributed.Client(processes=False, n_workers=1, **LOOPBACK) as client:
        check_every_function(CLIQUES, lambda _: {"scheduler": client})
        assert parmce.count(EDGES, scheduler=client.scheduler.address) == len(CLIQUES)


def test_shards():
    shards = [list(parmce.cliques(EDGES, shard=(i, 3), sorted=True)) for i in (1, 2, 3)]
    assert sorted(clique for shard in shards for clique in shard) == CLIQUES
    assert all(shards)
    check_every_function(shards[1], lambda _: {"shard": "2/3"})


@pytest.mark.parametrize("listing", [parmce.cliques, batched])
def test_sorted_and_limit(listing):
    assert list(listing(EDGES, sorted=True)) == CLIQUES
    assert list(listing(EDGES, sorted=True, limit=3)) == CLIQUES[:3]
    some = list(listing(EDGES, limit=3))
    assert len(set(some) & set(CLIQUES)) == len(some) == 3


@pytest.mark.parametrize("function", [parmce.cliques, parmce.clique_batches])
def test_listings_are_lazy_and_close(function):
    listing = function(ENDLESS)
    assert len(next(listing)) > 0
    listing.close()
    assert list(listing) == []


def test_counts_have_no_upper_bound():
    assert parmce.count(ENDLESS) == 3**30


def test_a_batch():
    (batch,) = parmce.clique_batches([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")], sorted=True)
    assert isinstance(batch, parmce.CliqueBatch)
    assert (batch.members.dtype, batch.members.tolist()) == (np.uint32, [0, 1, 2, 2, 3])
    assert (batch.offsets.dtype, batch.offsets.tolist()) == (np.int64, [0, 3, 5])
    assert batch.labels[batch.members].tolist() == list("abccd")
    assert len(batch) == 2
    assert list(batch) == list(pickle.loads(pickle.dumps(batch))) == [("a", "b", "c"), ("c", "d")]


def test_a_graph():
    edges = [("x", "10"), ("9", 2.5), ((0, 1), -3), ("x", "x"), ("10", "x")]
    for graph in (parmce.Graph(edges, threads=2), pickle.loads(pickle.dumps(parmce.Graph(edges)))):
        assert graph.labels == parmce.Graph(graph).labels == (-3, 2.5, "9", "10", "x", (0, 1))
        assert (graph.vertex_count, graph.edge_count) == (6, 3)
    assert parmce.Graph().labels == ()
    assert parmce.Graph([(b"b", 1j), (1j, b"a")]).labels == (b"b", 1j, b"a")


@pytest.mark.parametrize(
    "module", ["builtins", "numpy", "scipy.sparse", "pandas", "networkx", "igraph"]
)
def test_what_a_graph_is_made_from(module):
    library = pytest.importorskip(module)
    makers = {
        "builtins": lambda: iter(EDGES),
        "numpy": lambda: np.array(EDGES),
        "scipy.sparse": lambda: library.coo_matrix(([1] * len(EDGES), np.array(EDGES).T)),
        "pandas": lambda: library.DataFrame(
            [("x", *edge) for edge in EDGES], columns=["kind", "source", "target"]
        ),
        "networkx": lambda: library.Graph(EDGES),
        "igraph": lambda: library.Graph(EDGES),
    }
    assert sorted(parmce.cliques(makers[module]())) == CLIQUES


@pytest.mark.parametrize(("data", "options", "expected"), READINGS)
def test_read_graph(data, options, expected, tmp_path):
    path = tmp_path / "graph"
    path.write_bytes(data)
    for source in (path, str(path), io.BytesIO(data)):
        graph = parmce.read_graph(source, threads=2, **options)
        assert sorted(map(" ".join, parmce.cliques(graph))) == expected


def test_read_graph_takes_a_pair_of_columns_and_logs_what_it_assumed(caplog):
    with caplog.at_level(logging.INFO, "parmce"):
        graph = parmce.read_graph(io.BytesIO(b"kind,source,target\nx,a,b\n"), columns=[2, "target"])
    assert graph.labels == ("a", "b")
    assert ("parmce", logging.INFO) in [(record.name, record.levelno) for record in caplog.records]


@pytest.mark.parametrize("algorithm", ["parimce", "imce"])
@pytest.mark.parametrize("subsumed", ["search", "store"])
def test_dynamic_cliques(algorithm, subsumed):
    live = parmce.DynamicCliques(
        [(1, 2), (2, 3)], algorithm=algorithm, subsumed=subsumed, threads=2
    )
    change = live.update(insert=[(1, 3)])
    assert (change.new, sorted(change.gone)) == ([(1, 2, 3)], [(1, 2), (2, 3)])
    new, gone = live.update(np.array([(4, 4)]), [(1, 2), (8, 9)])
    assert (sorted(new), gone) == ([(1, 3), (2, 3), (4,)], [(1, 2, 3)])
    assert sorted(live.update(delete=[(1, 3)]).new) == [(1,)]
    assert sorted(parmce.cliques(live.graph())) == [(1,), (2, 3), (4,)]


def test_dynamic_cliques_within_sizes():
    new, gone = parmce.DynamicCliques(min_size=3, max_size=4).update(EDGES)
    assert (sorted(new), gone) == ([clique for clique in CLIQUES if 3 <= len(clique) <= 4], [])


@pytest.mark.parametrize(
    "call",
    [
        lambda: parmce.Graph([(1, None)]),
        lambda: parmce.Graph([(1, 2, 3)]),
        lambda: parmce.read_graph("absent.txt"),
        lambda: parmce.read_graph(io.BytesIO(b'a b\nb "c\n')),
        lambda: parmce.cliques(EDGES, containing=[99]),
        lambda: parmce.cliques(EDGES, min_size=3, max_size=2),
        lambda: parmce.count(EDGES, algorithm="guess"),
        lambda: parmce.count(EDGES, threads=0),
        lambda: parmce.count(EDGES, shard=(0, 2)),
        lambda: parmce.DynamicCliques(subsumed="guess"),
    ],
)
def test_a_wrong_input_or_argument_is_an_error_and_a_value_error(call):
    with pytest.raises(parmce.Error) as raised:
        call()
    assert isinstance(raised.value, ValueError)


def test_the_networkx_backend():
    nx = pytest.importorskip("networkx", minversion="3.4")
    graph, ours = nx.Graph(EDGES), {"backend": "parmce"}
    for function in (nx.find_cliques, nx.find_cliques_recursive):
        assert sorted(tuple(sorted(clique)) for clique in function(graph, **ours)) == CLIQUES
    largest = {v: size for v, (_, size) in by_vertex(CLIQUES, VERTICES).items()}
    assert nx.node_clique_number(graph, **ours) == largest
    clique, size = nx.max_weight_clique(graph, weight=None, **ours)
    assert (tuple(sorted(clique)) in CLIQUES, size) == (True, max(largest.values()))
    bipartite = nx.make_clique_bipartite(graph, **ours)
    assert [tuple(sorted(bipartite[-1 - i])) for i in range(len(CLIQUES))] == CLIQUES
    overlaps = nx.make_max_clique_graph(graph, **ours)
    assert set(overlaps[0]) == {i for i, c in enumerate(CLIQUES) if i and set(c) & set(CLIQUES[0])}
    communities = nx.community.k_clique_communities
    assert set(communities(graph, 4, **ours)) == set(communities(graph, 4, cliques=CLIQUES))
