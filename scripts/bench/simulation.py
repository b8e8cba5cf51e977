"""ParIMCE's speed-up, simulated from its real tasks, and checked against two real threads."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from bench import streams
from bench.common import Bench, check_count, parmce, table
from parmce._api.reading import read_file
from parmce._read import open_rows
from parmce._stream.engine import SimulatedBatch, Stream
from parmce._stream.query import StreamQuery


class Batches(NamedTuple):
    """For each batch of a run: its new and gone cliques together, and its time."""

    changes: list[int]
    seconds: list[float]


def measured(bench: Bench, stream: streams.Stream, *options: object) -> Batches:
    path = bench.scratch / "batches.tsv"
    counting = ["--count", "--batch", stream.batch, "--output", path]
    parmce("incremental", stream.path, *counting, *options, cliques=stream.cliques)
    rows = list(csv.DictReader(path.read_text().splitlines(), delimiter="\t"))
    changes = [int(row["new"]) + int(row["gone"]) for row in rows]
    return Batches(changes, [float(row["seconds"]) for row in rows])


def simulated(stream: streams.Stream, threads: int) -> list[SimulatedBatch]:
    engine = Stream(read_file(io.BytesIO(), {}), StreamQuery(batch=stream.batch), 1)
    with open_rows(stream.path) as rows:
        for block in rows:
            engine.add(block)
    engine.admit()
    engine.core.close_batch()
    batches = engine.simulate(threads)
    check_count("the simulation", engine.totals().new - engine.totals().gone, stream.cliques)
    return batches


def best_of(runs: Iterable[Sequence[float]]) -> list[float]:
    """Each batch's best time. A noisy spell seldom hits the same batch in every run."""
    return [min(seconds) for seconds in zip(*runs, strict=True)]


def speed_up_table(
    bench: Bench, replays: Iterable[streams.Stream], threads: Sequence[int] = (2, 4, 8, 16, 32)
) -> dict[str, dict[float, float]]:
    """Print it, and return the simulated speed-up of each stream by threads."""
    speed_ups: dict[str, dict[float, float]] = {}

    def row(stream: streams.Stream) -> list[object]:
        runs = [
            [
                measured(bench, stream, "--algorithm", "imce", "-t", 1).seconds,
                measured(bench, stream, "-t", 2).seconds,
                *([batch.seconds for batch in simulated(stream, t)] for t in threads),
            ]
            for _ in range(bench.repeats)
        ]
        one, two, *many = (sum(best_of(kind)) for kind in zip(*runs, strict=True))
        gains = [one / seconds for seconds in many]
        speed_ups[f"{stream.name}, by {stream.batch:,}"] = dict(zip(threads, gains, strict=True))
        return [stream.name, stream.batch, one, one / two, *gains]

    header = ["stream", "batch", "IMCE, s", "2, measured", *(f"{t}, simulated" for t in threads)]
    table("ParIMCE's speed-up over IMCE, by threads", header, map(row, replays))
    return speed_ups
