"""What does not follow the load or the size, in a boiler that is only partly given by its hardware."""

from collections.abc import Collection, Iterator, Mapping

from bagasse.flowsheets import outline
from bagasse.flowsheets.vocabulary import vocabulary
from bagasse.modelling.kinds import DRAUGHT
from bagasse.modelling.quantities import Quantity, Vocabulary
from bagasse.modelling.registry import UNIT_TYPES
from bagasse.modelling.spec import Layout

UNDIVIDED = (
    f"{outline.PATH_INLET} stays as it is given at every load, though a real boiler's falls with the load; give that "
    "of each load, or add a [furnace] with its gas_out to the design and size it again"
)
_CONSTANT = "without a reference flow, these losses stay the same as the flows move"
_WET = 40.0  # % of moisture


def constant_losses(layout: Layout, numbers: Mapping[str, float]) -> dict[str, tuple[str, str]]:
    """Each loss of draught that is given without a reference: the name of that, and of the flow that it goes with."""
    known, found = vocabulary(layout), {}
    for name in (name for name, value in numbers.items() if value and known[name].kind is DRAUGHT):
        table = known[name].table
        stream = "air" if known[name].key == "air_loss" or f"{table}.reference_gas_flow" not in known else "gas"
        is_result = not known[name].is_input or f"{table}.tube_diameter" in numbers
        if (reference := f"{table}.reference_{stream}_flow") not in numbers and not is_result:
            found[name] = reference, f"{table}.{stream}_flow"
    return found


def unreferenced(layout: Layout, numbers: Mapping[str, float]) -> dict[str, str]:
    """The reference flows that surfaces given by their size lack, each with the name of the flow that it is of."""
    known, found = vocabulary(layout), {}
    for table in (surface.table for surface in outline.surfaces(layout) if surface.size in numbers):
        for stream in ("gas", "air") if f"{table}.tube_diameter" not in numbers else ():
            name, is_meant = f"{table}.reference_{stream}_flow", numbers.get(f"{table}.{stream}_exponent") == 0
            if name in known and name not in numbers and not is_meant:
                found[name] = f"{table}.{stream}_flow"
    return found


def moves_the_gas(quantity: Quantity) -> bool:
    """Whether much more or less gas comes of changing it, at one load."""
    return quantity.group == "air.amount" or quantity.key in ("moisture", "leakage", "share", "heat_share", "name")


def with_other_gas(layout: Layout, numbers: Mapping[str, float]) -> Iterator[str]:
    """A warning for a case that gives these numbers, when the flow of its air or gas moves."""
    if constant := constant_losses(layout, numbers):
        yield (
            f"{_CONSTANT}: {', '.join(constant)}. The fans' power is then wrong; run `bagasse size` at the point that "
            "they are for, and use its case"
        )


def when_sized(layout: Layout, numbers: Mapping[str, float], warnings: Collection[str]) -> Iterator[str]:
    """What becomes of that warning, as sizing records the moved flows as the references."""
    if any(text.startswith(_CONSTANT) for text in warnings) and (names := ", ".join(constant_losses(layout, numbers))):
        yield (
            f"these losses are taken to be for the changed flows, not the case's own: {names}. If they are for its "
            "own, the fans' power is wrong; size the case as it stands, and then change it"
        )


def at_another_load(layout: Layout, numbers: Mapping[str, float], groups: Collection[str]) -> Iterator[str]:
    """The same, and more, when its load moves. A surface whose alternatives are among `groups` moves with it."""
    yield from with_other_gas(layout, numbers)
    surfaces = [s for s in outline.surfaces(layout) if layout.has_sections or not s.is_section]
    drawn = [s for s in surfaces if f"{s.table}.tube_diameter" in numbers]
    designed = [s.table for s in surfaces if s not in drawn and not s.is_sized(numbers) and s.group not in groups]
    if any(s.is_sized(numbers) for s in drawn) and designed:
        yield (
            f"with no size given, the {' and the '.join(designed)} would be built anew for each load; to rate the "
            "boiler, run `bagasse size` at its own load, and use that case"
        )
    if fixed := dict.fromkeys(name.partition(".")[0] for name in unreferenced(layout, numbers) if "gas_flow" in name):
        yield (
            f"without a reference flow, the coefficient of the {' and the '.join(fixed)} stays the same at every load, "
            "so low load looks better than it is; size the case at its own load first"
        )
    is_held = outline.PATH_INLET in numbers and vocabulary(layout)[outline.PATH_INLET].group not in groups
    if not layout.has_sections and is_held and any(s.is_sized(numbers) for s in surfaces):
        yield UNDIVIDED


def without_draught(layout: Layout, given: Collection[str], grown: Collection[str]) -> Iterator[str]:
    """A warning of the surfaces that an optimum enlarged without paying for their draught."""
    known = vocabulary(layout)
    free = [table for table in grown if (name := f"{table}.tube_diameter") in known and name not in given]
    if free and "optimize.power_price" in given:
        yield (
            f"the surface added to the {' and the '.join(free)} costs no draught, which favours it; "
            "give the tubes, for the fans to pay for it"
        )


def without_hot_air(layout: Layout, vanished: Collection[str], moisture: float) -> Iterator[str]:
    """A warning of an optimum that does away with every air heater, under a wet fuel."""
    heaters = {name for name, kind in layout.gas_path if UNIT_TYPES[kind].heats == "air"}
    if heaters and heaters <= set(vanished) and moisture > _WET:
        yield (
            "no air heater is left, as the model does not know that wet fuel burns worse in cold air; "
            f"to keep one, give {min(heaters)}.air_out a least value under [optimize.limits]"
        )


def with_other_moisture(given: Collection[str], moved: Collection[str]) -> Iterator[str]:
    """A warning where the fuel's moisture moves, and the tonnes of wet bagasse on cane do not."""
    if "mill.bagasse" in given and "mill.bagasse" not in moved and any(name.endswith(".moisture") for name in moved):
        yield (
            "mill.bagasse stays as it is while the moisture moves, so drier bagasse seems to hold more fibre; "
            "give mill.dry_bagasse in its place"
        )


def with_other_exhaust(known: Vocabulary, given: Collection[str], moved: Collection[str]) -> Iterator[str]:
    """A warning where the exhaust's state moves, and the process keeps its tonnes of it."""
    tonnes = [name for name in ("process.steam_flow", "process.demand") if name in given and name not in moved]
    states = ("steam.pressure", "steam.state", "turbine.efficiency", "drives.efficiency")
    is_moved = any(name in states or known[name].group in states for name in moved)
    if tonnes and is_moved and "process.superheat" not in given:
        yield (
            f"{tonnes[0]} stays as it is while the exhaust's state moves, so the process gets more or less heat; "
            "give process.heat_demand or process.duty in its place"
        )
