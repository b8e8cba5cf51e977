"""Pipes, signals, files and exit statuses."""

import gzip
import json
import os
import pty
import resource
import select
import signal
import stat
import sys
import threading

import pytest

from support import oracle
from support.commands import parmce_with, run, started

TRIANGLE = "a b\nb c\nc a\n"
PATIENCE = 60  # Against a hang; the searches that these tests stop would take years.


@pytest.fixture
def endless(tmp_path):
    path = tmp_path / "mm30.txt"
    path.write_text(oracle.edge_list(oracle.moon_moser(30)))
    return path


def wait_for_search(process):
    """Needs --progress."""
    assert any(b"cliques" in line for line in iter(process.stderr.readline, b""))


def test_a_closed_pipe_ends_the_run_quietly(endless):
    with started("enumerate", endless) as process:
        assert len(process.stdout.readline().split()) == 30
        process.stdout.close()
        assert (process.wait(PATIENCE), process.stderr.read()) == (0, b"")


def test_a_closed_pipe_is_noticed_while_there_is_nothing_to_write(endless):
    with started("enumerate", endless, "--sorted", "--limit", 1) as process:
        process.stdout.close()
        assert (process.wait(PATIENCE), process.stderr.read()) == (0, b"")


@pytest.mark.parametrize(
    ("arguments", "number"),
    [
        (["count", "--visit"], signal.SIGINT),
        (["count", "--visit", "--algorithm", "ttt"], signal.SIGTERM),
        (["count", "--visit", "--algorithm", "peco", "--by", "vertex"], signal.SIGINT),
        (["enumerate", "--sorted", "--limit", "1"], signal.SIGTERM),
        (["profile"], signal.SIGINT),
    ],
)
def test_a_signal_stops_one_huge_subproblem(endless, arguments, number):
    with started(*arguments, endless, "--progress") as process:
        wait_for_search(process)
        process.send_signal(number)
        assert process.wait(PATIENCE) == 128 + number
        assert process.stdout.read() == b""
        assert b"Traceback" not in process.stderr.read()


def test_a_signal_stops_counting_by_parts(tmp_path):
    path = tmp_path / "hard.txt"
    path.write_text(oracle.edge_list(oracle.near_clique(400, 700, 1)))
    with started("count", path, "--progress") as process:
        wait_for_search(process)
        process.send_signal(signal.SIGINT)
        assert (process.wait(PATIENCE), process.stdout.read()) == (130, b"")


def test_a_signal_gets_through_while_the_reader_is_stuck(endless):
    with started("enumerate", endless) as process:
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE) == 130


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGHUP])
@pytest.mark.parametrize("call", ["os.read, idle, 1", "os.write, full, bytes(1 << 21)"])
def test_a_signal_just_before_a_call_that_blocks_gets_through(call, number):
    # `map` makes the two calls with no step of Python between them.
    script = f"""if True:
        import ctypes, os
        from functools import partial
        from parmce._system.signals import exit_on_signals
        idle, full = os.pipe()
        calls = partial(ctypes.CDLL(None)["raise"], {int(number)}), partial({call})
        with exit_on_signals():
            list(map(partial.__call__, calls))
    """
    with started(command=[sys.executable, "-c", script]) as process:
        assert process.wait(PATIENCE) == 128 + number


def test_an_older_file_survives_an_interrupt_and_bad_input(endless, tmp_path):
    output = tmp_path / "out.txt.gz"
    output.write_text("older")
    with started("enumerate", endless, "-o", output, "--progress") as process:
        wait_for_search(process)
        process.terminate()
        assert process.wait(PATIENCE) == 143
    run("count", "-o", output, stdin='a b\nb "c\n', status=1)
    assert output.read_text() == "older"
    assert set(tmp_path.iterdir()) == {endless, output}


def test_output_replaces_what_a_link_points_to_and_keeps_its_mode(tmp_path):
    target, link = tmp_path / "target.txt", tmp_path / "link.txt"
    target.write_text("older")
    target.chmod(0o640)
    link.symlink_to(target)
    assert run("enumerate", "-o", link, stdin=TRIANGLE).stdout == ""
    assert link.is_symlink()
    assert (target.read_text(), stat.S_IMODE(target.stat().st_mode)) == ("a b c\n", 0o640)


def test_output_is_compressed_by_suffix(tmp_path):
    run("enumerate", "-o", tmp_path / "out.csv.gz", "--output-format", "csv", stdin=TRIANGLE)
    assert (
        gzip.decompress((tmp_path / "out.csv.gz").read_bytes()) == b"clique,vertex\n1,a\n1,b\n1,c\n"
    )


def test_a_named_pipe_is_written_in_place(tmp_path):
    fifo = tmp_path / "fifo"
    os.mkfifo(fifo)
    received = []
    reader = threading.Thread(target=lambda: received.append(fifo.read_text()), daemon=True)
    reader.start()
    run("enumerate", "-o", fifo, stdin=TRIANGLE)
    reader.join(PATIENCE)
    assert received == ["a b c\n"]
    assert fifo.is_fifo()


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize("command", ["enumerate", "count", "profile"])
def test_a_full_device_is_an_error(command):
    assert "No space left" in run(command, "-o", "/dev/full", stdin=TRIANGLE, status=1).stderr


@pytest.mark.parametrize("name", ["out.txt", "out.txt.gz"])
def test_a_write_that_fails_midway_leaves_no_file(endless, tmp_path, name):
    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

    done = run("enumerate", endless, "-o", tmp_path / name, preexec_fn=limit_files, status=1)
    assert f"cannot write {tmp_path / name}" in done.stderr
    assert list(tmp_path.iterdir()) == [endless]


def test_missing_files_are_status_1(tmp_path):
    assert "absent.txt" in run("count", tmp_path / "absent.txt", status=1).stderr
    assert "absent" in run("count", "-o", tmp_path / "absent/out", stdin=TRIANGLE, status=1).stderr


@pytest.mark.parametrize(
    "arguments",
    [["--threads", 0], ["--min-size", 3, "--max-size", 2], ["--shard", "0/2"], ["--by", "colour"]],
)
def test_wrong_usage_is_status_2(arguments):
    assert run("count", *arguments, stdin=TRIANGLE, status=2).stdout == ""


def test_an_unknown_kernel_names_the_known_ones():
    environment = {**os.environ, "PARMCE_KERNEL": "abacus"}
    assert "portable" in run("count", stdin=TRIANGLE, env=environment, status=1).stderr


def test_a_terminal_gets_the_usage_instead_of_a_wait():
    terminal, user = pty.openpty()
    with open(terminal), open(user), started("enumerate", stdin=user) as process:
        assert process.wait(PATIENCE) == 2
        assert b"Usage: parmce enumerate" in process.stderr.read()


def test_a_terminal_is_told_early_that_a_listing_will_not_end(endless):
    terminal, user = pty.openpty()
    shown = b""
    with open(terminal), open(user), started("enumerate", endless, "-o", os.devnull, stderr=user):
        while b"--estimate" not in shown or b" left" not in shown:
            assert select.select([terminal], [], [], PATIENCE)[0]
            shown += os.read(terminal, 4096)
    assert b" cliques, " in shown
    assert b"/s, under 0.1% done, about " in shown


@pytest.mark.parametrize("options", [[], ["--no-progress"]])
def test_a_log_is_told_too_and_gets_no_progress(endless, options):
    with started("enumerate", endless, "-o", os.devnull, *options) as process:
        assert select.select([process.stderr], [], [], PATIENCE)[0]
        assert process.stderr.readline().startswith(b"parmce: at this rate the search needs about")


def test_a_log_is_told_of_a_slow_batch(endless):
    command = parmce_with("parmce.cli.progress", _SLOW_BATCH_SECONDS=0)
    with started("incremental", endless, "--count", "--batch", 9999, command=command) as process:
        assert select.select([process.stderr], [], [], PATIENCE)[0]
        assert process.stderr.readline().startswith(b"parmce: batch 1 is slow")


def test_stats_are_the_last_line_and_quiet_drops_the_notes():
    stdin = "source target\na b\nb a\nb b\nb c\nc d\n"
    environment = {**os.environ, "PARMCE_KERNEL": "portable"}
    arguments = ["enumerate", "--stats", "--limit", 2, "--threads", 9]
    *notes, last = run(*arguments, stdin=stdin, env=environment).stderr.splitlines()
    assert len(notes) == 2
    stats = json.loads(last)
    assert set(stats.pop("seconds")) == {"read", "rank", "search"}
    assert stats == {
        "vertices": 4,
        "edges": 3,
        "self_loops": 1,
        "duplicate_edges": 1,
        "cliques": 2,
        "complete": False,
        "threads": 9,
        "kernel": "portable",
    }
    assert len(run(*arguments, "--quiet", stdin=stdin).stderr.splitlines()) == 1


@pytest.mark.skipif(not os.path.exists("/proc/self/task"), reason="needs /proc")
def test_more_threads_than_cores_really_start(endless):
    wanted = os.cpu_count() + 6
    with started("count", endless, "--visit", "--progress", "-t", wanted) as process:
        wait_for_search(process)
        assert len(os.listdir(f"/proc/{process.pid}/task")) >= wanted
