"""The top cliques and each vertex's best, by size and by edge weight, on one thread."""

from __future__ import annotations

import itertools
import sys
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from statistics import geometric_mean

import numpy as np
from numpy.typing import NDArray

from bench.common import (
    BENCHMARK_GRAPHS,
    Bench,
    answers,
    check_count,
    edges_of,
    graph_name,
    parmce,
    public,
    table,
)

QUESTIONS: dict[str, list[object]] = {
    "--top 100": ["--top", 100],
    "the same by edge weight": ["--top", 100, "--score", "edge-weight"],
    "--best-per-vertex": ["--best-per-vertex"],
}


def run(bench: Bench) -> None:
    header = ["graph", "count --visit, s", *QUESTIONS, "--best-per-vertex, whole command"]
    table("Time as a multiple of `count --visit`", header, _sparse(bench))
    table("Too many cliques to list", ["graph", "question", "s", "whole command, s"], _dense(bench))
    header = ["graph", "weight", "s", "MEWCat, s", "times as fast"]
    table("--top 1 --score edge-weight", header, _heaviest(bench))


def _weighted(bench: Bench, edges: NDArray[np.int64], weights: NDArray[np.int64]) -> Path:
    path = bench.scratch / "weighted.txt"
    np.savetxt(path, np.column_stack([edges, weights]), "%d", header="u v weight", comments="")
    return path


def _seconds(bench: Bench, commands: dict[str, list[object]]) -> tuple[list[float], list[float]]:
    """Each command's least seconds for ranking and searching, and for all of it."""
    runs = [[parmce(*c, "-t", 1) for c in commands.values()] for _ in range(bench.repeats)]
    each = list(zip(*runs, strict=True))
    searches = [min(run.rank_and_search for run in own) for own in each]
    return searches, [min(run.wall for run in own) for own in each]


def _sparse(bench: Bench) -> Iterator[Sequence[object]]:
    """The weights are whole, and uniform from 1 to 1,000."""
    rows = []
    for file in BENCHMARK_GRAPHS[:8]:
        edges = edges_of(public(file))
        path = _weighted(bench, edges, np.random.default_rng(0).integers(1, 1001, len(edges)))
        commands = {name: ["enumerate", path, *options] for name, options in QUESTIONS.items()}
        (visit, *others), walls = _seconds(bench, {"": ["count", path, "--visit"], **commands})
        rows.append([*(seconds / visit for seconds in others), walls[-1] / walls[0]])
        yield graph_name(file), visit, *rows[-1]
    yield "geometric mean", "", *map(geometric_mean, zip(*rows, strict=True))


def _matches(bench: Bench) -> Path:
    """284 matches between noisy copies of a point cloud, joined where they agree. 6 are false."""
    rng = np.random.default_rng(0)
    cloud = rng.random((284, 3))
    copy = np.vstack([cloud[6:] + rng.normal(0, 0.01, (278, 3)), rng.random((6, 3))])
    near, far = (np.linalg.norm(p[:, None] - p, axis=2) for p in (np.roll(cloud, -6, 0), copy))
    np.savetxt(path := bench.scratch / "matches.txt", np.argwhere(abs(near - far) < 0.03), "%d")
    return path


def _dense(bench: Bench) -> Iterator[Sequence[object]]:
    top = ["--top", 10]
    cases: list[tuple[Path, list[object], list[object]]] = [
        (bench.plain("graphs/reactome.txt.gz"), [], top),
        (bench.plain("graphs/facebook_combined.txt.gz"), [], top),
        (bench.plain("hard/ca-cit-HepTh.groups.gz"), ["--format", "groups"], top),
        (bench.plain("hard/registration-600.txt.gz"), [], top),
        (_matches(bench), [], ["--best-per-vertex"]),
    ]
    for path, reading, question in cases:
        (seconds,), (wall,) = _seconds(bench, {"": ["enumerate", path, *reading, *question]})
        yield graph_name(path), f"`{' '.join(map(str, question))}`", seconds, wall


def _heaviest_seconds(bench: Bench, edges: NDArray[np.int64], expected: int) -> float:
    """It checks that the answer is a clique, and weighs what it should."""
    path, found = _weighted(bench, edges, edges.sum(1) % 200 + 1), bench.scratch / "best.txt"
    timed = parmce("enumerate", path, "--top", 1, "--score", "edge-weight", "-t", 1, "-o", found)
    members, score = found.read_text().split("#")
    pairs = set(itertools.combinations(map(int, members.split()), 2))
    if not pairs <= set(map(tuple, edges.tolist())):
        sys.exit("the heaviest is no clique")
    check_count("its score", int(score), expected)
    check_count("its weight", sum((u + v) % 200 + 1 for u, v in pairs), expected)
    return timed.rank_and_search


def _heaviest(bench: Bench) -> Iterator[Sequence[object]]:
    ratios = []
    for row in answers("edge-weights"):
        edges, weight = edges_of(public(row["file"])) + 1, int(row["weight"])
        seconds = bench.best({"": partial(_heaviest_seconds, bench, edges, weight)})[""]
        ratios.append(float(row["MEWCat seconds"]) / seconds)
        yield graph_name(row["file"]), weight, seconds, float(row["MEWCat seconds"]), ratios[-1]
    yield "geometric mean", "", "", "", geometric_mean(ratios)
