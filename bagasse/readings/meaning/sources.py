"""From a log's files to the sheets of them that hold readings."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import numpy as np

from bagasse.cases.spelling import misspelt, unaccented
from bagasse.errors import InputError, blaming
from bagasse.messages import (
    N_,
    Level,
    Message,
    Sentences,
    Template,
)
from bagasse.readings.layout import sheets, stamps
from bagasse.readings.layout.sheets import Sheet
from bagasse.readings.layout.stamps import DAY
from bagasse.readings.listing import FirstFew, quoted
from bagasse.readings.meaning import guesses, parts
from bagasse.readings.meaning.meanings import Meanings
from bagasse.readings.meaning.parts import Part
from bagasse.readings.period.sampling import usual_step

_SUMMARY = re.compile(r"summar|resum|total|average|\bavg\b|\bmedias?\b|promedio|overview|consolidad|\bkpi|\bstats?\b")

_SHEET_MISSPELT = Template(
    "sheet-name-misspelt",
    Level.INPUT,
    N_("No sheet is named '{sheet}'. Did you mean '{meant}'?"),
)
_NO_SUCH_SHEET = Template(
    "no-such-sheet",
    Level.INPUT,
    N_("No sheet is named '{sheet}'. Choose from {sheets}."),
)
_NOT_A_WORKBOOK = Template(
    "sheet-of-no-workbook",
    Level.INPUT,
    N_("No sheet is named '{sheet}'. Only a workbook has sheets, so leave out --sheet."),
)
_TWO_BOILERS = Template(
    "sheets-of-two-boilers",
    Level.INPUT,
    N_(
        "Two logs have different readings for the same times, as two boilers would. The first is {first}. "
        "The second is {second}. Choose one of them with --sheet or --log."
    ),
)
_NO_ROWS = Template(
    "log-has-no-rows",
    Level.INPUT,
    N_("There are no rows under the header. Check that this is the right file."),
)
_NO_KNOWN_HEADER = Template(
    "no-header-known",
    Level.INPUT,
    N_(
        "No header names a quantity that the program knows. "
        '{remarks} Write each header as a name and a unit, as in "stack.temperature [°C]". '
        "Or list your own headers under [log] in the case. {table}"
    ),
)
_TABLE_TO_PASTE = Template(
    "log-table-to-paste",
    Level.INPUT,
    N_("Check these lines, and paste them into the case:{table}"),
)
_NO_CELLS = Template(
    "workbook-has-no-cells",
    Level.INPUT,
    N_("The workbook has no sheet with cells. Check that this is the right file."),
)
_MAPPED_COLUMN_ABSENT = Template(
    "mapped-column-absent",
    Level.INPUT,
    N_(
        "The log has no column '{header}', but the case names that column under [log]. "
        "Correct the header in the log, or the line in the case."
    ),
)
_IS_HIDDEN = Template(
    "sheet-hidden",
    Level.INFO,
    N_("It is hidden."),
)
_NOT_FIRST = Template(
    "sheet-not-first",
    Level.INFO,
    N_("Only the first table of points is read."),
)
_HEADERS_UNKNOWN = Template(
    "sheet-headers-unknown",
    Level.INFO,
    N_("None of its headers is known."),
)
_NO_READINGS = Template(
    "sheet-without-readings",
    Level.INFO,
    N_("It has no readings."),
)
_NOTHING_FILLED_IN = Template(
    "sheet-not-filled-in",
    Level.INFO,
    N_("Nothing is filled in."),
)
_SUMMARY_BY_NAME = Template(
    "sheet-summary-by-name",
    Level.INFO,
    N_("Its name shows that it is a summary."),
)
_SUMMARY_WITHOUT_HOURS = Template(
    "sheet-summary-without-hours",
    Level.INFO,
    N_("It seems to be a summary, because only the other sheets have hours."),
)
_SUMMARY_OF_DAYS = Template(
    "sheet-summary-of-days",
    Level.INFO,
    N_("It seems to be a summary, with one row for each day of the other sheets."),
)


@dataclass
class Sources:
    parts: list[Part] = field(default_factory=list)
    skipped: list[tuple[Sheet, Message]] = field(default_factory=list)  # each with why
    unknown: list[Part] = field(default_factory=list)  # those of them whose headers look like readings
    notes: list[Message] = field(default_factory=list)  # why others of them are not read, though they name a quantity


def _no_such_sheet(typed: str, names: Mapping[str, str]) -> Message:
    """Return the fault of asking for a sheet that is not there. `names` has each sheet's name by its lower case."""
    if not names:
        return _NOT_A_WORKBOOK(sheet=typed)
    meant = misspelt(typed, names)
    if meant:
        return _SHEET_MISSPELT(sheet=typed, meant=names[meant])
    return _NO_SUCH_SHEET(sheet=typed, sheets=FirstFew(quoted(names.values()), most=40))


def _asked_for(found: list[Sheet], wanted: Collection[str]) -> list[Sheet]:
    names = {sheet.name.strip().lower(): sheet.name for sheet in found if sheet.name}
    for name in wanted:
        if name.strip().lower() not in names:
            raise InputError(_no_such_sheet(name, names))
    chosen = {name.strip().lower() for name in wanted}
    return [sheet for sheet in found if not sheet.name or sheet.name.strip().lower() in chosen]


def _moments(part: Part) -> Any:
    return stamps.rough_seconds(part.stamps)[np.isfinite(part.stamps).any(axis=1) & part.faults.good]


def _why_a_summary(part: Part, others: Sequence[Part]) -> Message | None:
    """Return why a sheet is taken as a summary of others that have the same names, or None if it is not."""
    alike = [other for other in others if other.series.keys() & part.series.keys()]
    if not part.sheet.name or not alike:
        return None
    if all(np.isnan(series.numbers).all() for series in part.series.values()):
        return _NOTHING_FILLED_IN()
    if _SUMMARY.search(unaccented(part.sheet.name).lower()) and any(
        not _SUMMARY.search(unaccented(o.sheet.name).lower()) for o in alike
    ):
        return _SUMMARY_BY_NAME()
    has_hours = [(each.stamps[:, 2] > 0).any() and not each.has_shifts for each in (part, *alike)]
    is_sampled = part.series.keys() < set().union(*(other.series.keys() for other in alike))
    if not has_hours[0] and any(has_hours) and not (is_sampled and len(_moments(part))):
        return _SUMMARY_WITHOUT_HOURS()
    own, theirs = _moments(part), np.concatenate([_moments(other) for other in alike])
    is_coarser = len(own) > 1 and usual_step(own) >= max(6 * usual_step(theirs), DAY)
    if is_coarser and not is_sampled and np.isin(own // DAY, theirs // DAY).all():
        return _SUMMARY_OF_DAYS()
    return None


def _check_one_boiler(found: Sequence[Part]) -> None:
    """Two sheets with the same names at the same times, and other numbers, are not one boiler's log."""
    dated = [(part, _moments(part)) for part in found if np.isfinite(part.stamps[:, :2]).any()]
    dated = sorted((pair for pair in dated if len(pair[1]) > 1), key=lambda pair: pair[1].min())
    for (one, first), (other, second) in pairwise(dated):
        shared = one.series.keys() & other.series.keys()
        is_same_time = np.isin(second, first).mean() > 0.8 and np.isin(first, second).mean() > 0.8
        own, theirs = (
            [np.nansum(part.series[name].numbers) / part.count for name in sorted(shared)] for part in (one, other)
        )
        if shared and is_same_time and not np.allclose(own, theirs, rtol=1e-3):
            raise InputError(_TWO_BOILERS(first=one.sheet.label, second=other.sheet.label))


def _nothing_read(tried: Sequence[Part]) -> InputError:
    if empty := next((part for part in tried if part.header.meanings and not part.count), None):
        return InputError(_NO_ROWS().in_source(empty.sheet.label))
    widest = max(tried, key=lambda part: sum(map(any, part.header.texts)))
    remarks = widest.notes or widest.header.doubts
    table = guesses.table(widest.header)
    advice = []
    if table:
        advice.append(_TABLE_TO_PASTE(table=table))
    fault = _NO_KNOWN_HEADER(remarks=Sentences(remarks[:3]), table=Sentences(advice))
    return InputError(fault.in_source(widest.sheet.label))


def gathered(files: Sequence[Any], meanings: Meanings, wanted: Collection[str], is_log: bool) -> Sources:
    """Every sheet with readings that is not hidden nor a summary; or else those `wanted`."""
    every = [sheet for file in files for sheet in sheets.opened(file, meanings.score)]
    found, tried = Sources(), list[Part]()
    for sheet in _asked_for(every, wanted) if wanted else sorted(every, key=lambda sheet: sheet.is_hidden):
        if not wanted and found.parts and (sheet.is_hidden or not is_log):
            found.skipped.append((sheet, _IS_HIDDEN() if sheet.is_hidden else _NOT_FIRST()))
            continue
        with blaming(sheet.label):
            tried += (own := parts.of_sheet(sheet, meanings, is_log))
        found.parts += (read := [part for part in own if part.series])
        unknown = [part for part in own if not part.header.meanings and any(guesses.likely(part.header).values())]
        found.unknown += unknown
        found.notes += [note.in_source(sheet.label) for part in own if not part.series for note in part.notes]
        if not read:
            found.skipped.append((sheet, _HEADERS_UNKNOWN() if unknown else _NO_READINGS()))
    if not found.parts:
        raise _nothing_read(tried) if tried else InputError(_NO_CELLS().in_source(files[0]))
    if unread := next((p for p in tried if not p.sheet.name and not p.series and not p.header.meanings), None):
        raise _nothing_read([unread])  # a file that was named is not passed over
    for part in () if wanted else list(found.parts):
        if why := _why_a_summary(part, [other for other in found.parts if other is not part]):
            found.parts = [other for other in found.parts if other is not part]
            found.skipped.append((part.sheet, why))
    _check_one_boiler(found.parts)
    columns = [column for part in found.parts for column in part.columns]
    if absent := meanings.absent([column.header for column in columns], [column.quantity.name for column in columns]):
        raise InputError(_MAPPED_COLUMN_ABSENT(header=absent[0]).in_source(found.parts[0].sheet.label))
    return found
