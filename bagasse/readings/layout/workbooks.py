"""The cells of an xlsx, xls or ods workbook. One that is shown as a percentage comes as text, such as "50 %".

calamine reads the values. It tells no cell's format, so the percentages are looked up beside it.
"""

import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from bagasse.errors import InputError, blaming
from bagasse.messages import (
    N_,
    Level,
    Template,
)

_ZIP, _OLD = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')
_BUILT_IN = {"9": "0%", "10": "0.00%"}
_MOST_CELLS = 200_000_000
Places = Iterable[tuple[int, int]]  # row and column, from 0

_UNREADABLE = Template(
    "workbook-unreadable",
    Level.INPUT,
    N_("The file is not a readable xlsx, xls or ods workbook ({detail}). Save it again as .xlsx, without a password."),
)
_NO_ADDRESSES = Template(
    "workbook-cells-without-addresses",
    Level.INPUT,
    N_(
        "The workbook cannot be read, because its cells have no addresses. "
        "Open it in a spreadsheet, and save it again as .xlsx."
    ),
)
_TOO_LARGE = Template(
    "workbook-too-large",
    Level.INPUT,
    N_("The workbook is too large. When it is unpacked, it is over the limit of {megabytes} MB. Save it as CSV."),
)
_SHEET_TOO_LARGE = Template(
    "sheet-too-large",
    Level.INPUT,
    N_("The sheet covers more than {limit} cells. Clear the cells that are far from its table."),
)


def is_one(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(4) in (_ZIP, _OLD)


def _scales(number_format: str) -> bool:
    """Whether a format shows a number times 100. A % in quotes, or after a backslash, is only text."""
    return "%" in _LITERAL.sub("", number_format)


def _own(element: ElementTree.Element, key: str, default: str = "") -> str:
    """An attribute, in whatever namespace."""
    return next((value for name, value in element.items() if name.rpartition("}")[2] == key), default)


def _xlsx_part(archive: zipfile.ZipFile, name: str) -> bytes:
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).findall("{*}sheets/{*}sheet")
    link = next(_own(sheet, "id") for sheet in sheets if sheet.get("name") == name)
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = next(_own(each, "Target") for each in links if each.get("Id") == link)
    return archive.read(target[1:] if target.startswith("/") else f"xl/{target}")


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters))) - 1


def _xlsx_percentages(path: Path, name: str) -> Places:
    with zipfile.ZipFile(path) as archive:
        if "xl/styles.xml" not in archive.namelist():
            return
        styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
        codes = _BUILT_IN | {_own(f, "numFmtId"): _own(f, "formatCode") for f in styles.findall("{*}numFmts/*")}
        formats = [codes.get(_own(style, "numFmtId"), "") for style in styles.findall("{*}cellXfs/*")]
        if not (scaling := [str(index) for index, code in enumerate(formats) if _scales(code)]):
            return
        content = _xlsx_part(archive, name)
    for cell in re.finditer(rf"""<(?:\w+:)?c\b[^>]*\ss=["'](?:{"|".join(scaling)})["'][^>]*>""".encode(), content):
        if not (place := re.search(rb"""\sr=["']([A-Z]+)(\d+)""", cell[0])):
            raise InputError(_NO_ADDRESSES())
        yield int(place[2]) - 1, _column_number(place[1])


def _ods_percentages(path: Path, name: str) -> Places:
    with zipfile.ZipFile(path) as archive:
        content = archive.read("content.xml")
    tables = ElementTree.fromstring(content).findall(".//{*}table") if b'"percentage"' in content else []
    row = 0
    for line in (line for table in tables if _own(table, "name") == name for line in table.findall(".//{*}table-row")):
        column, down = 0, int(_own(line, "number-rows-repeated", "1"))
        for cell in line:
            across = int(_own(cell, "number-columns-repeated", "1"))
            if _own(cell, "value-type") == "percentage":
                yield from ((row + r, column + c) for r in range(down) for c in range(across))
            column += across
        row += down


def _xls_percentages(book: Any, name: str) -> Places:
    formats = [book.format_map[style.format_key].format_str or "" for style in book.xf_list]
    scaling, sheet = set(filter(lambda index: _scales(formats[index]), range(len(formats)))), book.sheet_by_name(name)
    places = ((row, column) for row in range(sheet.nrows) for column in range(sheet.ncols))
    return (place for place in places if sheet.cell_xf_index(*place) in scaling)


def _percentages(path: Path, megabytes: int) -> Callable[[str], Places]:
    """What finds a sheet's percentages, for this kind of workbook."""
    with path.open("rb") as file:
        is_old = file.read(4) == _OLD
    if is_old:
        import xlrd

        return partial(_xls_percentages, xlrd.open_workbook(path, formatting_info=True, logfile=io.StringIO()))
    with zipfile.ZipFile(path) as archive:
        if sum(member.file_size for member in archive.infolist()) > megabytes * 2**20:
            raise InputError(_TOO_LARGE(megabytes=megabytes).in_source(path))
        if "content.xml" in archive.namelist():
            return partial(_ods_percentages, path)
        archive.getinfo("xl/workbook.xml")
    return partial(_xlsx_percentages, path)


@contextmanager
def _readable() -> Iterator[None]:
    """Turn the error of a damaged workbook into an input error. The caller names the file."""
    from python_calamine import CalamineError
    from xlrd import XLRDError
    from xlrd.compdoc import CompDocError

    damaged = (zipfile.BadZipFile, zlib.error, LookupError, ValueError, SyntaxError, OSError, EOFError, RuntimeError)
    try:
        yield
    except InputError:
        raise
    except (CalamineError, XLRDError, CompDocError, AssertionError, *damaged) as error:
        raise InputError(_UNREADABLE(detail=str(error)[:100])) from None


def _rows(book: Any, name: str, percentages: Callable[[str], Places]) -> Iterator[list[Any]]:
    with _readable():
        sheet = book.get_sheet_by_name(name)
        if sheet.end and (sheet.end[0] + 1) * (sheet.end[1] + 1) > _MOST_CELLS:
            raise InputError(_SHEET_TOO_LARGE(limit=_MOST_CELLS))
        rows = sheet.to_python(skip_empty_area=False)
        for row, column in percentages(name):
            if row < len(rows) and column < len(rows[row]) and type(rows[row][column]) in (int, float):
                rows[row][column] = f"{100 * rows[row][column]:.15g} %"
    yield from rows


def sheets(path: Path, megabytes: int) -> list[tuple[str, bool, Iterator[list[Any]]]]:
    """Each sheet's name, whether it is hidden, and its rows, which are read when they are first asked for."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    with blaming(path), _readable(), path.open("rb") as file:
        percentages, book = _percentages(path, megabytes), CalamineWorkbook.from_filelike(file)
    return [
        (sheet.name, sheet.visible != SheetVisibleEnum.Visible, _rows(book, sheet.name, percentages))
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet
    ]
