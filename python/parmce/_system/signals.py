"""What a signal does to the command. The library leaves signals to the application.

The first one that asks the process to end is raised, once, as `Interrupted`, so that the stack
unwinds and what must be saved is. A repeated Ctrl-C or SIGTERM ends the process at once. No other
does: a closing terminal sends SIGHUP twice, and a limit on CPU time sends SIGXCPU every second.
"""

from __future__ import annotations

import contextlib
import os
import signal
from collections.abc import Iterator

from parmce import _core

_INSISTENT = (signal.SIGINT, signal.SIGTERM)
# Batch queues send the last three shortly before they kill a job.
_ENDING = (*_INSISTENT, signal.SIGHUP, signal.SIGUSR1, signal.SIGUSR2, signal.SIGXCPU)

_caught: int | None = None
_raised = False
_holding = False


class Interrupted(BaseException):
    """A signal has asked the process to end."""


@contextlib.contextmanager
def exit_on_signals() -> Iterator[None]:
    """End with the status 128 + the signal's number. One that is ignored, as by nohup, stays so."""
    _core.exit_if_memory_runs_out()  # In place of SIGABRT.
    try:
        for number in _ENDING:
            if signal.getsignal(number) in (signal.SIG_DFL, signal.default_int_handler):
                signal.signal(number, _catch)
                _core.follow_with_alarms(number)
        yield
    except Interrupted as interrupted:
        os._exit(128 + interrupted.args[0])  # Freeing a huge graph would keep the user waiting.


def hold() -> None:
    """Put a signal off until `release`, while something happens that must not be cut in two."""
    global _holding
    _holding = True


def release() -> None:
    """Raise the signal that came meanwhile, if one did."""
    global _holding, _raised
    _holding = False
    if _caught is not None and not _raised:
        _raised = True
        raise Interrupted(_caught)


@contextlib.contextmanager
def held() -> Iterator[None]:
    """`hold` for a block. It leaves in force a hold that began before."""
    was_holding = _holding
    hold()
    try:
        yield
    finally:
        if not was_holding:
            release()


def _catch(number: int, _frame: object) -> None:
    global _caught
    signal.setitimer(signal.ITIMER_REAL, 0)  # The signal has got through.
    if number in _INSISTENT:
        signal.signal(number, signal.SIG_DFL)
    _caught = _caught or number
    if not _holding:
        release()
