"""Keep the columns of one boiler, in a log that has several boilers."""

from collections.abc import Sequence

from bagasse.messages import N_, Level, Message, Template
from bagasse.modelling.quantities import Role
from bagasse.readings.layout.table import Table
from bagasse.readings.meaning import boilers
from bagasse.readings.meaning.candidates import Rank
from bagasse.readings.meaning.column_meaning import Meaning
from bagasse.terms import column_words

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


def of_sheets(tables: Sequence[Table], stated: str) -> list[str]:
    """Return the boiler of each table's sheet. The case may state any word that is one sheet's whole name."""
    named = [boilers.named_in(table.sheet) for table in tables]
    if len(stated) < 2 or stated.isdigit():  # such sheets are days or shifts
        return named
    labels = [[column.label for column in table.columns] for table in tables]
    stated_labels = [own for own, table in zip(labels, tables, strict=True) if boilers.standard(table.sheet) == stated]
    for place, table in enumerate(tables):
        if not named[place] and labels[place] in stated_labels:
            named[place] = boilers.standard(table.sheet)
    return named


def _is_of_a_boiler(meaning: Meaning) -> bool:
    """Tell whether a column is a reading of a boiler that has a name. The "Unit 1" over a power is a turbine."""
    if not meaning.boiler or not meaning.readings:
        return False
    is_of_mill = meaning.readings[0].quantity.table in column_words.OUTSIDE_BOILER
    return not (is_of_mill and meaning.header.boiler)


def _is_of_unnamed_boiler(meaning: Meaning) -> bool:
    """Tell whether a column is read as a boiler's steam or flue gas, although it names no boiler."""
    return not meaning.boiler and meaning.column is not None and meaning.column.quantity.table in ("steam", "stack")


def _has_several_flows(of_a_boiler: Sequence[Meaning]) -> bool:
    """Tell whether several boilers each have their own steam flow."""
    having = {meaning.boiler for meaning in of_a_boiler if meaning.readings[0].quantity.name == "steam.flow"}
    return len(having) > 1


def _mapped_boilers(of_a_boiler: Sequence[Meaning]) -> set[str]:
    """Return the boilers of the mapped columns. Return none if `[log]` gives one reading for each of two boilers.

    Columns are meant to be combined if their lines say "sum" or "mean". So are columns with short
    names, such as B1 and B2, which are of two sensors unless each name has a steam flow too.
    """
    has_several_flows = _has_several_flows(of_a_boiler)
    boilers_by_reading: dict[str, set[str]] = {}
    for meaning in of_a_boiler:
        line = meaning.line
        if line is None or line.quantity is None:
            continue
        has_short_name = meaning.header.boiler and not boilers.says_boiler(meaning.header.full)
        is_combined = line.how or (has_short_name and not has_several_flows)
        reading = line.key if is_combined else line.quantity.name
        boilers_by_reading.setdefault(reading, set()).add(meaning.boiler)
    if any(len(named) > 1 for named in boilers_by_reading.values()):
        return set()
    return {boiler for named in boilers_by_reading.values() for boiler in named}


def _needs_choice(of_a_boiler: Sequence[Meaning], of_unnamed: Sequence[Meaning]) -> bool:
    """Tell whether a log cannot be read until one of its boilers is chosen.

    A log whose main columns name no boiler needs no choice. Its few columns that do are only doubted.
    """
    read = [meaning for meaning in of_a_boiler if meaning.column]
    if not read or len({meaning.boiler for meaning in of_a_boiler}) < 2:
        return False
    if not of_unnamed or any(meaning.rank != Rank.WORDS for meaning in read):
        return True
    is_unnamed_certain = any(meaning.rank >= Rank.DOTTED for meaning in of_unnamed)
    return _has_several_flows(of_a_boiler) and not is_unnamed_certain


def _refuse(of_a_boiler: Sequence[Meaning], fault: Message) -> None:
    for meaning in of_a_boiler:
        meaning.doubt(fault)
        meaning.fault = fault


def _leave_unread(meaning: Meaning) -> None:
    """Leave out a column of another boiler."""
    meaning.rule_out(_OF_OTHER_BOILER(boiler=meaning.boiler))
    meaning.fault = None


def _join_sides(of_a_boiler: Sequence[Meaning], stated: str) -> None:
    """Take a header's "Boiler 1 East" for a side of boiler 1, if the case or else another column names boiler 1."""
    whole_boilers = {stated} if stated else {meaning.boiler for meaning in of_a_boiler}
    for meaning in of_a_boiler:
        whole = boilers.without_position(meaning.header.boiler)
        if whole in whole_boilers:
            meaning.boiler = whole


def keep(meanings: Sequence[Meaning], stated: str) -> None:
    """Rule out the columns of other boilers. The boiler is the one stated, or else that of the mapped columns."""
    of_a_boiler = [meaning for meaning in meanings if _is_of_a_boiler(meaning)]
    if not of_a_boiler:
        return
    _join_sides(of_a_boiler, stated)
    of_unnamed = [meaning for meaning in meanings if _is_of_unnamed_boiler(meaning)]
    named = {meaning.boiler for meaning in of_a_boiler}
    mapped = _mapped_boilers(of_a_boiler)

    if stated and stated not in named and not of_unnamed:
        _refuse(of_a_boiler, boilers.not_in_log(stated, named))
    elif stated:
        for meaning in of_a_boiler:
            if meaning.boiler != stated:
                _leave_unread(meaning)
    elif mapped:
        for meaning in of_a_boiler:
            if not meaning.line and mapped != {meaning.boiler}:
                _leave_unread(meaning)
    elif _needs_choice(of_a_boiler, of_unnamed):
        _refuse(of_a_boiler, boilers.several(named))
    elif of_unnamed:
        for meaning in of_a_boiler:
            if meaning.column and meaning.rank == Rank.WORDS:
                meaning.doubt(_OF_OTHER_BOILER(boiler=meaning.boiler))


def doubt_what_boilers_share(meanings: Sequence[Meaning]) -> None:
    """In a table of several boilers, doubt a column that names no boiler, if it may be of all the boilers together."""
    is_any_ruled_out = any(meaning.header.boiler and meaning.why and not meaning.readings for meaning in meanings)
    named = {meaning.header.boiler for meaning in meanings if meaning.readings or meaning.why} - {""}
    own_names = {meaning.column.quantity.name for meaning in meanings if meaning.column and _is_of_a_boiler(meaning)}
    if len(named) < 2 or not is_any_ruled_out:
        return
    for meaning in meanings:
        if meaning.column and not meaning.header.boiler and meaning.rank < Rank.DOTTED:
            quantity = meaning.column.quantity
            if quantity.name in own_names or Role.LOAD in quantity.role:
                meaning.doubt(_OF_NO_BOILER())
