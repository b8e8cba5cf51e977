"""A matrix of distances or correlations needs a threshold."""

from parmce._core.graph import Graph

ONE_CLIQUE = "every pair of this matrix has a weight, so it would be one clique"
THRESHOLD_ADVICE = "`min_weight` or `max_weight`"


def is_one_clique(graph: Graph) -> bool:
    vertices = graph.vertex_count
    return vertices > 1 and 2 * graph.edge_count == vertices * (vertices - 1)
