"""Decide how to use the values of a test, which may hold more readings than it has unknowns.

A way of using them is a set of these words, and the empty set means that every value is an equation:

- "orsat": the O₂ and the CO₂ are two readings of one amount of air.
- "weighed": the fuel flow and the steam flow are two readings of one load.
- "unread": those two flows replace a reading that the loss method lacks.
- "direct": those two flows are all that was measured, so only the direct method applies.

In this module, `given` are the names that have a number, and `measured` are the names that have a ± too.
"""

from collections.abc import Collection
from itertools import combinations

from bagasse.flowsheets.vocabulary import vocabulary
from bagasse.modelling.spec import Layout, Spec

_OXYGEN = {"stack.oxygen", "stack.oxygen_wet"}
_CO2 = {"stack.co2", "stack.co2_wet"}
_LOSS_READINGS = ("stack.excess_air", "stack.temperature")  # the loss method needs each, or an alternative to it


def readings(spec: Spec, measured: Collection[str]) -> list[frozenset[str]]:
    """List the ways to use a test's values, the likeliest first. Each way is a value for `Spec.readings`.

    Values that are `measured` are not paired as two readings, because they are reconciled instead.
    """
    if is_direct(spec.layout, spec.given):
        return [frozenset({"direct"})]

    has_both_flows = _has_both_flows(spec.layout, spec.given) and "fuel.measured_flow" not in spec.given
    lacks_a_reading = _shortage(spec.layout, spec.given) > 0
    pairs = []
    if _has_orsat_pair(spec.given, measured):
        pairs.append("orsat")
    if has_both_flows and not lacks_a_reading and "fuel.flow" not in measured:
        pairs.append("weighed")
    flows_can_replace_a_reading = has_both_flows and (lacks_a_reading or "weighed" in pairs)

    ways = []
    # Try all the pairs together first, then fewer of them, and last none.
    for count in reversed(range(len(pairs) + 1)):
        for chosen_pairs in combinations(pairs, count):
            way = set(chosen_pairs)
            if flows_can_replace_a_reading and "weighed" not in way:
                way.add("unread")
            ways.append(frozenset(way))
    return ways


def is_direct(layout: Layout, given: Collection[str]) -> bool:
    """Tell whether a test has its steam and fuel flows, and no reading for the loss method."""
    flows = set(given)
    if "fuel.measured_flow" in given:
        flows.add("fuel.flow")
    return _has_both_flows(layout, flows) and _shortage(layout, given) == len(_LOSS_READINGS)


def missing_readings(layout: Layout, given: Collection[str]) -> list[str]:
    """List the readings that the loss method needs and that the case does not give in any form."""
    quantities = vocabulary(layout)
    given_groups = {quantities[name].group for name in given}
    if "retal" in layout.tables:  # its fits give the stack temperature
        given_groups.add(quantities["stack.temperature"].group)
    return [name for name in _LOSS_READINGS if quantities[name].group not in given_groups]


def as_read(spec: Spec, measured: Collection[str]) -> dict[str, str]:
    """Return the measurements to rename, as {old name: new name}.

    A test's fuel flow with a ± would be corrected by reconciliation. The direct method needs the flow as it was
    weighed, so the flow becomes `fuel.measured_flow`.
    """
    is_fuel_flow_reconciled = spec.layout.is_test and "steam.flow" in spec.given and "fuel.flow" in measured
    if is_fuel_flow_reconciled:
        return {"fuel.flow": "fuel.measured_flow"}
    return {}


def _has_both_flows(layout: Layout, given: Collection[str]) -> bool:
    """Tell whether a test says how much steam it gets from how much fuel."""
    if not layout.is_test:
        return False
    if "steam.per_fuel" in given:
        return True
    has_each_fuels_flow = bool(layout.blend) and all(f"{table}.flow" in given for table in layout.blend)
    has_fuel_flow = "fuel.flow" in given or has_each_fuels_flow
    has_water_flow = "steam.flow" in given or "feedwater.flow" in given
    return has_fuel_flow and has_water_flow


def _has_orsat_pair(given: frozenset[str], measured: Collection[str]) -> bool:
    """Tell whether a test gives one O₂ and one CO₂. If both have a ±, they are reconciled and are not such a pair."""
    oxygen = given & _OXYGEN
    co2 = given & _CO2
    return len(oxygen) == 1 and len(co2) == 1 and not (oxygen | co2).issubset(measured)


def _shortage(layout: Layout, given: Collection[str]) -> int:
    """Count the readings that the loss method still lacks.

    A result that the case gives, such as the flue gas flow, may take the place of either reading.
    """
    quantities = vocabulary(layout)
    tables_of_flows = ("steam", *layout.blend)  # a result in these tables gives a flow, and says nothing of the gas
    shortage = len(missing_readings(layout, given))
    for name in given:
        quantity = quantities[name]
        if not quantity.is_input and quantity.table not in tables_of_flows:
            shortage -= 1
    return shortage
