"""Whole processes that do next to nothing. An editable install starts slower than a wheel."""

from __future__ import annotations

import sys
from functools import partial
from pathlib import Path

from bench.common import PARMCE, Bench, table, wall_seconds

TRIES_PER_REPEAT = 5


def run(bench: Bench) -> None:
    tiny = bench.scratch / "tiny.txt"
    tiny.write_text("a b\nb c\nc a\n")
    commands: dict[str, list[str | Path]] = {
        f"`python -c '{code}'`": [sys.executable, "-c", code]
        for code in ("pass", "import click", "import parmce")
    }
    commands["`parmce --help`"] = [*PARMCE, "--help"]
    commands["`parmce count` on three lines"] = [*PARMCE, "count", tiny]
    patient = Bench(bench.data, bench.scratch, TRIES_PER_REPEAT * bench.repeats)
    best = patient.best({name: partial(wall_seconds, each) for name, each in commands.items()})
    table("Start-up", ["whole process", "s"], best.items())
