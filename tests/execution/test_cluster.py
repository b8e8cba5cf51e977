"""Jobs on a real Dask scheduler and worker processes, all on 127.0.0.1."""

import contextlib
import gc
import json
import os
import signal
import socket
import subprocess
import sys

import pytest

import parmce
from parmce._execution.parts import PartResult
from parmce._questions import Run
from support import jobs, oracle
from support.commands import parmce_with, run, started

distributed = pytest.importorskip("distributed")
dask = pytest.importorskip("dask")
psutil = pytest.importorskip("psutil")

EDGES = oracle.random_graph(45, 0.6, 7)
CLIQUES = oracle.maximal_cliques(EDGES)
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
IMPATIENT = {**os.environ, "DASK_PARMCE__TIMEOUT": "0.5"}


class Cluster:
    def __init__(self, folder):
        self.processes, self.workers = [], {}
        file = folder / "scheduler.json"
        self.scheduler = self.start("scheduler", "--port", "0", "--scheduler-file", file)
        self.folder = folder
        jobs.wait_until(lambda: file.exists() and file.read_text().endswith("}"))
        self.address = json.loads(file.read_text())["address"]
        self.client = distributed.Client(self.address, set_as_default=False)

    def start(self, *arguments):
        command = [sys.executable, "-m", "dask", *map(str, arguments), *LOOPBACK]
        self.processes.append(subprocess.Popen(command, stderr=subprocess.DEVNULL))
        return self.processes[-1]

    def staff(self, workers):
        """Start workers of one thread until there are so many."""
        for _ in range(workers - len(self.client.nthreads())):
            self.start("worker", self.address, "--nthreads", 1, "--no-nanny")
        self.client.wait_for_workers(workers, timeout=jobs.PATIENCE)

    def kill(self, address):
        pid = self.client.run(os.getpid, workers=[address])[address]
        next(process for process in self.processes if process.pid == pid).kill()
        jobs.wait_until(lambda: address not in self.client.nthreads())

    def tasks(self):
        def states(dask_scheduler):
            return {key: task.state for key, task in dask_scheduler.tasks.items()}

        return self.client.run_on_scheduler(states)

    def on_workers(self, expression):
        """Evaluate an expression on each worker, which it knows as `worker`."""
        return self.client.run(lambda dask_worker: eval(expression, {"worker": dask_worker}))

    def wait_until_idle(self):
        jobs.wait_until(lambda: not self.tasks())
        jobs.wait_until(lambda: not any(self.on_workers("len(worker.state.tasks)").values()))

    def close(self):
        self.client.close(timeout=1)
        for process in self.processes:
            process.kill()
            process.wait()


@pytest.fixture(scope="module")
def any_cluster(tmp_path_factory):
    with contextlib.closing(Cluster(tmp_path_factory.mktemp("dask"))) as cluster:
        yield cluster


@pytest.fixture
def cluster(any_cluster):
    any_cluster.staff(2)
    yield any_cluster
    any_cluster.wait_until_idle()


@pytest.fixture
def endless(tmp_path):
    return jobs.save(oracle.moon_moser(30), tmp_path / "endless.txt")


def test_no_workers_is_an_error(any_cluster):
    for address in any_cluster.client.nthreads():
        any_cluster.kill(address)
    with (
        dask.config.set({"parmce.timeout": 0.2}),
        pytest.raises(parmce.Error, match=r"no workers.*dask worker"),
    ):
        parmce.count(EDGES, scheduler=any_cluster.address)


@pytest.mark.parametrize(("options", "selected"), jobs.queries(CLIQUES))
def test_every_query(cluster, options, selected):
    options = {"scheduler": cluster.client, **options}
    assert list(parmce.cliques(EDGES, sorted=True, **options)) == selected
    assert parmce.count_by_vertex(EDGES, **options) == jobs.by_vertex(selected, range(45))


@pytest.mark.parametrize("count", [parmce.count_by_edge, parmce.count_by_vertex_and_size])
def test_the_tables_by_pair(cluster, count):
    for options in ({}, {"all_cliques": True, "max_size": 5}, {"complement": True}):
        there = count(EDGES, scheduler=cluster.client, **options)
        assert list(there.items()) == list(count(EDGES, **options).items())


def test_shards_folders_and_labels_that_cannot_be_pickled(cluster, tmp_path):
    where = {"scheduler": cluster.client}
    shard = parmce.count_by_size(EDGES, shard="2/3")
    assert parmce.count_by_size(EDGES, shard="2/3", resume=tmp_path / "a", **where) == shard
    assert parmce.count([], **where) == 0
    assert parmce.count(oracle.moon_moser(45), **where) == 3**45
    a, b = (lambda: 1), socket
    assert list(map(set, parmce.cliques([(a, b)], containing=[b], **where))) == [{a, b}]


def test_the_worker_that_first_held_the_graph_is_killed_during_a_listing(cluster, tmp_path):
    graph = jobs.save(oracle.moon_moser(12), tmp_path / "graph.txt")
    # Small parts, so that the unread pipe holds the job in mid-run.
    small = parmce_with("parmce._execution.cluster", _PART_BYTES=(3e4, 3e4))
    arguments = ["enumerate", graph, "--scheduler", cluster.address, "--stats"]
    with started(*arguments, command=small, text=True) as process:
        first = process.stdout.readline()
        made_it = (
            "any('graph' in str(key) and task.run_spec for key, task in worker.state.tasks.items())"
        )
        (holder,) = (address for address, it in cluster.on_workers(made_it).items() if it)
        cluster.kill(holder)
        rest, report = process.stdout.read(), process.stderr.read()
        assert process.wait(jobs.PATIENCE) == 0
    assert json.loads(report)["parts"]["run"] >= 3**12 // 3e4  # A clique takes a byte at least.
    assert sorted((first + rest).splitlines()) == jobs.moon_moser_lines(12)


def test_every_worker_is_killed_and_new_ones_finish_the_count(cluster, tmp_path):
    graph, log = jobs.save(oracle.moon_moser(17), tmp_path / "mm.txt"), tmp_path / "a/parts.log"
    command = ["count", graph, "--visit", "--resume", log.parent]
    patient = {**os.environ, "DASK_PARMCE__TIMEOUT": str(jobs.PATIENCE)}
    with started(
        *command, "--scheduler", cluster.address, "--stats", env=patient, text=True
    ) as process:
        jobs.wait_until(lambda: log.exists() and log.stat().st_size)
        process.send_signal(signal.SIGSTOP)  # However slow this test is, it stays in mid-run.
        for address in cluster.client.nthreads():
            cluster.kill(address)
        process.send_signal(signal.SIGCONT)
        cluster.staff(2)
        output, report = process.communicate(timeout=jobs.PATIENCE)
    assert (output, json.loads(report)["threads"]) == (f"{3**17}\n", 2)
    # A folder does not care where its parts were run.
    log.write_text("".join(log.read_text().splitlines(keepends=True)[1:]))
    assert run(*command).stdout == output


def test_a_slow_reader_holds_the_cluster_back_and_each_worker_keeps_its_graph(cluster):
    received = "sum('graph' in str(entry['keys']) for entry in worker.transfer_incoming_log)"
    before = sum(cluster.on_workers(received).values())
    graph = oracle.moon_moser(30)
    with contextlib.closing(parmce.clique_batches(graph, scheduler=cluster.client)) as batches:
        next(batches)
        jobs.wait_until(lambda: not {"processing", "queued"} & set(cluster.tasks().values()))
        # The scheduler hears a little later of the part that has been taken.
        jobs.wait_until(lambda: 0 < sum("part" in key[0] for key in cluster.tasks()) <= 5)
        sizes = cluster.on_workers(
            "[len(r.encoded[1]) for r in worker.data.values() if getattr(r, 'encoded', 0)]"
        )
        assert 0 < max(size for each in sizes.values() for size in each) <= 16 << 20

        cluster.client.amm.run_once()  # Dask drops the copies that it thinks are not needed.
        holders = "dask_scheduler.replicated_tasks"
        assert cluster.client.run_on_scheduler(lambda dask_scheduler: len(eval(holders))) == 1
        assert all(cluster.on_workers("any('graph' in str(key) for key in worker.data)").values())
    assert sum(cluster.on_workers(received).values()) == before + 1


@pytest.mark.parametrize(("how", "status"), [(signal.SIGINT, 130), (signal.SIGKILL, -9)])
def test_ending_the_command_stops_even_an_endless_task(cluster, endless, how, status):
    # With this estimate each part would take years.
    patient = parmce_with(
        "parmce._execution.part_queue", _FIRST_PART_COST=1e30, _PATIENCE_SECONDS=1e30
    )
    arguments = ["count", endless, "--visit", "--threads", 8, "--scheduler", cluster.address]
    with started(*arguments, command=patient) as process:
        busy = "any('part' in str(task.key) for task in worker.state.executing)"
        jobs.wait_until(lambda: all(cluster.on_workers(busy).values()))
        process.send_signal(how)
        assert (process.communicate(), process.returncode) == ((b"", b""), status)
    cluster.wait_until_idle()


def test_results_are_freed_without_the_garbage_collector(cluster):
    gc.collect()
    gc.disable()
    try:
        assert parmce.count(EDGES, scheduler=cluster.client) == len(CLIQUES)
        assert sum(type(each) is PartResult for each in gc.get_objects()) <= 1
    finally:
        gc.enable()


def test_a_part_runs_on_one_of_its_workers_threads(monkeypatch):
    used = set()

    def watched(search, threads, **options):
        used.add(threads)
        return Run(search, threads, **options)

    monkeypatch.setattr("parmce._execution.parts.Run", watched)
    assert parmce.count(EDGES, scheduler="local", threads=4) == len(CLIQUES)
    assert used == {1}


def test_another_version_on_a_worker_is_an_error(cluster, monkeypatch):
    def set_version(version):
        import parmce

        parmce.__version__ = version

    address = next(iter(cluster.client.nthreads()))
    cluster.client.run(set_version, "0.1.0", workers=[address])
    try:
        done = run("count", "--scheduler", cluster.address, stdin="0 1", status=1)
        assert f"the worker at {address} has parmce 0.1.0" in done.stderr
        # As if that worker had joined after the first check.
        monkeypatch.setattr("parmce._execution.cluster.Cluster._check_releases", lambda _self: None)
        with pytest.raises(parmce.Error, match=r"a worker has parmce 0\.1\.0"):
            parmce.count(oracle.moon_moser(30), visit=True, scheduler=cluster.client)
    finally:
        cluster.client.run(set_version, parmce.__version__)


def test_a_scheduler_that_dies_is_an_error(endless, tmp_path):
    with contextlib.closing(Cluster(tmp_path)) as doomed:
        doomed.staff(1)
        with started(
            "count", endless, "--visit", "--scheduler", doomed.address, text=True
        ) as process:
            jobs.wait_until(doomed.tasks)
            doomed.client.close()
            doomed.scheduler.kill()
            output, message = process.communicate(timeout=jobs.PATIENCE)
    assert (process.returncode, output) == (1, "")
    assert message.startswith("parmce: lost the Dask scheduler") and message.count("\n") == 1


@pytest.mark.parametrize("listens", [False, True], ids=["closed", "silent"])
def test_an_unreachable_scheduler_is_an_error(listens):
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        if listens:
            reserved.listen()
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        done = run("count", "--scheduler", address, stdin="0 1", status=1, env=IMPATIENT)
    assert done.stderr.startswith(f"parmce: cannot reach a Dask scheduler at {address}")


@pytest.mark.parametrize("scheduler", ["", "tcp://127.0.0.1:port", "nonsense://127.0.0.1:1", 8786])
def test_what_is_no_address_is_refused(scheduler):
    with pytest.raises(parmce.Error, match="address"):
        parmce.count(EDGES, scheduler=scheduler)


def test_without_dask_the_error_names_the_package(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(parmce.Error, match="pip install distributed"):
        parmce.count(EDGES, scheduler="local")


def test_a_local_cluster_gives_the_list():
    options = ["--output-format", "csv", "--scheduler", "local"]
    done = run("enumerate", *options, stdin=oracle.edge_list(EDGES))
    assert (jobs.csv_lines(done.stdout), done.stderr) == (jobs.lines_of(CLIQUES), "")


def test_a_local_cluster_opens_no_port_and_ends_with_its_reader(endless):
    with started("enumerate", endless, "--scheduler", "local", text=True) as process:
        assert len(process.stdout.readline().split()) == 30
        assert psutil.Process(process.pid).net_connections() == []
        process.stdout.close()
        assert (process.wait(jobs.PATIENCE), process.stderr.read()) == (0, "")
