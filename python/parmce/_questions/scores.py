"""What a listing's cliques score."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from parmce._core.listing import Scores
from parmce._labelled_graph import LabelledGraph
from parmce._questions.vertex_weights import VertexWeights


def scores_of(
    score: str, graph: LabelledGraph, vertex_weights: Mapping[Any, object] | str | None
) -> Scores:
    if score == "size":
        return Scores()
    if score == "vertex-weight":
        multiples, unit = VertexWeights.of(graph, vertex_weights)
        return Scores.of_vertices(multiples, *_as_decimal(unit))
    return Scores.of_edges(graph.core)


def _as_decimal(unit: Fraction) -> tuple[int, float, int]:
    """A numerator, a divisor and a power of ten. Only such a unit as a third has a divisor."""
    decimals = unit.denominator.bit_length()
    if (whole := unit * 10**decimals).denominator != 1:
        return unit.numerator, unit.denominator, 0
    numerator = whole.numerator
    while numerator % 10 == 0:
        numerator, decimals = numerator // 10, decimals - 1
    return numerator, 1, -decimals
