"""Each CPU variant that this machine can run, against the yardstick built for this machine."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from statistics import geometric_mean

from bench.common import BENCHMARK_GRAPHS, Bench, graph_name, parmce, table
from parmce import _core


def run(bench: Bench) -> None:
    kernels = _core.search.kernels()
    table("Times as fast as the yardstick", ["graph", *kernels], _rows(bench, kernels))


def _rows(bench: Bench, kernels: list[str]) -> Iterator[Sequence[object]]:
    def visit(file: str, kernel: str) -> float:
        arguments = ["count", bench.plain(file), "--visit", "--threads", 1]
        cliques = int(bench.expected(file)["cliques"])
        return parmce(*arguments, cliques=cliques, env={"PARMCE_KERNEL": kernel}).rank_and_search

    def yardstick(file: str) -> float:
        return bench.yardstick(bench.plain(file))[1]

    ratios = []
    for file in BENCHMARK_GRAPHS:
        measures = {kernel: partial(visit, file, kernel) for kernel in kernels}
        t = bench.best({"yardstick": partial(yardstick, file), **measures})
        ratios.append([t["yardstick"] / t[kernel] for kernel in kernels])
        yield [graph_name(file), *ratios[-1]]
    yield ["geometric mean", *map(geometric_mean, zip(*ratios, strict=True))]
