"""Spells the cells of a workbook or a frame as the text of a table, so that it reads like one."""

from __future__ import annotations

import re
from collections.abc import Iterable

_NEEDS_QUOTES = re.compile(r'["\t\r\n]|\A[#%]')
_LARGEST_EXACT = 2**53


def spelled(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, float) and value.is_integer() and abs(value) <= _LARGEST_EXACT:
        return str(int(value))
    return str(value)


def quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def line_of(cells: Iterable[str]) -> bytes:
    fields = (quoted(cell) if _NEEDS_QUOTES.search(cell) else cell for cell in cells)
    return ("\t".join(fields) + "\n").encode(errors="replace")
