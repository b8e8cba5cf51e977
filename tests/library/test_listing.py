"""`cliques`, `clique_batches` and the counts, as a Python user calls them."""

import gc
import inspect
import itertools
import pickle
from collections import Counter

import numpy as np
import pytest

import parmce
from support.oracle import maximal_cliques, moon_moser, random_graph

EDGES = random_graph(40, 0.4, seed=1)
CLIQUES = maximal_cliques(EDGES)
LARGEST = max(map(len, CLIQUES))
FUNCTIONS = [
    parmce.cliques,
    parmce.clique_batches,
    parmce.count,
    parmce.count_by_size,
    parmce.count_by_vertex,
]


@pytest.mark.parametrize(
    ("options", "keep"),
    [
        ({}, lambda clique: True),
        ({"min_size": 4, "max_size": 4}, lambda clique: len(clique) == 4),
        ({"largest": True}, lambda clique: len(clique) == LARGEST),
        ({"containing": CLIQUES[0][:2]}, lambda clique: set(CLIQUES[0][:2]) <= set(clique)),
        ({"containing": 7, "threads": 3}, lambda clique: 7 in clique),
        ({"algorithm": "parttt"}, lambda clique: True),
        ({"algorithm": "peco", "ranking": "triangles"}, lambda clique: True),
        ({"min_size": 99}, lambda clique: False),
    ],
)
def test_every_function_honours_the_query(options, keep):
    expected = list(filter(keep, CLIQUES))
    assert sorted(parmce.cliques(EDGES, **options)) == expected
    assert list(parmce.cliques(EDGES, sorted=True, limit=9, **options)) == expected[:9]
    assert sorted(itertools.chain(*parmce.clique_batches(EDGES, **options))) == expected
    assert parmce.count(EDGES, visit=True, **options) == len(expected)
    assert parmce.count_by_size(EDGES, **options) == Counter(map(len, expected))
    sizes = {v: [len(clique) for clique in expected if v in clique] for v in range(40)}
    by_vertex = {v: (len(own), max(own, default=0)) for v, own in sizes.items()}
    assert parmce.count_by_vertex(EDGES, **options) == by_vertex


@pytest.mark.parametrize("function", FUNCTIONS)
@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"threads": 0}, "threads"),
        ({"min_size": -1}, "min_size"),
        ({"min_size": 3, "max_size": 2}, "above the maximum"),
        ({"algorithm": "fast"}, "algorithm"),
        ({"containing": ["nobody"]}, "no vertex 'nobody'"),
        ({"containing": [[1]]}, "no vertex"),
    ],
)
def test_a_bad_argument_fails_at_the_call(function, options, cause):
    with pytest.raises(parmce.Error, match=cause):
        function(EDGES, **options)


def test_shared_arguments_have_the_same_defaults_everywhere():
    seen = {}
    for function in FUNCTIONS:
        for name, parameter in inspect.signature(function).parameters.items():
            assert seen.setdefault(name, parameter) == parameter


def test_one_string_is_one_label():
    assert list(parmce.cliques([("ab", "c"), ("a", "b")], containing="ab")) == [("ab", "c")]


def test_an_empty_graph_has_no_cliques():
    assert list(parmce.cliques([])) == list(parmce.clique_batches([])) == []
    assert parmce.count([]) == 0
    assert parmce.count_by_size([]) == parmce.count_by_vertex([]) == {}


def test_listings_are_lazy():
    graph = parmce.Graph(moon_moser(30))
    assert len(next(parmce.cliques(graph))) == 30
    assert set(np.diff(next(parmce.clique_batches(graph)).offsets)) == {30}
    assert len(set(parmce.cliques(graph, limit=1000))) == 1000
    assert list(parmce.cliques(graph, limit=0)) == []


def test_batches_outlive_their_iterator():
    batches = list(parmce.clique_batches(np.array(moon_moser(10)) * 7, threads=3))
    assert len(batches) > 1
    found = []
    for batch in batches:
        assert (batch.members.dtype, batch.offsets.dtype) == (np.uint32, np.int64)
        assert len(batch) > 0
        assert batch.offsets.tolist() == list(range(0, len(batch.members) + 1, 10))
        found += batch.labels[batch.members].reshape(-1, 10).tolist()
    triples = np.arange(0, 210, 7).reshape(10, 3).tolist()
    assert sorted(found) == list(map(list, itertools.product(*triples)))


@pytest.mark.parametrize(
    ("edge", "dtype"), [((1, 5), np.int64), ((1, 2**70), object), (((0, 1), (2, 3)), object)]
)
def test_a_batch_knows_its_labels_and_pickles(edge, dtype):
    batch = pickle.loads(pickle.dumps(next(parmce.clique_batches([edge]))))
    assert batch.labels.dtype == dtype
    assert tuple(batch.labels[batch.members]) == edge
    assert not batch.labels.flags.writeable


@pytest.mark.parametrize(
    "call",
    [
        lambda: parmce.Graph([(1, None)]),
        lambda: parmce.read_graph("absent.txt"),
        lambda: parmce.cliques([(1, 2)], containing=[99]),
        lambda: parmce.count([(1, 2)], threads=0),
        lambda: parmce.DynamicCliques(subsumed="guess"),
    ],
)
def test_a_wrong_input_or_argument_is_also_a_value_error(call):
    with pytest.raises(parmce.Error) as raised:
        call()
    assert isinstance(raised.value, ValueError)


def test_the_collector_is_left_as_it_was_and_sees_cycles():
    class Label:
        pass

    assert gc.is_tracked(next(parmce.cliques([(Label(), 1)])))
    assert gc.isenabled()
    gc.disable()
    try:
        list(parmce.cliques(EDGES))
        assert not gc.isenabled()
    finally:
        gc.enable()
