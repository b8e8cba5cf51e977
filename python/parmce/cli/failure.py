"""How the command ends: a short message and the right exit status, never a traceback."""

from __future__ import annotations

import contextlib
import os
import signal
from collections.abc import Iterator
from typing import Any

import click

from parmce._errors import Error, OptionError

_SIGNALS = (signal.SIGINT, signal.SIGTERM)


class Interrupted(BaseException):
    """Ctrl-C or SIGTERM. It unwinds the stack, so that partial files are removed."""

    def __init__(self, number: int) -> None:
        self.status = 128 + number


class Failure(click.ClickException):
    """Ends the command with status 1."""

    def show(self, file: Any = None) -> None:
        click.echo(f"parmce: {self.message}", err=True)


@contextlib.contextmanager
def exit_on_signals() -> Iterator[None]:
    """Turn Ctrl-C and SIGTERM into the exit statuses 130 and 143."""

    def interrupt(number: int, _frame: object) -> None:
        for each in _SIGNALS:  # A second one must not wait for the clean-up.
            signal.signal(each, signal.SIG_DFL)
        raise Interrupted(number)

    try:
        for each in _SIGNALS:
            signal.signal(each, interrupt)
        yield
    except Interrupted as interrupted:
        os._exit(interrupted.status)  # Freeing a huge graph would only keep the user waiting.


class FailingCleanly(click.Group):
    """Maps whatever a command raises to a message and an exit status."""

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except (click.ClickException, click.exceptions.Exit, click.Abort):
            raise
        except BrokenPipeError:
            os._exit(0)  # The reader has all it wants, and a flush at exit would fail again.
        except OptionError as error:
            raise click.UsageError(str(error)) from error
        except MemoryError as error:
            raise Failure("out of memory") from error
        except (Error, OSError) as error:
            raise Failure(str(error)) from error
        except Exception as error:
            raise Failure(f"unexpected {type(error).__name__}: {error}") from error
