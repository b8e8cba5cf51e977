"""Communities against visiting the maximal cliques, and on graphs with too many of those."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from bench.common import Bench, Timed, answers, graph_name, parmce, table

KS = (4, 6, 10)
DENSE_KS = (4, 10, 20)
DENSE_GRAPHS = (
    "graphs/facebook_combined.txt.gz",
    "graphs/reactome.txt.gz",
    "graphs/ego-Twitter.txt.gz",
    "graphs/BlogCatalog3.csv",
)


def run(bench: Bench) -> None:
    header = ["graph", "k", "communities", "s", "over count --visit", "peak MB", "2 threads over 1"]
    table("communities, one thread", header, _known(bench))
    header = ["graph", *(f"k = {k}, {unit}" for k in DENSE_KS for unit in ("s", "peak MB"))]
    table("dense graphs, one run on two threads", header, _dense(bench))


def _known(bench: Bench) -> Iterator[Sequence[object]]:
    for row in answers("communities"):
        path, k = bench.plain(row["file"]), int(row["k"])
        if k not in KS or not row["file"].startswith("graphs/"):
            continue
        checked = _checked(bench, path, k, row)
        best = bench.best(
            {
                "visit": partial(_seconds, "count", path, "--visit", "-t", 1),
                "one": partial(_seconds, "communities", path, "-k", k, "-t", 1),
                "two": partial(_seconds, "communities", path, "-k", k, "-t", 2),
            }
        )
        figures = best["one"], best["one"] / best["visit"], checked.peak_mb
        yield graph_name(path), k, int(row["communities"]), *figures, best["one"] / best["two"]


def _checked(bench: Bench, path: Path, k: int, row: dict[str, str]) -> Timed:
    found = bench.scratch / "communities.txt"
    timed = parmce("communities", path, "-k", k, "-t", 1, "-o", found)
    with found.open() as lines:
        sizes = [len(line.split()) for line in lines]
    expected = [int(row[name]) for name in ("communities", "largest", "sum of sizes")]
    if [len(sizes), max(sizes), sum(sizes)] != expected:
        sys.exit(f"the communities of {path.name} for k = {k} are wrong")
    return timed


def _dense(bench: Bench) -> Iterator[Sequence[object]]:
    for file in DENSE_GRAPHS:
        runs = [parmce("communities", bench.plain(file), "-k", k, "-t", 2) for k in DENSE_KS]
        yield graph_name(file), *(x for run in runs for x in (run.rank_and_search, run.peak_mb))


def _seconds(*command: object) -> float:
    return parmce(*command).rank_and_search
