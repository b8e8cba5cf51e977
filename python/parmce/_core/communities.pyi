from collections.abc import Callable, Iterable
from typing import ClassVar

from .search import Run

class Stage:
    __members__: ClassVar[dict[str, Stage]]

class Communities: ...

def find(run: Run, on_stage: Callable[[str, int, int, float], None] | None, /) -> Communities: ...
def of_sets(sets: Iterable[Iterable[int]], k: int, threads: int, /) -> list[list[int]]: ...
