"""Visiting every clique: on one thread, on more, and while listing."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from statistics import geometric_mean

from bench import families, peers
from bench.common import BENCHMARK_GRAPHS, Bench, cliques_of, graph_name, parmce, table

HEADER = ["graph", "cliques", "1 thread, s", "2 threads over 1", "32 threads / 2", "count / visit"]
HEADER += ["listing / visit"]

Graph = tuple[str, Path, int]  # With its cliques.


def run(bench: Bench) -> None:
    table("The ten benchmark graphs", HEADER, _rows(bench, _public_graphs(bench)))
    generated = _generated_graphs(bench, families.FAMILIES, peers.count_with_igraph)
    table("Generated graphs", HEADER, _rows(bench, generated))
    generated = _generated_graphs(bench, families.SPARSE_FAMILIES, peers.count_with_networkx)
    table("Generated sparse graphs", HEADER, _rows(bench, generated))


def _public_graphs(bench: Bench) -> Iterator[Graph]:
    for file in BENCHMARK_GRAPHS:
        yield graph_name(file), bench.plain(file), cliques_of(file)


def _generated_graphs(
    bench: Bench, makers: Mapping[str, Callable[[], families.Edges]], count: Callable[[Path], int]
) -> Iterator[Graph]:
    for name, make in makers.items():
        path = families.save(make(), bench.scratch / "generated.txt")
        yield name, path, count(path)


def _rows(bench: Bench, graphs: Iterable[Graph]) -> Iterator[Sequence[object]]:
    ratios = []
    for name, path, cliques in graphs:
        t = _times(bench, path, cliques)
        ratios.append(
            [t["one"] / t["two"], t["many"] / t["two"], t["count"] / t["one"], t["list"] / t["one"]]
        )
        yield [name, cliques, t["one"], *ratios[-1]]
    yield ["geometric mean", "", "", *map(geometric_mean, zip(*ratios, strict=True))]


def _times(bench: Bench, path: Path, cliques: int) -> dict[str, float]:
    def seconds(command: str, threads: int, *options: str) -> float:
        return parmce(command, path, "-t", threads, *options, cliques=cliques).rank_and_search

    return bench.best(
        {
            "one": lambda: seconds("count", 1, "--visit"),
            "count": lambda: seconds("count", 1),
            "two": lambda: seconds("count", 2, "--visit"),
            "many": lambda: seconds("count", 32, "--visit"),
            "list": lambda: seconds("enumerate", 1, "--output", os.devnull),
        }
    )
