"""A boiler's tables, gathered by the places that a person would point at; and which inputs matter most."""

from bagasse.flowsheets import outline
from bagasse.flowsheets.vocabulary import AUXILIARIES
from bagasse.modelling.spec import Layout

ADDABLE = {
    "furnace": "Furnace, superheater and bank",
    "attemperator": "Attemperator",
    "forced_fan": "Forced fan",
    "steam_air_heater": "Steam air heater",
    "scrubber": "Scrubber",
    "induced_fan": "Induced fan",
    "turbine": "Turbine",
    "mill": "Mill",
    "process": "Process, deaerator and feed pump",
    "drives": "Drive turbines",
}
"""The optional tables that a person may add to a boiler, and take from it."""
_ALONG = {
    "furnace": ("superheater", "bank", "attemperator"),
    "process": ("drives", "letdown", "header", "deaerator", "pump", "plant"),
    "turbine": ("condenser", "power"),
}
BESIDE = {"attemperator": ("steam.temperature", "superheater.area")}
"""What must all be given, itself or by an alternative, once a table is there."""
DRAWN = {
    "tube_diameter": ("u", "reference_gas_flow", "reference_air_flow", "gas_exponent", "air_exponent"),
    "width": ("exchange_factor",),
}
"""The key that makes a surface a drawn one, and its keys that then follow from the drawing."""
TOTALS = {
    "process.demand": "process.steam_flow",
    "process.heat_demand": "process.duty",
    "drives.demand": "drives.power",
}
"""What takes the place of a figure on cane, where there is no mill."""
MAIN = (
    *("fuel.moisture", "steam.flow", "steam.pressure", "steam.temperature", "feedwater.temperature", "air.excess"),
    *("mill.cane_flow", "process.demand", "stack.temperature"),
)
"""Each stands for its alternatives too."""
USUAL_OTHERS = ("stack.oxygen", "steam.superheat", "fuel.flow", "mill.bagasse_surplus", "process.steam_flow")
PRICES = ("optimize.hours", "optimize.fuel_price", "optimize.power_price")
AT_A_GLANCE = (
    *outline.OF_PLANT[:3],
    *(
        outline.PROFIT,
        "efficiency.lhv",
        "efficiency.net.lhv",
        "efficiency.hhv",
        "fuel.flow",
        "steam.flow",
        "stack.temperature",
    ),
    *("steam.temperature", "efficiency.exergy", "cost.total", "turbine.power", "steam.per_fuel"),
)
"""The headlines, for where only the first few have room."""


def present(layout: Layout) -> set[str]:
    """Those of `ADDABLE` that a boiler has."""
    implied = ["furnace"] * layout.has_sections + ["process"] * layout.has_cycle
    return {*layout.tables, *implied} & ADDABLE.keys()


def absent(layout: Layout) -> list[str]:
    """Those that it could be given. A spray needs a superheater."""
    taken = {*present(layout), *layout.path, *layout.blend, *["attemperator"] * (not layout.has_sections)}
    return [table for table in ADDABLE if table not in taken]


def leaving_with(layout: Layout, table: str) -> set[str]:
    """The tables that go when one is taken out."""
    return {table} if table in layout.path else {table, *_ALONG.get(table, ())} - {*layout.path, *layout.blend}


def places(layout: Layout) -> dict[str, list[str]]:
    """Each place's tables. A place has the name of its box in a flowsheet."""
    sections, own = layout.has_sections, (*layout.path, *layout.blend)
    cycle = ["process", "header", "letdown", "deaerator", "pump"] * layout.has_cycle
    found = {
        "fuel": ["fuel", *layout.blend],
        "air": ["air"],
        "steam": ["steam", "blowdown"],
        "feedwater": ["feedwater"],
        outline.BURNER: [*["furnace"] * sections, outline.BURNER, *layout.family("refuse")],
        outline.GENERATOR: [
            outline.GENERATOR,
            *["superheater", "bank"] * sections,
            *layout.tables & {"attemperator"},
            *layout.family("wall"),
        ],
        **{table: [table] for table in (*layout.path, *(t for t in AUXILIARIES if t in layout.tables))},
        outline.EXIT: ["stack", *layout.tables & {"retal"}],
    }
    beyond = (t for t in outline.power_house(layout) if t in layout.tables or t in cycle)
    found |= {table: [table] for table in beyond if table not in (*own, "plant", "power", "condenser")}
    if "turbine" in found:
        found["turbine"] += ["condenser", "power"] * bool(cycle or layout.tables & {"mill", "power", "condenser"})
    return found | {"optimize": ["optimize"], "log": ["log"]}


def title(place: str) -> str:
    return {
        **{outline.BURNER: "furnace", outline.GENERATOR: "boiler", outline.EXIT: "stack"},
        **{"optimize": "prices and margins", "log": "log settings", "header": "exhaust header", "pump": "feed pump"},
        "letdown": "let-down valve",
    }.get(place, place)
