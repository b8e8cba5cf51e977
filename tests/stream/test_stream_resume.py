"""`incremental --resume`: however a run ends, the output is that of one that never stopped."""

import contextlib
import itertools
import random
import shutil
import subprocess
import time
from pathlib import Path

import pytest

import parmce
from parmce._core.reading import RowBlock
from support.changes import live_rows, live_text, mixed_rows, row_text
from support.commands import PARMCE, live, run, shell, started, stats_of, under
from support.reading import decompressed

WINDOW = ["--time-column", 3, "--window", 8, "--in-order"]
RESUME = ["--resume", "state", "--sorted"]
LINES = live_text(live_rows(400, 1)).splitlines(keepends=True)
SAMPLES = Path(__file__).parents[1] / "samples/stream-1"


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def incremental(*arguments, **options):
    return run("incremental", *arguments, **options)


def all_files():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def size_of(name):
    return Path(name).stat().st_size if Path(name).exists() else 0


def held_rows(*options):
    return stats_of(incremental(*options, "--stats"))["rows"]


def kill_at_random(rng, command, arguments, text, output):
    """A short while after the output has grown, or in the course of the start. Say if it ran on."""
    Path("piped").write_text(text)
    with contextlib.ExitStack() as stack:
        rows = stack.enter_context(started(command=["cat", "piped"])).stdout
        process = stack.enter_context(started(*arguments, command=command, stdin=rows))
        size, waits = size_of(output), rng.random() < 0.8
        while waits and process.poll() is None and size_of(output) == size:
            time.sleep(0.001)
        with contextlib.suppress(subprocess.TimeoutExpired):
            assert process.wait(rng.uniform(0, 0.2)) == 0, process.stderr.read()
            return False
        return True


@pytest.mark.parametrize(
    ("source", "output", "options"),
    [
        ("file", "out.txt", ["--batch", 5]),
        ("file", "out.jsonl.gz", [*WINDOW, "--drop-isolated"]),
        ("file", "out.csv", ["--time-column", 3, "--window", 8, "--every", 2]),
        ("replay", "out.zip", [*WINDOW, "--batch", 3, "--subsumed", "store"]),
        ("replay", "out.txt", ["--batch", 4, "--drop-isolated", "--min-size", 3]),
        ("next rows", "out.csv.zst", ["--batch", 7]),
        ("next rows", "out.txt", WINDOW),
    ],
)
def test_kills_at_random_moments(source, output, options):
    rng = random.Random(output + source)
    rows = live_rows(40_000, 1, drift=0.01)
    text = live_text(rows if "--time-column" in options else ((*row[:3], "") for row in rows))
    Path("rows").write_text(text)
    incremental("rows", *options, "--sorted", "-o", f"whole-{output}")
    # A slow disk lets the kills fall anywhere, and the log is rewritten as often as it may be.
    script = """
import time, parmce.cli, parmce._stream.resume.journal as journal, parmce._read.source as source
from parmce._write.appending import Appender
journal._PAUSE_AFTER_REWRITING = journal._SYNC_SECONDS = journal._SMALL_BYTES = 0
source.CHUNK_BYTES, put = 4096, Appender.put
import parmce._stream.intake as intake
intake.ROWS_PER_RUN = 500
Appender.put = lambda self, data: (time.sleep(0.01 + len(data) / 2e6), put(self, data))
parmce.cli.main()
"""
    options = [*options, *RESUME, "-o", output, "-t", 2]
    arguments = ["incremental", *["rows"] * (source == "file"), *options]

    def piped():
        if source == "next rows":
            return "".join(text.splitlines(keepends=True)[held_rows(*options) :])
        return text if source == "replay" else ""

    command = [PARMCE[0], "-c", script]
    kills = sum(kill_at_random(rng, command, arguments, piped(), output) for _ in range(8))
    run(*arguments, stdin=piped())
    assert kills > 1
    assert decompressed(Path(output)) == decompressed(Path(f"whole-{output}"))


@pytest.mark.parametrize("output", ["out", "out.gz", "out.zip"])
@pytest.mark.parametrize("folder", ["state", "disk/state"])
def test_a_disk_that_fills_again_and_again(own_mounts, output, folder):
    Path("rows").write_text(live_text(live_rows(20_000, 2)))
    options = " ".join(map(str, ["incremental rows", *WINDOW, "--sorted"]))
    script = f"""
        mkdir disk; mount -t tmpfs -o size=4k none disk; trap "cp disk/{output} ." EXIT
        parmce {options} -o whole
        for size in 8 24 60 130 400 600 9000; do
            mount -o remount,size=${{size}}k disk
            parmce {options} --resume {folder} -o disk/{output} || echo full
        done
    """
    done = shell(script, prefix=own_mounts)
    assert 2 < done.stdout.count("full") == done.stderr.count("No space left") < 7
    assert decompressed(Path(output)) == Path("whole").read_bytes()


def test_a_file_that_cannot_grow():
    Path("rows").write_text(row_text(mixed_rows(14, 9000, 1)))
    options = ["rows", "--batch", 3, *RESUME, "-o", "out"]
    for kilobytes in (20, 100, 200):
        incremental(*options, prefix=under(f"-f {kilobytes}"), status=1)
    incremental(*options)
    assert Path("out").read_text() == incremental("rows", "--batch", 3, "--sorted").stdout


@pytest.mark.sanitized(options=[()])
@pytest.mark.parametrize("options", [(), ("--count",), ("--initial", "g", "--drop-isolated")])
def test_a_file_that_grows_in_mid_line(options):
    Path("g").write_text("1 2\n2 3\n1 3\n900\n")
    options, text = [*WINDOW, "--batch", 1, "--sorted", *options], "".join(LINES).encode()
    for end in (0, 3, 1001, 1002, 1003, 2500, len(text), len(text)):
        Path("rows").write_bytes(text[:end])
        done = incremental("rows", *options, "--resume", "state", "-o", "out", "--stats")
        assert stats_of(done)["rows"] == text[:end].count(b"\n")
        assert ("waits for the next run" in done.stderr) == (text[:end][-1:] not in b"\n")
    whole = incremental("rows", *options, "--stats")
    assert {**stats_of(done), "seconds": 0} == {**stats_of(whole), "seconds": 0}
    written = Path("out").read_text(), whole.stdout
    found, expected = ([line.split("\t")[:6] for line in text.splitlines()] for text in written)
    assert found == expected


def test_standard_output_goes_on_and_a_replay_is_skipped():
    options = [*WINDOW, "--batch", 10, *RESUME]
    pipes = [LINES[:100], LINES[:200], LINES[:200], LINES[200:300], [], LINES]
    found = "".join(incremental(*options, stdin="".join(lines)).stdout for lines in pipes)
    assert found == incremental(*options[:-3], "--sorted", stdin="".join(LINES)).stdout


def test_an_empty_input_has_no_column_to_name():
    options = ["--columns", "from,to", "--time-column", "sent", "--in-order", *RESUME]
    assert held_rows(*options) == 0
    for rows in ("a,b,2024-03-05\n", "c,d,2024-03-06\n"):
        incremental(*options, stdin=f"from,to,sent\n{rows}")
    assert held_rows(*options) == 2


def test_a_killed_run_holds_its_open_batch_and_repeats_its_early_closes():
    with live("--batch", 3, "--max-wait", 0.01, *RESUME) as process:
        process.stdin.write(b"1 2\n")
        assert [process.stdout.readline() for _ in range(2)] == [b"+ 1 2\n", b"# batch 1\n"]
    with live("--batch", 3, *RESUME) as process:
        process.stdin.write(b"3 4\n5 6\n7 8\n2 3\n")
        assert b"# batch 2\n" in iter(process.stdout.readline, b"")
    before = all_files()
    assert held_rows("--batch", 3, *RESUME) == 5
    assert all_files() == before
    repeatable = "+ 1 2\n# batch 1\n+ 3 4\n+ 5 6\n+ 7 8\n# batch 2\n"
    printed = incremental("--batch", 3, *RESUME, stdin="1 3\n").stdout
    repeated, _, rest = printed.partition("- 1 2\n")
    assert (repeatable.endswith(repeated), rest) == (True, "+ 1 2 3\n# batch 3\n")


@pytest.mark.parametrize(
    ("name", "alter", "cause"),
    [
        ("rows", lambda data: data.replace(b"\n5 ", b"\n6 ", 1), "input has changed"),
        ("rows", lambda data: b"7 8 -9\n" + data, "input has changed"),
        ("rows", lambda data: data[:900], "ends after"),
        ("rows", lambda data: b"", "ends after 0 rows"),
        ("out", lambda data: data.replace(b"+", b"-", 1), "out has changed"),
        ("out", lambda data: data[:-1], "out has changed"),
        ("out", lambda data: data + b"a remark\n", "out has changed"),
        ("out", None, "out has changed"),
        ("g", lambda data: b"1 3\n", "another graph"),
        ("state/stream.log", lambda data: b"x" + data, "damaged"),
        ("state/stream.log", None, "damaged"),
        ("state/parmce-job.json", lambda data: data.replace(b'mat": 1', b'mat": 2'), "version 2"),
    ],
)
def test_what_has_been_altered_is_refused_and_left(name, alter, cause):
    Path("rows").write_text("".join(LINES[:200]))
    Path("g").write_text("1 2\n")
    command = ["rows", *WINDOW, *RESUME, "-o", "out", "--initial", "g", "--save-graph", "saved"]
    incremental(*command)
    Path("rows").write_text("".join(LINES))
    Path(name).write_bytes(alter(Path(name).read_bytes())) if alter else Path(name).unlink()
    before, message = all_files(), incremental(*command, status=1).stderr
    assert cause in message
    assert all_files() == before


def test_a_replay_that_differs_later_is_refused():
    incremental(*WINDOW, *RESUME, stdin="".join(LINES[:200]))
    for lines in (LINES[:100], LINES[:50] + LINES[51:]):
        done = incremental(*WINDOW, *RESUME, stdin="".join(lines), status=1)
        assert (done.stdout, "input has changed" in done.stderr) == ("", True)


def test_a_folder_is_for_one_job_and_one_run():
    Path("rows").write_text("1 2 1700000000000\n")
    timed = ["rows", "--time-column", 3, "--window", 5, *RESUME]
    assert "--time-unit" in incremental(*timed, status=1).stderr  # It took no row, so it is free.
    incremental(*timed, "--time-unit", "ms")
    incremental(*timed, "--time-unit", "ms", "--threads", 1, "--subsumed", "store", "--quiet")
    for other in (["--min-size", 2], ["--batch", 5], ["-o", "out"], ["--count"]):
        assert "other options" in incremental(*timed, "--time-unit", "ms", *other, status=1).stderr
    assert "a changing graph" in run("count", "rows", "--resume", "state", status=1).stderr
    run("count", "rows", "--resume", "static")
    assert "a static graph" in incremental("rows", "--resume", "static", status=1).stderr
    assert "not a parmce job" in incremental("rows", "--resume", ".", status=1).stderr
    assert "same file" in incremental("rows", *RESUME, "-o", "state/stream.log", status=2).stderr
    with live("--batch", 1, "--resume", "busy") as process:
        process.stdin.write(b"1 2\n")
        process.stdout.readline()
        assert "in use" in incremental("--batch", 1, "--resume", "busy", status=1).stderr


def test_a_log_that_a_power_cut_has_cut_short_anywhere():
    options = ["rows", *WINDOW, "--batch", 1, *RESUME, "-o", "out"]
    for end in (100, 200, 300, 400):
        Path("rows").write_text("".join(LINES[:end]))
        incremental(*options)
    log, whole = Path("state/stream.log").read_bytes(), Path("out").read_text()
    first_rows = log.index(b"\n", log.index(b"\n") + 1)
    ends = [log.index(b'"kind":"written"', place) for place in range(first_rows, 6000, 1500)]
    for end in [first_rows, *ends, len(log) - 1]:
        Path("state/stream.log").write_bytes(log[:end] + bytes(100))
        incremental(*options)
        assert Path("out").read_text() == whole


def test_the_folder_follows_the_live_graph():
    Path("rows").write_text("".join(f"a{time} b{time} {time}\n" for time in range(300_000)))
    options = ["rows", *WINDOW, "--drop-isolated", "--count", "--batch", 100, *RESUME, "-t", 4]
    incremental(*options)
    assert size_of("state/stream.log") < 70_000
    with Path("rows").open("a") as rows:
        rows.write("x y 300003\n")
    assert incremental(*options).stdout.split()[8:14] == ["3001", "1", "4", "1", "4", "5"]


def test_a_wrong_time_can_be_mended_and_the_run_goes_on():
    lines = [f"u{i % 9} u{i % 11} {i}\n" for i in range(3000)]
    Path("rows").write_text("".join([*lines[:70], "a b 9999999\n", *lines[70:]]))
    for _ in range(2):
        assert "line 71 set" in incremental("rows", *WINDOW, *RESUME, "-o", "out", status=1).stderr
    Path("rows").write_text("".join(lines))
    incremental("rows", *WINDOW, *RESUME, "-o", "out")
    assert Path("out").read_text() == incremental("rows", *WINDOW, "--sorted").stdout


def test_late_rows_in_a_row_add_up_over_short_runs():
    lines = [f"u{i} v{i} {9999999 if i == 5000 else i}\n" for i in range(6600)]
    options = ["rows", *WINDOW, *RESUME, "--drop-isolated"]
    for end, status in ((5600, 0), (6200, 1), (6600, 0)):
        Path("rows").write_text("".join(lines[:end]))
        done = incremental(*options, status=status)
        assert ("an earlier run set the clock" in done.stderr) == bool(status)
    assert "+ u5600 v5600\n" in done.stdout


@pytest.mark.parametrize("label", [int, str])
def test_changes_go_on_and_may_repeat_the_last(label, monkeypatch):
    monkeypatch.setattr("parmce._stream.resume.journal._SMALL_BYTES", 0)
    rows = [(label(u), label(v), t) for sign, u, v, t in live_rows(900, 3, late=0) if sign == "+"]
    options = {"window": 8, "sorted": True, "initial": [(label(1), label(-(2**70)))]}
    expected, found = [(*c, c.time) for c in parmce.changes(rows, **options)], {}
    for count in (1, 2, 50, 200, 3, None):
        with contextlib.closing(parmce.changes(iter(rows), resume="state", **options)) as changes:
            taken = [(*change, change.time) for change in itertools.islice(changes, count)]
        assert taken[0][0] == max(found, default=1)
        assert taken == expected[taken[0][0] - 1 :][:count]
        found |= {change[0]: change for change in taken}
    assert list(parmce.changes(rows, resume="state", **options)) == []
    with pytest.raises(parmce.Error, match="integers or text"):
        list(parmce.changes([(1.5, 2)], resume="other"))


def test_stored_rows_read_back_and_damaged_ones_are_refused():
    rng = random.Random(1)
    rows = [(a, "é" * rng.randrange(200), "", rng.choice([None, -0.1])) for a in "+-=x" * 5]
    stored = RowBlock(rows, True).to_bytes()
    assert RowBlock.from_bytes(stored).to_list() == rows
    with pytest.raises(parmce.Error, match="cut short"):
        RowBlock.from_bytes(stored[:-1])


@pytest.mark.parametrize("sample", ["killed", "rewritten"])
def test_a_stored_folder_goes_on(sample):
    """Format 1, as 0.2.0 wrote it from the first rows. Never change these samples."""
    shutil.copytree(SAMPLES / sample, ".", dirs_exist_ok=True)
    options = [SAMPLES / "rows.txt", *WINDOW, "--sorted"]
    assert Path("out.jsonl").stat().st_size > 1000
    incremental(*options, "--resume", "state", "-o", "out.jsonl")
    assert Path("out.jsonl").read_text() == incremental(*options, "--output-format", "jsonl").stdout
