"""`parmce profile`."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import click

from parmce._api.profiling import profile_of
from parmce._questions.profile import THREAD_COUNTS, Profile
from parmce._questions.whole_command import (
    SUFFIXES,
    Command,
    Preparation,
    start_meter,
)
from parmce._write.formats import TEXT, promised_format
from parmce.cli.command import Subcommand
from parmce.cli.input_options import input_options
from parmce.cli.options import ranking_option, run_options, source_argument
from parmce.cli.plotting import plot_option, plot_profile
from parmce.cli.static_run import static_run

_ADVICE = "a profile visits every clique, so try it on a smaller graph"


@click.command("profile", cls=Subcommand)
@source_argument("GRAPH")
@ranking_option
@plot_option
@run_options
@input_options
def profile_command(flags: dict[str, Any]) -> None:
    """Show how the work is spread, and whether more cores would help.

    It visits every clique, records the tasks and their costs, and replays them on simulated
    machines of 2 to 1,024 threads, for the search alone and for whole commands.

    \b
    Examples:
      parmce profile graph.txt
      parmce profile graph.txt --ranking degree --plot profile.svg
    """
    if (promised := promised_format(flags["output"])) != TEXT:
        raise click.UsageError(f"a profile is text, so the name of -o cannot end in .{promised}")
    stop_meter = start_meter()
    with static_run(flags) as run:
        result, preparation, commands = profile_of(run.job, stop_meter, run.progress(_ADVICE))
        run.answer = result
        run.draw = lambda path: plot_profile(path, result, commands)
        lines = [*_measured(result, preparation), *_simulated(result, commands)]
        run.output.write("".join(f"{line}\n" for line in lines).encode())


def _measured(result: Profile, preparation: Preparation) -> Iterator[str]:
    subproblems = len(result.subproblem_seconds)
    yield "Measured"
    yield _fact("maximal cliques", f"{result.cliques}")
    whole, serial = map(_seconds, (sum(preparation), preparation.serial))
    yield _fact("reading and ranking", f"{whole} of CPU, of which {serial} is serial")
    yield _fact(f"search {_on(result.threads)}", _seconds(result.search_seconds))
    yield _fact("work", f"{_seconds(result.parmce.work)} of CPU in {result.parmce.tasks} tasks")
    yield _fact("critical path, ParMCE", _seconds(result.parmce.critical_path))
    yield _fact("critical path, PECO", _seconds(result.peco.critical_path))
    if result.parmce.work > 0:
        yield ""
        yield f"Skew of the {subproblems} subproblems"
        heaviest = result.subproblem_seconds[0] / result.parmce.work
        yield _fact("the heaviest holds", f"{heaviest:.1%} of the work")
        for share in (0.5, 0.9, 0.99):
            few = result.subproblems_holding(share)
            yield _fact(f"{share:.0%} of the work is in", f"{few} ({100 * few / subproblems:.3g}%)")


def _simulated(result: Profile, commands: dict[str, Command]) -> Iterator[str]:
    yield ""
    yield "Simulated speed-up over one thread"
    yield f"  {'':>7}  {'search alone':>18}  {'whole command':>15}{'enumerate to':>21}"
    yield f"  {'threads':>7}  {'ParMCE':>9}{'PECO':>9}       " + " ".join(
        f"{name:>8}" for name in commands
    )
    for count in THREAD_COUNTS:
        alone = "".join(f"{each.speed_up(count):>9.2f}" for each in (result.parmce, result.peco))
        whole = "".join(
            f"{each.speed_up(count):>8.2f}{'*' if each.is_limited_by_writing(count) else ' '}"
            for each in commands.values()
        )
        yield f"  {count:>7}  {alone}       {whole}".rstrip()
    yield ""
    yield "Estimated output, from a sample"
    for suffix in SUFFIXES:
        command = commands[suffix]
        first = next(filter(command.is_limited_by_writing, THREAD_COUNTS), None)
        limit = f"is the limit (*) from {first} threads" if first else "is never the limit"
        yield _fact(suffix, f"{command.writing.size / 1e6:,.1f} MB; writing {limit}")
    yield ""
    simulated = _seconds(result.parmce.simulated[result.threads])
    measured = _seconds(result.search_seconds)
    yield f"Check {_on(result.threads)}: {simulated} simulated, {measured} measured."
    yield "The simulation has equal cores that do not compete for memory, and a disk as fast as the"
    yield "system's file cache. A slower disk makes writing the limit sooner."


def _on(threads: int) -> str:
    return f"on {threads} thread{'' if threads == 1 else 's'}"


def _fact(name: str, value: str) -> str:
    return f"  {name:<26}{value}"


def _seconds(value: float) -> str:
    return f"{value:.4f} s" if value < 1 else f"{value:.2f} s"
