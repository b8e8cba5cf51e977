"""The footer of a Parquet file of cliques.

It is the FileMetaData of parquet.thrift, in Thrift's compact protocol. A struct is written here as
a dict from the numbers of its fields.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from parmce._system.build import VERSION

MAGIC = b"PAR1"
# Both as parquet.thrift asks of writers. Readers parse the second, to work round known faults.
_FILE_VERSION = 1
_CREATED_BY = f"parmce version {VERSION} (build unknown)"

_DOUBLE, _BYTE_ARRAY, _ZSTD = 5, 6, 6
_OPTIONAL, _REPEATED = 1, 2
_UTF8, _LIST = 0, 3
_PLAIN, _RLE, _RLE_DICTIONARY = 0, 3, 8

# Each element: type (1), repetition (3), name (4), children (5), and the old and new annotation.
_MEMBERS: list[dict[int, Any]] = [
    {3: _OPTIONAL, 4: "members", 5: 1, 6: _LIST, 10: {3: {}}},
    {3: _REPEATED, 4: "list", 5: 1},
    {1: _BYTE_ARRAY, 3: _OPTIONAL, 4: "element", 6: _UTF8, 10: {1: {}}},
]
_SCORE: list[dict[int, Any]] = [{1: _DOUBLE, 3: _OPTIONAL, 4: "score"}]


class Chunk(NamedTuple):
    """A column's pages in one row group: a dictionary and then data. They follow the last chunk."""

    values: int
    dictionary_bytes: int
    compressed_bytes: int
    plain_bytes: int


class RowGroup(NamedTuple):
    cliques: int
    chunks: list[Chunk]  # The members, and any scores.


class _Long(int):
    """An i64. A plain int is an i32."""


_THRIFT_TYPES = {int: 5, _Long: 6, str: 8, list: 9, dict: 12}


def footer(groups: Sequence[RowGroup], has_scores: bool) -> bytes:
    columns = [_MEMBERS, _SCORE] if has_scores else [_MEMBERS]
    start, described = len(MAGIC), []
    for group in groups:
        chunks = []
        for elements, chunk in zip(columns, group.chunks, strict=True):
            column = {
                1: elements[-1][1],
                2: [_PLAIN, _RLE, _RLE_DICTIONARY],
                3: [element[4] for element in elements],
                4: _ZSTD,
                5: _Long(chunk.values),
                6: _Long(chunk.plain_bytes),
                7: _Long(chunk.compressed_bytes),
                9: _Long(start + chunk.dictionary_bytes),
                11: _Long(start),
            }
            chunks.append({2: _Long(0), 3: column})
            start += chunk.compressed_bytes
        plain_bytes = _Long(sum(chunk.plain_bytes for chunk in group.chunks))
        described.append({1: chunks, 2: plain_bytes, 3: _Long(group.cliques)})
    schema = [{4: "schema", 5: len(columns)}, *(part for column in columns for part in column)]
    cliques = _Long(sum(group.cliques for group in groups))
    metadata = _thrift({1: _FILE_VERSION, 2: schema, 3: cliques, 4: described, 6: _CREATED_BY})
    return metadata + len(metadata).to_bytes(4, "little") + MAGIC


def _thrift(value: Any) -> bytes:
    if isinstance(value, int):
        return _varint(2 * value)  # Zigzag, for numbers that are never negative.
    if isinstance(value, str):
        return _varint(len(value)) + value.encode("ascii")
    if isinstance(value, list):
        kind = _THRIFT_TYPES[type(value[0]) if value else dict]
        short = len(value) < 15
        head = (
            bytes([len(value) << 4 | kind]) if short else bytes([0xF0 | kind]) + _varint(len(value))
        )
        return head + b"".join(map(_thrift, value))
    parts, previous = [], 0
    for number, field in value.items():
        parts += [bytes([(number - previous) << 4 | _THRIFT_TYPES[type(field)]]), _thrift(field)]
        previous = number
    return b"".join(parts) + b"\0"


def _varint(number: int) -> bytes:
    encoded = bytearray()
    while number >= 0x80:
        encoded.append(number & 0x7F | 0x80)
        number >>= 7
    return bytes([*encoded, number])
