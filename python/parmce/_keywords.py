"""The keyword arguments that all public functions on a static graph take, and the job they make."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Sequence
from typing import Any, TypedDict, TypeVar

from parmce._execution import DaskScheduler, Execution, FolderPath
from parmce._execution.job import Job
from parmce._graph import Graph, GraphLike
from parmce._questions.query import Query, QueryKeywords

Function = TypeVar("Function", bound=Callable[..., Any])


class FrameKeywords(TypedDict, total=False):
    """How to read a frame."""

    columns: str | Sequence[int | str] | None
    missing: str | Sequence[str] | None
    weight_column: int | str | None
    min_weight: float | None
    max_weight: float | None
    absolute: bool


class Keywords(QueryKeywords, FrameKeywords, total=False):
    """The query, how to read a frame, and where to run it."""

    threads: int | None
    resume: FolderPath | None
    scheduler: DaskScheduler | None
    time_limit: float | None


def job_for(
    graph: GraphLike,
    *,
    threads: int | None = None,
    resume: FolderPath | None = None,
    scheduler: DaskScheduler | None = None,
    time_limit: float | None = None,
    **query: Any,
) -> Job:
    """Check the arguments. Ask the job its question inside `with job.execution`."""
    of_frame = {key: query.pop(key) for key in FrameKeywords.__annotations__ if key in query}
    if isinstance(name := query.get("vertex_weights"), str):
        from parmce._read.objects import node_attribute

        if (weights := node_attribute(graph, name)) is not None:
            query["vertex_weights"] = weights
    execution = Execution(
        Query(**query), threads=threads, resume=resume, scheduler=scheduler, time_limit=time_limit
    )
    return execution.job(Graph(graph, threads=threads, **of_frame))


def spelled_out(function: Function) -> Function:
    """Show `help` and `inspect` each of the keywords that `function` takes as `**options`."""
    signature = inspect.signature(function)
    *own, _options = signature.parameters.values()
    shared = [
        inspect.Parameter(
            name,
            inspect.Parameter.KEYWORD_ONLY,
            default=getattr(Query, name, (Graph.__init__.__kwdefaults__ or {}).get(name)),
            annotation=annotation.__forward_arg__,
        )
        for name, annotation in Keywords.__annotations__.items()
    ]
    vars(function)["__signature__"] = signature.replace(parameters=[*own, *shared])
    return function
