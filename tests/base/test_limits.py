"""Under a cluster's limits on stack, memory, threads and CPUs: the right answer, or a message."""

import functools
import json
import os
import random
import resource
import sys

import numpy as np
import pytest

from support import jobs, oracle
from support.changes import parse_batches
from support.commands import python, run, stats_of, under
from support.reading import decompressed

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="these limits are Linux's")
# glibc gives a thread 2 MiB of stack where there is no limit.
can_lift = resource.getrlimit(resource.RLIMIT_STACK)[1] == resource.RLIM_INFINITY
NO_STACK_LIMIT = "-s unlimited" if can_lift else "-s 2048"


def save_matrix(adjacent, path):
    """As binary DIMACS, which numbers from 1."""
    lower = np.tril(adjacent, -1)
    preamble = f"p edge {len(lower)} {lower.sum()}\n"
    rows = (np.packbits(row[: v + 1]).tobytes() for v, row in enumerate(lower))
    path.write_bytes(f"{len(preamble)}\n{preamble}".encode() + b"".join(rows))
    return path


@pytest.mark.parametrize(("n", "stack"), [(8000, NO_STACK_LIMIT), (2000, "-s 512")])
def test_a_search_thousands_of_branches_deep(n, stack, tmp_path):
    pair = np.arange(n) // 2
    graph = save_matrix(pair[:, None] != pair, tmp_path / "graph.b")
    done = run("enumerate", graph, "--limit", 1, "--algorithm", "parttt", prefix=under(stack))
    assert [(int(v) - 1) // 2 for v in done.stdout.split()] == list(range(n // 2))


@pytest.mark.parametrize("options", ["--visit", "--visit --threads 1", ""])
def test_tasks_nested_thousands_deep(options, tmp_path):
    """Of each pair, the first is adjacent to the earlier seconds only, and ends a clique."""
    n = 8000 if options else 4000
    v = np.arange(n)
    graph = save_matrix((v % 2 == 1) & (v[:, None] // 2 > v // 2), tmp_path / "graph.b")
    options = ["--by", "size", "--algorithm", "parttt", *options.split()]
    rows = run("count", graph, *options, prefix=under("-s 512")).stdout.splitlines()
    assert rows == [f"{size}\t{1 + (size == n // 2)}" for size in range(1, n // 2 + 1)]


def test_a_calling_thread_with_a_tiny_stack():
    code = """if True:
        import threading, parmce
        edges = [(u, v) for u in range(600) for v in range(u) if u % 2 or v % 2 and v + 1 < u]
        live = parmce.DynamicCliques(edges)
        def work():
            new = live.update([(0, 2)]).new
            print(len(new), int(all({0, 2} <= set(clique) for clique in new)), parmce.count(edges))
        work()
        live.update(delete=[(0, 2)])
        threading.stack_size(1 << 17)
        threading.Thread(target=work).start()
    """
    results = python(code)
    assert results[:3] == results[3:]
    assert results[:2] == ["1", "1"]


@functools.cache
def capped_case(name):
    if name == "small":
        edges = oracle.random_graph(60, 0.5, 1)
        return edges, oracle.maximal_cliques(edges)
    return oracle.moon_moser(10), sorted(
        tuple(map(int, x.split())) for x in jobs.moon_moser_lines(10)
    )


def run_capped(rng, folder):
    """One command, on one graph, under one cap. Returns whether it gave an answer."""
    edges, cliques = capped_case(rng.choice(["small", "many cliques"]))
    graph = jobs.save(edges, folder / "graph.txt")
    out = folder / f"out{rng.choice(['', '', '.gz', '.zst'])}"
    command = rng.choice(
        [
            ["enumerate"],
            ["enumerate", "--sorted"],
            ["count", "--by", "vertex"],
            ["incremental", "--batch", 10**6, "--subsumed", rng.choice(["search", "store"])],
        ]
    )
    threads = rng.choice([2, 3, 8, 16, 32, 64])
    cap = f"-v {round(200_000 * 5 ** rng.random())}"
    done = run(*command, graph, "-o", out, "-t", threads, "--stats", prefix=under(cap), status=None)
    context = (command, threads, cap, done.stderr)
    if done.returncode != 0:
        assert (done.returncode, done.stderr.splitlines()[-1][:8]) == (1, "parmce: "), context
        assert set(folder.iterdir()) - {graph} <= ({out} if "incremental" in command else set())
        return False
    assert set(folder.iterdir()) == {graph, out}, context
    used = stats_of(done)["threads"]
    assert used == threads or f"using {used} of {threads} threads" in done.stderr, context
    text = decompressed(out).decode()
    if command[0] == "count":
        table = jobs.by_vertex(cliques, sorted(set().union(*edges)))
        assert text == "".join(f"{v}\t{n}\t{size}\n" for v, (n, size) in table.items()), context
    elif command[0] == "enumerate":
        assert sorted(text.splitlines()) == jobs.lines_of(cliques), context
    else:
        assert [(gone, sorted(new)) for gone, new in parse_batches(text)] == [([], cliques)], (
            context
        )
    return True


@pytest.mark.parametrize("seed", range(10))
def test_twenty_runs_under_caps_on_address_space(seed, tmp_path_factory):
    rng = random.Random(seed)
    answers = sum(run_capped(rng, tmp_path_factory.mktemp("capped")) for _ in range(20))
    assert answers >= 15  # These graphs fit under every cap, so failing cleanly is not enough.


@pytest.mark.parametrize("threads", [2, 16, 64])
@pytest.mark.parametrize(
    ("options", "cap"),
    # With more room the sorter would go on for ever, on disk.
    [("--sorted", cap) for cap in ("-v 170000", "-d 120000")]
    + [("--subsumed store", cap) for cap in ("-v 200000", "-v 330000", "-d 150000")],
)
def test_running_out_of_memory_is_an_error(cap, threads, options, tmp_path):
    graph = jobs.save(oracle.moon_moser(30), tmp_path / "endless.txt")
    arguments = ["incremental", graph, "--batch", 10**6, "-t", threads, *options.split()]
    done = run(*arguments, "--save-graph", tmp_path / "saved", prefix=under(cap), status=1)
    assert done.stderr.endswith("parmce: out of memory\n")
    assert list(tmp_path.iterdir()) == [graph]


@pytest.mark.parametrize("threads", [16, 64])
def test_python_survives_a_cap_and_running_out(threads):
    code = f"""if True:
        import parmce
        from support.oracle import moon_moser
        try:
            parmce.DynamicCliques(threads={threads}).update(moon_moser(30))
        except MemoryError:
            print(parmce.count(moon_moser(12), visit=True, threads={threads}))
    """
    assert python(code, prefix=under("-v 400000")) == [str(3**12)]


@pytest.mark.parametrize("processes", [1, 2, 3, 4, 9, 30])
def test_a_limit_on_processes(another_user, processes):
    prefix = [*under(f"-u {processes}"), *another_user]
    edges, status = oracle.edge_list(oracle.moon_moser(12)), int(processes == 1)
    done = run("count", "--visit", "-t", 64, stdin=edges, prefix=prefix, status=status)
    assert "of 64 threads" in done.stderr
    assert "cannot start a thread" in done.stderr if status else done.stdout == f"{3**12}\n"


def in_cgroups(own_mounts, tmp_path, membership, files, *arguments, status):
    """Run the command where /proc and /sys tell of these cgroups. The real ones are not touched."""
    (tmp_path / "membership").write_text(membership + "\n")
    for name, content in files.items():
        path = tmp_path / "cgroup" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"{content}\n")
    script = (
        'mount --bind cgroup /sys/fs/cgroup; mount --bind membership /proc/$$/cgroup; exec "$@"'
    )
    prefix = [*own_mounts, "sh", "-ec", script, "sh"]
    return run(*arguments, prefix=prefix, cwd=tmp_path, status=status)


@pytest.mark.parametrize(
    ("membership", "folder", "file", "unlimited"),
    [
        ("0::/slurm/job/step", "", "memory.max", "max"),
        ("7:cpu:/\n4:memory:/slurm/job/step", "memory/", "memory.limit_in_bytes", 2**63 - 4096),
        ("4:memory:/docker/c0ffee/slurm/job/step", "memory/", "memory.limit_in_bytes", 2**62),
    ],
    ids=["v2", "v1", "v1 in a container"],
)
@pytest.mark.parametrize("tight", ["slurm/", "slurm/job/step/", "slurm/other/"])
def test_the_tightest_memory_cgroup_counts(
    own_mounts, tmp_path, membership, folder, file, unlimited, tight
):
    limits = {"": unlimited, "slurm/job/": 1 << 40, "slurm/job/step/": unlimited, tight: 1 << 20}
    files = {folder + level + file: limit for level, limit in limits.items()}
    (tmp_path / "graph.clq").write_text("p edge 100000 0\n")
    applies = "other" not in tight
    done = in_cgroups(own_mounts, tmp_path, membership, files, "count", "graph.clq", status=applies)
    assert "available memory" in done.stderr if applies else done.stdout == "100000\n"


@pytest.mark.parametrize(
    ("membership", "files"),
    [
        ("0::/pod/app", {"pod/cpu.max": "50000 100000", "pod/app/cpu.max": "max 100000"}),
        (
            "3:cpu,cpuacct:/pod",
            {"cpu/pod/cpu.cfs_quota_us": 900, "cpu/pod/cpu.cfs_period_us": 1000},
        ),
    ],
)
def test_a_quota_of_cpu_time_lowers_the_default(own_mounts, tmp_path, membership, files):
    done = in_cgroups(own_mounts, tmp_path, membership, files, "count", "--stats", status=0)
    assert json.loads(done.stderr)["threads"] == 1


needs_two_cpus = pytest.mark.skipif(
    sys.platform == "linux" and len(os.sched_getaffinity(0)) < 2, reason="needs two CPUs"
)


@needs_two_cpus
def test_a_child_that_is_pinned_after_a_search_takes_one_thread():
    code = """if True:
        import os, sys, parmce.cli
        parmce.count([(1, 2)])
        if child := os.fork():
            sys.exit(os.waitpid(child, 0)[1] != 0)
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
        os.dup2(1, 2)
        sys.argv[1:] = ["count", os.devnull, "-o", os.devnull, "--stats"]
        parmce.cli.main()
    """
    assert json.loads("".join(python(code)))["threads"] == 1


@needs_two_cpus
def test_workers_follow_their_caller_to_other_cpus():
    code = """if True:
        import os, time, parmce
        from support.oracle import moon_moser
        parmce.count(moon_moser(12), visit=True, threads=3)
        cpu = {max(os.sched_getaffinity(0))}
        os.sched_setaffinity(0, cpu)
        for _ in parmce.clique_batches(moon_moser(30), threads=3):
            tasks = map(int, os.listdir("/proc/self/task"))
            followed = all(os.sched_getaffinity(task) == cpu for task in tasks)
            if followed or time.process_time() > 20:
                break
        print(followed)
    """
    assert python(code) == ["True"]


def test_communities_that_will_not_fit_say_so_and_leave_no_file(tmp_path):
    output, dense = tmp_path / "groups.txt", oracle.edge_list(oracle.random_graph(400, 0.7, 1))
    command = ("communities", "-k", 9, "-o", output)
    refused = run(*command, stdin=dense, prefix=under("-v 600000"), status=1)
    assert "will not fit in memory" in refused.stderr
    assert not output.exists()


@pytest.mark.parametrize("kilobytes", [114_000, 250_000, *range(300_000, 460_000, 20_000)])
def test_parquet_under_a_cap_on_address_space_works_or_says_why_not(kilobytes, tmp_path):
    parquet = pytest.importorskip("pyarrow.parquet")
    pyarrow = pytest.importorskip("pyarrow")
    ends = zip(*oracle.moon_moser(11), strict=True)
    parquet.write_table(
        pyarrow.table(dict(zip(("source", "target"), ends, strict=True))), tmp_path / "in"
    )
    jobs.save(oracle.moon_moser(11), tmp_path / "text")
    for command in ("count in", "enumerate text --output-format parquet -o out"):
        done = run(*command.split(), prefix=under(f"-v {kilobytes}"), status=None, cwd=tmp_path)
        assert done.returncode == 0 or (done.returncode, "memory" in done.stderr) == (1, True)
