"""Write the table of a sweep or a log to a file, while it is being solved.

The rows go to NAME.partial.csv, which becomes the output once it is complete. So after Ctrl-C
or a full disk the finished rows are kept, and an earlier output is still whole.
"""

import contextlib
from collections.abc import Mapping
from pathlib import Path
from types import TracebackType
from typing import Any, NoReturn, Self

import numpy as np

from bagasse import files
from bagasse.engine.case_result import Result
from bagasse.errors import InputError
from bagasse.messages import N_, Level, N_plural, ReleasedText, Template
from bagasse.reports.writers.csv import PLAIN_NUMBER, csv_header, csv_rows, headers

_TOO_MANY_ROWS_FOR_SHEET = Template(
    "too-many-rows-for-sheet",
    Level.INPUT,
    N_("This table is too long for a workbook, because a sheet holds only {most} rows. Write a .csv file instead."),
)
_FINISHED_ROWS_KEPT = Template(
    "finished-rows-kept",
    Level.INFO,
    N_plural("The {count} finished row is kept in {file}.", "The {count} finished rows are kept in {file}."),
)


class RowFile:
    """A CSV file or a workbook that takes rows a block at a time.

    Use it in a `with` statement, and `add` each block. The file is in place when the statement ends.
    """

    def __init__(self, path: Path, units: Mapping[str, str], count: int | None) -> None:
        """Prepare the file. `units` has the columns' units, and `count` is the number of rows, if that is known."""
        self._path = path
        self._units = units
        self._rows_written = 0
        self._bytes_written = 0  # up to the end of the last whole line
        self._book: Any = None
        if path.suffix.lower() == ".xlsx":
            from bagasse.reports.writers.xlsx import Book

            self._check_fits_sheet(count or 0)
            self._book = Book()
        self.partial = _unused_partial_path(path)

    def __enter__(self) -> Self:
        try:
            self._file = self.partial.open("xb", buffering=0)
        except OSError as error:
            raise files.cannot_write(self._path, error) from None
        return self

    def __exit__(self, kind: object, error: BaseException | None, trace: TracebackType | None) -> None:
        if error is not None:
            self._keep_rows_and_raise(error)
        try:
            self._finish()
        except BaseException as late_error:
            self._keep_rows_and_raise(late_error)

    def add(self, block: Mapping[str, Any]) -> None:
        """Write a block's rows. The first block also gives the headers."""
        is_first = self._bytes_written == 0
        self._write_csv(block, is_first)
        if self._book:
            self._check_fits_sheet(self._rows_written)
            if is_first:
                self._book.sheet("Points", headers(block, self._units))
            columns = [_workbook_cells(column) for column in block.values()]
            self._book.add(zip(*columns, strict=True))

    def _write_csv(self, block: Mapping[str, Any], with_header: bool) -> None:
        """Add a block to the partial file, and count the whole lines that arrive there, however far the write gets."""
        text = csv_rows(block)
        if with_header:
            text = csv_header(block, self._units) + text
        data = text.encode(errors="replace")
        sent = 0
        try:
            while sent < len(data):
                sent += self._file.write(memoryview(data)[sent:])
        finally:
            if sent == len(data):
                self._bytes_written += sent
                self._rows_written += len(block["status"])
            else:
                self._count_whole_lines(data[:sent], with_header)

    def _count_whole_lines(self, data: bytes, with_header: bool) -> None:
        """Count the bytes and the rows of a write that was cut short, up to the end of its last whole line."""
        self._bytes_written += data.rfind(b"\n") + 1
        lines = data.count(b"\n")
        if with_header and lines:
            lines -= 1
        self._rows_written += lines

    def _check_fits_sheet(self, count: int) -> None:
        """Refuse more rows than a workbook's sheet holds."""
        from bagasse.reports.writers.xlsx import MOST_ROWS

        if count > MOST_ROWS:
            raise InputError(_TOO_MANY_ROWS_FOR_SHEET(most=MOST_ROWS).in_source(self._path))

    def _finish(self) -> None:
        """Put the complete file in its place."""
        self._file.close()
        if self._book:
            self._book.save(self._path)
            self.partial.unlink()
        else:
            files.move_into_place(self.partial, self._path)

    def _keep_rows_and_raise(self, error: BaseException) -> NoReturn:
        """Keep the whole lines in the partial file, and raise the error with a note that says where they are."""
        with contextlib.suppress(OSError, ValueError), self._file:
            self._file.truncate(self._bytes_written)
        if self._book:
            self._book.discard()
        if isinstance(error, OSError):
            error = files.cannot_write(self._path, error)
        if self._rows_written:
            kept_in = self._path.with_name(self.partial.name)
            error.add_note(ReleasedText.of(_FINISHED_ROWS_KEPT(count=self._rows_written, file=str(kept_in))))
        else:
            self.partial.unlink(missing_ok=True)
        raise error from None


def _unused_partial_path(path: Path) -> Path:
    """Return NAME.partial.csv beside a file. If an earlier run left that, return NAME.partial-2.csv, and so on."""
    real_path = path.resolve()
    partial = real_path.with_name(f"{path.stem}.partial.csv")
    number = 1
    while partial.exists():
        number += 1
        partial = real_path.with_name(f"{path.stem}.partial-{number}.csv")
    return partial


def _workbook_cells(column: Any) -> list[Any]:
    """List a column's cells for a workbook. A number that was read as text becomes a number, if that loses nothing."""
    if isinstance(column, np.ndarray):
        return list(column.tolist())
    return [float(cell) if _is_exact_number(cell) else cell for cell in column]


def _is_exact_number(cell: object) -> bool:
    """Tell whether a cell is text that a workbook would show unchanged if it held it as a number."""
    if not isinstance(cell, str) or not PLAIN_NUMBER.fullmatch(cell):
        return False
    return f"{float(cell):.15g}" == cell


def write_one(result: Result, path: Path, units: str = "si") -> None:
    """Write one result as a table of one row. `units` names the system of units."""
    document = result.to_dict(units)
    unit_labels = dict(document["units"])
    block = {name: np.array([value]) for name, value in document["values"].items()}
    for name, spread in document["uncertainty"].items():
        if spread:
            block[f"uncertainty.{name}"] = np.array([spread])
            unit_labels[f"uncertainty.{name}"] = unit_labels[name]
    block["status"] = np.array([result.status], dtype=object)
    block["warnings"] = np.array(["; ".join(document["warnings"])], dtype=object)
    with RowFile(path, unit_labels, 1) as file:
        file.add(block)
