"""Visiting every clique: against the yardstick, on more threads, and while listing."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import geometric_mean

from bench import families
from bench.common import BENCHMARK_GRAPHS, Bench, check_count, graph_name, parmce, table

HEADER = ["graph", "yardstick, s", "parmce, s", "times as fast", "2 threads over 1"]
HEADER += ["32 threads / 2", "count / visit", "listing / yardstick"]


def run(bench: Bench) -> None:
    public = {graph_name(file): bench.plain(file) for file in BENCHMARK_GRAPHS}
    table("The ten benchmark graphs", HEADER, _rows(bench, public))
    generated = {
        name: families.save(make(), bench.scratch / f"family{i}.txt")
        for i, (name, make) in enumerate(families.FAMILIES.items())
    }
    table("Generated graphs", HEADER, _rows(bench, generated))


def _rows(bench: Bench, graphs: dict[str, Path]) -> Iterator[Sequence[object]]:
    ratios = []
    for name, path in graphs.items():
        t = _times(bench, path)
        ratios.append(
            [
                t["yardstick"] / t["one"],
                t["one"] / t["two"],
                t["many"] / t["two"],
                t["count"] / t["one"],
                t["list"] / t["yardstick"],
            ]
        )
        yield [name, t["yardstick"], t["one"], *ratios[-1]]
    yield ["geometric mean", "", "", *map(geometric_mean, zip(*ratios, strict=True))]


def _times(bench: Bench, path: Path) -> dict[str, float]:
    """Seconds to rank and search. None of these graphs has an isolated vertex."""
    counts = []

    def yardstick() -> float:
        cliques, seconds = bench.yardstick(path)
        counts.append(cliques)
        return seconds

    def ours(command: str, threads: int, *options: str) -> float:
        timed = parmce(command, path, "--threads", threads, *options)
        check_count(f"parmce {command} on {path.name}", timed.stats["cliques"], counts[0])
        return timed.rank_and_search

    return bench.best(
        {
            "yardstick": yardstick,
            "one": lambda: ours("count", 1, "--visit"),
            "count": lambda: ours("count", 1),
            "two": lambda: ours("count", 2, "--visit"),
            "many": lambda: ours("count", 32, "--visit"),
            "list": lambda: ours("enumerate", 1, "--output", os.devnull),
        }
    )
