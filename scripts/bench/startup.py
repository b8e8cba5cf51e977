"""Whole processes that do next to nothing. An editable install starts slower than a wheel."""

from __future__ import annotations

import sys
from functools import partial

from bench.common import Bench, table, wall_seconds

TRIES_PER_REPEAT = 5
BASELINES = {"Python alone": ["-c", "pass"], "`import click`": ["-c", "import click"]}


def run(bench: Bench) -> None:
    best = patient(bench).best(
        {
            name: partial(wall_seconds, [sys.executable, *arguments])
            for name, arguments in (BASELINES | short_runs(bench)).items()
        }
    )
    table("Start-up", ["whole process", "s"], best.items())


def patient(bench: Bench) -> Bench:
    """Short runs are noisy, so they get more tries."""
    return bench._replace(repeats=TRIES_PER_REPEAT * bench.repeats)


def short_runs(bench: Bench) -> dict[str, list[str]]:
    """Python's arguments for each."""
    tiny = bench.scratch / "tiny.txt"
    tiny.write_text("a b\nb c\nc a\n")
    script = f"import parmce; parmce.count(parmce.read_graph({str(tiny)!r}))"
    triangle = "import parmce; assert parmce.count([(0, 1), (1, 2), (2, 0)]) == 1"
    return {
        "`import parmce`": ["-c", "import parmce"],
        "`parmce.count` on three lines": ["-c", script],
        "`parmce.count` of a triangle's pairs": ["-c", triangle],
        "`parmce --help`": ["-m", "parmce", "--help"],
    } | {
        f"`parmce {command}` on three lines": ["-m", "parmce", command, str(tiny)]
        for command in ("count", "enumerate", "incremental")
    }
