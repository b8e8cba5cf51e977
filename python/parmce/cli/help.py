"""The sections of a command's --help."""

from __future__ import annotations

import click

# Each option by its parameter's name, the most used first.
SECTIONS = {
    "Options": "k by batch initial counting output threads help",
    "Which cliques": "min_size max_size containing largest heaviest vertex_weights all_cliques "
    "complement limit",
    "Output": "output_format sorted plot save_graph stats progress quiet",
    "Time and deletions": "time_column window in_order max_wait drop_isolated sign_column",
    "Reading the input": "format columns delimiter header encoding sheet min_weight max_weight "
    "weight_column absolute mutual",
    "Hard graphs and large jobs": "estimate seed time_limit shard resume scheduler",
    "For comparisons": "visit algorithm ranking subsumed",
}


class CommandWithSections(click.Command):
    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        records = {param.name: param.get_help_record(ctx) for param in self.get_params(ctx)}
        for title, names in SECTIONS.items():
            if rows := [record for name in names.split() if (record := records.get(name))]:
                with formatter.section(title):
                    formatter.write_dl(rows)
