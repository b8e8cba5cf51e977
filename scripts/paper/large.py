"""ParMCE and PECO on graphs as large as the paper's own, for which they only stand in."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path

from bench.common import Bench, parmce, table
from bench.stand_ins import LIVEJOURNAL, ORKUT

ALGORITHMS = {"PECO": "peco", "ParMCE": "parmce"}


def run(bench: Bench, _plots: Path) -> None:
    title = "Stand-ins for the paper's graphs, made of copies of smaller ones: seconds with ranking"
    table(title, ["graph", "edges", "maximal cliques", *ALGORITHMS], _rows(bench))


def _rows(bench: Bench) -> Iterator[Sequence[object]]:
    for graph in (LIVEJOURNAL, ORKUT):
        command = ["count", path := graph.save(bench.scratch), "--visit", "--algorithm"]
        seconds = [
            min(
                parmce(*command, algorithm, cliques=graph.cliques).rank_and_search
                for _ in range(bench.repeats)
            )
            for algorithm in ALGORITHMS.values()
        ]
        path.unlink()
        yield graph.name, graph.edges, graph.cliques, *seconds
