"""The clique percolation communities. They leave as a listing does."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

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


class Communities(NamedTuple):
    """`cliques` counts the maximal ones that were joined: 0 for a k that needs none."""

    listing: Listing
    cliques: int
    complete: bool = True


@dataclass(frozen=True)
class CommunityQuestion(Question[Communities]):
    """For a query with nothing but a `min_size`, which is k."""

    writing: ListQuestion
    # Told "keeping", "measuring" or "joining", and the cliques found or still to be settled.
    on_stage: Callable[[str, int], None] | None = field(default=None, compare=False)

    def answer(self, run: Run) -> Communities:
        found = _core.communities.find(run, self.on_stage)
        return Communities(Listing(run, self.writing, communities=found), found.cliques)

    def work(self, query: Query) -> None:
        return None
