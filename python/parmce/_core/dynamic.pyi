from collections.abc import Callable, Hashable
from typing import ClassVar, TypeAlias

from .graph import Graph, Labels
from .listing import OutputFormat
from .reading import RowBlock
from .search import Tuning

_Cliques: TypeAlias = list[tuple[Hashable, ...]]
# Edges inserted and deleted, cliques new and gone, and seconds.
_Report: TypeAlias = tuple[int, int, int, int, float]

class Algorithm:
    __members__: ClassVar[dict[str, Algorithm]]

class Subsumed:
    __members__: ClassVar[dict[str, Subsumed]]

class Query:
    def __init__(
        self,
        algorithm: Algorithm,
        subsumed: Subsumed,
        min_size: int,
        max_size: int,
        tuning: Tuning,
        /,
    ) -> None: ...

class Updater:
    def __init__(self, initial: Graph, query: Query, threads: int, /) -> None: ...
    def update(
        self, deleted: list[int], inserted: list[int], labels: list[Hashable], /
    ) -> tuple[_Cliques, _Cliques]: ...
    def graph(self) -> Graph: ...
    def batches(self) -> int: ...
    def rewind(self, batches: int, /) -> None: ...

class StreamOptions:
    def __init__(
        self,
        batch_rows: int,
        window: float | None,
        format: OutputFormat,
        sorted: bool,
        count: bool,
        keep_reports: bool,
        initial_cliques: str,
        /,
    ) -> None: ...

class Stream:
    def __init__(
        self, initial: Graph, labels: Labels, query: Query, options: StreamOptions, threads: int, /
    ) -> None: ...
    @property
    def threads(self) -> int: ...
    def add(self, rows: RowBlock, /) -> None: ...
    def add_sightings(self, rows: RowBlock, /) -> None: ...
    def order_by_time(self) -> None: ...
    def waiting_rows(self) -> int: ...
    def run(
        self, close: bool, output: int | Callable[[bytes], object], tick: Callable[[], object], /
    ) -> None: ...
    def save(self, write: Callable[[bytes], object], /) -> None: ...
    def searched(self) -> tuple[int, int]: ...
    def finished(self) -> tuple[int, int]: ...
    def vertices_and_edges(self) -> tuple[int, int]: ...
    def loops_and_duplicates(self) -> tuple[int, int]: ...
    def total(self) -> _Report: ...
    def reports(self) -> list[_Report]: ...
