from collections.abc import Callable, Iterable, Sequence
from enum import Enum
from typing import ClassVar, TypeAlias, overload

from typing_extensions import Buffer

from .graph import Graph, Labels

_Reading: TypeAlias = tuple[Graph, Labels, list[str]]

MAX_LABEL_BYTES: int
MAX_LINE_BYTES: int
MAX_NESTING: int

class ListedCells(Enum):
    WHOLE = 0
    LOWER_TRIANGLE = 1
    BELOW_DIAGONAL = 2
    UPPER_TRIANGLE = 3
    ABOVE_DIAGONAL = 4

class Dialect:
    def __init__(
        self,
        delimiter: str = " ",
        quote: str = '"',
        decimal_mark: str = ".",
        comment_marks: str = "#%",
        has_tags: bool = False,
        table_width: int = 0,
        attributes_from: int = ...,
    ) -> None: ...

class Threshold:
    def __init__(
        self,
        min: float | None = None,
        max: float | None = None,
        absolute: bool = False,
        keeps_weights: bool = False,
    ) -> None: ...
    @property
    def place_phrase(self) -> str:
        """How a note on the place of the weights begins."""
    def mirrored(self, mutual: bool, /) -> Threshold:
        """For a skew-symmetric matrix, where an entry also stands for its negative."""

class Measure(Enum):
    GIVEN = 0
    REPEATS = 1
    SHARED_ITEMS = 2

class Joining:
    """How pairs become edges (cpp/graph/build/pairs.hpp)."""

    @overload
    def __init__(self) -> None: ...
    @overload
    def __init__(
        self, mutual: bool, keeps_weights: bool, measure: Measure, least: float, most: float, /
    ) -> None: ...
    def directed_if(self, is_directed: bool, /) -> Joining: ...

class PairWeights:
    def __init__(self, threshold: Threshold, /) -> None: ...
    def keeps(self, text: str, is_loop: bool, pair: int, /) -> bool:
        """If so, the edge must become the pair with this number."""
    def kept_cells(self, cells: Buffer, loops: bytes, /) -> bytes: ...
    def notes(self, item: str, /) -> list[str]:
        """Raises InputError if weights that are needed are missing."""
    @staticmethod
    def missing_notes(count: int, item: str, /) -> list[str]: ...

class ReadOptions:
    def __init__(
        self, dialect: Dialect, first_line: int, threshold: Threshold, joining: Joining
    ) -> None: ...

class EdgeLayout:
    source: int
    target: int
    weight: int
    sign: int
    time: int
    time_unit: TimeUnit
    weight_key: str
    leading_signs: bool
    bipartite: bool
    source_family: int
    target_family: int
    relation: int
    missing: list[str]
    refuses_placeholders: bool
    lone_labels: bool
    foreign_delimiters: str
    header_width: int
    refuses_wider_rows: bool
    header_line: bytes
    tallies_ends: bool

class Columns:
    def __init__(self, values_and_voids: Iterable[tuple[object, object]], /) -> None: ...
    def to_rows(self) -> list[list[str]]: ...

class Parser:
    def totals(self) -> tuple[int, bytes]:
        """The rows of an edge list, and how each vertex was used (cpp/io/parse/parser.hpp)."""

class Feeder:
    def __init__(self, parser: Parser, threads: int, block_bytes: int, /) -> None: ...
    def feed(self, text: bytes, /) -> None: ...
    def feed_columns(self, columns: Columns, /) -> None: ...
    def drain(self) -> int: ...
    def finish(self) -> _Reading: ...
    def close(self) -> None: ...

class TimeUnit:
    __members__: ClassVar[dict[str, TimeUnit]]

class RowBlock:
    @overload
    def __init__(self) -> None: ...
    @overload
    def __init__(
        self, rows: list[tuple[str, str, str, float | None]], has_dates: bool, /
    ) -> None: ...
    def __len__(self) -> int: ...
    @property
    def has_dates(self) -> bool: ...
    def part(self, begin: int, end: int, /) -> RowBlock: ...
    def to_bytes(self) -> bytes: ...
    @staticmethod
    def from_bytes(stored: bytes, /) -> RowBlock: ...
    def to_list(self) -> list[tuple[str, str, str, float | None]]: ...

class RowParser:
    def __init__(self, options: ReadOptions, layout: EdgeLayout, /) -> None: ...
    def feed_columns(self, columns: Columns, /) -> RowBlock: ...
    def row_count(self) -> int: ...
    def feed(self, text: bytes, /) -> RowBlock: ...
    def finish(self) -> RowBlock: ...
    def check(self) -> None: ...
    def holds_rows_back(self) -> bool: ...
    def notes(self) -> list[str]: ...
    def line(self) -> int: ...

class GraphRows:
    def __init__(self, graph: Graph, labels: Labels, /) -> None: ...
    def next(self) -> RowBlock: ...

def edge_list_parser(options: ReadOptions, layout: EdgeLayout, /) -> Parser: ...
def groups_parser(options: ReadOptions, /) -> Parser: ...
def neighbors_parser(options: ReadOptions, relations: bool) -> Parser: ...
def pajek_parser(options: ReadOptions, unescape: Callable[[str], str], /) -> Parser: ...
def gml_parser(
    options: ReadOptions, weight_key: str, unescape: Callable[[str], str], /
) -> Parser: ...
def array_parser(options: ReadOptions, size: int, cells: ListedCells, /) -> Parser: ...
def coordinates_parser(
    options: ReadOptions,
    vertex_count: int,
    column_count: int,
    entries: int,
    dimacs: bool = False,
    lettered: bool = False,
    values: int = 0,
    advice: str = "",
) -> Parser: ...
def metis_parser(
    options: ReadOptions,
    vertex_count: int,
    edge_count: int,
    values: int,
    weights: bool,
    vertex_weight: int,
    /,
) -> Parser: ...
def matrix_parser(
    options: ReadOptions,
    size: int,
    column_names: Sequence[str],
    row_names: bool,
    cells: ListedCells,
    skips_first_row: bool,
    /,
) -> Parser: ...
def memberships_parser(
    options: ReadOptions,
    item_count: int,
    item_names: Sequence[str],
    row_names: bool,
    takes_any_number: bool,
    /,
) -> Parser: ...
def phylip_parser(
    options: ReadOptions, size: int, cells: ListedCells, name_ends: str, /
) -> Parser: ...
def graph_from_pairs(
    vertex_count: int,
    pairs: Buffer,
    threads: int,
    joining: Joining = ...,
    weights: PairWeights | None = None,
) -> Graph: ...
def graph_from_memberships(
    vertex_count: int,
    item_count: int,
    pairs: Buffer,
    threads: int,
    joining: Joining,
    item_name: Callable[[int], str],
    /,
) -> Graph: ...
def graph_from_named_pairs(
    ids: Iterable[str],
    names: Iterable[str],
    weights: Iterable[str],
    pairs: Buffer,
    pair_weights: PairWeights,
    joining: Joining,
    reversed: int,
    threads: int,
    /,
) -> _Reading: ...
def numbered_labels(count: int, first: int, threads: int, /) -> Labels: ...
def graph_from_dimacs_bits(rows: bytes, vertex_count: int, threads: int, /) -> _Reading: ...
def split_records(
    lines: bytes, dialect: Dialect, complete: bool, max_records: int, max_fields: int, /
) -> list[tuple[int, int, list[str], bool, bool, bool]]: ...
def parse_number(text: str, decimal_mark: str = ".") -> float | None: ...
def read_time(text: str, unit: TimeUnit, /) -> tuple[float | None, float | None, bool]: ...
def spell_time(seconds: float, as_date: bool, /) -> str: ...
def is_missing_weight(text: str, /) -> bool: ...
def find_odd_labels(labels: Labels, limit: int, /) -> list[str]: ...
def is_placeholder(text: str, /) -> bool: ...
def is_date(text: str, /) -> bool: ...
def continues_time(time: str, field: str, /) -> bool: ...
def sign_word_deletes(text: str, /) -> bool | None: ...
def sign_deletes(text: str, /) -> bool: ...
def checked_vertex_count(text: str, /) -> int: ...
