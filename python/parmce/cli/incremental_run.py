"""One run of `parmce incremental`: rows in, batches out, and the graph saved however it ends."""

from __future__ import annotations

import os
import time
from collections.abc import Iterator
from typing import Any

from parmce._api.changes import new_stream_job
from parmce._api.counting import counts_of
from parmce._api.jobs import new_job
from parmce._errors import Error
from parmce._labelled_graph import LabelledGraph
from parmce._stream.engine import Stream
from parmce._stream.lines import ChangeLines
from parmce._system import signals
from parmce._system.build import kernel_name
from parmce._system.threads import start_threads
from parmce._write import Output, open_live_output
from parmce._write.destination import explaining_failure, locate
from parmce.cli.output_format import choose_format
from parmce.cli.plotting import ChangePoint, plot_changes
from parmce.cli.progress import BatchProgress, quantity, reading_progress, search_progress
from parmce.cli.reporter import Reporter


class IncrementalRun:
    """Checks the flags, and then `follow` does the rest."""

    _stream: Stream

    def __init__(self, flags: dict[str, Any], reporter: Reporter) -> None:
        self._flags, self._reporter = flags, reporter
        self._format = choose_format(flags["output_format"], flags["output"], is_live=True)
        self._threads = start_threads(flags["threads"], reporter.note)
        self._job = new_stream_job(
            flags["source"], {**flags, "threads": self._threads}, reporter.note
        )
        self._kernel = kernel_name()
        self._seconds = dict.fromkeys(("read", "rank", "initial"), 0.0)
        self._initial_cliques = 0

    def follow(self) -> None:
        """Apply the whole stream, save the graph and draw the plot."""
        try:
            self._follow_and_save()
        except (BrokenPipeError, signals.Interrupted) as ending:
            batches, rows = self._job.stream.totals()[:2] if self._job.stream else (0, 0)
            reached = f"after batch {batches}, row {rows}" if batches else "before the first batch"
            if batches:
                self._draw(f"stopped early, {reached}")
            unfinished = " and ".join(filter(None, map(self._flags.get, ("save_graph", "plot"))))
            if unfinished and isinstance(ending, BrokenPipeError):
                # The reader has all that it wants, but whoever wants those files does not.
                raise Error(
                    f"the output was closed {reached}, so the rest of the stream is missing "
                    f"from {unfinished}"
                ) from ending
            raise
        self._draw()

    def _follow_and_save(self) -> None:
        try:
            with self._job as job:
                self._start()
                name, journal = self._flags["output"], job.journal
                with open_live_output(
                    name,
                    durable=job.saved is not None or journal is not None,  # Neither may outlast it.
                    start=journal.position if journal and self._is_to_file else None,
                ) as output:
                    if journal is not None and output.appender is not None:
                        journal.watch(output.appender, name)
                    try:
                        self._follow(self._reporter.beside(output))
                    finally:
                        signals.hold()  # Until the output is ended, and the graph saved.
        finally:
            signals.release()

    def _draw(self, remark: str = "") -> None:
        if self._flags["plot"] is not None:
            has_dates = self._stream.has_dates if self._job.is_timed else None
            plot_changes(self._flags["plot"], self._points(), has_dates, remark)

    def _points(self) -> Iterator[ChangePoint]:
        """Of the rows that --count wrote in this run."""
        reports, totals = list(self._stream.reports()), self._stream.totals()
        cliques = self._initial_cliques + totals.new - totals.gone
        cliques -= sum(report.new - report.gone for report in reports)
        for batch, report in enumerate(reports, self._job.resumed_batches + 1):
            cliques += report.new - report.gone
            if (when := report.time if self._job.is_timed else batch) is not None:
                yield ChangePoint(when, report.new, report.gone, cliques)

    def stats(self) -> dict[str, object]:
        """The figures for --stats."""
        total, journal = self._stream.totals(), self._job.journal
        seconds = {**self._seconds, "search": total.seconds}
        seconds["read"] += self._job.intake.read_seconds
        return {
            **self._stream.figures(),
            "cliques": self._initial_cliques + total.new - total.gone,
            "complete": True,
            "threads": self._threads,
            "kernel": self._kernel,
            "rows": total.rows if journal is None else journal.held.rows,
            "batches": total.batches,
            "late": total.late_rows,
            "inserted": total.inserted,
            "deleted": total.deleted,
            "new": total.new,
            "gone": total.gone,
            "seconds": {name: round(value, 6) for name, value in seconds.items()},
        }

    def _start(self) -> None:
        job, start = self._job, time.perf_counter()
        graph = job.initial_graph(reading_progress(self._reporter))
        self._seconds["read"] = time.perf_counter() - start
        if self._flags["initial"] is not None and (self._flags["count"] or self._flags["stats"]):
            self._count_initial_cliques(graph)
        self._stream = stream = Stream(graph, job.query, self._threads)
        if job.query.min_size <= 1 and job.query.max_size != 0:
            dropped_isolated = graph.core.vertex_count - stream.figures()["vertices"]
            self._initial_cliques -= dropped_isolated
        job.take_initial_times(stream)
        name = self._flags["output"]
        with explaining_failure(name):
            self._is_to_file = locate(name).is_file
        output = os.path.basename(name) if self._is_to_file else "-"
        job.start(stream, {"output": output, "output_format": self._format}, self._show_rows)
        job.intake.reads_ahead = True
        if self._flags["plot"] is not None:
            stream.keep_reports()

    def _show_rows(self, rows: int) -> None:
        self._reporter.progress(f"reading, {quantity(rows)} rows so far")

    def _count_initial_cliques(self, graph: LabelledGraph) -> None:
        sizes = {name: self._flags[name] for name in ("min_size", "max_size")}
        with new_job({**sizes, "threads": self._threads}) as job:
            job.load(graph)
            advice = "only --count and --stats need this count"
            progress = search_progress(self._reporter, advice, job.query)
            self._initial_cliques = counts_of(job, "total", progress).cliques
        effort = job.effort()
        self._seconds.update(rank=effort.rank_seconds, initial=effort.search_seconds)

    def _follow(self, output: Output) -> None:
        progress = BatchProgress(self._reporter, self._stream.searched)
        lines = ChangeLines(
            self._stream,
            output,
            output_format=self._format,
            sorted=self._flags["sorted"],
            is_timed=self._job.is_timed,
            initial_cliques=self._initial_cliques if self._flags["count"] else None,
        )

        def meanwhile() -> None:
            progress.show()
            self._job.meanwhile()

        for _ in self._job.runs(lambda: progress.show(searching=False)):
            progress.restart_clock()
            lines.write_some(meanwhile)
        lines.begin()  # An empty stream has an empty answer, which replaces an older file too.
