from collections.abc import Callable, Iterator, Sequence
from typing import Any, ClassVar

from typing_extensions import Buffer

from .communities import Communities
from .graph import Graph, Labels
from .search import Run

class OutputFormat:
    __members__: ClassVar[dict[str, OutputFormat]]

class Tokens:
    def __init__(self, labels: Labels, output_format: str, /) -> None: ...
    def __getitem__(self, vertex: int, /) -> str: ...

class Scores:
    def __init__(self) -> None:
        """By size."""
    @staticmethod
    def of_vertices(
        multiples: Sequence[int], numerator: int, divisor: float, exponent: int, /
    ) -> Scores: ...
    @staticmethod
    def of_edges(graph: Graph, /) -> Scores: ...

class BlockArray:
    def __buffer__(self, flags: int, /) -> memoryview: ...

class Producer:
    def __init__(
        self,
        run: Run,
        packed: bool,
        limit: int | None = None,
        sort_folder: str | None = None,
        tells_of_more: bool = True,
        tokens: Tokens | None = None,
        compress: Callable[[memoryview], bytes] | None = None,
        finished_parts: Iterator[bytes] | None = None,
        communities: Communities | None = None,
        scores: Scores | None = None,
        top: int | None = None,
        best_per_vertex: bool = False,
    ) -> None: ...
    def write_to(self, output: int | Callable[[bytes], object], /) -> None: ...
    def next_arrays(self) -> tuple[Buffer, Buffer] | None:
        """The members (uint32) and the offsets (int64, from 0) of some cliques."""
    def next_cliques(self, labels: tuple[Any, ...], as_lists: bool, /) -> list[Any] | None: ...
    def scores(self) -> list[int | float]:
        """Those of the cliques that were taken last."""
    def outcome(self) -> tuple[int, str]:
        """The number of cliques, and "complete", "limit", "enough" or "deadline"."""
    def close(self) -> None: ...
