"""Where a job runs: here in one go, in a folder that survives a crash, or on Dask.

The last two go part by part, along the plan that also makes the shards (cpp/plan/). A `PartQueue`
chooses the next part, `solve_part` works it out here or on a worker, and a `Folder` keeps it.
"""

from __future__ import annotations

import contextlib
import os
from collections.abc import Callable
from typing import TYPE_CHECKING, TypeAlias

from parmce._execution.deadline import Deadline
from parmce._execution.job import Job
from parmce._graph import Graph
from parmce._questions.query import Query
from parmce._system.threads import resolve_threads

if TYPE_CHECKING:
    from distributed import Client

    from parmce._execution.cluster import Cluster
    from parmce._execution.folder import Folder

DaskScheduler: TypeAlias = "str | Client"
FolderPath: TypeAlias = "str | os.PathLike[str]"


class Execution:
    """Entering it takes the folder and the cluster; leaving cancels the work."""

    def __init__(
        self,
        query: Query,
        *,
        threads: int | None = None,
        resume: FolderPath | None = None,
        scheduler: DaskScheduler | None = None,
        time_limit: float | None = None,
        note: Callable[[str], None] = lambda _text: None,
    ) -> None:
        self._query, self._resume, self._scheduler = query, resume, scheduler
        self._by_parts = resume is not None or scheduler is not None
        if self._by_parts:
            query.check_can_split()
        self.threads = resolve_threads(threads)
        self.deadline = Deadline(time_limit)
        self.note = note
        self.folder: Folder | None = None
        self.cluster: Cluster | None = None
        self.opened = contextlib.ExitStack()

    def __enter__(self) -> Execution:
        with contextlib.ExitStack() as opened:
            if self._resume is not None:
                from parmce._execution.folder import Folder

                self.folder = opened.enter_context(contextlib.closing(Folder(self._resume)))
            if self._scheduler is not None:
                from parmce._execution.connection import connect

                self.cluster = opened.enter_context(connect(self._scheduler, self.threads))
            self.opened = opened.pop_all()
        return self

    def __exit__(self, *_exception: object) -> None:
        self.opened.close()

    def job(self, graph: Graph) -> Job:
        """The query on this graph. Ask the job one question, inside the execution."""
        query = self._query.numbered(graph)
        search_order = []
        if query.shard is not None and query.shard[1] > 1 and graph._table.unsorted_count:
            from parmce._execution.shard_order import shard_order

            search_order = shard_order(graph._table)
        if self._by_parts:
            from parmce._execution.split_job import SplitJob

            return SplitJob(graph, query, search_order, self)
        return Job(graph, query, search_order, self)
