"""The graph that a search takes: numbered vertices, and the labels that users know them by."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable, Sequence
from typing import IO, TYPE_CHECKING, Any, Protocol, TypeAlias

from parmce import _core
from parmce._errors import InputError, OptionError, printable
from parmce._frames import as_frame, errors_in_keywords, in_keywords
from parmce._labels import LabelTable, StoredLabels
from parmce._system.threads import resolve_threads

if TYPE_CHECKING:
    from parmce._read.numbered import Numbered

_PICKLE_VERSION = 2  # Version 1 lacks the weights of the vertices.


class _SparseMatrix(Protocol):
    def tocsr(self) -> Any: ...


class _Igraph(Protocol):
    def get_edgelist(self) -> Any: ...


class _Frame(Protocol):
    @property
    def columns(self) -> Any: ...


# Arrays and NetworkX graphs are iterable.
GraphLike: TypeAlias = "Graph | Iterable[Any] | _SparseMatrix | _Igraph | _Frame"


class Graph:
    """A simple undirected graph that does not change. Build one to ask several questions of it.

    `edges` is one of:

    - pairs of hashable labels. The pair (v, v) declares a vertex and adds no edge;
    - an (m, 2) NumPy array;
    - a square SciPy sparse matrix, with an edge for each entry that is not zero;
    - a frame of pandas, Polars or Arrow: an edge a row, or a matrix with named rows. It is read
      like a file, and alone takes `columns`, `missing` and the keywords for weights;
    - a NetworkX graph;
    - an igraph graph. Its labels are the `name` attribute, or without one the vertex indices.

    Direction, repeated edges and self-loops are dropped, and isolated vertices are kept. So is
    a node attribute `weight`, for `heaviest`. A wrong shape, or None or NaN for a label, raises
    `parmce.Error`.

    >>> graph = Graph([("b", "a"), ("a", "b"), ("c", "c")])
    >>> graph
    <parmce.Graph with 3 vertices and 1 edge>
    >>> graph.labels
    ('a', 'b', 'c')
    """

    _graph: _core.graph.Graph
    _table: LabelTable
    _given_weights: Sequence[str] = ()  # Where they are not those of a file.

    def __init__(
        self,
        edges: GraphLike = (),
        *,
        columns: str | Sequence[int | str] | None = None,
        missing: str | Sequence[str] | None = None,
        weight_column: int | str | None = None,
        min_weight: float | None = None,
        max_weight: float | None = None,
        absolute: bool = False,
        threads: int | None = None,
    ) -> None:
        threads = resolve_threads(threads)
        keywords: dict[str, Any] = {
            "columns": columns,
            "missing": missing,
            "weight_column": weight_column,
            "min_weight": min_weight,
            "max_weight": max_weight,
            "absolute": absolute or None,
        }
        given = {key: value for key, value in keywords.items() if value is not None}
        if (frame := as_frame(edges)) is not None:
            from parmce._read.frames import read_frame
            from parmce._read.options import InputOptions

            with errors_in_keywords():
                options = InputOptions(
                    **given, threads=threads, note=lambda line: log_note(in_keywords(line))
                )
                edges = Graph._wrap(*read_frame(frame, options))
        elif given:
            raise OptionError(f"{next(iter(given))}= applies only to a frame")
        elif not isinstance(edges, Graph):
            from parmce._read.objects import convert, node_attribute

            source = edges
            edges = Graph._build(convert(source), threads)
            edges._table.came_from_a_set = isinstance(source, set | frozenset)
            if weights := node_attribute(source, "weight"):
                from parmce._questions.vertex_weights import weight_text

                edges._given_weights = [weight_text(weights.get(label)) for label in edges.labels]
        self._graph, self._table = edges._graph, edges._table
        self._given_weights = edges._given_weights

    @property
    def vertex_count(self) -> int:
        """The number of vertices."""
        return self._graph.vertex_count

    @property
    def edge_count(self) -> int:
        """The number of distinct edges."""
        return self._graph.edge_count

    @property
    def labels(self) -> tuple[Any, ...]:
        """Every vertex's label, in label order: the order of the members of a clique.

        Numbers come first, by value. Strings follow as in the command's output: plain integers by
        value, then the others by code point. Other labels come last, sorted if they can be, and
        otherwise as they first appeared.

        >>> Graph([("x", "10"), ("9", 2.5), ((0, 1), -3)]).labels
        (-3, 2.5, '9', '10', 'x', (0, 1))
        """
        return self._table.objects

    def __repr__(self) -> str:
        vertices = f"{self.vertex_count} {'vertex' if self.vertex_count == 1 else 'vertices'}"
        edges = f"{self.edge_count} {'edge' if self.edge_count == 1 else 'edges'}"
        return f"<parmce.Graph with {vertices} and {edges}>"

    def __getstate__(self) -> tuple[Any, ...]:
        return _PICKLE_VERSION, self._graph, self._labels, self._weight_texts()

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        if state[0] not in (1, _PICKLE_VERSION):
            raise InputError("this graph was pickled by a later version of parmce")
        graph, labels, weights = state[1], state[2], () if state[0] == 1 else state[3]
        if len(labels) != graph.vertex_count:
            raise InputError("the stored graph is damaged: it needs a label for each vertex")
        self._graph, self._table = graph, LabelTable(labels)
        self._given_weights = weights
        if len(self._given_weights) not in (0, graph.vertex_count):
            raise InputError("the stored graph is damaged: it needs a weight for each vertex")

    @classmethod
    def _build(cls, numbered: Numbered, threads: int) -> Graph:
        pairs = numbered.pairs.astype("uint32", order="C")  # Aligned, and safe from other threads.
        graph = _core.reading.graph_from_pairs(len(numbered.labels), pairs.data, threads)
        return cls._wrap(graph, numbered.labels)

    @classmethod
    def _wrap(cls, graph: _core.graph.Graph, labels: StoredLabels) -> Graph:
        wrapped = cls.__new__(cls)
        wrapped._graph, wrapped._table = graph, LabelTable(labels)
        return wrapped

    @property
    def _labels(self) -> StoredLabels:
        return self._table.stored

    def _weight_texts(self) -> Sequence[str]:
        """A text for each vertex, which is empty if that has no weight. Or none at all."""
        return self._given_weights or self._graph.weight_texts.to_list()

    def _figures(self) -> dict[str, int]:
        """Its size, and what was dropped from its input, under the names of --stats."""
        graph = self._graph
        return {
            "vertices": graph.vertex_count,
            "edges": graph.edge_count,
            "self_loops": graph.self_loops,
            "duplicate_edges": graph.duplicate_edges,
        }

    def _text_labels(self) -> _core.graph.Labels:
        if not isinstance(self._labels, _core.graph.Labels):
            raise OptionError("only a graph that was read from a file has labels to write")
        return self._labels


def read_graph(
    source: str | os.PathLike[str] | IO[bytes],
    *,
    format: str | None = None,
    delimiter: str | None = None,
    header: bool | None = None,
    comments: str | None = None,
    missing: str | Sequence[str] | None = None,
    encoding: str | None = None,
    columns: str | Sequence[int | str] | None = None,
    weight_column: int | str | None = None,
    min_weight: float | None = None,
    max_weight: float | None = None,
    absolute: bool = False,
    mutual: bool = False,
    sheet: str | None = None,
    threads: int | None = None,
) -> Graph:
    r"""Read a graph from a path or an open binary file, plain or compressed. Labels are `str`.

    The keyword arguments are the command's input options. Columns are numbered from 1. Notes on
    what was read go to the logger `parmce` at the level INFO. A file that is missing, malformed
    or open to two readings raises `parmce.Error`.

    >>> import io
    >>> file = io.BytesIO(b"source,target,weight\nann,bo,0.9\nbo,cy,0.2\n")
    >>> read_graph(file, min_weight=0.5)
    <parmce.Graph with 3 vertices and 1 edge>
    """
    from parmce._read import read

    graph, labels = read(
        source,
        format=format,
        delimiter=delimiter,
        header=header,
        comments=comments,
        missing=missing,
        encoding=encoding,
        columns=columns,
        weight_column=weight_column,
        min_weight=min_weight,
        max_weight=max_weight,
        absolute=absolute,
        mutual=mutual,
        sheet=sheet,
        threads=threads,
        note=log_note,
    )
    return Graph._wrap(graph, labels)


def log_note(note: str) -> None:
    # It is slow to import, and until a program has done so, nothing listens.
    if "logging" in sys.modules:
        import logging

        logging.getLogger("parmce").info(printable(note))
