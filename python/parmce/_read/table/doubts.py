"""Second readings that only the whole table can confirm or rule out."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from parmce._core.graph import Graph, Labels

MIN_ROWS = 3  # A pattern that holds in fewer rows may be chance.
# The bits of a vertex's use, as in cpp/io/parse/parser.hpp.
_SOURCE, _TARGET, _RECURS = 1, 2, 4


class Totals(NamedTuple):
    """What the ends of some rows add up to. Self-loops count only as rows and as loops."""

    is_whole: bool
    rows: int
    vertices: int
    loops: int
    uses: bytes  # For each vertex.
    find: Callable[[str], int | None]  # A label's place in `uses`.
    last_row: Sequence[str] = ()

    @classmethod
    def of_rows(cls, sources: Sequence[str], targets: Sequence[str], is_whole: bool) -> Totals:
        edges = [(u, v) for u, v in zip(sources, targets, strict=True) if u != v and u and v]
        left, right = Counter(u for u, _ in edges), Counter(v for _, v in edges)
        places = {label: place for place, label in enumerate({*sources, *targets} - {""})}
        uses = bytes(
            _SOURCE * (x in left) + _TARGET * (x in right) + _RECURS * (left[x] + right[x] > 1)
            for x in places
        )
        loops = sum(u == v != "" for u, v in zip(sources, targets, strict=True))
        return cls(is_whole, len(sources), len(places), loops, uses, places.get)

    @classmethod
    def of_graph(cls, graph: Graph, labels: Labels, rows: int, uses: bytes) -> Totals:
        return cls(True, rows, graph.vertex_count, graph.self_loops, uses, labels.find)

    @property
    def overlap(self) -> float:
        """The share of the labels that stand in both columns."""
        used = len(self.uses) - self.uses.count(0)
        return self.uses.count(_SOURCE | _TARGET | _RECURS) / max(used, 1)

    @property
    def isolated_share(self) -> float:
        """About what share of the rows have two labels that never recur."""
        return self.uses.count(_SOURCE) * self.uses.count(_TARGET) / max(self.rows, 1) ** 2

    def recurs(self, label: str) -> bool:
        place = self.find(label)
        return place is not None and bool(self.uses[place] & _RECURS)


class Doubt(NamedTuple):
    """If it holds, the reader stops with this cause and advice."""

    holds: Callable[[Totals], bool]
    cause: str
    advice: Sequence[str]
    needs_uses: bool = True  # They take a pass over all the rows.
    is_on_header: bool = False
