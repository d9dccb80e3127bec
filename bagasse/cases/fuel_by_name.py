"""Fill a fuel's table with values from the catalogue of fuels, `fuels.toml`.

A table asks for a fuel of the catalogue with its `name`. A table without a `name` may take a fuel by default.

Most fuels of the catalogue are particular published analyses. The *generic* fuels, which
`named_fuels.TYPICAL` lists, are "bagasse", "natural-gas" and "fuel-oil". A generic fuel only stands in
for an analysis that the user has not given.
"""

from collections.abc import Mapping
from dataclasses import replace

from bagasse.cases import fuels, named_fuels, values
from bagasse.cases.definition import Definition
from bagasse.cases.values import Entry
from bagasse.flowsheets import direct, redundant_readings

# These keys say how a fuel is fired or typed, and not what it is. So they stay when the fuel is replaced.
_KEPT_KEYS = ("flow", "measured_flow", "temperature", "share", "heat_share", "basis")


def applied(case: Definition, table: str, changes: Mapping[str, Entry]) -> tuple[Definition, dict[str, Entry]]:
    """Fill a fuel's table from the catalogue, if the changes give a `name` or the table needs a default fuel.

    Return the case with the catalogue's values, and the changes. The caller enters the changes
    afterwards, so the user's values override the catalogue's values.
    """
    changes = dict(changes)
    name_key = f"{table}.name"
    if name_key not in changes:
        default_fuel = _default_fuel(case, table, changes)
        if not default_fuel:
            return case, changes
        # A default fuel only fills gaps. So the table's old values join the changes, and override the catalogue.
        for name, entry in _entries_under(table, case.entries).items():
            changes.setdefault(name, entry)
        changes[name_key] = Entry(default_fuel)

    fuel_name = str(changes[name_key].value)
    has_whole_analysis = all(f"{table}.{key}" in changes for key in fuels.MAIN_ELEMENTS)
    if fuel_name in named_fuels.TYPICAL and has_whole_analysis:
        del changes[name_key]  # beside a whole analysis, "bagasse" only says what the fuel is
        return case, changes
    return _with_catalogue_values(case, table, fuel_name), changes


def _entries_under(table: str, entries: Mapping[str, Entry]) -> dict[str, Entry]:
    """Return the entries of one table."""
    return {name: entry for name, entry in entries.items() if name.startswith(f"{table}.")}


def _default_fuel(case: Definition, table: str, changes: Mapping[str, Entry]) -> str:
    """Choose the catalogue's fuel for a table that gives no `name`. Return "" to leave the table as it is.

    A single fuel defaults to "bagasse". In a blend, the table's own name chooses the fuel, so
    [natural-gas] defaults to "natural-gas".
    """
    fuel_name = named_fuels.resolved(table) if case.layout.blend else "bagasse"
    if not fuel_name:  # the catalogue has no fuel of the table's name
        return ""

    is_generic = fuel_name in named_fuels.TYPICAL
    if not is_generic:  # a published analysis is filled in only once, when the file is first read
        is_filled_already = bool(_entries_under(table, case.entries))
        return "" if is_filled_already else fuel_name

    entries = {**case.entries, **changes}
    has_analysis = any(f"{table}.{key}" in entries for key in ("name", *fuels.MAIN_ELEMENTS))
    if has_analysis:  # the user's own, or from a fuel that was named earlier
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
