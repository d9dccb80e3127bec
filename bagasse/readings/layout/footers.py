"""Find a small table of other things that is written under a sheet's readings."""

from collections.abc import Sequence

from bagasse.readings.layout import stamps
from bagasse.readings.layout.cells import is_filled, is_number, text_of
from bagasse.readings.layout.header_rows import Header
from bagasse.solving.kernel import Array

_MOST_ROWS = 20  # of a table under the log
_COLUMNS_FOR_TIMES = 12


def second_table(columns: Sequence[Array], header: Header) -> int | None:
    """Return the row at which a small table begins that does not go on as the log does, if there is one."""
    count = len(columns[0])
    places = list(header.namings)

    def count_numbers(row: int) -> int:
        return sum(is_number(columns[place][row]) for place in places)

    def has_time(row: int) -> bool:
        return any(stamps.is_one(column[row]) for column in columns[:_COLUMNS_FOR_TIMES])

    def is_heading(row: int) -> bool:
        if count_numbers(row) or has_time(row) or not is_filled(columns[0][row]):
            return False
        words = sum(is_filled(columns[place][row]) for place in places)
        return words >= min(len(places), 2)

    def repeats_header(row: int) -> bool:
        return all(text_of(columns[place][row]) in ("", *header.texts[place]) for place in places)

    def is_like_first_rows(row: int) -> bool:
        usual_numbers = max(map(count_numbers, range(min(row - 1, _MOST_ROWS))))
        return has_time(row) and count_numbers(row) >= usual_numbers

    if not has_time(0):
        return None
    earliest = max(count - _MOST_ROWS, count // 2, 1)
    for row in range(earliest, count - 1):
        if not is_heading(row) or repeats_header(row):
            continue
        if count_numbers(row + 1) and not is_like_first_rows(row + 1):
            return row
    return None
