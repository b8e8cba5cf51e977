"""The weights of a graph's vertices, as whole multiples of one unit, so that sums are exact."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from parmce import _core
from parmce._errors import InputError, OptionError
from parmce._labelled_graph import LabelledGraph
from parmce._read.exact_weights import parse_weight
from parmce._read.objects import weight_text


class VertexWeights(NamedTuple):
    """Vertex v weighs `multiples[v] * unit`."""

    multiples: Sequence[int]
    unit: Fraction

    @classmethod
    def of(cls, graph: LabelledGraph, given: Mapping[Any, object] | str | None) -> VertexWeights:
        """From a mapping by label, or else those that the graph came with."""
        if given is None or isinstance(given, str):
            return cls._of_texts(_own_texts(graph, given), graph)
        texts = []
        for label in graph.labels.objects:
            try:
                texts.append(weight_text(given[label]))
            except KeyError:
                raise _no_weight(label, any(str(key) == str(label) for key in given)) from None
        return cls._of_texts(texts, graph)

    @classmethod
    def _of_texts(cls, texts: Sequence[str], graph: LabelledGraph) -> VertexWeights:
        ratios = {}
        for text in dict.fromkeys(texts):
            try:
                ratios[text] = parse_weight(text)
            except InputError as error:
                label = graph.labels.objects[texts.index(text)]
                if not text:
                    raise _no_weight(label) from None
                raise InputError(f"vertex {label!r}: {error}") from None
        denominator = 1
        for each in {each for _, each in ratios.values()}:
            denominator = math.lcm(denominator, each)
            if denominator.bit_length() > 10_000:
                raise _too_wide()
        whole = {text: above * (denominator // below) for text, (above, below) in ratios.items()}
        common = math.gcd(*whole.values()) or 1
        multiple = {text: value // common for text, value in whole.items()}
        multiples = tuple(map(multiple.__getitem__, texts))
        if sum(multiples) >= _core.search.WEIGHT_LIMIT:
            raise _too_wide()
        return cls(multiples, Fraction(common, denominator))

    def number(self, multiple: int) -> int | float:
        """An int if it is whole, and otherwise the nearest float."""
        value = multiple * self.unit
        return int(value) if value.denominator == 1 else float(value)

    def digest(self) -> str:
        import hashlib

        return hashlib.sha256(repr((tuple(self.multiples), str(self.unit))).encode()).hexdigest()


def _own_texts(graph: LabelledGraph, attribute: str | None) -> Sequence[str]:
    if attribute not in (None, "weight"):
        raise OptionError(
            f"`vertex_weights={attribute!r}` needs a NetworkX or igraph graph; a parmce.Graph "
            "keeps only the attribute 'weight'. Or give a mapping from labels to weights"
        )
    texts = graph.weight_texts()
    if graph.core.vertex_count and not texts:
        raise InputError(
            f"vertex {graph.labels.objects[0]!r} has no weight, nor has any other; "
            "give them with `vertex_weights`"
        )
    return texts


def _no_weight(label: object, has_lookalike: bool = False) -> InputError:
    hint = f"; its label is of the type {type(label).__name__}" if has_lookalike else ""
    return InputError(f"vertex {label!r} has no weight{hint}")


def _too_wide() -> InputError:
    return InputError(
        "the vertex weights cannot be summed exactly: from the first digit of their total to the "
        "last of any, they pass the limit of 37 digits; round them"
    )
