"""The input options, checked."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

from parmce._errors import OptionError
from parmce._input.decoding import is_text_encoding
from parmce._input.names import FORMATS
from parmce._threads import resolve_threads

Column = int | str  # A number from 1, or a name in the header.

# No table is wider, and the number must fit the parser's integers.
MAX_COLUMN = 1_000_000

_DELIMITER_NAMES = {"\\t": "\t", "tab": "\t", "space": " ", "comma": ",", "semicolon": ";"}
_WEIGHTED = ("edges", "matrix", "mtx", "dimacs", "metis", "pajek", "gml", "graphml")
_TABLES = ("edges", "groups", "adjlist", "matrix")
# The formats in which each option means something.
_FORMATS_OF = {
    "delimiter": (*_TABLES, "sif"),
    "header": (*_TABLES, "sif"),
    "columns": ("edges",),
    "weight_column": ("edges", "gml", "graphml"),
    "min_weight": _WEIGHTED,
    "sign_column": ("edges",),
    "time_column": ("edges",),
}


class Options:
    """What the user said about a file. None leaves a matter to detection."""

    def __init__(
        self,
        *,
        format: str | None = None,
        delimiter: str | None = None,
        header: bool | None = None,
        encoding: str | None = None,
        columns: str | Sequence[Column] | None = None,
        weight_column: Column | None = None,
        min_weight: float | None = None,
        mutual: bool = False,
        sign_column: Column | None = None,
        time_column: Column | None = None,
        threads: int | None = None,
        note: Callable[[str], object] | None = None,
        streaming: bool = False,
    ) -> None:
        if format is not None and format not in FORMATS:
            raise OptionError(f"--format must be one of {', '.join(FORMATS)}, not {format!r}")
        if encoding is not None and not (isinstance(encoding, str) and is_text_encoding(encoding)):
            raise OptionError(f"--encoding {encoding} is not a known text encoding")
        if weight_column is not None and min_weight is None:
            raise OptionError("--weight-column needs --min-weight")
        self.format = format
        self.delimiter = _delimiter(delimiter)
        self.header = None if header is None else bool(header)
        self.encoding = encoding
        self.columns = _endpoint_columns(columns)
        self.weight_column = _column("--weight-column", weight_column)
        self.min_weight = _weight(min_weight)
        self.mutual = bool(mutual)
        self.sign_column = _column("--sign-column", sign_column)
        self.time_column = _column("--time-column", time_column)
        self.threads = resolve_threads(threads)
        self.note = note or (lambda _: None)
        self.streaming = streaming  # Rows may begin with a sign.
        if format is not None:
            self.check_format(format)

    def check_format(self, format: str) -> None:
        """Refuse an option that would have no effect on this format."""
        for option, formats in _FORMATS_OF.items():
            value = getattr(self, option)
            if value is not None and value is not False and format not in formats:
                flag = "--" + option.replace("_", "-")
                raise OptionError(f"{flag} does not apply to the {format} format")

    def named_columns(self) -> list[str]:
        given = (*(self.columns or ()), self.weight_column, self.sign_column, self.time_column)
        return [column for column in given if isinstance(column, str)]


def _delimiter(given: str | None) -> str | None:
    if given is None:
        return None
    character = _DELIMITER_NAMES.get(str(given).lower(), given)
    single = isinstance(character, str) and len(character) == 1 and character.isascii()
    if not single or character in '"\r\n\0':
        raise OptionError(f"--delimiter must be one ASCII character, `tab` or `space`: {given!r}")
    return character


def _column(flag: str, given: Column | None) -> Column | None:
    if given is None:
        return None
    text = str(given).strip()
    if not text.lstrip("+-").isdecimal():
        if isinstance(given, str) and text:
            return text
    elif text.isdecimal() and len(text) < 10 and 1 <= int(text) <= MAX_COLUMN:
        return int(text)
    raise OptionError(f"{flag} takes a column's name or its number from 1, not {given!r}")


def _endpoint_columns(given: str | Sequence[Column] | None) -> tuple[Column, Column] | None:
    if given is None:
        return None
    parts = given.split(",") if isinstance(given, str) else given
    if isinstance(parts, Sequence) and len(parts) == 2:
        source, target = (_column("--columns", part) for part in parts)
        if source is not None and target is not None and source != target:
            return source, target
    raise OptionError(f"--columns takes two different columns, such as 2,3, not {given!r}")


def _weight(given: float | None) -> float | None:
    if given is None:
        return None
    if not hasattr(given, "__float__") or math.isnan(given):
        raise OptionError(f"--min-weight must be a number, not {given!r}")
    return float(given)
