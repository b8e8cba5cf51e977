"""Counting all cliques against PivotScale, and in other ways."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from statistics import geometric_mean

from bench.common import Bench, answers, graph_name, parmce, table

SIZE = 5
ONE_SIZE = ("--min-size", SIZE, "--max-size", SIZE)
DENSE_GRAPHS = (
    "graphs/facebook_combined.txt.gz",
    "graphs/ego-Twitter.txt.gz",
    "graphs/BlogCatalog3.csv",
    "graphs/reactome.txt.gz",
)


def run(bench: Bench) -> None:
    ratios = [f"size {SIZE} / all sizes", "by vertex / by size", "2 threads over 1"]
    header = ["graph", "cliques", "s", "PivotScale, s", "times as fast", *ratios]
    table("count --all-cliques --by size, one thread", header, _rows(bench))


def _rows(bench: Bench) -> Iterator[Sequence[object]]:
    gains = []
    for row in answers("all-cliques"):
        sizes = dict(map(int, pair.split(":")) for pair in row["size:cliques"].split())
        cliques, seconds, *ratios = _measure(bench, row["file"], sizes)
        theirs = float(row["PivotScale seconds"])
        gains.append(theirs / seconds)
        yield graph_name(row["file"]), f"{cliques:.2e}", seconds, theirs, gains[-1], *ratios
    yield "geometric mean", "", "", "", geometric_mean(gains), "", "", ""
    for file in DENSE_GRAPHS:
        cliques, seconds, *ratios = _measure(bench, file, {})
        yield graph_name(file), f"{cliques:.2e}", seconds, "", "", *ratios


def _measure(bench: Bench, file: str, sizes: dict[int, int]) -> Sequence[float]:
    """Without known `sizes`, it checks that each way to count gives the same total."""
    path = bench.plain(file)
    total = sum(sizes.values()) or parmce("count", path, "--all-cliques").stats["cliques"]
    best = bench.best(
        {
            "sizes": partial(_seconds, path, total, "--by", "size", "-t", 1),
            "one": partial(_seconds, path, sizes.get(SIZE), "--by", "size", *ONE_SIZE, "-t", 1),
            "vertices": partial(_seconds, path, total, "--by", "vertex", "-t", 1),
            "two": partial(_seconds, path, total, "--by", "size", "-t", 2),
        }
    )
    seconds = best["sizes"]
    return total, seconds, best["one"] / seconds, best["vertices"] / seconds, seconds / best["two"]


def _seconds(path: Path, cliques: int | None, *options: object) -> float:
    return parmce("count", path, "--all-cliques", *options, cliques=cliques).rank_and_search
