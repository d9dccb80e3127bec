"""Furnace: the flame radiates to walls of boiling water.

**Equations.** The heat that the walls take is

    duty = F·A·[σ·(T⁴ − Tw⁴) + 39.7 W/m² K·(T − Tw)]

F is the exchange factor, and A is the area. T is the temperature of the gas at the furnace's exit. Tw is the boiling
point of the water.

If you give a `width` and a `depth`, the furnace is a box. A is then the area of the walls and the roof, minus the
`exit_area`. The exchange factor is then

    F = cleanliness / (1/0.9 + 1/[ε·(1 + r·(1 − ε))] − 1)

Here 0.9 is the emissivity of the walls, and ε is the emissivity of the gas. The beam length for ε is 3.6 × the volume
of the box ÷ its whole inside area. The floor takes no heat, and only radiates heat back. r is the floor's area
divided by the rest of the inside area. Each m² of the exit radiates F·σ·(T⁴ − Tw⁴) to the superheater.

**Assumptions.** The gas in the furnace is well mixed. The whole casing loss is taken from the furnace. The heat
release is calculated on the LHV.

If you give no dimensions, F is constant. The default F is a typical value from Lobo and Evans, for oil and gas
flames. If you give the dimensions, ε ignores the radiation of soot and of burning char. We know no constants for
bagasse, so calibrate F or `cleanliness` if you can.

**Source.** The method comes from Lobo and Evans, as given in Eq. 19.10 of the book *Process Heat Transfer*. Wienese
gives the typical temperatures, the typical heat releases and the margin against slag. A warning appears when a heat
release is more than 1.5 times his typical value.
"""

from typing import Any

from pyomo.core import Constraint

from bagasse.errors import InputError
from bagasse.messages import N_, AllOf, Level, Measure, Name, Span, Template
from bagasse.modelling import drawing, ends, section, streams, surface
from bagasse.modelling.kinds import (
    AREA,
    DIFFERENCE,
    HEAT_BY_AREA,
    HEAT_BY_VOLUME,
    LENGTH,
    NUMBER,
    POWER,
    TEMPERATURE,
    VOLUME,
)
from bagasse.modelling.quantities import Quantity, Role, temperature
from bagasse.modelling.scope import Scope
from bagasse.models.fuel import coal_share
from bagasse.models.mixing import check_flame
from bagasse.properties import radiation
from bagasse.properties.algebra import Expr, larger
from bagasse.properties.constants import STEFAN_BOLTZMANN

QUANTITIES = (
    *section.quantities(),
    Quantity(
        "area", AREA, "water walls, as the plane that they cover", 0, 1e9, group="outlet", typical=500, role=Role.SIZE
    ),
    Quantity(
        "exchange_factor",
        NUMBER,
        "Lobo and Evans's overall exchange factor",
        0.01,
        1,
        default=0.57,
        role=Role.COEFFICIENT,
    ),
    temperature("ash_fusion", "where the ash melts; the gas should leave 200 K below it", default=1250, typical=1250),
    surface.existing(AREA),
    Quantity(
        "width",
        LENGTH,
        "from side wall to side wall; if it is given, the exchange factor is calculated",
        0.2,
        60,
        group="width",
        typical=8,
    ),
    Quantity("depth", LENGTH, "from front wall to rear wall", 0.2, 60, group="depth", typical=6),
    Quantity(
        "height",
        LENGTH,
        "from grate to roof",
        0.2,
        1e3,
        group="outlet",
        typical=12,
        role=Role.DRAWN_SIZE | Role.HOLDS_AT_ANY_LOAD,
    ),
    Quantity("grate_area", AREA, "area of the grate", 0.1, typical=40, follows="width × depth"),
    Quantity(
        "exit_area", AREA, "opening to the superheater", 0, typical=40, follows="what its tubes intercept, or none"
    ),
    drawing.cleanliness("exchange factor as a share of the clean walls' factor"),
    Quantity("volume", VOLUME, "width × depth × height"),
    Quantity("heat_release", HEAT_BY_VOLUME, "heat input on LHV, over the volume"),
    Quantity("grate_release", HEAT_BY_AREA, "heat input on LHV, over the grate"),
    Quantity("emissivity", NUMBER, "emissivity of the gas"),
    Quantity("radiation", POWER, "heat radiated to the superheater"),
)
_BY_VOLUME, _BY_GRATE = 240, 3000  # kW/m³ and kW/m²: the usual releases
_WALLS = 0.9  # their emissivity
_CONVECTION = 0.0397  # kW/m² K: Lobo and Evans's 7 Btu/h ft² °F
_SLAGGING_MARGIN = 200  # K

_SMALL_VOLUME = Template(
    "small-furnace",
    Level.PLANT,
    N_(
        "More fuel may leave unburnt, because the furnace is small for this load. "
        "It releases {release}, far above the usual {usual}. Lower the load, or enlarge the furnace."
    ),
    brief="small volume",
)
_SMALL_GRATE = Template(
    "small-grate",
    Level.PLANT,
    N_(
        "More fuel may leave unburnt, because the grate is small for this load. "
        "It releases {release}, far above the usual {usual}. "
        "Lower the load, or enlarge the grate ({furnace.grate_area:key})."
    ),
    brief="small grate",
)
_GREAT_VOLUME = Template(
    "very-large-furnace",
    Level.INPUT,
    N_(
        "The furnace is very large for this load. It releases only {release}, and the usual value is {usual}. "
        "Check the units of {furnace.width:key}, {furnace.depth:key} and {furnace.height:key}."
    ),
    brief="great volume",
)
_GREAT_GRATE = Template(
    "grate-larger-than-floor",
    Level.INPUT,
    N_(
        "The grate covers {grate}, but the floor of the furnace is only {floor}. "
        "Check {furnace.grate_area:key}, {furnace.width:key} and {furnace.depth:key}."
    ),
    brief="great grate",
)
_FACTOR_BESIDE_DIMENSIONS = Template(
    "exchange-factor-beside-dimensions",
    Level.INPUT,
    N_(
        "The {furnace.exchange_factor} is calculated from the dimensions, so it cannot be given too. "
        "Remove {furnace.exchange_factor:key} from the case. "
        'To match a test, write {furnace.cleanliness:key} = "free".'
    ),
)
_NO_DIMENSIONS = Template(
    "furnace-data-without-dimensions",
    Level.INPUT,
    N_(
        "The cleanliness, the grate area and the exit area need the furnace's dimensions. "
        "Give {furnace.width:key}, {furnace.depth:key} and {furnace.height:key}."
    ),
)
_EXIT_TOO_LARGE = Template(
    "furnace-exit-too-large",
    Level.INPUT,
    N_(
        "The exit is {area}, which is larger than all the walls. "
        "Check the {furnace.exit_area} and the furnace's dimensions."
    ),
)
_GAS_OUT_OF_RANGE = Template(
    "furnace-gas-out-of-range",
    Level.MODEL,
    N_(
        "The gas has {ratio} times as much H₂O as CO₂, but the model of gas radiation holds only for ratios from "
        "{valid}. So the furnace's duty is less certain. Check the fuel's moisture and analysis."
    ),
    brief="gas out of range",
)
_TAKEN_AS_CLEAN = Template(
    "furnace-taken-as-clean",
    Level.INPUT,
    N_(
        "The walls are assumed to be clean. "
        "Give their cleanliness ({furnace.cleanliness:key}), or find the cleanliness from a log with bagasse "
        "calibrate."
    ),
)
_GAS_BELOW_BOILING = Template(
    "furnace-gas-below-boiling-point",
    Level.PLANT,
    N_(
        "The gas would leave at {gas}, but the water in the walls boils at {boiling}. "
        "The walls cannot cool the gas so far. "
        "Raise the gas outlet temperature ({furnace.gas_out:key}), or ask for less heat."
    ),
)
_CASING_TAKES_ALL = Template(
    "casing-loses-all-furnace-heat",
    Level.PLANT,
    N_(
        "The casing loses more heat than the gas gives, so the duty of the walls would be {duty}. "
        "Lower the gas outlet temperature ({furnace.gas_out:key}), or check the radiation loss."
    ),
)
_SLAGGING = Template(
    "slagging",
    Level.PLANT,
    N_(
        "Soft ash may build up as slag on the tubes. "
        "The gas leaves at {gas}, and should be at least {margin} below the ash fusion temperature of {fusion}. "
        "Enlarge or clean the furnace walls, lower the load, or raise the {air.excess}."
    ),
    brief="slagging",
)


def _release(s: Scope, volume: Expr) -> None:
    heat, grate = s.model.fuel.heat_input, s.var("grate_area")
    s.follow("grate_area", s["width"] * s["depth"])
    by_volume, by_grate = s.define("heat_release", heat / volume), s.define("grate_release", heat / grate)
    typical = 1 - coal_share(s) / 2  # coal takes half of what bagasse does
    for template, value, usual, kind in (
        (_SMALL_VOLUME, by_volume, _BY_VOLUME, HEAT_BY_VOLUME),
        (_SMALL_GRATE, by_grate, _BY_GRATE, HEAT_BY_AREA),
    ):
        s.warn_if_negative(
            1.5 * usual * typical - value, template, release=(value, kind), usual=(usual * typical, kind)
        )
    s.warn_if_negative(
        by_volume - 0.1 * _BY_VOLUME * typical,
        _GREAT_VOLUME,
        release=(by_volume, HEAT_BY_VOLUME),
        usual=(_BY_VOLUME * typical, HEAT_BY_VOLUME),
    )
    floor = s["width"] * s["depth"]
    s.warn_if_negative(1.5 * floor - grate, _GREAT_GRATE, grate=(grate, AREA), floor=(floor, AREA))


def _from_dimensions(s: Scope, gas_out: Any) -> Expr:
    """The exchange factor."""
    if s.stated("exchange_factor") and not (s.given("exchange_factor") and s.name("cleanliness") in s.spec.free):
        raise InputError(_FACTOR_BESIDE_DIMENSIONS())
    width, depth, height, opening = s.var("width"), s.var("depth"), s.var("height", (1e-3, None)), s.var("exit_area")
    floor, around = width * depth, 2 * (width + depth)
    if s.given("area"):
        s.block.extent = Constraint(expr=height == (s["area"] + opening - floor) / around)
    elif s.given("height"):
        s.block.extent = Constraint(expr=s["area"] == around * height + floor - opening)
    else:  # the solver moves the height, on which the emissivity depends a little
        s.block.extent = Constraint(expr=around * height + floor == s["area"] + opening)
    s.record("height")
    s.refuse_if_negative(around * height - opening, _EXIT_TOO_LARGE, area=(opening, AREA))
    if not s.stated("superheater.tube_diameter") or s.word("steam.temperature"):
        s.follow("exit_area", 0.0)
    volume, cold = s.define("volume", floor * height), around * height + floor
    _release(s, volume)
    moles, beam = streams.moles(gas_out), 3.6 * volume / (cold + floor)
    gas = s.define("emissivity", radiation.emissivity(moles, gas_out.temperature, gas_out.pressure, beam))
    low, high = radiation.RATIOS
    ratio = moles["H2O"] / moles["CO2"]
    s.warn_if_negative((ratio - low) * (high - ratio), _GAS_OUT_OF_RANGE, ratio=(ratio, NUMBER), valid=Span(low, high))
    if s.assembly.is_open(s.name("cleanliness")):
        s.note(_TAKEN_AS_CLEAN().about(s.table))
    cavity = gas * (1 + floor / cold * (1 - gas))
    return s.define("exchange_factor", s.var("cleanliness", (1e-3, None)) / (1 / _WALLS + 1 / cavity - 1))


def build(s: Scope, gas_in: Any, boiling: Expr, lost: Expr) -> Any:
    """Returns the gas leaving. `lost` is the casing's loss."""
    gas_out = section.gas_side(s, gas_in)
    area, t, sent = s.var("area"), gas_out.temperature, 0.0
    glow = STEFAN_BOLTZMANN * (t**4 - boiling**4)
    if s.stated("width", "depth", "height"):
        factor = _from_dimensions(s, gas_out)
        sent = sent if s.word("steam.temperature") else s.define("radiation", factor * glow * s["exit_area"])
    elif s.stated("cleanliness", "grate_area", "exit_area"):
        raise InputError(
            _NO_DIMENSIONS(wanted=AllOf(Name(s.name(key)) for key in ("width", "depth", "height"))).about(s.table)
        )
    else:
        factor = s.var("exchange_factor")
    duty, flux = section.boil(s, [gas_in], gas_out, boiling, lost, sent), factor * (glow + _CONVECTION * (t - boiling))
    is_rated = s.given("area") or s.given("height")
    s.block.heat_transfer = Constraint(expr=duty == area * flux if is_rated else area == duty / flux)
    s.start(t, boiling + 0.65 * (gas_in.temperature - boiling))
    check_flame(s, ends.GAS.outlet, t)
    s.refuse_if_negative(t - boiling, _GAS_BELOW_BOILING, gas=(t, TEMPERATURE), boiling=(boiling, TEMPERATURE))
    s.refuse_if_negative(larger(duty, t - gas_in.temperature), _CASING_TAKES_ALL, duty=(duty, POWER))
    fusion = s.var("ash_fusion")
    s.warn_if_negative(
        fusion - _SLAGGING_MARGIN - t,
        _SLAGGING,
        gas=(t, TEMPERATURE),
        fusion=(fusion, TEMPERATURE),
        margin=Measure(_SLAGGING_MARGIN, DIFFERENCE),
    )
    return gas_out
