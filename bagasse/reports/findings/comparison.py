"""The findings of a comparison of boilers, and of a search for the best order of recovery units."""

from collections.abc import Mapping, Sequence

from bagasse.engine.case_result import Result
from bagasse.messages import N_, AllOf, Level, Measure, Message, Name, Sentences, Template
from bagasse.modelling.kinds import PERCENT
from bagasse.modelling.quantities import Quantity
from bagasse.reports.findings.fields import EXPORT_PER_CANE, HEATING_VALUES, measure
from bagasse.reports.findings.savings import worth_of_drying
from bagasse.studies.search import Scheme

_EXPORT_OF_CASE = Template("export-of-case", Level.INFO, N_("Case {case} exports {energy:.1f} of cane. {more}"))
_SAME_EFFICIENCY = Template(
    "same-efficiency",
    Level.INFO,
    N_("All the cases have an efficiency of {efficiency:.1f} on the fuel's {basis}."),
)
_BEST_AND_WORST_EFFICIENCY = Template(
    "best-and-worst-efficiency",
    Level.INFO,
    N_(
        "The efficiency on the fuel's {basis} is highest in {best_cases}, at {best:.1f}. "
        "It is lowest in {worst_cases}, at {worst:.1f}."
    ),
)
_HEAT_SAVED_BY_BEST = Template(
    "heat-saved-by-best",
    Level.INFO,
    N_("For the same steam, the best boiler needs {share:.1f} less heat from the fuel than the worst boiler."),
)
_BEST_ORDER = Template(
    "best-order",
    Level.INFO,
    N_('The search tried {count} orders of recovery units. The best is "{order}". Its {objective:label} is {value}.'),
)


def comparison_findings(results: Mapping[str, Result]) -> list[Message]:
    """List the findings of several results, which are given by their labels."""
    if len(results) < 2:
        return []
    return [*_exports(results), *_efficiencies(results), *worth_of_drying(results.values())]


def search_findings(schemes: Sequence[Scheme], best: Result, objective: Quantity) -> list[Message]:
    """Name the best order of a search. `schemes` come with the best first, and `best` is its result."""
    value = measure(best, objective.name)
    return [_BEST_ORDER(count=len(schemes), order=schemes[0].label, objective=Name(objective.name), value=value)]


def _exports(results: Mapping[str, Result]) -> list[Message]:
    """Give each case's export for a tonne of cane, in one finding, if all the cases are mills."""
    if not all(EXPORT_PER_CANE in result for result in results.values()):
        return []
    sentences = []
    for label, result in results.items():
        sentences.append(_EXPORT_OF_CASE(case=label, energy=measure(result, EXPORT_PER_CANE), more=Sentences([])))
    first, *others = sentences
    return [first.with_fields(more=Sentences(others))]


def _shared_basis(results: Mapping[str, Result]) -> str | None:
    """Return the first heating value on which every result has an efficiency, if there is one."""
    for basis in HEATING_VALUES:
        if all(f"efficiency.{basis}" in result for result in results.values()):
            return basis
    return None


def _efficiencies(results: Mapping[str, Result]) -> list[Message]:
    """Name the most and the least efficient cases. Cases that agree to one decimal count as equal."""
    basis = _shared_basis(results)
    if basis is None:
        return []
    efficiencies = {label: round(result[f"efficiency.{basis}"], 1) for label, result in results.items()}
    best = max(efficiencies.values())
    worst = min(efficiencies.values())
    if best == worst:
        return [_SAME_EFFICIENCY(efficiency=Measure(best, PERCENT), basis=HEATING_VALUES[basis])]

    best_cases = [label for label, efficiency in efficiencies.items() if efficiency == best]
    worst_cases = [label for label, efficiency in efficiencies.items() if efficiency == worst]
    extremes = _BEST_AND_WORST_EFFICIENCY(
        basis=HEATING_VALUES[basis],
        best_cases=AllOf(best_cases),
        best=Measure(best, PERCENT),
        worst_cases=AllOf(worst_cases),
        worst=Measure(worst, PERCENT),
    )
    heat_saved = 100 * (1 - worst / best)
    return [extremes, _HEAT_SAVED_BY_BEST(share=Measure(heat_saved, PERCENT))]
