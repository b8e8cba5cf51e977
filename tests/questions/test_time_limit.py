"""What each kind of run leaves at --time-limit. No machine could finish these graphs."""

import gzip
import itertools
import json
import pickle
import signal

import pytest

import parmce
from support import jobs, oracle
from support.commands import run, run_python, started
from support.searching import parsed

EDGES = oracle.random_graph(500, 0.9, 1)
NEIGHBORS = {v: set() for v in range(500)}
for u, v in EDGES[500:]:
    NEIGHBORS[u].add(v)
    NEIGHBORS[v].add(u)
LIMIT = ["--time-limit", 0.3]


@pytest.fixture(scope="module")
def hard(tmp_path_factory):
    return jobs.save(EDGES, tmp_path_factory.mktemp("hard") / "hard.txt")


def is_maximal_clique(members):
    is_clique = all(v in NEIGHBORS[u] for u, v in itertools.combinations(members, 2))
    return is_clique and not set.intersection(*(NEIGHBORS[v] for v in members))


def stopped(*arguments):
    """Its output and its statistics."""
    done = run(*arguments, "--stats", "--quiet", status=3)
    said, figures = done.stderr.splitlines()
    stats = json.loads(figures)
    assert "time limit" in said
    assert stats["complete"] is False
    return done.stdout, stats, said


@pytest.mark.parametrize(
    "options",
    ["", "--by size", "--by vertex", "--visit", "--largest", "--shard 2/3", "--algorithm ttt"],
)
def test_a_count_leaves_nothing(hard, options):
    printed, stats, _ = stopped("count", hard, *options.split(), *LIMIT)
    assert (printed, stats["cliques"]) == ("", None)


def test_a_count_leaves_an_older_file_alone(hard, tmp_path):
    (tmp_path / "out").write_text("older")
    stopped("count", hard, *LIMIT, "-o", tmp_path / "out")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["older"]


@pytest.mark.parametrize("options", ["", "--sorted", "--shard 1/2", "--scheduler local"])
def test_a_listing_leaves_whole_lines(hard, options, tmp_path):
    if "scheduler" in options:
        pytest.importorskip("distributed")
    out = tmp_path / "out.gz"
    _, stats, _ = stopped("enumerate", hard, "--min-size", 40, *options.split(), *LIMIT, "-o", out)
    text = gzip.decompress(out.read_bytes())
    lines = text.splitlines()
    assert text.count(b"\n") == len(lines) == len(set(lines)) == stats["cliques"]
    some = parsed(b"\n".join(lines[:: len(lines) // 20 + 1]))
    assert some or options
    assert all(map(is_maximal_clique, some))
    assert "sorted" not in options or some == sorted(some)


def test_a_listing_in_python_yields_what_it_found_and_then_raises():
    found = 0
    with pytest.raises(parmce.TimeLimit) as raised:
        for batch in parmce.clique_batches(oracle.moon_moser(30), time_limit=0.3):
            found += len(batch)
    assert found > 0
    assert (raised.value.best, raised.value.bound) == (None, None)


@pytest.mark.parametrize("options", ["", "--sorted", "--limit 1", "--shard 2/2", "--min-size 3"])
def test_the_largest_so_far_is_written_with_its_bound(hard, options):
    printed, stats, said = stopped("enumerate", hard, "--largest", *options.split(), *LIMIT)
    (best,) = parsed(printed.encode())
    assert is_maximal_clique(best)
    assert stats["cliques"] == 1
    assert len(best) < stats["bound"] < 500
    assert f"size {len(best)}, and the upper bound is {stats['bound']}" in said


def test_the_heaviest_so_far_is_written_in_the_format_asked_for(hard, tmp_path):
    weights = tmp_path / "weights.txt"
    weights.write_text("".join(f"{v} {v % 8 / 4}\n" for v in range(500)))
    options = ["--heaviest", "--vertex-weights", weights, "--output-format", "csv"]
    printed, stats, _ = stopped("enumerate", hard, *options, *LIMIT)
    (best,) = parsed("\n".join(jobs.csv_lines(printed)).encode())
    assert is_maximal_clique(best)
    assert sum(v % 8 / 4 for v in best) == stats["weight"] < stats["bound"]


@pytest.mark.parametrize("complement", [False, True])
def test_python_gets_the_best_and_the_bound(complement):
    edges = oracle.complement_of(EDGES) if complement else EDGES
    with pytest.raises(parmce.Error) as raised:
        list(
            parmce.cliques(
                edges, complement=complement, largest=True, containing=[7], time_limit=0.3
            )
        )
    error = pickle.loads(pickle.dumps(raised.value))
    assert isinstance(error, parmce.TimeLimit)
    assert 7 in error.best
    assert is_maximal_clique(error.best)
    assert len(error.best) < error.bound


def test_the_bound_is_never_below_the_optimum():
    edges = oracle.random_graph(190, 0.9, 2)
    with pytest.raises(parmce.TimeLimit) as raised:
        list(parmce.cliques(edges, largest=True, time_limit=0.001, threads=1))
    assert raised.value.bound >= len(next(parmce.cliques(edges, largest=True, limit=1)))


def test_an_interrupted_search_tells_the_best_so_far(hard):
    with started("enumerate", hard, "--largest", "--progress") as process:
        assert b"the upper bound" in process.stderr.readline()
        process.send_signal(signal.SIGINT)
        assert process.wait(jobs.PATIENCE) == 130
        said, _, members = process.stderr.read().partition(b"its members: ")
        (best,) = parsed(members)
        assert b"interrupted; the best clique so far has size %d," % len(best) in said
        assert is_maximal_clique(best)


def test_the_best_so_far_is_told_without_escape_codes(tmp_path):
    path = tmp_path / "odd.txt"
    path.write_text("".join(f"\x1bc{u} \x1bc{v}\n" for u, v in EDGES))
    with started("enumerate", path, "--largest", "--progress") as process:
        assert any(b"so far has size" in line for line in process.stderr)
        process.send_signal(signal.SIGINT)
        said = process.stderr.read()
    assert rb"its members: \x1bc" in said
    assert b"\x1b" not in said


@pytest.mark.parametrize("when", ["ranking", "looking for a second"])
def test_a_proven_optimum_is_an_answer_even_if_time_then_runs_out(when, tmp_path):
    edges = oracle.random_graph(180, 0.9, 2)
    # One more than any other, so that to rule out a second takes a whole search.
    planted = tuple(range(200, 201 + max(parmce.count_by_size(edges, largest=True))))
    path = jobs.save([*edges, *itertools.combinations(planted, 2)], tmp_path / "planted.txt")
    # The clock is ignored until the optimum is proven.
    script = f"""if True:
        import parmce.cli
        from parmce._execution.job import Job
        prepare = Job.prepare
        def late(job, **_):
            search = prepare(job, timed=False)
            if {when == "ranking"}:
                job.deadline.check()
            return search
        Job.prepare = late
        parmce.cli.main()
    """
    options = ["--largest", "--limit", 1, "--time-limit", 0.001, "--stats"]
    done = run_python("-c", script, "enumerate", path, *options)
    assert parsed(done.stdout.encode()) == [planted]
    assert ("more cliques may exist" in done.stderr) == (when != "ranking")
    assert json.loads(done.stderr.splitlines()[-1])["complete"] is False


def test_a_limit_that_is_reached_is_an_answer_even_if_time_then_runs_out():
    large = tuple(range(-70, 0))  # The other part has none so large, but no search can show that.
    edges = [*itertools.combinations(large, 2), *EDGES]
    assert list(parmce.cliques(edges, min_size=70, limit=1, time_limit=2, threads=1)) == [large]


@pytest.mark.parametrize("command", ["enumerate", "count", "enumerate --largest"])
def test_a_resumed_run_leaves_no_output(hard, command, tmp_path):
    options = [*command.split(), hard, "--resume", tmp_path / "state", *LIMIT]
    assert stopped(*options)[0] == ""
    stopped(*options, "-o", tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_short_runs_finish_a_job_between_them(tmp_path):
    graph = parmce.Graph(oracle.moon_moser(19))
    for _ in range(1000):
        try:
            assert parmce.count(graph, visit=True, resume=tmp_path, time_limit=0.25) == 3**19
        except parmce.TimeLimit:
            continue
        return
    pytest.fail("no run got any further")


def test_a_count_on_dask_is_stopped(hard):
    pytest.importorskip("distributed")
    assert stopped("count", hard, "--scheduler", "local", *LIMIT)[0] == ""


def test_a_run_within_its_limit_is_like_any_other():
    done = run("enumerate", "--time-limit", 1000, stdin="a b\n")
    assert (done.stdout, done.stderr) == ("a b\n", "")


@pytest.mark.parametrize("seconds", ["0", "-1", "nan", "soon"])
def test_a_limit_must_be_above_zero(seconds):
    run("count", "--time-limit", seconds, status=2)
