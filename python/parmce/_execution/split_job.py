"""A job that runs part by part: here or on a cluster, with or without a folder to keep them."""

from __future__ import annotations

import contextlib
import hashlib
import math
import time
from collections.abc import Callable, Generator, Iterator
from typing import TYPE_CHECKING, Any

from parmce._errors import OutOfTime
from parmce._execution.folder import Folder
from parmce._execution.forecast import Forecast
from parmce._execution.job import Effort, Job, searched, splittable
from parmce._execution.job_folder import fingerprint
from parmce._execution.part_queue import PartQueue, remaining, share_of
from parmce._execution.parts import PartResult, solve_part
from parmce._options import Options, values
from parmce._questions import AnswerType, Encoded, Question, Run, SplittableQuestion, Watch

if TYPE_CHECKING:
    from typing_extensions import Self

    from parmce._execution.cluster import Cluster

# A listed part waits in memory until it is whole. More threads fill it faster.
_PART_BYTES_PER_THREAD = 16 << 20
_MOST_PART_BYTES = 256 << 20


class SplitJob(Job):
    """With a folder, nothing is given out until every part that the answer needs is in it."""

    def __init__(self, options: Options, note: Callable[[str], None]) -> None:
        super().__init__(options, note)
        self.folder: Folder | None = None
        self.cluster: Cluster | None = None
        self._opened = contextlib.ExitStack()
        self._cliques = 0
        self._steps = 0  # Of this run.
        self._parts = {"resumed": 0, "run": 0}
        self._kernels: set[str] = set()

    def __enter__(self) -> Self:
        """Take the folder and the cluster. Leaving cancels the work."""
        with contextlib.ExitStack() as opened:
            if "resume" in self.options:
                self.folder = Folder(self.options["resume"])
                opened.callback(self.folder.close)
                self.partial_name = self.folder.partial_name
            if "scheduler" in self.options:
                from parmce._execution.connection import connect

                self.cluster = opened.enter_context(
                    connect(self.options["scheduler"], self.threads)
                )
            self._opened = opened.pop_all()
        return self

    def __exit__(self, *exception: object) -> None:
        with self._opened:
            super().__exit__(*exception)

    def _answer(self, question: Question[AnswerType]) -> AnswerType:
        question, folder = splittable(question), self.folder
        if folder is None:
            self.prepare(in_parts=True)
        else:
            self._resume(folder, question)
        solved = self._solve(question)
        self._opened.callback(solved.close)
        if folder is not None:
            # A finished job is written whatever the time, or a short limit could never let it end.
            self._fill(folder, solved, question.enough_cliques)
            self._run = Run(self.search, self.threads)
            return question.merge(self._run, folder.parts())
        parts: Iterator[Encoded | None] = (result and result[1] for result in solved)
        if question.winds_up:
            parts = _until_out_of_time(parts)
        deadline = self.deadline
        self._run = Run(self.search, self.threads, progress=lambda *_: deadline.has_passed())
        return question.merge(self._run, parts)

    def effort(self) -> Effort:
        cluster, own = self.cluster, super().effort()
        return Effort(
            own.threads if cluster is None else cluster.most_threads,
            ",".join(sorted(self._kernels)) or own.kernel,
            own.rank_seconds,
            time.perf_counter() - self._start - own.rank_seconds,
            self._parts,
        )

    def _resume(self, folder: Folder, question: SplittableQuestion[Any]) -> None:
        """Prepare the search as the folder's first run did, and see what is finished."""
        graph, options = fingerprint(self.graph), {**question.to_json(), **self.query.to_json()}
        decided = folder.decided
        if decided.get("follows_numbers"):
            self.search_order = ()
        if self.search_order:
            options["search_order"] = hashlib.sha256(repr(self.search_order).encode()).hexdigest()
        folder.check_job(graph, options)
        ranking = decided.get("ranking") or self.query.ranking or values.DEFAULT_RANKING
        self.query = self.query.replaced(ranking=ranking)
        optimum = decided.get("optimum")
        self.prepare(in_parts=True, optimum=optimum and tuple(optimum))
        folder.begin(graph, options, {"ranking": ranking, "optimum": self.search.optimum})

        finished = folder.finished
        self._cliques = sum(entry.cliques for entry in finished.values())
        self._parts["resumed"] = len(finished)
        if not remaining(finished):
            self.note(f"the job in {folder.name} is finished; giving its answer again")
        elif finished:
            done = f"{min(math.fsum(map(share_of, finished)), 0.999):.1%}"
            self.note(f"resuming from {folder.name}, with about {done} of the work done")

    def _fill(
        self,
        folder: Folder,
        solved: Generator[tuple[str, Encoded] | None, None, None],
        enough_cliques: float,
    ) -> None:
        with contextlib.closing(solved), contextlib.ExitStack() as at_the_end:
            at_the_end.callback(folder.sync)
            if self._cliques < enough_cliques and remaining(folder.finished):
                for halves, part in filter(None, solved):
                    folder.add(halves, part)
                    if self._cliques >= enough_cliques:
                        break

    def _solve(
        self, question: SplittableQuestion[Any]
    ) -> Generator[tuple[str, Encoded] | None, None, None]:
        """Each unfinished part once, with its halves. None means "not yet"."""
        folder, cluster = self.folder, self.cluster
        deadline, finished = self.deadline, list(folder.finished if folder else ())
        cost, _ = self.search.weigh("", self.threads, deadline.check)
        queue = PartQueue(finished, cost, question, deadline.seconds)
        watch = self._watcher(question, finished)
        if cluster is None:
            results = self._solve_here(question, queue, watch)
        else:
            from parmce._execution.worker import Assignment

            may_wait = folder is not None or not question.is_gradual
            assignment = Assignment.of(self, question)
            results = cluster.solve(self.graph, assignment, queue, may_wait=may_wait)
        with contextlib.closing(results):
            for result in results:
                if result is None:
                    watch(0, 0)
                    yield None
                    continue
                queue.learn(result)
                if result.encoded is not None:
                    self._cliques += result.encoded.cliques
                    self._steps += result.steps
                    self._parts["run"] += 1
                    self._kernels.add(result.kernel)
                    yield result.halves, result.encoded
                if queue:
                    watch(0, 0)

    def _solve_here(
        self, question: SplittableQuestion[Any], queue: PartQueue, watch: Watch
    ) -> Generator[PartResult | None, None, None]:
        threads = self.threads
        most_bytes = min(_PART_BYTES_PER_THREAD * threads, _MOST_PART_BYTES)
        while queue:
            request = queue.take(1, most_bytes)
            yield solve_part(self.search, question, request, threads, watch)

    def _watcher(self, question: SplittableQuestion[Any], finished: list[str]) -> Watch:
        """Told of the part under way, it checks the time, and shows the progress of the whole."""
        forecaster = self._forecaster(question, remaining(finished))
        earlier_share, earlier_cliques = math.fsum(map(share_of, finished)), self._cliques
        start = time.monotonic()

        def watch(cliques: float, steps: int) -> None:
            self.deadline.check()
            if self._progress is None:
                return
            new = _as_float(self._cliques - earlier_cliques) + cliques
            forecast = forecaster(new, self._steps + steps)
            if forecast is not None:
                fraction = earlier_share + (1 - earlier_share) * forecast.fraction
                forecast = Forecast(fraction, forecast.seconds_left)
            rate = new / max(time.monotonic() - start, 1e-9)
            self._progress.show(
                searched(question, _as_float(earlier_cliques) + new, rate, forecast)
            )

        return watch


def _until_out_of_time(parts: Iterator[Encoded | None]) -> Iterator[Encoded | None]:
    """After that it has none ready, for ever: an end would make the answer look whole."""
    try:
        yield from parts
    except OutOfTime:
        while True:
            yield None


def _as_float(cliques: int) -> float:
    return float(min(cliques, 1e300))
