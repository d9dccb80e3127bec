"""The fields of a message that only findings need, and the ways to make them from a result."""

from dataclasses import dataclass

from bagasse.cases.case import definition_of
from bagasse.engine.case_result import Result
from bagasse.flowsheets import outline
from bagasse.messages import N_, Measure, Term
from bagasse.messages.fields import Audience, Field, number_text, written
from bagasse.modelling.kinds import Kind
from bagasse.terms.labels import in_sentence

EXPORT_PER_CANE = "power.export_per_cane"
BAGASSE_SURPLUS = f"{outline.MILL}.bagasse_surplus"
HEATING_VALUES = {
    "lhv": Term(N_("net heating value (LHV)")),
    "hhv": Term(N_("gross heating value (HHV)")),
}
"""The full name of each basis of an efficiency."""

_FIGURES_OF_SPREAD = "2"


@dataclass(frozen=True)
class Estimate(Field):
    """A value with its uncertainty, as in "86.4 ± 0.7 %". An uncertainty of zero is not shown."""

    value: float
    spread: float
    kind: Kind

    def written(self, audience: Audience, form: str) -> str:
        value, unit = audience.convert(self.value, self.kind)
        if not self.spread:
            return f"{number_text(value, form)} {unit}".strip()
        upper_end, _ = audience.convert(self.value + self.spread, self.kind)  # so the unit's offset cancels
        spread = abs(upper_end - value)
        return f"{number_text(value, form)} ± {number_text(spread, form or _FIGURES_OF_SPREAD)} {unit}".strip()


@dataclass(frozen=True)
class Label(Field):
    """A label of the program's own, such as "Flue gas loss", which is written as it stands inside a sentence."""

    english: str

    def written(self, audience: Audience, form: str) -> str:
        return in_sentence(audience.language.gettext(self.english))


@dataclass(frozen=True)
class NounWithAmount(Field):
    """A noun of the program's own that holds an amount, such as "A stack {amount} cooler"."""

    english: str
    amount: object

    def written(self, audience: Audience, form: str) -> str:
        return audience.language.gettext(self.english).format(amount=written(self.amount, audience))


@dataclass(frozen=True)
class Counted(Field):
    """An item of a list with its count, as in "no reading (12)"."""

    item: Field
    count: int

    def written(self, audience: Audience, form: str) -> str:
        return f"{self.item.written(audience, form)} ({written(self.count, audience)})"


def kind_of(result: Result, name: str) -> Kind:
    """Return the kind of one of a result's values."""
    return definition_of(result.case).vocabulary[name].kind


def measure(result: Result, name: str) -> Measure:
    """Return one of a result's values as a field."""
    return Measure(result[name], kind_of(result, name))


def magnitude(result: Result, name: str) -> Measure:
    """Return one of a result's values as a field, without its sign."""
    return Measure(abs(result[name]), kind_of(result, name))


def estimate(result: Result, name: str) -> Estimate:
    """Return one of a result's values as a field, with its uncertainty."""
    return Estimate(result[name], result.uncertainty.get(name, 0.0), kind_of(result, name))


def has_real_flows(result: Result) -> bool:
    """Tell whether a result's flows are the boiler's own, and not those for a default of 1 kg/s of fuel."""
    origins = (result.origins["fuel.flow"], result.origins.get("fuel.measured_flow"))
    return "default" not in origins
