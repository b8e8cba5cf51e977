from collections.abc import Iterable, Sequence
from enum import Enum
from typing import TypeAlias

from typing_extensions import Buffer

from .graph import Graph, Labels

_Reading: TypeAlias = tuple[Graph, Labels, list[str]]

MAX_LABEL_BYTES: int
MAX_LINE_BYTES: int
MAX_NESTING: int

class Comments(Enum):
    NONE = 0
    SPACED = 1
    ALL = 2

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
        comments: Comments = ...,
        attributes_from: int = ...,
    ) -> None: ...

class Threshold:
    def __init__(
        self, min: float | None = None, max: float | None = None, absolute: bool = False
    ) -> None: ...
    def mirrored(self, mutual: bool, /) -> Threshold:
        """For a skew-symmetric matrix, where an entry also stands for its negative."""

class Weights:
    def keeps(self, threshold: Threshold, text: str, /) -> bool: ...
    def refuse_if_all_absent(self) -> None: ...
    def notes(self, item: str, /) -> list[str]: ...
    @staticmethod
    def missing_notes(count: int, item: str, /) -> list[str]: ...

class ReadOptions:
    def __init__(
        self, dialect: Dialect, first_line: int, threshold: Threshold, mutual: bool
    ) -> None: ...

class EdgeLayout:
    source: int
    target: int
    weight: int
    sign: int
    time: int
    weight_key: str
    leading_signs: bool
    bipartite: bool
    source_family: int
    target_family: int
    relation: int
    placeholder: str
    placeholder_advice: str
    foreign_delimiters: str
    header_width: int
    header_line: bytes

class DeclaredSize:
    def __init__(
        self, rows: int = 0, binding: bool = False, suspect_rows: Sequence[int] = ()
    ) -> None: ...

class Parser: ...

class Feeder:
    def __init__(self, parser: Parser, threads: int, block_bytes: int, /) -> None: ...
    def feed(self, text: bytes, /) -> None: ...
    def feed_integers(self, sources: Buffer, targets: Buffer, /) -> bool: ...
    def drain(self) -> int: ...
    def finish(self) -> _Reading: ...
    def close(self) -> None: ...

class RowBlock:
    def __len__(self) -> int: ...
    def to_list(self) -> list[tuple[str, str, str, float | None]]: ...

class RowParser:
    def __init__(
        self, options: ReadOptions, layout: EdgeLayout, declared: DeclaredSize, /
    ) -> None: ...
    def feed(self, text: bytes, /) -> RowBlock: ...
    def finish(self) -> RowBlock: ...
    def check(self) -> None: ...
    def holds_rows_back(self) -> bool: ...
    def notes(self) -> list[str]: ...
    def line(self) -> int: ...

class GraphRows:
    def __init__(self, graph: Graph, labels: Labels, /) -> None: ...
    def next(self) -> RowBlock: ...

def edge_list_parser(
    options: ReadOptions, layout: EdgeLayout, declared: DeclaredSize, /
) -> Parser: ...
def groups_parser(options: ReadOptions, /) -> Parser: ...
def neighbors_parser(options: ReadOptions, relations: bool) -> Parser: ...
def pajek_parser(options: ReadOptions, /) -> Parser: ...
def gml_parser(options: ReadOptions, weight_key: str, /) -> Parser: ...
def array_parser(options: ReadOptions, size: int, cells: ListedCells, /) -> Parser: ...
def coordinates_parser(
    options: ReadOptions,
    vertex_count: int,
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
def phylip_parser(
    options: ReadOptions, size: int, cells: ListedCells, name_ends: str, /
) -> Parser: ...
def graph_from_pairs(vertex_count: int, pairs: Buffer, threads: int) -> Graph: ...
def graph_from_named_pairs(
    ids: Iterable[str],
    names: Iterable[str],
    weights: Iterable[str],
    pairs: Buffer,
    mutual: bool,
    reversed: int,
    threads: int,
    /,
) -> _Reading: ...
def graph_from_dimacs_bits(rows: bytes, vertex_count: int, threads: int, /) -> _Reading: ...
def split_records(
    lines: bytes, dialect: Dialect, complete: bool, max_records: int, max_fields: int, /
) -> list[tuple[int, int, list[str], bool, bool]]: ...
def parse_number(text: str, decimal_mark: str = ".") -> float | None: ...
def read_time(text: str, /) -> tuple[float | None, float | None, bool]: ...
def is_missing_weight(text: str, /) -> bool: ...
def find_odd_labels(labels: Labels, limit: int, /) -> tuple[int, list[str], list[str]]: ...
def checked_vertex_count(text: str, /) -> int: ...
