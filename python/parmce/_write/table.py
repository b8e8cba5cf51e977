"""Tables of counts, in any output format."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TypeAlias

from parmce import _core
from parmce._write import Output
from parmce._write.formats import PARQUET, TEXT

Column = _core.table.Column
Table: TypeAlias = Mapping[str, Column]  # By name, in order.


def write_table(table: Table, output_format: str, output: Output, threads: int) -> None:
    if output_format == PARQUET:
        from parmce._write.parquet import write_parquet_table

        return write_parquet_table(table, output.write)
    names, columns = list(table), list(table.values())
    _core.table.write(names, columns, output_format, output.target, output.compress, threads)


def spelled_labels(labels: _core.graph.Labels, vertices: Iterable[int]) -> list[str]:
    """As a line of text has them, in quotes if need be."""
    tokens = _core.listing.Tokens(labels, TEXT)
    return [tokens[v] for v in vertices]
