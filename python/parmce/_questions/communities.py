"""The clique percolation communities. They leave as a listing does."""

from __future__ import annotations

from collections.abc import Callable

from parmce import _core
from parmce._questions import Question, Run
from parmce._questions.listing import Listing, ListQuestion

# Told "keeping", "measuring" or "joining"; the bytes that the cliques need so far; and the round of
# joining, with the share of it that is done.
OnStage = Callable[[str, int, int, float], None]


class CommunityQuestion(Question[Listing]):
    """For a query with nothing but a `min_size`, which is k."""

    has_forecast = False

    def __init__(self, writing: ListQuestion, on_stage: OnStage | None = None) -> None:
        self._writing, self._on_stage = writing, on_stage

    def answer(self, run: Run) -> Listing:
        found = _core.communities.find(run, self._on_stage)
        return Listing(run, self._writing, communities=found)
