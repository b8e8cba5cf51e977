"""Everything that a command says on standard error: notes, progress and statistics."""

from __future__ import annotations

import contextlib
import os
import sys
import time
from collections.abc import Callable, Mapping
from typing import Any

from parmce._errors import printable
from parmce._write import Output
from parmce.cli.flags import in_flags

_TERMINAL_SECONDS = 0.25
_LOG_SECONDS = 5.0  # Each report is a line of its own there.
_USUAL_WIDTH = 80


class Reporter:
    """Use it as a context, which takes the progress line down again however the command ends."""

    def __init__(self, flags: Mapping[str, Any]) -> None:
        progress, quiet = flags["progress"], flags["quiet"]
        self._terminal = os.isatty(2)
        self.is_quiet = quiet
        self._stats = flags["stats"]
        self.shows_progress = not quiet and (self._terminal if progress is None else progress)
        self._next_report = time.monotonic() + _TERMINAL_SECONDS
        self._shown_width = 0

    def __enter__(self) -> Reporter:
        return self

    def __exit__(self, *_exception: object) -> None:
        self.clear()

    def note(self, text: str) -> None:
        """Tell the user something, unless they asked for quiet."""
        if not self.is_quiet:
            self.tell(text)

    def tell(self, text: str) -> None:
        """Say what belongs to the result, even to a user who asked for quiet."""
        self.clear()
        say(f"parmce: {text}\n")

    def progress(self, text: str) -> None:
        """Show how far the work has come. Call it as often as you like."""
        now = time.monotonic()
        if not self.shows_progress or now < self._next_report:
            return
        self._next_report = now + (_TERMINAL_SECONDS if self._terminal else _LOG_SECONDS)
        if not self._terminal:
            say(f"parmce: {text}\n")
            return
        text = text[: _terminal_width() - 1]  # A wrapped line would stay.
        _write("\r" + text.ljust(self._shown_width))
        self._shown_width = len(text)

    def clear(self) -> None:
        """Take the progress line down."""
        if self._shown_width:
            _write("\r" + " " * self._shown_width + "\r")
            self._shown_width = 0

    def beside(self, output: Output) -> Output:
        """`output`, made to take the progress line down first if they share a terminal."""
        if not (self.shows_progress and output.is_terminal):
            return output

        def put(data: bytes) -> None:
            self.clear()
            output.put(data)

        return output._replace(put=put)

    def stats(self, figures: Callable[[], Mapping[str, object]]) -> None:
        """Write the last line, if the user asked for it."""
        if self._stats:
            import json

            self.clear()
            say(json.dumps(figures()) + "\n")


def _terminal_width() -> int:
    with contextlib.suppress(OSError):  # The run may outlive its terminal.
        return os.get_terminal_size(2).columns or _USUAL_WIDTH
    return _USUAL_WIDTH


def say(text: str) -> None:
    """Every message leaves through here, so that no label or file name can command a terminal."""
    _write(printable(in_flags(text)))


def _write(text: str) -> None:
    # A closed or full standard error is no reason to lose the results.
    with contextlib.suppress(OSError):
        if sys.stderr is not None:
            os.write(2, text.encode(errors="backslashreplace"))
