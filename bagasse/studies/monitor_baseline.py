"""Prepare a baseline to be solved at the rows of a log: as a boiler alone, as built, and with the log's fuel."""

from dataclasses import replace

from bagasse.cases.case import case_of, definition_of
from bagasse.cases.definition import Definition
from bagasse.cases.values import Entry
from bagasse.engine.batch import Batch
from bagasse.engine.solve_case import solve_case
from bagasse.flowsheets import instruments, outline
from bagasse.modelling.kinds import FLOW
from bagasse.studies.editing import without
from bagasse.studies.log_inputs import without_prices
from bagasse.studies.size import size


def for_rows(baseline: Definition, case: Definition) -> Definition:
    """Return the baseline as it is set against the rows that `case` evaluates."""
    return _with_fuel_and_weather(_without_power_house(_with_sizes_given(baseline)), case)


def with_firing_as_given(baseline: Definition) -> Definition:
    """Return the baseline without the laws that move its air, CO and unburnt carbon, so that it takes a row's."""
    return without(baseline, [name for name in baseline.entries if instruments.moves_firing(baseline.vocabulary[name])])


def conditions(baseline: Definition, evaluated: Batch) -> list[str]:
    """List the names that the baseline takes from each evaluated row: its fuel, its weather and its duty."""
    case = evaluated.case
    names = []
    for name in (*evaluated.varied, *case.spec.free):
        if name in baseline.entries and _is_fuel_or_weather(baseline, name):
            names.append(name)
    names += instruments.DUTY
    if "steam.temperature" in baseline.numbers:  # otherwise the baseline's superheater sets that temperature
        names.append("steam.temperature")
    if any(f"{fuel}.flow" in case.numbers for fuel in case.layout.blend):
        names += [f"{fuel}.share" for fuel in case.layout.blend[1:]]  # the first fuel takes the rest
    return list(dict.fromkeys(names))


def _with_sizes_given(baseline: Definition) -> Definition:
    """Return the baseline without its prices, and with its surfaces' sizes given in place of their temperatures.

    Its temperatures can then vary with the load. A test case has no surfaces, so it is not sized.
    """
    baseline = without_prices(baseline)
    if baseline.layout.is_test:
        return baseline
    return definition_of(size(case_of(baseline), exact=True))


def _without_power_house(baseline: Definition) -> Definition:
    """Return the baseline's boiler alone. Its mill and its turbine could not take the steam of every row."""
    tables = baseline.layout.tables & set(outline.power_house(baseline.layout))
    if not tables:
        return baseline
    known = baseline.vocabulary
    entries = {name: entry for name, entry in baseline.entries.items() if known[name].table not in tables}
    for name in instruments.SET_BY_POWER_HOUSE:
        if name in known and known[name].table in baseline.layout.tables and name not in baseline.numbers:
            values = solve_case(baseline).values
            if name in values:
                entries[name] = Entry(values[name])
    return replace(baseline, layout=replace(baseline.layout, tables=baseline.layout.tables - tables), entries=entries)


def _is_fuel_or_weather(case: Definition, name: str) -> bool:
    """Tell whether a name describes the fuel or the ambient air."""
    return name in instruments.WEATHER or case.vocabulary[name].table in ("fuel", *case.layout.blend)


def _with_fuel_and_weather(baseline: Definition, case: Definition) -> Definition:
    """Return the baseline with the case's fuel and weather. The fuel's flow and all uncertainties are left out."""
    entries = {name: entry for name, entry in baseline.entries.items() if not _is_fuel_or_weather(baseline, name)}
    for name, entry in case.entries.items():
        if _is_fuel_or_weather(case, name) and case.vocabulary[name].kind is not FLOW:
            entries[name] = entry
    exact_entries = {name: replace(entry, uncertainty=0.0) for name, entry in entries.items()}
    return replace(baseline, layout=replace(baseline.layout, blend=case.layout.blend), entries=exact_entries)
