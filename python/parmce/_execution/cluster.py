"""Runs a job's parts as Dask tasks. Dask places them, and runs again those that a worker lost.

A task is a pure function with a bounded result, which is used only once it has arrived whole. New
tasks are submitted only as results are taken, so a slow reader holds the cluster back.
"""

from __future__ import annotations

import asyncio
import concurrent.futures
import contextlib
import itertools
import queue
import time
import uuid
import warnings
from collections.abc import Callable, Generator, Iterator
from typing import Any

import numpy as np
from distributed import Client, Future, KilledWorker

from parmce._errors import Error
from parmce._execution import worker
from parmce._execution.part_queue import PartQueue
from parmce._execution.parts import PartRequest, PartResult
from parmce._labelled_graph import LabelledGraph

_POLL_SECONDS = 0.1
_CENSUS_SECONDS = 1.0
_TIMEOUTS_FOR_AN_ANSWER = 4  # A scheduler that is taking in a large graph answers late.
# Bounds on a listed part: what all that are under way may hold together, and each one.
_BYTES_UNDER_WAY = 1 << 30
_PART_BYTES = (1 << 20, 16 << 20)


class Cluster:
    """A cluster that has a worker, and the same parmce on all of them."""

    def __init__(self, client: Client, timeout: float) -> None:
        self._client, self._timeout = client, timeout
        self._name = f"the Dask scheduler at {client.scheduler.address}"
        self._workers: dict[str, int] = {}  # The threads of each.
        self.most_threads = 0
        self._last_census = self._last_staffed = time.monotonic()
        while not self._take_census():
            time.sleep(_POLL_SECONDS)
        self._check_releases()

    def solve(
        self,
        graph: LabelledGraph,
        assignment: worker.Assignment,
        parts: PartQueue,
        *,
        may_wait: bool,
    ) -> Generator[PartResult | None, None, None]:
        """Yield each result as it arrives, and None now and then. Closing cancels the rest."""
        self._last_staffed = time.monotonic()
        with contextlib.closing(_Tasks(self._client, graph, assignment)) as tasks:
            while parts or tasks.under_way:
                if time.monotonic() - self._last_census > _CENSUS_SECONDS:
                    self._take_census()
                tasks.hold_graph(len(self._workers))
                slots = max(sum(self._workers.values()), 1)
                # With more than two tasks a thread, Dask queues them for whichever worker is free,
                # and not only for those that have the graph already.
                window = 2 * slots + 1
                most_bytes = min(max(_BYTES_UNDER_WAY // window, _PART_BYTES[0]), _PART_BYTES[1])
                requests: list[PartRequest] = []
                while parts and len(tasks.under_way) + len(requests) < window:
                    requests.append(parts.take(slots, most_bytes))
                tasks.submit(requests)
                with self._explaining():
                    result = tasks.next_result(_POLL_SECONDS if may_wait else 0)
                yield result

    def _ask(self, question: Callable[[], Any]) -> Any:
        async def ask() -> Any:
            return await question()  # On its own event loop, the client gives awaitables.

        try:
            timeout = self._timeout * _TIMEOUTS_FOR_AN_ANSWER
            if self._client.status != "running":
                raise OSError("the connection was closed")
            return self._client.sync(ask, callback_timeout=timeout)
        except Exception as error:
            raise Error(f"lost {self._name}: {str(error) or 'no answer'}") from error

    def _take_census(self) -> bool:
        had_none = not self._workers
        self._workers = self._ask(self._client.nthreads)
        self.most_threads = max(self.most_threads, sum(self._workers.values()))
        self._last_census = time.monotonic()
        if self._workers or not had_none:
            self._last_staffed = self._last_census
        elif self._last_census - self._last_staffed > self._timeout:
            raise Error(
                f"{self._name} has had no workers for {self._timeout:g} s; "
                f"start some with `dask worker {self._client.scheduler.address}`"
            )
        return bool(self._workers)

    def _check_releases(self) -> None:
        probe = worker.release_probe()
        ours = probe()
        for address, theirs in self._ask(
            lambda: self._client.run(probe, on_error="return")
        ).items():
            if theirs != ours and not isinstance(theirs, OSError):  # That one has just left.
                raise Error(
                    f"the worker at {address} has {theirs}, but this is {ours}; "
                    "install the same version everywhere"
                )

    @contextlib.contextmanager
    def _explaining(self) -> Iterator[None]:
        try:
            yield
        except KilledWorker as error:
            raise Error(
                "Dask gave up on a part after several workers died while they had it; "
                "check that each worker has the memory for the whole graph"
            ) from error
        except concurrent.futures.CancelledError as error:
            raise Error(f"lost {self._name}, or the job was cancelled there") from error
        except Exception as error:
            self._check_releases()  # A worker may have joined since.
            raise Error(f"a worker failed: {type(error).__name__}: {error}") from error


class _Tasks:
    """One job's tasks on the cluster."""

    def __init__(self, client: Client, graph: LabelledGraph, assignment: worker.Assignment) -> None:
        self._client = client
        self._token = uuid.uuid4().hex
        self._numbers = itertools.count()
        self.under_way: dict[Future[PartResult], concurrent.futures.Future[None]] = {}
        self._arrived: queue.SimpleQueue[tuple[Future[PartResult], PartResult | Exception]]
        self._arrived = queue.SimpleQueue()
        self._holders: list[Future[None]] = []
        arrays = [np.frombuffer(array, np.uint8) for array in graph.core.arrays()]
        # Not `scatter`: the scheduler keeps a task's arguments, so the graph outlives any worker.
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            self._held_job = client.submit(worker.hold, *arrays, assignment, key=self._key("graph"))

    def _key(self, kind: str) -> tuple[str, int]:
        return f"parmce-{kind}-{self._token}", next(self._numbers)

    def hold_graph(self, workers: int) -> None:
        """Keep each worker's copy of the graph while a slow reader leaves that worker idle.

        Dask drops copies beyond the number of tasks that wait for them. These wait for ever.
        """
        if keys := [self._key("hold") for _ in range(workers - len(self._holders))]:
            copies = [self._held_job] * len(keys)
            self._holders += self._client.map(id, copies, key=keys, resources={self._token: 1})

    def submit(self, requests: list[PartRequest]) -> None:
        if not requests:
            return
        keys = [self._key("part") for _ in requests]
        copies = [self._held_job] * len(keys)
        for task in self._client.map(worker.solve, requests, copies, key=keys):
            loop = self._client.loop.asyncio_loop
            self.under_way[task] = asyncio.run_coroutine_threadsafe(self._fetch(task), loop)

    async def _fetch(self, task: Future[PartResult]) -> None:
        # Not returned: asyncio's futures form cycles, in which results would pile up unfreed.
        try:
            self._arrived.put((task, await task))
        except Exception as error:
            self._arrived.put((task, error))

    def next_result(self, patience: float) -> PartResult | None:
        try:
            task, result = self._arrived.get(timeout=patience)
        except queue.Empty:
            return None
        del self.under_way[task]
        task.release()
        if isinstance(result, Exception):
            raise result
        return result

    def close(self) -> None:
        for fetch in self.under_way.values():
            fetch.cancel()
        for task in (*self.under_way, *self._holders, self._held_job):
            task.release()
