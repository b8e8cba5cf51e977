"""Questions on graphs whose shape could make them take far too long.

A count is checked by its total, and one clique by its size. The totals of reactome and of the
families rest on other commands of parmce.
"""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import numpy as np

from bench import families
from bench.best import kinship
from bench.common import Bench, Timed, check_count, cliques_of, parmce, public, table
from parmce import count_by_size, read_graph

REACTOME = "graphs/reactome.txt.gz"
ONE_SET = ["--complement", "--largest", "--limit", 1]


def run(bench: Bench) -> None:
    table("Whole commands on two threads", ["graph", "question", "answer", "s"], _rows(bench))


def _rows(bench: Bench) -> Iterator[Sequence[object]]:
    sys.set_int_max_str_digits(0)  # A count in --stats has thousands of digits.
    found = bench.scratch / "found.txt"

    def row(
        name: str, path: Path, command: Sequence[object], answer: Callable[[Timed], int], right: int
    ) -> Sequence[object]:
        runs = [parmce(*command, path, "-t", 2, "-o", found) for _ in range(bench.repeats)]
        check_count(name, answer(runs[-1]), right)
        shown = right if right < 10**15 else f"{len(str(right)):,} digits"
        return name, f"`{' '.join(map(str, command))}`", shown, min(run.wall for run in runs)

    def saved(edges: families.Edges) -> Path:
        return families.save(edges, bench.scratch / "graph.txt")

    def cliques(timed: Timed) -> int:
        return int(timed.stats["cliques"])

    def members(_timed: Timed) -> int:
        return len(found.read_text().split())

    (group := bench.scratch / "group.txt").write_text(" ".join(map(str, range(5000))))
    command: list[object] = ["count", "--format", "groups", "--all-cliques", "--max-size", 3]
    yield row("a clique of 5,000", group, command, cliques, 5000 + math.comb(5001, 3))

    path = saved(families.shuffled(families.complete_multipartite([2] * 1000)))
    name = "2,000 vertices, all joined but 1,000 pairs"
    yield row(name, path, ["count"], cliques, 2**1000)
    yield row(name, path, ["count", "--all-cliques", "--by", "size"], cliques, 3**1000 - 1)

    path = saved(families.shuffled(families.complete_multipartite([1000, 1000])))
    yield row("complete bipartite, 1,000 a side", path, ["count", "--largest"], cliques, 10**6)

    sizes = count_by_size(read_graph(public(REACTOME)))
    right = cliques_of(REACTOME) - sizes.get(1, 0) - sizes[2]
    command = ["count", "--by", "vertex", "--min-size", 3]
    yield row("reactome", public(REACTOME), command, cliques, right)

    command = ["enumerate", "--min-size", 30, "--limit", 1]
    yield row("a clique planted in 30 classes", saved(_planted_in_classes()), command, members, 30)

    path, unrelated = kinship(bench)
    name = "500,000 vertices in small families"
    yield row(name, path, ["enumerate", *ONE_SET, "--sorted"], members, unrelated)
    total = cliques(parmce("count", path, "--complement"))
    yield row(name, path, ["count", "--complement", "--by", "size"], cliques, total)

    # A perfect matching leaves room for no more than one side.
    ends = np.concatenate(
        [np.arange(20_000).repeat(2), np.ravel(families.sparse_random(20_000, 180_000))]
    )
    path = saved(ends.reshape(-1, 2) + np.array([0, 20_000]))
    yield row("bipartite, 20,000 a side", path, ["enumerate", *ONE_SET], members, 20_000)


def _planted_in_classes() -> families.Edges:
    """Three quarters of the pairs from different classes of 20, and one clique that meets each."""
    pairs = families.complete_multipartite([20] * 30)
    is_planted = (pairs % 20 == 7).all(axis=1)
    return pairs[is_planted | (np.random.default_rng(1).random(len(pairs)) < 0.75)]
