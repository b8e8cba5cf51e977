"""Spells the keywords in the library's messages as the command's flags."""

from __future__ import annotations

import re

from parmce._options import OF_FILES, OF_ROWS, STATIC, STREAM

_OF_FILES_NAMED = ("output", "initial", "save_graph", "plot", "resume")
_OTHERS = ("by", "count", "estimate", "scheduler")
_OPTIONS = {*STATIC, *STREAM, *OF_FILES, *OF_ROWS, *_OF_FILES_NAMED, *_OTHERS}


def in_flags(message: str) -> str:
    """`header=False` becomes --no-header, and `columns=(2, 3)` becomes --columns 2,3."""
    return re.sub(r"`([a-z_]+)(?:=([^`\n]+))?`", _flag, message) if "`" in message else message


def _flag(keyword: re.Match[str]) -> str:
    name, value = keyword.groups()
    if name not in _OPTIONS:
        return keyword[0]
    prefix = "-" if len(name) == 1 else "--no-" if value == "False" else "--"
    flag = prefix + name.replace("_", "-")
    if value in (None, "True", "False"):
        return flag
    if numbers := re.fullmatch(r"\((\d+), (\d+)\)", value):
        return f"{flag} {numbers[1]},{numbers[2]}"
    needs_no_quotes = re.fullmatch(r"'([\w./-][\w,./-]*)'", value)
    return f"{flag} {needs_no_quotes[1] if needs_no_quotes else value}"
