"""The files that a call or a command names, checked together before any is opened."""

from __future__ import annotations

import os

from parmce._errors import OptionError
from parmce._options import Options
from parmce._write import check_writable
from parmce._write.collisions import Named, refuse_collisions

_READ_TOO = ("initial", "vertex_weights")
_WRITTEN_LAST = ("save_graph", "plot")


def check_files(source: object, options: Options) -> None:
    """Refuse an output that would destroy another file, or that would fail only at the end."""

    def named(*names: str) -> list[Named]:
        return [(f"`{name}`", _path_of(options.get(name))) for name in names]

    inputs = [("the input", _path_of(source)), *named(*_READ_TOO)]
    if len(piped := [role for role, name in inputs if name == "-"]) > 1:
        raise OptionError(f"{piped[0]} and {piped[1]} cannot both be standard input")
    if options.get("resume"):
        from parmce._execution.job_folder import paths_of

        inputs += [("the state of `resume`", path) for path in paths_of(options["resume"])]
    outputs = named("output", *_WRITTEN_LAST)
    # A resumed run needs the initial graph as it was.
    allowed = [] if "resume" in options else [("`save_graph`", "`initial`")]
    refuse_collisions(inputs, outputs, allowed)
    if "save_graph" in options:
        from parmce._stream.saved_graph import check_save

        initial = _path_of(options.get("initial"))
        check_save(
            options["save_graph"], 0 if initial == "-" else initial, has_window="window" in options
        )
    for _, name in named(*_WRITTEN_LAST):
        if name is not None:
            check_writable(name)


def _path_of(file: object) -> str | None:
    """Of a path, or of an open file that knows its own."""
    is_open = callable(getattr(file, "read", None))  # A frame may have a column of that name.
    path = getattr(file, "name", None) if is_open else file
    return os.fsdecode(path) if isinstance(path, str | bytes | os.PathLike) else None
