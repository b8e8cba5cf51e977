"""Changing graphs: the cost of a stream, of one batch, and of a single edge."""

from __future__ import annotations

import itertools
import random
from collections.abc import Iterator
from pathlib import Path

from bench import against, families, simulation, streams
from bench.common import Bench, Timed, cliques_of, graph_name, parmce, table

COAUTHORS = "graphs/com-dblp.csv.gz"
CLIQUE = 2000


def run(bench: Bench) -> None:
    made = streams.make_all(bench)
    table(
        "Streams: search seconds with --count --batch 1000",
        ["stream", "count of the final graph", "1 thread", "2 threads", "speed-up"],
        (stream_row(bench, stream) for stream in made),
    )
    table(
        f"Subsumed cliques and the baseline, on {made[0].name} with 2 threads",
        ["options", "search seconds", "peak MB"],
        mode_rows(bench, made[0]),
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
    table(
        "Small batches: the time on two threads over that on one",
        ["stream", *(f"--batch {size}{name}" for size in (1, 10) for name in (", --count", ""))],
        (small_batch_row(bench, stream) for stream in (*made[:2], streams.of_the_paper(bench)[0])),
    )
    table(
        f"A clique of {CLIQUE:,} vertices in one batch, its edges shuffled, on one thread",
        ["batch", "search, s", "whole command, s"],
        clique_rows(bench),
    )
    simulation.speed_up_table(bench, [made[-1], streams.of_the_paper(bench)[-1]], threads=(2, 32))
    if bench.other_python is not None:
        against.compare_streams(bench)


def incremental(*arguments: object, cliques: int | None = None) -> Timed:
    return parmce("incremental", "--count", *arguments, cliques=cliques)


def stream_row(bench: Bench, stream: streams.Stream) -> list[object]:
    name, path, cliques, _ = stream
    afresh, one, two = bench.best(
        {
            "afresh": lambda: parmce("count", path, "-t", 1, cliques=cliques).rank_and_search,
            "one": lambda: incremental(path, "-t", 1, cliques=cliques).search,
            "two": lambda: incremental(path, "-t", 2, cliques=cliques).search,
        }
    ).values()
    return [name, afresh, one, two, one / two]


def mode_rows(bench: Bench, stream: streams.Stream) -> Iterator[list[object]]:
    _, path, cliques, _ = stream
    for algorithm, subsumed in itertools.product(("parimce", "imce"), ("search", "store")):
        options = ["--algorithm", algorithm, "--subsumed", subsumed]
        runs = [incremental(path, "-t", 2, *options, cliques=cliques) for _ in range(bench.repeats)]
        yield [" ".join(options), min(run.search for run in runs), runs[0].peak_mb]


def one_batch_rows(bench: Bench) -> Iterator[list[object]]:
    whole, cliques = bench.plain(COAUTHORS), cliques_of(COAUTHORS)
    edges = streams.shuffled(whole)
    batch = families.save(edges[:1000], bench.scratch / "batch.txt")
    rest = families.save(edges[1000:], bench.scratch / "rest.txt")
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


def small_batch_row(bench: Bench, stream: streams.Stream) -> list[object]:
    """Of the whole command, since waking a thread costs time outside the search too."""
    row: list[object] = [stream.name]
    for size, options in itertools.product((1, 10), (["--count"], [])):
        arguments = ["incremental", stream.path, "--batch", size, *options]
        seconds = bench.best(
            {
                str(t): lambda t=t, a=arguments: parmce(*a, "-t", t, cliques=stream.cliques).wall
                for t in (1, 2)
            }
        )
        row.append(seconds["2"] / seconds["1"])
    return row


def clique_rows(bench: Bench) -> Iterator[list[object]]:
    edges = [f"{u} {v}\n" for u, v in itertools.combinations(range(CLIQUE), 2)]
    random.Random(3).shuffle(edges)
    inserts = write(bench, "inserts.txt", edges)
    deletes = write(bench, "deletes.txt", [f"- {edge}" for edge in edges])
    around = families.save(
        families.sparse_random(10 * CLIQUE, 50 * CLIQUE), bench.scratch / "g.txt"
    )
    joined = write(bench, "joined.txt", [around.read_text(), *edges])
    cases = {
        "insert it": ([inserts], 1),
        "delete it": ([deletes, "--initial", inserts], CLIQUE),
        "insert it into a sparse random graph": (
            [inserts, "--initial", around],
            parmce("count", joined).stats["cliques"],
        ),
    }
    for name, (arguments, cliques) in cases.items():
        options = [*arguments, "--batch", len(edges), "-t", 1]
        runs = [incremental(*options, cliques=cliques) for _ in range(bench.repeats)]
        yield [name, min(run.search for run in runs), min(run.wall for run in runs)]


def write(bench: Bench, name: str, lines: list[str]) -> Path:
    path = bench.scratch / name
    path.write_text("".join(lines))
    return path
