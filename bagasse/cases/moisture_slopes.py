"""Keep a case's slopes on the moisture true to the point at which its air and unburnt carbon were given.

A *slope* makes the excess air or the unburnt loss follow the fuel's moisture. That quantity is the slope's
*follower*. The case gives the follower at the reference moisture, and a result shows its present value.
"""

from collections.abc import Collection, Mapping
from dataclasses import replace

from bagasse.cases.definition import Definition
from bagasse.cases.values import Entry, numbers_among
from bagasse.flowsheets.outline import AIR_SLOPE, FURNACE_MOISTURE, MOISTURE_SLOPES, REFERENCE_MOISTURE, Slope, dryers
from bagasse.messages import N_, Level, Measure, Message, Name, Template
from bagasse.modelling.kinds import PERCENT
from bagasse.modelling.spec import Layout

_REFERENCE_BEFORE_DRYER = Template(
    "reference-moisture-before-dryer",
    Level.INPUT,
    N_(
        "The case's air and unburnt carbon are assumed to be for fuel that is not dried, at {moisture} moisture. "
        "So the dryer lowers them. If they are for the dried fuel, give the moisture after the dryer as "
        "{combustion.reference_moisture:key}."
    ),
)
_SLOPE_GIVES_WAY = Template(
    "moisture-slope-gives-way",
    Level.INPUT,
    N_("The {slope} is not used here. Each value of the {name} is used as it is, at any moisture."),
    brief="slope not used",
)


def keep_reference(case: Definition, entries: dict[str, Entry]) -> list[Message]:
    """Add the reference moisture to `entries`, if they have a slope and no reference. Return any warning about it.

    `case` is the case before a change, and `entries` are its entries after the change. The reference is the
    moisture before the change, unless the case is only now being read.
    """
    has_slope = any(slope.name in entries for slope in MOISTURE_SLOPES)
    if not has_slope or REFERENCE_MOISTURE in entries:
        return []
    moisture = _own_moisture(case.layout, case.entries or entries)
    if moisture is None:
        return []
    entries[REFERENCE_MOISTURE] = Entry(moisture)
    if dryers(case.layout):
        return [_REFERENCE_BEFORE_DRYER(moisture=Measure(moisture, PERCENT))]
    return []


def _own_moisture(layout: Layout, entries: Mapping[str, Entry]) -> float | None:
    """Return the moisture of the whole fuel as it arrives, or None if only a solution could give it."""
    numbers = numbers_among(entries)
    first, *others = layout.fuels
    needed = [f"{table}.moisture" for table in layout.fuels] + [f"{table}.share" for table in others]
    if not all(name in numbers for name in needed):
        return None
    # This is the mean by mass. The first fuel has no share of its own, because it takes the rest.
    first_moisture = numbers[f"{first}.moisture"]
    moisture = first_moisture
    for table in others:
        share = numbers[f"{table}.share"] / 100
        moisture += share * (numbers[f"{table}.moisture"] - first_moisture)
    return moisture


def _sets_follower(case: Definition, name: str, slope: Slope) -> bool:
    """Tell whether a name is a slope's follower, or another way to give the follower."""
    quantity = case.vocabulary[name]
    if quantity.table in case.layout.family("refuse"):
        return quantity.key == "carbon" and slope is not AIR_SLOPE
    return quantity.group == case.vocabulary[slope.follower].group


def giving_way_to(case: Definition, names: Collection[str]) -> Definition:
    """Remove each slope whose follower these names set. Their values are then the present values.

    The names come from the rows of a log or a sweep, or from an optimiser. So no row's value is ever shifted.
    """
    for slope in MOISTURE_SLOPES:
        setters = [name for name in names if _sets_follower(case, name, slope)]
        if setters and slope.name in case.entries and slope.name not in names:
            entries = {name: entry for name, entry in case.entries.items() if name != slope.name}
            warning = _SLOPE_GIVES_WAY(slope=Name(slope.name), name=Name(setters[0]))
            case = replace(case, entries=entries, warnings=(*case.warnings, warning))
    return case


def is_untrue_of(baseline: Definition, warning: Message) -> bool:
    """Tell whether a warning says that a slope is not used, although a baseline follows that slope."""
    if warning.template != _SLOPE_GIVES_WAY:
        return False
    return any(slope.name in warning.names and slope.name in baseline.entries for slope in MOISTURE_SLOPES)


def added_by(case: Definition, slope: Slope, solved: Mapping[str, float]) -> float:
    """Return the points that a case's slope adds to its follower, at the `solved` moisture."""
    if slope.name not in case.numbers or FURNACE_MOISTURE not in solved:
        return 0.0
    reference = case.numbers.get(REFERENCE_MOISTURE, solved[FURNACE_MOISTURE])
    return case.numbers[slope.name] * (solved[FURNACE_MOISTURE] - reference)


def at_reference(case: Definition, slope: Slope, solved: Mapping[str, float]) -> Definition:
    """Give a slope's follower at the reference moisture, in place of its alternatives. The solution stays the same.

    For example, the `solved` excess air is 46 %, and the slope adds 6 points of that. The case then gives 40 %.
    """
    value = max(solved[slope.follower] - added_by(case, slope, solved), 0.0)
    group = case.vocabulary[slope.follower].group
    entries = {name: entry for name, entry in case.entries.items() if case.vocabulary[name].group != group}
    return replace(case, entries={**entries, slope.follower: Entry(value)})


def restated(case: Definition, design: Definition, solved: Mapping[str, float]) -> Definition:
    """Correct a case that was written from a `design` and its `solved` values, so that no slope counts twice.

    A follower that is a solved value or a reading is a present value. It is moved back to the reference.
    """
    for slope in MOISTURE_SLOPES:
        if slope.name not in case.entries or slope.follower not in solved:
            continue
        setters = [name for name in case.entries if _sets_follower(case, name, slope)]
        is_as_designed = all(case.entries[name] == design.entries.get(name) for name in setters)
        if not is_as_designed or slope.added not in solved:
            case = at_reference(case, slope, solved)
    return case
