"""What a design adds to the surfaces that exist, and how soon that pays."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from bagasse.cases import changes
from bagasse.cases.case import definition_of
from bagasse.cases.definition import Definition
from bagasse.cases.values import FREE, Entry
from bagasse.engine.case_result import Result, surfaces
from bagasse.engine.solve_case import solve_case
from bagasse.errors import BagasseError, InfeasibleError
from bagasse.flowsheets import outline, unrated
from bagasse.flowsheets.outline import Surface
from bagasse.modelling.quantities import Role


def is_retrofit(case: Definition) -> bool:
    return bool(case.vocabulary.having(Role.EXISTING, case.numbers))


def built(case: Definition) -> dict[str, float]:
    """The size that exists of each unit that has any."""
    return {s.table: size for s in outline.surfaces(case.layout) if (size := case.numbers.get(s.existing))}


def leaves(case: Definition, surface: Surface) -> bool:
    """A retrofit enlarges a section of the steam generator only where the case marks it as existing."""
    is_held = surface.is_section and Role.AS_NEEDED not in surface.role
    return is_held and is_retrofit(case) and surface.existing not in case.numbers


def with_path(case: Definition, path: Sequence[tuple[str, str]], sizes: Mapping[str, float]) -> Definition:
    """The case with another gas path, each unit given by its size. A unit that stays keeps its settings."""
    known, old, new = case.vocabulary, case.layout.path, dict(path)
    outlets = {surface.group for surface in outline.surfaces(case.layout) if not surface.is_section}

    def stays(name: str, entry: Entry) -> bool:
        quantity, is_free = known[name], entry.value == FREE
        if quantity.table not in old:
            return is_free or (quantity.group not in outlets and name != "stack.temperature")
        return quantity.table in new and quantity.is_input and quantity.group not in outlets and not is_free

    moved = replace(case, layout=replace(case.layout, gas_path=tuple(path)))
    moved = replace(moved, entries={n: e for n, e in case.entries.items() if n in moved.vocabulary and stays(n, e)})
    sized = (s for s in outline.surfaces(moved.layout) if s.table in sizes and Role.AS_NEEDED not in s.role)
    return changes.entered(moved, {surface.size: Entry(sizes[surface.table]) for surface in sized})


def omissions(case: Definition) -> list[str]:
    """A warning of the units that a retrofit takes to be new only because nothing is said of them."""
    unmarked = [s for s in outline.surfaces(case.layout) if not s.is_section and s.existing not in case.numbers]
    if not is_retrofit(case) or not unmarked:
        return []
    return [
        f"the boiler as it exists is taken to have no {' and no '.join(s.table for s in unmarked)}, so the saving "
        f"counts all that it recovers; give {' and '.join(s.existing for s in unmarked)}: "
        "the size built, or 0 if it is new"
    ]


def baseline(case: Definition) -> Result:
    """The boiler as it stands: only the recovery units that exist, at the sizes that exist."""
    sizes = built(case)
    try:
        return solve_case(with_path(case, [unit for unit in case.layout.gas_path if unit[0] in sizes], sizes))
    except InfeasibleError as error:
        raise InfeasibleError(f"{error} (in the boiler as it exists, against which a retrofit is priced)") from None


def anchored(case: Definition) -> Definition:
    """In a retrofit the steam generator exists too, and is given by the sections that it has.

    One whose size is as needed stays as the case gives it: surface that it lacks is priced, and
    surface to spare is taken to be attemperated. A loss of draught that is given is for the flow that there is now.
    """
    losses = unrated.constant_losses(case.layout, case.numbers).values()
    if not is_retrofit(case) or not (case.layout.has_sections or losses):
        return case
    before = baseline(case)
    references = {reference: Entry(before[flow]) for reference, flow in losses if flow in before}
    sections = [surface for surface in surfaces(before) if surface.is_section]
    marks = {s.existing: Entry(before[s.size]) for s in sections if s.existing not in case.numbers}
    sizes = {s.size: Entry(before[s.size]) for s in sections if Role.AS_NEEDED not in s.role}
    return changes.entered(case, marks | sizes | references)


def gain(before: Result, design: Result) -> dict[str, Any]:
    """Added surface, fuel saved and simple payback."""
    existing = built(definition_of(design.case))
    added = {s.size: max(design[s.size] - existing.get(s.table, 0.0), 0.0) for s in surfaces(design)}
    found: dict[str, Any] = {"added": added, "fuel_saved": before["fuel.flow"] - design["fuel.flow"]}
    if powers := [name for fan in outline.FANS if (name := f"{fan}.power") in design]:
        found["fans"] = {name: {"before": before[name], "after": design[name]} for name in powers}
    if "cost.fuel" in design:
        total, sign = (outline.PROFIT, -1) if outline.PROFIT in design else ("cost.total", 1)
        old, new = (sign * each[total] - each["cost.surfaces"] for each in (before, design))
        saving, capital = old - new, design["cost.capital"]
        pays = saving > 1e-6 * before["cost.fuel"]
        found |= {"capital": capital, "saving": saving, "payback": capital / saving if pays else None}
    return found


def unlike_duty(before: Result, design: Result) -> list[str]:
    """A warning where fuel is saved by making less or cooler steam, and not by recovering heat."""
    old, new = (r["efficiency.lhv"] * r["fuel.flow"] * r["fuel.lhv"] for r in (before, design))
    saved, for_less = before["fuel.flow"] - design["fuel.flow"], before["fuel.flow"] * (1 - new / old)
    if saved <= 0 or for_less < max(0.01 * saved, 1e-4 * before["fuel.flow"]):
        return []
    return [
        f"the steam takes {100 * (1 - new / old):.2g} % less heat than in the boiler as it exists, which is "
        f"{min(100 * for_less / saved, 100):.0f} % of the fuel saved; for a fair payback, limit steam.temperature "
        "to what it is now"
    ]


def not_from_surface(stated: Definition, before: Result, design: Result, varied: Mapping[str, float]) -> Iterator[str]:
    """Warnings of what an optimum gains, and is not charged for, by moving other things than sizes."""
    known, every = stated.vocabulary, outline.surfaces(stated.layout)
    others = [name for name in varied if known[name].group not in {surface.group for surface in every}]
    moved = [name for name in others if name in before and not math.isclose(varied[name], before[name], rel_tol=1e-3)]
    if redrawn := [name for name in moved if known[name].table in built(stated)]:
        yield f"moving {' and '.join(redrawn)} rebuilds what exists, and only the surface added is charged"
    running = {name: Entry(varied[name]) for name in moved if known[name].table not in {s.table for s in every}}
    if running and "cost.fuel" in design:
        with suppress(BagasseError):
            whole, own = gain(before, design), gain(baseline(changes.entered(stated, running)), design)
            payback = "never pays" if own["payback"] is None else f"pays back in {own['payback']:.3g} years"
            if whole["capital"] > 0:
                free = whole["saving"] - own["saving"]
                yield (
                    f"{free:.0f} a year of the saving comes of moving {' and '.join(running)}"
                    f", with nothing built; the surface by itself {payback}"
                )
