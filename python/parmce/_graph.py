"""The graph that a search takes: numbered vertices, and the labels that users know them by."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

from parmce import _core
from parmce._errors import InputError, OptionError
from parmce._labelled_graph import LabelledGraph
from parmce._options import OF_FRAMES, STATIC, Options, among, checked
from parmce._read.objects import read_object

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_PICKLE_VERSION = 3  # Version 1 lacks the weights of the vertices, and 2 those of the edges.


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

    - pairs of hashable labels, or (u, v, weight) triples. The pair (v, v) declares a vertex and
      adds no edge;
    - an (m, 2) NumPy array;
    - a square SciPy sparse matrix, with an edge for each entry that is not zero;
    - a frame of pandas, Polars or Arrow: an edge a row, or a matrix with named rows. It is read
      like a file, and alone takes `columns` and `missing`;
    - a NetworkX graph;
    - an igraph graph. Its labels are the `name` attribute, or without one the vertex indices.

    `min_weight`, `max_weight` and `absolute` keep the edges whose weight passes: that of the
    attribute `weight`, or of the one that `weight_column` names. `mutual` keeps those that are
    given in both directions.

    With `count_repeats`, an edge weighs the number of times that it is given. With `project`, a
    pair is a vertex and an item, or a matrix has a row for each vertex and a column for each item;
    an edge then weighs the number of items that its ends share. `edge_weights` keeps the weights in
    the graph, for `score="edge-weight"`.

    Direction, repeated edges and self-loops are then dropped, and isolated vertices are kept. So is
    a node attribute `weight`, for `heaviest`. A wrong shape, or None or NaN for a label, raises
    `parmce.Error`.

    >>> graph = Graph([("b", "a"), ("a", "b"), ("c", "c")])
    >>> graph
    <parmce.Graph with 3 vertices and 1 edge>
    >>> graph.labels
    ('a', 'b', 'c')
    """

    _contents: LabelledGraph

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
        mutual: bool = False,
        project: bool = False,
        count_repeats: bool = False,
        edge_weights: bool = False,
        threads: int | None = None,
    ) -> None:
        options = checked(locals(), STATIC)
        threads = options.get("threads") or _core.usable_cpus()
        self._contents = contents_of(edges, among(options, OF_FRAMES), threads)

    @property
    def vertex_count(self) -> int:
        """The number of vertices."""
        return self._contents.core.vertex_count

    @property
    def edge_count(self) -> int:
        """The number of distinct edges."""
        return self._contents.core.edge_count

    @property
    def labels(self) -> tuple[Any, ...]:
        """Every vertex's label, in label order: the order of the members of a clique.

        Numbers come first, by value. Strings follow as in the command's output: plain integers by
        value, then the others by code point. Other labels come last, sorted if they can be, and
        otherwise as they first appeared.

        >>> Graph([("x", "10"), ("9", 2.5), ((0, 1), -3)]).labels
        (-3, 2.5, '9', '10', 'x', (0, 1))
        """
        return self._contents.labels.objects

    def edges(self) -> NDArray[np.uint32]:
        """Return an (m, 2) array of vertex numbers, which are places in `labels`.

        Each edge is there once, with its lower number first, and the rows ascend.

        >>> Graph([("c", "a"), ("b", "a")]).edges().tolist()
        [[0, 1], [0, 2]]
        """
        import numpy as np

        return np.frombuffer(self._contents.core.edges(), np.uint32).reshape(-1, 2)

    def subgraph(self, labels: Iterable[Hashable]) -> Graph:
        """Return the graph on these vertices, with their weights. An unknown label is an error.

        >>> Graph([("a", "b"), ("b", "c"), ("c", "d")]).subgraph(["a", "b", "d"])
        <parmce.Graph with 3 vertices and 1 edge>
        """
        if isinstance(labels, str | bytes) or not isinstance(labels, Iterable):
            raise InputError(f"a subgraph takes a list of labels, such as [{labels!r}]")
        vertices = self._contents.labels.vertices_of(labels)
        return wrapped(self._contents.subgraph(vertices, _core.usable_cpus()))

    def __repr__(self) -> str:
        vertices = f"{self.vertex_count} {'vertex' if self.vertex_count == 1 else 'vertices'}"
        edges = f"{self.edge_count} {'edge' if self.edge_count == 1 else 'edges'}"
        return f"<parmce.Graph with {vertices} and {edges}>"

    def __getstate__(self) -> tuple[Any, ...]:
        contents = self._contents
        return _PICKLE_VERSION, contents.core, contents.labels.stored, contents.weight_texts()

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        if state[0] not in range(1, _PICKLE_VERSION + 1):
            raise InputError("this graph was pickled by a later version of parmce")
        core, labels, weights = state[1], state[2], () if state[0] == 1 else state[3]
        if len(labels) != core.vertex_count:
            raise InputError("the stored graph is damaged: it needs a label for each vertex")
        if len(weights) not in (0, core.vertex_count):
            raise InputError("the stored graph is damaged: it needs a weight for each vertex")
        self._contents = LabelledGraph(core, labels)
        self._contents.given_weights = weights


def wrapped(contents: LabelledGraph) -> Graph:
    graph = Graph.__new__(Graph)
    graph._contents = contents
    return graph


def contents_of(graph: GraphLike, input_options: Options, threads: int) -> LabelledGraph:
    """What a `Graph` holds, or would hold if it were made of `graph`."""
    if not isinstance(graph, Graph):
        return read_object(graph, input_options, threads)
    for name in input_options:
        if name != "edge_weights":
            raise OptionError(f"`{name}` cannot apply to a Graph; give it when the Graph is made")
        if graph._contents.core.edge_weight_exponent is None:
            raise OptionError("this Graph has no edge weights; make it with `edge_weights=True`")
    return graph._contents
