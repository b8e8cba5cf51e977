"""The library among threads, forks, signals and an exiting interpreter."""

import sys
import textwrap
from concurrent.futures import ThreadPoolExecutor

import pytest

import parmce
from support.commands import run_python
from support.oracle import maximal_cliques, random_graph

needs_proc = pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")

PRELUDE = """
import os, signal, sys, threading, time
import parmce
from support.oracle import moon_moser

endless = parmce.Graph(moon_moser(30))

def wait_for(condition):
    while not condition():
        time.sleep(0.02)

def idle():
    before = time.process_time()
    time.sleep(0.05)
    return time.process_time() - before < 0.002

def ticks():
    "The CPU time of each of this process's threads."
    found = {}
    for task in os.listdir("/proc/self/task"):
        try:
            with open(f"/proc/self/task/{task}/stat") as stat:
                found[task] = int(stat.read().rpartition(")")[2].split()[11])
        except OSError:
            pass
    return found

def count_for_ever(threads):
    options = {"visit": True, "threads": threads}
    threading.Thread(target=parmce.count, args=[endless], kwargs=options, daemon=True).start()

def wait_until_busy(threads):
    before = ticks()
    wait_for(lambda: sum(now > before.get(t, 0) + 3 for t, now in ticks().items()) >= threads)
"""


@pytest.fixture
def python(tmp_path):
    """Runs a script and returns its output. A hang, a crash or a complaint fails the test."""

    def run(code):
        script = tmp_path / "script.py"
        script.write_text(PRELUDE + textwrap.dedent(code))
        done = run_python("-W", "ignore::DeprecationWarning", script)
        assert done.stderr == ""
        return done.stdout.split()

    return run


def test_threads_do_not_disturb_each_other():
    edges = random_graph(60, 0.5, seed=2)
    graph, expected = parmce.Graph(edges), maximal_cliques(edges)
    with ThreadPoolExecutor(6) as pool:
        lists = pool.map(lambda n: sorted(parmce.cliques(graph, threads=n)), [1, 2, 3, 8] * 6)
        assert all(found == expected for found in lists)


@needs_proc
def test_a_paused_listing_leaves_other_calls_their_threads(python):
    assert python("""
        paused = parmce.cliques(endless, threads=4)
        next(paused)
        wait_for(idle)
        count_for_ever(3)
        wait_until_busy(3)
        print("parallel")
    """) == ["parallel"]


@needs_proc
def test_closing_dropping_and_exceptions_end_the_search(python):
    assert python("""
        def closed():
            listing = parmce.cliques(endless, threads=1)
            next(listing)
            listing.close()
            return listing

        def dropped():
            next(parmce.clique_batches(endless, threads=1))

        def failed():
            try:
                for clique in parmce.cliques(endless, threads=1):
                    raise KeyError
            except KeyError as error:
                return error

        wait_for(idle)
        before = set(ticks())
        for way in closed, dropped, failed:
            kept = way()
            wait_for(lambda: set(ticks()) <= before)
            print(way.__name__)
    """) == ["closed", "dropped", "failed"]


def test_ctrl_c_stops_every_kind_of_call(python):
    assert (
        python("""
        import collections
        signal.signal(signal.SIGINT, signal.default_int_handler)
        for call in (
            lambda: parmce.count(endless, visit=True),
            lambda: collections.deque(parmce.cliques(endless), 0),
            lambda: next(parmce.clique_batches(endless, sorted=True, limit=1)),
        ):
            try:
                threading.Timer(0.1, os.kill, [os.getpid(), signal.SIGINT]).start()
                call()
                time.sleep(60)
            except KeyboardInterrupt:
                wait_for(idle)
                print(parmce.count(moon_moser(2)))
    """)
        == ["9"] * 3
    )


def test_exit_with_live_iterators_and_busy_daemon_threads(python):
    assert python("""
        import collections

        class SlowToGo:  # Keeps the interpreter finalizing while the threads ask for the GIL.
            def __del__(self, sleep=time.sleep):
                sleep(0.1)

        sys.slow = SlowToGo()
        live = parmce.cliques(endless)
        print(len(next(live)))
        count_for_ever(2)
        for function in parmce.cliques, parmce.clique_batches:
            drain = {"target": collections.deque, "args": [function(endless), 0]}
            threading.Thread(**drain, daemon=True).start()
        time.sleep(0.2)
    """) == ["30"]


def test_exit_while_daemon_threads_update(python):
    assert python("""
        class SlowToGo:
            def __del__(self, sleep=time.sleep):
                sleep(0.1)

        def update_for_ever():
            live = parmce.DynamicCliques(moon_moser(5))
            while True:
                live.update([(0, 1)])
                live.update(delete=[(0, 1)])

        sys.slow = SlowToGo()
        for _ in range(4):
            threading.Thread(target=update_for_ever, daemon=True).start()
        time.sleep(0.2)
        print("done")
    """) == ["done"]


@pytest.mark.parametrize("method", ["fork", "spawn", "forkserver"])
def test_multiprocessing(python, method):
    assert python(f"""
        import multiprocessing
        if __name__ == "__main__":
            graphs = [parmce.Graph(moon_moser(k)) for k in range(2, 6)]
            with multiprocessing.get_context("{method}").Pool(2) as pool:
                print(*pool.map(parmce.count, graphs), parmce.count(graphs[0]))
    """) == ["9", "27", "81", "243", "9"]


@needs_proc
def test_both_sides_of_a_fork_stay_parallel(python):
    assert (
        python("""
        parmce.count(moon_moser(12), visit=True, threads=3)
        if child := os.fork():
            assert os.waitpid(child, 0)[1] == 0
        else:
            signal.alarm(100)
        count_for_ever(3)
        wait_until_busy(3)
        print("parallel")
    """)
        == ["parallel"] * 2
    )


def test_a_fork_in_the_middle_of_a_listing(python):
    assert python("""
        listing = parmce.cliques(moon_moser(13), threads=3)
        next(listing)
        wait_for(idle)
        if child := os.fork():
            assert os.waitpid(child, 0)[1] == 0
            print(1 + sum(1 for _ in listing))
        else:
            signal.alarm(100)
            try:
                list(listing)
            except parmce.Error as error:
                print("forked process" in str(error), parmce.count(moon_moser(9), visit=True))
    """) == ["True", str(3**9), str(3**13)]


@needs_proc
def test_a_short_call_starts_no_thread_and_a_long_one_starts_all(python):
    code = """
        def threads_after(call):
            "In a child, which has none at first."
            if os.fork() == 0:
                call()
                os._exit(len(os.listdir("/proc/self/task")))
            return os.waitstatus_to_exitcode(os.wait()[1])

        few, many = [(1, 2), (2, 3), (3, 1), (3, 4)], 100
        path = parmce.Graph([(v, v + 1) for v in range(500_000)], threads=1)
        for call in [
            lambda: list(parmce.cliques(few, threads=many, sorted=True)),
            lambda: list(parmce.cliques(few, threads=many, largest=True)),
            lambda: parmce.count_by_vertex(few, threads=many, all_cliques=True),
            lambda: parmce.communities(few, 3, threads=many),
            lambda: parmce.DynamicCliques(few, threads=many).update([(1, 4)]),
            lambda: list(parmce.changes(few, threads=many)),
            lambda: parmce.count(path, containing=[7], threads=many),
        ]:
            call()  # Its imports are not to count.
            # A busy machine can hold any one attempt up.
            print(min(threads_after(call) for _ in range(5)))
        print(threads_after(lambda: parmce.count(moon_moser(18), visit=True, threads=many)) >= many)
    """
    assert python(code) == ["1"] * 7 + ["True"]
