"""Find the cells of a workbook that are shown as percentages. calamine reads values, but tells no cell's format."""

import re
import zipfile
from collections.abc import Iterator, Mapping
from itertools import groupby, product
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from bagasse.errors import InputError
from bagasse.messages import N_, Level, Template
from bagasse.readings.layout import xlsx_parts
from bagasse.readings.layout.ods_parts import Outline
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
        "The workbook cannot be read, because its cells have no addresses. Open it in a spreadsheet program, and "
        "save it again as .xlsx."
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


def in_ods(outlines: Mapping[str, Outline], sheet_name: str) -> Places:
    for rows, blocks in groupby(outlines[sheet_name].percentages, key=lambda block: block[0]):
        columns = [column for _, columns_of_block in blocks for column in columns_of_block]
        yield from product(rows, columns)


def in_xls(book: Any, sheet_name: str) -> Places:
    """`book` is a workbook that xlrd has opened with its formats."""
    formats = [book.format_map[style.format_key].format_str or "" for style in book.xf_list]
    styles = {number for number, number_format in enumerate(formats) if is_percent_format(number_format)}
    sheet = book.sheet_by_name(sheet_name)
    for row in range(sheet.nrows):
        for column in range(sheet.ncols):
            if sheet.cell_xf_index(row, column) in styles:
                yield row, column
