"""A boiler's tables, gathered by the places that a person would point at, and the inputs that matter most.

The app's form is laid out from this. A table is a table of the case file, such as [economizer]. A place is a
box in the drawing of the boiler, and may hold several tables. A `layout` says which units and tables a boiler
has.
"""

from bagasse.flowsheets import outline
from bagasse.flowsheets.vocabulary import AUXILIARIES, own_names
from bagasse.messages import N_
from bagasse.modelling.spec import Layout

ADDABLE = {
    "furnace": N_("Furnace, superheater and bank"),
    "attemperator": N_("Attemperator"),
    "forced_fan": N_("Forced fan"),
    "steam_air_heater": N_("Steam air heater"),
    "scrubber": N_("Scrubber"),
    "induced_fan": N_("Induced fan"),
    "turbine": N_("Turbine"),
    "mill": N_("Mill"),
    "process": N_("Process, deaerator and feed pump"),
    "drives": N_("Drive turbines"),
}
"""The optional tables that a person may add to a boiler or remove from it, with their labels."""
_DEPENDENT_TABLES = {
    "furnace": ("superheater", "bank", "attemperator"),
    "process": ("drives", "letdown", "header", "deaerator", "pump", "plant"),
    "turbine": ("condenser", "power"),
}
REQUIRED_WITH = {"attemperator": ("steam.temperature", "superheater.area")}
"""The inputs that a case must all give once it has a table. An alternative to an input counts too."""
DRAWN = {
    "tube_diameter": (
        *("u", "reference_gas_flow", "reference_air_flow", "gas_exponent", "air_exponent"),
        *("reference_gas_density", "reference_gas_temperature", "reference_ambient_pressure"),
        *("reference_air_density", "reference_air_temperature"),
    ),
    "width": ("exchange_factor",),
}
"""Each key that makes a surface a drawn one, with the keys that then follow from the drawing."""
TOTALS = {
    "process.demand": "process.steam_flow",
    "process.heat_demand": "process.duty",
    "drives.demand": "drives.power",
}
"""Each figure on cane, with the total that takes its place if there is no mill."""
MAIN = (
    "fuel.moisture",
    "steam.flow",
    "steam.pressure",
    "steam.temperature",
    "feedwater.temperature",
    "air.excess",
    "mill.cane_flow",
    "process.demand",
    "stack.temperature",
)
"""The inputs that matter most. An alternative to one of them counts as well."""
USUAL_OTHERS = ("stack.oxygen", "steam.superheat", "fuel.flow", "mill.bagasse_surplus", "process.steam_flow")
"""The alternatives that people most often give in place of the main inputs."""
PRICES = ("optimize.hours", "optimize.fuel_price", "optimize.power_price")
AT_A_GLANCE = (
    "power.export_per_cane",
    "mill.bagasse_surplus",
    outline.PLANT_EFFICIENCY,
    outline.PROFIT,
    "efficiency.lhv",
    "efficiency.net.lhv",
    "efficiency.hhv",
    "fuel.flow",
    "steam.flow",
    "stack.temperature",
    "steam.temperature",
    "efficiency.exergy",
    "cost.total",
    "turbine.power",
    "steam.per_fuel",
)
"""The main results, in order of importance, for a screen that has room only for the first few."""

_IN_EVERY_CYCLE = ("process", "header", "letdown", "deaerator", "pump")
_WITHOUT_OWN_PLACE = ("plant", "power", "condenser")
_TITLES = {
    outline.BURNER: N_("furnace"),
    outline.GENERATOR: N_("boiler"),
    outline.EXIT: N_("stack"),
    "optimize": N_("prices and margins"),
    "log": N_("log settings"),
    "header": N_("exhaust header"),
    "pump": N_("feed pump"),
    "letdown": N_("let-down valve"),
}


def present(layout: Layout) -> set[str]:
    """Return the optional tables that a boiler has, among those that a person may add or remove.

    "furnace" means all the sections of the steam generator, and "process" means the whole steam cycle.
    """
    tables = set(layout.tables)
    if layout.has_sections:
        tables.add("furnace")
    if layout.has_cycle:
        tables.add("process")
    return tables & ADDABLE.keys()


def absent(layout: Layout) -> list[str]:
    """List the tables of `ADDABLE` that a boiler could still be given."""
    unavailable = present(layout) | own_names(layout)  # a user's own unit or fuel may have taken a table's name
    if not layout.has_sections:  # a spray needs a superheater
        unavailable.add("attemperator")
    return [table for table in ADDABLE if table not in unavailable]


def leaving_with(layout: Layout, table: str) -> set[str]:
    """Return all the tables to remove when the user removes `table`, which is among them.

    For example, the superheater and the bank go with the furnace. A unit or a fuel that the user has named like
    a dependent table stays.
    """
    if table in layout.path:
        return {table}
    tables = {table, *_DEPENDENT_TABLES.get(table, ())}
    return tables - own_names(layout)


def places(layout: Layout) -> dict[str, list[str]]:
    """Map each place to its tables. A place has the name of its box in a flowsheet."""
    tables = {
        "fuel": ["fuel", *layout.blend],
        "air": ["air"],
        "steam": ["steam", "blowdown"],
        "feedwater": ["feedwater"],
        outline.BURNER: _furnace_tables(layout),
        outline.GENERATOR: _boiler_tables(layout),
    }
    auxiliaries = [table for table in AUXILIARIES if table in layout.tables]
    for unit in (*layout.path, *auxiliaries):
        tables[unit] = [unit]
    tables[outline.EXIT] = ["stack"]
    if "retal" in layout.tables:
        tables[outline.EXIT].append("retal")
    tables |= _power_house_places(layout)
    tables["optimize"] = ["optimize"]
    tables["log"] = ["log"]
    return tables


def _furnace_tables(layout: Layout) -> list[str]:
    """List the tables that describe the furnace and the ash."""
    tables = [outline.BURNER, *layout.family("refuse")]
    if layout.has_sections:
        tables.insert(0, "furnace")
    return tables


def _boiler_tables(layout: Layout) -> list[str]:
    """List the tables that describe the steam generator and its casing."""
    tables = [outline.GENERATOR]
    if layout.has_sections:
        tables += ["superheater", "bank"]
    if "attemperator" in layout.tables:
        tables.append("attemperator")
    return tables + layout.family("wall")


def _power_house_places(layout: Layout) -> dict[str, list[str]]:
    """Map each place beyond the boiler to its tables. The turbine's place also holds [condenser] and [power]."""
    tables = {}
    for table in outline.power_house(layout):
        is_present = table in layout.tables or (layout.has_cycle and table in _IN_EVERY_CYCLE)
        if is_present and table not in _WITHOUT_OWN_PLACE:
            tables[table] = [table]
    is_power_plant = layout.has_cycle or not layout.tables.isdisjoint({"mill", "power", "condenser"})
    if "turbine" in tables and is_power_plant:
        tables["turbine"] += ["condenser", "power"]
    return tables


def title(place: str) -> str:
    """Return what people call a place."""
    return _TITLES.get(place, place)
