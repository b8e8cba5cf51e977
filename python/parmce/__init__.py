"""Exact, parallel maximal clique enumeration for static and changing graphs."""

from parmce._counting import count, count_by_size, count_by_vertex
from parmce._dynamic import DynamicCliques
from parmce._errors import Error
from parmce._graph import Graph, read_graph

__all__ = ["DynamicCliques", "Error", "Graph", "count", "count_by_size", "count_by_vertex", "read_graph"]
