"""Changing graphs: the cost of a stream, of one batch, and of a single edge."""

from __future__ import annotations

import itertools
import random
from collections.abc import Iterator
from pathlib import Path

from bench import families
from bench.common import Bench, Timed, graph_name, parmce, table

STREAMS = (
    "streams/wiki-Vote-shuffled.txt.gz",
    "streams/sx-mathoverflow-first-contacts.txt.gz",
    "streams/email-Enron-shuffled.txt.gz",
)
COAUTHORS = "graphs/com-dblp.csv.gz"
QUESTIONS = "streams/sx-mathoverflow.txt.gz"


def run(bench: Bench) -> None:
    # First, since a child's peak memory starts from its parent's.
    table("Memory", ["stream", "peak MB"], [memory_row(bench)])
    table(
        "Streams: search seconds with --count --batch 1000",
        ["stream", "yardstick, final graph", "1 thread", "ratio", "2 threads", "speed-up"],
        (stream_row(bench, file) for file in STREAMS),
    )
    table(
        f"Subsumed cliques and the baseline, on {graph_name(STREAMS[0])} with 2 threads",
        ["options", "search seconds", "peak MB"],
        mode_rows(bench),
    )
    table(
        f"One batch of 1,000 random edges of {graph_name(COAUTHORS)}, the rest given as --initial",
        ["threads", "count afresh, ms", "batch, ms", "ratio"],
        one_batch_rows(bench),
    )
    table(
        "--batch 1 on one thread: microseconds a batch, as the graph grows around the same changes",
        ["vertices", "random graph", "with a hub"],
        (single_edge_row(bench, n) for n in (10_000, 100_000, 1_000_000)),
    )
    table("K200, shuffled", ["batch", "search seconds"], complete_graph_rows(bench))


def incremental(*arguments: object, cliques: int | None = None) -> Timed:
    return parmce("incremental", "--count", *arguments, cliques=cliques)


def cliques_of(bench: Bench, file: str) -> int:
    return int(bench.expected(file)["cliques"])


def stream_row(bench: Bench, file: str) -> list[object]:
    path, cliques = bench.plain(file), cliques_of(bench, file)
    yardstick, one, two = bench.best(
        {
            "yardstick": lambda: bench.yardstick(path)[1],
            "one": lambda: incremental(path, "-t", 1, cliques=cliques).search,
            "two": lambda: incremental(path, "-t", 2, cliques=cliques).search,
        }
    ).values()
    return [graph_name(file), yardstick, one, one / yardstick, two, one / two]


def mode_rows(bench: Bench) -> Iterator[list[object]]:
    path, cliques = bench.plain(STREAMS[0]), cliques_of(bench, STREAMS[0])
    for algorithm, subsumed in itertools.product(("parimce", "imce"), ("search", "store")):
        options = ["--algorithm", algorithm, "--subsumed", subsumed]
        runs = [incremental(path, "-t", 2, *options, cliques=cliques) for _ in range(bench.repeats)]
        yield [" ".join(options), min(run.search for run in runs), runs[0].peak_mb]


def one_batch_rows(bench: Bench) -> Iterator[list[object]]:
    whole, cliques = bench.plain(COAUTHORS), cliques_of(bench, COAUTHORS)
    edges = [line for line in whole.read_text().splitlines(keepends=True) if line[0].isdigit()]
    random.Random(1).shuffle(edges)
    batch = write(bench, "batch.csv", edges[:1000])
    rest = write(bench, "rest.csv", edges[1000:])
    for t in (1, 2):
        afresh, update = bench.best(
            {
                "afresh": lambda t=t: parmce("count", whole, "-t", t).rank_and_search,
                "batch": lambda t=t: (
                    incremental(batch, "--initial", rest, "-t", t, cliques=cliques).search
                ),
            }
        ).values()
        yield [t, 1000 * afresh, 1000 * update, afresh / update]


def single_edge_row(bench: Bench, n: int) -> list[object]:
    """Edges among the first vertices come and go. With a hub, so do some of its own."""
    rng = random.Random(2)
    row: list[object] = [n]
    for hub in (False, True):
        graph = families.hub(n) if hub else families.sparse_random(n, 3 * n)
        initial = families.save(graph, bench.scratch / "initial.txt")
        lines = []
        for _ in range(20_000):
            u, v = rng.sample(range(2000), 2)
            lines += [f"+ {u} {v}\n", *([f"- {u} {n}\n", f"+ {u} {n}\n"] * hub), f"- {u} {v}\n"]
        arguments = [write(bench, "rows.txt", lines), "--initial", initial, "--batch", 1, "-t", 1]
        seconds = min(incremental(*arguments).search for _ in range(bench.repeats))
        row.append(1e6 * seconds / len(lines))
    return row


def complete_graph_rows(bench: Bench) -> Iterator[list[object]]:
    edges = [f"{u} {v}\n" for u, v in itertools.combinations(range(200), 2)]
    random.Random(3).shuffle(edges)
    inserts = write(bench, "inserts.txt", edges)
    deletes = write(bench, "deletes.txt", [f"- {edge}" for edge in edges])
    one_batch = ["--batch", len(edges), "-t", 1]
    yield ["insert all", incremental(inserts, *one_batch, cliques=1).search]
    yield ["delete all", incremental(deletes, "--initial", inserts, *one_batch, cliques=200).search]


def memory_row(bench: Bench) -> list[object]:
    timed = incremental(bench.plain(QUESTIONS), cliques=cliques_of(bench, QUESTIONS))
    return [graph_name(QUESTIONS), timed.peak_mb]


def write(bench: Bench, name: str, lines: list[str]) -> Path:
    path = bench.scratch / name
    path.write_text("".join(lines))
    return path
