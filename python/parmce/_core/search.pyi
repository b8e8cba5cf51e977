from collections.abc import Callable, Sequence
from typing import ClassVar

from .graph import Graph

ANY_SIZE: int
DEFAULT_RANKING: str
WEIGHT_LIMIT: int

class Algorithm:
    __members__: ClassVar[dict[str, Algorithm]]

class Ranking:
    __members__: ClassVar[dict[str, Ranking]]

class Method:
    __members__: ClassVar[dict[str, Method]]
    @property
    def name(self) -> str: ...

class Tuning:
    attempt_seconds: float
    task_steps: int
    unsplit_candidates: int
    matrix_candidates: int
    block_candidates: int
    direct_table_vertices: int
    tiny_candidates: int
    laid_out_edges: int
    far_share: float
    lone_share: float
    pivot_block: int
    crowded_edges: int
    binned_items: int
    unfiltered_vertices: int
    filter_entries: int
    waiting_bytes: int
    unused_bytes: int
    unreduced_candidates: int
    unbounded_candidates: int
    bounded_tasks: int
    unsplit_complement_vertices: int
    held_cliques: int
    visited_ties: int
    exact_steps: int
    unsampled_candidates: int
    always_count_by_components: bool
    recent_vertices: int
    cache_bytes: int
    kept_bytes: int
    unmeasured_bytes: int
    knot_cliques: int
    first_tries: int
    unnamed_rounds: int
    named_owners: int
    hubs: int
    block_bytes: int
    segment_bytes: int
    sort_bytes: int

class BestSoFar:
    def figures(self) -> tuple[int | None, int | None]:
        """The clique's weight, and the bound."""
    def clique(self) -> list[int]: ...

class Search:
    def __init__(
        self,
        graph: Graph,
        query: object,
        threads: int,
        in_parts: bool = False,
        optimum: tuple[int | None, bool] | None = None,
        search_order: Sequence[int] = (),
        best: BestSoFar | None = None,
        watch: Callable[[], None] | None = None,
        has_time_limit: bool = False,
        tuning: Tuning = ...,
    ) -> None: ...
    def weigh(
        self, halves: str, threads: int, watch: Callable[[], None] | None = None
    ) -> tuple[float, bool]:
        """A part's estimated cost, and whether it can be halved."""
    @property
    def method(self) -> Method: ...
    @property
    def vertex_count(self) -> int: ...
    @property
    def optimum(self) -> tuple[int | None, bool] | None: ...
    @property
    def rank_seconds(self) -> float: ...
    @property
    def optimum_seconds(self) -> float: ...

class Run:
    def __init__(
        self,
        search: Search,
        threads: int,
        halves: str = "",
        progress: Callable[[float, int], bool | None] | None = None,
    ) -> None: ...
    @property
    def search(self) -> Search: ...
    @property
    def steps(self) -> int: ...
    @property
    def threads(self) -> int: ...
    @property
    def seconds(self) -> float: ...

def kernel() -> str: ...
def kernels() -> list[str]: ...
