"""Listing maximal cliques, as tuples of labels or as arrays."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from typing import TYPE_CHECKING, Any, TypeVar

from parmce import _core
from parmce._execution.job import Job
from parmce._graph import GraphLike
from parmce._keywords import Keywords, job_for, spelled_out
from parmce._labels import LabelTable
from parmce._questions.listing import Blocks, ListQuestion

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray
    from typing_extensions import Unpack

T = TypeVar("T")


@spelled_out
def cliques(
    graph: GraphLike, *, limit: int | None = None, sorted: bool = False, **options: Unpack[Keywords]
) -> Generator[tuple[Any, ...], None, None]:
    """Yield each maximal clique once, as a tuple of labels in label order.

    The search runs only a little ahead of you, so memory does not grow with the number of cliques.
    Closing or dropping the iterator stops it.

    Args:
        graph: A `Graph`, or whatever `Graph` takes. With a frame go the keywords `columns`,
            `weight_column`, `min_weight`, `max_weight` and `absolute`, as in `Graph`.
        min_size: Only maximal cliques of at least so many vertices.
        max_size: Only maximal cliques of at most so many. Larger ones are not cut into pieces.
        containing: Only cliques that hold all of these labels. An unknown label is an error.
        complement: Ask about the complement of the graph, and so for maximal independent sets.
        all_cliques: Every clique within the size bounds, maximal or not.
        largest: Only the cliques of the greatest size, among those that the above allow.
        heaviest: Only those of the greatest total vertex weight. Sums are compared exactly.
        vertex_weights: For `heaviest`: a mapping from labels to numbers of zero or more, or the
            name of a node attribute. By default, the attribute `weight`, or the file's own.
        time_limit: Raise `TimeLimit` so many seconds after the search has begun.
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
    """
    question = ListQuestion(limit=limit, sorted=sorted)
    return labelled(job_for(graph, **options), question, _core.objects.tuples)


@spelled_out
def clique_batches(
    graph: GraphLike, *, limit: int | None = None, sorted: bool = False, **options: Unpack[Keywords]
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
    question = ListQuestion(limit=limit, sorted=sorted)
    return _batches(job_for(graph, **options), question)


class CliqueBatch:
    """Some cliques, from `clique_batches`. Clique i is `members[offsets[i]:offsets[i + 1]]`.

    `len(batch)` is their number, and iterating gives them as tuples of labels.

    Attributes:
        members: Vertex numbers, ascending within each clique. Vertices are numbered from 0 in
            label order, so if the labels are 0 to n - 1, these are the labels.
        offsets: Where each clique starts, and where the last one ends.
    """

    def __init__(
        self, members: NDArray[np.uint32], offsets: NDArray[np.int64], labels: LabelTable
    ) -> None:
        self.members = members
        self.offsets = offsets
        self._labels = labels

    @property
    def labels(self) -> NDArray[Any]:
        """The label of each vertex number, as in `batch.labels[batch.members]`."""
        return self._labels.array

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def __iter__(self) -> Iterator[tuple[Any, ...]]:
        return iter(
            _core.objects.tuples(self.members.data, self.offsets.data, self._labels.objects)
        )

    def __repr__(self) -> str:
        return f"<parmce.CliqueBatch of {len(self)}>"


def labelled(
    job: Job, question: ListQuestion, make: Callable[[Any, Any, tuple[Any, ...]], list[T]]
) -> Generator[T, None, None]:
    """The cliques one by one, as `make` builds them from the graph's labels."""
    with closing(_blocks(job, question)) as blocks:
        for members, offsets in blocks:
            yield from make(members, offsets, job.graph.labels)


def _batches(job: Job, question: ListQuestion) -> Generator[CliqueBatch, None, None]:
    import numpy as np

    with closing(_blocks(job, question)) as blocks:
        for members, offsets in blocks:
            yield CliqueBatch(np.asarray(members), np.asarray(offsets), job.graph._table)


def _blocks(job: Job, question: ListQuestion) -> Blocks:
    with job.execution:
        listing = job.ask(question)
        yield from listing.blocks(tells_of_more=False)
        if listing.ran_out_of_time:
            raise job.time_limit()
