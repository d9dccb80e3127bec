"""How much each row of a log weighs in the period's mean of a quantity.

A flow or a power is averaged over time. A share or a ratio weighs as much as the whole that it is a
share of. So the mean efficiency is all the useful heat over all the fuel's heat, and the mean export
per tonne of cane is all the export over all the cane. A pollutant's concentration weighs as much as the dry gas.
"""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

from bagasse.flowsheets import outline
from bagasse.modelling import kinds
from bagasse.modelling.quantities import Quantity, Role
from bagasse.properties import pollutants
from bagasse.solving.kernel import Array

LOGGED = "logged."
"""This begins the name of a column that holds the log's own readings, beside the column that the model predicts."""

UNITS_OF_RATES = ("kg/s", "m³/s", "kW")
_KINDS_PER_CANE = (kinds.ON_CANE, kinds.DRY_ON_CANE, kinds.PER_CANE, kinds.YIELD)
_CORRECTING_GASES = {"O2": "stack.oxygen", "CO2": "stack.co2"}


def weight_per_second(quantity: Quantity, block: Mapping[str, Any], fuel_tables: Collection[str]) -> Array | float:
    """Return the weight of one second of each row in a block of solved rows."""
    if quantity.kind.unit in UNITS_OF_RATES:
        return 1.0

    whole = outline.WHOLES.get(quantity.name.removeprefix(LOGGED))
    if whole is None and quantity.kind in _KINDS_PER_CANE:
        whole = outline.CANE_CRUSHED
    if quantity.kind.substance:
        gas_flow = _gas_of(quantity, block)
        if gas_flow is not None:
            return gas_flow
    if whole is not None and whole in block:
        flow: Array = block[whole]
        return flow

    fuel_flow = _fuel_flow(quantity, block)
    if quantity.table.removeprefix(LOGGED) in fuel_tables or quantity.kind is kinds.MASS_RATIO:
        return fuel_flow
    return fuel_flow * _heating_value(quantity, block)


def correcting_gases(quantities: Iterable[Quantity]) -> set[str]:
    """Name the stack's O₂ or CO₂, where the weights of these quantities need them."""
    return {_CORRECTING_GASES[quantity.kind.corrected_by] for quantity in quantities if quantity.kind.corrected_by}


def _gas_of(quantity: Quantity, block: Mapping[str, Any]) -> Array | None:
    """Return the flow of gas that a concentration is in, or None if the rows do not give that flow.

    An emission is in the gas at the permit's reference. A corrected reading is in the gas at its own reference,
    whatever the permit says. Any other reading is in the dry gas as it is.
    """
    corrected_by = quantity.kind.corrected_by
    if not corrected_by:
        is_emission = quantity.name.removeprefix(LOGGED) in outline.EMISSIONS
        return block.get(outline.REFERENCE_GAS_FLOW if is_emission else outline.DRY_GAS_FLOW)

    gas_name = _CORRECTING_GASES[corrected_by]
    if outline.DRY_GAS_FLOW not in block or gas_name not in block:
        return None
    correction = pollutants.oxygen_correction if corrected_by == "O2" else pollutants.co2_correction
    factor = correction(block[gas_name] / 100, pollutants.USUAL_REFERENCE[corrected_by])
    flow: Array = block[outline.DRY_GAS_FLOW] / factor
    return flow


def _fuel_flow(quantity: Quantity, block: Mapping[str, Any]) -> Array:
    """Return the flow of fuel that a quantity rests on. The direct method's results rest on the weighed fuel."""
    name = "fuel.measured_flow" if Role.DIRECT in quantity.role else "fuel.flow_by_losses"
    flow: Array = block.get(name, block["fuel.flow"])
    return flow


def _heating_value(quantity: Quantity, block: Mapping[str, Any]) -> Array:
    """Return the heating value that a quantity is on. If the rows lack that heating value, return the other."""
    is_on_hhv = "hhv" in quantity.name.split(".") or quantity.kind is kinds.EMITTED_PER_HEAT
    name = "fuel.lhv"
    if name not in block or (is_on_hhv and "fuel.hhv" in block):
        name = "fuel.hhv"
    heating_value: Array = block[name]
    return heating_value
