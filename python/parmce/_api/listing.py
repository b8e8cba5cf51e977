"""Listing maximal cliques, as tuples of labels or as arrays."""

from __future__ import annotations

import os
from collections.abc import Callable, Generator, Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

from parmce._api.jobs import job_for
from parmce._core.listing import Producer
from parmce._execution.job import Job, Progress
from parmce._graph import GraphLike
from parmce._listing import CliqueBatch
from parmce._questions.listing import Listing, ListQuestion, TopQuestion

if TYPE_CHECKING:
    from distributed import Client

Item = TypeVar("Item")


def cliques(
    graph: GraphLike,
    *,
    limit: int | None = None,
    sorted: bool = False,
    top: int | None = None,
    best_per_vertex: bool = False,
    score: str | None = None,
    min_size: int | None = None,
    max_size: int | None = None,
    containing: Iterable[Hashable] = (),
    complement: bool = False,
    all_cliques: bool = False,
    largest: bool = False,
    heaviest: bool = False,
    vertex_weights: Mapping[Any, Any] | str | None = None,
    algorithm: str = "parmce",
    ranking: str | None = None,
    threads: int | None = None,
    time_limit: float | None = None,
    shard: str | tuple[int, int] | None = None,
    resume: str | os.PathLike[str] | None = None,
    scheduler: str | Client | None = None,
    columns: str | Sequence[int | str] | None = None,
    missing: str | Sequence[str] | None = None,
    weight_column: int | str | None = None,
    min_weight: float | None = None,
    max_weight: float | None = None,
    absolute: bool = False,
    mutual: bool = False,
    project: bool = False,
    count_repeats: bool = False,
) -> Generator[tuple[Any, ...], None, None]:
    """Yield each maximal clique once, as a tuple of labels in label order.

    The search runs only a little ahead of you, so memory does not grow with the number of cliques.
    Closing or dropping the iterator stops it.

    Args:
        graph: A `Graph`, or whatever `Graph` takes. The keywords from `columns` on say how to read
            it, as in `Graph`.
        min_size: Only maximal cliques of at least so many vertices.
        max_size: Only maximal cliques of at most so many. Larger ones are not cut into pieces.
        containing: Only cliques that hold all of these labels. An unknown label is an error.
        complement: Ask about the complement of the graph, and so for maximal independent sets.
        all_cliques: Every clique within the size bounds, maximal or not.
        largest: Only the cliques of the greatest size, among those that the above allow.
        heaviest: Only those of the greatest total vertex weight. Sums are compared exactly.
        top: Only so many of the best that the above allow, best first. Ties are in label order.
        best_per_vertex: Only the best clique that holds each vertex, best first and each once.
        score: What best means: "size" (the default), "vertex-weight" or "edge-weight". Once it is
            given, each item is `(score, clique)`.
        vertex_weights: For `heaviest` or a score: a mapping from labels to numbers of zero or more,
            or the name of a node attribute. By default, the attribute `weight`, or the file's own.
        time_limit: Raise `TimeLimit` so many seconds after the search has begun. With `top` or
            `best_per_vertex`, the best so far come first.
        limit: Stop after so many.
        sorted: Yield in label order, which waits for the whole search. Otherwise the order
            varies from run to run.
        algorithm: "parmce", or one of the baselines "parttt", "ttt" and "peco".
        ranking: "degree" (the default), "degeneracy" or "triangles". It changes only the speed.
        threads: By default, the CPUs that this process may use.
        shard: `(I, N)` or "I/N": only shard I, from 1 to N, of the job.
        resume: A folder for finished parts, from which the same call continues after a crash.
            The first clique comes once the whole search is in it.
        scheduler: A Dask `Client`, a scheduler's address, or "local", to run the search there.

    >>> edges = [(1, 2), (2, 3), (3, 1), (3, 4), (5, 5)]
    >>> list(cliques(edges, sorted=True))
    [(1, 2, 3), (3, 4), (5,)]
    >>> list(cliques(edges, containing=[3], max_size=2))
    [(3, 4)]
    >>> list(cliques([(1, 2, 0.1), (2, 3, 0.2), (3, 1, 0), (3, 4, 2)], top=2, score="edge-weight"))
    [(2, (3, 4)), (0.3, (1, 2, 3))]
    """
    return each_clique(job_for(locals()))


def clique_batches(
    graph: GraphLike,
    *,
    limit: int | None = None,
    sorted: bool = False,
    top: int | None = None,
    best_per_vertex: bool = False,
    score: str | None = None,
    min_size: int | None = None,
    max_size: int | None = None,
    containing: Iterable[Hashable] = (),
    complement: bool = False,
    all_cliques: bool = False,
    largest: bool = False,
    heaviest: bool = False,
    vertex_weights: Mapping[Any, Any] | str | None = None,
    algorithm: str = "parmce",
    ranking: str | None = None,
    threads: int | None = None,
    time_limit: float | None = None,
    shard: str | tuple[int, int] | None = None,
    resume: str | os.PathLike[str] | None = None,
    scheduler: str | Client | None = None,
    columns: str | Sequence[int | str] | None = None,
    missing: str | Sequence[str] | None = None,
    weight_column: int | str | None = None,
    min_weight: float | None = None,
    max_weight: float | None = None,
    absolute: bool = False,
    mutual: bool = False,
    project: bool = False,
    count_repeats: bool = False,
) -> Generator[CliqueBatch, None, None]:
    """Yield the maximal cliques as NumPy arrays, up to some thousands at a time.

    No Python object is made for a clique, so this is far faster than `cliques`, whose arguments it
    takes. No batch is empty, and a batch stays valid for as long as you keep it.

    >>> (batch,) = clique_batches([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")], sorted=True)
    >>> batch.members.tolist(), batch.offsets.tolist()
    ([0, 1, 2, 2, 3], [0, 3, 5])
    >>> batch.labels[batch.members].tolist()
    ['a', 'b', 'c', 'c', 'd']
    >>> list(batch)
    [('a', 'b', 'c'), ('c', 'd')]
    """
    return _batches(job_for(locals()))


def list_question(job: Job) -> ListQuestion:
    options = job.options
    if "top" in options or "best_per_vertex" in options:
        return TopQuestion(options.get("top"))
    return ListQuestion(options.get("limit"), "sorted" in options)


def listing_of(job: Job, progress: Progress | None = None) -> Listing:
    """The job's cliques, which are found as they are taken."""
    listing = job.ask(list_question(job), progress)
    listing.scores = job.scores
    return listing


def listing_of_best(job: Job) -> Listing:
    """For a job whose time ran out before it listed: the best clique so far, if there is one."""
    listing = Listing.of_clique(job.best_clique(), job.graph, job.query, list_question(job))
    listing.scores = job.scores
    return listing


def each_clique(job: Job, as_lists: bool = False) -> Generator[Any, None, None]:
    """As tuples of labels, or as lists."""
    labels = job.graph.labels.objects

    def take(producer: Producer) -> list[Any] | None:
        block = producer.next_cliques(labels, as_lists)
        return list(zip(producer.scores(), block, strict=True)) if block and job.scores else block

    return _taken(job, take)


def _batches(job: Job) -> Generator[CliqueBatch, None, None]:
    import numpy as np

    def take(producer: Producer) -> list[CliqueBatch] | None:
        if (arrays := producer.next_arrays()) is None:
            return None
        members, offsets = map(np.asarray, arrays)
        batch = CliqueBatch(members, offsets, job.graph.labels)
        if job.scores:
            batch.scores = np.array(producer.scores(), np.float64)
        return [batch]

    return _taken(job, take)


def _taken(job: Job, take: Callable[[Producer], list[Item] | None]) -> Generator[Item, None, None]:
    with job:
        listing = listing_of(job)
        blocks = listing.blocks(take, False)
        try:
            for block in blocks:
                yield from block
        finally:
            blocks.close()
        if listing.ran_out_of_time:
            raise job.time_limit()
