"""Superheater: the gas heats the steam from the drum.

**Equations.** The superheater is a [surface](#surfaces) between the gas and the steam. Give its size, and the program
finds the steam temperature. Or give the steam temperature, and the program finds the size. If the boiler has an
attemperator, give both.

**Assumptions.** If you give the furnace's dimensions, the furnace radiates into the first rows of the superheater.
These rows hold the hottest steam, or the coldest steam in parallel flow. Radiation that passes between the tubes is
counted in the furnace's duty. A boiler that makes saturated steam has no superheater.

**Source.** Barroso et al.
"""

from typing import Any

from pyomo.core import Constraint

from bagasse.messages import N_, Level, Template
from bagasse.modelling import draught, drawing, ends, section, streams, surface, tubes
from bagasse.modelling.ends import Side
from bagasse.modelling.kinds import LENGTH, POWER
from bagasse.modelling.quantities import Role, temperature
from bagasse.modelling.scope import Scope
from bagasse.models import attemperator
from bagasse.properties import transport, tube_banks
from bagasse.properties.algebra import Expr, larger
from bagasse.properties.constants import T0
from bagasse.properties.heat_transfer import slope

QUANTITIES = (
    *section.quantities(),
    temperature("steam_out", "steam leaving, before any spray", high=800, role=Role.COLD_OUT),
    *surface.quantities(u=54, exponent=0.6, role=Role.FOLLOWS_DUTY),
    surface.ARRANGEMENT,
    *drawing.quantities(erosion=12),
)

_WIDER_THAN_FURNACE = Template(
    "superheater-wider-than-furnace",
    Level.PLANT,
    N_(
        "The superheater does not fit. A row of its tubes is {width} wide, and the furnace is only {room} wide. "
        "Use fewer tubes in a row ({superheater.tubes_wide:key}), and make the tubes longer."
    ),
    brief="wider than the furnace",
)
_TOO_MUCH_RADIATION = Template(
    "too-much-furnace-radiation",
    Level.PLANT,
    N_(
        "The furnace radiates {radiated} into the superheater, but the steam takes only {duty}. "
        "Lower the {furnace.exit_area}, or raise the load."
    ),
)
_STEAM_TEMPERATURE_FLOATS = Template(
    "steam-temperature-floats",
    Level.INPUT,
    N_(
        "Nothing holds the steam temperature, so the optimum may lower it to save cost. "
        "Put a limit on {steam.temperature:key} in [optimize.limits]."
    ),
)


def _face_the_furnace(s: Scope) -> None:
    width, room = s["tubes_wide"] * s["transverse_pitch"], larger(s["furnace.width"], s["furnace.depth"])
    caught = tube_banks.intercepted(s["transverse_pitch"] / s["tube_diameter"], s["rows"])
    s.follow("furnace.exit_area", width * s["tube_length"] * caught)
    s.warn_if_negative(1.05 * room - width, _WIDER_THAN_FURNACE, width=(width, LENGTH), room=(room, LENGTH))


def _heat_transfer(s: Scope, gas_in: Any, gas_out: Any, steam_in: Any, hot: Any) -> None:
    """Of what the furnace's radiation leaves for the gas to do."""
    duty, entering, leaving, incident = s["duty"], steam_in.temperature, hot.temperature, 0.0
    if "furnace.radiation" in s.assembly.results:
        radiated, incident = s["furnace.radiation"], s["furnace.radiation"] / (s["furnace.exit_area"] + 1e-9)
        rise, duty = radiated * slope(leaving - entering, duty), duty - radiated
        is_parallel = s.word("arrangement") == "parallel"
        entering, leaving = (entering + rise, leaving) if is_parallel else (entering, leaving - rise)
        s.refuse_if_negative(duty, _TOO_MUCH_RADIATION, radiated=(radiated, POWER), duty=(s["duty"], POWER))
    gas = Side(ends.GAS, gas_in.temperature, gas_out.temperature, gas_in.sensible - gas_out.sensible)
    steam = Side(ends.STEAM, entering, leaving, duty)
    if not drawing.is_given(s):
        surface.transfer(s, gas, steam, surface.flow_factor(s, "gas", gas_in.mass))
        draught.as_given(s, "draught_loss", "gas", gas_in, leaving=gas_out.temperature)
        return
    inside = tubes.Inside(transport.of_steam((steam_in.temperature + hot.temperature) / 2, hot.pressure), hot.flow)
    steam_ends = tubes.Temperatures(steam_in.temperature, hot.temperature)
    tubes.bank(s, gas_in, gas, steam, inside, incident=incident, cold_ends=steam_ends)
    if "furnace.exit_area" in s.assembly.results:
        _face_the_furnace(s)


def build(parent: Scope, gas_in: Any, drum: Expr) -> Any:
    """Add it to a steam generator whose drum is at this pressure. Returns the gas leaving."""
    s = parent.inner("superheater")
    gas_out = section.gas_side(s, gas_in)
    b, hot = s.block, parent.block.steam_out
    if "attemperator" in s.spec.layout.tables:
        hot = streams.water_outlet(s, "steam_out", "steam")
        attemperator.build(parent.inner("attemperator"), hot, parent.block.water_in, parent.block.steam_out)
    else:
        s.determine("steam.temperature", "area")
        s.determine("area", "steam.temperature")
    s.drift(("steam.temperature", "steam.entropy", "steam.enthalpy", "steam.superheat"), _STEAM_TEMPERATURE_FLOATS())
    steam_in = streams.water_outlet(s, "steam_in", "steam", saturated=True)
    b.steam_balance = Constraint(expr=steam_in.flow == hot.flow)
    b.from_drum = Constraint(expr=steam_in.pressure == drum)
    radiated = s.assembly.results.get("furnace.radiation", 0.0)
    radiated_exergy = radiated * (1 - T0 / gas_in.temperature)
    streams.balance(s, [gas_in, steam_in], [gas_out, hot], radiation_in=radiated, radiation_exergy=radiated_exergy)
    duty = s.var("duty")
    b.heat_to_steam = Constraint(expr=duty == hot.energy - steam_in.energy)
    s.bind("steam_out", hot.temperature, given=hot.level)
    _heat_transfer(s, gas_in, gas_out, steam_in, hot)
    s.start(gas_out.temperature, gas_in.temperature - (gas_in.temperature - steam_in.temperature) / 4)
    return gas_out
