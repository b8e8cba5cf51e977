"""The clique percolation communities. They leave as a listing does."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

from parmce import _core
from parmce._errors import OptionError
from parmce._query import Query
from parmce._questions import Question, Run
from parmce._questions.listing import Listing, ListQuestion


def checked_k(k: int) -> int:
    """The query's `min_size`, for communities of k-cliques."""
    if not hasattr(k, "__index__") or k < 2:
        raise OptionError(f"k must be an integer of 2 or more, not {k!r}")
    return k


@dataclass(frozen=True)
class CommunityQuestion(Question[Listing]):
    """For a query with nothing but a `min_size`, which is k."""

    writing: ListQuestion
    # Told "keeping", "measuring" or "joining", and the cliques found or still to be settled.
    on_stage: Callable[[str, int], None] | None = field(default=None, compare=False)

    def answer(self, run: Run) -> Listing:
        found = _core.communities.find(run, self.on_stage)
        return Listing(run, self.writing, communities=found)

    def work(self, query: Query) -> None:
        return None
