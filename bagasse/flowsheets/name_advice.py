"""Advice on the names that data sheets have but the program does not read.

Each could mean two things, or is a value that the program calculates or does not use. A name that
has only one meaning is in `terms.synonyms`, and is read. For any other unknown name, the advice
is a list of its table's main inputs.
"""

import unicodedata

from bagasse.messages import N_, Level, Message, Template

_GROSS_OR_NET = Template(
    "advice-gross-or-net",
    Level.INPUT,
    N_("Write hhv for the gross heating value (GCV), or lhv for the net heating value (NCV)."),
)
_DRY_NET_VALUE = Template(
    "advice-dry-net-value",
    Level.INPUT,
    N_("Change the name to lhv. If the value is for the dry fuel, also write sample_moisture = 0."),
)
_PROXIMATE_ANALYSIS = Template(
    "advice-proximate-analysis",
    Level.INPUT,
    N_("A proximate analysis is not used. Remove this line. Give the fuel's carbon, hydrogen and oxygen, or its name."),
)
_CAPACITY = Template(
    "advice-capacity",
    Level.INPUT,
    N_("To calculate the boiler at this load, change the name on this line to {steam.flow:key}."),
)
_BLOWDOWN_LOSS = Template(
    "advice-blowdown-loss",
    Level.INPUT,
    N_("The program calculates the blowdown loss. Give the {blowdown.rate} instead, as a share of the steam flow."),
)
_AIR_HEATER_OUTLET = Template(
    "advice-air-heater-outlet",
    Level.INPUT,
    N_("If this is the temperature of the gas that leaves the boiler, change the name to {stack.temperature:key}."),
)
_GCV_MISSPELT = Template(
    "advice-gcv-misspelt",
    Level.INPUT,
    N_("Did you mean hhv, the gross heating value (GCV)?"),
)
_ZERO_IN_CO2 = Template(
    "advice-zero-in-co2",
    Level.INPUT,
    N_("Did you mean CO2, with the letter O in place of the zero?"),
)
_ZERO_IN_O2 = Template(
    "advice-zero-in-o2",
    Level.INPUT,
    N_("Did you mean O2, with the letter O in place of the zero?"),
)
_AIR_HUMIDITY = Template(
    "advice-air-humidity",
    Level.INPUT,
    N_("Give the {air.humidity} instead, as a relative humidity in % or as a ratio in kg/kg."),
)
_LOSS_ON_LHV = Template(
    "advice-loss-on-lhv",
    Level.INPUT,
    N_("Remove _lhv from the name. A loss is a share of the LHV unless its name ends in _hhv."),
)
_CALCULATED_LOSS = Template(
    "advice-calculated-loss",
    Level.INPUT,
    N_("The program calculates this loss from the other values. Remove this line."),
)
_WET_STEAM = Template(
    "advice-wet-steam",
    Level.INPUT,
    N_('For wet steam, write temperature = "saturated" and give the {steam.quality}.'),
)
_FIBRE_ON_CANE = Template(
    "advice-fibre-on-cane",
    Level.INPUT,
    N_("Give the {mill.dry_bagasse} instead. The dry bagasse is the fibre plus the brix."),
)
_MILL_POWER = Template(
    "advice-mill-power",
    Level.INPUT,
    N_("Write the electricity that the mill uses as {mill.power:key}."),
)
_CONDENSER_PRESSURE = Template(
    "advice-condenser-pressure",
    Level.INPUT,
    N_("Write the condenser's pressure as {turbine.exhaust_pressure:key}."),
)
_FEEDWATER_ENTHALPY = Template(
    "advice-feedwater-enthalpy",
    Level.INPUT,
    N_("Give the {feedwater.temperature} instead."),
)
_BOILER_EFFICIENCY = Template(
    "advice-boiler-efficiency",
    Level.INPUT,
    N_(
        "The program calculates the efficiency, so you can remove this line. "
        "To give the efficiency yourself, change the name to {efficiency.lhv:key} or {efficiency.hhv:key}."
    ),
)
_STEAM_RATE = Template(
    "advice-steam-rate",
    Level.INPUT,
    N_(
        "A turbine cannot be given by its steam rate. "
        "Give its isentropic efficiency in place of this line, as in efficiency = 75 %."
    ),
)
_WHOLE_HEATING_SURFACE = Template(
    "advice-whole-heating-surface",
    Level.INPUT,
    N_(
        "The heating surface of the whole boiler is not used. "
        "Give the heating surface of each part in its own table, such as [bank] or [economizer], or remove the line."
    ),
)
_FURNACE_SURFACE = Template(
    "advice-furnace-surface",
    Level.INPUT,
    N_("Give the flat area that the water walls cover, as {furnace.area:key}. Do not give the surface of the tubes."),
)

_HEATING_SURFACE = (
    "heating_surface",
    "total_heating_surface",
    "heating_surface_area",
    "superficie_de_aquecimento",
    "area_de_aquecimento",
    "superficie_de_calefaccion",
)
_IN_ANY_TABLE = {
    _STEAM_RATE: ("specific_steam_consumption", "ssc", "consumo_especifico", "consumo_especifico_de_vapor"),
    _GROSS_OR_NET: ("cv", "calorific_value", "heating_value", "heat_value", "poder_calorifico"),
    _DRY_NET_VALUE: ("dry_lhv", "dry_ncv", "lhv_dry", "ncv_dry"),
    _PROXIMATE_ANALYSIS: ("fixed_carbon", "volatile_matter", "volatiles"),
    _CAPACITY: ("capacity", "mcr", "capacidade", "capacidad"),
    _BLOWDOWN_LOSS: ("blowdown_loss",),
    _AIR_HEATER_OUTLET: ("aph_outlet_temperature",),
    _GCV_MISSPELT: ("gvc",),
    _ZERO_IN_CO2: ("c02",),
    _ZERO_IN_O2: ("02",),
    _AIR_HUMIDITY: ("wet_bulb", "wet_bulb_temperature", "wbt"),
    _LOSS_ON_LHV: ("radiation_loss_lhv", "unaccounted_loss_lhv", "unburnt_loss_lhv"),
}
# Another table has each of these keys, with another meaning. So the advice is for the whole name.
_IN_ONE_TABLE = {
    _CALCULATED_LOSS: (
        "losses.flue_gas",
        "losses.dry_gas",
        "losses.stack",
        "losses.co",
        "losses.ash",
        "losses.moisture",
        "losses.hydrogen",
    ),
    _WET_STEAM: ("steam.moisture",),
    _AIR_HUMIDITY: ("air.moisture",),
    _FIBRE_ON_CANE: ("mill.fibre", "mill.fiber"),
    _MILL_POWER: ("power.mill",),
    _CONDENSER_PRESSURE: ("condenser.pressure",),
    _FEEDWATER_ENTHALPY: ("feedwater.enthalpy",),
    _BOILER_EFFICIENCY: ("steam_generator.efficiency",),
    _STEAM_RATE: ("turbine.steam_rate", "drives.steam_rate"),
    _WHOLE_HEATING_SURFACE: (*_HEATING_SURFACE, *(f"steam_generator.{key}" for key in _HEATING_SURFACE)),
    _FURNACE_SURFACE: tuple(f"furnace.{key}" for key in _HEATING_SURFACE),
}

MAIN_INPUTS = {
    "fuel": ("moisture", "ash", "hhv", "lhv", "brix", "flow"),
    "air": ("temperature", "humidity", "altitude", "excess"),
    "steam": ("flow", "pressure", "temperature"),
    "feedwater": ("temperature", "pressure"),
    "blowdown": ("rate", "flow"),
    "stack": ("temperature", "oxygen", "co2", "co"),
    "losses": ("radiation", "unburnt", "unaccounted"),
    "combustion": ("unburnt_loss", "carbon_in_ash"),
    "steam_generator": ("gas_out", "radiation_loss", "drum_pressure"),
    "furnace": ("width", "depth", "height", "area", "gas_out"),
    "superheater": ("area", "u", "gas_out"),
    "bank": ("area", "u", "gas_out"),
    "economizer": ("area", "u", "gas_out", "water_out"),
    "air_heater": ("area", "u", "gas_out", "air_out"),
    "dryer": ("moisture_out", "gas_out", "volume"),
    "steam_air_heater": ("air_out", "pressure"),
    "forced_fan": ("efficiency", "other_loss"),
    "induced_fan": ("efficiency", "other_loss"),
    "scrubber": ("gas_out", "draught_loss"),
    "refuse": ("share", "carbon", "temperature"),
    "mill": ("cane_flow", "bagasse", "power_demand"),
    "process": ("pressure", "demand", "steam_flow", "return_temperature"),
    "turbine": ("efficiency", "generator_efficiency", "exhaust_pressure"),
    "drives": ("demand", "power", "efficiency"),
    "letdown": ("steam_flow",),
    "deaerator": ("pressure", "vent", "makeup_temperature"),
    "pump": ("efficiency",),
}
"""The few keys that most cases give in each table, or in each type of unit."""


def advice_on(name: str) -> Message | None:
    """Return the advice on a dotted name that the program does not read, or None if there is no advice."""
    name = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()  # without its accents
    for template, names in _IN_ONE_TABLE.items():
        if name in names:
            return template()
    key = name.rpartition(".")[2]
    for template, keys in _IN_ANY_TABLE.items():
        if key in keys:
            return template()
    return None
