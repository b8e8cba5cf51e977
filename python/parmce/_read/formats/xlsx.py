"""Excel workbooks. A sheet is read like the same table saved as text."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

from parmce._errors import InputError
from parmce._read.content import Content, Tabulated
from parmce._read.formats import COLUMNS, THRESHOLD, Format
from parmce._read.options import InputOptions
from parmce._read.sample import cite

_ROWS_PER_CHUNK = 2048
_MAX_ROWS = 1 << 20  # Excel's own limit. A row's number costs time, even without the rows above.
_FIRST_MEMBER = rb"(?s)PK\x03\x04.{26}(\[Content_Types\]\.xml|_rels/|docProps/|xl/|customXml/)"


@contextlib.contextmanager
def _reading() -> Iterator[None]:
    import warnings

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # Of styles and extensions that it would not save.
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets whatever a damaged part causes pass.
        raise InputError(f"the workbook is truncated or damaged ({error})") from None


def _rows(sheet: Any) -> Iterator[tuple[Any, ...]]:
    sheet.reset_dimensions()  # Some programs state too few rows.
    for number, row in enumerate(sheet.iter_rows(values_only=True)):
        if number == _MAX_ROWS:
            raise InputError(f"the sheet has more than the limit of {_MAX_ROWS} rows")
        yield row


def _choose_sheet(sheets: list[Any], options: InputOptions) -> Any:
    if options.sheet is not None:
        wanted = options.sheet.casefold()
        named = [sheet for sheet in sheets if sheet.title.casefold() == wanted]
        if named:
            return named[0]
        cause = f"no sheet is named {cite(options.sheet)}"
    else:
        sheets = [
            s for s in sheets if any(x is not None for row in _rows(s) for x in row)
        ] or sheets[:1]
        if len(sheets) == 1:
            return sheets[0]
        cause = f"{len(sheets)} sheets have data"
    titles = ", ".join(cite(sheet.title) for sheet in sheets[:20])
    raise InputError(f"{cause}; give --sheet with one of {titles}")


def _chunks(sheet: Any) -> Iterator[bytes]:
    from parmce._read.cells_as_text import line_of, spelled

    width = 0

    def line(row: tuple[Any, ...]) -> bytes:
        nonlocal width
        cells = ["NA" if cell == "#N/A" else spelled(cell) for cell in row]
        while cells and not cells[-1]:
            cells.pop()
        width = max(width, len(cells))  # A sheet stores no empty cells, but a matrix needs them.
        return line_of(cells + [""] * (width - len(cells)))

    rows = _rows(sheet)
    while True:
        with _reading():
            chunk = b"".join(map(line, islice(rows, _ROWS_PER_CHUNK)))
        if not chunk:
            return
        yield chunk


def _tabulate(content: Content, options: InputOptions) -> Tabulated:
    import zipfile

    import openpyxl

    from parmce._read.unsupported import refuse_zip

    with _reading():
        refuse_zip(zipfile.ZipFile(content.file).namelist())
        book = openpyxl.load_workbook(
            content.file, read_only=True, data_only=True, keep_links=False
        )
        if not book.worksheets:
            raise InputError("the workbook has no sheet of cells")
        return Tabulated(_chunks(_choose_sheet(book.worksheets, options)))


FORMAT = Format(
    options=("header", *COLUMNS, *THRESHOLD),
    seeks=True,
    tabulate=_tabulate,
    needs="openpyxl",
    magic=lambda head: head.startswith(b"PK") and re.match(_FIRST_MEMBER, head) is not None,
)
