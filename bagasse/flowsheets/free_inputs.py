"""Find the inputs that a case sets free, and the extra values that it gives in their place.

A case may ask for the excess air that gives some efficiency. The excess air is then a freed input,
and the efficiency is an extra value. To find both, the names are sorted into slots. A slot is one
thing that a plain case must say, such as the amount of air, in any one of its alternative forms.
"""

from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

from bagasse.flowsheets.vocabulary import vocabulary
from bagasse.modelling import leaks
from bagasse.modelling.quantities import Role, Vocabulary
from bagasse.modelling.spec import Layout

_STEAM_STATE = "steam.state"
_SUPERHEATER_OUTLET = "superheater.outlet"
_SPRAY = "attemperator.spray"

# Maps a result to the one input that it plainly specifies. A unit of the gas path is listed by its type.
INPUT_OF_RESULT = {
    "process.steam_temperature": "process.superheat",
    "process.spray": "process.superheat",
    "deaerator.temperature": "deaerator.pressure",
    "deaerator.vent_flow": "deaerator.vent",
    "condenser.temperature": "turbine.exhaust_pressure",
    "mill.bagasse_flow": "mill.bagasse",
    "steam_generator.drum_temperature": "steam_generator.drum_pressure",
    "steam_generator.duty": "steam.flow",
    "furnace.volume": "furnace.height",
    "bank.approach": "steam_generator.gas_out",
    "economizer.approach": "economizer.gas_out",
    "air_heater.approach": "air_heater.gas_out",
    "dryer.approach": "dryer.gas_out",
    "dryer.evaporation": "dryer.moisture_out",
    "dryer.fuel_flow_out": "dryer.moisture_out",
    "scrubber.evaporation": "scrubber.approach",
}


class Slot(NamedTuple):
    """One thing that a case must say, and the number of values that it takes to say it."""

    name: str
    needed: int


@dataclass(frozen=True)
class Swap:
    """The inputs that a case sets free, and the values that it gives in their place."""

    freed: list[str]  # the free inputs for which the case gives no alternative
    extra: list[str]  # the values beyond those of a plain design or rating, the least like an input first


def slot(layout: Layout, name: str) -> Slot:
    """Return the slot that a name belongs to. A result has a slot of its own, which needs no value.

    If the boiler is divided into furnace, superheater and bank, the steam's temperature and the superheater's
    size determine each other. So they share a slot. With an attemperator that slot takes two values, and the
    spray may be one of them.
    """
    quantity = vocabulary(layout)[name]
    sets_steam_temperature = quantity.group in (_STEAM_STATE, _SUPERHEATER_OUTLET) or name == _SPRAY
    if layout.has_sections and sets_steam_temperature:
        return Slot(_STEAM_STATE, needed=2 if "attemperator" in layout.tables else 1)
    return Slot(quantity.group or name, needed=1 if quantity.is_input else 0)


def of(layout: Layout, given: Collection[str], free: Collection[str]) -> Swap:
    """Find a case's freed inputs and extra values. `given` are the names that have a number or a word."""
    quantities = vocabulary(layout)
    given_by_slot: dict[Slot, list[str]] = {}
    leak_of_reading = {}  # the O₂ before an air heater stands in the leak's slot, if it determines the leak
    for heater in leaks.found_from_readings(layout, given):
        leak_of_reading[leaks.at_inlet(heater, given)[0]] = leaks.leak_of(heater)
    for name in quantities:
        if name in given:
            filled = leak_of_reading.get(name) or _in_place_of(quantities, name, given)
            given_by_slot.setdefault(slot(layout, filled), []).append(name)
    return Swap(freed=_freed_inputs(layout, given_by_slot, free), extra=_extra_values(quantities, given_by_slot))


def _in_place_of(quantities: Vocabulary, name: str, given: Collection[str]) -> str:
    """Return the name whose slot a given name fills, which is usually the name itself.

    A number of tubes fills the slot of `tubes_wide` if the `rows` are given. Otherwise it fills the slot of `rows`.
    """
    quantity = quantities[name]
    if Role.TUBE_COUNT not in quantity.role:
        return name
    rows = f"{quantity.table}.rows"
    if rows in given:
        return f"{quantity.table}.tubes_wide"
    return rows


def _freed_inputs(layout: Layout, given_by_slot: dict[Slot, list[str]], free: Collection[str]) -> list[str]:
    """List the inputs that are "free" and must be found from a result.

    A free input is not listed if the case gives an alternative in its slot, because that alternative determines
    it.
    """
    filled = {each_slot: len(names) for each_slot, names in given_by_slot.items()}
    freed = []
    for name in vocabulary(layout):
        if name not in free or name.startswith("optimize."):  # a free setting only removes a limit
            continue
        own_slot = slot(layout, name)
        count = filled.get(own_slot, 0)
        if count < own_slot.needed:
            freed.append(name)
            filled[own_slot] = count + 1
    return freed


def _extra_values(quantities: Vocabulary, given_by_slot: dict[Slot, list[str]]) -> list[str]:
    """List the given values that are more than their slots need. Results come first, as their slots need none.

    If a slot has too many values, its size counts as the needed value, or another value that stays the same at
    any load. The rest are extra. Two values that are meant to be given together are not extra.
    """
    extra = []
    for each_slot in sorted(given_by_slot, key=lambda each_slot: each_slot.needed):
        names = given_by_slot[each_slot]
        is_allowed_pair = len(quantities.having(Role.PAIRED, names)) >= 2
        if is_allowed_pair:
            continue
        lasting = quantities.having(Role.SIZE | Role.HOLDS_AT_ANY_LOAD, names)
        others = [name for name in names if name not in lasting]
        extra += [*lasting, *others][each_slot.needed :]
    return extra
