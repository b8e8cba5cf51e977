"""`parmce count`."""

from __future__ import annotations

from typing import Any

import click

from parmce._api.counting import counts_of
from parmce._labelled_graph import LabelledGraph
from parmce._questions.count import CountBy, Counts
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
    type=click.Choice(["size", "vertex", "vertex-and-size", "edge"]),
    help="A row for each of these. That of a vertex also has the size of its largest clique.",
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
def count_command(flags: dict[str, Any]) -> None:
    """Count the maximal cliques, even where they are too many to list.

    GRAPH is a file, plain or compressed; without it, standard input is read.

    \b
    Examples:
      parmce count graph.txt
      zcat graph.txt.gz | parmce count --by size
      parmce count graph.txt --by vertex -o vertices.csv
      parmce count graph.txt --by size --plot sizes.png
      parmce count graph.txt --all-cliques --by size
      parmce count graph.txt --all-cliques --min-size 3 --max-size 3 --by edge
      parmce count graph.txt --estimate
      parmce count graph.txt --resume state/ --time-limit 3600
    """
    if flags["estimate"]:
        from parmce.cli.estimate import estimate_count

        return estimate_count(flags)
    with static_run(flags) as run:
        by, maximal = flags["by"], not flags["all_cliques"]
        advice = (
            f"leave out --visit{', or try --estimate' * maximal}" if flags["visit"] else _ADVICE
        )
        run.answer = counts = counts_of(run.job, by or "total", run.progress(advice))
        run.draw = lambda path: plot_sizes(path, counts.by_size, maximal=maximal)
        is_shown = by == "size" and flags["output"] == "-" and run.output_format == TEXT
        if is_shown and (columns := terminal_columns(1)):
            run.output.write("".join(rows_with_bars(counts.by_size, columns)).encode())
        else:
            run.write_table(_table(counts, by, run.job.graph))


def _table(counts: Counts, by: CountBy | None, graph: LabelledGraph) -> Table:
    if by == "vertex":
        labels = Column.of_labels(graph.text_labels())
        return {
            "vertex": labels,
            "cliques": counts.vertex_cliques,
            "largest": counts.vertex_largest,
        }
    if by == "vertex-and-size":
        vertices, size, cliques = counts.by_pair
        return {"vertex": vertices.labelled(graph.text_labels()), "size": size, "cliques": cliques}
    if by == "edge":
        *ends, cliques = counts.by_pair
        source, target = (vertices.labelled(graph.text_labels()) for vertices in ends)
        return {"source": source, "target": target, "cliques": cliques}
    if by == "size":
        sizes = counts.by_size
        return {"size": Column.of_numbers(sizes), "cliques": Column.of_numbers(sizes.values())}
    return {"cliques": Column.of_numbers([counts.cliques])}
