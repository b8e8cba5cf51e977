"""Exact, parallel maximal clique enumeration for static and changing graphs.

>>> import parmce
>>> edges = [("ann", "bo"), ("bo", "cy"), ("cy", "ann"), ("cy", "di")]
>>> sorted(parmce.cliques(edges))
[('ann', 'bo', 'cy'), ('cy', 'di')]
"""

from typing import TYPE_CHECKING

from parmce._system import tbb as _tbb  # noqa: F401

# isort: split
from parmce._errors import Error, TimeLimit
from parmce._system.build import VERSION as _VERSION

# Each comes from its module at first use, so that a short script imports only what it calls.
_DEFERRED = {
    "CliqueBatch": "_listing",
    "DynamicCliques": "_api.dynamic",
    "Graph": "_graph",
    "changes": "_api.changes",
    "clique_batches": "_api.listing",
    "cliques": "_api.listing",
    "communities": "_api.communities",
    "count": "_api.counting",
    "count_by_edge": "_api.counting",
    "count_by_size": "_api.counting",
    "count_by_vertex": "_api.counting",
    "count_by_vertex_and_size": "_api.counting",
    "estimate": "_api.estimating",
    "read_graph": "_api.reading",
}

if TYPE_CHECKING:
    from parmce._api.changes import changes
    from parmce._api.communities import communities
    from parmce._api.counting import (
        count,
        count_by_edge,
        count_by_size,
        count_by_vertex,
        count_by_vertex_and_size,
    )
    from parmce._api.dynamic import DynamicCliques
    from parmce._api.estimating import estimate
    from parmce._api.listing import clique_batches, cliques
    from parmce._api.reading import read_graph
    from parmce._graph import Graph
    from parmce._listing import CliqueBatch
else:

    def __getattr__(name: str) -> object:
        if name not in _DEFERRED:
            raise AttributeError(f"module 'parmce' has no attribute {name!r}")
        import importlib

        globals()[name] = getattr(importlib.import_module(f"parmce.{_DEFERRED[name]}"), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*globals(), *_DEFERRED})


__version__ = _VERSION

__all__ = [
    "CliqueBatch",
    "DynamicCliques",
    "Error",
    "Graph",
    "TimeLimit",
    "changes",
    "clique_batches",
    "cliques",
    "communities",
    "count",
    "count_by_edge",
    "count_by_size",
    "count_by_vertex",
    "count_by_vertex_and_size",
    "estimate",
    "read_graph",
]
