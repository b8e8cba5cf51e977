"""Each CPU variant that this machine can run."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Sequence
from functools import partial
from statistics import geometric_mean

from bench.common import BENCHMARK_GRAPHS, Bench, cliques_of, graph_name, parmce, table
from parmce import _core


def run(bench: Bench) -> None:
    """With --against, the base is the other build's `popcnt`."""
    kernels = [(sys.executable, kernel) for kernel in _core.search.kernels()]
    if bench.other_python:
        kernels.insert(0, (bench.other_python, "popcnt"))
    base = f"the other build's {kernels[0][1]}" if bench.other_python else kernels[0][1]
    header = ["graph", f"{base}, s", *(kernel for _, kernel in kernels[1:])]
    table(f"Times as fast as {base}", header, _rows(bench, kernels))


def _rows(bench: Bench, kernels: list[tuple[str, str]]) -> Iterator[Sequence[object]]:
    def visit(file: str, python: str, kernel: str) -> float:
        arguments = ["count", bench.plain(file), "--visit", "--threads", 1]
        cliques, env = cliques_of(file), {"PARMCE_KERNEL": kernel}
        return parmce(*arguments, cliques=cliques, env=env, python=python).rank_and_search

    ratios = []
    for file in BENCHMARK_GRAPHS:
        plainest, *others = bench.best({str(k): partial(visit, file, *k) for k in kernels}).values()
        ratios.append([plainest / seconds for seconds in others])
        yield [graph_name(file), plainest, *ratios[-1]]
    yield ["geometric mean", "", *map(geometric_mean, zip(*ratios, strict=True))]
