"""Works out one part of a job, and gives the result as plain bytes of bounded size."""

from __future__ import annotations

import contextlib
import time
from typing import Any, NamedTuple

from parmce import _core
from parmce._questions import Encoded, Run, SplittableQuestion, Watch


class PartRequest(NamedTuple):
    """A part of the shard. If it passes either bound it is given up, so that it can be halved."""

    halves: str
    most_bytes: int
    most_seconds: float


class PartResult(NamedTuple):
    """`encoded` is None for a part that was given up."""

    halves: str
    encoded: Encoded | None
    seconds: float = 0.0
    kernel: str = ""
    steps: int = 0


class GiveUp(Exception):
    """Ends the search of a part."""


def solve_part(
    search: _core.search.Search,
    question: SplittableQuestion[Any],
    request: PartRequest,
    threads: int,
    watch: Watch,
) -> PartResult:
    """`watch` is told how far the part has come, and may raise `GiveUp`."""

    def while_planning() -> None:
        watch(0, 0)

    payload = bytearray()

    def tick(cliques: float, steps: int) -> None:
        watch(cliques, steps)
        if divisible and time.perf_counter() - start > request.most_seconds:
            raise GiveUp

    def keep(data: bytes) -> None:
        payload.extend(data)
        if divisible and question.is_gradual and len(payload) > request.most_bytes:
            raise GiveUp

    with contextlib.suppress(GiveUp):
        _, divisible = search.weigh(request.halves, threads, while_planning)
        start = time.perf_counter()
        run = Run(search, threads, halves=request.halves, progress=tick)
        cliques = question.encode(run, keep)
        seconds = time.perf_counter() - start
        encoded = Encoded(cliques, bytes(payload))
        return PartResult(request.halves, encoded, seconds, _core.search.kernel(), run.steps)
    return PartResult(request.halves, None)
