"""Simulated speed-ups, and the simulation checked against a real run on two threads."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import parmce
from bench.common import Bench, ask, check_count, cliques_of, graph_name, table
from parmce._api.jobs import job_for
from parmce._questions.count import CountQuestion
from parmce._questions.profile import ProfileQuestion
from parmce._questions.whole_command import Command, Writing, start_meter

GRAPHS = ("graphs/ego-Twitter.txt.gz", "graphs/BlogCatalog3.csv", "graphs/facebook_combined.txt.gz")
THREADS = (32, 128, 1024)


def run(bench: Bench) -> None:
    header = ["graph", "2, measured", "2, simulated", *(f"{t}, simulated" for t in THREADS)]
    header += ["PECO on 32, simulated", "32 with reading and ranking, simulated"]
    table("Speed-up of the search, by threads", header, _rows(bench))


def _rows(bench: Bench) -> Iterator[Sequence[object]]:
    for file in GRAPHS:
        stop_meter = start_meter()
        graph = parmce.read_graph(bench.plain(file))
        job_for({"graph": graph}).prepare()  # Ranks it.
        preparation = stop_meter()
        profiles, on_two = [], []
        for _ in range(bench.repeats):
            profiles.append(ask(graph, ProfileQuestion(), threads=1)[0])
            on_two.append(ask(graph, CountQuestion(visit=True), threads=2)[1].search_seconds)
        best = min(profiles, key=lambda profile: profile.search_seconds)
        check_count(file, best.cliques, cliques_of(file))
        yield (
            graph_name(file),
            best.search_seconds / min(on_two),
            *(best.parmce.speed_up(threads) for threads in (2, *THREADS)),
            best.peco.speed_up(32),
            Command(preparation, best, Writing()).speed_up(32),
        )
