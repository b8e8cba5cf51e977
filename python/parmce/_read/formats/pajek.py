"""Pajek's .net files."""

from __future__ import annotations

from parmce._core import reading
from parmce._read.feeding import Reading, parse
from parmce._read.formats.entities import unescape
from parmce._read.options import InputOptions
from parmce._read.sample import UNQUOTED, Sample


def read(sample: Sample, options: InputOptions) -> Reading:
    whole_file = options.for_parser(UNQUOTED, 1)
    parser = reading.pajek_parser(whole_file, unescape)
    return parse(parser, sample.chunks(), options)
