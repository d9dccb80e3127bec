"""The entry to the meaning step: from a log's files to the parts of them that hold readings."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import numpy as np

from bagasse.cases.definition import Definition
from bagasse.cases.other_reading import OtherReading
from bagasse.errors import InputError, blaming
from bagasse.messages import N_, AnyOf, Level, Lines, Message, N_plural, Name, Sentences, Template
from bagasse.readings.layout.sources import tables_of
from bagasse.readings.layout.table import Place, Table, rough_times
from bagasse.readings.listing import FirstFew, quoted
from bagasse.readings.meaning import fuel_bases, meanings, other_readings, parts, twins
from bagasse.readings.meaning.column_meaning import Meaning, Standing
from bagasse.readings.meaning.mapping import LogLines
from bagasse.readings.meaning.names import Names, role_of
from bagasse.readings.meaning.parts import Part
from bagasse.readings.meaning.recogniser import HeaderRecogniser

_MOST_LISTED = 12  # columns in one message
_LONGEST_HEADER = 60  # characters
_SAME_TIMES = 0.8  # the share of their times that two sheets must have in common to be of the same period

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
        "No header names a quantity beyond doubt. {headers} "
        "Run `bagasse map CASE --log FILE -o MAPPED.toml`, and complete the [log] table that it writes. "
        'Or write each header as a name and a unit, as in "stack.temperature [°C]". {doubtful}'
    ),
)
_HEADERS_ARE = Template(
    "headers-of-log",
    Level.INPUT,
    N_plural("The header is {headers}.", "The headers are {headers}."),
)
_POSSIBLE_READINGS = Template(
    "possible-readings-of-columns",
    Level.INPUT,
    N_plural("This column is doubtful:{lines}", "These columns are doubtful:{lines}"),
)
_DOUBTFUL_COLUMNS = Template(
    "columns-doubtful",
    Level.INPUT,
    N_plural(
        "The meaning of {count} column is doubtful, so that column is not read. "
        'Say under [log] what the column is, or write "ignore" for it. `bagasse map` writes the line for you.{lines}',
        "The meaning of {count} columns is doubtful, so those columns are not read. "
        'Say under [log] what each column is, or write "ignore" for it. `bagasse map` writes the lines for you.{lines}',
    ),
    brief="column not read",
)
_COULD_BE = Template("column-could-be", Level.INFO, N_("'{header}' could be {values}. {why}"))
_NOT_READ = Template("column-not-read", Level.INFO, N_("'{header}' is not read. {why}"))
_MAPPED_COLUMN_ABSENT = Template(
    "mapped-column-absent",
    Level.INPUT,
    N_(
        "The log has no column '{header}', but the case names that column under [log]. "
        "Correct the header in the log, or the line in the case."
    ),
)
_HEADERS_UNKNOWN = Template("sheet-headers-unknown", Level.INFO, N_("None of its headers is known."))
_NO_READINGS = Template("sheet-without-readings", Level.INFO, N_("It has no readings."))
_OF_OTHER_BOILER = Template("sheet-of-other-boiler", Level.INFO, N_("It is of boiler {boiler}."))


@dataclass
class Sources:
    """The parts of a log that hold readings, and what is left unread."""

    parts: list[Part] = field(default_factory=list)
    skipped: list[tuple[Place, Message]] = field(default_factory=list)  # each with why
    doubtful: Message | None = None  # the warning that names the doubtful columns
    other_readings: list[OtherReading] = field(default_factory=list)


def _missed(every: Sequence[Meaning]) -> list[Meaning]:
    """List the columns that are not read, although they may tell something that no other column tells."""
    told = {role_of(meaning.column.quantity) for meaning in every if meaning.column}
    read_keys = {meaning.key for meaning in every if meaning.column}
    missed: dict[str, Meaning] = {}
    for meaning in every:
        roles = {role_of(column.quantity) for column in meaning.alternatives}
        is_read_in_other_sheet = meaning.key in read_keys and not meaning.boiler
        if meaning.is_missed and (not roles or not roles <= told or is_read_in_other_sheet):
            missed.setdefault(meaning.key, meaning)
    return list(missed.values())


def _listed(template: Template, missed: Sequence[Meaning]) -> Message:
    """Fill a template with a line for each of some doubtful columns."""
    lines = []
    for meaning in missed[:_MOST_LISTED]:
        values = AnyOf(f'"{column.mapping_line()[1]}"' for column in meaning.alternatives)
        line = _COULD_BE if meaning.alternatives else _NOT_READ
        lines.append(line(header=meaning.key, values=values, why=meaning.why))
    names = AnyOf(Name(column.quantity.name) for meaning in missed for column in meaning.alternatives)
    headers = tuple(meaning.key for meaning in missed)
    return template(count=len(missed), lines=Lines(lines), headers=headers, names=names)


def _nothing_read(tried: Sequence[tuple[Table, list[Meaning]]]) -> InputError:
    """Return the refusal of some tables, of which none has readings."""
    for table, of_table in tried:
        if not table.count and any(meaning.column for meaning in of_table):
            return InputError(_NO_ROWS().in_source(table.label))

    table, of_table = max(tried, key=lambda pair: len(pair[1]))
    keys = quoted(meaning.key[:_LONGEST_HEADER] for meaning in of_table if not meaning.source.says_when)
    missed = _missed([meaning for _, of_table in tried for meaning in of_table])
    headers = []
    doubtful = []
    if missed:
        doubtful.append(_listed(_POSSIBLE_READINGS, missed))
    elif keys:
        headers.append(_HEADERS_ARE(count=len(keys), headers=FirstFew(keys, _MOST_LISTED)))
    return InputError(_NO_KNOWN_HEADER(headers=Sentences(headers), doubtful=Sentences(doubtful)).in_source(table.label))


def _why_skipped(of_table: Sequence[Meaning]) -> Message:
    """Say why none of a table's columns is read."""
    if any(meaning.is_missed for meaning in of_table):
        return _HEADERS_UNKNOWN()
    for meaning in of_table:
        if meaning.boiler and meaning.why:
            return _OF_OTHER_BOILER(boiler=meaning.boiler)
    return _NO_READINGS()


def _check_files_are_read(tried: Sequence[tuple[Table, list[Meaning]]], read: Sequence[Part]) -> None:
    """Refuse a file that was named, if it is no workbook and nothing at all is known of its columns."""
    read_files = {part.sheet.file for part in read}
    for table, of_table in tried:
        is_known = any(meaning.column or meaning.why or meaning.standing == Standing.IGNORED for meaning in of_table)
        if not table.sheet and table.file not in read_files and not is_known:
            raise _nothing_read([(table, of_table)])


def _check_mapped_are_there(lines: LogLines, every: Sequence[Meaning], read: Sequence[Part]) -> None:
    """Refuse a line of `[log]` whose column is absent, unless another column gives the whole of its quantity."""
    used_keys = {meaning.line.key for meaning in every if meaning.line}
    read_names = {name for part in read for name in part.series}
    for line in lines.lines:
        if line.quantity is None or line.key in used_keys:
            continue
        if line.quantity.name not in read_names or line.how == "sum":
            raise InputError(_MAPPED_COLUMN_ABSENT(header=line.key).in_source(read[0].sheet.label))


def _check_one_boiler(read: Sequence[Part]) -> None:
    """Refuse two sheets that have the same names at the same times, but other numbers."""
    dated = [(part, rough_times(part.stamps, part.faults)) for part in read if np.isfinite(part.stamps[:, :2]).any()]
    dated = sorted((pair for pair in dated if len(pair[1]) > 1), key=lambda pair: pair[1].min())
    for (first, first_times), (second, second_times) in pairwise(dated):
        overlap = min(np.isin(first_times, second_times).mean(), np.isin(second_times, first_times).mean())
        if overlap <= _SAME_TIMES:
            continue
        for name in first.series.keys() & second.series.keys():
            means = [np.nansum(part.series[name].numbers) / part.count for part in (first, second)]
            if not np.isclose(means[0], means[1], rtol=1e-3):
                raise InputError(_TWO_BOILERS(first=first.sheet.label, second=second.sheet.label))


def gathered(
    files: Sequence[Any], case: Definition, baseline: Definition | None, sheets: Collection[str], is_log: bool
) -> Sources:
    """Read every table that has readings, or else those of the `sheets`. A baseline adds its own names."""
    names = Names(case, baseline)
    lines = LogLines(case.log or (baseline or case).log, names)
    lines.check()
    recogniser = HeaderRecogniser(lines, names)
    layout = tables_of(files, recogniser, case, sheets, is_log)
    tried = list(zip(layout.tables, meanings.of_tables(layout.tables, lines, names), strict=True))

    sources = Sources()
    unread: dict[Place, Message] = {}
    for table, of_table in tried:
        with blaming(table.label):
            for meaning in of_table:
                if meaning.fault:
                    raise InputError(meaning.fault)
            if table.count and any(meaning.column for meaning in of_table):
                sources.parts.append(parts.of_table(table, of_table, names, recogniser))
            else:
                unread[table.place] = _why_skipped(of_table)
    if not sources.parts:
        raise _nothing_read(tried)
    for part in sources.parts:  # a sheet may have several tables
        unread.pop(part.sheet, None)
    sources.skipped = [*unread.items(), *layout.skipped]

    fuel_bases.convert(sources.parts, case)
    for part in sources.parts:  # a log's twins are combined again once they are screened, and get their warnings then
        part.series = twins.combined(part.columns, part.column_series, [] if is_log else part.notes)

    every = [meaning for table, of_table in tried if table.count for meaning in of_table]
    _check_files_are_read(tried, sources.parts)
    _check_one_boiler(sources.parts)
    _check_mapped_are_there(lines, every, sources.parts)
    if missed := _missed(every):
        sources.doubtful = _listed(_DOUBTFUL_COLUMNS, missed)
    sources.other_readings = other_readings.of_log(case, every)
    return sources
