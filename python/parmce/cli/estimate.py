"""`parmce count --estimate`."""

from __future__ import annotations

from decimal import Decimal
from typing import Any

from parmce._api.estimating import estimate_of
from parmce._questions.estimate import DIGITS, Interval
from parmce._write.formats import TEXT
from parmce._write.table import Column
from parmce.cli.plotting import plot_sizes
from parmce.cli.static_run import static_run

_LONGEST_PLAIN = 10**9


def estimate_count(flags: dict[str, Any]) -> None:
    by = flags["by"]
    with static_run(flags) as run:

        def show(*figures: int) -> None:
            if run.reporter.shows_progress:
                cliques, low, high = (f"{Decimal(figure):.2e}" for figure in figures)
                run.reporter.progress(f"about {cliques} cliques, from {low} to {high}")

        run.answer = estimated = estimate_of(run.job, by_size=by == "size", on_interval=show)
        found = estimated.estimate
        run.more_stats["estimate"] = {"low": found.low, "high": found.high}
        is_exact = found.low == found.high
        intervals = [] if is_exact else [(row.low, row.high) for row in found.by_size.values()]
        sizes = {size: row.cliques for size, row in found.by_size.items()}
        run.draw = lambda path: plot_sizes(path, sizes, intervals)
        table = {"size": Column.of_numbers(sizes)} if by else {}
        rows = list(found.by_size.values()) if by else [Interval(*found[:3])]
        table |= _columns(rows, run.output_format)
        run.write_table(table)
        if not is_exact:
            is_narrow = (
                10 * max(found.high - found.cliques, found.cliques - found.low) <= found.cliques
            )
            advice = "" if is_narrow else "; a longer --time-limit would narrow it"
            run.reporter.note(f"this is an estimate from a sample, with a 95% interval{advice}")


def _columns(rows: list[Interval], output_format: str) -> dict[str, Column]:
    names = enumerate(Interval._fields)
    if output_format != TEXT:
        return {name: Column.of_numbers(row[i] for row in rows) for i, name in names}
    spelled = list(map(_spelled, rows))
    return {name: Column.of_texts([row[i] for row in spelled]) for i, name in names}


def _spelled(interval: Interval) -> list[str]:
    """An exact count has all its digits, and a large estimate only those that it means."""
    is_plain = interval.low == interval.high or interval.high < _LONGEST_PLAIN
    return [
        str(figure) if is_plain or not figure else f"{Decimal(figure):.{DIGITS - 1}e}"
        for figure in interval
    ]
