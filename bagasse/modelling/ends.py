"""The two streams over a surface, and the checks on their temperatures at its two ends."""

from dataclasses import dataclass
from typing import NamedTuple

from bagasse.messages import N_, Level, Template, Term
from bagasse.modelling.kinds import TEMPERATURE
from bagasse.modelling.scope import Scope
from bagasse.properties import heat_transfer
from bagasse.properties.algebra import Expr, smaller

_LEAST_DIFFERENCE = 1e-5  # K: a smaller difference at an end counts as none

_GAS_ENTERS_TOO_COLD = Template(
    "gas-enters-too-cold",
    Level.PLANT,
    N_(
        "The gas enters at {gas}, below the {cold_end} of {cold}. So the heat would flow the wrong way. "
        "Take less heat from the gas in the units before this unit."
    ),
)
_GAS_WOULD_WARM = Template(
    "gas-would-warm-up",
    Level.PLANT,
    N_(
        "The gas enters at {gas_in} and would leave at {gas_out}, but the gas cannot get hotter in this unit. "
        "Lower the gas outlet temperature ({table.gas_out:key}), or take less heat from the gas in the units before "
        "this unit."
    ),
)
_TEMPERATURES_CROSS = Template(
    "temperatures-cross",
    Level.PLANT,
    N_(
        "The {gas_end} would be {gas}, below the {cold_end} of {cold}. The gas must be the hotter of the two. "
        "Ask this surface for less heat. "
        "If you gave the gas outlet temperature ({table.gas_out:key}), raise that temperature. "
        "If you gave the outlet temperature of the water, steam or air, lower that temperature."
    ),
)
_ENDLESS_SURFACE = Template(
    "endless-surface",
    Level.PLANT,
    N_(
        "The {gas_end} and the {cold_end} are both {temperature}. "
        "Equal temperatures would need a surface of infinite size. Keep the gas some degrees hotter."
    ),
)
_BEYOND_ONE_CROSS_PASS = Template(
    "beyond-one-cross-pass",
    Level.PLANT,
    N_(
        "The {cold_end} would be {cold}, but one pass of cross flow can reach only {most}. "
        'Ask this surface for less heat, or write {table.arrangement:key} = "counter".'
    ),
)
_KEEP_ENDS_APART = Template(
    "keep-ends-apart",
    Level.INFO,
    N_("The {gas_end} must be at least {least} above the {cold_end} ({setting:key})."),
)


class EndNames(NamedTuple):
    """What messages call the inlet and outlet temperatures of a stream."""

    inlet: Term
    outlet: Term


GAS = EndNames(Term(N_("gas inlet temperature")), Term(N_("gas outlet temperature")))
AIR = EndNames(Term(N_("air inlet temperature")), Term(N_("air outlet temperature")))
WATER = EndNames(Term(N_("water inlet temperature")), Term(N_("water outlet temperature")))
STEAM = EndNames(Term(N_("steam inlet temperature")), Term(N_("steam outlet temperature")))
BOILING = EndNames(Term(N_("boiling point")), Term(N_("boiling point")))
SATURATION = EndNames(Term(N_("saturation temperature")), Term(N_("saturation temperature")))


@dataclass(frozen=True, eq=False)
class Side:
    """One stream over a surface: its inlet and outlet temperatures, and the heat that it gives or takes there."""

    names: EndNames
    inlet: Expr
    outlet: Expr
    heat: Expr


class _End(NamedTuple):
    """The two temperatures that face each other at one end of a surface, with their names."""

    gas_name: Term
    gas: Expr
    cold_name: Term
    cold: Expr


def _ends(hot: Side, cold: Side, arrangement: str) -> tuple[_End, _End]:
    """Return the end where the gas leaves, and the end where it enters."""
    if arrangement == "parallel":
        return (
            _End(hot.names.outlet, hot.outlet, cold.names.outlet, cold.outlet),
            _End(hot.names.inlet, hot.inlet, cold.names.inlet, cold.inlet),
        )
    return (
        _End(hot.names.outlet, hot.outlet, cold.names.inlet, cold.inlet),
        _End(hot.names.inlet, hot.inlet, cold.names.outlet, cold.outlet),
    )


def check_gas_cools(s: Scope, gas_in: Expr, gas_out: Expr) -> None:
    """Refuse gas that would leave a unit hotter than it enters."""
    s.refuse_if_negative(
        gas_in - gas_out, _GAS_WOULD_WARM, gas_in=(gas_in, TEMPERATURE), gas_out=(gas_out, TEMPERATURE)
    )


def arrangement_of(s: Scope) -> str:
    """Return the arrangement whose law a surface follows.

    Passes of cross flow meet in counterflow, and are solved as the counterflow surface that does as much.
    """
    arrangement = s.word("arrangement", "counter")
    if arrangement == "cross" and s.has("passes"):
        return "counter"
    return arrangement


def check(s: Scope, hot: Side, cold: Side, is_rated: bool, setting: str = "approach") -> None:
    """Refuse temperatures that no surface can give, and report the smaller difference of the ends as `approach`.

    `is_rated` is true if the surface's size is known, so that its temperatures are results.
    `setting` is the key under [optimize] of the least difference that an optimum must keep.
    """
    arrangement = arrangement_of(s)
    s.refuse_if_negative(
        hot.inlet - cold.inlet,
        _GAS_ENTERS_TOO_COLD,
        gas=(hot.inlet, TEMPERATURE),
        cold_end=cold.names.inlet,
        cold=(cold.inlet, TEMPERATURE),
    )
    check_gas_cools(s, hot.inlet, hot.outlet)

    leaving, entering = _ends(hot, cold, arrangement)
    _check_end(s, leaving, is_rated, setting)
    _check_end(s, entering, is_rated, setting)
    s.define("approach", smaller(leaving.gas - leaving.cold, entering.gas - entering.cold))

    if arrangement == "cross" and not is_rated:
        _check_one_cross_pass(s, hot, cold)


def _check_end(s: Scope, end: _End, is_rated: bool, setting: str) -> None:
    """Refuse an end at which the gas is not the hotter stream, and have an optimum keep the two apart."""
    difference = end.gas - end.cold
    s.refuse_if_negative(
        difference,
        _TEMPERATURES_CROSS,
        gas_end=end.gas_name,
        gas=(end.gas, TEMPERATURE),
        cold_end=end.cold_name,
        cold=(end.cold, TEMPERATURE),
    )
    s.clearance(_KEEP_ENDS_APART, setting, difference, gas_end=end.gas_name, cold_end=end.cold_name)
    if not is_rated:
        s.refuse_if_negative(
            abs(difference) - _LEAST_DIFFERENCE,
            _ENDLESS_SURFACE,
            gas_end=end.gas_name,
            cold_end=end.cold_name,
            temperature=(end.cold, TEMPERATURE),
        )


def _check_one_cross_pass(s: Scope, hot: Side, cold: Side) -> None:
    """Refuse a cold outlet that one pass of cross flow cannot reach, however large the surface is."""
    most = cold.inlet + heat_transfer.log_mean(hot.inlet - cold.inlet, hot.outlet - cold.inlet)
    s.refuse_if_negative(
        most - cold.outlet,
        _BEYOND_ONE_CROSS_PASS,
        cold_end=cold.names.outlet,
        cold=(cold.outlet, TEMPERATURE),
        most=(most, TEMPERATURE),
    )
