"""What a format's reader is given."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from typing import IO, TYPE_CHECKING, NamedTuple, Protocol, TypeAlias

from parmce._core import reading
from parmce._core.graph import Graph, Labels
from parmce._errors import InputError
from parmce._read import formats
from parmce._read.detect.odd_labels import label_notes
from parmce._read.options import InputOptions
from parmce._read.sample import Head, Sample, replay

if TYPE_CHECKING:
    from typing_extensions import Buffer

# Each block is a round of parallel work. Larger ones waste less between rounds, and two are held.
BLOCK_BYTES_PER_THREAD = 2 << 20
MAX_BLOCK_BYTES = 16 << 20
_TAIL_BYTES = 1024

# The graph, its labels, and a note for each thing that was assumed.
Reading: TypeAlias = tuple[Graph, Labels, list[str]]


class Batch(Protocol):
    """Rows of a table that is stored by column."""

    def integer_ends(self) -> tuple[Buffer, Buffer] | None:
        """The endpoints, if they are integers and nothing else matters."""

    def text(self) -> bytes: ...


class Tabulated(NamedTuple):
    """The cells of a container, as lines of fields between tabs."""

    chunks: Iterator[bytes]
    # If it is stored by column, under names: all rows again, with only these columns filled. The
    # first two are the endpoints.
    select: Callable[[Sequence[int]], Iterator[Batch]] | None = None


class Content:
    """A source, decompressed, whose format is known. Nothing of it has been consumed."""

    file: IO[bytes]  # For a format that seeks.
    tabulated: Tabulated | None = None  # What the text was made from.
    tail = b""  # The end of the text, once it is parsed.

    def __init__(
        self,
        format: str,
        options: InputOptions,
        head: Head,
        rest: Iterator[bytes],
        sample: Sample | None,
    ) -> None:
        options.check_format(format)
        self.format = formats.get(format)
        self.options = options
        self.sample = sample  # None if it is binary; otherwise the chunks are UTF-8.
        self._head = head
        self._rest = rest

    @property
    def text(self) -> Sample:
        """The sample, for a format that is always text."""
        assert self.sample is not None
        return self.sample

    def chunks(self) -> Iterator[bytes]:
        """Yield the content from the sample's `start` on."""
        yield from replay(self._head, self._rest, self.sample.start if self.sample else 0)

    def read_graph(self) -> tuple[Graph, Labels]:
        assert self.format.read is not None
        graph, labels, notes = self.format.read(self, self.options)
        for note in notes + label_notes(labels, is_table=self.format.is_table):
            self.options.note(note)
        return graph, labels

    def parse(
        self, parser: reading.Parser, options: InputOptions, batches: Iterator[Batch] | None = None
    ) -> Reading:
        """Feed the chunks, or else the batches, to a parser in C++."""
        block_bytes = min(BLOCK_BYTES_PER_THREAD * options.threads, MAX_BLOCK_BYTES)
        pieces: Iterator[bytes | Batch] = batches or self.chunks()
        with closing(reading.Feeder(parser, options.threads, block_bytes)) as feeder:
            while True:
                try:
                    piece = next(pieces, None)
                except InputError as error:
                    raise InputError(f"line {feeder.drain()}: {error}") from None
                if piece is None:
                    return feeder.finish()
                if isinstance(piece, bytes):
                    self.tail = self.tail[-_TAIL_BYTES:] + piece[-_TAIL_BYTES:]
                    feeder.feed(piece)
                elif not ((ends := piece.integer_ends()) and feeder.feed_integers(*ends)):
                    feeder.feed(piece.text())
