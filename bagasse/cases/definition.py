"""A case as the rest of the package sees it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

from bagasse.cases import samples
from bagasse.cases.values import FREE, Entry
from bagasse.flowsheets import dispatch
from bagasse.flowsheets.vocabulary import vocabulary
from bagasse.modelling.quantities import Role, Vocabulary
from bagasse.modelling.spec import Layout, Spec


@dataclass(frozen=True)
class Goal:
    """What `[optimize]` asks for. Bounds and limits are (low, high) in the results' units."""

    objective: str = "cost.total"
    maximize: bool = False
    vary: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    limits: Mapping[str, tuple[float, float]] = field(default_factory=dict)


@dataclass(frozen=True)
class Definition:
    """A layout, and an entry for each name that the case states."""

    layout: Layout
    entries: Mapping[str, Entry] = field(default_factory=dict)
    title: str = ""
    source: str = "case"
    goal: Goal = field(default_factory=Goal)
    log: Mapping[str, str] = field(default_factory=dict)  # a log's header: "name [unit]"
    log_limits: Mapping[str, tuple[float, float]] = field(default_factory=dict)  # outside them, a reading is left out
    warnings: tuple[str, ...] = ()
    optimising: bool = False

    @property
    def vocabulary(self) -> Vocabulary:
        return vocabulary(self.layout)

    @cached_property
    def numbers(self) -> dict[str, float]:
        """The given numbers, in the results' units."""
        return {name: e.value for name, e in self.entries.items() if not isinstance(e.value, str)}

    @cached_property
    def words(self) -> dict[str, str]:
        """The given words, "free" among them."""
        return {name: e.value for name, e in self.entries.items() if isinstance(e.value, str)}

    @cached_property
    def measured(self) -> dict[str, float]:
        """The 95 % uncertainty of each measurement."""
        return {name: entry.uncertainty for name, entry in self.entries.items() if entry.uncertainty}

    @cached_property
    def implied(self) -> dict[str, str]:
        """Inputs that the case leaves unsaid, and the quantity whose given value each takes."""
        return {name: source for table in self.layout.fuels for name, source in samples.implied(self.entries, table)}

    @cached_property
    def spec(self) -> Spec:
        settings = set(self.vocabulary.having(Role.SETTING, self.entries))
        free = frozenset(name for name, word in self.words.items() if word == FREE) - settings
        unmodelled = {*free, *settings, *self.vocabulary.having(Role.TYPING, self.words)}
        words = sorted((name, word) for name, word in self.words.items() if name not in unmodelled)
        given = frozenset({*self.numbers, *self.implied}) - settings
        return Spec(self.layout, given, free, tuple(words), optimising=self.optimising, condensing=self._condenses)

    @property
    def _condenses(self) -> bool:
        had = {name: entry.start for name, entry in self.entries.items() if entry.start is not None}
        return dispatch.condenses(self.layout, had | self.numbers)

    def setting(self, key: str) -> float:
        """A number of `[log]`, or its default, or else 0."""
        return self.numbers.get(f"log.{key}", self.vocabulary[f"log.{key}"].default or 0.0)

    def giving(self, numbers: Mapping[str, float]) -> Self:
        """With these numbers put in as they are. Their alternatives stay."""
        return replace(self, entries={**self.entries, **{name: Entry(value) for name, value in numbers.items()}})
