"""Edges between labels that are Python objects. The extension numbers them in bulk."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from parmce._core.graph import Graph
from parmce._core.objects import Edges
from parmce._labels import present_in_label_order


def relabelled(graph: Graph, labels: Iterable[Any], threads: int) -> tuple[Graph, tuple[Any, ...]]:
    """`graph` with a label for each vertex, in any order, renumbered in label order."""
    edges = Edges()
    edges.add_graph(labels, graph)
    return edges.build(present_in_label_order, False, threads)[:2]
