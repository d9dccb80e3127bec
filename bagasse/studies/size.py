"""Turn a design, which gives temperatures, into a *rated* case, which gives the sizes of the same boiler's surfaces.

A rated case can be solved at other loads. Its *hardware* is its sizes, with the values that belong to
them, such as reference flows. A *group* is a set of alternative inputs, of which a case gives one.
"""

import math
from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from bagasse import locks
from bagasse.cases import moisture_slopes, samples, tube_counts
from bagasse.cases.case import Case, case_of, definition_of
from bagasse.cases.definition import Definition
from bagasse.cases.values import FREE, Entry
from bagasse.engine.case_result import Result, surfaces, warnings_of
from bagasse.engine.problem import problem_of
from bagasse.engine.solve_case import solve_case
from bagasse.errors import InputError
from bagasse.flowsheets import held_constant
from bagasse.messages import N_, Level, Measure, Message, Name, Template
from bagasse.modelling.assembly import Assembly
from bagasse.modelling.kinds import DRAUGHT
from bagasse.modelling.quantities import Role
from bagasse.studies.second_reading import SECOND_READING, with_second_reading

_ROUNDING_NOISE = 1e-6  # a count of tubes that passes a whole number by less than this is that number
_LIMIT_SLACK = 1e-5  # share of a value by which it may pass a limit without a warning

_NO_SURFACE_TO_SIZE = Template(
    "no-surface-to-size",
    Level.INPUT,
    N_("The case has no surface to size. Add recovery units to gas_path, or add a [furnace] table."),
)
_ROUNDING_PASSES_LIMIT = Template(
    "whole-tubes-pass-limit",
    Level.PLANT,
    N_(
        "The tubes and rows were rounded to whole numbers. The {name} is now {value:5}, "
        "which is past its limit of {limit:5}. Try one row fewer, or one row more."
    ),
    brief="rounding passes a limit",
)


def size(case: Case, solver: str = "auto", exact: bool = False) -> Case:
    """Find the sizes of a design's surfaces, and return a case that gives those sizes.

    A design gives temperatures, and its sizes are results. The returned case gives the sizes, and
    its temperatures are results. So it shows how the built boiler behaves at another load or with
    another fuel.

    Args:
        case: A case from `bagasse.load`.
        solver: "auto" for the built-in solver, or the name or path of an Ipopt executable.
        exact: If true, the numbers of tubes and rows are not rounded. By default they are whole
            numbers, so the temperatures differ a little from the design's.

    Returns:
        A new `Case`. Change it with `set`, solve it with `bagasse.solve`, or write it with `bagasse.save`.

    Raises:
        InputError: The case is wrong, or it has no surface.
        InfeasibleError: No physical boiler has the case's values.
    """
    design = definition_of(case)
    result = with_second_reading(design, partial(solve_case, solver=solver))
    if not surfaces(result):
        raise InputError(_NO_SURFACE_TO_SIZE().in_source(case.source))
    warnings = tuple(held_constant.when_sized(design.layout, design.numbers, design.warnings))
    rated = _given_by_hardware(result, for_any_load=True)
    warnings += tuple(_readings_of_replaced_values(result, rated))
    rated = tube_counts.as_drawn(replace(rated, warnings=warnings), design)
    if exact:
        return case_of(rated)

    buildable = _with_whole_tubes(rated)
    if buildable.numbers == rated.numbers:
        return case_of(rated)
    warnings += tuple(_passed_limit_warnings(buildable, result, solver))
    return case_of(replace(buildable, warnings=warnings))


def _readings_of_replaced_values(design: Result, rated: Definition) -> list[Message]:
    """List the design's warnings about a doubtful unit, where a size has replaced the value that had the unit.

    The rated case no longer has that value, so it could not give the warning itself.
    """
    warnings = []
    for warning in warnings_of(design):
        if warning.template != SECOND_READING:
            continue
        names = warning.fields["as_read"].names
        if not all(name in rated.entries and rated.entries[name].text for name in names):
            warnings.append(warning)
    return warnings


def with_plain_inputs(result: Result) -> Definition:
    """Return a case that has the same solution, and in which no input is free, reconciled or measured twice."""
    case = definition_of(result.case)
    gives_a_result = not all(case.vocabulary[name].is_input for name in case.entries)
    if case.spec.free or result.reconciliation or gives_a_result or case.layout.is_test:
        return _given_by_hardware(result, for_any_load=False)
    return case


def _given_by_hardware(result: Result, for_any_load: bool) -> Definition:
    """Return a solved case with its hardware given, in place of the values that determined the hardware.

    With `for_any_load`, a value such as the casing's loss is restated in the form that holds at
    every load. Without it, such a value stays in the form that the case gave.
    """
    design = tube_counts.restated(definition_of(result.case))
    known = design.vocabulary
    assembly = problem_of(design).assembly
    hardware = _hardware(design, assembly, result)
    if not for_any_load:
        given_groups = _groups_of(design, design.numbers)
        for name in assembly.records:
            # A draught loss or a coefficient is recorded at the present point, so its references must be too.
            goes_with_references = Role.REFERENCE in known[name].role or known[name].kind is DRAUGHT
            if known[name].group in given_groups and not goes_with_references:
                del hardware[name]

    replaced_groups = _groups_of(design, hardware)
    replaced_groups |= {assembly.determines[group] for group in replaced_groups if group in assembly.determines}
    entries = _remaining_inputs(design, result, replaced_groups)
    _give_one_of_each_group(entries, assembly, result, replaced_groups)

    vary = {name: bounds for name, bounds in design.goal.vary.items() if known[name].group not in replaced_groups}
    rated = replace(design, entries=entries, goal=replace(design.goal, vary=vary), warnings=(), origin=None)
    rated = moisture_slopes.restated(rated, design, result.values)
    return _with_numbers(rated, hardware, design)


def _groups_of(case: Definition, names: Collection[str]) -> set[str]:
    """Return the groups of alternatives to which some names belong."""
    return {case.vocabulary[name].group for name in names} - {""}


def _hardware(case: Definition, assembly: Assembly, result: Result) -> dict[str, float]:
    """Return the surfaces' sizes, and the other values that a rated case must keep, such as reference flows.

    `assembly.records` maps the name of each such value to a function that calculates the value from the solution.
    """
    defaults = {name: quantity.default for name, quantity in case.vocabulary.items() if quantity.default is not None}
    values = defaults | case.numbers | result.values
    hardware = {}
    for surface in surfaces(result):
        if surface.extent not in assembly.records:  # a drawn surface records its rows or its height instead
            hardware[surface.size] = max(result[surface.size], 0.0)
    for name, record in assembly.records.items():
        hardware[name] = record(values)
    return hardware


def _remaining_inputs(case: Definition, result: Result, replaced_groups: set[str]) -> dict[str, Entry]:
    """Return the case's inputs outside the replaced groups. A free or reconciled input gets its solved value."""
    known = case.vocabulary
    entries = {}
    solved_names = set()
    for name, entry in case.entries.items():
        if not known[name].is_input or known[name].group in replaced_groups:
            continue
        entries[name] = entry
        if entry.value == FREE or result.origins.get(name) == "reconciled":
            solved_names.add(name)

    # A heating value must stand beside the moisture and the ash that it is for. So if any value of
    # a fuel was solved, all of that fuel's values are taken from the solution.
    for table in case.layout.fuels:
        fuel_names = {name for name in entries if known[name].table == table}
        if fuel_names & solved_names:
            solved_names |= fuel_names
            for name in samples.sample_names(table):
                entries.pop(name, None)

    for name in entries:
        if name in solved_names and name in result.values:
            entries[name] = Entry(result.values[name])
    return entries


def _give_one_of_each_group(
    entries: dict[str, Entry], assembly: Assembly, result: Result, replaced_groups: set[str]
) -> None:
    """Update `entries` so that they give exactly one member of each group of alternatives.

    A group has no member if the case gave a result in its place. It has several members if the same
    thing was measured in several ways.
    """
    known = assembly.vocabulary
    of_model = [name for name in result if name in assembly.inputs]  # a reconciled test adds more results
    settable = [name for name in of_model if assembly.inputs[name].is_variable_type() and known[name].group]
    # A group needs no entry if the hardware replaces it, if it has a default, or if the model's balances give it.
    default_groups = {known[name].group for name in (*assembly.defaults, *assembly.follows)}
    needed_groups = {known[name].group for name in settable} - replaced_groups - default_groups - assembly.balanced
    # A superheater's given rows determine the steam's temperature, which then needs no entry either.
    given_groups = {known[name].group for name in entries}
    needed_groups -= {determined for group, determined in assembly.determines.items() if group in given_groups}
    by_preference = [*known.having(Role.HOLDS_AT_ANY_LOAD), *settable]  # prefer a value that stays true at another load

    for group in needed_groups:
        members = [name for name in entries if known[name].group == group]
        may_stand_together = bool(known.having(Role.PAIRED, members))
        if len(members) == 1 or may_stand_together:
            continue
        for name in members:
            del entries[name]
        choice = next(name for name in by_preference if known[name].group == group)
        entries[choice] = Entry(result[choice])


def _with_numbers(case: Definition, numbers: Mapping[str, float], original: Definition) -> Definition:
    """Return the case with these numbers. A number that `original` already has stays as the user typed it."""
    entries = dict(case.giving(numbers).entries)
    for name, value in numbers.items():
        is_unchanged = name in original.numbers and math.isclose(original.numbers[name], value)
        if is_unchanged and not original.entries[name].uncertainty:
            entries[name] = original.entries[name]
    return replace(case, entries=entries)


@locks.engine
def _with_whole_tubes(case: Definition) -> Definition:
    """Round the tubes and the rows to the nearest whole numbers.

    Rounding down narrows a bank, and may break a check such as the gas's velocity. If the exact bank
    passes that check, and rounding up passes it too, the bank's tubes are rounded up.
    """
    nearest = _rounded(case, widened=())
    if nearest.numbers == case.numbers:
        return nearest
    all_tables = {quantity.table for quantity in case.vocabulary.values()}
    widest = _rounded(case, widened=all_tables)

    problem = problem_of(case)
    parameters = np.vstack([problem.parameters(trial) for trial in (case, nearest, widest)])
    broken_if_exact, broken_if_nearest, broken_if_widest = problem.solve(parameters).verdict.broken
    mended_by_width = np.flatnonzero(broken_if_nearest & ~broken_if_exact & ~broken_if_widest)
    return _rounded(case, widened={problem.judge.checks[index].unit for index in mended_by_width})


def _rounded(case: Definition, widened: Collection[str]) -> Definition:
    """Round each bank's tubes in a row, and then take the number of rows that comes nearest to the bank's area.

    The tubes are rounded up in the `widened` tables, and to the nearest number in the other tables.
    """
    known = case.vocabulary
    whole_numbers = {}
    for tubes_name in known.having(Role.WHOLE_NUMBER, case.numbers):
        table = known[tubes_name].table
        rows_name = known.of(table, Role.DRAWN_SIZE)
        if Role.DRAWN_SIZE in known[tubes_name].role or not rows_name:  # rows are rounded with their tubes
            continue
        if known.of(table, Role.TUBE_COUNT) in case.numbers:  # the user counted the tubes on a drawing
            continue
        tubes = case.numbers[tubes_name]
        rows = case.numbers[rows_name]

        whole_tubes = max(round(tubes), 1)
        if table in widened:
            whole_tubes = math.ceil(tubes - _ROUNDING_NOISE)
        whole_rows = round(rows * tubes / whole_tubes)  # the total number of tubes stays nearly the same
        if rows > 0:
            whole_rows = max(whole_rows, 1)
        whole_numbers[tubes_name] = float(whole_tubes)
        whole_numbers[rows_name] = float(whole_rows)
    return _with_numbers(case, whole_numbers, case)


def _passed_limit_warnings(rounded_case: Definition, exact: Result, solver: str) -> list[Message]:
    """Warn of each limit that the exact design keeps and the rounded design passes.

    The limits are those under `[optimize.limits]`, and the fans' curves and motors.
    """
    reserves = rounded_case.vocabulary.having(Role.RESERVE, exact)
    limits = {**dict.fromkeys(reserves, (0.0, math.inf)), **rounded_case.goal.limits}
    if not limits:
        return []
    rounded = solve_case(rounded_case, solver)
    warnings = []
    for name, (low, high) in limits.items():
        if name not in exact or name not in rounded:
            continue
        slack = _LIMIT_SLACK * max(abs(exact[name]), 1.0)
        exact_keeps_limit = low - slack <= exact[name] <= high + slack
        rounded_keeps_limit = low - slack <= rounded[name] <= high + slack
        if exact_keeps_limit and not rounded_keeps_limit:
            kind = rounded_case.vocabulary[name].kind
            value = Measure(rounded[name], kind)
            limit = Measure(low if rounded[name] < low else high, kind)
            warnings.append(_ROUNDING_PASSES_LIMIT(name=Name(name), value=value, limit=limit))
    return warnings
