"""The sheets of cells in a CSV file, a workbook or a DataFrame."""

import csv
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bagasse.cases import text
from bagasse.errors import InputError
from bagasse.messages import (
    N_,
    Level,
    Template,
)
from bagasse.readings.layout import workbooks
from bagasse.readings.layout.cells import text_of
from bagasse.readings.layout.table import Recogniser

MOST_MEGABYTES = 2048
HEAD = 60  # the header must be within this many rows
Row = Sequence[Any]
Score = Callable[[Row], int]
"""How many of a row's cells are headers that the case knows."""

_NOT_CSV = Template(
    "not-valid-csv",
    Level.INPUT,
    N_("The file is not valid CSV ({detail}). Open it in a spreadsheet, and save it again as CSV."),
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
    """Its rows can be gone through once."""

    file: str
    rows: Iterator[Row]
    name: str = ""  # in a workbook
    is_hidden: bool = False
    delimiter: str = ""  # of a CSV file
    in_python: bool = False
    least_rows: int = 0  # that hold anything, if they can be counted before they are read

    @property
    def label(self) -> str:
        return f"{self.file}, sheet '{self.name}'" if self.name else self.file


def _delimiter(head: list[str], score: Score) -> str:
    """The one that gives the best header, and else the most rows of one width."""

    def merit(delimiter: str) -> tuple[int, int, int]:
        rows = list(csv.reader(head, delimiter=delimiter, skipinitialspace=True))
        widths = [len(row) for row in rows if len(row) > 1]
        usual = max(widths, key=widths.count, default=0)
        # Decimal commas cut the rows of a file with semicolons evenly too, but not its header.
        return max(map(score, rows), default=0), widths.count(usual), usual * (delimiter != ",")

    return max(",;\t|", key=merit)


def _not_csv(path: Path, error: csv.Error) -> InputError:
    return InputError(_NOT_CSV(detail=str(error)).in_source(path))


def _text_rows(path: Path, encoding: str, delimiter: str) -> Iterator[Row]:
    with path.open(encoding=encoding, errors=text.STRAY_BYTES, newline="") as file:
        reader, line = csv.reader(file, delimiter=delimiter, skipinitialspace=True), 0
        try:
            for row in reader:
                if reader.line_num - line > 20:
                    raise InputError(_OPEN_QUOTE(line=line + 1).in_source(path))
                line = reader.line_num
                yield row
        except csv.Error as error:
            raise _not_csv(path, error) from None


def _of_text(path: Path, score: Score) -> Sheet:
    encoding = text.encoding(path)
    with path.open(encoding=encoding, errors=text.STRAY_BYTES, newline="") as file:
        head = [line for _ in range(HEAD) if (line := file.readline(2**17))]
    try:
        delimiter = _delimiter(head, score)
    except csv.Error as error:
        raise _not_csv(path, error) from None
    return Sheet(str(path), _text_rows(path, encoding, delimiter), delimiter=delimiter)


def _frame_rows(frame: Any) -> Iterator[Row]:
    """With an index of times as the first column, and a row for each level of the headers."""
    has_times = frame.index.dtype.kind == "M"
    for level in range(frame.columns.nlevels):
        corner = [str(frame.index.name or "time") * (not level)] * has_times
        yield [*corner, *map(str, frame.columns.get_level_values(level))]
    cells = frame.astype(object).where(frame.notna(), None)
    yield from cells.itertuples(index=has_times, name=None)


def opened(source: Any, score: Score) -> list[Sheet]:
    """Every sheet of a file or a DataFrame. A file is known by its content, not its ending."""
    if hasattr(source, "columns"):
        return [Sheet("the table", _frame_rows(source), in_python=True)]
    path = Path(source)
    text.check_file(path, MOST_MEGABYTES)
    if not workbooks.is_one(path):
        return [_of_text(path, score)]
    return [Sheet(str(path), rows, name, hidden) for name, hidden, rows in workbooks.sheets(path, MOST_MEGABYTES)]


def count_known(row: Row, recogniser: Recogniser) -> int:
    """Count the cells of a row that are known headers."""
    return sum(recogniser.is_known(text_of(cell)) for cell in row[:2000] if isinstance(cell, str) and cell)


def sheets_of(source: Any, recogniser: Recogniser, encoding: str = "") -> list[Sheet]:
    """Return every sheet of a file or a DataFrame."""
    return opened(source, lambda row: count_known(row, recogniser))
