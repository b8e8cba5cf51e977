"""Seeded random graphs, written in each format and dialect, read back as the same graph."""

import bz2
import csv
import gzip
import io
import pickle
import random
import threading
import zipfile
import zlib
from array import array
from itertools import combinations

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io

import parmce
from parmce import _core
from parmce._errors import InputError
from parmce._read import feeding, opening, read, unpacking
from parmce._read.unpacking import decompress
from parmce._stream.query import StreamQuery
from parmce._write.compression import encoder_for
from support.reading import Trickle, as_file, contents, graph_of, read_text, saved_by

ODD = [
    "é",
    "日本",
    "😀",
    " ",
    ",",
    ";",
    '"',
    "'",
    "#",
    "%",
    "{",
    "\\",
    "|",
    "&",
    "<",
    "-",
    "+",
    "=",
]
LABELS = {
    "small": lambda rng, i: str(i),
    "sparse": lambda rng, i: str(rng.randrange(10 ** rng.randint(1, 25))),
    "words": lambda rng, i: "".join(rng.choices("abcepXYZ", k=rng.randint(1, 9))),
    "codes": lambda rng, i: f"http://example.org/item/{rng.randrange(999)}",
    "names": lambda rng, i: f"{rng.choice(['Ann', 'Bo', 'Zoë'])} {rng.choice('KLMN')}{i}",
    "odd": lambda rng, i: f"x{''.join(rng.choices(ODD, k=rng.randint(0, 4)))}{i}",
}
PLAIN = ["small", "sparse", "words", "codes"]


def random_graph(rng, kinds=tuple(LABELS), isolated=True):
    label = LABELS[rng.choice(kinds)]
    vertices = list(dict.fromkeys(label(rng, i) for i in range(rng.randint(8, 40))))
    graph = nx.Graph()
    graph.add_nodes_from(vertices)
    density = rng.choice([0.1, 0.3, 0.8])
    for u, v in combinations(vertices, 2):
        if rng.random() < density or {u, v} <= set(vertices[:3]):
            graph.add_edge(u, v, weight=rng.choice([0.25, 0.5, 1.5, 20]))
    if not isolated:
        graph.remove_nodes_from(list(nx.isolates(graph)))
    return graph


def expected(graph, min_weight=None):
    edges = [(u, v) for u, v, w in graph.edges(data="weight") if w >= (min_weight or 0)]
    return graph_of(edges, graph)


def shuffled_edges(rng, graph):
    edges = [(*rng.sample([u, v], 2), w) for u, v, w in graph.edges(data="weight")]
    return rng.sample(edges, len(edges))


def numbered(graph):
    return nx.relabel_nodes(graph, {v: str(i) for i, v in enumerate(graph, 1)})


def as_plain_edges(rng):
    graph = random_graph(rng, PLAIN)
    gap, columns = rng.choice([" ", "\t", "  ", ",", ", ", ";"]), rng.choice([2, 3])
    rows = [gap.join(map(str, edge[:columns])) for edge in shuffled_edges(rng, graph)]
    for line in [*nx.isolates(graph), "", "# a remark", "% another"]:
        rows.insert(rng.randint(1, len(rows)), line)
    return graph, rng.choice(["\n", "\r\n", "\r"]).join(rows).encode(), columns == 3


def as_csv(rng):
    graph = random_graph(rng, isolated=False)
    order = rng.sample(range(4), 4)
    text = io.StringIO()
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    writer = csv.writer(text, delimiter=rng.choice(",;\t"), quoting=quoting)
    notes = ["", "plain", 'two\n"lines", here', "\r\n# not a comment\r\n"]
    rows = [(*edge, rng.choice(notes)) for edge in shuffled_edges(rng, graph)]
    for row in [("Source", "Target", "Weight", "Note"), *rows]:
        writer.writerow([row[column] for column in order])
    return graph, text.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"])), True


def as_pandas_edges(rng):
    graph = random_graph(rng, isolated=False)
    sep, decimal = rng.choice([",.", ";,", "\t,"])
    return graph, nx.to_pandas_edgelist(graph).to_csv(sep=sep, decimal=decimal).encode(), True


def as_networkx_edges(rng):
    graph = random_graph(rng, PLAIN, isolated=False)
    return graph, saved_by(nx.write_edgelist, graph), True


def as_adjacency_list(rng):
    graph = random_graph(rng, PLAIN)
    return graph, saved_by(nx.write_adjlist, graph), False


def as_sif(rng):
    graph = random_graph(rng, ["codes", "names", "small"])
    rows = ["\t".join([v, "pp", *graph[v]]) if graph[v] else v for v in graph]
    return graph, "\n".join(rows).encode(), False


def as_named_matrix(rng):
    graph = random_graph(rng)
    sep, decimal = rng.choice([",.", ";,", "\t."])
    return graph, nx.to_pandas_adjacency(graph).to_csv(sep=sep, decimal=decimal).encode(), True


def as_bare_matrix(rng):
    graph = numbered(random_graph(rng))
    file = io.BytesIO()
    style = {"fmt": rng.choice(["%g", "%.18e"]), "delimiter": rng.choice(" ,\t")}
    np.savetxt(file, nx.to_numpy_array(graph), **style)
    return graph, file.getvalue(), True


def as_matrix_market(rng):
    graph = numbered(random_graph(rng))
    matrix = rng.choice([nx.to_scipy_sparse_array, nx.to_numpy_array])(graph, dtype=float)
    file = io.BytesIO()
    scipy.io.mmwrite(file, matrix, symmetry=rng.choice(["general", "symmetric"]))
    data = file.getvalue()
    if b"coordinate" in data and rng.random() < 0.5:
        data = data.partition(b"\n")[2]
    return graph, data, True


def as_dimacs(rng):
    graph = numbered(random_graph(rng))
    rows = [f"e {u} {v}\n" for u, v, _ in shuffled_edges(rng, graph)]
    return graph, f"c random\np edge {len(graph)} {len(rows)}\n{''.join(rows)}".encode(), False


def as_binary_dimacs(rng):
    graph = numbered(random_graph(rng))
    preamble = f"c random\np edge {len(graph)} {len(graph.edges)}\n"
    matrix = nx.to_numpy_array(graph) > 0
    rows = b"".join(np.packbits(row[: i + 1]).tobytes() for i, row in enumerate(matrix))
    return graph, f"{len(preamble)}\n{preamble}".encode() + rows, False


def as_metis(rng):
    graph = numbered(random_graph(rng))
    code = rng.choice(["", "0", "1", "10", "011", "111"])
    sized, weighed, weighted = (digit == "1" for digit in code.zfill(3))
    rows = [f"{len(graph)} {len(graph.edges)} {code}"]
    for v in graph:
        cells = [f"{w} {edge['weight']}" if weighted else w for w, edge in graph[v].items()]
        rows.append(" ".join(["3"] * (sized + weighed) + cells))
    return graph, "\n".join(rows).encode() + b"\n", weighted


def as_pajek(rng):
    graph = random_graph(rng, [*PLAIN, "names"])
    return graph, saved_by(nx.write_pajek, graph), True


def as_gml(rng):
    graph = random_graph(rng)
    return graph, saved_by(nx.write_gml, graph), True


def as_graphml(rng):
    graph = random_graph(rng)
    encoding = rng.choice(["utf-8", "iso-8859-1", "utf-16"])
    return graph, saved_by(nx.write_graphml_xml, graph, encoding=encoding), True


WRITERS = [value for name, value in list(globals().items()) if name.startswith("as_")]
WRITERS.remove(as_file)


@pytest.mark.sanitized
@pytest.mark.parametrize("write", WRITERS)
def test_format_is_recognised_and_read(write, monkeypatch):
    for seed in range(25):
        rng = random.Random(seed)
        graph, data, weighted = write(rng)
        min_weight = rng.choice([None, 0.5]) if weighted else None
        monkeypatch.setattr(feeding, "BLOCK_BYTES_PER_THREAD", rng.choice([100, 1 << 20]))
        source = Trickle(data, rng, most=rng.choice([9, 300]))
        found = read_text(source, min_weight=min_weight, threads=rng.choice([1, 2, 3]))
        assert found == expected(graph, min_weight), seed


@pytest.mark.sanitized
@pytest.mark.parametrize("write", [as_plain_edges, as_csv, as_metis, as_gml, as_named_matrix])
def test_records_straddle_blocks(write, monkeypatch):
    # A small sample leaves most of the file to arrive a few bytes at a time.
    monkeypatch.setattr(unpacking, "SAMPLE_BYTES", 4)
    monkeypatch.setattr(opening, "is_large_enough", lambda text: len(text) > 1500)
    monkeypatch.setattr(feeding, "BLOCK_BYTES_PER_THREAD", 1)
    format = {as_metis: "metis", as_named_matrix: "matrix"}.get(write)
    for seed in range(6):
        rng = random.Random(seed)
        graph, data, _ = write(rng)
        if write is as_metis:
            data = data.replace(b"\n", b"\r\n")
        assert read_text(Trickle(data, rng, 40), format=format) == expected(graph), seed


@pytest.mark.parametrize("format", ["gml", "graphml", "pajek", "ncol"])
def test_files_of_igraph(format, tmp_path):
    graph = random_graph(random.Random(1), ["words"], isolated=format != "ncol")
    peer = igraph.Graph.from_networkx(graph, "id" if format == "pajek" else "name")
    peer.vs["name"] = list(graph)
    peer.write(str(tmp_path / "graph"), format=format)
    assert contents(*read(tmp_path / "graph", min_weight=1)) == expected(graph, 1)


@pytest.mark.parametrize("degree", [2, 3])
def test_regular_metis_is_not_taken_for_an_edge_list(degree):
    graph = numbered(nx.random_regular_graph(degree, 9000, seed=1))
    rows = [f"{len(graph)} {len(graph.edges)}", *(" ".join(graph[v]) for v in graph)]
    assert read_text("\n".join(rows)) == graph_of(graph.edges)


@pytest.mark.parametrize("delimiter", ",;\t")
def test_names_that_share_words_are_never_split(delimiter):
    words = ["Ann", "Lee", "James", "Mary", "de", "Roe", "Jo", "King", "Ray", "of"]
    for seed in range(100):
        rng = random.Random(seed)
        people = [" ".join(rng.sample(words, rng.randint(1, 3))) for _ in range(30)]
        edges = [rng.sample(people, 2) for _ in range(rng.choice([5, 15, 60]))]
        text = "".join(f"{u}{delimiter}{v}\n" for u, v in edges)
        assert read_text(text, threads=1, header=False) == graph_of(edges), text


def test_tiny_edge_lists_are_never_misread():
    """So few rows fit other formats by chance. That may stop the reader, but only rarely."""
    rng = random.Random(0)
    refused = 0
    for _ in range(800):
        labels = rng.choice(["012345", "1234", "abcep"])
        weight = rng.choice([[""], [""], [" 1", " 2", " 7"], [" 0.5", " 1.0"]])
        edges = [rng.sample(labels, 2) for _ in range(rng.randint(1, 7))]
        text = "".join(f"{u} {v}{rng.choice(weight)}\n" for u, v in edges)
        try:
            assert read_text(text, threads=1) == graph_of(edges), text
        except InputError as error:
            assert "give --" in str(error), text
            refused += 1
    assert refused <= 16


def test_large_input_is_numbered_in_label_order():
    rng = random.Random(1)
    labels = [
        rng.choice(["{}", "{}", "0{}", "v{}", "{}000000000000000000"]).format(i)
        for i in range(30_000)
    ]
    edges = [
        (rng.choice(labels[:3] if i % 9 else labels), rng.choice(labels)) for i in range(280_000)
    ]
    graph, names = read(as_file("".join(f"{u} {v}\n" for u, v in edges)), threads=8)
    vertices, distinct = graph_of(edges)
    integers = {v for v in vertices if v.isdigit() and v == str(int(v))}
    assert names.to_list() == sorted(integers, key=int) + sorted(vertices - integers)
    assert contents(graph, names) == (vertices, distinct)
    assert graph.self_loops == sum(u == v for u, v in edges)
    assert graph.duplicate_edges == len(edges) - graph.self_loops - len(distinct)


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_first_fault_is_reported_with_its_line(line_end):
    rows = ["# made up", "source,target", *(f'{i},"{i}\nx"' for i in range(300_000))]
    rows[200_000] = rows[290_000] = ",b"
    with pytest.raises(InputError, match="line 399999:"):
        read_text(line_end.join(rows), threads=2)


def test_mutual_keeps_edges_given_both_ways():
    rng = random.Random(2)
    arcs = [(str(rng.randrange(60)), str(rng.randrange(60))) for _ in range(3000)]
    both = set(arcs) & {(v, u) for u, v in arcs}
    text = "".join(f"{u} {v}\n" for u, v in arcs)
    assert read_text(text, mutual=True) == graph_of(both, graph_of(arcs)[0])


def test_groups_are_joined_pairwise():
    for seed in range(20):
        rng = random.Random(seed)
        graph = random_graph(rng)
        text = io.StringIO()
        csv.writer(text, delimiter=rng.choice(",\t")).writerows(nx.find_cliques(graph))
        assert read_text(text.getvalue(), format="groups") == expected(graph), seed


def test_graph_from_pairs():
    graph = _core.reading.graph_from_pairs(4, array("I", [2, 0, 0, 2, 1, 1, 1, 0]), 2)
    assert contents(graph, read(as_file("a b\nc d"))[1]) == graph_of(["ac", "ab"], "d")
    assert (graph.self_loops, graph.duplicate_edges) == (1, 1)
    for pairs in ([0, 4], [0]):
        with pytest.raises(InputError):
            _core.reading.graph_from_pairs(4, array("I", pairs), 2)
    with pytest.raises(TypeError):
        _core.reading.graph_from_pairs(4, array("q", [0, 1]), 2)


SAVED = b'# parmce graph 1\n"" 7\n"#a" "two\r\n""lines"""\n"-"\nsource target\n"x, y" \xc3\xa9\n'


def test_saved_graph_of_version_1():
    edges = [("", "7"), ("#a", 'two\r\n"lines"'), ("source", "target"), ("x, y", "é")]
    assert read_text(SAVED) == graph_of(edges, "-")


def test_saved_graph_keeps_any_label():
    rng = random.Random(3)
    alphabet = [*ODD, *"\n\r\t\0\x1a\ufeff\xa0\fa1"]
    for _ in range(50):
        labels = list({"".join(rng.choices(alphabet, k=rng.randint(0, 3))) for _ in range(30)})
        ends = array("I", rng.choices(range(len(labels)), k=30))
        plain = _core.reading.PairWeights(_core.reading.Threshold()), _core.reading.Joining()
        graph, names, _ = _core.reading.graph_from_named_pairs(labels, [], [], ends, *plain, 0, 1)
        file = io.BytesIO()
        _core.stream.Stream(graph, names, StreamQuery(), 1).save(file.write, None, True, 1)
        edges = [(labels[u], labels[v]) for u, v in zip(ends[::2], ends[1::2], strict=True)]
        assert read_text(file.getvalue()) == graph_of(edges, labels)


EDGES = [(str(i), str(i * i % 1009)) for i in range(12_000)]
TEXT = "".join(f"{u} {v}\n" for u, v in EDGES).encode()
SUFFIXES = [".gz", ".bz2", ".xz", ".zst", ".zip"]


def compressed(suffix, *parts):
    encoder = encoder_for(f"out.txt{suffix}")
    return b"".join(encoder.append(encoder.compress(part)) for part in parts) + encoder.ending()


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_compression_is_told_from_content(suffix):
    data = compressed(suffix, TEXT[:1001], TEXT[1001:] + TEXT * 4)
    assert read_text(Trickle(data, random.Random(0), 999)) == graph_of(EDGES)
    assert read_text(compressed(suffix)) == graph_of([])


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_damaged_archive_is_refused(suffix):
    data = compressed(suffix, TEXT)
    middle = len(data) // 2
    flipped = data[:middle] + bytes([data[middle] ^ 16]) + data[middle + 1 :]
    for broken in (data[:12], data[:middle], data[:-1], flipped):
        with pytest.raises(InputError):
            read_text(broken)


def test_a_gzip_header_with_every_field_may_be_cut_anywhere():
    header = b"\x1f\x8b\x08\x1e" + bytes(6) + b"\x03\x00abc" + b"name\0" + b"comment\0"
    member = header + zlib.crc32(header).to_bytes(4, "little")[:2] + gzip.compress(b"1 2\n")[10:]
    for cut in range(1, 2 * len(member)):
        data = member * 2
        plain = decompress([data[:cut], data[cut:]], "gzip")
        assert b"".join(plain) == b"1 2\n" * 2


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_reading_ahead_gives_the_same_graph_and_the_same_faults(suffix, tmp_path, monkeypatch):
    monkeypatch.setattr("parmce._read.source._FIRST_CHUNKS", 0)
    monkeypatch.setattr("parmce._read.source._CHUNKS_AHEAD", 2)
    monkeypatch.setattr("parmce._read.unpacking.CHUNK_BYTES", 5_000)
    path, before = tmp_path / "graph", threading.active_count()

    def outcome(threads):
        try:
            return sorted(parmce.cliques(parmce.read_graph(path, threads=threads)))
        except InputError as error:
            return str(error)

    whole = compressed(suffix, TEXT * 6)
    for data in (whole, whole[:-9], compressed(suffix, TEXT * 3, b"\0", TEXT * 3)):
        path.write_bytes(data)
        assert outcome(8) == outcome(1)
        assert isinstance(outcome(8), list) == (data is whole)
        assert threading.active_count() == before


def test_output_is_read_by_other_programs():
    assert gzip.decompress(compressed(".GZ", b"a", b"b")) == b"ab"
    assert bz2.decompress(compressed(".bz2", b"a", b"b")) == b"ab"
    assert zipfile.ZipFile(io.BytesIO(compressed(".zip", b"a", b"b"))).read("out.txt") == b"ab"
    assert pd.read_csv(io.BytesIO(compressed(".xz", b"a\n1")), compression="xz").shape == (1, 1)
    assert encoder_for("out.txt") is None


@pytest.mark.parametrize("number", [9, 98])
def test_a_zip_method_that_we_lack_is_refused(number):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("graph.txt", "1 2\n")
        archive.getinfo("graph.txt").compress_type = number
    with pytest.raises(InputError, match=r"compression method.*unpack it first"):
        read_text(file.getvalue())


def test_zip_must_hold_one_graph():
    def archive(*names):
        file = io.BytesIO()
        with zipfile.ZipFile(file, "w") as zipped:
            for name in names:
                zipped.writestr(name, "a b c\n")
        return file.getvalue()

    one = archive("readme.html", "d/g.adjlist", "__MACOSX/d/._g.adjlist")
    assert read_text(one) == graph_of(["ab", "ac"])
    with pytest.raises(InputError, match=r"holds 2 files \(a.txt, b.txt\)"):
        read_text(archive("a.txt", "b.txt"))
    with pytest.raises(InputError, match="workbook is truncated or damaged"):
        read_text(archive("[Content_Types].xml", "xl/workbook.xml"))


@pytest.mark.parametrize(
    "options", [{}, {"count_repeats": True, "min_weight": 2}, {"project": True, "min_weight": 2}]
)
def test_weights_do_not_depend_on_the_threads(options):
    rng = random.Random(0)
    rows = (f"{rng.randrange(1500)} {rng.randrange(6000)} {i % 97}.5\n" for i in range(150_000))
    data, reading = "".join(rows).encode(), {"columns": "1,2", "edge_weights": True, **options}
    one, many = (parmce.read_graph(io.BytesIO(data), threads=t, **reading) for t in (1, 4))
    assert one.edge_count > 1000
    assert pickle.dumps(one) == pickle.dumps(many)
