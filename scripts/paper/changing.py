"""IMCE against ParIMCE, by the size of a batch's change."""

from __future__ import annotations

import csv
from collections import defaultdict
from pathlib import Path

from bench.common import Bench, graph_name, parmce, table
from paper.plots import draw

STREAMS = (
    "streams/wiki-Vote-shuffled.txt.gz",
    "streams/email-Enron-shuffled.txt.gz",
    "streams/sx-mathoverflow-first-contacts.txt.gz",
)


def run(bench: Bench, plots: Path) -> None:
    rows, points = [], {}
    for file in STREAMS:
        changes, imce = _batches(bench, file, "imce")
        _, parimce = _batches(bench, file, "parimce")
        points[graph_name(file)] = {
            change: slow / fast for change, slow, fast in zip(changes, imce, parimce, strict=True)
        }
        by_digits = defaultdict(list)
        for batch, change in enumerate(changes):
            by_digits[len(str(change))].append(batch)
        for digits, batches in sorted(by_digits.items()):
            slow, fast = (sum(seconds[batch] for batch in batches) for seconds in (imce, parimce))
            rows.append((graph_name(file), 10**digits, len(batches), slow, fast, slow / fast))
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


def _batches(bench: Bench, file: str, algorithm: str) -> tuple[list[int], list[float]]:
    """Each batch's change, and its best time."""
    path = bench.scratch / "batches.tsv"
    runs = []
    for _ in range(bench.repeats):
        options = ["--count", "--algorithm", algorithm, "--output", path]
        parmce(
            "incremental", bench.plain(file), *options, cliques=int(bench.expected(file)["cliques"])
        )
        rows = list(csv.DictReader(path.read_text().splitlines(), delimiter="\t"))
        runs.append([float(row["seconds"]) for row in rows])
    changes = [int(row["new"]) + int(row["gone"]) for row in rows]
    return changes, [min(seconds) for seconds in zip(*runs, strict=True)]
