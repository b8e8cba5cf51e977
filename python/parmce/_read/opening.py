"""Takes a source as far as knowing its format, and reads it whole."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Callable, Iterator
from importlib import import_module
from typing import NamedTuple

from parmce._core.graph import Graph, Labels
from parmce._errors import InputError, OptionError
from parmce._read import parsing
from parmce._read.decoding import decode
from parmce._read.feeding import Reading
from parmce._read.formats import dimacs, saved
from parmce._read.look_alikes import look_alike_notes
from parmce._read.options import TABLE_FORMATS, InputOptions
from parmce._read.parsing import Described, Stored
from parmce._read.sample import MAX_SAMPLE_BYTES, Head, Sample, count_lines, gather, is_large_enough
from parmce._read.signatures import find_format
from parmce._read.source import THREADS_TO_READ_AHEAD, Source
from parmce._read.stored import ColumnTable, TextTable
from parmce._read.table import names
from parmce._read.unpacking import Container, Unpacked, unpack
from parmce._system.extras import require

_LIBRARIES = {"xlsx": "python_calamine", "parquet": "pyarrow", "npz": "scipy"}


class Document(NamedTuple):
    """A file that is no table. The module of its format reads the content."""

    format: str
    content: Sample | Head | Container


def open_input(source: Source, options: InputOptions) -> Described | Document:
    content = open_content(source, options)
    if isinstance(content, Document):
        if content.format != "adjlist":
            return content
        assert isinstance(content.content, Sample)
        options = dataclasses.replace(options, format="adjlist")
        options.note("read as adjlist; `format` overrides this")
        content = TextTable(content.content, options)
    if options.streaming and content.grid.complete and not content.grid.rows:
        options = InputOptions(streaming=True)  # A log may be empty so far, and name no column.
    if options.format not in TABLE_FORMATS:  # It named a container, or the file is empty.
        options = dataclasses.replace(options, format=None)
    return parsing.described(content, options)


def open_content(source: Source, options: InputOptions) -> Stored | Document:
    ahead = options.threads >= THREADS_TO_READ_AHEAD and not options.streaming
    content = None if source.is_folder else unpack(source, ahead=ahead)
    if isinstance(content, Unpacked):
        if options.format in _LIBRARIES:
            raise InputError(f"this is no {options.format} file, or it is damaged")
        if options.sheet is not None:
            raise OptionError("`sheet` applies only to a workbook")
        return _open_text(content, source, options)

    format = "parquet" if content is None else content.format
    if options.format not in (None, format, *TABLE_FORMATS * (format != "npz")):
        raise InputError(f"this is no {options.format} file, but {format}")
    options.check_format(format)
    require(_LIBRARIES[format], f"reading the {format} format")
    if content and format == "npz":
        return Document(format, content)
    source.has_lines = False
    module = import_module(f"parmce._read.formats.{format}")
    table: ColumnTable = module.open_table(content.file if content else source.name, options)
    return table


def _open_text(content: Unpacked, source: Source, options: InputOptions) -> TextTable | Document:
    raw, format = content.head, options.format
    if format in (None, "dimacs") and dimacs.is_binary(raw.data):
        return Document("dimacs", raw)
    is_saved = saved.version_of(raw.data) is not None
    text = decode(raw.data, raw.chunks(None), options.encoding, verbatim=is_saved)
    head = gather(text, is_large_enough, _has_data, source.is_idle)
    # A stream's good rows come before its fault. A graph's would only mislead.
    if head.fault and not (options.streaming and _has_data(head.data)):
        place = f"line {count_lines(head.data) + 1}: " if head.data else ""
        raise InputError(f"{place}{head.fault}")
    sample = Sample(head.data, head.complete, content.name, head)
    if is_saved:
        return Document("saved", sample)
    if format not in TABLE_FORMATS and (sample.text.strip() or not sample.complete):
        if format := format or find_format(sample, options):
            return Document(format, sample)
        if not sample.words and len(sample.text) >= MAX_SAMPLE_BYTES:
            raise InputError(
                "line 1: no row ends within the limit of 8 MiB from which the format is told; "
                "name it with `format`"
            )
    if options.may_grow:
        lines = _whole_lines(head.chunks(), options.note)
        head = gather(lines, is_large_enough, _has_data, source.is_idle)
        sample = Sample(head.data, head.complete, content.name, head)
    return TextTable(sample, options)


def _whole_lines(chunks: Iterator[bytes], note: Callable[[str], object]) -> Iterator[bytes]:
    rest = b""
    for chunk in chunks:
        text = rest + chunk
        end = max(text.rfind(b"\n"), text.rfind(b"\r")) + 1
        if len(text) - end > MAX_SAMPLE_BYTES:  # No row of a stream: the parser must judge it.
            end = len(text)
        rest = text[end:]
        if end:
            yield text[:end]
    if rest.strip():
        note("the last line has no end yet, so it waits for the next run")


def _has_data(text: bytes) -> bool:
    """A live stream is described from its first row, but not from a header alone."""
    rows = [row.fields for row in Sample(text, False).words if not row.fields[0].startswith("sep=")]
    return len(rows) > 1 or any(not names.end_pairs(re.split("[ ,;|]", " ".join(x))) for x in rows)


def read_graph(opened: Described | Document, options: InputOptions) -> tuple[Graph, Labels]:
    reading: Reading
    if isinstance(opened, Described):
        reading = parsing.read_table(opened)
    else:
        if opened.format != "saved":
            options.check_format(opened.format)
        module = import_module(f"parmce._read.formats.{opened.format}")
        reading = module.read(opened.content, options)
    graph, labels, notes = reading
    for note in notes + look_alike_notes(labels):
        options.note(note)
    return graph, labels


def first_bytes(source: Source) -> bytes:
    """The start of a file of text, decompressed."""
    content = None if source.is_folder else unpack(source)
    return content.head.data if isinstance(content, Unpacked) else b"\0"
