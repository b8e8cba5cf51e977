"""The stream of rows that `incremental` reads."""

import os
import random
import zlib
from datetime import datetime, timezone

import pytest

from parmce._errors import InputError
from parmce._read.rows import RowReader
from support.reading import Trickle, as_file, read_rows


def spelled(text, **options):
    rows = read_rows(text.replace(" / ", "\n"), **options)
    return " / ".join(
        f"{action} {u} {v}" + ("" if time is None else f" @{time:g}") for action, u, v, time in rows
    )


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("", {}, ""),
        ("a b / + b c / - a b / d / # x / e e", {}, "+ a b / + b c / - a b / = d d / + e e"),
        ("+ 0 3 / - 1 2 / + 5", {}, "+ 0 3 / - 1 2 / = 5 5"),
        ('"-" a / -1 +2', {}, "+ - a / + -1 +2"),
        ("op,source,target / +,a,b / -,a,b", {}, "+ a b / - a b"),
        ("source,target / +,a,b / -,a,b", {}, "+ a b / - a b"),
        ("+ a b 5 / - a b 6", {"time_column": 4}, "+ a b @5 / - a b @6"),
        ("+ a b 5 / - a b 6", {"time_column": 3}, "+ a b @5 / - a b @6"),
        ("a b 5 / - a b 6", {"time_column": 3}, "+ a b @5 / - a b @6"),
        ("+ a b / - a b", {"columns": "2,3"}, "+ a b / - a b"),
        ("+ a b / - a b", {"sign_column": 1}, "+ a b / - a b"),
        ("1 2 +1 7 / 1 2 -1 8", {"sign_column": 3, "time_column": 4}, "+ 1 2 @7 / - 1 2 @8"),
        ("1970-01-01 00:01 a b", {"time_column": 1}, "+ a b @60"),
        ("9 a b / 8 b c", {"time_column": 1}, "+ a b @9 / + b c @8"),
        ("t,i,j / 9,a,b", {"time_column": "t"}, "+ a b @9"),
        ("x / a b 5 / y", {"time_column": 3}, "= x x / + a b @5 / = y y"),
        ("- a / a b / - b", {}, "x a a / + a b / x b b"),
        ("+,a,b,1 / -,a,,2 / -,b", {"time_column": 4}, "+ a b @1 / x a a @2 / x b b"),
        ("a,b,1 / a,,-1 / c,,1 / d", {"sign_column": 3}, "+ a b / x a a / = c c / = d d"),
        ("a b 1 / b c 3 / - b c", {"min_weight": 2}, "= a b / + b c / - b c"),
        ("p edge 3 1 / e 2 1", {}, "+ 1 2 / = 3 3"),
        ("a b / b a / b c", {"mutual": True}, "+ a b / = c c"),
        ('# parmce graph 1 / source target / "+"', {}, "+ source target / = + +"),
    ],
)
def test_rows(text, options, expected):
    assert spelled(text, **options) == expected


@pytest.mark.parametrize(
    ("text", "column"),
    [
        ("source,op,target / a,+,b / a,-,b", 2),
        ('"op","source","target" / "+","a","b" / "-","a","b"', 1),
        ("a b + / a b -", 3),
        ("source,target,action / a,b,Add / a,b,REMOVE", 3),
        ("source,target,change / a,b,1 / a,b,-1", 3),
        ("% asym dynamic / a b +1 5 / a b -1 6", 3),
    ],
)
def test_a_column_of_deletions_must_be_named(text, column):
    with pytest.raises(InputError, match=f"give --sign-column {column},"):
        spelled(text)
    assert spelled(text, sign_column=column) == "+ a b / - a b"


def test_under_a_header_of_two_columns_a_dash_is_a_missing_id():
    with pytest.raises(InputError, match="line 3: '-' may stand for a missing id"):
        spelled("source,target / a,b / -,b")
    assert spelled("source,target / a,b / -,b", missing="-") == "+ a b / = b b"
    assert spelled("- a NA", missing="NA") == "= a a"


def times(*cells, delimiter=";"):
    text = "".join(delimiter.join(["a", "b", cell]) + "\n" for cell in cells)
    return [row[3] for row in read_rows(text, time_column=3, delimiter=delimiter)]


def moment(*parts):
    return datetime(*parts, tzinfo=timezone.utc).timestamp()


@pytest.mark.parametrize(
    "cell",
    [
        "2024-03-25T14:30:00Z",
        "2024-03-25 14:30",
        "2024-03-25 15:30:00.000+01:00",
        "2024-03-25T09:30:00-0500",
        "2024/03/25 2:30 PM",
        "20240325T143000Z",
        "25.03.2024 14:30",
        "25/03/2024 14:30",
        "3/25/24 2:30:00 pm",
        "25-Mar-2024 14:30 UTC",
        "March 25th, 2024 at 14:30",
        "Mon, 25 Mar 2024 14:30:00 GMT",
        "Mon Mar 25 14:30:00 +0000 2024",
        "25/Mar/2024:14:30:00 +0000",
    ],
)
def test_spellings_of_a_date(cell):
    assert times(cell) == [moment(2024, 3, 25, 14, 30)]


def test_date_and_clock_between_blanks():
    assert times("2024-03-25 2:30 PM +0100 x", delimiter=" ") == [moment(2024, 3, 25, 13, 30)]


def test_a_late_row_settles_day_and_month():
    early = ["01/02/2024"] * 30_000
    assert set(times(*early, "13/02/2024")) == {moment(2024, 2, 1), moment(2024, 2, 13)}
    assert set(times(*early, "02/13/2024")) == {moment(2024, 1, 2), moment(2024, 2, 13)}


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        (["01/01/2024", "01/02/2024"], "line 2.*day or the month"),
        (["13/02/2024", "02/13/2024"], "line 2.*other way round"),
        (["2024-01-01", "5"], "line 2.*mixes"),
        (["2024-01-01", "2023-02-29"], "line 2.*clear date"),
        (["24/01/15"], "line 1.*clear date"),
        (["2024-01-01 10:00 EST"], "line 1.*clear date"),
        (["1", "inf"], "line 2.*clear date"),
        (["1", ""], "line 2.*missing"),
    ],
)
def test_unclear_times_are_refused(cells, cause):
    with pytest.raises(InputError, match=cause):
        times(*cells)


@pytest.mark.parametrize("bad", [b'"x', b"-", b"a \0", b'"a"b c', b"\xff\xfe\xfd b"])
@pytest.mark.parametrize("good", [3, 40_000])
def test_good_rows_come_before_a_fault(bad, good):
    handed_out = 0
    with (
        pytest.raises(InputError, match=f"line {good + 1}:"),
        RowReader(as_file(b"1 2\n" * good + bad + b"\n3 4\n")) as stream,
    ):
        for block in stream:
            handed_out += len(block)
    assert handed_out == good


def test_rows_keep_their_order_across_chunks():
    rng = random.Random(0)
    rows = [(rng.choice("+-"), f"é{i}", f"x\r\n{i}", None) for i in range(8000)]
    text = "".join(f'{action} {u} "{v}"\r\n' for action, u, v, _ in rows)
    assert read_rows(Trickle(text.encode(), rng, 30)) == rows


@pytest.mark.parametrize("gzipped", [False, True])
def test_live_pipe_hands_out_each_row_at_once(gzipped):
    reading_end, writing_end = os.pipe()
    packer = zlib.compressobj(wbits=31)
    with open(reading_end, "rb") as source, RowReader(source) as stream:
        with open(writing_end, "wb", buffering=0) as pipe:

            def send(data):
                pipe.write(
                    packer.compress(data) + packer.flush(zlib.Z_SYNC_FLUSH) if gzipped else data
                )

            assert len(stream.poll(0.01)) == 0
            send(b"# live\n")
            assert len(stream.poll(0.01)) == 0
            send(b"a,b\nb,")
            assert stream.poll().to_list() == [("+", "a", "b", None)]
            assert len(stream.poll(0.01)) == 0
            send(b"c\n")
            assert stream.poll().to_list() == [("+", "b", "c", None)]
            pipe.write(packer.flush() if gzipped else b"")
        assert stream.poll() is None
