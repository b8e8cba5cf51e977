"""Parquet. Its table is read like the same one saved as text."""

from __future__ import annotations

from parmce._read.content import Content, Tabulated
from parmce._read.formats import COLUMNS, THRESHOLD, Format
from parmce._read.options import InputOptions


def _tabulate(content: Content, options: InputOptions) -> Tabulated:
    from parmce._read.formats.parquet_table import ParquetTable

    table = ParquetTable(content.file, options)
    return Tabulated(table.chunks(), table.select)


FORMAT = Format(
    options=(*COLUMNS, *THRESHOLD),
    seeks=True,
    tabulate=_tabulate,
    needs="pyarrow",
    magic=lambda head: head.startswith(b"PAR1") and (b"\0" in head or not head.isascii()),
)
