"""Open a CSV file, a workbook or a DataFrame as sheets of cells."""

import csv
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from bagasse.cases import text
from bagasse.errors import InputError
from bagasse.messages import N_, Level, Template
from bagasse.readings.layout import limits, workbooks
from bagasse.readings.layout.cells import text_of
from bagasse.readings.layout.limits import Extent
from bagasse.readings.layout.table import Place, Recogniser

HEAD = 60  # the header must be within this many rows
Row = Sequence[Any]

_DELIMITERS = ",;\t|"
_MOST_HEADERS = 20_000  # in a row, that are looked at
_LONGEST_LINE = 2**17  # characters, that are looked at to find the delimiter
_MOST_LINES_IN_ROW = 20  # a cell in quotation marks may hold line breaks
_BLOCK = 2**22  # characters
_LINE_WITH_CELLS = re.compile(r'\n[,;\t| "]*+[^\r\n]')

_NOT_CSV = Template(
    "not-valid-csv",
    Level.INPUT,
    N_("The file is not valid CSV ({detail}). Open it in a spreadsheet program, and save it again as CSV."),
)
_OPEN_QUOTE = Template(
    "csv-quote-not-closed",
    Level.INPUT,
    N_(
        "The file is not valid CSV. A quotation mark on line {line} is never closed. "
        "Remove that mark, or save the file again as CSV."
    ),
)


@dataclass(frozen=True)
class Sheet:
    """The cells of a sheet, a CSV file or a DataFrame. Its rows can be gone through once."""

    file: str
    rows: Iterator[Row]
    name: str = ""  # in a workbook
    is_hidden: bool = False
    delimiter: str = ""  # of a CSV file
    guessed_encoding: str = ""  # of a CSV file that is not in Unicode, unless the user states it
    in_python: bool = False
    extent: Extent = field(default_factory=Extent)

    @property
    def place(self) -> Place:
        return Place(self.file, self.name)


def count_known(row: Row, recogniser: Recogniser) -> int:
    """Count the cells of a row that are known headers."""
    texts = (text_of(cell) for cell in row[:_MOST_HEADERS] if isinstance(cell, str) and cell)
    return sum(map(recogniser.is_known, texts))


def most_known(rows: Sequence[Row], recogniser: Recogniser) -> int:
    """Count the known headers in the row that has the most."""
    return max((count_known(row, recogniser) for row in rows), default=0)


def _first_lines(path: Path, encoding: str) -> list[str]:
    with path.open(encoding=encoding, errors=text.STRAY_BYTES, newline="") as file:
        lines = [file.readline(_LONGEST_LINE) for _ in range(HEAD)]
    return list(filter(None, lines))


def _split(lines: Sequence[str], delimiter: str) -> list[list[str]]:
    return list(csv.reader(lines, delimiter=delimiter, skipinitialspace=True))


def _delimiter(lines: Sequence[str], recogniser: Recogniser) -> str:
    """Return the delimiter that gives the most known headers, or else the most rows of one width."""

    def merit(delimiter: str) -> tuple[int, int, int]:
        widths = [len(row) for row in _split(lines, delimiter) if len(row) > 1]
        usual_width = max(widths, key=widths.count, default=0)
        even_rows = widths.count(usual_width)
        if delimiter == ",":  # decimal commas also cut the rows evenly, so a comma loses a tie
            usual_width = 0
        return most_known(_split(lines, delimiter), recogniser), even_rows, usual_width

    return max(_DELIMITERS, key=merit)


def _encoding(path: Path, recogniser: Recogniser, stated: str) -> str:
    """Return the stated encoding. Or else return the likely one, unless another gives more known headers."""
    if stated:
        return text.checked_encoding(path, stated)

    def known_headers(encoding: str) -> int:
        try:
            lines = _first_lines(path, encoding)
        except UnicodeError:
            return 0
        return max(most_known(_split(lines, delimiter), recogniser) for delimiter in _DELIMITERS)

    likely = text.encoding(path)
    others = text.other_encodings(path)
    if not others:
        return likely
    best = max([likely, *others], key=known_headers)
    if best != likely and text.is_text_in(path, best, text.STRAY_BYTES):
        return best
    return likely


def _legacy_name(path: Path, encoding: str) -> str:
    """Name a file's encoding as `log.encoding` would. Return "" for a file in Unicode, which needs no guess."""
    if not text.other_encodings(path):
        return ""
    if encoding == "utf-8":  # its stray bytes are read as Western letters
        return "windows-1252"
    return encoding.replace("cp", "windows-")


def _count_rows(path: Path, encoding: str) -> int:
    """Count the lines after the first that hold anything. This is far quicker than reading their cells."""
    count = 0
    with path.open(encoding=encoding, errors=text.STRAY_BYTES) as file:
        while block := file.read(_BLOCK):
            count += len(_LINE_WITH_CELLS.findall(block))
    return count


def _text_rows(path: Path, encoding: str, delimiter: str) -> Iterator[Row]:
    with path.open(encoding=encoding, errors=text.STRAY_BYTES, newline="") as file:
        reader = csv.reader(file, delimiter=delimiter, skipinitialspace=True)
        lines_read = 0
        try:
            for row in reader:
                if reader.line_num - lines_read > _MOST_LINES_IN_ROW:
                    raise InputError(_OPEN_QUOTE(line=lines_read + 1).in_source(path))
                lines_read = reader.line_num
                yield row
        except csv.Error as error:
            raise InputError(_NOT_CSV(detail=str(error)).in_source(path)) from None


def _of_text(path: Path, recogniser: Recogniser, stated_encoding: str) -> Sheet:
    try:
        encoding = _encoding(path, recogniser, stated_encoding)
        delimiter = _delimiter(_first_lines(path, encoding), recogniser)
    except csv.Error as error:
        raise InputError(_NOT_CSV(detail=str(error)).in_source(path)) from None
    rows = _text_rows(path, encoding, delimiter)
    return Sheet(
        str(path),
        rows,
        delimiter=delimiter,
        guessed_encoding="" if stated_encoding else _legacy_name(path, encoding),
        extent=Extent(rows=_count_rows(path, encoding)),
    )


def _frame_rows(frame: Any) -> Iterator[Row]:
    """Give a row for each level of a DataFrame's headers, and then its rows. An index of times is the first column."""
    has_times = frame.index.dtype.kind == "M"
    for level in range(frame.columns.nlevels):
        headers = list(map(str, frame.columns.get_level_values(level)))
        if has_times:
            headers.insert(0, str(frame.index.name or "time") if level == 0 else "")
        yield headers
    cells = frame.astype(object).where(frame.notna(), None)
    yield from cells.itertuples(index=has_times, name=None)


def sheets_of(source: Any, recogniser: Recogniser, encoding: str = "") -> list[Sheet]:
    """Return every sheet of a file or a DataFrame. A file is known by its content, and not by its ending.

    `encoding` is the one that the user states for text files, if any.
    """
    if hasattr(source, "columns"):
        return [Sheet("the table", _frame_rows(source), in_python=True, extent=Extent(rows=len(source)))]
    path = Path(source)
    text.check_file(path, limits.MOST_MEGABYTES)
    if not workbooks.is_one(path):
        return [_of_text(path, recogniser, encoding)]
    return [
        Sheet(str(path), sheet.rows, sheet.name, sheet.is_hidden, extent=sheet.extent)
        for sheet in workbooks.sheets(path)
    ]
