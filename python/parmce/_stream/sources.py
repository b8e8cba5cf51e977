"""The rows of a stream that are Python objects: a frame or an iterable."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from operator import itemgetter
from typing import Any

from parmce._errors import InputError, OptionError, log_note
from parmce._options import OF_FRAMES, OF_ROWS
from parmce._read.objects import as_frame
from parmce._read.options import InputOptions
from parmce._stream.engine import Row, RowSource
from parmce._stream.iterables import Drawn, DrawnAhead, rows_of_tuples
from parmce._stream.query import StreamQuery

_OF_TUPLES = ("columns", *OF_ROWS)
_OF_FRAMES = {*OF_FRAMES, *OF_ROWS} - {"mutual"}


def is_file(source: object) -> bool:
    if isinstance(source, str | bytes | os.PathLike):
        return True
    return callable(getattr(source, "read", None))  # A frame may have a column of that name.


def text_check(reason: str) -> Callable[[Sequence[Any]], None]:
    """Makes a check that labels are such as a file can hold."""
    unwritable = re.compile("[\0\ud800-\udfff]")

    def check(labels: Sequence[Any]) -> None:
        for label in labels:
            if not isinstance(label, str) or unwritable.search(label):
                raise InputError(f"{reason}, so labels must be strings of text, unlike {label!r}")

    return check


def object_rows(
    source: Any,
    given: dict[str, Any],
    query: StreamQuery,
    check: Callable[[Sequence[Any]], None] | None,
) -> Iterator[Row]:
    """Check the options, and a frame, now. `check` is shown the labels."""
    frame = as_frame(source)
    for keyword in given.keys() - set(_OF_FRAMES if frame else _OF_TUPLES):
        kinds = "a file or a frame" if keyword in _OF_FRAMES else "a file"
        raise OptionError(f"`{keyword}` applies only to {kinds}")
    timed = query.window is not None
    if not frame:
        return rows_of_tuples(source, InputOptions(**given), timed=timed, check=check)
    from parmce._stream.frames import rows_of_frame

    options = InputOptions(**given, streaming=True, note=log_note)
    return rows_of_frame(frame, options, timed=timed, check=check)


@contextmanager
def drawing(rows: Iterator[Row], query: StreamQuery, *, patient: bool) -> Iterator[RowSource]:
    """Unless `patient`, the source returns when its time is up, though the iterable blocks."""
    if not query.in_order:
        held = list(rows)
        if held and held[0][3] is not None:
            held.sort(key=itemgetter(3))
        rows = iter(held)
    assert query.batch is not None
    if patient:
        yield Drawn(rows, query.batch)
        return
    with closing(DrawnAhead(rows)) as source:
        yield source
