"""parmce.changes as its users see it."""

import io
import itertools
import os
import queue
import weakref
from contextlib import closing
from datetime import date, datetime, timedelta, timezone

import numpy as np
import pytest

import parmce
from support.changes import Model, batches_of, live_rows, live_text, parse_batches
from support.commands import python, run
from support.oracle import random_graph

TRIANGLE = [("a", "b", 0), ("b", "c", 5), ("a", "c", 9), ("x", "y", 60)]
ITS_CHANGES = [(1, [("a", "b", "c")], []), (2, [("x", "y")], [("a", "b", "c")])]
WINDOWED = {"batch": 3, "window": 30, "drop_isolated": True}


def as_numbers(changes):
    """As the model gives them."""
    sides = ((change.gone, change.new) for change in changes)
    return [tuple(sorted(tuple(map(int, c)) for c in side) for side in both) for both in sides]


def frame_of(kind, **columns):
    module = pytest.importorskip(kind)
    return module.table(columns) if kind == "pyarrow" else module.DataFrame(columns)


@pytest.mark.parametrize(("subsumed", "in_order"), [("search", None), ("store", True)])
@pytest.mark.parametrize("drop_isolated", [False, True])
@pytest.mark.parametrize("kind", ["tuples", "array", "pandas", "polars", "pyarrow"])
def test_objects_follow_the_model(kind, drop_isolated, subsumed, in_order):
    initial = random_graph(6, 0.6, 1)
    rows = [row for row in live_rows(500, 2) if row[0] in "+-"]
    source = [(u, v, time, int(f"{sign}1")) for sign, u, v, time in rows]
    if kind == "array":
        source = np.array(source)
    elif kind != "tuples":
        names = ["source", "target", "time", "sign"]
        source = frame_of(
            kind, **dict(zip(names, map(list, zip(*source, strict=True)), strict=True))
        )
    options = {"drop_isolated": drop_isolated, "subsumed": subsumed, "initial": initial}
    options |= {"in_order": in_order, "batch": 11, "window": 8, "sign_column": 4}
    found = list(parmce.changes(source, **options))
    rows = rows if in_order else sorted(rows, key=lambda row: row[3])
    model = Model(initial, window=8, drop_isolated=drop_isolated)
    assert as_numbers(found) == list(map(model.apply, batches_of(rows, 11)))
    assert [change.batch for change in found] == list(range(1, len(found) + 1))


@pytest.mark.parametrize("in_order", [False, True])
def test_a_file_gives_what_the_command_writes(in_order, tmp_path):
    path = tmp_path / "rows.txt"
    path.write_text(live_text(live_rows(600, 4)))
    flags = ["--time-column", 3, "--window", 8, "--batch", 17, "--sorted", "--min-size", 2]
    expected = parse_batches(run("incremental", path, *flags, *["--in-order"] * in_order).stdout)
    options = {"time_column": 3, "window": 8, "batch": 17, "sorted": True, "min_size": 2}
    for source in (path, str(path), io.BytesIO(path.read_bytes())):
        found = parmce.changes(source, in_order=in_order, **options)
        spelled = [
            tuple([tuple(map(str, clique)) for clique in side] for side in both)
            for both in expected
        ]
        assert [(change.gone, change.new) for change in found] == spelled


def test_an_iterator_is_sorted_only_on_request():
    assert list(parmce.changes(reversed(TRIANGLE), in_order=False, **WINDOWED)) == ITS_CHANGES
    with pytest.raises(parmce.Error, match="row 1 set the clock to 60"):
        list(parmce.changes(reversed(TRIANGLE), **WINDOWED))


def test_it_draws_no_more_rows_than_it_needs():
    numbers = itertools.count()
    changes = parmce.changes(((v, v + 1) for v in numbers), batch=2, sorted=True)
    assert next(changes) == (1, [(0, 1), (1, 2)], [])
    assert next(numbers) == 2
    changes = parmce.changes(((v, v + 1, v // 3) for v in numbers), every=0)
    assert (len(next(changes).new), next(numbers)) == (3, 7)


START = datetime(2024, 3, 5, 12)


@pytest.mark.parametrize(
    "spell",
    [
        lambda s: START + timedelta(seconds=s),
        lambda s: (START + timedelta(seconds=s, hours=s % 2)).replace(
            tzinfo=timezone(timedelta(hours=s % 2))
        ),
        lambda s: np.datetime64(START, "ns") + np.timedelta64(s, "s"),
        lambda s: (START + timedelta(seconds=s)).isoformat(),
        lambda s: timedelta(seconds=s),
        np.float32,
    ],
)
def test_kinds_of_time(spell):
    rows = [(u, v, spell(time)) for u, v, time in TRIANGLE]
    assert list(parmce.changes(rows, **WINDOWED | {"window": timedelta(seconds=30)})) == ITS_CHANGES
    assert list(parmce.changes(rows, **WINDOWED | {"window": 61}))[1].gone == []


def test_days_are_times():
    rows = [(1, 2, date(2024, 3, 1)), (3, 4, date(2024, 3, 2)), (5, 6, datetime(2024, 3, 3))]
    [change] = parmce.changes(rows, **WINDOWED | {"window": timedelta(days=2)}, sorted=True)
    assert (change.new, change.time) == (
        [(3, 4), (5, 6)],
        datetime(2024, 3, 3, tzinfo=timezone.utc),
    )


@pytest.mark.parametrize("kind", ["pandas", "polars", "pyarrow"])
def test_a_frame_has_its_columns_found(kind):
    u, v, seconds = map(list, zip(*TRIANGLE, strict=True))
    when = [START + timedelta(seconds=s) for s in seconds]
    assert list(parmce.changes(frame_of(kind, time=when, i=u, j=v), **WINDOWED)) == ITS_CHANGES
    scored = frame_of(kind, source=u, target=v, score=[3, 3, 1, 1])
    [change] = parmce.changes(scored, min_weight=2, sorted=True)
    assert change.new == [("a", "b"), ("b", "c"), ("x",), ("y",)]
    with pytest.raises(parmce.Error, match="`time_column`"):
        parmce.changes(scored, window=5)


def test_max_wait_closes_a_batch_while_the_iterable_blocks():
    arriving = queue.Queue()
    changes = parmce.changes(iter(arriving.get, None), max_wait=0.01)
    arriving.put((1, 2))
    assert next(changes) == (1, [(1, 2)], [])
    for row in ((3, 4), "bad"):
        arriving.put(row)
    with pytest.raises(parmce.Error, match="row 3"):
        list(changes)


def test_a_live_pipe():
    reading, writing = os.pipe()
    with open(reading, "rb") as source, open(writing, "wb", buffering=0) as pipe:
        changes = parmce.changes(source, time_column=3, max_wait=0.01, **WINDOWED)
        pipe.write(b"a b 0\nb c 5\na c 9\nx y 60\n")
        assert list(itertools.islice(changes, 2)) == ITS_CHANGES
        changes.close()


def test_a_restart_goes_on_from_the_last_change_that_was_yielded(tmp_path):
    rows = [row for row in live_rows(300, 5, late=0.4) if row[0] == "+"]
    source, saved = [(str(u), str(v), time) for _, u, v, time in rows], tmp_path / "saved"
    options = {"batch": 5, "window": 8, "save_graph": saved, "in_order": True}
    with closing(parmce.changes(source, **options)) as changes:
        found = list(itertools.islice(changes, 20))
    found += parmce.changes(source[100:], initial=saved, **options)
    model = Model(window=8)
    assert as_numbers(found) == list(map(model.apply, batches_of(rows, 5)))
    assert run("count", saved).stdout == f"{len(model.cliques)}\n"


def test_an_iterator_that_is_left_open_saves_at_the_exit(tmp_path):
    script = """import sys, parmce
changes = parmce.changes([("a", "b"), ("c", "d")], batch=1, save_graph=sys.argv[1])
next(changes)"""
    python(script, tmp_path / "saved")
    assert parmce.read_graph(tmp_path / "saved").labels == ("a", "b")


def test_labels_that_have_left_are_let_go():
    class Label:
        pass

    alive = weakref.WeakSet()

    def rows():
        for time in range(60_000):
            alive.update(ends := (Label(), Label()))
            yield (*ends, time)

    changes = parmce.changes(rows(), batch=1000, window=10, drop_isolated=True)
    assert max(len(alive) for _ in changes) < 20_000


@pytest.mark.parametrize(
    "bad",
    [(1, 2), (1, 2, 3, 4), "abc", 7, (None, 1, 3), ([], 1, 3), (1, 2, None), (1, 2, START)]
    + [(1, 2, time) for time in (float("nan"), "soon", "03/04/2024", True)],
)
def test_a_bad_row_comes_after_the_whole_batches_before_it(bad):
    changes = parmce.changes(iter([(1, 2, 0), (2, 3, 1), (3, 4, 2), bad]), batch=2, window=5)
    assert next(changes).batch == 1
    with pytest.raises(parmce.Error, match="row 4"):
        next(changes)


@pytest.mark.parametrize(
    ("rows", "options"),
    [
        ([], {"batch": 0}),
        ([], {"batch": 1.5}),
        ([], {"batch": 1, "every": 0}),
        ([], {"every": 5, "time_unit": "weeks"}),
        ([], {"time_unit": "ms"}),
        ([], {"window": -1}),
        ([], {"window": "1h"}),
        ([], {"max_wait": float("nan")}),
        ([], {"window": 1, "in_order": False, "max_wait": 1}),
        ([], {"delimiter": ","}),
        ([], {"time_column": "time"}),
        ([], {"window": 1, "sign_column": 3}),
        ([], {"algorithm": "ttt"}),
        ({1: 2}, {}),
        (5, {}),
        ("rows.txt", {"window": 1}),
        ("rows.txt", {"save_graph": "rows.txt"}),
        ("rows.txt", {"initial": [(1, 2)]}),
    ],
)
def test_wrong_arguments_fail_at_the_call(rows, options, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "rows.txt").write_text("1 2 3\n")
    with pytest.raises(parmce.Error):
        parmce.changes(rows, **options)


@pytest.mark.parametrize("keyword", ["initial", "save_graph"])
def test_labels_must_be_strings_beside_a_file(keyword, tmp_path):
    (tmp_path / "graph").write_text("1 2\n")
    with pytest.raises(parmce.Error, match="strings"):
        list(parmce.changes([(1, 2)], **{keyword: tmp_path / "graph"}))
    assert (tmp_path / "graph").read_text() == "1 2\n"
