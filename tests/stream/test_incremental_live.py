"""`parmce incremental` on live pipes, and when it is interrupted."""

import gzip
import os
import select
import signal
import time

import pytest

from support.changes import (
    Model,
    batches_of,
    in_order,
    live_rows,
    live_text,
    mixed_rows,
    parse_batches,
    row_text,
)
from support.commands import live, run
from support.oracle import edge_list, moon_moser

PATIENCE = 60


def read_until(pipe, ending):
    text = b""
    while ending.encode() not in text:
        assert select.select([pipe], [], [], PATIENCE)[0], text
        chunk = os.read(pipe.fileno(), 1 << 16)
        assert chunk, text
        text += chunk
    return text.decode()


def cliques_after(batches):
    cliques = set()
    for gone, new in batches:
        cliques = cliques - set(gone) | set(new)
    return sorted(cliques)


def cliques_in(path):
    lines = run("enumerate", "--sorted", path).stdout.splitlines()
    return [tuple(map(int, line.split())) for line in lines]


def test_a_batch_is_written_as_soon_as_it_is_whole():
    with live("--batch", 2, "--sorted") as process:
        process.stdin.write(b"1 2\n2 3\n1 3\n")
        assert read_until(process.stdout, "# batch 1\n") == "+ 1 2\n+ 2 3\n# batch 1\n"
        process.stdin.write(b"- 1 2\n")
        assert read_until(process.stdout, "# batch 2\n") == "- 1 2\n+ 1 3\n# batch 2\n"


def test_max_wait_closes_a_slow_batch():
    with live("--max-wait", 0.05) as process:
        for number, row in enumerate(["1 2\n", "3 4\n"], 1):
            process.stdin.write(row.encode())
            mark = f"# batch {number}\n"
            assert read_until(process.stdout, mark) == f"+ {row}{mark}"


def test_a_clique_forms_and_expires_while_the_pipe_is_open():
    options = ["--time-column", 3, "--window", 3600, "--in-order", "--max-wait", 0.05]
    with live(*options, "--drop-isolated") as process:
        for rows, changes in (
            ("a b 20\nb c 20\na c 20\n", "+ a b c\n# batch 1 at 20\n"),
            ("x y 4000\n", "- a b c\n# batch 2 at 3620\n+ x y\n# batch 3 at 4000\n"),
            ("- x\n", "- x y\n# batch 4 at 4000\n"),
        ):
            process.stdin.write(rows.encode())
            assert read_until(process.stdout, changes[-10:]) == changes
        assert process.poll() is None


def test_a_row_without_a_time_does_not_wait_for_one():
    with live("--time-column", 3, "--window", 5, "--in-order", "--batch", 1) as process:
        process.stdin.write(b"a\n")
        assert read_until(process.stdout, "# batch 1\n") == "+ a\n# batch 1\n"


@pytest.mark.parametrize(
    ("options", "row", "advice"),
    [([], b"a b 1\n", "--in-order"), (["--in-order"], b"a b 03/04/2024\n", "2024-03-05")],
)
def test_a_run_that_holds_a_pipes_rows_back_says_why(options, row, advice):
    with live("--time-column", 3, "--batch", 1, *options) as process:
        process.stdin.write(row)
        assert read_until(process.stderr, advice).startswith("parmce: ")


def test_max_wait_never_cuts_rows_that_are_ready(tmp_path):
    file = tmp_path / "rows.txt"
    file.write_text(edge_list((v, v + 1) for v in range(200_000)))
    assert run("incremental", file, "--max-wait", 0, "--count").stdout.count("\n") == 1 + 200


def test_progress_shows_rows_and_batches():
    with live("--batch", 2, "--progress") as process:
        process.stdin.write(b"1 2\n2 3\n1 3\n3 4\n")
        assert "4 rows in 2 batches" in read_until(process.stderr, "2 batches")


@pytest.mark.parametrize(
    ("number", "subsumed"), [(signal.SIGINT, "search"), (signal.SIGTERM, "store")]
)
def test_a_signal_in_a_huge_batch_saves_the_batch_before(number, subsumed, tmp_path):
    huge = moon_moser(30)
    rows = [(100, 101)] * len(huge) + huge
    options = ["--batch", len(huge), "--count", "--subsumed", subsumed]
    with live(*options, "--save-graph", tmp_path / "saved") as process:
        process.stdin.write(edge_list(rows).encode())
        read_until(process.stdout, "\n1\t1\t0\t1\t0\t1\t")
        time.sleep(0.05)
        process.send_signal(number)
        assert process.wait(PATIENCE) == 128 + number
        assert process.stdout.read() == b""
    assert cliques_in(tmp_path / "saved") == [(100, 101)]


@pytest.fixture
def long_stream(tmp_path):
    file = tmp_path / "rows.txt"
    file.write_text(row_text(mixed_rows(14, 5000, 1)) * 100)
    return file


def test_the_saved_graph_matches_the_output_behind_a_stalled_reader(long_stream, tmp_path):
    with live(long_stream, "--batch", 5, "--save-graph", tmp_path / "saved") as process:
        text = read_until(process.stdout, "# batch 1\n")
        time.sleep(0.2)  # The pipe fills, and the search runs ahead.
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE) == 130
        batches = parse_batches(text + process.stdout.read().decode())
        assert (
            f"after batch {len(batches)}, row {5 * len(batches)}" in process.stderr.read().decode()
        )
    assert cliques_in(tmp_path / "saved") == cliques_after(batches)


def test_a_window_that_ran_ahead_is_saved_as_it_was_written(tmp_path):
    rows, saved = live_rows(200_000, 1, drift=0.05), tmp_path / "saved"
    (tmp_path / "rows").write_text(live_text(rows))
    options = ["--time-column", 3, "--window", 12, "--in-order", "--drop-isolated", "--batch", 20]
    with live(tmp_path / "rows", *options, "--save-graph", saved) as process:
        text = read_until(process.stdout, "# batch 1\n")
        time.sleep(0.2)  # The pipe fills, and the search runs ahead.
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE) == 130
        done = len(parse_batches(text + process.stdout.read().decode()))
    model, batches = Model(window=12, drop_isolated=True), batches_of(rows, 20)
    assert done < len(batches) - 10
    expected = list(map(model.apply, batches[: done + 10]))[done:]
    rest = live_text(rows[20 * done : 20 * (done + 10)])
    again = run("incremental", *options, "--initial", saved, stdin=rest)
    assert in_order(parse_batches(again.stdout)) == expected


def test_the_saved_graph_matches_compressed_output(long_stream, tmp_path):
    output = tmp_path / "changes.gz"
    with live("--batch", 5, "-o", output, "--save-graph", tmp_path / "saved") as process:
        process.stdin.write(long_stream.read_bytes()[: 1 << 16])
        deadline = time.monotonic() + PATIENCE
        while not (output.exists() and output.stat().st_size) and time.monotonic() < deadline:
            time.sleep(0.002)
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE) == 130
    batches = parse_batches(gzip.decompress(output.read_bytes()).decode())
    assert cliques_in(tmp_path / "saved") == cliques_after(batches) != []


def test_a_closed_pipe_ends_a_huge_batch_quietly():
    with live("--batch", 10**6) as process:
        process.stdin.write(edge_list(moon_moser(30)).encode())
        process.stdin.close()
        assert len(read_until(process.stdout, "\n").splitlines()[0].split()) == 1 + 30
        process.stdout.close()
        assert process.wait(PATIENCE) == 0
        assert process.stderr.read() == b""
