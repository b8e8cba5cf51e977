"""Settles the output format, from --output-format or from the name of -o, before any work."""

from __future__ import annotations

import os

from parmce._errors import OptionError
from parmce._system.extras import require
from parmce._write.formats import OUTPUT_FORMATS, PARQUET, promised_format


def choose_format(given: str | None, output: str, *, is_live: bool = False) -> str:
    """`is_live` says that the output is read while it is written."""
    chosen = given or promised_format(output)
    if chosen not in OUTPUT_FORMATS:
        raise OptionError(
            f"parmce does not write .{chosen} files; end the name {output} in .txt, .csv, .jsonl "
            "or .parquet, or say what it should hold with --output-format"
        )
    if chosen == PARQUET:
        if is_live:
            raise OptionError(
                "Parquet can be read only once it has ended, so it cannot carry changes"
            )
        require("pyarrow", "writing Parquet")
        if output == "-" and os.isatty(1):
            raise OptionError("Parquet is binary; name a file with -o, or pipe it on")
    return chosen
