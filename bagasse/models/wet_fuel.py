"""Wet fuel: the excess air and the unburnt carbon follow the moisture, by slopes that you give.

**Equations.** w is the moisture of the fuel as it reaches the furnace, after any dryer. All values are in %.

    excess air = excess air in the case + excess_per_moisture × (w − reference_moisture)
    unburnt loss on LHV = loss in the case + unburnt_per_moisture × (w − reference_moisture)

The air and the unburnt carbon in your case hold at `reference_moisture`. The results show their present values. The
default reference is the moisture of the case's own fuel, as it arrives. The reference does not move when you change or
sweep the moisture.

**Assumptions.** Each line is straight on both sides of the reference, so drier fuel gains. Each line stops at zero,
with a warning. An O₂, a CO₂, a carbon in ash or a loss on HHV is first converted at the reference, and the slope is
then added. With a dryer, that conversion uses the present fuel. A reading is never shifted, and neither is a flow of
air. With a [response](#response), Barroso's formulas do not see the air that the moisture adds. So the slope is the
whole effect of the moisture on the unburnt carbon.

**Source.** No published slopes were found, so there are no default slopes. Give your own, or calibrate them from a log.
"""

from collections.abc import Collection
from dataclasses import dataclass

from pyomo.core import Constraint, Var

from bagasse.errors import InputError
from bagasse.messages import N_, Level, Name, Template
from bagasse.modelling import leaks, streams
from bagasse.modelling.kinds import MOISTURE, OF_LHV, PERCENT
from bagasse.modelling.quantities import Quantity, Role, share
from bagasse.modelling.registry import UNIT_TYPES
from bagasse.modelling.scope import Scope
from bagasse.modelling.spec import Layout
from bagasse.properties import fuel, gas
from bagasse.properties.algebra import Expr, larger
from bagasse.properties.constants import ATOMIC_MASS, LATENT_HEAT

QUANTITIES = (
    share(
        "excess_per_moisture",
        "points of excess air for each point of moisture over the reference; none unless given",
        low=-50,
        high=50,
        group="excess_per_moisture",
        role=Role.DATA,
    ),
    share(
        "unburnt_per_moisture",
        "points of unburnt loss on LHV for each point of moisture over the reference; none unless given",
        OF_LHV,
        low=-10,
        high=10,
        group="unburnt_per_moisture",
        role=Role.DATA,
    ),
    share(
        "reference_moisture",
        "moisture at the furnace at which the air and the unburnt carbon are given; else the case's own fuel's",
        MOISTURE,
        high=90,
        group="reference_moisture",
        typical=50,
        ambiguous_up_to=1,
        role=Role.DATA,
    ),
    Quantity("moisture", MOISTURE, "fuel as it reaches the furnace, if the case has a reference moisture"),
    Quantity("added_excess", PERCENT, "points of excess air that the moisture adds"),
    Quantity("added_unburnt", OF_LHV, "points of unburnt loss that the moisture adds"),
)
REFERENCE = "combustion.reference_moisture"
AT_FURNACE = "combustion.moisture"
_POINTS = 100  # percentage points in a fraction of 1; a slope is given for each point of moisture
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Slope:
    """The full names that belong to one slope."""

    name: str
    follower: str  # the quantity that follows the moisture
    added: str  # the result that says how much the moisture adds
    calculated: tuple[str, ...]  # other ways to give the follower, which no instrument reads
    analysed: tuple[str, ...]  # other ways to give the follower, which are readings in a test or with a ±


AIR = Slope(
    "combustion.excess_per_moisture",
    "air.excess",
    "combustion.added_excess",
    ("stack.excess_air",),
    ("stack.oxygen", "stack.oxygen_wet", "stack.co2", "stack.co2_wet"),
)
UNBURNT = Slope(
    "combustion.unburnt_per_moisture",
    "combustion.unburnt_loss",
    "combustion.added_unburnt",
    ("combustion.unburnt_loss_hhv",),
    ("combustion.carbon_in_ash",),
)
SLOPES = (AIR, UNBURNT)

_REFERENCE_UNKNOWN = Template(
    "reference-moisture-unknown",
    Level.INPUT,
    N_(
        "The case has a slope on the moisture, but no number for the moisture of the whole fuel. "
        "Give the {combustion.reference_moisture}. "
        "This is the moisture at which the case's air and unburnt carbon are true."
    ),
)
_SLOPE_NOT_USED = Template(
    "moisture-slope-not-used",
    Level.INPUT,
    N_(
        "The {slope} is not used, because a reading or a flow sets the {follower:label}. "
        "To use the slope, give {follower:key} instead."
    ),
    brief="slope not used",
)
_LINE_UNDER_ZERO = Template(
    "moisture-slope-under-zero",
    Level.MODEL,
    N_(
        "At {moisture} moisture, the slope would take the {follower:label} down to {value}. So zero is used. "
        "The slope is unlikely to hold so far from the reference. "
        "Check the {slope} and the {combustion.reference_moisture}."
    ),
    brief="slope reaches zero",
)


def dryers(layout: Layout) -> list[str]:
    """List the recovery units that dry the fuel."""
    return [table for table, type_name in layout.gas_path if UNIT_TYPES[type_name].heats == "fuel"]


def overruled(given: Collection[str], measured: Collection[str]) -> set[str]:
    """Return the slopes that give way to an analysis with a ±. Such an analysis is a reading."""
    return {slope.name for slope in SLOPES if slope.follower not in given and set(slope.analysed) & set(measured)}


def build(s: Scope) -> None:
    """Make the case's air and unburnt carbon hold at the reference moisture. `s` is the combustion's scope."""
    if not s.stated(REFERENCE):
        if s.stated(AIR.name, UNBURNT.name):
            raise InputError(_REFERENCE_UNKNOWN())
        return
    s.var("reference_moisture")
    s.define("moisture", s.block.fuel_in.water / s.block.fuel_in.mass)

    added_carbon: Expr = 0.0
    if s.stated(UNBURNT.name):
        added_carbon = _shift_unburnt(s)
    if s.stated(AIR.name):
        _shift_air(s, added_carbon)


def _input_to_shift(s: Scope, slope: Slope) -> str | None:
    """Return the name by which the case gives the follower at the reference, or None if a reading or a flow sets it."""
    is_test = s.spec.layout.is_test
    if s.stated(slope.follower):
        return slope.follower
    if slope is AIR and leaks.read_on_both_sides(s.spec.layout, s.spec.given):  # shifting one O₂ would change the leak
        return None
    names = slope.calculated
    if not is_test:  # in a test an analysis is a reading, but in a design it is only a way to give the follower
        names += slope.analysed
    for name in names:
        if s.stated(name):
            return name
    has_analysed_refuse = is_test and slope.follower in s.assembly.follows
    if slope is UNBURNT and s.assembly.is_open(slope.follower) and not has_analysed_refuse:
        return slope.follower
    return None


def _put_on_line(s: Scope, slope: Slope) -> Expr:
    """Put the follower on its straight line. Return a new variable for the follower's value at the reference."""
    present = s[slope.follower]
    at_reference = Var(initialize=present.value)
    key = slope.follower.partition(".")[2]
    s.block.add_component(f"{key}_at_reference", at_reference)
    on_line = at_reference + s[slope.name] * _POINTS * (s["moisture"] - s["reference_moisture"])
    s.block.add_component(f"{key}_follows_moisture", Constraint(expr=present == larger(on_line, 0.0)))
    s.bind(slope.follower, present, given=at_reference)
    s.define(slope.added, present - at_reference)
    s.warn_if_negative(
        on_line + _ROUNDING,
        _LINE_UNDER_ZERO,
        moisture=(s["moisture"], PERCENT),
        value=(on_line, PERCENT),
        follower=Name(slope.follower),
        slope=Name(slope.name),
    )
    return at_reference


def _extra_water(s: Scope) -> Expr:
    """Return the kg of water that arrive with 1 kg of dry fuel, beyond the water at the reference.

    With a dryer, the reference does not say how wet the fuel arrived. The present fuel then counts.
    """
    if dryers(s.spec.layout):
        return 0.0
    moisture = s["fuel.moisture"]
    reference = s["reference_moisture"]
    return moisture / (1 - moisture) - reference / (1 - reference)


def _shift_unburnt(s: Scope) -> Expr:
    """Let the unburnt carbon follow the moisture. Return the carbon that the moisture leaves unburnt, in kg/s."""
    s.var("unburnt_per_moisture")
    name = _input_to_shift(s, UNBURNT)
    if name is None:
        s.note(_SLOPE_NOT_USED(slope=Name(UNBURNT.name), follower=Name(UNBURNT.follower)))
        return 0.0
    loss = _put_on_line(s, UNBURNT)  # at the reference moisture

    # These are for 1 kg of dry fuel.
    dry_share = 1 - s["fuel.moisture"]
    present_lhv = s["fuel.lhv"] / dry_share
    reference_lhv = present_lhv + LATENT_HEAT * _extra_water(s)
    carbon = loss * reference_lhv / fuel.CARBON_HEATING_VALUE

    # The case's number is true at the reference, so it sets `given`. The results still show the present value.
    if name == "combustion.unburnt_loss_hhv":
        s.bind(name, s[name], given=loss * reference_lhv * dry_share / s["fuel.hhv"])
    elif name == "combustion.carbon_in_ash":
        s.bind(name, s[name], given=carbon / (carbon + s["fuel.ash"]))
    elif name in s.assembly.follows:  # the [refuse.*] tables give the carbon in ash
        s.assembly.follows[name] = s.assembly.follows[name] * present_lhv / reference_lhv
    return s.block.refuse_out.carbon - carbon * s.block.fuel_in.dry


def _shift_air(s: Scope, added_carbon: Expr) -> None:
    """Let the excess air follow the moisture. `added_carbon` is the kg/s that the moisture leaves unburnt."""
    s.var("excess_per_moisture")
    name = _input_to_shift(s, AIR)
    if name is None:
        s.note(_SLOPE_NOT_USED(slope=Name(AIR.name), follower=Name(AIR.follower)))
        return
    excess = _put_on_line(s, AIR)  # at the reference moisture
    if name == AIR.follower:
        return

    # The air that leaks through an air heater is a share of the supply, so it changes with the supply.
    added_share = (s["air.excess"] - excess) / (1 + s["air.excess"])
    if name == "stack.excess_air":
        supplied = 1 + s["air.excess"] + s.model.air.lost_on_the_way
        s.bind(name, s[name], given=s[name] - added_share * supplied)
        return
    moles = _gas_at_reference(s, added_share, added_carbon)
    whole = moles if name.endswith("_wet") else gas.dry(moles)
    species = "O2" if name.startswith("stack.oxygen") else "CO2"
    s.bind(name, s[name], given=moles[species] / sum(whole.values()))


def _gas_at_reference(s: Scope, added_share: Expr, added_carbon: Expr) -> dict[str, Expr]:
    """Return the kmol/s of stack gas that the present dry fuel would make at the reference moisture.

    `added_share` is the share of the air supply that the moisture adds.
    """
    # Start from the present gas, and take out the air that the moisture adds.
    moles = dict(streams.moles(s.model.chimney.leaving[0]))
    for species, supplied in streams.moles(s.model.air.air_out).items():
        moles[species] = moles[species] - added_share * supplied

    # Burn the carbon that the moisture leaves unburnt.
    burnt = added_carbon / ATOMIC_MASS["C"]
    to_co = burnt * s["co_fraction"]
    moles["CO"] = moles["CO"] + to_co
    moles["CO2"] = moles["CO2"] + burnt - to_co
    moles["O2"] = moles["O2"] - burnt + to_co / 2

    # Take out the water that the fuel has beyond the reference.
    moles["H2O"] = moles["H2O"] - _extra_water(s) * s.block.fuel_in.dry / gas.MOLAR_MASS["H2O"]
    return moles
