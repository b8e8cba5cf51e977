"""Workbooks, Parquet, SciPy's .npz and tar archives, as their own libraries write them."""

import datetime
import gzip
import io
import pickle
import random
import tarfile
import uuid
from decimal import Decimal

import numpy as np
import openpyxl
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import scipy.sparse

import parmce
from parmce import Error
from parmce._errors import InputError, OptionError
from parmce._read.formats import parquet as parquet_format
from support.commands import run_python
from support.oracle import random_graph
from support.reading import (
    graph_of,
    notes_on,
    read_rows,
    read_text,
    saved_by,
    sketch,
    workbook,
    zip_of,
)

EDGES = random_graph(40, 0.2, seed=3)
WEIGHTS = [(u * v) % 7 / 10 for u, v in EDGES]


def parquet(row_group_size=None, **columns):
    return saved_by(pq.write_table, pa.table(columns), row_group_size=row_group_size)


def npz(matrix):
    return saved_by(lambda file: scipy.sparse.save_npz(file, matrix))


def tar(mode="w:bz2", **members):
    file = io.BytesIO()
    with tarfile.open(fileobj=file, mode=mode) as archive:
        for name, data in members.items():
            member = tarfile.TarInfo(name)
            member.size = len(data)
            archive.addfile(member, io.BytesIO(data))
    return file.getvalue()


TABLE_WRITERS = {
    "pandas parquet": lambda frame: saved_by(frame.to_parquet),
    "shuffled index": lambda frame: saved_by(frame.sample(frac=1, random_state=1).to_parquet),
    "index of pairs": lambda frame: saved_by(frame.set_index(["p", "q"]).to_parquet),
    "categories": lambda frame: saved_by(frame.astype({"p": "category"}).to_parquet),
    "polars parquet": lambda frame: saved_by(pl.DataFrame(frame.to_dict("list")).write_parquet),
    "excel": lambda frame: saved_by(frame.to_excel, engine="openpyxl"),
    "excel off the corner": lambda frame: saved_by(
        frame.to_excel, engine="openpyxl", index=False, startrow=2, startcol=1
    ),
}


@pytest.mark.parametrize("writer", TABLE_WRITERS)
@pytest.mark.parametrize("label", [int, 'Zoë "{}"\t#'.format, lambda v: v - 9, lambda v: v << 33])
def test_tables_round_trip(writer, label, tmp_path):
    rows = [(label(u), label(v), w) for (u, v), w in zip(EDGES, WEIGHTS, strict=True)]
    data = TABLE_WRITERS[writer](pd.DataFrame(rows, columns=["p", "q", "weight"]))
    (tmp_path / "graph").write_bytes(data)
    edges = [(str(u), str(v)) for u, v, _ in rows]
    for source in (tmp_path / "graph", data, gzip.compress(data), tar(graph=data)):
        assert read_text(source) == graph_of(edges)
    strong = [edge for edge, weight in zip(edges, WEIGHTS, strict=True) if weight >= 0.3]
    assert read_text(data, min_weight=0.3) == graph_of(strong, graph_of(edges)[0])
    assert {(u, v) for _, u, v, _ in read_rows(data)} == set(edges)


@pytest.mark.parametrize("write", [pd.DataFrame.to_parquet, pd.DataFrame.to_excel])
def test_a_container_may_hold_a_matrix(write):
    frame = pd.DataFrame([[1, -0.9, 0.1], [-0.9, 1, None], [0.1, None, 1]], [*"abc"], [*"abc"])
    for format in (None, "matrix"):
        found = read_text(saved_by(write, frame), min_weight=0.5, absolute=True, format=format)
        assert found == sketch("a~b;c")


@pytest.mark.sanitized(threads=[4])
@pytest.mark.parametrize("threads", [1, 4])
def test_row_groups_of_small_and_large_integers(threads, tmp_path, monkeypatch):
    monkeypatch.setattr(parquet_format, "ROWS_PER_BATCH", 64)
    rng = random.Random(threads)
    ends = [[rng.choice([*range(500), -1, 1 << 27, 1 << 40]) for _ in range(6000)] for _ in "uv"]
    (tmp_path / "graph").write_bytes(parquet(50, source=ends[0], target=ends[1]))
    expected = graph_of((str(u), str(v)) for u, v in zip(*ends, strict=True))
    assert read_text(tmp_path / "graph", threads=threads) == expected


@pytest.mark.parametrize(
    ("values", "kind", "expected"),
    [
        ([1, 255], "uint8", "1~255"),
        ([1, 2**32 - 1], "uint32", "1~4294967295"),
        ([1, 2**64 - 1], "uint64", "1~18446744073709551615"),
        ([1.0, 1e15], "float64", "1~1000000000000000"),
        (["007", "é"], "large_string", "007~é"),
        ([b"a", b"b"], "binary", "a~b"),
        ([b"\xff", b"\xfe"], "binary", "ff~fe"),
    ],
)
def test_types_of_parquet_labels(values, kind, expected):
    source, target = (pa.array([value], kind) for value in values)
    assert read_text(parquet(source=source, tags=[[1, 2]], target=target)) == sketch(expected)


def test_parquet_weights_and_times():
    weights = pa.array([0.9, None, float("nan")], "float32")
    data = parquet(source=[*"aab"], target=[*"bcc"], weight=weights)
    assert read_text(data, min_weight=0.9) == sketch("a~b;c")
    assert "2 rows have a missing weight" in notes_on(data, min_weight=0.9)[-1]
    with pytest.raises(InputError, match="needs weights"):
        read_text(parquet(source=[1], target=[2]), min_weight=1)
    noon = datetime.datetime(1970, 1, 2, 12, tzinfo=datetime.timezone(datetime.timedelta(hours=2)))
    data = parquet(sent=[noon], source=["a"], target=["b"], key=[uuid.UUID(int=7).bytes])
    assert read_rows(data, time_column="sent") == [("+", "a", "b", 34 * 3600)]


def test_a_column_has_one_number_however_it_is_chosen():
    frame = pd.DataFrame(
        {"t": [20, 40, 80, 80], "p": [7, 7, 8, 7], "q": [8, 9, 9, 8]}, [9, 3, 5, 1]
    )
    for data in (saved_by(frame.to_parquet), saved_by(frame.set_index("t").to_parquet)):
        with pytest.raises(InputError, match="give --columns 2,3"):
            read_text(data)
        assert read_text(data, columns="2,3") == sketch("7~8;7~9;8~9")


def test_an_index_that_pandas_stores_as_a_range_may_be_an_end():
    frame = pd.DataFrame({"target": [1, 2], "weight": [5, 5]}, pd.RangeIndex(2, name="source"))
    assert read_text(saved_by(frame.to_parquet)) == sketch("0~1;1~2")


def test_a_former_index_is_no_end():
    frame = pd.DataFrame({"p": [4, 7, 4], "q": [7, 9, 9]}, [1, 4, 5]).reset_index()
    for data in (saved_by(frame.to_parquet), frame.to_csv(index=False), frame.to_csv()):
        assert read_text(data) == sketch("4~7;7~9;4~9")


def test_parquet_types_read_as_their_frame_does():
    waits = pa.array([1500, 4000], pa.duration("ms"))
    prices = pa.array([Decimal("3.00"), Decimal("2.50")])
    table = pa.table({"source": prices, "target": [4, 3], "wait": waits})
    data = saved_by(pq.write_table, table)
    assert read_text(data) == sketch("3~4;2.5~3")
    assert read_text(data, min_weight=2) == sketch("2.5~3;4")
    assert [row[3] for row in read_rows(data, time_column="wait")] == [1.5, 4]
    assert set(parmce.Graph(table, min_weight=2).labels) == {Decimal("2.5"), 3, 4}


@pytest.mark.skipif(not hasattr(pa, "uuid"), reason="this pyarrow has no UUIDs")
def test_uuids_are_spelled_as_usual():
    ids = [uuid.UUID(int=number) for number in (1, 2**100)]
    source, target = (pa.array([each.bytes], pa.uuid()) for each in ids)
    assert read_text(parquet(source=source, target=target)) == graph_of([map(str, ids)])


def test_in_containers_a_string_is_a_label_and_a_null_or_an_error_is_missing():
    assert read_text(parquet(source=["NA"], target=["-"])) == sketch("NA~-")
    assert read_text(workbook(Links=[["from", "to"], ["NA", "-"]])) == sketch("NA~-")
    assert read_text(parquet(source=[1, None], target=[2, 3]), missing="") == sketch("1~2;3")
    data = workbook(Links=[["from", "to"], ["p", "q"], ["r", "#N/A"]])
    with pytest.raises(InputError, match=r"row 3.*--missing '#N/A'"):
        read_text(data)
    assert read_text(data, missing="#N/A") == sketch("p~q;r")


def test_a_folder_of_parts_is_one_table(tmp_path):
    table = pa.table({"source": [1, 1, 2], "target": [2, 3, 3], "year": [2023, 2024, 2024]})
    for column in ("year", "source"):
        pq.write_to_dataset(table, tmp_path / column, partition_cols=[column])
        (tmp_path / column / "_SUCCESS").touch()
        assert read_text(tmp_path / column) == sketch("1~2;1~3;2~3")
        assert len(read_rows(tmp_path / column)) == 3
    (tmp_path / "notes.txt").write_text("Parts of a graph\n")
    with pytest.raises(InputError, match="Is a directory"):
        read_text(tmp_path)


@pytest.mark.parametrize("sizes", [(1, 1), (2, 900), (900, 2)])
def test_joined_parquet_files_are_refused(sizes):
    parts = (parquet(source=range(size), target=range(1, size + 1)) for size in sizes)
    with pytest.raises(InputError, match=r"joined.*folder"):
        read_text(b"".join(parts))


def test_no_damaged_byte_of_a_parquet_footer_ends_the_process():
    data = parquet(source=[1, 2], target=[2, 3])
    footer = int.from_bytes(data[-8:-4], "little") + 8
    refused = 0
    for place in range(len(data) - footer, len(data) - footer + 200):
        try:
            read_text(data[:place] + b"\0" + data[place + 1 :], threads=1)
        except Error:
            refused += 1
    assert refused > 50


def test_a_formula_without_a_value_is_refused():
    data = workbook(Links=[["p", "q"], ["q", "=A1"]], Plain=[["p", "q"]])
    with pytest.raises(InputError, match="B2 has a formula and no value"):
        read_text(data, sheet="Links")
    assert read_text(data, sheet="Plain") == sketch("p~q")


def test_a_far_cell_counts_only_if_it_has_a_value():
    book = openpyxl.Workbook()
    book.active.append([1, 2])
    book.active["XFD1048576"].number_format = "0.0"
    assert read_text(saved_by(book.save)) == sketch("1~2")
    book.active["XFD1048576"] = 3
    with pytest.raises(InputError, match="limit"):
        read_text(saved_by(book.save))


def test_sheets():
    data = workbook(Links=[["from", "to"], ["#a", 7.0]], Casts=[[*"abc"], ["c", "d"]], Empty=[])
    with pytest.raises(InputError, match=r"2 sheets have data.*--sheet.*'Links', 'Casts'$"):
        read_text(data)
    assert read_text(data, sheet="Links") == sketch("#a~7")
    assert read_text(data, sheet="casts", format="groups") == sketch("a~b;a~c;b~c;c~d")
    with pytest.raises(InputError, match="no sheet is named 'x'"):
        read_text(data, sheet="x")
    with pytest.raises(OptionError, match="--delimiter does not apply"):
        read_text(data, sheet="Links", delimiter=",")
    assert read_text(workbook()) == sketch("")


@pytest.mark.parametrize("layout", ["coo", "csr", "csc", "bsr", "dia"])
@pytest.mark.filterwarnings("ignore::scipy.sparse.SparseEfficiencyWarning")
def test_sparse_matrices_round_trip(layout):
    dense = np.zeros((42, 42), np.float32)
    dense[tuple(zip(*EDGES, strict=True))] = WEIGHTS
    matrix = scipy.sparse.coo_matrix(dense)
    data = npz(matrix.tobsr((2, 3)) if layout == "bsr" else matrix.asformat(layout))
    for threshold, keeps in [({}, lambda w: w > 0), ({"min_weight": 0.3}, lambda w: w >= 0.3)]:
        kept = [map(str, edge) for edge, w in zip(EDGES, WEIGHTS, strict=True) if keeps(w)]
        assert read_text(data, **threshold) == graph_of(kept, map(str, range(42)))


def test_repeated_entries_add_up_and_a_stored_zero_is_only_a_distance():
    data = npz(scipy.sparse.coo_matrix(([2, -2, 1, 1], ([0, 0, 1, 1], [1, 1, 2, 2])), (3, 3)))
    assert read_text(data) == read_text(data, min_weight=2) == sketch("0;1~2")
    assert read_text(data, max_weight=1) == sketch("0~1;2")


class Trap:
    def __reduce__(self):
        return pytest.fail, ("it was unpickled",)


def arrays(**named):
    return saved_by(lambda file: np.savez(file, **named))


def zipped(*names):
    return zip_of(dict.fromkeys(names, "x"))


COO = {"format": "coo", "shape": [2, 2], "row": [0], "col": [1], "data": [1]}
REFUSED = {
    "allow_pickle=False": arrays(**{**COO, "data": np.array([Trap()])}),
    "a pickle": pickle.dumps(Trap(), 4),
    "no sparse matrix.*save_npz": arrays(x=np.eye(2)),
    "must be square": arrays(**{**COO, "shape": [2, 3]}),
    "damaged.*exceeds": arrays(**{**COO, "col": [2]}),
    "more than the limit": arrays(**{**COO, "shape": [10**12] * 2}),
    "npz file is truncated or damaged": arrays(
        format="csr", shape=[2, 2], indptr=[0, 5, 1], indices=[0], data=[1]
    ),
    "damaged.*must be <": arrays(
        format="csr", shape=[2, 2], indptr=[0, 1, 1], indices=[9**9], data=[1]
    ),
    "must not decrease": arrays(
        format="csc", shape=[2, 2], indptr=[0, 9**9, 0], indices=[0], data=[1]
    ),
    "row 2: an end is empty": parquet(source=[1, None], target=[2, 3]),
    "needs two columns": parquet(members=[["a", "b"]]),
    "'source' holds lists": parquet(source=[[1]], target=[2], weight=[3]),
    "row 3: an end is empty": workbook(Links=[[1, 2], [2, 3], [None, 4]]),
    r"holds 2 files \(a, b\)": tar(a=b"1 2\n", b=b"2 3\n"),
    r"holds 2 files \(rel.csv": tar(**{"rel.csv": b"a,b\n", "nodes.csv": b"a,Ann\n"}),
    "holds no graph": tar(README=b"1 2\n"),
    "is no workbook": zipped("mimetype", "META-INF/manifest.xml"),
    "a document": zipped("[Content_Types].xml", "word/document.xml"),
    "Gephi project.*GEXF": zipped("Project_xml", "Workspace_1_xml"),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_refuses(cause):
    with pytest.raises(InputError, match=cause):
        read_text(REFUSED[cause])


@pytest.mark.parametrize("mode", ["w", "w:gz", "w:bz2", "w:xz"])
def test_an_archive_of_konect(mode, tmp_path, monkeypatch):
    members = {
        "club/README.club": b"Of a club\n",
        "club/ent.club.person.name": b"ann\nbob\n",
        "club/out.club": b"% sym unweighted\n% 2 3 3\n1 2\n2 3\n",
        "club/rel.club.friend.since": b"2001\n2002\n",
        "club/meta.club": b"name: Club\n",
    }
    monkeypatch.setattr("tempfile.TemporaryFile", None)
    assert read_text(tar(mode, **members)) == sketch("1~2;2~3")
    assert read_text(tar(mode, **{"citations.adjlist.gz": gzip.compress(b"b a c\n")})) == sketch(
        "a~b;b~c"
    )


SAMPLES = {
    "parquet": parquet(source=[*"ab"], target=[1, 2]),
    "xlsx": workbook(Links=[[1, 2]]),
    "npz": npz(scipy.sparse.eye(3, k=1, format="csr")),
    "tar": tar("w:gz", graph=b"1 2\n"),
}

# For scripts/fuzz.py.
SEEDS = [
    *SAMPLES.values(),
    *(npz(scipy.sparse.eye(4, k=1, format=layout)) for layout in ("coo", "csc", "bsr", "dia")),
    parquet(2, source=[1, 2, 3], target=[2, 3, 4], weight=[0.5, None, 2]),
    workbook(Links=[["from", "to", "weight"], ["a", "b", 0.5]]),
    tar("w", graph=b"1 2\n", README=b"x"),
]


@pytest.mark.parametrize("format", SAMPLES)
def test_a_file_that_is_cut_short_is_refused(format):
    data = SAMPLES[format]
    for size in range(40, len(data), max(len(data) // 20, 1)):
        with pytest.raises(Error, match="truncated"):
            read_text(data[:size])


@pytest.mark.parametrize(
    ("package", "arguments"),
    [
        ("pyarrow", "count parquet"),
        ("python_calamine", "count xlsx"),
        ("scipy", "count npz"),
        ("pyarrow", "enumerate absent --output-format parquet -o out"),
    ],
)
def test_a_missing_package_is_named_first(package, arguments, tmp_path):
    for name, data in SAMPLES.items():
        (tmp_path / name).write_bytes(data)
    script = (
        f"import os, sys, parmce.cli; sys.modules['{package}'] = None; os.chdir(sys.argv.pop(1))\n"
        "try: parmce.cli.main()\n"
        "except SystemExit as exit: print(exit.code)"
    )
    done = run_python("-c", script, tmp_path, *arguments.split())
    assert done.stdout == "1\n"
    assert f"needs {package}, of the extra 'tables'" in done.stderr
    assert not (tmp_path / "out").exists()
