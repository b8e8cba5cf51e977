"""Takes a source as far as knowing its format, and from there to a graph."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from contextlib import closing

from parmce._compression import decompress
from parmce._core import reading
from parmce._core.graph import Graph, Labels
from parmce._errors import InputError
from parmce._input import numbered, tables
from parmce._input.decoding import decode
from parmce._input.detection import detect_format
from parmce._input.edges import plan_edge_list, stored_version
from parmce._input.options import Options
from parmce._input.sample import (
    SAMPLE_BYTES,
    Head,
    Sample,
    count_lines,
    gather,
    has_a_row,
    is_large_enough,
)
from parmce._input.source import Source

# Each block is a round of parallel work. Larger ones waste less between rounds, and two are held.
BLOCK_BYTES_PER_THREAD = 2 << 20
MAX_BLOCK_BYTES = 16 << 20


class Input:
    """A source whose format is known. Nothing of it has been consumed."""

    def __init__(
        self, format: str, head: Head, rest: Iterator[bytes], sample: Sample | None
    ) -> None:
        self.format = format
        self.sample = sample  # None if the file is not text.
        self._head = head
        self._rest = rest

    def chunks(self) -> Iterator[bytes]:
        """Yield the content from the sample's `start` on."""
        yield from _replay(self._head, self._rest, self.sample.start if self.sample else 0)

    def read_graph(self, options: Options) -> tuple[Graph, Labels]:
        sample = self.sample
        if sample is None:
            return numbered.read_binary_dimacs(
                self._head.data, _replay(self._head, self._rest, None), options
            )
        if self.format == "graphml":
            from parmce._input.graphml import read_graphml

            graph, labels, notes = read_graphml(self.chunks(), options)
        else:
            graph, labels, notes = self._parse(_parser(self.format, sample, options), options)
        for note in notes:
            options.note(note)
        return graph, labels

    def _parse(self, parser: reading.Parser, options: Options) -> tuple[Graph, Labels, list[str]]:
        block_bytes = min(BLOCK_BYTES_PER_THREAD * options.threads, MAX_BLOCK_BYTES)
        chunks = self.chunks()
        with closing(reading.Feeder(parser, options.threads, block_bytes)) as feeder:
            while True:
                try:
                    chunk = next(chunks, None)
                except InputError as error:
                    raise InputError(f"line {feeder.drain()}: {error}") from None
                if chunk is None:
                    return feeder.finish()
                feeder.feed(chunk)


def _replay(head: Head, rest: Iterator[bytes], start: int | None) -> Iterator[bytes]:
    if start is not None:
        yield head.data[start:]
    if head.fault:
        raise head.fault
    yield from rest


def open_input(source: Source, options: Options) -> Generator[None, None, Input]:
    """Return the input with its format. Yields while a live source has too little to go by."""
    chunks, name = yield from decompress(source.chunks(), source.name)
    raw = yield from gather(chunks, lambda data: len(data) >= SAMPLE_BYTES, _has_a_line)
    if options.format in (None, "dimacs") and numbered.is_binary_dimacs(raw.data):
        options.check_format("dimacs")
        return Input("dimacs", raw, chunks, None)

    stored = stored_version(raw.data) is not None
    text = decode(raw.data, _replay(raw, chunks, None), options.encoding, options.note, stored)
    head = yield from gather(text, is_large_enough, has_a_row)
    # A stream's good rows come before its fault. A graph's would only mislead detection.
    if head.fault and not (options.streaming and has_a_row(head.data)):
        place = f"line {count_lines(head.data) + 1}: " if head.data else ""
        raise InputError(f"{place}{head.fault}")
    sample = Sample(head.data, head.complete, name)
    blank = head.complete and not head.data.strip()
    format = "edges" if stored or blank else options.format or detect_format(sample, options)
    options.check_format(format)
    return Input(format, head, text, sample)


def _has_a_line(data: bytes) -> bool:
    return b"\n" in data or b"\r" in data


def _parser(format: str, sample: Sample, options: Options) -> reading.Parser:
    """Return the format's parser, and move the sample's `start` to what that should be fed."""
    unquoted = reading.Dialect(quote="\0")
    whole_file = reading.ReadOptions(unquoted, 1, options.min_weight, options.mutual)
    match format:
        case "edges":
            return reading.edge_list_parser(*plan_edge_list(sample, options))
        case "matrix":
            return tables.matrix_parser(sample, options)
        case "mtx":
            return numbered.market_parser(sample, options)
        case "dimacs":
            return numbered.dimacs_parser(sample, options)
        case "metis":
            return numbered.metis_parser(sample, options)
        case "pajek":
            return reading.pajek_parser(whole_file)
        case "gml":
            return reading.gml_parser(whole_file, str(options.weight_column or ""))
    return tables.list_parser(format, sample, options)
