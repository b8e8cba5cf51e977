"""For the formats that list nodes with ids and names, and edges with attributes."""

from __future__ import annotations

from array import array

from parmce._core import reading
from parmce._errors import InputError
from parmce._read.feeding import Reading
from parmce._read.options import InputOptions
from parmce._read.sample import cite

# The attributes that name a node, best first.
NAME_KEYS = ("label", "name")
NODE_WEIGHT_KEY = "weight"


def checked_label(label: str) -> str:
    long = len(label) > reading.MAX_LABEL_BYTES // 4
    if long and len(label.encode()) > reading.MAX_LABEL_BYTES:
        raise InputError("a label is longer than the limit of 1 MiB")
    return label


class NamedGraph:
    """Collects nodes and edges, in any order."""

    def __init__(self, options: InputOptions) -> None:
        self._options = options
        self._weighs = options.weighs
        self._weights = reading.PairWeights(options.threshold)
        self._numbers: dict[str, int] = {}
        self._undeclared: dict[str, int] = {}  # The line that first mentions each.
        self._names: dict[str, dict[int, str]] = {key: {} for key in NAME_KEYS}
        self._node_weights: dict[int, str] = {}
        self._pairs = array("I")
        self._reversed = 0

    def find(self, node: str) -> int | None:
        return self._numbers.get(node)

    def number(self, node: str) -> int:
        """For a format in which nodes need no declaration."""
        return self._numbers.setdefault(checked_label(node), len(self._numbers))

    def declare(self, node: str | None) -> int:
        if node is None:
            raise InputError("a node has no id")
        if node in self._numbers and self._undeclared.pop(node, None) is None:
            raise InputError(f"a second node has the id {cite(node)}")
        return self.number(node)

    def mention(self, node: str | None, line: int) -> int:
        """An edge may come before its ends are declared."""
        if node is None:
            raise InputError("an edge lacks its source or target")
        number = self._numbers.get(node)
        if number is None:
            self._undeclared[node] = line
            return self.number(node)
        return number

    def name(self, vertex: int, key: str, name: str) -> None:
        if name.strip():
            self._names.setdefault(key, {}).setdefault(vertex, checked_label(name))

    def weigh(self, vertex: int, weight: str) -> None:
        """A later weight replaces an earlier one, such as a default."""
        if weight.strip():
            self._node_weights[vertex] = checked_label(weight.strip())

    def add_edge(self, u: int, v: int, directed: bool, weight: str) -> None:
        if self._weighs and not self._weights.keeps(weight.strip(), u == v, len(self._pairs) // 2):
            return
        self._pairs.extend((u, v))
        if self._options.mutual and not directed and u != v:
            self._pairs.extend((v, u))
            self._reversed += 1

    def build(self, weight_key: str) -> Reading:
        for node, line in self._undeclared.items():
            raise InputError(f"line {line}: no node has the id {cite(node)}")
        on_missing = self._weights.notes("edge")
        ids = list(self._numbers)
        choices = [
            [named.get(v, node) for v, node in enumerate(ids)]
            for named in self._names.values()
            if named
        ]
        names = next((c for c in choices if len(set(c)) == len(c)), choices[0] if choices else [])
        weights = [self._node_weights.get(v, "") for v in range(len(ids)) if self._node_weights]
        graph, labels, notes = reading.graph_from_named_pairs(
            ids,
            names,
            weights,
            self._pairs,
            self._weights,
            self._options.joining,
            self._reversed,
            self._options.threads,
        )
        if self._weighs:
            notes.append(f"{self._options.threshold.place_phrase}the attribute {cite(weight_key)}")
        return graph, labels, notes + on_missing
