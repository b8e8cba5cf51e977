"""How honest --estimate and the time left are, and how soon --time-limit ends a run."""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Iterator, Sequence
from statistics import fmean

from bench.common import Bench, answers, cliques_of, graph_name, parmce, public, table
from parmce import Graph, _core, count_by_size, read_graph
from parmce._api.jobs import job_for
from parmce._execution.job import Best, Progress, Searched
from parmce._graph import contents_of
from parmce._questions import Run
from parmce._questions.count import CountQuestion
from parmce._questions.estimate import EstimateQuestion
from parmce._questions.query import Query

SEEDS = 100
THREADS = 2
FORECAST_SECONDS = 10
INGREDIENTS, C125 = "hard/ingredients.txt.gz", "dimacs/C125.9.clq"
COUNTABLE = (
    "graphs/reactome.txt.gz",
    "graphs/facebook_combined.txt.gz",
    "graphs/ego-Twitter.txt.gz",
)
UNCOUNTED = ("hard/ca-cit-HepTh.groups.gz", "graphs/actor-casts.txt.gz")


def run(bench: Bench) -> None:
    header = ["graph", "estimate", "low", "high", "s", "peak MB"]
    table("--estimate, two threads, whole command", header, _uncounted())
    table("--time-limit 2, after reading", ["run", "s late"], _time_limits(bench))
    header = ["graph", "intervals that hold the count", "the same by size, %", "s a seed"]
    table(f"--estimate with sampling forced, {SEEDS} seeds", header, _coverage())
    header = ["graph", "forecast, s", "truth, s"]
    table(f"The time left, {FORECAST_SECONDS} s into count", header, _time_left())


def _uncounted() -> Iterator[Sequence[object]]:
    for file in UNCOUNTED:
        timed = parmce("count", public(file), "--format", "groups", "--estimate", "-t", THREADS)
        figures = timed.stats["cliques"], *timed.stats["estimate"].values()
        yield graph_name(file), *(f"{figure:.2e}" for figure in figures), timed.wall, timed.peak_mb


def _time_limits(bench: Bench) -> Iterator[Sequence[object]]:
    out = bench.scratch / "cut-short"
    for options in (
        "count",
        "count --estimate",
        "count --shard 1/4",
        f"count --resume {out}.state",
        f"enumerate -o {out}.zst",
        f"enumerate --sorted -o {out}.zst",
        "count --scheduler local",
    ):
        words = options.split()
        # Starting Python and Dask comes before the reading.
        start = parmce("count", os.devnull, *words[1:] * ("--scheduler" in words)).wall
        status = 0 if "--estimate" in options else 3
        graph = public(UNCOUNTED[0]), "--format", "groups"
        timed = parmce(*words, *graph, "--time-limit", 2, status=status)
        yield f"`{options.replace(str(out), 'out')}`", timed.wall - start - timed.read - 2


def _known_sizes() -> Iterator[tuple[str, Graph, dict[int, int]]]:
    for file in COUNTABLE:
        graph = read_graph(public(file))
        sizes = count_by_size(graph)
        if sum(sizes.values()) != cliques_of(file):
            sys.exit(f"{file} was miscounted")
        yield file, graph, sizes
    for row in answers("counts"):
        pairs = (pair.partition(":") for pair in row["size:cliques"].split())
        yield row["file"], read_graph(public(row["file"])), {int(k): int(n) for k, _, n in pairs}


def _coverage() -> Iterator[Sequence[object]]:
    tuning = _core.search.Tuning()
    tuning.exact_steps = 0
    for file, graph, sizes in _known_sizes():
        search = _core.search.Search(
            contents_of(graph, {}, 1).core, Query(), THREADS, tuning=tuning
        )
        start = time.perf_counter()
        found = [
            EstimateQuestion(seed=seed).answer(Run(search, THREADS)).estimate
            for seed in range(SEEDS)
        ]
        seconds = (time.perf_counter() - start) / SEEDS
        hits = sum(each.low <= sum(sizes.values()) <= each.high for each in found)
        rows = (
            row.low <= sizes[k] <= row.high for each in found for k, row in each.by_size.items()
        )
        yield graph_name(file), hits, 100 * fmean(rows), seconds


def _time_left() -> Iterator[Sequence[object]]:
    totals = {row["file"]: int(row["cliques"]) for row in answers("counts")}
    for file in (C125, INGREDIENTS):
        forecast, truth = _forecast_and_truth(read_graph(public(file)), totals[file])
        yield graph_name(file), forecast, truth


def _forecast_and_truth(graph: Graph, cliques: int) -> tuple[float | str, float]:
    """It counts to the end."""
    shown: list[float | str] = []
    start = time.perf_counter()

    def note(status: Best | Searched) -> None:
        is_due = not shown and time.perf_counter() - start >= FORECAST_SECONDS
        if is_due and isinstance(status, Searched):
            shown.append(status.forecast.seconds_left if status.forecast else "none")

    with job_for({"graph": graph, "threads": THREADS}) as job:
        if job.ask(CountQuestion(), Progress(note, forecast_delay=1)).cliques != cliques:
            sys.exit("a graph was miscounted")
    return shown[0] if shown else "none", time.perf_counter() - start - FORECAST_SECONDS
