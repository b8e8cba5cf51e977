"""Whole commands on streams: of the paper's size, by time, on many threads, and with --resume.

With --against, the other build stands beside. It needs 3 GB of scratch space, and Linux.
"""

from __future__ import annotations

import shutil
import sys
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from bench import streams
from bench.common import Bench, Timed, check_count, cpu_seconds, parmce, table
from bench.output import MANY_THREADS
from bench.stand_ins import LIVEJOURNAL

MONTH = 30 * 24 * 3600


def run(bench: Bench) -> None:
    beside = ["the other build, s", "times as fast"] * bool(bench.other_python)
    table("Whole commands", ["stream", "s", *beside, "peak MB"], _whole_commands(bench))
    table(
        f"The busiest of {MANY_THREADS} threads, on {LIVEJOURNAL.edges:,} edges with --count",
        ["window", "its CPU seconds", "one thread's, of the other build or else this", "ceiling"],
        _busiest(bench),
    )
    table(
        "The cost of --resume, on two threads",
        ["run", "without, s", "with, s", "ratio"],
        _resumed(bench),
    )


def _side_by_side(
    bench: Bench,
    name: str,
    arguments: Sequence[object],
    cliques: int,
    theirs: Sequence[object] = (),
) -> list[object]:
    """Only the other build gets the options in `theirs`."""
    runs: dict[str, Timed] = {}

    def seconds(build: str, python: str) -> float:
        options = [*arguments, *(theirs if build == "other" else ())]
        runs[build] = parmce("incremental", *options, cliques=cliques, python=python)
        return runs[build].wall

    t = bench.best({build: partial(seconds, build, py) for build, py in bench.pythons().items()})
    beside = [t["other"], t["other"] / t["this"]] if "other" in t else []
    return [name, t["this"], *beside, runs["this"].peak_mb]


def _whole_commands(bench: Bench) -> Iterator[Sequence[object]]:
    for options in (["-t", 1], ["--count", "-t", 1]):
        for name, path, cliques, _ in streams.make_all(bench):
            label = f"{name}, `{' '.join(map(str, options))}`"
            yield _side_by_side(bench, label, [path, *options], cliques)
    window = [bench.plain(streams.CONTACTS), "--time-column", 3, "--window", MONTH, "-t", 2]
    cliques = parmce("incremental", *window, "--batch", 1000).stats["cliques"]
    name = "sx-mathoverflow, a window of 30 days: a batch for each time, beside `--batch 1000`"
    yield _side_by_side(bench, name, window, cliques, ["--batch", 1000])
    large = [LIVEJOURNAL.save_stream(bench.scratch), "--count", "-t", 2]
    yield _side_by_side(bench, f"{LIVEJOURNAL.name}, `--count -t 2`", large, LIVEJOURNAL.cliques)


def _half_window(bench: Bench) -> list[object]:
    path = LIVEJOURNAL.save_stream(bench.scratch, timed=True)
    window = ["--window", LIVEJOURNAL.edges // 2, "--in-order", "--batch", 1000]
    return [path, "--time-column", 3, *window]


def _busiest(bench: Bench) -> Iterator[Sequence[object]]:
    counts = bench.scratch / "counts.tsv"
    cases = {"none": [LIVEJOURNAL.save_stream(bench.scratch)], "half": _half_window(bench)}
    for name, options in cases.items():
        command = ["incremental", *options, "--count", "-o", counts]
        alone, _ = cpu_seconds(bench.other_python or sys.executable, command, 1)
        expected = _last_count(counts)
        _, busiest = cpu_seconds(sys.executable, command, MANY_THREADS)
        check_count(f"{MANY_THREADS} threads", _last_count(counts), expected)
        yield name, busiest, alone, alone / busiest


def _last_count(path: Path) -> int:
    return int(path.read_text().splitlines()[-1].split("\t")[5])


def _resumed(bench: Bench) -> Iterator[Sequence[object]]:
    state, output = bench.scratch / "state", bench.scratch / "changes.txt"
    large = LIVEJOURNAL.save_stream(bench.scratch)
    timed = [LIVEJOURNAL.save_stream(bench.scratch, timed=True), "--time-column", 3, "--in-order"]
    cases: dict[str, list[object]] = {
        "`--count`": [large, "--count"],
        "listed, `--min-size 20`": [large, "--min-size", 20],
        "listed, a window of a million edges, `--every 100`": [
            *timed,
            *("--window", 10**6, "--every", 100, "--drop-isolated"),
        ],
    }

    def seconds(*options: object) -> float:
        shutil.rmtree(state, ignore_errors=True)
        output.unlink(missing_ok=True)
        return parmce("incremental", *options, "-t", 2, "-o", output).wall

    for name, options in cases.items():
        without, resumed = bench.best(
            {
                "without": partial(seconds, *options),
                "with": partial(seconds, *options, "--resume", state),
            }
        ).values()
        yield name, without, resumed, resumed / without
