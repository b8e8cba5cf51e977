"""Thresholds in every format, and the shapes that matrices come in."""

import random
from itertools import combinations

import pytest

from parmce._errors import InputError
from support.reading import case, graph_of, lines, notes_on, read_rows, read_text, sketch

MARKET = "%%MatrixMarket matrix"
NODES = "node [ id 1 ] node [ id 2 ] node [ id 3 ]"
XML_NODES = '<node id="1"/><node id="2"/><node id="3"/>'

# In each, 1~2 weighs -3, 2~3 weighs 2, and the weight of 1~3 is missing.
SAME_WEIGHTS = [
    case("1 2 -3 / 2 3 2 / 1 3 NA", "row"),
    case("1,2,\u22123 / 2,3,2 / 1,3,", "row"),
    case("1\t3\tnull / 1\t2\t-3 / 2\t3\t2", "row"),
    case("1 2 {'weight': -3} / 2 3 {'weight': 2} / 1 3 {'weight': None}", "row"),
    case(",1,2,3 / 1,0,-3,NaN / 2,,0,2 / 3,,,0", "cell"),
    case("3 / 1 0 / 2 -3 0 / 3 NA 2 0", "cell"),
    case(f"{MARKET} coordinate real general / 3 3 3 / 1 2 -3 / 2 3 2 / 1 3 nan", "row"),
    case(f"{MARKET} array real symmetric / 3 3 / 0 / -3 / nan / 0 / 2 / 0", "cell"),
    case("p edge 3 3 / e 1 2 -3 / e 2 3 2 / e 1 3", "row"),
    case("*Vertices 3 / *Edges / 1 2 -3 / 2 3 2 / 1 3 NaN", "edge"),
    case(
        f"graph [ {NODES} edge [ source 1 target 2 weight -3 ] edge [ source 2 target 3 weight 2 ]"
        " edge [ source 1 target 3 ] ]",
        "edge",
    ),
    case(
        f'<graphml><key id="weight"/><graph>{XML_NODES}<edge source="1" target="3"/>'
        '<edge source="1" target="2"><data key="weight">-3</data></edge>'
        '<edge source="2" target="3"><data key="weight">2</data></edge></graph></graphml>',
        "edge",
    ),
    case(
        f'<gexf><graph>{XML_NODES}<edge source="1" target="2" weight="-3"/>'
        '<edge source="2" target="3" weight="2"/><edge source="1" target="3" weight="NaN"/>'
        "</graph></gexf>",
        "edge",
    ),
    case(
        '{"links": [{"source": 1, "target": 2, "value": -3}, {"source": 2, "target": 3, '
        '"value": 2}, {"source": 1, "target": 3, "value": null}]}',
        "edge",
    ),
    case("graph { 1 -- 2 [weight=-3] 2 -- 3 [weight=2] 1 -- 3 }", "edge"),
]


@pytest.mark.parametrize(("text", "item", "_options"), SAME_WEIGHTS)
@pytest.mark.parametrize(
    ("threshold", "expected"),
    [
        ({"min_weight": 2}, "1;2~3"),
        ({"max_weight": -3}, "1~2;3"),
        ({"max_weight": 9}, "1~2;2~3"),
        ({"min_weight": -2, "max_weight": 1}, "1;2;3"),
        ({"min_weight": 3, "absolute": True}, "1~2;3"),
        ({"max_weight": 2, "absolute": True}, "1;2~3"),
    ],
)
def test_thresholds_in_every_format(text, item, _options, threshold, expected):
    assert read_text(text, **threshold) == sketch(expected)
    missing = [note for note in notes_on(text, **threshold) if "missing" in note]
    assert missing == [f"the input: 1 {item} has a missing weight, and gives no edge"]


def test_a_stream_counts_its_missing_weights():
    notes = []
    rows = read_rows(lines("p q 1 / q r NA / p r 7"), max_weight=2, note=notes.append)
    assert [row[0] for row in rows] == ["+", "=", "="]
    assert "1 row has a missing weight" in notes[-1]


CHOSEN = [
    case("p q 1 1700000000 / q r 9 1700000001", "column 3"),
    case("% sym positive / p q 1 9 / q r 9 1", "column 3"),
    case("from,to,year,rating / p,q,2001,1 / q,r,2001,9", "column 4 ('rating')"),
    case("from,to,calls,weight / p,q,9,1 / q,r,1,9", "column 4 ('weight')"),
    case("from,to,count / p,q,1 / q,r,9", "column 3 ('count')"),
    case("from,to,PMID,score / p,q,9,1 / q,r,1,9", "column 4 ('score')"),
    case("from,to,edge_id,score / p,q,9,1 / q,r,1,9", "column 4 ('score')"),
    case("from,to,w / p,q,1 / q,r,9", "column 3 ('w')", weight_column="w"),
    case("p q {'cost': 1} / q r {'cost': 9}", "key 'cost'", weight_column="cost"),
]


@pytest.mark.parametrize(("text", "said", "options"), CHOSEN)
def test_a_threshold_says_which_column_it_uses(text, said, options):
    assert read_text(text, min_weight=5, **options) == sketch("p;q~r")
    assert sum(said in note for note in notes_on(text, min_weight=5, **options)) == 1


REFUSED = [
    case("from,to,edge_id / p,q,9", "'edge_id'.*--weight-column"),
    case("from,to,n_obs,rho / p,q,90,.1", "'n_obs'.*'rho'.*--weight-column"),
    case("from,to,edgeID,rho,p_value / p,q,90,.1,.5", "'rho'.*'p_value'"),
    case("p q 1 9 / q r 9 1", "--weight-column 3, or --weight-column 4"),
    case("p q 1 / q r far", "line 2.*not a number"),
    case("p q / q r", "no edge has one"),
    case("p q {'cost': 1}", "no edge has one.*--weight-column"),
    case("p edge 2 1 / e 1 2", "no edge has one"),
    case(f"graph [ {NODES} edge [ source 1 target 2 ] ]", "no edge has one"),
    case("graph { p -- q }", "no edge has one"),
    case("3 / p 0 1 2 / q 1 0 3", "declares 3 rows but has 2", format="phylip"),
    case("3 / p 0 1 2 / q 1 0 3 / r 2 3", "too few cells", format="phylip"),
    case("3 / p 0 1 2 / q 1 0 3 / r 2 3 0 / 3 / p 0 1 2", "line 5.*only one matrix"),
    case("2 4 / p ACGT / q ACGA", "only the number of rows", format="phylip"),
    case("2 / \xa0 / \x1c", "too few cells|declares|not a number", format="phylip"),
    case("x / p / q 3", "no column matches", format="matrix", header=True),
    case(",p,q,r,s / p,1 / q,.5,1 / r,.5,.5,1", "4 columns and 3 rows"),
]


@pytest.mark.parametrize(("text", "cause", "options"), REFUSED)
def test_refusals_under_a_threshold(text, cause, options):
    with pytest.raises(InputError, match=cause):
        read_text(text, max_weight=5, **options)


MATRICES = [
    case(",p,q,r / p,0,0,8 / q,0,0,8 / r,8,8,0", "p~q;r", max_weight=1),
    case(",p,q,r / p,0,0,8 / q,0,0,8 / r,8,8,0", "p~r;q~r", min_weight=0),
    case(",p,q,r / p,0,0,0 / q,1,0,0 / r,8,8,0", "p~q;r", max_weight=1),
    case(",p,q,r / p,1,1,NA / q,1,1,NA / r,NA,NA,1", "p~q;r"),
    case('"","V1","V2","V3" / "1",0,1,0 / "2",0,0,1 / "3",0,0,0', "1~2;2~3"),
    case('"V1" "V2" "V3" / "1" 0 1 0 / "2" 1 0 1 / "3" 0 1 0', "1~2;2~3"),
    case(",gene1,gene2,gene3 / gene1,1,.9,0 / gene2,.9,1,0 / gene3,0,0,1", "gene1~gene2;gene3"),
    case("  p q r / q 1 / r 8 8 / s 8 8 8", "p~q;r;s", max_weight=1),
    case(",p,q,r / q,1 / r,8,8", "p~q;r", max_weight=1),
    case("gene,p,q,r / p,1 / q,1,1 / r,0,0,1", "p~q;r", mutual=True),
    case("4 / 0 1 0 0 / 1 0 1 0 / 0 1 0 0 / 0 0 0 0", "1~2;2~3;4"),
    case("3 3 / 0 1 0 / 1 0 1 / 0 1 0", "1~2;2~3"),
    case(
        "  3 / Homo sap  0 .1 .8 / Pan trog  .1 0 .8 / Mus_muscul0.8 .8 0",
        "Homo sap~Pan trog;Mus_muscul",
        max_weight=0.5,
    ),
    case(
        "3 / Homo sapiens\t0\t.1\t.8 / q\t.1\t0\t.8 / r\t.8\t.8\t0",
        "Homo sapiens~q;r",
        max_weight=0.5,
    ),
    case("2 / p 0 .1 / q .1 0", "p~q", max_weight=0.5, name="g.dist"),
    case(",p,q,r / p,0,1,inf / q,1,0,inf / r,inf,inf,0", "p~q;r", max_weight=1),
    case("#query\tp\tq\tr / p\t0\t2\t30 / q\t2\t0\t1 / r\t30\t1\t0", "p~q;q~r", max_weight=5),
    case("  1 2 3 / 2 .1 / 3 .2 .9 / 4 .9 .9 .1", "1~2;1~3;3~4", max_weight=0.5),
    case("NA / .1 NA / .9 .9 NA / .9 .9 .9 NA", "1~2;3;4", max_weight=0.5),
    case("1 2 .5 / 2 3 / 4", "1~2;2~3;4"),
]


@pytest.mark.parametrize(("text", "expected", "options"), MATRICES)
def test_matrices(text, expected, options):
    assert read_text(text, **options) == sketch(expected)


def test_a_triangle_without_a_constant_edge_lacks_its_diagonal():
    assert read_text(lines(".1 / .9 .8 / .3 .7 .6"), max_weight=0.5) == sketch("1~2;1~4;3")


SHAPES = {
    "whole": lambda row, size: range(size),
    "lower": lambda row, size: range(row + 1),
    "below": lambda row, size: range(row),
    "upper": lambda row, size: range(row, size),
    "above": lambda row, size: range(row + 1, size),
}


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("style", ["phylip", "wrapped", "headed", "named", "bare"])
@pytest.mark.parametrize("size", [4, 9, 230])
def test_every_shape_of_a_distance_matrix(shape, style, size):
    rng = random.Random(size)
    names = [str(v + 1) if style == "bare" else f"t{rng.randrange(99)}x{v}" for v in range(size)]
    distance = {pair: rng.choice([0, 0.25, 0.5, 1.5, 2.5]) for pair in combinations(range(size), 2)}
    distance[0, 1] = distance[size - 2, size - 1] = 0.25
    rows = [
        [str(distance.get((min(u, v), max(u, v)), 0)) for v in SHAPES[shape](u, size)]
        for u in range(size)
    ]
    if style == "wrapped":
        rows = [[cell + "\n" * (i % 7 == 6) for i, cell in enumerate(row)] for row in rows]
    if style != "bare":
        rows = [[name, *row] for name, row in zip(names, rows, strict=True)]
    top = {"phylip": [[str(size)]], "wrapped": [[str(size)]], "headed": [["", *names]]}
    gap = " " if style in ("phylip", "wrapped") else ","
    text = "".join(gap.join(row) + "\n" for row in top.get(style, []) + rows)
    near = [(names[u], names[v]) for (u, v), value in distance.items() if value <= 0.5]
    assert read_text(text, max_weight=0.5) == graph_of(near, names)


@pytest.mark.parametrize(
    "body", ["coordinate real {} / 3 3 2 / 2 1 -2 / 3 2 1", "array real {} / 3 3 / -2 / 0 / 1"]
)
@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"min_weight": 2}, "1~2;3"),
        ({"min_weight": 1}, "1~2;2~3"),
        ({"max_weight": -1}, "1~2;2~3"),
        ({"min_weight": 1, "mutual": True}, "1;2;3"),
        ({"min_weight": -1, "mutual": True}, "1;2~3"),
    ],
)
def test_an_entry_of_a_skew_symmetric_matrix_also_stands_for_its_negative(body, options, expected):
    assert read_text(lines(f"{MARKET} {body.format('skew-symmetric')}"), **options) == sketch(
        expected
    )


def test_minus_one_is_no_distance_in_phylip():
    text = lines("3 / A 0 0.05 -1.000000 / B 0.05 0 -1 / C -1.000000 -1 0")
    assert read_text(text, max_weight=0.1) == sketch("A~B;C")
    assert "4 cells have a missing weight" in notes_on(text, max_weight=0.1)[-1]
