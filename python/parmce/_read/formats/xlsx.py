"""Workbooks: those of Excel, old and new, and of LibreOffice."""

from __future__ import annotations

import re
import zipfile
from array import array
from collections.abc import Iterator, Sequence
from typing import IO, Any

from python_calamine import CalamineSheet, CellError, load_workbook

from parmce._core.reading import Columns
from parmce._errors import InputError
from parmce._read.options import InputOptions
from parmce._read.sample import cite
from parmce._read.stored import Cells, ColumnTable, records_of, sampled_rows, spelled
from parmce._read.table.grid import Grid
from parmce._read.unpacking import library_errors

# A cell with a formula and no value. One of the type `str` has the empty text for its value.
_UNCALCULATED = rb'<c r="(\w+)"(?![^>]*t="str")[^>]*><f(?:[^>]*/>|[^<]*</f>)(?:<v ?/>|<v></v>)?</c>'


def open_table(file: IO[bytes], options: InputOptions) -> ColumnTable:
    with library_errors(
        "workbook", ", or is encrypted, or is no workbook; save it as .xlsx or CSV"
    ):
        file.seek(0)
        book = load_workbook(file)
        sheet = _choose_sheet(book, options.sheet)
        _check_formulas(file, book.sheet_names.index(sheet.name))
        rows: list[list[Any]] = sheet.to_python(preserve_errors=True)
    above, left = sheet.start or (0, 0)
    width = len(rows[0]) if rows else 0

    def cells(some: Sequence[list[Any]], columns: Sequence[int]) -> Iterator[Cells]:
        return (
            _cells([row[i] for row in some] if i < width else [""] * len(some)) for i in columns
        )

    def batches(columns: Sequence[int], start: int) -> Iterator[Columns]:
        yield Columns(cells(rows[max(start - above, 0) :], columns))

    top = rows[: sampled_rows(width)]
    records = records_of(cells(top, range(width)), above)
    last = records_of(cells(rows[-1:], range(width)))
    grid = Grid(records, len(top) == len(rows), first_number=left + 1)
    return ColumnTable(grid, batches, last[0].fields if last else ())


def _cells(values: list[Any]) -> Cells:
    kinds = set(map(type, values))
    if kinds == {float}:
        return Cells(array("d", values))
    if kinds != {str}:
        errors = bytes(isinstance(value, CellError) for value in values)
        texts = (x.value if isinstance(x, CellError) else spelled(x) or "" for x in values)
        return Cells([text.strip() for text in texts], memoryview(errors).cast("?"))
    return Cells(list(map(str.strip, values)))


def _choose_sheet(book: Any, wanted: str | None) -> CalamineSheet:
    names = [
        name for name in book.sheet_names if wanted is None or name.casefold() == wanted.casefold()
    ]
    sheets: list[CalamineSheet] = [
        book.get_sheet_by_name(x, load_merged_cells=False) for x in names
    ]
    sheets = [sheet for sheet in sheets if sheet.height] or sheets[:1]
    if len(sheets) == 1:
        return sheets[0]
    cause = (
        f"{len(sheets)} sheets have data" if sheets else f"no sheet is named {cite(wanted or '')}"
    )
    titles = ", ".join(map(cite, ([sheet.name for sheet in sheets] or book.sheet_names)[:20]))
    raise InputError(f"{cause}; give `sheet` with one of {titles}")


def _check_formulas(file: IO[bytes], place: int) -> None:
    """A program that writes formulas need not calculate them, and calamine sees an empty cell."""
    if (
        not zipfile.is_zipfile(file)
        or "xl/workbook.xml" not in (book := zipfile.ZipFile(file)).namelist()
    ):
        return
    ids = re.findall(rb'<(?:\w+:)?sheet [^>]*?:id="([^"]*)"', book.read("xl/workbook.xml"))
    for link in re.findall(rb"<Relationship [^>]*", book.read("xl/_rels/workbook.xml.rels")):
        if any(b'Id="%b"' % id in link for id in ids[place : place + 1]):
            target = link.partition(b'Target="')[2].partition(b'"')[0].decode()
            xml = book.read(target[1:] if target.startswith("/") else f"xl/{target}")
            if b"<f" in xml and (cell := re.search(_UNCALCULATED, xml)):
                raise InputError(
                    f"the cell {cell[1].decode()} has a formula and no value; open the workbook in "
                    "a spreadsheet program, and save it"
                )
