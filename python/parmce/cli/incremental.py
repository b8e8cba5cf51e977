"""`parmce incremental`."""

from __future__ import annotations

from typing import Any

import click

from parmce._options.values import DEFAULT_BATCH, STREAM_ALGORITHMS, SUBSUMED, TIME_UNITS
from parmce.cli.command import Subcommand
from parmce.cli.input_options import stream_input_options
from parmce.cli.options import line_options, run_options, size_options, source_argument
from parmce.cli.plotting import plot_option
from parmce.cli.reporter import Reporter

_FILE = click.Path(readable=False, allow_dash=True)


@click.command("incremental", cls=Subcommand)
@source_argument("STREAM")
@click.option(
    "--batch",
    type=click.IntRange(1),
    metavar="N",
    help=f"Rows to a batch. Default: {DEFAULT_BATCH}, or with --window a batch for each time.",
)
@click.option(
    "--every",
    type=float,
    metavar="SECONDS",
    help="With --time-column: a batch for each interval of this length, or with 0 for each time.",
)
@click.option(
    "--initial",
    type=_FILE,
    metavar="GRAPH",
    help="Start from this graph. Its cliques are not written.",
)
@click.option("--count", is_flag=True, help="A row of figures a batch, in place of the cliques.")
@click.option(
    "--time-column",
    metavar="C",
    help="Each row's time: a number or a date. Without --in-order, the whole input is read first, "
    "and sorted by it.",
)
@click.option(
    "--time-unit",
    type=click.Choice(TIME_UNITS),
    help="Of times that are numbers; date is 20240325. --window and --every stay in seconds.",
)
@click.option(
    "--in-order",
    is_flag=True,
    help="With --time-column: take the rows as they come, as a live pipe needs.",
)
@click.option(
    "--window",
    type=float,
    metavar="SECONDS",
    help="With --time-column: delete the edges that have not been seen for this long.",
)
@click.option(
    "--drop-isolated", is_flag=True, help="A vertex that has no edge at a batch's end leaves."
)
@click.option(
    "--sign-column", metavar="C", help="A negative number, -, remove or delete here deletes."
)
@click.option(
    "--max-wait",
    type=float,
    metavar="SECONDS",
    help="On a live pipe, close a batch whose first row has waited this long.",
)
@click.option(
    "--save-graph",
    type=_FILE,
    metavar="FILE",
    help="At the end, or on an interrupt, write the graph, fit for --initial.",
)
@click.option(
    "--resume",
    type=click.Path(readable=False),
    metavar="DIR",
    help="Keep the state in DIR; after a crash, or with more rows, the same command continues.",
)
@size_options
@click.option(
    "--algorithm",
    type=click.Choice(STREAM_ALGORITHMS),
    default="parimce",
    help="Default: parimce. imce is the sequential baseline.",
)
@click.option(
    "--subsumed",
    type=click.Choice(SUBSUMED),
    default="search",
    help="Default: search. store holds every maximal clique in memory, as the paper does.",
)
@line_options
@plot_option
@run_options
@stream_input_options
def incremental_command(flags: dict[str, Any]) -> None:
    """Write how the maximal cliques change as edges come and go.

    A row of STREAM is `u v` or `+ u v` to insert an edge, `- u v` to delete one, or `- u` to remove
    a vertex; without STREAM, standard input is read. Each batch writes `- a b c` for the cliques
    that are no longer maximal, `+ a b c` for those that now are, and `# batch N`.

    \b
    Examples:
      tail -f contacts.log | parmce incremental --max-wait 1 --min-size 4
      tail -f contacts.log | parmce incremental --time-column 3 --window 3600 \\
          --in-order --max-wait 1 --drop-isolated
      parmce incremental messages.txt.gz --time-column 3 --every 86400 --count
      parmce incremental edges.log --resume state/ -o changes.jsonl
      parmce incremental today.txt --initial graph.txt --save-graph graph.txt
    """
    from parmce.cli.incremental_run import IncrementalRun

    with Reporter(flags) as reporter:
        run = IncrementalRun(flags, reporter)
        run.follow()
        reporter.stats(run.stats)
