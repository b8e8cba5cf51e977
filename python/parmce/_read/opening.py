"""Takes a source as far as knowing its format."""

from __future__ import annotations

import dataclasses
import io
from collections.abc import Generator, Iterator
from typing import NamedTuple, TypeVar

from parmce._errors import InputError, OptionError
from parmce._extras import require
from parmce._read import formats
from parmce._read.compression import decompress, is_tar, peek_codec
from parmce._read.content import Content
from parmce._read.decoding import decode
from parmce._read.detect import detect_format
from parmce._read.options import InputOptions
from parmce._read.sample import (
    SAMPLE_BYTES,
    Head,
    Sample,
    count_lines,
    gather,
    has_a_row,
    is_large_enough,
    replay,
)
from parmce._read.saved import saved_version
from parmce._read.source import Source

T = TypeVar("T")

# A gzip in a tar in a gzip is as deep as people go; an archive that holds itself never ends.
MAX_LAYERS = 3
_THREADS_TO_READ_AHEAD = 4  # Fewer cannot parse as fast as one thread inflates.


class _Unpacked(NamedTuple):
    head: Head
    rest: Iterator[bytes]
    name: str
    binary_format: str | None
    is_source: bool  # Nothing had to be taken off.


def open_content(source: Source, options: InputOptions) -> Generator[None, None, Content]:
    """Return the content with its format. Yields while a live source has too little to go by."""
    raw, rest, name, binary_format, is_source = yield from _unpack(source, options)
    if options.sheet is not None and binary_format != "xlsx":
        raise OptionError("--sheet applies only to an Excel workbook")
    if binary_format is None:
        saved = saved_version(raw.data) is not None
        text = decode(raw.data, replay(raw, rest, None), options.encoding, saved)
        head, sample = yield from _take_sample(text, name, options)
        return Content(
            "edges" if saved else _format_of(sample, options), options, head, text, sample
        )

    content = Content(binary_format, options, raw, rest, None)
    if content.format.needs:
        require(content.format.needs, f"reading the {binary_format} format")
    if content.format.seeks:
        own_file = source.rewound() if is_source else None
        content.file = own_file or io.BytesIO(b"".join(content.chunks()))
    if content.format.tabulate is None:
        return content

    source.has_lines = False
    table = content.format.tabulate(content, options)
    options = dataclasses.replace(
        options,
        format=None if options.format == binary_format else options.format,
        delimiter="\t",
        header=True if table.select else options.header,
    )
    head, sample = yield from _take_sample(table.chunks, "", options)
    sample.tabulated, sample.headed = True, table.select is not None
    content = Content(_format_of(sample, options), options, head, table.chunks, sample)
    content.tabulated = table
    return content


def first_bytes(source: Source) -> Generator[None, None, bytes]:
    """The start of a source that `open_content` has accepted before, decompressed."""
    return (yield from _unpack(source, InputOptions())).head.data


def wait_for(opening: Generator[None, None, T]) -> T:
    """What it returns, for a caller with nothing else to do."""
    try:
        while True:
            next(opening)
    except StopIteration as done:
        result: T = done.value
        return result


def _unpack(source: Source, options: InputOptions) -> Generator[None, None, _Unpacked]:
    """Take off compression and archives."""
    chunks, name = source.chunks(), source.name
    for layer in range(MAX_LAYERS + 1):
        chunks, codec = yield from peek_codec(chunks)
        if codec in (None, "zip"):  # A format may itself be a zip archive.
            raw = yield from gather(chunks, lambda data: len(data) >= SAMPLE_BYTES, _has_a_line)
            if raw.fault and bytes(8) in raw.data:  # No text, so there is no line to report.
                raise raw.fault
            if is_tar(raw.data):
                codec = "tar"
            elif (format := _binary_format(raw.data, codec, options)) or codec is None:
                return _Unpacked(raw, chunks, name, format, layer == 0)
            chunks = replay(raw, chunks)
        chunks, name = decompress(chunks, str(codec), name)
        if options.threads >= _THREADS_TO_READ_AHEAD and not options.streaming:
            chunks = source.ahead(chunks)
    raise InputError(f"archives are nested deeper than the limit of {MAX_LAYERS}")


def _binary_format(head: bytes, codec: str | None, options: InputOptions) -> str | None:
    table = formats.table()
    # With a container of cells, --format may say what kind of table they make.
    of_a_table = options.format is not None and table[options.format].is_table
    for name, format in table.items():
        if options.format == name and format.seeks and codec is None:
            return name
        fits = options.format in (None, name) or (of_a_table and format.tabulate)
        if fits and format.magic and format.magic(head):
            return name
    return None


def _take_sample(
    text: Iterator[bytes], name: str, options: InputOptions
) -> Generator[None, None, tuple[Head, Sample]]:
    head = yield from gather(text, is_large_enough, has_a_row)
    # A stream's good rows come before its fault. A graph's would only mislead detection.
    if head.fault and not (options.streaming and has_a_row(head.data)):
        place = f"line {count_lines(head.data) + 1}: " if head.data else ""
        raise InputError(f"{place}{head.fault}")
    return head, Sample(head.data, head.complete, name)


def _format_of(sample: Sample, options: InputOptions) -> str:
    blank = sample.complete and not sample.text.strip()
    return "edges" if blank else options.format or detect_format(sample, options)


def _has_a_line(data: bytes) -> bool:
    return b"\n" in data or b"\r" in data
