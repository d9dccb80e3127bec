"""Keep what was measured on a fuel's sample with the moisture and the ash of that sample.

A heating value of 7,500 kJ/kg at 50 % moisture must not stay 7,500 kJ/kg when the moisture changes.
So the old moisture becomes `sample_moisture`, and the model converts the heating value from there.

In this module, `old` and `new` are a case's entries before and after a change, `table` is the
fuel's table, and `changed_keys` are the keys of that table which the change gives.
"""

from collections.abc import Collection, Mapping

from bagasse.cases.values import Entry
from bagasse.properties.heating_values import HEATING_VALUES

_STATE_KEYS = ("moisture", "ash")
_MEASURED_KEYS = (*HEATING_VALUES, "exergy")


def _number(entries: Mapping[str, Entry], name: str) -> float | None:
    """Return the number that the entries have for a name, or None if they have a word or nothing."""
    entry = entries.get(name)
    if entry is None or isinstance(entry.value, str):
        return None
    return entry.value


def _typed_number(entries: Mapping[str, Entry], name: str) -> float | None:
    """Return the number for a name if the user typed it. A named fuel's number, or a derived number, gives None."""
    if name in entries and entries[name].text:
        return float(entries[name].value)
    return None


def implied_state(entries: Mapping[str, Entry], table: str) -> dict[str, str]:
    """Let a sample's moisture and ash default to the fuel's. Return a map like {"fuel.sample_ash": "fuel.ash"}.

    The sample has inputs of its own so that an uncertainty in the fuel's moisture leaves the sample alone.
    """
    has_measurement = any(_number(entries, f"{table}.{key}") is not None for key in _MEASURED_KEYS)
    if not has_measurement:
        return {}
    sources = {}
    for key in _STATE_KEYS:
        of_fuel = f"{table}.{key}"
        of_sample = f"{table}.sample_{key}"
        if _number(entries, of_fuel) is not None and of_sample not in entries:
            sources[of_sample] = of_fuel
    return sources


def sample_names(table: str) -> set[str]:
    """Return the names that say which state of a fuel its heating value is for."""
    return {f"{table}.sample_moisture", f"{table}.sample_ash"}


def keep_sample_state(
    old: Mapping[str, Entry], new: dict[str, Entry], table: str, changed_keys: Collection[str]
) -> None:
    """Update `new` so that a heating value stays with the moisture and the ash that were written beside it."""
    is_heat_given_anew = any(key in changed_keys for key in (*HEATING_VALUES, "correlation"))
    if is_heat_given_anew:
        _drop_values_of_other_sample(old, new, table, changed_keys)
    if not any(f"{table}.{key}" in new for key in _MEASURED_KEYS):
        return

    for key in _STATE_KEYS:
        if f"sample_{key}" in changed_keys:
            continue
        of_sample = f"{table}.sample_{key}"
        if is_heat_given_anew:  # the new heating value is for the fuel as it now is
            new.pop(of_sample, None)
        elif key in changed_keys:
            old_value = _number(old, f"{table}.{key}")
            if key == "ash" and f"{table}.ash" not in old:
                old_value = 0.0  # a fuel that gave no ash had none
            if old_value is not None:
                new.setdefault(of_sample, Entry(old_value))


def _drop_values_of_other_sample(
    old: Mapping[str, Entry], new: dict[str, Entry], table: str, changed_keys: Collection[str]
) -> None:
    """After a new heating value is given, remove the old heating values that were for another moisture or ash."""
    has_state_changed = any(key in changed_keys or f"{table}.sample_{key}" in old for key in _STATE_KEYS)
    if not has_state_changed:
        return
    for key in HEATING_VALUES:
        if key not in changed_keys:
            new.pop(f"{table}.{key}", None)


def balance_fibre_and_brix(
    old: Mapping[str, Entry], new: dict[str, Entry], table: str, changed_keys: Collection[str]
) -> None:
    """Update `new` so that the fibre, the brix and the moisture still make up the whole fuel.

    Any two of them give the third. A new fibre gives the moisture, unless the user typed a
    moisture. A new moisture or brix removes the old fibre, so that the model calculates the fibre.
    """
    fibre_name = f"{table}.fibre"
    brix_name = f"{table}.brix"
    moisture_name = f"{table}.moisture"

    is_sugar_given_otherwise = "fibre" in changed_keys or "pol" in changed_keys
    if is_sugar_given_otherwise and "brix" not in changed_keys and _typed_number(new, brix_name) is None:
        new.pop(brix_name, None)  # this brix came from the catalogue of fuels, and the user's value overrides it

    new_fibre = _typed_number(new, fibre_name)
    old_fibre = _typed_number(old, fibre_name)
    if "fibre" in changed_keys and new_fibre is not None:
        sugars = _typed_number(new, brix_name) or _typed_number(new, f"{table}.pol")
        has_own_moisture = "moisture" in changed_keys or _typed_number(new, moisture_name) is not None
        if sugars is not None and not has_own_moisture:
            moisture = max(100 - new_fibre - sugars, 0.0)
            new[moisture_name] = Entry(moisture, text=f"{moisture:g} %")
    elif ("moisture" in changed_keys or "brix" in changed_keys) and old_fibre is not None:
        old_moisture = _number(old, moisture_name)
        if old_moisture is not None:
            old_brix = max(100 - old_fibre - old_moisture, 0.0)
            new.setdefault(brix_name, Entry(old_brix))
        new.pop(fibre_name, None)
