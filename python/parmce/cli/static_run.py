"""The steps that the commands on a static graph share: open, read, prepare and report."""

from __future__ import annotations

import contextlib
import time
from collections.abc import Callable, Iterator
from typing import Any

from parmce._execution import Execution
from parmce._graph import Graph
from parmce._input import read
from parmce._output import Output, open_output
from parmce._query import Query
from parmce._questions import Answer, AnswerType, Question
from parmce._threads import start_threads
from parmce.cli.files import check_files
from parmce.cli.options import take
from parmce.cli.progress import reading_progress, search_progress
from parmce.cli.reporter import Reporter


class StaticRun:
    """A graph that has been read, the job on it, and where to write."""

    def __init__(
        self,
        source: str,
        execution: Execution,
        output: Output,
        reporter: Reporter,
        input_options: dict[str, Any],
    ) -> None:
        self.output = reporter.beside(output)
        self.reporter = reporter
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
        self._read_seconds = time.perf_counter() - start
        self._job = execution.job(self.graph)
        self.draw: Callable[[str], None] | None = None  # Given the file of --plot.

    def ask(self, question: Question[AnswerType], advice: str) -> AnswerType:
        """Show the job's progress meanwhile, and give `advice` if it will take ages."""
        job = self._job
        answer = job.ask(question, search_progress(self.reporter, advice, lambda: job.head_start))
        self._answer: Answer = answer
        return answer

    def stats(self) -> dict[str, object]:
        """The figures for --stats, once the answer has been taken."""
        effort = self._job.effort()
        return {
            **self.graph._figures(),
            "cliques": self._answer.cliques,
            "complete": self._answer.complete,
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
    plot: str | None = None,
    resume: str | None = None,
    scheduler: str | None = None,
    **options: Any,
) -> Iterator[StaticRun]:
    """Take a command's shared options. Whatever can fail at once does so before a long read."""
    query = take(Query, options)
    check_files(source, output, plot=plot, resume=resume)
    if scheduler is not None:
        _silence_dask()
    with Reporter(progress=progress, quiet=quiet, stats=stats) as reporter:
        threads = start_threads(threads, reporter.note)
        closed_pipe = None
        with Execution(
            query, threads=threads, resume=resume, scheduler=scheduler, note=reporter.note
        ) as execution:
            partial = execution.folder.partial_name if execution.folder else None
            with open_output(output, durable=bool(partial), partial_name=partial) as destination:
                run = StaticRun(source, execution, destination, reporter, options)
                try:
                    yield run
                    figures = run.stats()
                except BrokenPipeError as error:
                    closed_pipe = error
        # Last, so that a failure to draw does not cost the result.
        if plot is not None and run.draw is not None:
            run.draw(plot)
        if closed_pipe is not None:
            raise closed_pipe
        reporter.stats(lambda: figures)


def _silence_dask() -> None:
    """It logs tracebacks for failures that the command reports in a line."""
    import logging
    import warnings

    logging.disable(logging.CRITICAL)
    warnings.filterwarnings("ignore", module="(dask|distributed|tornado)")
