"""Shared by the tests of shards, resumed runs and clusters."""

import itertools
import time
from collections import Counter

from support import oracle
from support.oracle import selected

PATIENCE = 120  # Seconds. It only guards against a hang.


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.005)
    return value


def save(edges, path):
    path.write_text(oracle.edge_list(edges))
    return path


def lines_of(cliques):
    return sorted(" ".join(map(str, clique)) for clique in cliques)


def moon_moser_lines(k):
    """The lines of MM(k), sorted: one vertex from each three."""
    parts = [[str(v) for v in range(3 * i, 3 * i + 3)] for i in range(k)]
    return sorted(map(" ".join, itertools.product(*parts)))


def by_size(cliques):
    return dict(sorted(Counter(map(len, cliques)).items()))


def by_vertex(cliques, vertices):
    table = dict.fromkeys(vertices, (0, 0))
    for clique in cliques:
        for v in clique:
            table[v] = table[v][0] + 1, max(table[v][1], len(clique))
    return table


def csv_lines(text):
    """The cliques of CSV rows, as sorted lines."""
    header, *rows = text.splitlines()
    assert header == "clique,vertex"
    members = {}
    for number, vertex in (row.split(",") for row in rows):
        members.setdefault(number, []).append(vertex)
    return lines_of(members.values())


def queries(cliques):
    """Keyword arguments, each with the cliques that it selects."""
    largest = max(map(len, cliques))
    middle = (largest + 1) // 2 + 1
    vertex = max(cliques, key=len)[0]
    below = max((len(clique) for clique in cliques if len(clique) < largest), default=0)
    weights = {v: v % 3 for clique in cliques for v in clique}
    return [
        ({}, cliques),
        ({"min_size": middle}, [clique for clique in cliques if len(clique) >= middle]),
        ({"max_size": middle}, [clique for clique in cliques if len(clique) <= middle]),
        ({"containing": [vertex]}, [clique for clique in cliques if vertex in clique]),
        ({"largest": True}, [clique for clique in cliques if len(clique) == largest]),
        (
            {"largest": True, "max_size": largest - 1},
            [clique for clique in cliques if len(clique) == below],
        ),
        ({"largest": True, "min_size": largest + 1}, []),
        ({"heaviest": True, "vertex_weights": weights}, selected(cliques, weights=weights)),
        (
            {"heaviest": True, "vertex_weights": weights, "max_size": max(largest - 2, 0)},
            selected(cliques, weights=weights, max_size=max(largest - 2, 0)),
        ),
        ({"algorithm": "peco", "ranking": "triangles"}, cliques),
    ]
