"""parmce.DynamicCliques as its users see it."""

import gc
import itertools
import random
import signal
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import parmce
from support.changes import Model, batches_of, live_rows
from support.oracle import maximal_cliques, moon_moser, random_graph
from support.searching import tuned_streams


def test_the_diamond():
    live = parmce.DynamicCliques()
    change = live.update([(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)])
    assert (sorted(change.new), change.gone) == ([(0, 1, 2), (1, 2, 3)], [])
    assert live.update(insert=[(0, 3)]).new == [(0, 1, 2, 3)]
    change = live.update(delete=[(1, 2)])
    assert (sorted(change.new), change.gone) == ([(0, 1, 3), (0, 2, 3)], [(0, 1, 2, 3)])


def test_deletions_apply_first_and_make_no_vertex():
    live = parmce.DynamicCliques([("a", "b")])
    assert live.update(insert=[("a", "b")], delete=[("b", "a"), ("x", "y")]) == ([], [])
    assert live.graph().labels == ("a", "b")


@pytest.mark.parametrize(
    "labels",
    [
        list(range(-5, 5)),
        ["10", "9", "007", "b", "A", "é", "", "a b", "1" * 30, "-1"],
        [3, "3", 2.5, "x", -1, (0, 1), (0, 0), 10**30, "10", (1,)],
    ],
)
def test_changes_are_the_tuples_that_a_listing_gives(labels):
    rng = random.Random(1)
    edges = [tuple(rng.sample(labels, 2)) for _ in range(3)]
    live, cliques = parmce.DynamicCliques(edges), set(parmce.cliques(edges))
    for _ in range(30):
        insert, delete = ([tuple(rng.sample(labels, 2)) for _ in range(3)] for _ in "+-")
        change = live.update(insert, delete)
        assert cliques >= set(change.gone)
        cliques = cliques - set(change.gone) | set(change.new)
        assert cliques == set(parmce.cliques(live.graph()))


def test_labels_without_an_order_come_back_as_themselves():
    a, b, c = object(), object(), object()
    live = parmce.DynamicCliques([(b, a)])
    [triangle] = live.update([(c, a), (c, b)]).new
    assert set(triangle) == {a, b, c}
    assert live.update(delete=[(a, b)]).gone == [triangle]


def test_vertices_go_first():
    live = parmce.DynamicCliques([(1, 2), (2, 3), (1, 3), (4, 4)])
    change = live.update(insert=[(1, 2)], delete_vertices=np.array([1, 4, 9]))
    assert (sorted(change.new), sorted(change.gone)) == ([(1, 2), (2, 3)], [(1, 2, 3), (4,)])
    assert live.graph().labels == (1, 2, 3)


@pytest.mark.parametrize("bad", ["ab", 1, [None], [[1]], [float("nan")]])
def test_bad_vertices_change_nothing(bad):
    live = parmce.DynamicCliques([(1, 2), ("a", "b")])
    with pytest.raises(parmce.Error):
        live.update(delete=[(1, 2)], delete_vertices=bad)
    assert live.graph().edge_count == 2


@pytest.mark.parametrize("subsumed", ["search", "store"])
def test_vertices_leave_and_return_while_numbers_are_reused(subsumed):
    with tuned_streams({"unused_bytes": 0}):
        live = parmce.DynamicCliques(subsumed=subsumed)
    model = Model()
    for number, rows in enumerate(batches_of(live_rows(2000, 1, drift=0.2), 10)):
        stale = [("x", v, v) for v in model.vertices if v < 2 * number - 5]
        rows = sorted(stale + [row[:3] for row in rows], key=lambda row: "x-+=".index(row[0]))
        removed, delete, insert = (
            [row[1:] for row in rows if row[0] in s] for s in ("x", "-", "+=")
        )
        change = live.update(insert, delete, [v for v, _ in removed])
        assert (sorted(change.gone), sorted(change.new)) == model.apply(rows)
    assert live._stream.core.renumberings() > 3
    assert sorted(parmce.cliques(live.graph())) == sorted(model.cliques)


def test_arrays_and_generators_are_edges():
    live = parmce.DynamicCliques(np.array([[1, 2], [2, 3]]))
    assert live.update(np.array([[3, 1]])).new == [(1, 2, 3)]
    assert live.update(delete=([1, v] for v in (2, 3))).gone == [(1, 2, 3)]


@pytest.mark.parametrize("bad", [(1, 2, 3), ([], 1), "ab", (None, 1), (float("nan"), 1), 5])
def test_a_bad_edge_changes_nothing(bad):
    live = parmce.DynamicCliques([(1, 2), (2, 3)])
    with pytest.raises(parmce.Error):
        live.update(insert=[(1, 3), (7, 8), bad], delete=[(1, 2)])
    assert sorted(parmce.cliques(live.graph())) == [(1, 2), (2, 3)]


@pytest.mark.parametrize(
    "options",
    [{"algorithm": "ttt"}, {"subsumed": "x"}, {"threads": 0}, {"min_size": 3, "max_size": 2}],
)
def test_bad_options(options):
    with pytest.raises(parmce.Error):
        parmce.DynamicCliques(**options)


@pytest.mark.parametrize("subsumed", ["search", "store"])
def test_an_interrupted_update_changes_nothing(subsumed):
    live = parmce.DynamicCliques([(0, 1), (1, 2), (3, 6)], subsumed=subsumed)
    live.update([(0, 2)])
    main = threading.main_thread().ident
    timer = threading.Timer(0.15, signal.pthread_kill, [main, signal.SIGINT])
    with pytest.raises(KeyboardInterrupt):
        timer.start()
        live.update(insert=moon_moser(30), delete=[(0, 1)])
    assert sorted(parmce.cliques(live.graph())) == [(0, 1, 2), (3, 6)]
    change = live.update([(3, 0), (3, 1), (3, 2), (80, 80)])
    assert (sorted(change.new), change.gone) == ([(0, 1, 2, 3), (80,)], [(0, 1, 2)])


@pytest.mark.parametrize("subsumed", ["search", "store"])
def test_an_update_that_fails_after_its_search_is_taken_back(subsumed, monkeypatch):
    def fail(_labels):
        raise MemoryError

    monkeypatch.setattr("parmce._stream.objects.in_label_order", fail)  # For the label 5.5.
    live = parmce.DynamicCliques([(1, 2), (2, 3), (3, 4)], subsumed=subsumed)
    with pytest.raises(MemoryError):
        live.update(insert=[(1, 3), (5.5, 1)], delete=[(3, 4)], delete_vertices=[2])
    assert sorted(parmce.cliques(live.graph())) == [(1, 2), (2, 3), (3, 4)]
    change = live.update([(1, 3), (6, 6)])
    assert (sorted(change.new), sorted(change.gone)) == ([(1, 2, 3), (6,)], [(1, 2), (2, 3)])


def test_updates_from_several_threads_take_turns():
    edges = random_graph(30, 0.5, 1)
    live = parmce.DynamicCliques(threads=2)
    with ThreadPoolExecutor(4) as pool:
        changes = list(pool.map(live.update, [edges[i::40] for i in range(40)]))
    new, gone = ({c for change in changes for c in change[side]} for side in (0, 1))
    assert sorted(new - gone) == maximal_cliques(edges)


def test_k200_in_one_batch_and_out_in_another():
    edges = list(itertools.combinations(range(200), 2))
    random.Random(1).shuffle(edges)
    live = parmce.DynamicCliques()
    assert live.update(edges) == ([tuple(range(200))], [])
    change = live.update(delete=edges)
    assert (sorted(change.new), change.gone) == ([(v,) for v in range(200)], [tuple(range(200))])


def test_a_label_may_refer_to_its_graph_without_a_leak():
    class Node:
        pass

    node = Node()
    node.live = parmce.DynamicCliques([(node, 1)])
    watched = weakref.ref(node)
    del node
    gc.collect()
    assert watched() is None


def test_an_array_or_a_generator_deletes_edges_and_no_vertex():
    live = parmce.DynamicCliques([(1, 2), (3, 4)])
    assert sorted(live.update(delete=np.array([(1, 2), (2, 9)])).new) == [(1,), (2,)]
    assert sorted(live.update(delete=(edge for edge in [(3, 4), (1, 1)])).new) == [(3,), (4,)]
    assert live.graph().labels == (1, 2, 3, 4)
