"""The `parmce` command."""

from __future__ import annotations

import click

from parmce.cli.count import count_command
from parmce.cli.enumerate import enumerate_command
from parmce.cli.failure import FailingCleanly, exit_on_signals
from parmce.cli.incremental import incremental_command
from parmce.cli.profile import profile_command


@click.group(
    cls=FailingCleanly,
    commands=[enumerate_command, count_command, incremental_command, profile_command],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
def parmce() -> None:
    """List, count and track the maximal cliques of a graph: exactly, and on every core."""


def main() -> None:
    """Run the command line, and exit with its status."""
    with exit_on_signals():
        parmce(prog_name="parmce")
