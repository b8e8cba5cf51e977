"""Which cliques of a static graph a question is about, and how to search for them."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

from parmce._labelled_graph import LabelledGraph
from parmce._options import Group


class Query(Group):
    """The extension, a resume folder and a Dask worker all take it whole."""

    min_size: int = 0
    max_size: int | None = None
    containing: tuple[Hashable, ...] = ()
    complement: bool = False
    all_cliques: bool = False
    largest: bool = False
    heaviest: bool = False
    # A mapping by label, or an attribute's name. Once the query is numbered, a `VertexWeights`.
    vertex_weights: Any = None
    algorithm: str = "parmce"
    ranking: str | None = None  # None leaves it to parmce, or to the folder that is resumed.
    shard: tuple[int, int] | None = None  # I of N, from 1.

    def numbered(self, graph: LabelledGraph) -> Query:
        """The query with vertex numbers for its labels, as a job holds it."""
        query = self
        if self.containing:
            query = query.replaced(containing=graph.labels.vertices_of(self.containing))
        if self.heaviest:
            from parmce._questions.vertex_weights import VertexWeights

            query = query.replaced(vertex_weights=VertexWeights.of(graph, self.vertex_weights))
        elif self.vertex_weights is not None:  # They are for a score, which selects nothing.
            query = Query(**{k: v for k, v in vars(query).items() if k != "vertex_weights"})
        return query

    def weight_of(self, multiple: int) -> int | float:
        """A size or a weight as users know it, from the extension's. The query must be numbered."""
        weight: int | float = self.vertex_weights.number(multiple) if self.heaviest else multiple
        return weight

    def to_json(self) -> dict[str, Any]:
        """A numbered query as a resume folder stores it: only the options that were given."""
        stored = dict(vars(self))
        if self.heaviest:
            stored["vertex_weights"] = self.vertex_weights.digest()
        if (shard := stored.pop("shard", (1, 1))) != (1, 1):
            stored["shard"] = "{}/{}".format(*shard)
        return stored
