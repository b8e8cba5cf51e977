"""A job that runs part by part: here or on a cluster, with or without a folder to keep them."""

from __future__ import annotations

import contextlib
import hashlib
import math
import time
from collections.abc import Generator, Iterable, Iterator
from typing import TYPE_CHECKING, Any

from parmce import _core
from parmce._graph import Graph
from parmce._jobs.folder import fingerprint
from parmce._jobs.job import Job
from parmce._jobs.schedule import Schedule, remaining, share_of
from parmce._jobs.solver import Result, Solver, add_up, blocks_of
from parmce._options import choose, size_bounds
from parmce._search import ALGORITHMS, RANKINGS, CountBy, Counts, Outcome, Part, Progress

if TYPE_CHECKING:
    from parmce._jobs import Venue

# A listed part waits in memory until it is whole. More threads fill it faster.
_PART_BYTES_PER_THREAD = 16 << 20
_MOST_PART_BYTES = 256 << 20


class SplitJob(Job):
    """With a folder, nothing is given out until every part that the answer needs is in it."""

    def __init__(self, graph: Graph, shard: Part, query: dict[str, Any], venue: Venue) -> None:
        query["containing"] = list(query.get("containing", ()))  # It is read twice.
        super().__init__(graph, shard, query)
        self._venue = venue
        self._options = _canonical_options(graph, shard, query)
        self._cliques = 0
        self._fraction = 0.0
        self._parts = {"resumed": 0, "run": 0}
        self._kernels: set[str] = set()
        self._start = 0.0

    def count(self, by: CountBy, *, visit: bool, progress: Progress | None = None) -> Counts:
        self._begin({"command": "count", "by": by, "visit": bool(visit)})
        solver = Solver(self.search, self._shard, by, visit)
        results = filter(None, self._results(solver, math.inf, progress, may_wait=True))
        counts = add_up(results, by, self._graph._graph.vertex_count)
        return counts._replace(
            outcome=self._finish(counts.outcome._replace(threads=self.search.threads))
        )

    def stats(self) -> dict[str, object]:
        kernel = ",".join(sorted(self._kernels)) or self.search.kernel
        return {"kernel": kernel, "parts": self._parts}

    def _run_to_list(
        self, output_format: str, options: _core.listing.ListOptions, progress: Progress | None
    ) -> _core.search.Run:
        limit, sort = options.limit, options.sort_directory is not None
        self._begin(
            {"command": "enumerate", "output_format": output_format, "limit": limit, "sorted": sort}
        )
        enough = math.inf if limit is None or sort else limit + 1  # One more shows that more exist.
        solver = Solver(self.search, self._shard, None, True)
        run = self.search.run(self._shard)
        run.feed_from(_blocks(self._results(solver, enough, progress, may_wait=False)))
        return run

    def _finish(self, outcome: Outcome) -> Outcome:
        cluster = self._venue.cluster
        threads = outcome.threads if cluster is None else cluster.most_threads
        seconds = time.perf_counter() - self._start - self.search.rank_seconds
        return outcome._replace(threads=threads, seconds=seconds)

    def _begin(self, question: dict[str, Any]) -> None:
        self._start = time.perf_counter()
        folder = self._venue.folder
        if folder is None:
            return self.prepare()
        graph, options = fingerprint(self._graph), {**question, **self._options}
        if folder.began_without("search_order"):  # Its parts follow the vertices' numbers.
            self._query.pop("search_order", None)
        elif order := self._query.get("search_order"):
            options["search_order"] = hashlib.sha256(repr(order).encode()).hexdigest()
        self._query.update(folder.recall(graph, options))
        self.prepare()
        decided = {"ranking": self.search.ranking, "largest_size": self.search.largest_size}
        folder.begin(graph, options, decided)

        finished = folder.finished
        self._cliques = sum(entry.cliques for entry in finished.values())
        self._fraction = math.fsum(map(share_of, finished))
        self._parts["resumed"] = len(finished)
        self.head_start = (_as_float(self._cliques), self._fraction)
        if not remaining(finished):
            self._venue.note(f"the job in {folder.name} is finished; giving its answer again")
        elif finished:
            done = f"{min(self._fraction, 0.999):.1%}"
            self._venue.note(f"resuming from {folder.name}, with about {done} of the work done")

    def _results(
        self, solver: Solver, enough: float, progress: Progress | None, *, may_wait: bool
    ) -> Iterable[Result | None]:
        """Every part once, or until they hold `enough` cliques. None means "not yet"."""
        folder = self._venue.folder
        solved = self._solve(solver, progress, may_wait or folder is not None)
        self._venue.opened.callback(solved.close)
        if folder is None:
            return solved
        with contextlib.closing(solved):
            if self._cliques < enough and remaining(folder.finished):
                for result in filter(None, solved):
                    folder.add(result)
                    if self._cliques >= enough:
                        break
        folder.sync()
        return folder.results()

    def _solve(
        self, solver: Solver, progress: Progress | None, may_wait: bool
    ) -> Generator[Result | None, None, None]:
        cost = self.search.run(self._shard).weigh()[0]
        folder, cluster = self._venue.folder, self._venue.cluster
        finished = folder.finished if folder else ()
        schedule = Schedule(finished, cost, shortcut=not solver.visit)
        if cluster is None:
            results = self._solve_here(solver, schedule, progress)
        else:
            query = {**self._options, "ranking": self.search.ranking}
            query["search_order"] = self._query.get("search_order", ())
            results = cluster.solve(solver, query, schedule, may_wait=may_wait)
        with contextlib.closing(results):
            for result in results:
                if result is not None:
                    schedule.learn(result, listing=solver.by is None)
                    if result.cliques is None:
                        continue
                    self._cliques += result.cliques
                    self._fraction += share_of(result.halves)
                    self._parts["run"] += 1
                    self._kernels.add(result.kernel)
                self._report(progress)
                yield result

    def _solve_here(
        self, solver: Solver, schedule: Schedule, progress: Progress | None
    ) -> Generator[Result | None, None, None]:
        most_bytes = min(_PART_BYTES_PER_THREAD * self.search.threads, _MOST_PART_BYTES)

        def watch(cliques: float, fraction: float) -> None:
            self._report(progress, cliques, fraction * share_of(order.halves))

        while schedule:
            order = schedule.take(1, most_bytes)
            yield solver.solve(order, watch)

    def _report(self, progress: Progress | None, cliques: float = 0, fraction: float = 0) -> None:
        if progress is not None:
            progress(_as_float(self._cliques) + cliques, self._fraction + fraction)


def _canonical_options(graph: Graph, shard: Part, query: dict[str, Any]) -> dict[str, Any]:
    """The query as plain data, the same however it was spelled."""
    min_size, max_size = size_bounds(query.get("min_size"), query.get("max_size"))
    choose("algorithm", query["algorithm"], dict.fromkeys(ALGORITHMS))
    if query.get("ranking") is not None:
        choose("ranking", query["ranking"], dict.fromkeys(RANKINGS))
    return {
        "shard": f"{shard.number + 1}/{shard.parts}",
        "algorithm": query["algorithm"],
        "ranking": query.get("ranking"),
        "min_size": min_size,
        "max_size": None if max_size == _core.search.ANY_SIZE else max_size,
        "containing": sorted(set(graph._vertices_of(query["containing"]))),
        "largest": bool(query.get("largest")),
    }


def _as_float(cliques: int) -> float:
    return float(min(cliques, 1e300))


def _blocks(results: Iterable[Result | None]) -> Iterator[bytes]:
    for result in results:
        yield from (b"",) if result is None else blocks_of(result.payload)
