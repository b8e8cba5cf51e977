"""The NetworkX backend `parmce`. NetworkX loads it by its entry point, when it is asked for.

The functions have NetworkX's signatures, results and errors.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from itertools import combinations, count
from typing import Any, TypeVar

import networkx as nx

from parmce import _core
from parmce._api.communities import communities
from parmce._api.counting import count_by_vertex
from parmce._api.jobs import job_for
from parmce._api.listing import each_clique
from parmce._graph import Graph, wrapped
from parmce._read.objects import from_networkx

T = TypeVar("T")

# NetworkX's own code is as quick up to about these sizes, as measured on stars, paths, random and
# complete graphs. Given `nodes`, it has less to do.
_LEAST_NODES = 150
_LEAST_ARCS = 300
_LEAST_ARCS_GIVEN_NODES = 1500
_LEAST_NODES_OF_A_VIEW = 30  # Counting a view's arcs takes as long as converting it.
_TOO_SMALL = "the graph is too small to gain from parmce"


def convert_from_nx(graph: Any, **_what_to_keep: object) -> Any:
    """Leave the conversion to each call, which may need only a neighbourhood.

    NetworkX would cache a converted graph, and not renew that of a view when its base changes.
    """
    return graph


def convert_to_nx(result: Any, *, name: str | None = None) -> Any:
    return result


def should_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
    """NetworkX asks this when it chooses by `backend_priority`."""
    graph = args[0] if args else kwargs["G"]
    size = len(graph)
    if size >= _LEAST_NODES:
        return True
    if size * size >= _LEAST_ARCS:
        if type(adjacency := graph._adj) is not dict:
            return size >= _LEAST_NODES_OF_A_VIEW or _TOO_SMALL
        nodes = args[1] if len(args) > 1 else kwargs.get("nodes")
        has_nodes = name.startswith("find_cliques") and nodes is not None
        if sum(map(len, adjacency.values())) >= (
            _LEAST_ARCS_GIVEN_NODES if has_nodes else _LEAST_ARCS
        ):
            return True
    return _TOO_SMALL


def find_cliques(G: Any, nodes: Iterable[Any] | None = None) -> Iterator[list[Any]]:
    return _lazily(find_cliques_recursive, G, nodes)  # As in NetworkX, it fails only when read.


def find_cliques_recursive(G: Any, nodes: Iterable[Any] | None = None) -> Iterator[list[Any]]:
    _accept(G)
    given = [] if nodes is None else list(nodes)
    if not given or len(G) == 0:
        return _lists(_convert(G))
    common = G
    for node in given:
        if node not in common:
            raise ValueError(f"The given `nodes` {nodes} do not form a clique")
        common = {other: None for other in G.neighbors(node) if other in common}
        common.pop(node, None)
    if not common:
        return iter([given])
    return map(given.__add__, _lists(_convert(G, common)))


def node_clique_number(
    G: Any, nodes: Any = None, cliques: Any = None, separate_nodes: bool = False
) -> Any:
    if cliques is not None:
        _forget(G)
        return nx.node_clique_number.orig_func(G, nodes, cliques)
    _accept(G)
    if nodes is None:
        counts = count_by_vertex(_convert(G))
        return defaultdict(int, {node: counts[node][1] for node in G})
    single = nodes in G
    wanted = [nodes] if single else list(nodes)
    for node in wanted:
        if node not in G:
            raise nx.NodeNotFound(f"Source {node} is not in G")
    near = _convert(G, set(wanted).union(*map(G.neighbors, wanted)))
    sizes = {node: len(_a_largest_clique(near, node)) for node in wanted}
    return sizes[nodes] if single else sizes


def max_weight_clique(G: Any, weight: object = "weight") -> tuple[list[Any], int]:
    _accept(G)
    if weight is None:
        clique = _a_largest_clique(_convert(G))
        return clique, len(clique)
    weights = {}
    for node, attributes in G.nodes(data=True):
        if weight not in attributes:
            raise KeyError(f"Node {node!r} does not have the requested weight field.")
        if not isinstance(attributes[weight], int):
            raise ValueError(f"The {weight!r} field of node {node!r} is not an integer.")
        if attributes[weight] > 0:  # No other adds anything.
            weights[node] = attributes[weight]
    graph = _convert(G, None if len(weights) == len(G) else weights)
    clique = next(_lists(graph, heaviest=True, vertex_weights=weights, limit=1), [])
    return clique, sum(map(weights.__getitem__, clique))


def make_clique_bipartite(
    G: Any, fpos: object = None, create_using: Any = None, name: object = None
) -> Any:
    _accept(G)
    cliques = _lists(_convert(G), sorted=True)  # So that their numbers are the same on each run.
    result = nx.empty_graph(0, create_using)
    result.add_nodes_from(G, bipartite=1)
    for number, clique in enumerate(cliques, 1):
        result.add_node(-number, bipartite=0)
        result.add_edges_from((node, -number) for node in clique)
    return result


def make_max_clique_graph(G: Any, create_using: Any = None) -> Any:
    _accept(G)
    cliques = _lists(_convert(G), sorted=True)
    result = G.__class__() if create_using is None else nx.empty_graph(0, create_using)
    holders = defaultdict(list)
    for number, clique in enumerate(cliques):
        result.add_node(number)
        for node in clique:
            holders[node].append(number)
    overlaps = {pair for numbers in holders.values() for pair in combinations(numbers, 2)}
    result.add_edges_from(sorted(overlaps))
    return result


def k_clique_communities(G: Any, k: int, cliques: Any = None) -> Iterator[frozenset[Any]]:
    return _lazily(_percolated, G, k, cliques)


def _percolated(G: Any, k: int, cliques: Any) -> Iterator[frozenset[Any]]:
    if k < 2:
        raise nx.NetworkXError(f"k={k}, k must be greater than 1.")
    size = math.ceil(min(k, _core.search.ANY_SIZE))
    if cliques is None:
        _accept(G)
        return map(frozenset, communities(_convert(G), size))
    # They need not be maximal, nor even cliques of the graph.
    number_of: dict[Any, int] = defaultdict(count().__next__)
    sets = (set(map(number_of.__getitem__, clique)) for clique in cliques if len(clique) >= k)
    found = _core.communities.of_sets(sets, size, _core.usable_cpus())
    nodes = list(number_of)
    return (frozenset(map(nodes.__getitem__, members)) for members in sorted(found))


def enumerate_all_cliques(G: Any) -> Iterator[list[Any]]:
    _accept(G)
    return _lazily(_all_by_size, G)


def _all_by_size(G: Any) -> Iterator[list[Any]]:
    """In NetworkX's very order: by size, and then by the order of the graph's nodes."""
    graph = _convert(G, keep_order=True)
    for size in count(1):
        cliques = _lists(graph, sorted=True, all_cliques=True, min_size=size, max_size=size)
        if (first := next(cliques, None)) is None:
            return
        yield first
        yield from cliques


def _lazily(function: Callable[..., Iterator[T]], graph: Any, *arguments: Any) -> Iterator[T]:
    def results() -> Iterator[T]:
        yield from function(graph, *arguments)

    _forget(graph)  # Now, since the next call may come before the first result is read.
    return results()


def _accept(graph: Any) -> None:
    _forget(graph)
    if graph.is_directed():
        raise nx.NetworkXNotImplemented("not implemented for directed type")


def _forget(graph: Any) -> None:
    """Drop the graph from its own cache, where NetworkX would warn of it at the next call."""
    (getattr(graph, "__networkx_cache__", None) or {}).get("backends", {}).pop("parmce", None)


def _convert(graph: Any, nodes: Collection[Any] | None = None, keep_order: bool = False) -> Graph:
    threads = _core.usable_cpus()
    return wrapped(from_networkx(graph, {}, threads, nodes=nodes, keep_order=keep_order))


def _lists(graph: Graph, **options: Any) -> Iterator[list[Any]]:
    return each_clique(job_for({"graph": graph, **options}), as_lists=True)


def _a_largest_clique(graph: Graph, *containing: Any) -> list[Any]:
    return next(_lists(graph, containing=containing, largest=True, limit=1), [])
