"""What can be asked of the cliques that a query selects: a module for each kind of question.

A question holds only its own options, so it can be sent to a worker. Shards, resume
folders and Dask know nothing of it but the methods below.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

from parmce import _core
from parmce._labelled_graph import LabelledGraph
from parmce._questions.query import Query

Run = _core.search.Run  # One pass over a shard or a part of one, not yet started.
# Told the cliques and the steps so far. It may raise, or return True for the run to wind up.
Watch = Callable[[float, int], bool | None]


class Answer(Protocol):
    """What every answer tells, for --stats."""

    @property
    def cliques(self) -> int: ...

    @property
    def complete(self) -> bool: ...


AnswerType = TypeVar("AnswerType", bound=Answer, covariant=True)


class Encoded(NamedTuple):
    """A part's answer, as it travels from a worker and rests in a resume folder."""

    cliques: int
    payload: bytes


class Question(ABC, Generic[AnswerType]):
    """A question that cannot be split derives from this alone."""

    # At the time limit it ends by itself, with what it has. Any other is stopped by an error.
    winds_up = False
    # It has an answer whatever the time limit, so the search is prepared even after that.
    needs_answer = False
    default_seconds: float | None = None  # Its time limit, if none is given.
    has_forecast = True  # Its progress can be told from a sample of the search.

    @abstractmethod
    def answer(self, run: Run) -> AnswerType:
        """Answer for the run's shard, in one go."""

    def answer_from(
        self, optimum: tuple[int, ...], graph: LabelledGraph, query: Query
    ) -> AnswerType | None:
        """The answer, if this one clique, which is proven to be a best one, is enough for it."""
        return None

    @property
    def counting(self) -> tuple[str, bool] | None:
        """For a forecast: by what it counts, and whether by visiting. None if it lists."""
        return None

    @property
    def enough_cliques(self) -> float:
        """Once so many are found, the others are not needed."""
        return math.inf


class SplittableQuestion(Question[AnswerType]):
    """One whose answer can be put together from those of the parts."""

    @abstractmethod
    def encode(self, run: Run, write: Callable[[bytes], object]) -> int:
        """Write the answer for the run's part, in a stored format, and return its cliques."""

    @abstractmethod
    def merge(self, run: Run, parts: Iterable[Encoded | None]) -> AnswerType:
        """Answer for the run's shard from its parts, in any order. None means "not yet"."""

    @abstractmethod
    def to_json(self) -> dict[str, Any]:
        """What a resume folder stores, to tell this question from any other."""

    @property
    def is_gradual(self) -> bool:
        """Whether the answer leaves bit by bit: payloads grow with their parts, and none waits."""
        return False

    @property
    def takes_shortcuts(self) -> bool:
        """Whether it may need far less than the plan's estimate, which is for visiting."""
        return False
