"""Reads a frame as the command reads the same table from a file, or else refuses it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from parmce._errors import InputError, OptionError
from parmce._frames.edges import check_width, from_edges
from parmce._frames.kinds import Frame
from parmce._frames.matrix import from_matrix, row_names_of_matrix
from parmce._numbered import Numbered
from parmce._read.options import InputOptions


def from_frame(frame: Frame, **keywords: Any) -> Numbered:
    """`keywords` are fields of `InputOptions`."""
    with errors_in_keywords():
        options = InputOptions(**keywords)
        check_width(frame)
        is_free = options.columns is None and options.weight_column is None
        if is_free and (row_names := row_names_of_matrix(frame)) is not None:
            return from_matrix(frame, row_names, options)
        return from_edges(frame, options)


@contextmanager
def errors_in_keywords() -> Iterator[None]:
    try:
        yield
    except (InputError, OptionError) as error:
        raise type(error)(in_keywords(str(error))) from None


def in_keywords(message: str) -> str:
    """A message about the command's options, as one about the arguments of `Graph`."""
    message = re.sub(r"\Aline \d+: ", "", message)
    message = re.sub(r"--columns (\d+),(\d+)", r"columns=(\1, \2)", message)
    flags = r"--(columns|weight-column|min-weight|max-weight|absolute|time-column|sign-column)\b"
    return re.sub(flags, lambda flag: flag[1].replace("-", "_") + "=", message)
