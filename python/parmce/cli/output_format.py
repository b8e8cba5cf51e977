"""What a command checks about --output-format before any work."""

from __future__ import annotations

import os
import re
from collections.abc import Callable

import click
from click.core import ParameterSource

from parmce._errors import OptionError
from parmce._extras import require_tables
from parmce._lines import PARQUET


def check_parquet(output_format: str, output: str) -> None:
    if output_format == PARQUET:
        require_tables("pyarrow", "--output-format parquet")
        if output == "-" and os.isatty(1):
            raise OptionError("Parquet is binary; name a file with -o, or pipe it on")


def note_suffix(output: str, note: Callable[[str], object]) -> None:
    """A file's name never chooses the format, though its user may think so."""
    suffix = re.search(r"(?i)\.(csv|jsonl|parquet)(\.(gz|bz2|xz|zst|zip))?\Z", output)
    context = click.get_current_context()
    if suffix and context.get_parameter_source("output_format") is ParameterSource.DEFAULT:
        meant = suffix[1].lower()
        offered = meant != PARQUET or context.command.name != "incremental"
        advice = f"; give --output-format {meant} for that" if offered else ""
        note(f"the output is text, though its name says {meant}{advice}")
