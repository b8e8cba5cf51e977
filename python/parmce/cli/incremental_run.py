"""One run of `parmce incremental`: rows in, batches out, and the graph saved however it ends."""

from __future__ import annotations

import io
import time
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from parmce._errors import Error
from parmce._execution import Execution
from parmce._graph import Graph
from parmce._questions.count import CountQuestion
from parmce._questions.query import Query
from parmce._read import open_rows, read
from parmce._stream.engine import RowSource, Stream
from parmce._stream.lines import ChangeLines
from parmce._stream.query import StreamQuery
from parmce._stream.saved_graph import SavedGraph
from parmce._system import signals
from parmce._system.build import kernel_name
from parmce._system.threads import start_threads
from parmce._write import Output, open_live_output
from parmce.cli.plotting import plot_changes
from parmce.cli.progress import BatchProgress, quantity, reading_progress, search_progress
from parmce.cli.reporter import Reporter


@dataclass(frozen=True)
class IncrementalOptions:
    """The command's options, but for those of the query, the reader and the reporter."""

    source: str
    initial: str | None
    counting: bool
    time_column: str | None
    sign_column: str | None
    max_wait: float | None
    save_graph: str | None
    sorted: bool
    output_format: str
    plot: str | None
    threads: int | None
    output: str
    stats: bool


class IncrementalRun:
    """Opens the inputs, and then `follow` does the rest."""

    def __init__(
        self,
        options: IncrementalOptions,
        query: StreamQuery,
        input_options: dict[str, Any],
        reporter: Reporter,
    ) -> None:
        self._options, self._query, self._reporter = options, query, reporter
        self._threads = start_threads(options.threads, reporter.note)
        self._kernel = kernel_name()
        self._seconds = dict.fromkeys(("read", "rank", "initial"), 0.0)
        self._initial_cliques = 0
        self._saved = None
        if options.save_graph is not None:
            self._saved = SavedGraph(options.save_graph, reporter.note)
        self._rows = open_rows(
            options.source,
            note=reporter.note,
            threads=self._threads,
            time_column=options.time_column,
            sign_column=options.sign_column,
            **input_options,
        )
        if options.initial is None:
            self._stream = Stream(Graph._wrap(*read(io.BytesIO(), threads=1)), query, self._threads)
        else:
            self._stream = self._start_from(options.initial, input_options)
        if options.plot is not None:
            self._stream.keep_reports()

    def follow(self) -> None:
        """Apply the whole stream, save the graph and draw the plot."""
        options = self._options
        try:
            self._follow_and_save()
        except (BrokenPipeError, signals.Interrupted) as ending:
            batches, rows = self._stream.finished()
            reached = f"after batch {batches}, row {rows}" if batches else "before the first batch"
            if batches:
                self._draw(f"stopped early, {reached}")
            unfinished = " and ".join(filter(None, (options.save_graph, options.plot)))
            if unfinished and isinstance(ending, BrokenPipeError):
                # The reader has all that it wants, but whoever wants those files does not.
                raise Error(
                    f"the output was closed {reached}, so the rest of the stream is missing "
                    f"from {unfinished}"
                ) from ending
            raise
        self._draw()

    def _follow_and_save(self) -> None:
        early, durable = True, self._saved is not None  # The graph must not outlast its output.
        try:
            with self._rows, open_live_output(self._options.output, durable=durable) as output:
                try:
                    self._follow(self._reporter.beside(output))
                finally:
                    signals.hold()  # Until the output is ended, and the graph saved.
            early = False
        finally:
            if self._saved is not None:
                self._saved.save(self._stream, early=early)
            signals.release()

    def _draw(self, remark: str = "") -> None:
        if self._options.plot is not None:
            plot_changes(self._options.plot, self._count_rows(), remark)

    def _count_rows(self) -> Iterator[tuple[float, ...]]:
        """The rows that --count wrote."""
        cliques = self._initial_cliques
        for batch, (inserted, deleted, new, gone, seconds) in enumerate(self._stream.reports(), 1):
            cliques += new - gone
            yield batch, inserted, deleted, new, gone, cliques, seconds

    def stats(self) -> dict[str, object]:
        """The figures for --stats."""
        batches, rows = self._stream.finished()
        total = self._stream.total()
        seconds = {**self._seconds, "search": total.seconds}
        seconds["read"] += self._stream.read_seconds
        return {
            **self._stream.figures(),
            "cliques": self._initial_cliques + total.new - total.gone,
            "complete": True,
            "threads": self._threads,
            "kernel": self._kernel,
            "rows": rows,
            "batches": batches,
            "late": self._stream.late_rows(),
            "inserted": total.inserted,
            "deleted": total.deleted,
            "new": total.new,
            "gone": total.gone,
            "seconds": {name: round(value, 6) for name, value in seconds.items()},
        }

    def _start_from(self, path: str, input_options: dict[str, Any]) -> Stream:
        from parmce._stream.initial_graph import InitialGraph

        query, reporter, start = self._query, self._reporter, time.perf_counter()
        initial = InitialGraph(path)
        graph = initial.read(
            input_options,
            threads=self._threads,
            note=reporter.note,
            progress=reading_progress(reporter),
        )
        self._seconds["read"] = time.perf_counter() - start
        if self._options.counting or self._options.stats:
            self._count_initial_cliques(
                graph, Query(min_size=query.min_size, max_size=query.max_size)
            )
        stream = Stream(graph, query, self._threads)
        if query.min_size in (0, 1) and query.max_size != 0:  # The isolated ones that it dropped.
            self._initial_cliques -= graph.vertex_count - stream.figures()["vertices"]
        if query.window is not None:
            initial.resume_window(stream, reporter.note)
        return stream

    def _count_initial_cliques(self, graph: Graph, query: Query) -> None:
        progress = search_progress(
            self._reporter, "only --count and --stats need this count", query
        )
        with Execution(query, threads=self._threads) as execution:
            job = execution.job(graph)
            self._initial_cliques = job.ask(CountQuestion(), progress).cliques
        effort = job.effort()
        self._seconds.update(rank=effort.rank_seconds, initial=effort.search_seconds)

    def _follow(self, output: Output) -> None:
        options, stream, reporter = self._options, self._stream, self._reporter
        progress = BatchProgress(reporter, stream.searched)
        lines = ChangeLines(
            stream,
            output,
            output_format=options.output_format,
            sorted=options.sorted,
            initial_cliques=self._initial_cliques if options.counting else None,
            saved=self._saved,
        )

        def write_batches(close: bool) -> None:
            progress.restart_clock()
            lines.write_batches(close=close, progress=progress.show)

        for close in stream.follow(self._ordered_rows(), options.max_wait):
            write_batches(close)
            progress.show(searching=False)
        write_batches(close=True)
        lines.begin()  # An empty stream has an empty answer, which replaces an older file too.

    def _ordered_rows(self) -> RowSource:
        if self._options.time_column is None or self._query.in_order:
            return self._rows
        from parmce._stream.time_order import InTimeOrder

        explained = False

        def show(rows: int) -> None:
            nonlocal explained
            if not explained and self._rows.may_be_endless():
                explained = True
                self._reporter.note(
                    "--time-column waits for the end of the pipe, to sort its rows; "
                    "--in-order takes them as they come"
                )
            self._reporter.progress(f"reading, {quantity(rows)} rows so far")

        return InTimeOrder(self._rows, show)
