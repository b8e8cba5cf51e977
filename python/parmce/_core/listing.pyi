from collections.abc import Callable, Iterator
from typing import ClassVar

from .communities import Communities
from .graph import Labels
from .search import Run

class OutputFormat:
    __members__: ClassVar[dict[str, OutputFormat]]

class Tokens:
    def __init__(self, labels: Labels, output_format: str, /) -> None: ...
    def __getitem__(self, vertex: int, /) -> str: ...

class BlockArray:
    def __buffer__(self, flags: int, /) -> memoryview: ...

class Producer:
    def __init__(
        self,
        run: Run,
        *,
        limit: int | None = None,
        sort_folder: str | None = None,
        tokens: Tokens | None = None,
        packed: bool = False,
        tells_of_more: bool = True,
        finished_parts: Iterator[bytes] | None = None,
        communities: Communities | None = None,
        compress: Callable[[memoryview], bytes] | None = None,
    ) -> None: ...
    @property
    def cliques(self) -> int: ...
    @property
    def complete(self) -> bool: ...
    @property
    def has_more(self) -> bool: ...
    @property
    def ran_out_of_time(self) -> bool: ...
    def write_to(self, output: int | Callable[[bytes], object], /) -> None: ...
    def next_arrays(self) -> tuple[BlockArray, BlockArray] | None: ...
    def close(self) -> None: ...
