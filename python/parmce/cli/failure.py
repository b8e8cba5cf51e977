"""How the command ends: a short message and the right exit status, never a traceback."""

from __future__ import annotations

import os
from typing import Any

import click

from parmce._errors import Error, OptionError, TimeLimit

TIME_LIMIT_STATUS = 3


class Failure(click.ClickException):
    """Ends the command with status 1."""

    def show(self, file: Any = None) -> None:
        click.echo(f"parmce: {self.message}", err=True)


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
        except TimeLimit:
            raise click.exceptions.Exit(TIME_LIMIT_STATUS) from None  # It has been reported.
        except MemoryError as error:
            raise Failure("out of memory") from error
        except (Error, OSError) as error:
            raise Failure(str(error)) from error
        except Exception as error:
            raise Failure(f"unexpected {type(error).__name__}: {error}") from error
