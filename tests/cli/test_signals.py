"""Every signal that asks the command to end is met alike."""

import os
import pty
import select
import signal
import subprocess
from pathlib import Path

import pytest

from support import jobs, oracle
from support.commands import PARMCE, live, started

ENDING = [getattr(signal, f"SIG{name}") for name in ("INT", "TERM", "HUP", "USR1", "USR2", "XCPU")]


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def finish_a_batch(process, row):
    process.stdin.write(f"{row}\n".encode())
    assert process.stdout.readline() == f"+ {row}\n".encode()
    assert process.stdout.readline().startswith(b"# batch")


@pytest.mark.parametrize("number", ENDING)
def test_a_live_stream_is_saved(number):
    with live("--batch", 1, "--save-graph", "saved") as process:
        finish_a_batch(process, "a b")
        process.send_signal(number)
        assert process.wait(jobs.PATIENCE) == 128 + number
    saved = "# parmce graph 1\n# stopped early, after batch 1, row 1\na b\n"
    assert (os.listdir(), Path("saved").read_text()) == (["saved"], saved)


@pytest.mark.parametrize("number", ENDING)
def test_a_listing_leaves_no_file(number):
    jobs.save(oracle.moon_moser(30), Path("endless"))
    with started(
        "enumerate", "endless", "--sorted", "--limit", 1, "-o", "out", "--progress"
    ) as run:
        assert any(b"cliques" in line for line in run.stderr)
        run.send_signal(number)
        assert run.wait(jobs.PATIENCE) == 128 + number
    assert os.listdir() == ["endless"]


@pytest.mark.parametrize("name", ["HUP", "INT", "TERM"])
def test_a_signal_that_was_ignored_at_the_start_stays_ignored(name):
    with live(
        "--batch", 1, command=["sh", "-c", f'trap "" {name}; exec "$@"', "sh", *PARMCE]
    ) as process:
        finish_a_batch(process, "a b")
        process.send_signal(getattr(signal, f"SIG{name}"))
        finish_a_batch(process, "c d")
        process.stdin.close()
        assert process.wait(jobs.PATIENCE) == 0


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_before_the_first_batch_leaves_the_older_graph(number):
    Path("old.txt").write_text("x y\n")
    with live("--batch", 1, "--time-column", 3, "--count", "--save-graph", "old.txt") as process:
        assert process.stdout.readline().startswith(b"batch")
        process.stdin.write(b"a b 1\n")
        process.send_signal(number)
        assert process.wait(jobs.PATIENCE) == 128 + number
        assert b"no batch finished" in process.stderr.read()
    assert Path("old.txt").read_text() == "x y\n"


@pytest.mark.parametrize("number", [signal.SIGHUP, signal.SIGINT, signal.SIGTERM])
def test_only_a_repeated_ctrl_c_or_sigterm_cuts_the_saving_short(number):
    edges = [(v, v + 1) for v in range(100_000)]  # More than a pipe holds.
    jobs.save(edges, Path("initial"))
    os.mkfifo("saved")
    with live("--batch", 1, "--initial", "initial", "--save-graph", "saved") as process:
        finish_a_batch(process, "a b")
        with open(os.open("saved", os.O_RDONLY | os.O_NONBLOCK)) as saved:
            process.send_signal(number)
            jobs.wait_until(lambda: select.select([saved], [], [], 0)[0] or process.poll())
            process.send_signal(number)
            os.set_blocking(saved.fileno(), True)
            lines = saved.read().count("\n")
        status = process.wait(jobs.PATIENCE)
    whole = lines == len(edges) + 3
    assert (status, whole) == ((129, True) if number == signal.SIGHUP else (-number, False))


def test_a_run_outlives_the_terminal_that_shows_its_progress():
    terminal, user = pty.openpty()
    with open(user), live("--batch", 1, stderr=user) as process:
        with open(terminal):
            assert select.select([terminal], [], [], jobs.PATIENCE)[0]
        for row in range(3):
            with pytest.raises(subprocess.TimeoutExpired):
                process.wait(0.25)  # Progress is due again.
            finish_a_batch(process, f"a{row} b{row}")
        process.stdin.close()
        assert process.wait(jobs.PATIENCE) == 0
