"""A search, or one shard of it, that runs here in one go."""

from __future__ import annotations

from typing import Any

from parmce import _core
from parmce._graph import Graph
from parmce._output import Output
from parmce._search import (
    CSV_HEADER,
    CountBy,
    Counts,
    Outcome,
    Part,
    Progress,
    Search,
    list_options,
    tokens_for,
)


class Job:
    """`query` holds the keyword arguments of a `Search`."""

    # The cliques, and the fraction of the work, that earlier runs had finished.
    head_start = (0.0, 0.0)

    def __init__(self, graph: Graph, shard: Part, query: dict[str, Any]) -> None:
        self._graph, self._shard, self._query = graph, shard, query

    def prepare(self) -> None:
        """Reduce and rank the graph, which sets `search`."""
        self.search = Search(self._graph, **self._query)

    def count(self, by: CountBy, *, visit: bool, progress: Progress | None = None) -> Counts:
        """Count the cliques; with `visit`, by reaching each one."""
        return self.search.count(by, visit=visit, part=self._shard, progress=progress)

    def write(
        self,
        output: Output,
        output_format: str,
        *,
        limit: int | None,
        sort: bool,
        progress: Progress | None = None,
    ) -> Outcome:
        """Write the cliques' lines, after the format's header."""
        options, tokens = list_options(limit, sort), tokens_for(self._graph, output_format)
        run = self._run_to_list(output_format, options, progress)
        if output_format == "csv":
            output.write(CSV_HEADER)
        return self._finish(self.search.write_run(run, output.target, tokens, options))

    def arrays(self, options: _core.listing.ListOptions) -> _core.listing.Listing:
        """Start listing vertex numbers. The caller drains `next_arrays`, and must `close`."""
        return _core.listing.Listing(self._run_to_list("text", options, None), None, options)

    def stats(self) -> dict[str, object]:
        """What --stats should say of how the job ran."""
        return {"kernel": self.search.kernel}

    def _run_to_list(
        self, output_format: str, options: _core.listing.ListOptions, progress: Progress | None
    ) -> _core.search.Run:
        return self.search.run(self._shard, progress)

    def _finish(self, outcome: Outcome) -> Outcome:
        return outcome
