"""The clique percolation communities. They leave as a listing does."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

from parmce import _core
from parmce._errors import OptionError
from parmce._questions import Question, Run
from parmce._questions.listing import Listing, ListQuestion
from parmce._questions.query import Query

# Told "keeping", "measuring" or "joining"; the bytes that the cliques need so far; and the round of
# joining, with the share of it that is done.
OnStage = Callable[[str, int, int, float], None]


def checked_k(k: int) -> int:
    """The query's `min_size`, for communities of k-cliques."""
    if not hasattr(k, "__index__") or k < 2:
        raise OptionError(f"k must be an integer of 2 or more, not {k!r}")
    return k


@dataclass(frozen=True)
class CommunityQuestion(Question[Listing]):
    """For a query with nothing but a `min_size`, which is k."""

    writing: ListQuestion
    on_stage: OnStage | None = field(default=None, compare=False)

    def answer(self, run: Run) -> Listing:
        found = _core.communities.find(run, self.on_stage)
        return Listing(run, self.writing, communities=found)

    def work(self, query: Query) -> None:
        return None
