"""Feeds a parser in C++."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import closing
from typing import TypeAlias

from parmce._core import reading
from parmce._core.graph import Graph, Labels
from parmce._errors import InputError
from parmce._read.options import InputOptions

# Each block is a round of parallel work. Larger ones waste less between rounds, and two are held.
BLOCK_BYTES_PER_THREAD = 2 << 20
MAX_BLOCK_BYTES = 16 << 20

Reading: TypeAlias = tuple[Graph, Labels, list[str]]  # With notes on what was read.
Pieces: TypeAlias = Iterator[bytes | reading.Columns]


def parse(parser: reading.Parser, pieces: Pieces, options: InputOptions) -> Reading:
    block_bytes = min(BLOCK_BYTES_PER_THREAD * options.threads, MAX_BLOCK_BYTES)
    with closing(reading.Feeder(parser, options.threads, block_bytes)) as feeder:
        while True:
            try:
                piece = next(pieces, None)
            except InputError as error:
                raise InputError(f"line {feeder.drain()}: {error}") from None
            if piece is None:
                return feeder.finish()
            if isinstance(piece, bytes):
                feeder.feed(piece)
            else:
                feeder.feed_columns(piece)
