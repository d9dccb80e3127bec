"""Fuel sample: one fuel's analysis and heating value, converted to the wet fuel as received.

**Equations.** You give the heating value, or a [correlation](case-file.md#fuels) calculates it. With λ as the latent
heat of water:

    HHV − LHV = λ·(moisture + the water that the hydrogen makes)

**Assumptions.** If you give the fibre and the moisture but no brix, the brix is 100 % − fibre − moisture. Otherwise,
a missing brix is taken as equal to the pol.

The part of the fuel that burns always keeps the same composition and heating value. If you change the moisture or the
ash, the program calculates the dry values and the as-received values again.

**Source.** The correlations come from Wienese, from Barroso et al. and from the steam conditions study. We took two
more from authors who quote them: the correlation of Channiwala and Parikh, and the usual form of Dulong's formula.
"""

from dataclasses import dataclass
from typing import Any

from pyomo.core import Var

from bagasse.messages import N_, Level, Template
from bagasse.modelling.kinds import (
    ANALYSIS,
    AS_RECEIVED,
    DRY_ENERGY,
    ENERGY,
    MASS_SHARE,
    MOISTURE,
    NUMBER,
    PERCENT,
    SPECIFIC_HEAT,
    WORD,
)
from bagasse.modelling.quantities import Quantity, Role, share
from bagasse.modelling.scope import Scope
from bagasse.properties import fuel, heating_values
from bagasse.properties.algebra import Expr, larger, smaller
from bagasse.properties.heating_values import CORRELATIONS, HEATING_VALUES, AsReceived

QUANTITIES = (
    Quantity("name", WORD, "a named fuel, whose data fill in what the table does not give", role=Role.HOW_TYPED),
    Quantity(
        "basis",
        WORD,
        "how the analysis is typed; dry unless given",
        words=("dry", "as-fired", "daf"),
        role=Role.HOW_TYPED,
    ),
    share("carbon", "carbon, of dry fuel", ANALYSIS, low=10, group="carbon", typical=47, role=Role.DATA),
    share("hydrogen", "hydrogen, of dry fuel", ANALYSIS, high=30, group="hydrogen", typical=6, role=Role.DATA),
    share("oxygen", "oxygen, of dry fuel", ANALYSIS, high=60, group="oxygen", typical=44, role=Role.DATA),
    share("nitrogen", "nitrogen, of dry fuel", ANALYSIS, high=20, default=0, role=Role.DATA),
    share("sulfur", "sulfur, of dry fuel", ANALYSIS, high=20, default=0, role=Role.DATA),
    share("ash", "ash, of dry fuel", ANALYSIS, high=80, default=0, role=Role.DATA),
    share("moisture", "water, as received", MOISTURE, high=95, group="moisture", typical=50, ambiguous_up_to=1),
    share("brix", "dissolved solids, as received; for the correlations", AS_RECEIVED, high=50, default=0),
    share("pol", "sucrose, as received; used as the brix if that is not known", AS_RECEIVED, high=50, group="pol"),
    share(
        "fibre",
        "insoluble matter with its ash, as received: 100 − moisture − brix",
        AS_RECEIVED,
        group="fibre",
        ambiguous_up_to=1,
    ),
    Quantity("lhv", ENERGY, "lower heating value, as received", 100, 7e4, group="heat", typical=7500, role=Role.PAIRED),
    Quantity(
        "hhv",
        ENERGY,
        "higher heating value, as received",
        100,
        7e4,
        group="heat",
        typical=9400,
        siblings=("dry_hhv",),
        role=Role.PAIRED,
    ),
    Quantity(
        "dry_hhv",
        DRY_ENERGY,
        "higher heating value of dry fuel",
        2000,
        7e4,
        group="heat",
        typical=19e3,
        siblings=("hhv",),
    ),
    Quantity("correlation", WORD, "heating value by a formula", group="heat", words=tuple(CORRELATIONS)),
    Quantity("exergy", ENERGY, "chemical exergy, as received", 100, 7e4, follows="Szargut's formula"),
    Quantity("specific_heat", SPECIFIC_HEAT, "specific heat of the dry matter", 0.1, 5, default=1.76),
    share(
        "sample_moisture",
        "moisture at which the heating value holds",
        MOISTURE,
        high=95,
        follows="moisture",
        role=Role.DATA,
    ),
    share(
        "sample_ash",
        "ash, of dry fuel, at which the heating value holds",
        MASS_SHARE,
        high=80,
        follows="ash",
        role=Role.DATA,
    ),
)
_COAL_HYDROGEN = 0.11  # kg for each kg of carbon, the most that a coal has
_MOST_BRIX = 0.08  # that bagasse holds
_SUM_TOLERANCE = 0.01  # by which fibre, moisture and brix may miss the whole

_NOT_BAGASSE = Template(
    "correlation-for-bagasse",
    Level.MODEL,
    N_(
        'The correlation "{correlation}" is for bagasse, so the heating value may be wrong. '
        "This fuel has only {ratio} kg of oxygen for each kg of carbon. "
        'Write {table.correlation:key} = "channiwala-parikh", or give the HHV ({table.hhv:key}).'
    ),
    brief="outside the fit",
)
_TOO_MUCH_OXYGEN_FOR_COAL = Template(
    "correlation-for-coal-oxygen",
    Level.MODEL,
    N_(
        'The correlation "{correlation}" is for coal, so the heating value may be wrong. '
        "This fuel has {ratio} kg of oxygen for each kg of carbon, which is more than coal has. "
        'Write {table.correlation:key} = "channiwala-parikh", or give the HHV ({table.hhv:key}).'
    ),
    brief="outside the fit",
)
_TOO_MUCH_HYDROGEN_FOR_COAL = Template(
    "correlation-for-coal-hydrogen",
    Level.MODEL,
    N_(
        'The correlation "{correlation}" is for coal, so the heating value may be wrong. '
        "This fuel has {ratio} kg of hydrogen for each kg of carbon, which is more than coal has. "
        'Write {table.correlation:key} = "channiwala-parikh", or give the HHV ({table.hhv:key}).'
    ),
    brief="outside the fit",
)
_OXYGEN_IGNORED = Template(
    "dulong-ignores-oxygen",
    Level.MODEL,
    N_(
        'The correlation "dulong" is the form that Wienese uses, which ignores the oxygen in the fuel. '
        "It gives an HHV of {wienese}, and the usual form gives {usual}. "
        'Write {table.correlation:key} = "dulong-standard".'
    ),
    brief="oxygen left out",
)
_UNLIKELY_BRIX = Template(
    "unlikely-brix",
    Level.INPUT,
    N_(
        "With {fibre} fibre and {moisture} moisture, the brix would be {brix}. That is more than bagasse holds. "
        "Check both values, or give the brix too ({table.brix:key})."
    ),
    brief="unlikely brix",
)
_FIBRE_DOES_NOT_ADD_UP = Template(
    "fibre-does-not-add-up",
    Level.INPUT,
    N_(
        "The fibre of {fibre}, the moisture of {moisture} and the brix of {brix} do not make 100 %. "
        "Check {table.fibre:key}, {table.moisture:key} and {table.brix:key}."
    ),
    brief="fibre does not add up",
)
_POL_ABOVE_BRIX = Template(
    "pol-above-brix",
    Level.INPUT,
    N_(
        "The pol is {pol}, above the brix of {brix}. But the pol is a part of the brix. "
        "Check {table.pol:key} and {table.brix:key}."
    ),
    brief="pol above brix",
)
UNLIKELY_HEATING_VALUE = Template(
    "unlikely-heating-value",
    Level.INPUT,
    N_(
        "The HHV is {hhv}, but the fuel's analysis and moisture suggest about {expected}. "
        "Check the heating value, the analysis and the moisture."
    ),
    brief="unlikely heating value",
)


@dataclass(frozen=True, eq=False)
class Matter:
    """A fuel as received. `hhv` is the stated one: it may part from LHV + latent heat."""

    analysis: dict[str, Expr]  # of dry fuel
    moisture: Expr
    brix: Expr
    lhv: Expr
    hhv: Expr
    exergy: Expr
    has_gap: bool  # whether LHV and HHV were stated apart


def _check_correlation(s: Scope, received: AsReceived) -> None:
    """Warn of a correlation outside its fuels."""
    name = s.word("correlation")
    oxygen, hydrogen = received.oxygen / received.carbon, received.hydrogen / received.carbon
    if name in heating_values.FOR_BAGASSE:
        s.warn_if_negative(oxygen - fuel.COAL_OXYGEN, _NOT_BAGASSE, correlation=name, ratio=(oxygen, NUMBER))
    if name in heating_values.FOR_COAL:
        s.warn_if_negative(
            fuel.COAL_OXYGEN - oxygen, _TOO_MUCH_OXYGEN_FOR_COAL, correlation=name, ratio=(oxygen, NUMBER)
        )
        margin = larger(_COAL_HYDROGEN - hydrogen, oxygen - fuel.COAL_OXYGEN)  # one warning is enough
        s.warn_if_negative(margin, _TOO_MUCH_HYDROGEN_FOR_COAL, correlation=name, ratio=(hydrogen, NUMBER))
    if name == "dulong":
        wienese, usual = heating_values.dulong(received), heating_values.dulong_standard(received)
        within_his_claim = larger(1.05 * usual - wienese, oxygen - fuel.COAL_OXYGEN)
        s.warn_if_negative(within_his_claim, _OXYGEN_IGNORED, wienese=(wienese, ENERGY), usual=(usual, ENERGY))


def _sugars(s: Scope) -> None:
    """Fibre, brix and moisture make up the fuel, and pol is part of the brix."""
    moisture, brix = s["moisture"], s["brix"]
    pol = s.var("pol") if s.stated("pol") else None
    fibre = s.define("fibre", 1 - moisture - brix)
    if s.given("fibre") and s.given("moisture"):
        read = s.block.fibre_read = Var(initialize=0.47)
        s.bind("fibre", fibre, given=read)
        shown: dict[str, Any] = {"fibre": (read, PERCENT), "moisture": (moisture, PERCENT), "brix": (brix, PERCENT)}
        if s.follow("brix", larger(1 - moisture - read, 0.0)):
            s.warn_if_negative(_MOST_BRIX - brix, _UNLIKELY_BRIX, **shown)
        ash_apart = abs(fibre - s["ash"] * (1 - moisture) - read)  # some laboratories count fibre so
        s.warn_if_negative(_SUM_TOLERANCE - smaller(abs(fibre - read), ash_apart), _FIBRE_DOES_NOT_ADD_UP, **shown)
    if pol is not None:
        s.follow("brix", pol)
        s.warn_if_negative(brix - pol + 1e-3, _POL_ABOVE_BRIX, pol=(pol, PERCENT), brix=(brix, PERCENT))


def build(s: Scope) -> Matter:
    """Add one fuel's quantities to its table."""
    ash, brix, moisture = s.var("ash", (None, 0.99)), s.var("brix"), s.var("moisture", (None, 0.99))
    _sugars(s)
    typed = {name: s.var(name) for name in fuel.ELEMENTS}
    combustible = {name: value / sum(typed.values()) for name, value in typed.items()}
    analysis = {name: s.helper(f"dry_{name}", value * (1 - ash)) for name, value in combustible.items()}
    for name in fuel.ELEMENTS:
        s.bind(name, analysis[name], given=typed[name])

    latent = fuel.latent_heat(analysis, moisture)
    percent = {name: 100 * (1 - moisture) * value for name, value in (analysis | {"ash": ash}).items()}
    received = AsReceived(**percent, moisture=100 * moisture, brix=100 * brix)
    if s.word("correlation"):
        stated = {name: formula(received) for name, formula in CORRELATIONS[s.word("correlation")].items()}
        _check_correlation(s, received)
    else:
        stated = {}
    # Beside a correlation, a heating value is a result that stands in for a freed moisture or ash.
    measured = [] if stated else [name for name in HEATING_VALUES if s.given(name)] or ["lhv"]
    variables = {name: s.var(name) for name in [*measured, *(["exergy"] if s.stated("exergy") else [])]}

    wet, ashy = (s.var(f"sample_{n}") if s.given(f"sample_{n}") else s[n] for n in ("moisture", "ash"))
    dry_ratio = (1 - ash) / (1 - ashy)
    ratio = dry_ratio * (1 - moisture) / (1 - wet)
    if "lhv" in variables:
        sample_latent = fuel.latent_heat({name: x * (1 - ashy) for name, x in combustible.items()}, wet)
        stated["lhv"] = (variables["lhv"] + sample_latent) * ratio - latent
    if "hhv" in variables:
        stated["hhv"] = variables["hhv"] * ratio
    if "dry_hhv" in variables:
        stated["hhv"] = variables["dry_hhv"] * dry_ratio * (1 - moisture)
    lhv = s.helper("received_lhv", stated["lhv"] if "lhv" in stated else stated["hhv"] - latent)
    hhv = s.helper("received_hhv", stated.get("hhv", lhv + latent))
    if not s.word("correlation"):
        expected = heating_values.channiwala_parikh(received)
        margin = heating_values.LIKELY * expected - abs(hhv - expected)
        s.warn_if_negative(margin, UNLIKELY_HEATING_VALUE, hhv=(hhv, ENERGY), expected=(expected, ENERGY))

    if "exergy" in variables:
        exergy = (variables["exergy"] - wet * fuel.MOISTURE_EXERGY) * ratio
    else:
        dry_lhv = (lhv + latent) / (1 - moisture) - fuel.latent_heat(analysis, 0.0)
        exergy = (1 - moisture) * fuel.dry_exergy(analysis, dry_lhv)
    exergy = s.helper("received_exergy", exergy + moisture * fuel.MOISTURE_EXERGY)
    for name, value in {"lhv": lhv, "hhv": hhv, "dry_hhv": hhv / (1 - moisture), "exergy": exergy}.items():
        s.bind(name, value, given=variables.get(name))
    s.var("specific_heat")
    return Matter(analysis, moisture, brix, lhv, hhv, exergy, len(stated) == 2)
