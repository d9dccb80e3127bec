"""The labels that people read in place of the dotted names.

Most labels are made by rule, from the table's words and the key's words. So `economizer.gas_out` reads
"Economizer gas outlet temperature", whatever the case calls its economizer. `_NAMES` has the exceptions.
"""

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
    "efficiency.operational": N_("Ratio of direct to loss-method efficiency"),
    "fuel.measured_flow": N_("Fuel flow, weighed"),
    "fuel.flow_by_losses": N_("Fuel flow, by the losses"),
    "fuel.lhv": N_("Fuel LHV (NCV)"),
    "fuel.hhv": N_("Fuel HHV (GCV)"),
    "steam.per_fuel": N_("Steam-to-bagasse ratio"),
    "steam.per_weighed_fuel": N_("Steam-to-bagasse ratio, weighed"),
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
    "cost.capital": N_("Capital cost"),
    "cost.profit": N_("Profit"),
    "optimize.hours": N_("Running hours a year"),
    "optimize.fuel_price": N_("Fuel price"),
    "optimize.oil_price": N_("Oil price"),
    "optimize.power_price": N_("Power price"),
    "cost.power_sales": N_("Power sold"),
    "cost.bagasse_sales": N_("Bagasse sold"),
    "power.gross": N_("Power generated"),
    "power.auxiliary": N_("Power to pump and fans"),
    "mill.power": N_("Mill's electricity"),
    "mill.includes_fans": N_("Fans in the mill's electricity"),
    "mill.power_demand": N_("Mill's electricity on cane"),
    "process.heat_demand": N_("Process heat on cane"),
    "power.export": N_("Power exported"),
    "power.export_per_cane": N_("Export per tonne of cane"),
    "mill.cane_flow": N_("Cane flow"),
    "mill.bagasse": N_("Wet bagasse on cane"),
    "mill.dry_bagasse": N_("Dry bagasse on cane"),
    "mill.bagasse_flow": N_("Bagasse made"),
    "mill.bagasse_surplus": N_("Surplus bagasse"),
    "mill.surplus_share": N_("Surplus share of the bagasse"),
    "process.demand": N_("Process steam on cane"),
    "drives.demand": N_("Drives' power on cane"),
    "header.vented": N_("Exhaust steam vented"),
    "header.temperature": N_("Exhaust header temperature"),
    "plant.efficiency.exergy": N_("Plant's exergy efficiency"),
    "plant.efficiency.lhv": N_("Power and heat on LHV"),
    "efficiency.by_losses.lhv": N_("Efficiency by the loss method on LHV"),
    "efficiency.by_losses.hhv": N_("Efficiency by the loss method on HHV"),
    "efficiency.by_losses.exergy": N_("Exergy efficiency by the loss method"),
    "credit.lhv": N_("Heat credit on LHV"),
    "credit.hhv": N_("Heat credit on HHV"),
    "credit.exergy": N_("Exergy credit"),
    "fuel.blend": N_("List of fuels"),
    "air.pressure": N_("Ambient pressure"),
    "air.altitude": N_("Site altitude"),
    "air.humidity": N_("Relative humidity of the air"),
    "air.leakage": N_("Air leakage share of the stoichiometric air"),
    "blowdown.rate": N_("Blowdown share of the steam"),
    "steam.quality": N_("Steam dryness"),
    "combustion.unburnt_loss": N_("Unburnt carbon loss on LHV"),
    "combustion.unburnt_loss_hhv": N_("Unburnt carbon loss on HHV"),
    "combustion.carbon_in_ash": N_("Carbon in the ash"),
    "combustion.co_fraction": N_("Share of the carbon burnt to CO"),
    "combustion.ash_temperature": N_("Ash temperature"),
    "combustion.temperature": N_("Flame temperature of the dry fuel"),
    "combustion.response": N_("Response of the losses to air and load"),
    "combustion.excess_per_moisture": N_("Excess air for each point of moisture"),
    "combustion.unburnt_per_moisture": N_("Unburnt loss on LHV for each point of moisture"),
    "combustion.reference_moisture": N_("Reference moisture"),
    "combustion.moisture": N_("Moisture at the furnace"),
    "combustion.added_excess": N_("Excess air added by moisture"),
    "combustion.added_unburnt": N_("Unburnt loss on LHV added by moisture"),
    "combustion.reference_excess": N_("Reference excess air"),
    "combustion.reference_oxygen": N_("Reference stack O₂"),
    "combustion.reference_steam_flow": N_("Reference steam flow"),
    "combustion.reference_fuel_flow": N_("Reference fuel flow"),
    "mixing.temperature": N_("Adiabatic flame temperature"),
    "steam_generator.drum_pressure": N_("Drum pressure"),
    "steam_generator.drum_temperature": N_("Drum temperature"),
    "steam_generator.radiation_loss": N_("Radiation loss on LHV"),
    "steam_generator.radiation_loss_hhv": N_("Radiation loss on HHV"),
    "steam_generator.radiation_heat": N_("Radiation loss as a heat flow"),
    "steam_generator.radiation": N_("Radiation loss curve"),
    "steam_generator.nominal_flow": N_("Rated steam flow"),
    "steam_generator.radiation_coefficient": N_("Coefficient of the radiation loss curve"),
    "steam_generator.unaccounted_loss": N_("Unaccounted loss on LHV"),
    "steam_generator.unaccounted_loss_hhv": N_("Unaccounted loss on HHV"),
    "furnace.ash_fusion": N_("Ash fusion temperature"),
    "furnace.grate_area": N_("Grate area"),
    "furnace.heat_release": N_("Furnace heat release on LHV"),
    "furnace.grate_release": N_("Grate heat release on LHV"),
    "furnace.emissivity": N_("Furnace gas emissivity"),
    "furnace.radiation": N_("Furnace radiation to the superheater"),
    "attemperator.shortfall": N_("Shortfall of the steam temperature"),
    "scrubber.makeup_temperature": N_("Scrubber make-up temperature"),
    "scrubber.approach": N_("Scrubber approach to saturation"),
    "stack.co2": N_("Stack CO₂, dry"),
    "stack.co2_wet": N_("Stack CO₂, wet"),
    "stack.co": N_("Stack CO, dry"),
    "stack.co_wet": N_("Stack CO, wet"),
    "stack.co_at_oxygen": N_("Stack CO at 6 % O₂"),
    "stack.co_at_co2": N_("Stack CO at 12 % CO₂"),
    "stack.nox": N_("Stack NOx, dry"),
    "stack.nox_wet": N_("Stack NOx, wet"),
    "stack.nox_at_oxygen": N_("Stack NOx at 6 % O₂"),
    "stack.nox_at_co2": N_("Stack NOx at 12 % CO₂"),
    "stack.so2": N_("Stack SO₂, dry"),
    "stack.so2_wet": N_("Stack SO₂, wet"),
    "stack.so2_at_oxygen": N_("Stack SO₂ at 6 % O₂"),
    "stack.so2_at_co2": N_("Stack SO₂ at 12 % CO₂"),
    "stack.dust": N_("Stack dust, dry"),
    "stack.dust_wet": N_("Stack dust, wet"),
    "stack.dust_at_oxygen": N_("Stack dust at 6 % O₂"),
    "stack.dust_at_co2": N_("Stack dust at 12 % CO₂"),
    "stack.reference_oxygen": N_("Reference O₂ of the emissions"),
    "stack.reference_co2": N_("Reference CO₂ of the emissions"),
    "emission.co": N_("CO emission, dry, at the reference"),
    "emission.co_flow": N_("CO emitted"),
    "emission.co_per_heat": N_("CO per heat input on HHV"),
    "emission.nox": N_("NOx emission, dry, at the reference"),
    "emission.nox_flow": N_("NOx emitted"),
    "emission.nox_per_heat": N_("NOx per heat input on HHV"),
    "emission.so2": N_("SO₂ emission, dry, at the reference"),
    "emission.so2_flow": N_("SO₂ emitted"),
    "emission.so2_per_heat": N_("SO₂ per heat input on HHV"),
    "emission.dust": N_("Dust emission, dry, at the reference"),
    "emission.dust_flow": N_("Dust emitted"),
    "emission.dust_per_heat": N_("Dust per heat input on HHV"),
    "emission.dry_gas_flow": N_("Dry gas normal flow"),
    "emission.reference_gas_flow": N_("Dry gas normal flow at the reference"),
    "stack.dew_point": N_("Water dew point"),
    "stack.acid_dew_point": N_("Acid dew point"),
    "stack.so3_conversion": N_("Conversion of SO₂ to SO₃"),
    "chimney.heat": N_("Heat lost up the chimney"),
    "turbine.generator_efficiency": N_("Generator efficiency"),
    "turbine.extraction": N_("Extraction share of the turbine's steam"),
    "turbine.efficiency": N_("Turbine isentropic efficiency"),
    "turbine.power": N_("Turbine shaft power"),
    "turbine.exhaust_quality": N_("Turbine exhaust dryness"),
    "turbine.specific_power": N_("Turbine power per tonne of fuel"),
    "retal.nominal_flow": N_("RETAL rated steam flow"),
    "retal.nominal_leakage": N_("RETAL air leakage at the rated flow"),
    "drives.steam_flow": N_("Drives' steam flow"),
    "drives.power": N_("Drives' power"),
    "drives.efficiency": N_("Drives' isentropic efficiency"),
    "drives.exhaust_temperature": N_("Drives' exhaust temperature"),
    "process.duty": N_("Process heat"),
    "process.return_temperature": N_("Condensate return temperature"),
    "process.return_share": N_("Share of the condensate returned"),
    "process.superheat": N_("Process steam superheat"),
    "process.quality": N_("Process steam dryness"),
    "deaerator.vent": N_("Deaerator vent share of the feedwater"),
    "deaerator.makeup": N_("Make-up water flow"),
    "deaerator.makeup_temperature": N_("Make-up water temperature"),
    "pump.efficiency": N_("Feed pump efficiency"),
    "pump.power": N_("Feed pump power"),
    "plant.efficiency.by_losses": N_("Plant's exergy efficiency by the loss method"),
    "plant.credit": N_("Plant's exergy credit"),
    "methods.wienese.air": N_("Wienese air per kg of fuel"),
    "methods.wienese.flue_gas": N_("Wienese flue gas per kg of fuel"),
    "methods.gross.efficiency.lhv": N_("Gross method's efficiency on LHV"),
    "methods.gross.efficiency.hhv": N_("Gross method's efficiency on HHV"),
    "methods.gross.useful_heat": N_("Gross method's useful heat"),
    "optimize.support_price": N_("Support fuel price"),
    "optimize.approach": N_("Least temperature approach"),
    "optimize.steaming_margin": N_("Margin below boiling"),
    "optimize.dew_margin": N_("Margin above the water dew point"),
    "optimize.acid_margin": N_("Margin above the acid dew point"),
    "optimize.metal_margin": N_("Margin below the metal limit"),
    "optimize.saturation_margin": N_("Margin from saturation in a dryer"),
    "optimize.erosion_margin": N_("Margin below the erosion limit"),
    "optimize.least_excess_air": N_("Least excess air"),
    "optimize.least_quality": N_("Least exhaust dryness"),
    "optimize.objective": N_("Objective"),
    "optimize.minimize": N_("Result to minimize"),
    "optimize.maximize": N_("Result to maximize"),
    "optimize.vary": N_("Inputs to vary"),
    "optimize.limits": N_("Limits of the optimum"),
    "cost.support_fuel": N_("Support fuel cost"),
    "log.hold": N_("Time that a laboratory value holds"),
    "log.frozen": N_("Time until a reading counts as frozen"),
    "log.least_load": N_("Lowest running load"),
    "log.most_load": N_("Highest believable load"),
    "log.spike": N_("Largest believable temperature spike"),
    "log.gap": N_("Shortest gap in the log"),
    "log.interval": N_("Time per row"),
    "log.shift": N_("Shift length"),
    "log.shift_start": N_("Start of the first shift"),
    "log.day_start": N_("Start of the day"),
    "log.test_length": N_("Length of a steady test"),
    "log.fuel_price": N_("Fuel price for the log"),
    "log.dates": N_("Order of day and month"),
    "log.decimal": N_("Decimal mark"),
    "log.encoding": N_("Text encoding of the log"),
    "log.date_format": N_("Format of the dates"),
    "log.boiler": N_("Name of the boiler in the log"),
    "log.limits": N_("Limits of the readings"),
}
_KEYS = {
    "gas_in": N_("gas inlet temperature"),
    "gas_out": N_("gas outlet temperature"),
    "air_in": N_("air inlet temperature"),
    "air_out": N_("air outlet temperature"),
    "water_in": N_("water inlet temperature"),
    "water_out": N_("water outlet temperature"),
    "steam_out": N_("steam outlet temperature"),
    "fuel_out": N_("fuel outlet temperature"),
    "moisture_out": N_("outlet moisture"),
    "fuel_flow_out": N_("fuel outlet flow"),
    "duty": N_("heat duty"),
    "leakage": N_("leakage share of its air"),
    "oxygen_in": N_("inlet O₂, dry"),
    "oxygen_in_wet": N_("inlet O₂, wet"),
    "heat_share": N_("share of the heat on LHV"),
    "u": N_("heat transfer coefficient"),
    "h_convection": N_("outside convection coefficient"),
    "h_radiation": N_("gas radiation coefficient"),
    "h_inside": N_("inside film coefficient"),
    "fouling": N_("fouling resistance"),
    "approach": N_("temperature approach"),
    "existing": N_("existing size"),
    "arrangement": N_("flow arrangement"),
    "gas_exponent": N_("gas flow exponent"),
    "air_exponent": N_("air flow exponent"),
    "air_loss": N_("air pressure loss"),
    "available_rise": N_("available pressure rise"),
    "full_speed_power": N_("power at full speed"),
    "motor": N_("motor rating"),
    "other_loss": N_("other pressure losses"),
    "tube_thickness": N_("tube wall thickness"),
    "tubes": N_("number of tubes"),
    "tubes_wide": N_("tubes per row"),
    "rows": N_("tube rows"),
    "layout": N_("tube layout"),
    "circuits": N_("parallel tubes"),
    "passes": N_("air passes"),
    "metal_limit": N_("metal temperature limit"),
    "erosion_limit": N_("gas velocity limit"),
    "wall_temperature": N_("cold-end wall temperature"),
    "steam_quality": N_("outlet steam share"),
    "saturation": N_("saturation temperature"),
    "spray": N_("spray flow"),
    "convection": N_("convection coefficient"),
    "basis": N_("analysis basis"),
    "correlation": N_("heating value formula"),
}
"""The words of the keys that are not plain as they are typed. They hold in every table."""
_PRICE_KEYS = {
    "price": N_("price"),
    "exponent": N_("price exponent"),
    "reference_size": N_("reference size for the price"),
    "recovery": N_("capital recovery factor"),
}
_REFUSE_KEYS = {
    "share": N_("Share of the ash at {place}"),
    "carbon": N_("Carbon in the ash at {place}"),
    "temperature": N_("Ash temperature at {place}"),
}
_WORDS = {
    "lhv": "LHV",
    "hhv": "HHV",
    "co": "CO",
    "co2": "CO₂",
    "so3": "SO₃",
    "asme": "ASME",
    "retal": "RETAL",
    "letdown": "let-down",
    "makeup": "make-up",
    "optimize": "optimum",
    "methods": "",
}
_STAGES = ("hot", "cold")  # the last word of a unit's name, which people say first
_HEATING_VALUES = ("lhv", "hhv")
_PEOPLE = ("Barroso", "Beaton", "Wienese")


def label(name: str) -> str:
    """Return the label of a dotted name. A name with no label of its own is spelled out.

    >>> label("air.excess"), label("loss.lhv.co"), label("economizer.gas_out")
    ('Excess air', 'CO loss on LHV', 'Economizer gas outlet temperature')
    """
    if name in _NAMES:
        return _NAMES[name]
    first_part, _, rest = name.partition(".")
    if first_part in ("baseline", "logged") and "." in rest:
        return f"{label(rest)}, {first_part}"
    return _account_label(name) or _three_part_label(name) or words(name)


def _account_label(name: str) -> str | None:
    """Return the label of a line of an account of heat or exergy, or None for any other name."""
    match name.split("."):
        case ["loss", basis, line] if line in _LOSSES:
            return f"{_LOSSES[line]} on {basis.upper()}"
        case ["methods", method, "loss", basis, line] if line in _LOSSES:
            return f"{words(method)} {in_sentence(_LOSSES[line])} on {basis.upper()}"
        case ["methods", method, "efficiency", basis] if basis in _HEATING_VALUES:
            return f"{words(method)} efficiency on {basis.upper()}"
        case ["plant", "exergy", line]:
            return PLANT_LOSSES.get(line)
        case ["plant", "product", line]:
            return PLANT_PRODUCTS.get(line)
        case ["exergy", place]:
            return f"Exergy lost: {in_sentence(words(place))}"
    return None


def _three_part_label(name: str) -> str | None:
    """Return the label of a surface's price or of a place where ash is collected, or None for any other name."""
    match name.split("."):
        case ["optimize", surface, key] if key in _PRICE_KEYS:
            return f"{words(surface)} {_PRICE_KEYS[key]}"
        case ["refuse", place, key] if key in _REFUSE_KEYS:
            return _REFUSE_KEYS[key].format(place=place.replace("_", " "))
    return None


def words(name: str) -> str:
    """Spell out a table's name, or a table and its key, as words.

    >>> words("economizer_hot"), words("air_heater.gas_out")
    ('Hot economizer', 'Air heater gas outlet temperature')
    """
    *tables, last_part = name.split(".")
    phrases = [_spelled(table) for table in tables]
    if tables and last_part in _KEYS:
        phrases.append(_KEYS[last_part])
    else:
        phrases.append(_spelled(last_part))
    return _capitalised(" ".join(phrase for phrase in phrases if phrase))


def _spelled(part: str) -> str:
    """Spell out one part of a dotted name."""
    if part == "beaton_lora":
        return "Beaton and Lora"
    typed_words = part.split("_")
    if typed_words[-1] in _STAGES:
        stage = typed_words.pop()
        typed_words.insert(0, stage)
    spelled_words = [_WORDS.get(word, word) for word in typed_words]
    return " ".join(word for word in spelled_words if word)


def _capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def loss_label(line: str) -> str:
    """Return the label of a line of the loss account, such as "flue_gas"."""
    return _LOSSES[line]


def in_sentence(text: str) -> str:
    """Write a label as it stands inside a sentence. An abbreviation or a person's name keeps its capital.

    >>> in_sentence("Excess air"), in_sentence("CO loss")
    ('excess air', 'CO loss')
    """
    if text[1:2].isupper() or text.startswith(_PEOPLE):
        return text
    return text[:1].lower() + text[1:]
