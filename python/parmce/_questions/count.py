"""How many cliques there are: in all, of each size, or at each vertex."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable
from typing import Any, Literal, NamedTuple

from parmce import _core
from parmce._core.table import Column
from parmce._questions import Encoded, Run, SplittableQuestion

CountBy = Literal["total", "size", "vertex"]


class Counts(NamedTuple):
    """The total, and the table that was asked for. The two columns are indexed by vertex."""

    cliques: int
    by_size: dict[int, int]
    vertex_cliques: Column
    vertex_largest: Column
    complete: bool = True


class CountQuestion(SplittableQuestion[Counts]):
    def __init__(self, by: CountBy = "total", visit: bool = False) -> None:
        """With `visit`, reach every clique, and take no shortcut."""
        self.by, self.visit = by, visit

    def answer(self, run: Run) -> Counts:
        return Counts(*_core.questions.count(run, self.by, self.visit))

    def encode(self, run: Run, write: Callable[[bytes], object]) -> int:
        """JSON rows: [size, cliques], or [vertex, cliques, largest] for each vertex with any."""
        import json

        counts = self.answer(run)
        rows: Iterable[tuple[int, ...]] = counts.by_size.items()
        if self.by == "vertex":
            cliques, largest = counts.vertex_cliques.numbers(), counts.vertex_largest.numbers()
            rows = itertools.compress(zip(itertools.count(), cliques, largest), cliques)
        write(json.dumps(list(rows), separators=(",", ":")).encode())
        return counts.cliques

    def merge(self, run: Run, parts: Iterable[Encoded | None]) -> Counts:
        import json

        total = 0
        by_size: dict[int, int] = {}
        cliques = [0] * (run.search.vertex_count if self.by == "vertex" else 0)
        largest = cliques.copy()
        for part in filter(None, parts):
            total += part.cliques
            for key, count, *size in json.loads(part.payload):
                if self.by == "vertex":
                    cliques[key] += count
                    largest[key] = max(largest[key], *size)
                else:
                    by_size[key] = by_size.get(key, 0) + count
        sizes = dict(sorted(by_size.items()))
        return Counts(total, sizes, Column.of_numbers(cliques), Column.of_numbers(largest))

    @property
    def counting(self) -> tuple[str, bool]:
        return self.by, self.visit

    def to_json(self) -> dict[str, Any]:
        return {"command": "count", **vars(self)}

    @property
    def takes_shortcuts(self) -> bool:
        return not self.visit
