"""All that shapes a model, without the numbers. Cases with equal specs share one compiled model."""

from dataclasses import dataclass

_SECTION_TABLES = frozenset({"furnace", "superheater", "bank", "attemperator"})
_CYCLE_TABLES = frozenset({"process", "drives", "letdown", "header", "deaerator", "pump", "plant"})
_WATER_SIDE_PREFIXES = ("steam.", "feedwater.", "turbine.")


@dataclass(frozen=True)
class Layout:
    """Which units and optional tables a boiler has."""

    gas_path: tuple[tuple[str, str], ...] = ()  # (name, type), hottest first
    tables: frozenset[str] = frozenset()
    blend: tuple[str, ...] = ()  # the tables of a blend's fuels

    @property
    def path(self) -> list[str]:
        """The recovery units' names, hottest first."""
        return [name for name, _ in self.gas_path]

    @property
    def is_test(self) -> bool:
        """Whether the case is a performance test, which sees the whole boiler as one steam generator."""
        return not self.gas_path and not self.has_sections

    @property
    def has_sections(self) -> bool:
        """Whether the steam generator is divided into furnace, superheater and bank."""
        return bool(self.tables & _SECTION_TABLES)

    @property
    def has_cycle(self) -> bool:
        """Whether the steam comes back as feedwater."""
        return bool(self.tables & _CYCLE_TABLES)

    @property
    def fuels(self) -> tuple[str, ...]:
        """The tables that hold a fuel's analysis."""
        return self.blend or ("fuel",)

    @property
    def before_air(self) -> list[str]:
        """The units that the air passes before the recovery units."""
        return [table for table in ("forced_fan", "steam_air_heater") if table in self.tables]

    @property
    def after_gas(self) -> list[str]:
        """The units that the gas passes between the boiler's exit and the chimney."""
        return [table for table in ("scrubber", "induced_fan") if table in self.tables]

    def family(self, head: str) -> list[str]:
        """List the tables that are named `head.<anything>`."""
        return sorted(table for table in self.tables if table.startswith(head + "."))


@dataclass(frozen=True)
class Spec:
    """A layout, and which of its quantities are given, freed or set to a word.

    `readings` holds flags that say how the values of a test are used:

    - "orsat": the O₂ and the CO₂ are two readings of one amount of air, not two equations;
    - "weighed": the fuel flow and the steam flow are two readings of one load;
    - "unread": those two flows replace a reading that the loss method lacks;
    - "direct": those two flows are all that was measured.

    The given names in `as_results` are there to determine a free input. So they do not turn off
    the default of their group, as a given value usually does.
    """

    layout: Layout
    given: frozenset[str]
    free: frozenset[str] = frozenset()
    words: tuple[tuple[str, str], ...] = ()
    readings: frozenset[str] = frozenset()
    as_results: frozenset[str] = frozenset()
    optimising: bool = False  # whether the default limits' settings are part of the model
    condensing: bool = False  # whether a turbine beside a process exhausts below it
    assumed_words: frozenset[str] = frozenset()  # the names among `words` that are marked as assumptions
    logged_losses: frozenset[str] = frozenset()  # these are read at the present air and load, so nothing scales them

    @property
    def stated(self) -> frozenset[str]:
        """Every input that the case says something about."""
        return (self.given - self.as_results) | self.free | {name for name, _ in self.words}

    @property
    def has_water(self) -> bool:
        """Whether the model has a water side. A test with no steam data has none, and is worked per kg of fuel."""
        if not self.layout.is_test or self.layout.has_cycle:
            return True
        return any(name.startswith(_WATER_SIDE_PREFIXES) for name in self.stated)
