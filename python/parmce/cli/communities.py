"""`parmce communities`."""

from __future__ import annotations

from typing import Any

import click

from parmce._api.communities import communities_of
from parmce.cli.command import Subcommand
from parmce.cli.input_options import input_options
from parmce.cli.options import line_options, run_options, source_argument
from parmce.cli.progress import community_progress
from parmce.cli.static_run import static_run


@click.command("communities", cls=Subcommand)
@source_argument("GRAPH")
@click.option(
    "-k",
    type=click.IntRange(2),
    required=True,
    metavar="K",
    help="The size of the cliques that are joined. A larger K gives denser communities.",
)
@line_options
@run_options
@input_options
def communities_command(flags: dict[str, Any]) -> None:
    """Write the overlapping communities, by clique percolation.

    Two cliques of K vertices are joined if they share all but one. A community is the vertices of
    a connected set of them, and is written like a clique. GRAPH is a file, plain or compressed;
    without it, standard input is read.

    \b
    Examples:
      parmce communities graph.txt -k 4
      parmce communities links.txt.gz --min-weight 700 -k 5 -o groups.csv
    """
    with static_run(flags) as run:
        run.answer = listing = communities_of(run.job, community_progress(run.reporter))
        run.write_cliques(listing)
        run.more_stats |= {"cliques": None, "communities": listing.cliques}
        if not listing.cliques:
            run.reporter.note(
                f"the graph has no clique of {flags['k']} vertices, and so no community"
            )
