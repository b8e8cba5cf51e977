"""How a search's work is spread, and what more threads would make of whole commands."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from parmce._execution.job import Job, Progress
from parmce._questions.profile import Profile, ProfileQuestion
from parmce._questions.whole_command import Command, Preparation, Writing, estimate_writing

COUNT = "count"


class Profiled(NamedTuple):
    """`commands` has one for `COUNT`, and one for listing to a file of each suffix."""

    profile: Profile
    preparation: Preparation
    commands: dict[str, Command]


def profile_of(
    job: Job, stop_meter: Callable[[], Preparation], progress: Progress | None
) -> Profiled:
    """The meter has run since before the job's graph was read."""
    job.prepare(in_parts=True)
    preparation = stop_meter()
    profile = job.ask(ProfileQuestion(), progress)
    outputs = {COUNT: Writing(), **estimate_writing(job.graph, profile)}
    commands = {name: Command(preparation, profile, each) for name, each in outputs.items()}
    return Profiled(profile, preparation, commands)
