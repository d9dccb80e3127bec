"""Look into the XML of an ods workbook, for how far each sheet reaches and which of its cells are percentages."""

import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from xml.etree import ElementTree

from bagasse.readings.layout.limits import Extent
from bagasse.readings.layout.xlsx_parts import attribute


@dataclass
class Outline:
    """What is known of one sheet before its values are read."""

    extent: Extent = field(default_factory=Extent)
    percentages: list[tuple[range, range]] = field(default_factory=list)  # blocks of rows and columns

    def add(self, row: ElementTree.Element, rows: range) -> None:
        """Take in the element of a row, which may be repeated over several rows."""
        first_column = 0
        for cell in row:
            columns = range(first_column, first_column + int(attribute(cell, "number-columns-repeated", "1")))
            first_column = columns.stop
            kind = attribute(cell, "value-type")
            if kind:
                self.extent.rows += rows.stop - max(rows.start, self.extent.last_row)  # once for each row
                self.extent.cells += len(rows) * len(columns)
                self.extent.last_row = rows.stop
                self.extent.last_column = max(self.extent.last_column, columns.stop)
            if kind == "percentage":
                self.percentages.append((rows, columns))


def _starts_and_ends(path: Path) -> Iterator[tuple[str, str, ElementTree.Element]]:
    with zipfile.ZipFile(path) as archive, archive.open("content.xml") as content:
        for event, element in ElementTree.iterparse(content, events=("start", "end")):
            yield event, element.tag.rpartition("}")[2], element


def outlines(path: Path) -> dict[str, Outline]:
    """Return the outline of each sheet, by its name."""
    by_name = {}
    outline = Outline()
    first_row = 0
    for event, tag, element in _starts_and_ends(path):
        if (event, tag) == ("start", "table"):
            outline = Outline()
            by_name[attribute(element, "name")] = outline
            first_row = 0
        elif (event, tag) == ("end", "table-row"):
            rows = range(first_row, first_row + int(attribute(element, "number-rows-repeated", "1")))
            first_row = rows.stop
            outline.add(element, rows)
            element.clear()
    return by_name
