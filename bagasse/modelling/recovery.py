"""What the units after the steam generator share on their gas side."""

from typing import Any, NamedTuple

from pyomo.core import Constraint

from bagasse.messages import N_, Level, Measure, Template
from bagasse.modelling import streams
from bagasse.modelling.kinds import DIFFERENCE, TEMPERATURE
from bagasse.modelling.quantities import EXERGY_DESTROYED, Role, share, temperature
from bagasse.modelling.scope import Scope
from bagasse.properties import fuel, gas, water
from bagasse.properties.algebra import Expr, larger
from bagasse.properties.constants import LATENT_HEAT, P0, T0

QUANTITIES = (
    temperature("gas_in", "gas entering"),
    temperature("gas_out", "gas leaving", group="outlet", role=Role.FALLS_WITH_SIZE),
    share("heat_loss", "lost to the surroundings, as a share of the heat that the gas gives", high=90, default=0),
    EXERGY_DESTROYED,
)
WALL = temperature("wall_temperature", "tube wall at the cold end")

_CORROSION_MARGIN = 10  # K by which a wall should stay above a dew point
_LEAST_START_COOLING = 5.0  # K
_SATURATION_BOUNDS = (274.0, 400.0)  # K

_BELOW_DEW_POINT = Template(
    "gas-below-dew-point",
    Level.MODEL,
    N_(
        "The gas would leave at {gas}, below its dew point of {dew_point}. The model cannot condense the water in "
        "the gas. Raise the gas outlet temperature, or take less heat from the gas."
    ),
)
_PAST_SATURATION = Template(
    "gas-past-saturation",
    Level.PLANT,
    N_(
        "The gas would leave at {gas}, but the gas becomes saturated with water at {saturation}. "
        "Evaporation cannot cool the gas further. "
        "Raise the gas outlet temperature ({table.gas_out:key}), or ask for less evaporation."
    ),
)
_WALL_NEAR_DEW_POINT = Template(
    "wall-near-dew-point",
    Level.PLANT,
    N_(
        "Water may condense on the tubes and corrode them. The tube wall is at {wall}. "
        "The wall should be at least {least}, which is {margin} above the gas's dew point. "
        "For an economizer, raise the {feedwater.temperature}. "
        "For an air heater, warm the air first, with a [steam_air_heater]."
    ),
    brief="wall near dew point",
)
_WALL_NEAR_ACID_DEW_POINT = Template(
    "wall-near-acid-dew-point",
    Level.PLANT,
    N_(
        "Acid may condense on the tubes and corrode them. The tube wall is at {wall}. "
        "The wall should be at least {least}, which is {margin} above the acid dew point. "
        "For an economizer, raise the {feedwater.temperature}. "
        "For an air heater, warm the air first, with a [steam_air_heater]."
    ),
    brief="wall near acid dew point",
)
_KEEP_ABOVE_DEW_POINT = Template(
    "keep-above-dew-point",
    Level.INFO,
    N_("The gas must leave at least {least} above its dew point ({setting:key})."),
)
_KEEP_ABOVE_ACID_DEW_POINT = Template(
    "keep-above-acid-dew-point",
    Level.INFO,
    N_("The gas must leave at least {least} above its acid dew point ({setting:key})."),
)


class WetSolid(NamedTuple):
    """A wet solid that meets a gas."""

    heat_capacity: Expr  # kW/K
    temperature: Expr


def gas_side(s: Scope) -> tuple[Any, Any]:
    """Add a unit's gas inlet and gas outlet, and return the two streams."""
    gas_in = streams.gas_inlet(s, "gas_in")
    gas_out = streams.gas_outlet(s, "gas_out", gas_in.pressure)
    s.bind("gas_in", gas_in.temperature)
    s.bind("gas_out", gas_out.temperature)
    return gas_in, gas_out


def start_cooling(s: Scope, gas_in: Any, gas_out: Any, cold: Expr) -> None:
    """Have the solver start the gas outlet a third of the way down to `cold`, the cold stream's temperature."""
    cooling = larger((gas_in.temperature - cold) / 3, _LEAST_START_COOLING)
    s.start(gas_out.temperature, gas_in.temperature - cooling)


def adiabatic_saturation(s: Scope, gas_in: Any, solid: WetSolid | None = None, makeup: Any = None) -> Expr:
    """Add the adiabatic saturation temperature of a gas to the model, and return it.

    In cooling to that temperature, the gas gives just the heat that evaporates enough water to
    saturate it. A wet `solid` that arrives warmer than that gives its heat too. If the water is a `makeup`
    stream, the gas must also warm the water from that stream's temperature.
    """
    t = s.var("saturation", _SATURATION_BOUNDS)
    moles = streams.moles(gas_in)

    heat_from_gas = gas_in.sensible - gas.sensible_heat(moles, t)
    heat_from_solid = 0.0
    if solid is not None:
        heat_from_solid = solid.heat_capacity * larger(solid.temperature - t, 0.0)
    if makeup is None:
        heat_in_water = fuel.MOISTURE_SPECIFIC_HEAT * (t - T0)
    else:
        heat_in_water = makeup.enthalpy - water.liquid_enthalpy(T0, P0)
    latent_per_kg = LATENT_HEAT - heat_in_water
    latent_per_kmol = gas.sensible_heat({"H2O": 1.0}, t) + gas.MOLAR_MASS["H2O"] * latent_per_kg

    vapour = moles["H2O"] + (heat_from_gas + heat_from_solid) / latent_per_kmol
    vapour_share = vapour / (vapour + sum(gas.dry(moles).values()))
    s.block.adiabatic_saturation = Constraint(expr=water.saturation_pressure(t) / gas_in.pressure == vapour_share)
    return t


def check_saturation(s: Scope, leaving: Expr, saturation: Expr) -> None:
    """Refuse gas that evaporation would have to cool below its adiabatic saturation temperature."""
    s.refuse_if_negative(
        leaving - saturation, _PAST_SATURATION, gas=(leaving, TEMPERATURE), saturation=(saturation, TEMPERATURE)
    )


def check_dew_point(s: Scope, stream: Any) -> None:
    """Refuse gas that is below its dew point, because the model does not condense it."""
    dew_point = gas.dew_point(streams.moles(stream), stream.pressure)
    s.refuse_if_negative(
        stream.temperature - dew_point,
        _BELOW_DEW_POINT,
        gas=(stream.temperature, TEMPERATURE),
        dew_point=(dew_point, TEMPERATURE),
    )


def keep_from_corroding(s: Scope, stream: Any, waived_by: str = "") -> tuple[Expr, Expr]:
    """Have an optimum keep a gas above its water dew point and its acid dew point, and return the two.

    These limits still apply if the optimum shrinks the unit to nothing, so they name no owner. The
    last unit's limits therefore protect the stack. The limit on the water dew point is dropped if
    the case itself limits the quantity `waived_by` to no more than the dew margin.
    """
    moles = streams.moles(stream)
    dew_point = gas.dew_point(moles, stream.pressure)
    acid_dew_point = gas.acid_dew_point(moles, stream.pressure, s["stack.so3_conversion"])
    s.clearance(_KEEP_ABOVE_DEW_POINT, "dew_margin", stream.temperature - dew_point, owner="", waived_by=waived_by)
    s.clearance(_KEEP_ABOVE_ACID_DEW_POINT, "acid_margin", stream.temperature - acid_dew_point, owner="")
    return dew_point, acid_dew_point


def check_cold_end(s: Scope, gas_out: Any, wall: Expr) -> None:
    """Check an exchanger's gas against its dew points, and warn if the `wall` is cold enough to corrode."""
    check_dew_point(s, gas_out)
    water_dew_point, acid_dew_point = keep_from_corroding(s, gas_out)
    s.define("wall_temperature", wall)
    warnings = {_WALL_NEAR_DEW_POINT: water_dew_point, _WALL_NEAR_ACID_DEW_POINT: acid_dew_point}
    for template, dew_point in warnings.items():
        s.warn_if_negative(
            wall - dew_point - _CORROSION_MARGIN,
            template,
            wall=(wall, TEMPERATURE),
            least=(dew_point + _CORROSION_MARGIN, TEMPERATURE),
            margin=Measure(_CORROSION_MARGIN, DIFFERENCE),
        )
