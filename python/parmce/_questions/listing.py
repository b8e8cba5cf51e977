"""The cliques themselves, as lines of text or as vertex numbers."""

from __future__ import annotations

import contextlib
import math
import os
from collections.abc import Callable, Generator, Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

from parmce import _core
from parmce._checks import natural, settle
from parmce._errors import Error
from parmce._graph import Graph
from parmce._questions import Encoded, Run, SplittableQuestion
from parmce._questions.query import Query
from parmce._write.lines import sort_folder, tokens_for

if TYPE_CHECKING:
    from typing_extensions import Buffer

    from parmce._write import Output
    from parmce._write.compression import Compress

# The members (uint32) and the offsets (int64, from 0) of some cliques, a block at a time.
Blocks: TypeAlias = "Generator[tuple[Buffer, Buffer], None, None]"

_LENGTH_BYTES = 8


class Listing:
    """Cliques that are found as they are taken: once, by `write` or by `blocks`.

    After that `cliques` is known, and how it ended: `complete`; `has_more` than the limit;
    `ran_out_of_time`; or none of these, if time ran out only after the limit was reached. Given
    finished `parts` or `communities`, it lists those and does not search.
    """

    def __init__(
        self,
        run: Run,
        question: ListQuestion,
        parts: Iterator[bytes] | None = None,
        communities: _core.communities.Communities | None = None,
    ) -> None:
        self._run, self._question = run, question
        self._parts, self._communities = parts, communities
        self.cliques = 0
        self.complete = self.has_more = self.ran_out_of_time = False
        self._is_whole_answer = True

    @classmethod
    def of_clique(
        cls, clique: tuple[int, ...], graph: Graph, query: Query, question: ListQuestion
    ) -> Listing:
        """A maximal clique of the query's graph, or none if it is empty: it alone holds itself."""
        holding = Query(containing=clique, complement=query.complement)
        core = graph._graph if clique else _core.graph.Graph(bytes(8), b"", 0, 0)
        listing = cls(Run(_core.search.Search(core, holding, 1), 1), question)
        listing._is_whole_answer = False
        return listing

    def write(self, graph: Graph, output: Output, output_format: str = "text") -> None:
        """Write the cliques' lines, after the format's header."""
        from parmce._write.formats import PARQUET

        if output_format == PARQUET:
            from parmce._write.parquet import write_parquet

            with contextlib.closing(self.blocks()) as blocks:
                return write_parquet(blocks, graph._text_labels(), output.write, self._run.threads)
        with self._started(tokens_for(graph, output_format), output.compress) as listing:
            listing.write_to(output.target)

    def blocks(self, *, tells_of_more: bool = True) -> Blocks:
        """Without `tells_of_more` it may save the search that would make `complete` true."""
        process = os.getpid()
        with self._started(None, None, tells_of_more) as listing:
            while block := listing.next_arrays():
                yield block
                if os.getpid() != process:
                    raise Error("a listing cannot go on in a forked process; start a new one there")

    @contextlib.contextmanager
    def _started(
        self,
        tokens: _core.listing.Tokens | None,
        compress: Compress | None,
        tells_of_more: bool = True,
    ) -> Iterator[_core.listing.Producer]:
        process = os.getpid()
        listing = _core.listing.Producer(
            self._run,
            limit=self._question.limit,
            sort_folder=sort_folder() if self._question.sorted else None,
            tokens=tokens,
            tells_of_more=tells_of_more,
            finished_parts=self._parts,
            communities=self._communities,
            compress=compress,
        )
        try:
            yield listing
        finally:
            if os.getpid() == process:
                listing.close()
            else:  # Its threads stayed in the parent, so it would wait for them in vain.
                _core.objects.keep_for_ever(listing)
        self.cliques, self.complete = listing.cliques, listing.complete and self._is_whole_answer
        self.has_more, self.ran_out_of_time = listing.has_more, listing.ran_out_of_time


@dataclass(frozen=True)
class ListQuestion(SplittableQuestion[Listing]):
    limit: int | None = None
    sorted: bool = False

    winds_up = True

    def __post_init__(self) -> None:
        limit = None if self.limit is None else min(natural("limit", self.limit), 2**63)
        settle(self, limit=limit, sorted=bool(self.sorted))

    def answer(self, run: Run) -> Listing:
        return Listing(run, self)

    def answer_from(self, optimum: tuple[int, ...], graph: Graph, query: Query) -> Listing | None:
        is_enough = self.limit == 1 and not self.sorted
        return Listing.of_clique(optimum, graph, query, self) if is_enough else None

    def encode(self, run: Run, write: Callable[[bytes], object]) -> int:
        """All its cliques in packed blocks (cpp/io/output/packed.hpp), each after its length."""

        def write_block(block: bytes) -> None:
            write(len(block).to_bytes(_LENGTH_BYTES, "little"))
            write(block)

        with contextlib.closing(_core.listing.Producer(run, packed=True)) as listing:
            listing.write_to(write_block)
        return listing.cliques

    def merge(self, run: Run, parts: Iterable[Encoded | None]) -> Listing:
        return Listing(run, self, _packed_blocks(parts))

    def work(self, query: Query) -> str:
        return "listing"

    def to_json(self) -> dict[str, Any]:
        return {"command": "enumerate", **vars(self)}

    @property
    def is_gradual(self) -> bool:
        return True

    @property
    def enough_cliques(self) -> float:
        # One beyond the limit shows that more exist.
        return math.inf if self.limit is None or self.sorted else self.limit + 1


def _packed_blocks(parts: Iterable[Encoded | None]) -> Iterator[bytes]:
    for part in parts:
        if part is None:
            yield b""
            continue
        end = 0
        while end < len(part.payload):
            start = end + _LENGTH_BYTES
            end = start + int.from_bytes(part.payload[end:start], "little")
            yield part.payload[start:end]
