"""The steps that the commands on a static graph share: open, read, prepare and report."""

from __future__ import annotations

import contextlib
import time
from collections.abc import Iterator
from typing import Any

from parmce._graph import Graph
from parmce._options import size_bounds
from parmce._output import Output, open_output
from parmce._search import Outcome, Search
from parmce.cli.progress import quantity
from parmce.cli.reporter import Reporter

_QUERY_OPTIONS = ("algorithm", "ranking", "min_size", "max_size", "containing", "largest")


def read_reporting(source: str, reporter: Reporter, **input_options: Any) -> Graph:
    """Read a graph, with the reader's notes and progress on standard error."""
    from parmce._input import read

    def show(bytes_read: int) -> None:
        reporter.progress(f"reading, {quantity(bytes_read)}B so far")

    return Graph._wrap(*read(source, note=reporter.note, progress=show, **input_options))


class StaticRun:
    """A graph that has been read, the prepared search, and where to write."""

    def __init__(
        self, source: str, output: Output, reporter: Reporter, options: dict[str, Any]
    ) -> None:
        query = {name: options.pop(name) for name in _QUERY_OPTIONS if name in options}
        size_bounds(query.get("min_size"), query.get("max_size"))  # Fail before a long read.
        self.output = reporter.beside(output)
        self.reporter = reporter
        start = time.perf_counter()
        self.graph = read_reporting(source, reporter, **options)
        self.read_seconds = time.perf_counter() - start
        self.search = Search(self.graph, threads=options["threads"], **query)
        self.outcome: Outcome | None = None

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
            "kernel": self.search.kernel,
            "seconds": {
                "read": round(self.read_seconds, 6),
                "rank": round(self.search.rank_seconds, 6),
                "search": round(self.outcome.seconds, 6),
            },
        }


@contextlib.contextmanager
def static_run(
    source: str, *, output: str | None, progress: bool | None, quiet: bool, stats: bool, **rest: Any
) -> Iterator[StaticRun]:
    """Take a command's shared options. The output is opened first, so a bad path fails at once."""
    with Reporter(progress=progress, quiet=quiet, stats=stats) as reporter:
        with open_output(output) as destination:
            run = StaticRun(source, destination, reporter, rest)
            yield run
        reporter.stats(run.stats)
