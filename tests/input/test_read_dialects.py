"""Small files as people save and type them. ` / ` separates lines."""

import pytest

import parmce
from parmce._errors import InputError, OptionError
from parmce._read import read
from support.reading import as_file, case, lines, read_text, sketch

PATH = "a~b;b~c"
NUMBERED = "1~2;2~3"


PLAIN = [
    case("p q / q r / r p / p p", "p~q;q~r;r~p"),
    case("4 4", "4"),
    case("0 1 / 1 0 / 1 2 / 0 2", "0~1;1~2;0~2"),
    case("3 4 / 4 5 / 5 3", "3~4;4~5;5~3"),
    case("p q / q p / q r", "p~q;r", mutual=True),
    case("2 9", "2~9"),
    case("0 1 5 / 1 2 7", "0~1;1~2"),
    case("0 1 5 / 1 2 7 / 0 2 9", "0~1;1~2;0~2"),
    case("0 1 1 / 1 2 1 / 0 2 1", "0~1;1~2;0~2"),
    case("0 1 / 1 0", "0~1"),
    case("0,1 / 1,2", "0~1;1~2"),
    case("\ufeffa b / b c", PATH),
    case("go F# / ml F#", "go~F#;ml~F#"),
    case("0 1 / 2", "0~1;2"),
    case("2 / 0 1", "0~1;2"),
    case("x / 1 2 / 2 3", "x;1~2;2~3"),
    case("9007199254740992 1 / 9007199254740993 1", "9007199254740992~1;9007199254740993~1"),
    case("123456789012345678901234567 8", "123456789012345678901234567~8"),
    case("007 7 / 7 +7 / -7 7.0", "007~7;7~+7;-7~7.0"),
    case("p q .9 / p r .9 / q r .9 / r s .1", "p~q;p~r;q~r;s", min_weight=0.85),
    case(b"", ""),
    case(b"", "", format="gml"),
    case("# nothing /  / % at all", ""),
    case(b"a b\rb c", PATH),
    case(b"a b\r\r\nb c\r\r\n\x1a", PATH),
    case("a b / \ufeffb c", PATH),
    case("  a   b   / \tb\tc\t", PATH),
    case("1 2 # first / 2 3 #second / 4 # alone", NUMBERED + ";4"),
    case("1 2 0.5 x / 2 3", NUMBERED),
    case("a b extra / b c", PATH),
    case("c e / e p / p c", "c~e;e~p;p~c"),
    case("p e 1 / e c 2 / c p 3", "c~e;e~p;p~c"),
    case("p e 1 2 / e c 2 3 / c p 3 4", "c~e;e~p;p~c"),
    case("graph node / node edge", "graph~node;node~edge"),
    case("<a> <b> / <b> <c>", "<a>~<b>;<b>~<c>"),
    case("[a] [b] / {c} {d}", "[a]~[b];{c}~{d}"),
    case("*a *b / BZh PK", "*a~*b;BZh~PK"),
    case("NA null / null nan", "NA~null;null~nan", missing=""),
    case("3 2 / 2 1 / 1 3", "3~2;2~1;1~3"),
    case("1 1 1 / 1 2 1", "1~2"),
    case("2 2 5 / 1 2 3", "1~2"),
    case("1 0", "1~0"),
    case("a -> b / b -> c", PATH),
    case("#a #b / x #a / # remark", "#a~#b;x~#a"),
    case("#1 2 / 2 3", "2~3"),
    case("a b {'weight': 4, 'n': \"it's\"} / b c {}", PATH),
    case(
        "a b {'w': {'weight': 9}, 'weight': 1} / b c {'weight': np.float64(2.5)}",
        "a;b~c",
        min_weight=2,
    ),
    case("a b {'cost': 1} / b c {'cost': 3}", "a;b~c", min_weight=2, weight_column="cost"),
    case("% bip unweighted / % 3 2 2 / 1 1 / 1 2 / 2 1", "L1~R1;L1~R2;L2~R1"),
    case("% sym unweighted / 1 2 / 2 3", NUMBERED, mutual=True),
    case("% sym unweighted / % 9 3 3 / 1 2 / 2 3", NUMBERED, format="edges"),
]

DELIMITED = [
    case("a, b / b , c", PATH),
    case("a;b;0,5 / b;c;1,5", "a;b~c", min_weight=1),
    case("a;b;1.234,5 / b;c;1,234", "a~b;c", min_weight=2),
    case("a b 0,5 / b c 1,5", "a;b~c", min_weight=1),
    case('a,b,"0,5" / b,c,"1,5"', "a;b~c", min_weight=1),
    case("a,b,1e-400 / b,c,+1E3", "a;b~c", min_weight=1),
    case("a|b / b|c", PATH),
    case("a b 1 / b c,", "a~b;b~c,"),
    case("a, / b,", "a;b"),
    case('"a,b" "c,d" / x "c,d"', "a,b~c,d;x~c,d"),
    case("a,0,1,0 / b,1,0,1 / c,0,1,0", PATH),
    case("a:b / b:c", PATH, delimiter=":"),
    case("sep=; / a;b / b;c", PATH),
    case("a,b,, / ,,, /  / b,c,, / d,,,", PATH + ";d"),
    case('"a","b" / "b","c" / "d",""', PATH + ";d"),
    case(
        "New York,Los Angeles / Los Angeles,Reno / San Jose",
        "New York~Los Angeles;Los Angeles~Reno;San Jose",
    ),
    case("New York\tLos Angeles", "New York~Los Angeles"),
    case("Smith, J;Doe, A / Doe, A;Roe, B", "Smith, J~Doe, A;Doe, A~Roe, B"),
    case("Smith, J\tDoe, A", "Smith, J~Doe, A"),
    case('"Smith, J" "Doe, A" / "Doe, A" x', "Smith, J~Doe, A;Doe, A~x"),
    case("0,0 0,1 / 0,1 1,1", "0,0~0,1;0,1~1,1"),
    case("a b x,y / b c z,w", PATH),
    case("a,b,x;y / b,c,z;w", PATH),
    case("sp|P1 sp|P2 / sp|P2 sp|P3", "sp|P1~sp|P2;sp|P2~sp|P3"),
    case("sp|P1|A\tsp|P2|B", "sp|P1|A~sp|P2|B"),
    case("1,2,2020-01-01 10:00 / 2,3,2020-01-02 11:00", NUMBERED),
    case("1\t2 / 2 3", NUMBERED),
    case("a\tb / b c", PATH),
    case("1 2\t1 99 / 2 3\t1 99", NUMBERED),
    case("a\t\tb / b\tc", PATH),
    case("\ta\tb / \tb\tc", PATH),
    case('"a ""x""",b / b,"two\nlines"', 'a "x"~b;b~two\nlines'),
    case('a,b,"note\nx,y" / b,c,', PATH),
    case('"Weird Al" Yankovic,b / b,5" disk', '"Weird Al" Yankovic~b;b~5" disk'),
    case('" a ",a', " a ~a"),
    case(",a,b / ,b,c", PATH),
    case("a\xa0,\xa0b / b,c", PATH),
]

HEADED = [
    case("source,target / a,b / b,c", PATH),
    case("source,target", ""),
    case("SOURCE\tTarget / a\tb / b\tc", PATH),
    case("from to / a b / b c", PATH),
    case("weight,target,type,source / 1,b,x,a / 3,c,x,b", "a;b~c", min_weight=2),
    case("id,Source,Target / 1,a,b / 2,b,c", PATH),
    case("time,from_id,to_id / 5,1,2 / 6,2,3", NUMBERED),
    case("score,node1,node2 / 5,a,b / 6,b,c", PATH),
    case("Official Symbol Interactor A\tOfficial Symbol Interactor B / a\tb / b\tc", PATH),
    case("#node1\tnode2\tscore / a\tb\t1 / b\tc\t3", "a;b~c", min_weight=2),
    case("# weight, source, target / 5,a,b / 6,b,c", PATH),
    case("# time src dst / 5 1 2 / 6 2 3", NUMBERED),
    case("#source,target / a,b / b,c", PATH, header=True),
    case("#,source,target / 1,a,b / 2,b,c", PATH),
    case("# edges from a to b / 1 2 / 2 3", NUMBERED),
    case("u v / 1 2 / 2 3", NUMBERED),
    case("u v / 1 2", "1~2"),
    case("u v / v w", "u~v;v~w"),
    case("x,y,strength / a,b,1 / b,c,3", PATH),
    case("Person,Friend / a,b / b,c", PATH),
    case("foo,bar / a,b / b,c", PATH, header=True),
    case("foo,bar / a,b / b,c", PATH, columns="foo,bar"),
    case("source,target / a,b", "source~target;a~b", header=False),
    case("node1 node2 / node2 node3", "node1~node2;node2~node3"),
    case("user1,user2 / user3,user1", "user1~user2;user3~user1"),
    case("Co-authors, 2024 / Author A,Author B / a,b / b,c", PATH),
    case("0,1 / a,b / b,c", PATH),
    case("node1 node2", "node1~node2"),
    case("Source Node Target Node / 1 2 / 2 3", NUMBERED),
    case("from,to,n / a,b,1 / from,to,2", "a~b;from~to"),
    case("node1,node2 / a,b / b,c", PATH),
    case("source a / a target", "source~a;a~target"),
    case("My network / source,target / a,b / b,c", PATH),
    case("My network,, / Exported: today,, / ,, / Source,Target,Weight / a,b,1 / b,c,1", PATH),
    case("Friends of the club / from to / a b / b c", PATH),
    case("Report, March / x;y / 1;2 / 2;3", NUMBERED),
    case("My network / 1,2 / 2,3", NUMBERED),
    case("My network / foo,bar / a,b / b,c", PATH, header=True),
    case(",source,target / 0,a,b / 1,b,c", PATH),
    case(",0,1 / 0,a,b / 1,b,c", PATH),
    case(",x,y,w / 0,1,2,1 / 1,2,3,3", "1;2~3", min_weight=2),
    case("Unnamed: 0,p,q / 0,1,2 / 1,2,3", NUMBERED),
    case('"","V1","V2" / "1","a","b" / "2","b","c"', PATH),
    case('"from" "to" / "1" "a" "b" / "2" "b" "c"', PATH),
    case('"from" "to" / "1" 1 2 / "2" 2 3', NUMBERED),
    case("0,1,weight / a,b,1 / b,c,2", PATH),
    case("id,friend / 1,2 / 2,3", NUMBERED),
    case("source,target / a,b,1 / b,c,2", PATH),
    case("source,target / a,b / source,target / b,c", PATH),
    case("source,target / a,b / b,c / Mary Ann", PATH + ";Mary Ann"),
    case("x,y,from,to / a,b,2020-01-01,2021-01-01 / b,c,2020-01-01,2021-01-01", PATH),
    case("date,p,q / 2020-01-01,a,b / 2020-01-01,b,c", PATH),
    case("9 a b / 9 b c", PATH, columns=(2, 3)),
    case("3 3 / 1 2 / 2 3 / 3 1", NUMBERED + ";3~1", header=True),
    case("3 / 4 / 1,2 / 2,1 / 2,3 / 3,2", NUMBERED, header=True),
]

MARKET = "%%MatrixMarket matrix coordinate"
PAJEK = '*Vertices 3 / 1 "a" 0.1 0.2 / 2 b / 3 "c"'
GML_NODES = 'node [ id 1 label "a" ] node [ id 2 label "b" ] node [ id 3 label "c" ]'
XML_NODES = '<node id="a"/><node id="b"/><node id="c"/>'

OTHER_FORMATS = [
    case("a b c / c d / e", "a~b;a~c;b~c;c~d;e", format="groups"),
    case("Al Pacino,Robert De Niro,,", "Al Pacino~Robert De Niro", format="groups"),
    case("a, b, c", "a~b;a~c;b~c", format="groups"),
    case("# casts / #x %y", "#x~%y", format="groups"),
    case('a,b c / c "d e"', "a,b~c;c~d e", format="groups"),
    case('"#" a / "%"', "#~a;%", format="groups"),
    case("b a c / d", PATH + ";d", format="adjlist"),
    case("b a c / d", PATH + ";d", name="g.adjlist"),
    case("b: a c / d:", PATH + ";d"),
    case("b pp a c / d", PATH + ";d"),
    case("a\tbinds to\tb / b\tbinds to\tc", PATH, name="g.sif"),
    case("0 1 0 / 1 0 1 / 0 1 0", NUMBERED),
    case("0,1,0,0 / 0,0,1,0 / 0,0,0,0 / 0,0,0,0", NUMBERED + ";4"),
    case(",a,b,c / a,1,.9,.1 / b,.9,1,.8 / c,.1,.8,1", PATH, min_weight=0.5),
    case(";a;b;c / a;1;0,9;0,1 / b;0,9;1;0,8 / c;0,1;0,8;1", PATH, min_weight=0.5),
    case("gene\ta\tb\tc / a\tNA\t1\t0 / b\t1\tNA\t1 / c\t0\t1\tNA", PATH),
    case("a b c / a 0 1 0 / b 1 0 1 / c 0 1 0", PATH),
    case("a,b,c / 0,1,0 / 1,0,1 / 0,1,0", PATH),
    case(",a,b,c / c,0,1,0 / a,0,1,0 / b,1,0,1", PATH),
    case(",a,b,c / a,,, / b,1,, / c,0,1,", PATH),
    case(",a,b,c / 0,0,1,0 / 1,1,0,1 / 2,0,1,0", PATH),
    case(",0,1,2 / 0,0,1,0 / 1,1,0,1 / 2,0,1,0", "0~1;1~2"),
    case("0,1,2 / 0,1,0 / 1,0,1 / 0,1,0", "0~1;1~2"),
    case('"","X1a","b.c" / "1a",0,1 / "b-c",1,0', "1a~b-c", format="matrix"),
    case("id,1,2,3 / 1,0,1,0 / 2,1,0,1 / 3,0,1,0", NUMBERED),
    case("1 2 5 / 2 3 x / 3 1 1 / 2 1 1", NUMBERED + ";3~1"),
    case("0 2 0 1 / 0 0 3 0 / 1 0 0 0 / 0 0 0 0", "1~2;1~4;2~3;1~3"),
    case("4 4 / 2 3 / 3 / 4 / ", NUMBERED + ";1~3;3~4", name="g.graph"),
    case("0 1 1 0 / 1 0 0 0 / 1 0 0 1 / 0 0 1 0", "1~2;1~3;3~4", name="g.adj"),
    case("c x / p max 3 2 / n 1 s / n 3 t / a 1 2 1 / a 2 3 1", NUMBERED),
    case("Title / ,a,b / a,0,1 / b,1,0", "a~b"),
    case("0 1 / 0 0", "1;2", format="matrix", mutual=True),
    case(f"{MARKET} pattern symmetric / % c / 4 4 2 / 2 1 / 3 2", NUMBERED + ";4", mutual=True),
    case(f"{MARKET} real general / 3 3 3 / 1 2 .5 / 2 1 .5 / 2 3 1", "1~2;3", mutual=True),
    case(f"{MARKET} real general / 3 3 2 / 1 2 .5 / 2 3 1", "1;2~3", min_weight=1),
    case(f"{MARKET[2:]} pattern general / 3 3 2 / 1 2 / 2 3", NUMBERED),
    case("4 4 2 / 1 2 / 2 3", NUMBERED + ";4"),
    case("4 4 2 / 1 2 .5 / 2 3 .5", NUMBERED + ";4"),
    case("4 4 2 / 1 2 / 2 3", NUMBERED + ";4", name="g.edges"),
    case("4 4 1 / 1 2", "1~2;3;4"),
    case("1 2 / 2 3", NUMBERED, name="g.mtx"),
    case("%%MatrixMarket matrix array real symmetric / 3 3 / 0 / 1 / 0 / 0 / 2 / 0", NUMBERED),
    case("c x / p edge 4 2 / n 1 5 / e 1 2 / c y / e 2 3", NUMBERED + ";4"),
    case("p edge 3 2 / e 1 2 / e 2 1 / e 2 3 / e 3 2", NUMBERED),
    case("p edge 2 0", "1;2"),
    case("p tw 3 2 / 1 2 / 2 3", NUMBERED),
    case(b"11\np edge 3 2\n\x00\x80\x40", NUMBERED),
    case("4 2 / 2 / 1 3 / 2 / ", NUMBERED + ";4"),
    case("% c / 4 2 / 2 / 1 4 /  / 2", "1~2;2~4;3"),
    case("3 2 011 / 7 2 1 / 7 1 1 3 5 / 7 2 5", "1;2~3", min_weight=2),
    case("3 3 / 2 3 / 1 3 / 1 2", NUMBERED + ";3~1", name="g.graph"),
    case("1 2 / 2 3", NUMBERED, name="g.graph"),
    case(f"{PAJEK} / *Arcs / 1 2 1 c Blue / *Edges / 2 3", PATH),
    case(f"{PAJEK} / *Arcs / 1 2 / *Edges / 2 3", "a;b~c", mutual=True),
    case(
        f"*Network n / {PAJEK} / *Edgeslist / 2 1 3 / *Partition p / *Vertices 3 / 1 / 1 / 2", PATH
    ),
    case(f"{PAJEK} / *Matrix / 0 1 0 / 0 0 1 / 0 0 0", PATH),
    case("*vertices 3 1 / *matrix / 1 1", "1~2;1~3"),
    case('*Vertices 3 / 1 "x" / 2 "x" / 3 "y" / *Edges / 1 2 / 2 3', NUMBERED),
    case(f"graph [ edge [ source 1 target 2 ] {GML_NODES} edge [ source 2 target 3 ] ]", PATH),
    case(
        f"graph[{GML_NODES}edge[source 1 target 2 value 1]edge[source 2 target 3 value 2]]",
        "a;b~c",
        min_weight=2,
    ),
    case(
        'Creator "x" / graph / [ node [ id 1 label "&#233;&auml;&amp;]" graphics [ id 7 ] ] ]',
        "éä&]",
    ),
    case('graph [ node [ id 1 label "&#1;&#128;&amp &Omega;" ] ]', "\x01\x80&amp Ω"),
    case('graph [ node [ id 1 label "x" ] node [ id 2 label "x" ] ]', "1;2"),
    case(f'<graphml><graph>{XML_NODES}<edge source="a" target="b"/></graph></graphml>', "a~b;c"),
    case(
        '<?xml version="1.0"?><!DOCTYPE graphml SYSTEM "graphml.dtd"><graphml>'
        '<key id="w" for="edge" attr.name="weight"><default>5</default></key>'
        f'<graph>{XML_NODES}<edge source="a" target="b"><data key="w">1</data></edge>'
        '<edge source="b" target="c"/></graph></graphml>',
        "a;b~c",
        min_weight=2,
    ),
    case(
        '<graphml><graph><node id="n0"><data key="d"><y:Shape><y:NodeLabel>a<y:Model/>'
        '</y:NodeLabel></y:Shape></data><graph><node id="n0::n0"/></graph></node>'
        "</graph></graphml>",
        "a;n0::n0",
    ),
]


@pytest.mark.parametrize(
    ("text", "expected", "options"), PLAIN + DELIMITED + HEADED + OTHER_FORMATS
)
def test_reads(text, expected, options):
    assert read_text(text, **options) == sketch(expected)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-32"])
def test_a_byte_order_mark_declares_the_encoding(encoding):
    text = "source,target\r\nZoë,José\r\n"
    assert read_text(text.encode(encoding)) == sketch("Zoë~José")


@pytest.mark.parametrize(
    ("label", "encoding"), [("Zoë", "cp1252"), ("Иван", "cp1251"), ("山田表", "shift_jis")]
)
def test_code_pages_must_be_named(label, encoding):
    data = f"a,b\nb,{label}\n".encode(encoding)
    with pytest.raises(InputError, match=r"line 2.*--encoding"):
        read_text(data)
    assert read_text(data, encoding=encoding) == sketch(f"a~b;b~{label}")


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_utf_16_without_a_mark_must_be_named(encoding):
    with pytest.raises(InputError, match="--encoding utf-16"):
        read_text("a b".encode(encoding))
    assert read_text("a b".encode(encoding), encoding="utf-16") == sketch("a~b")
    with pytest.raises(InputError, match="not valid UTF-16"):
        read_text("a b".encode(encoding)[:-1], encoding="utf-16")


def test_code_page_shows_only_late():
    data = b"a 2\n" * 200_000 + "2 é\n".encode("cp1252")
    with pytest.raises(InputError, match=r"line 200001.*--encoding"):
        read_text(data)
    assert read_text(data, encoding="cp1252") == sketch("a~2;2~é")


REFUSED = [
    case('Ann Lee,"Bob / Cy Dee,Ed', "line 1.*quote"),
    case(",a,b,c / a,1,.9,oops / b,.9,1,.8 / c,.1,.8,1", "line 2.*'oops' is not a number"),
    case("gene,s1,s2 / a,0.5,0.1 / b,0.25,2 / c,1.5,3", "column 2 .*s1.* seems to describe"),
    case("```csv / 1,2 / ```", "Markdown"),
    case("5 5 3 / 1 2 0.5 / 2 3 0.5", "declares 3 entries"),
    case("a binds b / c binds d", "--format sif"),
    case("a b c / c d", "--format groups"),
    case("New York Boston / Boston Reno", "quote any"),
    case("(0, 1) (0, 2) {} / (0, 2) (1, 2) {}", "line 1.*part of a label"),
    case("'New York' Boston", "line 1.*part of a label"),
    case("a knows b / b knows c / c likes a", "--format sif"),
    case("1385982020 4 6 / 1385982020 1 4 / 1385982040 6 1", "--columns 2,3"),
    case("0,a,b / 1,b,c / 2,c,a", "--columns 2,3"),
    case("0 1 2 / 1 0 3 / 2 3 0", "--format matrix"),
    case("from to / to me", "--header"),
    case("3 4 / 1 2 / 2 3 / 3 1 / 1 1", "--header"),
    case("+ a b / - a b", "incremental"),
    case("a b x,y z", "--delimiter"),
    case("1,2 / 2,3 / 3 4", "line 3.*--delimiter"),
    case("1 2 / 2 3 / 4 5 / 3,4", "line 4.*--delimiter"),
    case("source,target / a,b / Smith, J,c", "line 3.*more fields"),
    case("a,b / ,c", "line 2.*empty"),
    case("a,b,1 / a,,5", "line 2.*empty"),
    case('a,b / "c,d / e,f', "line 2.*quote"),
    case('a b / "c d / "e" f', "line 2.*quote"),
    case('"x\ny" b / a "c"d', "line 3.*quote"),
    case("a b 1 / b c heavy", "line 2.*'heavy' is not a number", min_weight=1),
    case("a\tb\t1,234", "line 1.*thousands", min_weight=1),
    case("a,b / c,d", "no column is named 'x'", columns="x,y"),
    case("a b / c d", "no column 5", columns="1,5"),
    case("% sym unweighted / % 3 3 3 / 1 2 / 2 3", "declares 3 edges but has 2"),
    case("# parmce graph 2 / a b", "format 2"),
    case(b"a b\nc \0d\n", "line 2.*not a text file"),
    case(bytes(range(256)), "not a text file"),
    case(b"\xc3\xa9 a\n\xe9 b\n", "line 2.*--encoding"),
    case("<!DOCTYPE html> / <html><body>Not found", "web page"),
    case("version https://git-lfs.github.com/spec/v1", "LFS"),
    case("a pp b / c pp", "line 2.*target", format="sif"),
    case("0 1 0 / 1 0 1", "not square", format="matrix"),
    case("0 1 / 1 0 / 1 1 / 0 0", "not square", format="matrix"),
    case("0 1 0 / 1 0 / 0 1 0", "line 2.*2 cells", format="matrix"),
    case(",a,b / x,0,1 / y,1,0", "line 2.*no column matches", format="matrix"),
    case(",a,b / a,0,1 / b,oops,0", "line 3.*not a number", format="matrix"),
    case(f"{MARKET} pattern general / 3 3 3 / 1 2 / 2 3", "line 4.*declares 3 entries but has 2"),
    case(f"{MARKET} pattern general / 3 3 1 / 1 2 / 2 3", "declares 1 entries but has 2"),
    case(f"{MARKET} pattern general / 3 3 1 / 0 2", "line 3.*out of the declared range"),
    case(f"{MARKET} real general / 3 3 2 / 1 2 1 / 2 3 x", "line 4.*not a number"),
    case(f"{MARKET} pattern general / 3 4 1 / 1 2", "line 2.*square"),
    case(f"{MARKET} pattern general", "no size line"),
    case("9 9 5 / 1 2 / 2 3", "declares 5 entries.*--format edges"),
    case("p edge 3 4 / e 1 2 / e 2 3", "declares 4 edges but has 2"),
    case("p edge 3 1 / e 1 2 / e 2 3", "declares 1 edges but has 2"),
    case("p edge 3 1 / e 1 4", "line 2.*out of the declared range"),
    case("p edge 3 1 / e 1", "line 2.*missing"),
    case("p edge 99999999999999999999999 1 / e 1 2", "line 1.*limit"),
    case(b"11\np edge 3 2\n\x00\x80", "ends in row 3"),
    case("4 3 / 2 / 1 3", "declares 4 vertices", format="metis"),
    case("3 1 / 2 / 3 / ", "only one of its ends", format="metis"),
    case("2 1 / 2 / 3", "line 3.*range", format="metis"),
    case("4000000000 1 / 2 / 1", "line 1.*limit", name="g.graph"),
    case("*Vertices 99999999999", "line 1.*limit"),
    case("*Vertices 2 / *Edges / 1 3", "line 3.*range"),
    case('*Vertices 3 / 1 "a" / 2 "b"', "after 2 of its 3"),
    case('*Vertices 1 / 1 "a', "line 2.*quote"),
    case("graph [ / node [ id 1 ] / edge [ source 1 target 2 ] / ]", "line 3.*no node has the id"),
    case("graph [ node [ id 1 ]", "ends inside"),
    case('graph [ / node [ id 1 label "a ] ]', "line 2.*quote"),
    case("graph [ node [ id 1 ] node [ id 1 ] ]", "second node"),
    case("graph [ " + "x [ " * 2000, "nested deeper"),
    case("<graphml>" + "<x>" * 2000, "nested deeper"),
    case('<graphml><graph> / <node id="a"/>', "line 3.*cut short"),
    case('<graphml><graph> / <edge source="a" target="b"/></graph></graphml>', "line 2.*no node"),
    case('<!DOCTYPE g [<!ENTITY x SYSTEM "other.txt">]><graphml>&x;</graphml>', "entities"),
    case('<?xml version="1.0"?><svg/>', "not GraphML"),
]


@pytest.mark.parametrize(("text", "cause", "options"), REFUSED)
def test_refuses(text, cause, options):
    with pytest.raises(InputError, match=cause) as refusal:
        read_text(text, **options)
    assert str(refusal.value).startswith(options.get("name", "the input"))


@pytest.mark.parametrize(
    "options",
    [
        {"format": "xgmml"},
        {"absolute": True},
        {"max_weight": "far"},
        {"min_weight": 2, "max_weight": 1},
        {"max_weight": -1, "absolute": True},
        {"format": "sif", "max_weight": 0},
        {"sheet": "edges"},
        {"delimiter": "ab"},
        {"delimiter": '"'},
        {"encoding": "base64"},
        {"columns": "1"},
        {"columns": "0,1"},
        {"columns": "2,2"},
        {"weight_column": 3},
        {"min_weight": float("nan")},
        {"min_weight": 1, "weight_column": 1, "columns": "1,2"},
        {"format": "groups", "min_weight": 1},
        {"format": "gml", "columns": "1,2"},
    ],
)
def test_senseless_options(options):
    with pytest.raises(OptionError):
        parmce.read_graph(as_file("a b 1\n"), **options)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("1 2 / 2 3", None),
        ("a b / c d", None),
        ("a,b / b,c", None),
        ("source,target / a,b", "line 1 is skipped as a header"),
        ("% bip unweighted / 1 1", "bipartite"),
        ("# Nodes: 3 Edges: 9 / 1 2", "declares 9 edges but has 1"),
        ("3 3 2 / 1 2 / 2 3", "size line"),
        ("a,b / #c,b", "skipped as comments, 1 in all"),
        ("#made by hand / a b", None),
        ("1,2.0 / 2,3.0", "2 and 2.0"),
    ],
)
def test_notes_say_what_was_read(text, said):
    notes = []
    read(as_file(lines(text)), note=notes.append)
    assert [said in note for note in notes] == [True] * bool(said)
