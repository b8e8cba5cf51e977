"""The search under the command line, with its thresholds open to the tests."""

import contextlib
import functools
import io
from unittest import mock

import parmce
from parmce import _core
from parmce._graph import contents_of
from parmce._options import STATIC, checked
from parmce._options.values import RANKINGS
from parmce._questions import Run
from parmce._questions.count import CountQuestion
from parmce._questions.listing import ListQuestion
from parmce._questions.query import Query
from parmce._write import Output
from support.oracle import edge_list

KERNELS = _core.search.kernels()
# Each algorithm, with each ranking that it can have.
METHODS = [(algorithm, ranking) for algorithm in ("parmce", "peco") for ranking in RANKINGS]
METHODS += [("parttt", None), ("ttt", None)]

# Each sends small graphs down paths that otherwise only large ones reach.
TUNINGS = {
    "default": {},
    "split everywhere": {"task_steps": 0, "unsplit_candidates": 0, "tiny_candidates": 0},
    "split often, hashed": {
        "task_steps": 150,
        "unsplit_candidates": 12,
        "direct_table_vertices": 0,
        "tiny_candidates": 0,
        "recent_vertices": 2,
    },
    "laid out": {"laid_out_edges": 0, "far_share": 0, "lone_share": 2, "task_steps": 100},
    "laid out, lists": {"laid_out_edges": 0, "far_share": 0, "matrix_candidates": 9},
    "dense blocks": {"block_candidates": 1, "lone_share": 2},
    "triangles first": {"lone_share": 0, "task_steps": 100},
    "lone edges searched": {"lone_share": 2},
    "on the calling thread": {"attempt_seconds": 60, "task_steps": 100},
    "attempt given up": {"attempt_seconds": 3e-5, "task_steps": 100, "block_bytes": 64},
    "lists": {"matrix_candidates": 3, "tiny_candidates": 3, "pivot_block": 2, "task_steps": 300},
}


def any_method(rng):
    return dict(zip(("algorithm", "ranking"), rng.choice(METHODS), strict=True))


def as_tuples(listing, labels, **options):
    labels = tuple(labels)
    blocks = listing.blocks(lambda producer: producer.next_cliques(labels, False), **options)
    return [clique for block in blocks for clique in block]


def graph_of(edges):
    return parmce.read_graph(io.BytesIO(edge_list(edges).encode()), format="edges")


def tuned(thresholds):
    """Unless the thresholds say otherwise, even the shortest work goes to the threads."""
    tuning = _core.search.Tuning()
    tuning.attempt_seconds = 0
    for name, value in (thresholds or {}).items():
        setattr(tuning, name, value)
    return tuning


@contextlib.contextmanager
def tuned_streams(thresholds):
    """The streams that are made in this block, at least one, get these thresholds."""
    make = functools.partial(_core.stream.Stream, tuning=tuned(thresholds))
    with mock.patch.object(_core.stream, "Stream", side_effect=make) as patched:
        yield
    assert patched.called


class Prepared:
    """A search that can be asked several questions, whole or for a part."""

    def __init__(self, graph, thresholds=None, threads=None, in_parts=None, **query):
        if in_parts is None:  # A search in parts gets no layout.
            in_parts = "laid_out_edges" not in (thresholds or {})
        self.graph, self._threads = contents_of(graph, {}, 1), threads or _core.usable_cpus()
        query = Query.of(checked(query, STATIC)).numbered(self.graph)
        self.search = _core.search.Search(
            self.graph.core, query, self._threads, in_parts=in_parts, tuning=tuned(thresholds)
        )

    def ask(self, question, halves=""):
        return question.answer(Run(self.search, self._threads, halves=halves))

    def count(self, by="total", *, visit=False, halves=""):
        return self.ask(CountQuestion(by, visit), halves)


def written(prepared, output_format="text", **question):
    """The bytes that a search writes, and its listing."""
    listing, blocks = prepared.ask(ListQuestion(**question)), []
    listing.write(prepared.graph, Output(blocks.append, None), output_format)
    assert all(block.endswith(b"\n") for block in blocks)
    return b"".join(blocks), listing


def parsed(text):
    return [tuple(map(int, line.split(b" "))) for line in text.splitlines()]


def listed(prepared, **options):
    """The cliques in a sorted list, each with its members in the order written."""
    text, listing = written(prepared, **options)
    cliques = sorted(parsed(text))
    assert listing.cliques == len(cliques)
    return cliques
