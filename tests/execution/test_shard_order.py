"""Shards agree, though labels that cannot be sorted come in another order in each process."""

import collections
import dataclasses
import enum
import random

import pytest

import parmce
from support import jobs, oracle
from support.commands import python

EDGES = oracle.random_graph(45, 0.6, 7)
CLIQUES = oracle.maximal_cliques(EDGES)
Kind = enum.Enum("Kind", [f"k{v}" for v in range(45)], start=0)
Point = dataclasses.make_dataclass("Point", ["x"], frozen=True)
LABELLINGS = {
    "frozensets": lambda v: frozenset({f"v{v}", v % 3}),
    "tuples of two types": lambda v: (v if v % 2 else str(v), None),
    "enums": Kind,
    "dataclasses": Point,
    "a mixture": lambda v: [v, str(v), (v,), b"%d" % v, complex(v, 1)][v % 5],
}


class Opaque:
    pass


def shuffled(label, seed):
    edges = [(label(u), label(v)) for u, v in EDGES]
    random.Random(seed).shuffle(edges)
    return parmce.Graph(edges)


@pytest.mark.parametrize("container", ["set", "list", "parmce.Graph"])
def test_shards_in_processes_with_other_hash_seeds(container):
    code = f"""if True:
        import sys, parmce
        from support import oracle
        edges = {{tuple(frozenset([str(v)]) for v in e) for e in oracle.random_graph(45, 0.6, 7)}}
        for clique in parmce.cliques({container}(edges), shard=(int(sys.argv[1]), 2)):
            print(",".join(sorted(frozenset.union(*clique), key=int)))
    """
    lines = python(code, 1, PYTHONHASHSEED="1") + python(code, 2, PYTHONHASHSEED="2")
    assert sorted(tuple(map(int, line.split(","))) for line in lines) == CLIQUES


@pytest.mark.sanitized(name=["frozensets"])
@pytest.mark.parametrize("name", LABELLINGS)
def test_every_query_whatever_the_order_of_the_edges(name):
    label = LABELLINGS[name]
    number = {label(v): v for v in range(45)}
    graphs = [shuffled(label, seed) for seed in range(3)]
    for options, selected in jobs.queries(CLIQUES):
        options = {**options, "containing": list(map(label, options.get("containing", [])))}
        if weights := options.get("vertex_weights"):
            options["vertex_weights"] = {label(v): weight for v, weight in weights.items()}
        found, counts = [], collections.Counter()
        for shard, graph in enumerate(graphs, 1):
            cliques = list(parmce.cliques(graph, shard=(shard, 3), sorted=True, **options))
            places = [list(map(graph.labels.index, clique)) for clique in cliques]
            assert places == sorted(map(sorted, places))  # Label order is still that of the graph.
            found += [tuple(sorted(map(number.get, clique))) for clique in cliques]
            table = parmce.count_by_vertex(graph, shard=(shard, 3), **options)
            counts.update({number[vertex]: count for vertex, (count, _) in table.items()})
        assert sorted(found) == selected
        assert counts == collections.Counter(v for clique in selected for v in clique)


def test_a_folder_and_a_cluster_give_the_same_shard(tmp_path):
    pytest.importorskip("distributed")
    graph = shuffled(LABELLINGS["frozensets"], 0)
    plain = list(parmce.cliques(graph, shard="1/2", sorted=True))
    for where in ({"resume": tmp_path}, {"resume": tmp_path}, {"scheduler": "local"}):
        assert list(parmce.cliques(graph, shard="1/2", sorted=True, **where)) == plain


def test_a_folder_refuses_other_labels_on_the_same_numbers(tmp_path):
    def edges(label):
        return [(frozenset([label(u)]), frozenset([label(v)])) for u, v in EDGES]

    parmce.count(edges(lambda v: v), shard="1/2", resume=tmp_path)
    with pytest.raises(parmce.Error, match="other options"):
        parmce.count(edges(lambda v: 44 - v), shard="1/2", resume=tmp_path)


def test_labels_with_no_lasting_spelling_are_refused_in_a_set_and_warned_of_elsewhere():
    labels = [Opaque() for _ in range(45)]
    edges = [(labels[u], labels[v]) for u, v in EDGES]
    for graph in (set(edges), parmce.Graph(set(edges))):
        with pytest.raises(parmce.Error, match="shards of this graph would overlap"):
            parmce.count(graph, shard="1/2")
    assert parmce.count(set(edges), shard="1/1") == len(CLIQUES)
    with pytest.warns(UserWarning, match="in the same order"):
        assert sum(parmce.count(edges, shard=(i, 2)) for i in (1, 2)) == len(CLIQUES)
