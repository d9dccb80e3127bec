"""Decide what each column of a log means.

A column is read if `[log]` maps it, if its header is a dotted name, or if exactly one candidate's
words, unit and values all agree. Any other column is doubtful or unknown, and is not read. Nothing
is refused here: a column keeps its `fault`, so that a log with faults can still be shown and mapped.
"""

from collections.abc import Sequence
from dataclasses import replace

from bagasse.errors import InputError
from bagasse.messages import N_, AllOf, AnyOf, Level, Name, Template
from bagasse.modelling.quantities import Quantity
from bagasse.readings.layout.cells import split_header
from bagasse.readings.layout.table import Table
from bagasse.readings.listing import quoted
from bagasse.readings.meaning import (
    boilers,
    candidates,
    column_units,
    header,
    mapping,
    one_boiler,
    remarks,
    samples,
    twins,
)
from bagasse.readings.meaning.candidates import Rank
from bagasse.readings.meaning.column import Column
from bagasse.readings.meaning.column_meaning import Meaning, Standing
from bagasse.readings.meaning.header import Header
from bagasse.readings.meaning.mapping import Line, LogLines, Match
from bagasse.readings.meaning.names import Names, role_of
from bagasse.terms import column_words

_MISSPELT_HEADER = Template(
    "column-name-misspelt",
    Level.INPUT,
    N_("The column '{header}' has an unknown name. Did you mean {name:key}?"),
)
_SEVERAL_READINGS = Template(
    "column-has-several-readings",
    Level.INFO,
    N_("Its header and its values could be the {names:label}."),
)
_LOOKS_LIKE_OTHERS = Template(
    "columns-look-alike",
    Level.INFO,
    N_("{count} columns look like the {name:label}."),
)
_TOLD_BY_OTHER = Template(
    "column-not-needed",
    Level.INFO,
    N_("The column '{header}' already gives the {name:label}."),
)
_HEADER_OVER_SEVERAL = Template(
    "header-over-several-columns",
    Level.INPUT,
    N_(
        "The header '{header}' is above several columns: {columns}. Only the first column is read. "
        "To choose the columns yourself, add their headers under [log]."
    ),
)


def _read_named(meaning: Meaning, column: Column, rank: Rank, table: Table, names: Names) -> None:
    """Read a column whose name is beyond doubt. Refuse it if its unit is missing, or is contradicted."""
    sample = meaning.source.sample
    says_fraction = column.unit.startswith(column_units.FRACTION)
    column_units.apply(column, meaning.header, names, says_fraction and candidates.may_be_fractions(sample))
    if table.in_python and not column.unit:
        column.unit = column.quantity.kind.unit
    if not column.unit and not samples.unit_in(sample):
        try:
            column.conversion()
        except InputError as error:
            raise column_units.refusal(column, error) from None
    meaning.notes += column_units.taken_on_trust(column, meaning.header, names)
    meaning.read_as(column, rank)


def _mapped_column(place: int, text: str, line: Line, quantity: Quantity) -> Column:
    """Return the column that a line of `[log]` describes."""
    return Column(place, text, quantity, line.unit, how=line.how, form=line.form, key=line.key, is_mapped=True)


def _dotted_column(meaning: Meaning, names: Names) -> Column | None:
    """Return the column of a header that has a dotted name."""
    for cell, text in meaning.header.own_cells():
        name, bracket = split_header(text)
        quantity = names.dotted(name)
        if quantity:
            if bracket and not meaning.header.unit:
                meaning.header = replace(meaning.header, unclear_unit=bracket)
            return Column(meaning.place, cell, quantity, "")
    return None


def _misspelt_column(meaning: Meaning, names: Names) -> Column | None:
    """Return the column that a header would be, if it is a dotted name with a slip of typing."""
    for cell, text in meaning.header.own_cells():
        quantity = names.misspelt(split_header(text)[0])
        if quantity and not names.spelt_out(text):
            return Column(meaning.place, cell, quantity, "")
    return None


def _read_unasked(meaning: Meaning, table: Table, names: Names) -> None:
    """Read a column by its header's words, if they leave exactly one candidate without a doubt."""
    listed = candidates.of_column(meaning.header, meaning.source.sample, table.sheet, names)
    if not listed:
        return
    sure = [candidate for candidate in listed if not candidate.doubt]
    if sure and (len(sure) == 1 or sure[0].rank == Rank.SPELT_OUT):
        meaning.read_as(sure[0].column, sure[0].rank)
        if sure[0].note:
            meaning.notes.append(sure[0].note)
        return

    why = listed[0].doubt
    if sure:
        why = _SEVERAL_READINGS(names=AnyOf(Name(candidate.column.quantity.name) for candidate in sure))
    meaning.doubt(why, [candidate.column for candidate in listed if candidate.fits_unit])


def _offer_instead(meaning: Meaning, named: Column, names: Names) -> None:
    """Offer the name of a column that was refused, with the unit that the header itself has."""
    column = replace(named, unit="", form="", is_mapped=False)
    try:
        column_units.apply(column, meaning.header, names)
    except InputError:
        return
    column.unit = column.unit or mapping.UNIT_TO_FILL_IN
    others = [each for each in meaning.readings if each.quantity != column.quantity]
    if others or not meaning.column:
        meaning.doubt(meaning.why, [column, *others])


def _decide(meaning: Meaning, match: Match | None, table: Table, names: Names) -> None:
    """Decide what one column means, without regard to the other columns."""
    line = meaning.line
    if line and line.ignores:
        meaning.standing = Standing.IGNORED
        return

    named = None
    try:
        if line and line.fault:
            raise line.fault
        if match and line and line.quantity:
            named = _mapped_column(meaning.place, match.text, line, line.quantity)
            _read_named(meaning, replace(named), Rank.MAPPED, table, names)
        elif named := _dotted_column(meaning, names):
            _read_named(meaning, replace(named), Rank.DOTTED, table, names)
        elif named := _misspelt_column(meaning, names):
            raise InputError(_MISSPELT_HEADER(header=named.header, name=Name(named.quantity.name)))
        else:
            _read_unasked(meaning, table, names)
    except InputError as error:
        meaning.fault = error.message
        if line:
            _read_unasked(meaning, table, names)
        if named:
            _offer_instead(meaning, named, names)


def _with_merged_unit(blank: Meaning, left: Meaning, match: Match | None, table: Table, names: Names) -> Meaning | None:
    """Read a column in its neighbour's unit, if one cell of the row of units may be merged over the two."""
    has_own_unit = blank.header.unit or (blank.line and blank.line.unit)
    if has_own_unit or not left.column or not left.header.has_unit_row:
        return None
    merged_header = replace(blank.header, units=left.header.units, has_unit_row=True)
    meaning = replace(blank, header=merged_header, notes=[])
    _decide(meaning, match, table, names)
    if not meaning.column or meaning.fault or meaning.rank == Rank.WORDS:
        return None
    return meaning if meaning.column.quantity.kind.unit == left.column.quantity.kind.unit else None


def _note_merged_names(meanings: Sequence[Meaning], matches: Sequence[Match | None]) -> None:
    """Warn of a mapped or dotted name that is merged over several readings, such as the two sides of a duct."""
    for meaning, match in zip(meanings, matches, strict=True):
        if not meaning.column or meaning.rank < Rank.DOTTED:
            continue
        cells = meaning.header.cells
        row = max(match.rows, default=0) if match else cells.index(meaning.column.header)
        group = [meaning]
        for other in meanings[meaning.place + 1 :]:
            if other.header.is_own[row] or other.header.cells[row] != cells[row]:
                break
            is_alike = other.header.unit == meaning.header.unit and not other.header.has_word(column_words.NO_READING)
            if is_alike and not other.line and not other.column and samples.has_numbers(other.source.sample):
                group.append(other)
        below = [" ".join(filter(None, each.header.names[row + 1 :])) for each in group]
        if len(group) > 1 and all(below):
            meaning.notes.append(_HEADER_OVER_SEVERAL(header=meaning.column.header, columns=AllOf(quoted(below))))


def _of_table(
    table: Table, headers: Sequence[Header], keys: Sequence[str], sheet_boiler: str, lines: LogLines, names: Names
) -> list[Meaning]:
    matches = lines.of_headers(headers)
    of_sheet = remarks.of_table(table)
    meanings: list[Meaning] = []
    for place, (source, cells, match) in enumerate(zip(table.columns, headers, matches, strict=True)):
        meaning = Meaning(source, cells, place, keys[place], cells.boiler or sheet_boiler, of_sheet)
        if source.says_when:
            meanings.append(meaning)
            continue
        meaning.line = match.line if match else None
        merged = _with_merged_unit(meaning, meanings[-1], match, table, names) if meanings else None
        if merged is None:
            _decide(meaning, match, table, names)
        meanings.append(merged or meaning)
    _note_merged_names(meanings, matches)
    return meanings


def _read_as_in_other_sheets(meanings: Sequence[Meaning]) -> None:
    """Read a column whose values are unusual, if another sheet reads the same header. The boiler may be stopped."""
    read = {meaning.header.full: meaning for meaning in meanings if meaning.column and meaning.rank == Rank.SPELT_OUT}
    for meaning in meanings:
        has_unusual_values = meaning.why and meaning.why.template == candidates.VALUES_DO_NOT_FIT
        if has_unusual_values and meaning.header.full in read:
            meaning.read_as(meaning.alternatives[0], Rank.SPELT_OUT)


def _merit(meaning: Meaning, column: Column) -> tuple[Rank, bool]:
    """Return what orders the columns of one quantity: first their rank, and then a flow before its totaliser."""
    return meaning.rank, not column.is_total


def _choose_among_like(alike: Sequence[tuple[Meaning, Column]]) -> None:
    """Choose among the columns that would be read as one quantity. Only mapped columns are combined."""
    named = [(meaning, column) for meaning, column in alike if meaning.rank >= Rank.DOTTED]
    best_merit = max(_merit(meaning, column) for meaning, column in alike)
    best = named or [(meaning, column) for meaning, column in alike if _merit(meaning, column) == best_merit]
    _, first_column = best[0]
    name = Name(first_column.quantity.name)

    if len(named) > 1 and (fault := twins.fault_of([column for _, column in named])):
        for meaning, _ in alike:
            meaning.doubt(fault)
        for meaning, _ in named:
            meaning.fault = meaning.fault or fault
    elif len(best) > 1 and not named:
        for meaning, _ in alike:
            meaning.doubt(_LOOKS_LIKE_OTHERS(count=len(alike), name=name))
    else:
        best_places = [meaning.place for meaning, _ in best]
        for meaning, _ in alike:
            if meaning.place not in best_places:
                meaning.doubt(_TOLD_BY_OTHER(header=first_column.header, name=name))


def _choose_among_rivals(meanings: Sequence[Meaning]) -> None:
    """Keep one column for each quantity. A column known only by its words also yields to a named alternative."""
    by_name: dict[str, list[tuple[Meaning, Column]]] = {}
    for meaning in meanings:
        if meaning.column:
            by_name.setdefault(meaning.column.quantity.name, []).append((meaning, meaning.column))
    for alike in by_name.values():
        _choose_among_like(alike)

    named = {role_of(each.column.quantity): each.column for each in meanings if each.column and each.rank > Rank.WORDS}
    for meaning in meanings:
        if meaning.column and meaning.rank == Rank.WORDS:
            rival = named.get(role_of(meaning.column.quantity))
            if rival:
                meaning.doubt(_TOLD_BY_OTHER(header=rival.header, name=Name(rival.quantity.name)))


def of_tables(tables: Sequence[Table], lines: LogLines, names: Names) -> list[list[Meaning]]:
    """Return the meaning of each column of each table."""
    stated = boilers.stated_by(names.case)
    headers = [header.of_columns(table.columns) for table in tables]
    key_users = mapping.key_users(each for of_table in headers for each in of_table)

    by_table = []
    for table, of_table, boiler in zip(tables, headers, one_boiler.of_sheets(tables, stated), strict=True):
        keys = mapping.unique_keys(of_table, key_users)
        by_table.append(_of_table(table, of_table, keys, boiler, lines, names))
    of_all_tables = [meaning for meanings in by_table for meaning in meanings]
    _read_as_in_other_sheets(of_all_tables)
    one_boiler.keep(of_all_tables, stated)
    for meanings in by_table:
        one_boiler.doubt_what_boilers_share(meanings)
        _choose_among_rivals(meanings)
    return by_table
