"""Barroso's annual cost: the surfaces' capital, recovered year by year, and the fuel; the fans' power; the profit."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from bagasse.flowsheets import accounts
from bagasse.modelling.kinds import DIFFERENCE, DRYNESS, HOURS, MASS_SHARE, NUMBER, PER_MWH, PER_TONNE, VELOCITY, Kind
from bagasse.modelling.quantities import TINY, Quantity, Role, share
from bagasse.modelling.registry import UNIT_TYPES
from bagasse.modelling.scope import Scope
from bagasse.modelling.spec import Layout, Spec
from bagasse.properties.algebra import Expr, larger

OIL_HEATING_VALUE = 41_868.0  # kJ/kg
_SECTION_PRICES = {"furnace": 134, "superheater": 87, "bank": 32}  # US dollars per m², Barroso's Table 2
_TERMS = ("price", "exponent", "reference_size", "recovery")
ANNUAL = Kind("plain number", "per year", examples="no unit")

MARGINS = (
    *(
        Quantity(name, DIFFERENCE, meaning, -500, 500, default)
        for name, meaning, default in (
            ("approach", "least temperature difference at an end of a surface", 10),
            ("steaming_margin", "least distance of an economizer's water from boiling", 20),
            ("dew_margin", "least distance of the gas from its dew point", 10),
            ("acid_margin", "the same, from its acid dew point", 0),
            ("metal_margin", "least distance of a tube's metal from its limit", 0),
            ("saturation_margin", "least distance of a dryer's gas from saturation, and of its fuel from boiling", 2),
        )
    ),
    Quantity("erosion_margin", VELOCITY, "least distance of the gas's velocity from its erosion limit", -50, 50, 0),
    share("least_excess_air", "where an optimum moves the air", MASS_SHARE, high=1000, default=20, doubt=2.99),
)
_QUALITY = share("least_quality", "dry steam in the turbine's exhaust, beside a process", DRYNESS, default=88, doubt=1)


def margins(layout: Layout) -> tuple[Quantity, ...]:
    """The settings of the limits that an optimum keeps by default."""
    return (*MARGINS, _QUALITY) if layout.has_cycle else MARGINS


def _terms(name: str, price: float | None) -> list[Quantity]:
    """What prices a surface."""
    recovery = 0.26 if name == "furnace" else 0.28
    return [
        Quantity(f"{name}.price", NUMBER, "per m² (a dryer: m³) at the reference size", 0, default=price),
        Quantity(f"{name}.exponent", NUMBER, "capital grows as the size to this power", 0.1, 2, default=1),
        Quantity(f"{name}.reference_size", NUMBER, "in m² (a dryer: m³)", TINY, default=1000),
        Quantity(f"{name}.recovery", NUMBER, "share of the capital charged a year", 0, 2, recovery),
    ]


def quantities(layout: Layout) -> list[Quantity]:
    """The numbers under `[optimize]`, and the costs. Money is in the currency of the prices."""
    settings = [
        Quantity("hours", HOURS, "of operation a year", 0, 8784, group="hours"),
        Quantity("fuel_price", PER_TONNE, "of the fuel as received, and of surplus bagasse", 0, group="price"),
        Quantity("oil_price", PER_TONNE, "of fuel oil, bought in place of the fuel's LHV", 0, group="price"),
        Quantity("power_price", PER_MWH, "of the fans' power, and of that exported", 0, group="power_price"),
        Quantity("support_price", PER_TONNE, "of a mill's other fuels, in a blend", 0, group="support_price"),
        *MARGINS,
        _QUALITY,
    ]
    for kind, price in (_SECTION_PRICES | {kind: unit.price for kind, unit in UNIT_TYPES.items()}).items():
        settings += _terms(kind, price)
    for name, kind in layout.gas_path:  # each in place of its type's
        own = _terms(name, UNIT_TYPES[kind].price) if name not in UNIT_TYPES else []
        settings += [replace(quantity, default=None, group=quantity.name) for quantity in own]
    return [
        *(replace(quantity.within("optimize"), role=Role.OPTIONAL) for quantity in settings),
        Quantity("cost.total", ANNUAL, "fuel, surfaces, power and auxiliary steam"),
        Quantity("cost.power", ANNUAL, "the fans' power"),
        Quantity("cost.steam", ANNUAL, "a steam air heater's steam, as the fuel that would raise it"),
        Quantity("cost.fuel", ANNUAL, "fuel"),
        Quantity("cost.surfaces", ANNUAL, "capital recovery of the surfaces, less those that exist"),
        Quantity("cost.capital", NUMBER, "price of the surfaces, less those that exist"),
        Quantity("cost.power_sales", ANNUAL, "the power exported"),
        Quantity("cost.bagasse_sales", ANNUAL, "the surplus bagasse; below zero, the fuel bought"),
        Quantity("cost.support_fuel", ANNUAL, "a mill's other fuels, in a blend"),
        Quantity("cost.profit", ANNUAL, "the sales, less those fuels and the surfaces"),
    ]


def priced(spec: Spec) -> bool:
    return any(name.startswith("optimize.") and name.endswith("price") for name in spec.given)


def _setting(s: Scope, name: str) -> Expr:
    name = f"optimize.{name}"
    return s[name] if name in s.assembly.results else s.var(name)


def _has_its_own(s: Scope, table: str, key: str) -> bool:
    return table not in UNIT_TYPES and s.given(f"optimize.{table}.{key}")


def _added(s: Scope, table: str, size: Expr) -> Expr:
    """The size beyond what exists."""
    if not s.given(f"{table}.existing"):
        return size
    extra = larger(size - s.var(f"{table}.existing"), 0.0)
    # Only a superheater's need can pass through what exists, and Ipopt would circle a sharp corner there.
    return extra * extra / (extra + 0.01) if table == "superheater" else extra


def _power(s: Scope) -> Expr:
    fans = set(accounts.FANS)
    if not s.stated("optimize.power_price"):
        if "power.export" in s.assembly.results:
            s.note("there is no cost.profit, as the power has no price; give optimize.power_price")
        elif fans & s.spec.layout.tables:
            s.note("the fans' power is not in the cost; give optimize.power_price")
        return 0.0
    if (absent := sorted(fans - s.spec.layout.tables)) and "power.export" not in s.assembly.results:
        s.note(f"optimize.power_price pays only for the fans that the case has; add [{'] and ['.join(absent)}]")
    return s.define("power", accounts.fan_power(s) / 1000 * _setting(s, "hours") * _setting(s, "power_price"))


def _profit(s: Scope, worth: Expr) -> None:
    """`worth` is that of 1 kg/s of fuel over the year."""
    sold = s.define("power_sales", s["power.export"] / 1000 * _setting(s, "hours") * _setting(s, "power_price"))
    has = s.assembly.results
    sold += s.define("bagasse_sales", has.get("mill.bagasse_surplus", -s["fuel.flow"]) * worth)
    s.define("profit", sold - has.get("cost.support_fuel", 0.0) - s["surfaces"])


def _fuel(s: Scope, worth: Expr) -> Expr:
    if not s.spec.layout.blend or "mill.bagasse_surplus" not in s.assembly.results:
        if s.stated("optimize.support_price"):
            s.note("optimize.support_price is not used: it takes a blend, and a [mill] with its bagasse")
        return worth * s["fuel.flow"]
    bought, its_worth = s.model.mill.others, worth
    if s.stated("optimize.support_price"):
        its_worth = 3.6 * _setting(s, "hours") * _setting(s, "support_price")
    else:
        s.note("the other fuels are taken to cost what the bagasse does, tonne for tonne; give optimize.support_price")
    return worth * (s["fuel.flow"] - bought) + s.define("support_fuel", its_worth * bought)


def build(s: Scope) -> None:
    worth = 3.6 * _setting(s, "hours")
    if s.stated("optimize.oil_price"):
        worth = worth * s["fuel.lhv"] / OIL_HEATING_VALUE * _setting(s, "oil_price")
    else:
        worth = worth * _setting(s, "fuel_price")
    fuel = _fuel(s, worth)

    capital, annual, assumed = 0.0, 0.0, {}
    for table, kind in (*zip(_SECTION_PRICES, _SECTION_PRICES, strict=True), *s.spec.layout.gas_path):
        name = s.assembly.vocabulary.of(table, Role.SIZE)
        if name is None or name not in s.assembly.results:
            continue
        added = _added(s, table, s[name])
        owners = {key: table if _has_its_own(s, table, key) else kind for key in _TERMS}
        unit_price, exponent, reference, recovery = (_setting(s, f"{owner}.{key}") for key, owner in owners.items())
        # A thousandth of a square metre keeps the slope finite at no size.
        scaled = ((added + 1e-3) / reference) ** exponent - (1e-3 / reference) ** exponent
        price = unit_price * reference * scaled
        capital, annual = capital + price, annual + recovery * price
        if not s.given(f"optimize.{owners['price']}.price"):
            assumed[kind] = True
    s.define("capital", capital)
    steam = 0.0
    buys_steam = "steam_air_heater" in s.spec.layout.tables and not s.spec.layout.has_cycle
    if buys_steam and "efficiency.lhv" in s.assembly.results:
        useful = s["efficiency.lhv"] * s["fuel.flow"] * s["fuel.lhv"]
        steam = s.define("steam", fuel * s["steam_air_heater.duty"] / useful)
    s.define("total", s.define("fuel", fuel) + s.define("surfaces", annual) + _power(s) + steam)
    if "power.export" in s.assembly.results and s.stated("optimize.power_price"):
        _profit(s, worth)
    if assumed:
        s.note(f"no price is given for {', '.join(assumed)}: Barroso's, in US dollars, are used")
    is_retrofit = bool(s.assembly.vocabulary.having(Role.EXISTING, s.spec.given))
    if is_retrofit and s.spec.layout.has_sections and not s.given("furnace.existing"):
        s.note(
            "the steam generator's sections are priced as new here, but as built by `optimize`; so the totals differ"
        )
    if not s.spec.layout.has_sections:
        s.note("the steam generator has no sections, so its surfaces are not in the cost")


def unpriced(layout: Layout, objective: str, varied: Collection[str]) -> Iterator[str]:
    """Warnings of what a mill's optimum leaves out."""
    if layout.has_cycle and objective == "cost.total":
        yield 'cost.total does not count the power sold; for that, write maximize = "cost.profit" under [optimize]'
    if objective == "cost.profit" and any(name.startswith("steam.") and name != "steam.flow" for name in varied):
        yield (
            "a higher steam pressure or temperature costs nothing here but its surface; "
            "set the profit against the price of the pressure parts and the turbine"
        )
