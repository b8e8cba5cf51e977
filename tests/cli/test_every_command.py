"""What all commands share: the input options, -o, --stats, notes and exit statuses."""

import os
from pathlib import Path

import pytest

from support.commands import run, stats_of

pytestmark = pytest.mark.parametrize(
    "command",
    [["enumerate"], ["count"], ["communities", "-k", 2], ["incremental"], ["profile"]],
    ids=lambda command: command[0],
)


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("options", "data", "vertices", "edges"),
    [
        ("--format groups", b"a b c\n", 3, 3),
        ("--delimiter : --header --encoding cp1251", "x:y\nж:ю\n".encode("cp1251"), 2, 1),
        ("--columns 2,3 --mutual", b"x,a,b\nx,b,a\ny,b,c\n", 3, 1),
        ("--no-header --weight-column 4 --min-weight 2", b"a b 9 1\nb c 1 9\nc d 1 9\n", 4, 2),
    ],
)
def test_input_options(command, options, data, vertices, edges):
    stats = stats_of(run(*command, *options.split(), "--stats", stdin=data))
    assert (stats["vertices"], stats["edges"]) == (vertices, edges)


def test_output(command):
    printed = run(*command, "-o", "-", stdin="a b\n").stdout
    assert run(*command, "--output", "out", stdin="a b\n").stdout == ""
    assert Path("out").read_text().splitlines()[0] == printed.splitlines()[0]


def test_stats(command):
    environment = {**os.environ, "PARMCE_KERNEL": "portable"}
    stats = stats_of(run(*command, "--stats", "-t", 3, stdin="a b\nb a\nc c\n", env=environment))
    expected = {"vertices": 3, "edges": 1, "self_loops": 1, "duplicate_edges": 1, "threads": 3}
    assert stats.items() >= {**expected, "complete": True, "kernel": "portable"}.items()
    assert stats["cliques"] == (None if "communities" in command else 2)
    phases = {"read", "rank", "search", *["initial"] * ("incremental" in command)}
    assert set(stats["seconds"]) == phases


def test_notes_and_quiet(command):
    headed = "source target\na b\n"
    assert run(*command, "--no-progress", stdin=headed).stderr.startswith("parmce: ")
    assert run(*command, "-q", "--progress", stdin=headed).stderr == ""


def test_statuses_1_and_2(command):
    assert "line 2" in run(*command, stdin='a b\nb "c\n', status=1).stderr
    run(*command, "-o", "absent/out", stdin="a b\n", status=1)
    run(*command, "--no-such-option", status=2)
