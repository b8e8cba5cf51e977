"""Parses DOT. Subgraphs are kept on a stack, and never recursed into."""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from itertools import pairwise, product
from typing import NoReturn

from parmce import _core
from parmce._core.reading import MAX_NESTING
from parmce._errors import InputError
from parmce._read.feeding import Reading
from parmce._read.formats.named_graph import NAME_KEYS, NODE_WEIGHT_KEY, NamedGraph
from parmce._read.options import InputOptions
from parmce._read.sample import Sample, cite, count_lines

# A numeral may have an exponent, which Graphviz lacks but other programs write.
_TOKEN = re.compile(
    r"""[ \t\r\n\f\v]*(?:
        (?P<mark>--|->|[{}\[\];,=:+])
      | (?P<word>-?(?:\.[0-9]+|[0-9]+(?:\.[0-9]*)?)(?:[eE][-+]?[0-9]+)?(?![\w.])
            | [0-9A-Za-z_\x80-\U0010ffff]+(?!\.))
      | "(?P<quoted>[^"\\]*(?:\\[\s\S][^"\\]*)*)"
      | (?P<comment>//[^\r\n]*|\#[^\r\n]*|/\*[\s\S]*?\*/)
      | (?P<html><)
      | (?P<end>\Z)
      | (?P<other>[^ \t\r\n\f\v]+))""",
    re.VERBOSE,
)
_KEYWORDS = {"strict", "graph", "digraph", "subgraph", "node", "edge"}
_ID, _HTML, _END = "a name", "HTML", "the end of the file"
_BYTES_PER_PAIR = 16  # While the graph is built.

Attributes = dict[str, str]


class _Tokens:
    """`kind` is a mark or a keyword as it is spelled, or else one of the three kinds above."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._start = self._end = 0
        self.kind = self.text = ""  # Until the first `advance`.

    def line(self) -> int:
        return 1 + count_lines(self._text[: self._start].encode())

    def advance(self) -> str:
        """Return the text of the token that it leaves."""
        left, group = self.text, "comment"
        while group == "comment":
            token = _TOKEN.match(self._text, self._end)
            assert token is not None and token.lastgroup is not None
            group = token.lastgroup
            self._start, self._end = token.start(group), token.end()
            text = token[group]
        if group == "mark":
            self.kind = text
        elif group == "word":
            self.kind = text.lower() if text.lower() in _KEYWORDS else _ID
        elif group == "quoted":
            self.kind, text = (
                _ID,
                re.sub(r'\\(\\|"|\r?\n)', _unescaped, text) if "\\" in text else text,
            )
        elif group == "html":
            self.kind, text = _HTML, self._html()
        elif group == "end":
            self.kind = _END
        elif text.startswith(('"', "/*")):
            raise InputError("a quote or a comment is never closed")
        else:
            raise InputError(f"{cite(text)} is not DOT; put such a name in double quotes")
        self.text = text
        return left

    def skip(self, kind: str) -> bool:
        if self.kind != kind:
            return False
        self.advance()
        return True

    def expect(self, kind: str) -> None:
        if not self.skip(kind):
            self.refuse(f"`{kind}`")

    def name(self) -> str:
        if self.kind not in (_ID, _HTML):
            self.refuse(_ID)
        parts = [self.advance()]
        while self.skip("+"):
            parts.append(self.advance() if self.kind == _ID else self.refuse(_ID))
        return "".join(parts)

    def refuse(self, expected: str) -> NoReturn:
        raise InputError(
            f"expected {expected}, not {_END if self.kind == _END else cite(self.text)}"
        )

    def _html(self) -> str:
        depth = 0
        for bracket in re.compile("[<>]").finditer(self._text, self._start):
            depth += 1 if bracket[0] == "<" else -1
            if depth == 0:
                self._end = bracket.end()
                return self._text[self._start + 1 : bracket.start()]
        raise InputError("a `<` is never closed")


def _unescaped(escape: re.Match[str]) -> str:
    return {'"': '"', "\\": escape[0]}.get(escape[1], "")


@dataclass
class _Scope:
    """A graph or a subgraph. One that is opened again in the same parent goes on."""

    own_defaults: dict[str, Attributes] = field(default_factory=lambda: {"node": {}, "edge": {}})
    # With those of its parents, for the nodes and edges that are first met from here on.
    defaults: dict[str, Attributes] = field(default_factory=lambda: {"node": {}, "edge": {}})
    members: dict[int, None] = field(default_factory=dict)
    subgraphs: dict[str, _Scope] = field(default_factory=dict)
    # The groups of vertices that the statement under way has joined so far.
    chain: list[Collection[int]] = field(default_factory=list)


class DotDocument:
    def __init__(self, text: str, options: InputOptions) -> None:
        self._tokens = _Tokens(text)
        self._graph = NamedGraph(options)
        self._weight_key = str(options.weight_column or "weight")
        self._scopes = [_Scope()]
        self._directed = self._strict = False
        self._uses_attributes = options.weighs or options.mutual or options.count_repeats
        # Those that a later statement may change, by their ends and their key.
        self._open_edges: dict[tuple[int, int, str], Attributes] = {}
        self._pairs_left = _core.memory_limit() // _BYTES_PER_PAIR

    def read(self) -> Reading:
        tokens = self._tokens
        try:
            tokens.advance()
            self._read_opening()
            while self._scopes:
                self._read_statement()
            tokens.skip(";")
            if tokens.kind != _END:
                raise InputError("more follows the graph; a file may hold only one")
            for (u, v, _), attributes in self._open_edges.items():
                self._add_edge(u, v, attributes)
        except InputError as error:
            raise InputError(f"line {tokens.line()}: {error}") from None
        return self._graph.build(self._weight_key)

    def _read_opening(self) -> None:
        tokens = self._tokens
        self._strict = tokens.skip("strict")
        self._directed = tokens.skip("digraph")
        if not self._directed:
            tokens.expect("graph")
        if tokens.kind != "{":
            tokens.name()
        tokens.expect("{")

    def _read_statement(self) -> None:
        """Or as much of one as comes before a subgraph, or after."""
        tokens, scope = self._tokens, self._scopes[-1]
        if tokens.kind in (_ID, _HTML):
            name = tokens.name()
            if not scope.chain and tokens.skip("="):
                tokens.name()
            else:
                self._go_on(self._read_nodes(name), are_nodes=True)
        elif tokens.kind in ("subgraph", "{"):
            self._open_subgraph()
        elif scope.chain:
            tokens.refuse("the other end of the edge")
        elif tokens.kind in ("graph", "node", "edge"):
            owner = tokens.advance().lower()
            attributes = self._read_attributes()
            if owner != "graph":
                scope.own_defaults[owner].update(attributes)
                scope.defaults[owner] = scope.defaults[owner] | attributes
        elif tokens.skip("}"):
            self._scopes.pop()
            if len(self._scopes) > 1:
                self._scopes[-1].members.update(scope.members)
            if self._scopes:
                self._go_on(scope.members, are_nodes=False)
        elif not tokens.skip(";"):
            tokens.refuse("a statement or `}`")

    def _read_nodes(self, name: str) -> list[int]:
        tokens, vertices = self._tokens, []
        weight = self._scopes[-1].defaults["node"].get(NODE_WEIGHT_KEY)
        while True:
            if weight and self._graph.find(name) is None:
                self._graph.weigh(self._graph.number(name), weight)
            vertices.append(self._graph.number(name))
            while tokens.skip(":"):  # A port.
                tokens.name()
            if not tokens.skip(","):
                break
            name = tokens.name()
        if len(self._scopes) > 1:
            self._scopes[-1].members.update(dict.fromkeys(vertices))
        return vertices

    def _open_subgraph(self) -> None:
        tokens, outer = self._tokens, self._scopes[-1]
        scope = _Scope()
        if tokens.skip("subgraph") and tokens.kind != "{":
            scope = outer.subgraphs.setdefault(tokens.name(), scope)
        scope.defaults = {of: outer.defaults[of] | own for of, own in scope.own_defaults.items()}
        if len(self._scopes) > MAX_NESTING:
            raise InputError(f"subgraphs are nested deeper than the limit of {MAX_NESTING}")
        tokens.expect("{")
        self._scopes.append(scope)

    def _go_on(self, vertices: Collection[int], *, are_nodes: bool) -> None:
        """After some nodes or a subgraph comes either an edge or the end of the statement."""
        tokens, scope = self._tokens, self._scopes[-1]
        scope.chain.append(vertices)
        if tokens.kind in ("--", "->"):
            tokens.advance()
            return
        chain, scope.chain = scope.chain, []
        attributes = self._read_attributes()
        if len(chain) > 1:
            self._join(chain, scope.defaults["edge"], attributes)
        elif are_nodes:
            for vertex in vertices:
                self._graph.weigh(vertex, attributes.get(NODE_WEIGHT_KEY, ""))
            for key, vertex in product(NAME_KEYS, vertices):
                if "\\N" not in attributes.get(key, "\\N"):  # It stands for the id.
                    self._graph.name(vertex, key, attributes[key])

    def _read_attributes(self) -> Attributes:
        tokens, attributes = self._tokens, {}
        while tokens.skip("["):
            while not tokens.skip("]"):
                key = tokens.name()
                if tokens.skip("="):
                    is_markup = tokens.kind == _HTML
                    value = tokens.name()
                    attributes[key] = "" if is_markup else value
                if tokens.kind in (",", ";"):
                    tokens.advance()
        return attributes

    def _join(self, chain: list[Collection[int]], defaults: Attributes, given: Attributes) -> None:
        self._pairs_left -= sum(len(sources) * len(targets) for sources, targets in pairwise(chain))
        if self._pairs_left < 0:
            raise InputError("the edges up to this statement are more than memory can hold")
        attributes = defaults | given
        is_open = self._uses_attributes and (self._strict or "key" in given)
        for sources, targets in pairwise(chain):
            for u, v in product(sources, targets):
                if not is_open:
                    self._add_edge(u, v, attributes)
                    continue
                # The same edge again takes what its statement gives, but no defaults.
                ends = (u, v) if self._directed or u < v else (v, u)
                edge = *ends, "" if self._strict else given["key"]
                earlier = self._open_edges.get(edge)
                self._open_edges[edge] = attributes if earlier is None else earlier | given

    def _add_edge(self, u: int, v: int, attributes: Attributes) -> None:
        way = attributes.get("dir")
        directed = self._directed and way not in ("none", "both")
        ends = (v, u) if way == "back" else (u, v)
        self._graph.add_edge(*ends, directed, attributes.get(self._weight_key, ""))


def read(sample: Sample, options: InputOptions) -> Reading:
    return DotDocument(b"".join(sample.chunks()).decode(), options).read()
