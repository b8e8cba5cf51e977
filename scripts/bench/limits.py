"""Memory and very large inputs. It needs about 4 GB in the temporary folder."""

from __future__ import annotations

import os
import subprocess
import sys
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from bench import families
from bench.common import Bench, Timed, parmce, table

SLOW_READER = "import sys, time\nwhile sys.stdin.buffer.read(int(sys.argv[1])): time.sleep(0.005)"
HUGE_VERTICES, HUGE_EDGES = 3_000_000, 100_000_000


def run(bench: Bench) -> None:
    table("Memory and size", ["measure", "value"], _rows(bench))


def _rows(bench: Bench) -> Iterator[Sequence[object]]:
    mm15 = families.save(families.moon_moser(15), bench.scratch / "mm15.txt")
    for suffix, bytes_per_read in {".txt": 1 << 20, ".gz": 1 << 16}.items():
        (pipe := bench.scratch / f"pipe{suffix}").symlink_to("/dev/stdout")
        for threads in (2, 32):
            peak = _to_slow_pipe(mm15, threads, pipe, bytes_per_read).peak_mb
            yield f"MM(15) as `{suffix}` to a slow pipe, {threads} threads, peak MB", peak

    path = bench.plain("graphs/BlogCatalog3.csv")
    timed = parmce("enumerate", path, "--sorted", "-o", os.devnull, cliques=116_299_960)
    yield "`--sorted` on 116 million cliques, peak MB", timed.peak_mb
    yield "the same, s", timed.wall

    def search(path: Path) -> float:
        return parmce("count", path, "--visit").rank_and_search

    hubs = {f"hub{n}": partial(families.hub, n) for n in (300_000, 3_000_000)}
    paths = {name: families.append_large(make, bench.scratch / name) for name, make in hubs.items()}
    small, large = bench.best({name: partial(search, p) for name, p in paths.items()}).values()
    yield "a hub of 3 million neighbours, over one of 300,000, time", large / small

    huge = bench.scratch / "huge.txt"
    for seed in range(10):
        families.append_large(
            partial(families.sparse_random, HUGE_VERTICES, HUGE_EDGES // 10, seed), huge
        )
    timed = parmce("count", huge, "--visit")
    yield "100 million random edges, whole process, s", timed.wall
    yield "the same, peak MB", timed.peak_mb
    huge.unlink()


def _to_slow_pipe(path: Path, threads: int, pipe: Path, bytes_per_read: int) -> Timed:
    """`pipe` is a name for standard output."""
    command = [sys.executable, "-c", SLOW_READER, str(bytes_per_read)]
    with subprocess.Popen(command, stdin=subprocess.PIPE) as reader:
        options = ["-t", threads, "-o", pipe]
        return parmce("enumerate", path, *options, cliques=3**15, stdout=reader.stdin)
