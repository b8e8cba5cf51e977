"""The cliques themselves, as lines of text or as vertex numbers."""

from __future__ import annotations

import contextlib
import math
import os
from collections.abc import Callable, Generator, Iterable, Iterator
from typing import TYPE_CHECKING, Any, TypeVar

from parmce import _core
from parmce._core.listing import Producer
from parmce._errors import Error
from parmce._labelled_graph import LabelledGraph
from parmce._questions import Encoded, Run, SplittableQuestion
from parmce._questions.query import Query
from parmce._system.scratch import sort_folder

if TYPE_CHECKING:
    from typing_extensions import Buffer

    from parmce._write import Output
    from parmce._write.compression import Compress

Block = TypeVar("Block")

_LENGTH_BYTES = 8


class Listing:
    """Cliques that are found as they are taken: once, by `write` or by `blocks`.

    After that `cliques` is known, and how it ended: `complete`; `has_more` than the limit;
    `ran_out_of_time`; or `may_have_more`, if the look for one past the limit was cut short. Given
    finished `parts` or `communities`, it lists those and does not search. If it is given
    `scores` before it is taken, it writes those too.
    """

    cliques = 0
    scores: _core.listing.Scores | None = None
    _ending = ""
    _is_whole_answer = True

    def __init__(
        self,
        run: Run,
        question: ListQuestion,
        parts: Iterator[bytes] | None = None,
        communities: _core.communities.Communities | None = None,
    ) -> None:
        self._run, self._question = run, question
        self._parts, self._communities = parts, communities

    @property
    def complete(self) -> bool:
        return self._ending == "complete" and self._is_whole_answer

    @property
    def has_more(self) -> bool:
        return self._ending == "limit"

    @property
    def may_have_more(self) -> bool:
        return self._ending == "enough"

    @property
    def ran_out_of_time(self) -> bool:
        return self._ending == "deadline"

    @classmethod
    def of_clique(
        cls, clique: tuple[int, ...], graph: LabelledGraph, query: Query, question: ListQuestion
    ) -> Listing:
        """A maximal clique of the query's graph, or none if it is empty: it alone holds itself."""
        holding = Query(containing=clique, complement=query.complement)
        core = (graph if clique else LabelledGraph.empty()).core
        listing = cls(Run(_core.search.Search(core, holding, 1), 1), question)
        listing._is_whole_answer = False
        return listing

    def write(self, graph: LabelledGraph, output: Output, output_format: str = "text") -> None:
        """Write the cliques' lines, after the format's header."""
        from parmce._write.formats import PARQUET

        if output_format == PARQUET:
            from parmce._write.parquet import write_parquet

            labels, is_scored = graph.text_labels(), self.scores is not None
            with contextlib.closing(self.blocks(self.next_arrays)) as blocks:
                return write_parquet(blocks, labels, is_scored, output.write, self._run.threads)
        tokens = _core.listing.Tokens(graph.text_labels(), output_format)
        with contextlib.closing(self._start(True, tokens, output.compress)) as producer:
            producer.write_to(output.target)
        self.cliques, self._ending = producer.outcome()

    def next_arrays(self, producer: Producer) -> tuple[Buffer, Buffer, list[float] | None] | None:
        """For `blocks`: the members, the offsets and any scores."""
        arrays = producer.next_arrays()
        return arrays and (*arrays, producer.scores() if self.scores else None)

    def blocks(
        self, take: Callable[[Producer], Block | None], tells_of_more: bool = True
    ) -> Generator[Block, None, None]:
        """What `take` makes of each block of cliques.

        Without `tells_of_more` it may save the search that would make `complete` true.
        """
        process, producer = os.getpid(), self._start(tells_of_more, None, None)
        try:
            while block := take(producer):
                yield block
                if os.getpid() != process:
                    raise Error("a listing cannot go on in a forked process; start a new one there")
        finally:
            if os.getpid() == process:
                producer.close()
            else:  # Its threads stayed in the parent, so it would wait for them in vain.
                _core.objects.keep_for_ever(producer)
        self.cliques, self._ending = producer.outcome()

    def _start(
        self, tells_of_more: bool, tokens: _core.listing.Tokens | None, compress: Compress | None
    ) -> Producer:
        question = self._question
        folder = sort_folder() if question.sorted else None
        return Producer(
            self._run, False, question.limit, folder, tells_of_more, tokens, compress,
            self._parts, self._communities, self.scores, question.top, question.best_per_vertex,
        )  # fmt: skip


class ListQuestion(SplittableQuestion[Listing]):
    winds_up = True
    top: int | None = None
    best_per_vertex = False

    def __init__(self, limit: int | None = None, sorted: bool = False) -> None:
        self.limit, self.sorted = limit, sorted

    def answer(self, run: Run) -> Listing:
        return Listing(run, self)

    def answer_from(
        self, optimum: tuple[int, ...], graph: LabelledGraph, query: Query
    ) -> Listing | None:
        is_enough = self.limit == 1 and not self.sorted
        return Listing.of_clique(optimum, graph, query, self) if is_enough else None

    def encode(self, run: Run, write: Callable[[bytes], object]) -> int:
        """All its cliques in packed blocks (cpp/io/output/packed.hpp), each after its length."""

        def write_block(block: bytes) -> None:
            write(len(block).to_bytes(_LENGTH_BYTES, "little"))
            write(block)

        with contextlib.closing(Producer(run, True)) as listing:
            listing.write_to(write_block)
        return listing.outcome()[0]

    def merge(self, run: Run, parts: Iterable[Encoded | None]) -> Listing:
        return Listing(run, self, _packed_blocks(parts))

    def to_json(self) -> dict[str, Any]:
        return {"command": "enumerate", **vars(self)}

    @property
    def is_gradual(self) -> bool:
        return True

    @property
    def enough_cliques(self) -> float:
        # One beyond the limit shows that more exist.
        return math.inf if self.limit is None or self.sorted else self.limit + 1


class TopQuestion(ListQuestion):
    """The `top` best cliques, or without that the best for each vertex. It is never split."""

    has_forecast = False

    def __init__(self, top: int | None) -> None:
        super().__init__()
        self.top, self.best_per_vertex = top, top is None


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
