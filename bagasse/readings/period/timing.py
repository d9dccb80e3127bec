"""Give a log's rows their times, and flag the rows that are not readings of this boiler in the chosen period."""

from typing import Any

import numpy as np

from bagasse.errors import InputError
from bagasse.flowsheets import instruments
from bagasse.messages import N_, Level, N_plural, Name, Template
from bagasse.readings.layout import shifts
from bagasse.readings.layout.stamps import CLOCK, DAY, HOUR
from bagasse.readings.layout.time_step import least_step
from bagasse.readings.meaning import boiler_rows
from bagasse.readings.meaning.parts import Part
from bagasse.readings.period import row_steps, timeline
from bagasse.readings.period.timed_rows import TimedRows
from bagasse.readings.period.timeline import Timeline
from bagasse.readings.reader import Reader
from bagasse.readings.series import Reason
from bagasse.solving.kernel import Array

_INSTANT = 1e-3  # s between rows that have neither times nor an interval, which only keeps their order
_SUM_TOLERANCE = 1e-4

_STRAY_DATES = Template(
    "stray-dates",
    Level.INPUT,
    N_plural(
        "A row is left out, because its date, {first}, is far from the dates around it. "
        "Check that date for a typing mistake.",
        "{count} rows are left out, because their dates are far from the dates around them. "
        "The first of these dates is {first}. Check them for typing mistakes.",
    ),
)
_STRAY_DATE = Template(
    "row-date-stray",
    Level.INPUT,
    N_("The row's date is far from the dates around it. It may be a typing mistake."),
)
_NO_TIME = Template(
    "row-without-time",
    Level.INPUT,
    N_("The row has no time, but the other rows have times."),
)
_CANNOT_JOIN = Template(
    "sheet-cannot-be-joined",
    Level.INPUT,
    N_(
        "The columns in {sheet} differ from those of the main log, and there are no times to join the rows by. "
        "Add a column of times to both. Or choose one sheet with --sheet."
    ),
)
_SUM_OF_ROWS = Template(
    "row-is-sum",
    Level.INPUT,
    N_("The {name} is the sum of the rows above, so this is taken as a row of totals."),
)
_EMPTY_PERIOD = Template(
    "period-has-no-rows",
    Level.INPUT,
    N_("No row is between --from and --to. The log runs from {start} to {end}. Choose dates in that range."),
)
_OUTSIDE_PERIOD = Template(
    "row-outside-period",
    Level.INPUT,
    N_("The row is outside the chosen period."),
)
_OTHER_BOILER = Template(
    "row-of-other-boiler",
    Level.INPUT,
    N_("This row belongs to another boiler. The boiler is chosen by {log.boiler:key}."),
)


def timed_rows(reader: Reader, beside: list[Part]) -> TimedRows:
    """Find the time of each row, on the log's own sheets and on the sheets `beside` them."""
    all_parts = [*reader.parts, *beside]
    boiler_cells = [boiler_rows.cells_of(part.others, part.count) for part in all_parts]
    own_cells = [cells[part.faults.good] for part, cells in zip(reader.parts, boiler_cells, strict=False)]
    if fault := boiler_rows.fault_of(reader.case, own_cells):
        raise InputError(fault)
    is_chosen = [boiler_rows.are_chosen(reader.case, cells) for cells in boiler_cells]
    is_chosen_row = np.concatenate(is_chosen)[: reader.count]
    reader.faults.flag(~is_chosen_row, Reason.OTHER_BOILER, _OTHER_BOILER())

    stamps = []
    for part, is_own in zip(all_parts, is_chosen, strict=True):
        stamps.append(np.where(is_own[:, np.newaxis], part.stamps, np.nan))
    line = timeline.of(stamps, reader.count, reader.case)
    all_times = line.seconds
    _keep_first_rows(line, reader.count)
    _take_shifts_from_log(reader, line)
    reader.notes += line.notes

    if line.exists:
        _flag_rows_without_time(reader, line)
        all_times[: reader.count] = line.seconds
    elif beside:
        raise InputError(_CANNOT_JOIN(sheet=beside[0].sheet.label))
    else:
        step = HOUR * reader.case.setting("interval") or _INSTANT
        all_times = np.where(is_chosen_row, step * (np.cumsum(is_chosen_row) - 1), np.nan)
        _flag_unlabelled_totals(reader)

    has_no_fault = np.concatenate([reader.faults.good, *(part.faults.good for part in beside)])
    return TimedRows(
        case=reader.case,
        parts=reader.parts,
        beside=beside,
        columns=reader.columns,
        series=reader.series,
        others=reader.others,
        faults=reader.faults,
        timeline=line,
        all_times=all_times,
        is_reading=has_no_fault & np.isfinite(all_times),
        notes=reader.notes,
        other_readings=reader.other_readings,
    )


def keep_to_window(rows: TimedRows, start: Any, end: Any) -> None:
    """Flag the rows before `start` and after `end`, which are as the user typed them. Either may be None."""
    line = rows.timeline
    first, last = line.window(start, end)
    is_outside = (line.seconds < first) | (line.seconds > last)
    is_inside = np.isfinite(line.seconds) & ~is_outside
    if is_outside.any() and not is_inside.any():
        log_start = line.text(np.nanmin(line.seconds))
        log_end = line.text(np.nanmax(line.seconds))
        raise InputError(_EMPTY_PERIOD(start=log_start, end=log_end))
    rows.faults.flag(is_outside, Reason.OUTSIDE, _OUTSIDE_PERIOD())


def _keep_first_rows(line: Timeline, count: int) -> None:
    """Shorten a timeline to the log's own rows."""
    line.seconds = line.seconds[:count]
    if line.other is not None:
        line.other = line.other[:count]


def _take_shifts_from_log(reader: Reader, line: Timeline) -> None:
    """Take the start and the length of the shifts from the log, where the case does not give them."""
    start_and_length: tuple[float, float] | None
    if all(part.has_shifts for part in reader.parts):
        clocks: Array = np.concatenate([part.stamps[:, CLOCK] for part in reader.parts])
        start_and_length = float(np.nanmin(clocks)), min(least_step(clocks), DAY)
    else:
        start_and_length = shifts.changes(reader.others, line.on_clock)
    if start_and_length is None:
        return

    start, length = start_and_length
    if "log.shift_start" not in reader.case.numbers:
        line.shift_start = start
    if "log.shift" not in reader.case.numbers:
        line.shift = length


def _flag_rows_without_time(reader: Reader, line: Timeline) -> None:
    """Flag the rows that have no time. A date that is far from its neighbours' dates counts as none."""
    is_stray = row_steps.strays(line.seconds)
    if is_stray.any():
        first = line.text(line.seconds[is_stray][0])
        reader.notes.append(_STRAY_DATES(count=int(is_stray.sum()), first=first))
        reader.faults.flag(is_stray, Reason.NO_TIME, _STRAY_DATE())
        line.seconds[is_stray] = np.nan
        if line.other is not None:
            line.other[is_stray] = np.nan
    reader.faults.flag(np.isnan(line.seconds), Reason.NO_TIME, _NO_TIME())


def _flag_unlabelled_totals(reader: Reader) -> None:
    """In a log without times, flag a last row whose load is the sum of the rows above it."""
    is_last = np.arange(reader.count) == reader.count - 1
    for name, column in reader.columns.items():
        if not instruments.is_load(column.quantity) or column.is_total:
            continue
        flows = reader.series[name].numbers
        above = flows[:-1]
        if np.count_nonzero(above > 0) > 1 and np.isclose(np.nansum(above), flows[-1], rtol=_SUM_TOLERANCE):
            reader.faults.flag(is_last, Reason.TOTALS, _SUM_OF_ROWS(name=Name(name)))
