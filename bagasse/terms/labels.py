"""The labels that people read in place of the dotted names."""

from bagasse.terms.translation import N_

_LOSSES = {
    "flue_gas": N_("Flue gas loss"),
    "dry_gas": N_("Dry gas loss"),
    "hydrogen": N_("Hydrogen loss"),
    "moisture": N_("Fuel moisture loss"),
    "air_moisture": N_("Air moisture loss"),
    "co": N_("CO loss"),
    "unburnt": N_("Unburnt carbon loss"),
    "radiation": N_("Radiation loss"),
    "ash": N_("Hot ash loss"),
    "blowdown": N_("Blowdown loss"),
    "unaccounted": N_("Unaccounted loss"),
    "heating_value_gap": N_("Heating value gap"),
    "sensible": N_("Sensible heat loss"),
    "latent": N_("Latent heat loss"),
}
PLANT_LOSSES = {
    "blowdown": N_("Lost in the blowdown"),
    "letdown": N_("Destroyed in the let-down valve"),
    "drives": N_("Destroyed in the drives"),
    "turbine": N_("Destroyed in the turbine"),
    "generator": N_("Lost in the generator"),
    "header": N_("Destroyed in the exhaust header"),
    "process": N_("Destroyed in the desuperheater"),
    "condenser": N_("Lost in the condenser"),
    "vents": N_("Lost in vented steam"),
    "drain": N_("Lost in unreturned condensate"),
    "deaerator": N_("Destroyed in the deaerator"),
    "pump": N_("Destroyed in the feed pump"),
}
PLANT_PRODUCTS = {
    "process": N_("Exergy to the process"),
    "drives": N_("Power of the drives"),
    "mill": N_("Power to the mill"),
    "export": N_("Power exported"),
}
_NAMES = {
    "efficiency.lhv": N_("Efficiency on LHV"),
    "efficiency.hhv": N_("Efficiency on HHV"),
    "efficiency.exergy": N_("Exergy efficiency"),
    "efficiency.direct.lhv": N_("Direct efficiency on LHV"),
    "efficiency.direct.hhv": N_("Direct efficiency on HHV"),
    "efficiency.net.lhv": N_("Net efficiency on LHV"),
    "efficiency.net.hhv": N_("Net efficiency on HHV"),
    "efficiency.net.exergy": N_("Net exergy efficiency"),
    "cost.steam": N_("Cost of the auxiliary steam"),
    "cost.power": N_("Cost of the fans' power"),
    "efficiency.operational": N_("Direct over loss method"),
    "fuel.measured_flow": N_("Fuel flow, weighed"),
    "fuel.flow_by_losses": N_("Fuel flow, by the losses"),
    "fuel.lhv": N_("Fuel LHV (NCV)"),
    "fuel.hhv": N_("Fuel HHV (GCV)"),
    "steam.per_fuel": N_("Steam-to-bagasse ratio"),
    "steam.per_weighed_fuel": N_("Steam to weighed bagasse"),
    "air.excess": N_("Excess air"),
    "air.normal_flow": N_("Air volume, normal"),
    "stack.excess_air": N_("Excess air at the stack"),
    "stack.oxygen": N_("Stack O₂, dry"),
    "stack.oxygen_wet": N_("Stack O₂, wet"),
    "stack.flow": N_("Flue gas flow"),
    "stack.volume_flow": N_("Flue gas volume, actual"),
    "stack.normal_flow": N_("Flue gas volume, normal"),
    "cost.total": N_("Total cost"),
    "cost.fuel": N_("Fuel cost"),
    "cost.surfaces": N_("Cost of the surfaces"),
    "cost.capital": N_("Capital"),
    "cost.profit": N_("Profit"),
    "optimize.hours": N_("Hours a year"),
    "optimize.fuel_price": N_("Fuel price"),
    "optimize.oil_price": N_("Oil price"),
    "optimize.power_price": N_("Power price"),
    "cost.power_sales": N_("Power sold"),
    "cost.bagasse_sales": N_("Bagasse sold"),
    "power.gross": N_("Power generated"),
    "power.auxiliary": N_("Power to pump and fans"),
    "mill.power": N_("Mill's electricity"),
    "mill.power_demand": N_("Mill's electricity on cane"),
    "process.heat_demand": N_("Process heat on cane"),
    "power.export": N_("Power exported"),
    "power.export_per_cane": N_("Export per tonne of cane"),
    "mill.cane_flow": N_("Cane flow"),
    "mill.bagasse": N_("Bagasse on cane"),
    "mill.dry_bagasse": N_("Dry bagasse on cane"),
    "mill.bagasse_flow": N_("Bagasse made"),
    "mill.bagasse_surplus": N_("Surplus bagasse"),
    "mill.surplus_share": N_("Surplus, of the bagasse made"),
    "process.demand": N_("Process steam on cane"),
    "drives.demand": N_("Drives' power on cane"),
    "header.vented": N_("Exhaust steam vented"),
    "header.temperature": N_("Exhaust header temperature"),
    "plant.efficiency.exergy": N_("Plant's exergy efficiency"),
    "plant.efficiency.lhv": N_("Power and heat on LHV"),
}
_WORDS = {
    "lhv": "LHV",
    "hhv": "HHV",
    "co": "CO",
    "co2": "CO₂",
    "so3": "SO₃",
    "asme": "ASME",
    "letdown": "let-down",
    "makeup": "make-up",
    "u": "coefficient",
    "optimize": "optimum",
    "methods": "",
}
_HEATING_VALUES = ("lhv", "hhv")
_ACCOUNTS = ("efficiency", "credit", "methods")  # in these tables, "lhv" and "hhv" say what a share is of
_PEOPLE = ("Barroso", "Beaton", "Wienese")


def words(name: str) -> str:
    """Spell out a table's or a key's name as words.

    >>> words("air_heater.gas_out")
    'Air heater gas out'
    """
    parts = name.replace("beaton_lora", "Beaton and Lora").replace(".", "_").split("_")
    spelled = [_WORDS.get(part, part) for part in parts]
    text = " ".join(word for word in spelled if word)
    return text[:1].upper() + text[1:]


def loss_label(line: str) -> str:
    """Return the label of a line of the loss account, such as "flue_gas"."""
    return _LOSSES[line]


def label(name: str) -> str:
    """Return the label of a dotted name. A name with no label of its own is spelled out.

    >>> label("air.excess"), label("loss.lhv.co"), label("economizer.area")
    ('Excess air', 'CO loss on LHV', 'Economizer area')
    """
    if name in _NAMES:
        return _NAMES[name]
    table, _, key = name.rpartition(".")
    first_part, _, rest = name.partition(".")
    if first_part == "loss" and key in _LOSSES:
        basis = table.rpartition(".")[2]
        return f"{_LOSSES[key]} on {basis.upper()}"
    if first_part == "baseline" and "." in rest:
        return f"{label(rest)}, baseline"
    if table == "plant.exergy" and key in PLANT_LOSSES:
        return PLANT_LOSSES[key]
    if table == "plant.product" and key in PLANT_PRODUCTS:
        return PLANT_PRODUCTS[key]
    if table == "exergy":
        return f"Exergy lost: {key.replace('_', ' ')}"
    if first_part in _ACCOUNTS and key in _HEATING_VALUES:
        return f"{words(table)} on {key.upper()}"
    return words(name)


def in_sentence(text: str) -> str:
    """Write a label as it stands inside a sentence. An abbreviation or a person's name keeps its capital.

    >>> in_sentence("Excess air"), in_sentence("CO loss")
    ('excess air', 'CO loss')
    """
    if text[1:2].isupper() or text.startswith(_PEOPLE):
        return text
    return text[:1].lower() + text[1:]
