"""What is written under a sheet's table: remarks that have times, and small tables of other things."""

from collections.abc import Sequence

import numpy as np

from bagasse.readings.layout import stamps
from bagasse.readings.layout.cells import is_filled, is_number, text_of
from bagasse.readings.meaning.headers import Header
from bagasse.solving.kernel import Array

_MOST_ROWS = 20  # of a table under the log


def remarks(is_empty: Array, times: Array) -> Array:
    """The rows without readings that follow a heading, as far as the next heading or the end."""
    is_heading = is_empty & np.isnan(times).all(axis=1)
    rows, is_edge = np.arange(len(is_empty)), is_heading | ~is_empty
    above = np.maximum.accumulate(np.where(is_edge, rows, 0))
    below = np.minimum.accumulate(np.where(is_edge, rows, len(rows))[::-1])[::-1]
    return np.asarray(is_empty & is_heading[above] & np.append(is_heading, True)[below])


def second_table(cells: Sequence[Array], header: Header) -> int | None:
    """The row at which a small table begins that does not go on as the log does."""
    count, read = len(cells[0]), list(header.meanings)

    def numbers(row: int) -> int:
        return sum(is_number(cells[place][row]) for place in read)

    def has_time(row: int) -> bool:
        return any(stamps.is_one(column[row]) for column in cells[:12])

    for row in range(max(count - _MOST_ROWS, count // 2, 1), count - 1):
        words = [text_of(cells[place][row]) for place in read if is_filled(cells[place][row])]
        if numbers(row) or has_time(row) or not is_filled(cells[0][row]) or len(words) < min(len(read), 2):
            continue
        is_again = all(text_of(cells[place][row]) in ("", *header.texts[place]) for place in read)
        goes_on = has_time(row + 1) and numbers(row + 1) >= max(map(numbers, range(min(row, _MOST_ROWS))))
        if numbers(row + 1) and not (is_again or goes_on) and has_time(0):
            return row
    return None
