"""The `parmce` command."""

from __future__ import annotations

import gc
import importlib
import os
import sys
from collections.abc import Iterator, Mapping

import click

from parmce import Error, __version__
from parmce._system.build import kernel_name, tbb_version
from parmce._system.signals import exit_on_signals
from parmce.cli.failure import FailingCleanly, Failure

# Each is a module of this package, with a `<name>_command`.
COMMANDS = ("enumerate", "count", "communities", "incremental", "profile")


class _Commands(Mapping[str, click.Command]):
    """Imports only the command that runs, so that a new one costs the others no time."""

    def __getitem__(self, name: str) -> click.Command:
        if name not in COMMANDS:
            raise KeyError(name)
        module = importlib.import_module(f"{__name__}.{name}")
        command: click.Command = getattr(module, f"{name}_command")
        return command

    def __iter__(self) -> Iterator[str]:
        return iter(COMMANDS)

    def __len__(self) -> int:
        return len(COMMANDS)


def _show_version(ctx: click.Context, _param: click.Parameter, asked: bool) -> None:
    if not asked or ctx.resilient_parsing:
        return
    try:
        kernel = kernel_name()
    except Error as error:
        raise Failure(str(error)) from error
    click.echo(f"parmce {__version__} (oneTBB {tbb_version()}, kernel {kernel})")
    ctx.exit()


@click.group(
    cls=FailingCleanly,
    commands=_Commands(),
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.option(
    "--version",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_show_version,
    help="Show the versions of parmce and oneTBB, and the CPU variant.",
)
def parmce() -> None:
    """List, count and track the maximal cliques of a graph: exactly, and on every core.

    It also finds the largest cliques, all cliques, independent sets and communities.

    \b
    Examples:
      parmce enumerate graph.txt -o cliques.txt
      zcat graph.txt.gz | parmce count --by size
      parmce communities graph.txt -k 4
      parmce incremental stream.txt --batch 1000
      parmce count --help

    \b
    To complete commands and options in bash (or write zsh_source):
      eval "$(_PARMCE_COMPLETE=bash_source parmce)"
    """


def main() -> None:
    """Run the command line, and exit with its status."""
    # Plots and Dask import NumPy, whose BLAS would start a thread for each CPU, or die trying.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if hasattr(sys, "set_int_max_str_digits"):  # A count may have any number of digits.
        sys.set_int_max_str_digits(0)
    # Modules stay to the end, and searching them for garbage is a tenth of a short run.
    gc.freeze()
    gc.set_threshold(50_000)
    try:
        with exit_on_signals():
            parmce(prog_name="parmce")
    finally:
        gc.freeze()  # Those that the command imported.
