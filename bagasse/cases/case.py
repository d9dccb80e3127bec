"""The public face of a case."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Self

from bagasse.cases import changes as changing
from bagasse.cases import goals, mills
from bagasse.cases.definition import Definition
from bagasse.cases.names import canonical
from bagasse.errors import InputError, blaming


@dataclass(frozen=True)
class Case:
    """A boiler's layout and what is given of it. A case never changes: `set` returns a new one."""

    _definition: Definition = field(repr=False)
    title: str = ""
    source: str = "case"

    @property
    def gas_path(self) -> list[str]:
        """The recovery units' names, hottest first."""
        return self._definition.layout.path

    @property
    def givens(self) -> dict[str, float | str]:
        """What the case gives: numbers in the results' units, words, and "free"."""
        return {name: entry.value for name, entry in self._definition.entries.items()}

    def set(self, changes: Mapping[str, object]) -> Self:
        """The case with these values, typed as in a file. Each replaces its alternatives."""
        with blaming(self.source):
            if not isinstance(changes, Mapping):
                raise InputError('set takes a dictionary, such as {"fuel.moisture": "48 %"}')
            aims = {name: raw for name, raw in changes.items() if goals.is_part(canonical(str(name)))}
            case = changing.typed(self._definition, {name: raw for name, raw in changes.items() if name not in aims})
            for name, raw in aims.items():
                case = replace(case, goal=goals.with_part(case.goal, case, canonical(name), raw))
            return replace(self, _definition=case)

    def in_mill(self, mill: "Case") -> Self:
        """This boiler in another case's mill: with its bagasse, its steam, its power house and its prices."""
        return replace(self, _definition=mills.in_mill(definition_of(self), definition_of(mill)))


def case_of(definition: Definition) -> Case:
    """The public face of a definition."""
    return Case(definition, definition.title, definition.source)


def definition_of(case: object) -> Definition:
    """What is behind the argument of a public function, which must be a case."""
    if not isinstance(case, Case):
        raise InputError(f"expected a case, not {type(case).__name__}; get one with bagasse.load(...)")
    definition = case._definition
    if (definition.title, definition.source) == (case.title, case.source):
        return definition
    return replace(definition, title=case.title, source=case.source)
