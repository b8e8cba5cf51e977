"""--score writes exact sums in every format, whatever finds or orders the cliques."""

import csv
import io
import itertools
import json

import pyarrow.parquet as pq
import pytest

from support import oracle
from support.commands import run


@pytest.mark.parametrize(
    ("weights", "spelled"),
    [
        (["0.1", "0.2"], "0.3"),
        (["0.25", "0.75"], "1"),
        (["1200", "1800"], "3000"),
        (["0", "0"], "0"),
        (["0.0001", "0.00002"], "0.00012"),
        (["1e-60", "2e-60"], "3e-60"),
        (["1/3", "2/3"], "1"),
        (["1/3", "1"], "1.3333333333333333"),
        (["100000000000000000000.5", "1"], "100000000000000000001.5"),
    ],
)
def test_a_score_is_written_exactly(tmp_path, weights, spelled):
    (tmp_path / "weights").write_text("a {}\nb {}\n".format(*weights))
    options = ["--score", "vertex-weight", "--vertex-weights", tmp_path / "weights"]
    assert run("enumerate", *options, stdin="a b\n").stdout == f"a b # {spelled}\n"


SCORED = "from,to,weight\na,b,1.5\nb,c,4\na,c,6\nc,=d,20\nx y,z,0\n"
BEST = [(20, ["=d", "c"]), (11.5, ["a", "b", "c"]), (0, ["x y", "z"])]


def test_scores_in_every_format(tmp_path):
    def written(*options):
        return run("enumerate", "--top", 5, "--score", "edge-weight", *options, stdin=SCORED).stdout

    assert written() == '=d c # 20\na b c # 11.5\n"x y" z # 0\n'
    again = run("enumerate", "--format", "groups", "--top", 5, stdin=written())
    assert again.stdout == 'a b c\n=d c\n"x y" z\n'
    objects = map(json.loads, written("--output-format", "jsonl").splitlines())
    assert list(objects) == [{"score": score, "clique": clique} for score, clique in BEST]
    header, *rows = csv.reader(io.StringIO(written("--output-format", "csv")))
    assert header == ["clique", "vertex", "score"]
    assert rows == [
        [str(number), label.replace("=", "'="), str(score)]
        for number, (score, clique) in enumerate(BEST, 1)
        for label in clique
    ]
    written("-o", tmp_path / "best.parquet")
    rows = pq.read_table(tmp_path / "best.parquet").to_pylist()
    assert rows == [{"members": clique, "score": score} for score, clique in BEST]
    written("--min-size", 9, "-o", tmp_path / "none.parquet")
    assert pq.read_table(tmp_path / "none.parquet").column_names == ["members", "score"]


def test_a_long_scored_listing_keeps_its_order_and_numbers(tmp_path):
    edges, path = oracle.moon_moser(11), tmp_path / "graph.txt"
    path.write_text("".join(f"{u} {v} {u * v % 7}\n" for u, v in edges))
    options = ["enumerate", path, "--score", "edge-weight", "--sorted", "-t", 3]
    run(*options, "-o", tmp_path / "all.parquet")
    table = pq.read_table(tmp_path / "all.parquet").to_pydict()
    cliques = [tuple(map(int, members)) for members in table["members"]]
    assert cliques == list(itertools.product(*(range(v, v + 3) for v in range(0, 33, 3))))
    for clique, score in list(zip(cliques, table["score"], strict=True))[::97]:
        assert score == sum(u * v % 7 for u, v in itertools.combinations(clique, 2))
    rows = run(*options, "--output-format", "csv").stdout.splitlines()[1::11]
    assert rows == [f"{i + 1},{c[0]},{table['score'][i]:g}" for i, c in enumerate(cliques)]


def test_a_split_job_has_scores(tmp_path):
    options = ["enumerate", "--score", "edge-weight", "--sorted"]
    whole = run(*options, stdin=SCORED).stdout
    assert run(*options, "--resume", tmp_path / "state", stdin=SCORED).stdout == whole
    assert run(*options, "--scheduler", "local", stdin=SCORED).stdout == whole
    shards = [run(*options, "--shard", f"{i}/2", stdin=SCORED).stdout for i in (1, 2)]
    assert sorted("".join(shards).splitlines()) == sorted(whole.splitlines())
