"""What a header stands for: by the case's `[log]`, as a dotted name, or as the name that it plainly is."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from bagasse.cases import changes, names, values
from bagasse.cases.definition import Definition
from bagasse.cases.spelling import misspelt, tidy
from bagasse.errors import InputError, blaming
from bagasse.flowsheets import outline
from bagasse.flowsheets.vocabulary import OPTIONAL, vocabulary
from bagasse.messages import (
    N_,
    Level,
    Name,
    Template,
)
from bagasse.modelling import kinds
from bagasse.modelling.quantities import Quantity, Role
from bagasse.readings.layout.cells import (
    in_thousands,
    is_unit,
    key_of,
    name_and_unit,
    split_header,
    text_of,
)
from bagasse.terms import column_words

_TARGET = re.compile(r"((?:(?:sum|mean|total|each)\s+)*)(.*)", re.IGNORECASE | re.DOTALL)
MAPPED, DOTTED, PLAIN = 2, 1, 0
IGNORE = "ignore"  # in [log]: the column is not read, whatever it is called

_ONLY_FLOWS_SUM = Template(
    "log-sum-of-no-flow",
    Level.INPUT,
    N_('The {name} is not a flow, so its columns cannot be summed. Remove the word "sum".'),
)
_MISSPELT_HEADER = Template(
    "column-name-misspelt",
    Level.INPUT,
    N_("The column '{header}' has an unknown name. Did you mean {name:key}?"),
)


@dataclass(frozen=True)
class Meaning:
    quantity: Quantity
    header: str  # the words that say so
    standing: int  # MAPPED, DOTTED or PLAIN
    unit: str = ""  # that of the mapping
    how: str = ""  # "sum" or "mean", with other columns of the name
    used: tuple[int, ...] = (0,)  # which of the column's header cells those words are
    form: str = ""  # "total" or "each"


class Meanings:
    """The headers that a case knows, and any that only its baseline does."""

    def __init__(self, case: Definition, baseline: Definition | None = None) -> None:
        self.case, self._cases = case, [case, *([baseline] if baseline else [])]
        self.mapping = dict(case.log or self._cases[-1].log)
        self._ignored = {key_of(header) for header, text in self.mapping.items() if text.strip().lower() == IGNORE}
        named = ((header, text) for header, text in self.mapping.items() if not self.ignores(header))
        self._exact = {text_of(header).lower(): self._target(header, text) for header, text in named}
        self._loose = {key_of(header): meaning for header, meaning in self._exact.items()}
        self._known: dict[str, Meaning | None] = {}

    def ignores(self, header: str) -> bool:
        return bool(self._ignored) and not self._ignored.isdisjoint(map(key_of, (header, split_header(header)[0])))

    def _target(self, header: str, text: str) -> Meaning:
        match = _TARGET.fullmatch(tidy(text))
        assert match is not None
        name, unit = split_header(match[2])
        place = f'{self.case.source}: [log] "{header}"'
        if not (quantity := self._quantity(name)):
            with blaming(place):
                quantity = changes.quantity_named(self.case, name)[1]
        words = match[1].lower().split()
        how = next((word for word in words if word in ("sum", "mean")), "")
        form = next((word for word in words if word in ("total", "each")), "")
        if how == "sum" and not quantity.kind.unit.endswith(("/s", "kW")):
            raise InputError(_ONLY_FLOWS_SUM(name=Name(quantity.name)).in_source(place))
        return Meaning(quantity, header, MAPPED, unit, how, form=form)

    def _quantity(self, typed: str, as_it_stands: bool = False) -> Quantity | None:
        for case in self._cases:
            name = names.resolved(case.layout, typed)
            table = name.rpartition(".")[0]
            quantity = vocabulary(names.with_tables(case.layout, [table])).get(name)
            is_new = table in OPTIONAL and table not in (*case.layout.tables, *case.layout.path, *case.layout.blend)
            if (
                quantity
                and Role.SETTING not in quantity.role
                and not (as_it_stands and (is_new or self._is_beyond(name)))
            ):
                return quantity
        return None

    def _is_beyond(self, typed: str) -> bool:
        return all(
            outline.is_of_absent_power_house(case.layout, names.resolved(case.layout, typed)) for case in self._cases
        )

    def meant(self, quantity: Quantity, unit: str) -> Quantity:
        """The quantity that a unit says a name is for."""
        known = next((case.vocabulary for case in self._cases if quantity.name in case.vocabulary), None)
        return values.meant_by_unit(known, quantity, unit) if known else quantity

    def _of_text(self, header: str) -> Meaning | None:
        forms = (header, split_header(header)[0], name_and_unit(header)[0])
        for form in forms:
            if mapped := self._exact.get(form.lower()) or self._loose.get(key_of(form)):
                return mapped
        for name in forms[1:]:
            if "." in name.rstrip(".") and not self._is_beyond(name) and (quantity := self._quantity(name)):
                return Meaning(quantity, header, DOTTED)
        name, unit = name_and_unit(header)
        name = re.sub(r"(?<=[a-z])(?=[A-Z])|\s*[/:|-]\s*", " ", name)
        quantity = (
            self._quantity(name.rstrip("."), as_it_stands=True)
            if len(unit) < 2 or is_unit(in_thousands(unit))
            else None
        )
        is_plain_input = (
            quantity and (quantity.group or quantity.default is not None) and quantity.kind is not kinds.WORD
        )
        return Meaning(quantity, header, PLAIN) if quantity and is_plain_input else None

    def of_text(self, header: str) -> Meaning | None:
        if header not in self._known:
            self._known[header] = self._of_text(header) if header and not self.ignores(header) else None
        return self._known[header]

    def score(self, row: Sequence[object]) -> int:
        """How many of a row's cells are headers that the case knows."""
        texts = (text_of(cell) for cell in row[:2000] if isinstance(cell, str))
        return sum(self.of_text(text) is not None for text in texts if self._exact or text[:1].isalpha())

    def of_cells(self, texts: Sequence[str], own: Sequence[bool]) -> Meaning | None:
        """Of the cells that stand over a column, alone or joined. Those that are not its `own` spread from the left."""
        filled, found = [place for place, text in enumerate(texts) if text], []
        is_reading = not re.search(rf"\b(?:{column_words.NO_READING})\b", key_of(" ".join(texts)))
        for used in (used for size in (4, 3, 2, 1) for used in combinations(filled, size)):
            if any(own[place] and not is_unit(texts[place]) for place in used):
                meaning = self.of_text(header := " ".join(texts[place] for place in used))
                if meaning and (meaning.standing > PLAIN or is_reading):
                    found.append(replace(meaning, header=header, used=used))
        return max(found, key=lambda m: (m.standing, not any(is_unit(texts[at]) for at in m.used)), default=None)

    def check_spelling(self, header: str) -> None:
        """Refuse an unknown header that is a dotted name but for a slip."""
        name = split_header(header)[0]
        near = "." in name and misspelt(names.resolved(self.case.layout, name), self.case.vocabulary)
        if near and not self.ignores(header) and not self._is_beyond(near):
            raise InputError(_MISSPELT_HEADER(header=header, name=Name(near)))

    def absent(self, headers: Sequence[str], found: Sequence[str]) -> list[str]:
        """The headers of `[log]` that no column has, nor any other of their name that could stand for them."""
        forms = {key_of(form) for text in headers for form in (text, split_header(text)[0], name_and_unit(text)[0])}
        lost = [meaning for meaning in self._exact.values() if key_of(meaning.header) not in forms]
        return [meaning.header for meaning in lost if meaning.quantity.name not in found or meaning.how == "sum"]
