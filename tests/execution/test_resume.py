"""--resume gives each clique exactly once, whatever happened to the earlier runs."""

import gzip
import json
import random
import resource
import signal
import subprocess
import sys
import time
import tracemalloc

import pytest

import parmce
from parmce._api.jobs import job_for
from parmce._execution import part_queue, split_job
from parmce._questions.listing import ListQuestion
from parmce._write import Output
from support import jobs, oracle
from support.commands import PARMCE, run, stats_of

EDGES = oracle.random_graph(45, 0.6, 7)
CLIQUES = oracle.maximal_cliques(EDGES)

# The command, killed just before it runs the nth line of the code that writes to disk.
DIE_AT_A_LINE = """
import itertools, os, sys
from parmce.cli import main
lines, fatal = itertools.count(1), int(sys.argv.pop(1))
def trace(frame, event, _argument):
    if not frame.f_code.co_filename.endswith(("folder.py", "_output.py", "job.py")):
        return None
    if event == "line" and frame.f_code.co_name != "<module>" and next(lines) == fatal:
        os.kill(os.getpid(), 9)
    return trace
sys.settrace(trace)
main()
"""


@pytest.fixture
def graph(tmp_path):
    return jobs.save(EDGES, tmp_path / "graph.txt")


@pytest.fixture
def state(tmp_path):
    return tmp_path / "state"


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def logged(state):
    log = state / "parts.log"
    return log.read_bytes().count(b"\n") if log.exists() else 0


@pytest.mark.parametrize(("options", "selected"), jobs.queries(CLIQUES))
def test_every_query_and_its_rerun(options, selected, tmp_path):
    for _ in range(2):
        assert sorted(parmce.cliques(EDGES, resume=tmp_path / "a", **options)) == selected
        assert parmce.count(EDGES, resume=tmp_path / "b", **options) == len(selected)
        sizes = parmce.count_by_size(EDGES, resume=tmp_path / "c", **options)
        assert list(sizes.items()) == list(jobs.by_size(selected).items())
        vertices = parmce.count_by_vertex(EDGES, resume=tmp_path / "d", **options)
        assert vertices == jobs.by_vertex(selected, range(45))


def test_an_empty_graph_and_a_count_beyond_64_bits(tmp_path):
    for _ in range(2):
        assert list(parmce.cliques([], resume=tmp_path / "a")) == []
        assert parmce.count(oracle.moon_moser(45), resume=tmp_path / "b") == 3**45


@pytest.mark.parametrize("output_format", ["text", "jsonl", "csv"])
def test_sorted_output_is_that_of_a_plain_run(graph, state, output_format):
    command = ["enumerate", graph, "--sorted", "--limit", 900, "--output-format", output_format]
    done = run(*command, "--resume", state)
    assert done.stdout == run(*command).stdout
    assert "more cliques exist" in done.stderr


def test_a_limit_ends_an_endless_job_and_is_noted_only_if_more_exist(graph, tmp_path):
    endless = parmce.cliques(oracle.moon_moser(30), limit=5, resume=tmp_path / "a")
    assert len(set(endless)) == 5
    done = run("enumerate", graph, "--limit", len(CLIQUES), "--resume", tmp_path / "b")
    assert (sorted(done.stdout.splitlines()), done.stderr) == (jobs.lines_of(CLIQUES), "")


def test_a_finished_folder_gives_its_answer_again_without_searching(graph, state):
    first = run("count", graph, "--resume", state, "--stats", "--threads", 1)
    before = contents(state)
    again = run("count", "--resume", state, "--stats", "-t", 3, stdin=oracle.edge_list(EDGES[::-1]))
    assert first.stdout == again.stdout == f"{len(CLIQUES)}\n"
    assert stats_of(again)["parts"] == {"resumed": stats_of(first)["parts"]["run"], "run": 0}
    assert "is finished" in again.stderr
    assert contents(state) == before


def test_a_part_that_outgrows_its_bytes_is_halved(state, monkeypatch):
    monkeypatch.setattr(split_job, "_PART_BYTES_PER_THREAD", 500)
    assert sorted(parmce.cliques(EDGES, resume=state, threads=1)) == CLIQUES
    lines = (state / "parts.log").read_text().splitlines()
    assert max(json.loads(line.split()[1])["length"] for line in lines) <= 500


def test_writing_the_output_does_not_gather_the_folder_in_memory(state, tmp_path, monkeypatch):
    monkeypatch.setattr(split_job, "_PART_BYTES_PER_THREAD", 100_000)
    graph = parmce.read_graph(jobs.save(oracle.moon_moser(13), tmp_path / "mm.txt"))
    held = []
    output = Output(lambda _: held.append(tracemalloc.get_traced_memory()[0]), None)
    tracemalloc.start()
    try:
        with job_for({"graph": graph, "resume": state, "threads": 1}) as job:
            listing = job.ask(ListQuestion())
            listing.write(job.graph, output)
    finally:
        tracemalloc.stop()
    assert listing.cliques == 3**13
    assert max(held) - min(held) < (state / "parts.bin").stat().st_size / 4


def test_a_part_that_outlasts_its_time_is_halved(state, monkeypatch):
    # The estimate is made far too low, so the first part would take years.
    monkeypatch.setattr(part_queue, "_FIRST_PART_COST", 1e30)
    monkeypatch.setattr(part_queue, "_PATIENCE_SECONDS", 0)
    take, requests = part_queue.PartQueue.take, []

    def watch(self, *arguments):
        requests.append(take(self, *arguments))
        if len(requests) == 2:
            raise KeyboardInterrupt
        return requests[-1]

    monkeypatch.setattr(part_queue.PartQueue, "take", watch)
    with pytest.raises(KeyboardInterrupt):
        parmce.count(oracle.moon_moser(30), visit=True, resume=state)
    assert requests[1].halves == requests[0].halves + "000"
    assert logged(state) == 0


@pytest.mark.parametrize("output", ["cliques.txt", "cliques.txt.gz", "-"])
def test_killed_at_seeded_lines_again_and_again(graph, state, tmp_path, output):
    rng = random.Random(output)
    command = ["enumerate", str(graph), "--resume", str(state), "-o", output]
    expected, progress = jobs.lines_of(CLIQUES), set()
    fatal_line = 60
    while True:
        fatal_line += rng.randrange(40, 120)
        dying = [sys.executable, "-c", DIE_AT_A_LINE, str(fatal_line), *command]
        done = subprocess.run(dying, cwd=tmp_path, capture_output=True, timeout=jobs.PATIENCE)
        written = done.stdout if output == "-" else None
        if (tmp_path / output).exists():
            written = (tmp_path / output).read_bytes()
            written = gzip.decompress(written) if output.endswith(".gz") else written
        if done.returncode == 0 or written:
            assert sorted(written.decode().splitlines()) == expected
        if done.returncode == 0:
            break
        assert done.returncode == -signal.SIGKILL, done.stderr
        progress.add(logged(state))
    assert len(progress) >= 2
    assert {path.name for path in tmp_path.iterdir()} <= {"graph.txt", "state", output}


def test_killed_at_seeded_times_again_and_again(state, tmp_path):
    rng = random.Random(1)
    graph, output = jobs.save(oracle.moon_moser(12), tmp_path / "mm.txt"), tmp_path / "out.gz"
    command = ["enumerate", str(graph), "--resume", str(state), "-o", str(output)]
    for _ in range(4):
        before = logged(state)
        with subprocess.Popen([*PARMCE, *command], stderr=subprocess.DEVNULL) as process:
            jobs.wait_until(lambda: logged(state) > before or process.poll() is not None)  # noqa: B023
            time.sleep(rng.uniform(0, 0.003))
            process.kill()
    run(*command)
    assert sorted(gzip.decompress(output.read_bytes()).decode().splitlines()) == (
        jobs.moon_moser_lines(12)
    )


def test_a_full_disk_is_an_error_and_the_run_goes_on_later(graph, state):
    command = ["enumerate", graph, "--resume", state, "--output-format", "csv"]
    for room in (100, 1000, 5000):
        limit = lambda room=room: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))  # noqa: E731
        done = run(*command, status=1, preexec_fn=limit)
        assert (done.stdout, f"cannot write to {state}" in done.stderr) == ("", True)
    done = run(*command, "--stats")
    assert jobs.csv_lines(done.stdout) == jobs.lines_of(CLIQUES)
    assert min(stats_of(done)["parts"].values()) > 0


@pytest.mark.parametrize("seed", range(8))
def test_damage_to_any_file_only_costs_work(state, seed):
    rng = random.Random(seed)
    graph = parmce.Graph(EDGES)
    for _ in range(12):
        assert sorted(parmce.cliques(graph, resume=state)) == CLIQUES
        path = state / rng.choice(["parmce-job.json", "parts.log", "parts.log", "parts.bin"])
        data = path.read_bytes()
        at = rng.randrange(min(len(data), 60), len(data))
        cut, zeroed = data[:at], data[:at] + bytes(len(data) - at)
        flipped = data[:at] + bytes([data[at] ^ 1]) + data[at + 1 :]
        path.write_bytes(rng.choice([cut, zeroed, flipped, data + data[at:], data * 2, b""]))


OTHERS = [
    ["count", "--visit"],
    ["count", "--by", "size"],
    ["count", "--min-size", 3],
    ["count", "--max-size", 30],
    ["count", "--containing", 3],
    ["count", "--largest"],
    ["count", "--ranking", "triangles"],
    ["count", "--algorithm", "peco"],
    ["count", "--shard", "1/2"],
    ["enumerate"],
]


def test_another_job_is_refused_and_the_folder_left_unharmed(graph, state):
    run("count", graph, "--resume", state)
    with (state / "parts.log").open("a") as log:
        log.write("torn")
    before = contents(state)
    for command in OTHERS:
        done = run(*command, graph, "--resume", state, status=1)
        assert (done.stdout, "other options" in done.stderr) == ("", True)
    for edges in (EDGES[:-1], [(u + 1, v + 1) for u, v in EDGES]):
        done = run("count", "--resume", state, stdin=oracle.edge_list(edges), status=1)
        assert "another graph" in done.stderr
    assert contents(state) == before


def test_another_job_is_refused_even_if_the_manifest_is_gone(state):
    parmce.count(EDGES, resume=state)
    (state / "parmce-job.json").unlink()
    before = contents(state)
    with pytest.raises(parmce.Error, match="damaged"):
        parmce.count(EDGES[:-1], resume=state)
    assert contents(state) == before


def test_a_second_run_at_the_same_time_is_refused(state, tmp_path):
    graph = jobs.save(oracle.moon_moser(30), tmp_path / "mm.txt")
    command = ["count", str(graph), "--visit", "--resume", str(state), "-t", "1"]
    with subprocess.Popen([*PARMCE, *command], stdout=subprocess.PIPE) as first:
        try:
            jobs.wait_until(lambda: logged(state))
            assert "in use by another run" in run(*command, status=1).stderr
        finally:
            first.send_signal(signal.SIGINT)
        assert (first.stdout.read(), first.wait()) == (b"", 130)


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"thesis.tex": "mine"}, "not a parmce job"),
        ({"parts.log": "spare parts"}, "not a parmce job"),
        ({"parts.log": "", "parts.bin": "mine"}, "not a parmce job"),
        ({"parmce-job.json": '{"format": 3, "plan": 1}'}, "format version 3"),
    ],
)
def test_a_folder_that_is_not_ours_is_left_alone(state, files, message):
    state.mkdir()
    for name, text in files.items():
        (state / name).write_text(text)
    before = contents(state)
    with pytest.raises(parmce.Error, match=message):
        parmce.count(EDGES, resume=state)
    assert contents(state) == before


def test_a_file_is_not_a_folder(graph):
    assert "Not a directory" in run("count", graph, "--resume", graph, status=1).stderr


def test_the_output_may_lie_in_the_folder(graph, state):
    for _ in range(2):
        run("count", graph, "--resume", state, "-o", state / "count.txt")
        assert (state / "count.txt").read_text() == f"{len(CLIQUES)}\n"


def test_a_folder_keeps_its_ranking_when_the_default_changes(state, monkeypatch):
    monkeypatch.setattr("parmce._options.values.DEFAULT_RANKING", "triangles")
    parmce.count_by_vertex(EDGES, resume=state)
    log = state / "parts.log"
    log.write_text(log.read_text().splitlines(keepends=True)[1])
    monkeypatch.setattr("parmce._options.values.DEFAULT_RANKING", "degree")
    assert parmce.count_by_vertex(EDGES, resume=state) == jobs.by_vertex(CLIQUES, range(45))
