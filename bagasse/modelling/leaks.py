"""Tell which readings of a case determine the leak of an air heater.

One analysis of the gas, at any place, gives the amount of air. Two analyses, one on each side of an air
heater, also give the air that leaks in between them. In this module, `given` are the names that have a number.
"""

from collections.abc import Collection

from bagasse.modelling.registry import UNIT_TYPES
from bagasse.modelling.spec import Layout

INLET_KEYS = ("oxygen_in", "oxygen_in_wet")
"""The keys of the readings in the gas that enters an air heater."""
AT_STACK = ("stack.oxygen", "stack.oxygen_wet", "stack.co2", "stack.co2_wet", "stack.excess_air")
"""The readings that count all the air, with every leak."""


def heaters(layout: Layout) -> list[str]:
    """List the tables of the air heaters, hottest first."""
    return [table for table, type_name in layout.gas_path if UNIT_TYPES[type_name].heats == "air"]


def leak_of(heater: str) -> str:
    """Return the name of an air heater's leak."""
    return f"{heater}.leakage"


def at_inlet(heater: str, given: Collection[str]) -> list[str]:
    """List the given readings of the gas that enters an air heater."""
    return [name for key in INLET_KEYS if (name := f"{heater}.{key}") in given]


def analyses_by_place(layout: Layout, known: Collection[str]) -> list[list[str]]:
    """List the names of the gas's analyses at each place: before each air heater, and last at the stack.

    `known` are all the names that the case could give.
    """
    inlets = [at_inlet(heater, known) for heater in heaters(layout)]
    return [*inlets, list(AT_STACK)]


def read_on_both_sides(layout: Layout, given: Collection[str]) -> list[str]:
    """List the air heaters that have a reading at their inlet, and another reading further along the gas path."""
    has_later_reading = any(name in given for name in AT_STACK)
    tables: list[str] = []
    for heater in reversed(heaters(layout)):
        if not at_inlet(heater, given):
            continue
        if has_later_reading:
            tables.insert(0, heater)
        has_later_reading = True
    return tables


def found_from_readings(layout: Layout, given: Collection[str]) -> list[str]:
    """List the air heaters whose leak is not given, and follows from the readings on their two sides."""
    return [heater for heater in read_on_both_sides(layout, given) if leak_of(heater) not in given]
