"""Works out one part of a job, and gives the result as plain bytes of bounded size."""

from __future__ import annotations

import contextlib
import itertools
import json
import struct
import time
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from parmce._search import CountBy, Counts, Outcome, Part, Progress, Search, list_options

_BLOCK_LENGTH = struct.Struct("<Q")


class Order(NamedTuple):
    """A part of the shard. If it passes either bound it is given up, so that it can be halved."""

    halves: str
    most_bytes: int
    most_seconds: float


class Result(NamedTuple):
    """`cliques` is None for a part that was given up. The payload is part of the stored format."""

    halves: str
    cliques: int | None
    payload: bytes = b""
    seconds: float = 0.0
    threads: int = 0
    kernel: str = ""


class GiveUp(Exception):
    """Ends the search of a part."""


class Solver(NamedTuple):
    """Counts `by` something or, with None, lists."""

    search: Search
    shard: Part
    by: CountBy | None
    visit: bool

    def solve(self, order: Order, watch: Progress | None) -> Result:
        """`watch` is told how far the part has come, and may raise `GiveUp`."""
        part = self.shard._replace(halves=order.halves)
        divisible = self.search.run(part).weigh()[1]  # Plans the part, before the clock starts.
        start = time.perf_counter()
        payload = bytearray()

        def tick(cliques: float, fraction: float) -> None:
            if watch is not None:
                watch(cliques, fraction)
            if divisible and time.perf_counter() - start > order.most_seconds:
                raise GiveUp

        def keep(block: bytes) -> None:
            payload.extend(_BLOCK_LENGTH.pack(len(block)))
            payload.extend(block)
            if divisible and len(payload) > order.most_bytes:
                raise GiveUp

        with contextlib.suppress(GiveUp):
            if self.by is None:
                options = list_options()
                options.packed = True
                outcome = self.search.write_run(self.search.run(part, tick), keep, None, options)
            else:
                counts = self.search.count(self.by, visit=self.visit, part=part, progress=tick)
                outcome = counts.outcome
                payload.extend(_table(counts, self.by))
            seconds = time.perf_counter() - start
            figures = seconds, outcome.threads, self.search.kernel
            return Result(order.halves, outcome.cliques, bytes(payload), *figures)
        return Result(order.halves, None)


def _table(counts: Counts, by: CountBy) -> bytes:
    """JSON rows: [size, cliques], or [vertex, cliques, largest] for each vertex that has any."""
    rows: Iterable[tuple[int, ...]] = counts.by_size.items()
    if by == "vertex":
        every = zip(itertools.count(), counts.vertex_cliques, counts.vertex_largest)
        rows = itertools.compress(every, counts.vertex_cliques)
    return json.dumps(list(rows), separators=(",", ":")).encode()


def add_up(results: Iterable[Result], by: CountBy, vertex_count: int) -> Counts:
    """The counts of all the parts together. Of the outcome, only `cliques` means anything."""
    total = 0
    by_size: dict[int, int] = {}
    cliques = [0] * (vertex_count if by == "vertex" else 0)
    largest = cliques.copy()
    for result in results:
        total += result.cliques or 0
        for key, count, *size in json.loads(result.payload):
            if by == "vertex":
                cliques[key] += count
                largest[key] = max(largest[key], *size)
            else:
                by_size[key] = by_size.get(key, 0) + count
    return Counts(Outcome(total, True, 0, 0.0), dict(sorted(by_size.items())), cliques, largest)


def blocks_of(payload: bytes) -> Iterator[bytes]:
    """The packed blocks (cpp/io/output/packed.hpp) in a listed part."""
    end = 0
    while end < len(payload):
        start = end + _BLOCK_LENGTH.size
        end = start + _BLOCK_LENGTH.unpack_from(payload, end)[0]
        yield payload[start:end]
