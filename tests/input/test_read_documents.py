"""JSON, GEXF and DOT: as people type them, and as NetworkX and igraph write them."""

import json
import random
from itertools import combinations

import igraph
import networkx as nx
import pytest

from parmce._errors import InputError
from support.reading import Trickle, case, graph_of, read_text, sketch

PATH = "a~b;b~c"
ABC = '<nodes><node id="a"/><node id="b"/><node id="c"/></nodes>'


def gexf(graph, attributes=""):
    return f'<?xml version="1.0"?><gexf><graph {attributes}>{graph}</graph></gexf>'


def links(*pairs, keys=("source", "target")):
    return [dict(zip(keys, pair, strict=True)) for pair in pairs]


def nodes(key, *values):
    return [{key: value} for value in values]


def as_json(document, expected, **options):
    return case(json.dumps(document), expected, **options)


READ = [
    as_json({"nodes": [], "links": []}, ""),
    as_json({"nodes": nodes("id", "a", 7)}, "a;7"),
    as_json({"nodes": nodes("name", *"abcd"), "links": links((0, 1), (1, 2))}, PATH + ";d"),
    as_json({"nodes": nodes("name", *"aac"), "links": links((0, 1))}, "0~1;2"),
    as_json({"nodes": nodes("name", *"abc"), "links": links("ab", "bc")}, PATH),
    as_json({"nodes": nodes("id", *"abc"), "links": links((0, 1), (1, 2))}, PATH),
    as_json({"nodes": nodes("id", 2, 0, 1), "links": links((0, 1))}, "0~1;2"),
    as_json({"nodes": nodes("id", *"ab"), "links": links(nodes("id", *"ab"))}, "a~b"),
    as_json(
        {"nodes": nodes("id", [0, 1], [0, 2]), "edges": links(([0, 1], [0, 2]))}, "(0, 1)~(0, 2)"
    ),
    as_json({"nodes": list("abc"), "edges": links("ab", "bc", keys=("from", "to"))}, PATH),
    as_json(
        {"graph": {"nodes": {"1": {"label": "a"}, "2": {"label": "b"}}, "edges": links("12")}},
        "a~b",
    ),
    as_json(nodes("data", *nodes("id", *"abd"), *links("ab")), "a~b;d"),
    as_json(links("ab", "bc"), PATH),
    as_json([["a", "b"], ["b", "c"]], PATH),
    as_json([[1, 2, {"weight": 1}], [2, 3, {"weight": 5}]], "1;2~3", min_weight=2),
    as_json({"nodes": list("abcd"), "edges": [["a", "b"], ["b", "c"]]}, PATH + ";d"),
    as_json({"links": links("ab", "ba", "bc")}, "a~b;c", mutual=True),
    as_json({"directed": False, "links": links("ab", "bc")}, PATH, mutual=True),
    case(
        '{"links": [{"source": 1.0, "target": 12345678901234567890123}]}',
        "1~12345678901234567890123",
    ),
    case(gexf(f'<edges><edge source="a" target="b"/></edges>{ABC}'), "a~b;c", mutual=True),
    case(
        gexf(
            f'{ABC}<edge source="a" target="b"/><edge source="b" target="c" type="mutual"/>',
            'defaultedgetype="directed"',
        ),
        "a;b~c",
        mutual=True,
    ),
    case(
        gexf(f'{ABC}<edge source="a" target="b"/><edge source="b" target="c" weight="2"/>'),
        "a~b;c",
        max_weight=1,
    ),
    case(
        gexf(
            '<attributes class="edge"><attribute id="0" title="Cost"><default>9</default>'
            f'</attribute></attributes>{ABC}<edge source="a" target="b" weight="1"/>'
            '<edge source="b" target="c"><attvalues><attvalue for="0" value="1"/></attvalues>'
            "</edge>"
        ),
        "a;b~c",
        max_weight=1,
        weight_column="cost",
    ),
    case(gexf('<node id="1" label="a"><nodes><node id="2" label="b"/></nodes></node>'), "a;b"),
    case("graph{a--b--c}", PATH),
    case(
        '/* a */ // b / STRICT DiGraph "G" { / # 1 / a -> b; "b" -> c [x=1, y="]"][z] / d }',
        PATH + ";d",
    ),
    case("graph { rankdir=LR; node [shape=box]; b -- {a c}; graph [label=x] }", PATH),
    case("graph { {a; c} -- subgraph s { b } }", PATH),
    case("graph { subgraph s { a } subgraph s { {c} } -- b }", PATH),
    case("graph { a, c -- b:port:n }", PATH),
    case(
        'graph { "a" + "1" -- "say \\"x\\"" -- -1.5 -- é -- <<b>x</b>> }',
        'a1~say "x";say "x"~-1.5;-1.5~é;é~<b>x</b>',
    ),
    case('graph { "node" -- "a\\\nb" }', "node~ab"),
    case('graph { 1 [label=a] 2 [label="b"] c [label="\\N"] 1 -- 2 -- c }', PATH),
    case("graph { 1 [label=a] 2 [label=a] 1 -- 2 }", "1~2"),
    case(
        "digraph { a -> b [dir=both]; b -> c; c -> d; c -> d [dir=back] }", "a~b;c~d", mutual=True
    ),
    case(
        "graph { edge [weight=9] {edge [weight=1] c -- d} a -- b; b -- c [weight=1] }",
        "a~b;c;d",
        min_weight=2,
    ),
    # As Graphviz's gvpr reads them.
    case("graph { subgraph p { subgraph s { a } } subgraph s { b } -- c }", "a;b~c"),
    *(
        case(text, "a;b~c", min_weight=3)
        for text in (
            "strict graph { a -- b [weight=5]; b -- a [weight=1]; b -- c [weight=4] }",
            "strict graph { edge [weight=1] a -- b; edge [weight=5] a -- b -- c }",
            "graph { a -- b [key=k, weight=5]; a -- b [key=k, weight=1]; b -- c [weight=4] }",
            "graph { edge [weight=5] subgraph s { edge [weight=1] } subgraph s { a -- b } b -- c }",
            "graph { subgraph s { a } edge [weight=5] subgraph s { b -- c } }",
        )
    ),
]


@pytest.mark.parametrize(("text", "expected", "options"), READ)
def test_reads(text, expected, options):
    assert read_text(text, **options) == sketch(expected)


REFUSED = [
    case('{"nodes": [ / {"id": 1}, / {"id"', "line [34].*cut short"),
    case('{"source": 1, "target": 2} / {"source": 2, "target": 3}', "JSON Lines"),
    case("[" * 200_000, "nested deeper|cut short"),
    case('{"links": [{"source": "\\ud800", "target": 1}]}', "not valid Unicode"),
    as_json({"a": ["b", "c"]}, "no list of `links`"),
    as_json([[0, 1, 1], [1, 0, 1], [1, 1, 0]], "no list of `links`"),
    as_json([[1, 2], [3]], "no list of `links`"),
    as_json({"nodes": nodes("id", *"ab"), "ties": links("ab")}, "no list of `links`"),
    as_json({"nodes": nodes("id", *"ab"), "links": links("ac")}, "edge 1: no node has the id 'c'"),
    as_json({"nodes": nodes("id", *"aa"), "links": []}, "node 2: a second node"),
    as_json({"links": links(("a", None))}, "edge 1"),
    as_json({"links": [{"a": 1, "b": 2}]}, "edge 1 lacks"),
    as_json([{"numberVerification": []}], "CX"),
    case(gexf(f'{ABC} / <edge source="a" target="x"/>'), "line 2.*no node has the id"),
    case(gexf(ABC)[:-9], "cut short"),
    case(
        '<!DOCTYPE gexf [<!ENTITY x SYSTEM "other.txt">]><gexf>&x;</gexf>',
        "entities",
        format="gexf",
    ),
    case("graph { / a -- b", "line 3.*end of the file"),
    case("graph { a -- }", "other end"),
    case("graph { / a-b -- c }", "line 2.*double quotes"),
    case("graph { 1.2.3 -- c }", "double quotes"),
    case('graph { "a -- b }', "never closed"),
    case("graph { a } / graph { b }", "line 2.*only one"),
    case("graph " + "{" * 2000, "nested deeper"),
]


@pytest.mark.parametrize(("text", "cause", "options"), REFUSED)
def test_refuses(text, cause, options):
    with pytest.raises(InputError, match=cause):
        read_text(text, **options)


def test_two_subgraphs_that_would_join_too_many_pairs_are_refused(monkeypatch):
    monkeypatch.setattr("parmce._core.memory_limit", lambda: 2 * 10**9)
    left, right = (" ".join(f"{side}{v}" for v in range(20_000)) for side in "uv")
    with pytest.raises(InputError, match="more than memory can hold"):
        read_text(f"graph {{ {{{left}}} -- {{{right}}} }}")


@pytest.mark.parametrize("rows_before", [0, 5000])
def test_a_tag_may_reach_its_limit_and_not_pass_it(rows_before):
    def with_tag(size):
        tag = '<node id="a" x="{}"/>'
        return gexf("<x/>\n" * rows_before + tag.format("x" * (size - len(tag) + 2)))

    assert read_text(with_tag(4 << 20)) == sketch("a")
    for size in (1 + (4 << 20), 6 << 20):
        with pytest.raises(InputError, match="limit of 4 MiB"):
            read_text(with_tag(size))


def from_igraph(graph, path):
    converted = igraph.Graph.from_networkx(graph, vertex_attr_hashable="name")
    converted.write_dot(str(path))


WRITERS = {
    "node-link": lambda graph, path: path.write_text(json.dumps(nx.node_link_data(graph))),
    "adjacency": lambda graph, path: path.write_text(
        json.dumps(nx.adjacency_data(graph), indent=1)
    ),
    "cytoscape": lambda graph, path: path.write_text(json.dumps(nx.cytoscape_data(graph))),
    "gexf": nx.write_gexf,
    "pydot": lambda graph, path: path.write_text(nx.nx_pydot.to_pydot(graph).to_string()),
    "igraph": from_igraph,
}


@pytest.mark.filterwarnings("ignore::FutureWarning", "ignore::DeprecationWarning")
@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph])
def test_round_trips(writer, kind, tmp_path):
    for seed in range(4):
        rng = random.Random(seed)
        labels = [rng.choice(["{}", "v{}", "Zoë {}", "a-{}", "<{}&"]).format(v) for v in range(15)]
        graph = kind()
        graph.add_nodes_from(labels)
        for u, v in rng.sample(list(combinations(labels, 2)), 30):
            graph.add_edge(u, v, weight=rng.choice([-2.5, 1e-7, 0.5, 3.0]))
        WRITERS[writer](graph, tmp_path / "graph")
        assert read_text(Trickle((tmp_path / "graph").read_bytes(), rng, 99)) == graph_of(
            graph.edges(), labels
        )
        strong = [(u, v) for u, v, weight in graph.edges(data="weight") if abs(weight) >= 1]
        assert read_text(tmp_path / "graph", min_weight=1, absolute=True) == graph_of(
            strong, labels
        )
