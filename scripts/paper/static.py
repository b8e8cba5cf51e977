"""The static algorithms, the rankings, clique sizes, imbalance and speed-up by threads."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate
from pathlib import Path

from bench.common import (
    BENCHMARK_GRAPHS,
    Bench,
    ask,
    check_count,
    cliques_of,
    graph_name,
    public,
    table,
)
from paper.plots import draw
from parmce import Graph, count_by_size, read_graph
from parmce._core import usable_cpus
from parmce._options.values import RANKINGS
from parmce._questions.count import CountQuestion
from parmce._questions.profile import THREAD_COUNTS, Profile, ProfileQuestion

ALGORITHMS = {"TTT": "ttt", "ParTTT": "parttt", "PECO": "peco", "ParMCE": "parmce"}


class Experiments:
    def __init__(self, bench: Bench) -> None:
        files = [file for file in BENCHMARK_GRAPHS if file.startswith("graphs/")]
        self.repeats = bench.repeats
        self.graphs: dict[str, Graph] = {graph_name(f): read_graph(public(f)) for f in files}
        self.expected = {graph_name(f): cliques_of(f) for f in files}

    def seconds(
        self,
        name: str,
        algorithm: str = "parmce",
        ranking: str | None = None,
        threads: int | None = None,
    ) -> tuple[float, float]:
        """The time to rank, and the time to visit every clique."""
        runs = []
        for _ in range(self.repeats):
            query = {"algorithm": algorithm, "ranking": ranking}
            counts, effort = ask(self.graphs[name], CountQuestion(visit=True), threads, **query)
            check_count(f"{algorithm} on {name}", counts.cliques, self.expected[name])
            runs.append((effort.rank_seconds, effort.search_seconds))
        return min(runs, key=sum)

    def algorithms(self) -> Iterator[Sequence[object]]:
        for name in self.graphs:
            yield name, *(sum(self.seconds(name, algorithm)) for algorithm in ALGORITHMS.values())

    def rankings(self) -> Iterator[Sequence[object]]:
        for name in self.graphs:
            yield name, *(t for ranking in RANKINGS for t in self.seconds(name, ranking=ranking))

    def threads(self, counts: Sequence[int]) -> Iterator[Sequence[object]]:
        for name in self.graphs:
            one, *more = (sum(self.seconds(name, threads=count)) for count in (1, *counts))
            yield name, *(one / seconds for seconds in more)


def run(bench: Bench, plots: Path) -> None:
    experiments = Experiments(bench)
    cpus = usable_cpus()
    table(f"Seconds with ranking, {cpus} threads", ["graph", *ALGORITHMS], experiments.algorithms())
    header = [f"{ranking}: {phase}" for ranking in RANKINGS for phase in ("rank", "search")]
    table(f"ParMCE by ranking, seconds, {cpus} threads", ["graph", *header], experiments.rankings())
    counts = [count for count in THREAD_COUNTS if count < cpus] + [cpus]
    header = [f"{count} threads" for count in counts]
    table("Measured speed-up of ParMCE", ["graph", *header], experiments.threads(counts))
    _sizes(experiments.graphs, plots)
    graphs = experiments.graphs.items()
    _spread({name: ask(graph, ProfileQuestion(), threads=1)[0] for name, graph in graphs}, plots)


def _sizes(graphs: dict[str, Graph], plots: Path) -> None:
    sizes = {name: count_by_size(graph) for name, graph in graphs.items()}
    rows = (
        (name, sum(h.values()), sum(s * c for s, c in h.items()) / sum(h.values()), max(h))
        for name, h in sizes.items()
    )
    table("Clique sizes", ["graph", "maximal cliques", "mean size", "largest"], rows)
    draw(
        plots / "sizes.png",
        sizes,
        ".",  # A line would cross the sizes that have no clique.
        title="Maximal cliques by size",
        xlabel="size (vertices)",
        ylabel="maximal cliques",
        yscale="log",
    )


def _spread(profiles: dict[str, Profile], plots: Path) -> None:
    header = ["graph", "% of subproblems with 90% of the time", "ParMCE on 32, simulated"]
    rows = (
        (
            name,
            100 * p.subproblems_holding(0.9) / len(p.subproblem_seconds),
            p.parmce.speed_up(32),
            p.peco.speed_up(32),
        )
        for name, p in profiles.items()
    )
    table("Imbalance", [*header, "PECO on 32, simulated"], rows)
    shares = {
        name: {
            100 * heaviest / len(p.subproblem_seconds): 100 * seconds / p.parmce.work
            for heaviest, seconds in enumerate(accumulate(p.subproblem_seconds), 1)
        }
        for name, p in profiles.items()
    }
    draw(
        plots / "imbalance.png",
        shares,
        title="How the work is spread over subproblems",
        xlabel="heaviest subproblems (% of all)",
        ylabel="share of the time (%)",
        xscale="log",
    )
    draw(
        plots / "speed-up.png",
        {n: {t: p.parmce.speed_up(t) for t in THREAD_COUNTS} for n, p in profiles.items()},
        "o-",
        title="Simulated speed-up of ParMCE's search",
        xlabel="threads",
        ylabel="times one thread (simulated)",
        xscale="log",
        yscale="log",
    )
