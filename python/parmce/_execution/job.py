"""A query on a graph, or one shard of it, that runs here in one go."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from parmce import _core
from parmce._errors import OptionError, OutOfTime, TimeLimit
from parmce._execution.deadline import Deadline
from parmce._execution.forecast import Forecast, Forecaster
from parmce._labelled_graph import LabelledGraph
from parmce._options import Options
from parmce._questions import AnswerType, Question, Run, SplittableQuestion, Watch
from parmce._questions.query import Query

if TYPE_CHECKING:
    from typing_extensions import Self

_NO_DEADLINE = Deadline(None)

# The greatest weight, in the query's unit, or None if it selects nothing. And whether no clique
# outside its size bounds is heavier.
Optimum: TypeAlias = tuple[int | None, bool]


class Effort(NamedTuple):
    """What an answer took. `parts` counts those resumed and those run, if it went by parts."""

    threads: int
    kernel: str
    rank_seconds: float
    search_seconds: float
    parts: dict[str, int] | None = None


class Best(NamedTuple):
    """The size or weight of the best clique so far, and a proven bound on any."""

    found: int | float | None
    bound: int | float


class Searched(NamedTuple):
    """How far a search for cliques has come."""

    cliques: float
    per_second: float
    forecast: Forecast | None


class Progress(NamedTuple):
    """Who is told how a search goes, and after how many seconds they want a forecast."""

    show: Callable[[Best | Searched], None]
    forecast_delay: float


class Job:
    """Make it from checked options, `load` a graph, and ask it one question inside `with job`.

    What few calls need is made only for those: the class has the defaults.
    """

    graph: LabelledGraph
    search_order: Sequence[int] = ()  # Unless it is empty, it replaces the order of the numbers.
    scores: _core.listing.Scores | None = None  # For a listing that has them.
    deadline = _NO_DEADLINE
    partial_name: str | None = None  # For the output, if a folder gives it one.
    _best: _core.search.BestSoFar | None = None
    _search: _core.search.Search | None = None
    _run: Run | None = None
    _progress: Progress | None = None
    _forecasting: Forecaster | None = None

    def __init__(self, options: Options, note: Callable[[str], None]) -> None:
        self.options, self.note = options, note
        self.query = Query.of(options)
        self.threads: int = options.get("threads") or _core.usable_cpus()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_exception: object) -> None:
        if self._forecasting is not None:
            self._forecasting.close()

    def load(self, graph: LabelledGraph) -> None:
        """Take the graph, and number the query's labels."""
        if (score := self.options.get("score")) is not None:
            from parmce._questions.scores import scores_of

            self.scores = scores_of(score, graph, self.query.vertex_weights)
        self.graph, self.query = graph, (query := self.query.numbered(graph))
        if query.largest or query.heaviest:
            self._best = _core.search.BestSoFar()
        if query.shard is not None and query.shard[1] > 1 and graph.labels.unsorted_count:
            from parmce._execution.shard_order import shard_order

            self.search_order = shard_order(graph.labels)

    @property
    def search(self) -> _core.search.Search:
        assert self._search is not None
        return self._search

    def prepare(
        self, *, in_parts: bool = False, optimum: Optimum | None = None, timed: bool = True
    ) -> _core.search.Search:
        """Reduce the graph, find any optimum and rank it, which sets `search`."""

        def watch() -> None:
            if timed:
                self.deadline.check()
            if self._progress is not None and (best := self.best()):
                self._progress.show(best)

        self._search = _core.search.Search(
            self.graph.core, self.query, self.threads, in_parts, optimum, self.search_order,
            self._best, watch, timed and self.deadline.is_set,
        )  # fmt: skip
        return self._search

    def ask(self, question: Question[AnswerType], progress: Progress | None = None) -> AnswerType:
        """Raises `TimeLimit`, unless the question winds up and the search has been prepared."""
        self._progress, self._start = progress, time.perf_counter()
        if (seconds := self.options.get("time_limit", question.default_seconds)) is not None:
            self.deadline = Deadline(seconds)
        try:
            return self._answer(question)
        except OutOfTime as stopped:
            answer = self._answer_from_optimum(question)
            if answer is None:
                raise self.time_limit(*stopped.args) from None
            return answer

    def _answer_from_optimum(self, question: Question[AnswerType]) -> AnswerType | None:
        found, bound = self._best.figures() if self._best else (None, None)
        # Nothing tells which shard the clique is in.
        if found is None or found != bound or self.query.shard is not None:
            return None
        return question.answer_from(self.best_clique(), self.graph, self.query)

    def _answer(self, question: Question[AnswerType]) -> AnswerType:
        if self.query.shard is not None:
            splittable(question)
        search = self._search or self.prepare(timed=not question.needs_answer)
        is_watched = self._progress is not None or self.deadline.is_set
        self._run = Run(search, self.threads, "", self._watch(question) if is_watched else None)
        return question.answer(self._run)

    def _watch(self, question: Question[Any]) -> Watch:
        deadline, progress = self.deadline, self._progress
        forecaster, start = self._forecaster(question, [""]), time.monotonic()

        def watch(cliques: float, steps: int) -> bool:
            if progress is not None:
                rate = cliques / (time.monotonic() - start)
                progress.show(searched(question, cliques, rate, forecaster(cliques, steps)))
            if not question.winds_up:
                deadline.check()
            return deadline.has_passed()

        return watch

    def _forecaster(
        self, question: Question[Any], halves: list[str]
    ) -> Callable[[float, int], Forecast | None]:
        """It is told the cliques and the steps of this run so far."""
        if not question.has_forecast or self._progress is None:
            return lambda _cliques, _steps: None
        delay = self._progress.forecast_delay
        self._forecasting = Forecaster(self.search, halves, question.counting, delay)
        forecast, is_by_cliques = self._forecasting.forecast, self.query.all_cliques
        return lambda cliques, steps: forecast(cliques if is_by_cliques else steps)

    def best(self) -> Best | None:
        """None unless the query wants the best cliques, and the search for them has begun."""
        found, bound = self._best.figures() if self._best else (None, None)
        if self._search is not None and self._search.optimum is not None:
            found = bound = self._search.optimum[0]
        if bound is None:
            return None
        number = self.query.weight_of
        return Best(None if found is None else number(found), number(bound))

    def best_clique(self) -> tuple[int, ...]:
        """The best so far, as vertex numbers. It is maximal, or empty."""
        return tuple(self._best.clique()) if self._best else ()

    def time_limit(self, remark: str = "") -> TimeLimit:
        """The error for this job, now that its time has run out."""
        best, clique = self.best(), self.best_clique()
        message = f"stopped at the time limit of {self.deadline.seconds:g} s"
        if best is None:
            return TimeLimit(f"{message}; {remark}" if remark else message)
        labels = self.graph.labels.labels_of(clique) if clique else None
        return TimeLimit(f"{message}; {describe(best, self.query)}", labels, best.bound)

    def effort(self) -> Effort:
        """Call it as soon as the whole answer has been taken, or time has run out."""
        rank_seconds = self._search.rank_seconds if self._search else 0.0
        seconds = time.perf_counter() - self._start - rank_seconds
        if self._run is None or not self._run.seconds:
            return Effort(self.threads, _core.search.kernel(), rank_seconds, seconds)
        seconds = self._run.seconds + self.search.optimum_seconds
        return Effort(self._run.threads, _core.search.kernel(), rank_seconds, seconds)


def searched(
    question: Question[Any], cliques: float, per_second: float, forecast: Forecast | None
) -> Searched:
    """With a limit on the cliques, the end of the search may not be the end of the run."""
    wanted = question.enough_cliques
    if forecast is not None and cliques + per_second * forecast.seconds_left > wanted:
        forecast = Forecast(cliques / wanted, max(wanted - cliques, 0) / (per_second or 1))
    return Searched(cliques, per_second, forecast)


def describe(best: Best, query: Query) -> str:
    """In words, for progress and for a run that ends early."""
    measure, more = ("weight", "heavier") if query.heaviest else ("size", "larger")
    if best.found is None:
        return f"no clique so far, and the upper bound on the {measure} is {best.bound}"
    if best.found == best.bound:
        return f"the best clique has {measure} {best.found}, the upper bound: none is {more}"
    return f"the best clique so far has {measure} {best.found}, and the upper bound is {best.bound}"


def splittable(question: Question[AnswerType]) -> SplittableQuestion[AnswerType]:
    if not isinstance(question, SplittableQuestion):
        raise OptionError("this question needs one whole run: no shard, resume or scheduler")
    return question
