"""`parmce enumerate`."""

from __future__ import annotations

from typing import Any

import click

from parmce._api.listing import listing_of, listing_of_best
from parmce._errors import TimeLimit
from parmce._options.values import SCORES
from parmce.cli.command import Subcommand
from parmce.cli.input_options import input_options
from parmce.cli.options import line_options, query_options, run_options, source_argument
from parmce.cli.progress import top_progress
from parmce.cli.static_run import static_run

_ADVICE = (
    "try `parmce count --estimate`, or --top, --min-size, --containing, --limit or --time-limit"
)
_ADVICE_FOR_ALL = "try --max-size, --containing or --limit, or `parmce count --all-cliques`"


@click.command("enumerate", cls=Subcommand)
@source_argument("GRAPH")
@query_options
@click.option("--limit", type=click.IntRange(0), metavar="N", help="Stop after N cliques.")
@click.option(
    "--top", type=click.IntRange(1), metavar="N", help="Only the N best cliques, best first."
)
@click.option(
    "--best-per-vertex", is_flag=True, help="Only the best clique of each vertex, best first."
)
@click.option(
    "--score",
    type=click.Choice(SCORES),
    help="What best means. Default: size. Once given, each clique's score is written too.",
)
@line_options
@run_options
@input_options
def enumerate_command(flags: dict[str, Any]) -> None:
    """Write every maximal clique, one a line.

    GRAPH is a file, plain or compressed; without it, standard input is read.

    \b
    Examples:
      parmce enumerate graph.txt --threads 32 -o cliques.txt.zst
      parmce enumerate graph.txt --min-size 5 --containing alice --sorted
      parmce enumerate scored.txt --top 20 --score edge-weight -o best.csv
      zcat graph.txt.gz | parmce enumerate --largest --limit 3
      parmce enumerate graph.txt --heaviest --vertex-weights scores.csv --time-limit 60
      parmce enumerate kinship.txt --complement --largest --limit 1
      parmce enumerate graph.txt --all-cliques --min-size 3 --max-size 3
      parmce enumerate graph.txt --resume state/ -o cliques.txt.gz
    """
    with static_run(flags) as run:
        run.leaves_output = flags["resume"] is None
        try:
            advice = _ADVICE_FOR_ALL if flags["all_cliques"] else _ADVICE
            is_top = flags["top"] or flags["best_per_vertex"]
            progress = top_progress(run.reporter) if is_top else run.progress(advice)
            run.answer = listing = listing_of(run.job, progress)
        except TimeLimit:
            if run.leaves_output:  # With no clique, there may still be a header.
                run.write_cliques(best := listing_of_best(run.job))
                run.more_stats["cliques"] = best.cliques
            raise
        run.write_cliques(listing)
        if listing.ran_out_of_time:
            raise run.job.time_limit()
        if listing.has_more or listing.may_have_more:
            exist = "exist" if listing.has_more else "may exist"
            run.reporter.note(f"stopped at --limit {flags['limit']}; more cliques {exist}")
