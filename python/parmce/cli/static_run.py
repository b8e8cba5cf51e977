"""The steps that the commands on a static graph share: open, read, prepare and report."""

from __future__ import annotations

import contextlib
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from parmce._errors import TimeLimit
from parmce._execution import Execution
from parmce._execution.job import describe
from parmce._graph import Graph
from parmce._questions import Answer, AnswerType, Question
from parmce._questions.listing import Listing
from parmce._questions.query import Query
from parmce._read import read, read_weights
from parmce._system.signals import Interrupted
from parmce._system.threads import start_threads
from parmce._write import Output, open_output
from parmce._write.lines import tokens_for
from parmce._write.table import Table, write_table
from parmce.cli.files import check_files
from parmce.cli.options import take
from parmce.cli.output_format import choose_format
from parmce.cli.progress import reading_progress, search_progress
from parmce.cli.reporter import Reporter

_MOST_MEMBERS_TOLD = 1000


class StaticRun:
    """A graph that has been read, the job on it, and where to write."""

    def __init__(
        self,
        source: str,
        execution: Execution,
        output: Output,
        output_format: str,
        reporter: Reporter,
        input_options: dict[str, Any],
    ) -> None:
        self.output, self.output_format = reporter.beside(output), output_format
        self.reporter = reporter
        self.leaves_output = False  # Even if the time limit stops it.
        start = time.perf_counter()
        self.graph = Graph._wrap(
            *read(
                source,
                threads=execution.threads,
                note=reporter.note,
                progress=reading_progress(reporter),
                **input_options,
            )
        )
        self.job = execution.job(self.graph)
        self._read_seconds = time.perf_counter() - start
        self._answer: Answer | None = None
        self.more_stats: dict[str, object] = {}
        self.draw: Callable[[str], None] | None = None  # Given the file of --plot.

    def ask(self, question: Question[AnswerType], advice: str | None) -> AnswerType:
        """With `advice`, show the job's progress, and give the advice if it will take ages."""
        progress = search_progress(self.reporter, advice, self.job.query) if advice else None
        self._answer = answer = self.job.ask(question, progress)
        return answer

    def write_cliques(self, listing: Listing) -> None:
        listing.write(self.graph, self.output, self.output_format)

    def write_table(self, table: Table) -> None:
        write_table(table, self.output_format, self.output, self.job.execution.threads)

    def tell_best_so_far(self) -> None:
        """For a run that is interrupted, whose output must not look like an answer."""
        best, clique = self.job.best(), self.job.best_clique()
        if best is None:
            return
        self.reporter.tell(f"interrupted; {describe(best, self.job.query)}")
        if len(clique) > _MOST_MEMBERS_TOLD:
            self.reporter.tell("to have it written, end the search with --time-limit")
        elif clique:
            labels = tokens_for(self.graph, "text")
            self.reporter.tell(f"its members: {' '.join(labels[v] for v in clique)}")

    def stats(self) -> dict[str, object]:
        """The figures for --stats, once the answer has been taken or time has run out."""
        effort, answer, best = self.job.effort(), self._answer, self.job.best()
        return {
            **self.graph._figures(),
            "cliques": answer and answer.cliques,
            "complete": answer is not None and answer.complete,
            **({"weight": best and best.found} if self.job.query.heaviest else {}),
            **self.more_stats,
            "threads": effort.threads,
            "kernel": effort.kernel,
            **({"parts": effort.parts} if effort.parts else {}),
            "seconds": {
                "read": round(self._read_seconds, 6),
                "rank": round(effort.rank_seconds, 6),
                "search": round(effort.search_seconds, 6),
            },
        }


@contextlib.contextmanager
def static_run(
    source: str,
    *,
    output: str,
    threads: int | None,
    progress: bool | None,
    quiet: bool,
    stats: bool,
    output_format: str | None = None,
    plot: str | None = None,
    resume: str | None = None,
    scheduler: str | None = None,
    time_limit: float | None = None,
    **options: Any,
) -> Iterator[StaticRun]:
    """Take a command's shared options. Whatever can fail at once does so before a long read."""
    query = take(Query, options)
    output_format = choose_format(output_format, output)
    check_files(source, output, plot=plot, resume=resume, vertex_weights=query.vertex_weights)
    if scheduler is not None:
        _silence_dask()
    with Reporter(progress=progress, quiet=quiet, stats=stats) as reporter:
        threads = start_threads(threads, reporter.note)
        if query.vertex_weights is not None:
            weights = read_weights(query.vertex_weights, options["encoding"], reporter.note)
            query = replace(query, vertex_weights=weights)
        execution = Execution(
            query,
            threads=threads,
            resume=resume,
            scheduler=scheduler,
            time_limit=time_limit,
            note=reporter.note,
        )
        ending: BrokenPipeError | TimeLimit | None = None
        with execution, contextlib.suppress(TimeLimit):
            partial = execution.folder.partial_name if execution.folder else None
            with open_output(output, durable=bool(partial), partial_name=partial) as destination:
                run = StaticRun(source, execution, destination, output_format, reporter, options)
                try:
                    yield run
                    figures = run.stats()
                except BrokenPipeError as error:
                    ending = error
                except Interrupted:
                    run.tell_best_so_far()
                    raise
                except TimeLimit as error:
                    ending, figures = error, run.stats() | {"complete": False}
                    if error.bound is not None:
                        figures["bound"] = error.bound
                    if not run.leaves_output:
                        raise  # So that an older file stays.
        # Last, so that a failure to draw does not cost the result.
        if plot is not None and run.draw is not None:
            run.draw(plot)
        if isinstance(ending, TimeLimit):
            going_on = f"; the same command goes on from {resume}" if resume else ""
            reporter.tell(f"{ending}{going_on}")
        if not isinstance(ending, BrokenPipeError):
            reporter.stats(lambda: figures)
        if ending is not None:
            raise ending


def _silence_dask() -> None:
    """It logs tracebacks for failures that the command reports in a line."""
    import logging
    import warnings

    logging.disable(logging.CRITICAL)
    warnings.filterwarnings("ignore", module="(dask|distributed|tornado)")
