"""The top of a file, from which its format and dialect are told."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import NamedTuple, NoReturn

from parmce._core import reading
from parmce._errors import InputError

# Thousands of ordinary rows. The parsers check the rest of the file against what these showed.
SAMPLE_BYTES = 64 << 10
SAMPLE_ROWS = 1000
# Wide rows are sampled until there are this many, or the sample is this large.
MIN_LINES = 8
MAX_SAMPLE_BYTES = 8 << 20
# Signatures look no further, which bounds their time and memory.
FIRST_ROWS = 100
FIRST_FIELDS = 500
_TAIL_BYTES = 1024

UNQUOTED = reading.Dialect(quote="\0")  # Words between blanks.


class Record(NamedTuple):
    line: int
    offset: int
    fields: list[str]
    quoted: bool = False  # Some field is.
    broken: bool = False  # Its quotes make no sense in this dialect.
    opens_quoted: bool = False  # Its first field is.


class Head(NamedTuple):
    """The first chunks of some bytes, joined."""

    data: bytes
    rest: Iterator[bytes]
    complete: bool = False  # They end here.
    fault: InputError | None = None  # What reading on raised.
    is_live: bool = False  # It is short because its source was idle.

    def chunks(self, start: int | None = 0) -> Iterator[bytes]:
        """Yield the data from `start` on, or with None not at all, and then the rest."""
        if start is not None:
            yield self.data[start:]
        if self.fault:
            raise self.fault
        yield from self.rest


def gather(
    chunks: Iterator[bytes],
    enough: Callable[[bytes], bool],
    usable: Callable[[bytes], bool],
    is_idle: Callable[[], bool],
) -> Head:
    """Join chunks until they are `enough`, or are `usable` while their source is idle."""
    data = b""
    try:
        for chunk in chunks:
            data += chunk
            if enough(data):
                return Head(data, chunks)
            if is_idle() and usable(data):
                return Head(data, chunks, is_live=True)
    except InputError as error:
        return Head(data, chunks, fault=error)
    return Head(data, chunks, complete=True)


def _first_words(text: bytes, count: int) -> list[str]:
    """Return the first word of each of the first `count` rows whose lines are whole."""
    rows = reading.split_records(text, UNQUOTED, False, count, 1)
    return [fields[0] for _, _, fields, *_ in rows]


def is_large_enough(text: bytes) -> bool:
    if len(text) < SAMPLE_BYTES:
        return False
    if len(text) >= MAX_SAMPLE_BYTES or text.startswith(b"<?xml"):
        return True
    words = _first_words(text, MIN_LINES)
    # DIMACS may have any amount of `c` lines above the one that gives it away.
    return len(words) == MIN_LINES and (set(words) != {"c"} or b"\ne " in text)


def count_lines(text: bytes) -> int:
    return text.count(b"\n") + text.count(b"\r") - text.count(b"\r\n")


class Sample:
    """The first lines of a file in UTF-8. `start` moves past those that hold no data."""

    def __init__(
        self, text: bytes, complete: bool, name: str = "", head: Head | None = None
    ) -> None:
        self.complete = complete
        self.text = text + b"\n" if complete and text[-1:] not in b"\r\n" else text
        self.start = 0
        self.suffix = name.rpartition(".")[2].lower() if "." in name else ""
        self.tail = text[-_TAIL_BYTES:]  # The end of what `chunks` has yielded.
        self._head = head or Head(text, iter(()))
        self.is_live = self._head.is_live

    def chunks(self) -> Iterator[bytes]:
        """Yield the whole text from `start` on."""
        yield self._head.data[self.start :]
        for chunk in self._head.chunks(None):
            self.tail = self.tail[-_TAIL_BYTES:] + chunk[-_TAIL_BYTES:]
            yield chunk

    @property
    def first_line(self) -> int:
        return 1 + count_lines(self.text[: self.start])

    @cached_property
    def opening(self) -> bytes:
        """Some kilobytes from the first line that is not a comment."""
        start = 0
        comment = re.compile(rb"\s*[#%][^\r\n]*")
        while found := comment.match(self.text, start):
            start = found.end()
        return self.text[start:].lstrip()[:4096]

    @cached_property
    def words(self) -> list[Record]:
        """The first rows, split at blanks, for telling the format."""
        return self.records(UNQUOTED)

    def records(
        self, dialect: reading.Dialect, limit: int = FIRST_ROWS, width: int = FIRST_FIELDS
    ) -> list[Record]:
        """Split the lines from `start` on."""
        first_line = self.first_line
        split = reading.split_records(self.text[self.start :], dialect, self.complete, limit, width)
        return [Record(first_line + row[0], self.start + row[1], *row[2:]) for row in split]

    def line_end(self, offset: int) -> int:
        """Return where the line after the one at `offset` begins."""
        end = re.compile(rb"\r\n?|\n").search(self.text, offset)
        return end.end() if end else len(self.text)

    def line_at(self, offset: int) -> bytes:
        return self.text[offset : self.line_end(offset)].rstrip(b"\r\n")

    def skip_line(self, record: Record) -> None:
        self.start = self.line_end(record.offset)

    def skip_record(self, record: Record) -> None:
        """Move past a record, which may have line ends in its quoted fields."""
        self.skip_line(record)
        for _ in range(sum(count_lines(field.encode()) for field in record.fields)):
            self.start = self.line_end(self.start)

    def comments_before(self, offset: int, marks: str) -> list[str]:
        lines = (line.strip().decode() for line in self.text[:offset].splitlines())
        return [line for line in lines if line.startswith(tuple(marks))]


def refuse(record: Record, cause: str) -> NoReturn:
    raise InputError(f"line {record.line}: {cause}")


def cite(text: str) -> str:
    return repr(text if len(text) <= 60 else text[:60] + "...")


def is_count(field: str) -> bool:
    """Say whether `field` is digits only, and few enough of them for 64 bits."""
    return field.isascii() and field.isdigit() and len(field) < 19
