"""Each batch's change equals the difference of two full enumerations, on every path of the code."""

import itertools
import random

import pytest

import parmce
from support.changes import Model, batches_of, mixed_rows
from support.oracle import near_clique, overlapping_cliques, random_graph
from support.searching import tuned_streams

MODES = list(itertools.product(["parimce", "imce"], ["search", "store"]))
# Thresholds that send small graphs down the paths meant for large ones.
TUNINGS = {
    "default": {},
    "on the calling thread": {"attempt_seconds": 60},
    "attempts given up": {"attempt_seconds": 2e-5},
    "split at once": {"task_steps": 0, "unsplit_candidates": 0},
    "lists": {"matrix_candidates": 0, "pivot_block": 2},
    "lists, then a matrix": {"matrix_candidates": 3, "task_steps": 20},
    "nothing waits": {"waiting_bytes": 0},
    "few wait": {"waiting_bytes": 3000, "task_steps": 0, "unsplit_candidates": 0},
    "always a matrix": {"tiny_candidates": 0},
    "filtered": {"unfiltered_vertices": 0},
    "poorly filtered": {"unfiltered_vertices": 0, "filter_entries": 8, "tiny_candidates": 2},
    "all crowded": {"crowded_edges": 1},
    "none crowded": {"crowded_edges": 1 << 30},
    "some crowded": {"crowded_edges": 3, "task_steps": 100, "binned_items": 1},
}


def tuned(edges, algorithm, subsumed, tuning, min_size=None, max_size=None):
    with tuned_streams(TUNINGS[tuning]):
        live = parmce.DynamicCliques(
            edges,
            threads=3,
            algorithm=algorithm,
            subsumed=subsumed,
            min_size=min_size,
            max_size=max_size,
        )
    return live


def check(edges, batches, min_size=None, max_size=None, tunings=TUNINGS):
    model = Model(edges, sizes=range(min_size or 0, (max_size or 1 << 20) + 1))
    lives = {
        (*mode, tuning): tuned(edges, *mode, tuning, min_size, max_size)
        for mode in MODES
        for tuning in tunings
    }
    for number, rows in enumerate(batches):
        rows = sorted(rows, key=lambda row: row[0] == "+")  # An update deletes first.
        expected = model.apply(rows)
        insert, delete = ([(u, v) for sign, u, v in rows if sign == wanted] for wanted in "+-")
        for name, live in lives.items():
            change = live.update(insert, delete)
            found = tuple(sorted(map(tuple, map(sorted, c))) for c in (change.gone, change.new))
            assert found == expected, (name, number)


@pytest.mark.sanitized(size=[10])
@pytest.mark.parametrize("size", [1, 2, 3, 5, 10, 30, 100])
def test_random_mixed_streams(size):
    for seed in range(2 if size < 5 else 6):
        rng = random.Random(1000 * size + seed)
        n = rng.randint(4, 16)
        initial = random_graph(n - 2, rng.random(), seed) if seed % 2 else []
        check(initial, batches_of(mixed_rows(n, max(40, 10 * size), rng.random()), size))


@pytest.mark.parametrize(("min_size", "max_size"), [(2, None), (4, None), (None, 1), (3, 4)])
def test_size_bounds(min_size, max_size):
    for seed in range(3):
        batches = batches_of(mixed_rows(12, 200, seed), 20)
        check(random_graph(9, 0.4, seed), batches, min_size, max_size)


@pytest.mark.sanitized
def test_candidates_wider_than_a_word():
    rng = random.Random(1)
    missing = [tuple(rng.sample(range(140), 2)) for _ in range(6)]
    more = [tuple(rng.sample(range(140), 2)) for _ in range(4)]
    newcomer = [("+", 140, v) for v in range(3, 140)]
    batches = [
        [("-", *edge) for edge in missing],
        [("+", *edge) for edge in missing[:3]] + [("-", *edge) for edge in more],
        newcomer + [("+", *edge) for edge in more[:2]],
        [("-", *row[1:]) for row in newcomer[::2]] + [("+", *edge) for edge in missing],
    ]
    check(near_clique(140, 0, 1), batches, tunings=["default", "split at once", "filtered"])


def test_hubs_are_looked_up_and_not_scanned():
    """Lists so lopsided that each loop takes its other way, on kept and on changed edges."""
    for seed in range(3):
        rng = random.Random(seed)
        n = 900

        def spokes(hub, share, rng=rng, n=n):
            return [(hub, v) for v in range(n) if rng.random() < share]

        def some(sign, count, rng=rng, n=n):
            near = [0, 1, n - 1, n - 2, *range(400, 420)]
            return [(sign, rng.choice(near), rng.choice(near)) for _ in range(count)]

        initial = spokes(0, 0.7) + spokes(n - 1, 0.7) + overlapping_cliques(n, 100, 3, seed)
        batches = [
            some("+", 60),
            [("+", *edge) for edge in spokes(1, 0.8) + spokes(n - 1, 0.9)] + some("+", 40),
            some("-", 60) + some("+", 30),
            [("+", *edge) for edge in spokes(n - 2, 0.9)] + [("-", *e) for e in spokes(0, 0.8)],
            [("-", *edge) for edge in spokes(n - 1, 0.9) + spokes(1, 0.5)] + some("+", 60),
        ]
        check(initial, batches, tunings=["default", "lists", "some crowded", "poorly filtered"])


def test_dense_groups_that_come_and_go_whole():
    rng = random.Random(5)
    groups = [list(itertools.combinations(rng.sample(range(40), 12), 2)) for _ in range(8)]
    batches = [
        [("+", *edge) for edge in group] + [("-", *edge) for edge in groups[i - 3]]
        for i, group in enumerate(groups)
    ]
    check([], batches)


@pytest.mark.sanitized(seed=[0])
@pytest.mark.parametrize("seed", range(4))
def test_a_large_clique_comes_and_goes_among_other_vertices(seed):
    """Most of its edges are sifted out by a pivot, and those beside an outsider must stay."""
    rng = random.Random(seed)
    labels = rng.sample(range(130), 130)
    members, outsiders = labels[:90], labels[90:]
    initial = [
        (u, v) for u in outsiders for v in rng.sample(members, rng.choice([1, 2, 3, 3, 30]))
    ] + [tuple(rng.sample(labels, 2)) for _ in range(30)]
    edges = rng.sample(list(itertools.combinations(members, 2)), 90 * 89 // 2 - seed)
    halves = [(u, v) for u, v in edges if (u in members[:40]) != (v in members[:40])]
    steps = [("+", edges), ("-", halves), ("+", halves), ("-", edges)]
    batches = [[(sign, *edge) for edge in some] for sign, some in steps]
    check(initial, batches, tunings=["default", "all crowded", "none crowded"])
