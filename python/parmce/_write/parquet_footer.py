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

_BYTE_ARRAY, _ZSTD = 6, 6
_OPTIONAL, _REPEATED = 1, 2
_UTF8, _LIST = 0, 3
_PLAIN, _RLE, _RLE_DICTIONARY = 0, 3, 8

# Each element: type (1), repetition (3), name (4), children (5), and the old and new annotation.
_SCHEMA = [
    {4: "schema", 5: 1},
    {3: _OPTIONAL, 4: "members", 5: 1, 6: _LIST, 10: {3: {}}},
    {3: _REPEATED, 4: "list", 5: 1},
    {1: _BYTE_ARRAY, 3: _OPTIONAL, 4: "element", 6: _UTF8, 10: {1: {}}},
]


class RowGroup(NamedTuple):
    """Its pages are a dictionary and then data, and follow those of the group before."""

    cliques: int
    members: int
    dictionary_bytes: int
    compressed_bytes: int
    plain_bytes: int


class _Long(int):
    """An i64. A plain int is an i32."""


_THRIFT_TYPES = {int: 5, _Long: 6, str: 8, list: 9, dict: 12}


def footer(groups: Sequence[RowGroup]) -> bytes:
    start, described = len(MAGIC), []
    for group in groups:
        column = {
            1: _BYTE_ARRAY,
            2: [_PLAIN, _RLE, _RLE_DICTIONARY],
            3: ["members", "list", "element"],
            4: _ZSTD,
            5: _Long(group.members),
            6: _Long(group.plain_bytes),
            7: _Long(group.compressed_bytes),
            9: _Long(start + group.dictionary_bytes),
            11: _Long(start),
        }
        chunk = {2: _Long(0), 3: column}
        described.append({1: [chunk], 2: _Long(group.plain_bytes), 3: _Long(group.cliques)})
        start += group.compressed_bytes
    cliques = _Long(sum(group.cliques for group in groups))
    metadata = _thrift({1: _FILE_VERSION, 2: _SCHEMA, 3: cliques, 4: described, 6: _CREATED_BY})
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
