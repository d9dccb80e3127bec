"""Casing: the heat lost through the steam generator's outer walls, and the unaccounted loss of a test.

**Equations.** You can give the radiation loss. Or the program calculates the loss in one of three ways:

| From | Loss | Symbols |
|---|---|---|
| Measured walls | Σ A·[h·(T − Tₐ) + ε·σ·(T⁴ − Tₐ⁴)] | The wall has area A and temperature T. The air is at Tₐ. |
| `"barroso"` | (Dₙ/D)·√(100/Dₙ) % of the LHV input | D is the steam flow and Dₙ the nominal flow, in t/h. |
| `"size"` | C·Q^0.7 MW | Q is the rated output, in MW. |

**Assumptions.** A loss given in % keeps the same % at every load. A loss given in kW, as `radiation_heat`, grows in %
when the load falls. `bagasse size` writes the loss as `radiation_heat`.

**Source.** The `"barroso"` curve is Eq. 14 of Barroso et al. The `"size"` curve comes from EN 12952-15, with C =
0.022 as quoted by the ClaRa library. The papers read the loss from the chart of the American Boiler Manufacturers
Association (ABMA).
"""

from pyomo.core import Constraint, Expression

from bagasse.errors import InputError
from bagasse.messages import N_, Level, Span, Template
from bagasse.modelling.kinds import (
    AREA,
    COEFFICIENT,
    FLOW,
    NUMBER,
    OF_HHV,
    OF_LHV,
    POWER,
    TEMPERATURE,
    WORD,
)
from bagasse.modelling.quantities import TINY, Quantity, share, temperature
from bagasse.modelling.scope import Scope
from bagasse.properties.algebra import Expr, sqrt
from bagasse.properties.constants import STEFAN_BOLTZMANN

QUANTITIES = (
    share(
        "radiation_loss",
        "heat lost through the casing, of LHV input",
        OF_LHV,
        high=50,
        default=0,
        group="casing",
        siblings=("radiation_loss_hhv",),
    ),
    share("radiation_loss_hhv", "heat lost through the casing, of HHV input", OF_HHV, high=50, group="casing"),
    Quantity("radiation_heat", POWER, "heat lost through the casing; it stays the same at any load", 0, group="casing"),
    Quantity("radiation", WORD, "the radiation loss from a curve", group="casing", words=("barroso", "size")),
    Quantity("nominal_flow", FLOW, "rated steam flow, for the curves", TINY, follows="steam.flow"),
    Quantity("radiation_coefficient", NUMBER, "C of the size curve", 0, 1, default=0.022),
    share(
        "unaccounted_loss",
        "loss that no other line explains, of LHV input; none unless given",
        OF_LHV,
        low=-50,
        high=50,
        group="unaccounted",
        siblings=("unaccounted_loss_hhv",),
    ),
    share(
        "unaccounted_loss_hhv",
        "loss that no other line explains, of HHV input",
        OF_HHV,
        low=-50,
        high=50,
        group="unaccounted",
    ),
)
WALL = (
    Quantity("area", AREA, "outer surface", 0, group="area"),
    temperature("temperature", "outer surface", high=600, group="temperature"),
    Quantity("emissivity", NUMBER, "emissivity of the outer surface", 0, 1, default=0.9),
    Quantity("convection", COEFFICIENT, "film coefficient to the air; about 5 in still air", 0, 200, default=5),
)
_CURVE_FLOWS = (20 / 3.6, 50 / 3.6)  # kg/s, between which Barroso checked his curve

_WALL_BELOW_AMBIENT = Template(
    "wall-colder-than-air",
    Level.INPUT,
    N_(
        "The wall is at {surface}, which is colder than the air at {ambient}. "
        "Check {table.temperature:key} and the {air.temperature}."
    ),
)
_NO_REAL_FLOWS = Template(
    "radiation-needs-flows",
    Level.INPUT,
    N_(
        "A radiation loss from walls, from a curve or in kW needs the boiler's real flows. "
        "Give the steam's flow, pressure and temperature. "
        "Or give the loss in % ({steam_generator.radiation_loss:key})."
    ),
)
_WALLS_NOT_USED = Template(
    "wall-tables-not-used",
    Level.INPUT,
    N_(
        "The [wall.*] tables are not used, because [steam_generator] also gives a radiation loss. "
        "To use the walls, remove the radiation loss from [steam_generator]."
    ),
)
_OUTSIDE_CURVE = Template(
    "outside-radiation-curve",
    Level.MODEL,
    N_(
        "The steam flow is {flow}, but Barroso's radiation curve was checked only from {valid}. "
        "So the radiation loss is less certain. "
        "If you know the loss, give it ({steam_generator.radiation_loss:key})."
    ),
    brief="outside the fit",
)


def barroso_loss(steam: Expr, nominal: Expr) -> Expr:
    """Eq. 14 of Barroso et al., as a fraction of LHV input. Flows are in kg/s.

    >>> round(100 * barroso_loss(12.5, 12.5), 2)
    1.49
    """
    return nominal / steam * sqrt(100 / (3.6 * nominal)) / 100


def _walls(s: Scope) -> Expr:
    """Σ A·[h·(T − Tₐ) + ε·σ·(T⁴ − Tₐ⁴)] in kW."""
    ambient, total = s["air.temperature"], 0.0
    for table in s.spec.layout.family("wall"):
        wall = s.inner(table)
        t = wall.var("temperature")
        radiated = wall.var("emissivity") * STEFAN_BOLTZMANN * (t**4 - ambient**4)
        total += wall.var("area") * (wall.var("convection") * (t - ambient) + radiated)
        wall.refuse_if_negative(
            t - ambient, _WALL_BELOW_AMBIENT, surface=(t, TEMPERATURE), ambient=(ambient, TEMPERATURE)
        )
    return total


def _loss(s: Scope, key: str) -> Expr:
    """A loss that may be given on either heating value."""
    loss = s.var(key)
    s.define(f"{key}_hhv", loss * s["fuel.lhv"] / s["fuel.hhv"])
    return loss * s.model.fuel.heat_input


def build(s: Scope) -> Expr:
    """Add the losses to the steam generator. Returns their sum in kW."""
    b, spec, heat_input = s.block, s.spec, s.model.fuel.heat_input
    b.radiated = Expression(expr=_loss(s, "radiation_loss"))
    s.bind("radiation_heat", b.radiated)
    if s.stated("radiation_loss", "radiation_loss_hhv"):
        s.record("radiation_heat")  # the casing is as hot at any load
    has_unaccounted = s.stated("unaccounted_loss", "unaccounted_loss_hhv")
    b.unaccounted = Expression(expr=_loss(s, "unaccounted_loss") if has_unaccounted else 0.0)

    curve, has_walls = s.word("radiation"), bool(spec.layout.family("wall"))
    has_size = s.stated("steam.flow", "fuel.flow", "feedwater.flow", *(f"{part}.flow" for part in spec.layout.blend))
    if (curve and not (has_size and spec.has_water)) or (
        (has_walls or s.given("radiation_heat")) and not has_size and spec.layout.is_test
    ):
        raise InputError(_NO_REAL_FLOWS())
    if has_walls and not s.follow("radiation_loss", _walls(s) / heat_input):
        s.note(_WALLS_NOT_USED().about(s.table))
    if curve:
        steam, nominal = s["steam.flow"], s.var("nominal_flow")
        s.follow("nominal_flow", steam)
        s.record("nominal_flow")  # or it would follow the load
        if curve == "barroso":
            loss = barroso_loss(steam, nominal)
            low, high = _CURVE_FLOWS
            s.warn_if_negative(
                (steam - low) * (high - steam), _OUTSIDE_CURVE, flow=(steam, FLOW), valid=Span(low, high, FLOW)
            )
        else:  # EN 12952-15's C·Q^0.7, with the rated output Q in MW
            rated = nominal * (b.steam_out.enthalpy - s.model.feedwater.water_out.enthalpy) / 1000
            loss = 1000 * s.var("radiation_coefficient") * rated**0.7 / heat_input
        b.radiation_curve = Constraint(expr=s["radiation_loss"] == loss)
    return b.radiated + b.unaccounted
