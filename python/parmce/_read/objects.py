"""Graphs that are Python objects: pairs, arrays, frames, and those of NetworkX and igraph."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Collection, Iterable
from itertools import chain
from operator import itemgetter
from typing import TYPE_CHECKING, Any

from parmce._core.objects import Edges
from parmce._errors import InputError, OptionError, log_note
from parmce._labelled_graph import LabelledGraph
from parmce._labels import check_present, present_in_label_order
from parmce._system.extras import is_instance

if TYPE_CHECKING:
    from parmce._read.frames import Frame
    from parmce._read.options import InputOptions


def read_object(source: Any, given: dict[str, Any], threads: int) -> LabelledGraph:
    """`given` are checked input options. Libraries are imported only for their own objects."""
    if type(source) is list and not given:  # The usual small call, spared the tests below.
        return _from_edges(source, given, threads)
    if (frame := as_frame(source)) is not None:
        from parmce._read.frames import read_frame

        return LabelledGraph(*read_frame(frame, _options(given, threads)))
    for name in given.keys() & {"columns", "missing"}:
        raise OptionError(f"`{name}` applies only to a frame")
    if "project" in given and any(is_instance(source, x, "Graph") for x in ("networkx", "igraph")):
        raise OptionError(
            "`project` cannot tell a graph's two kinds apart; pass (vertex, item) pairs"
        )
    if is_instance(source, "networkx", "Graph"):
        return _with_node_weights(from_networkx(source, given, threads), source)
    if is_instance(source, "igraph", "Graph"):
        return _with_node_weights(_from_igraph(source, given, threads), source)
    if "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(source):
        from parmce._read.arrays import from_sparse

        return LabelledGraph(*from_sparse(source, _options(given, threads)))
    if hasattr(source, "__array__"):
        return _from_array(source, given, threads)
    _check_is_edges(source)
    graph = _from_edges(source, given, threads)
    graph.labels.came_from_a_set = isinstance(source, set | frozenset)
    return graph


def as_frame(source: object) -> Frame | None:
    if not hasattr(type(source), "columns"):  # Other graphs are spared the imports.
        return None
    from parmce._read import frames

    return frames.as_frame(source)


def node_attribute(source: Any, name: str) -> dict[Any, Any] | None:
    """By label, for the nodes that have it. None if `source` is no graph with attributes."""
    if is_instance(source, "networkx", "Graph"):
        nodes = source.nodes(data=True)
        has_any = any(map(itemgetter(1), nodes))
        return {node: data[name] for node, data in nodes if name in data} if has_any else {}
    if not is_instance(source, "igraph", "Graph"):
        return None
    known = source.vs.attributes()
    labels = source.vs["name"] if "name" in known else range(source.vcount())
    return dict(zip(labels, source.vs[name], strict=True)) if name in known else {}


def weight_text(value: object) -> str:
    """A float means the decimal that it prints as, so 0.1 and 0.2 tie with 0.3, as in a file."""
    return "" if value is None else str(int(value) if isinstance(value, bool) else value)


def from_networkx(
    graph: Any,
    given: dict[str, Any],
    threads: int,
    *,
    nodes: Collection[Any] | None = None,
    keep_order: bool = False,
) -> LabelledGraph:
    """The whole graph, or the subgraph on the set `nodes`.

    With `keep_order` it is fit only for listing, since the labels are not sorted.
    """
    adjacency = graph.adjacency()
    if nodes is not None:
        kept = dict.fromkeys(nodes).keys()
        adjacency = ((node, kept & graph.neighbors(node)) for node in kept)
    edges, is_directed = _collector(given), graph.is_directed()
    edges.add_adjacency(adjacency, graph.is_multigraph(), is_directed)
    return _built(edges, is_directed, threads, keep_order)


def _from_igraph(graph: Any, given: dict[str, Any], threads: int) -> LabelledGraph:
    edges, pairs = _collector(given), graph.get_edgelist()
    ends: Iterable[Any] = chain.from_iterable(pairs)
    if "name" not in graph.vs.attributes():
        edges.add_vertices(range(graph.vcount()))
    else:
        names, advice = graph.vs["name"], "; to get vertex indices instead, `del graph.vs['name']`"
        try:
            check_present(names)
            distinct = edges.add_vertices(names)
        except InputError as error:
            raise InputError(f"in the vertex names, {error}{advice}") from None
        if distinct != len(names):
            raise InputError(f"several vertices have the same name{advice}")
        ends = map(names.__getitem__, ends)
        pairs = zip(ends, ends, strict=True)
    key = given.get("weight_column", "weight")
    if given and _options(given, threads).weighs and key in graph.es.attributes():
        pairs = zip(ends, ends, graph.es[key], strict=True)
    edges.add_edges(pairs)
    return _built(edges, graph.is_directed(), threads)


def _from_array(source: Any, given: dict[str, Any], threads: int) -> LabelledGraph:
    from parmce._read import arrays

    options = _options(given, threads) if given else None
    if options and options.project and arrays.holds_memberships(source):
        return LabelledGraph(*arrays.from_memberships(source, options))
    array = arrays.checked_array(source)
    if array.ndim == 2 and array.dtype.kind in "iu" and not (options and options.weighs):
        return LabelledGraph(*arrays.from_integers(array, options, threads))
    return _from_edges(arrays.edges_in(array), given, threads)


def _from_edges(source: Iterable[Any], given: dict[str, Any], threads: int) -> LabelledGraph:
    edges = _collector(given)
    edges.add_edges(source)
    return _built(edges, True, threads)


def _check_is_edges(source: Any) -> None:
    if isinstance(source, str | bytes | os.PathLike | io.IOBase):
        raise InputError(f"{source!r:.60} is not a graph; to read a file, use parmce.read_graph")
    if isinstance(source, dict):
        raise InputError(
            "a dict could mean several graphs; pass a list of pairs, or networkx.Graph(the_dict)"
        )
    if not isinstance(source, Iterable) and not hasattr(source, "__getitem__"):
        raise InputError(
            "a graph is made from pairs, an (m, 2) array, a sparse matrix, a frame of edges, or a "
            f"NetworkX or igraph graph, not from {type(source).__name__}"
        )


def _options(given: dict[str, Any], threads: int = 1) -> InputOptions:
    from parmce._read.options import InputOptions

    return InputOptions(**given, threads=threads, note=log_note)


def _collector(given: dict[str, Any]) -> Edges:
    if not given:
        return Edges()
    options = _options(given)
    return Edges(options.threshold, options.joining, given.get("weight_column"))


def _built(
    edges: Edges, is_directed: bool, threads: int, keep_order: bool = False
) -> LabelledGraph:
    graph, labels, notes = edges.build(
        None if keep_order else present_in_label_order, is_directed, threads
    )
    for note in notes:
        log_note(note)
    return LabelledGraph(graph, labels)


def _with_node_weights(graph: LabelledGraph, source: Any) -> LabelledGraph:
    if weights := node_attribute(source, "weight"):
        graph.given_weights = list(map(weight_text, map(weights.get, graph.labels.objects)))
    return graph
