"""The exceptions that parmce raises."""

from typing import Any


class Error(Exception):
    """The base of every error that parmce raises."""


class InputError(Error, ValueError):
    """A file or an object is not the graph it should be."""


class TimeLimit(Error):
    """The search reached its `time_limit`.

    Attributes:
        best: With `largest` or `heaviest`, the best maximal clique so far, as a tuple of labels.
            Otherwise, or if there was none yet, None.
        bound: With those, a proven upper bound on the size or the weight. Otherwise None.
    """

    def __init__(
        self, message: str, best: tuple[Any, ...] | None = None, bound: int | float | None = None
    ) -> None:
        super().__init__(message)
        self.best, self.bound = best, bound


class OptionError(Error, ValueError):
    """An option has a value, or a companion, that makes no sense. The command line exits with 2."""
