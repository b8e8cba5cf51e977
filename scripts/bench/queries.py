"""Counting without listing, and the queries that prune."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from statistics import geometric_mean

from bench.common import BENCHMARK_GRAPHS, Bench, check_count, graph_name, parmce, table

FACEBOOK = "graphs/facebook_combined.txt.gz"
REACTOME = "graphs/reactome.txt.gz"
LARGEST = {"dimacs/C125.9.clq": 34, FACEBOOK: 69, REACTOME: 112}


def run(bench: Bench) -> None:
    table("Counting without listing", ["measure", "value"], _counting(bench))
    table("--largest --limit 1", ["graph", "size", "rank and search, s"], _largest(bench))
    header = ["graph", "--min-size", "times as fast: search", "with core and rank"]
    table("--min-size two below the largest, one thread", header, _min_size(bench))


def _counting(bench: Bench) -> Iterator[Sequence[object]]:
    reactome, facebook = (int(bench.expected(file)["cliques"]) for file in (REACTOME, FACEBOOK))
    path = bench.plain(FACEBOOK)
    t = bench.best(
        {
            "reactome": lambda: parmce("count", bench.data / REACTOME, cliques=reactome).wall,
            "facebook": lambda: parmce("count", path, "-t", 1, cliques=facebook).rank_and_search,
            "yardstick": lambda: bench.yardstick(path)[1],
        }
    )
    yield "reactome, whole process, s", t["reactome"]
    yield "facebook_combined, one thread, s", t["facebook"]
    yield "the same, times as fast as the yardstick", t["yardstick"] / t["facebook"]


def _largest(bench: Bench) -> Iterator[Sequence[object]]:
    found = bench.scratch / "largest.txt"

    def seconds(file: str) -> float:
        timed = parmce("enumerate", bench.plain(file), "--largest", "--limit", 1, "-o", found)
        check_count(f"the size in {file}", len(found.read_text().split()), LARGEST[file])
        return timed.rank_and_search

    for file, t in bench.best({file: partial(seconds, file) for file in LARGEST}).items():
        yield graph_name(file), LARGEST[file], t


def _min_size(bench: Bench) -> Iterator[Sequence[object]]:
    ratios = []
    for file in (file for file in BENCHMARK_GRAPHS if file.startswith("graphs/")):
        row = bench.expected(file)
        size = int(row["largest"]) - 2
        sizes = dict(map(int, pair.split(":")) for pair in row["size:cliques"].split(","))
        large = sum(cliques for each, cliques in sizes.items() if each >= size)
        count = partial(parmce, "count", bench.plain(file), "--threads", 1)
        runs = [
            (count(cliques=int(row["cliques"])), count("--min-size", size, cliques=large))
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
