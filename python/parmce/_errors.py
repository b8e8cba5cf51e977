"""What parmce tells its users: exceptions and notes, with users' own text made safe to show.

A message names an option as a keyword in backticks, such as `min_size` or `format='matrix'`. Only
the command spells those as flags (cli/flags.py).
"""

import sys
from typing import Any

# Control characters, except tabs and line ends, and those that turn the direction of text.
_UNPRINTABLE = (*range(9), *range(11, 32), *range(127, 160), *range(0x202A, 0x202F))
_ESCAPES = {code: ascii(chr(code))[1:-1] for code in (*_UNPRINTABLE, *range(0x2066, 0x206A))}


def printable(text: str) -> str:
    """With an escape such as \\x1b for each character that a terminal would obey and not show."""
    return text.translate(_ESCAPES)


class Error(Exception):
    """The base of every error that parmce raises."""

    def __str__(self) -> str:
        return printable(super().__str__())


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


class OutOfTime(Exception):
    """Ends a job's work. The job makes a `TimeLimit` of it, with any argument as a remark."""


def log_note(note: str) -> None:
    """Where the library's notes go: to the logger `parmce`, at the level INFO."""
    # `logging` is slow to import, and until a program has done so, nothing listens.
    if "logging" in sys.modules:
        import logging

        logging.getLogger("parmce").info(printable(note))
