"""What the library adds to the reader of frames: a quick test for one, and its own keywords."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from parmce._errors import InputError, OptionError

if TYPE_CHECKING:
    from parmce._read.frames import Frame


def as_frame(source: object) -> Frame | None:
    if not hasattr(type(source), "columns"):  # Other graphs are spared the imports.
        return None
    from parmce._read import frames

    return frames.as_frame(source)


@contextmanager
def errors_in_keywords() -> Iterator[None]:
    try:
        yield
    except (InputError, OptionError) as error:
        raise type(error)(in_keywords(str(error))) from None


def in_keywords(message: str) -> str:
    """A message about a file and the command's options, as one about a frame and `Graph`'s."""
    from parmce._read.source import in_rows

    message = re.sub(r"--columns (\d+),(\d+)", r"columns=(\1, \2)", in_rows(message))
    flags = (
        r"--(columns|missing|(?:weight|time|sign)-column|m(?:in|ax)-weight|absolute)\b( (?=[\d']))?"
    )
    return re.sub(flags, lambda flag: flag[1].replace("-", "_") + "=", message)
