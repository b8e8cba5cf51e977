"""The rules for tables: what is declared wins, and a second reading stops the reader."""

import contextlib
import os
import random
import re
from itertools import combinations

import pytest

from parmce._errors import InputError
from parmce._read.rows import RowReader
from support.reading import (
    case,
    errors_in_flags,
    graph_of,
    keywords_of,
    lines,
    notes_on,
    read_rows,
    read_text,
    sketch,
)

TRIANGLE = "p~q;q~r;p~r"
BIOGRID = "\t".join(
    f"{kind} Interactor {end}" for kind in ("Entrez Gene", "Official Symbol") for end in "AB"
).join(["#BioGRID Interaction ID\t", "\tScore"])
GENOME = " FID1 IID1 FID2 IID2 RT EZ Z0 PI_HAT DST"

LAYOUTS = [
    case(f"{GENOME} / 0 p 0 q UN NA 1 .5 .1 / 0 q 0 r UN NA 0 .1 .9", "p~q;q~r"),
    case(f"{GENOME} / 0 p 0 q UN NA 1 .5 .1 / 0 q 0 r UN NA 0 .1 .9", "p~q;r", min_weight=0.2),
    case(
        "FID1 ID1 FID2 ID2 N_SNP Kinship / F p G q 900 .3 / G q H r 900 0", "p~q;r", min_weight=0.1
    ),
    case("FID1 ID1 FID2 ID2 Kinship / p 1 q 1 .3 / q 1 r 1 .2", "p~q;q~r"),
    case("FID1 ID1 FID2 ID2 Kinship / F 1 G 1 .3 / F 2 G 2 .2", "F:1~G:1;F:2~G:2"),
    case("FID ID1 ID2 N_SNP Kinship / F 1 2 9 .3 / G 1 2 9 .2", "F:1~F:2;G:1~G:2"),
    case("#IID1\tIID2\tNSNP\tKINSHIP / p\tq\t70\t.3 / q\tr\t70\t-.1", "p~q;r", min_weight=0.1),
    case(
        "CHR_A BP_A SNP_A CHR_B BP_B SNP_B R2 / 7 5 p 7 6 q .9 / 7 6 q 7 9 r .1",
        "p~q;r",
        min_weight=0.8,
    ),
    case(
        "#CHROM_A\tPOS_A\tID_A\tCHROM_B\tPOS_B\tID_B\tUNPHASED_R2 / 7\t5\tp\t7\t6\tq\t.9",
        "p~q",
        min_weight=0.8,
    ),
    case(
        "protein1 protein2 fusion combined_score / p q 0 900 / q r 950 200", "p~q;r", min_weight=700
    ),
    case(
        "stringId_A\tstringId_B\tncbiTaxonId\tscore / p\tq\t9606\t.9 / q\tr\t9606\t.2",
        "p~q;r",
        min_weight=0.7,
    ),
    case(f"{BIOGRID} / 1\t7\t8\tp\tq\t- / 2\t8\t9\tq\tr\t-", "7~8;8~9"),
    case(f"{BIOGRID} / 1\t7\t8\tp\tq\t- / 2\t8\t-\tq\tr\t3", "p~q;q~r"),
    case(f"{BIOGRID} / 1\t7\t8\tp\tq\t- / 2\t8\t9\tq\tr\t3", "7;8~9", min_weight=1),
    case(
        "SUID,name,interaction / 71,p (binds to) q (x),binds to / 72,q (x) (pd) r,pd",
        "p~q (x);q (x)~r",
    ),
    case("name,interaction,source,target / 1 (pp) 2,pp,p,q", "p~q"),
    case(",,value / p,q,.5 / q,r,.25 / p,r,.5", TRIANGLE),
    case(",,0 / p,q,.5 / q,r,.25 / p,r,.5", TRIANGLE, header=True),
    case("level_0,level_1,0 / p,q,.5 / q,r,.25 / p,r,.5", TRIANGLE),
    case(",p,q,weight / ,1,2,.5 / ,2,3,.5", "1~2;2~3"),
    case(",0,1 / 0,1,2 / 1,1,3 / 2,2,3", "1~2;1~3;2~3"),
    case("Nodes: 3 Edges: 2 / 1 2 / 2 3", "1~2;2~3"),
    case("Club members, /  / p,q / q,r / p,r", TRIANGLE),
    case("source target / ------ ------ / p q / q r / p r", TRIANGLE),
    case("| from | to | / |---|---| / | p | q | / | q | r | / | p | r |", TRIANGLE),
    case("0 1 3 / 1 2 4 / 2 3 1 / 3 0 2", "0~1;1~2;2~3;3~0"),
    case("Network / 1 2 / 2 3", "1~2;2~3"),
    case("row,col,data / 0,1,7 / 1,2,8 / 2,0,9", "0~1;1~2;0~2"),
    case("index,p,q,w / 1,4,7,.9 / 4,7,9,.6", "4~7;7~9"),
    case("user,item,rating / p,7,5 / q,7,4", "p~7;q~7"),
    case("from,to,effect / p,q,+ / q,r,-", "p~q;q~r"),
    case("from,to / #p,q / #p,r", "#p~q;#p~r"),
    case("from,to / p,q / #p,r", "p~q", comments="#"),
    case("// edges / ! more / p q / #p r", "p~q;#p~r", comments="/!"),
    case("p,NA / -,q / ,r / NA,-", "p;q;r", missing=["NA", "-"]),
    case('p,"NA" / "-",q', "p~NA;-~q"),
    case("p,NA / ,q", "p~NA;q", missing=""),
    case("p NA q", "p~NA;p~q;NA~q", format="groups"),
    case("# parmce graph 1 / p NA / null", "p~NA;null"),
    case("%%MatrixMarket matrix coordinate real general / %4 4 2 / 2 1 5 / 3 2 1", "1~2;2~3;4"),
]


@pytest.mark.parametrize(("text", "expected", "options"), LAYOUTS)
def test_known_layouts_and_clutter(text, expected, options):
    assert read_text(text, **options) == sketch(expected)


# The first option that each message gives must lead to the graph.
ADVISED = [
    case("20 7 8 / 40 7 9 / 60 8 9 / 60 7 8", "7~8;7~9;8~9"),
    case("0.5 71 72 / 1.5 71 73 / 1.5 72 73 / 2.5 71 72", "71~72;71~73;72~73"),
    case("09:00 71 72 / 09:30 71 73 / 08:00 72 73", "71~72;71~73;72~73"),
    case("2020-01-01 10:00 p q / 2020-01-01 10:01 q r / 2020-01-02 09:00 p r", TRIANGLE),
    case("9606 9606 71 72 / 9606 9606 72 73 / 9606 9606 71 73", "71~72;71~73;72~73"),
    case("3,3,u / 1,2,1 / 2,3,1 / 1,3,1", "1~2;2~3;1~3"),
    case("20 71 72 / 20 71 73 / 40 72 73 / 60 73 73 / 80 71 72 / 100 72 73", "71~72;71~73;72~73"),
    case("31 p q / 7 q r / 55 p r", TRIANGLE),
    case("likes,p,q / likes,q,r / hates,p,r", TRIANGLE),
    case("0 p 0 q UN .5 / 0 q 0 r UN .5 / 0 p 0 r UN .5", TRIANGLE),
    case("species1,species2,gene1,gene2 / H,H,p,q / H,M,q,r / H,H,p,r", TRIANGLE),
    case("A,A,p,q / B,B,q,r / C,C,p,r / D,D,p,q", TRIANGLE),
    case("3,3,u,g / 1,2 / 2,3 / 1,3", "1~2;2~3;1~3"),
    case("4 3 / 1 2 .5 / 2 3 .5 / 1 3 .5", "1~2;2~3;1~3"),
    case("3 3 / p q / q r / p r", TRIANGLE),
    case("5 4 / 0 1 / 1 2 / 2 3 / 3 4", "0~1;1~2;2~3;3~4"),
    case("3 / 0 1 / 1 2", "0~1;1~2"),
    case("90 7 x / 1 2 / 2 3 / 1 3", "1~2;2~3;1~3"),
    case("lender borrower / p q / q r / p r", TRIANGLE),
    case("My network /  / p q / q r / p r", TRIANGLE),
    case("0,1 / 5,6 / 6,7 / 5,7", "5~6;6~7;5~7"),
    case("from to / to p / p q", "to~p;p~q"),
    case("100 1 2 / 130 1 3 / 171 2 3", "1~2;2~3;1~3"),
    case("1700000000 1 2", "1~2"),
    case("25-Mar-2024 1 2 / 26-Mar-2024 2 3", "1~2;2~3"),
    case("0,1,2 / 1,2,3 / 2,1,3", "1~2;2~3;1~3"),
    case("s,w,won,lost / 2020,1,p,q / 2020,1,q,r / 2021,2,p,r", TRIANGLE),
    case("binds PMID:1 7 8 / blocks PMID:2 8 9 / binds PMID:3 7 9", "7~8;8~9;7~9"),
    case("11 calls 12 / 12 texts 13", "11~12;12~13"),
    case("p treats x / q treats y", "p~x;q~y"),
    case("p q r / q r s / p r s", TRIANGLE + ";q~s;r~s;p~s"),
    case("1 2 3 / 2 1 3 4 / 4 2", "1~2;2~3;1~3;1~4;2~4;3~4"),
    case("0 1 2 / 1 0 3 / 2 3 0", "1~2;2~3;1~3"),
    case("user_id,item_id / 1,2 / 2,3 / 3,2", "1~3;2"),
    case("source,target / p,NA / q,NA / p,q", "p~q"),
    case("source,target / p,#REF! / #REF!,q / p,q", "p~q"),
    case("from,to / ,p / p,q", "p~q"),
    case("from,to / p,q / #tag,p / q,r", "p~q;#tag~p;q~r"),
    case("from,to,p,r / p,q,.9,0 / q,r,0,.9", "p~q;r", min_weight=0.5),
    case("p q 1082040961 / q r 1082155839", "p;q~r", min_weight=1.0821e9),
    case(".9 / .1 1.1 / .2 .5 .9 / .1 .1 .1 1", "1;2~3;4", min_weight=0.4),
    case("# Nodes: 4 Edges: 5 / 10 20 / 20 30".replace(" / ", "\n").encode(), "10~20;20~30"),
]


def advice_in(message):
    option = re.search(
        r"; (?:give )?(--[a-z-]+(?: '.*?'| [\d,]*\d| NA| groups| matrix| edges)?)", message
    )
    return keywords_of(option[1])


@pytest.mark.parametrize(("text", "expected", "options"), ADVISED)
def test_a_second_reading_stops_with_advice_that_works(text, expected, options):
    with pytest.raises(InputError) as refusal:
        read_text(text, **options)
    assert read_text(text, **options, **advice_in(str(refusal.value))) == sketch(expected)


MANY = "".join(f"v{i} v{i + 1} / " for i in range(20_000))
NUMBERS = "".join(f"{i} {i + 1} / " for i in range(1000))
STOPPED = [
    case("0 1 1 / 1 0 0 / 1 0 0 /  / 0 0 1 / 0 0 1 / 1 1 0", "no square"),
    case("0 5 2 7 / 5 0 1 3 / 2 1 0 4 / 7 3 4 0 /  / 0 1 1 1 / 1 0 1 1", "only one matrix"),
    case("1 .5 .2 / .5 1 .3 / .2 .3 1 / 1 .4 .1 / .4 1 .7", "not both integers or both words"),
    case("name,chess,choir / p,1,0 / q,1,1 / r,0,1", "not both integers or both words"),
    case("p,yes,no,no / q,yes,yes,no / r,no,yes,yes / s,no,no,yes", "--columns"),
    case("Friends / p q / q r / p r", "begin it with #; give --no-header"),
    case(",S1,S2,S3 / p,50,0,7 / q,31,2,9 / r,4,4,4 / s,8,1,0", "not both integers or both words"),
    case("id,g1,g2,g3 / 1,1,0,1 / 2,0,1,1 / 3,1,1,0 / 4,0,0,1", "no square"),
    case("chr1 pos1 chr2 pos2 / 1 100 2 500 / 1 300 1 900", "same end.*--columns"),
    case(",p,q,r / p,1,.1,.9 / q,.1,1,.2 / r,.9,.2,1", "one clique.*--min-weight"),
    case("3 / p 0 1 2 / q 1 0 3 / r 2 3 0", "one clique.*--max-weight"),
    case(",p,q,r,All / p,0,1,1,2 / q,1,0,0,1 / r,1,0,0,1 / All,2,1,1,4", "totals"),
    case("5 / 4 / 0,1 / 1,0 / 1,2 / 2,1", "numbers of vertices and edges; if so, replace"),
    case("nodes 4 / edges 3 / 1 2 / 2 3 / 3 4", "line 1 may hold a count"),
    case("p q / q r / p r / (3 rows)", "footer"),
    case("p,q,1 / q,r,2 / Total,3", "footer"),
    case(f"{MANY}END", "footer"),
    case(f"{NUMBERS}sum 7", "footer"),
    case(f"{MANY}====== / p q", "line 20001: '======' stands alone"),
    case(f"{MANY}p NA / q r", "line 20001: 'NA' may stand for a missing id"),
    case("p-q / q-r", "--delimiter"),
    case("[0 1 1; / 1 0 0; / 1 0 0]", "part of a label"),
    case("source,target,action / p,q,add / p,q,remove", "--sign-column 3 to `parmce incremental`"),
    case("op,source,target / x,p,q / Delete,p,q", "--sign-column 1"),
    case("% asym dynamic / 1 2 +1 5 / 1 2 -1 6", "--sign-column 3"),
    case("0 2 / 1 {'weight': 2} / 2 {'weight': 1} / 1 0 / 2 0", "multi-line adjacency list"),
    case("graph 1 0.75 1.5 / node a 0.3 1.2 0.7 0.5 a solid ellipse / stop", "Graphviz"),
    case("3 / p 0.0 0.1", "not both integers or both words"),
    case("order,customer,product / 1,p,x / 2,q,x / 3,q,y", "not both integers or both words"),
    case("{1,2}, / {2,3}", "part of a label"),
    case("name,score / p (pp) q,1 / q (pp) r,1 / p (pp) r,2", "seems to describe"),
    case("Id,Label / 1,Ann / 2,Bob", "seems to describe"),
    case("id,name,city / 1,Ann,Rome / 2,Bob,Oslo", "seems to describe"),
    case("1,2 / source,target / 2,3", "line 2 looks like a header"),
    case("p q\t5 / q r\t7", "--delimiter tab"),
    case("name,interaction / p (pp) q,pp / renamed,pp", "line 3.*two ends"),
    case("BP_A SNP_A BP_B SNP_B R2 / 5 p 6 . .9", "line 2.*'.' may stand for a missing id"),
    case("\x1b[32m# edges\x1b[0m / p q", "colour"),
    case('<graph xmlns="http://www.cs.rpi.edu/XGMML"><node id="1"/></graph>', "XGMML.*GraphML"),
    case('<?xml version="1.0"?> / <!-- a > b --> / <gxl><graph/></gxl>', "GXL"),
    case("2 10 / p ACGTACGTAC / q ACGTACGTAA", "alignment"),
    case("t # 0 / v 0 C / v 1 N / e 0 1 2", "gSpan"),
    case("# p / q / r", "LGL.*NCOL", name="g.lgl"),
    case(b"\x80\x04\x95\x05\0\0\0\0\0\0\0K\x01.", "pickle"),
    case(b"ARROW1\0\0\xff\xff", "Feather.*Parquet"),
    case(b"\xd0\xcf\x11\xe0\xa1\xb1", r"encrypted.*\.xlsx"),
    case(b"\x93NUMPY\x01\0", "NumPy.*save_npz"),
]


@pytest.mark.parametrize(("text", "cause", "options"), STOPPED)
def test_what_is_no_edge_list_is_named(text, cause, options):
    with pytest.raises(InputError, match=cause) as refusal:
        read_text(text, **options)
    assert "--format edges" not in str(refusal.value)


REMARKED = [
    case("Friends of the club / p q / q r / p r", "line 1 is skipped as a title"),
    case("p q,r / p\xa0q,s", "differ only invisibly", header=False),
    case("p\u200bq r / pq s", "differ only invisibly"),
    case("Zoe\u0308 r / Zo\xeb s", "differ only invisibly"),
    case("n,from,to / 1,p,q", r"columns 2 \('from'\) and 3 \('to'\)"),
]


@pytest.mark.parametrize(("text", "said", "options"), REMARKED)
def test_a_note_says_what_was_read_or_what_looks_alike(text, said, options):
    assert any(re.search(said, note) for note in notes_on(text, **options))


@pytest.mark.parametrize(
    "text",
    [
        "p q / q r / s",
        "p,q / q, / s, / t,",
        "1 2 / 1 3 / 2 3",
        "s / t / u / p q / q r",
        "é e / e ê",
        MANY,
    ],
)
def test_plain_rows_get_no_note(text):
    assert notes_on(lines(text)) == []


def test_a_stream_is_checked_by_its_first_rows():
    with pytest.raises(InputError, match="--columns 2,4"):
        read_rows(lines("0 p 0 q UN / 0 q 0 r UN / 0 p 0 r UN"))
    by_family = lines("FID1 ID1 FID2 ID2 Kinship / p 1 q 1 .3")
    assert read_rows(by_family) == [("+", "p", "q", None)]


@pytest.mark.parametrize(
    ("first", "later", "cause"),
    [
        ("1700000000 a b", "", "--columns"),
        ("lender borrower", "1 2 / 2 3", "the first were misread.*--header"),
        ("20 7 8", "40 7 9 / 60 8 9 / " * 60, "--columns 2,3"),
        ("lender borrower", "p q / q r / p r / " * 60, None),
        ("5 6 1", "7 8 6 / 6 7 1", None),
    ],
)
def test_a_live_stream_is_checked_again_as_rows_come(first, later, cause):
    reading, writing = os.pipe()
    outcome = pytest.raises(InputError, match=cause) if cause else contextlib.nullcontext()
    with open(reading, "rb", 0) as pipe, RowReader(pipe) as stream, outcome, errors_in_flags():
        with open(writing, "wb", 0) as feed:
            feed.write(lines(first).encode())
            assert len(stream.poll()) == 1
            feed.write(lines(later).encode())
        assert sum(map(len, stream)) == len(later.strip("/ ").split(" / "))


def test_a_stop_shows_the_first_rows_under_their_numbers():
    with pytest.raises(InputError) as stop:
        read_text(lines("20 ann bob / 40 bob cal"))
    assert str(stop.value).splitlines()[1:] == [
        "  column  1   2    3",
        "  line 1  20  ann  bob",
        "  line 2  40  bob  cal",
    ]


def test_a_sorted_file_may_open_with_a_star():
    star = [(0, v, v + 1) for v in range(1, 3000)]
    text = "".join(f"{u} {v} {w}\n" for u, v, w in star + [(v, w, 1) for _, v, w in star])
    assert len(read_text(text)[1]) == 2 * len(star)


def test_first_words_may_recur_far_below():
    rows = ["ann bob", *(f"v{i} v{i + 1}" for i in range(5000))]
    with pytest.raises(InputError, match="--header"):
        read_text("\n".join(rows))
    assert frozenset(["ann", "bob"]) in read_text("\n".join([*rows, "v7 ann"]))[1]


def test_the_whole_file_can_clear_its_first_rows():
    loops = [f"{v} {v} 1" for v in range(500)]
    path = [f"{v} {v + 1} 1" for v in range(500)]
    assert len(read_text("\n".join(loops + path))[1]) == 500


def test_ids_that_recur_only_late_are_still_told_apart():
    rows = [f"F{v} s{v} F{v + 1} s{v + 1} .5" for v in range(5000)] + ["G s0 F1 t .5"]
    labels, _ = read_text("\n".join(["FID1 IID1 FID2 IID2 PI_HAT", *rows]))
    assert len(labels) == 5003
    assert {"F0:s0", "G:s0"} <= labels


def ratings(rng, size):
    items = rng.choice([5, 12, 60, 900])
    user, item = rng.choice([("100{}", "{}"), ("u{}", "m{}")])
    pairs = sorted((rng.randrange(10, 10 + size), rng.randint(1, items)) for _ in range(size + 150))
    return [(user.format(u), item.format(i), rng.randint(1, 5)) for u, i in pairs]


def multigraph(rng, size):
    vertices = rng.choice([["p", "q"], ["p", "q", "r"], ["1", "2", "3"], list("56789")])
    return [(*rng.sample(vertices, 2), rng.randint(10, 30)) for _ in range(size)]


def log(rng, size):
    people = rng.choice([["p", "q"], ["p", "q", "r"], ["1", "2", "3"]])
    kinds = ["call", "text"]
    return [
        (*rng.choices(people, k=2), 1_700_000_000 + 60 * row, rng.choice(kinds), rng.randint(1, 9))
        for row in range(size)
    ]


def weighted_and_sorted(rng, size):
    vertices = rng.choice([6, 30, 200])
    pairs = list(combinations(range(1, vertices + 1), 2))
    pairs = sorted(rng.sample(pairs, min(size + vertices, len(pairs))))
    return [(u, v, rng.randint(1, vertices)) for u, v in pairs]


@pytest.mark.parametrize("make", [ratings, multigraph, log, weighted_and_sorted])
def test_honest_tables_are_not_stopped(make):
    for seed in range(60):
        rng = random.Random(seed)
        rows = make(rng, rng.choice([12, 40, 600]))
        text = "".join(rng.choice(" ,\t").join(["{}"] * len(rows[0])) + "\n")
        found = read_text("".join(text.format(*row) for row in rows))
        assert found == graph_of((str(row[0]), str(row[1])) for row in rows), seed
