"""No option is dropped in silence."""

import pytest

import parmce
from support.commands import run

TABLE = "a b 100 1\nb c 100 600\n"


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (
            "count --min-weight 99 --weight-column 3 --min-weight 500 --weight-column 4",
            "--min-weight",
        ),
        ("enumerate -o a --output=b", "--output"),
        ("count --by size --by vertex", "--by"),
        ("communities -k3 -k 4", "-k"),
        ("incremental --batch 1 --batch 2", "--batch"),
        ("profile --header --no-header", "--header or --no-header"),
    ],
)
def test_an_option_with_two_values_is_refused(arguments, named, tmp_path):
    done = run(*arguments.split(), stdin=TABLE, status=2, cwd=tmp_path)
    assert f"{named} is given twice" in done.stderr
    assert list(tmp_path.iterdir()) == []


def test_one_value_may_be_repeated_and_some_options_take_several():
    options = "-t 2 --threads=02 --min-weight 5 --min-weight 5.0 -qq --no-header --no-header"
    options += " --weight-column 3"
    done = run("enumerate", *options.split(), "--containing", "a", "--containing", "b", stdin=TABLE)
    assert done.stdout == "a b\n"


@pytest.mark.parametrize("algorithm", ["ttt", "parttt"])
def test_an_algorithm_that_does_not_rank_takes_no_ranking(algorithm):
    done = run("count", "--algorithm", algorithm, "--ranking", "triangles", status=2)
    assert "no ranking" in done.stderr
    with pytest.raises(parmce.Error, match="no ranking"):
        parmce.count([], algorithm=algorithm, ranking="degree")
