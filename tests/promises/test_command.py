import bz2
import gzip
import itertools
import lzma
import os
import re
import signal
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from .support import (
    CLIQUES,
    EDGES,
    ENDLESS,
    FORMATS,
    LOOPBACK,
    PARMCE,
    PATIENCE,
    QUERIES,
    READINGS,
    VERTICES,
    by_size,
    lines,
    run,
    stats_of,
    vertex_rows,
)

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

COMMANDS = ["enumerate", "count", "incremental", "profile"]
GRAPH = lines(EDGES)
CHANGES = "1 2\n2 3\n+ 1 3\n4\n- 1 2\n"
ODD_LABELS = 'source,target\n10,9\n9,new york\n10,new york\n"a""b",=x\n'
PIPES = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_the_program_its_version_and_its_help():
    program = Path(sys.executable).with_name("parmce")
    version = subprocess.check_output([program, "--version"], text=True)
    assert re.fullmatch(r"parmce \S+ \(oneTBB \S+, kernel \w+\)\n", version)
    for command, flag in itertools.product(["", *COMMANDS], ["-h", "--help"]):
        assert run(command, flag).stdout.startswith(f"Usage: parmce {command}")
    for shell in ("bash", "zsh", "fish"):
        environment = {**os.environ, "_PARMCE_COMPLETE": f"{shell}_source"}
        assert "_PARMCE_COMPLETE" in run("", env=environment).stdout


@pytest.mark.parametrize(("_options", "flags", "expected"), QUERIES)
def test_every_query(_options, flags, expected):
    assert run(f"enumerate --sorted {flags}", stdin=GRAPH).stdout == lines(expected)
    assert run(f"count {flags}", stdin=GRAPH).stdout == f"{len(expected)}\n"
    sizes = run(f"count --by size --visit {flags}", stdin=GRAPH).stdout
    assert sizes == lines(by_size(expected).items(), "\t")
    assert run(f"count --by vertex {flags}", stdin=GRAPH).stdout == vertex_rows(expected, VERTICES)


def test_limit():
    done = run("enumerate --sorted --limit 2 --stats", stdin=GRAPH)
    assert (done.stdout, stats_of(done)["complete"]) == (lines(CLIQUES[:2]), False)
    assert stats_of(run(f"enumerate --limit {len(CLIQUES)} --stats", stdin=GRAPH))["complete"]


def test_shards():
    shards = [run(f"enumerate --shard {i}/2", stdin=GRAPH).stdout.splitlines() for i in (1, 2)]
    assert sorted(shards[0] + shards[1]) == sorted(lines(CLIQUES).splitlines())
    assert run("count --shard 2/2", stdin=GRAPH).stdout == f"{len(shards[1])}\n" != "0\n"


@pytest.mark.parametrize(
    ("command", "expected"),
    [("count", f"{len(CLIQUES)}\n"), ("enumerate --sorted", lines(CLIQUES))],
)
class TestLargeJobs:
    def test_resume(self, command, expected):
        first, again = (run(command, "--resume", "state", "--stats", stdin=GRAPH) for _ in "12")
        assert first.stdout == again.stdout == expected
        assert stats_of(again)["parts"]["resumed"] == stats_of(first)["parts"]["run"] > 0
        run(command, "--resume", "state", "--min-size", 3, stdin=GRAPH, status=1)

    def test_scheduler(self, command, expected):
        pytest.importorskip("distributed")
        assert run(command, "--scheduler", "local", stdin=GRAPH).stdout == expected


def test_the_timeout_for_a_scheduler():
    distributed = pytest.importorskip("distributed")
    environment = {**os.environ, "DASK_PARMCE__TIMEOUT": "2500ms"}
    with distributed.LocalCluster(n_workers=0, **LOOPBACK) as empty:
        address = empty.scheduler_address
        assert "2.5 s" in run("count --scheduler", address, env=environment, status=1).stderr


@pytest.mark.parametrize(
    ("output_format", "expected"),
    [
        ("text", '9 10 "new york"\n=x "a""b"\n'),
        ("jsonl", '["9","10","new york"]\n["=x","a\\"b"]\n'),
        ("csv", 'clique,vertex\n1,9\n1,10\n1,"new york"\n2,\'=x\n2,"a""b"\n'),
    ],
)
def test_the_formats_of_a_listing(output_format, expected):
    assert (
        run("enumerate --sorted --output-format", output_format, stdin=ODD_LABELS).stdout
        == expected
    )


@pytest.mark.parametrize(("data", "options", "expected"), READINGS)
def test_the_input_options_of_every_command(data, options, expected):
    flags = []
    for name, value in options.items():
        flags += [f"--{'no-' * (value is False)}{name.replace('_', '-')}"]
        flags += [] if isinstance(value, bool) else [value]
    assert sorted(run("enumerate", *flags, stdin=data).stdout.splitlines()) == expected
    changes = run("incremental", *flags, stdin=data).stdout.splitlines()
    assert sorted(changes) == ["# batch 1", *(f"+ {clique}" for clique in expected)]
    for command in ("count", "profile"):
        assert stats_of(run(command, "--stats", *flags, stdin=data))["cliques"] == len(expected)


@pytest.mark.parametrize("name", sorted(FORMATS.keys() - {"groups"}))
def test_formats_are_recognised(name):
    Path(f"graph.{name}").write_text(FORMATS[name])
    assert run(f"enumerate --sorted graph.{name}").stdout == "1 2 3\n3 4\n"


@pytest.mark.parametrize("suffix", ["", ".gz", ".bz2", ".xz", ".zst", ".zip"])
def test_compression_in_and_out(suffix):
    def content(name):
        if suffix == ".zip":
            with zipfile.ZipFile(name + suffix) as archive:
                return archive.read(name).decode()
        codec = {".gz": gzip, ".bz2": bz2, ".xz": lzma, ".zst": zstd}.get(suffix)
        data = Path(name + suffix).read_bytes()
        return (codec.decompress(data) if codec else data).decode()

    assert run(f"enumerate --sorted -o cliques{suffix}", stdin=GRAPH).stdout == ""
    assert content("cliques") == lines(CLIQUES)
    run(f"incremental -o changes{suffix} --save-graph saved{suffix}", stdin="a b\n")
    assert content("changes") == "+ a b\n# batch 1\n"
    assert run("enumerate -", stdin=Path(f"saved{suffix}").read_bytes()).stdout == "a b\n"


@pytest.mark.parametrize("command", COMMANDS)
class TestEveryCommand:
    def test_output(self, command):
        printed = run(command, "-o", "-", stdin="a b\n").stdout
        assert run(command, "--output", "out", stdin="a b\n").stdout == ""
        assert Path("out").read_text().splitlines()[0] == printed.splitlines()[0]

    def test_stats(self, command):
        environment = {**os.environ, "PARMCE_KERNEL": "portable"}
        stats = stats_of(run(command, "--stats", "-t", 3, stdin="a b\nb a\nc c\n", env=environment))
        expected = {"vertices": 3, "edges": 1, "self_loops": 1, "duplicate_edges": 1, "cliques": 2}
        assert stats.items() >= {**expected, "complete": True, "threads": 3}.items()
        assert stats["kernel"] == "portable"
        assert all(stats["seconds"][phase] >= 0 for phase in ("read", "rank", "search"))

    def test_notes_and_quiet(self, command):
        headed = "source target\na b\n"
        assert run(command, "--no-progress", stdin=headed).stderr.startswith("parmce: ")
        for flag in ("-q", "--quiet"):
            assert run(command, flag, "--progress", "--threads", 1, stdin=headed).stderr == ""

    def test_statuses_1_and_2(self, command):
        assert "absent.txt" in run(command, "absent.txt", status=1).stderr
        assert "line 2" in run(command, stdin='a b\nb "c\n', status=1).stderr
        run(command, "-o", "absent/out", stdin=GRAPH, status=1)
        run(command, "--no-such-option", status=2)
        run(command, "--threads", 0, status=2)

    @pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
    def test_progress_and_statuses_130_and_143(self, command, number):
        Path("endless").write_text(lines(ENDLESS))
        flags = {"count": "--visit", "enumerate": "--sorted --limit 1"}.get(command, "")
        flags += "--batch 9999 --count" * (command == "incremental")
        arguments = [*PARMCE, command, "endless", "--progress", "-o", os.devnull, *flags.split()]
        with subprocess.Popen(arguments, **PIPES) as process:
            try:
                assert process.stderr.readline().startswith(b"parmce: ")
                process.send_signal(number)
                assert process.wait(PATIENCE) == 128 + number
            finally:
                process.kill()


@pytest.mark.parametrize("command", ["enumerate", "incremental --batch 9999"])
def test_a_closed_pipe_is_status_0(command):
    Path("endless").write_text(lines(ENDLESS))
    with subprocess.Popen([*PARMCE, *command.split(), "endless"], **PIPES) as process:
        try:
            assert process.stdout.readline()
            process.stdout.close()
            assert (process.wait(PATIENCE), process.stderr.read()) == (0, b"")
        finally:
            process.kill()


@pytest.mark.parametrize(
    ("command", "name", "signature"),
    [
        ("count --by size", "a.png", b"\x89PNG"),
        ("incremental --count", "a.svg", b"<?xml"),
        ("profile", "a.pdf", b"%PDF"),
    ],
)
def test_plots(command, name, signature):
    pytest.importorskip("matplotlib")
    assert run(command, "--plot", name, stdin=GRAPH).stdout
    assert Path(name).read_bytes().startswith(signature)


@pytest.mark.parametrize("ranking", ["degree", "degeneracy", "triangles"])
def test_profile(ranking):
    """The layout of its report is no promise."""
    assert str(len(CLIQUES)) in run("profile --ranking", ranking, stdin=GRAPH).stdout.split()


@pytest.mark.parametrize(
    "flags", ["", "--algorithm parimce --subsumed store", "--algorithm imce --subsumed search"]
)
def test_changes(flags):
    assert run(f"incremental --batch 2 --sorted {flags}", stdin=CHANGES).stdout == (
        "+ 1 2\n+ 2 3\n# batch 1\n- 1 2\n- 2 3\n+ 1 2 3\n+ 4\n# batch 2\n"
        "- 1 2 3\n+ 1 3\n+ 2 3\n# batch 3\n"
    )


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        (
            "--output-format jsonl",
            '{"batch":1,"sign":"-","clique":["a"]}\n{"batch":1,"sign":"+","clique":["a","b"]}\n'
            '{"batch":1,"end":true}\n',
        ),
        ("--output-format csv", "batch,sign,clique,vertex\n1,-,1,a\n1,+,2,a\n1,+,2,b\n"),
        ("--output-format text --min-size 2", "+ a b\n# batch 1\n"),
        ("--max-size 1", "- a\n# batch 1\n"),
        ("--count", "batch\tinserted\tdeleted\tnew\tgone\tcliques\tseconds\n1\t1\t0\t1\t1\t2\tS\n"),
        (
            "--count --output-format csv",
            "batch,inserted,deleted,new,gone,cliques,seconds\n1,1,0,1,1,2,S\n",
        ),
        (
            "--count --output-format jsonl",
            '{"batch":1,"inserted":1,"deleted":0,"new":1,"gone":1,"cliques":2,"seconds":S}\n',
        ),
    ],
)
def test_the_formats_of_changes(flags, expected):
    Path("initial").write_text("x y\na a\n")
    printed = run(f"incremental --initial initial {flags}", stdin="a b\n").stdout
    assert re.sub(r"\d+\.\d{6}", "S", printed) == expected


def test_the_stats_of_changes():
    stats = stats_of(run("incremental --batch 2 --stats", stdin=CHANGES))
    expected = {"rows": 5, "batches": 3, "inserted": 3, "deleted": 1, "new": 6, "gone": 3}
    assert stats.items() >= expected.items()
    assert stats["seconds"]["initial"] >= 0


def test_a_batch_is_a_thousand_rows():
    assert run("incremental", stdin="1 2\n" * 1001).stdout == "+ 1 2\n# batch 1\n# batch 2\n"


@pytest.mark.parametrize("times", [(20, 1), ("2024-03-25T00:00:20Z", "2024-03-25T00:00:01Z")])
def test_times_and_windows(times):
    rows = "b c {}\na b {}\n".format(*times)
    printed = run("incremental --batch 1 --sorted --time-column 3 --window 19", stdin=rows).stdout
    assert printed == "+ a b\n# batch 1\n- a b\n+ a\n+ b c\n# batch 2\n"


def test_signs():
    printed = run("incremental --batch 1 --sorted --sign-column 3", stdin="a b 1\na b -1\n").stdout
    assert printed == "+ a b\n# batch 1\n- a b\n+ a\n+ b\n# batch 2\n"


def test_max_wait_and_saving_on_a_signal():
    command = [*PARMCE, "incremental", "--max-wait", "0.01", "--save-graph", "saved"]
    with subprocess.Popen(command, bufsize=0, **PIPES) as process:
        try:
            process.stdin.write(b"1 2\n")
            assert process.stdout.readline() + process.stdout.readline() == b"+ 1 2\n# batch 1\n"
            process.terminate()
            assert process.wait(PATIENCE) == 143
        finally:
            process.kill()
    restart = "incremental --initial saved --save-graph saved --min-size 3"
    assert run(restart, stdin="1 3\n2 3\n").stdout == "+ 1 2 3\n# batch 1\n"
    assert run("enumerate saved").stdout == "1 2 3\n"
