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

import time
from collections.abc import Callable, Iterator
from typing import Any

from parmce._core import reading
from parmce._core.reading import RowBlock
from parmce._errors import InputError, OptionError
from parmce._read.content import Content
from parmce._read.opening import open_content
from parmce._read.options import InputOptions
from parmce._read.source import Source, SourceLike
from parmce._threads import resolve_threads

# A source that is silent for this long is live, and its dialect is told from what has arrived.
DETECTION_PATIENCE = 0.02
# A pipe that has not ended after this long may never, so a wait for its end is worth a note.
PIPE_PATIENCE = 1.0


class RowReader:
    """Takes the keyword arguments of `parmce._read.read`."""

    def __init__(
        self,
        source: SourceLike,
        *,
        threads: int | None = None,
        note: Callable[[str], object] | None = None,
        progress: Callable[[int], object] | None = None,
        **options: Any,
    ) -> None:
        def name_and_note(line: str) -> None:
            if note:
                note(self._source.label(line))

        self._options = InputOptions(
            **options,
            threads=resolve_threads(threads),
            note=name_and_note,
            streaming=not options.get("mutual"),
        )
        if self._options.mutual and (self._options.time_column or self._options.sign_column):
            raise OptionError("--mutual needs the whole graph, so rows cannot have times or signs")
        self._source = Source(source, progress)
        self._detected = False
        self._start = time.monotonic()
        self._blocks = self._read()

    def poll(self, timeout: float | None = None) -> RowBlock | None:
        """Return the next rows; none of them if `timeout` seconds pass first; None at the end."""
        deadline = None if timeout is None else time.monotonic() + timeout
        with self._source.named_errors():
            while True:
                left = None if deadline is None else max(deadline - time.monotonic(), 0)
                self._source.timeout = left if self._detected else DETECTION_PATIENCE
                block = next(self._blocks, None)
                if block is None or len(block) or (deadline and time.monotonic() >= deadline):
                    return block

    def may_be_endless(self) -> bool:
        return time.monotonic() - self._start > PIPE_PATIENCE and self._source.is_pipe()

    def __iter__(self) -> Iterator[RowBlock]:
        return iter(self.poll, None)

    def close(self) -> None:
        self._source.close()

    def __enter__(self) -> RowReader:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _read(self) -> Iterator[RowBlock]:
        opening = open_content(self._source, self._options)
        try:
            while True:
                next(opening)
                yield RowBlock()
        except StopIteration as done:
            found: Content = done.value
        self._detected = True
        if found.format.rows and self._options.streaming:
            parser = found.format.rows(found.text, found.options)
            yield from self._parse(parser, found.chunks())
            for note in parser.notes():
                self._options.note(note)
            return
        self._source.timeout = None
        replay = reading.GraphRows(*found.read_graph())
        self._options.note("read whole; its edges arrive in label order")
        while len(block := replay.next()):
            yield block

    def _parse(self, parser: reading.RowParser, chunks: Iterator[bytes]) -> Iterator[RowBlock]:
        explained = False
        while True:
            try:
                chunk = next(chunks, None)
            except InputError as error:
                raise InputError(f"line {parser.line()}: {error}") from None
            yield parser.finish() if chunk is None else parser.feed(chunk)
            parser.check()
            if chunk is None:
                return
            if not explained and parser.holds_rows_back() and self.may_be_endless():
                explained = True
                self._options.note(
                    "the rows wait for a date that shows whether the day or the month comes "
                    "first; write dates as 2024-03-05"
                )
