"""A zip archive of one file, as a stream.

`zipfile` cannot join segments that many threads compressed, nor leave a whole archive after each
batch or on a full disk. The records are those of PKWARE's APPNOTE, sections 4.3 and 4.5.3.
"""

from __future__ import annotations

import functools
import struct

from parmce._system.codecs import deflate_module, deflater

_ZIP64_VERSION = 45
_MADE_ON_UNIX = 3 << 8
_FLAGS = 1 << 3 | 1 << 11  # The sizes follow the data, and the name is UTF-8.
_DEFLATE = 8
_ATTRIBUTES = 0o100600 << 16
_LAST_BLOCK = b"\x03\x00"  # Of deflate, and empty.
_SEE_ZIP64 = 0xFFFFFFFF
_MOST_WITHOUT_ZIP64 = 2**31 - 1  # Some readers take the fields as signed.
_RAW_WINDOW = -15
# Ends a segment, and stays out of the file: its text's CRC and size.
_TRAILER = struct.Struct("<LQ")
_CRC_POLYNOMIAL = 0xEDB88320  # As in all polynomials here, the highest bit stands for 1.


class ZipEncoder:
    """An `Encoder`."""

    appends_as_is = False

    def __init__(self, member_name: str) -> None:
        self._name = member_name.encode(errors="replace")
        self._deflate = deflater(_RAW_WINDOW, "Z_SYNC_FLUSH")
        self._crc_of = deflate_module().crc32
        self.state: tuple[int, ...] = (0, 0, 0)  # The text's CRC and size, and its size deflated.
        # A fixed date, 1 January 1980, so that sorted output is the same bytes on every run.
        self._method = struct.pack("<5H", _ZIP64_VERSION, _FLAGS, _DEFLATE, 0, 1 << 5 | 1)
        extra = _zip64_sizes(0, 0)
        fields = struct.pack("<3L2H", 0, _SEE_ZIP64, _SEE_ZIP64, len(self._name), len(extra))
        self._header = b"PK\x03\x04" + self._method + fields + self._name + extra

    def compress(self, text: bytes | memoryview) -> bytes:
        return self._deflate(text) + _TRAILER.pack(self._crc_of(text), len(text))

    def append(self, segment: bytes) -> bytes:
        deflated = segment[: -_TRAILER.size]
        crc, size = _TRAILER.unpack_from(segment, len(deflated))
        header, (crc_before, size_before, deflated_before) = self._unsent_header(), self.state
        crc ^= _times(crc_before, _x_to_the(8 * size))
        self.state = crc, size_before + size, deflated_before + len(deflated)
        return header + deflated

    def ending(self) -> bytes:
        crc, size, deflated = self.state
        deflated += len(_LAST_BLOCK)
        descriptor = struct.pack("<4sL2Q", b"PK\x07\x08", crc, deflated, size)
        start = len(self._header) + deflated + len(descriptor)
        large = max(start, size) > _MOST_WITHOUT_ZIP64
        directory = self._directory(crc, size, deflated, large)
        end = _end_records(start, len(directory), large)
        return self._unsent_header() + _LAST_BLOCK + descriptor + directory + end

    def _unsent_header(self) -> bytes:
        return b"" if any(self.state) else self._header

    def _directory(self, crc: int, size: int, deflated: int, large: bool) -> bytes:
        extra = _zip64_sizes(size, deflated) if large else b""
        sizes = (_SEE_ZIP64, _SEE_ZIP64) if large else (deflated, size)
        made_by = struct.pack("<H", _MADE_ON_UNIX | _ZIP64_VERSION)
        lengths = len(self._name), len(extra)
        fields = struct.pack("<3L5H2L", crc, *sizes, *lengths, 0, 0, 0, _ATTRIBUTES, 0)
        return b"PK\x01\x02" + made_by + self._method + fields + self._name + extra


def _times(a: int, b: int) -> int:
    """Modulo the CRC's polynomial. A text's CRC is shifted so when another text follows it."""
    product = 0
    for bit in reversed(range(32)):
        product ^= b if a >> bit & 1 else 0
        b = b >> 1 ^ (_CRC_POLYNOMIAL if b & 1 else 0)
    return product


@functools.lru_cache(maxsize=4096)
def _x_to_the(power: int) -> int:
    if power < 32:
        return 1 << 31 - power
    root = _x_to_the(power // 2)
    return _times(_times(root, root), _x_to_the(power % 2))


def _zip64_sizes(size: int, deflated: int) -> bytes:
    return struct.pack("<2H2Q", 1, 16, size, deflated)


def _end_records(start: int, length: int, large: bool) -> bytes:
    """They say where the directory is."""
    end = struct.pack("<4s4H2LH", b"PK\x05\x06", 0, 0, 1, 1, length, min(start, _SEE_ZIP64), 0)
    if not large:
        return end
    versions = _ZIP64_VERSION, _ZIP64_VERSION
    record = struct.pack("<4sQ2H2L4Q", b"PK\x06\x06", 44, *versions, 0, 0, 1, 1, length, start)
    return record + struct.pack("<4sLQL", b"PK\x06\x07", 0, start + length, 1) + end
