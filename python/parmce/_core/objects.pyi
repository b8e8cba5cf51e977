from collections.abc import Callable, Iterable
from typing import Any, TypeVar, overload

from typing_extensions import Buffer

from .graph import Graph
from .reading import Joining, Threshold

_T = TypeVar("_T")

def tuples(members: Buffer, offsets: Buffer, labels: tuple[_T, ...], /) -> list[tuple[_T, ...]]: ...
def keep_for_ever(value: object, /) -> None: ...
def sorted_if_plain(labels: list[_T], /) -> list[_T] | None:
    """In label order, if all are strings or integers of 64 bits."""

class Edges:
    @overload
    def __init__(self) -> None: ...
    @overload
    def __init__(
        self, threshold: Threshold, joining: Joining, weight_column: object, /
    ) -> None: ...
    def add_vertices(self, labels: Iterable[Any], /) -> int:
        """Returns how many are distinct."""
    def add_edges(self, edges: Iterable[Any], /) -> None: ...
    def add_adjacency(
        self, adjacency: Iterable[Any], is_multigraph: bool, is_directed: bool, /
    ) -> None: ...
    def add_graph(self, labels: Iterable[Any], graph: Graph, /) -> None: ...
    def build(
        self, in_order: Callable[[list[Any]], list[Any]] | None, is_directed: bool, threads: int, /
    ) -> tuple[Graph, tuple[Any, ...], list[str]]:
        """The graph, its labels, and notes on missing weights."""
