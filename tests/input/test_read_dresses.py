"""Known graphs in many dresses. Each reads true or stops, and an ordinary one never stops."""

import csv
import io
import random
import re
from itertools import combinations
from typing import NamedTuple

import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import parmce
from support.reading import graph_of, keywords_of, read_rows, read_text, saved_by, workbook

ENDINGS = ("l", "n", "ra", "so", "te", "vik")
WORDS = [a + b for a in ("ba", "ke", "li", "mo", "nu", "ra", "si", "to") for b in ENDINGS]
LABELS = {
    "from 0": str,
    "from 1": lambda v: str(v + 1),
    "large": lambda v: str(40_007 + 13 * v),
    "codes": "n{}".format,
    "genes": lambda v: f"{WORDS[v].upper()}{v % 7}",
    "words": WORDS.__getitem__,
    "names": lambda v: f"{WORDS[v].title()} {WORDS[-v].title()}",
    "surnames first": lambda v: f"{WORDS[v].title()}, {WORDS[v][0].upper()}.",
    "accents": lambda v: f"{WORDS[v]}é山",
    "mixed": lambda v: str(v) if v % 2 else WORDS[v],
}
INTEGERS = ("from 0", "from 1", "large")
# Each with its known name, and another.
FURTHER = {
    ("weight", "strength"): lambda rng, row: f"{rng.random():.3f}",
    ("count", "calls"): lambda rng, row: str(rng.randint(1, 9)),
    ("score", "bits"): lambda rng, row: str(rng.randint(100, 999)),
    ("timestamp", "when"): lambda rng, row: str(1_700_000_000 + 37 * row),
    ("date", "seen"): lambda rng, row: f"2024-03-{rng.randint(10, 28)}",
    ("type", "how"): lambda rng, row: rng.choice(["calls", "texts", "visits"]),
    ("note", "remark"): lambda rng, row: f"PMID:{rng.randrange(10**6)}",
}
KNOWN = ["source target", "From To", "node1 node2", "src_id dst_id", "Gene_A Gene_B"]
UNKNOWN = ["regulator regulated", "who whom", "lender borrower", "Winner Loser"]
TITLES = ["Friends of the chess club", "Exported on Monday by the office of records"]


class Dress(NamedTuple):
    rows: list[list[str]]
    header: list[str] | None
    ends: tuple[int, int]  # From 0.
    graph: tuple
    are_integers: bool
    is_ordinary: bool


def edges_of(rng):
    size = rng.choice([5, 8, 20, len(WORDS)])
    pairs = list(combinations(range(size), 2))
    edges = rng.sample(pairs, min(rng.randint(size + 2, 4 * size), len(pairs)))
    return sorted(edges) if rng.random() < 0.4 else [rng.sample(edge, 2) for edge in edges]


def dressed(rng):
    """None if no person could tell the table from that of another graph."""
    kind, naming = rng.choice(list(LABELS)), rng.choice(["known", "unknown", "absent"])
    edges = [[LABELS[kind](v) for v in edge] for edge in edges_of(rng)]
    further = rng.sample(list(FURTHER), rng.choice([0, 0, 1, 1, 2, 3]))
    places = [0, 1]
    if rng.random() < 0.4:
        places = sorted(rng.sample(range(len(further) + 2), 2))
    columns = [[FURTHER[key](rng, row) for row in range(len(edges))] for key in further]
    header = [key[naming == "unknown"] for key in further]
    names = rng.choice(KNOWN if naming == "known" else UNKNOWN).split()
    for end, place in enumerate(places):
        columns.insert(place, [edge[end] for edge in edges])
        header.insert(place, names[end])
    sources, targets = (set(column) for column in columns[:2])
    if naming != "known" and places != [0, 1] and sources & targets:
        return None  # The first two columns are edges too.
    rows = [list(row) for row in zip(*columns, strict=True)]
    are_integers = kind in INTEGERS
    # Unknown words above words could be an edge, and so could a first edge that stands apart.
    has_values = are_integers or any(key[0] not in ("type", "note") for key in further)
    is_apart = not set(edges[0]) & {label for edge in edges[1:] for label in edge}
    is_plain = places == [0, 1] and (has_values if naming == "unknown" else not is_apart)
    is_ordinary = naming == "known" or (is_plain and (kind != "mixed" or not further))
    header = None if naming == "absent" else header
    return Dress(rows, header, tuple(places), graph_of(edges), are_integers, is_ordinary)


def dresses(seed, count):
    for number in range(count):
        rng = random.Random(f"{seed} {number}")
        if dress := dressed(rng):
            yield rng, dress


def as_text(rng, dress):
    delimiter = rng.choice(", \t;|")
    rows = [dress.header] * bool(dress.header) + dress.rows
    if dress.header and delimiter != " " and rng.random() < 0.2:  # The index of pandas.
        rows = [[str(i - 1) if i else "", *row] for i, row in enumerate(rows)]
    text = io.StringIO()
    if rng.random() < 0.2:
        title = rng.choice(TITLES)
        if delimiter != " " or len(title.split()) != len(rows[0]):
            text.write(title + "\n" * rng.randint(1, 2))
    quoting = rng.choice([csv.QUOTE_MINIMAL] * 3 + [csv.QUOTE_ALL])
    ending = rng.choice(["\n", "\r\n"])
    csv.writer(text, delimiter=delimiter, quoting=quoting, lineterminator=ending).writerows(rows)
    return text.getvalue(), delimiter, len(rows[0]) - len(dress.rows[0])


def typed(cell):
    return int(cell) if cell.isdigit() else float(cell) if re.fullmatch(r"0\.\d+", cell) else cell


def as_columns(dress):
    columns = [[*column] for column in zip(*dress.rows, strict=True)]
    for place, column in enumerate(columns):
        if dress.are_integers or place not in dress.ends:
            columns[place] = list(map(typed, column))
    names = dress.header or [f"column_{i + 1}" for i in range(len(columns))]
    return dict(zip(names, columns, strict=True))


def check(read, dress, shown):
    """Return the message, if it stops."""
    try:
        found = read()
    except parmce.Error as error:
        assert not dress.is_ordinary, f"{error}"
        return str(error)
    assert found == dress.graph, shown
    return None


@pytest.mark.parametrize("seed", range(4))
def test_files(seed):
    stops = 0
    for rng, dress in dresses(seed, 300):
        text, delimiter, index = as_text(rng, dress)
        message = check(lambda text=text: read_text(text), dress, text[:300])
        # Whatever a message offers gets past it.
        cause = message and message.partition("; give ")[0]
        for option in re.findall(r"--[a-z-]+(?: [\d,]*\d| groups| adjlist| sif)?", message or ""):
            try:
                read_text(text, **keywords_of(option))
            except parmce.Error as error:
                assert str(error).partition("; give ")[0] != cause
        stops += bool(message)
        if not text.startswith(tuple(TITLES)) or dress.header:
            columns = [end + 1 + index for end in dress.ends]
            given = {"delimiter": delimiter, "header": bool(dress.header), "columns": columns}
            assert read_text(text, format="edges", **given) == dress.graph, text[:300]
    assert stops


def test_streams():
    for rng, dress in dresses("streams", 300):
        text, _, _ = as_text(rng, dress)
        check(lambda text=text: graph_of(row[1:3] for row in read_rows(text)), dress, text[:300])


@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame, pa.table])
def test_frames(make):
    def read(frame):
        graph = parmce.Graph(frame, threads=1)
        edges = parmce.cliques(graph, all_cliques=True, min_size=2, max_size=2, threads=1)
        return graph_of((map(str, edge) for edge in edges), map(str, graph.labels))

    for _, dress in dresses(make.__module__, 150):
        frame = make(as_columns(dress))
        check(lambda frame=frame: read(frame), dress, frame)


def test_parquet_and_workbooks():
    for _, dress in dresses("containers", 80):
        columns = as_columns(dress)
        rows = [dress.header] * bool(dress.header) + list(zip(*columns.values(), strict=True))
        for data in (saved_by(pl.DataFrame(columns).write_parquet), workbook(Links=rows)):
            check(lambda data=data: read_text(data), dress, rows[:5])
