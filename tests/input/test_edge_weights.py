"""Weights that stay in the graph, from every format and object."""

import json
import pickle
import random
from decimal import Decimal
from fractions import Fraction

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
import scipy.io
import scipy.sparse

import parmce
from parmce import _core
from support.commands import run
from support.reading import (
    as_file,
    lines,
    notes_on,
    read_text,
    saved_by,
    sketch,
    weights_of,
    workbook,
)

SIZE = 9


def random_weights(seed):
    """On the vertices 1 to SIZE, none of them isolated. Some have 17 digits."""
    rng = random.Random(seed)
    pairs = {(v, v + 1) for v in range(1, SIZE)}
    pairs |= {tuple(sorted(rng.sample(range(1, SIZE + 1), 2))) for _ in range(12)}
    kinds = (lambda: rng.randint(1, 30) / 10, rng.random, lambda: rng.random() / 1000)
    return {pair: rng.choice(kinds[: 1 + seed % 3])() for pair in sorted(pairs)}


def as_networkx(triples):
    graph = nx.Graph()
    graph.add_nodes_from(range(1, SIZE + 1))
    graph.add_weighted_edges_from(triples)
    return graph


def dense(triples):
    return nx.to_numpy_array(as_networkx(triples))


def frame(triples):
    return pd.DataFrame(triples, columns=["source", "target", "score"])


def rows(triples, pattern):
    return "".join(pattern.format(*triple) + "\n" for triple in triples)


def named_rows(triples):
    return (f"{v} {' '.join(map(str, row))}\n" for v, row in enumerate(dense(triples).tolist(), 1))


def metis(triples):
    lists = as_networkx(triples).adj.values()
    body = (" ".join(f"{w} {data['weight']}" for w, data in row.items()) for row in lists)
    return f"{SIZE} {len(triples)} 1\n" + "\n".join(body) + "\n"


def file(write, **options):
    return lambda triples, **more: parmce.read_graph(as_file(write(triples)), **options, **more)


def made(convert):
    return lambda triples, **more: parmce.Graph(convert(triples), **more)


def from_zero(triples):
    return scipy.sparse.csr_array(np.pad(dense(triples), (1, 0)))


SOURCES = {
    "edges": file(lambda t: rows(t, "{} {} {}")),
    "decimal commas": file(lambda t: "from;to;weight\n" + rows(t, "{};{};{}").replace(".", ",")),
    "dictionaries": file(lambda t: rows(t, "{} {} {{'w': {}}}"), weight_column="w"),
    "konect": file(lambda t: "% sym posweighted\n" + rows(t, "{} {} {} 7")),
    "string": file(lambda t: "protein1 protein2 fusion combined_score\n" + rows(t, "{} {} 0 {}")),
    "matrix": file(lambda t: pd.DataFrame(dense(t)).to_csv(header=False, index=False)),
    "phylip": file(lambda t: f"{SIZE}\n" + "".join(named_rows(t)), format="phylip"),
    "mtx": file(lambda t: saved_by(lambda f: scipy.io.mmwrite(f, from_zero(t)[1:, 1:]))),
    "dense mtx": file(lambda t: saved_by(lambda f: scipy.io.mmwrite(f, dense(t)))),
    "dimacs": file(lambda t: f"p edge {SIZE} {len(t)}\n" + rows(t, "e {} {} {}")),
    "metis": file(metis, format="metis"),
    "pajek": file(lambda t: f"*Vertices {SIZE}\n*Edges\n" + rows(t, "{} {} {}"), mutual=True),
    "gml": file(lambda t: saved_by(nx.write_gml, as_networkx(t))),
    "graphml": file(lambda t: saved_by(nx.write_graphml, as_networkx(t)), mutual=True),
    "gexf": file(lambda t: saved_by(nx.write_gexf, as_networkx(t))),
    "dot": file(lambda t: "graph {\n" + rows(t, '{} -- {} [weight="{}"]') + "}"),
    "json": file(lambda t: json.dumps([{"from": u, "to": v, "value": w} for u, v, w in t])),
    "xlsx": file(
        lambda t: workbook(s=[("source", "target", "w"), *((*e[:2], str(e[2])) for e in t)])
    ),
    "parquet": file(lambda t: saved_by(frame(t).to_parquet)),
    "npz": file(lambda t: saved_by(lambda f: scipy.sparse.save_npz(f, from_zero(t)))),
    "triples": made(list),
    "records": made(lambda t: np.array(t, "i8,i8,f8")),
    "pandas": made(frame),
    "polars": made(lambda t: pl.DataFrame(t, ["source", "target", "weight"], orient="row")),
    "matrix frame": made(lambda t: nx.to_pandas_adjacency(as_networkx(t))),
    "networkx": made(as_networkx),
    "multigraph": made(
        lambda t: nx.MultiDiGraph([(u, v, {"weight": x}) for u, v, w in t for x in (w / 2, w)])
    ),
    "igraph": made(lambda t: igraph.Graph.TupleList(t, weights=True)),
    "sparse": made(from_zero),
}


@pytest.mark.parametrize("source", SOURCES)
def test_every_source_gives_its_weights_exactly(source):
    for seed in range(6):
        weights, least = random_weights(seed), [None, 0.5][seed % 2]
        triples = [(*pair, weight) for pair, weight in weights.items()]
        graph = SOURCES[source](triples, edge_weights=True, min_weight=least)
        found = {tuple(map(int, pair)): weight for pair, weight in weights_of(graph).items()}
        assert found == {e: Fraction(str(w)) for e, w in weights.items() if w >= (least or 0)}
    assert weights_of(SOURCES[source](triples, min_weight=0.5)) is None


def read(text, **options):
    return weights_of(parmce.read_graph(as_file(lines(text)), edge_weights=True, **options))


@pytest.mark.parametrize("threads", [1, 3])
def test_of_repeated_edges_the_greatest_counts(threads):
    rng, expected = random.Random(threads), {}
    edges = [(rng.randrange(300), rng.randrange(300), rng.randrange(40)) for _ in range(300_000)]
    for u, v, weight in edges:
        pair = str(min(u, v)), str(max(u, v))
        expected[pair] = max(expected.get(pair, 0), weight)
    found = read(rows(edges, "{} {} {}e-1").encode(), threads=threads)
    assert found == {e: Fraction(w, 10) for e, w in expected.items() if e[0] != e[1]}


@pytest.mark.parametrize(
    ("text", "expected", "options"),
    [
        ("a b 0 / b c -0.0 / c a 2", {"ab": 0, "bc": 0, "ac": 2}, {}),
        ("a b -3 / b a 2", {"ab": 3}, {"absolute": True}),
        ("a b -3 / b c NA / c a 2", {"ac": 2}, {"min_weight": 0}),
        ("a b 1 / b a 2 / b c 1e-90", {"ab": 2}, {"mutual": True}),
        ("a a -1 / b b inf / c c NA / d / a b 2", {"ab": 2}, {}),
        ("a b 9007199254740993 / b c 1e+1", {"ab": 2**53 + 1, "bc": 10}, {}),
        ("a b 0.10000000000000000001", {"ab": Fraction(10**19 + 1, 10**20)}, {}),
        ("a b 1e36 / b c 1", {"ab": 10**36, "bc": 1}, {}),
        ("a b 1." + "0" * 60, {"ab": 1}, {}),
        ('source,target,weight / a,b,"1,234.50"', {"ab": Fraction("1234.5")}, {}),
        (",a,b,c / a,-1,2,NA / b,2,inf,0 / c,NA,0,1", {"ab": 2}, {}),
        ("*Vertices 3 / *Edges / 1 2 / 2 3 4", {"12": 1, "23": 4}, {}),
        ("%%MatrixMarket matrix coordinate real skew-symmetric / 2 2 1 / 2 1 -4", {"12": 4}, {}),
        (
            "%%MatrixMarket matrix coordinate complex general / 2 2 1 / 2 1 3 4",
            {"12": 5},
            {"absolute": True},
        ),
    ],
)
def test_the_weight_of_a_row(text, expected, options):
    assert read(text, **options) == {tuple(pair): weight for pair, weight in expected.items()}


@pytest.mark.parametrize(
    ("text", "message", "options"),
    [
        ("a b 1 / b c -2", "line 2: the weight '-2' is negative.*`absolute`", {}),
        ("a b 1 / b c -2", "is negative", {"min_weight": -5}),
        ("a b 1 / b c inf", "line 2: .* not a finite", {}),
        ("a b 1 / b c NA / c d", "2 edges have a missing weight.*`min_weight=0`", {}),
        ("a b 1e38 / b c 1", "limit of 37 digits", {}),
        ("a b 3e37 / b c 3e37 / c d 1", "limit of 37 digits", {}),
        ("a b 0." + "1" * 50, "line 1: .*limit of 37 digits", {}),
        ("a b 1e-99999999999999999999", "limit of 37 digits", {}),
        ("a b / b c", "needs weights, and no edge has one", {}),
        ("graph { a -- b }", "needs weights, and no edge has one", {}),
        ("p edge 2 1 / e 1 2", "needs weights, and no edge has one", {}),
        ("%%MatrixMarket matrix coordinate pattern general / 2 2 1 / 2 1", "has none", {}),
        ("a b c", "has no weights; `count_repeats`", {"format": "groups"}),
        ("# parmce graph 1 / a b", "no weights", {}),
        ("a b 1", "less is better", {"max_weight": 2}),
    ],
)
def test_weights_that_cannot_be_kept(text, message, options):
    with pytest.raises(parmce.Error, match=message):
        read(text, **options)


@pytest.mark.parametrize(
    "weight", [0.1, np.float32(0.1), Decimal("0.10"), "0.1", 10**30 + 1, np.int64(2**62 + 1), 1e22]
)
def test_a_number_means_what_it_prints_as(weight):
    expected = [Fraction(str(weight))]
    graph = parmce.Graph([(0, 1, weight), (2, 2)], edge_weights=True)
    assert [*weights_of(graph).values()] == expected
    if isinstance(weight, float | np.number):
        matrix = scipy.sparse.csr_array(np.array([[-weight, weight], [weight, -weight]]))
        table = pd.DataFrame({"source": [0], "target": [1], "weight": [weight]})
        for source in (matrix, table):
            assert [*weights_of(parmce.Graph(source, edge_weights=True)).values()] == expected


@pytest.mark.parametrize(
    "source", [[(1, 2)], np.array([[1, 2]]), nx.path_graph(3), igraph.Graph([(0, 1)])]
)
def test_an_object_without_weights(source):
    with pytest.raises(parmce.Error, match="no edge has one"):
        parmce.Graph(source, edge_weights=True)


def test_a_graph_says_if_it_has_no_weights():
    triples = [("a", "b", 0.5)]
    kept = parmce.Graph(triples, edge_weights=True)
    assert weights_of(parmce.Graph(kept, edge_weights=True)) == {("a", "b"): 0.5}
    with pytest.raises(parmce.Error, match="make it with `edge_weights=True`"):
        parmce.Graph(parmce.Graph(triples), edge_weights=True)


@pytest.mark.parametrize(
    ("weights", "exponent"), [((200, 3000), 2), ((0.25, 7), -2), ((0, 0), 0), ((0, 1e300), 300)]
)
def test_the_unit_is_the_greatest_power_of_ten(weights, exponent):
    graph = parmce.Graph(zip("ab", "bc", weights, strict=True), edge_weights=True)
    assert graph._contents.core.edge_weight_exponent == exponent


@pytest.mark.parametrize("seed", range(6))
def test_weights_survive_a_subgraph_and_a_pickle(seed):
    graph = parmce.Graph([(*e, w) for e, w in random_weights(seed).items()], edge_weights=True)
    labels = set(random.Random(seed).sample(graph.labels, 3 + seed))
    expected = {pair: weight for pair, weight in weights_of(graph).items() if {*pair} <= labels}
    for protocol in (2, 5):
        assert weights_of(pickle.loads(pickle.dumps(graph.subgraph(labels), protocol))) == expected


@pytest.mark.parametrize(
    ("exponent", "low", "high"),
    [
        (0, [1], []),
        (0, [1, 2], []),
        (0, [1, 1], [1]),
        (0, [0, 0], [2**63] * 2),
        (10**6, [1, 1], []),
    ],
)
def test_damaged_weights_are_refused(exponent, low, high):
    arrays = parmce.Graph([(0, 1)])._contents.core.arrays()
    with pytest.raises(parmce.Error, match="damaged"):
        _core.graph.Graph(*arrays, 0, 0, exponent, np.array(low, "u8"), np.array(high, "u8"))


def test_a_note_says_where_the_weights_are():
    assert "the weights are in column 3" in notes_on("a b 1\n", edge_weights=True)[-1]


def test_advice_names_only_what_the_call_takes():
    with pytest.raises(parmce.Error, match=r"`max_weight` or `edge_weights`$"):
        parmce.Graph([], absolute=True)
    with pytest.raises(parmce.Error, match=r"`min_weight` or `max_weight`$"):
        parmce.count([], absolute=True)


def test_groups_skip_a_closing_comment():
    text = '"#" #a b # 11.5\n#a c,d # 0\ne # 1e-7\n'
    assert read_text(text, format="groups") == sketch("#~#a;#~b;#a~b;#a~c,d;e")


def test_a_label_that_looks_like_a_comment_reads_back(tmp_path):
    (tmp_path / "g.csv").write_text('source,target\n!,"#"\n!,#a\n"#",#a\n#a,# b\n')
    written = run("enumerate", tmp_path / "g.csv", "--comments", "").stdout
    scored = written.replace("\n", " # 3\n")
    assert read_text(scored, format="groups") == sketch("!~#;!~#a;#~#a;#a~# b")
