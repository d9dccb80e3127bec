"""The `Case` that the public functions take and return. The package itself works on the `Definition` behind it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Self

from bagasse.cases import changes as changing
from bagasse.cases import goals, mills
from bagasse.cases.definition import Definition
from bagasse.cases.names import canonical
from bagasse.errors import InputError, blaming
from bagasse.messages import N_, Level, Template

_SET_NEEDS_DICTIONARY = Template(
    "set-needs-dictionary",
    Level.INPUT,
    N_("The method set takes a dictionary of names and values, such as {example}."),
)
_NOT_A_CASE = Template(
    "not-a-case",
    Level.INPUT,
    N_("This function needs a case, but it was given a value of type {type}. Get a case with bagasse.load(...)."),
)


@dataclass(frozen=True)
class Case:
    """A boiler's layout and the values that are given for it. A case never changes: `set` returns a new case."""

    _definition: Definition = field(repr=False)
    title: str = ""
    source: str = "case"

    @property
    def gas_path(self) -> list[str]:
        """The recovery units' names, hottest first."""
        return self._definition.layout.path

    @property
    def givens(self) -> dict[str, float | str]:
        """The values that the case gives: numbers in the results' units, words, and "free"."""
        return {name: entry.value for name, entry in self._definition.entries.items()}

    def set(self, changes: Mapping[str, object]) -> Self:
        """Return the case with these values, which are typed as in a file. Each value replaces its alternatives."""
        with blaming(self.source):
            if not isinstance(changes, Mapping):
                raise InputError(_SET_NEEDS_DICTIONARY(example='{"fuel.moisture": "48 %"}'))
            goal_changes = {}
            value_changes = {}
            for name, raw in changes.items():
                if goals.is_part(canonical(str(name))):
                    goal_changes[name] = raw
                else:
                    value_changes[name] = raw

            definition = changing.typed(self._definition, value_changes)
            for name, raw in goal_changes.items():
                goal = goals.with_part(definition.goal, definition, canonical(name), raw)
                definition = replace(definition, goal=goal)
            if value_changes:
                definition = replace(definition, origin=self._definition.as_origin)
            return replace(self, _definition=definition)

    def in_mill(self, mill: "Case") -> Self:
        """Return this boiler in another case's mill, with that mill's bagasse, steam, power house and prices."""
        return replace(self, _definition=mills.in_mill(definition_of(self), definition_of(mill)))


def case_of(definition: Definition) -> Case:
    """Wrap a definition as the `Case` that a public function returns."""
    return Case(definition, definition.title, definition.source)


def definition_of(case: object) -> Definition:
    """Return the definition behind the argument of a public function. Refuse an argument that is not a case.

    A caller may have given the case another title or source with `dataclasses.replace`. The definition takes them.
    """
    if not isinstance(case, Case):
        raise InputError(_NOT_A_CASE(type=type(case).__name__))
    definition = case._definition
    if definition.title == case.title and definition.source == case.source:
        return definition
    return replace(definition, title=case.title, source=case.source)
