"""Plant: the power that a mill exports, and the exergy account of the boiler and the power house together.

**Equations.** The electric power is

    power.gross = shaft power of the turbine × efficiency of the generator
    power.export = power.gross − feed pump − fans − the mill's own demand

The mill's demand may already include the boiler's fans. Say so with `mill.includes_fans`. Those fans are then not
subtracted again, so a change in their power does not change the export.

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
from typing import Any

from bagasse.flowsheets import accounts
from bagasse.messages import N_, AllOf, AnyOf, Level, Name, Template
from bagasse.modelling.kinds import MACHINE_POWER, PERCENT, SHAFT_POWER, YIELD
from bagasse.modelling.quantities import Quantity, Role
from bagasse.modelling.scope import Scope
from bagasse.modelling.spec import Layout
from bagasse.models import mill
from bagasse.properties.algebra import Expr, smaller
from bagasse.terms.labels import PLANT_LOSSES, PLANT_PRODUCTS

POWER = (
    Quantity("gross", SHAFT_POWER, "at the generator's terminals"),
    Quantity("auxiliary", SHAFT_POWER, "to the feed pump, and to the fans that the mill's demand does not include"),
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

_NO_POWER = 1e-3  # kW, which is only the noise of a solution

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
_FANS_MAYBE_CHARGED_TWICE = Template(
    "fans-maybe-charged-twice",
    Level.INPUT,
    N_(
        "The fans' {fans} is subtracted from the export, besides the mill's own electricity. "
        "If the mill's electricity already includes the fans, the export is {other} and not {export}. "
        'To say which is true, set {mill.includes_fans:key} to "{word}" or to "none".'
    ),
    brief="fans may be charged twice",
)
_FANS_IN_DEMAND = Template(
    "fans-in-mill-demand",
    Level.INPUT,
    N_(
        "The mill's own electricity is taken to include {fans} for the fans. "
        "So a change in the fans' power does not change the export. "
        "If the mill's electricity does not include the fans, the export is {other} and not {export}. "
        'In that case, set {mill.includes_fans:key} to "none". Otherwise set it to "{word}".'
    ),
    brief="fans in the mill's demand",
)
_FANS_NOT_CHARGED = Template(
    "fans-not-charged",
    Level.INPUT,
    N_(
        "The exported power comes out too high, because nothing counts the power of the {fans:label}. "
        "Add {tables} to the boiler. Or add that power to the {mill.power_demand}, and say so in "
        "{mill.includes_fans:key}."
    ),
    brief="fans left out",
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


def _calculated_fans(s: Scope) -> tuple[str, ...]:
    """List the fans whose power the model calculates."""
    return tuple(fan for fan in accounts.FANS if fan in s.spec.layout.tables and s.has(f"{fan}.power"))


def _fans_in_demand(s: Scope) -> Expr:
    """Return the part of the calculated fans' power that the mill's own electricity includes, in kW."""
    word = s.word("mill.includes_fans", "none")
    included = [fan for fan in _calculated_fans(s) if fan in mill.FANS_BY_WORD[word]]
    if not included or not s.has("mill.power"):
        return 0.0
    return smaller(sum(s[f"{fan}.power"] for fan in included), s["mill.power"])


def _warn_of_fan_charges(s: Scope, fan_power: Expr, in_demand: Expr) -> None:
    """Warn if a fan may be charged twice, or not at all. Where the export depends on it, give both exports."""
    calculated = _calculated_fans(s)
    word = s.word("mill.includes_fans")
    if not word:
        if calculated:
            overlap = smaller(fan_power, s["mill.power"])  # the mill's electricity cannot include more than itself
            _warn_with_both_exports(
                s, _FANS_MAYBE_CHARGED_TWICE, overlap, s["export"] + overlap, word=mill.word_for_fans(calculated)
            )
        return

    included = mill.FANS_BY_WORD[word]
    is_assumed = "mill.includes_fans" in s.spec.assumed_words  # as it is when a boiler is put in a mill
    if is_assumed and not set(calculated).isdisjoint(included):
        _warn_with_both_exports(s, _FANS_IN_DEMAND, in_demand, s["export"] - in_demand, word=word)
    uncharged = [fan for fan in accounts.FANS if fan not in calculated and fan not in included]
    if uncharged:
        names = AllOf(Name(fan) for fan in uncharged)
        s.note(_FANS_NOT_CHARGED(fans=names, tables=AllOf(f"[{fan}]" for fan in uncharged)))


def _warn_with_both_exports(s: Scope, template: Template, fan_power: Expr, other_export: Expr, **fields: Any) -> None:
    """Give the export on cane beside the other export that it could be, unless the fans' power in doubt is zero."""
    s.warn_if_negative(
        _NO_POWER - fan_power,
        template,
        fans=(fan_power, MACHINE_POWER),
        export=(s["export_per_cane"], YIELD),
        other=(other_export / s["mill.cane_flow"], YIELD),
        **fields,
    )


def add_power(s: Scope) -> None:
    """Add the power that is generated, used and exported."""
    results = s.assembly.results
    gross = 0.0
    if "turbine.power" in results:
        gross = s["turbine.power"] * s.var("turbine.generator_efficiency")
    fan_power = sum(s[f"{fan}.power"] for fan in _calculated_fans(s))
    in_demand = _fans_in_demand(s)
    used = s.define("auxiliary", fan_power - in_demand + results.get("pump.power", 0.0))
    if "mill.cane_flow" in results:
        used = used + s["mill.power"]
    export = s.define("export", s.define("gross", gross) - used)
    mill.per_cane(s, "export_per_cane", export)
    if "mill.cane_flow" in results:
        _warn_of_fan_charges(s, fan_power, in_demand)
    s.warn_if_negative(
        export + _NO_POWER,
        _SHORT_OF_POWER,
        made=(s["gross"], SHAFT_POWER),
        used=(used, SHAFT_POWER),
        bought=(-export, SHAFT_POWER),
    )
    _note_omissions(s, results)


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
    if "mill" in powers:  # the fans' power is lost in the boiler, so it is no product
        powers["mill"] = powers["mill"] - _fans_in_demand(s)
    products = {"process": m.process.exergy_taken} | powers
    s.define(
        "plant.efficiency.exergy", sum(s.define(f"plant.product.{n}", kw / supplied) for n, kw in products.items())
    )
    s.define("plant.efficiency.lhv", (sum(powers.values()) + s["process.duty"]) / (s["fuel.flow"] * s["fuel.lhv"]))
    lost = sum(s[f"exergy.{line}"] for line in boiler_lines(s.spec.layout))
    lost += sum(s.define(f"plant.exergy.{line}", kw / supplied) for line, kw in _losses(s).items())
    credit = s.define("credit", (accounts.exergy_brought(s) + m.deaerator.makeup_in.exergy) / supplied)
    s.define("plant.efficiency.by_losses", 1 - lost + credit)
