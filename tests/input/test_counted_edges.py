"""Edges that weigh their repeats, or the items that their ends share."""

import random
from collections import Counter, defaultdict
from itertools import combinations

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
import scipy.sparse

import parmce
from support.commands import run, under
from support.public import public
from support.reading import (
    as_file,
    keywords_of,
    lines,
    notes_on,
    read_text,
    saved_by,
    sketch,
    weights_of,
)

BOUNDS = [(None, None), (2, None), (2.5, None), (4, None), (0, 2), (3, 5)]


def check(make, counts, vertices, bounds, **options):
    """`make(**options)` gives the edges of `counts` within the bounds, and on demand the counts."""
    least, most = bounds
    expected = {pair: n for pair, n in counts.items() if (least or 0) <= n <= (most or n)}
    graph = make(min_weight=least, max_weight=most, **options)
    labels = list(map(int, graph.labels))
    assert labels == sorted(vertices)
    assert {(labels[u], labels[v]) for u, v in graph.edges()} == set(expected)
    assert weights_of(graph) is None
    if most is None:
        weights = weights_of(make(min_weight=least, edge_weights=True, **options))
        assert {tuple(map(int, pair)): n for pair, n in weights.items()} == expected


def shared_items(rows):
    holders = defaultdict(set)
    for vertex, item in rows:
        holders[item].add(vertex)
    return Counter(pair for held in holders.values() for pair in combinations(sorted(held), 2))


def text_of(rows, pattern="{} {}"):
    return "".join(pattern.format(*row) + "\n" for row in rows)


def file(write, **options):
    return lambda rows, **more: parmce.read_graph(as_file(write(rows)), **options, **more)


def made(convert, **options):
    return lambda rows, **more: parmce.Graph(convert(rows), **options, **more)


def frame(rows):
    return pd.DataFrame(rows, columns=["source", "target"])


OF_PAIRS = {
    "edges": file(text_of),
    "csv": file(lambda rows: "source,target,weight\n" + text_of(rows, "{},{},-1")),
    "adjlist": file(text_of, format="adjlist"),
    "parquet": file(lambda rows: saved_by(frame(rows).to_parquet)),
    "pairs": made(iter),
    "array": made(np.array),
    "pandas": made(frame),
    "polars": made(lambda rows: pl.DataFrame(rows, ["source", "target"], orient="row")),
}
OF_REPEATS = {
    **OF_PAIRS,
    "groups": file(text_of, format="groups"),
    "gml": file(lambda rows: saved_by(nx.write_gml, nx.MultiGraph(rows))),
    "graphml": file(lambda rows: saved_by(nx.write_graphml, nx.MultiDiGraph(rows))),
    "dot": file(lambda rows: "graph {" + text_of(rows, "{} -- {}") + "}"),
    "multigraph": made(nx.MultiGraph),
    "multidigraph": made(nx.MultiDiGraph),
    "igraph": made(igraph.Graph.TupleList),
}


@pytest.mark.parametrize("source", OF_REPEATS)
def test_an_edge_weighs_its_repeats(source):
    for seed, bounds in enumerate(BOUNDS):
        rng = random.Random(seed)
        rows = [(rng.randrange(9), rng.randrange(9)) for _ in range(120)]
        counts = Counter((min(row), max(row)) for row in rows if row[0] != row[1])
        make = lambda rows=rows, **options: OF_REPEATS[source](rows, **options)  # noqa: E731
        check(make, counts, {v for row in rows for v in row}, bounds, count_repeats=True)


def test_an_edge_weighs_the_groups_that_hold_it():
    for seed, bounds in enumerate(BOUNDS):
        rng = random.Random(seed)
        groups = [rng.choices(range(15), k=rng.randint(1, 7)) for _ in range(50)]
        text = "".join(" ".join(map(str, group)) + "\n" for group in groups)
        rows = [(v, line) for line, group in enumerate(groups) for v in group]
        make = lambda text=text, **options: parmce.read_graph(as_file(text), **options)  # noqa: E731
        options = {"format": "groups", "count_repeats": True}
        check(make, shared_items(rows), {v for v, _ in rows}, bounds, **options)


def test_messages_between_students():
    path = public("streams/CollegeMsg.txt.gz")
    found = run("enumerate", path, "--count-repeats", "--min-weight", 5, "--min-size", 3)
    assert len(found.stdout.splitlines()) == 576


def skewed_rows(seed, vertices=25, items=14, count=150):
    """Every vertex from 0 has an item, and the ids of the two kinds overlap."""
    rng = random.Random(seed)
    chosen = rng.choices(range(items), [1 / (1 + i) for i in range(items)], k=count)
    return [(i if i < vertices else rng.randrange(vertices), x) for i, x in enumerate(chosen)]


def sparse(rows):
    return scipy.sparse.coo_array((np.ones(len(rows), int), tuple(np.transpose(rows))))


def marks(rows):
    return (sparse(rows).toarray() > 0).astype(int)


def crosstab(rows):
    return pd.DataFrame(marks(rows)).add_prefix("item ").rename_axis("user").iloc[::-1]


OF_MEMBERSHIPS = {
    **OF_PAIRS,
    "other side": file(lambda rows: text_of(rows, "x{1} {0}"), columns=(2, 1)),
    "ratings": file(lambda rows: "userId,movieId,rating\n" + text_of(rows, "{},{},4.5")),
    "konect": file(lambda rows: "% bip unweighted\n" + text_of(rows)),
    "named items": made(lambda rows: pd.DataFrame({"p": v, "q": f"x{i}"} for v, i in rows)),
    "any items": made(lambda rows: [(v, frozenset([i])) for v, i in rows]),
    "table": file(lambda rows: crosstab(rows).to_csv()),
    "table from R": file(lambda rows: crosstab(rows).to_csv(index_label=False, sep="\t")),
    "numbered table": file(lambda rows: pd.DataFrame(marks(rows)).to_csv()),
    "counts": file(lambda rows: pd.DataFrame(sparse(rows).toarray()).to_csv(), format="matrix"),
    "sheet": file(lambda rows: saved_by(crosstab(rows).to_excel)),
    "table frame": made(crosstab),
    "boolean frame": made(lambda rows: pd.DataFrame(marks(rows) > 0)),
    "dense": made(marks),
    "sparse": made(sparse),
    "npz": file(lambda rows: saved_by(lambda f: scipy.sparse.save_npz(f, sparse(rows)))),
}


@pytest.mark.parametrize("source", OF_MEMBERSHIPS)
def test_an_edge_weighs_the_items_that_its_ends_share(source):
    for seed, bounds in enumerate(BOUNDS):
        rows = skewed_rows(seed)
        make = lambda rows=rows, **options: OF_MEMBERSHIPS[source](rows, **options)  # noqa: E731
        check(make, shared_items(rows), range(25), bounds, project=True)


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("least", [1, 2, 3, 5, 256, 300])
def test_popular_items_and_vertices_with_very_many(least, threads):
    rng = random.Random(least)
    rows = [(v, -hub) for v in range(400) for hub in range(1, least % 7 + 1) if rng.random() < 0.8]
    rows += [(v, rng.randrange(500)) for v in range(400) for _ in range(rng.randint(1, 4))]
    rows += [(v, item) for v in (3, 77, 200) for item in rng.sample(range(400), 340)]
    make = lambda **options: parmce.Graph(np.array(rows), threads=threads, **options)  # noqa: E731
    check(make, shared_items(rows), range(400), (least, None), project=True)


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("a b / b a / b a / a c / a c", "--count-repeats --mutual --min-weight 2", "a~b;c"),
        ("strict graph { a -- b; a -- b }", "--count-repeats --min-weight 2", "a;b"),
        ("user,item / 1,1 / 2,1 / 3,2 / 4", "--project", "1~2;3;4"),
        ("user,item / a,x / b,NA / c,NA / NA,x / d,x", "--project --missing NA", "a~d;b;c"),
        ("customer,product,remark / ann,tea,late / bo,tea,fine", "--project", "ann~bo"),
        ("name,group / ann,0.5 / bo,0.5 / cy,2", "--project", "ann~bo;cy"),
        (
            "ann tea jam / bo jam tea / cy jam / di",
            "--project --format adjlist --min-weight 2",
            "ann~bo;cy;di",
        ),
        ("1 0 1 0 / 0 1 0 0 / 1 1 1 0", "--project", "1~3;2~3"),
        (
            "Who came /  / name,May,June / ann,x, / bo,X,x / cy,,x / di,,",
            "--project",
            "ann~bo;bo~cy;di",
        ),
        ("user 101 102 / 7 1 0 / 8 1 1 / 9 0 0", "--project", "7~8;9"),
        ("5 0 1 / 6 0 1 / 7 0 1", "--project --columns 1,2", "5~6;6~7;5~7"),
        (
            "%%MatrixMarket matrix coordinate pattern general / 3 5 3 / 1 5 / 3 5 / 2 2",
            "--project",
            "1~3;2",
        ),
    ],
)
def test_small_tables(text, options, expected):
    assert read_text(lines(text), **keywords_of(options)) == sketch(expected)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("user,item / 1,2 / 2,3", "", "two kinds.*--project"),
        ("1 0 1 0 / 0 1 0 0 / 1 1 1 0", "", "--project"),
        ("%%MatrixMarket matrix coordinate pattern general / 3 5 0", "", "--project"),
        ("1 2 1082040961 / 2 3 1082155839", "--min-weight 2", "--count-repeats"),
        ("order,customer,product / 1,1,2 / 1,1,3", "--project", "column 3 .*--columns 1,2"),
        ("name,tea,jam / ann,3,0 / bo,1,2", "--project", "an item a column.*--format matrix"),
        ("name,tea,jam / ann,about 1,0 / bo,1,1", "--project", "an item a column"),
        ("name,tea,jam / ann,1,0 / bo,1,1 / ann,0,1", "--project", "an item a column"),
        ("ann,tea,jam / bo,tea / cy,jam,tea,egg", "--project", "--format adjlist"),
        ("n,a,b / p,1,0 / p,0,1", "--project --format matrix", "line 3: a second row is named 'p'"),
        ("n a b / x 1 0 / y 1", "--project", "line 3: the row has fewer"),
        ("a b", "--project --format groups", "--count-repeats weighs"),
        ("graph { a -- b }", "--project", "no rows of a vertex and its items"),
        ("graph { a -- b }", "--count-repeats --mutual", "cannot go with --mutual"),
        ("0 1 1 / 1 0 1 / 1 1 0", "--count-repeats", "each edge once"),
        ("# parmce graph 1 / a b", "--project", "saved graph"),
    ],
)
def test_a_table_that_is_refused(text, options, message):
    with pytest.raises(parmce.Error, match=message):
        read_text(lines(text), **keywords_of(options))


def test_a_vertex_may_recur_only_far_down():
    rows = [(v, 2 + v // 2, 5) for v in range(2000)] + [(0, 9000, 3)]
    assert len(read_text(text_of(rows, "{} {} {}"), project=True)[1]) == 1000


def test_pairs_that_open_like_memberships_are_not_misread():
    rows = [(v, v % 2, 1) for v in range(2, 2000)] + [(5000, 2, 1)]
    with pytest.raises(parmce.Error, match=r"line 1999: .*only 0 and 1"):
        read_text(text_of(rows, "{} {} {}"), project=True)


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        ([], {"project": True, "count_repeats": True}, "counts a repeated row once"),
        ([], {"project": True, "mutual": True}, "no direction"),
        ([], {"count_repeats": True, "weight_column": 3}, "the weights are counts"),
        (nx.path_graph(2), {"project": True}, "two kinds"),
        (scipy.sparse.eye(2), {"count_repeats": True}, "entries are the weights"),
        ([("a", None)], {"project": True}, "item is missing"),
        ([(None, "a")], {"project": True}, "None"),
        (pd.DataFrame({"user": [7, "7"], "item": ["a", "b"]}), {"project": True}, "one type"),
    ],
)
def test_an_object_that_is_refused(source, options, message):
    with pytest.raises(parmce.Error, match=message):
        parmce.Graph(source, **options)


def test_the_vertices_of_a_frame_keep_their_values():
    table = pd.DataFrame({"user": [10, -3, 2], "item": ["a", "a", "b"]})
    assert sorted(parmce.cliques(table, project=True)) == [(-3, 10), (2,)]


def test_a_note_says_which_column_holds_the_vertices():
    notes = notes_on("user,item\n1,2\n", project=True, columns=(2, 1))
    assert "vertices are in column 2 ('item'), and their items in column 1 ('user')" in notes[-1]


def test_a_stream_has_neither_option():
    for flag in ("--project", "--count-repeats"):
        assert flag in run("incremental", flag, status=2).stderr


def test_an_item_that_is_too_popular_is_named(tmp_path):
    rows = [row for v in range(60_000) for row in ((v, "bag"), (v, f"x{v // 2}"))]
    (path := tmp_path / "orders.txt").write_text(text_of(rows))
    command, limit = ("count", path, "--project", "-t", 2), under("-v 2000000")
    refusal = run(*command, prefix=limit, status=1).stderr
    assert "the item 'bag' is too popular, with 60000 vertices" in refusal
    assert run(*command, "--min-weight", 2, prefix=limit).stdout == "30000\n"


def test_a_few_hubs_do_not_have_a_graph_refused(tmp_path):
    """The last vertices share an item with every other, and one bag makes the rest look dense."""
    rows = [row for v in range(60_000) for row in ((v, "bag"), (v, f"x{v}"))]
    rows += [(60_000 + hub, item) for hub in range(5) for _, item in rows[:120_000]]
    (path := tmp_path / "orders.txt").write_text(text_of(rows))
    found = run("count", path, "--project", "--min-weight", 2, "-t", 2, prefix=under("-v 2000000"))
    assert found.stdout == "60000\n"


@pytest.mark.parametrize("convert", [list, np.array, frame, sparse])
def test_it_is_named_in_objects_too(convert):
    with pytest.raises(parmce.Error, match=r"(item|column) '?7'? is too popular"):
        parmce.Graph(convert([(v, 7) for v in range(2_000_000)]), project=True)
