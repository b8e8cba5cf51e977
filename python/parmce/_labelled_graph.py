"""What a reader returns and a search takes. `Graph` is its public face."""

from __future__ import annotations

from collections.abc import Sequence

from parmce import _core
from parmce._errors import OptionError
from parmce._labels import LabelTable, StoredLabels


class LabelledGraph:
    """A graph whose vertices are numbered in label order, and their labels."""

    given_weights: Sequence[str] = ()  # Of the vertices, where they are not those of a file.

    def __init__(self, core: _core.graph.Graph, labels: StoredLabels) -> None:
        self.core, self.labels = core, LabelTable(labels)

    @classmethod
    def empty(cls) -> LabelledGraph:
        """As if it were read from an empty file."""
        no_offsets = bytes(8)
        return cls(_core.graph.Graph(no_offsets, b"", 0, 0), _core.graph.Labels(no_offsets, b""))

    def weight_texts(self) -> Sequence[str]:
        """A text for each vertex, which is empty if that has no weight. Or none at all."""
        return self.given_weights or self.core.weight_texts.to_list()

    def text_labels(self) -> _core.graph.Labels:
        if not isinstance(self.labels.stored, _core.graph.Labels):
            raise OptionError("only a graph that was read from a file has labels to write")
        return self.labels.stored

    def figures(self) -> dict[str, int]:
        """Its size, and what was dropped from its input, under the names of --stats."""
        core = self.core
        return {
            "vertices": core.vertex_count,
            "edges": core.edge_count,
            "self_loops": core.self_loops,
            "duplicate_edges": core.duplicate_edges,
        }

    def subgraph(self, vertices: list[int], threads: int) -> LabelledGraph:
        """`vertices` ascend."""
        smaller = LabelledGraph(
            self.core.subgraph(vertices, threads), self.labels.labels_of(vertices)
        )
        smaller.labels.came_from_a_set = self.labels.came_from_a_set
        if weights := self.given_weights or self.core.weight_texts:
            smaller.given_weights = [weights[v] for v in vertices]
        return smaller
