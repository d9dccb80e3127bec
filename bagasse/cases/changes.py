"""Change the values of a case.

Every new value goes through `entered`, whether it comes from a file, from `--set` or from a study.
The value replaces its alternatives, and the tables of the fuels are kept consistent.
"""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace

from bagasse.cases import (
    alternatives,
    fuel_by_name,
    fuels,
    gas_readings,
    given_results,
    moisture_slopes,
    named_fuels,
    names,
    own_point,
    samples,
    trade_names,
    tube_counts,
    values,
)
from bagasse.cases.definition import Definition
from bagasse.cases.numbers import THREE_DIGITS
from bagasse.cases.values import FREE, Entry
from bagasse.errors import InputError, refuse
from bagasse.flowsheets import held_constant, outline
from bagasse.messages import N_, AllOf, Level, Measure, Message, Name, Template
from bagasse.modelling import kinds
from bagasse.modelling.quantities import Quantity, Role

_MOST_FAULTS = 60  # reading stops after so many faults, because the hint for each unknown name is slow to find
_LOG_LIMITS = "log.limits."
_SETS_THE_LOAD = Role.LOAD | Role.DEMAND

_VALUE_GIVEN_TWICE = Template(
    "value-given-twice",
    Level.INPUT,
    N_("The {name} is given twice. Keep only one value."),
)
_VALUE_ON_TWO_LINES = Template(
    "value-on-two-lines",
    Level.INPUT,
    N_("The {name} is given twice, first on line {first_line}. Keep only one value."),
)
_BLEND_SHARES_NOT_100 = Template(
    "blend-shares-not-100",
    Level.INPUT,
    N_(
        "The shares of the fuels ({shares:key}) sum to {total:6}. "
        "Make them sum to 100 %, or leave out the share of the first fuel."
    ),
)
_LOG_LIMIT_MISWRITTEN = Template(
    "log-limit-miswritten",
    Level.INPUT,
    N_(
        "The limit {key} cannot be set. End its name with .min or .max. Give a number on the same basis, wet or dry, "
        "as the results show. The min must not be above the max."
    ),
)


def quantity_named(case: Definition, typed_name: str, unit: str = "") -> tuple[Definition, Quantity]:
    """Find the quantity that a user means by a name and a unit.

    Return the case too, because it gains the quantity's table if that table is optional.
    """
    name = trade_names.resolved(case.layout, str(typed_name), unit)
    table = name.rpartition(".")[0]
    layout = names.with_tables(case.layout, [table])
    if layout is not case.layout:
        case = replace(case, layout=layout)
    quantity = values.meant_by_unit(case.vocabulary, names.find(layout, name), unit)
    return case, quantity


def quantities_named(case: Definition, units: Mapping[str, str]) -> tuple[Definition, list[Quantity]]:
    """Find the quantities for several typed names, as `quantity_named` does. `units` maps each name to its unit."""
    quantities: dict[str, Quantity] = {}
    for typed_name, unit in units.items():
        case, quantity = quantity_named(case, typed_name, unit)
        if quantity.name in quantities:
            raise InputError(_VALUE_GIVEN_TWICE(name=Name(quantity.name)))
        quantities[quantity.name] = quantity
    return case, list(quantities.values())


def parsed(
    case: Definition, typed: Iterable[tuple[str, object, int]]
) -> tuple[Definition, dict[str, Entry], list[Message]]:
    """Read typed values, each of which is a name, a raw value and a line number. The line is 0 outside a file.

    Return the case with the optional tables that the names need, the entries that could be read,
    and a fault for each value that could not. The entries are not yet in the case.

    One file has one decimal mark. So if the numbers show which mark that is, a number such as 1.200 is read by it.
    """
    statements = list(typed)
    with_tables, entries, faults = _parsed_with_decimal_mark(case, statements, decimal_mark="")
    marks = {entry.decimal_mark for entry in entries.values()} - {""}
    needs_mark = any(isinstance(raw, str) and THREE_DIGITS.search(raw) for _, raw, _ in statements)
    if needs_mark and len(marks) == 1:
        return _parsed_with_decimal_mark(case, statements, marks.pop())
    return with_tables, entries, faults


def _parsed_with_decimal_mark(
    case: Definition, typed: Iterable[tuple[str, object, int]], decimal_mark: str
) -> tuple[Definition, dict[str, Entry], list[Message]]:
    """Read typed values as `parsed` does, with the decimal mark of their file, or with "" if that is not known."""
    entries: dict[str, Entry] = {}
    faults: list[Message] = []
    for whole_name, typed_value, line in typed:
        typed_name, raw = trade_names.with_share_as_unit(case.layout, whole_name, typed_value)
        try:
            case, quantity = quantity_named(case, typed_name, values.unit_of(raw))
            if quantity.name in entries:
                raise InputError(_given_twice(quantity.name, entries[quantity.name].line))
            entry = replace(values.parse(quantity, raw, decimal_mark), line=line)
            entries[quantity.name] = entry
            if quantity.key == "name":
                fuel_name = named_fuels.checked(quantity.table, str(entry.value))
                entries[quantity.name] = replace(entry, value=fuel_name)
        except InputError as error:
            faults.append(error.message.at_lines(line))
            if len(faults) >= _MOST_FAULTS:
                break
    return case, entries, faults


def _given_twice(name: str, first_line: int) -> Message:
    """Return the fault of a repeated name, with the line of its first value if that came from a file."""
    if first_line:
        return _VALUE_ON_TWO_LINES(name=Name(name), first_line=str(first_line))
    return _VALUE_GIVEN_TWICE(name=Name(name))


def typed(case: Definition, changes: Mapping[str, object]) -> Definition:
    """Return the case with new values, whose names and units are as a user types them.

    A name may also be a limit of a log's readings, such as "log.limits.stack.temperature.max".
    """
    without_lines = []
    for name, raw in changes.items():
        if str(name).startswith(_LOG_LIMITS):
            case = _with_log_limit(case, name, raw)
        else:
            without_lines.append((name, raw, 0))
    case, entries, faults = parsed(case, without_lines)
    refuse(faults)
    return entered(case, entries)


def _with_log_limit(case: Definition, key: str, raw: object) -> Definition:
    """Return the case with one end of a range of `[log.limits]`. The other end stays as it was."""
    typed_name, _, end = key.removeprefix(_LOG_LIMITS).rpartition(".")
    if end not in ("min", "max"):
        raise InputError(_LOG_LIMIT_MISWRITTEN(key=key))
    _, quantity = quantity_named(case, typed_name, values.unit_of(raw))
    entry = values.parse(quantity, raw)
    if isinstance(entry.value, str) or entry.basis not in ("", "dry"):
        raise InputError(_LOG_LIMIT_MISWRITTEN(key=key))

    low, high = case.log_limits.get(quantity.name, (-math.inf, math.inf))
    if end == "min":
        low = entry.value
    else:
        high = entry.value
    if low > high:
        raise InputError(_LOG_LIMIT_MISWRITTEN(key=key))
    return replace(case, log_limits={**case.log_limits, quantity.name: (low, high)})


def varying(case: Definition, quantities: Iterable[Quantity]) -> Definition:
    """Prepare the case to take these quantities from the rows of a table.

    Each quantity becomes a given value. Its number here is only a placeholder, which each row overrides.
    """
    placeholders = {}
    for quantity in quantities:
        if quantity.name in case.numbers:
            placeholders[quantity.name] = case.entries[quantity.name]
        else:
            placeholders[quantity.name] = Entry(quantity.typical or 0.0)
    return moisture_slopes.giving_way_to(entered(case, placeholders, normalise=False), placeholders)


def entered(case: Definition, changes: Mapping[str, Entry], normalise: bool = True) -> Definition:
    """Return the case with these entries, each in place of its alternatives.

    With `normalise`, a changed analysis is put on the dry basis and scaled to 100 %, and a blend's
    shares are checked. Turn it off when the numbers are only placeholders.
    """
    case, changes = tube_counts.prepared(case, changes, are_placeholders=not normalise)
    changes = {name: _with_start(case, name, entry) for name, entry in changes.items()}
    for table in case.layout.fuels:
        case, changes = fuel_by_name.applied(case, table, changes)
    entries = alternatives.merged(case, changes)
    entries = gas_readings.with_both_sides(case, entries, changes)
    entries = given_results.in_place_of_inputs(case, entries, changes)

    warnings = list(case.warnings)
    for table in case.layout.fuels:
        changed_keys = [name.partition(".")[2] for name in changes if name.startswith(f"{table}.")]
        samples.balance_fibre_and_brix(case.entries, entries, table, changed_keys)
        samples.keep_sample_state(case.entries, entries, table, changed_keys)
        if normalise:
            warnings += fuels.normalise_analysis(entries, table, changed_keys)
    own_point.keep_reference_point(case, entries, changes)
    for warning in _warnings_of_values_held(case, changes, entries):
        if warning not in warnings:
            warnings.append(warning)

    if "steam.quality" in changes:
        _saturate_steam_without_state(case, entries)
    if normalise:
        _drop_first_share(case, entries, "share")
        _drop_first_share(case, entries, "heat_share")
    warnings += moisture_slopes.keep_reference(case, entries)
    return replace(case, entries=entries, warnings=tuple(warnings))


def _with_start(case: Definition, name: str, entry: Entry) -> Entry:
    """If an entry turns a given number into "free", keep the number as the solver's starting value."""
    if entry.value == FREE and name in case.numbers:
        return case.free_entry(name)
    return entry


def _moves_from_old_value(case: Definition, name: str, entry: Entry) -> bool:
    """Say whether a new entry takes a quantity away from the value at which the case was written."""
    if entry.value == FREE:
        return True
    # `varying` passes the case's own entry as a placeholder. Its number is unchanged, but each row will move it.
    is_placeholder = entry is case.entries.get(name)
    if not is_placeholder and entry.value == case.numbers.get(name):
        return False
    # A case that gives no load yet is still being read, so it has no old values.
    return bool(case.vocabulary.having(_SETS_THE_LOAD, case.entries))


def _warnings_of_values_held(
    case: Definition, changes: Mapping[str, Entry], entries: Mapping[str, Entry]
) -> list[Message]:
    """Warn of given values that the model holds constant, though in a real plant these changes would move them.

    For example, a given stack temperature stays the same at a new load.

    `case` is the case before the changes, and `entries` are its entries after them.
    """
    vocabulary = case.vocabulary
    moved = [name for name, entry in changes.items() if _moves_from_old_value(case, name, entry)]
    numbers = replace(case, entries=entries).numbers

    warnings: list[Message] = []
    if vocabulary.having(_SETS_THE_LOAD, moved):
        changed_groups = {vocabulary[name].group for name in changes}
        warnings += held_constant.at_another_load(case.layout, numbers, changed_groups)
    elif any(held_constant.moves_the_gas(vocabulary[name]) for name in moved):
        warnings += held_constant.with_other_gas(case.layout, numbers)
    is_fired_otherwise = any(
        vocabulary[name].role & _SETS_THE_LOAD or held_constant.moves_the_gas(vocabulary[name]) for name in moved
    )
    if is_fired_otherwise and not case.layout.is_test:  # in a test, a new value is a reading of the same moment
        warnings += outline.held_emission_readings(numbers, changes)
    warnings += held_constant.with_other_moisture(entries, moved)
    warnings += held_constant.with_other_exhaust(vocabulary, entries, moved)
    return warnings


def _saturate_steam_without_state(case: Definition, entries: dict[str, Entry]) -> None:
    """Make the steam saturated, unless the entries give its temperature or an alternative to its temperature."""
    groups = {case.vocabulary[name].group for name in entries}
    if "steam.state" not in groups:
        entries["steam.temperature"] = Entry("saturated")


def _drop_first_share(case: Definition, entries: dict[str, Entry], key: str) -> None:
    """Remove the first fuel's share if every fuel of a blend has a share, because the first fuel is the remainder.

    `key` is "share" or "heat_share". Shares that do not sum to 100 % are refused.
    """
    shares = [f"{table}.{key}" for table in case.layout.blend]
    if not shares:
        return
    total = 0.0
    for name in shares:
        if name not in entries or isinstance(entries[name].value, str):
            return
        total += float(entries[name].value)
    if abs(total - 100) > fuels.BLEND_TOLERANCE:
        share_names = AllOf(Name(name) for name in shares)
        raise InputError(_BLEND_SHARES_NOT_100(shares=share_names, total=Measure(total, kinds.PERCENT)))
    del entries[shares[0]]
