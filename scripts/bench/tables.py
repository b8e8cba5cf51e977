"""The tables by vertex and size, and by edge, against that by vertex."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from bench.common import BENCHMARK_GRAPHS, Bench, Timed, graph_name, parmce, table

TABLES = ("vertex-and-size", "edge")
GRAPHS = (
    *(file for file in BENCHMARK_GRAPHS if file.startswith("graphs/")),
    "graphs/reactome.txt.gz",
    "graphs/facebook_combined.txt.gz",
)


def run(bench: Bench) -> None:
    header = ["graph"]
    for measure in ("search", "command"):
        header += [f"{measure} by vertex, s", *(f"{by} / vertex" for by in TABLES)]
    table("count --by, one thread", header, _rows(bench))
    table("count --all-cliques --by, one thread", header, _rows(bench, "--all-cliques"))


def _rows(bench: Bench, *options: str) -> Iterator[Sequence[object]]:
    for file in GRAPHS:
        command = ("count", bench.plain(file), *options)
        cliques = parmce(*command).stats["cliques"]
        runs: dict[str, list[Timed]] = {by: [] for by in ("vertex", *TABLES)}
        for _ in range(bench.repeats):
            for by, timed in runs.items():
                timed.append(parmce(*command, "--by", by, "-t", 1, cliques=cliques))
        row: list[object] = [graph_name(file)]
        for measure in ("search", "wall"):
            base, *others = (min(getattr(one, measure) for one in each) for each in runs.values())
            row += [base, *(seconds / base for seconds in others)]
        yield row
