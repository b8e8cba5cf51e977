"""A search that is cut into shards, kept in a folder to survive a crash, or run on Dask.

All three use the parts of one plan (cpp/search/plan.hpp). A `Schedule` chooses the next part, a
`Solver` works it out here or on a worker, and a `Folder` keeps the result.
"""

from __future__ import annotations

import contextlib
import os
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from parmce._errors import OptionError
from parmce._graph import Graph
from parmce._jobs.job import Job
from parmce._search import WHOLE, Part, check_divisible
from parmce._threads import resolve_threads

if TYPE_CHECKING:
    from distributed import Client

Shard = str | tuple[int, int]
_MOST_SHARDS = 2**32 - 1


def parse_shard(shard: Shard | None) -> Part:
    """Read "I/N" or (I, N), with I from 1 to N."""
    if shard is None:
        return WHOLE
    pair: Any = shard
    with contextlib.suppress(TypeError, ValueError, AttributeError):
        if isinstance(shard, str):
            pair = [int(text) if text.isdecimal() else 0 for text in shard.split("/")]
        number, shards = (value.__index__() for value in pair)
        if 1 <= number <= shards <= _MOST_SHARDS:
            return Part(number - 1, shards)
    raise OptionError(f"{shard!r} is not a shard: give I/N with I from 1 to N, such as 3/16")


class Venue(contextlib.ExitStack):
    """Where a job runs. It takes the folder and the cluster at once, before any long work."""

    def __init__(
        self,
        *,
        shard: Shard | None = None,
        scheduler: str | Client | None = None,
        resume: str | os.PathLike[str] | None = None,
        algorithm: str = "parmce",
        threads: int | None = None,
        note: Callable[[str], None] = lambda _text: None,
    ) -> None:
        super().__init__()
        self._shard = parse_shard(shard)
        self._options = {"algorithm": algorithm, "threads": resolve_threads(threads)}
        self._note = note
        self.folder = self._cluster = None
        if (shard, scheduler, resume) != (None, None, None):
            check_divisible(algorithm)
        with contextlib.ExitStack() as opened:
            if resume is not None:
                from parmce._jobs.folder import Folder

                self.folder = opened.enter_context(contextlib.closing(Folder(resume)))
            if scheduler is not None:
                from parmce._jobs.connection import connect

                self._cluster = opened.enter_context(connect(scheduler, resolve_threads(threads)))
            self.push(opened.pop_all())

    def job(self, graph: Graph, **query: Any) -> Job:
        """The job for the keyword arguments of a `Search`. It is good for one answer."""
        query.update(self._options)
        if self.folder is None and self._cluster is None:
            return Job(graph, self._shard, query)
        from parmce._jobs.split_job import SplitJob

        job = SplitJob(graph, self._shard, query, self.folder, self._cluster, self._note)
        self.callback(job.close)
        return job
