"""`--plot`: the option and its three pictures. matplotlib is imported only to draw."""

from __future__ import annotations

import contextlib
import io
import math
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from importlib import import_module
from itertools import accumulate
from typing import TYPE_CHECKING, Any, NamedTuple

import click

from parmce._errors import Error
from parmce._system.extras import check_room
from parmce._write import open_output

if TYPE_CHECKING:
    from parmce._questions.profile import Profile
    from parmce._questions.whole_command import Command

_FORMATS = ("png", "svg", "pdf")
_LOG_RATIO = 100  # Beyond this spread, a linear axis flattens the small values to nothing.
_MAX_BAR = 10**200  # An axis needs room above its bars, within the range of a float.
_MAX_MARKED_POINTS = 50  # More markers merge into a thick line.


def _check_plot(ctx: click.Context, _param: click.Parameter, path: str | None) -> str | None:
    if path is None or ctx.resilient_parsing:
        return path
    from importlib.util import find_spec

    if _format_of(path) not in _FORMATS:
        raise click.BadParameter(f"{path!r} must end in .png, .svg or .pdf")
    if find_spec("matplotlib") is None:
        raise Error("--plot needs matplotlib: pip install matplotlib")
    check_room("matplotlib", "--plot")
    return path


plot_option = click.option(
    "--plot",
    type=click.Path(readable=False),
    metavar="FILE",
    callback=_check_plot,
    help="Also draw the table, as .png, .svg or .pdf. Needs matplotlib.",
)


def plot_sizes(
    path: str,
    by_size: Mapping[int, int],
    intervals: Sequence[tuple[int, int]] = (),
    *,
    maximal: bool = True,
) -> None:
    """Draw how many cliques there are of each size. An estimate has intervals."""
    counts = list(by_size.values())
    what = "maximal cliques" if maximal else "all cliques"
    with _figure(path, 1, 1, (7, 4.2)) as (axes,):
        estimated = " (estimated, with 95% intervals)" if intervals else ""
        axes.set(title=f"{what.capitalize()} by size{estimated}", xlabel="size (vertices)")
        _whole_ticks(axes.xaxis)
        is_huge = max([0, *counts, *(high for _, high in intervals)]) > _MAX_BAR
        height: Callable[[int], float] = math.log10 if is_huge else float
        if intervals:
            lows, highs = ([height(end) for end in ends] for ends in zip(*intervals, strict=True))
            axes.vlines(list(by_size), lows, highs, color="black", lw=0.6, zorder=3)
        if is_huge:
            axes.bar(list(by_size), [height(count) for count in counts])
            axes.set_ylabel(f"{what} (log10 of their number)")
        else:
            # The outline keeps a bar visible where there are more sizes than pixels.
            axes.bar(list(by_size), [float(count) for count in counts], edgecolor="C0", lw=0.5)
            _count_axis(axes, what, counts)
        if len(by_size) <= 1:  # A lone bar would fill the picture.
            size = max(by_size, default=1)
            axes.set_xlim(max(size - 3, 0), size + 3)


class ChangePoint(NamedTuple):
    when: float  # The batch's time, or else its number.
    new: int
    gone: int
    cliques: int


def plot_changes(
    path: str, points: Iterable[ChangePoint], has_dates: bool | None, remark: str = ""
) -> None:
    """Draw the rows of `incremental --count`. Without times, `has_dates` is None."""
    from parmce._stream.times import as_datetime

    when, new, gone, cliques = list(zip(*points, strict=True)) or [()] * 4
    x = list(map(as_datetime, when)) if has_dates else when
    style = {"marker": "." if len(x) <= _MAX_MARKED_POINTS else "", "linewidth": 1.2}
    with _figure(path, 2, 1, (7, 5.5), sharex=True) as (totals, changes):
        totals.plot(x, [float(count) for count in cliques], drawstyle="steps-post", **style)
        title = "Maximal cliques" + (", batch by batch" if has_dates is None else " over time")
        totals.set(title=title + (f"\n({remark})" if remark else ""), ylabel="maximal cliques")
        totals.set_ylim(bottom=0)
        _whole_ticks(totals.yaxis)
        changes.plot(x, new, label="new", color="C2", **style)
        changes.plot(x, gone, label="gone", color="C3", linestyle="--", **style)
        _count_axis(changes, "cliques changed", [*new, *gone])
        changes.legend(loc="upper left")
        changes.set_xlabel({None: "batch", False: "time (s)", True: "time (UTC)"}[has_dates])
        if has_dates is None:
            _whole_ticks(changes.xaxis)
        elif has_dates and x:
            formatter = import_module("matplotlib.dates").ConciseDateFormatter
            changes.xaxis.set_major_formatter(formatter(changes.xaxis.get_major_locator()))


def plot_profile(path: str, profile: Profile, commands: Mapping[str, Command]) -> None:
    """Draw the skew of the subproblems, and the simulated speed-up."""
    with _figure(path, 1, 2, (11, 4.4)) as (skew, scaling):
        sums = list(accumulate(profile.subproblem_seconds))
        if sums and sums[-1] > 0:
            shares = [100 * part / sums[-1] for part in sums]
            marker = "." if len(sums) <= _MAX_MARKED_POINTS else ""
            skew.semilogx(range(1, len(sums) + 1), shares, marker=marker)
        skew.set(
            title="How the work is spread (measured)",
            xlabel="subproblems, heaviest first (log scale)",
            ylabel="their share of the work (%)",
            ylim=(0, 102),
        )

        threads = sorted(profile.parmce.simulated)
        scaling.plot(threads, threads, color="0.6", linewidth=1, label="ideal")
        for name, tree, color in (("ParMCE", profile.parmce, "C0"), ("PECO", profile.peco, "C1")):
            alone = [tree.speed_up(count) for count in threads]
            scaling.plot(threads, alone, ".-", color=color, label=f"{name}, search alone")
        for number, (name, command) in enumerate(commands.items(), 2):
            whole = [command.speed_up(count) for count in threads]
            scaling.plot(threads, whole, "--", color=f"C{number}", label=f"whole command, {name}")
        scaling.set_xscale("log", base=2)
        scaling.set_yscale("log", base=2)
        scaling.xaxis.set_major_formatter("{x:g}")
        scaling.yaxis.set_major_formatter("{x:g}")
        scaling.set(title="Speed-up (simulated)", xlabel="threads", ylabel="speed-up over 1 thread")
        scaling.legend(loc="upper left")


def _format_of(path: str) -> str:
    return os.path.splitext(path)[1][1:].lower()


@contextlib.contextmanager
def _figure(
    path: str, rows: int, columns: int, inches: tuple[float, float], sharex: bool = False
) -> Iterator[list[Any]]:
    """Yield the axes of a figure, and then save it. Without pyplot, no display is looked for."""
    import logging

    logging.getLogger("matplotlib").setLevel(logging.ERROR)  # It remarks on its font cache.
    from matplotlib.figure import Figure

    figure = Figure(inches, dpi=150, layout="constrained")
    panels = list(figure.subplots(rows, columns, squeeze=False, sharex=sharex).flat)
    for axes in panels:
        axes.grid(alpha=0.3)
        axes.set_axisbelow(True)
    yield panels
    picture = io.BytesIO()
    figure.savefig(picture, format=_format_of(path))
    with open_output(path) as output:
        output.write(picture.getvalue())


def _count_axis(axes: Any, label: str, counts: Sequence[float]) -> None:
    positive = [count for count in counts if count > 0]
    if positive and max(positive) > _LOG_RATIO * min(positive):
        axes.set_ylabel(f"{label} (log scale)")
        if len(positive) == len(counts):
            axes.set_yscale("log")
            axes.set_ylim(bottom=min(positive) / 2)
            return
        axes.set_yscale("symlog", linthresh=1)  # It has a place for zero.
    else:
        axes.set_ylabel(label)
        _whole_ticks(axes.yaxis)
    axes.set_ylim(bottom=0)


def _whole_ticks(axis: Any) -> None:
    axis.get_major_locator().set_params(integer=True, min_n_ticks=1)
