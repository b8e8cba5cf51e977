"""Finds the nodes and the edges in a JSON document."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Any, NamedTuple

from parmce._errors import InputError
from parmce._read.feeding import Reading
from parmce._read.formats.named_graph import NAME_KEYS, NODE_WEIGHT_KEY, NamedGraph
from parmce._read.options import InputOptions
from parmce._read.sample import Sample, cite, is_count

Item = dict[str, Any]

_ID_KEYS = ("id", "key", "name", "label")
_END_KEYS = (("source", "target"), ("from", "to"))
# Cytoscape.js, graphology and the JSON Graph Format keep an item's attributes in one of these.
_INNER_KEYS = ("data", "attributes", "metadata")
_INSTEAD = "export it as node-link JSON, GraphML or an edge list"


class _Number(str):
    """As it was typed, since it may be a label."""

    __slots__ = ()


def _whole(text: str) -> _Number:
    """In JSON, 2.0 is the number 2."""
    return _Number(text.removesuffix(".0"))


class _Lists(NamedTuple):
    nodes: list[Any] | None
    edges: list[Any]
    directed: bool


def read(sample: Sample, options: InputOptions) -> Reading:
    text = b"".join(sample.chunks()).decode()
    try:
        document = json.loads(text, parse_int=_Number, parse_float=_whole, parse_constant=_Number)
        del text
        return _build(_find_lists(document), options)
    except json.JSONDecodeError as error:
        cause = f"the JSON is broken or cut short: {error.msg}"
        if error.msg == "Extra data":
            cause = f"more follows the first JSON value, as in JSON Lines; {_INSTEAD}"
        raise InputError(f"line {error.lineno}: {cause}") from None
    except RecursionError:
        raise InputError("the JSON is nested deeper than Python's limit") from None


def _find_lists(document: Any) -> _Lists:
    directed = True
    while isinstance(document, dict):
        for scope in (document, document.get("options")):
            if isinstance(scope, dict):
                directed &= scope.get("directed") is not False and scope.get("type") != "undirected"
        nodes = document.get("nodes")
        if isinstance(nodes, dict):
            nodes = [{**_as_item(node), "id": key} for key, node in nodes.items()]
        edges = [document[key] for key in ("links", "edges") if isinstance(document.get(key), list)]
        if len(edges) > 1 and all(edges):
            raise InputError("the JSON has both `links` and `edges`; keep only one")
        if isinstance(nodes, list) and isinstance(document.get("adjacency"), list):
            return _Lists(nodes, list(_adjacent_pairs(nodes, document["adjacency"])), directed)
        if edges:
            return _Lists(nodes if isinstance(nodes, list) else None, max(edges, key=len), directed)
        if isinstance(nodes, list) and not any(_holds_items(document, key) for key in document):
            return _Lists(nodes, [], directed)
        document = document.get("elements", document.get("graph"))
    if isinstance(document, list) and all(isinstance(element, dict) for element in document):
        if any("CXVersion" in first or "numberVerification" in first for first in document[:1]):
            raise InputError(f"this is the CX format of NDEx; {_INSTEAD}")
        items = list(map(_as_item, document))
        nodes = [item for item in items if _ends(item) is None]
        if len(nodes) < len(items) or all("data" in element for element in document):
            edges = [item for item in items if _ends(item) is not None]
            return _Lists(nodes or None, edges, directed)
    if isinstance(document, list) and all(map(_is_pair, document)):
        return _Lists(None, document, directed)
    raise InputError(f"this JSON has no list of `links` or `edges`; {_INSTEAD}")


def _holds_items(document: Item, key: str) -> bool:
    """Such a list, beside the nodes, is likely to be the edges under another name."""
    return key != "nodes" and isinstance(document[key], list) and bool(document[key])


def _adjacent_pairs(nodes: list[Any], lists: list[Any]) -> Iterator[Item]:
    if len(nodes) != len(lists) or not all(isinstance(neighbors, list) for neighbors in lists):
        raise InputError("`adjacency` must have a list for each node")
    for node, neighbors in zip(nodes, lists, strict=True):
        for neighbor in map(_as_item, neighbors):
            yield {**neighbor, "source": _as_item(node).get("id"), "target": neighbor.get("id")}


def _as_item(value: Any) -> Item:
    if not isinstance(value, dict):
        return {"id": value}
    for key in _INNER_KEYS:
        if isinstance(value.get(key), dict):
            return {**value[key], **value}
    return value


def _is_pair(value: Any) -> bool:
    """Perhaps with attributes, as from NetworkX. Three labels or numbers could be many things."""
    return isinstance(value, list) and (
        len(value) == 2 or (len(value) == 3 and isinstance(value[2], dict))
    )


def _as_edge(value: Any) -> Item:
    if not _is_pair(value):
        return _as_item(value)
    source, target, *attributes = value
    return {**dict(*attributes), "source": source, "target": target}


def _ends(edge: Item) -> tuple[Any, Any] | None:
    for source, target in _END_KEYS:
        if source in edge and target in edge:
            return edge[source], edge[target]
    return None


def _id_of(node: Any) -> str | None:
    """D3 replaces the ends of a link with the nodes themselves, and NetworkX allows tuples."""
    if isinstance(node, str):
        return node
    if isinstance(node, dict):
        return next((_id_of(node[key]) for key in _ID_KEYS if key in node), None)
    return None if node is None else _spelled(node)


def _spelled(value: Any) -> str:
    """As Python does, so that the labels are those of NetworkX's other formats."""
    if isinstance(value, list):
        return f"({', '.join(map(_spelled, value))}{',' * (len(value) == 1)})"
    return str.__str__(value) if isinstance(value, _Number) else repr(value)


def _checked(text: str) -> str:
    if not text.isascii() and any("\ud800" <= character <= "\udfff" for character in text):
        raise InputError(f"the text {text[:60]!a} is not valid Unicode")
    return text


def _declare_nodes(graph: NamedGraph, nodes: list[Item], by_place: bool) -> None:
    for place, node in enumerate(nodes):
        id = _id_of(node)
        if by_place and "id" not in node:
            id = str(place)  # Names need not differ.
        try:
            vertex = graph.declare(id and _checked(id))
            for key in NAME_KEYS:
                if isinstance(node.get(key), str):
                    graph.name(vertex, key, _checked(node[key]))
            if (weight := node.get(NODE_WEIGHT_KEY)) is not None:
                plain = isinstance(weight, str) and weight.isascii()
                graph.weigh(vertex, (weight if plain else ascii(weight))[:1000])
        except InputError as error:
            raise InputError(f"node {place + 1}: {error}") from None


def _are_places(nodes: list[Item], ends: list[tuple[Any, Any]]) -> bool:
    """Say whether links give their ends by place in the list of nodes, as older D3 has it."""
    if not all(isinstance(end, _Number) and is_count(end) for pair in ends for end in pair):
        return False
    used = {end for pair in ends for end in pair}
    if any(int(end) >= len(nodes) for end in used):
        return False
    keyed = all("id" in node or "key" in node for node in nodes)
    return not keyed or not used <= set(map(_id_of, nodes))


def _build(lists: _Lists, options: InputOptions) -> Reading:
    edges = list(map(_as_edge, lists.edges))
    ends = [pair for pair in map(_ends, edges) if pair is not None]
    if len(ends) < len(edges):
        place = next(place for place, edge in enumerate(edges, 1) if _ends(edge) is None)
        raise InputError(f"edge {place} lacks its `source` or `target`; {_INSTEAD}")
    graph, nodes = NamedGraph(options), list(map(_as_item, lists.nodes or ()))
    by_place = bool(ends) and _are_places(nodes, ends)
    _declare_nodes(graph, nodes, by_place)
    if by_place and any("id" in node for node in nodes):
        options.note("the edges do not use the ids, so they count the nodes from 0")

    def vertex(end: Any) -> int:
        if by_place:
            return int(end)
        id = _id_of(end)
        if id is None:
            raise InputError("an end has no id")
        number = graph.find(id)
        if number is None and nodes:
            raise InputError(f"no node has the id {cite(id)}")
        return graph.number(_checked(id)) if number is None else number

    key = _weight_key(edges, options) if options.weighs else ""
    place = 0
    try:
        for place, (edge, (source, target)) in enumerate(zip(edges, ends, strict=True), 1):  # noqa: B007
            weight = _weight(edge, key) if key else ""
            directed = lists.directed and edge.get("undirected") is not True
            graph.add_edge(vertex(source), vertex(target), directed, weight)
    except InputError as error:
        raise InputError(f"edge {place}: {error}") from None
    return graph.build(key)


def _weight_key(edges: list[Item], options: InputOptions) -> str:
    wanted = [str(options.weight_column)] if options.weight_column else ["weight", "value"]
    if any(wanted[0] in edge for edge in edges):
        return wanted[0]
    keys = {key.casefold(): key for key in sorted({key for edge in edges for key in edge})}
    return next((keys[name.casefold()] for name in wanted if name.casefold() in keys), wanted[0])


def _weight(edge: Item, key: str) -> str:
    weight = edge.get(key, "")
    if weight is None:
        return "null"
    return _checked(weight) if isinstance(weight, str) else ascii(weight)
