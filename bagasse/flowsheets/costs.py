"""Barroso's annual cost, which is the fuel and the surfaces' capital, recovered year by year.

The fans' power and the auxiliary steam are added to it. A mill that exports power also has a profit.
Money is in the currency of the prices. In this module, a fuel's worth is the cost of burning 1 kg/s of
that fuel for a year.

`s` is a `Scope`: the handle through which a function adds to the model. `s["fuel.flow"]` reads a quantity, and
`s.define` adds a result. `s.note` adds a warning. A surface is a unit with a size, such as an economizer. The
sections are the furnace, the superheater and the bank. A retrofit is a case in which some surface already
exists.
"""

from collections.abc import Collection
from dataclasses import replace

from bagasse.flowsheets import accounts
from bagasse.messages import N_, AllOf, Level, Message, Name, Template
from bagasse.modelling.kinds import DIFFERENCE, DRYNESS, HOURS, MASS_SHARE, NUMBER, PER_MWH, PER_TONNE, VELOCITY, Kind
from bagasse.modelling.quantities import TINY, Quantity, Role, share
from bagasse.modelling.registry import UNIT_TYPES
from bagasse.modelling.scope import Scope
from bagasse.modelling.spec import Layout, Spec
from bagasse.properties.algebra import Expr, larger

OIL_HEATING_VALUE = 41_868.0  # kJ/kg
ANNUAL = Kind("plain number", "per year", examples="no unit")

_TONNES_PER_HOUR = 3.6  # in 1 kg/s
_KW_PER_MW = 1000
_HOURS_IN_LEAP_YEAR = 8784
_SECTION_PRICES = {"furnace": 134, "superheater": 87, "bank": 32}  # US dollars per m², Barroso's Table 2
_FURNACE_RECOVERY = 0.26  # share of the capital that is charged each year
_OTHER_RECOVERY = 0.28
_SIZE_OFFSET = 1e-3  # m²; added to a size, it keeps the slope of the price finite at no size
_CORNER_WIDTH = 0.01  # m², over which the corner of a superheater's added size is rounded

_NO_PROFIT_WITHOUT_POWER_PRICE = Template(
    "no-profit-without-power-price",
    Level.INPUT,
    N_("The {cost.profit} is not calculated, because the power has no price. Give the {optimize.power_price}."),
)
_FAN_POWER_NOT_PRICED = Template(
    "fan-power-not-priced",
    Level.INPUT,
    N_("The cost does not include the fans' power. Give the {optimize.power_price}."),
)
_POWER_PRICE_WITHOUT_FANS = Template(
    "power-price-without-fans",
    Level.INPUT,
    N_("The {optimize.power_price} applies only to the fans that the case has. To count all the fans, add {tables}."),
)
_SUPPORT_PRICE_UNUSED = Template(
    "support-price-unused",
    Level.INPUT,
    N_(
        "The {optimize.support_price} is not used. This price needs a blend of fuels. It also needs a [mill] table "
        "that gives the bagasse in % of the cane. Add the blend and the table, or remove the price."
    ),
)
_SUPPORT_FUEL_NOT_PRICED = Template(
    "support-fuel-not-priced",
    Level.INPUT,
    N_(
        "The fuels other than bagasse have no price. So a tonne of each is given the same cost as a tonne of "
        "bagasse. Give the {optimize.support_price}."
    ),
)
_SUPPORT_FUEL_PRICED_AS_OIL = Template(
    "support-fuel-priced-as-oil",
    Level.INPUT,
    N_(
        "The fuels other than bagasse have no price. So each is given the cost of the fuel oil that has the same heat. "
        "Give the {optimize.support_price}."
    ),
)
_DEFAULT_SURFACE_PRICES = Template(
    "default-surface-prices",
    Level.INPUT,
    N_(
        "The case has no price for the {surfaces:label}. So Barroso's prices are used, which are in US dollars. "
        "To use your own prices, give {prices:key}."
    ),
)
_SECTIONS_PRICED_AS_NEW = Template(
    "sections-priced-as-new",
    Level.INPUT,
    N_(
        "This cost counts the furnace, the superheater and the bank as new. "
        "`bagasse optimize` counts these surfaces as already built, so its total differs. "
        "To count them as built here, give the existing size of each surface, such as {furnace.existing:key}."
    ),
)
_STEAM_GENERATOR_NOT_PRICED = Template(
    "steam-generator-not-priced",
    Level.INPUT,
    N_(
        "The cost does not include the furnace, the superheater or the bank, because the case does not describe them. "
        "To include them, add a [furnace] table."
    ),
)
_TOTAL_COST_OMITS_SALES = Template(
    "total-cost-omits-power-sold",
    Level.INPUT,
    N_(
        "The {cost.total} does not count the power sold. "
        'To count those sales, write maximize = "cost.profit" under [optimize].'
    ),
)
_STEAM_CONDITIONS_NOT_PRICED = Template(
    "steam-conditions-not-priced",
    Level.MODEL,
    N_(
        "For a higher steam pressure or temperature, the cost includes only the extra heating surface. "
        "Compare the extra profit with the price of stronger pressure parts and of the turbine."
    ),
)


def _temperature_margin(name: str, meaning: str, default: float) -> Quantity:
    """Declare the least temperature difference that an optimum keeps from some limit."""
    return Quantity(name, DIFFERENCE, meaning, -500, 500, default)


MARGINS = (
    _temperature_margin("approach", "least temperature difference at an end of a surface", 10),
    _temperature_margin("steaming_margin", "least distance of an economizer's water from boiling", 20),
    _temperature_margin("dew_margin", "least distance of the gas from its dew point", 10),
    _temperature_margin("acid_margin", "the same, from its acid dew point", 0),
    _temperature_margin("metal_margin", "least distance of a tube's metal from its limit", 0),
    _temperature_margin(
        "saturation_margin", "least distance of a dryer's gas from saturation, and of its fuel from boiling", 2
    ),
    Quantity("erosion_margin", VELOCITY, "least distance of the gas's velocity from its erosion limit", -50, 50, 0),
    share(
        "least_excess_air", "where an optimum moves the air", MASS_SHARE, high=1000, default=20, ambiguous_up_to=2.99
    ),
)
_LEAST_QUALITY = share(
    "least_quality", "dry steam in the turbine's exhaust, beside a process", DRYNESS, default=88, ambiguous_up_to=1
)
_HOURS_AND_PRICES = (
    Quantity("hours", HOURS, "of operation a year", 0, _HOURS_IN_LEAP_YEAR, group="hours"),
    Quantity("fuel_price", PER_TONNE, "of the fuel as received, and of surplus bagasse", 0, group="price"),
    Quantity("oil_price", PER_TONNE, "of fuel oil, bought in place of the fuel's LHV", 0, group="price"),
    Quantity("power_price", PER_MWH, "of the fans' power, and of that exported", 0, group="power_price"),
    Quantity("support_price", PER_TONNE, "of a mill's other fuels, in a blend", 0, group="support_price"),
)
_COSTS = (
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
)


def margins(layout: Layout) -> tuple[Quantity, ...]:
    """Return the settings of the limits that an optimum keeps by default."""
    if layout.has_cycle:
        return (*MARGINS, _LEAST_QUALITY)
    return MARGINS


def _price_settings(surface: str, default_price: float | None) -> list[Quantity]:
    """Declare the four numbers that price a surface, or a type of surface."""
    recovery = _FURNACE_RECOVERY if surface == "furnace" else _OTHER_RECOVERY
    return [
        Quantity(f"{surface}.price", NUMBER, "per m² (a dryer: m³) at the reference size", 0, default=default_price),
        Quantity(f"{surface}.exponent", NUMBER, "capital grows as the size to this power", 0.1, 2, default=1),
        Quantity(f"{surface}.reference_size", NUMBER, "in m² (a dryer: m³)", TINY, default=1000),
        Quantity(f"{surface}.recovery", NUMBER, "share of the capital charged a year", 0, 2, recovery),
    ]


def quantities(layout: Layout) -> list[Quantity]:
    """Declare the numbers under `[optimize]`, and the costs."""
    settings = [*_HOURS_AND_PRICES, *MARGINS, _LEAST_QUALITY]
    for section, price in _SECTION_PRICES.items():
        settings += _price_settings(section, price)
    for type_name, unit_type in UNIT_TYPES.items():
        settings += _price_settings(type_name, unit_type.price)
    for table in layout.path:
        if table in UNIT_TYPES:
            continue
        # A unit with a name of its own may have its own prices. They have no defaults, as its type's then apply.
        for quantity in _price_settings(table, None):
            settings.append(replace(quantity, default=None, group=quantity.name))

    optional_settings = [replace(quantity.within("optimize"), role=Role.OPTIONAL) for quantity in settings]
    return [*optional_settings, *_COSTS]


def priced(spec: Spec) -> bool:
    """Tell whether a case gives any price, and so has costs."""
    return any(name.startswith("optimize.") and name.endswith("price") for name in spec.given)


def build(s: Scope) -> None:
    """Add the annual costs to the model, and the profit if the case sells power."""
    fuel_cost = _fuel_cost(s)
    surface_cost = _surface_cost(s)
    steam_cost = _auxiliary_steam_cost(s, fuel_cost)
    s.define("fuel", fuel_cost)
    s.define("surfaces", surface_cost)
    power_cost = _fan_power_cost(s)
    s.define("total", s["fuel"] + s["surfaces"] + power_cost + steam_cost)
    if "power.export" in s.assembly.results and s.stated("optimize.power_price"):
        _define_profit(s)
    _note_default_prices(s)
    _note_price_of_sections(s)


def _setting(s: Scope, key: str) -> Expr:
    """Return the variable of a number under `[optimize]`. It is added to the model when it is first needed."""
    name = f"optimize.{key}"
    if name in s.assembly.results:
        return s[name]
    return s.var(name)


def _worth(s: Scope, table: str) -> Expr:
    """Return the cost of burning 1 kg/s of a fuel for a year. `table` is "fuel", or one fuel of a blend.

    If the case gives an oil price, the fuel costs as much as the oil that has the same heat.
    """
    tonnes = _TONNES_PER_HOUR * _setting(s, "hours")
    if s.stated("optimize.oil_price"):
        tonnes_of_oil = tonnes * s[f"{table}.lhv"] / OIL_HEATING_VALUE
        return tonnes_of_oil * _setting(s, "oil_price")
    return tonnes * _setting(s, "fuel_price")


def _fuel_cost(s: Scope) -> Expr:
    """Return the annual cost of the fuel.

    A mill may burn support fuels, such as cane trash, besides its own bagasse. They may have their own price.
    """
    at_one_price = _worth(s, "fuel") * s["fuel.flow"]
    has_support_fuel = bool(s.spec.layout.blend) and "mill.bagasse_surplus" in s.assembly.results
    if not has_support_fuel:
        if s.stated("optimize.support_price"):
            s.note(_SUPPORT_PRICE_UNUSED())
        return at_one_price

    support_flow = s.model.mill.others
    bagasse_cost = _worth(s, s.model.mill.own_fuel) * (s["fuel.flow"] - support_flow)
    if s.stated("optimize.support_price"):
        support_cost = _TONNES_PER_HOUR * _setting(s, "hours") * _setting(s, "support_price") * support_flow
    else:
        support_cost = at_one_price - bagasse_cost
        s.note(_SUPPORT_FUEL_PRICED_AS_OIL() if s.stated("optimize.oil_price") else _SUPPORT_FUEL_NOT_PRICED())
    return bagasse_cost + s.define("support_fuel", support_cost)


def _priced_surfaces(s: Scope) -> list[tuple[str, str, str]]:
    """List the surfaces that have a size in the model. Each comes as its table, its type and the name of its size."""
    sections = [(section, section) for section in _SECTION_PRICES]
    surfaces = []
    for table, type_name in (*sections, *s.spec.layout.gas_path):
        size_name = s.assembly.vocabulary.of(table, Role.SIZE)
        if size_name is not None and size_name in s.assembly.results:
            surfaces.append((table, type_name, size_name))
    return surfaces


def _price_key(s: Scope, table: str, type_name: str, key: str) -> str:
    """Return the key under `[optimize]` that holds one of a surface's price settings.

    A unit with a name of its own may have its own setting, such as "hot_economizer.price". If the case does not
    give that, the setting of the unit's type applies, such as "economizer.price".
    """
    if table not in UNIT_TYPES and s.given(f"optimize.{table}.{key}"):
        return f"{table}.{key}"
    return f"{type_name}.{key}"


def _surface_cost(s: Scope) -> Expr:
    """Define the capital of all the surfaces, and return the part of it that is charged each year."""
    total_capital: Expr = 0.0
    annual_cost: Expr = 0.0
    for table, type_name, size_name in _priced_surfaces(s):
        size = _added_size(s, table, s[size_name])
        price = _setting(s, _price_key(s, table, type_name, "price"))
        exponent = _setting(s, _price_key(s, table, type_name, "exponent"))
        reference_size = _setting(s, _price_key(s, table, type_name, "reference_size"))
        recovery = _setting(s, _price_key(s, table, type_name, "recovery"))

        # This is (size / reference size) to the exponent, shifted a little so that its slope is finite at zero.
        scale = ((size + _SIZE_OFFSET) / reference_size) ** exponent - (_SIZE_OFFSET / reference_size) ** exponent
        capital = price * reference_size * scale
        total_capital = total_capital + capital
        annual_cost = annual_cost + recovery * capital
    s.define("capital", total_capital)
    return annual_cost


def _added_size(s: Scope, table: str, size: Expr) -> Expr:
    """Return the part of a surface's size that is not built yet."""
    if not s.given(f"{table}.existing"):
        return size
    added = larger(size - s.var(f"{table}.existing"), 0.0)
    if table == "superheater":
        # Only a superheater may need less area than exists. The cost has a sharp corner at the existing size,
        # where Ipopt would not converge. So that corner is rounded.
        return added * added / (added + _CORNER_WIDTH)
    return added


def _auxiliary_steam_cost(s: Scope, fuel_cost: Expr) -> Expr:
    """Return the annual cost of a steam air heater's steam, as the fuel that would raise it.

    In a mill's cycle this steam comes from the boiler itself, so the fuel's cost already holds it.
    """
    buys_steam = "steam_air_heater" in s.spec.layout.tables and not s.spec.layout.has_cycle
    if not buys_steam or "efficiency.lhv" not in s.assembly.results:
        return 0.0
    useful_heat = s["efficiency.lhv"] * s["fuel.flow"] * s["fuel.lhv"]
    return s.define("steam", fuel_cost * s["steam_air_heater.duty"] / useful_heat)


def _power_worth(s: Scope, power: Expr) -> Expr:
    """Return what a power in kW is worth over a year."""
    return power / _KW_PER_MW * _setting(s, "hours") * _setting(s, "power_price")


def _fan_power_cost(s: Scope) -> Expr:
    """Return the annual cost of the fans' power. Warn if the case lacks the price, or lacks a fan."""
    exports_power = "power.export" in s.assembly.results
    has_a_fan = any(fan in s.spec.layout.tables for fan in accounts.FANS)
    if not s.stated("optimize.power_price"):
        if exports_power:
            s.note(_NO_PROFIT_WITHOUT_POWER_PRICE())
        elif has_a_fan:
            s.note(_FAN_POWER_NOT_PRICED())
        return 0.0

    missing_fans = [fan for fan in accounts.FANS if fan not in s.spec.layout.tables]
    if missing_fans and not exports_power:
        s.note(_POWER_PRICE_WITHOUT_FANS(tables=AllOf(f"[{fan}]" for fan in missing_fans)))
    return s.define("power", _power_worth(s, accounts.fan_power(s)))


def _define_profit(s: Scope) -> None:
    """Define the sales of power and of bagasse, and the profit. A plant with no bagasse of its own buys its fuel."""
    results = s.assembly.results
    power_sales = s.define("power_sales", _power_worth(s, s["power.export"]))
    if "mill.bagasse_surplus" in results:
        bagasse_sales = s.define("bagasse_sales", s["mill.bagasse_surplus"] * _worth(s, s.model.mill.own_fuel))
    else:
        bagasse_sales = s.define("bagasse_sales", -s["fuel"])
    support_cost = results.get("cost.support_fuel", 0.0)
    outside_steam_cost = results.get("cost.steam", 0.0)  # of a steam air heater that no power house feeds
    s.define("profit", power_sales + bagasse_sales - support_cost - outside_steam_cost - s["surfaces"])


def _note_default_prices(s: Scope) -> None:
    """Warn of the types of surface for which the case gives no price."""
    unpriced_types = []
    for table, type_name, _ in _priced_surfaces(s):
        price_key = _price_key(s, table, type_name, "price")
        if not s.given(f"optimize.{price_key}") and type_name not in unpriced_types:
            unpriced_types.append(type_name)
    if unpriced_types:
        surfaces = AllOf(Name(type_name) for type_name in unpriced_types)
        prices = AllOf(Name(f"optimize.{type_name}.price") for type_name in unpriced_types)
        s.note(_DEFAULT_SURFACE_PRICES(surfaces=surfaces, prices=prices))


def _note_price_of_sections(s: Scope) -> None:
    """Warn if the steam generator's sections are not in the cost, or if a retrofit prices them as new."""
    is_retrofit = bool(s.assembly.vocabulary.having(Role.EXISTING, s.spec.given))
    has_sections = s.spec.layout.has_sections
    if not has_sections and not is_retrofit:  # a retrofit does not buy the steam generator
        s.note(_STEAM_GENERATOR_NOT_PRICED())
    if has_sections and is_retrofit and not s.given("furnace.existing"):
        s.note(_SECTIONS_PRICED_AS_NEW())


def omitted_cost_warnings(layout: Layout, objective: str, varied: Collection[str]) -> list[Message]:
    """Warn of the costs or the sales that a mill's objective does not count.

    `varied` are the inputs that the optimiser moves.
    """
    warnings = []
    if layout.has_cycle and objective == "cost.total":
        warnings.append(_TOTAL_COST_OMITS_SALES())
    varies_steam_state = any(name.startswith("steam.") and name != "steam.flow" for name in varied)
    if objective == "cost.profit" and varies_steam_state:
        warnings.append(_STEAM_CONDITIONS_NOT_PRICED())
    return warnings
