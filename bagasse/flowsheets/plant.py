"""Plant: the power that a mill exports, and the exergy account of the boiler and the power house together.

**Equations.** The electric power is

    power.gross = shaft power of the turbine × efficiency of the generator
    power.export = power.gross − feed pump − fans − the mill's own demand

The plant has four products: the exported power, the mill's own electricity, the power of the drives, and the exergy
that the process takes from the steam. `plant.efficiency.exergy` is the sum of these products, divided by the exergy
of the fuel burnt. `plant.efficiency.lhv` counts all the heat that the process takes, in place of the exergy of that
heat.

**Assumptions.** The account has the boiler's `exergy.*` lines and the power house's `plant.exergy.*` lines. The whole
exergy of the blowdown is a loss here, because the plant itself heats and pumps the feedwater. Surplus bagasse counts
neither as fuel nor as a product.

**Source.** Only the balances are used.
"""

from collections.abc import Mapping

from bagasse.flowsheets import accounts
from bagasse.messages import N_, AnyOf, Level, Name, Template
from bagasse.modelling.kinds import PERCENT, SHAFT_POWER, YIELD
from bagasse.modelling.quantities import Quantity, Role
from bagasse.modelling.scope import Scope
from bagasse.modelling.spec import Layout
from bagasse.models import mill
from bagasse.properties.algebra import Expr
from bagasse.terms.labels import PLANT_LOSSES, PLANT_PRODUCTS

POWER = (
    Quantity("gross", SHAFT_POWER, "at the generator's terminals"),
    Quantity("auxiliary", SHAFT_POWER, "to the feed pump and the fans"),
    Quantity("export", SHAFT_POWER, "what is left; below zero it is bought"),
    Quantity("export_per_cane", YIELD, "the same, for each tonne of cane"),
)
ACCOUNT = (
    *(
        Quantity(f"efficiency.{name}", PERCENT, meaning, ambiguous_up_to=1, role=Role.EFFICIENCY)
        for name, meaning in {
            "exergy": "the products' exergy over the fuel's",
            "by_losses": "the same, as 100 − losses + credit",
            "lhv": "power and process heat over the fuel's LHV",
        }.items()
    ),
    *(
        Quantity(f"exergy.{name}", PERCENT, f"{text.lower()}, of the fuel's exergy")
        for name, text in PLANT_LOSSES.items()
    ),
    *(
        Quantity(f"product.{name}", PERCENT, f"{text.lower()}, of the fuel's exergy")
        for name, text in PLANT_PRODUCTS.items()
    ),
    Quantity("credit", PERCENT, "what air, fuel and fresh water bring, of the fuel's exergy"),
)

_EXPORT_OPTIMISTIC = Template(
    "export-optimistic",
    Level.INPUT,
    N_(
        "The power exported is optimistic. The case has no {names}, so the most favourable value is assumed. Give "
        "your mill's own value."
    ),
)
_EXPORT_WITHOUT_CYCLE = Template(
    "export-without-cycle",
    Level.INPUT,
    N_(
        "The power exported does not count the feed pump, or the steam that heats the feedwater. "
        "To count them, add a [process] table."
    ),
)
_SHORT_OF_POWER = Template(
    "short-of-power",
    Level.PLANT,
    N_(
        "The plant makes {made} and uses {used}. So it must buy {bought}. "
        "To buy less, send more steam through the turbine, raise the steam pressure, or use less power."
    ),
    "short of power",
)


def boiler_lines(layout: Layout) -> list[str]:
    """The lines that the plant's account takes from the boiler's."""
    return [line for line in accounts.exergy_lines(layout) if line != "blowdown"]


def _note_omissions(s: Scope, has: Mapping[str, Expr]) -> None:
    wanted = ["turbine.generator_efficiency", "mill.power_demand", "process.return_temperature"]
    if absent := [name for name in wanted if name in has and s.assembly.is_open(name)]:
        s.note(_EXPORT_OPTIMISTIC(names=AnyOf(Name(name) for name in absent)))
    if not s.spec.layout.has_cycle:
        s.note(_EXPORT_WITHOUT_CYCLE())


def add_power(s: Scope) -> None:
    has, gross = s.assembly.results, 0.0
    if "turbine.power" in has:
        gross = s["turbine.power"] * s.var("turbine.generator_efficiency")
    fans = sum(has.get(f"{fan}.power", 0.0) for fan in accounts.FANS if fan in s.spec.layout.tables)
    used = s.define("auxiliary", fans + has.get("pump.power", 0.0))
    if "mill.cane_flow" in has:
        used = used + s["mill.power"]
    export = s.define("export", s.define("gross", gross) - used)
    mill.per_cane(s, "export_per_cane", export)
    s.warn_if_negative(
        export + 1e-3,
        _SHORT_OF_POWER,
        made=(s["gross"], SHAFT_POWER),
        used=(used, SHAFT_POWER),
        bought=(-export, SHAFT_POWER),
    )
    _note_omissions(s, has)


def _losses(s: Scope) -> dict[str, Expr]:
    m, has = s.model, s.assembly.results
    own = (*s.spec.layout.path, *s.spec.layout.blend)
    lines = {n: has[name] for n in PLANT_LOSSES if (name := f"{n}.exergy_destroyed") in has and n not in own}
    if "turbine.power" in has:
        lines["generator"] = s["turbine.power"] - s["power.gross"]
    return lines | {
        "blowdown": m.steam_generator.blowdown_out.exergy,
        "vents": m.header.vent_out.exergy + m.deaerator.vent_out.exergy,
        "drain": m.process.drain_out.exergy,
    }


def add_account(s: Scope) -> None:
    m, has, supplied = s.model, s.assembly.results, s["fuel.flow"] * s["fuel.exergy"]
    names = {"drives": "drives.power", "mill": "mill.power", "export": "power.export"}
    powers = {key: has[name] for key, name in names.items() if name in has}
    products = {"process": m.process.exergy_taken} | powers
    s.define(
        "plant.efficiency.exergy", sum(s.define(f"plant.product.{n}", kw / supplied) for n, kw in products.items())
    )
    s.define("plant.efficiency.lhv", (sum(powers.values()) + s["process.duty"]) / (s["fuel.flow"] * s["fuel.lhv"]))
    lost = sum(s[f"exergy.{line}"] for line in boiler_lines(s.spec.layout))
    lost += sum(s.define(f"plant.exergy.{line}", kw / supplied) for line, kw in _losses(s).items())
    credit = s.define("credit", (accounts.exergy_brought(s) + m.deaerator.makeup_in.exergy) / supplied)
    s.define("plant.efficiency.by_losses", 1 - lost + credit)
