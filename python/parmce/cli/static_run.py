"""The steps that the commands on a static graph share: open, read, prepare and report."""

from __future__ import annotations

import contextlib
import time
from collections.abc import Callable, Iterator
from typing import IO, Any

from parmce._graph import Graph
from parmce._jobs import VENUE_OPTIONS, Venue
from parmce._options import size_bounds
from parmce._output import Output, open_output
from parmce._search import Outcome, Progress
from parmce._threads import start_threads
from parmce.cli.files import check_files
from parmce.cli.progress import quantity, search_progress
from parmce.cli.reporter import Reporter

_QUERY_OPTIONS = ("ranking", "min_size", "max_size", "containing", "largest")


def read_reporting(source: str | IO[bytes], reporter: Reporter, **input_options: Any) -> Graph:
    """Read a graph, with the reader's notes and progress on standard error."""
    from parmce._input import read

    def show(bytes_read: int) -> None:
        reporter.progress(f"reading, {quantity(bytes_read)}B so far")

    return Graph._wrap(*read(source, note=reporter.note, progress=show, **input_options))


class StaticRun:
    """A graph that has been read, the job on it, and where to write."""

    def __init__(
        self, source: str, venue: Venue, output: Output, reporter: Reporter, options: dict[str, Any]
    ) -> None:
        query = _take(options, _QUERY_OPTIONS)
        self.output = reporter.beside(output)
        self.reporter = reporter
        start = time.perf_counter()
        self.graph = read_reporting(source, reporter, **options)
        self.read_seconds = time.perf_counter() - start
        self.job = venue.job(self.graph, **query)
        self.outcome: Outcome | None = None
        self.draw: Callable[[str], None] | None = None  # Given the file of --plot.

    def progress(self, advice: str) -> Progress | None:
        """Shows the job's progress, and gives `advice` if it will take ages."""
        return search_progress(self.reporter, advice, lambda: self.job.head_start)

    def stats(self) -> dict[str, object]:
        """The figures for --stats, once the command has set `outcome`."""
        assert self.outcome is not None
        graph = self.graph._graph
        return {
            "vertices": graph.vertex_count,
            "edges": graph.edge_count,
            "self_loops": graph.self_loops,
            "duplicate_edges": graph.duplicate_edges,
            "cliques": self.outcome.cliques,
            "complete": self.outcome.complete,
            "threads": self.outcome.threads,
            **self.job.stats(),
            "seconds": {
                "read": round(self.read_seconds, 6),
                "rank": round(self.job.search.rank_seconds, 6),
                "search": round(self.outcome.seconds, 6),
            },
        }


@contextlib.contextmanager
def static_run(
    source: str,
    *,
    output: str,
    plot: str | None = None,
    progress: bool | None,
    quiet: bool,
    stats: bool,
    **rest: Any,
) -> Iterator[StaticRun]:
    """Take a command's shared options. Whatever can fail at once does so before a long read."""
    size_bounds(rest.get("min_size"), rest.get("max_size"))
    where = _take(rest, VENUE_OPTIONS)
    check_files(source, output, plot=plot, resume=where.get("resume"))
    if where.get("scheduler") is not None:
        _silence_dask()
    with Reporter(progress=progress, quiet=quiet, stats=stats) as reporter:
        rest["threads"] = start_threads(rest["threads"], reporter.note)
        closed_pipe = None
        with Venue(threads=rest["threads"], note=reporter.note, **where) as venue:
            partial = venue.folder.partial_name if venue.folder else None
            with open_output(output, durable=bool(partial), partial_name=partial) as destination:
                run = StaticRun(source, venue, destination, reporter, rest)
                try:
                    yield run
                except BrokenPipeError as error:
                    closed_pipe = error
        # Last, so that a failure to draw does not cost the result.
        if plot is not None and run.draw is not None:
            run.draw(plot)
        if closed_pipe is not None:
            raise closed_pipe
        reporter.stats(run.stats)


def _take(options: dict[str, Any], names: tuple[str, ...]) -> dict[str, Any]:
    return {name: options.pop(name) for name in names if name in options}


def _silence_dask() -> None:
    """It logs tracebacks for failures that the command reports in a line."""
    import logging
    import warnings

    logging.disable(logging.CRITICAL)
    warnings.filterwarnings("ignore", module="(dask|distributed|tornado)")
