"""What every command does beyond click: sections in --help, and no option that overrules itself."""

from __future__ import annotations

from collections import Counter

import click

# Each option by its parameter's name, the most used first.
SECTIONS = {
    "Options": "k by batch every initial count output threads help",
    "Which cliques": "min_size max_size containing top best_per_vertex score largest heaviest "
    "vertex_weights all_cliques complement limit",
    "Output": "output_format sorted plot save_graph stats progress quiet",
    "Time and deletions": "time_column time_unit window in_order max_wait drop_isolated "
    "sign_column",
    "Reading the input": "format columns delimiter header missing comments encoding sheet "
    "min_weight max_weight weight_column absolute mutual project count_repeats",
    "Hard graphs and large jobs": "estimate seed time_limit shard resume scheduler",
    "For comparisons": "visit algorithm ranking subsumed",
}


class Subcommand(click.Command):
    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        records = {param.name: param.get_help_record(ctx) for param in self.get_params(ctx)}
        for title, names in SECTIONS.items():
            if rows := [record for name in names.split() if (record := records.get(name))]:
                with formatter.section(title):
                    formatter.write_dl(rows)

    def invoke(self, ctx: click.Context) -> object:
        """The command gets its options as one dict, as the library's functions take them."""
        assert self.callback is not None
        return self.callback({**ctx.params, "command": self.name})

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if not ctx.resilient_parsing:
            _, _, given = self.make_parser(ctx).parse_args(list(args))
            for option, times in Counter(given).items():
                if times > 1 and not option.multiple and len(self._values(option, ctx, args)) > 1:
                    names = " or ".join(option.opts[-1:] + option.secondary_opts)
                    raise click.UsageError(f"{names} is given twice, with different values", ctx)
        return super().parse_args(ctx, args)

    def _values(self, option: click.Parameter, ctx: click.Context, args: list[str]) -> set[object]:
        """All that were given. click keeps only the last, unless an option is `multiple`."""
        if isinstance(option, click.Option) and option.is_flag:
            spellings = filter(None, (option.opts, option.secondary_opts))
            keeping = [click.Option([f"_{i}", *s], is_flag=True) for i, s in enumerate(spellings)]
        else:
            keeping = [click.Option(["_0", *option.opts], multiple=True)]
        others = [param for param in self.params if param is not option]
        twin = click.Command(self.name, params=[*others, *keeping])
        parsed, _, order = twin.make_parser(ctx).parse_args(list(args))
        if not keeping[0].multiple:
            return {flag for flag in keeping if flag in order}
        return {option.type(value, option, ctx) for value in parsed["_0"]}
