"""The finding on what the stack emits."""

from bagasse.cases.case import definition_of
from bagasse.engine.case_result import Result
from bagasse.flowsheets import outline
from bagasse.messages import N_, AllOf, Level, Measure, Message, Template
from bagasse.modelling.kinds import PERCENT
from bagasse.reports.findings.fields import NounWithAmount, estimate
from bagasse.reports.tables.emissions import is_read, reference_of

_AMOUNTS = {
    "co": N_("{amount} of CO"),
    "nox": N_("{amount} of NOx"),
    "so2": N_("{amount} of SO₂"),
    "dust": N_("{amount} of dust"),
}

_AT_REFERENCE = Template(
    "finding-emissions-at-reference",
    Level.INFO,
    N_("Corrected to {reference} {gas}, the dry gas at the stack has {amounts}."),
)
_AS_MEASURED = Template(
    "finding-emissions-as-measured",
    Level.INFO,
    N_("At the measured O₂, the dry gas at the stack has {amounts}."),
)


def emission_findings(result: Result) -> list[Message]:
    """Give the concentration of each pollutant that has a reading. SO₂ from the fuel is only a bound, so is omitted."""
    case = definition_of(result.case)
    amounts = []
    for pollutant in outline.POLLUTANTS:
        if pollutant.concentration in result.values and is_read(case, pollutant):
            amounts.append(NounWithAmount(_AMOUNTS[pollutant.key], estimate(result, pollutant.concentration)))
    if not amounts:
        return []
    gas, percent = reference_of(case, result.values)
    if percent is None:
        return [_AS_MEASURED(amounts=AllOf(amounts))]
    return [_AT_REFERENCE(reference=Measure(percent, PERCENT), gas=gas, amounts=AllOf(amounts))]
