"""Puts Ctrl-C and SIGTERM off while something is written that must not be cut in two."""

from __future__ import annotations

import signal
from typing import Any


class SignalHold:
    """A second signal is not put off: it ends the process at once."""

    def __init__(self) -> None:
        self._handlers: dict[int, Any] = {}
        self._caught: int | None = None

    def hold(self) -> None:
        """Note a signal, until `release`, where it would have been raised."""
        for number in (signal.SIGINT, signal.SIGTERM):
            if number not in self._handlers and callable(signal.getsignal(number)):
                self._handlers[number] = signal.signal(number, self._catch)

    def release(self) -> None:
        """Raise the signal that came meanwhile, if one did."""
        while self._handlers:
            signal.signal(*self._handlers.popitem())
        caught, self._caught = self._caught, None
        if caught is not None:
            signal.raise_signal(caught)

    def _catch(self, number: int, _frame: object) -> None:
        self._caught = number
        signal.signal(number, signal.SIG_DFL)
