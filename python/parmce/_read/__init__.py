"""Reads graphs from files and frames.

Data goes one way. Bytes come from a `source`, are `unpacked`, and unless they are of a binary
format, decoded. A format that declares itself has its reader in `formats`. Anything else is a
table, be it text, a sheet, Parquet or a frame: `table.describe` says from its first rows how it is
read, and `parsing` feeds it to a parser in C++. Graphs that are Python objects go to `objects`.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import closing
from typing import TYPE_CHECKING, Any

from parmce import _core

if TYPE_CHECKING:
    from parmce._core.graph import Graph, Labels
    from parmce._read.rows import RowReader
    from parmce._read.source import SourceLike

__all__ = ["open_rows", "read", "read_weights"]


def read(
    source: SourceLike,
    *,
    threads: int | None = None,
    note: Callable[[str], object] | None = None,
    progress: Callable[[int], object] | None = None,
    **given: Any,
) -> tuple[Graph, Labels]:
    """Read a path, "-" for standard input, or a binary file. Vertices are in label order.

    `given` are the fields of `InputOptions`. `note` gets lines on what was read, and `progress` the
    bytes so far, before any decompression. Raises InputError for a bad or unreadable file, and
    OptionError.
    """
    from parmce._read.opening import open_input, read_graph
    from parmce._read.options import InputOptions
    from parmce._read.source import Source

    notes: list[str] = []
    options = InputOptions(**given, threads=threads or _core.usable_cpus(), note=notes.append)
    with closing(Source(source, progress)) as opened, opened.named_errors():
        result = read_graph(open_input(opened, options), options)
    if note:  # Only now, so that a refusal stands alone.
        for line in notes:
            note(opened.label(line))
    return result


def read_weights(
    source: SourceLike, encoding: str | None, note: Callable[[str], object]
) -> dict[str, str]:
    """Read rows of a label and a vertex weight. Each weight stays the text that it was."""
    from parmce._read.vertex_weights import read_vertex_weights

    return read_vertex_weights(source, encoding, note)


def open_rows(source: SourceLike, **options: Any) -> RowReader:
    """Open a stream of changes. It takes the arguments of `read`."""
    from parmce._read.rows import RowReader

    return RowReader(source, **options)
