"""Exact, parallel maximal clique enumeration for static and changing graphs.

>>> import parmce
>>> edges = [("ann", "bo"), ("bo", "cy"), ("cy", "ann"), ("cy", "di")]
>>> sorted(parmce.cliques(edges))
[('ann', 'bo', 'cy'), ('cy', 'di')]
"""

from parmce import _tbb  # noqa: F401

# isort: split
from parmce._counting import count, count_by_size, count_by_vertex
from parmce._dynamic import DynamicCliques
from parmce._errors import Error
from parmce._graph import Graph, read_graph
from parmce._listing import CliqueBatch, clique_batches, cliques

__version__ = "0.1.0"

__all__ = [
    "CliqueBatch",
    "DynamicCliques",
    "Error",
    "Graph",
    "clique_batches",
    "cliques",
    "count",
    "count_by_size",
    "count_by_vertex",
    "read_graph",
]
