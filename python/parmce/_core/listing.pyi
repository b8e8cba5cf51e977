from collections.abc import Callable
from typing import ClassVar

from .graph import Labels
from .search import Run

class OutputFormat:
    __members__: ClassVar[dict[str, OutputFormat]]

class Tokens:
    def __init__(self, labels: Labels, output_format: OutputFormat, /) -> None: ...
    def __getitem__(self, vertex: int, /) -> str: ...

class ListOptions:
    limit: int | None
    sort_directory: str | None
    sort_bytes: int
    block_bytes: int
    packed: bool

class BlockArray:
    def __buffer__(self, flags: int, /) -> memoryview: ...

class Listing:
    def __init__(self, run: Run, tokens: Tokens | None, options: ListOptions, /) -> None: ...
    @property
    def cliques(self) -> int: ...
    @property
    def complete(self) -> bool: ...
    def write_to(self, output: int | Callable[[bytes], object], /) -> None: ...
    def next_arrays(self) -> tuple[BlockArray, BlockArray] | None: ...
    def close(self) -> None: ...
