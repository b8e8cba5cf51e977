"""Workbooks: those of Excel, old and new, and of LibreOffice."""

from __future__ import annotations

import re
import sys
import zipfile
from array import array
from collections.abc import Iterator, Sequence
from typing import IO, Any, NamedTuple

from python_calamine import CalamineSheet, load_workbook

from parmce._core.reading import Columns
from parmce._errors import InputError
from parmce._read.options import InputOptions
from parmce._read.sample import cite
from parmce._read.stored import Cells, ColumnTable, records_of, sampled_rows, spelled
from parmce._read.table.grid import Grid
from parmce._read.unpacking import library_errors

# A cell with a formula and no value. One of the type `str` has the empty text for its value.
_UNCALCULATED = rb'<c r="(\w+)"(?![^>]*t="str")[^>]*><f(?:[^>]*/>|[^<]*</f>)(?:<v ?/>|<v></v>)?</c>'
_ERROR = rb'<c r="([A-Z]+)(\d+)"[^>]*t="e"[^>]*>(?:<f[^>]*>(?:[^<]*</f>)?)?<v>([^<]*)</v>'

# The last python-calamine for Python 3.10 gives an error cell as an empty one, and ends the process
# if a sheet is too large for memory.
if sys.version_info >= (3, 11):
    from python_calamine import CellError

    def _sheet(book: Any, name: str, _file: IO[bytes]) -> CalamineSheet:
        sheet: CalamineSheet = book.get_sheet_by_name(name, load_merged_cells=False)
        return sheet

    def _rows(sheet: CalamineSheet, _xml: bytes | None) -> list[list[Any]]:
        return sheet.to_python(preserve_errors=True)

else:

    class CellError(NamedTuple):
        value: str

    def _column(letters: bytes) -> int:
        return sum((x - ord("@")) * 26**i for i, x in enumerate(reversed(letters)))

    def _sheet(book: Any, name: str, file: IO[bytes]) -> CalamineSheet:
        most_cells = 1 << 27
        if (xml := _xml_of(file, book.sheet_names.index(name))) is None:
            raise InputError("this kind of workbook needs Python 3.11; save it as .xlsx or CSV")
        filled = re.findall(rb'<c r="([A-Z]+)(\d+)"[^>]*(?<!/)><[^/]', xml)
        width = max(map(_column, {letters for letters, _ in filled}), default=0)
        if filled and width * int(filled[-1][1]) > most_cells:
            raise InputError(f"the sheet {cite(name)} passes the limit of {most_cells} cells")
        sheet: CalamineSheet = book.get_sheet_by_name(name)
        return sheet

    def _rows(sheet: CalamineSheet, xml: bytes | None) -> list[list[Any]]:
        rows: list[list[Any]] = sheet.to_python()
        above, left = sheet.start or (0, 0)
        for letters, row, text in re.findall(_ERROR, xml or b""):
            rows[int(row) - 1 - above][_column(letters) - 1 - left] = CellError(text.decode())
        return rows


def open_table(file: IO[bytes], options: InputOptions) -> ColumnTable:
    with library_errors(
        "workbook", ", or is encrypted, or is no workbook; save it as .xlsx or CSV"
    ):
        file.seek(0)
        book = load_workbook(file)
        sheet = _choose_sheet(book, options.sheet, file)
        xml = _xml_of(file, book.sheet_names.index(sheet.name))
        _check_formulas(xml or b"")
        rows = _rows(sheet, xml)
        del xml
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


def _choose_sheet(book: Any, wanted: str | None, file: IO[bytes]) -> CalamineSheet:
    names = [
        name for name in book.sheet_names if wanted is None or name.casefold() == wanted.casefold()
    ]
    sheets = [_sheet(book, name, file) for name in names]
    sheets = [sheet for sheet in sheets if sheet.height] or sheets[:1]
    if len(sheets) == 1:
        return sheets[0]
    cause = (
        f"{len(sheets)} sheets have data" if sheets else f"no sheet is named {cite(wanted or '')}"
    )
    titles = ", ".join(map(cite, ([sheet.name for sheet in sheets] or book.sheet_names)[:20]))
    raise InputError(f"{cause}; give `sheet` with one of {titles}")


def _xml_of(file: IO[bytes], place: int) -> bytes | None:
    """A sheet as it is stored, if the workbook is an .xlsx."""
    if (
        not zipfile.is_zipfile(file)
        or "xl/workbook.xml" not in (book := zipfile.ZipFile(file)).namelist()
    ):
        return None
    ids = re.findall(rb'<(?:\w+:)?sheet [^>]*?:id="([^"]*)"', book.read("xl/workbook.xml"))
    for link in re.findall(rb"<Relationship [^>]*", book.read("xl/_rels/workbook.xml.rels")):
        if any(b'Id="%b"' % id in link for id in ids[place : place + 1]):
            target = link.partition(b'Target="')[2].partition(b'"')[0].decode()
            return book.read(target[1:] if target.startswith("/") else f"xl/{target}")
    return None


def _check_formulas(xml: bytes) -> None:
    """A program that writes formulas need not calculate them, and calamine sees an empty cell."""
    if b"<f" in xml and (cell := re.search(_UNCALCULATED, xml)):
        raise InputError(
            f"the cell {cell[1].decode()} has a formula and no value; open the workbook in "
            "a spreadsheet program, and save it"
        )
