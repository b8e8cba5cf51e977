"""Batches by time, units of time, and a clock that has gone wrong."""

import csv
import io
import json
import random
from datetime import datetime, timezone
from decimal import Decimal

import pytest

import parmce
from support.changes import Model, live_rows, live_text
from support.commands import live, run, stats_of
from support.oracle import maximal_cliques
from support.public import public

TIMED = ["--time-column", 3]


def incremental(*arguments, **options):
    return run("incremental", *arguments, **options)


def timed_batches(text):
    """Each batch of text output as (time, gone, new), with cliques of integers."""
    batches, lines = [], {"-": [], "+": []}
    for sign, *rest in map(str.split, text.splitlines()):
        if sign == "#":
            assert rest[:3] == ["batch", str(len(batches) + 1), "at"]
            batches.append((Decimal(rest[3]), sorted(lines["-"]), sorted(lines["+"])))
            lines = {"-": [], "+": []}
        else:
            lines[sign].append(tuple(map(int, rest)))
    return batches


def by_full_enumeration(rows, window, every):
    """For rows in order of their exact times: the graph at each batch's time is made afresh."""

    def batch_time(time):
        return ((time + 100 * every) // every - 99) * every if every else time

    def edges_at(end):
        seen = {frozenset(row[1:3]): row for row in rows if batch_time(row[3]) <= end}
        stays = (
            row for row in seen.values() if window is None or batch_time(row[3] + window) > end
        )
        return {tuple(sorted(row[1:3])) for row in stays if row[0] == "+"}

    with_rows = {batch_time(row[3]) for row in rows}
    expiries = {batch_time(row[3] + (window or 0)) for row in rows}
    batches, edges, cliques = [], set(), set()
    for end in sorted(time for time in with_rows | expiries if time <= max(with_rows)):
        if edges == (edges := edges_at(end)) and end not in with_rows:
            continue
        before, cliques = cliques, set(maximal_cliques(sorted(edges)))
        batches.append((end, sorted(before - cliques), sorted(cliques - before)))
    return batches


@pytest.mark.sanitized(start=["-5"], window=["2.1"])
@pytest.mark.parametrize("start", ["-5", "1700000000.003"])
@pytest.mark.parametrize("every", ["0", "0.7", "3"])
@pytest.mark.parametrize("window", [None, "0", "0.3", "2.1", "3", "20"])
def test_batches_by_time(window, every, start):
    rng, time, rows = random.Random(f"{window} {every}"), Decimal(start), []
    for _ in range(250):
        time += Decimal(rng.choices([0, 1, 3, 70], [30, 20, 10, 1])[0]) / 10
        rows.append((rng.choice("+++++-"), *rng.sample(range(7), 2), time))
    window, every = window and Decimal(window), Decimal(every)
    expected = by_full_enumeration(rows, window, every)

    options = ["--every", every] if every or window is None else []
    options += [] if window is None else ["--window", window]
    done = incremental(*TIMED, *options, "--drop-isolated", "--in-order", stdin=live_text(rows))
    assert timed_batches(done.stdout) == expected

    source = [(u, v, float(time), sign) for sign, u, v, time in rows]
    keywords = {"every": every, "window": window, "sign_column": 4, "drop_isolated": True}
    for given in (source, iter(source)):
        found = parmce.changes(given, sorted=True, **keywords)
        assert [(Decimal(repr(c.time)), c.gone, c.new) for c in found] == expected


@pytest.mark.parametrize("seed", range(3))
def test_late_rows_and_rows_without_a_time_join_the_open_batch(seed):
    rows, model, expected, batch = live_rows(500, seed), Model(window=8), [], []

    def close(time):
        """An expiry alone is a row without an edge, for the model."""
        expected.append((Decimal(time), *model.apply([*batch, ("-", -1, -2, time)])))
        batch.clear()

    clock = next(row[3] for row in rows if row[3] is not None)
    for row in rows:
        if row[3] is not None and row[3] > clock:
            close(clock)
            clock = row[3]
            while (expiry := min(model.last_seen.values(), default=clock) + 8) < clock:
                close(expiry)
        batch.append(row)
    close(clock)
    done = incremental(*TIMED, "--window", 8, "--in-order", "--stats", stdin=live_text(rows))
    assert timed_batches(done.stdout) == expected
    assert stats_of(done)["late"] == model.late > 0


def test_every_group_of_the_school_is_reported():
    options = [
        "--columns",
        "2,3",
        "--time-column",
        "1",
        "--window",
        "300",
        "--drop-isolated",
        "--min-size",
        "4",
    ]
    lines = incremental(public("streams/High-School_data_2013.csv.gz"), *options).stdout
    assert len({line for line in lines.splitlines() if line.startswith("+")}) == 2016


def test_a_window_of_one_day_holds_the_rows_of_that_date():
    options = ["--window", 86400, "--every", 86400, "--drop-isolated"]
    assert incremental(*TIMED, *options, stdin="a b 2024-03-05\nc d 2024-03-09\n").stdout == (
        "+ a b\n# batch 1 at 2024-03-06T00:00:00Z\n- a b\n# batch 2 at 2024-03-07T00:00:00Z\n"
        "+ c d\n# batch 3 at 2024-03-10T00:00:00Z\n"
    )


@pytest.mark.parametrize(
    ("given", "unit", "written"),
    [
        ("1700000000", None, 1700000000),
        ("-0.25", None, -0.25),
        ("1700000000123", "ms", 1700000000.123),
        ("1700000000123456", "us", 1700000000.123456),
        ("1700000000500000000", "ns", 1700000000.5),
        ("1700000000123", "s", 1700000000123),
        ("1.5", "days", 129600),
        ("20240325", "date", "2024-03-25T00:00:00Z"),
        ("2024-03-05T14:30:00.250+01:00", None, "2024-03-05T13:30:00.250Z"),
        ("1969-12-31T23:59:59", "ms", "1969-12-31T23:59:59Z"),
    ],
)
def test_the_time_is_in_every_output(given, unit, written):
    def output(*options):
        options += ("--time-unit", unit) if unit else ()
        return incremental(*TIMED, *options, stdin=f"a b {given}\n").stdout

    assert output() == "+ a b\n# batch 1\n"
    assert output("--every", 0) == f"+ a b\n# batch 1 at {written}\n"
    end = json.loads(output("--output-format", "jsonl").splitlines()[-1])
    assert end == {"batch": 1, "end": True, "time": written}
    assert output("--output-format", "csv", "--sorted") == (
        f"batch,sign,clique,vertex,time\n1,+,1,a,{written}\n1,+,1,b,{written}\n"
    )
    [counts] = csv.DictReader(io.StringIO(output("--count")), delimiter="\t")
    assert list(counts.items())[-1] == ("time", str(written))

    if isinstance(written, str):
        written = datetime.fromisoformat(written[:-1]).replace(tzinfo=timezone.utc)
    number = given if "T" in given else json.loads(given)
    for rows in ([("a", "b", given)], [("a", "b", number)], io.BytesIO(f"a b {given}".encode())):
        [change] = parmce.changes(rows, time_column=3, time_unit=unit)
        assert change.time == written


def test_a_batch_before_the_first_time_has_none():
    options = [*TIMED, "--in-order", "--batch", 1, "--output-format", "jsonl"]
    lines = map(json.loads, incremental(*options, stdin="x\na b 5\n").stdout.splitlines())
    assert [line["time"] for line in lines if "end" in line] == [None, 5]
    assert next(parmce.changes([(1, 2)])).time is None


@pytest.mark.parametrize(
    ("first", "second", "unit", "batches"),
    [
        (1700000000000, 1700000010000, "ms", 2),
        (1700000000000000, 1700000010000000, "us", 2),
        (1700000000000000000, 1700000010000000000, "ns", 2),
        (20240101, 20240301, "date", 3),
    ],
)
def test_times_that_are_no_seconds_need_their_unit(first, second, unit, batches):
    options, text = [*TIMED, "--window", 3600], f"a b {first}\nc d {second}\n"
    done = incremental(*options, stdin=text, status=1)
    assert (done.stdout, f"--time-unit {unit}," in done.stderr) == ("", True)
    assert incremental(*options, "--time-unit", unit, stdin=text).stdout.count("#") == batches
    with pytest.raises(parmce.Error, match="`time_unit"):
        list(parmce.changes([("a", "b", first)], every=60))


def test_a_number_that_is_no_date_is_named():
    options = [*TIMED, "--time-unit", "date"]
    done = incremental(*options, stdin="a b 20240101\nc d 20241301\n", status=1)
    assert "line 2: the time '20241301' is no date" in done.stderr


def log_with_a_wrong_time(rows, wrong):
    times = [99999999999999 if i == wrong else i for i in range(rows)]
    return "# a comment\n" + "".join(f"u{i} v{i} {time}\n" for i, time in enumerate(times))


@pytest.mark.parametrize("batches", [[], ["--batch", 7], ["--every", 10]])
@pytest.mark.parametrize(("rows", "cause"), [(3000, "1,000 rows in a row"), (90, "over half")])
def test_a_time_far_ahead_stops_the_run_before_its_row(rows, cause, batches, tmp_path):
    options = [*TIMED, "--window", 60, "--in-order", *batches, "--save-graph", tmp_path / "saved"]
    text = log_with_a_wrong_time(rows, 30)
    (tmp_path / "rows").write_text(text)
    done = incremental(tmp_path / "rows", *options, status=1)
    note, *_, stop = done.stderr.splitlines()
    assert "line 33, at 31, is outside the window" in note
    assert f"line 32 set the clock to 99999999999999, and {cause}" in stop
    assert "# clock: 29\n" in (tmp_path / "saved").read_text()
    assert done.stdout == incremental(*options, stdin=text[: text.index("u30 ")]).stdout


def test_a_wrong_clock_that_has_taken_effect_is_not_saved(tmp_path):
    options = [*TIMED, "--window", 60, "--in-order", "--drop-isolated", "--batch", 1]
    lines = log_with_a_wrong_time(3000, 30).encode().splitlines(keepends=True)
    with live(*options, "--save-graph", tmp_path / "saved") as process:
        process.stdin.write(b"".join(lines[:32]))
        assert b"# batch 31\n" in iter(process.stdout.readline, b"")
        process.stdin.write(b"".join(lines[32:1500]))  # The pipe stays open.
        assert process.wait(60) == 1
        assert b"line 32 set the clock" in process.stderr.read()
    done = incremental(*options, "--initial", tmp_path / "saved", stdin="a b 2000\nc d 2100\n")
    assert sorted(done.stdout.splitlines()[2:-1]) == ["+ c d", "- a b", "- u30 v30"]


def test_times_of_day_that_pass_midnight_stop_the_run():
    seconds = range(86000, 89000)
    text = "".join(f"a b{s} {s // 3600 % 24:02}:{s // 60 % 60:02}:{s % 60:02}\n" for s in seconds)
    for batches in (["--window", 60], ["--every", 60]):
        done = incremental(*TIMED, *batches, "--in-order", stdin=text, status=1)
        assert "line 400 set the clock to 1970-01-01T23:59:59Z, and 1,000" in done.stderr


def test_a_few_late_rows_get_one_note_and_no_stop():
    text = "".join(f"a b{i} {i if i % 3 else -99}\n" for i in range(1, 6000))
    done = incremental(*TIMED, "--window", 5, "--in-order", "--count", "--stats", stdin=text)
    assert (done.stderr.count("outside the window"), stats_of(done)["late"]) == (1, 1999)
