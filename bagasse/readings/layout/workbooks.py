"""Read the cells of an xlsx, xls or ods workbook. A cell that is shown as a percentage comes as text, as "50 %"."""

import io
import zipfile
import zlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from bagasse.cases import text
from bagasse.errors import InputError, blaming
from bagasse.messages import N_, Level, Template
from bagasse.readings.layout import limits, ods_parts, percentages, xlsx_parts
from bagasse.readings.layout.cells import is_filled
from bagasse.readings.layout.limits import Extent

_ZIP_MARK = b"PK\x03\x04"  # the first bytes of an xlsx or an ods
_XLS_MARK = b"\xd0\xcf\x11\xe0"
_SMALL_AREA = 1_000_000  # cells; a sheet of this size is read whole, however empty it is
_SPARSE = 10  # a sheet is mostly empty if its area is so many times the count of its cells

_UNREADABLE = Template(
    "workbook-unreadable",
    Level.INPUT,
    N_("The file is not a readable xlsx, xls or ods workbook ({detail}). Save it again as .xlsx, without a password."),
)
_TOO_LARGE = Template(
    "workbook-too-large",
    Level.INPUT,
    N_("The workbook is too large. When it is unpacked, it is over the limit of {megabytes} MB. Save it as CSV."),
)

_SheetReader = Callable[[Any, str], tuple[Iterator[list[Any]], Extent]]
"""Given calamine's workbook and a sheet's name, it returns the sheet's rows and its extent."""


@dataclass(frozen=True)
class WorkbookSheet:
    """One sheet. Its rows are read when they are first asked for."""

    name: str
    is_hidden: bool
    rows: Iterator[list[Any]]
    extent: Extent


def _first_bytes(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(len(_ZIP_MARK))


def is_one(path: Path) -> bool:
    """Tell whether a file is a workbook, by its content."""
    return _first_bytes(path) in (_ZIP_MARK, _XLS_MARK)


@contextmanager
def _readable() -> Iterator[None]:
    """Turn the error of a damaged workbook into an input error. The caller names the file."""
    from python_calamine import CalamineError
    from xlrd import XLRDError
    from xlrd.compdoc import CompDocError

    of_libraries = (CalamineError, XLRDError, CompDocError, zipfile.BadZipFile, zlib.error)
    of_python = (AssertionError, LookupError, ValueError, SyntaxError, OSError, EOFError, RuntimeError)
    try:
        yield
    except InputError:
        raise
    except (*of_libraries, *of_python) as error:
        raise InputError(_UNREADABLE(detail=str(error)[:100])) from None


def _as_percentage(cell: Any) -> Any:
    if type(cell) in (int, float):
        return f"{100 * cell:.15g} %"
    return cell


def _dense_rows(book: Any, name: str, places: percentages.Places) -> Iterator[list[Any]]:
    """Read a sheet with calamine, which is fast. It holds every cell up to the last row and column, even if empty.

    `places` are those of the sheet's percentages.
    """
    with _readable():
        sheet = book.get_sheet_by_name(name)
        if sheet.start is None:
            return
        place = next(places, None)
        last_column = sheet.end[1]
        for row_number, cells in enumerate(sheet.iter_rows()):
            row = [""] * (last_column + 1 - len(cells)) + cells  # calamine leaves out the empty columns on the left
            while place is not None and place[0] <= row_number:
                if place[0] == row_number and place[1] < len(row):
                    row[place[1]] = _as_percentage(row[place[1]])
                place = next(places, None)
            yield row


def _sparse_rows(path: Path, name: str) -> Iterator[list[Any]]:
    """Read a sheet of an xlsx with openpyxl, which is slow. It holds one row at a time."""
    from openpyxl import load_workbook

    with _readable(), path.open("rb") as file:
        sheet = load_workbook(file, read_only=True, data_only=True)[name]
        sheet.reset_dimensions()
        for cells in sheet.iter_rows():
            row: list[Any] = []
            for column, cell in enumerate(cells):
                if not is_filled(cell.value):
                    continue
                row += [""] * (column - len(row))
                is_percentage = percentages.is_percent_format(cell.number_format)
                row.append(_as_percentage(cell.value) if is_percentage else cell.value)
            yield row


def _xls_sheet(formats: Any, book: Any, name: str) -> tuple[Iterator[list[Any]], Extent]:
    return _dense_rows(book, name, percentages.in_xls(formats, name)), Extent()


def _ods_sheet(outlines: Mapping[str, ods_parts.Outline], book: Any, name: str) -> tuple[Iterator[list[Any]], Extent]:
    return _dense_rows(book, name, percentages.in_ods(outlines, name)), outlines[name].extent


def _xlsx_sheet(path: Path, book: Any, name: str) -> tuple[Iterator[list[Any]], Extent]:
    """One stray cell, far from the table, may make a sheet's area too large for calamine."""
    extent = xlsx_parts.extent(path, name)
    largest_area = min(max(_SMALL_AREA, _SPARSE * extent.cells), limits.MOST_SHEET_CELLS)
    if extent.area > largest_area:
        return _sparse_rows(path, name), extent
    return _dense_rows(book, name, percentages.in_xlsx(path, name)), extent


def _checked_ods_outlines(path: Path) -> dict[str, ods_parts.Outline]:
    """Refuse an ods whose sheets together cover too many cells, because calamine reads them all at once."""
    outlines = ods_parts.outlines(path)
    areas = {name: outline.extent.area for name, outline in outlines.items()}
    if sum(areas.values()) > limits.MOST_SHEET_CELLS:
        largest = max(areas, key=areas.__getitem__)
        raise limits.too_large(largest, outlines[largest].extent)
    return outlines


def _sheet_reader(path: Path) -> _SheetReader:
    """Check the size of a workbook's file, and return what reads a sheet of it."""
    if _first_bytes(path) == _XLS_MARK:
        import xlrd

        text.check_file(path, limits.MOST_XLS_MEGABYTES)
        return partial(_xls_sheet, xlrd.open_workbook(path, formatting_info=True, logfile=io.StringIO()))

    with zipfile.ZipFile(path) as archive:
        unpacked_bytes = sum(member.file_size for member in archive.infolist())
        if unpacked_bytes > limits.MOST_UNPACKED_MEGABYTES * 2**20:
            raise InputError(_TOO_LARGE(megabytes=limits.MOST_UNPACKED_MEGABYTES))
        if "content.xml" in archive.namelist():
            return partial(_ods_sheet, _checked_ods_outlines(path))
        archive.getinfo("xl/workbook.xml")  # fails for any other kind of zip file
    return partial(_xlsx_sheet, path)


def sheets(path: Path) -> list[WorkbookSheet]:
    """List and measure the sheets of a workbook that hold cells, and not charts."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    with blaming(path), _readable(), path.open("rb") as file:
        read_sheet = _sheet_reader(path)
        book = CalamineWorkbook.from_filelike(file)
        return [
            WorkbookSheet(sheet.name, sheet.visible != SheetVisibleEnum.Visible, *read_sheet(book, sheet.name))
            for sheet in book.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet
        ]
