"""`--plot`."""

import subprocess
import sys

import pytest
from matplotlib.figure import Figure

from parmce.cli.plotting import plot_changes, plot_sizes
from support.commands import run

GRAPH = "1 2\n2 3\n3 1\n3 4\n"
# But for those that an old matplotlib gets from a new pyparsing.
no_warnings = pytest.mark.filterwarnings("error", "ignore::DeprecationWarning:matplotlib|pyparsing")
COMMANDS = ["count --by size", "incremental --count --batch 1", "profile"]


@pytest.mark.parametrize(
    ("command", "file", "mark"),
    list(zip(COMMANDS, ["a.PNG", "a.pdf", "a.svg"], [b"PNG", b"%PDF", b"<svg"], strict=True)),
)
def test_each_command_draws_beside_its_table(command, file, mark, tmp_path):
    done = run(*command.split(), "--plot", tmp_path / file, "-q", stdin=GRAPH)
    assert done.stdout
    assert done.stderr == ""
    assert mark in (tmp_path / file).read_bytes()[:400]


@pytest.mark.parametrize("command", COMMANDS)
def test_without_matplotlib_it_says_what_to_install_before_reading(command):
    code = "import sys; sys.modules['matplotlib'] = None; from parmce.cli import main; main()"
    arguments = [*command.split(), "absent.txt", "--plot", "a.png"]
    done = subprocess.run(
        [sys.executable, "-c", code, *arguments], capture_output=True, text=True, check=False
    )
    assert done.returncode == 1
    assert "pip install matplotlib" in done.stderr


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        ("count --by size --plot a.jpg", 2, ".png, .svg or .pdf"),
        ("count --plot a.png", 2, "--by size"),
        ("incremental --plot a.png", 2, "--count"),
        ("profile --plot nowhere/a.png", 1, "no folder nowhere"),
    ],
)
def test_a_plot_that_cannot_be_made_is_refused_before_reading(arguments, status, cause, tmp_path):
    assert cause in run(*arguments.split(), "absent.txt", status=status, cwd=tmp_path).stderr


@pytest.fixture
def drawn(monkeypatch, tmp_path):
    """Draws a plot, and returns its axes."""
    figures, save = [], Figure.savefig
    monkeypatch.setattr(Figure, "savefig", lambda *a, **k: (figures.append(a[0]), save(*a, **k)))

    def draw(plot, *data):
        plot(str(tmp_path / "a.svg"), *data)
        assert all(axes.get_ylabel() for axes in figures[-1].axes)
        assert figures[-1].axes[-1].get_xlabel()
        return figures[-1].axes

    return draw


@no_warnings
@pytest.mark.parametrize(
    ("by_size", "scale", "heights"),
    [
        ({}, "linear", []),
        ({2: 5, 4: 9}, "linear", [5, 9]),
        ({2: 1, 9: 2**80}, "log", [1, 2**80]),
        ({2: 10, 900: 10**400}, "linear", [1, 400]),
    ],
)
def test_sizes(drawn, by_size, scale, heights):
    (axes,) = drawn(plot_sizes, by_size)
    assert axes.get_yscale() == scale
    assert [bar.get_height() for bar in axes.patches] == pytest.approx(heights)
    assert [bar.get_center()[0] for bar in axes.patches] == pytest.approx(list(by_size))


@no_warnings
@pytest.mark.parametrize(("has_dates", "axis"), [(None, "batch"), (False, "(s)"), (True, "UTC")])
def test_changes(drawn, has_dates, axis):
    panels = drawn(plot_changes, [(1, 5, 0, 5), (2, 9000, 3, 9002)], has_dates)
    lines = [list(line.get_ydata()) for axes in panels for line in axes.lines]
    assert lines == [[5, 9002], [5, 9000], [0, 3]]
    assert panels[1].get_yscale() == "symlog"
    assert axis in panels[1].get_xlabel()
    assert len(drawn(plot_changes, [], has_dates)) == 2
