"""Air heater: the gas heats the combustion air.

**Equations.** The air heater is a [surface](#surfaces) between the gas and the air. `bypass` is the share of the air
that goes round the heater. The bypassed air joins the hot air after the heater.

`leakage` is the share of the entering air that leaks into the gas, at the cold end. More air is drawn in to replace
the leak, so the furnace still gets the same air.

`oxygen_in` is the O₂ in the gas that enters. Given alone, it sets the excess air. Given with the O₂ at the stack, it
also sets the leak. If it is above the O₂ at the stack, the leak is taken as zero, and the stack's reading sets the air.

If you give the [tubes](#tubes), the gas flows once through the inside of all the tubes. The air crosses the outside
of the tubes `passes` times. The first pass of the air meets the coldest gas, as in counterflow. Count `tubes_wide`
across the flow of the air, and count `rows` along that flow.

**Assumptions.** If you do not give the tubes, the gas side and the air side resist the heat about equally. So the
wall temperature is midway between the gas and the air. `u` then changes with the gas flow to the power 0.4, and with
the air flow to the power 0.3. These powers are half of the usual 0.8 and 0.6.

If you give the tubes, the air is taken as well mixed in each pass. The gas loses 1.5 velocity heads (ρ·v²/2) at the
ends of the tubes. The air loses 0.9 velocity heads in each turn between passes, at its velocity in the empty duct.
Both numbers are typical values. With tubes, the `arrangement` "cross" is the same as "counter", because every pass is
in cross flow. With "parallel", the heat transfer is that of pure parallel flow.

**Source.** Sosa-Arnao and Nebra.
"""

import math
from typing import Any

from pyomo.core import Constraint, Expression, Var

from bagasse.messages import N_, Level, Measure, Name, Template
from bagasse.modelling import draught, drawing, ends, leaks, recovery, streams, surface, tubes
from bagasse.modelling.ends import Side
from bagasse.modelling.kinds import (
    DRY_GAS,
    FLOW,
    MASS_SHARE,
    NUMBER,
    POWER,
    VELOCITY,
    WET_GAS,
)
from bagasse.modelling.quantities import Quantity, Role, share, temperature
from bagasse.modelling.registry import UnitType
from bagasse.modelling.scope import Scope
from bagasse.properties import gas, transport, tube_banks
from bagasse.properties.algebra import Expr, sin, smaller, where

QUANTITIES = (
    *recovery.QUANTITIES,
    temperature("air_in", "air entering", role=Role.COLD_IN),
    temperature(
        "air_out", "air leaving, with the bypass mixed in", group="outlet", role=Role.COLD_OUT | Role.RISES_WITH_SIZE
    ),
    Quantity("duty", POWER, "heat to the air", 0, group="outlet", role=Role.RISES_WITH_SIZE),
    share(
        "bypass",
        "air that goes round the surface; none unless given",
        MASS_SHARE,
        high=99,
        typical=10,
        ambiguous_up_to=1,
        group="bypass",
    ),
    *surface.quantities(u=14, exponent=0.4),
    Quantity("air_flow", FLOW, "air over the surface"),
    *surface.flow_law("air", 0.3),
    surface.ARRANGEMENT,
    recovery.WALL,
    share(
        "leakage",
        "share of the entering air that leaks into the gas; none unless given",
        MASS_SHARE,
        high=60,
        typical=5,
        ambiguous_up_to=0.99,
        group="leakage",
    ),
    share(
        "oxygen_in",
        "O₂ in the gas entering, of dry gas by volume; with the stack's O₂ it gives the leakage",
        DRY_GAS,
        high=20,
        group="air.amount",
        ambiguous_up_to=0.21,
        siblings=("oxygen_in_wet",),
    ),
    share(
        "oxygen_in_wet",
        "O₂ in the gas entering, of wet gas, as an in-situ probe reads",
        WET_GAS,
        high=20,
        group="air.amount",
        ambiguous_up_to=0.21,
        siblings=("oxygen_in",),
    ),
    draught.loss("air_loss", "pressure that the air loses; without tubes, give it at the reference flow"),
    *draught.densities("air"),
    *drawing.quantities(erosion=25, gas_within=True),
    Quantity(
        "passes", NUMBER, "times that the air crosses the tubes", 1, 12, group="passes", typical=2, role=Role.DATA
    ),
    Quantity("air_velocity", VELOCITY, "air velocity in the narrowest gap, at the mean temperature"),
)
_ENDS, _TURN = 1.5, 0.9  # velocity heads
_USUAL_AIR, _FASTEST_AIR = 7.0, 50.0  # m/s
_LIKELY_AIR = (1, 30)  # m/s
_LARGEST_LEAK = 0.9  # of the entering air; it only bounds the solver's unknown
_OXYGEN_PER_LEAK = 0.15  # roughly; it only scales a solver's unknown, and moves no result
_OXYGEN_ROUNDING = 5e-5  # of the gas; two readings that differ by less are equal

_LEAK_WOULD_BE_NEGATIVE = Template(
    "leak-would-be-negative",
    Level.INPUT,
    N_(
        "The O₂ before the air heater reads {read}, but the reading after the air heater allows at most {most}. "
        "A leak can only raise the O₂. So the leak is taken as zero, and {reading:key} is not used. "
        "Check both probes, and whether each reads dry gas or wet gas."
    ),
    brief="O₂ falls across the air heater",
)
_CHOKES_AIR = Template(
    "air-heater-chokes-air",
    Level.PLANT,
    N_(
        "The air would pass at {velocity} and lose {loss}, which is more than a fan can supply. "
        "Use fewer passes ({table.passes:key}), longer tubes ({table.tube_length:key}) or more tubes in a row "
        "({table.tubes_wide:key})."
    ),
)
_CHOKES_GAS = Template(
    "air-heater-chokes-gas",
    Level.PLANT,
    N_(
        "The gas would pass at {velocity} and lose {loss}, which is more than a fan can supply. "
        "Use more tubes, or a larger tube diameter ({table.tube_diameter:key})."
    ),
)
_ODD_WIDTH = Template(
    "odd-air-heater-width",
    Level.PLANT,
    N_(
        "The air would cross the tubes at {velocity}, far from the usual {usual}. "
        "The gas velocity and the tube length fix the area, so only the width can change to reach the temperature "
        "that you gave. "
        'Give {table.air_velocity:key} or {table.tubes_wide:key} too, and write {table.tube_length:key} = "free".'
    ),
    brief="odd width",
)
_AIR_TOO_FAST = Template(
    "air-too-fast",
    Level.PLANT,
    N_(
        "The air would cross the tubes at {velocity}, which is too fast for any air heater. "
        "The gas velocity and the tube length fix the area, so only the width can change to reach the temperature "
        "that you gave. "
        'Give {table.air_velocity:key} or {table.tubes_wide:key} too, and write {table.tube_length:key} = "free".'
    ),
)
_PART_OF_A_PASS = Template(
    "part-of-a-pass",
    Level.INPUT,
    N_("The number of passes ({table.passes:key}) is {passes}, which cannot be built. Give a whole number."),
    brief="part of a pass",
)
_CIRCUITS_NOT_USED = Template(
    "air-heater-circuits-not-used",
    Level.INPUT,
    N_(
        "The number of circuits is not used, because the gas runs once through all the tubes. "
        "Remove {table.circuits:key}."
    ),
)


def _count_tubes(s: Scope, drawn: drawing.Drawing, volume: Expr) -> Expr:
    """How many tubes there are, from the gas's velocity or else from the rows."""
    b, bore = s.block, math.pi * drawn.bore**2 / 4
    if not s.given("gas_velocity"):
        drawing.count_rows(s, drawn)
        count = drawn.tubes_wide * drawn.rows
        s.define("gas_velocity", where(count >= 1e-6, volume / (bore * (abs(count) + 1e-9)), 0.0))
        return abs(count) + 1e-9
    count = volume / (bore * s.var("gas_velocity"))
    b.width = Constraint(
        expr=drawn.tubes_wide == count / drawn.rows if s.given("rows") else drawn.rows == count / drawn.tubes_wide
    )
    b.extent = Constraint(expr=drawn.area == count * drawn.length * drawn.area_per_metre)
    return count


def _by_tubes(s: Scope, gas_in: Any, air: gas.Mixture, hot: Side, cold: Side) -> Expr:
    """Returns the wall's temperature at the cold end."""
    drawn, passes, moles, pressure = drawing.dimensions(s), s.var("passes"), streams.moles(gas_in), s["air.pressure"]
    mean, air_mean = s.helper("mean_gas", (hot.inlet + hot.outlet) / 2), (cold.inlet + cold.outlet) / 2
    volume, air_volume = gas.volume(moles, mean, pressure), gas.volume(air, air_mean, pressure)
    count, way = _count_tubes(s, drawn, volume), drawn.tubes_wide * drawn.gap * drawn.length / passes
    s.start(drawn.tubes_wide, air_volume / (_USUAL_AIR * drawn.gap * drawn.length / passes))

    flux, speed = s.define("air_flow", gas.mass(air)) / way, s.define("air_velocity", air_volume / way)
    convection, drag = tubes.outside_film(s, drawn, transport.of_gas(air, air_mean), flux)
    turning = _TURN * (passes - 1) * (drawn.gap / s["transverse_pitch"]) ** 2 * smaller(abs(drawn.rows), 1.0)
    s.define("air_loss", (passes * drawn.rows * drag + turning) * flux * speed / 2)
    inside, reynolds = tubes.inside_film(
        s, drawn, transport.of_gas(moles, mean), s.define("gas_flow", gas_in.mass) / count
    )
    heads = tube_banks.friction_factor(reynolds) * drawn.length / drawn.bore + _ENDS
    s.define("draught_loss", heads * gas_in.mass / volume * s["gas_velocity"] ** 2 / 2)
    tubes.check_loss(s, _CHOKES_AIR, s["air_loss"], speed)
    tubes.check_loss(s, _CHOKES_GAS, s["draught_loss"], s["gas_velocity"])

    film = inside + tubes.radiation_film(s, moles, mean, (mean + air_mean) / 2, 0.9 * drawn.bore)
    u = tubes.overall_coefficient(s, 1 / convection + drawn.wall_resistance + drawn.diameter / drawn.bore / film)
    is_counter = ends.arrangement_of(s) == "counter"
    tubes.transfer(s, hot, cold, drawn.area, passes=passes if is_counter else None, is_rated=s.given("gas_velocity"))
    gas_ends = tubes.Temperatures(hot.inlet, hot.outlet)
    air_ends = tubes.Temperatures(cold.inlet, cold.outlet)
    tubes.check_limits(s, tubes.hottest_metal(s, gas_ends, air_ends, u / convection))
    if s.given("gas_velocity") and s.given("tube_length") and not s.given("rows"):
        slowest, fastest = _LIKELY_AIR
        s.warn_if_negative(
            smaller(speed - slowest, fastest - speed),
            _ODD_WIDTH,
            explains_failure=True,
            velocity=(speed, VELOCITY),
            usual=Measure(_USUAL_AIR, VELOCITY),
        )
        s.refuse_if_negative(_FASTEST_AIR - speed, _AIR_TOO_FAST, velocity=(speed, VELOCITY))
    if s.given("passes"):
        s.warn_if_negative(1e-3 - abs(sin(math.pi * passes)), _PART_OF_A_PASS, passes=(passes, NUMBER))
    if s.stated("circuits"):
        s.note(_CIRCUITS_NOT_USED().about(s.table))
    cold_end = hot.inlet if s.word("arrangement") == "parallel" else hot.outlet
    return cold.inlet + u * (cold_end - cold.inlet) * (1 / convection + drawn.wall_resistance)


def _is_leak_read(s: Scope) -> bool:
    """Tell whether the leak follows from the gas's analyses on the two sides of this air heater."""
    return s.table in leaks.found_from_readings(s.spec.layout, s.spec.given)


def _has_leak(s: Scope) -> bool:
    """Tell whether the case gives the leak, frees it, or gives the readings that determine it."""
    return s.stated("leakage") or _is_leak_read(s)


def _inlet_oxygen(s: Scope, gas_in: Any) -> None:
    """Add the O₂ in the gas that enters. The wet O₂ is added only if the case names it."""
    moles = streams.moles(gas_in)
    s.define("oxygen_in", moles["O2"] / sum(gas.dry(moles).values()))
    if s.stated("oxygen_in_wet"):
        s.define("oxygen_in_wet", moles["O2"] / sum(moles.values()))


def _leak_from_readings(s: Scope) -> Expr:
    """Return the leak that the readings on the two sides give, which is never negative.

    Noise can put the inlet's O₂ above the outlet's, and no leak could fit such readings. So the solver's unknown,
    `signed_leak`, has two meanings:

    - At zero or above, it is the leak, and the O₂ at the inlet equals its reading.
    - Below zero, the leak is zero, and the unknown measures how far the inlet's reading is too high.
    """
    s.block.signed_leak = Var(initialize=0.05, bounds=(None, _LARGEST_LEAK))
    signed_leak = s.block.signed_leak
    reading = leaks.at_inlet(s.table, s.spec.given)[0]
    oxygen = s[reading]
    too_high_by = -_OXYGEN_PER_LEAK * smaller(signed_leak, 0.0)
    s.bind(reading, oxygen, given=oxygen + too_high_by)
    kind = s.assembly.vocabulary[reading].kind
    s.warn_if_negative(
        _OXYGEN_ROUNDING - too_high_by,
        _LEAK_WOULD_BE_NEGATIVE,
        reading=Name(reading),
        read=(oxygen + too_high_by, kind),
        most=(oxygen, kind),
    )
    s.record("leakage")
    return where(signed_leak >= 0, signed_leak, 0.0)


def _leak(s: Scope, gas_in: Any, gas_out: Any, air_in: Any) -> tuple[Any, Expr]:
    """The gas before the leak joins it, and the share of the air that stays air."""
    b, moles = s.block, streams.moles(gas_in)
    if not _has_leak(s):
        b.mass_balance = streams.species_balance(gas_out, moles)
        return gas_out, 1.0
    given = _leak_from_readings(s) if _is_leak_read(s) else s.var("leakage", (None, _LARGEST_LEAK))
    cooled = streams.gas_outlet(s, "gas_cooled", gas_in.pressure)
    b.leaking = leakage = Expression(expr=given)  # completed once the size is there
    s.bind("leakage", leakage, given=given)
    b.before_the_leak = streams.species_balance(cooled, moles)
    b.mass_balance = streams.species_balance(gas_out, {k: n + leakage * air_in.moles[k] for k, n in moles.items()})
    b.leak_mixing = Constraint(expr=cooled.sensible + leakage * air_in.sensible == gas_out.sensible)
    s.start(cooled.temperature, gas_out.temperature + 5)
    return cooled, 1 - leakage


def build(s: Scope) -> None:
    b = s.block
    gas_in, gas_out = recovery.gas_side(s)
    air_in = streams.gas_inlet(s, "air_in", "air")
    air_out = streams.gas_outlet(s, "air_out", air_in.pressure, "air")
    s.bind("air_in", air_in.temperature)
    s.bind("air_out", air_out.temperature)

    _inlet_oxygen(s, gas_in)
    cooled, kept = _leak(s, gas_in, gas_out, air_in)
    b.air_balance = streams.species_balance(air_out, {k: kept * n for k, n in air_in.moles.items()})
    released, loss = gas_in.sensible - cooled.sensible, s.var("heat_loss")
    streams.balance(s, [gas_in, air_in], [gas_out, air_out], lost=loss * released)
    duty = s.var("duty")
    b.heat_to_air = Constraint(expr=duty == air_out.sensible - kept * air_in.sensible)

    heated, through = air_out, kept
    if s.stated("bypass"):
        through = kept * (1 - s.var("bypass", (None, 0.999)))
        heated = streams.gas_outlet(s, "air_heated", air_in.pressure, "air")
        b.bypass_split = streams.species_balance(heated, {k: through * n for k, n in air_in.moles.items()})
        b.bypass_mixing = Constraint(expr=heated.sensible - through * air_in.sensible == duty)
        s.start(heated.temperature, air_out.temperature)

    hot = Side(ends.GAS, gas_in.temperature, cooled.temperature, (1 - loss) * released)
    cold = Side(ends.AIR, air_in.temperature, heated.temperature, duty)
    if drawing.is_given(s):
        wall = _by_tubes(s, gas_in, streams.moles(heated), hot, cold)
    else:
        flows = {"gas": gas_in.mass, "air": through * air_in.mass}
        surface.transfer(s, hot, cold, math.prod(surface.flow_factor(s, *each) for each in flows.items()))
        draught.as_given(s, "draught_loss", "gas", gas_in, leaving=hot.outlet)
        draught.as_given(s, "air_loss", "air", air_in, through, leaving=cold.outlet)
        # The two films resist about equally, so the wall is midway between the streams.
        wall = ((hot.inlet if s.word("arrangement") == "parallel" else hot.outlet) + cold.inlet) / 2
    if s.stated("leakage") and not _is_leak_read(s):
        b.leaking.set_value(draught.unless_absent(s, b.leakage))
    recovery.start_cooling(s, gas_in, gas_out, s["air.temperature"])
    s.start(air_out.temperature, air_in.temperature + (gas_in.temperature - gas_out.temperature))
    recovery.check_cold_end(s, gas_out, wall)


TYPE = UnitType(QUANTITIES, build, heats="air", price=16, first_size=30.0)
