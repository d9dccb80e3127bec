"""Emissions: the CO, NOx, SO₂ and dust that leave the chimney, in the units of a permit.

**Equations.** A normal cubic metre (Nm³) is at 0 °C and 101.325 kPa, and a kilomole fills 22.414 Nm³. NOx counts as
NO₂. Each concentration is in the dry gas.

    mg/Nm³ as measured = ppm × molar mass / 22.414
    at a reference O₂  = as measured × (21 − reference O₂) / (21 − stack O₂)
    at a reference CO₂ = as measured × reference CO₂ / stack CO₂
    mass flow          = as measured × normal flow of the dry gas
    per heat input     = mass flow / (fuel flow × HHV)

With no reference, the concentration is as measured.

**Assumptions.** The results start when a case gives a reference, a reading of NOx, SO₂ or dust, or an empty table
`[emission]`. NOx and dust are never predicted, and CO counts only if the case gives it. With no reading of SO₂, all
the fuel's sulfur leaves as SO₂. That is an upper bound, because the ash and a scrubber keep some sulfur.

NOx, SO₂ and dust are read in the chimney, after any scrubber. They change no balance, and the acid dew point always
follows the fuel's sulfur. A reading stays the same when the load or the air changes.

**Source.** The O₂ correction with 21 % is that of 40 CFR 60.284. Some rules write 20.9 %, which changes a correction
from 10 to 6 % O₂ by 0.2 %.
"""

from collections.abc import Collection, Iterator
from typing import Any, NamedTuple

from bagasse.messages import N_, AllOf, Level, Message, Name, Template
from bagasse.modelling import kinds, streams
from bagasse.modelling.kinds import DRY_GAS, EMITTED_FLOW, EMITTED_PER_HEAT, NORMAL_FLOW, TEMPERATURE
from bagasse.modelling.quantities import Quantity, share
from bagasse.modelling.scope import Scope
from bagasse.properties import gas, pollutants
from bagasse.properties.algebra import Expr, larger
from bagasse.properties.constants import NORMAL_VOLUME

TABLE = "emission"
DRY_GAS_FLOW = "emission.dry_gas_flow"
REFERENCE_GAS_FLOW = "emission.reference_gas_flow"
REFERENCE_OXYGEN = "stack.reference_oxygen"
REFERENCE_CO2 = "stack.reference_co2"

_HIGHEST_READING = 1e6  # ppm or mg/Nm³
_SO2_TOLERANCE = 1.1  # a reading may be this many times the fuel's SO₂,
_SO2_ZERO_ERROR = 5  # and this many ppm more, before it contradicts the fuel


class Pollutant(NamedTuple):
    """One thing that the stack emits, with the names of its readings and of its results."""

    key: str
    substance: str  # as a `Kind` names it
    formula: str  # as people write it

    @property
    def reading(self) -> str:
        """The name of the reading in the dry gas, as it is measured."""
        return f"stack.{self.key}"

    @property
    def readings(self) -> tuple[str, ...]:
        """The names of all the forms in which the reading may be given."""
        return tuple(self.reading + form for form in _FORMS)

    @property
    def concentration(self) -> str:
        """The name of the concentration at the reference."""
        return f"{TABLE}.{self.key}"

    @property
    def flow(self) -> str:
        """The name of the mass flow."""
        return f"{TABLE}.{self.key}_flow"

    @property
    def per_heat(self) -> str:
        """The name of the mass for each unit of heat input."""
        return f"{TABLE}.{self.key}_per_heat"

    @property
    def results(self) -> tuple[str, ...]:
        """The names of the three results."""
        return self.concentration, self.flow, self.per_heat


CO = Pollutant("co", "CO", "CO")
NOX = Pollutant("nox", "NO2", "NOx as NO₂")
SO2 = Pollutant("so2", "SO2", "SO₂")
DUST = Pollutant("dust", kinds.DUST, "dust")
POLLUTANTS = (CO, NOX, SO2, DUST)
IN_NO_BALANCE = (NOX, SO2, DUST)
"""The pollutants whose readings change no other result. CO is a heat loss too."""

_FORMS = {  # each ending of a reading's name, with its basis, the gas that it is corrected by, and its meaning
    "": ("dry", "", "in the dry gas, as measured"),
    "_wet": ("wet", "", "in the wet gas, as measured"),
    "_at_oxygen": ("dry", "O2", 'in the dry gas, at 6 % O₂ unless its unit says otherwise, as "at 11 % O2" does'),
    "_at_co2": ("dry", "CO2", 'in the dry gas, at 12 % CO₂ unless its unit says otherwise, as "at 10 % CO2" does'),
}


def readings_of(pollutant: Pollutant, group: str, high: float = _HIGHEST_READING) -> Iterator[Quantity]:
    """Declare the forms of one pollutant's reading. They are alternatives, and a typed unit tells which is meant."""
    for form, (basis, corrected_by, meaning) in _FORMS.items():
        kind = kinds.reading_of(pollutant.substance, basis, corrected_by)
        siblings = tuple(pollutant.key + other for other in _FORMS if other != form)
        if not form:
            meaning += "; from the fuel's sulfur unless given" if pollutant is SO2 else "; none unless given"
        yield Quantity(pollutant.key + form, kind, meaning, 0, high, group=group, siblings=siblings)


def _results_of(pollutant: Pollutant) -> Iterator[Quantity]:
    """Declare the three results of one pollutant."""
    key = pollutant.key
    yield Quantity(key, kinds.emission_of(pollutant.substance), f"{pollutant.formula} in the dry gas, at the reference")
    yield Quantity(f"{key}_flow", EMITTED_FLOW, f"{pollutant.formula} that leaves the chimney")
    yield Quantity(f"{key}_per_heat", EMITTED_PER_HEAT, f"{pollutant.formula} for each unit of heat input on the HHV")


STACK = (
    *(quantity for pollutant in IN_NO_BALANCE for quantity in readings_of(pollutant, group=pollutant.key)),
    share(
        "reference_oxygen",
        "O₂ of the dry gas to which a permit corrects the emissions; else they are as measured",
        DRY_GAS,
        high=20,
        group="reference",
        ambiguous_up_to=0.21,
    ),
    share(
        "reference_co2",
        "CO₂ of the dry gas to which a permit corrects the emissions",
        DRY_GAS,
        low=1,
        high=30,
        group="reference",
        ambiguous_up_to=0.3,
    ),
)
QUANTITIES = (
    *(quantity for pollutant in POLLUTANTS for quantity in _results_of(pollutant)),
    Quantity("dry_gas_flow", NORMAL_FLOW, "dry gas, at 0 °C and 101.325 kPa"),
    Quantity("reference_gas_flow", NORMAL_FLOW, "the same dry gas, as it would be at the reference O₂ or CO₂"),
)

_MORE_SO2_THAN_SULFUR = Template(
    "more-so2-than-sulfur",
    Level.INPUT,
    N_(
        "The SO₂ reading of {read} is more than the fuel's sulfur can make, which is {possible}. "
        "The acid dew point is calculated from the fuel's sulfur, so it may be too low. "
        "With the reading, the acid dew point would be {by_reading}, and not {by_fuel}. "
        "Check the analyser, and the sulfur in the fuel's analysis."
    ),
    brief="more SO₂ than the fuel's sulfur",
)
_TABLE_IS_TAKEN = Template(
    "emission-table-is-taken",
    Level.INPUT,
    N_(
        "The emissions are not calculated, because a unit or a fuel of this case has the name 'emission'. "
        "To get the emissions, rename that unit or fuel."
    ),
)
_NEVER_PREDICTED = Template(
    "emission-needs-reading",
    Level.INPUT,
    N_("The program does not predict this emission. Give a reading of it as {reading:key}, in the case or in the log."),
)
_NOT_ASKED_FOR = Template(
    "emission-needs-reference",
    Level.INPUT,
    N_(
        "The emissions are calculated only if the case asks for them. "
        "Give your permit's reference, as {stack.reference_oxygen:key} or {stack.reference_co2:key}."
    ),
)
_CO_NOT_ASKED_FOR = Template(
    "co-emission-needs-reference",
    Level.INPUT,
    N_(
        "This emission needs a reading ({stack.co:key}), and your permit's reference "
        "({stack.reference_oxygen:key} or {stack.reference_co2:key})."
    ),
)
_NEEDS_GAS = Template(
    "emission-needs-gas",
    Level.INPUT,
    N_("The emissions need the amount of gas. Give the {stack.oxygen} and the {stack.temperature}."),
)
_READINGS_HELD = Template(
    "emission-readings-held",
    Level.MODEL,
    N_(
        "The program does not predict how the {names} would change with the load or the air. "
        "It keeps the reading that the case gives. So do not use these emissions to compare ways of running the boiler."
    ),
    brief="emission readings held",
)
NEEDS_FLOW = Template(
    "emission-needs-flow",
    Level.INPUT,
    N_(
        "The mass that is emitted is not known, because the case has no flow. Give the {steam.flow} or the {fuel.flow}."
    ),
)


def why_missing(name: str, results: Collection[str]) -> Message | None:
    """Say why an emission is not among a case's results. Return None if the name is of no emission."""
    for pollutant in POLLUTANTS:
        if name not in pollutant.results:
            continue
        if "stack.oxygen" not in results:
            return _NEEDS_GAS()
        if pollutant.concentration in results:
            return NEEDS_FLOW()
        if pollutant is SO2:
            return _NOT_ASKED_FOR()
        if pollutant is CO and DRY_GAS_FLOW not in results:
            return _CO_NOT_ASKED_FOR()
        return _NEVER_PREDICTED(reading=Name(pollutant.reading))
    return None


def held_readings(given: Collection[str], changed: Collection[str]) -> list[Message]:
    """Warn of the readings that a case gives, and that stay the same while its load or its air is changed."""
    held = []
    for pollutant in IN_NO_BALANCE:
        if set(pollutant.readings).isdisjoint(changed):
            held += [Name(name) for name in pollutant.readings if name in given]
    if not held:
        return []
    return [_READINGS_HELD(names=AllOf(held))]


def add_corrected_readings(s: Scope, pollutant: Pollutant) -> None:
    """Add those corrected forms of a reading that the case states. The reading as measured is in the model."""
    for name, per_measured in _corrections(s, pollutant).items():
        if s.stated(name):
            s.define(name, s[pollutant.reading] * per_measured)


def _corrections(s: Scope, pollutant: Pollutant) -> dict[str, Expr]:
    """Map each corrected form of a reading to its ratio to the reading as measured."""
    by_oxygen = pollutants.oxygen_correction(s["stack.oxygen"], pollutants.USUAL_REFERENCE["O2"])
    by_co2 = pollutants.co2_correction(s["stack.co2"], pollutants.USUAL_REFERENCE["CO2"])
    return {f"{pollutant.reading}_at_oxygen": by_oxygen, f"{pollutant.reading}_at_co2": by_co2}


def _add_reading(s: Scope, pollutant: Pollutant, dry_share: Expr) -> None:
    """Add a reading in the form that the case states, and as measured in the dry gas. Add nothing if there is none."""
    other_forms = {f"{pollutant.reading}_wet": dry_share, **_corrections(s, pollutant)}
    for name, per_measured in other_forms.items():
        if s.stated(name):
            s.define(pollutant.reading, s.var(name) / per_measured)
            return
    if s.stated(pollutant.reading, pollutant.concentration):
        s.var(pollutant.reading)


def _correction_to_reference(s: Scope) -> Expr:
    """Add the permit's reference. Return the factor that corrects a measured concentration to that reference."""
    if s.stated(REFERENCE_OXYGEN):
        return pollutants.oxygen_correction(s["stack.oxygen"], s.var(REFERENCE_OXYGEN))
    if s.stated(REFERENCE_CO2):
        return pollutants.co2_correction(s["stack.co2"], s.var(REFERENCE_CO2))
    return 1.0


def _check_sulfur(s: Scope, leaving: Any) -> None:
    """Warn if the SO₂ reading is more than the fuel's sulfur can make, since the acid dew point rests on the sulfur."""
    moles = streams.moles(leaving)
    dry_moles = sum(gas.dry(moles).values())
    read = s[SO2.reading]
    possible = moles["SO2"] / dry_moles
    by_reading = gas.acid_dew_point(moles | {"SO2": read * dry_moles}, leaving.pressure, s["stack.so3_conversion"])
    kind = s.assembly.vocabulary[SO2.reading].kind
    s.warn_if_negative(
        kind.from_model(_SO2_TOLERANCE * possible - read) + _SO2_ZERO_ERROR,
        _MORE_SO2_THAN_SULFUR,
        read=(read, kind),
        possible=(possible, kind),
        by_reading=(larger(by_reading, s["stack.dew_point"]), TEMPERATURE),
        by_fuel=(s["stack.acid_dew_point"], TEMPERATURE),
    )


def _as_measured(s: Scope, so2_from_fuel: Expr) -> dict[Pollutant, Expr]:
    """Map each pollutant that is known to its kg in a normal m³ of the dry gas."""
    readings = {}
    if not s.assembly.is_open(CO.reading):  # the default of no CO is not a measurement
        readings[CO] = s[CO.reading]
    for pollutant in IN_NO_BALANCE:
        if s.has(pollutant.reading):
            readings[pollutant] = s[pollutant.reading]
    readings.setdefault(SO2, so2_from_fuel)

    # A gas is read as a share by volume, but dust is already a mass in a volume.
    for pollutant in readings.keys() - {DUST}:
        readings[pollutant] = readings[pollutant] * pollutants.normal_density(pollutant.substance)
    return readings


def build(s: Scope, has_flow: bool) -> None:
    """Add the emissions to the chimney's block, if the case asks for them.

    `has_flow` is false for a test that is worked for 1 kg/s of fuel. Such a test gets no mass flows.
    """
    layout = s.spec.layout
    asking_names = [f"stack.{quantity.name}" for quantity in STACK]
    if not s.stated(*asking_names) and TABLE not in layout.tables:
        return

    moles = streams.moles(s.block.gas_in)
    dry_moles = sum(gas.dry(moles).values())
    for pollutant in IN_NO_BALANCE:
        _add_reading(s, pollutant, dry_share=dry_moles / sum(moles.values()))
    correction = _correction_to_reference(s)
    if s.has(SO2.reading):
        _check_sulfur(s, s.block.leaving[0])
    if TABLE in (*layout.path, *layout.blend):
        s.note(_TABLE_IS_TAKEN())
        return

    dry_gas_flow = s.define(DRY_GAS_FLOW, NORMAL_VOLUME * dry_moles)
    s.define(REFERENCE_GAS_FLOW, dry_gas_flow / correction)
    heat_input = s["fuel.flow"] * s["fuel.hhv"]
    for pollutant, measured in _as_measured(s, so2_from_fuel=moles["SO2"] / dry_moles).items():
        s.define(pollutant.concentration, measured * correction)
        s.define(pollutant.per_heat, measured * dry_gas_flow / heat_input)
        if has_flow:
            s.define(pollutant.flow, measured * dry_gas_flow)
