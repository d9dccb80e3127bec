"""Look into the XML of an xlsx workbook, without holding a whole sheet in memory."""

import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

from bagasse.readings.layout.limits import Extent

_BLOCK_BYTES = 2**22
_LETTERS = 26
_LAST_FILLED_CELL = re.compile(rb""".*<(?:\w+:)?c\s(?:[^>]*\s)?r=["']([A-Z]+)(\d+)["'][^>/]*>""", re.DOTALL)


def attribute(element: ElementTree.Element, key: str, default: str = "") -> str:
    """Return an attribute of an element, in whatever namespace."""
    for name, value in element.items():
        if name.rpartition("}")[2] == key:
            return value
    return default


def column_number(letters: bytes) -> int:
    """Count a column from 0.

    >>> column_number(b"A"), column_number(b"AB")
    (0, 27)
    """
    number = 0
    for letter in letters:
        number = _LETTERS * number + letter - ord("A") + 1
    return number - 1


def _member_name(archive: zipfile.ZipFile, sheet_name: str) -> str:
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).findall("{*}sheets/{*}sheet")
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    link_of_sheet = {sheet.get("name"): attribute(sheet, "id") for sheet in sheets}
    target_of_link = {link.get("Id"): attribute(link, "Target") for link in links}
    target = target_of_link[link_of_sheet[sheet_name]]
    if target.startswith("/"):
        return target[1:]
    return f"xl/{target}"


def blocks(path: Path, sheet_name: str) -> Iterator[bytes]:
    """Give the XML of a sheet in blocks, which never cut a tag in two."""
    with zipfile.ZipFile(path) as archive, archive.open(_member_name(archive, sheet_name)) as member:
        rest = b""
        while block := member.read(_BLOCK_BYTES):
            whole_tags, mark, rest = (rest + block).rpartition(b">")
            yield whole_tags + mark


def extent(path: Path, sheet_name: str) -> Extent:
    """Measure a sheet by the last cell of each row. A cell that has only a format does not count.

    The size that a sheet declares is not used, because it may be missing, or take in empty cells.
    """
    rows: set[int] = set()
    letters: set[bytes] = set()
    cells = 0
    for block in blocks(path, sheet_name):
        last_cells = list(filter(None, map(_LAST_FILLED_CELL.match, block.split(b"row>"))))
        letters.update([cell[1] for cell in last_cells])
        rows.update([int(cell[2]) for cell in last_cells])
        cells += block.count(b"</c>") + block.count(b":c>")
    last_column = max(map(column_number, letters), default=-1) + 1
    return Extent(max(rows, default=0), last_column, len(rows), cells)
