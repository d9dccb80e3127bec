"""Find what a design adds to the surfaces that are already built, and how soon that pays back.

A case is a retrofit if it gives the `existing` size of any surface. In this module, `before` is the
result of the boiler as it exists, and `design` is the result of the proposed boiler.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from bagasse.cases import changes, tube_counts
from bagasse.cases.case import definition_of
from bagasse.cases.definition import Definition
from bagasse.cases.values import FREE, Entry
from bagasse.engine.case_result import Result, surfaces
from bagasse.engine.solve_case import solve_case
from bagasse.errors import BagasseError, InfeasibleError
from bagasse.flowsheets import held_constant, outline
from bagasse.flowsheets.outline import Surface
from bagasse.messages import N_, AllOf, AnyOf, Level, Measure, Message, Name, Template
from bagasse.modelling import kinds
from bagasse.modelling.quantities import Role
from bagasse.modelling.spec import Layout

_LEAST_SAVING = 1e-6  # share of the fuel's cost; a smaller saving is rounding, and never pays back
_NOTABLE_SHARE_OF_SAVING = 0.01  # a warning needs both this share of the fuel saved
_NOTABLE_SHARE_OF_FUEL = 1e-4  # and this share of the fuel burnt
_UNMOVED = 1e-3  # a value that changes by less than this share of itself has not moved

_UNITS_TAKEN_AS_NEW = Template(
    "retrofit-units-taken-as-new",
    Level.INPUT,
    N_(
        "The existing boiler is assumed to have no {units:label}. So the saving counts all the heat recovered "
        "there. In {existing:key}, give the size that is already built. Give 0 for a new unit."
    ),
    brief="units taken as new",
)
_EXISTING_BOILER_FAILS = Template(
    "existing-boiler-has-no-solution",
    Level.PLANT,
    N_("The retrofit cannot be priced, because the boiler has no solution at its existing sizes. {reason}"),
)
_SAVING_FROM_LESS_HEAT = Template(
    "retrofit-saves-by-less-heat",
    Level.PLANT,
    N_(
        "The steam takes {less_heat:2} less heat in the optimum than in the existing boiler. This smaller duty "
        "explains {share:.0f} of the fuel saved. For a fair payback, keep the {steam.temperature} at its present "
        "value. To do so, add a limit under [optimize.limits]."
    ),
    brief="less heat to the steam",
)
_REBUILDING_NOT_CHARGED = Template(
    "retrofit-rebuilding-not-charged",
    Level.MODEL,
    N_(
        "The optimum changes the {names}, so a unit that exists must be rebuilt. "
        "The cost counts only the added surface. Add the cost of the rebuilding yourself."
    ),
    brief="rebuilding not charged",
)
_SAVING_FROM_OPERATION = Template(
    "retrofit-saves-by-operation",
    Level.INPUT,
    N_(
        "The optimum also changes the {names}, which needs no new surface. "
        "This part of the saving is {saving:.0f} a year. "
        "The new surface alone pays back in {years:3} years. Judge the investment by this payback."
    ),
    brief="saving from operation",
)
_SAVING_FROM_OPERATION_ONLY = Template(
    "retrofit-saves-only-by-operation",
    Level.INPUT,
    N_(
        "The optimum also changes the {names}, which needs no new surface. "
        "This part of the saving is {saving:.0f} a year. "
        "The new surface alone never pays back."
    ),
    brief="saving from operation",
)


def is_retrofit(case: Definition) -> bool:
    """Tell whether a case gives the existing size of any surface."""
    return bool(case.vocabulary.having(Role.EXISTING, case.numbers))


def built_sizes(case: Definition) -> dict[str, float]:
    """Map the table of each unit that is already built to its existing size."""
    sizes = {}
    for surface in outline.surfaces(case.layout):
        size = case.numbers.get(surface.existing)
        if size:
            sizes[surface.table] = size
    return sizes


def recovery_surfaces(layout: Layout) -> list[Surface]:
    """List the surfaces of the units in the gas path. The steam generator's sections are not among them."""
    return [surface for surface in outline.surfaces(layout) if not surface.is_section]


def keeps_size(case: Definition, surface: Surface) -> bool:
    """Tell whether a retrofit must leave a surface's size alone.

    A retrofit enlarges a section of the steam generator only if the case gives that section's existing size.
    A recovery unit may always change. So may the superheater, whose size is whatever the steam's temperature needs.
    """
    if not surface.is_section or Role.FOLLOWS_DUTY in surface.role:
        return False
    return is_retrofit(case) and surface.existing not in case.numbers


def with_path(case: Definition, path: Sequence[tuple[str, str]], sizes: Mapping[str, float]) -> Definition:
    """Return the case with another gas path, whose units are given by their sizes and not by temperatures.

    `path` has the name and the type of each unit, and `sizes` maps a unit's name to its size. A unit
    that stays in the path keeps its other settings.
    """
    case = tube_counts.restated(case)
    new_case = replace(case, layout=replace(case.layout, gas_path=tuple(path)))
    outlet_groups = {surface.group for surface in recovery_surfaces(case.layout)}
    kept_entries = {}
    for name, entry in case.entries.items():
        if name not in new_case.vocabulary:
            continue
        quantity = case.vocabulary[name]
        is_free = entry.value == FREE
        sets_a_size = quantity.group in outlet_groups
        # A unit that stays keeps its fixed inputs, except its old size or outlet temperature. Outside the
        # path, only a given stack temperature, or any other value that would set a unit's size, is dropped.
        if quantity.table in case.layout.path:
            stays = quantity.table in new_case.layout.path and quantity.is_input and not sets_a_size and not is_free
        else:
            stays = is_free or (not sets_a_size and name != "stack.temperature")
        if stays:
            kept_entries[name] = entry

    size_entries = {}
    for surface in outline.surfaces(new_case.layout):
        if surface.table in sizes and Role.FOLLOWS_DUTY not in surface.role:
            size_entries[surface.size] = Entry(sizes[surface.table])
    return changes.entered(replace(new_case, entries=kept_entries), size_entries)


def solve_existing(case: Definition) -> Result:
    """Solve the boiler as it exists: with only the recovery units that are built, at their built sizes."""
    sizes = built_sizes(case)
    path = [(name, unit_type) for name, unit_type in case.layout.gas_path if name in sizes]
    try:
        return solve_case(with_path(case, path, sizes))
    except InfeasibleError as error:
        message = _EXISTING_BOILER_FAILS(reason=error.message.in_source(""))
        raise InfeasibleError(message.in_source(case.source)) from None


def with_existing_generator(case: Definition) -> Definition:
    """Fix the sections of a retrofit's steam generator at their present sizes, since they are already built too.

    The sizes come from solving the existing boiler. The superheater's size is not fixed, because the
    steam must keep its temperature. If the superheater must grow, the added surface is priced. If it
    has surface to spare, a spray is assumed to cool the steam.

    A given loss of draught is taken to be for the present gas flow, so that it varies with the flow.
    """
    draught_losses = held_constant.constant_losses(case.layout, case.numbers).values()
    if not is_retrofit(case):
        return case
    if not case.layout.has_sections and not draught_losses:
        return case

    before = solve_existing(case)
    sections = [surface for surface in surfaces(before) if surface.is_section]
    entries = {}
    for section in sections:
        if section.existing not in case.numbers:
            entries[section.existing] = Entry(before[section.size])
    for section in sections:
        if Role.FOLLOWS_DUTY not in section.role:
            entries[section.size] = Entry(before[section.size])
    for reference_flow, flow in draught_losses:
        if flow in before:
            entries[reference_flow] = Entry(before[flow])
    return changes.entered(case, entries)


def gain(before: Result, design: Result) -> dict[str, Any]:
    """Compare a design with the existing boiler, in the form of `optimum["retrofit"]`.

    The answer has the added surface and the fuel saved. It has the fans' power and the simple
    payback if the case has fans and prices.
    """
    existing = built_sizes(definition_of(design.case))
    added = {}
    for surface in surfaces(design):
        added[surface.size] = max(design[surface.size] - existing.get(surface.table, 0.0), 0.0)
    comparison: dict[str, Any] = {"added": added, "fuel_saved": before["fuel.flow"] - design["fuel.flow"]}

    fan_powers = [f"{fan}.power" for fan in outline.FANS if f"{fan}.power" in design]
    if fan_powers:
        comparison["fans"] = {name: {"before": before[name], "after": design[name]} for name in fan_powers}
    if "cost.fuel" in design:
        comparison |= _payback(before, design)
    return comparison


def _payback(before: Result, design: Result) -> dict[str, float | None]:
    """Return the capital, the saving a year, and the payback in years. The payback is None if nothing is saved."""
    counts_sales = outline.PROFIT in design  # only a mill that sells power or bagasse has a profit
    saving = _running_cost(before, counts_sales) - _running_cost(design, counts_sales)
    capital = design["cost.capital"]
    years = None
    if saving > _LEAST_SAVING * before["cost.fuel"]:
        years = capital / saving
    return {"capital": capital, "saving": saving, "payback": years}


def _running_cost(result: Result, counts_sales: bool) -> float:
    """Return the cost of a year without the charge for the surfaces. With `counts_sales`, a mill's sales reduce it."""
    if counts_sales:
        return -result[outline.PROFIT] - result["cost.surfaces"]
    return result["cost.total"] - result["cost.surfaces"]


def unmarked_unit_warnings(case: Definition) -> list[Message]:
    """Warn of the units that a retrofit takes to be new only because the case gives no existing size for them."""
    unmarked = [surface for surface in recovery_surfaces(case.layout) if surface.existing not in case.numbers]
    if not is_retrofit(case) or not unmarked:
        return []
    units = AnyOf(Name(surface.table) for surface in unmarked)
    existing = AllOf(Name(surface.existing) for surface in unmarked)
    return [_UNITS_TAKEN_AS_NEW(units=units, existing=existing)]


def payback_warnings(case: Definition, before: Result, design: Result, varied: Mapping[str, float]) -> list[Message]:
    """Warn of each reason why the payback looks shorter than it is. `varied` has the optimum's values."""
    stated = with_existing_generator(case)
    moved = _moved_besides_sizes(stated, before, varied)
    warnings = _less_heat_warnings(before, design)
    warnings += _rebuilding_warnings(stated, moved)
    warnings += _operation_warnings(stated, before, design, moved)
    return warnings


def _useful_heat(result: Result) -> float:
    """Return a number that is proportional to the heat which the steam takes."""
    return result["efficiency.lhv"] * result["fuel.flow"] * result["fuel.lhv"]


def _less_heat_warnings(before: Result, design: Result) -> list[Message]:
    """Warn if fuel is saved by making less steam or cooler steam, and not by recovering heat."""
    old_fuel = before["fuel.flow"]
    fuel_saved = old_fuel - design["fuel.flow"]
    heat_cut = 1 - _useful_heat(design) / _useful_heat(before)
    saved_by_cut = old_fuel * heat_cut
    least_notable = max(_NOTABLE_SHARE_OF_SAVING * fuel_saved, _NOTABLE_SHARE_OF_FUEL * old_fuel)
    if fuel_saved <= 0 or saved_by_cut < least_notable:
        return []
    share = min(100 * saved_by_cut / fuel_saved, 100)
    less_heat = Measure(100 * heat_cut, kinds.PERCENT)
    return [_SAVING_FROM_LESS_HEAT(less_heat=less_heat, share=Measure(share, kinds.PERCENT))]


def _moved_besides_sizes(case: Definition, before: Result, varied: Mapping[str, float]) -> dict[str, float]:
    """Pick the varied values that differ from the existing boiler's, and that do not set a surface's size."""
    size_groups = {surface.group for surface in outline.surfaces(case.layout)}
    moved = {}
    for name, value in varied.items():
        if case.vocabulary[name].group in size_groups or name not in before:
            continue
        if not math.isclose(value, before[name], rel_tol=_UNMOVED):
            moved[name] = value
    return moved


def _rebuilding_warnings(case: Definition, moved: Mapping[str, float]) -> list[Message]:
    """Warn if the optimum changes the shape of a unit that is already built, which the cost does not count."""
    built = built_sizes(case)
    reshaped = [name for name in moved if case.vocabulary[name].table in built]
    if not reshaped:
        return []
    return [_REBUILDING_NOT_CHARGED(names=AllOf(Name(name) for name in reshaped))]


def _operation_warnings(case: Definition, before: Result, design: Result, moved: Mapping[str, float]) -> list[Message]:
    """Warn if part of the saving comes from running the boiler differently, as with less air, and needs no surface."""
    surface_tables = {surface.table for surface in outline.surfaces(case.layout)}
    operation = {}
    for name, value in moved.items():
        if case.vocabulary[name].table not in surface_tables:
            operation[name] = Entry(value)
    if not operation or "cost.fuel" not in design:
        return []
    try:
        better_run = solve_existing(changes.entered(case, operation))
    except BagasseError:
        return []

    whole_gain = gain(before, design)
    surface_gain = gain(better_run, design)
    if whole_gain["capital"] <= 0:
        return []
    saving = whole_gain["saving"] - surface_gain["saving"]
    names = AllOf(Name(name) for name in operation)
    if surface_gain["payback"] is None:
        return [_SAVING_FROM_OPERATION_ONLY(saving=saving, names=names)]
    return [_SAVING_FROM_OPERATION(saving=saving, names=names, years=surface_gain["payback"])]
