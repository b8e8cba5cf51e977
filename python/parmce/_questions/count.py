"""How many cliques there are: in all, of each size, or at each vertex or edge."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Iterator
from typing import Any, Literal, NamedTuple

from parmce import _core
from parmce._core.table import Column
from parmce._questions import Encoded, Run, SplittableQuestion

CountBy = Literal["total", "size", "vertex", "vertex-and-size", "edge"]
_BY_PAIR = ("vertex-and-size", "edge")


class Counts(NamedTuple):
    """The total, and the table that was asked for."""

    cliques: int
    by_size: dict[int, int]
    vertex_cliques: Column  # This and the next have a row for each vertex.
    vertex_largest: Column
    by_pair: tuple[Column, ...] = ()  # The vertices, the sizes or other ends, and the cliques.
    complete: bool = True


class CountQuestion(SplittableQuestion[Counts]):
    def __init__(self, by: CountBy = "total", visit: bool = False) -> None:
        """With `visit`, reach every clique, and take no shortcut."""
        self.by, self.visit = by, visit

    def answer(self, run: Run) -> Counts:
        return Counts(*_core.questions.count(run, self.by, self.visit))

    def encode(self, run: Run, write: Callable[[bytes], object]) -> int:
        """JSON rows: [size, cliques], or [vertex, cliques, largest] for each vertex with any.

        The tables by pair are far longer, and have the binary form of stored_rows.hpp.
        """
        if self.by in _BY_PAIR:
            total, payload = _core.questions.encode_pairs(run, self.by, self.visit)
            write(payload)
            return total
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

        def payloads() -> Iterator[bytes]:
            nonlocal total
            for part in filter(None, parts):
                total += part.cliques
                yield part.payload

        if self.by in _BY_PAIR:
            by_pair = _core.questions.merge_pairs(run, self.by, payloads())
            return Counts(total, {}, Column.of_numbers(()), Column.of_numbers(()), by_pair)
        by_size: dict[int, int] = {}
        cliques = [0] * (run.search.vertex_count if self.by == "vertex" else 0)
        largest = cliques.copy()
        for payload in payloads():
            for key, count, *size in json.loads(payload):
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
