"""A stream of changes to a graph, read as it arrives.

    with RowReader(source, time_column=3, **input_options) as stream:
        while (block := stream.poll(timeout)) is not None:
            ...  # A RowBlock (cpp/io/rows.hpp). It is empty if the time ran out.

A row is `u v`, `+ u v`, `- u v`, `- u` or a lone label. Rows come in the order of the file, and
each as soon as its line is whole. Before a bad row raises InputError, all above it are handed out.

There are two exceptions to that promptness. Rows are held back while their dates could be day
first or month first. And a file that is not an edge list, or is read with `mutual`, is read whole
and handed out as its distinct edges in label order, with a row for each vertex without edges.
"""

from __future__ import annotations

import dataclasses
import queue
import time
from collections import deque
from collections.abc import Callable, Iterator
from typing import Any

from parmce import _core
from parmce._core import reading
from parmce._core.reading import RowBlock
from parmce._errors import InputError
from parmce._read import parsing
from parmce._read.feeding import Pieces
from parmce._read.formats import saved
from parmce._read.opening import Document, open_input, read_graph
from parmce._read.options import InputOptions
from parmce._read.parsing import Described
from parmce._read.read_ahead import Ahead
from parmce._read.sample import Sample
from parmce._read.source import THREADS_TO_READ_AHEAD, Source, SourceLike
from parmce._read.stored import TextTable
from parmce._read.table.describe import Edges

# A pipe that has not ended after this long may never, so a wait for its end is worth a note.
PIPE_PATIENCE = 1.0
_TELLING_ROWS = 100  # Fewer rows of a live stream say little about the rest.
_BUSY_SECONDS = 0.0002


class RowReader:
    """Takes the keyword arguments of `parmce._read.read`. Only a file `may_grow`."""

    def __init__(
        self,
        source: SourceLike,
        *,
        threads: int | None = None,
        note: Callable[[str], object] | None = None,
        progress: Callable[[int], object] | None = None,
        may_grow: bool = False,
        **options: Any,
    ) -> None:
        self._note = note
        self._notes: deque[str] = deque()  # So that `note` is called on the caller's thread.
        self._options = InputOptions(
            **options,
            threads=threads or _core.usable_cpus(),
            note=self._notes.append,
            streaming=not options.get("mutual"),
        )
        self._source = Source(source, progress, live=True)
        self.label, self.is_pipe = self._source.label, self._source.is_pipe()
        if may_grow and not self.is_pipe:
            self._options = dataclasses.replace(self._options, may_grow=True)
        self._start = time.monotonic()
        self._blocks: Iterator[RowBlock] = filter(len, self._read())
        if self._options.threads >= THREADS_TO_READ_AHEAD and not self.is_pipe:
            self._blocks = self._source.ahead(self._blocks)
        self._ahead: Ahead[RowBlock] | None = None
        self._parser: reading.RowParser | None = None
        self._has_explained = False

    def poll(self, timeout: float | None = None) -> RowBlock | None:
        """Return the next rows; none of them if `timeout` seconds pass first; None at the end."""
        try:
            with self._source.named_errors():
                block = self._next(timeout)
        except StopIteration:
            block = None
        parser = self._parser
        if (
            parser
            and not self._has_explained
            and parser.holds_rows_back()
            and self.may_be_endless()
        ):
            self._has_explained = True
            self._notes.append(
                "the rows wait for a date that shows whether the day or the month comes first; "
                "write dates as 2024-03-05"
            )
        while self._notes and self._note:
            self._note(self._source.label(self._notes.popleft()))
        return block

    def may_be_endless(self) -> bool:
        return time.monotonic() - self._start > PIPE_PATIENCE and self.is_pipe

    def __iter__(self) -> Iterator[RowBlock]:
        return iter(self.poll, None)

    def close(self) -> None:
        self._source.close()

    def __enter__(self) -> RowReader:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _next(self, timeout: float | None) -> RowBlock:
        if not self._source.is_live:
            return next(self._blocks)
        if self._ahead is None:
            self._ahead = Ahead(self._blocks, 1)
            self._source.cleanup.callback(self._ahead.close)
        while True:
            try:
                return self._ahead.get(timeout)
            except queue.Empty:
                # Rows that have arrived come first, so that they never miss their batch.
                if self._source.is_waiting:
                    return RowBlock()
                timeout = _BUSY_SECONDS

    def _read(self) -> Iterator[RowBlock]:
        opened, options = open_input(self._source, self._options), self._options
        if options.streaming and isinstance(opened, Document) and opened.format == "saved":
            assert isinstance(opened.content, Sample)
            self._parser = reading.RowParser(*saved.layout_of(opened.content, options))
            yield from parse_rows(self._parser, opened.content.chunks())
        elif options.streaming and isinstance(opened, Described) and (edges := row_edges(opened)):
            body, layout, pieces = parsing.open_edges(opened, edges)
            stored = opened.stored
            if isinstance(stored, TextTable) and stored.sample.is_live:
                pieces = _checked_again(opened, edges, stored.sample)
            else:
                edges.settle(edges.sampled_totals())
            self._parser = reading.RowParser(body, layout)
            yield from parse_rows(self._parser, pieces)
            opened.preamble.check_size(self._parser.row_count(), options)
        else:
            replay = reading.GraphRows(*read_graph(opened, options))
            options.note("read whole; its edges arrive in label order")
            while len(block := replay.next()):
                yield block
        self._notes += self._parser.notes() if self._parser else []


def row_edges(table: Described) -> Edges | None:
    """Its description, if its rows can be read one by one. Families show only in the whole."""
    edges = table.description
    return edges if isinstance(edges, Edges) and "source_family" not in edges.columns else None


def parse_rows(parser: reading.RowParser, pieces: Pieces) -> Iterator[RowBlock]:
    while True:
        try:
            piece = next(pieces, None)
        except InputError as error:
            has_line = "\n" in str(error)  # A stop that shows rows.
            raise error if has_line else InputError(f"line {parser.line()}: {error}") from None
        if piece is None:
            yield parser.finish()
        else:
            yield parser.feed(piece) if isinstance(piece, bytes) else parser.feed_columns(piece)
        parser.check()
        if piece is None:
            return


def _checked_again(table: Described, edges: Edges, sample: Sample) -> Iterator[bytes]:
    """The chunks of a live stream, which was described from too few rows to be sure."""
    options = dataclasses.replace(table.options, note=lambda _line: None)

    def check(text: bytes, complete: bool) -> bool:
        """Say whether there are enough rows by now."""
        stored = TextTable(Sample(text, complete, f".{sample.suffix}"), options)
        again = parsing.described(stored, options).description
        if not isinstance(again, Edges) or _essentials(again) != _essentials(edges):
            stored.grid.stop(
                "the rows that have come since show that the first were misread",
                "`columns`, `delimiter`, and `header=True` or `header=False`",
            )
        is_enough = complete or len(stored.grid.rows) >= _TELLING_ROWS
        if is_enough:  # A first row of words has been handed out, and stays data.
            doubts = [doubt for doubt in again.doubts if not doubt.is_on_header]
            again._replace(doubts=doubts).settle(again.sampled_totals())
        return is_enough

    text, chunks = sample.text, sample.chunks()
    is_enough = check(text, complete=False)
    yield next(chunks)
    while not is_enough:
        chunk = next(chunks, None)
        text += chunk or b""
        is_enough = check(text, complete=chunk is None)
        if chunk:
            yield chunk
    yield from chunks


def _essentials(edges: Edges) -> object:
    return edges.columns, edges.top.skipped, edges.table.grid.delimiter, edges.leading_signs
