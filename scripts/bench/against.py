"""This build side by side with the one that --against names, through the public surface alone."""

from __future__ import annotations

import os
import subprocess
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from statistics import geometric_mean

from bench import families, reading, startup, streams
from bench.common import (
    BENCHMARK_GRAPHS,
    Bench,
    check_count,
    cliques_of,
    graph_name,
    parmce,
    public,
    table,
    wall_seconds,
)

# What it is called, and its seconds given a build's Python.
Measure = tuple[str, Callable[[str], float]]

_HEADER = ["measure", "the other build, s", "this build, s", "times as fast"]

# Their time goes to ranking and to building subproblems.
SPARSE_GRAPHS = [*BENCHMARK_GRAPHS[:5], "graphs/email-Enron.txt.gz"]
SPARSE_GRAPHS += ["graphs/soc-Slashdot0902.txt.gz", "graphs/web-NotreDame.txt.gz"]
MESSAGES = "streams/CollegeMsg.txt.gz"
RATINGS = "hard/movielens_1m.txt.gz"
LISTED = [("graphs/BlogCatalog3.csv", 1), ("graphs/ego-Twitter.txt.gz", 1)]
LISTED += [("graphs/com-dblp.csv.gz", 2), ("graphs/socfb-Cornell5.txt.gz", 2)]

UPDATES = """
import sys, time, parmce
edges = [tuple(map(int, line.split()[:2])) for line in open(sys.argv[1])]
size, graph = int(sys.argv[2]), parmce.DynamicCliques(threads=2)
cliques, start = 0, time.perf_counter()
for first in range(0, len(edges), size):
    new, gone = graph.update(insert=edges[first : first + size])
    cliques += len(new) - len(gone)
print(cliques, time.perf_counter() - start)
"""

# Prints the edges of its graph, and the seconds that building it took.
BUILDING = """
import gc, sys, time, networkx, numpy, parmce
pairs = list(map(tuple, numpy.random.default_rng(0).integers(0, 200_000, (10**6, 2)).tolist()))
if sys.argv[1] == "string pairs":
    pairs = [(f"user_{u}", f"user_{v}") for u, v in pairs]
source = networkx.Graph(pairs) if sys.argv[1] == "NetworkX" else pairs
parmce.Graph([(0, 1)]), gc.collect()
start = time.perf_counter()
graph = parmce.Graph(source)
print(graph.edge_count, time.perf_counter() - start)
"""


def run(bench: Bench) -> None:
    if bench.other_python is None:
        print("\nNo other build to compare with: give --against.")
        return
    visiting = _visiting(bench, BENCHMARK_GRAPHS, families.FAMILIES)
    table("`count --visit` on one thread", _HEADER, _rows(bench, visiting))
    visiting = _visiting(bench, SPARSE_GRAPHS, families.SPARSE_FAMILIES)
    table("The same on sparse graphs", _HEADER, _rows(bench, visiting))
    table("Other searches", _HEADER, _rows(bench, _listing(bench)))
    table("Reading, on two threads", _HEADER, _rows(bench, _reading(bench)))
    table("`Graph()` of a million edges", _HEADER, _rows(bench, _building()))
    compare_streams(bench)
    table("Start-up", _HEADER, _rows(startup.patient(bench), _startup(bench)))


def compare_streams(bench: Bench) -> None:
    table("`incremental --count` on one thread", _HEADER, _rows(bench, _counted_streams(bench, 1)))
    table("Other streams", _HEADER, _rows(bench, _streams(bench)))


def _rows(bench: Bench, measures: Iterable[Measure]) -> Iterator[Sequence[object]]:
    pythons = bench.pythons()
    ratios = []
    for name, measure in measures:
        t = bench.best({build: partial(measure, python) for build, python in pythons.items()})
        ratios.append(t["other"] / t["this"])
        yield name, t["other"], t["this"], ratios[-1]
    yield "geometric mean", "", "", geometric_mean(ratios)


def _command(figure: str, cliques: int | None, *arguments: object) -> Callable[[str], float]:
    """`figure` is one of `Timed`."""
    return lambda python: getattr(parmce(*arguments, cliques=cliques, python=python), figure)


def _visit(path: Path, cliques: int) -> Callable[[str], float]:
    return _command("rank_and_search", cliques, "count", path, "--visit", "-t", 1)


def _visiting(
    bench: Bench, files: Iterable[str], makers: Mapping[str, Callable[[], families.Edges]]
) -> Iterator[Measure]:
    for file in files:
        yield graph_name(file), _visit(bench.plain(file), cliques_of(file))
    for name, make in makers.items():
        path = families.save(make(), bench.scratch / "generated.txt")
        yield name, _visit(path, parmce("count", path).stats["cliques"])  # The builds must agree.


def _listing(bench: Bench) -> Iterator[Measure]:
    yield (
        "movielens_1m, `count --visit`, 1 thread",
        _visit(bench.plain(RATINGS), cliques_of(RATINGS)),
    )
    for file, threads in LISTED:
        arguments = ["enumerate", bench.plain(file), "-o", os.devnull, "-t", threads]
        name = f"{graph_name(file)}, `enumerate -o /dev/null -t {threads}`"
        yield name, _command("rank_and_search", cliques_of(file), *arguments)


def _reading(bench: Bench) -> Iterator[Measure]:
    for file in ("graphs/com-dblp.csv.gz", "graphs/cnr-2000.txt.gz"):
        for form, path in {"as stored": public(file), "plain": bench.plain(file)}.items():
            yield (
                f"{graph_name(file)}, {form}",
                _command("read", cliques_of(file), "count", path, "-t", 2),
            )
    for labels, prefix in {"integer": "", "text": "user_"}.items():
        path = reading.generate(bench.scratch, reading.EDGES // 3, prefix)
        cliques = parmce("count", path).stats["cliques"]  # The two builds must agree.
        yield (
            f"{reading.EDGES // 3:,} edges, {labels} labels",
            _command("read", cliques, "count", path, "-t", 2),
        )


def _building() -> Iterator[Measure]:
    edge_counts = set()  # The builds and the sources must agree.

    def seconds(source: str, python: str) -> float:
        edges, elapsed = subprocess.check_output([python, "-c", BUILDING, source]).split()
        edge_counts.add(int(edges))
        check_count("Graph", max(edge_counts), min(edge_counts))
        return float(elapsed)

    for source in ("integer pairs", "string pairs", "NetworkX"):
        yield f"from {source}", partial(seconds, source)


def _counted_streams(bench: Bench, threads: int) -> Iterator[Measure]:
    for name, path, cliques, _ in streams.make_all(bench):
        yield (
            f"{name}, `--count -t {threads}`",
            _command("search", cliques, "incremental", path, "--count", "-t", threads),
        )


def _streams(bench: Bench) -> Iterator[Measure]:
    yield from _counted_streams(bench, 2)
    name, path, cliques, _ = streams.make_all(bench)[0]
    for options in ([], ["--sorted"], ["--batch", "1"], ["--batch", "10", "--count"]):
        command = _command("wall", cliques, "incremental", path, *options, "-t", 2)
        yield f"{name}, whole command, `{' '.join([*options, '-t 2'])}`", command

    def updates(path: Path, cliques: int, size: int, python: str) -> float:
        output = subprocess.check_output([python, "-c", UPDATES, path, str(size)]).split()
        check_count("DynamicCliques", int(output[0]), cliques)
        return float(output[1])

    for size in (1, 10, 1000):
        yield (
            f"{name}, `DynamicCliques`, {size} edges an update",
            partial(updates, path, cliques, size),
        )
    # Here an edge changes few cliques, so the cost of a call shows.
    light = bench.plain(MESSAGES)
    cliques = parmce("count", light, "--columns", "1,2").stats["cliques"]
    yield (
        f"{graph_name(MESSAGES)}, `DynamicCliques`, 1 edge an update",
        partial(updates, light, cliques, 1),
    )


def _startup(bench: Bench) -> Iterator[Measure]:
    for name, arguments in startup.short_runs(bench).items():
        yield name, lambda python, arguments=arguments: wall_seconds([python, *arguments])
