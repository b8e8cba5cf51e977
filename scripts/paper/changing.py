"""IMCE against ParIMCE: on the paper's own graph, by threads, by change, and at full size."""

from __future__ import annotations

from collections import defaultdict
from functools import partial
from pathlib import Path

from bench import simulation, streams
from bench.common import Bench, parmce, table
from bench.stand_ins import LIVEJOURNAL
from paper.plots import draw


def run(bench: Bench, plots: Path) -> None:
    _by_threads(bench, plots)
    _by_change(bench, plots)
    _at_full_size(bench)


def _by_threads(bench: Bench, plots: Path) -> None:
    replays = [*streams.of_the_paper(bench), streams.make_all(bench)[-1]]
    draw(
        plots / "changes-by-threads.png",
        simulation.speed_up_table(bench, replays),
        "o-",
        title="ParIMCE over IMCE",
        xlabel="threads",
        ylabel="speed-up (simulated)",
    )


def _at_full_size(bench: Bench) -> None:
    graph = LIVEJOURNAL
    command = ["incremental", graph.save_stream(bench.scratch), "--count", "--algorithm"]

    def seconds(algorithm: str) -> float:
        return parmce(*command, algorithm, cliques=graph.cliques).search

    imce, parimce = bench.best(
        {name: partial(seconds, name) for name in ("imce", "parimce")}
    ).values()
    table(
        "A stand-in for the paper's largest streams, in random order and batches of 1,000",
        ["graph", "edges", "IMCE, s", "ParIMCE, s", "speed-up"],
        [(graph.name, graph.edges, imce, parimce, imce / parimce)],
    )


def _by_change(bench: Bench, plots: Path) -> None:
    rows, points = [], {}
    for stream in streams.make_all(bench):
        runs = [
            [
                simulation.measured(bench, stream, "--algorithm", algorithm)
                for _ in range(bench.repeats)
            ]
            for algorithm in ("imce", "parimce")
        ]
        changes = runs[0][0].changes
        imce, parimce = (simulation.best_of([run.seconds for run in each]) for each in runs)
        points[stream.name] = {
            change: slow / fast for change, slow, fast in zip(changes, imce, parimce, strict=True)
        }
        by_digits = defaultdict(list)
        for batch, change in enumerate(changes):
            by_digits[len(str(change))].append(batch)
        for digits, batches in sorted(by_digits.items()):
            slow, fast = (sum(seconds[batch] for batch in batches) for seconds in (imce, parimce))
            rows.append((stream.name, 10**digits, len(batches), slow, fast, slow / fast))
    header = ["stream", "new and gone, under", "batches", "IMCE, s", "ParIMCE, s", "speed-up"]
    table("Batches of 1,000 edges, by size of change", header, rows)
    draw(
        plots / "changes.png",
        points,
        ".",
        title="ParIMCE over IMCE",
        xlabel="cliques new and gone in a batch",
        ylabel="speed-up (measured)",
        xscale="log",
    )
