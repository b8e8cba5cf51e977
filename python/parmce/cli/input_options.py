"""The options that say how to read a graph file."""

from __future__ import annotations

import click

from parmce._read.options import FORMATS
from parmce.cli.options import combine

stream_input_options = combine(
    click.option(
        "--format",
        type=click.Choice(FORMATS, case_sensitive=False),
        metavar="NAME",
        help=f"One of {', '.join(FORMATS)}. Default: told from the content, then the name.",
    ),
    click.option(
        "--delimiter", metavar="C", help="The character between fields, or `tab` or `space`."
    ),
    click.option(
        "--header/--no-header", default=None, help="Whether the first row names the columns."
    ),
    click.option(
        "--missing",
        metavar="TEXT",
        multiple=True,
        help="An end that is TEXT, or empty, is no vertex. With '', NA and its like are labels.",
    ),
    click.option(
        "--comments", metavar="MARKS", help="The characters that begin a comment line. Default: #%."
    ),
    click.option(
        "--encoding", metavar="NAME", help="Such as cp1252. Default: UTF-8, or what it declares."
    ),
    click.option(
        "--columns", metavar="A,B", help="The two endpoint columns, by number from 1 or by name."
    ),
    click.option(
        "--weight-column",
        metavar="C",
        help="The column of the edges' weights. Default: `weight`, or the only one that could be.",
    ),
    click.option(
        "--min-weight",
        type=float,
        metavar="W",
        help="Keep edges of weight W or more. The endpoints of the others stay as vertices.",
    ),
    click.option(
        "--max-weight",
        type=float,
        metavar="W",
        help="Keep edges of weight W or less, as for distances. A matrix's zeros then count.",
    ),
    click.option(
        "--absolute", is_flag=True, help="Take the weight's absolute value, as for correlations."
    ),
    click.option("--sheet", metavar="NAME", help="The sheet of a workbook that has several."),
    click.option(
        "--mutual", is_flag=True, help="Keep an edge only if the input has it in both directions."
    ),
)

# These two need all the rows before any edge is known, so a stream lacks them.
input_options = combine(
    stream_input_options,
    click.option(
        "--project",
        is_flag=True,
        help="Rows are a vertex and an item. An edge weighs the number of items its ends share.",
    ),
    click.option(
        "--count-repeats",
        is_flag=True,
        help="An edge weighs the number of times that it is given, in either direction.",
    ),
)
