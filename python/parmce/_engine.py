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
from parmce._search import CountBy, Counts, Search, list_options

if TYPE_CHECKING:
    from typing_extensions import Buffer

# The members (uint32) and the offsets (int64, from 0) of some cliques, a block at a time.
Blocks: TypeAlias = "Generator[tuple[Buffer, Buffer], None, None]"


def counts(
    by: CountBy, graph: GraphLike, *, visit: bool = False, **query: Any
) -> tuple[Graph, Counts]:
    search = _prepare(graph, **query)
    return search.graph, search.count(by, visit=visit)


def blocks(
    graph: GraphLike, *, limit: int | None = None, sorted: bool = False, **query: Any
) -> tuple[Graph, Blocks]:
    """The arguments are checked now. The workers start when the first block is asked for."""
    options = list_options(limit, sorted)
    search = _prepare(graph, **query)
    return search.graph, _drain(search, options)


def _prepare(
    graph: GraphLike, *, threads: int | None = None, containing: Any = (), **query: Any
) -> Search:
    if containing is None:
        containing = ()
    elif isinstance(containing, str | bytes) or not isinstance(containing, Iterable):
        containing = [containing]
    return Search(Graph(graph, threads=threads), threads=threads, containing=containing, **query)


def _drain(search: Search, options: _core.listing.ListOptions) -> Blocks:
    process = os.getpid()
    listing = search.arrays(options)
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
