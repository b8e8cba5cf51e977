"""The graph that a search takes: numbered vertices, and the labels that users know them by."""

from __future__ import annotations

import os
from array import array
from collections.abc import Hashable, Iterable, Sequence
from typing import IO, Any

from parmce import _core
from parmce._errors import InputError, OptionError
from parmce._threads import resolve_threads


class Graph:
    """A simple undirected graph. Direction, repeated edges and self-loops are dropped."""

    _graph: _core.graph.Graph
    _labels: _core.graph.Labels | Sequence[Hashable]

    def __init__(self, edges: Iterable[tuple[Hashable, Hashable]] = ()) -> None:
        numbers: dict[Hashable, int] = {}
        ends = array("I")
        for edge in edges:
            try:
                u, v = edge
                ends.extend(numbers.setdefault(label, len(numbers)) for label in (u, v))
            except (TypeError, ValueError):
                raise InputError(f"an edge is a pair of hashable labels, not {edge!r}") from None
        self._graph = _core.reading.graph_from_pairs(len(numbers), ends, resolve_threads(None))
        self._labels = list(numbers)

    @classmethod
    def _wrap(cls, graph: _core.graph.Graph, labels: _core.graph.Labels) -> Graph:
        wrapped = cls.__new__(cls)
        wrapped._graph, wrapped._labels = graph, labels
        return wrapped

    def _label_list(self) -> Sequence[Hashable]:
        labels = self._labels
        return labels.to_list() if isinstance(labels, _core.graph.Labels) else labels

    def _text_labels(self) -> _core.graph.Labels:
        if not isinstance(self._labels, _core.graph.Labels):
            raise OptionError("only a graph that was read from a file has labels to write")
        return self._labels

    def _vertices_of(self, labels: Iterable[Hashable]) -> list[int]:
        return [self._vertex_of(label) for label in labels]

    def _vertex_of(self, label: Hashable) -> int:
        if isinstance(self._labels, _core.graph.Labels):
            vertex = self._labels.find(label) if isinstance(label, str) else None
        else:
            vertex = self._labels.index(label) if label in self._labels else None
        if vertex is None:
            raise InputError(f"the graph has no vertex {label!r}")
        return vertex


def read_graph(source: str | os.PathLike[str] | IO[bytes], **options: Any) -> Graph:
    """Read a graph from a file. The keyword arguments are named like the input options."""
    from parmce._input import read

    return Graph._wrap(*read(source, **options))
