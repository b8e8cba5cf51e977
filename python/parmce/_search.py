"""A question about a static graph, checked and prepared once, then answered whole or in parts."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Literal, NamedTuple

from parmce import _core
from parmce._errors import OptionError
from parmce._graph import Graph
from parmce._options import choose, natural, size_bounds
from parmce._threads import resolve_threads

ALGORITHMS = ("parmce", "parttt", "ttt", "peco")
RANKINGS = ("degree", "degeneracy", "triangles")
OUTPUT_FORMATS = ("text", "jsonl", "csv")
DEFAULT_RANKING = "degree"
CSV_HEADER = b"clique,vertex\n"

CountBy = Literal["total", "size", "vertex"]
# Told the cliques so far, and the estimated fraction of the work that is done.
Progress = Callable[[float, float], None]


class Part(NamedTuple):
    """Shard `number`, from 0, of `parts`; halved once for each "0" or "1" of `halves`."""

    number: int = 0
    parts: int = 1
    halves: str = ""


WHOLE = Part()


class Outcome(NamedTuple):
    """What one run of a search found, and what it took."""

    cliques: int
    complete: bool
    threads: int
    seconds: float


class Counts(NamedTuple):
    """An outcome with the table that was asked for. The last two are indexed by vertex."""

    outcome: Outcome
    by_size: dict[int, int]
    vertex_cliques: list[int]
    vertex_largest: list[int]


class Search:
    """Several threads may run one search at once."""

    def __init__(
        self,
        graph: Graph,
        *,
        threads: int | None = None,
        algorithm: str = "parmce",
        ranking: str | None = None,
        min_size: int | None = None,
        max_size: int | None = None,
        containing: Iterable[Hashable] = (),
        largest: bool = False,
        tuning: _core.search.Tuning | None = None,
        largest_size: int | None = None,
        search_order: Sequence[int] = (),
    ) -> None:
        self.graph = graph
        self.threads = resolve_threads(threads)
        self.algorithm = algorithm
        self.ranking = DEFAULT_RANKING if ranking is None else ranking
        self.kernel = _core.search.kernel()
        query = _core.search.Query(
            choose("algorithm", algorithm, _core.search.Algorithm.__members__),
            choose("ranking", self.ranking, _core.search.Ranking.__members__),
            *size_bounds(min_size, max_size),
            graph._vertices_of(containing),
            bool(largest),
            tuning or _core.search.Tuning(),
            largest_size,
            search_order,
        )
        self._search = _core.search.Search(graph._graph, query, self.threads)
        self.rank_seconds = self._search.rank_seconds
        self.largest_size = self._search.largest_size

    def count(
        self,
        by: CountBy = "total",
        *,
        visit: bool = False,
        part: Part = WHOLE,
        progress: Progress | None = None,
    ) -> Counts:
        """Count the cliques; with `visit`, by reaching each one."""
        run = self.run(part, progress)
        result = run.count(_core.search.CountBy.__members__[by], bool(visit))
        return Counts(self._outcome(run, result[0]), *result[1:])

    def write(
        self,
        output: int | Callable[[bytes], object],
        tokens: _core.listing.Tokens,
        options: _core.listing.ListOptions,
        *,
        part: Part = WHOLE,
        progress: Progress | None = None,
    ) -> Outcome:
        """Write the cliques' lines, with no header, to a file descriptor or a callable."""
        return self.write_run(self.run(part, progress), output, tokens, options)

    def write_run(
        self,
        run: _core.search.Run,
        output: int | Callable[[bytes], object],
        tokens: _core.listing.Tokens | None,
        options: _core.listing.ListOptions,
    ) -> Outcome:
        """`write`, for a run that the caller has set up."""
        listing = _core.listing.Listing(run, tokens, options)
        try:
            listing.write_to(output)
        finally:
            listing.close()
        return self._outcome(run, listing.cliques, listing.complete)

    def arrays(
        self, options: _core.listing.ListOptions, *, part: Part = WHOLE
    ) -> _core.listing.Listing:
        """Start listing vertex numbers. The caller drains `next_arrays`, and must `close`."""
        return _core.listing.Listing(self.run(part, None), None, options)

    def profile(
        self, thread_counts: Sequence[int], progress: Progress | None = None
    ) -> tuple[Outcome, list[float], _core.search.Replay, _core.search.Replay]:
        """Visit every clique; return each subproblem's seconds and replays as ParMCE and PECO."""
        run = self.run(WHOLE, progress)
        total, subproblem_seconds, parmce, peco = run.profile(thread_counts)
        return self._outcome(run, total), subproblem_seconds, parmce, peco

    def run(self, part: Part, progress: Progress | None = None) -> _core.search.Run:
        """One pass over a part, not yet started."""
        if part != WHOLE:
            check_divisible(self.algorithm)
        return _core.search.Run(self._search, self.threads, _core.search.Part(*part), progress)

    def _outcome(self, run: _core.search.Run, cliques: int, complete: bool = True) -> Outcome:
        return Outcome(cliques, complete, run.threads, run.seconds + self._search.largest_seconds)


def check_divisible(algorithm: str) -> None:
    """Refuse an algorithm that has no plan of parts."""
    if algorithm in ("ttt", "parttt"):
        raise OptionError(
            f"a job is split along the subproblems of parmce and peco, and {algorithm} has none"
        )


def list_options(limit: int | None = None, sort: bool = False) -> _core.listing.ListOptions:
    """The options of a listing. A sort spills to the system's temporary folder."""
    options = _core.listing.ListOptions()
    if limit is not None:
        options.limit = min(natural("limit", limit), 2**63)
    if sort:
        import tempfile

        options.sort_directory = tempfile.gettempdir()
    return options


def tokens_for(graph: Graph, output_format: str) -> _core.listing.Tokens:
    """Each vertex's label as `output_format` spells it."""
    known = _core.listing.OutputFormat.__members__
    return _core.listing.Tokens(graph._text_labels(), choose("output_format", output_format, known))
