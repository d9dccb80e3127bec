"""All that shapes a model, without the numbers. Cases with equal specs share one compiled model."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Layout:
    """Which units and optional tables a boiler has."""

    gas_path: tuple[tuple[str, str], ...] = ()  # (name, type), hottest first
    tables: frozenset[str] = frozenset()
    blend: tuple[str, ...] = ()

    @property
    def path(self) -> list[str]:
        """The recovery units' names, hottest first."""
        return [name for name, _ in self.gas_path]

    @property
    def is_test(self) -> bool:
        """A performance test sees the whole boiler as one steam generator."""
        return not self.gas_path and not self.has_sections

    @property
    def has_sections(self) -> bool:
        return bool(self.tables & {"furnace", "superheater", "bank", "attemperator"})

    @property
    def has_cycle(self) -> bool:
        """Whether the steam comes back as feedwater."""
        return bool(self.tables & {"process", "drives", "letdown", "header", "deaerator", "pump", "plant"})

    @property
    def fuels(self) -> tuple[str, ...]:
        """The tables that hold a fuel's analysis."""
        return self.blend or ("fuel",)

    @property
    def before_air(self) -> list[str]:
        """What the air passes before the recovery units."""
        return [table for table in ("forced_fan", "steam_air_heater") if table in self.tables]

    @property
    def after_gas(self) -> list[str]:
        """What the gas passes between the boiler's exit and the chimney."""
        return [table for table in ("scrubber", "induced_fan") if table in self.tables]

    def family(self, head: str) -> list[str]:
        """The tables named `head.<anything>`."""
        return sorted(table for table in self.tables if table.startswith(head + "."))


@dataclass(frozen=True)
class Spec:
    """A layout, and which of its quantities are given, freed or set to a word.

    `readings` says how a test's givens are taken. A pair may be two readings of one thing, not two
    equations: "orsat" for O₂ with CO₂, and "weighed" for the fuel's flow with the steam's. With
    "unread" those flows stand in for a reading that the loss method lacks, and with "direct"
    they are all that there is. The givens in `as_results` stand in for a freed input, and so leave
    in force the default that they would replace.
    """

    layout: Layout
    given: frozenset[str]
    free: frozenset[str] = frozenset()
    words: tuple[tuple[str, str], ...] = ()
    readings: frozenset[str] = frozenset()
    as_results: frozenset[str] = frozenset()
    optimising: bool = False  # whether the default limits' settings are part of the model
    condensing: bool = False  # whether a turbine beside a process exhausts below it

    @property
    def stated(self) -> frozenset[str]:
        """Every input that the case says something about."""
        return (self.given - self.as_results) | self.free | {name for name, _ in self.words}

    @property
    def has_water(self) -> bool:
        """False for a test with no steam data, which is worked per kg of fuel."""
        water_side = ("steam.", "feedwater.", "turbine.")
        is_boiler = not self.layout.is_test or self.layout.has_cycle
        return is_boiler or any(name.startswith(water_side) for name in self.stated)
