"""What every benchmark needs: the public graphs, timed runs and tables."""

from __future__ import annotations

import contextlib
import csv
import gzip
import json
import os
import platform
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import public_graphs

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from parmce import Graph
    from parmce._execution.job import Effort
    from parmce._questions import AnswerType, Question


BENCHMARK_GRAPHS = (
    "graphs/wiki-Vote.txt",
    "graphs/soc-Epinions1.txt.gz",
    "graphs/com-dblp.csv.gz",
    "graphs/loc-gowalla.txt.gz",
    "graphs/cnr-2000.txt.gz",
    "graphs/socfb-Cornell5.txt.gz",
    "graphs/ego-Twitter.txt.gz",
    "graphs/BlogCatalog3.csv",
    "dimacs/keller4.clq",
    "dimacs/p_hat300-2.clq",
)


class Timed(NamedTuple):
    """One run of the command. `stats` is its --stats object."""

    stats: dict[str, Any]
    wall: float
    peak_mb: float

    @property
    def read(self) -> float:
        return float(self.stats["seconds"]["read"])

    @property
    def search(self) -> float:
        return float(self.stats["seconds"]["search"])

    @property
    def rank_and_search(self) -> float:
        return float(self.stats["seconds"]["rank"]) + self.search


class Bench(NamedTuple):
    """A scratch folder, how often to repeat a measurement, and the Python of another build."""

    scratch: Path
    repeats: int
    other_python: str | None = None

    def best(self, measures: Mapping[str, Callable[[], float]]) -> dict[str, float]:
        """The least of each measure. They take turns, so a noisy spell hits all of them alike."""
        best = dict.fromkeys(measures, float("inf"))
        for _ in range(self.repeats):
            for name, measure in measures.items():
                best[name] = min(best[name], measure())
        return best

    def pythons(self) -> dict[str, str]:
        """Of the other build, if there is one, and of this one."""
        return ({"other": self.other_python} if self.other_python else {}) | {
            "this": sys.executable
        }

    def plain(self, file: str) -> Path:
        """An uncompressed copy of a public graph."""
        path = public(file)
        with path.open("rb") as start:
            if start.read(2) != b"\x1f\x8b":
                return path
        copy = self.scratch / path.stem
        if not copy.exists():
            with gzip.open(path) as packed, copy.open("wb") as unpacked:
                shutil.copyfileobj(packed, unpacked)
        return copy


def public(file: str) -> Path:
    if advice := public_graphs.missing(file):
        sys.exit(advice)
    return public_graphs.FOLDER / file


def answers(name: str) -> list[dict[str, str]]:
    """The rows of a table of right answers, as docs/public-graphs.md describes them."""
    with public(f"answers/{name}.tsv").open(newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def cliques_of(file: str) -> int:
    cliques = public_graphs.COUNTS[file].cliques
    assert cliques is not None
    return cliques


def edges_of(path: Path) -> NDArray[np.int64]:
    """The distinct edges of a file in any format, with the vertices numbered from 0."""
    from parmce import read_graph

    return read_graph(path).edges().astype("int64")


def parmce(
    *arguments: object,
    cliques: int | None = None,
    env: Mapping[str, str] | None = None,
    stdout: Any = subprocess.DEVNULL,
    python: str = sys.executable,
    status: int = 0,
) -> Timed:
    """Run the command with --stats. With `cliques`, a different count ends the benchmark."""
    command = [python, "-m", "parmce", *map(str, arguments), "--stats", "--quiet"]
    start = time.perf_counter()
    with subprocess.Popen(
        command, stdout=stdout, stderr=subprocess.PIPE, env={**os.environ, **(env or {})}
    ) as process:
        assert process.stderr is not None
        report = process.stderr.read().decode()
        _, ending, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(ending)
    wall = time.perf_counter() - start
    if process.returncode != status:
        sys.exit(f"{' '.join(command)} failed: {report}")
    stats = json.loads(report.splitlines()[-1])
    if cliques is not None:
        check_count(" ".join(command), stats["cliques"], cliques)
    return Timed(stats, wall, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6)


def ask(
    graph: Graph, question: Question[AnswerType], threads: int | None = None, **query: Any
) -> tuple[AnswerType, Effort]:
    """Ask in this process, for figures that the command does not print."""
    from parmce._api.jobs import job_for

    job = job_for({"graph": graph, "threads": threads, **query})
    return job.ask(question), job.effort()


def wall_seconds(command: Sequence[str | Path]) -> float:
    start = time.perf_counter()
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - start


def cpu_seconds(python: str, arguments: Sequence[object], thread_count: int) -> tuple[float, float]:
    """Of a command, and of its busiest thread. It needs Linux."""
    command = [python, "-m", "parmce", *map(str, arguments), "-q", "-t", str(thread_count)]
    with subprocess.Popen(command) as process:
        threads, most = Path(f"/proc/{process.pid}/task"), 0
        while not (ended := os.wait4(process.pid, os.WNOHANG))[0]:
            for thread in os.listdir(threads):
                with contextlib.suppress(OSError, IndexError):  # It has just ended.
                    most = max(most, int((threads / thread / "schedstat").read_text().split()[0]))
            time.sleep(0.01)
        process.returncode = os.waitstatus_to_exitcode(ended[1])
    if process.returncode != 0:
        sys.exit(f"{' '.join(command)} failed")
    return ended[2].ru_utime + ended[2].ru_stime, most / 1e9


def check_count(who: str, found: int, expected: int) -> None:
    if found != expected:
        sys.exit(f"{who} counted {found} cliques, not {expected}")


def graph_name(file: str | Path) -> str:
    name = Path(file).name
    for suffix in (".gz", ".txt", ".csv", ".clq", ".groups"):
        name = name.removesuffix(suffix)
    return name


def cpu_name() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    for line in cpuinfo.read_text().splitlines() if cpuinfo.exists() else ():
        if line.startswith("model name"):
            return line.partition(":")[2].strip()
    return platform.processor() or platform.machine()


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a Markdown table, a row as soon as it is measured."""
    print(f"\n### {title}\n\n| {' | '.join(header)} |\n|---{'|--:' * (len(header) - 1)}|")
    for row in rows:
        print(f"| {' | '.join(map(_cell, row))} |", flush=True)


def _cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:,.0f}" if value >= 100 else f"{value:#.3g}"
    return f"{value:,}" if isinstance(value, int) else str(value)
