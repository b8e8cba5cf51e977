"""The table of input formats. Each is a module of this package, with a `FORMAT`."""

from __future__ import annotations

import functools
import importlib
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from parmce._core.reading import RowParser
    from parmce._read.content import Content, Reading, Tabulated
    from parmce._read.options import InputOptions
    from parmce._read.sample import Sample

# In the order in which they are tried. A file that is no other is an edge list.
NAMES = (
    "edges", "groups", "mtx", "dimacs", "metis", "pajek", "gml", "gexf", "graphml", "json", "dot",
    "phylip", "adjlist", "matrix", "sif", "xlsx", "parquet", "npz",
)  # fmt: skip

# Options that go together.
THRESHOLD = ("min_weight", "max_weight", "absolute")
COLUMNS = ("columns", "weight_column", "sign_column", "time_column")


class Format(NamedTuple):
    """How to tell a format, and how to read it. The four tests are asked in the order below."""

    read: Callable[[Content, InputOptions], Reading] | None = None
    suffixes: tuple[str, ...] = ()
    options: tuple[str, ...] = ()  # Those that apply, beside `encoding` and `mutual`.
    seeks: bool = False  # It reads `Content.file`, and not the chunks. Its files are binary.
    # In place of `read`, for a container of cells: the text of its table, which is read as any is.
    tabulate: Callable[[Content, InputOptions], Tabulated] | None = None
    needs: str = ""  # A package of the extra `tables`.

    # Its signature in the first bytes, before they are unzipped or decoded.
    magic: Callable[[bytes], bool] | None = None
    # Its signature in the text.
    signature: Callable[[Sample], bool] | None = None
    # Whether a file that has one of its suffixes, and no signature, is of this format.
    trusts_name: Callable[[Sample, InputOptions], bool] | None = None
    # Whether rows of fields look like it. It may refuse those that could be either.
    shape: Callable[[Sample, InputOptions], bool] | None = None
    guessed_as: str = ""  # What a note calls it, where only its shape told.

    # If its rows can be a stream of changes: their parser.
    rows: Callable[[Sample, InputOptions], RowParser] | None = None

    @property
    def is_table(self) -> bool:
        """Say whether it is rows of fields, which a container's cells may also make."""
        return "delimiter" in self.options


def get(name: str) -> Format:
    format: Format = importlib.import_module(f"{__name__}.{name}").FORMAT
    return format


@functools.cache
def table() -> dict[str, Format]:
    """It imports every module, so each leaves its heavy imports to its `read`."""
    return {name: get(name) for name in NAMES}


def by_suffix(suffix: str) -> str | None:
    return next((name for name, format in table().items() if suffix in format.suffixes), None)
