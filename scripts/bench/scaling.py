"""Simulated speed-ups, and the simulation checked against a real run on two threads."""

from __future__ import annotations

import time
from collections.abc import Iterator, Sequence

import parmce
from bench.common import Bench, check_count, graph_name, table
from parmce._profile import profile
from parmce._search import Search

GRAPHS = ("graphs/ego-Twitter.txt.gz", "graphs/BlogCatalog3.csv", "graphs/facebook_combined.txt.gz")
THREADS = (32, 128, 1024)


def run(bench: Bench) -> None:
    header = ["graph", "2, measured", "2, simulated", *(f"{t}, simulated" for t in THREADS)]
    header += ["PECO on 32, simulated", "32 with reading and ranking, simulated"]
    table("Speed-up of the search, by threads", header, _rows(bench))


def _rows(bench: Bench) -> Iterator[Sequence[object]]:
    for file in GRAPHS:
        start = time.perf_counter()
        graph = parmce.read_graph(bench.plain(file))
        read_seconds = time.perf_counter() - start
        one, two = Search(graph, threads=1), Search(graph, threads=2)
        runs = [(profile(one, read_seconds), two.count(visit=True)) for _ in range(bench.repeats)]
        best = min((run for run, _ in runs), key=lambda run: run.outcome.seconds)
        check_count(file, best.outcome.cliques, int(bench.expected(file)["cliques"]))
        yield (
            graph_name(file),
            best.outcome.seconds / min(counts.outcome.seconds for _, counts in runs),
            *(best.parmce.speed_up(threads) for threads in (2, *THREADS)),
            best.peco.speed_up(32),
            best.parmce.speed_up(32, best.serial_seconds),
        )
