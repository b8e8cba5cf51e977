"""The steps that the commands on a static graph share: open, read, prepare and report."""

from __future__ import annotations

import contextlib
import time
from collections.abc import Callable, Iterator
from typing import Any

from parmce._api.files import check_files
from parmce._api.jobs import load_files, new_job
from parmce._errors import TimeLimit
from parmce._execution.job import Job, Progress, describe
from parmce._questions import Answer
from parmce._questions.listing import Listing
from parmce._system.build import kernel_name
from parmce._system.signals import Interrupted
from parmce._system.threads import start_threads
from parmce._write import Output, open_output
from parmce._write.table import Table, spelled_labels, write_table
from parmce.cli.output_format import choose_format
from parmce.cli.progress import reading_progress, search_progress
from parmce.cli.reporter import Reporter

_MOST_MEMBERS_TOLD = 1000


class StaticRun:
    """A job whose graph has been read, and where its answer and its progress go."""

    def __init__(self, job: Job, output: Output, output_format: str, reporter: Reporter) -> None:
        self.job, self.reporter = job, reporter
        self.output, self.output_format = reporter.beside(output), output_format
        self.leaves_output = False  # Even if the time limit stops it.
        self.answer: Answer | None = None  # For --stats.
        self.more_stats: dict[str, object] = {}
        self.draw: Callable[[str], None] | None = None  # Given the file of --plot.
        start = time.perf_counter()
        load_files(job, job.options["source"], reading_progress(reporter))
        self._read_seconds = time.perf_counter() - start

    def progress(self, advice: str) -> Progress | None:
        """Shows the job's progress, and gives the advice if it will take ages."""
        return search_progress(self.reporter, advice, self.job.query)

    def write_cliques(self, listing: Listing) -> None:
        listing.write(self.job.graph, self.output, self.output_format)

    def write_table(self, table: Table) -> None:
        write_table(table, self.output_format, self.output, self.job.threads)

    def tell_best_so_far(self) -> None:
        """For a run that is interrupted, whose output must not look like an answer."""
        best, clique = self.job.best(), self.job.best_clique()
        if best is None:
            return
        self.reporter.tell(f"interrupted; {describe(best, self.job.query)}")
        if len(clique) > _MOST_MEMBERS_TOLD:
            self.reporter.tell("to have it written, end the search with --time-limit")
        elif clique:
            members = spelled_labels(self.job.graph.text_labels(), clique)
            self.reporter.tell(f"its members: {' '.join(members)}")

    def stats(self) -> dict[str, object]:
        """The figures for --stats, once the answer has been taken or time has run out."""
        effort, answer, best = self.job.effort(), self.answer, self.job.best()
        return {
            **self.job.graph.figures(),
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
def static_run(flags: dict[str, Any]) -> Iterator[StaticRun]:
    """Whatever can fail at once does so before a long read."""
    output, plot, resume = flags["output"], flags.get("plot"), flags.get("resume")
    with Reporter(flags) as reporter:
        threads = start_threads(flags["threads"], reporter.note)
        job = new_job({**flags, "threads": threads}, reporter.note)
        output_format = choose_format(flags.get("output_format"), output)
        check_files(flags["source"], job.options)
        kernel_name()
        if "scheduler" in job.options:
            _silence_dask()
        ending: BrokenPipeError | TimeLimit | None = None
        with job, contextlib.suppress(TimeLimit):
            partial = job.partial_name
            with open_output(output, durable=bool(partial), partial_name=partial) as destination:
                run = StaticRun(job, destination, output_format, reporter)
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
