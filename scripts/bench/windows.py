"""The memory of a time window, as its stream grows."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from bench.common import Bench, parmce, table

LIVE_EDGES = 100


def run(bench: Bench) -> None:
    table(
        f"Rows of ever new labels, with {LIVE_EDGES} edges in the window, on two threads",
        ["options", "rows", "peak MB", "s"],
        _rows(bench),
    )


def _rows(bench: Bench) -> Iterator[list[object]]:
    cases = [("--in-order --drop-isolated", 2_000_000), ("--in-order --drop-isolated", 20_000_000)]
    cases += [("--drop-isolated", 4_000_000), ("--in-order", 4_000_000), ("", 4_000_000)]
    for options, rows in cases:
        window = [
            "--time-column",
            3,
            "--window",
            LIVE_EDGES,
            "--batch",
            1000,
            "-t",
            2,
            *options.split(),
        ]
        lone = 0 if "--drop-isolated" in options else 2 * (rows - LIVE_EDGES)
        pythons = bench.pythons() if not options else {"this": bench.pythons()["this"]}
        for build, python in pythons.items():
            timed = parmce(
                "incremental", _log(bench, rows), *window, cliques=LIVE_EDGES + lone, python=python
            )
            name = f"`{options}`" if options else "neither"
            yield [name + ", the other build" * (build == "other"), rows, timed.peak_mb, timed.wall]


def _log(bench: Bench, rows: int) -> Path:
    path = bench.scratch / f"log-{rows}.txt"
    if not path.exists():
        with path.open("w") as log:
            log.writelines(f"a{time} b{time} {time}\n" for time in range(rows))
    return path
