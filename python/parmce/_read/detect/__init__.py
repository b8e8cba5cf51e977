"""Tells the format of a text file from its first lines, and where they leave a doubt, its name.

The other modules of this package tell a table's delimiter, its header and what it is not.
"""

from __future__ import annotations

from parmce._read import formats, unsupported
from parmce._read.options import InputOptions
from parmce._read.sample import Sample


def detect_format(sample: Sample, options: InputOptions) -> str:
    table = formats.table()
    if sample.tabulated:
        table = {name: format for name, format in table.items() if format.is_table}
    for name, format in table.items():
        if format.signature and format.signature(sample):
            return name
    if not sample.tabulated:
        unsupported.refuse(sample)
    # Whoever names columns has a table of edges.
    if options.columns or any(options.other_columns().values()) or not sample.words:
        return "edges"
    named = sample.named_format
    if named and (trusts_name := table[named].trusts_name) and trusts_name(sample, options):
        return named
    for name, format in table.items():
        if format.shape and format.shape(sample, options):
            if format.guessed_as and name != named:
                options.note(f"read as {format.guessed_as}; --format overrides this")
            return name
    return "edges"
