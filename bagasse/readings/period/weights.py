"""How much each row of a log weighs in the period's mean of a quantity.

A flow or a power is averaged over time. A share or a ratio weighs as much as the whole that it is a
share of. So the mean efficiency is all the useful heat over all the fuel's heat, and the mean export
per tonne of cane is all the export over all the cane. A pollutant's concentration weighs as much as the dry gas.
"""

from collections.abc import Collection, Mapping
from typing import Any

from bagasse.flowsheets import outline
from bagasse.modelling import kinds
from bagasse.modelling.quantities import Quantity, Role
from bagasse.solving.kernel import Array

LOGGED = "logged."
"""This begins the name of a column that holds the log's own readings, beside the column that the model predicts."""

UNITS_OF_RATES = ("kg/s", "m³/s", "kW")
_KINDS_PER_CANE = (kinds.ON_CANE, kinds.DRY_ON_CANE, kinds.PER_CANE, kinds.YIELD)


def weight_per_second(quantity: Quantity, block: Mapping[str, Any], fuel_tables: Collection[str]) -> Array | float:
    """Return the weight of one second of each row in a block of solved rows."""
    if quantity.kind.unit in UNITS_OF_RATES:
        return 1.0

    whole = outline.WHOLES.get(quantity.name.removeprefix(LOGGED))
    if whole is None and quantity.kind in _KINDS_PER_CANE:
        whole = outline.CANE_CRUSHED
    if quantity.kind.substance:
        whole = _gas_of(quantity)
    if whole is not None and whole in block:
        flow: Array = block[whole]
        return flow

    fuel_flow = _fuel_flow(quantity, block)
    if quantity.table.removeprefix(LOGGED) in fuel_tables or quantity.kind is kinds.MASS_RATIO:
        return fuel_flow
    return fuel_flow * _heating_value(quantity, block)


def _gas_of(quantity: Quantity) -> str:
    """Name the flow of gas that a concentration is in: the dry gas as it is, or as it would be at a reference."""
    if quantity.kind.corrected_by or quantity.name in outline.EMISSIONS:
        return outline.REFERENCE_GAS_FLOW
    return outline.DRY_GAS_FLOW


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
