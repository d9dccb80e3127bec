"""One case's boiler in another's mill."""

from dataclasses import replace

from bagasse.cases.definition import Definition
from bagasse.errors import InputError
from bagasse.flowsheets import outline, unrated

_SUPPLIES = ("fuel", "steam", "feedwater", "blowdown", "optimize")
_ABSOLUTE = ("feedwater.pressure", outline.DRUM_PRESSURE)
_OWN_STEAM = (
    "its superheater's surface sets the steam's temperature, which is not the mill's; "
    "to compare like with like, take the boiler's design, or give it an [attemperator]"
)


def _is_the_mills(case: Definition, name: str) -> bool:
    return name.partition(".")[0] in (*_SUPPLIES, *case.layout.blend, *outline.power_house(case.layout))


def _check(boiler: Definition, mill: Definition, tables: frozenset[str]) -> None:
    if not mill.layout.has_cycle:
        raise InputError(f"{mill.source} is no mill, as it has no [process]; start from mill-old or mill-modern")
    for name in (tables | set(mill.layout.blend)) & set(boiler.layout.path):
        raise InputError(f"{boiler.source}: the mill has a '{name}' too; rename the boiler's")
    for name in (name for name in _ABSOLUTE if name in boiler.entries):
        raise InputError(f"{boiler.source}: {name} would not hold at the mill's steam; give the pressure drops instead")


def in_mill(boiler: Definition, mill: Definition) -> Definition:
    """The mill brings its fuel, steam, blowdown, power house and prices. The boiler keeps its air, gas and losses."""
    tables = mill.layout.tables.intersection(outline.power_house(mill.layout))
    _check(boiler, mill, tables)
    kept = boiler.layout.tables.difference(outline.power_house(boiler.layout))
    case = replace(boiler, layout=replace(boiler.layout, tables=kept | tables, blend=mill.layout.blend))
    known, state = case.vocabulary, boiler.vocabulary["steam.temperature"].group
    is_rated = all(known[name].group != state for name in boiler.entries if name in known)  # by its superheater
    taken = {
        name: entry
        for name, entry in mill.entries.items()
        if _is_the_mills(mill, name) and name in known and name not in _ABSOLUTE
        if not (is_rated and known[name].group == state)
    }
    own = {name: entry for name, entry in boiler.entries.items() if not _is_the_mills(boiler, name)}
    vary, limits = ({n: ends for n, ends in each.items() if n in known} for each in (mill.goal.vary, mill.goal.limits))
    lost = [fan for fan in outline.FANS if fan in mill.layout.tables - kept]
    unpaid = [f"the export leaves out the {' and the '.join(lost)}, which {mill.source} has and this boiler lacks"]
    own |= {name: replace(entry, text="") for name, entry in own.items() if f"{name}_hhv" in known}  # basis settled
    case = replace(case, entries=own | taken, goal=replace(mill.goal, vary=vary, limits=limits))
    loaded = unrated.at_another_load(case.layout, case.numbers, ())
    return replace(case, warnings=(*mill.warnings, *unpaid * bool(lost), *[_OWN_STEAM] * is_rated, *loaded))
