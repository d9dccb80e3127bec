"""Fill a fuel's table from the catalogue of named fuels, where a change names a fuel or the table has no analysis."""

from collections.abc import Mapping
from dataclasses import replace

from bagasse.cases import fuels, named_fuels, values
from bagasse.cases.definition import Definition
from bagasse.cases.values import Entry
from bagasse.flowsheets import direct, redundant_readings

# These keys say how a fuel is fired or typed, and not what it is. So they stay when the fuel is replaced.
_KEPT_KEYS = ("flow", "measured_flow", "temperature", "share", "heat_share", "basis")


def applied(case: Definition, table: str, changes: Mapping[str, Entry]) -> tuple[Definition, dict[str, Entry]]:
    """Put a named fuel in place of the table's old fuel, if the changes name a fuel or imply one.

    Return the case with the named fuel's values, and the changes that must still be entered over them.
    """
    changes = dict(changes)
    name_key = f"{table}.name"
    if name_key not in changes:
        implied_name = _implied_name(case, table, changes)
        if not implied_name:
            return case, changes
        # The user did not ask for another fuel, so the values that the table has are entered again.
        for name, entry in _entries_under(table, case.entries).items():
            changes.setdefault(name, entry)
        changes[name_key] = Entry(implied_name)

    fuel_name = str(changes[name_key].value)
    has_whole_analysis = all(f"{table}.{key}" in changes for key in fuels.MAIN_ELEMENTS)
    if fuel_name in named_fuels.TYPICAL and has_whole_analysis:
        del changes[name_key]  # beside a whole analysis, "bagasse" only says what the fuel is
        return case, changes
    return _with_catalogue_values(case, table, fuel_name), changes


def _entries_under(table: str, entries: Mapping[str, Entry]) -> dict[str, Entry]:
    """Return the entries of one table."""
    return {name: entry for name, entry in entries.items() if name.startswith(f"{table}.")}


def _implied_name(case: Definition, table: str, changes: Mapping[str, Entry]) -> str:
    """Return the named fuel that a table takes without a `name`, or "" if it takes none.

    A fuel of a blend takes the named fuel that its table is called after. A single fuel takes a
    typical bagasse. A typical fuel is taken only where the table has no analysis and needs one.
    """
    fuel_name = named_fuels.resolved(table) if case.layout.blend else "bagasse"
    if fuel_name not in named_fuels.TYPICAL:
        is_filled_already = bool(_entries_under(table, case.entries))
        return "" if is_filled_already else fuel_name

    entries = {**case.entries, **changes}
    if any(f"{table}.{key}" in entries for key in ("name", *fuels.MAIN_ELEMENTS)):
        return ""
    if _is_for_direct_method_alone(case, table, entries):
        return ""
    return fuel_name


def _is_for_direct_method_alone(case: Definition, table: str, entries: Mapping[str, Entry]) -> bool:
    """Say whether the case is a test by the direct method, which needs a heating value and no analysis."""
    fuel_names = set(_entries_under(table, entries))
    has_heating_value = "fuel.lhv" in fuel_names or "fuel.hhv" in fuel_names
    return (
        has_heating_value
        and fuel_names <= direct.FUEL_WITHOUT_ANALYSIS
        and redundant_readings.is_direct(case.layout, set(entries))
    )


def _with_catalogue_values(case: Definition, table: str, fuel_name: str) -> Definition:
    """Return the case with the catalogue's values for a fuel in place of the table's old values."""
    listed = named_fuels.catalogue()[fuel_name]
    from_catalogue = {}
    for key, raw in listed.items():
        name = f"{table}.{key}"
        from_catalogue[name] = values.parse(case.vocabulary[name], raw)
    fuels.normalise_analysis(from_catalogue, table, listed)

    kept_names = {f"{table}.{key}" for key in _KEPT_KEYS}
    entries = {}
    for name, entry in from_catalogue.items():
        if name not in kept_names:
            entries[name] = Entry(entry.value)  # with no text, because the user did not type it
    for name, entry in case.entries.items():
        if name in kept_names or not name.startswith(f"{table}."):
            entries[name] = entry
    return replace(case, entries=entries)
