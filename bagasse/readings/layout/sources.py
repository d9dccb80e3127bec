"""The entry to the layout step: from a log's files to the tables that may hold readings."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from bagasse.cases.definition import Definition
from bagasse.cases.spelling import misspelt
from bagasse.errors import InputError, blaming
from bagasse.messages import N_, Level, Message, Template
from bagasse.readings.layout import building, limits, shapes, summaries
from bagasse.readings.layout.building import NamedTable
from bagasse.readings.layout.limits import Room
from bagasse.readings.layout.sheets import Sheet, sheets_of
from bagasse.readings.layout.table import Place, Recogniser, Table
from bagasse.readings.listing import FirstFew, quoted

_MOST_SHEETS_LISTED = 40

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
_EMPTY = Template(
    "table-empty",
    Level.INPUT,
    N_("The table is empty: no cell is filled in. Check that this is the right file."),
)
_IS_EMPTY = Template(
    "sheet-empty",
    Level.INFO,
    N_("It is empty."),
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


@dataclass
class Sources:
    """The tables of a log's files. A table may have no known header, no rows, or even no columns."""

    tables: list[Table] = field(default_factory=list)
    skipped: list[tuple[Place, Message]] = field(default_factory=list)  # each sheet that is not read, with why


def _no_such_sheet(typed: str, names: Mapping[str, str]) -> Message:
    """Return the fault of asking for a sheet that is not there. `names` has each sheet's name by its lower case."""
    if not names:
        return _NOT_A_WORKBOOK(sheet=typed)
    meant = misspelt(typed, names)
    if meant:
        return _SHEET_MISSPELT(sheet=typed, meant=names[meant])
    return _NO_SUCH_SHEET(sheet=typed, sheets=FirstFew(quoted(names.values()), most=_MOST_SHEETS_LISTED))


def _asked_for(sheets: Sequence[Sheet], typed_names: Collection[str]) -> list[Sheet]:
    """Return the sheets that the user named, with the files that are not workbooks."""
    names = {sheet.name.strip().lower(): sheet.name for sheet in sheets if sheet.name}
    for typed in typed_names:
        if typed.strip().lower() not in names:
            raise InputError(_no_such_sheet(typed, names))
    chosen = {typed.strip().lower() for typed in typed_names}
    return [sheet for sheet in sheets if not sheet.name or sheet.name.strip().lower() in chosen]


def _why_not_opened(sheet: Sheet, earlier: Sequence[NamedTable], is_log: bool) -> Message | None:
    """Return why a sheet is not needed, once an earlier sheet has known headers and rows."""
    if not any(named.is_known and named.table.count for named in earlier):
        return None
    if sheet.is_hidden:
        return _IS_HIDDEN()
    if not is_log:
        return _NOT_FIRST()
    return None


def _check_sizes(sheets: Sequence[Sheet]) -> None:
    """Refuse some sheets before they are read, if their extents show that they are over a limit.

    A narrow sheet may have one row for each tag and time. Its rows count only once it is turned.
    """
    empty_room = Room()  # no table is held yet
    rows = 0
    for sheet in sheets:
        with blaming(sheet.place.label):
            if sheet.extent.cells > limits.MOST_SHEET_CELLS:
                raise limits.too_large(sheet.name, sheet.extent)
            is_wide = sheet.extent.cells > shapes.NARROW * sheet.extent.rows
            if is_wide:
                rows += sheet.extent.rows
            empty_room.check_rows(rows)


def tables_of(
    files: Sequence[Any], recogniser: Recogniser, case: Definition, sheets: Collection[str] = (), is_log: bool = True
) -> Sources:
    """Return the tables of some files or DataFrames: those of the `sheets`, or else all but the hidden and summaries.

    The case gives only its `[log]` settings. A table of points is no log: it has no times, and only one sheet.
    """
    encoding = case.words.get("log.encoding", "")
    opened = [sheet for file in files for sheet in sheets_of(file, recogniser, encoding)]
    if sheets:
        opened = _asked_for(opened, sheets)
    else:
        opened.sort(key=lambda sheet: sheet.is_hidden)

    _check_sizes([sheet for sheet in opened if not sheet.is_hidden])

    sources = Sources()
    room = Room()
    tables: list[NamedTable] = []
    for sheet in opened:
        if not sheets and (why := _why_not_opened(sheet, tables, is_log)):
            sources.skipped.append((sheet.place, why))
            continue
        _check_sizes([sheet])  # only now is it known that a hidden sheet is needed
        with blaming(sheet.place.label):
            of_sheet = building.tables_of_sheet(sheet, recogniser, case, is_log, room)
        if of_sheet:
            tables += of_sheet
        elif sheet.name:
            sources.skipped.append((sheet.place, _IS_EMPTY()))
        else:
            raise InputError(_EMPTY().in_source(sheet.file))
    if not tables:
        raise InputError(_EMPTY().in_source(files[0]))

    if not sheets:
        for named in list(tables):
            if why := summaries.why_a_summary(named, [other for other in tables if other.table.count]):
                tables.remove(named)
                sources.skipped.append((named.table.place, why))
    sources.tables = [named.table for named in tables]
    return sources
