"""Warn that the unburnt carbon and the CO do not change with the load or the air.

Both are inputs, so they stay the same when the load or the air changes. A case can avoid this with
`combustion.response`, which makes both change from their values at a reference air or load.

An `assembly` is the Pyomo model with its inputs, results and checks by name. A group is a set of alternative
inputs, such as the excess air and the stack O₂.
"""

from collections.abc import Collection

from bagasse.flowsheets import outline
from bagasse.messages import N_, AnyOf, Level, Message, Template, Term
from bagasse.modelling.assembly import Assembly
from bagasse.modelling.kinds import PERCENT
from bagasse.modelling.quantities import Role
from bagasse.modelling.scope import Scope

_LOWEST_LOAD = 0.7  # share of the reference gas flow, below which the given losses are unlikely to hold
_REFERENCE_GROUPS = {"combustion.reference_air", "combustion.reference_load"}
_RADIATION_SHARES = {"steam_generator.radiation_loss", "steam_generator.radiation_loss_hhv"}
_AIR = Term(N_("the air"))
_LOAD = Term(N_("the load"))

_LOSSES_FROZEN = Template(
    "losses-frozen",
    Level.MODEL,
    N_(
        "The unburnt carbon loss and the CO loss do not change with {moved} in this case. "
        "So low load and little air look better than they are. "
        'To make these losses change, set {combustion.response:key} = "barroso".'
    ),
)
_LOSSES_AND_RADIATION_FROZEN = Template(
    "losses-and-radiation-frozen",
    Level.MODEL,
    N_(
        "The unburnt carbon loss, the radiation loss and the CO loss do not change with {moved} in this case. "
        "So low load and little air look better than they are. "
        'To make these losses change, set {combustion.response:key} = "barroso", '
        "and give the {steam_generator.radiation_heat}."
    ),
)
_FAR_FROM_REFERENCE_LOAD = Template(
    "far-from-reference-load",
    Level.MODEL,
    N_(
        "The gas flow is only {share} of the reference gas flow. The unburnt carbon loss and the CO loss do not "
        "change with the load in this case. So the efficiency may be too high, unless those losses were measured at "
        'this load. To make the losses change with the load, set {combustion.response:key} = "barroso".'
    ),
    "far from the reference load",
)


def warnings(assembly: Assembly, moving: Collection[str]) -> list[Message]:
    """Return a warning if a study moves the air or the load while the unburnt carbon stays as it is.

    `moving` are the names that the study changes.
    """
    vocabulary = assembly.vocabulary
    moving_groups = {vocabulary[name].group for name in moving}
    moved = []
    if vocabulary["air.excess"].group in moving_groups:
        moved.append(_AIR)
    if vocabulary.having(Role.LOAD | Role.DEMAND, moving):
        moved.append(_LOAD)
    if not moved or not _is_unburnt_loss_frozen(assembly, moving_groups):
        return []

    is_radiation_a_share = not assembly.spec.given.isdisjoint(_RADIATION_SHARES)
    if is_radiation_a_share and _LOAD in moved:
        return [_LOSSES_AND_RADIATION_FROZEN(moved=AnyOf(moved))]
    return [_LOSSES_FROZEN(moved=AnyOf(moved))]


def _is_unburnt_loss_frozen(assembly: Assembly, moving_groups: Collection[str]) -> bool:
    """Tell whether the unburnt loss stays the same throughout a study. `moving_groups` are what the study changes.

    The loss does change if the study varies it, if a [retal] table calculates it, or if the case has a response
    and a reference.
    """
    vocabulary = assembly.vocabulary
    spec = assembly.spec
    if "combustion.unburnt_loss" not in assembly.results or "retal" in spec.layout.tables:
        return False
    if vocabulary["combustion.unburnt_loss"].group in moving_groups:
        return False
    has_reference = any(vocabulary[name].group in _REFERENCE_GROUPS for name in spec.given)
    has_response = "combustion.response" in spec.stated and has_reference
    return not has_response


def check(combustion: Scope) -> None:
    """Warn if a boiler runs far below the gas flow that it was sized at, but keeps the same unburnt carbon and CO.

    One warning is enough, so only the first surface that has a reference gas flow is checked.
    """
    if combustion.stated("response"):
        return
    results = combustion.assembly.results
    for surface in outline.surfaces(combustion.spec.layout):
        reference_flow = results.get(f"{surface.table}.reference_gas_flow")
        if reference_flow is not None:
            share = results[f"{surface.table}.gas_flow"] / reference_flow
            combustion.warn_if_negative(share - _LOWEST_LOAD, _FAR_FROM_REFERENCE_LOAD, share=(share, PERCENT))
            return
