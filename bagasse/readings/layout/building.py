"""Build the tidy tables of one sheet."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import chain
from typing import Any

import numpy as np

from bagasse.cases.definition import Definition
from bagasse.messages import N_, Level, Message, N_plural, Template
from bagasse.readings.layout import (
    body,
    footers,
    header_rows,
    needed_columns,
    row_times,
    rows_of_totals,
    shapes,
    time_columns,
)
from bagasse.readings.layout.body import Body
from bagasse.readings.layout.cells import is_filled, is_number, is_unit, text_of, without_brackets
from bagasse.readings.layout.header_rows import Header, Naming
from bagasse.readings.layout.limits import Room
from bagasse.readings.layout.margins import Margins
from bagasse.readings.layout.qualities import BAD_QUALITY, QualityColumns
from bagasse.readings.layout.row_times import RowTimes
from bagasse.readings.layout.sheets import Row, Sheet
from bagasse.readings.layout.stamps import CLOCK, DATES
from bagasse.readings.layout.table import Recogniser, Table, TableColumn
from bagasse.readings.listing import FirstFew, quoted
from bagasse.readings.series import Reason, Series
from bagasse.solving.kernel import Array

_OUR_COLUMNS = ("status", "reason", "warnings", "left_out", "when", "source")  # of the output
_TOP_CELLS = 20  # of a column, among which its unit may stand
_FOOT_CELLS = 8  # likewise
_CELLS_QUOTED = 6  # of the header of a table under the log
_LONGEST_QUOTE = 60  # characters

_ROW_OF_TOTALS = Template(
    "row-of-totals",
    Level.INPUT,
    N_("This is a row of totals or averages."),
)
_ROW_WITHOUT_SHIFT = Template(
    "row-without-shift",
    Level.INPUT,
    N_("The row names no shift, so it is taken as the total of the whole day."),
)
_TOO_MANY_CELLS = Template(
    "row-has-too-many-cells",
    Level.INPUT,
    N_(
        "The row has more cells than the header. "
        "If its numbers have decimal commas, put the numbers in quotation marks."
    ),
)
_SEVERAL_VALUES_BESIDE = Template(
    "several-values-beside-table",
    Level.INPUT,
    N_(
        "'{label}' stands outside the table and has several values, so it is not read. To use it, give it a column "
        "in the table."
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
_COLUMNS_DROPPED = Template(
    "columns-not-copied",
    Level.INPUT,
    N_plural(
        "The log is very large, so the unused column {headers} is not copied to the output. The results do not "
        "change. To keep the column, split the log into shorter periods.",
        "The log is very large, so {count} unused columns are not copied to the output: {headers}. The results do "
        "not change. To keep the columns, split the log into shorter periods.",
    ),
)
_OWN_TIMES = Template(
    "layout-own-times",
    Level.INFO,
    N_("Each column of readings has its own column of times."),
)
_COLUMNS_BY_DAY = Template(
    "layout-columns-by-day",
    Level.INFO,
    N_("Each day has its own columns."),
)


@dataclass(eq=False)
class NamedTable:
    """A table, with what its header shows. This is enough to tell a summary from the sheets that it sums up."""

    table: Table
    names: set[str] = field(default_factory=set)  # of the quantities in its header
    is_known: bool = False  # those names are no guesses
    has_readings: bool = False


def _labels(header: Header, sheet_body: Body, places: Iterable[int]) -> dict[int, str]:
    """Give a label of its own to each of some columns. A column with no header and no cells is left out."""
    words = header.labels()
    labels = {}
    taken = set(_OUR_COLUMNS)
    for place in places:
        label = words[place]
        if not label and body.is_blank(sheet_body.columns[place]) and place not in sheet_body.dropped:
            continue
        label = label or f"column {place + 1}"
        while label in taken:
            label = f"{label} ({place + 1})"
        labels[place] = label
        taken.add(label)
    return labels


def _units_apart(cells: Array) -> list[str]:
    """List the units that stand among a column's numbers: under rows of ranges, or at the foot."""
    ends = [*cells[:_TOP_CELLS], *cells[-_FOOT_CELLS:]]
    if not any(map(is_number, ends)):
        return []
    texts = [without_brackets(text_of(cell)) for cell in ends if isinstance(cell, str) and not is_number(cell)]
    return list(dict.fromkeys(filter(is_unit, texts)))


def _rows_without_numbers(columns: Iterable[Array], count: int) -> Array:
    """Mark the rows that have no number in any of some columns."""
    is_empty = np.ones(count, dtype=bool)
    for cells in columns:
        is_empty[is_empty] = ~body.where(cells[is_empty], is_number)
    return is_empty


class _Builder:
    """Makes tables from a sheet's header and its cells."""

    def __init__(self, sheet: Sheet, shaped: shapes.Shaped, header: Header, case: Definition, is_log: bool) -> None:
        self.notes: list[Message] = []
        self._sheet = sheet
        self._shaped = shaped
        self._header = header
        self._case = case
        self._is_log = is_log

    def table(
        self, sheet_body: Body, places: Iterable[int], how: Message | None, titles: Sequence[Row] = ()
    ) -> NamedTable:
        """Make a table of the columns at some places. `titles` are the rows that may give its date."""
        labels = _labels(self._header, sheet_body, places)
        namings = {place: naming for place, naming in self._header.namings.items() if place in labels}
        reading_places = list(namings) or list(labels)[1:]
        other_labels = {place: label for place, label in labels.items() if place not in namings}
        is_empty = _rows_without_numbers((sheet_body.columns[place] for place in reading_places), sheet_body.count)

        others = {
            label: sheet_body.columns[place] for place, label in other_labels.items() if place not in sheet_body.dropped
        }
        cells = [sheet_body.columns[place] for place in labels]
        times = self._times(others, is_empty, titles, how, cells)
        leading = {label for place, label in other_labels.items() if place < min(reading_places, default=0)}

        faults = Series.of(np.zeros(sheet_body.count))
        faults.flag(times.is_day_total, Reason.TOTALS, _ROW_WITHOUT_SHIFT())
        faults.flag(rows_of_totals.find(others, leading, times), Reason.TOTALS, _ROW_OF_TOTALS())
        if self._sheet.delimiter == "," and not how:
            faults.flag(sheet_body.has_slipped, Reason.NO_NUMBER, _TOO_MANY_CELLS())

        table = Table(
            file=self._sheet.file,
            sheet=self._sheet.name,
            columns=self._columns(sheet_body, labels, QualityColumns(other_labels), times.labels),
            count=sheet_body.count,
            stamps=times.stamps,
            faults=faults,
            first_row=self._header.first,
            data_row=self._header.start,
            delimiter=self._sheet.delimiter,
            guessed_encoding=self._sheet.guessed_encoding,
            in_python=self._sheet.in_python,
            is_long=self._shaped.is_long,
            has_shifts=times.has_shifts,
            how=how,
            notes=[*self.notes, *times.notes],
            titles=self._header.titles,
        )
        names = {naming.name for naming in namings.values()}
        return NamedTable(table, names, self._header.is_known, has_readings=not is_empty.all())

    def _times(
        self,
        others: Mapping[str, Array],
        is_empty: Array,
        titles: Sequence[Row],
        how: Message | None,
        cells: Sequence[Array],
    ) -> RowTimes:
        count = len(is_empty)
        if not self._is_log or not count or not self._header.width:
            return RowTimes([], np.full((count, 3), np.nan), has_shifts=False, is_day_total=np.zeros(count, dtype=bool))
        corner = self._header.texts[0]
        return row_times.of_rows(others, is_empty, titles, corner, self._sheet, bool(how), cells, self._case)

    def _columns(
        self, sheet_body: Body, labels: Mapping[int, str], qualities: QualityColumns, time_labels: Collection[str]
    ) -> list[TableColumn]:
        units = {place: _units_apart(sheet_body.columns[place]) for place in labels}
        unit_rows = max(map(len, units.values()), default=0)
        columns = []
        for place, label in labels.items():
            texts = self._header.texts[place]
            is_own = self._header.is_own[place]
            unit_cells = [""] * (unit_rows - len(units[place])) + units[place]
            column = TableColumn(
                header=(*texts, *unit_cells),
                is_own=(*is_own, *map(bool, unit_cells)),
                label=label,
                sample=sheet_body.sample(place),
                cells=None,
                says_when=label in time_labels,
            )
            if place not in sheet_body.dropped:
                column.cells = sheet_body.columns[place]
                column.has_bad_quality = qualities.bad_rows(place, [label, *texts], sheet_body.columns)
                if self._shaped.is_long:
                    column.has_bad_quality = column.cells == BAD_QUALITY
            columns.append(column)
        return columns


def _without_footer(sheet_body: Body, header: Header, notes: list[Message]) -> Body:
    end = footers.second_table(sheet_body.columns, header)
    if end is None:
        return sheet_body
    texts = (text_of(column[end]) for column in sheet_body.columns[:_CELLS_QUOTED])
    notes.append(_TABLE_UNDER_LOG(header=", ".join(filter(None, texts))[:_LONGEST_QUOTE]))
    return sheet_body.of_rows(slice(end))


def _add_column(header: Header, sheet_body: Body, label: str, name: str, value: Any) -> None:
    """Add a column that has one value in every row."""
    level = min(naming.levels[-1] for naming in header.namings.values())
    texts = [""] * header.depth
    texts[level] = label
    header.namings[header.width] = Naming(name, (level,), is_known=True)
    header.texts.append(texts)
    header.is_own.append(list(map(bool, texts)))
    sheet_body.columns.append(np.full(sheet_body.count, value, dtype=object))


def _add_margins(header: Header, sheet_body: Body, margins: Margins, recogniser: Recogniser) -> list[Message]:
    """Give a column to each value that the sheet has once for all its rows. Return the notes on these values."""
    notes = []
    for label, values in margins.values.items():
        name = recogniser.name_of(label)
        if any(naming.name == name for naming in header.namings.values()):
            continue
        if len(set(values)) > 1:
            notes.append(_SEVERAL_VALUES_BESIDE(label=label))
            continue
        if label in margins.averaged:
            notes.append(_SHIFT_VALUES_BESIDE(label=label))
        _add_column(header, sheet_body, label, name, values[0])
    return notes


def _table_for_each_clock(builder: _Builder, sheet_body: Body, groups: Iterable[range]) -> list[NamedTable]:
    """Make a table of each group of columns that shares a column of times, for as long as the group runs."""
    tables = []
    for places in groups:
        is_filled_in = np.any([body.where(sheet_body.columns[place], is_filled) for place in places], axis=0)
        if is_filled_in.any():
            tables.append(builder.table(sheet_body.of_columns(places).of_rows(is_filled_in), places, _OWN_TIMES()))
    return tables


def _table_for_each_day(builder: _Builder, sheet_body: Body, header: Header) -> list[NamedTable]:
    """Make a table of the readings under each date, with the columns that stand before all the days."""
    leading = range(min(header.namings))
    places_by_date: dict[str, list[int]] = {}
    for place in header.namings:
        places_by_date.setdefault(repr(header.dates[place]), []).append(place)
    tables = []
    for places in places_by_date.values():
        named = builder.table(sheet_body, [*leading, *places], _COLUMNS_BY_DAY())
        takes_date = np.isfinite(named.table.stamps[:, CLOCK])
        if not any(column.says_when for column in named.table.columns):
            takes_date[:] = True
        named.table.stamps[takes_date, DATES] = header.dates[places[0]][DATES]
        tables.append(named)
    return tables


def tables_of_sheet(
    sheet: Sheet, recogniser: Recogniser, case: Definition, is_log: bool, room: Room
) -> list[NamedTable]:
    """Return a sheet as one table; or as one for each day, or for each tag, that has columns of its own.

    An empty sheet has no table.
    """
    shaped = shapes.shaped(sheet, recogniser)
    head = shaped.head
    rest = shaped.rest
    margins = Margins(recogniser)
    if is_log and not shaped.how:
        head = list(margins.taken_from(head))
        rest = margins.taken_from(rest)
    header = header_rows.find(head, recogniser)
    if not header.width and not any(any(map(is_filled, row)) for row in chain(shaped.head, rest)):
        return []
    builder = _Builder(sheet, shaped, header, case, is_log)

    sheet_body = body.of_rows(
        chain(head[header.start :], rest) if header.width else (),
        header.width,
        is_text=bool(sheet.delimiter),
        room=room,
        choose=partial(needed_columns.choose, header, recogniser),
        expected=0 if shaped.how else sheet.extent.rows - header.start,
    )
    header.widen(len(sheet_body.columns))
    if sheet_body.dropped:
        labels = quoted(_labels(header, sheet_body, sorted(sheet_body.dropped)).values())
        builder.notes.append(_COLUMNS_DROPPED(count=len(labels), headers=FirstFew(labels, most=3)))

    if header.namings and sheet_body.count:
        if is_log:
            sheet_body = _without_footer(sheet_body, header, builder.notes)
        if header.dates:
            return _table_for_each_day(builder, sheet_body, header)
        if is_log and (groups := time_columns.with_own_times(sheet_body.columns, header.namings.keys())):
            return _table_for_each_clock(builder, sheet_body, groups)
        builder.notes += _add_margins(header, sheet_body, margins, recogniser)
    return [builder.table(sheet_body, range(len(sheet_body.columns)), shaped.how, head[: header.start])]
