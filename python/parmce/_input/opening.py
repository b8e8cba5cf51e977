"""Takes a source as far as knowing its format."""

from __future__ import annotations

import io
from collections.abc import Generator, Iterator
from typing import TypeVar

from parmce._errors import InputError
from parmce._input import formats
from parmce._input.compression import decompress, peek_codec
from parmce._input.content import Content
from parmce._input.decoding import decode
from parmce._input.detect import detect_format
from parmce._input.options import InputOptions
from parmce._input.sample import (
    SAMPLE_BYTES,
    Head,
    Sample,
    count_lines,
    gather,
    has_a_row,
    is_large_enough,
    replay,
)
from parmce._input.saved import saved_version
from parmce._input.source import Source

T = TypeVar("T")

# A zip of a gzip is the deepest that people make; an archive that holds itself never ends.
MAX_LAYERS = 3
_THREADS_TO_READ_AHEAD = 4  # Fewer cannot parse as fast as one thread inflates.


def open_content(source: Source, options: InputOptions) -> Generator[None, None, Content]:
    """Return the content with its format. Yields while a live source has too little to go by."""
    chunks, name = source.chunks(), source.name
    for layer in range(MAX_LAYERS + 1):
        chunks, codec = yield from peek_codec(chunks)
        if codec in (None, "zip"):  # A format may itself be a zip archive.
            raw = yield from gather(chunks, lambda data: len(data) >= SAMPLE_BYTES, _has_a_line)
            if format := _binary_format(raw.data, codec, options):
                options.check_format(format)
                content = Content(format, raw, chunks, None)
                if content.format.seeks:
                    own_file = source.rewound() if layer == 0 else None
                    content.file = own_file or io.BytesIO(b"".join(content.chunks()))
                return content
            if codec is None:
                return (yield from _open_text(raw, chunks, name, options))
            chunks = replay(raw, chunks)
        chunks, name = decompress(chunks, str(codec), name)
        if options.threads >= _THREADS_TO_READ_AHEAD and not options.streaming:
            chunks = source.ahead(chunks)
    raise InputError(f"archives are nested deeper than the limit of {MAX_LAYERS}")


def first_bytes(source: Source) -> Generator[None, None, bytes]:
    """The start of a source that `open_content` has accepted before, decompressed."""
    chunks, codec = yield from peek_codec(source.chunks())
    while codec is not None:
        chunks, codec = yield from peek_codec(decompress(chunks, codec, "")[0])
    return next(filter(None, chunks), b"")


def wait_for(opening: Generator[None, None, T]) -> T:
    """What it returns, for a caller with nothing else to do."""
    try:
        while True:
            next(opening)
    except StopIteration as done:
        result: T = done.value
        return result


def _binary_format(head: bytes, codec: str | None, options: InputOptions) -> str | None:
    for name, format in formats.table().items():
        if options.format == name and format.seeks and codec is None:
            return name
        if options.format in (None, name) and format.magic and format.magic(head):
            return name
    return None


def _open_text(
    raw: Head, rest: Iterator[bytes], name: str, options: InputOptions
) -> Generator[None, None, Content]:
    saved = saved_version(raw.data) is not None
    text = decode(raw.data, replay(raw, rest, None), options.encoding, options.note, saved)
    head = yield from gather(text, is_large_enough, has_a_row)
    # A stream's good rows come before its fault. A graph's would only mislead detection.
    if head.fault and not (options.streaming and has_a_row(head.data)):
        place = f"line {count_lines(head.data) + 1}: " if head.data else ""
        raise InputError(f"{place}{head.fault}")
    sample = Sample(head.data, head.complete, name)
    blank = head.complete and not head.data.strip()
    format = "edges" if saved or blank else options.format or detect_format(sample, options)
    options.check_format(format)
    return Content(format, head, text, sample)


def _has_a_line(data: bytes) -> bool:
    return b"\n" in data or b"\r" in data
