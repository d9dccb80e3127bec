"""Tubes: a surface's heat transfer coefficient, draught loss and metal temperature, calculated from its drawing.

**Equations.** If you give a `tube_diameter`, the surface is a bundle of tubes. The bundle has `rows` rows, with
`tubes_wide` tubes in each row. The `area` A is the whole outside area of the tubes, and `u` refers to this area. Each
stream's properties are taken at its mean temperature.

    tubes = tubes_wide × rows
    1/u = [1/(η·(h_convection + h_radiation)) + wall + (A/A_inside)/h_inside] / cleanliness + fouling

The second equation is Eq. 23 of Barroso et al., who write Ψ for `cleanliness`.

- Give any two of `tubes`, `tubes_wide` and `rows`. `tubes` counts the straight lengths, each of one `tube_length`. So
  a coil that crosses the gas 10 times counts as 10 tubes. The number of coils is `circuits`.
- η is the efficiency of the fins, averaged over the whole area.
- `h_convection` is the film coefficient outside the tubes, and `h_inside` is the film coefficient inside the tubes.
- `h_radiation` is the coefficient for the radiation of the gas. The beam length is 3.6 × gas volume ÷ area.
- `gas_velocity` is the velocity in the narrowest gap between the tubes.
- `metal_temperature` is the temperature of the outer wall at the hotter end. In counterflow, the hotter end is where
  the gas enters.
- `wall_temperature` is the temperature of the wall at the cold end, on the side of the gas.

In an air heater, the gas flows inside the tubes and the air flows outside. So `h_convection` is for the air, and
`h_radiation` is added to `h_inside`. An air heater's `gas_velocity` is the velocity inside the tubes.

**Assumptions.** The conductivity of steel is 45 W/m K, and the emissivity of the tubes is 0.8. The film coefficient
of boiling water is 10 kW/m² K. The flow is spread evenly over the tubes, and the ash does not radiate.

The draught loss counts only the tubes, and ignores the buoyancy of the hot gas. Each row of plain tubes loses as much
as a row in a deep bank. The loss is calculated after the temperatures. Outside its range, a correlation is still
used, and a warning appears.

Two rules are our own:

- The ESDU correlation gives the draught loss of finned tubes only when they are staggered. For finned tubes in line,
  we multiply that loss by a ratio: the loss of plain tubes in line ÷ the loss of staggered plain tubes.
- Small fins may give less than three times the area of plain tubes. We then interpolate the film coefficient and the
  draught loss between finned tubes and plain tubes.

**Source.** We took each correlation from a library that quotes it:

| Correlation | Author | Library |
|---|---|---|
| Convection outside plain tubes | Zukauskas | `ht` |
| Convection outside finned tubes | VDI Heat Atlas | `ht` |
| Convection inside tubes | Gnielinski | `ht` |
| Draught loss across finned tubes | ESDU | `ht` |
| Draught loss across plain tubes | Gaddis and Gnielinski | TORCHE |

The erosion limits come from Wienese. The limit of the metal temperature is a typical value for low-alloy steel.
"""

import math
from typing import Any, NamedTuple

from pyomo.core import Constraint

from bagasse.messages import N_, Level, Measure, Span, Template
from bagasse.modelling import draught, drawing, ends, streams, surface
from bagasse.modelling.drawing import STEEL_CONDUCTIVITY, Drawing
from bagasse.modelling.ends import Side
from bagasse.modelling.kinds import DRAUGHT, MASS_FLUX, NUMBER, PERCENT, TEMPERATURE, VELOCITY
from bagasse.modelling.scope import Scope
from bagasse.properties import gas, heat_transfer, radiation, transport, tube_banks
from bagasse.properties.algebra import Expr, larger, smaller
from bagasse.properties.transport import Fluid

BOILING_FILM = 10.0  # kW/m² K
ABSORBING = (1 + 0.8) / 2  # a grey wall takes more than its emissivity says, as the gas returns what it reflects
_BEAM_FACTOR = 3.6  # the mean beam length of a gas, over its volume divided by its walls' area
_MOST_FLUX = 2500.0  # kg/m² s within a tube: water at 3 m/s, or steam at 100 bar and 75 m/s
_FEWEST_ROWS_OF_COIL = 2  # a coil crosses the gas and comes back
_CLEANEST = 1.15  # past what the correlations' own error explains
_LEAST_REYNOLDS = 1e-3  # added so that the correlations are defined when nothing flows
_LEAST_UA = 1e-9  # kW/K, added so that the law of passes is defined for a surface of no size
_LEAST_PASS_MARGIN = 1e-5  # at a margin of zero, the surface would be endless
# An optimum may rest on a limit. It then passes the limit by less than these, and gets no warning.
_VELOCITY_ROUNDING = 1e-4  # m/s
_METAL_ROUNDING = 1e-3  # K

_OUTSIDE_FLOW_OUT_OF_RANGE = Template(
    "flow-across-tubes-out-of-range",
    Level.MODEL,
    N_(
        "The Reynolds number across the tubes is {reynolds}, but the correlation holds from {valid}. "
        "So the heat transfer is less certain. Check the flow and the tubes' dimensions."
    ),
    brief="flow across the tubes out of range",
)
_INSIDE_FLOW_OUT_OF_RANGE = Template(
    "flow-within-tubes-out-of-range",
    Level.MODEL,
    N_(
        "The Reynolds number inside the tubes is {reynolds}, but the correlation holds from {valid}. "
        "So the heat transfer is less certain. Check the flow and the number of tubes that carry the flow."
    ),
    brief="flow within the tubes out of range",
)
_FEW_FINS = Template(
    "few-fins",
    Level.MODEL,
    N_(
        "With their fins, the tubes have only {ratio} times the area of plain tubes. "
        "No correlation covers such small fins, so the heat transfer is less certain. "
        "It is interpolated between plain tubes and finned tubes. Check the fins' height and pitch."
    ),
    brief="few fins",
)
_TAKEN_AS_CLEAN = Template(
    "tubes-taken-as-clean",
    Level.INPUT,
    N_(
        "The tubes are assumed to be clean, so the heat transfer is too high. "
        "Give their cleanliness ({table.cleanliness:key}), or find the cleanliness from a log with bagasse "
        "calibrate."
    ),
)
_CLEANER_THAN_CLEAN = Template(
    "cleaner-than-clean",
    Level.INPUT,
    N_(
        "The cleanliness ({table.cleanliness:key}) is {cleanliness}, which is better than clean tubes. "
        "Check the tubes' dimensions, and any readings that the cleanliness was found from."
    ),
    brief="cleaner than clean",
)
_TOO_FEW_PASSES = Template(
    "too-few-passes",
    Level.PLANT,
    N_(
        "The number of passes is {passes}. With so few passes, no size of surface can give these temperatures. "
        "Add a pass ({table.passes:key})."
    ),
)
_BANK_CHOKES_GAS = Template(
    "bank-chokes-gas",
    Level.PLANT,
    N_(
        "The gas would pass at {velocity} and lose {loss}, which is more than a fan can supply. "
        "Widen the pitches, put more tubes in a row ({table.tubes_wide:key}), or use fewer rows ({table.rows:key})."
    ),
)
_EROSION = Template(
    "erosion",
    Level.PLANT,
    N_(
        "Ash may erode the tubes. The gas flows at {velocity}, above the erosion limit of {limit}. "
        "Give the gas more room, for example with more tubes in a row ({table.tubes_wide:key})."
    ),
    brief="erosion",
)
_HOT_METAL = Template(
    "hot-metal",
    Level.PLANT,
    N_(
        "The tubes may overheat. Their metal reaches {metal}, above its limit of {limit}. "
        "Use fewer circuits ({table.circuits:key}), so that a faster flow cools each tube. "
        "If your steel can take more, give its limit ({table.metal_limit:key})."
    ),
    brief="hot metal",
)
_FEW_CIRCUITS = Template(
    "few-circuits",
    Level.PLANT,
    N_(
        "The water or steam would lose much pressure. Its mass flux in the tubes is {flux}, and should be under "
        "{most}. Use more circuits ({table.circuits:key})."
    ),
    brief="few circuits",
)
_COILS_COUNTED = Template(
    "coils-counted-as-tubes",
    Level.INPUT,
    N_(
        "The number of rows is only {rows}, so {table.tubes:key} may be the number of coils. "
        "Count every straight length of tube. For example, a coil that crosses the gas 10 times counts as 10 tubes."
    ),
    brief="coils counted as tubes",
)
_KEEP_BELOW_EROSION_LIMIT = Template(
    "keep-below-erosion-limit",
    Level.INFO,
    N_("The gas velocity must be at least {least} below the erosion limit ({setting:key})."),
)
_KEEP_BELOW_METAL_LIMIT = Template(
    "keep-below-metal-limit",
    Level.INFO,
    N_("The metal temperature must be at least {least} below its limit ({setting:key})."),
)


class Inside(NamedTuple):
    """The water or steam inside a bank's tubes."""

    fluid: Fluid
    flow: Expr  # kg/s, through all the tubes


class Temperatures(NamedTuple):
    """The temperatures at which a stream enters and leaves a surface."""

    inlet: Expr
    outlet: Expr


def _check_reynolds(s: Scope, template: Template, reynolds: Expr, valid: tuple[float, float]) -> None:
    """Warn of a Reynolds number that is outside the `valid` range of its correlation."""
    low, high = valid
    s.warn_if_negative(
        smaller(reynolds - low, high - reynolds), template, reynolds=(reynolds, NUMBER), valid=Span(low, high)
    )


def outside_film(s: Scope, tubes: Drawing, fluid: Fluid, flux: Expr) -> tuple[Expr, Expr]:
    """Return the film coefficient outside the tubes, and the drag of one row in velocity heads.

    `flux` is the mass flux of the fluid in the narrowest gap, in kg/m² s.
    """
    reynolds = s.helper("reynolds", abs(flux) * tubes.diameter / fluid.viscosity + _LEAST_REYNOLDS)
    _check_reynolds(s, _OUTSIDE_FLOW_OUT_OF_RANGE, reynolds, tube_banks.ACROSS)
    across, along = tubes.pitch_ratios
    nusselt = tube_banks.nusselt(tubes.is_staggered, reynolds, fluid.prandtl, across, along, tubes.rows)
    drag = tube_banks.drag(tubes.is_staggered, reynolds, across, along)

    if tubes.fin_share is not None:
        area_ratio = tubes.area_per_metre / (math.pi * tubes.diameter)  # to a plain tube's
        finned_nusselt = tube_banks.finned_nusselt(tubes.is_staggered, reynolds, fluid.prandtl, area_ratio)
        nusselt = tube_banks.towards_plain(finned_nusselt, nusselt, area_ratio)

        finned_drag = tube_banks.finned_drag(tubes.is_staggered, reynolds, across, along, area_ratio)
        entry_and_exit_drag = 1 + (tubes.gap / s["transverse_pitch"]) ** 2
        finned_drag += entry_and_exit_drag / larger(tubes.rows, 1.0)
        drag = tube_banks.towards_plain(finned_drag, drag, area_ratio)
        s.warn_if_negative(area_ratio - tube_banks.FEW_FINS, _FEW_FINS, ratio=(area_ratio, NUMBER))

    film = s.define("h_convection", nusselt * fluid.conductivity / tubes.diameter)
    return film, drag


def inside_film(s: Scope, tubes: Drawing, fluid: Fluid, flow: Expr) -> tuple[Expr, Expr]:
    """Return the film coefficient and the Reynolds number inside one tube that carries `flow`, in kg/s."""
    reynolds = s.helper("inside_reynolds", 4 * flow / (math.pi * tubes.bore * fluid.viscosity))
    _check_reynolds(s, _INSIDE_FLOW_OUT_OF_RANGE, reynolds, tube_banks.INSIDE)
    nusselt = tube_banks.inside_nusselt(reynolds, fluid.prandtl)
    film = s.define("h_inside", nusselt * fluid.conductivity / tubes.bore)
    return film, reynolds


def radiation_film(s: Scope, moles: gas.Mixture, gas_temperature: Expr, wall_temperature: Expr, beam: Expr) -> Expr:
    """Return the coefficient of a gas's radiation to the tubes. `beam` is the mean beam length, in m."""
    to_black_wall = radiation.coefficient(moles, gas_temperature, wall_temperature, s["air.pressure"], beam)
    return s.define("h_radiation", ABSORBING * to_black_wall)


def overall_coefficient(s: Scope, clean_resistance: Expr) -> Expr:
    """Return u with the cleanliness and the fouling. `clean_resistance` is 1/u of the clean tubes."""
    if s.assembly.is_open(s.name("cleanliness")):
        s.note(_TAKEN_AS_CLEAN().about(s.table))
    cleanliness = s.var("cleanliness", (1e-3, None))
    s.warn_if_negative(_CLEANEST - cleanliness, _CLEANER_THAN_CLEAN, cleanliness=(cleanliness, PERCENT))
    resistance = clean_resistance / cleanliness + s.var("fouling")
    return s.define("u", s.helper("running_u", 1 / resistance))


def transfer(
    s: Scope, hot: Side, cold: Side, area: Expr, set_aside: Expr = 0.0, passes: Expr = None, is_rated: bool = False
) -> None:
    """Add the equation duty = u·area·ΔT for a drawn surface, and check the temperatures.

    `set_aside` is the part of u·area that another zone of the surface takes. With `passes`, the
    cold stream crosses the gas that many times, and is mixed in each pass. `is_rated` says that
    the area is known, even if the case gives neither the area nor the rows.
    """
    is_rated = is_rated or drawing.is_sized(s)
    hot_slope, cold_slope = surface.slopes(hot, cold)
    if is_rated:
        ua = s["u"] * area - set_aside
        if passes is not None:
            ua = heat_transfer.in_passes(abs(ua) + _LEAST_UA, passes, cold_slope, hot_slope)
        s.block.heat_transfer = Constraint(expr=cold.heat == surface.heat_passed(s, hot, cold, ua))
    else:
        ua = surface.ua_needed(s, hot, cold)
        if passes is not None:
            ua, margin = heat_transfer.for_passes(ua, passes, cold_slope, hot_slope)
            s.refuse_if_negative(margin - _LEAST_PASS_MARGIN, _TOO_FEW_PASSES, passes=(passes, NUMBER))
        s.block.heat_transfer = Constraint(expr=area == (ua + set_aside) / s["u"])
    ends.check(s, hot, cold, is_rated)


def check_loss(s: Scope, template: Template, loss: Expr, velocity: Expr) -> None:
    """Refuse a draught loss that no fan could make up. The template shows the `loss` and the `velocity`."""
    largest = DRAUGHT.to_model(draught.LARGEST_LOSS)
    s.refuse_if_negative(1 - loss / largest, template, velocity=(velocity, VELOCITY), loss=(loss, DRAUGHT))


def hottest_metal(s: Scope, hot: Temperatures, cold: Temperatures, share: Expr, radiant_rise: Expr = 0.0) -> Expr:
    """Return the temperature of the metal at the hotter end of a surface.

    The metal's temperature lies `share` of the way from the cold stream's to the gas's. Where the
    gas enters, the furnace's radiation adds `radiant_rise`, in K.
    """
    if s.word("arrangement") != "parallel":
        return cold.outlet + share * (hot.inlet - cold.outlet) + radiant_rise
    where_gas_enters = cold.inlet + share * (hot.inlet - cold.inlet) + radiant_rise
    where_gas_leaves = cold.outlet + share * (hot.outlet - cold.outlet)
    return larger(where_gas_enters, where_gas_leaves)


def check_limits(s: Scope, metal: Expr) -> None:
    """Warn of erosion and of hot metal, and have an optimum avoid both. `metal` is the hottest metal's temperature."""
    velocity = s["gas_velocity"]
    erosion_limit = s.var("erosion_limit")
    spare_velocity = erosion_limit - velocity
    s.warn_if_negative(
        spare_velocity + _VELOCITY_ROUNDING, _EROSION, velocity=(velocity, VELOCITY), limit=(erosion_limit, VELOCITY)
    )
    s.clearance(_KEEP_BELOW_EROSION_LIMIT, "erosion_margin", spare_velocity)

    metal_limit = s.var("metal_limit")
    spare_degrees = metal_limit - s.define("metal_temperature", metal)
    s.warn_if_negative(
        spare_degrees + _METAL_ROUNDING, _HOT_METAL, metal=(metal, TEMPERATURE), limit=(metal_limit, TEMPERATURE)
    )
    s.clearance(_KEEP_BELOW_METAL_LIMIT, "metal_margin", spare_degrees)


def _add_gas_velocity(s: Scope, tubes: Drawing, volume_flow: Expr) -> None:
    """Report the gas's velocity in the narrowest gap. If the case gives the velocity, it sets the bank's width."""
    if s.given("gas_velocity"):
        volume_per_gap = s.var("gas_velocity") * tubes.gap * tubes.length
        s.block.width = Constraint(expr=tubes.tubes_wide == volume_flow / volume_per_gap)
    else:
        s.define("gas_velocity", volume_flow / (tubes.tubes_wide * tubes.gap * tubes.length))


def _gas_film(s: Scope, tubes: Drawing, gas_in: Any, cold: Side) -> Expr:
    """Add the flow of the gas across a bank, with its draught loss, and return the gas's film coefficient.

    The coefficient includes the gas's radiation and the efficiency of any fins.
    """
    moles = streams.moles(gas_in)
    mean_temperature = s.helper("mean_gas", (s["gas_in"] + s["gas_out"]) / 2)
    mass_flow = s.define("gas_flow", gas_in.mass)
    _add_gas_velocity(s, tubes, gas.volume(moles, mean_temperature, s["air.pressure"]))
    drawing.count_rows(s, tubes)

    flux = mass_flow / (tubes.tubes_wide * tubes.gap * tubes.length)
    convection, drag = outside_film(s, tubes, transport.of_gas(moles, mean_temperature), flux)
    loss = s.define("draught_loss", tubes.rows * drag * flux * s["gas_velocity"] / 2)
    check_loss(s, _BANK_CHOKES_GAS, loss, s["gas_velocity"])

    across, along = tubes.pitch_ratios
    gas_per_metre = tubes.diameter**2 * (across * along - math.pi / 4)  # m³ around each metre of tube
    beam = _BEAM_FACTOR * gas_per_metre / tubes.area_per_metre
    wall_temperature = (cold.inlet + cold.outlet) / 2
    film = convection + radiation_film(s, moles, mean_temperature, wall_temperature, beam)
    if tubes.fin_share is None:
        return film
    efficiency = tube_banks.fin_efficiency(
        film, STEEL_CONDUCTIVITY, tubes.diameter, s["fin_height"], s["fin_thickness"]
    )
    return film * (1 - tubes.fin_share * (1 - efficiency))


def _water_film(s: Scope, tubes: Drawing, inside: Inside | None) -> Expr:
    """Return the film coefficient of the water or steam in a bank's tubes, and warn if it flows too fast."""
    if inside is None:
        return s.define("h_inside", BOILING_FILM)
    if s.given("tubes"):
        s.warn_if_negative(tubes.rows - _FEWEST_ROWS_OF_COIL, _COILS_COUNTED, rows=(tubes.rows, NUMBER))
    flow_per_tube = inside.flow / s.var("circuits")
    s.follow("circuits", tubes.tubes_wide)
    film, _ = inside_film(s, tubes, inside.fluid, flow_per_tube)
    flux = flow_per_tube / (math.pi * tubes.bore**2 / 4)
    s.warn_if_negative(_MOST_FLUX - flux, _FEW_CIRCUITS, flux=(flux, MASS_FLUX), most=Measure(_MOST_FLUX, MASS_FLUX))
    return film


def bank(
    s: Scope,
    gas_in: Any,
    hot: Side,
    cold: Side,
    inside: Inside | None,
    set_aside: Expr = 0.0,
    incident: Expr = 0.0,
    cold_ends: Temperatures | None = None,
) -> Expr:
    """Add a bank of tubes with the gas across it, and return the wall's temperature at the cold end.

    `inside` is None for boiling water. `set_aside` is as in `transfer`. `incident` is the furnace's
    radiation on the first row, in kW/m². `cold` leaves the heat of that radiation out, so
    `cold_ends` then gives the temperatures at which the cold stream really enters and leaves.
    """
    tubes = drawing.dimensions(s)
    gas_film = _gas_film(s, tubes, gas_in, cold)
    water_film = _water_film(s, tubes, inside)
    outer_over_inner_area = tubes.area_per_metre / (math.pi * tubes.bore)
    inner_resistance = tubes.wall_resistance + outer_over_inner_area / water_film  # from the outer wall to the water
    u = overall_coefficient(s, 1 / gas_film + inner_resistance)
    transfer(s, hot, cold, tubes.area, set_aside)

    gas_ends = Temperatures(s["gas_in"], s["gas_out"])
    if cold_ends is None:
        cold_ends = Temperatures(cold.inlet, cold.outlet)
    check_limits(s, hottest_metal(s, gas_ends, cold_ends, u * inner_resistance, incident * inner_resistance))

    is_parallel = s.word("arrangement") == "parallel"
    gas_at_cold_end = gas_ends.inlet if is_parallel else gas_ends.outlet
    return cold.inlet + u * (gas_at_cold_end - cold.inlet) * inner_resistance
