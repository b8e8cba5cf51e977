"""What runs on a Dask worker."""

from __future__ import annotations

import threading
from collections.abc import Callable
from typing import Any

from distributed import get_worker

from parmce import _core
from parmce._errors import Error
from parmce._graph import Graph
from parmce._jobs.solver import GiveUp, Order, Result, Solver
from parmce._search import CountBy, Part, Search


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
        plan = getattr(getattr(parmce._core, "search", None), "PLAN_VERSION", None)
        return (
            f"parmce {' or '.join(sorted(filter(None, versions))) or 'unversioned'} (plan {plan})"
        )

    return release


class Brief:
    """All that a worker must know of a job, but the graph."""

    def __init__(self, solver: Solver, query: dict[str, Any]) -> None:
        self.release = release_probe()()
        self.query = {name: value for name, value in query.items() if name != "shard"}
        self.query["largest_size"] = solver.search.largest_size
        self.shard: Part = solver.shard
        self.by: CountBy | None = solver.by
        self.visit = solver.visit


class Assignment:
    """A job as Dask holds it in each worker's memory. The first task there ranks the graph."""

    def __init__(self, graph: _core.graph.Graph, brief: Brief) -> None:
        self._graph, self._brief = graph, brief
        self._lock = threading.Lock()
        self._solver: Solver | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        return Assignment, (self._graph, self._brief)

    def solver(self, threads: int) -> Solver:
        """While one task prepares, the others wait, so it may use all the worker's `threads`."""
        with self._lock:
            if self._solver is None:
                brief, release = self._brief, release_probe()()
                if release != brief.release:
                    raise Error(f"a worker has {release}, and the job needs {brief.release}")
                graph = Graph._wrap(self._graph, range(self._graph.vertex_count))
                search = Search(graph, threads=threads, **brief.query)
                search.run(brief.shard).weigh()
                search.threads = 1  # Dask runs a task on each of the worker's threads.
                self._solver = Solver(search, brief.shard, brief.by, brief.visit)
            return self._solver


def assign(offsets: Any, targets: Any, brief: Brief) -> Assignment:
    """The task that all the others depend on."""
    return Assignment(_core.graph.Graph(offsets, targets, 0, 0), brief)


def solve(order: Order, assignment: Assignment) -> Result:
    """The task for one part."""
    worker = get_worker()
    key = worker.get_current_task()

    # Dask cannot stop a running task. It only marks it.
    def watch(_cliques: float, _fraction: float) -> None:
        task = worker.state.tasks.get(key)
        if task is None or task.state == "cancelled" or worker.status.name in ("closing", "closed"):
            raise GiveUp

    return assignment.solver(worker.state.nthreads).solve(order, watch)
