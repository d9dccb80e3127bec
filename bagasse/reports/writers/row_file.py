"""The table of a sweep or a log, written as it is solved.

The rows go to NAME.partial.csv, which becomes the output once it is complete. So after Ctrl-C
or a full disk the rows done are kept, and an earlier output is whole.
"""

import contextlib
from collections.abc import Mapping
from pathlib import Path
from types import TracebackType
from typing import Any, Self

import numpy as np

from bagasse import files
from bagasse.engine.case_result import Result
from bagasse.errors import InputError
from bagasse.reports.writers.csv import PLAIN_NUMBER, csv_header, csv_rows, headers


def _typed(column: Any) -> list[Any]:
    """For a workbook: what was a plain number in a CSV file is a number there, if that loses nothing."""
    if isinstance(column, np.ndarray):
        return list(column.tolist())
    plain = (
        isinstance(cell, str) and PLAIN_NUMBER.fullmatch(cell) and f"{float(cell):.15g}" == cell for cell in column
    )
    return [float(cell) if number else cell for cell, number in zip(column, plain, strict=True)]


class RowFile:
    """Use as a context: `add` each block, and the file is in place on leaving."""

    def __init__(self, path: Path, units: Mapping[str, str], count: int | None) -> None:
        self._path, self._units, self._rows, self._bytes = path, units, 0, 0
        self._book: Any = None
        if path.suffix.lower() == ".xlsx":
            from bagasse.reports.writers.xlsx import Book

            self._check_fits(count or 0)
            self._book = Book()
        real = path.resolve()
        marks = ("partial", *(f"partial-{number}" for number in range(2, 1000)))
        self.partial = next(p for mark in marks if not (p := real.with_name(f"{path.stem}.{mark}.csv")).exists())

    def _check_fits(self, count: int) -> None:
        from bagasse.reports.writers.xlsx import MOST_ROWS

        if count > MOST_ROWS:
            raise InputError(f"{self._path}: a sheet holds {MOST_ROWS:,} rows, and this table has more; write a .csv")

    def __enter__(self) -> Self:
        try:
            self._file = self.partial.open("xb", buffering=0)
        except OSError as error:
            raise files.cannot_write(self._path, error) from None
        return self

    def add(self, block: Mapping[str, Any]) -> None:
        first, count = not self._bytes, len(block["status"])
        data = memoryview(
            ((csv_header(block, self._units) if first else "") + csv_rows(block)).encode(errors="replace")
        )
        done = 0
        try:
            while done < len(data):
                done += self._file.write(data[done:])
        finally:  # keep the whole lines, however far the write got
            kept = bytes(data[:done]).rfind(b"\n") + 1 if done < len(data) else done
            lines = count if done == len(data) else max(bytes(data[:kept]).count(b"\n") - first, 0)
            self._bytes, self._rows = self._bytes + kept, self._rows + lines
        if self._book:
            self._check_fits(self._rows)
            if first:
                self._book.sheet("Points", headers(block, self._units))
            self._book.add(zip(*map(_typed, block.values()), strict=True))

    def _finish(self) -> None:
        self._file.close()
        if self._book:
            self._book.save(self._path)
            self.partial.unlink()
        else:
            files.move_into_place(self.partial, self._path)

    def __exit__(self, kind: object, error: BaseException | None, trace: TracebackType | None) -> None:
        if error is None:
            try:
                return self._finish()
            except BaseException as late:
                error = late
        with contextlib.suppress(OSError, ValueError), self._file:
            self._file.truncate(self._bytes)
        if self._book:
            self._book.discard()
        if isinstance(error, OSError):
            error = files.cannot_write(self._path, error)
        if self._rows:
            error.add_note(f"The {self._rows:,} rows done are kept in {self._path.with_name(self.partial.name)}")
        else:
            self.partial.unlink(missing_ok=True)
        raise error from None


def write_one(result: Result, path: Path, units: str = "si") -> None:
    """One result as a table of one row."""
    document = result.to_dict(units)
    spreads = {name: value for name, value in document["uncertainty"].items() if value}
    labels = document["units"] | {f"uncertainty.{name}": document["units"][name] for name in spreads}
    numbers = document["values"] | {f"uncertainty.{name}": value for name, value in spreads.items()}
    words = {"status": result.status, "warnings": "; ".join(document["warnings"])}
    block = {name: np.array([value]) for name, value in numbers.items()}
    with RowFile(path, labels, 1) as table:
        table.add(block | {name: np.array([text], dtype=object) for name, text in words.items()})
