"""The names that a log's columns may have: those of the case, and those of its baseline."""

import re
from collections.abc import Sequence

from bagasse.cases import names, trade_names, values
from bagasse.cases.definition import Definition
from bagasse.cases.spelling import misspelt
from bagasse.flowsheets import instruments, outline
from bagasse.flowsheets.vocabulary import OPTIONAL, vocabulary
from bagasse.modelling import kinds, leaks
from bagasse.modelling.quantities import Quantity, Role
from bagasse.terms import trade_words

_POWER = "power"  # the table of results that every power house has
_BETWEEN_WORDS = re.compile(r"(?<=[a-z])(?=[A-Z])|\s*[/:|-]\s*")


class Names:
    """Finds the quantity that a text names."""

    def __init__(self, case: Definition, baseline: Definition | None = None) -> None:
        self.case = case
        self._cases = [case] if baseline is None else [case, baseline]
        self._spelt_out: dict[str, Quantity | None] = {}

    def typed(self, name: str) -> Quantity | None:
        """Return the quantity of a name or of its synonym. It may be of a table that the case could add."""
        for case in self._cases:
            resolved = names.resolved(case.layout, instruments.with_own_heater(case.layout, name))
            layout = names.with_tables(case.layout, [resolved.rpartition(".")[0]])
            quantity = vocabulary(layout).get(resolved)
            if quantity and Role.LOG_SETTING not in quantity.role:
                return quantity
        return None

    def dotted(self, text: str) -> Quantity | None:
        """Return the quantity of a header such as "steam.flow". A plain boiler has no power house to read."""
        if "." not in text.rstrip(".") or self._is_of_absent_power_house(text):
            return None
        return self.typed(text)

    def present(self, name: str) -> Quantity | None:
        """Return the quantity of a name, if the case has its table as it stands."""
        quantity = self.typed(name)
        if quantity is None or self._is_of_absent_power_house(name):
            return None
        for case in self._cases:
            layout = case.layout
            has_table = quantity.table in (*layout.tables, *layout.path, *layout.blend)
            if has_table or quantity.table not in OPTIONAL or (quantity.table == _POWER and layout.has_cycle):
                return quantity
        return None

    def spelt_out(self, text: str) -> Quantity | None:
        """Return the input whose name a text is, with spaces for its dots, such as "Flue gas temp"."""
        if text not in self._spelt_out:
            quantity = self.present(_BETWEEN_WORDS.sub(" ", text).rstrip("."))
            is_input = quantity and (quantity.group or quantity.default is not None) and quantity.kind is not kinds.WORD
            self._spelt_out[text] = quantity if is_input else None
        return self._spelt_out[text]

    def in_mill_report(self, words: Sequence[str]) -> Quantity | None:
        """Return the mill's input that some words name in a data sheet, such as "steam % cane"."""
        name = trade_names.meant_under(self.case.layout, trade_words.MILL, " ".join(words))
        return self.present(name) if name else None

    def misspelt(self, text: str) -> Quantity | None:
        """Return the quantity whose dotted name a header is, with a slip of typing."""
        if "." not in text:
            return None
        meant = misspelt(names.resolved(self.case.layout, text), self.case.vocabulary)
        if not meant or self._is_of_absent_power_house(meant):
            return None
        return self.case.vocabulary[meant]

    def meant(self, quantity: Quantity, unit: str) -> Quantity:
        """Return the quantity that a name means with a unit. In "% wet", the stack's O₂ is the wet O₂."""
        for case in self._cases:
            if quantity.name in case.vocabulary:
                return values.meant_by_unit(case.vocabulary, quantity, unit)
        return quantity

    def _is_of_absent_power_house(self, name: str) -> bool:
        layouts = [case.layout for case in self._cases]
        return all(outline.is_of_absent_power_house(layout, names.resolved(layout, name)) for layout in layouts)


def role_of(quantity: Quantity) -> str:
    """Return what a quantity tells of the boiler. Alternatives tell the same, but weighed fuel adds to the steam."""
    if Role.LOAD in quantity.role and quantity.table != "feedwater" and quantity.name != "steam.flow":
        return quantity.name
    if quantity.key in leaks.INLET_KEYS:  # beside the stack's O₂, it tells the leak
        return leaks.leak_of(quantity.table)
    return quantity.group or quantity.name
