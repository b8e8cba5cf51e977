"""`parmce enumerate`."""

from __future__ import annotations

from typing import Any

import click

from parmce._search import CSV_HEADER, Part, list_options, tokens_for
from parmce.cli.input_options import input_options
from parmce.cli.options import line_options, query_options, run_options, source_argument
from parmce.cli.progress import search_progress
from parmce.cli.static_run import static_run

_ADVICE = "try `parmce count --by size`, or --largest, --min-size, --containing or --limit"


@click.command("enumerate")
@source_argument("GRAPH")
@query_options
@click.option("--limit", type=click.IntRange(0), metavar="N", help="Stop after N cliques.")
@line_options
@run_options
@input_options
def enumerate_command(
    limit: int | None, sort: bool, output_format: str, shard: Part, **options: Any
) -> None:
    """Write every maximal clique, one a line.

    GRAPH is a file, plain or compressed; without it, standard input is read.

    \b
    Examples:
      parmce enumerate graph.txt --threads 32 -o cliques.txt.zst
      parmce enumerate graph.txt --min-size 5 --containing alice --sorted
      zcat graph.txt.gz | parmce enumerate --largest --limit 3
    """
    with static_run(**options) as run:
        if output_format == "csv":
            run.output.write(CSV_HEADER)
        run.outcome = run.search.write(
            run.output.target,
            tokens_for(run.graph, output_format),
            list_options(limit, sort),
            part=shard,
            progress=search_progress(run.reporter, _ADVICE),
        )
        if not run.outcome.complete:
            run.reporter.note(f"stopped at --limit {limit}; more cliques exist")
