"""Combustion: dry fuel burns with its stoichiometric air.

**Equations.** The fuel and the air become gas and refuse, with no loss of heat. The refuse is the ash and the unburnt
carbon. Unburnt carbon and CO leave some oxygen unused, and this oxygen stays in the gas. The fuel's moisture and the
excess air join the gas in the next step, [mixing](#mixing).

**Assumptions.** The refuse leaves at `ash_temperature`, which is 25 °C by default. Sulfur burns to SO₂, and the
fuel's nitrogen leaves as N₂. Wienese says that a grate can take air at up to 250 °C, or up to 150 °C with coal.
A warning appears if the fuel reaches the furnace with more than 55 % moisture. Accounts from mills put the start of
combustion trouble there.

**Source.** Sosa-Arnao and Nebra. They divide the flame into combustion and mixing, to show where exergy is lost.
"""

from pyomo.core import Constraint

from bagasse.messages import N_, Level, Template
from bagasse.modelling import streams
from bagasse.modelling.kinds import MASS_SHARE, OF_HHV, OF_LHV, PERCENT, TEMPERATURE
from bagasse.modelling.quantities import EXERGY_DESTROYED, share, temperature
from bagasse.modelling.scope import Scope
from bagasse.models.fuel import coal_share
from bagasse.properties import fuel
from bagasse.properties.algebra import Expr, where
from bagasse.properties.constants import T0

QUANTITIES = (
    share(
        "unburnt_loss",
        "unburnt carbon, of LHV input",
        OF_LHV,
        high=50,
        default=0,
        group="unburnt",
        siblings=("unburnt_loss_hhv",),
    ),
    share("unburnt_loss_hhv", "unburnt carbon, of HHV input", OF_HHV, high=50, group="unburnt"),
    share("carbon_in_ash", "carbon in the refuse", MASS_SHARE, group="unburnt", typical=10),
    share("co_fraction", "CO/(CO + CO₂) of the carbon burnt", MASS_SHARE, high=50, default=0, group="co"),
    temperature("ash_temperature", "refuse as it leaves", high=1500, default=25, typical=25),
    temperature("temperature", "flame of dry fuel and stoichiometric air, without dissociation"),
    EXERGY_DESTROYED,
)
_SOME_COAL = 0.1  # of the heat: from there on, coal lies on the grate
REFUSE_POINT = (
    share("share", "share of the fuel's ash that leaves here", MASS_SHARE, default=100),
    share("carbon", "carbon in the refuse here", MASS_SHARE, high=99, group="carbon"),
    temperature("temperature", "refuse here", high=1500, default=25, typical=25),
)
_HOTTEST_AIR = 523.15  # K, that a grate takes
_HOTTEST_AIR_WITH_COAL = 423.15  # K
_WETTEST_FUEL = 0.55  # moisture at the furnace, past which bagasse may not burn
_ROUNDING = 1e-9

_REFUSE_NOT_USED = Template(
    "refuse-carbon-not-used",
    Level.INPUT,
    N_(
        "The carbon in the [refuse.*] tables is not used, because [combustion] gives the unburnt carbon too. "
        "To use those tables, remove the unburnt carbon from [combustion]."
    ),
)
_TOO_MUCH_UNBURNT = Template(
    "more-unburnt-than-carbon",
    Level.INPUT,
    N_(
        "The unburnt carbon would be {share} of the fuel's carbon, which is impossible. "
        "Check the carbon in the ash ({combustion.carbon_in_ash:key}), or the unburnt loss "
        "({combustion.unburnt_loss:key})."
    ),
)
_HOT_AIR = Template(
    "air-too-hot-for-grate",
    Level.PLANT,
    N_(
        "The air may overheat the grate. The air arrives at {temperature}. "
        "With this fuel, a grate can take air at up to about {limit}. "
        "Give the air heater a lower air outlet temperature (air_out). "
        'If the air heater\'s size is fixed, also write bypass = "free" in its table.'
    ),
    brief="hot air",
)
_MAY_NOT_BURN = Template(
    "wet-fuel-may-not-burn",
    Level.PLANT,
    N_(
        "The fuel reaches the furnace with {moisture} moisture. Bagasse with more than {limit} moisture may not burn "
        "steadily. The model does not predict this, so the results may be too good. "
        "Check the moisture, dry the bagasse, or add a drier fuel."
    ),
    brief="wet fuel may not burn",
)


def unburnt_loss(s: Scope, carbon_in_ash: Expr) -> Expr:
    """The share of the LHV that is lost when the refuse holds this share of carbon."""
    ash = s["fuel.ash"] * (1 - s["fuel.moisture"])
    return ash * carbon_in_ash / (1 - carbon_in_ash) * fuel.CARBON_HEATING_VALUE / s["fuel.lhv"]


def _refuse(s: Scope) -> None:
    b = s.block
    refuse, loss = streams.refuse_stream(s, "refuse_out"), s.var("unburnt_loss")
    if s.stated("unburnt_loss_hhv"):
        s.define("unburnt_loss_hhv", loss * s["fuel.lhv"] / s["fuel.hhv"])
    s.bind("ash_temperature", refuse.temperature)
    b.ash_balance = Constraint(expr=refuse.ash == b.fuel_in.dry * s["fuel.ash"])
    b.unburnt_carbon = Constraint(expr=refuse.carbon == loss * s.model.fuel.heat_input / fuel.CARBON_HEATING_VALUE)
    if s.given("carbon_in_ash"):
        b.unburnt_from_refuse = Constraint(expr=loss == unburnt_loss(s, s.var("carbon_in_ash")))
    else:
        s.define("carbon_in_ash", refuse.carbon / (refuse.mass + 1e-30))
    points = [s.inner(table) for table in s.spec.layout.family("refuse")]
    if points:
        total = sum(point.var("share") for point in points)
        masses = [point["share"] / total / (1 - point.var("carbon")) for point in points]  # per kg of ash
        if not s.follow("unburnt_loss", unburnt_loss(s, 1 - 1 / sum(masses))):
            s.note(_REFUSE_NOT_USED())
        heat = sum(mass * point.var("temperature") for mass, point in zip(masses, points, strict=True))
        s.follow("ash_temperature", heat / sum(masses))


def build(s: Scope) -> None:
    b, supply = s.block, s.model.fuel
    fuel_in, air_in = streams.fuel_stream(s, "fuel_in"), streams.gas_inlet(s, "air_in", "air")
    gas_out = streams.gas_outlet(s, "gas_out", air_in.pressure)
    air_out = streams.gas_outlet(s, "air_out", air_in.pressure, "air")
    moisture_out = streams.fuel_stream(s, "moisture_out")
    _refuse(s)

    elements = {name: fuel_in.dry * part for name, part in supply.matter.analysis.items()}
    used = 1 / (1 + s["air.excess"])
    air = {species: used * n for species, n in streams.moles(air_in).items()}
    products = fuel.products(elements, air, b.refuse_out.carbon, s.var("co_fraction"))
    b.mass_balance = streams.species_balance(gas_out, products)
    b.excess_air_balance = streams.species_balance(air_out, {k: air_in.moles[k] - air[k] for k in air})
    b.moisture_balance = Constraint(expr=moisture_out.water == fuel_in.water)
    b.all_dry_matter_burns = Constraint(expr=moisture_out.dry == 0)
    b.excess_air_passes = Constraint(expr=air_out.temperature == air_in.temperature)
    b.moisture_passes = Constraint(expr=moisture_out.temperature == fuel_in.temperature)
    streams.balance(s, [fuel_in, air_in], [gas_out, air_out, moisture_out, b.refuse_out])

    s.bind("temperature", gas_out.temperature)
    s.start(gas_out.temperature, T0 + 2100)
    unburnt = b.refuse_out.carbon / elements["carbon"]
    s.refuse_if_negative(1 - unburnt, _TOO_MUCH_UNBURNT, share=(unburnt, PERCENT))
    moisture = fuel_in.water / fuel_in.mass
    s.warn_if_negative(
        _WETTEST_FUEL + _ROUNDING - moisture,
        _MAY_NOT_BURN,
        moisture=(moisture, PERCENT),
        limit=(_WETTEST_FUEL, PERCENT),
    )
    limit = where(coal_share(s) >= _SOME_COAL, _HOTTEST_AIR_WITH_COAL, _HOTTEST_AIR)
    s.warn_if_negative(
        limit - air_in.temperature, _HOT_AIR, temperature=(air_in.temperature, TEMPERATURE), limit=(limit, TEMPERATURE)
    )
