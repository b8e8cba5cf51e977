"""Parquet: tables of counts, and cliques as rows with the column `members` and perhaps `score`.

Arrow encodes a column on one thread, which would hold up the search. So each row group of cliques
is encoded as a small file of its own, on any thread, and their pages are put under one footer.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import accumulate
from typing import TYPE_CHECKING, Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from numpy.typing import NDArray

from parmce._core.graph import Labels
from parmce._core.table import Column
from parmce._system.ordered_map import ordered_map
from parmce._write.parquet_footer import MAGIC, Chunk, RowGroup, footer

if TYPE_CHECKING:
    from typing_extensions import Buffer

_MEMBERS_PER_GROUP = 1 << 20
# Each group stores its dictionary, so one that is large beside it is cut down to the labels used.
_MEMBERS_PER_LABEL = 32
_LARGEST_PAGE = (1 << 31) - 1
_ENCODING = {
    "compression": "zstd",
    "compression_level": 1,
    "data_page_version": "1.0",  # Arrow's default is 2.0, which fastparquet cannot read in a list.
    "store_schema": False,
}

Cliques = tuple[NDArray[Any], NDArray[Any], list[float] | None]  # Members, offsets and scores.


def write_parquet(
    blocks: Iterable[tuple[Buffer, Buffer, list[float] | None]],
    labels: Labels,
    has_scores: bool,
    write: Callable[[bytes], object],
    threads: int,
) -> None:
    """The rows keep the order of the blocks."""
    names = _strings(labels)
    groups: list[RowGroup] = []
    write(MAGIC)
    for pages, group in ordered_map(lambda c: _encode(c, names), _gathered(blocks), threads):
        write(pages)
        groups.append(group)
    write(footer(groups, has_scores))


def write_parquet_table(table: Mapping[str, Column], write: Callable[[bytes], object]) -> None:
    """Numbers are 64-bit integers, or decimal strings in a column where one does not fit."""
    arrays = [
        _strings(column.as_texts())
        if (numbers := column.as_int64()) is None
        else pa.Array.from_buffers(pa.int64(), len(column), [None, pa.py_buffer(numbers)])
        for column in table.values()
    ]
    sink = pa.BufferOutputStream()
    whole = pa.Table.from_arrays(arrays, names=list(table))
    pq.write_table(whole, sink, use_dictionary=False, **_ENCODING)
    write(sink.getvalue().to_pybytes())


def _strings(labels: Labels) -> Any:
    offsets, text = map(pa.py_buffer, labels.arrays())
    return pa.Array.from_buffers(pa.large_string(), len(labels), [None, offsets, text])


def _gathered(
    blocks: Iterable[tuple[Buffer, Buffer, list[float] | None]],
) -> Iterator[list[Cliques]]:
    """The blocks of each row group. The thread that encodes it copies them, and this one never."""
    group: list[Cliques] = []
    size = 0
    for members, offsets, scores in blocks:
        group.append((np.asarray(members), np.asarray(offsets), scores))
        size += len(group[-1][0])
        if size >= _MEMBERS_PER_GROUP:
            yield group
            group, size = [], 0
    if size:
        yield group


def _joined(blocks: list[Cliques]) -> tuple[NDArray[Any], NDArray[Any]]:
    starts = accumulate((len(members) for members, _, _ in blocks), initial=0)
    ends = [offsets[1:] + start for (_, offsets, _), start in zip(blocks, starts, strict=False)]
    members = np.concatenate([members.view(np.int32) for members, _, _ in blocks])
    return members, np.concatenate([[0], *ends], dtype=np.int32)


def _encode(blocks: list[Cliques], names: Any) -> tuple[bytes, RowGroup]:
    members, offsets = _joined(blocks)
    places = _as_arrow(members)
    if len(names) * _MEMBERS_PER_LABEL > len(members):
        used = places.dictionary_encode()
        places, names = used.indices, names.take(used.dictionary)
    labelled = pa.DictionaryArray.from_arrays(places, names, safe=False)
    kind = pa.list_(pa.field("element", labelled.type))
    table = pa.Table.from_arrays(
        [pa.ListArray.from_arrays(_as_arrow(offsets), labelled, type=kind)], names=["members"]
    )
    if scored := [scores for _, _, scores in blocks if scores]:
        column = np.concatenate([np.array(scores, np.float64) for scores in scored])
        table = table.append_column("score", _as_arrow(column))
    sink = pa.BufferOutputStream()
    pq.write_table(
        table,
        sink,
        row_group_size=len(table),
        dictionary_pagesize_limit=_LARGEST_PAGE,
        write_statistics=False,
        **_ENCODING,
    )
    file = sink.getvalue()
    group = pq.read_metadata(pa.BufferReader(file)).row_group(0)
    pages, chunks = [], []
    for chunk in map(group.column, range(group.num_columns)):
        start, size = chunk.dictionary_page_offset, chunk.total_compressed_size
        pages.append(file.slice(start, size))
        dictionary_bytes = chunk.data_page_offset - start
        chunks.append(
            Chunk(chunk.num_values, dictionary_bytes, size, chunk.total_uncompressed_size)
        )
    return b"".join(pages), RowGroup(len(table), chunks)


def _as_arrow(numbers: NDArray[Any]) -> Any:
    # `pa.array` would import pandas, to see whether this is a Series.
    kind = pa.from_numpy_dtype(numbers.dtype)
    return pa.Array.from_buffers(kind, len(numbers), [None, pa.py_buffer(numbers)])
