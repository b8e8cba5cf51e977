"""The options that all runs on one folder must agree on."""

from __future__ import annotations

from parmce._options import OF_FILES, OF_ROWS, Options, among
from parmce._read.options import InputOptions

_FREE = (
    # These change no batch.
    *("resume", "threads", "algorithm", "subsumed", "save_graph", "plot"),
    *("command", "stats", "progress", "quiet"),
    # What these decide is compared, or stored, itself.
    *("source", "in_order", "max_wait", "initial", "output", "output_format"),
)


def stored_options(options: Options) -> Options:
    """Each in one spelling, as JSON has it."""
    reading = vars(InputOptions(**among(options, (*OF_FILES, *OF_ROWS))))
    given = {name: reading.get(name, value) for name, value in options.items()}
    return {
        name: list(value) if isinstance(value, tuple) else value
        for name, value in given.items()
        if name not in _FREE and value != ()
    }
