"""What a form holds, worked out from the declared quantities. It knows nothing of a browser."""

import math
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from bagasse.app.desk import Desk
from bagasse.cases import named_fuels, unit_words
from bagasse.cases.definition import Definition
from bagasse.cases.numbers import MEASURE, NUMBER, THREE_DIGITS
from bagasse.cases.unit_systems import DisplayUnit, UnitSystem, unit_named
from bagasse.cases.values import FREE, VALUE_NOT_READ, without_assumed
from bagasse.errors import InputError
from bagasse.flowsheets import form_layout, outline
from bagasse.messages import N_, Level, Measure, Message, Template
from bagasse.modelling import kinds
from bagasse.modelling.quantities import Quantity, Role
from bagasse.terms.labels import label, words

MAIN = "main inputs"
_BARE = re.compile(rf"\s*{NUMBER}\s*(?:(?:±|\+/?-)\s*{NUMBER}\s*)?")

_ABSOLUTE_PRESSURE = Template(
    "field-pressure-is-absolute", Level.INFO, N_("This pressure is absolute. For a gauge pressure, type {unit}(g).")
)
_HEATING_VALUE_MOVED = Template(
    "field-heating-value-moved",
    Level.INFO,
    N_(
        "The heating value of {given} is for {sample_moisture} moisture. At the fuel's present moisture, it becomes "
        "{converted}. If your value is already for the present moisture, type the heating value again."
    ),
)


def rounded(value: float, count: int) -> str:
    """For a field.

    >>> rounded(1234567.8, 5), rounded(0.00012345678, 5)
    ('1234568', '0.00012346')
    """
    return (
        f"{value:.0f}" if 10 ** (count - 1) <= abs(value) < 1e15 else f"{value * (abs(value) > 1e-9) + 0.0:.{count}g}"
    )


def digits(value: float, count: int = 6) -> str:
    """The same, so that it reads back one way only: 6.244 could be thousands."""
    text = rounded(value, count)
    return text + "0" * bool(THREE_DIGITS.fullmatch(text))


def with_unit(text: str, unit: str) -> str:
    """A bare number is in the unit that stands beside its field."""
    value, is_assumed = without_assumed(text)
    if not _BARE.fullmatch(value):
        return text.strip()
    value = f"{value} {unit}".strip()
    return f"{value} assumed" if is_assumed else value


def parted(text: str) -> tuple[str, str]:
    """A number, and its unit."""
    found = MEASURE.fullmatch(text)
    return (found[1], found[2]) if found else (text, "")


def at_field(message: Message) -> Message:
    """Shorten the fault of a typed value for its own field, which shows the name and the value already."""
    if message.template == VALUE_NOT_READ:
        return message.fields["reason"]
    return message


def is_bare(text: str) -> bool:
    return not text.strip() or bool(_BARE.fullmatch(without_assumed(text)[0]))


def unit_of(case: Definition, name: str, units: UnitSystem, as_typed: bool = False) -> DisplayUnit:
    """An analysis says that it is dry, as the fuel's `basis` would otherwise apply to what is typed."""
    quantity, entry = case.vocabulary[name], case.entries.get(name)
    unit = units[quantity.kind]
    if quantity.kind in (kinds.ANALYSIS, kinds.DRY_ENERGY):
        return DisplayUnit(f"{unit.label} dry", unit.scale, unit.offset)
    try:
        return unit_named(quantity, entry.unit) if as_typed and entry and entry.unit and entry.text else unit
    except InputError:
        return unit


@dataclass(frozen=True)
class Shown:
    """What a field shows. `origin` is "given", "assumed", "default", "solved", "needed" or "not given"."""

    text: str
    unit: DisplayUnit
    origin: str
    number: float | None = None
    actual: str = ""  # where the result differs from what is given, as it does from a set point


def _origin(case: Definition, name: str) -> str:
    """What a named fuel brings is no more the person's own than a default is."""
    quantity = case.vocabulary[name]
    brought = named_fuels.catalogue().get(case.words.get(f"{quantity.table}.name", ""), ())
    return "default" if quantity.key in brought and not case.entries[name].text else "given"


def remark(desk: Desk, name: str) -> Message | None:
    """Say how a typed value is understood, where the user could mean something else."""
    case, quantity = desk.case, desk.case.vocabulary[name]
    entry, sample = case.entries.get(name), case.numbers.get(f"{quantity.table}.sample_moisture")
    if (
        entry
        and quantity.kind is kinds.PRESSURE
        and re.fullmatch(r"bar|psi|ksc|kgf?/cm2", unit_words.plain(entry.unit))
    ):
        return _ABSOLUTE_PRESSURE(unit=entry.unit)
    heats = [
        each for key in ("lhv", "hhv") if (each := f"{quantity.table}.{key}") in case.numbers and each in desk.values
    ]
    is_moved = sample != case.numbers.get(f"{quantity.table}.moisture")
    if heats and sample is not None and is_moved and (quantity.key == "moisture" or name in heats):
        return _HEATING_VALUE_MOVED(
            given=Measure(case.numbers[heats[0]], kinds.ENERGY),
            sample_moisture=Measure(sample, kinds.MOISTURE),
            converted=Measure(desk.values[heats[0]], kinds.ENERGY),
        )
    return None


def shown(desk: Desk, name: str, units: UnitSystem) -> Shown:
    case, quantity = desk.case, desk.case.vocabulary[name]
    unit, entry, found = (
        unit_of(case, name, units, desk.system == "typed"),
        case.entries.get(name),
        desk.values.get(name),
    )
    if entry and entry.value != FREE:
        origin = "assumed" if entry.is_assumed else "given"
        if Role.CURVE in quantity.role:
            return Shown(entry.text.replace('"', ""), unit, origin)
        if isinstance(entry.value, str):
            return Shown(entry.value, unit, origin)
        spread = f" ± {rounded(unit.spread(entry.uncertainty), 4)}" * bool(entry.uncertainty)
        is_exact = entry.unit in (unit.label, "") and len(rounded(unit.value(entry.value), 12)) < 11  # as it was typed
        now = entry.value if found is None or desk.is_stale or desk.is_busy else found
        actual = "" if math.isclose(now, entry.value, rel_tol=1e-5, abs_tol=1e-6) else unit.show(now)
        return Shown(
            rounded(number := unit.value(entry.value), 9 if is_exact else 5) + spread, unit, origin, number, actual
        )
    origin = desk.result.origins.get(name, "") if desk.result else ""
    if name in desk.wanted:
        return Shown("", unit, "needed")
    if found is not None and (origin != "given" or quantity.default is None):
        return Shown(
            rounded(unit.value(found), 5), unit, "default" if origin == "default" else "solved", unit.value(found)
        )
    if quantity.default is not None:
        return Shown(rounded(unit.value(quantity.default), 5), unit, "default", unit.value(quantity.default))
    if Role.CURVE in quantity.role:
        return Shown("", unit, "not given")
    return Shown("", unit, "default" if quantity.kind is kinds.WORD else "solved" if entry else "not given")


def choices(quantity: Quantity) -> list[str]:
    return list(named_fuels.catalogue() if quantity.key == "name" else quantity.words)


def span(quantity: Quantity, unit: DisplayUnit, number: float) -> tuple[float, float, float]:
    """A slider's ends and its step: round a value, within what the quantity can be."""
    own = number * unit.scale + unit.offset
    reach = abs(own) / 2 or abs(quantity.typical or 0.0) or 10.0
    if quantity.kind is kinds.TEMPERATURE:
        reach = max(abs(own) / 4, 30.0)
    low, high = sorted(unit.value(end) for end in (max(own - reach, quantity.low), min(own + reach, quantity.high)))
    step = 1.0 if Role.WHOLE_NUMBER in quantity.role else 10.0 ** math.floor(math.log10(max(high - low, 1e-9) / 30))
    return round(math.ceil(low / step - 1e-9) * step, 12), round(math.floor(high / step + 1e-9) * step, 12), step


def _tables(case: Definition) -> list[str]:
    return [table for tables in form_layout.places(case.layout).values() for table in tables]


def alternatives(desk: Desk, name: str) -> list[str]:
    """The others of which one may be given in its place."""
    known, tables = desk.case.vocabulary, set(_tables(desk.case))
    own = known[name]
    groups, same = {own.group, desk.rivals.get(own.group, "")} - {""}, {own.alias or name}
    found = []
    for other in (q for q in known.values() if q.group in groups and q.table in tables):
        if (other.alias or other.name) not in same and other.name not in desk.case.numbers:
            same.add(other.alias or other.name)
            found.append(other.name)
    usual = {*form_layout.MAIN, *form_layout.USUAL_OTHERS, *known.having(Role.SIZE, found)}
    return sorted(found, key=lambda other: (other not in desk.values, other not in usual))


def _standing_for(desk: Desk, name: str, tables: set[str]) -> list[str]:
    """Those of a name's alternatives that are given, or else the one that has a default, or else itself."""
    known, case = desk.case.vocabulary, desk.case
    groups = {known[name].group, desk.rivals.get(known[name].group, "")} - {""}
    members = [n for n, q in known.items() if q.group in groups and q.table in tables] or [name]
    given = [n for n in members if n in case.entries and case.entries[n].value != FREE]
    defaulted = [n for n in members if desk.result and desk.result.origins.get(n) == "default"]
    return given or defaulted[:1] or [name]


def rows(desk: Desk, place: str) -> tuple[list[str], list[str]]:
    """The names that a place's form begins with, and those that it folds away."""
    case, known = desk.case, desk.case.vocabulary
    every = set(_tables(case))
    if place == MAIN:
        inlet = [outline.PATH_INLET] * bool(case.layout.path)
        ends = [s.size for s in outline.surfaces(case.layout) if s.size in desk.values and s.table in case.layout.path]
        fuels = [f"{table}.moisture" for table in case.layout.blend]
        wanted = [n for n in (*fuels, *form_layout.MAIN, *inlet, *ends) if n in known and known[n].table in every]
        wanted = [n for n in wanted if not (fuels and n == "fuel.moisture")]
        return list(dict.fromkeys(each for name in wanted for each in _standing_for(desk, name, every))), []
    tables = form_layout.places(case.layout)[place]
    own = [
        name
        for table in tables
        for name, quantity in known.items()
        if (quantity.table == table or (table == "optimize" and quantity.table.startswith("optimize.")))
        and (quantity.is_input or name in case.entries)
    ]
    names = list(dict.fromkeys(each for name in own for each in _standing_for(desk, name, every)))
    names = [name for group in known.by_groups(names) for name in group if name in case.entries or name == group[0]]
    groups = {known[name].group or name for name in (*form_layout.MAIN, *form_layout.PRICES) if name in known}
    first = [name for name in names if name in case.entries or (known[name].group or name) in groups]
    first = sorted(first, key=lambda name: (known[name].group or name) not in groups) or names[:4]
    return first, [name for name in names if name not in first]


def options(
    case: Definition, names: Iterable[str], keep: Callable[[Quantity], object] = bool
) -> Mapping[str, Mapping[str, str]]:
    """Names to choose from, in plain words, under their tables."""
    found: dict[str, dict[str, str]] = {}
    for quantity in (case.vocabulary[name] for name in names if name in case.vocabulary):
        if quantity.kind is not kinds.WORD and keep(quantity):
            found.setdefault(words(quantity.name.partition(".")[0]) or "Procedures", {})[quantity.name] = label(
                quantity.name
            )
    return found


def inputs(desk: Desk) -> list[str]:
    """Every number that this boiler takes, or would take in place of another."""
    known, tables = desk.case.vocabulary, set(_tables(desk.case)) - {"log"}
    return [
        n for n, q in known.items() if n in desk.case.numbers or (q.is_input and q.table in tables and n in desk.values)
    ]
