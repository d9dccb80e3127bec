"""What was read of a log, for people in a few lines and for programs in full."""

import textwrap
import time
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from bagasse.messages import (
    N_,
    Level,
    Measure,
    Message,
    N_plural,
    Name,
    Sentences,
    Template,
)
from bagasse.modelling import kinds
from bagasse.readings.layout.stamps import HOUR
from bagasse.readings.listing import FirstFew, quoted
from bagasse.readings.meaning.column import Column
from bagasse.readings.meaning.parts import Part
from bagasse.readings.period.log import Log
from bagasse.readings.reader import Reader

_MOST_LISTED = 6
_MOST_LAYOUTS = 3
_MOST_HEADERS = 3  # of one quantity
_LONGEST_NAME = 40  # letters

_ROWS_READ = Template(
    "rows-read",
    Level.INFO,
    N_plural("{count} row was read from {files}. {details}", "{count} rows were read from {files}. {details}"),
)
_SHEETS_READ = Template(
    "sheets-read",
    Level.INFO,
    N_plural("The sheet is {sheets}.", "The sheets are {sheets}."),
)
_HEADER_ROW = Template(
    "header-row",
    Level.INFO,
    N_("The header is in row {row}."),
)
_HEADER_ROWS = Template(
    "header-rows",
    Level.INFO,
    N_("The header is in rows {first} to {last}."),
)
_ENCODING_GUESSED = Template(
    "encoding-guessed",
    Level.INFO,
    N_("The encoding of {files} is taken to be {encoding}. If the letters look wrong, set {log.encoding:key}."),
)
_READ_IN_UNIT = Template(
    "read-in-unit",
    Level.INFO,
    N_("The {name} is read in {unit}. {origin}"),
)
_READ_AS_TOTALISER = Template(
    "read-as-totaliser",
    Level.INFO,
    N_("The {name} is read from a totaliser, in {unit}. {origin}"),
)
_READ_AS_AMOUNTS = Template(
    "read-as-amounts",
    Level.INFO,
    N_("The {name} is read as separate amounts in {unit}, and not as a totaliser. {origin}"),
)
_READ_IN_CELLS_UNITS = Template(
    "read-in-units-of-cells",
    Level.INFO,
    N_("The {name} is read in the unit that each cell gives. {origin}"),
)
_READ_IN_USUAL_UNIT = Template(
    "read-in-usual-unit",
    Level.INFO,
    N_("The {name} has no unit in its header, so it is read in {unit}. {origin}"),
)
_READ_AS_NUMBER = Template(
    "read-as-plain-number",
    Level.INFO,
    N_("The {name} is read as a plain number. {origin}"),
)
_FROM_COLUMNS = Template(
    "read-from-columns",
    Level.INFO,
    N_plural("Its column is {headers}.", "Its columns are {headers}."),
)
_SUM_OF_COLUMNS = Template(
    "read-as-sum",
    Level.INFO,
    N_("It is the sum of {headers}."),
)
_MEAN_OF_COLUMNS = Template(
    "read-as-mean",
    Level.INFO,
    N_("It is the mean of {headers}."),
)
_NO_TIMES = Template(
    "read-without-times",
    Level.INFO,
    N_("The log has no times, so every row has the same weight."),
)
_NO_TIMES_NOR_TONNES = Template(
    "read-without-times-or-tonnes",
    Level.INFO,
    N_(
        "The log has no times, so every row has the same weight. "
        "To get totals in tonnes, give the hours of one row as {log.interval:key}."
    ),
)
_ONE_TIME = Template(
    "read-one-time",
    Level.INFO,
    N_("The log has one time, {start}. {details}"),
)
_TIMES = Template(
    "read-times",
    Level.INFO,
    N_("The log runs from {start} to {end}. {details}"),
)
_TIME_COLUMNS = Template(
    "read-time-columns",
    Level.INFO,
    N_plural("The times are in the column {headers}.", "The times are in the columns {headers}."),
)
_DAY_START = Template(
    "read-day-start",
    Level.INFO,
    N_("Each day starts at {clock}."),
)
_GAPS = Template(
    "read-gaps-as-stops",
    Level.INFO,
    N_plural(
        "The log has {count} gap of {hours}, from {start}. That time is taken as a stop, and is not counted.",
        "The log has {count} gaps, of {hours} in all. The longest is from {start}. "
        "That time is taken as stops, and is not counted.",
    ),
)
_RUNNING_HOURS = Template(
    "read-running-hours",
    Level.INFO,
    N_("The running hours of each row are read from the column '{header}'."),
)
_JOINED = Template(
    "read-joined-by-time",
    Level.INFO,
    N_("The readings in {sheets} are matched to the rows by their times."),
)
_HELD_FOR_HOURS = Template(
    "read-held-for-hours",
    Level.INFO,
    N_plural(
        "The {name} is carried forward from its latest reading to {count} row. "
        "A reading is used for at most {hours:3}.",
        "The {name} is carried forward from its latest reading to {count} rows. "
        "A reading is used for at most {hours:3}.",
    ),
)
_HELD_UNTIL_NEXT = Template(
    "read-held-until-next",
    Level.INFO,
    N_plural(
        "The {name} is carried forward from its latest reading to {count} row.",
        "The {name} is carried forward from its latest reading to {count} rows.",
    ),
)
_PASSED_THROUGH = Template(
    "read-passed-through",
    Level.INFO,
    N_plural(
        "The column {headers} is only copied to the results.", "The columns {headers} are only copied to the results."
    ),
)
_SHEET_SKIPPED = Template(
    "sheet-skipped",
    Level.INFO,
    N_("The sheet '{sheet}' is skipped. {why}"),
)
_FILE_SKIPPED = Template(
    "file-skipped",
    Level.INFO,
    N_("The file {file} is skipped. {why}"),
)
_MORE_SKIPPED = Template(
    "more-sheets-skipped",
    Level.INFO,
    N_plural("{count} more sheet is skipped.", "{count} more sheets are skipped."),
)


def _shortened(names: Iterable[str]) -> tuple[str, ...]:
    """Return the names of some files, sheets or columns, each once and none very long."""
    shortened = []
    for name in dict.fromkeys(names):
        if " " in name:
            shortened.append(textwrap.shorten(name, _LONGEST_NAME, placeholder="…"))
        else:
            shortened.append(name[:_LONGEST_NAME])
    return tuple(shortened)


def _few(names: Iterable[str]) -> FirstFew:
    """List the first few of the user's names, in quotation marks."""
    return FirstFew(quoted(_shortened(names)), _MOST_LISTED)


def _layout(part: Part) -> Message:
    """Say where a sheet's header is, or how the sheet was turned."""
    if part.how:
        return part.how
    first = part.first_row + 1
    last = part.data_row
    if first == last:
        return _HEADER_ROW(row=last)
    return _HEADER_ROWS(first=first, last=last)


def _rows_line(reader: Reader) -> Message:
    """Say how many rows were read, and from where."""
    parts = reader.sources.parts
    details = []
    sheets = _few(part.sheet.name for part in parts if part.sheet.name)
    if sheets.items:
        details.append(_SHEETS_READ(count=len(sheets.items), sheets=sheets))
    layouts = list(dict.fromkeys(_layout(part) for part in parts))
    details += layouts[:_MOST_LAYOUTS]
    files = _shortened(Path(part.sheet.file).name for part in parts)
    return _ROWS_READ(count=reader.count, files=FirstFew(files, _MOST_LISTED), details=Sentences(details))


def _encoding_lines(parts: Sequence[Part]) -> list[Message]:
    """Say which encoding was guessed for the files that are not in Unicode."""
    messages = []
    for encoding in dict.fromkeys(part.guessed_encoding for part in parts if part.guessed_encoding):
        files = _shortened(Path(part.sheet.file).name for part in parts if part.guessed_encoding == encoding)
        messages.append(_ENCODING_GUESSED(files=FirstFew(files, _MOST_LISTED), encoding=encoding))
    return messages


def _how_read(column: Column) -> Message:
    """Say in which unit a column is read. The message still lacks its field `origin`."""
    kind = column.quantity.kind
    if column.is_total and column.is_own:
        template = _READ_AS_AMOUNTS
    elif column.is_total:
        template = _READ_AS_TOTALISER
    elif column.unit:
        template = _READ_IN_UNIT
    elif kind.needs_unit:
        template = _READ_IN_CELLS_UNITS
    elif kind.unit:
        template = _READ_IN_USUAL_UNIT
    else:
        template = _READ_AS_NUMBER
    return template(name=Name(column.quantity.name), unit=column.unit or kind.unit)


def _origin(columns: Sequence[Column], are_combined: bool) -> Sentences:
    """Say which columns give a quantity. Say nothing if its header is its own dotted name."""
    headers = FirstFew(quoted(column.header[:_LONGEST_NAME] for column in columns), _MOST_HEADERS)
    if are_combined and any(column.how == "sum" for column in columns):
        return Sentences([_SUM_OF_COLUMNS(headers=headers)])
    if are_combined:
        return Sentences([_MEAN_OF_COLUMNS(headers=headers)])
    if columns[0].header.startswith(columns[0].quantity.name):
        return Sentences([])
    return Sentences([_FROM_COLUMNS(count=len(columns), headers=headers)])


def _column_lines(parts: Sequence[Part]) -> list[Message]:
    """Return a line for each quantity, and for each further unit in which a sheet gives it."""
    alike: dict[Message, dict[str, Column]] = {}
    combined = set()
    for part in parts:
        counts = Counter(column.quantity.name for column in part.columns)
        combined |= {name for name, count in counts.items() if count > 1}
        for column in part.columns:
            by_header = alike.setdefault(_how_read(column), {})
            by_header.setdefault(column.header, column)

    messages = []
    for how_read, by_header in alike.items():
        columns = list(by_header.values())
        origin = _origin(columns, are_combined=columns[0].quantity.name in combined)
        messages.append(how_read.with_fields(origin=origin))
    return messages


def _times_line(log: Log) -> Message:
    """Say when the log starts and ends, and how its times were read."""
    timeline = log.timeline
    if not timeline.exists:
        if np.isnan(log.seconds).all():
            return _NO_TIMES_NOR_TONNES()
        return _NO_TIMES()

    details = []
    if log.stamps:
        details.append(_TIME_COLUMNS(count=len(log.stamps), headers=_few(log.stamps)))
    if timeline.remark:
        details.append(timeline.remark)
    if timeline.day_start:
        clock = time.strftime("%H:%M", time.gmtime(round(timeline.day_start)))
        details.append(_DAY_START(clock=clock))
    start = timeline.text(np.nanmin(timeline.seconds))
    end = timeline.text(np.nanmax(timeline.seconds))
    if start == end:
        return _ONE_TIME(start=start, details=Sentences(details))
    return _TIMES(start=start, end=end, details=Sentences(details))


def _duration_lines(log: Log) -> list[Message]:
    """Say which of the log's time is not counted as running."""
    messages = []
    if log.gaps:
        hours = Measure(sum(gap.seconds for gap in log.gaps) / HOUR, kinds.HOURS)
        longest = max(log.gaps, key=lambda gap: gap.seconds)
        messages.append(_GAPS(count=len(log.gaps), hours=hours, start=log.timeline.text(longest.start)))
    if log.hours_header:
        messages.append(_RUNNING_HOURS(header=log.hours_header))
    return messages


def _carried_lines(log: Log) -> list[Message]:
    """Say which readings the rows take from other sheets, or from earlier rows."""
    messages = []
    if log.beside:
        sheets = _few(part.sheet.name or Path(part.sheet.file).name for part in log.beside)
        messages.append(_JOINED(sheets=sheets))
    for name, held in list(log.held.items())[:_MOST_LISTED]:
        if np.isfinite(held.hours):
            messages.append(_HELD_FOR_HOURS(name=Name(name), count=held.rows, hours=Measure(held.hours, kinds.HOURS)))
        else:
            messages.append(_HELD_UNTIL_NEXT(name=Name(name), count=held.rows))
    return messages


def _passed_labels(part: Part) -> list[str]:
    """List the columns of a sheet that are only copied to the results."""
    return [label for label in part.others if label not in part.times]


def _unread_lines(reader: Reader) -> list[Message]:
    """Say which columns and which sheets are not read."""
    sources = reader.sources
    labels = [label for part in sources.parts for label in _passed_labels(part)]
    if isinstance(reader, Log) and reader.hours_header:
        labels = [label for label in labels if label != reader.hours_header]

    messages = []
    passed = _few(labels)
    if passed.items:
        messages.append(_PASSED_THROUGH(count=len(passed.items), headers=passed))
    for sheet, why in sources.skipped[:_MOST_LISTED]:
        if sheet.name:
            messages.append(_SHEET_SKIPPED(sheet=sheet.name, why=why))
        else:
            messages.append(_FILE_SKIPPED(file=sheet.file, why=why))
    if len(sources.skipped) > _MOST_LISTED:
        messages.append(_MORE_SKIPPED(count=len(sources.skipped) - _MOST_LISTED))
    return messages


def lines(reader: Reader) -> list[Message]:
    """Say what was read. The lines stay few, however many sheets and unread columns there are."""
    parts = reader.sources.parts
    messages = [_rows_line(reader), *_encoding_lines(parts), *_column_lines(parts)]
    if isinstance(reader, Log):
        messages.append(_times_line(reader))
        messages += _duration_lines(reader)
        messages += _carried_lines(reader)
    return messages + _unread_lines(reader)


def _sheet_as_dictionary(part: Part) -> dict[str, Any]:
    """Say for programs what was read of one sheet."""
    columns = [{"header": column.header, "name": column.quantity.name, "unit": column.unit} for column in part.columns]
    return {
        "file": part.sheet.file,
        "sheet": part.sheet.name,
        "header": _layout(part).text(),
        "rows": part.count,
        "columns": columns,
        "times": part.times,
        "passed": _passed_labels(part),
    }


def as_dictionary(reader: Reader) -> dict[str, Any]:
    """Say for programs what was read of each sheet, and why each other sheet was skipped."""
    sheets = [_sheet_as_dictionary(part) for part in reader.sources.parts]
    skipped = [{"file": sheet.file, "sheet": sheet.name, "why": why.text()} for sheet, why in reader.sources.skipped]
    return {"sheets": sheets, "skipped": skipped}
