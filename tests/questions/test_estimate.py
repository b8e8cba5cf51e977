"""--estimate, and the forecast that shares its sampler."""

import contextlib
import json
import random

import numpy as np
import pytest

import parmce
from parmce import _core
from parmce._errors import OutOfTime
from parmce._questions import Run
from parmce._questions.count import CountQuestion
from parmce._questions.estimate import EstimateQuestion
from support import jobs, oracle
from support.commands import run, stats_of
from support.searching import KERNELS, Prepared, any_method, graph_of

SAMPLED = {"exact_steps": 0, "unsampled_candidates": 4}
# Far too many cliques to count, and no near-clique.
HARD = oracle.edge_list(oracle.random_graph(170, 0.9, 1))

GRAPHS = {
    "dense": oracle.random_graph(36, 0.8, 1),
    "skewed": oracle.near_clique(60, 16, 2) + oracle.random_graph(150, 0.08, 2),
    "overlapping": oracle.overlapping_cliques(90, 14, 25, 3) + [(v, v) for v in range(90)],
}


def estimated(prepared, seed=0):
    return prepared.ask(EstimateQuestion(seed=seed)).estimate


@pytest.mark.sanitized(name=["dense"])
@pytest.mark.parametrize("name", GRAPHS)
def test_the_interval_holds_the_truth(name, monkeypatch):
    rng = random.Random(name)
    graph, cliques = graph_of(GRAPHS[name]), oracle.maximal_cliques(GRAPHS[name])
    other = graph_of(oracle.complement_of(GRAPHS[name]))
    hits = rows = row_hits = 0
    for seed in range(20):
        monkeypatch.setenv("PARMCE_KERNEL", rng.choice(KERNELS))
        sample = rng.choice(cliques)
        query = rng.choice(
            [
                {},
                {"min_size": len(sample)},
                {"max_size": len(sample)},
                {"containing": [str(sample[0])]},
            ]
        )
        expected, complement = oracle.selected(cliques, **query), seed % 4 == 0
        how = any_method(rng)
        prepared = Prepared(
            other if complement else graph, SAMPLED, complement=complement, **how, **query
        )
        found = estimated(prepared, seed)
        assert (
            0.9 * found.cliques
            <= found.low
            <= found.cliques
            <= found.high
            <= 1.1 * found.cliques + 1
        )
        hits += found.low <= len(expected) <= found.high
        sizes = jobs.by_size(expected)
        assert set(found.by_size) <= set(sizes)
        rows += len(found.by_size)
        row_hits += sum(row.low <= sizes[size] <= row.high for size, row in found.by_size.items())
    assert hits >= 18
    assert row_hits >= 0.9 * rows > 0


def test_the_seed_decides_and_the_threads_do_not():
    graph = graph_of(oracle.random_graph(70, 0.85, 5))
    one, two, twelve = (Prepared(graph, SAMPLED, threads) for threads in (1, 2, 12))
    assert estimated(one, 3) == estimated(two, 3) == estimated(twelve, 3) != estimated(twelve, 4)


def test_whether_it_is_exact_does_not_depend_on_the_threads():
    graph = graph_of(oracle.near_clique(110, 60, 1))

    def is_exact(steps, threads):
        found = estimated(Prepared(graph, {"exact_steps": steps}, threads))
        return found.low == found.high

    too_few, enough = 1, 10**9
    while enough - too_few > 1:
        middle = (too_few + enough) // 2
        too_few, enough = (too_few, middle) if is_exact(middle, 1) else (middle, enough)
    assert [is_exact(steps, 8) for steps in (too_few, enough)] == [False, True]


def test_a_quick_count_is_given_exactly():
    assert parmce.estimate(oracle.moon_moser(30)) == (*[3**30] * 3, {30: (3**30,) * 3})
    assert parmce.estimate([]) == (0, 0, 0, {})
    assert run("count", "--estimate", stdin="a b\nb c\n").stdout == "2\t2\t2\n"
    assert (
        run("count", "--estimate", "--by", "size", stdin="a b\nc\n").stdout
        == "1\t1\t1\t1\n2\t1\t1\t1\n"
    )


@pytest.mark.parametrize("by_size", [False, True])
def test_an_estimate_may_pass_the_range_of_a_float(by_size):
    matching = [(2 * i, 2 * i + 1) for i in range(1100)]
    tuning = {"exact_steps": 0}
    search = Prepared(graph_of(matching), tuning, complement=True, containing=["0"]).search
    shown = []
    question = EstimateQuestion(by_size, on_interval=lambda *figures: shown.append(figures))
    found = question.answer(Run(search, 2, progress=lambda *_: bool(shown))).estimate
    assert 2**1098 < found.low <= 2**1099 <= found.high < 2**1100
    assert list(found.by_size) == [1100] * by_size


def test_the_few_roots_that_have_the_cliques_are_not_missed():
    """In the complement of a path, only the first three have any."""
    path = [(v, v + 1) for v in range(1299)]
    truth = parmce.count(path, complement=True)
    search = Prepared(graph_of(path), {"exact_steps": 0}, complement=True).search
    # The time limit has passed at once, so this is the roughest estimate that there is.
    try:
        found = EstimateQuestion().answer(Run(search, 2, progress=lambda *_: True)).estimate
    except OutOfTime:
        pytest.skip("this machine was too busy for two sweeps, so there is rightly no figure")
    assert truth // 2 < found.cliques < truth * 2


def test_the_command_says_that_it_estimates(tmp_path):
    pytest.importorskip("matplotlib")
    plot = tmp_path / "sizes.svg"
    options = ["--estimate", "--seed", 5, "--stats"]
    done = run("count", *options, "--by", "size", "--plot", plot, stdin=HARD)
    rows = [list(map(float, line.split("\t"))) for line in done.stdout.splitlines()]
    assert all(low <= cliques <= high for _, cliques, low, high in rows)
    stats = stats_of(done)
    assert sum(row[1] for row in rows) == pytest.approx(stats["cliques"], rel=0.002)
    assert stats["estimate"]["low"] < stats["cliques"] < stats["estimate"]["high"]
    assert not stats["complete"]
    assert "is an estimate" in done.stderr
    assert "estimated" in plot.read_text()


def test_a_time_limit_ends_an_estimate_with_an_answer():
    done = run("count", "--estimate", "--time-limit", 0.001, stdin=HARD)
    cliques, low, high = map(float, done.stdout.split("\t"))
    assert 0 < low < cliques < high


@pytest.mark.parametrize("seconds", [0.001, 1])
def test_to_meet_no_clique_gives_no_figure(seconds, tmp_path):
    edges = oracle.random_graph(400, 0.9, 1)  # Its largest cliques have about 55 vertices.
    options = ["--estimate", "--min-size", 64, "--time-limit", seconds, "--stats"]
    done = run("count", *options, stdin=oracle.edge_list(edges), status=3)
    said, figures = done.stderr.splitlines()
    assert (done.stdout, json.loads(figures)["cliques"]) == ("", None)
    assert "no estimate" in said
    with pytest.raises(parmce.TimeLimit, match="no estimate"):
        parmce.estimate(edges, min_size=64, time_limit=seconds)


def test_a_rough_sample_that_misses_a_rare_clique_does_not_say_zero():
    corners = np.arange(3_000_000).reshape(-1, 3)
    triangles = np.vstack([corners[:, pair] for pair in ([0, 1], [1, 2], [0, 2])])
    graph = parmce.Graph(np.vstack([triangles, [[-1, -2]]]))
    search = Prepared(graph, {"exact_steps": 0}, max_size=2).search
    with contextlib.suppress(OutOfTime):  # To give no figure is right too.
        found = EstimateQuestion().answer(Run(search, 1, progress=lambda *_: True)).estimate
        assert found.low <= 1 <= found.high


@pytest.mark.parametrize(
    "options",
    [
        "--estimate --by vertex",
        "--estimate --largest",
        "--estimate --heaviest",
        "--estimate --visit",
        "--estimate --shard 1/2",
        "--estimate --resume state",
        "--estimate --scheduler local",
        "--seed 1",
    ],
)
def test_what_cannot_be_estimated_is_a_usage_error(options, tmp_path):
    assert "--estimate" in run("count", *options.split(), status=2, cwd=tmp_path).stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.sanitized(work=["counting"])
@pytest.mark.parametrize("halves", ["", "1"])
@pytest.mark.parametrize(
    ("work", "edges"),
    [("visiting", oracle.random_graph(75, 0.8, 1)), ("counting", oracle.near_clique(100, 150, 1))],
    ids=["visiting", "counting"],
)
def test_a_forecast_is_near_the_steps_that_a_search_takes(work, edges, halves):
    search = Prepared(graph_of(edges)).search
    counting = Run(search, 2, halves=halves, progress=lambda *_: None)
    CountQuestion(visit=work == "visiting").answer(counting)
    forecast = _core.estimate.Forecast(search, [halves], ("total", work == "visiting"))
    expected, _, _ = jobs.wait_until(forecast.steps)
    forecast.close()
    assert counting.steps / 2 < expected < counting.steps * 2
