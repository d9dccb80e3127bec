"""Plain words for the vocabulary's names, for what people read."""

from dataclasses import replace

from bagasse.flowsheets import plant
from bagasse.modelling.quantities import Quantity

_LOSSES = {
    "flue_gas": "Flue gas loss",
    "dry_gas": "Dry gas loss",
    "hydrogen": "Hydrogen loss",
    "moisture": "Fuel moisture loss",
    "air_moisture": "Air moisture loss",
    "co": "CO loss",
    "unburnt": "Unburnt carbon loss",
    "radiation": "Radiation loss",
    "ash": "Hot ash loss",
    "blowdown": "Blowdown loss",
    "unaccounted": "Unaccounted loss",
    "heating_value_gap": "Heating value gap",
    "sensible": "Sensible heat loss",
    "latent": "Latent heat loss",
}
_NAMES = {
    "efficiency.lhv": "Efficiency on LHV",
    "efficiency.hhv": "Efficiency on HHV",
    "efficiency.exergy": "Exergy efficiency",
    "efficiency.direct.lhv": "Direct efficiency on LHV",
    "efficiency.direct.hhv": "Direct efficiency on HHV",
    "efficiency.net.lhv": "Net efficiency on LHV",
    "efficiency.net.hhv": "Net efficiency on HHV",
    "efficiency.net.exergy": "Net exergy efficiency",
    "cost.steam": "Cost of the auxiliary steam",
    "cost.power": "Cost of the fans' power",
    "efficiency.operational": "Direct over loss method",
    "fuel.measured_flow": "Fuel flow, weighed",
    "fuel.flow_by_losses": "Fuel flow, by the losses",
    "fuel.lhv": "Fuel LHV (NCV)",
    "fuel.hhv": "Fuel HHV (GCV)",
    "steam.per_fuel": "Steam-to-bagasse ratio",
    "steam.per_weighed_fuel": "Steam to weighed bagasse",
    "air.excess": "Excess air",
    "air.normal_flow": "Air volume, normal",
    "stack.excess_air": "Excess air at the stack",
    "stack.oxygen": "Stack O₂, dry",
    "stack.oxygen_wet": "Stack O₂, wet",
    "stack.flow": "Flue gas flow",
    "stack.volume_flow": "Flue gas volume, actual",
    "stack.normal_flow": "Flue gas volume, normal",
    "cost.total": "Total cost",
    "cost.fuel": "Fuel cost",
    "cost.surfaces": "Cost of the surfaces",
    "cost.capital": "Capital",
    "cost.profit": "Profit",
    "optimize.hours": "Hours a year",
    "optimize.fuel_price": "Fuel price",
    "optimize.oil_price": "Oil price",
    "optimize.power_price": "Power price",
    "cost.power_sales": "Power sold",
    "cost.bagasse_sales": "Bagasse sold",
    "power.gross": "Power generated",
    "power.auxiliary": "Power to pump and fans",
    "mill.power": "Mill's electricity",
    "mill.power_demand": "Mill's electricity on cane",
    "process.heat_demand": "Process heat on cane",
    "power.export": "Power exported",
    "power.export_per_cane": "Export per tonne of cane",
    "mill.cane_flow": "Cane flow",
    "mill.bagasse": "Bagasse on cane",
    "mill.dry_bagasse": "Dry bagasse on cane",
    "mill.bagasse_flow": "Bagasse made",
    "mill.bagasse_surplus": "Surplus bagasse",
    "mill.surplus_share": "Surplus, of the bagasse made",
    "process.demand": "Process steam on cane",
    "drives.demand": "Drives' power on cane",
    "header.vented": "Exhaust steam vented",
    "header.temperature": "Exhaust header temperature",
    "plant.efficiency.exergy": "Plant's exergy efficiency",
    "plant.efficiency.lhv": "Power and heat on LHV",
}
_WORDS = {
    **{"lhv": "LHV", "hhv": "HHV", "co": "CO", "co2": "CO₂", "so3": "SO₃", "asme": "ASME"},
    **{"letdown": "let-down", "makeup": "make-up", "u": "coefficient", "optimize": "optimum", "methods": ""},
}


def words(name: str) -> str:
    """A table's or a key's name as words.

    >>> words("air_heater.gas_out")
    'Air heater gas out'
    """
    name = name.replace("beaton_lora", "Beaton and Lora")
    text = " ".join(filter(None, (_WORDS.get(word, word) for word in name.replace(".", "_").split("_"))))
    return text[:1].upper() + text[1:]


def loss_label(line: str) -> str:
    return _LOSSES[line]


def label(quantity: Quantity) -> str:
    head, _, base = quantity.table.rpartition(".")
    if head == "loss":
        return f"{_LOSSES[quantity.key]} on {base.upper()}"
    if quantity.name.startswith("baseline."):
        return f"{label(replace(quantity, name=quantity.name.partition('.')[2]))}, baseline"
    if quantity.table in ("plant.exergy", "plant.product"):
        return (plant.LINES if base == "exergy" else plant.PRODUCTS)[quantity.key]
    if quantity.table == "exergy":
        return f"Exergy lost: {quantity.key.replace('_', ' ')}"
    if quantity.key in ("lhv", "hhv") and quantity.name not in _NAMES and quantity.kind.unit == "%":
        return f"{words(quantity.table)} on {quantity.key.upper()}"
    return _NAMES.get(quantity.name) or words(quantity.name)
