"""Reading a graph from a file."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from typing import IO, TYPE_CHECKING

from parmce._errors import log_note
from parmce._graph import Graph, wrapped
from parmce._labelled_graph import LabelledGraph
from parmce._options import OF_FILES, STATIC, Options, among, checked
from parmce._read import read

if TYPE_CHECKING:
    from parmce._read.source import SourceLike


def read_graph(
    source: str | os.PathLike[str] | IO[bytes],
    *,
    format: str | None = None,
    delimiter: str | None = None,
    header: bool | None = None,
    comments: str | None = None,
    missing: str | Sequence[str] | None = None,
    encoding: str | None = None,
    columns: str | Sequence[int | str] | None = None,
    weight_column: int | str | None = None,
    min_weight: float | None = None,
    max_weight: float | None = None,
    absolute: bool = False,
    mutual: bool = False,
    project: bool = False,
    count_repeats: bool = False,
    edge_weights: bool = False,
    sheet: str | None = None,
    threads: int | None = None,
) -> Graph:
    r"""Read a graph from a path or an open binary file, plain or compressed. Labels are `str`.

    The keyword arguments are the command's input options. Columns are numbered from 1. Notes on
    what was read go to the logger `parmce` at the level INFO. A file that is missing, malformed
    or open to two readings raises `parmce.Error`. `edge_weights` keeps the weights in the graph,
    for `score="edge-weight"`.

    >>> import io
    >>> file = io.BytesIO(b"source,target,weight\nann,bo,0.9\nbo,cy,0.2\n")
    >>> read_graph(file, min_weight=0.5)
    <parmce.Graph with 3 vertices and 1 edge>
    """
    return wrapped(read_file(source, checked(locals(), STATIC)))


def read_file(
    source: SourceLike,
    options: Options,
    note: Callable[[str], object] = log_note,
    progress: Callable[[int], object] | None = None,
) -> LabelledGraph:
    """`progress` is told the bytes read so far."""
    threads, given = options.get("threads"), among(options, OF_FILES)
    return LabelledGraph(*read(source, threads=threads, note=note, progress=progress, **given))
