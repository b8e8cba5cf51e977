"""The largest and the heaviest clique against dedicated solvers, and a large independent set."""

from __future__ import annotations

import itertools
import random
import sys
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from statistics import geometric_mean

from bench.common import Bench, answers, check_count, graph_name, parmce, table
from parmce import read_graph

SAMPLES, RELATED_PAIRS, LARGEST_FAMILY = 500_000, 100_000, 12


def run(bench: Bench) -> None:
    header = ["graph", "s", "peak MB"]
    table("--complement --largest --limit 1, whole command", header, _families(bench))
    for kind, measure in (("largest", "size"), ("heaviest", "weight")):
        header = ["graph", measure, "s", "best peer", "its s", "times as fast"]
        table(f"--{kind} --limit 1, one thread", header, _against_peers(bench, kind, measure))


def _against_peers(bench: Bench, kind: str, measure: str) -> Iterator[Sequence[object]]:
    ratios = []
    for row in answers(kind):
        path, expected = bench.plain(row["file"]), int(row[measure])
        options = row.get("options", "").split()
        seconds = bench.best({"": partial(_seconds, bench, path, kind, options, expected)})[""]
        theirs = float(row["its seconds"])
        ratios.append(theirs / seconds)
        yield graph_name(path), expected, seconds, row["best peer"], theirs, ratios[-1]
    yield "geometric mean", "", "", "", "", geometric_mean(ratios)


def _seconds(bench: Bench, path: Path, kind: str, options: list[str], expected: int) -> float:
    """Without reading. It checks that the answer is a clique, and weighs what it should."""
    graph = read_graph(path, format="groups" if "groups" in options else None)
    numbers = {label: v for v, label in enumerate(graph.labels)}
    weights = {
        label: (v + 1) % 200 + 1 if kind == "heaviest" else 1 for label, v in numbers.items()
    }
    if kind == "heaviest":
        file = bench.scratch / "weights.txt"
        file.write_text("".join(f"{label} {weight}\n" for label, weight in weights.items()))
        options = [*options, "--vertex-weights", str(file)]
    found = bench.scratch / "best.txt"
    timed = parmce("enumerate", path, *options, f"--{kind}", "--limit", 1, "-t", 1, "-o", found)
    clique = found.read_text().split()
    check_count(f"the best of {path.name}", sum(map(weights.__getitem__, clique)), expected)
    edges = 0 if "--complement" in options else len(clique) * (len(clique) - 1) // 2
    if (among := graph.subgraph(clique)).edge_count != edges or among.vertex_count != len(clique):
        sys.exit(f"the best of {path.name} is no clique")
    return timed.rank_and_search


def kinship(bench: Bench) -> tuple[Path, int]:
    """A graph of small families among many unrelated samples, and its largest independent set."""
    rng = random.Random(1)
    path = bench.scratch / "kinship.txt"
    first = pairs = unrelated = 0
    with path.open("w") as file:
        while pairs < RELATED_PAIRS:
            size = rng.randint(2, LARGEST_FAMILY)
            related = [p for p in itertools.combinations(range(size), 2) if rng.random() < 0.5]
            file.writelines(f"s{first + u} s{first + v}\n" for u, v in related)
            unrelated += _most_unrelated(frozenset(range(size)), related)
            first, pairs = first + size, pairs + len(related)
        file.writelines(f"s{v}\n" for v in range(SAMPLES))
    return path, unrelated + SAMPLES - first


def _families(bench: Bench) -> Iterator[Sequence[object]]:
    (path, unrelated), found = kinship(bench), bench.scratch / "unrelated.txt"
    command = ("enumerate", path, "--complement", "--largest", "--limit", 1, "-o", found)
    runs = [parmce(*command) for _ in range(bench.repeats)]
    check_count("the unrelated", len(found.read_text().split()), unrelated)
    name = f"{SAMPLES:,} vertices, {RELATED_PAIRS:,} edges in families"
    yield name, min(run.wall for run in runs), runs[0].peak_mb


def _most_unrelated(members: frozenset[int], related: list[tuple[int, int]]) -> int:
    for u, v in related:
        if u in members and v in members:
            return max(_most_unrelated(members - {gone}, related) for gone in (u, v))
    return len(members)
