"""The options that several commands share."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import Any, TypeVar

import click

from parmce._options.values import ALGORITHMS, DEFAULT_RANKING, MAX_THREADS, RANKINGS
from parmce._write.formats import OUTPUT_FORMATS

Command = TypeVar("Command", bound=Callable[..., Any])


def combine(*decorators: Callable[[Any], Any]) -> Callable[[Command], Command]:
    """One decorator that adds several options, in the order given."""

    def decorate(command: Command) -> Command:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return decorate


def source_argument(metavar: str) -> Callable[[Command], Command]:
    """The input file. The reader, not click, reports one that is missing: that is status 1."""

    def refuse_terminal(ctx: click.Context, _param: click.Parameter, source: str) -> str:
        if source == "-" and not ctx.resilient_parsing and os.isatty(0):
            raise click.UsageError("name a file, or pipe a graph to standard input", ctx)
        return source

    return click.argument(
        "source",
        metavar=f"[{metavar}]",
        default="-",
        type=click.Path(readable=False, allow_dash=True),
        callback=refuse_terminal,
    )


run_options = combine(
    click.option(
        "-t",
        "--threads",
        type=click.IntRange(1, MAX_THREADS),
        metavar="N",
        help="Threads to use. Default: the CPUs this process may use.",
    ),
    click.option(
        "-o",
        "--output",
        type=click.Path(readable=False, allow_dash=True),
        default="-",
        metavar="FILE",
        help="Write here. .csv, .jsonl and .parquet choose the format; .gz, .bz2, .xz, .zst and "
        ".zip compress.",
    ),
    click.option("--stats", is_flag=True, help="End standard error with a line of JSON."),
    click.option(
        "--progress/--no-progress",
        default=None,
        help="Show progress. Default: if standard error is a terminal.",
    ),
    click.option("-q", "--quiet", is_flag=True, help="No progress and no notes."),
)

size_options = combine(
    click.option(
        "--min-size",
        type=click.IntRange(0),
        metavar="K",
        help="Only cliques of at least K vertices.",
    ),
    click.option(
        "--max-size",
        type=click.IntRange(0),
        metavar="K",
        help="Only cliques of at most K vertices. Larger ones are left out, not cut.",
    ),
)

ranking_option = click.option(
    "--ranking",
    type=click.Choice(RANKINGS),
    help=f"The order of the subproblems. Default: {DEFAULT_RANKING}.",
)

query_options = combine(
    size_options,
    click.option(
        "--containing",
        multiple=True,
        metavar="LABEL",
        help="Only cliques that hold this vertex. Repeat it for several.",
    ),
    click.option(
        "--all-cliques", is_flag=True, help="Every clique within the size bounds, maximal or not."
    ),
    click.option("--largest", is_flag=True, help="Only the cliques of the greatest size."),
    click.option(
        "--heaviest", is_flag=True, help="Only the cliques of the greatest vertex weight."
    ),
    click.option(
        "--vertex-weights",
        type=click.Path(readable=False, allow_dash=True),
        metavar="FILE",
        help="Rows of a label and a weight. Default: the graph's own.",
    ),
    click.option(
        "--complement", is_flag=True, help="Ask about the complement: maximal independent sets."
    ),
    click.option(
        "--time-limit",
        type=float,
        metavar="SECONDS",
        help="Stop so long after the graph is read, with status 3.",
    ),
    click.option(
        "--algorithm",
        type=click.Choice(ALGORITHMS),
        default="parmce",
        help="Default: parmce. The others are baselines.",
    ),
    ranking_option,
    click.option("--shard", metavar="I/N", help="Do shard I, from 1 to N, of the job."),
    click.option(
        "--resume",
        type=click.Path(readable=False),
        metavar="DIR",
        help="Keep finished parts in DIR; after a crash, the same command continues.",
    ),
    click.option(
        "--scheduler", metavar="ADDRESS", help="Run on a Dask cluster; `local` starts one here."
    ),
)


def format_option(formats: str) -> Callable[[Command], Command]:
    """`formats` says what they make of this command's output."""
    return click.option(
        "--output-format",
        type=click.Choice(OUTPUT_FORMATS),
        help=f"Default: as the name of -o says, or else text. {formats}",
    )


line_options = combine(
    click.option("--sorted", is_flag=True, help="Sort the lines: the same bytes on every run."),
    format_option("csv has a row for each member, and parquet a list in each row."),
)
