"""How the command ends: a short message and the right exit status, never a traceback."""

from __future__ import annotations

import io
import os
import sys
from typing import Any, NoReturn

import click

from parmce._errors import Error, OptionError, TimeLimit
from parmce.cli.reporter import say

TIME_LIMIT_STATUS = 3


class Failure(click.ClickException):
    """Ends the command with status 1."""

    def show(self, file: Any = None) -> None:
        click.echo(f"parmce: {self.message}", file)


class FailingCleanly(click.Group):
    """Maps whatever a command raises to a message and an exit status."""

    def main(self, *args: Any, **options: Any) -> NoReturn:
        options["standalone_mode"] = False  # Or click would print its errors itself.
        try:
            status = super().main(*args, **options)
        except click.ClickException as error:
            message = io.StringIO()
            error.show(message)
            say(message.getvalue())
            status = error.exit_code
        sys.exit(status)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except (click.ClickException, click.exceptions.Exit):
            raise
        except BrokenPipeError:
            os._exit(0)  # The reader has all it wants, and a flush at exit would fail again.
        except OptionError as error:
            raise click.UsageError(str(error)) from error
        except TimeLimit:
            raise click.exceptions.Exit(TIME_LIMIT_STATUS) from None  # It has been reported.
        except MemoryError as error:
            raise Failure("out of memory") from error
        except (Error, OSError) as error:
            raise Failure(str(error)) from error
        except Exception as error:
            raise Failure(f"unexpected {type(error).__name__}: {error}") from error
