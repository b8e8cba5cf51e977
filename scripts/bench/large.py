"""Graphs of the paper's size, and what would hold up many cores. It needs 6 GB of scratch space.

With --against, the other build stands beside. Only then are the unknown counts checked.
"""

from __future__ import annotations

import filecmp
import os
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

from bench.common import Bench, Timed, check_count, cpu_seconds, parmce, table
from bench.output import MANY_THREADS
from bench.stand_ins import LIVEJOURNAL, ORKUT, StandIn

EIGHT_COPIES = StandIn("eight copies of socfb-Cornell5", ORKUT.file, 8)

# Each command, and what --stats must say of it, if that is known.
QUESTIONS = {
    "count --visit": LIVEJOURNAL.cliques,
    "enumerate": LIVEJOURNAL.cliques,
    "count --by vertex": LIVEJOURNAL.cliques,
    "count --all-cliques": None,
    "communities -k 3": None,
    "communities -k 5": None,
    "count --largest": None,
}


def run(bench: Bench) -> None:
    beside = ["the other build, s", "times as fast"] * bool(bench.other_python)
    header = ["graph", "s", *beside, "peak MB", *["the other's"] * bool(beside)]
    table("`count --visit`, whole command, two threads", header, _whole_commands(bench))
    header = ["command", "s", *beside]
    table(f"{LIVEJOURNAL.name}: ranking and search, one thread", header, _questions(bench))
    header = ["measure", "this build", *["the other"] * bool(beside)]
    table(f"{MANY_THREADS} threads", header, _many_threads(bench))


def _side_by_side(
    bench: Bench, figure: str, arguments: Sequence[object], cliques: int | None
) -> tuple[list[float], list[Timed]]:
    """The times as a row has them, and a run of each build. Unknown counts must agree."""
    runs: dict[str, Timed] = {}

    def seconds(build: str, python: str) -> float:
        runs[build] = parmce(*arguments, cliques=cliques, python=python)
        return float(getattr(runs[build], figure))

    t = bench.best({build: partial(seconds, build, py) for build, py in bench.pythons().items()})
    if "other" in runs:
        check_count(str(arguments), _answer(runs["this"]), _answer(runs["other"]))
    beside = [t["other"], t["other"] / t["this"]] if "other" in t else []
    return [t["this"], *beside], list(runs.values())[::-1]


def _answer(timed: Timed) -> int:
    return int(timed.stats["communities" if "communities" in timed.stats else "cliques"])


def _whole_commands(bench: Bench) -> Iterator[Sequence[object]]:
    for graph in (LIVEJOURNAL, ORKUT):
        for shuffled in (True, False):
            path = graph.save(bench.scratch, shuffled=shuffled)
            command = ["count", path, "--visit", "-t", 2]
            times, runs = _side_by_side(bench, "wall", command, graph.cliques)
            yield path.stem, *times, *(each.peak_mb for each in runs)
            if graph is ORKUT:
                path.unlink()


def _questions(bench: Bench) -> Iterator[Sequence[object]]:
    path = LIVEJOURNAL.save(bench.scratch)
    for command, cliques in QUESTIONS.items():
        arguments = [*command.split(), path, "-t", 1, "-o", os.devnull]
        yield f"`{command}`", *_side_by_side(bench, "rank_and_search", arguments, cliques)[0]


def _many_threads(bench: Bench) -> Iterator[Sequence[object]]:
    def row(name: str, figure: Callable[[str], float]) -> Sequence[object]:
        figures = {build: partial(figure, python) for build, python in bench.pythons().items()}
        return name, *list(bench.best(figures).values())[::-1]

    path = LIVEJOURNAL.save(bench.scratch)
    for command in ("count", "count --by vertex"):
        outputs = {py: bench.scratch / f"{build}.txt" for build, py in bench.pythons().items()}
        yield row(f"`{command}`: busiest thread, s", partial(_busiest, command, path, outputs))
        *others, ours = outputs.values()
        if not all(filecmp.cmp(ours, other, shallow=False) for other in others):
            raise SystemExit(f"the two builds wrote different answers to {command}")
    for command in ("count", "count --by vertex", "communities -k 3", "communities -k 5"):
        yield row(f"`{command}`: peak memory over that on two", partial(_growth, command, path))
    copies = EIGHT_COPIES.save(bench.scratch)
    for name in ("cliques.txt.zst", "cliques.csv.zst", "cliques.parquet"):
        ceilings = (_ceiling(copies, bench.scratch / name, py) for py in bench.pythons().values())
        yield (
            f"{EIGHT_COPIES.name} to `{name.removeprefix('cliques')}`: ceiling",
            *[*ceilings][::-1],
        )


def _busiest(command: str, path: Path, outputs: dict[str, Path], python: str) -> float:
    arguments = [*command.split(), path, "-o", outputs[python]]
    return cpu_seconds(python, arguments, MANY_THREADS)[1]


def _growth(command: str, path: Path, python: str) -> float:
    few, many = (
        parmce(*command.split(), path, "-t", threads, python=python)
        for threads in (2, MANY_THREADS)
    )
    return many.peak_mb / few.peak_mb


def _ceiling(graph: Path, output: Path, python: str) -> float:
    """The CPU time on one thread over that of the busiest of many."""
    seconds = []
    for threads in (1, MANY_THREADS):
        seconds.append(cpu_seconds(python, ["enumerate", graph, "-o", output], threads))
        output.unlink()
    return seconds[0][0] / seconds[1][1]
