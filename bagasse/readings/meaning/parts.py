"""One sheet of a log: its columns' numbers, the cells that pass through, and each row's stamp."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain, islice, zip_longest
from pathlib import Path
from typing import Any

import numpy as np

from bagasse.cases.definition import Definition
from bagasse.errors import InputError
from bagasse.messages import (
    N_,
    Level,
    Message,
    Name,
    Template,
)
from bagasse.readings.layout import footers, shapes, shifts, stamps, time_columns, titles
from bagasse.readings.layout.cells import is_filled, is_number, is_unit, key_of, sample_of, text_of, without_dittos
from bagasse.readings.layout.margins import Margins
from bagasse.readings.layout.sheets import Row, Sheet
from bagasse.readings.meaning import headers, twins
from bagasse.readings.meaning.column import Column, decimal_marks
from bagasse.readings.meaning.headers import Header
from bagasse.readings.meaning.meanings import Meanings
from bagasse.readings.period import plausibility
from bagasse.readings.series import Reason, Series
from bagasse.solving.kernel import Array

_CHUNK = 8192
_OUR_COLUMNS = ("status", "reason", "warnings", "left_out", "when", "source")
_IN_UTC = re.compile(r"\d ?(?:Z|UTC|GMT|\+00:?00)$")
_TEXT = np.dtypes.StringDType()
_TOTALS = re.compile(
    r"(?:\S+ ){0,3}(?:(?:sub ?|grand )?tota(?:ls?|is|les)|sum|soma|suma|averages?|avg|mean|m[eé]dias?|promedio|median"
    r"|min|max|m[ií]nim[ou]m?|m[aá]xim[ou]m?|std ?dev|acumulado|cumulative|to ?date)\b\.?(?: \S+){0,4}"
)
_TOTALS_ALONE = re.compile(  # among remarks
    r"(?:(?:day|daily|shift|week|weekly|month|monthly|season|grand)(?:'s)? )?"
    r"(?:(?:sub)?totals?|sum|soma|average|avg|mean|m[eé]dia|promedio)"
)

_UNIT_FAULT = Template(
    "column-unit-refused",
    Level.INPUT,
    N_(
        "The column '{header}' cannot be read as the {name}. "
        '{fault} Write the unit in the header, as in "{name:key} [unit]". '
        'Or write "{header}" = "{name:key} [unit]" under [log].'
    ),
)
_BAD_QUALITY = Template(
    "reading-marked-bad",
    Level.INPUT,
    N_("The log marks the quality of the {name} as not good."),
)
_SECOND_HEADER = Template(
    "second-table-in-sheet",
    Level.INPUT,
    N_(
        "A second table begins inside the log: the header '{cell}' is in the column '{header}'. "
        "Put each table on its own sheet, or in its own file."
    ),
)
_ROW_OF_TOTALS = Template(
    "row-of-totals",
    Level.INPUT,
    N_("This is a row of totals or averages."),
)
_TOO_MANY_CELLS = Template(
    "row-has-too-many-cells",
    Level.INPUT,
    N_(
        "The row has more cells than the header. "
        "If its numbers have decimal commas, put the numbers in quotation marks."
    ),
)
_TIMES_IN_UTC = Template(
    "times-in-utc",
    Level.INPUT,
    N_(
        "The log's times are in UTC, so its shifts and days also follow UTC. "
        "Set {log.shift_start:key} to the hour in UTC at which the first shift starts."
    ),
)
_ROW_WITHOUT_SHIFT = Template(
    "row-without-shift",
    Level.INPUT,
    N_("The row names no shift, so it is taken as the total of the whole day."),
)
_TWELVE_HOUR_CLOCK = Template(
    "twelve-hour-clock",
    Level.INPUT,
    N_(
        "The log's hours go from 12 to 1, with no am or pm. "
        "The first row of each day is taken to be in the morning. If that is wrong, write the hours from 0 to 24."
    ),
)
_SEVERAL_VALUES_BESIDE = Template(
    "several-values-beside-table",
    Level.INPUT,
    N_(
        "'{label}' is not read, because it has several values beside the table. "
        "To use it, give it a column in the table."
    ),
)
_SHIFT_VALUES_BESIDE = Template(
    "shift-values-beside-table",
    Level.INPUT,
    N_(
        "'{label}' is given for each shift, beside the table. "
        "Every row of that sheet takes the mean of the shifts. "
        "To use each shift's own value, give it a column in the table."
    ),
)
_TABLE_UNDER_LOG = Template(
    "table-under-log",
    Level.INPUT,
    N_(
        "A second table under the log is not read. Its header is '{header}'. "
        "To use that table, put it on its own sheet."
    ),
)
_OWN_TIMES = Template(
    "layout-own-times",
    Level.INFO,
    N_("Each reading has its own column of times."),
)
_COLUMNS_BY_DAY = Template(
    "layout-columns-by-day",
    Level.INFO,
    N_("Each day has its own columns."),
)


@dataclass
class Part:
    sheet: Sheet
    header: Header
    how: Message | None  # how it was turned, if it was
    is_long: bool
    count: int = 0
    columns: list[Column] = field(default_factory=list)
    series: dict[str, Series] = field(default_factory=dict)
    column_series: list[Series] = field(default_factory=list)  # for each of `columns`, before twins are combined
    others: dict[str, Array] = field(default_factory=dict)
    skipped: dict[str, int] = field(default_factory=dict)  # the label of each of those, and its place
    times: list[str] = field(default_factory=list)  # which of them say when
    has_shifts: bool = False  # in place of hours
    stamps: Array = field(default_factory=lambda: np.empty((0, 3)))
    faults: Series = field(default_factory=lambda: Series.of(np.empty(0)))  # of whole rows
    notes: list[Message] = field(default_factory=list)


def _packed(cells: Sequence[Any], is_text: bool) -> Array:
    """Text takes a quarter of the memory in NumPy's own strings."""
    return np.array(cells, dtype=_TEXT) if is_text else np.fromiter(cells, object, len(cells))


def _cells(rows: Iterator[Row], width: int, is_text: bool) -> tuple[list[Array], Array]:
    """The columns of the rows that hold anything, and how long each of those is."""
    chunks, lengths = [], [np.empty(0, dtype=int)]
    filled = (row for row in rows if (row and is_filled(row[0])) or any(map(is_filled, row)))
    while chunk := list(islice(filled, _CHUNK)):
        lengths.append(np.fromiter(map(len, chunk), int))
        chunks.append([_packed(column, is_text) for column in zip_longest(*chunk, fillvalue="")])
    columns = []
    for place in range(max([width, *map(len, chunks)]) if chunks else 0):
        pieces = (chunk[place] if place < len(chunk) else _packed([""] * len(chunk[0]), is_text) for chunk in chunks)
        columns.append(without_dittos(np.concatenate(list(pieces))))
    return columns, np.concatenate(lengths)


def _where(cells: Array, test: Any) -> Array:
    listed = cells.tolist()
    hits = set(filter(test, set(listed)))
    return np.array([cell in hits for cell in listed]) if hits else np.zeros(len(listed), dtype=bool)


def _settle(part: Part, cells: list[Array], meanings: Meanings) -> None:
    """Each column's unit and decimal mark."""
    samples = [sample_of(cells[column.place]) for column in part.columns]
    seen, told = set().union(*map(decimal_marks, samples)), meanings.case.words.get("log.decimal")
    # Semicolons come from where 80.000 is eighty thousand, so there a point needs proof.
    others = "?" if len(seen) > 1 or (not seen and part.sheet.delimiter == ";") else "".join(seen)
    for column, sample in zip(part.columns, samples, strict=True):
        headers.take_units_below(column, [*sample[:20], *cells[column.place][-8:]], meanings)
        if part.sheet.in_python and not column.is_plain:
            column.unit = column.unit or column.quantity.kind.unit
        has_own = any(is_number(cell) and not text_of(cell)[-1].isdigit() for cell in sample[:50])
        try:
            if column.unit or not has_own:
                column.conversion(column.unit)
        except InputError as error:
            name = Name(column.quantity.name)
            raise InputError(_UNIT_FAULT(header=column.header, name=name, fault=error.message)) from None
        column.settle_mark(sample, plausibility.likely(meanings.case, column.quantity), others)
        if told and not decimal_marks(sample):
            column.decimal = "." if told == "point" else ","
    settled = {column.decimal for column in part.columns} - {"?", ""}
    for column in part.columns:  # one column whose range shows the mark shows it for all
        if column.decimal == "?" and not seen and len(settled) == 1:
            column.decimal = next(iter(settled))


def _qualities(part: Part, cells: list[Array], column: Column) -> Iterator[Array]:
    """The rows that a quality column marks as bad for this one: its own, or one that serves the whole row."""
    words = {place: key_of(part.header.label(place).replace(".", " ")) for place in part.skipped.values()}
    tags = {place: shapes.QUALITY.sub("", text).strip() for place, text in words.items() if shapes.QUALITY.search(text)}
    for place, tag in tags.items():
        is_its_own = f"{key_of(column.header.replace('.', ' '))} ".startswith(f"{tag} ")
        if is_its_own if tag else len(tags) == 1 or place == column.place + 1:
            yield _where(cells[place], partial(shapes.is_bad_under, words[place]))


def _read(part: Part, cells: list[Array], column: Column) -> Series:
    series = column.read(cells[column.place].tolist())
    why = _BAD_QUALITY(name=Name(column.quantity.name))
    for bad in _qualities(part, cells, column):
        series.flag(bad, Reason.BAD_QUALITY, why)
    if part.is_long:
        series.flag(cells[column.place] == shapes.BAD_QUALITY, Reason.BAD_QUALITY, why)
    return series


def _check_no_other_header(part: Part, cells: list[Array], read: list[Series], meanings: Meanings) -> None:
    """A header may come again further down, but only as it was."""
    for column, series in zip(part.columns, read, strict=True):
        for cell in set(cells[column.place][series.reason == Reason.NO_NUMBER][:5000].tolist()):
            again = meanings.of_text(text_of(cell))
            if is_unit(text_of(cell)):
                headers.take_units_below(column, [cell], meanings)
            elif again and text_of(cell) not in part.header.texts[column.place]:
                raise InputError(_SECOND_HEADER(cell=text_of(cell), header=column.header))


def _says(pattern: re.Pattern[str], cell: Any) -> bool:
    return isinstance(cell, str) and bool(pattern.fullmatch(key_of(cell[:80])))


def _flag_rows(part: Part, cells: list[Array], lengths: Array) -> None:
    """Rows of totals, by their labels, and rows whose cells have slipped."""
    leading = min(column.place for column in part.columns)
    for label, place in part.skipped.items():
        rows, pattern = np.arange(part.count), _TOTALS if place < leading or label in part.times else _TOTALS_ALONE
        if part.times == [label]:
            rows = np.flatnonzero(np.isnan(part.stamps).all(axis=1))
        elif 2 * sum(map(is_number, cells[place][:40])) > min(part.count, 40) and pattern is _TOTALS_ALONE:
            continue
        totals = np.zeros(part.count, dtype=bool)
        totals[rows] = _where(cells[place][rows], partial(_says, pattern))
        if not totals.all():
            part.faults.flag(totals, Reason.TOTALS, _ROW_OF_TOTALS())
    width = len(part.header.texts)
    if part.sheet.delimiter == "," and not part.how:
        for place in range(width, len(cells)):
            slipped = (lengths > width) & _where(cells[place], is_number)
            part.faults.flag(slipped, Reason.NO_NUMBER, _TOO_MANY_CELLS())


def _filled(
    part: Part, cells: list[Array], lengths: Array, title: Sequence[Row], meanings: Meanings, is_log: bool
) -> Part:
    part.count, part.faults = len(lengths), Series.of(np.zeros(len(lengths)))
    _settle(part, cells, meanings)
    chosen, remarks = twins.chosen(
        part.columns, {c.place: c.read(sample_of(cells[c.place])) for c in part.columns if c.is_plain}
    )
    part.columns, part.notes = chosen, [*part.notes, *remarks]
    for place in sorted(set(range(len(cells))) - {column.place for column in chosen}):
        label = part.header.label(place)
        if label or any(map(is_filled, cells[place].tolist())):
            label = label or f"column {place + 1}"
            label += f" ({place + 1})" * (label in (*part.others, *_OUR_COLUMNS))
            part.others[label], part.skipped[label] = cells[place], place
    if not chosen:
        return part
    read = [_read(part, cells, column) for column in chosen]
    _check_no_other_header(part, cells, read, meanings)
    is_empty = np.all([np.isnan(series.numbers) for series in read], axis=0)
    part.stamps = np.full((part.count, 3), np.nan)
    if is_log:
        _stamp(part, cells, is_empty, title, meanings.case)
    _flag_rows(part, cells, lengths)
    part.column_series = read
    part.series = twins.combined(chosen, read, [] if is_log else part.notes)
    return part


def _stamp(part: Part, cells: list[Array], is_empty: Array, title: Sequence[Row], case: Definition) -> None:
    """From the rows' own columns; and where those have no dates, from the titles."""
    part.times, part.stamps = time_columns.stamped(part.others, part.count)
    if any(_IN_UTC.search(text_of(part.others[label][0])) for label in part.times):
        part.notes.append(_TIMES_IN_UTC())
    part.stamps[footers.remarks(is_empty, part.stamps)] = np.nan
    has_clock, above = np.isfinite(part.stamps[:, 2]), [cell for row in reversed(title) for cell in row]
    if not np.isfinite(part.stamps[~is_empty, :2]).any():
        heads = part.header.texts[0] if part.how else ()  # the title of a sheet that was turned
        names = [*above, *heads, part.sheet.name, Path(part.sheet.file).stem]
        if days := titles.numbered_days(part.others, names, bool(part.how) and not part.times):
            part.times, part.stamps[:, :2] = [*dict.fromkeys([days[0], *part.times])], days[1][:, :2]
        elif has_clock.any() or part.sheet.name:
            titles.spread(part.stamps, titles.of_sheet(part.sheet, above, part.notes), cells, is_empty)
        part.stamps[~has_clock & has_clock.any()] = np.nan
    is_dated = np.isfinite(part.stamps[:, :2]).any()
    if is_dated and not (part.stamps[:, 2] > 0).any():
        if named := shifts.starts(part.others, part.stamps, case):
            part.times, part.stamps[:, 2], part.has_shifts = [*part.times, named[0]], named[1], True
            unnamed = np.isnan(part.stamps[:, 2]) & np.isfinite(part.stamps[:, :2]).any(axis=1)
            part.faults.flag(unnamed & ~is_empty, Reason.TOTALS, _ROW_WITHOUT_SHIFT())
            part.stamps[unnamed] = np.nan
    elif shifts.label_among(part.times):  # they are named by their hours
        part.has_shifts = True
    elif time_columns.add_afternoons(part.stamps):
        part.notes.append(_TWELVE_HOUR_CLOCK())


def _only(whole: Part, places: Collection[int], cells: list[Array], how: Message) -> tuple[Part, list[Array]]:
    """A part that has only some of a sheet's columns, and its cells."""
    kept = [column if place in places else np.full(len(column), None) for place, column in enumerate(cells)]
    texts = [[text * (place in places) for text in texts] for place, texts in enumerate(whole.header.texts)]
    own = [column for column in whole.columns if column.place in places]
    return Part(whole.sheet, replace(whole.header, texts=texts), how, False, columns=own), kept


def _of_one_clock(whole: Part, places: range, cells: list[Array], lengths: Array, meanings: Meanings) -> Part:
    """The columns that share a column of times, for as long as they run."""
    rows = np.any([_where(cells[place], is_filled) for place in places], axis=0)
    part, kept = _only(whole, places, [column[rows] for column in cells], _OWN_TIMES())
    return _filled(part, kept, lengths[rows], (), meanings, True) if rows.any() else part


def _of_one_day(
    whole: Part, date: stamps.Stamp, cells: list[Array], lengths: Array, meanings: Meanings, is_log: bool
) -> Part:
    """The columns under one date, with those that stand before all the days."""
    own = [column for column in whole.columns if repr(whole.header.dates[column.place]) == repr(date)]
    places = {*range(whole.columns[0].place), *(column.place for column in own)}
    part, kept = _only(whole, places, cells, _COLUMNS_BY_DAY())
    _filled(part, kept, lengths, (), meanings, is_log)
    part.stamps[np.isfinite(part.stamps[:, 2]) | (not part.times), :2] = date[:2]
    return part


def _add_margins(part: Part, cells: list[Array], margins: Margins, meanings: Meanings) -> None:
    """A value that a sheet gives once holds for all its rows."""
    for label, values in margins.found.items():
        read, remarks = headers.columns(headers.find([[label], [0]], meanings), meanings)
        part.notes += remarks
        if not read or read[0].quantity in (other.quantity for other in part.columns):
            continue
        if len(set(values)) > 1:
            part.notes.append(_SEVERAL_VALUES_BESIDE(label=label))
            continue
        if label in margins.averaged:
            part.notes.append(_SHIFT_VALUES_BESIDE(label=label))
        blank = [""] * len(part.header.texts[0])
        part.header.texts += [blank] * (len(cells) - len(part.header.texts)) + [[label, *blank[1:]]]
        part.columns.append(replace(read[0], place=len(cells)))
        cells.append(np.full(len(cells[0]), values[0], dtype=object))


def of_sheet(sheet: Sheet, meanings: Meanings, is_log: bool) -> list[Part]:
    """A sheet's readings: as one part, or as one for each day that has columns of its own."""
    shaped = shapes.shaped(sheet.rows, meanings)
    margins = Margins(meanings)
    if is_log and not shaped.how:
        shaped = replace(shaped, head=list(margins.taken_from(shaped.head)), rest=margins.taken_from(shaped.rest))
    header = headers.find(shaped.head, meanings)
    part = Part(sheet, header, shaped.how, shaped.is_long)
    if not header.meanings:
        for place in range(len(header.texts)):
            meanings.check_spelling(header.label(place))
        return [part]
    part.columns, part.notes = headers.columns(header, meanings)
    cells, lengths = _cells(chain(shaped.head[header.start :], shaped.rest), len(header.texts), bool(sheet.delimiter))
    if not len(lengths):
        return [part]
    if is_log and (end := footers.second_table(cells, header)):
        words = ", ".join(filter(None, (text_of(column[end]) for column in cells[:6])))
        part.notes.append(_TABLE_UNDER_LOG(header=words[:60]))
        cells, lengths = [column[:end] for column in cells], lengths[:end]
    if is_log and not header.dates and (groups := time_columns.with_own_times(cells, header.meanings.keys())):
        return [_of_one_clock(part, places, cells, lengths, meanings) for places in groups]
    if not header.dates:
        _add_margins(part, cells, margins, meanings)
        return [_filled(part, cells, lengths, shaped.head[: header.start], meanings, is_log)]
    days = {repr(header.dates[column.place]): header.dates[column.place] for column in part.columns}
    return [_of_one_day(part, date, cells, lengths, meanings, is_log) for date in days.values()]
