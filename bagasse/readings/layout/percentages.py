"""Find the cells of a workbook that are shown as percentages. calamine reads values, but tells no cell's format."""

import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from bagasse.errors import InputError
from bagasse.messages import N_, Level, Template
from bagasse.readings.layout import xlsx_parts
from bagasse.readings.layout.xlsx_parts import attribute

Places = Iterator[tuple[int, int]]
"""The row and the column of each cell, counted from 0, in the order of the rows."""

_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')
_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%"}
_ADDRESS = re.compile(rb"""\sr=["']([A-Z]+)(\d+)""")

_NO_ADDRESSES = Template(
    "workbook-cells-without-addresses",
    Level.INPUT,
    N_(
        "The workbook cannot be read, because its cells have no addresses. "
        "Open it in a spreadsheet, and save it again as .xlsx."
    ),
)


def is_percent_format(number_format: str) -> bool:
    """Tell whether a format shows a number times 100. A % in quotes, or after a backslash, is only text."""
    return "%" in _LITERAL.sub("", number_format)


def _xlsx_percent_styles(path: Path) -> list[str]:
    """List the numbers of the styles that show percentages."""
    with zipfile.ZipFile(path) as archive:
        if "xl/styles.xml" not in archive.namelist():
            return []
        styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    formats = dict(_BUILT_IN_FORMATS)
    for own_format in styles.findall("{*}numFmts/*"):
        formats[attribute(own_format, "numFmtId")] = attribute(own_format, "formatCode")
    numbers = []
    for number, style in enumerate(styles.findall("{*}cellXfs/*")):
        if is_percent_format(formats.get(attribute(style, "numFmtId"), "")):
            numbers.append(str(number))
    return numbers


def in_xlsx(path: Path, sheet_name: str) -> Places:
    styles = "|".join(_xlsx_percent_styles(path))
    if not styles:
        return
    styled_cell = re.compile(rf"""<(?:\w+:)?c\b[^>]*\ss=["'](?:{styles})["'][^>]*>""".encode())
    for block in xlsx_parts.blocks(path, sheet_name):
        for tag in styled_cell.findall(block):
            address = _ADDRESS.search(tag)
            if not address:
                raise InputError(_NO_ADDRESSES())
            yield int(address[2]) - 1, xlsx_parts.column_number(address[1])


def _ods_percent_columns(row: ElementTree.Element) -> list[int]:
    columns: list[int] = []
    column = 0
    for cell in row:
        repeats = int(attribute(cell, "number-columns-repeated", "1"))
        if attribute(cell, "value-type") == "percentage":
            columns += range(column, column + repeats)
        column += repeats
    return columns


def in_ods(path: Path, sheet_name: str) -> Places:
    with zipfile.ZipFile(path) as archive, archive.open("content.xml") as content:
        is_in_sheet = False
        first_row = 0
        for event, element in ElementTree.iterparse(content, events=("start", "end")):
            tag = element.tag.rpartition("}")[2]
            if event == "start" and tag == "table":
                is_in_sheet = attribute(element, "name") == sheet_name
            if event != "end" or tag != "table-row":
                continue
            if is_in_sheet:
                rows = range(first_row, first_row + int(attribute(element, "number-rows-repeated", "1")))
                if columns := _ods_percent_columns(element):
                    yield from ((row, column) for row in rows for column in columns)
                first_row = rows.stop
            element.clear()


def in_xls(book: Any, sheet_name: str) -> Places:
    """`book` is a workbook that xlrd has opened with its formats."""
    formats = [book.format_map[style.format_key].format_str or "" for style in book.xf_list]
    styles = {number for number, number_format in enumerate(formats) if is_percent_format(number_format)}
    sheet = book.sheet_by_name(sheet_name)
    for row in range(sheet.nrows):
        for column in range(sheet.ncols):
            if sheet.cell_xf_index(row, column) in styles:
                yield row, column
