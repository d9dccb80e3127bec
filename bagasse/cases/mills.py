"""Put one case's boiler into another case's mill, so that boilers can be compared on the same duty."""

from dataclasses import replace

from bagasse.cases.definition import Definition, Goal
from bagasse.cases.values import Entry
from bagasse.errors import InputError
from bagasse.flowsheets import held_constant, outline
from bagasse.messages import N_, AllOf, Level, Message, N_plural, Name, Template
from bagasse.modelling.quantities import Vocabulary

_TABLES_OF_THE_MILL = ("fuel", "steam", "feedwater", "blowdown", "optimize")  # besides its fuels and its power house
_TIED_TO_STEAM_PRESSURE = ("feedwater.pressure", outline.DRUM_PRESSURE)

_NOT_A_MILL = Template(
    "not-a-mill",
    Level.INPUT,
    N_("The case {mill} is not a mill, because it has no [process] table. Start from mill-old or mill-modern."),
)
_NAME_TAKEN_BY_MILL = Template(
    "name-taken-by-mill",
    Level.INPUT,
    N_("The boiler and the mill both have a table named '{name:key}'. Rename the boiler's unit."),
)
_PRESSURE_TIED_TO_STEAM = Template(
    "pressure-tied-to-steam",
    Level.INPUT,
    N_(
        "The boiler's {name} suits the steam pressure in the boiler's case. The mill may have a different steam "
        "pressure. Remove this value, and give the boiler's pressure drops instead."
    ),
)
_FANS_MISSING = Template(
    "boiler-lacks-mill-fans",
    Level.INPUT,
    N_plural(
        "The case {mill} has a fan that this boiler lacks: the {fans}. So the exported power comes out too high. "
        "Add the fan's table to the boiler.",
        "The case {mill} has fans that this boiler lacks: the {fans}. So the exported power comes out too high. Add "
        "the fans' tables to the boiler.",
    ),
    brief="fans left out",
)
_STEAM_TEMPERATURE_NOT_MILLS = Template(
    "steam-temperature-not-mills",
    Level.INPUT,
    N_(
        "The superheater's surface sets this boiler's {steam.temperature}, so the mill's steam temperature is not "
        "used. To compare at the same steam temperature, use the boiler's design case, or give the boiler an "
        "[attemperator]."
    ),
    brief="own steam temperature",
)


def in_mill(boiler: Definition, mill: Definition) -> Definition:
    """Return the boiler in the mill.

    The mill brings its fuel, steam, blowdown, power house and prices. The boiler keeps its air, its
    gas path and its losses.
    """
    power_house = mill.layout.tables.intersection(outline.power_house(mill.layout))
    _check_fit(boiler, mill, power_house)
    boiler_tables = boiler.layout.tables.difference(outline.power_house(boiler.layout))
    layout = replace(boiler.layout, tables=boiler_tables | power_house, blend=mill.layout.blend)
    case = replace(boiler, layout=layout)
    vocabulary = case.vocabulary

    # A boiler that gives no steam temperature is rated: the surface of its superheater sets that temperature.
    is_rated = not any(_is_steam_state(vocabulary, name) for name in boiler.entries)
    entries = _entries_of_boiler(boiler, vocabulary) | _entries_of_mill(mill, vocabulary, is_rated)
    entries |= _fans_in_demand(mill, boiler_tables)
    case = replace(case, entries=entries, goal=_goal_within(mill.goal, vocabulary))

    warnings = list(mill.warnings)
    if outline.FANS_IN_DEMAND not in entries:  # otherwise the model tells of any fan that nothing pays for
        warnings += _missing_fan_warnings(mill, boiler_tables)
    if is_rated:
        warnings.append(_STEAM_TEMPERATURE_NOT_MILLS())
    warnings += held_constant.at_another_load(layout, case.numbers, ())
    # A pure design is meant to be resized for the mill. But a boiler that gives some of its sizes is a real boiler.
    # It becomes the origin, so that the user is warned if its other surfaces change in size.
    is_built = any(surface.is_sized(boiler.numbers) for surface in outline.surfaces(boiler.layout))
    is_partly_built = is_built and bool(held_constant.unsized_surfaces(boiler.layout, boiler.numbers))
    return replace(case, warnings=tuple(warnings), origin=boiler.as_origin if is_partly_built else None)


def _check_fit(boiler: Definition, mill: Definition, power_house: frozenset[str]) -> None:
    """Refuse a boiler and a mill that cannot be joined. `power_house` holds the mill's tables beyond its boiler."""
    if not mill.layout.has_cycle:
        raise InputError(_NOT_A_MILL(mill=mill.source))
    for table in boiler.layout.path:
        if table in power_house or table in mill.layout.blend:
            raise InputError(_NAME_TAKEN_BY_MILL(name=Name(table)).in_source(boiler.source))
    for name in _TIED_TO_STEAM_PRESSURE:
        if name in boiler.entries:
            raise InputError(_PRESSURE_TIED_TO_STEAM(name=Name(name)).in_source(boiler.source))


def _belongs_to_mill(case: Definition, name: str) -> bool:
    """Say whether a name of a case describes the mill, and not the boiler."""
    table = name.partition(".")[0]
    return table in _TABLES_OF_THE_MILL or table in case.layout.blend or table in outline.power_house(case.layout)


def _is_steam_state(vocabulary: Vocabulary, name: str) -> bool:
    """Say whether a name is the steam's temperature, or an alternative to that temperature."""
    return name in vocabulary and vocabulary[name].group == vocabulary["steam.temperature"].group


def _entries_of_boiler(boiler: Definition, vocabulary: Vocabulary) -> dict[str, Entry]:
    """Return the entries that the boiler keeps. `vocabulary` is that of the joined case."""
    entries = {}
    for name, entry in boiler.entries.items():
        if _belongs_to_mill(boiler, name):
            continue
        is_loss_on_lhv = f"{name}_hhv" in vocabulary  # only such a loss has a twin on the HHV
        if is_loss_on_lhv:
            # A loss typed in "%" is queried if the fuel gives only an HHV. The mill's fuel says nothing of
            # what this boiler's author meant, so drop the typed text, which turns that query off.
            entry = replace(entry, text="")
        entries[name] = entry
    return entries


def _entries_of_mill(mill: Definition, vocabulary: Vocabulary, is_rated: bool) -> dict[str, Entry]:
    """Return the entries that the mill brings.

    `is_rated` says that the superheater's size sets the steam's temperature. The mill's temperature is then left out.
    """
    entries = {}
    for name, entry in mill.entries.items():
        if not _belongs_to_mill(mill, name) or name not in vocabulary or name in _TIED_TO_STEAM_PRESSURE:
            continue
        if is_rated and _is_steam_state(vocabulary, name):
            continue
        entries[name] = entry
    return entries


def _goal_within(goal: Goal, vocabulary: Vocabulary) -> Goal:
    """Return the goal without the ranges of names that are not in the vocabulary."""
    vary = {name: ends for name, ends in goal.vary.items() if name in vocabulary}
    limits = {name: ends for name, ends in goal.limits.items() if name in vocabulary}
    return replace(goal, vary=vary, limits=limits)


def _fans_in_demand(mill: Definition, boiler_tables: frozenset[str]) -> dict[str, Entry]:
    """Return an entry that says which fans the mill's own electricity includes, so that no fan is charged twice.

    A mill's electricity includes each fan that the mill's case has no table for, unless the case says otherwise.
    Nothing need be said if the new boiler has no fans, or if the mill's electricity is not given.
    """
    has_fans = not boiler_tables.isdisjoint(outline.FANS)
    has_demand = any(name in mill.entries for name in outline.MILL_DEMANDS)
    if not has_fans or not has_demand or outline.FANS_IN_DEMAND in mill.entries:
        return {}
    included = tuple(fan for fan in outline.FANS if fan not in mill.layout.tables)
    return {outline.FANS_IN_DEMAND: Entry(outline.word_for_fans(included), is_assumed=True)}


def _missing_fan_warnings(mill: Definition, boiler_tables: frozenset[str]) -> list[Message]:
    """Warn if the mill's own boiler has fans that the new boiler lacks, because nothing then pays for their power."""
    missing = [Name(fan) for fan in outline.FANS if fan in mill.layout.tables and fan not in boiler_tables]
    if not missing:
        return []
    return [_FANS_MISSING(count=len(missing), fans=AllOf(missing), mill=mill.source)]
