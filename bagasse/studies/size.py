"""The same boiler, given by its surfaces."""

import math
from collections.abc import Collection, Iterator
from dataclasses import replace

import numpy as np

from bagasse import locks
from bagasse.cases import samples
from bagasse.cases.case import Case, case_of, definition_of
from bagasse.cases.definition import Definition
from bagasse.cases.values import FREE, Entry
from bagasse.engine.case_result import Result, surfaces
from bagasse.engine.problem import problem_of
from bagasse.engine.solve_case import solve_case
from bagasse.errors import InputError
from bagasse.flowsheets import unrated
from bagasse.modelling.assembly import Assembly
from bagasse.modelling.quantities import Role


def _hardware(case: Definition, assembly: Assembly, result: Result) -> dict[str, float]:
    """The sizes, and all else that the units ask to have recorded."""
    defaults = {name: q.default for name, q in case.vocabulary.items() if q.default is not None}
    values = defaults | case.numbers | result.values
    sizes = {s.size: max(result[s.size], 0.0) for s in surfaces(result) if s.extent not in assembly.records}
    return sizes | {name: record(values) for name, record in assembly.records.items()}


def _settled(case: Definition, result: Result, released: set[str]) -> dict[str, Entry]:
    """The case's inputs, less those released, with a number for each that was freed or reconciled."""
    known, values = case.vocabulary, result.values
    entries = {n: e for n, e in case.entries.items() if known[n].is_input and known[n].group not in released}
    moved = {name for name, e in entries.items() if e.value == FREE or result.origins.get(name) == "reconciled"}
    for table in case.layout.fuels:  # a heating value must stand beside the moisture and ash that it is for
        own = {name for name in entries if known[name].table == table}
        if own & moved:
            entries = {name: entry for name, entry in entries.items() if name not in samples.sample_names(table)}
            moved |= own
    return entries | {name: Entry(values[name]) for name in entries if name in moved and name in values}


def _one_of_each(assembly: Assembly, result: Result, entries: dict[str, Entry], released: set[str]) -> None:
    """Leave one member of each group of alternatives, where a result stood in for it or beside it."""
    known = assembly.vocabulary
    settable = [name for name in result if assembly.inputs[name].is_variable_type() and known[name].group]
    defaulted = {known[name].group for name in (*assembly.defaults, *assembly.follows)}
    for group in {known[name].group for name in settable} - released - defaulted - assembly.balanced:
        members = [name for name in entries if known[name].group == group]
        if not members or (len(members) > 1 and not known.having(Role.PAIRED, members)):
            choice = next(n for n in (*known.having(Role.LASTING), *settable) if known[n].group == group)
            for name in members:
                del entries[name]
            entries[choice] = Entry(result[choice])


def _giving(case: Definition, numbers: dict[str, float], design: Definition) -> Definition:
    """With these numbers; one that the design already had stays as it was typed."""
    same = (name for name, value in numbers.items() if math.isclose(design.numbers.get(name, math.nan), value))
    typed = {name: design.entries[name] for name in same if not design.entries[name].uncertainty}
    return replace(case, entries={**case.giving(numbers).entries, **typed})


def _by_hardware(result: Result, for_any_load: bool = True) -> Definition:
    design = definition_of(result.case)
    assembly, known = problem_of(design).assembly, design.vocabulary
    hardware = _hardware(design, assembly, result)
    if not for_any_load:  # the casing's loss stays in the form that it was given in
        given = {known[name].group for name in design.numbers} - {""}
        hardware = {n: v for n, v in hardware.items() if n not in assembly.records or known[n].group not in given}
    released = {known[name].group for name in hardware} - {""}
    released |= {assembly.settles[group] for group in released if group in assembly.settles}
    entries = _settled(design, result, released)
    _one_of_each(assembly, result, entries, released)
    vary = {name: ends for name, ends in design.goal.vary.items() if known[name].group not in released}
    sized = replace(design, entries=entries, goal=replace(design.goal, vary=vary), warnings=())
    return _giving(sized, hardware, design)


def pinned(result: Result) -> Definition:
    """A case with the same solution, given by plain inputs: none is freed, reconciled or read twice."""
    case = definition_of(result.case)
    is_plain = not (case.spec.free or result.reconciliation) and all(case.vocabulary[n].is_input for n in case.entries)
    return case if is_plain and not case.layout.is_test else _by_hardware(result, for_any_load=False)


def _rounded(case: Definition, wider: Collection[str]) -> Definition:
    """With whole tubes and rows: the nearest width, or the next for `wider`; then the rows nearest to the area."""
    known, whole = case.vocabulary, {}
    for name in known.having(Role.WHOLE, case.numbers):
        table, width = known[name].table, case.numbers[name]
        if Role.EXTENT not in known[name].role and (rows := known.of(table, Role.EXTENT)):
            whole[name] = float(math.ceil(width - 1e-6) if table in wider else max(round(width), 1))
            whole[rows] = float(max(round(case.numbers[rows] * width / whole[name]), case.numbers[rows] > 0))
    return _giving(case, whole, case)


@locks.engine
def _buildable(case: Definition) -> Definition:
    """The nearest that can be built; but a bank is made wider where that keeps a limit that the nearest breaks."""
    if (nearest := _rounded(case, ())).numbers == case.numbers:
        return nearest
    problem = problem_of(case)
    rows = [
        problem.parameters(each)
        for each in (case, nearest, _rounded(case, {q.table for q in case.vocabulary.values()}))
    ]
    exact, near, wide = problem.solve(np.vstack(rows)).verdict.broken
    return _rounded(case, {problem.judge.checks[index].unit for index in np.flatnonzero(near & ~exact & ~wide)})


def _limits_passed(whole: Definition, exact: Result, solver: str) -> Iterator[str]:
    """A warning for each of the case's own limits that only the rounding breaks."""
    built = solve_case(whole, solver) if whole.goal.limits else exact
    for name, (low, high) in whole.goal.limits.items():
        slack = 1e-5 * max(abs(exact[name]), 1.0) if name in exact else math.nan
        if (
            name in built
            and low - slack <= exact[name] <= high + slack
            and not low - slack <= built[name] <= high + slack
        ):
            value, end = (
                whole.vocabulary[name].kind.show(v, 5) for v in (built[name], min(max(built[name], low), high))
            )
            yield f"with whole tubes and rows, {name} is {value}, past its limit of {end}; try a row fewer or more"


def size(case: Case, solver: str = "auto", exact: bool = False) -> Case:
    """Solve a case, and return it with its surfaces given and its temperatures left to be found.

    Tubes and rows are whole numbers, so its temperatures move a little, unless `exact`.
    """
    result = solve_case(design := definition_of(case), solver)
    if not surfaces(result):
        raise InputError(f"{case.source}: it has no surface to size; add units to gas_path, or a [furnace] table")
    warnings = tuple(unrated.when_sized(design.layout, design.numbers, design.warnings))
    rated = replace(_by_hardware(result), warnings=warnings)
    if exact or (whole := _buildable(rated)).numbers == rated.numbers:
        return case_of(rated)
    return case_of(replace(whole, warnings=(*whole.warnings, *_limits_passed(whole, result, solver))))
