"""`parmce count`."""

from __future__ import annotations

from typing import Any

import click

from parmce._graph import Graph
from parmce._questions.count import CountBy, CountQuestion, Counts
from parmce._write.formats import TEXT
from parmce._write.table import Column, Table
from parmce.cli.bars import rows_with_bars, terminal_columns
from parmce.cli.command import Subcommand
from parmce.cli.input_options import input_options
from parmce.cli.options import format_option, query_options, run_options, source_argument
from parmce.cli.plotting import plot_option, plot_sizes
from parmce.cli.static_run import static_run

_ADVICE = (
    "try --estimate, --largest, --min-size or --containing, "
    "or split the job with --shard or --scheduler"
)


@click.command("count", cls=Subcommand)
@source_argument("GRAPH")
@click.option(
    "--by",
    type=click.Choice(["size", "vertex"]),
    help="A row for each size, or for each vertex with the size of its largest clique.",
)
@click.option("--visit", is_flag=True, help="Reach every clique; take no counting shortcut.")
@click.option(
    "--estimate", is_flag=True, help="Sample the search: an estimate, and a 95% interval."
)
@click.option("--seed", type=click.IntRange(0), metavar="N", help="Of --estimate. Default: 0.")
@format_option("The others name their columns.")
@plot_option
@query_options
@run_options
@input_options
def count_command(
    by: CountBy | None,
    visit: bool,
    estimate: bool,
    seed: int | None,
    plot: str | None,
    **options: Any,
) -> None:
    """Count the maximal cliques, even where they are too many to list.

    GRAPH is a file, plain or compressed; without it, standard input is read.

    \b
    Examples:
      parmce count graph.txt
      zcat graph.txt.gz | parmce count --by size
      parmce count graph.txt --by vertex -o vertices.csv
      parmce count graph.txt --by size --plot sizes.png
      parmce count graph.txt --all-cliques --by size
      parmce count graph.txt --estimate
      parmce count graph.txt --resume state/ --time-limit 3600
    """
    if plot and by != "size":
        raise click.UsageError("--plot draws the table of --by size")
    if estimate:
        from parmce.cli.estimate import estimate_count

        return estimate_count(by, seed or 0, visit, plot, options)
    if seed is not None:
        raise click.UsageError("--seed needs --estimate")
    with static_run(plot=plot, **options) as run:
        maximal = not options["all_cliques"]
        advice = f"leave out --visit{', or try --estimate' * maximal}" if visit else _ADVICE
        counts = run.ask(CountQuestion(by or "total", visit), advice)
        run.draw = lambda path: plot_sizes(path, counts.by_size, maximal=maximal)
        is_shown = by == "size" and options["output"] == "-" and run.output_format == TEXT
        if is_shown and (columns := terminal_columns(1)):
            run.output.write("".join(rows_with_bars(counts.by_size, columns)).encode())
        else:
            run.write_table(_table(counts, by, run.graph))


def _table(counts: Counts, by: CountBy | None, graph: Graph) -> Table:
    if by == "vertex":
        labels = Column.of_labels(graph._text_labels())
        return {
            "vertex": labels,
            "cliques": counts.vertex_cliques,
            "largest": counts.vertex_largest,
        }
    if by == "size":
        sizes = counts.by_size
        return {"size": Column.of_numbers(sizes), "cliques": Column.of_numbers(sizes.values())}
    return {"cliques": Column.of_numbers([counts.cliques])}
