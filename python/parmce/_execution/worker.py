"""What runs on a Dask worker."""

from __future__ import annotations

import threading
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from distributed import get_worker

from parmce import _core
from parmce._errors import Error
from parmce._execution.job import Job, Optimum
from parmce._execution.parts import GiveUp, PartRequest, PartResult, solve_part
from parmce._questions import SplittableQuestion
from parmce._questions.query import Query


def release_probe() -> Callable[[], str]:
    """A function that names the installed parmce. It is pickled whole, to run even without one."""

    def release() -> str:
        import contextlib
        import importlib.metadata

        try:
            import parmce._core
        except ImportError as error:
            return f"no working parmce ({error})"
        versions = {getattr(parmce, "__version__", None)}
        with contextlib.suppress(importlib.metadata.PackageNotFoundError):
            versions.add(importlib.metadata.version("parmce"))
        plan = getattr(parmce._core, "PLAN_VERSION", None)
        return (
            f"parmce {' or '.join(sorted(filter(None, versions))) or 'unversioned'} (plan {plan})"
        )

    return release


class Assignment(NamedTuple):
    """All that a worker must know of a job, but the graph."""

    release: str
    query: Query
    question: SplittableQuestion[Any]
    optimum: Optimum | None
    search_order: Sequence[int]

    @classmethod
    def of(cls, job: Job, question: SplittableQuestion[Any]) -> Assignment:
        return cls(release_probe()(), job.query, question, job.search.optimum, job.search_order)


class HeldJob:
    """A job as Dask holds it in each worker's memory. The first task there ranks the graph."""

    def __init__(self, graph: _core.graph.Graph, assignment: Assignment) -> None:
        self._graph, self.assignment = graph, assignment
        self._lock = threading.Lock()
        self._search: _core.search.Search | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        return HeldJob, (self._graph, self.assignment)

    def search(self, threads: int, watch: Callable[[], None]) -> _core.search.Search:
        """While one task prepares, the others wait, so it may use all the worker's `threads`."""
        with self._lock:
            if self._search is None:
                assignment, release = self.assignment, release_probe()()
                if release != assignment.release:
                    raise Error(f"a worker has {release}, and the job needs {assignment.release}")
                search = _core.search.Search(
                    self._graph,
                    assignment.query,
                    threads,
                    in_parts=True,
                    optimum=assignment.optimum,
                    search_order=assignment.search_order,
                    watch=watch,
                )
                search.weigh("", threads, watch)
                self._search = search
            return self._search


def hold(offsets: Any, targets: Any, assignment: Assignment) -> HeldJob:
    """The task that all the others depend on."""
    return HeldJob(_core.graph.Graph(offsets, targets, 0, 0), assignment)


def solve(request: PartRequest, job: HeldJob) -> PartResult:
    """The task for one part."""
    worker = get_worker()
    key = worker.get_current_task()

    # Dask cannot stop a running task. It only marks it.
    def watch(_cliques: float = 0, _steps: int = 0) -> None:
        task = worker.state.tasks.get(key)
        if task is None or task.state == "cancelled" or worker.status.name in ("closing", "closed"):
            raise GiveUp

    try:
        search = job.search(worker.state.nthreads, watch)
    except GiveUp:
        return PartResult(request.halves, None)
    # One thread, since Dask runs a task on each of the worker's.
    return solve_part(search, job.assignment.question, request, 1, watch)
