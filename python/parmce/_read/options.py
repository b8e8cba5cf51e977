"""The input options, checked."""

from __future__ import annotations

import codecs
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from parmce._core.reading import Dialect, Joining, Measure, ReadOptions, Threshold, TimeUnit
from parmce._errors import InputError, OptionError
from parmce._options.values import TIME_UNITS

Column = int | str  # A number from 1, or a name in the header.

# No table is wider, and the number must fit the parser's integers.
MAX_COLUMN = 1_000_000

_DELIMITER_NAMES = {"\\t": "\t", "tab": "\t", "space": " ", "comma": ",", "semicolon": ";"}
_THRESHOLD = ("min_weight", "max_weight", "absolute", "edge_weights")
_COUNTING = ("project", "count_repeats")
_ATTRIBUTES = ("weight_column", *_THRESHOLD)
_COLUMNS = ("columns", "sign_column", "time_column", "time_unit", "missing", *_ATTRIBUTES)
_TEXT = ("delimiter", "header", "comments")
# The options that apply to each format, beside those that mean something in all.
_APPLYING = {
    "edges": (*_TEXT, *_COLUMNS, *_COUNTING),
    "groups": (*_TEXT, "count_repeats"),
    "adjlist": (*_TEXT, *_COUNTING),
    "sif": (*_TEXT, *_COUNTING),
    "matrix": (*_TEXT, *_THRESHOLD, "project"),
    "phylip": _THRESHOLD,
    "mtx": (*_THRESHOLD, "project"),
    **dict.fromkeys(["dimacs", "metis"], _THRESHOLD),
    "pajek": (*_THRESHOLD, "count_repeats"),
    **dict.fromkeys(["gml", "graphml", "gexf", "json", "dot"], (*_ATTRIBUTES, "count_repeats")),
    "xlsx": ("header", "sheet", *_COLUMNS, *_COUNTING),
    "parquet": (*_COLUMNS, *_COUNTING),
    "npz": (*_THRESHOLD, "project"),
}
# An undirected edge of these is entered both ways under `mutual`, and so would count twice.
_OF_MIXED_EDGES = ("pajek", "graphml", "gexf", "json", "dot")
_WHY_NOT = {
    "project": ", which has no rows of a vertex and its items",
    "count_repeats": ", which gives each edge once, or once from each end",
}
_GENERAL = (
    "format",
    "encoding",
    "mutual",
    "threads",
    "note",
    "streaming",
    "may_grow",
    "of_vertices",
)

FORMATS = tuple(_APPLYING)
TABLE_FORMATS = FORMATS[:5]  # A workbook or Parquet may hold any of these.


@dataclass(frozen=True, kw_only=True)
class InputOptions:
    """What the user said about a file, and how it is read. None leaves a matter to the file."""

    format: str | None = None
    delimiter: str | None = None
    header: bool | None = None
    comments: str | None = None
    missing: tuple[str, ...] = ()
    encoding: str | None = None
    columns: tuple[Column, Column] | None = None
    weight_column: Column | None = None
    min_weight: float | None = None
    max_weight: float | None = None
    absolute: bool = False
    sheet: str | None = None
    mutual: bool = False
    project: bool = False
    count_repeats: bool = False
    edge_weights: bool = False
    sign_column: Column | None = None
    time_column: Column | None = None
    time_unit: str | None = None

    threads: int = 1
    note: Callable[[str], object] = lambda _line: None  # Told what was read.
    streaming: bool = False  # Rows may begin with a sign.
    may_grow: bool = False  # A last line without its end is left for a later run.
    of_vertices: bool = False  # The table holds vertex weights.

    def __post_init__(self) -> None:
        format, encoding = self.format, self.encoding
        if format is not None and format not in FORMATS:
            raise OptionError(f"`format` must be one of {', '.join(FORMATS)}, not {format!r}")
        if encoding is not None and not (isinstance(encoding, str) and is_text_encoding(encoding)):
            raise OptionError(f"`encoding={encoding!r}` is not a known text encoding")
        if self.time_unit is not None and self.time_unit not in TIME_UNITS:
            units = ", ".join(TIME_UNITS)
            raise OptionError(f"`time_unit` must be one of {units}, not {self.time_unit!r}")
        vars(self).update(  # The class is frozen.
            delimiter=_delimiter(self.delimiter),
            header=None if self.header is None else bool(self.header),
            comments=_comments(self.comments),
            missing=_missing(self.missing),
            columns=_endpoint_columns(self.columns),
            weight_column=_column("weight_column", self.weight_column),
            min_weight=_weight("min_weight", self.min_weight),
            max_weight=_weight("max_weight", self.max_weight),
            absolute=bool(self.absolute),
            sheet=None if self.sheet is None else str(self.sheet),
            mutual=bool(self.mutual),
            sign_column=_column("sign_column", self.sign_column),
            time_column=_column("time_column", self.time_column),
        )
        least, most = self.min_weight, self.max_weight
        if most is not None and least is not None and least > most:
            raise OptionError("`min_weight` is above `max_weight`, so no edge could stay")
        if most is not None and most < 0 and self.absolute:
            raise OptionError("`max_weight` is negative, so under `absolute` no edge could stay")
        if format is not None:
            self.check_format(format, "sheet" * (format in TABLE_FORMATS))

    @property
    def has_threshold(self) -> bool:
        return self.min_weight is not None or self.max_weight is not None

    @property
    def counts(self) -> bool:
        """The weights of the edges are counted, and the input's own are ignored."""
        return self.project or self.count_repeats

    @property
    def weighs(self) -> bool:
        """The input's own weights are read."""
        return (self.has_threshold or self.edge_weights) and not self.counts

    @property
    def threshold(self) -> Threshold:
        """What applies to the input's own weights."""
        if self.counts:
            return Threshold()
        return Threshold(self.min_weight, self.max_weight, self.absolute, self.edge_weights)

    @property
    def joining(self) -> Joining:
        counted = Measure.SHARED_ITEMS if self.project else Measure.REPEATS
        measure = counted if self.counts else Measure.GIVEN
        most = math.inf if self.max_weight is None else self.max_weight
        return Joining(self.mutual, self.edge_weights, measure, self.min_weight or 1, most)

    def for_parser(self, dialect: Dialect, first_line: int) -> ReadOptions:
        return ReadOptions(dialect, first_line, self.threshold, self.joining)

    @property
    def weights_user(self) -> str:
        """What needs the weights, for a message."""
        return "a threshold" if self.has_threshold else "a score"

    @property
    def unit_of_time(self) -> TimeUnit:
        return TimeUnit.__members__[self.time_unit or "s"]

    @property
    def comment_marks(self) -> str:
        return "#%" if self.comments is None else self.comments

    @property
    def names_columns(self) -> bool:
        """Whoever does has a table of edges."""
        return bool(self.columns or self.missing or any(self.other_columns().values()))

    def refuse_weights(self, unweighted: str) -> None:
        if self.weighs:
            raise InputError(f"{self.weights_user} needs weights, and {unweighted} has none")

    def check_format(self, format: str, *others: str) -> None:
        """Refuse an option that would have no effect on this format."""
        applying = _GENERAL + _APPLYING[format] + others + _THRESHOLD * self.counts
        for option, value in vars(self).items():
            if value is not None and value is not False and value != () and option not in applying:
                raise OptionError(self._misfit(option, format))
        if self.count_repeats and self.mutual and format in _OF_MIXED_EDGES:
            raise OptionError(f"`count_repeats` cannot go with `mutual` in the {format} format")

    def _misfit(self, option: str, format: str) -> str:
        subject = "a score by edge weight" if option == "edge_weights" else f"`{option}`"
        reason = _WHY_NOT.get(option, "")
        if option in _THRESHOLD and not self.streaming:
            reason = ", which has no weights; `count_repeats` gives it some"
        elif (option, format) == ("project", "groups"):
            reason = "; `count_repeats` weighs an edge by the lines that its ends share"
        return f"{subject} does not apply to the {format} format{reason}"

    def other_columns(self) -> dict[str, Column | None]:
        """Those that are not ends, by what they hold."""
        return {"weight": self.weight_column, "sign": self.sign_column, "time": self.time_column}

    def named_columns(self) -> list[str]:
        given = (*(self.columns or ()), *self.other_columns().values())
        return [column for column in given if isinstance(column, str)]


def is_text_encoding(name: str) -> bool:
    try:
        "a".encode(name)
        codecs.getincrementaldecoder(name)
    except (LookupError, ValueError):
        return False
    return True


def _comments(given: str | None) -> str | None:
    is_text = isinstance(given, str) and given.isascii() and given.isprintable()
    if given is not None and (not is_text or any(c in ' "0123456789' for c in given)):
        raise OptionError(f"`comments` takes ASCII marks, such as '#%' or '', not {given!r}")
    return given


def _missing(given: object) -> tuple[str, ...]:
    values = given if isinstance(given, list | tuple | set | frozenset) else [given]
    texts = tuple(str(value) for value in values if value is not None)
    if not all(text == text.encode(errors="replace").decode() for text in texts):
        raise OptionError("`missing` takes text")
    return texts


def _delimiter(given: str | None) -> str | None:
    if given is None:
        return None
    character = _DELIMITER_NAMES.get(str(given).lower(), given)
    single = isinstance(character, str) and len(character) == 1 and character.isascii()
    if not single or character in '"\r\n\0':
        raise OptionError(f"`delimiter` must be one ASCII character, `tab` or `space`: {given!r}")
    return character


def _column(option: str, given: Column | None) -> Column | None:
    if given is None:
        return None
    text = str(given).strip()
    if not text.lstrip("+-").isdecimal():
        if isinstance(given, str) and text:
            return text
    elif text.isdecimal() and len(text) < 10 and 1 <= int(text) <= MAX_COLUMN:
        return int(text)
    raise OptionError(f"`{option}` takes a column's name or its number from 1, not {given!r}")


def _endpoint_columns(given: str | Sequence[Column] | None) -> tuple[Column, Column] | None:
    if given is None:
        return None
    parts = given.split(",") if isinstance(given, str) else given
    if isinstance(parts, Sequence) and len(parts) == 2:
        source, target = (_column("columns", part) for part in parts)
        if source is not None and target is not None and source != target:
            return source, target
    raise OptionError(
        f"`columns` takes two different columns, as in `columns=(2, 3)`, not {given!r}"
    )


def _weight(option: str, given: float | None) -> float | None:
    if given is None:
        return None
    if not hasattr(given, "__float__") or math.isnan(given):
        raise OptionError(f"`{option}` must be a number, not {given!r}")
    return float(given)
