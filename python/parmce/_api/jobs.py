"""From the keywords of a call, or the flags of a command, to a job on a static graph."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from parmce._api.reading import read_file
from parmce._errors import log_note
from parmce._execution.job import Job
from parmce._graph import contents_of
from parmce._options import OF_FRAMES, STATIC, among, checked
from parmce._read import read_weights
from parmce._read.objects import node_attribute


def new_job(keywords: Mapping[str, Any], note: Callable[[str], None] = log_note) -> Job:
    """Check the options. The job has no graph yet, and has opened nothing."""
    options = checked(keywords, STATIC)
    if "k" in options:  # Communities are made of the maximal cliques of k or more vertices.
        options["min_size"] = STATIC["min_size"]("k", options["k"])
    if options.get("score") == "edge-weight":
        options["edge_weights"] = True
    if "resume" not in options and "scheduler" not in options:
        return Job(options, note)
    from parmce._execution.split_job import SplitJob

    return SplitJob(options, note)


def job_for(keywords: Mapping[str, Any]) -> Job:
    """A job on `keywords["graph"]`, which is whatever `Graph` takes."""
    job, graph = new_job(keywords), keywords["graph"]
    job.options.pop("graph", None)  # A long job must not keep the caller's edges alive.
    if isinstance(name := job.query.vertex_weights, str):
        weights = node_attribute(graph, name)
        job.query = job.query.replaced(vertex_weights=name if weights is None else weights)
    job.load(contents_of(graph, among(job.options, OF_FRAMES), job.threads))
    return job


def load_files(job: Job, source: str, progress: Callable[[int], object]) -> None:
    """Give a new job the graph in a file. Its `vertex_weights`, if any, name a file too."""
    if (path := job.query.vertex_weights) is not None:
        weights = read_weights(path, job.options.get("encoding"), job.note)
        job.query = job.query.replaced(vertex_weights=weights)
    job.load(read_file(source, job.options, job.note, progress))
