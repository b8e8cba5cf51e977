"""The search under the command line, with its thresholds open to the tests."""

import io

import parmce
from oracle import edge_list
from parmce import _core
from parmce._search import Search, list_options, tokens_for

KERNELS = _core.search.kernels()

# Each sends small graphs down paths that otherwise only large ones reach.
TUNINGS = {
    "default": {},
    "split everywhere": {"task_steps": 0, "unsplit_candidates": 0},
    "split often, hashed": {
        "task_steps": 150,
        "unsplit_candidates": 12,
        "direct_table_vertices": 0,
    },
    "lists": {"matrix_candidates": 3, "pivot_block": 2, "task_steps": 300},
}


def graph_of(edges):
    return parmce.read_graph(io.BytesIO(edge_list(edges).encode()), format="edges")


def search(graph, tuning=None, **options):
    thresholds = _core.search.Tuning()
    for name, value in (tuning or {}).items():
        setattr(thresholds, name, value)
    return Search(graph, tuning=thresholds, **options)


def written(prepared, output_format="text", *, limit=None, sort=False, **sizes):
    """The bytes that a search writes, and its outcome."""
    options = list_options(limit, sort)
    for name, value in sizes.items():
        setattr(options, name, value)
    blocks = []
    outcome = prepared.write(blocks.append, tokens_for(prepared.graph, output_format), options)
    assert all(block.endswith(b"\n") for block in blocks)
    return b"".join(blocks), outcome


def parsed(text):
    return [tuple(map(int, line.split(b" "))) for line in text.splitlines()]


def listed(prepared, **options):
    """The cliques in a sorted list, each with its members in the order written."""
    text, outcome = written(prepared, **options)
    cliques = sorted(parsed(text))
    assert outcome.cliques == len(cliques)
    return cliques
