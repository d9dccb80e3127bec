"""Decide what each column of a log means.

A column is read if `[log]` maps it, if its header is a dotted name, or if exactly one candidate's
words, unit and values all agree. Any other column is doubtful or unknown, and is not read. Nothing
is refused here: a column keeps its `fault`, so that a log with faults can still be shown and mapped.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum

from bagasse.errors import InputError
from bagasse.flowsheets import instruments
from bagasse.messages import N_, AllOf, AnyOf, Level, Message, Name, Template
from bagasse.modelling.quantities import Role
from bagasse.readings.layout.cells import split_header
from bagasse.readings.layout.table import Table, TableColumn
from bagasse.readings.listing import quoted
from bagasse.readings.meaning import boilers, candidates, column_units, header, mapping, samples, twins
from bagasse.readings.meaning.candidates import Rank
from bagasse.readings.meaning.column import Column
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
_OF_OTHER_BOILER = Template(
    "column-of-other-boiler",
    Level.INFO,
    N_("It is under the name of boiler {boiler}."),
)
_OF_NO_BOILER = Template(
    "column-of-no-boiler",
    Level.INFO,
    N_("Its header names no boiler, so it may be of all the boilers together."),
)
_HEADER_OVER_SEVERAL = Template(
    "header-over-several-columns",
    Level.INPUT,
    N_(
        "The header '{header}' is above several columns: {columns}. Only the first column is read. "
        "To choose the columns yourself, add their headers under [log]."
    ),
)


class Standing(StrEnum):
    """Whether a column is read, and on whose word."""

    MAPPED = "mapped"
    READ = "read"
    DOUBTFUL = "doubtful"
    UNKNOWN = "unknown"
    IGNORED = "ignored"


@dataclass
class Meaning:
    """What one column of a table means."""

    source: TableColumn
    header: Header
    place: int
    key: str  # that points to this column alone in [log]
    boiler: str  # that its header or its sheet names
    line: Line | None = None  # of [log], that points to it
    standing: Standing = Standing.UNKNOWN
    rank: Rank = Rank.WORDS
    column: Column | None = None  # how it is read, if it is read
    alternatives: list[Column] = field(default_factory=list)  # how it could be read, likeliest first
    why: Message | None = None  # it is not read
    is_missed: bool = False  # it is not read, and the user would expect it to be
    fault: Message | None = None  # for which the log is refused
    notes: list[Message] = field(default_factory=list)  # warnings for when it is read

    @property
    def readings(self) -> list[Column]:
        """How it is read, or else how it could be read."""
        return [self.column] if self.column else self.alternatives

    def read_as(self, column: Column, rank: Rank) -> None:
        self.column = replace(column, place=self.place, key=column.key or self.key)
        self.rank = rank
        self.standing = Standing.MAPPED if rank == Rank.MAPPED else Standing.READ

    def doubt(self, why: Message | None, alternatives: Sequence[Column] | None = None) -> None:
        """Leave the column unread. Its alternatives are its readings so far, unless others are given."""
        if alternatives is None:
            alternatives = self.readings
        self.alternatives = [replace(column, place=self.place, key=self.key) for column in alternatives]
        self.column = None
        self.why = why
        self.is_missed = True
        self.standing = Standing.DOUBTFUL if self.alternatives else Standing.UNKNOWN

    def rule_out(self, why: Message) -> None:
        """Leave the column unread, with no alternatives and no warning."""
        self.doubt(why, [])
        self.is_missed = False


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


def _dotted_column(meaning: Meaning, names: Names) -> Column | None:
    """Return the column of a header that has a dotted name. Refuse a header that misspells such a name."""
    cells = meaning.header
    own_texts = [
        (cell, name) for cell, name, is_own in zip(cells.cells, cells.names, cells.is_own, strict=True) if is_own
    ]
    for cell, text in own_texts:
        name, bracket = split_header(text)
        quantity = names.dotted(name)
        if quantity:
            if bracket and not cells.unit:
                meaning.header = replace(cells, unclear_unit=bracket)
            return Column(meaning.place, cell, quantity, "")
    for cell, text in own_texts:
        meant = names.misspelt(split_header(text)[0])
        if meant and not names.spelt_out(text):
            raise InputError(_MISSPELT_HEADER(header=cell, name=Name(meant)))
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
    """Offer the name of a column whose unit was refused, with the unit that the header itself has."""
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
            named = Column(meaning.place, match.text, line.quantity, line.unit, line.how, line.form, line.key, True)
            _read_named(meaning, replace(named), Rank.MAPPED, table, names)
        elif named := _dotted_column(meaning, names):
            _read_named(meaning, replace(named), Rank.DOTTED, table, names)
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
    meanings: list[Meaning] = []
    for place, (source, cells, match) in enumerate(zip(table.columns, headers, matches, strict=True)):
        meaning = Meaning(source, cells, place, keys[place], cells.boiler or sheet_boiler)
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


def _sheet_boilers(tables: Sequence[Table], stated: str) -> list[str]:
    """Return the boiler of each table's sheet. The case may state any word that is one sheet's whole name."""
    named = [boilers.named_in(table.sheet) for table in tables]
    if len(stated) < 2 or stated.isdigit():  # such sheets are days or shifts
        return named
    labels = [[column.label for column in table.columns] for table in tables]
    stated_labels = [own for own, table in zip(labels, tables, strict=True) if boilers.as_stated(table.sheet) == stated]
    for place, table in enumerate(tables):
        if not named[place] and labels[place] in stated_labels:
            named[place] = boilers.as_stated(table.sheet)
    return named


def _mapped_boilers(meanings: Sequence[Meaning]) -> set[str]:
    """Return the boilers of the mapped columns. Return none if `[log]` gives one reading for each of two boilers."""
    boilers_by_name: dict[str, set[str]] = {}
    for meaning in meanings:
        if meaning.boiler and meaning.line and meaning.line.quantity:
            name = meaning.line.key if meaning.line.how else meaning.line.quantity.name
            boilers_by_name.setdefault(name, set()).add(meaning.boiler)
    if any(len(named) > 1 for named in boilers_by_name.values()):
        return set()
    return {boiler for named in boilers_by_name.values() for boiler in named}


def _is_shared(column: Column, names: Names) -> bool:
    """Tell whether a reading could serve any boiler of the mill, as the weather and the laboratory's values could."""
    quantity = column.quantity
    return quantity.name in instruments.WEATHER or instruments.is_sampled(names.case.layout, quantity)


def _keep_one_boiler(meanings: Sequence[Meaning], stated: str, names: Names) -> None:
    """Rule out the columns of other boilers. The boiler is the one stated, or else that of the mapped columns."""
    of_a_boiler = [meaning for meaning in meanings if meaning.boiler and meaning.readings]
    named = {meaning.boiler for meaning in of_a_boiler}
    has_unnamed_boiler = any(
        not meaning.boiler and meaning.column and meaning.column.quantity.table in ("steam", "stack")
        for meaning in meanings
    )
    chosen = {stated} if stated else _mapped_boilers(meanings)

    fault = None
    if stated and stated not in named and not has_unnamed_boiler:
        fault = boilers.not_in_log(stated, named) if named else None
    elif not chosen and len(named) > 1 and any(meaning.column for meaning in of_a_boiler):
        fault = boilers.several(named)

    for meaning in of_a_boiler:
        why = _OF_OTHER_BOILER(boiler=meaning.boiler)
        if fault:
            meaning.doubt(fault)
            meaning.fault = fault
        elif not chosen:
            if has_unnamed_boiler and meaning.column and meaning.rank == Rank.WORDS:
                meaning.doubt(why)
        elif chosen == {meaning.boiler} or (meaning.line and not stated):
            continue
        elif _is_shared(meaning.readings[0], names):
            meaning.doubt(why)
        else:
            meaning.rule_out(why)
            meaning.fault = None


def _doubt_what_boilers_share(meanings: Sequence[Meaning]) -> None:
    """In a table of several boilers, doubt a column that names no boiler, if it may be of all the boilers together."""
    of_a_boiler = [meaning for meaning in meanings if meaning.header.boiler and (meaning.readings or meaning.why)]
    if len({meaning.boiler for meaning in of_a_boiler}) < 2:
        return
    own_names = {meaning.column.quantity.name for meaning in of_a_boiler if meaning.column}
    for meaning in meanings:
        if meaning.column and not meaning.header.boiler and meaning.rank < Rank.DOTTED:
            quantity = meaning.column.quantity
            if quantity.name in own_names or Role.LOAD in quantity.role:
                meaning.doubt(_OF_NO_BOILER())


def _choose_among_like(alike: Sequence[tuple[Meaning, Column]]) -> None:
    """Choose among the columns that would be read as one quantity. A flow is preferred to its totaliser."""
    named = [(meaning, column) for meaning, column in alike if meaning.rank >= Rank.DOTTED]
    best = max((meaning.rank, not column.is_total) for meaning, column in alike)
    first = named or [(meaning, column) for meaning, column in alike if (meaning.rank, not column.is_total) == best]
    name = Name(first[0][1].quantity.name)

    why = _TOLD_BY_OTHER(header=first[0][1].header, name=name)
    fault = None
    kept = [meaning.place for meaning, _ in first]
    if len(named) > 1:
        fault = twins.fault_of([column for _, column in named])
    if fault or (len(first) > 1 and not named):
        why = fault or _LOOKS_LIKE_OTHERS(count=len(alike), name=name)
        kept = []
    for meaning, _ in alike:
        if meaning.place not in kept:
            meaning.doubt(why)
            meaning.fault = meaning.fault or fault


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
    stated = boilers.as_stated(names.case.words.get("log.boiler", ""))
    headers = [header.of_columns(table.columns) for table in tables]
    key_users = mapping.key_users(each for of_table in headers for each in of_table)

    by_table = []
    for table, of_table, boiler in zip(tables, headers, _sheet_boilers(tables, stated), strict=True):
        keys = mapping.unique_keys(of_table, key_users)
        by_table.append(_of_table(table, of_table, keys, boiler, lines, names))
    _keep_one_boiler([meaning for meanings in by_table for meaning in meanings], stated, names)
    for meanings in by_table:
        _doubt_what_boilers_share(meanings)
        _choose_among_rivals(meanings)
    return by_table
