"""The elements of GEXF."""

from __future__ import annotations

from parmce._errors import InputError
from parmce._read.feeding import Reading
from parmce._read.formats.named_graph import NODE_WEIGHT_KEY, checked_label
from parmce._read.formats.xml_document import XmlDocument
from parmce._read.options import InputOptions
from parmce._read.sample import Sample


class GexfDocument(XmlDocument):
    def __init__(self, options: InputOptions) -> None:
        super().__init__(options)
        self._is_own_weight = self.weight_name.casefold() == "weight"
        self._default_weight = "1" if self._is_own_weight else ""  # Gephi leaves out a 1.
        self._weight_ids: set[str] = set()
        self._of_edges = False  # Whom the attributes that are being declared belong to.
        self._attribute = ""
        self._node_weight_id: str | None = None
        self._default_node_weight = ""
        self._node = 0
        self._node_values: dict[str, None] = {}  # Several, if its weight changes over time.
        self._directed = False
        self._edge = (0, 0, False)
        self._weight = ""
        self._values = 0  # That the open edge has for its weight.

    def start(self, tag: str, parent: str | None, attributes: dict[str, str]) -> None:
        if tag == "edge":
            self._start_edge(attributes)
        elif tag == "node":
            self._node, self._node_values = self.graph.declare(attributes.get("id")), {}
            self.graph.name(self._node, "label", attributes.get("label", ""))
            self.graph.weigh(self._node, self._default_node_weight)
        elif tag == "attvalue":
            key = attributes.get("for", attributes.get("id"))
            if key in self._weight_ids and self.open_tags[-3:-2] == ["edge"]:
                self._take_value(attributes.get("value", ""))
            elif (
                key is not None
                and key == self._node_weight_id
                and self.open_tags[-3:-2] == ["node"]
            ):
                if len(self._node_values) < 2:
                    self._node_values[attributes.get("value", "")[:1000]] = None
                self.graph.weigh(self._node, " and ".join(self._node_values))
        elif parent is None and tag != "gexf":
            raise InputError(f"this is XML, but <{tag[:60]}> is not GEXF")
        elif tag == "graph":
            self._start_graph(attributes)
        elif tag == "attributes":
            self._of_edges = attributes.get("class") == "edge"
        elif tag == "attribute":
            self._attribute = attributes.get("id", "")
            title = attributes.get("title", self._attribute)
            if self._of_edges and self.is_weight(title):
                self._weight_ids.add(self._attribute)
            elif not self._of_edges and title.casefold() == NODE_WEIGHT_KEY:
                self._node_weight_id = self._attribute
        elif tag == "default" and not self._of_edges and self._attribute == self._node_weight_id:
            self.parser.CharacterDataHandler = self._add_to_node_default
        elif tag == "default" and self._of_edges and self._attribute in self._weight_ids:
            self._default_weight = ""
            self.parser.CharacterDataHandler = self._add_to_default

    def end(self, tag: str, parent: str | None) -> None:
        if tag == "edge":
            self.graph.add_edge(*self._edge, self._weight)
        elif tag == "default":
            self.parser.CharacterDataHandler = None

    def _start_graph(self, attributes: dict[str, str]) -> None:
        self.open_graph()
        self._directed = attributes.get("defaultedgetype") == "directed"
        if attributes.get("mode") == "dynamic":
            self.options.note("the graph is dynamic; all its edges count, whenever they exist")

    def _start_edge(self, attributes: dict[str, str]) -> None:
        u, v = self.ends(attributes)
        kind = attributes.get("type")
        self._edge = (u, v, kind == "directed" if kind else self._directed)
        own = attributes.get("weight") if self._is_own_weight else None
        self._weight, self._values = self._default_weight if own is None else own, 0

    def _take_value(self, value: str) -> None:
        if self._values and value != self._weight:
            raise InputError("the edge's weight changes over time, so none can be taken")
        self._weight, self._values = value, self._values + 1

    def _add_to_node_default(self, text: str) -> None:
        self._default_node_weight = checked_label(self._default_node_weight + text)

    def _add_to_default(self, text: str) -> None:
        self._default_weight = checked_label(self._default_weight + text)


def read(sample: Sample, options: InputOptions) -> Reading:
    return GexfDocument(options).read(sample.chunks())
