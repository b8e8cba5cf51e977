"""`parmce count`."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import Any

import click

from parmce._graph import Graph
from parmce._lines import tokens_for
from parmce._questions.count import CountBy, CountQuestion, Counts
from parmce.cli.bars import rows_with_bars, terminal_columns
from parmce.cli.help import CommandWithSections
from parmce.cli.input_options import input_options
from parmce.cli.options import query_options, run_options, source_argument
from parmce.cli.plotting import plot_option, plot_sizes
from parmce.cli.static_run import static_run

_ADVICE = (
    "try --estimate, --largest, --min-size or --containing, "
    "or split the job with --shard or --scheduler"
)
_ROWS_PER_WRITE = 8192


@click.command("count", cls=CommandWithSections)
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
      parmce count graph.txt --by vertex | sort -k2,2nr | head
      parmce count graph.txt --by size --plot sizes.png
      parmce count graph.txt --all-cliques --by size
      parmce count graph.txt --estimate
      parmce count graph.txt --resume state/ --scheduler tcp://127.0.0.1:8786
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
        columns = terminal_columns(1) if by == "size" and options["output"] == "-" else None
        rows = rows_with_bars(counts.by_size, columns) if columns else _rows(counts, by, run.graph)
        run.draw = lambda path: plot_sizes(path, counts.by_size, maximal=maximal)
        while text := "".join(itertools.islice(rows, _ROWS_PER_WRITE)):
            run.output.write(text.encode())


def _rows(counts: Counts, by: CountBy | None, graph: Graph) -> Iterator[str]:
    if by == "size":
        for size, cliques in counts.by_size.items():
            yield f"{size}\t{cliques}\n"
    elif by == "vertex":
        labels = tokens_for(graph, "text")
        for vertex, cliques in enumerate(counts.vertex_cliques):
            yield f"{labels[vertex]}\t{cliques}\t{counts.vertex_largest[vertex]}\n"
    else:
        yield f"{counts.cliques}\n"
