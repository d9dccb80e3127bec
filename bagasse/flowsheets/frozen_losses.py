"""Unburnt carbon and CO are inputs, unless they have a response. A user who moves the load or the air is told so."""

from collections.abc import Collection

from bagasse.flowsheets import outline
from bagasse.messages import Level, Template
from bagasse.modelling.assembly import Assembly, Check
from bagasse.modelling.kinds import PERCENT
from bagasse.modelling.quantities import Role


def warnings(assembly: Assembly, moving: Collection[str]) -> list[str]:
    """One, if the air or the load is among the names that move, and the unburnt carbon is not."""
    known = assembly.vocabulary
    groups = {known[name].group for name in moving}
    loads = known.having(Role.LOAD | Role.DEMAND, moving)
    moved = ["the air"] * (known["air.excess"].group in groups) + ["the load"] * bool(loads)
    follows = "retal" in assembly.spec.layout.tables or known["combustion.unburnt_loss"].group in groups
    anchored = {known[name].group for name in assembly.spec.given} & {
        "combustion.reference_air",
        "combustion.reference_load",
    }
    follows |= bool(anchored) and "combustion.response" in assembly.spec.stated
    if not moved or follows or "combustion.unburnt_loss" not in assembly.results:
        return []
    in_per_cent = assembly.spec.given & {"steam_generator.radiation_loss", "steam_generator.radiation_loss_hhv"}
    casing = bool(in_per_cent) and "the load" in moved
    return [
        f"the losses are frozen as {' and '.join(moved)} move{'' if moved[1:] else 's'}: the unburnt carbon"
        f"{', the radiation' * casing} and the CO keep their shares, so low load and little air look better than "
        f'they are; set combustion.response = "barroso"{", and give steam_generator.radiation_heat" * casing}'
    ]


def check(assembly: Assembly) -> None:
    """A rated boiler far from the flows that it was sized at still has the losses that it had there."""
    for surface in () if "combustion.response" in assembly.spec.stated else outline.surfaces(assembly.spec.layout):
        flow, reference = (assembly.results.get(f"{surface.table}.{key}") for key in ("gas_flow", "reference_gas_flow"))
        if reference is not None:
            text = "at {share} of its reference gas flow the losses are frozen: unburnt carbon and CO keep their shares; give those of this load"
            far = Template("far-from-reference-load", Level.MODEL, text, "far from the reference load")
            values = {"share": (flow / reference, PERCENT)}
            assembly.checks.append(
                Check("combustion", flow / reference - 0.7, far().about("combustion"), values, False)
            )
            return
