"""Counting without listing, and the queries that prune."""

from __future__ import annotations

import filecmp
import sys
from collections.abc import Iterator, Sequence
from functools import partial
from statistics import geometric_mean

from bench.common import (
    BENCHMARK_GRAPHS,
    Bench,
    cliques_of,
    graph_name,
    parmce,
    public,
    table,
)
from bench.stand_ins import LIVEJOURNAL
from parmce import count_by_size, read_graph
from public_graphs import COUNTS

FACEBOOK = "graphs/facebook_combined.txt.gz"
REACTOME = "graphs/reactome.txt.gz"


def run(bench: Bench) -> None:
    table("Counting without listing", ["measure", "value"], _counting(bench))
    header = ["output", "s", "peak memory, MB"]
    header += ["the other build's text, s", "times as fast"] * bool(bench.other_python)
    table(
        f"`count --by vertex`, {LIVEJOURNAL.vertices:,} vertices, two threads",
        header,
        _by_vertex(bench),
    )
    header = ["graph", "--min-size", "times as fast: search", "with core and rank"]
    table("--min-size two below the largest, one thread", header, _min_size(bench))


def _counting(bench: Bench) -> Iterator[Sequence[object]]:
    reactome, facebook = (cliques_of(file) for file in (REACTOME, FACEBOOK))
    path = bench.plain(FACEBOOK)
    t = bench.best(
        {
            "reactome": lambda: parmce("count", public(REACTOME), cliques=reactome).wall,
            "facebook": lambda: parmce("count", path, "-t", 1, cliques=facebook).rank_and_search,
            "visit": lambda: (
                parmce("count", path, "--visit", "-t", 1, cliques=facebook).rank_and_search
            ),
        }
    )
    yield "reactome, whole process, s", t["reactome"]
    yield "facebook_combined, one thread, s", t["facebook"]
    yield "the same, times as fast as `--visit`", t["visit"] / t["facebook"]


def _by_vertex(bench: Bench) -> Iterator[Sequence[object]]:
    """Whole commands. Each build's text must be the same."""
    graph = LIVEJOURNAL.save(bench.scratch)
    peaks = {}

    def seconds(name: str, python: str) -> float:
        (bench.scratch / name).unlink(missing_ok=True)
        options = ["--by", "vertex", "-t", 2, "-o", bench.scratch / name]
        timed = parmce("count", graph, *options, cliques=LIVEJOURNAL.cliques, python=python)
        peaks[name] = timed.peak_mb
        return timed.wall

    names = [f"this{suffix}" for suffix in (".txt", ".csv.gz", ".parquet")]
    measures = {name: partial(seconds, name, sys.executable) for name in names}
    if bench.other_python:
        measures["other.txt"] = partial(seconds, "other.txt", bench.other_python)
    t = bench.best(measures)
    if bench.other_python and not filecmp.cmp(
        bench.scratch / "this.txt", bench.scratch / "other.txt"
    ):
        sys.exit("the two builds wrote different tables")
    for name in names:
        other = [t["other.txt"], t["other.txt"] / t[name]] if bench.other_python else []
        yield f"`{name.removeprefix('this')}`", t[name], peaks[name], *other


def _min_size(bench: Bench) -> Iterator[Sequence[object]]:
    ratios = []
    for file in (file for file in BENCHMARK_GRAPHS if file.startswith("graphs/")):
        size = COUNTS[file].largest - 2
        sizes = count_by_size(read_graph(bench.plain(file)))
        large = sum(cliques for each, cliques in sizes.items() if each >= size)
        count = partial(parmce, "count", bench.plain(file), "--threads", 1)
        runs = [
            (count(cliques=cliques_of(file)), count("--min-size", size, cliques=large))
            for _ in range(bench.repeats)
        ]
        ratios.append(
            [
                min(getattr(whole, part) for whole, _ in runs)
                / min(getattr(bounded, part) for _, bounded in runs)
                for part in ("search", "rank_and_search")
            ]
        )
        yield graph_name(file), size, *ratios[-1]
    yield "geometric mean", "", *map(geometric_mean, zip(*ratios, strict=True))
