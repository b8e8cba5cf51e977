"""For the formats with any number of labels on a line."""

from __future__ import annotations

from collections.abc import Callable

from parmce._core.reading import Comments, Dialect, ReadOptions, Threshold
from parmce._read.detect import delimiters
from parmce._read.options import InputOptions
from parmce._read.sample import (
    Record,
    Sample,
)


def list_options(
    sample: Sample,
    options: InputOptions,
    comments: Comments,
    *,
    own_delimiter: Callable[[Sample], str | None] = lambda _sample: None,
    is_header: Callable[[Record], bool] = lambda _row: False,
) -> ReadOptions:
    """Decide how to split the lines, and move `sample.start` to the first of them."""
    delimiter = (
        delimiters.stated_delimiter(sample, options)
        or own_delimiter(sample)
        or delimiters.list_delimiter(sample, comments, options)
    )
    dialect = Dialect(delimiter, comments=comments)
    first = sample.records(dialect, limit=1)
    guessed = first and options.header is None and is_header(first[0])
    if first and (options.header or guessed):
        sample.skip_record(first[0])
        if options.header is None:
            options.note(f"line {first[0].line} is skipped as a header; --no-header keeps it")
    elif first:
        sample.start = first[0].offset
    return ReadOptions(dialect, sample.first_line, Threshold(), options.mutual)
