"""Graphs of the paper's size with known counts, made of copies of a public graph.

Two copies may be joined by a random perfect matching. If only even copies are joined to odd ones,
no such edge lies in a triangle, so each adds one maximal clique and changes no other.
"""

from __future__ import annotations

from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from bench import families
from bench.common import cliques_of, edges_of, public
from public_graphs import COUNTS


class StandIn(NamedTuple):
    """`file` must have no isolated vertex. Each copy is matched with `matchings` others."""

    name: str
    file: str
    copies: int
    matchings: int = 0

    @property
    def vertices(self) -> int:
        return self.copies * COUNTS[self.file].vertices

    @property
    def edges(self) -> int:
        return self.copies * COUNTS[self.file].edges + self._matched_edges

    @property
    def cliques(self) -> int:
        return self.copies * cliques_of(self.file) + self._matched_edges

    @property
    def _matched_edges(self) -> int:
        return self.matchings * self.vertices // 2

    def save(self, folder: Path, *, shuffled: bool = True) -> Path:
        """In another process, since a child's peak memory starts from ours."""
        path = folder / f"{self.name}, {'shuffled' if shuffled else 'in order'}.txt"
        if not path.exists():
            with ProcessPoolExecutor(1) as pool:
                pool.submit(self._write, path, shuffled).result()
        return path

    def save_stream(self, folder: Path, *, timed: bool = False) -> Path:
        """Its edges in random order. If `timed`, a third column counts them."""
        path = folder / f"{self.name}, a {'timed ' * timed}stream.txt"
        return path if path.exists() else families.append_large(partial(self._rows, timed), path)

    def _rows(self, timed: bool) -> families.Edges:
        edges = np.random.default_rng(2).permutation(np.concatenate(list(self._pieces(True))))
        return np.column_stack([edges, np.arange(len(edges))]) if timed else edges

    def _write(self, path: Path, shuffled: bool) -> None:
        for edges in self._pieces(shuffled):
            families.save(edges, path, "a")

    def _pieces(self, shuffled: bool) -> Iterator[families.Edges]:
        rng = np.random.default_rng(1)
        edges = edges_of(public(self.file))
        labels = rng.permutation(self.vertices) if shuffled else np.arange(self.vertices)
        of_copy = labels.reshape(self.copies, -1)
        for copy, own in enumerate(of_copy):
            yield own[edges]
            for step in range(1, 2 * self.matchings, 2) if copy % 2 == 0 else ():
                other = rng.permutation(of_copy[(copy + step) % self.copies])
                yield np.column_stack([own, other])


ORKUT = StandIn("like Orkut", "graphs/socfb-Cornell5.txt.gz", 144, 2)
LIVEJOURNAL = StandIn("like LiveJournal", "graphs/loc-gowalla.txt.gz", 20)
