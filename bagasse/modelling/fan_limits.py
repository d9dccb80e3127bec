"""What a fan can do: the pressure rise that its curve gives, and the power that its motor gives."""

from bagasse.errors import InputError
from bagasse.messages import N_, Level, Name, Template
from bagasse.modelling.kinds import DENSITY, DRAUGHT, MACHINE_POWER, VOLUME_FLOW, WORD
from bagasse.modelling.quantities import TINY, Quantity, Role
from bagasse.modelling.scope import Scope
from bagasse.properties.algebra import Expr
from bagasse.properties.fan_curve import FanCurve

_STANDARD_AIR = 1.2  # kg/m³
_RISE_ROUNDING = 0.01  # Pa, by which a solution on the curve may miss it
_POWER_ROUNDING = 1e-3  # kW
_FLOW_ROUNDING = 1e-6  # m³/s
_NEEDED_INPUT = {  # each result, with the input that it is calculated from
    "available_rise": "curve",
    "margin": "curve",
    "full_speed_power": "curve",
    "motor_margin": "motor",
}

QUANTITIES = (
    Quantity(
        "curve",
        WORD,
        "pairs of volume flow (m³/s) and pressure rise (Pa) at full speed, as in [[40, 4200], [60, 3700]], "
        "or with their units",
        role=Role.CURVE | Role.DATA,
    ),
    Quantity(
        "curve_density",
        DENSITY,
        "density of the gas for which the curve is drawn",
        low=0.2,
        high=2,
        default=_STANDARD_AIR,
        role=Role.DATA | Role.OPTIONAL,
    ),
    Quantity("motor", MACHINE_POWER, "rated power of its motor", low=TINY, group="motor", typical=300, role=Role.DATA),
    Quantity("available_rise", DRAUGHT, "pressure that the curve gives at this flow and density"),
    Quantity("margin", DRAUGHT, "available rise less the needed rise", floor=0, role=Role.RESERVE),
    Quantity("full_speed_power", MACHINE_POWER, "power at full speed, where a damper takes up the margin"),
    Quantity("motor_margin", MACHINE_POWER, "motor's rated power less the power used", floor=0, role=Role.RESERVE),
)

_RESULT_NEEDS_INPUT = Template(
    "fan-result-needs-input", Level.INPUT, N_("The {result} cannot be calculated without the {name}. Give that input.")
)
_DENSITY_WITHOUT_CURVE = Template(
    "fan-density-without-curve",
    Level.INPUT,
    N_("The {density} is not used, because the fan has no curve. Give {curve:key}."),
)
_DENSITY_ASSUMED = Template(
    "fan-curve-density-assumed",
    Level.INPUT,
    N_(
        "The curve is assumed to be for standard air, at {assumed}. The margin is then {margin}. If the curve is for "
        "the fan's own gas, at {density}, the margin is {other_margin}. Give {name:key} from the maker's sheet."
    ),
    brief="curve's density assumed",
)
_FAN_TOO_WEAK = Template(
    "fan-short-of-pressure",
    Level.PLANT,
    N_(
        "The fan cannot move {flow}. At this flow it gives {available}, but the boiler needs {needed}. "
        "Lower the load, the excess air or the draught losses, or use a larger fan."
    ),
    brief="fan short of pressure",
)
_MOTOR_OVERLOADED = Template(
    "fan-motor-overloaded",
    Level.PLANT,
    N_(
        "The fan needs {power}, but its motor is rated at {motor}. "
        "Lower the load, the excess air or the draught losses, or use a larger motor."
    ),
    brief="fan's motor overloaded",
)
_MAY_STALL = Template(
    "fan-may-stall",
    Level.PLANT,
    N_(
        "The fan moves {flow}, which is left of its curve's peak at {peak}. At full speed, the fan may stall or "
        "surge there. Run the fan more slowly, or ask its maker for the least stable flow."
    ),
    brief="fan may stall",
)
_BEFORE_CURVE = Template(
    "fan-flow-before-curve",
    Level.MODEL,
    N_(
        "The fan moves {flow}, but its curve starts at {end}. So the available rise and the margin are only "
        "estimates, and the fan may stall. Add a point at a lower flow to {name:key}."
    ),
    brief="flow outside the fan's curve",
)
_PAST_CURVE = Template(
    "fan-flow-past-curve",
    Level.MODEL,
    N_(
        "The fan moves {flow}, but its curve ends at {end}. The curve is continued in a straight line, so the "
        "margin may be too high. Add a point at a higher flow to {name:key}."
    ),
    brief="flow outside the fan's curve",
)


def build(s: Scope, density: Expr) -> None:
    """Add the margins of a fan whose flow, pressure rise and power are already in the model.

    `density` is that of the air or the gas at the fan's inlet.
    """
    for result, needed in _NEEDED_INPUT.items():
        if s.given(result) and not s.stated(needed):
            raise InputError(_RESULT_NEEDS_INPUT(result=Name(s.name(result)), name=Name(s.name(needed))))
    if s.stated("curve"):
        curve = FanCurve.from_text(s.word("curve"))
        _add_pressure_margin(s, curve, density)
        _warn_of_flow(s, curve)
    elif s.stated("curve_density"):
        s.note(_DENSITY_WITHOUT_CURVE(density=Name(s.name("curve_density")), curve=Name(s.name("curve"))))
    if s.stated("motor"):
        _add_motor_margin(s)


def _add_pressure_margin(s: Scope, curve: FanCurve, density: Expr) -> None:
    """Add the rise that the fan can give. At one speed and one volume flow, it is proportional to the density."""
    flow = s["volume_flow"]
    needed = s["pressure_rise"]
    on_curve = curve.rise(flow)
    available = s.define("available_rise", on_curve * density / s.var("curve_density"))
    margin = s.define("margin", available - needed)
    s.define("full_speed_power", flow * available / 1000 / s["efficiency"])

    s.warn_if_negative(
        margin + _RISE_ROUNDING,
        _FAN_TOO_WEAK,
        flow=(flow, VOLUME_FLOW),
        available=(available, DRAUGHT),
        needed=(needed, DRAUGHT),
    )
    if not s.stated("curve_density"):
        s.warn_if_negative(
            -density,  # always negative; `s.note` would always warn too, but it cannot show solved figures
            _DENSITY_ASSUMED,
            assumed=(s["curve_density"], DENSITY),
            margin=(margin, DRAUGHT),
            density=(density, DENSITY),
            other_margin=(on_curve - needed, DRAUGHT),
            name=Name(s.name("curve_density")),
        )


def _warn_of_flow(s: Scope, curve: FanCurve) -> None:
    """Warn of a flow that is outside the curve's points, or left of its peak."""
    flow = s["volume_flow"]
    shown = (flow, VOLUME_FLOW)
    name = Name(s.name("curve"))
    first = curve.flows[0]
    last = curve.flows[-1]
    s.warn_if_negative(flow - first + _FLOW_ROUNDING, _BEFORE_CURVE, flow=shown, end=(first, VOLUME_FLOW), name=name)
    s.warn_if_negative(last - flow + _FLOW_ROUNDING, _PAST_CURVE, flow=shown, end=(last, VOLUME_FLOW), name=name)
    if curve.peak_flow is not None:
        s.warn_if_negative(flow - curve.peak_flow, _MAY_STALL, flow=shown, peak=(curve.peak_flow, VOLUME_FLOW))


def _add_motor_margin(s: Scope) -> None:
    """Add the power that the motor has to spare."""
    motor = s.var("motor")
    margin = s.define("motor_margin", motor - s["power"])
    s.warn_if_negative(
        margin + _POWER_ROUNDING, _MOTOR_OVERLOADED, power=(s["power"], MACHINE_POWER), motor=(motor, MACHINE_POWER)
    )
