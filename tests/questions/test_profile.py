"""The task tree and its simulation obey the laws of scheduling, whatever the clock says."""

import gzip

import pytest

from parmce import _core
from parmce._questions.profile import ProfileQuestion
from parmce._questions.whole_command import (
    Command,
    Preparation,
    Writing,
    estimate_writing,
    start_meter,
)
from support import oracle
from support.commands import run
from support.searching import Prepared, graph_of, written


@pytest.fixture(scope="module")
def skewed():
    """MM(16): three subproblems hold nearly all the work."""
    return Prepared(graph_of(oracle.moon_moser(16)), threads=1).ask(ProfileQuestion())


def test_the_simulation_lies_between_the_bounds_for_any_greedy_schedule(skewed):
    steal_allowance = 1e-3
    for tree in (skewed.parmce, skewed.peco):
        assert tree.simulated[1] == pytest.approx(tree.work)
        for threads, seconds in tree.simulated.items():
            assert seconds >= max(tree.work / threads, tree.critical_path) * (1 - 1e-9)
            assert seconds <= 1.1 * tree.work / threads + tree.critical_path + steal_allowance


def test_the_subproblems_add_up_to_the_work_and_bound_peco(skewed):
    assert skewed.cliques == 3**16
    assert sum(skewed.subproblem_seconds) == pytest.approx(skewed.parmce.work)
    assert skewed.peco.work == pytest.approx(skewed.parmce.work)
    assert skewed.peco.critical_path >= skewed.subproblem_seconds[0]
    assert skewed.subproblems_holding(0.9) == 3
    assert skewed.parmce.tasks > 100


def test_the_task_tree_does_not_depend_on_the_threads():
    graph = graph_of(oracle.random_graph(200, 0.5, 1))
    (tasks,) = {Prepared(graph, threads=n).ask(ProfileQuestion()).parmce.tasks for n in (1, 2, 8)}
    assert tasks > 1


def test_a_whole_command_is_bounded_by_its_serial_part_and_by_writing(skewed):
    work = skewed.parmce.work
    assert 1.5 < Command(Preparation(work, 0), skewed, Writing()).speed_up(1024) < 2
    shared = Command(Preparation(0, work), skewed, Writing())
    assert shared.speed_up(1024) > skewed.parmce.speed_up(1024)
    listing = Command(Preparation(0, 0), skewed, Writing(1, 9 * work, 2 * work))
    assert [listing.is_limited_by_writing(threads) for threads in (2, 32)] == [False, True]
    assert listing.speed_up(1024) == pytest.approx(5)


def test_the_output_is_estimated_from_a_part(monkeypatch):
    prepared = Prepared(graph_of(oracle.random_graph(200, 0.5, 1)))
    profile = prepared.ask(ProfileQuestion())
    monkeypatch.setattr("parmce._questions.whole_command._LISTED_SECONDS", profile.parmce.work / 3)
    estimates, (text, _) = estimate_writing(prepared.graph, profile), written(prepared)
    assert estimates[".txt"].size == pytest.approx(len(text), rel=0.1)
    assert estimates[".gz"].size == pytest.approx(len(gzip.compress(text, 1)), rel=0.25)


def test_the_meter_tells_a_parallel_loop_from_what_lies_between():
    graph = graph_of(oracle.random_graph(300, 0.5, 1))
    stop_meter = start_meter()
    Prepared(graph, ranking="triangles")
    assert min(stop_meter()) > 0
    before = _core.questions.meter_work(False)
    Prepared(graph, ranking="triangles")
    assert _core.questions.meter_work(False)[1] == before[1]


@pytest.mark.parametrize("stdin", ["", "a b\n", oracle.edge_list(oracle.moon_moser(8))])
def test_the_report_says_that_it_is_simulated(stdin):
    report = run("profile", stdin=stdin).stdout
    assert "Simulated speed-up" in report
    assert "Estimated output" in report
    assert any(line.split()[:1] == ["1024"] for line in report.splitlines())
