"""What surrounds a search, for a profile: reading and ranking before it, and writing after."""

from __future__ import annotations

import math
import operator
import os
import time
from collections.abc import Callable
from typing import NamedTuple

from parmce import _core
from parmce._labelled_graph import LabelledGraph
from parmce._questions import Run
from parmce._questions.count import CountQuestion
from parmce._questions.listing import ListQuestion
from parmce._questions.profile import Profile
from parmce._read import read_ahead
from parmce._write import Output
from parmce._write.compression import encoder_for

SUFFIXES = (".txt", ".gz", ".zst")
_LISTED_SECONDS = 0.2  # Of search, at most, in the parts that are listed.
_SAMPLE_BLOCKS = 16


class Preparation(NamedTuple):
    """The CPU seconds of reading and ranking: what one thread had to do, and what all shared."""

    serial: float
    parallel: float


def start_meter() -> Callable[[], Preparation]:
    """The function that it returns stops the meter. There is one for the whole process."""

    def read_clocks(meter_on: bool) -> tuple[float, ...]:
        return time.thread_time(), read_ahead.cpu_seconds, *_core.questions.meter_work(meter_on)

    before = read_clocks(True)

    def stop() -> Preparation:
        feeding, inflating, serial, parallel = map(operator.sub, read_clocks(False), before)
        # The first two run side by side, so only the longer holds the rest up.
        return Preparation(serial + max(feeding, inflating), parallel + min(feeding, inflating))

    return stop


class Writing(NamedTuple):
    """Estimates for listing every clique to one kind of file. The default is for counting."""

    size: float = 0.0
    work: float = 0.0  # CPU seconds that the search's threads spend on it.
    copying: float = 0.0  # Those of the one thread that writes.


class Command(NamedTuple):
    """A whole command, on simulated threads."""

    preparation: Preparation
    profile: Profile
    writing: Writing

    def speed_up(self, threads: int) -> float:
        return self._seconds(1) / self._seconds(threads)

    def is_limited_by_writing(self, threads: int) -> bool:
        return self.writing.copying > self._searching(threads)

    def _seconds(self, threads: int) -> float:
        serial, parallel = self.preparation
        return serial + parallel / threads + max(self._searching(threads), self.writing.copying)

    def _searching(self, threads: int) -> float:
        search = self.profile.parmce
        return search.simulated[threads] + self.writing.work / threads


def estimate_writing(graph: LabelledGraph, profile: Profile) -> dict[str, Writing]:
    """List parts of the search, then compress and write some of that. It has each of SUFFIXES."""
    sample, cliques, formatting = _Sample(), 0, 0.0
    for halves in _spread_parts(profile.parmce.work):
        profile.search.weigh(halves, profile.threads)  # So that neither run pays for the plan.
        counting, listing = (Run(profile.search, 1, halves=halves) for _ in range(2))
        cliques += CountQuestion(visit=True).answer(counting).cliques
        ListQuestion().answer(listing).write(graph, Output(sample.add, None))
        formatting += listing.seconds - counting.seconds
    if not cliques:
        return dict.fromkeys(SUFFIXES, Writing())

    scale, text = profile.cliques / cliques, b"".join(sample.blocks)
    formatting = scale * max(formatting, 0)
    samples = scale * sample.size / len(text)  # That the whole output would make.
    copying = _seconds_to_write(text) / len(text)
    estimates = {}
    for suffix in SUFFIXES:
        encoder, start = encoder_for(f"cliques{suffix}"), time.thread_time()
        size = samples * len(encoder.compress(text) if encoder else text)
        work = formatting + samples * (time.thread_time() - start)
        estimates[suffix] = Writing(size, work, size * copying)
    return estimates


def _spread_parts(work: float) -> list[str]:
    """The whole of a short search, or else the first part of each sixteenth."""
    halvings = math.ceil(math.log2(max(work / _LISTED_SECONDS, 1)))
    return [f"{i:04b}" + "0" * halvings for i in range(16)] if halvings else [""]


class _Sample:
    """Keeps a few blocks, evenly spaced among all that it is given."""

    def __init__(self) -> None:
        self.blocks: list[bytes] = []
        self.size = self._count = 0
        self._spacing = 1

    def add(self, block: bytes) -> None:
        if self._count % self._spacing == 0:
            self.blocks.append(block)
        if len(self.blocks) == 2 * _SAMPLE_BLOCKS:
            del self.blocks[1::2]
            self._spacing *= 2
        self._count += 1
        self.size += len(block)


def _seconds_to_write(text: bytes) -> float:
    """To a nameless file, without waiting for the disk. It is 0 if there is no room for one."""
    import tempfile

    try:
        with tempfile.TemporaryFile() as file:
            start = time.perf_counter()
            written = os.write(file.fileno(), text)
            return (time.perf_counter() - start) * len(text) / written
    except OSError:
        return 0.0
