"""The elements of GraphML."""

from __future__ import annotations

from parmce._errors import InputError
from parmce._read.feeding import Reading
from parmce._read.formats.named_graph import NAME_KEYS, NODE_WEIGHT_KEY, checked_label
from parmce._read.formats.xml_document import XmlDocument
from parmce._read.options import InputOptions
from parmce._read.sample import Sample

_DRAWN_LABEL = "yEd"


class GraphmlDocument(XmlDocument):
    def __init__(self, options: InputOptions) -> None:
        super().__init__(options)
        self._directed: list[bool] = []  # The default of each open graph.
        self._nodes: list[int] = []  # Open nodes; a node may hold a graph.
        self._name_keys: dict[str, str] = {}
        self._weight_keys: set[str] = set()
        self._default_weight = ""
        self._node_weight_keys: set[str] = set()
        self._default_node_weight = ""
        self._key = ""
        self._edge = (0, 0, False)
        self._weight = ""
        self._text = ""

    def start(self, tag: str, parent: str | None, attributes: dict[str, str]) -> None:
        if parent == "graph":
            if tag == "edge":
                self._start_edge(attributes)
            elif tag == "node":
                self._nodes.append(self.graph.declare(attributes.get("id")))
                self.graph.weigh(self._nodes[-1], self._default_node_weight)
            elif tag == "hyperedge":
                raise InputError(
                    "hyperedges are not supported; write the members of each on a line"
                )
        elif parent is None and tag != "graphml":
            kind = "XGMML, and " if tag == "graph" and "XGMML" in str(attributes) else "XML, but "
            raise InputError(f"this is {kind}<{tag[:60]}> is not GraphML; export it as GraphML")
        elif tag == "data":
            self._key = attributes.get("key", "")
            of_nodes = self._key in self._name_keys or self._key in self._node_weight_keys
            if of_nodes if parent == "node" else self._key in self._weight_keys:
                self._collect_text()
        elif tag in ("default", "NodeLabel"):
            self._collect_text()
        elif tag == "key":
            self._declare_key(attributes)
        elif tag == "graph":
            if parent == "graphml":
                self.open_graph()
            self._directed.append(attributes.get("edgedefault") != "undirected")
        elif tag in ("node", "edge") and parent == "graphml":
            raise InputError(f"<{tag}> stands outside the <graph>")

    def end(self, tag: str, parent: str | None) -> None:
        if parent == "graph":
            if tag == "edge":
                self.graph.add_edge(*self._edge, self._weight)
            elif tag == "node":
                self._nodes.pop()
        elif tag == "graph" and self._directed:
            self._directed.pop()
        elif self.parser.CharacterDataHandler is not None:
            self.parser.CharacterDataHandler = None
            self._use_text(tag, parent, self._text)

    def _collect_text(self) -> None:
        self._text = ""
        self.parser.CharacterDataHandler = self._add_text

    def _add_text(self, text: str) -> None:
        self._text = checked_label(self._text + text)

    def _use_text(self, tag: str, parent: str | None, text: str) -> None:
        if tag == "default":
            if self._key in self._weight_keys:
                self._default_weight = text
            if self._key in self._node_weight_keys:
                self._default_node_weight = text
        elif parent == "edge":
            self._weight = text
        elif (tag, parent) == ("data", "node") and self._key in self._node_weight_keys:
            for vertex in self._nodes[-1:]:
                self.graph.weigh(vertex, text)
        elif self._nodes and (parent == "node" or "edge" not in self.open_tags):
            key = self._name_keys[self._key] if parent == "node" and tag == "data" else _DRAWN_LABEL
            # Line ends around a name are the layout of the file.
            self.graph.name(self._nodes[-1], key, text.strip() if text[:1] == "\n" else text)

    def _declare_key(self, attributes: dict[str, str]) -> None:
        self._key = attributes.get("id", "")
        name = attributes.get("attr.name", self._key).casefold()
        owner = attributes.get("for", "all")
        if owner in ("node", "all") and name in NAME_KEYS:
            self._name_keys[self._key] = name
        if owner in ("node", "all") and name == NODE_WEIGHT_KEY:
            self._node_weight_keys.add(self._key)
        if owner in ("edge", "all") and self.is_weight(name):
            self._weight_keys.add(self._key)

    def _start_edge(self, attributes: dict[str, str]) -> None:
        stated = attributes.get("directed")
        directed = stated in ("true", "1") if stated else self._directed[-1:] != [False]
        u, v = self.ends(attributes)
        self._edge = (u, v, directed)
        self._weight = self._default_weight


def read(sample: Sample, options: InputOptions) -> Reading:
    return GraphmlDocument(options).read(sample.chunks())
