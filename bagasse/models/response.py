"""Response: with `combustion.response = "barroso"`, the unburnt carbon and the CO change with the air and the load.

**Equations.** Barroso fitted two formulas to his tests:

    carbon in ash C = 0.854965 + 0.002724·D − 0.592243·√(α + 1.3416/√D)
    CO/(CO + CO₂) = 0.0275 − 0.01485·α − 0.0165/√D

α is the air ratio in the furnace. D is 45 t/h × the present load ÷ the reference load. The unburnt loss is
proportional to C/(1 − C). The program uses the formulas only to scale the losses that your case gives:

    present loss = loss in the case × formula at present ÷ formula at the reference

The reference is the air and the load that are written in the case. The reference does not move when you change, sweep
or optimise the air or the load. But if one change gives both a new air or load and a new unburnt carbon or CO,
the new air and load become the reference. A loss that a log reads is used as it is read, and the other loss still
follows the formula. The results show the losses at the present air and load.

**Assumptions.** The formulas come from one type of boiler. They hold for α from 1.2 to 1.6, and for D from 20 to 50.
Outside that range, a warning appears, and the losses keep their values at the edge of the range. The exception is α
below 1.2, where the losses go on rising.

**Source.** Eqs. 17 and 18 of Barroso et al.
"""

from bagasse.messages import N_, Level, Template
from bagasse.modelling.kinds import DRY_GAS, FLOW, MASS_SHARE, NUMBER, PERCENT, WORD
from bagasse.modelling.quantities import TINY, Quantity, Role, share
from bagasse.modelling.scope import Scope
from bagasse.models import wet_fuel
from bagasse.properties.algebra import Expr, between, smaller, sqrt

AIR = {"air.excess": "combustion.reference_excess", "stack.oxygen": "combustion.reference_oxygen"}
LOAD = {"steam.flow": "combustion.reference_steam_flow", "fuel.flow": "combustion.reference_fuel_flow"}
"""Each given, and the name that keeps its value as the reference."""
_UNBURNT = ("combustion.unburnt_loss", "combustion.unburnt_loss_hhv", "combustion.carbon_in_ash")
_CO = ("combustion.co_fraction", "stack.co", "stack.co_wet", "stack.co_at_oxygen", "stack.co_at_co2")
FOLLOWERS = (*_UNBURNT, *_CO)
_KEPT = Role.DATA | Role.OPTIONAL
QUANTITIES = (
    Quantity(
        "response",
        WORD,
        "how the unburnt carbon and the CO follow the air and the load; not at all unless given",
        words=("barroso",),
    ),
    share(
        "reference_excess",
        "excess air at which the unburnt carbon and the CO are given",
        MASS_SHARE,
        high=1000,
        group="reference_air",
        ambiguous_up_to=2.99,
        role=_KEPT,
    ),
    share(
        "reference_oxygen",
        "stack O₂ at which the unburnt carbon and the CO are given",
        DRY_GAS,
        high=20,
        group="reference_air",
        role=_KEPT,
    ),
    Quantity(
        "reference_steam_flow",
        FLOW,
        "steam flow at which the unburnt carbon and the CO are given",
        TINY,
        group="reference_load",
        role=_KEPT,
    ),
    Quantity(
        "reference_fuel_flow",
        FLOW,
        "fuel flow at which the unburnt carbon and the CO are given",
        TINY,
        group="reference_load",
        role=_KEPT,
    ),
)
NOMINAL = 45.0  # t/h

_NOTHING_TO_SCALE = Template(
    "response-has-nothing-to-scale",
    Level.INPUT,
    N_(
        "The {combustion.response} has no effect, because the case has no unburnt carbon and no CO. "
        "Give the unburnt loss ({combustion.unburnt_loss:key}) or the CO ({stack.co:key}), at the air and the load "
        "of this case."
    ),
)
_OUTSIDE_FITS = Template(
    "response-outside-fits",
    Level.MODEL,
    N_(
        "The unburnt carbon and the CO are less certain here. "
        "The air ratio is {ratio}, and the load is {load} of the reference load. "
        "Barroso's fits hold for air ratios from 1.2 to 1.6, and for loads from 44 to 111 %."
    ),
    brief="outside the fits",
)


def carbon_in_ash(ratio: Expr, load: Expr) -> Expr:
    """Eq. 17, as a fraction, with the load in t/h."""
    return 0.854965 + 0.002724 * load - 0.592243 * sqrt(ratio + 1.3416 / sqrt(load))


def co_fraction(ratio: Expr, load: Expr) -> Expr:
    """Eq. 18."""
    return 0.0275 - 0.01485 * ratio - 0.0165 / sqrt(load)


def _shapes(ratio: Expr, load: Expr) -> tuple[Expr, Expr]:
    ratio, load = between(ratio, 0.9, 1.6), between(load, 20.0, 50.0)
    carbon = carbon_in_ash(ratio, load)
    return carbon / (1 - carbon), co_fraction(ratio, load)


def _reference_ratio(s: Scope, ratio: Expr) -> Expr:
    if s.given("reference_excess"):
        return 1 + s.var("reference_excess")
    if s.given("reference_oxygen"):  # all the air goes as 1/(21 % − O₂)
        whole = 1 + s["stack.excess_air"]
        return 1 + s["air.excess"] + whole * ((0.2095 - s["stack.oxygen"]) / (0.2095 - s.var("reference_oxygen")) - 1)
    s.record("reference_excess", lambda solved: solved["air.excess"] - solved.get(wet_fuel.AIR.added, 0.0))
    return ratio


def _load(s: Scope) -> Expr:
    for given, reference in LOAD.items():
        if s.given(reference):
            return s[given] / s.var(reference.partition(".")[2])
    if "steam.flow" in s.assembly.results:
        s.record("reference_steam_flow", lambda solved: solved["steam.flow"])
    return 1.0


def build(s: Scope) -> None:
    """Make what the case gives of each loss hold at the reference. `s` is the combustion's."""
    assembly = s.assembly
    ratio = 1 + assembly.inputs["air.excess"]  # without any air that the moisture adds
    load = _load(s)
    here, there = _shapes(ratio, NOMINAL * load), _shapes(_reference_ratio(s, ratio), NOMINAL)
    stated = [name for name in FOLLOWERS if s.given(name) or (name in assembly.follows and assembly.is_open(name))]
    scaled = [name for name in stated if name not in s.spec.logged_losses]
    if stated and not scaled:  # a log reads every loss, so the formulas are not used
        return
    for name in scaled:
        value = assembly.inputs[name]  # without any carbon that the moisture adds
        factor = here[name in _CO] / there[name in _CO]
        at_reference = value / (value + (1 - value) * factor) if name == _UNBURNT[-1] else value / factor
        s.bind(name, s[name], given=at_reference)
    if not scaled:
        s.note(_NOTHING_TO_SCALE())
    within = smaller(smaller(ratio - 1.2, 1.6 - ratio), smaller(NOMINAL * load - 20, 50 - NOMINAL * load))
    s.warn_if_negative(within + 1e-4, _OUTSIDE_FITS, ratio=(ratio, NUMBER), load=(load, PERCENT))
