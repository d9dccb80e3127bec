"""A case as the package works on it: a layout, the values that are stated, and the goal of an optimum."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

from bagasse.cases import samples
from bagasse.cases.values import FREE, Entry, numbers_among
from bagasse.flowsheets import dispatch, outline
from bagasse.flowsheets.vocabulary import vocabulary
from bagasse.messages import Message
from bagasse.modelling.kinds import Kind
from bagasse.modelling.quantities import Role, Vocabulary
from bagasse.modelling.spec import Layout, Spec


@dataclass(frozen=True)
class Goal:
    """What a case's `[optimize]` table asks for.

    `vary` holds the quantities that the optimiser may move, and `limits` the results that it must
    keep in range. Each maps a name to (low, high), in the results' units.
    """

    objective: str = "cost.total"
    maximize: bool = False
    vary: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    limits: Mapping[str, tuple[float, float]] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Origin:
    """A case as it was before a user changed it.

    All the cases that come from it share this one object. So its solution can be cached, and is found only once.
    """

    case: "Definition"


@dataclass(frozen=True)
class Definition:
    """A boiler's layout, and an entry for each name that the case states. An entry is a number, a word or "free"."""

    layout: Layout
    entries: Mapping[str, Entry] = field(default_factory=dict)
    title: str = ""
    source: str = "case"  # the file or the shipped name, which messages quote
    goal: Goal = field(default_factory=Goal)
    log: Mapping[str, str] = field(default_factory=dict)  # maps a log's header to "name [unit]"
    log_limits: Mapping[str, tuple[float, float]] = field(default_factory=dict)  # a reading outside them is left out
    warnings: tuple[Message, ...] = ()  # from reading and changing the case
    optimising: bool = False  # whether the model is built for an optimum
    logged_losses: frozenset[str] = frozenset()  # the losses that a log reads, which a response must not scale
    origin: Origin | None = field(default=None, compare=False, repr=False)

    @property
    def vocabulary(self) -> Vocabulary:
        """Every quantity that a boiler of this layout has, by its dotted name."""
        return vocabulary(self.layout)

    @cached_property
    def numbers(self) -> dict[str, float]:
        """The given numbers, in the results' units."""
        return numbers_among(self.entries)

    @cached_property
    def words(self) -> dict[str, str]:
        """The given words, with "free" among them."""
        return {name: entry.value for name, entry in self.entries.items() if isinstance(entry.value, str)}

    @cached_property
    def entries_by_kind(self) -> dict[Kind, dict[str, Entry]]:
        """The entries, sorted by the kind of their quantity."""
        known = self.vocabulary
        by_kind: dict[Kind, dict[str, Entry]] = {}
        for name, entry in self.entries.items():
            by_kind.setdefault(known[name].kind, {})[name] = entry
        return by_kind

    @cached_property
    def measured(self) -> dict[str, float]:
        """The 95 % uncertainty of each value that has an uncertainty."""
        return {name: entry.uncertainty for name, entry in self.entries.items() if entry.uncertainty}

    @cached_property
    def implied(self) -> dict[str, str]:
        """Map each unstated input to the given value that it copies, as `fuel.sample_ash` copies `fuel.ash`."""
        sources: dict[str, str] = {}
        for table in self.layout.fuels:
            sources |= samples.implied_state(self.entries, table)
        return sources

    @cached_property
    def spec(self) -> Spec:
        """The case without its numbers. Cases that have the same spec share one compiled model."""
        # The model needs neither the settings of [log] nor words such as `fuel.basis`, which are used up in reading.
        log_settings = set(self.vocabulary.having(Role.LOG_SETTING, self.entries))
        typing_words = set(self.vocabulary.having(Role.HOW_TYPED, self.words))

        given = frozenset({*self.numbers, *self.implied}) - log_settings
        given -= outline.overruled_slopes(given, self.measured)
        free = frozenset(name for name, word in self.words.items() if word == FREE) - log_settings
        other_words = log_settings | typing_words | free
        model_words = sorted((name, word) for name, word in self.words.items() if name not in other_words)
        assumed_words = frozenset(name for name, _ in model_words if self.entries[name].is_assumed)
        return Spec(
            self.layout,
            given,
            free,
            tuple(model_words),
            optimising=self.optimising,
            condensing=self._condenses,
            assumed_words=assumed_words,
            logged_losses=self.logged_losses,
        )

    @property
    def _condenses(self) -> bool:
        """Whether the turbine exhausts to a condenser. A pressure that is now free counts at the value that it had."""
        old_values = {name: entry.start for name, entry in self.entries.items() if entry.start is not None}
        return dispatch.condenses(self.layout, old_values | self.numbers)

    @cached_property
    def as_origin(self) -> Origin:
        """The origin of any change to this case: the case's own origin, or else the case itself."""
        return self.origin or Origin(self)

    def setting(self, key: str) -> float:
        """Return a number of the `[log]` table. If the case does not give it, return its default, or else 0."""
        name = f"log.{key}"
        default = self.vocabulary[name].default or 0.0
        return self.numbers.get(name, default)

    def giving(self, numbers: Mapping[str, float]) -> Self:
        """Return the case with these numbers put in as they are. Unlike `changes.entered`, keep their alternatives."""
        new_entries = {name: Entry(value) for name, value in numbers.items()}
        return replace(self, entries={**self.entries, **new_entries})

    def free_entry(self, name: str) -> Entry:
        """Return the entry that makes a given number "free".

        The solver starts from the old number, and the result is shown in the old number's unit.
        """
        return Entry(FREE, unit=self.entries[name].unit, start=self.numbers[name])
