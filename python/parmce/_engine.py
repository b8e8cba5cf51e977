"""The one place where the public functions meet the search.

Each of them hands over all its arguments, by name, as `locals()`.
"""

from __future__ import annotations

import os
from collections.abc import Generator, Iterable
from typing import TYPE_CHECKING, Any, TypeAlias

from parmce import _core
from parmce._errors import Error
from parmce._graph import Graph, GraphLike
from parmce._jobs import VENUE_OPTIONS, Venue
from parmce._jobs.job import Job
from parmce._search import CountBy, Counts, list_options

if TYPE_CHECKING:
    from typing_extensions import Buffer

# The members (uint32) and the offsets (int64, from 0) of some cliques, a block at a time.
Blocks: TypeAlias = "Generator[tuple[Buffer, Buffer], None, None]"


def counts(
    by: CountBy, graph: GraphLike, *, visit: bool = False, **query: Any
) -> tuple[Graph, Counts]:
    graph, venue, job = _prepare(graph, **query)
    with venue:
        return graph, job.count(by, visit=visit)


def blocks(
    graph: GraphLike, *, limit: int | None = None, sorted: bool = False, **query: Any
) -> tuple[Graph, Blocks]:
    """The arguments are checked now. The workers start when the first block is asked for."""
    options = list_options(limit, sorted)
    graph, venue, job = _prepare(graph, **query)
    return graph, _drain(venue, job, options)


def _prepare(
    graph: GraphLike, *, threads: int | None = None, containing: Any = (), **query: Any
) -> tuple[Graph, Venue, Job]:
    if containing is None:
        containing = ()
    elif isinstance(containing, str | bytes) or not isinstance(containing, Iterable):
        containing = [containing]
    venue = Venue(threads=threads, **{key: query.pop(key) for key in VENUE_OPTIONS if key in query})
    graph = Graph(graph, threads=threads)
    return graph, venue, venue.job(graph, containing=containing, **query)


def _drain(venue: Venue, job: Job, options: _core.listing.ListOptions) -> Blocks:
    process = os.getpid()
    with venue:
        listing = job.arrays(options)
        try:
            while block := listing.next_arrays():
                yield block
                if os.getpid() != process:
                    raise Error("a listing cannot go on in a forked process; start a new one there")
        finally:
            if os.getpid() == process:
                listing.close()
            else:  # Its threads stayed in the parent, so it would wait for them in vain.
                _core.objects.keep_for_ever(listing)
