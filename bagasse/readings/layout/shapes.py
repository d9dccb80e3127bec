"""Find which way a sheet lies, and turn it so that it has one column for each quantity."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice, zip_longest

from bagasse.messages import N_, Level, Message, Template
from bagasse.readings.layout import body, header_rows, limits, stamps
from bagasse.readings.layout.cells import is_filled, is_number, text_of
from bagasse.readings.layout.long_form import VALUE_TITLE, LongSheet
from bagasse.readings.layout.sheets import HEAD, Row, Sheet, count_known, most_known
from bagasse.readings.layout.table import Recogniser

_ROWS_LOOKED_AT = HEAD + 20
NARROW = 12  # columns, at most, of a long sheet; and those that may hold names, where the times are in columns
_ROWS_FOR_TIMES = 10  # at the top, of which one may be a row of times
_TAG_TITLE = re.compile(r"tag.*|point|variable|parameter|name", re.IGNORECASE)

_COLUMN_FOR_EACH_TIME = Template(
    "layout-column-for-each-time",
    Level.INFO,
    N_("Each time has its own column."),
)


@dataclass(frozen=True)
class Shaped:
    """A sheet with one column for each quantity. `head` is its first rows, and `rest` the others."""

    head: list[Row]
    rest: Iterator[Row]
    how: Message | None = None  # says how it was turned, if it was
    is_long: bool = False  # it had one row for each tag and time


def _is_narrow(rows: Sequence[Row]) -> bool:
    return all(sum(map(is_filled, row)) <= NARROW for row in rows)


def _column_of_names(rows: Sequence[Row], recogniser: Recogniser) -> tuple[int, set[str]]:
    """Find the column that holds the most known names. Return its place and those names."""
    best_place = 0
    best_names: set[str] = set()
    for place in range(NARROW):
        texts = {text_of(row[place]) for row in rows if len(row) > place and isinstance(row[place], str)}
        names = {text for text in texts if not is_number(text) and recogniser.is_known(text)}
        if len(names) > len(best_names):
            best_place = place
            best_names = names
    return best_place, best_names


def _row_of_long_titles(rows: Sequence[Row]) -> int | None:
    """Return the place of the first row that holds anything, if it has titles such as "Tag" and "Value"."""
    for place, row in enumerate(rows):
        if any(map(is_filled, row)):
            titles = list(map(text_of, row))
            has_both = any(map(_TAG_TITLE.fullmatch, titles)) and any(map(VALUE_TITLE.fullmatch, titles))
            return place if has_both else None
    return None


def _is_row_of_times(row: Row) -> bool:
    times = sum(map(stamps.is_one, row))
    has_readings = any(is_number(cell) and not stamps.is_one(cell) for cell in row)
    return times > 1 and 2 * times + 2 > len(row) and not has_readings


def _are_margins(rows: Sequence[Row], lines: Sequence[int], recogniser: Recogniser) -> bool:
    """Tell whether some lines have no time, and stand beside a table that has a header of its own."""
    headers = [place for place, row in enumerate(rows) if place not in lines and count_known(row, recogniser)]
    if not headers or any(any(map(stamps.is_one, rows[line])) for line in lines):
        return False
    rows_under_header = rows[headers[0] + 1 : headers[0] + 8]
    timed_rows = sum(any(map(stamps.is_one, row[:3])) for row in rows_under_header)
    return timed_rows > 1 or all(sum(map(is_number, rows[line])) < 2 for line in lines)


def _row_of_titles_above(rows: Sequence[Row], line: int) -> int:
    """Return the place of the nearest row of words above a line, or -1."""
    for place in reversed(range(line)):
        if len(rows[place]) > 1 and not any(map(is_number, rows[place])):
            return place
    return -1


def _turned(rows: Iterable[Row]) -> Shaped:
    """Make each column a row."""
    held = []
    room = limits.Room()
    width = 0
    for row in rows:
        held.append(row)
        width = max(width, len(row))
        room.check_cells(len(held) * width * limits.COST_OF_OBJECT)
    turned = zip_longest(*held, fillvalue="")
    return Shaped(list(islice(turned, HEAD)), turned, _COLUMN_FOR_EACH_TIME())


def _widened(titles: Row, rows: Iterable[Row], tag_place: int | None, sheet: Sheet, recogniser: Recogniser) -> Shaped:
    """Give a long sheet one row for each time. Without a `tag_place`, the tags are searched for in all its rows."""
    texts = list(map(text_of, titles))
    columns = body.of_long_sheet(rows, len(texts), sheet).columns
    if not columns or not len(columns[0]):
        return Shaped([titles], iter(()))
    if tag_place is None:  # an export may be sorted by its tags, with the known tags far down
        distinct_cells = [body.first_distinct(column) for column in columns]
        tag_place, names = _column_of_names(list(zip_longest(*distinct_cells)), recogniser)
        if not names:
            tag_place = next(place for place, text in enumerate(texts) if _TAG_TITLE.fullmatch(text))
    long_sheet = LongSheet(texts, columns, tag_place, recogniser)
    wide_rows = long_sheet.rows()
    return Shaped(list(islice(wide_rows, HEAD)), wide_rows, long_sheet.how, is_long=True)


def _without_known_lines(head: list[Row], sheet: Sheet, recogniser: Recogniser) -> Shaped:
    """Shape a sheet that has no known name in its first columns. Only its titles and its times can show its shape."""
    title_row = _row_of_long_titles(head)
    if title_row is not None and _is_narrow(head):
        return _widened(head[title_row], chain(head[title_row + 1 :], sheet.rows), None, sheet, recogniser)
    if not most_known(head, recogniser) and any(map(_is_row_of_times, head[:_ROWS_FOR_TIMES])):
        return _turned(chain(head, sheet.rows))
    return Shaped(head, sheet.rows)


def shaped(sheet: Sheet, recogniser: Recogniser) -> Shaped:
    """Return a sheet as it is; or turn one that has a row for each tag and time, or a column for each time.

    A *line* is a row that has a known name in the column that holds the most such names.
    """
    head = list(islice(sheet.rows, _ROWS_LOOKED_AT))
    name_place, names = _column_of_names(head, recogniser)
    if not names:
        return _without_known_lines(head, sheet, recogniser)

    lines = [line for line, row in enumerate(head) if len(row) > name_place and text_of(row[name_place]) in names]
    header_row = header_rows.row_over_times(head, recogniser)
    has_values = any(is_number(cell) for line in lines if line != header_row for cell in head[line])
    has_more_names_across = most_known(head, recogniser) > len(names)
    has_as_many_names_above = most_known(head[: lines[0]], recogniser) == len(names)
    if has_more_names_across or has_as_many_names_above or not has_values or _are_margins(head, lines, recogniser):
        return Shaped(head, sheet.rows)

    title_row = _row_of_titles_above(head, lines[0])
    titles = list(map(text_of, head[title_row])) if title_row >= 0 else []
    lines_have_times = any(map(stamps.is_one, head[lines[0]]))
    names_repeat = len(lines) > len(names)
    is_long = lines_have_times or (names_repeat and any(map(VALUE_TITLE.fullmatch, titles)))
    titles_are_times = sum(map(stamps.is_one, titles)) > 1
    if is_long and _is_narrow(head) and not titles_are_times:
        return _widened(titles, chain(head[title_row + 1 :], sheet.rows), name_place, sheet, recogniser)
    return _turned(chain(head, sheet.rows))
