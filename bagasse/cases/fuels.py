"""Convert a fuel's analysis, as it was typed, to the dry and normalised analysis that the model takes.

A value is on one of three bases: "dry" (of the dry fuel), "wet" (of the fuel as fired) or "daf" (of
the dry, ash-free fuel). The arithmetic works on numbers and on arrays alike, so a sweep treats a
fuel as `--set` does.
"""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from bagasse.cases.values import Entry
from bagasse.errors import InputError
from bagasse.messages import N_, Level, Measure, Message, Template
from bagasse.modelling import kinds
from bagasse.properties.fuel import ELEMENTS

MAIN_ELEMENTS = ("carbon", "hydrogen", "oxygen")  # every analysis gives these
ANALYSIS = (*ELEMENTS, "ash")
KEYS_WITH_BASIS = (*ANALYSIS, "dry_hhv")  # the keys that are typed on a basis
TOLERANCE = 2.0 + 1e-9  # points by which an analysis may miss 100 %
BLEND_TOLERANCE = 0.11  # points by which a blend's shares may miss 100 %: three shares of 33.3 % pass
_UNREMARKED_MISS = 0.005  # points: an analysis this near to 100 % is normalised without a warning
_MOST_ASH = 80.0  # % of the dry fuel
_ROUNDING_NOISE = 1e-12

_ANALYSIS_NOT_100 = Template(
    "analysis-not-100",
    Level.INPUT,
    N_("The analysis sums to {total}, which is more than 2 points from 100 %. {advice}"),
)
_WET_ANALYSIS_NOT_100 = Template(
    "wet-analysis-not-100",
    Level.INPUT,
    N_("The analysis with its moisture sums to {total}, which is more than 2 points from 100 %. {advice}"),
)
_ASH_FREE_ANALYSIS_NOT_100 = Template(
    "ash-free-analysis-not-100",
    Level.INPUT,
    N_("The analysis without its ash sums to {total}, which is more than 2 points from 100 %. {advice}"),
)
_TRY_OTHER_BASIS = Template(
    "analysis-fits-other-basis",
    Level.INPUT,
    N_('The analysis would add up with basis = "{basis}".'),
)
_CORRECT_ANALYSIS = Template(
    "correct-the-analysis",
    Level.INPUT,
    N_("Correct the analysis or its basis."),
)
WET_ANALYSIS_NEEDS_MOISTURE = Template(
    "wet-analysis-needs-moisture",
    Level.INPUT,
    N_(
        "The analysis is of the wet fuel (as fired). It cannot be converted to the dry basis without the moisture. "
        "Give a number for {table.moisture:key}."
    ),
)
_ASH_ON_ASH_FREE_BASIS = Template(
    "ash-on-ash-free-basis",
    Level.INPUT,
    N_(
        "The ash ({table.ash:key}) cannot be on the ash-free basis. Give the ash as a share of the dry fuel, or of "
        "the fuel as fired."
    ),
)
_TOO_MUCH_ASH = Template(
    "too-much-ash",
    Level.INPUT,
    N_(
        "The ash ({table.ash:key}) comes to {ash} of the dry fuel, and the limit is {limit}. "
        "Check the ash and its basis."
    ),
)
_ANALYSIS_NORMALISED = Template(
    "analysis-normalised",
    Level.INPUT,
    N_("The analysis sums to {total:5}, so it is scaled to 100 %. Check its numbers."),
    brief="analysis normalised",
)


def bases(basis: str, keys: Collection[str]) -> dict[str, str]:
    """Return the basis of each of these keys, given the word that a fuel's table has for `basis`.

    Beside an ash-free analysis, the ash is as fired. The dry heating value is never as fired.

    >>> bases("daf", ["carbon", "ash", "dry_hhv"])
    {'carbon': 'daf', 'ash': 'wet', 'dry_hhv': 'daf'}
    """
    if basis == "as-fired":
        every_basis = dict.fromkeys(ELEMENTS, "wet") | {"ash": "wet", "dry_hhv": "dry"}
    elif basis == "daf":
        every_basis = dict.fromkeys(ELEMENTS, "daf") | {"ash": "wet", "dry_hhv": "daf"}
    else:
        every_basis = dict.fromkeys(KEYS_WITH_BASIS, "dry")
    return {key: every_basis[key] for key in KEYS_WITH_BASIS if key in keys}


def _basis_of_elements(typed_bases: Mapping[str, str]) -> str:
    """Return the basis on which the elements were typed, or "" if no element was typed."""
    for key in ELEMENTS:
        if key in typed_bases:
            return typed_bases[key]
    return ""


def _on_dry_basis(values: Mapping[str, Any], typed_bases: Mapping[str, str]) -> dict[str, Any]:
    """Convert a fuel's values to the dry basis. A key that `typed_bases` lacks is on that basis already."""
    dry_fraction = 1.0
    if "wet" in typed_bases.values():
        dry_fraction = 1 - values["moisture"] / 100
    dry_ash = values.get("ash", 0.0)
    if typed_bases.get("ash") == "wet":
        dry_ash = dry_ash / dry_fraction

    factors = {"dry": 1.0, "wet": 1 / dry_fraction, "daf": 1 - dry_ash / 100}
    dry = {}
    for key in KEYS_WITH_BASIS:
        if key in values:
            dry[key] = values[key] * factors[typed_bases.get(key, "dry")]
    dry["ash"] = dry_ash
    return dry


def dry_analysis(values: Mapping[str, Any], typed_bases: Mapping[str, str]) -> tuple[dict[str, Any], Any]:
    """Return a fuel's values on the dry basis, scaled to 100 %. Return too what the typed analysis summed to, in %.

    `values` holds the fuel's numbers by their keys. `typed_bases` holds the basis of each key that changed.
    """
    dry = dict.fromkeys(ANALYSIS, 0.0) | _on_dry_basis(values, typed_bases)
    combustible = sum(dry[key] for key in ELEMENTS)
    basis = _basis_of_elements(typed_bases)

    if not basis:  # no element changed, so the elements fill what the ash leaves
        elements = {key: dry[key] * (100 - dry["ash"]) / combustible for key in ELEMENTS}
        return dry | elements, 100.0
    if basis == "daf":  # the ash is not part of the total, so it stays as it is
        scale = (100 - dry["ash"]) / combustible
        elements = {key: dry[key] * scale for key in ELEMENTS}
        return dry | elements, 100 / scale

    dry_total = combustible + dry["ash"]
    normalised = {key: dry[key] * 100 / dry_total for key in ANALYSIS}
    miss = dry_total - 100
    if basis == "wet":
        miss = miss * (1 - values["moisture"] / 100)
    return dry | normalised, 100 + miss


def total_problem(table: str, total: float, values: Mapping[str, Any], typed_bases: Mapping[str, str]) -> Message:
    """Return the fault of an analysis that does not add up, with the basis on which its `values` would add up."""
    fitting_basis = _basis_that_adds_up(values)
    advice = _TRY_OTHER_BASIS(basis=fitting_basis) if fitting_basis else _CORRECT_ANALYSIS()

    basis = _basis_of_elements(typed_bases)
    if basis == "wet":
        template = _WET_ANALYSIS_NOT_100
    elif basis == "daf":
        template = _ASH_FREE_ANALYSIS_NOT_100
    else:
        template = _ANALYSIS_NOT_100
    return template(total=Measure(float(total), kinds.PERCENT), advice=advice).about(table)


def _basis_that_adds_up(values: Mapping[str, float]) -> str:
    """Return the word for `basis` with which an analysis would sum to 100 %, or "" if there is no such word."""
    elements = sum(values.get(key, 0.0) for key in ELEMENTS)
    ash = values.get("ash", 0.0)
    moisture = values.get("moisture", 0.0)
    totals = {"dry": elements + ash, "as-fired": elements + ash + moisture, "daf": elements}
    for basis, total in totals.items():
        if abs(total - 100) <= TOLERANCE:
            return basis
    return ""


def normalise_analysis(entries: dict[str, Entry], table: str, changed_keys: Collection[str]) -> list[Message]:
    """Put a fuel's changed analysis on the dry basis and scale it to 100 %, in `entries`. Return the warnings."""
    values: dict[str, float] = {}
    has_free_part = False
    for key in (*KEYS_WITH_BASIS, "moisture"):
        entry = entries.get(f"{table}.{key}")
        if entry is None:
            continue
        if not isinstance(entry.value, str):
            values[key] = entry.value
        elif key in ANALYSIS:
            has_free_part = True

    typed_bases = _typed_bases(entries, table, values.keys() & set(changed_keys))
    if "wet" in typed_bases.values() and "moisture" not in values:
        raise InputError(WET_ANALYSIS_NEEDS_MOISTURE().about(table))
    if typed_bases.get("ash") == "daf":
        raise InputError(_ASH_ON_ASH_FREE_BASIS().about(table))
    if not typed_bases or not all(key in values for key in MAIN_ELEMENTS):
        return []

    dry = _on_dry_basis(values, typed_bases)
    if dry["ash"] > _MOST_ASH:
        fault = _TOO_MUCH_ASH(ash=Measure(dry["ash"], kinds.PERCENT), limit=Measure(_MOST_ASH, kinds.PERCENT))
        raise InputError(fault.about(table))
    total = 100.0
    if not has_free_part:  # if an element or the ash is "free", the model scales the analysis as it solves
        dry, total = dry_analysis(values, typed_bases)
    if abs(total - 100) > TOLERANCE:
        raise InputError(total_problem(table, total, values, typed_bases))

    _store_dry_values(entries, table, values, dry)
    if abs(total - 100) > _UNREMARKED_MISS:
        return [_ANALYSIS_NORMALISED(total=Measure(total, kinds.PERCENT)).about(table)]
    return []


def _typed_bases(entries: Mapping[str, Entry], table: str, keys: Collection[str]) -> dict[str, str]:
    """Return the basis of each of these keys: the basis that its own unit states, or else the table's `basis`."""
    table_basis = entries.get(f"{table}.basis", Entry("dry"))
    typed_bases = bases(str(table_basis.value), keys)
    for key in typed_bases:
        basis_of_unit = entries[f"{table}.{key}"].basis
        if basis_of_unit:
            typed_bases[key] = basis_of_unit
    return typed_bases


def _store_dry_values(
    entries: dict[str, Entry], table: str, typed: Mapping[str, float], dry: Mapping[str, float]
) -> None:
    """Replace each typed value by its dry value where the two differ, and scale its uncertainty with it."""
    for key in KEYS_WITH_BASIS:
        if key in typed and abs(dry[key] - typed[key]) > _ROUNDING_NOISE:
            name = f"{table}.{key}"
            uncertainty = entries[name].uncertainty * dry[key] / typed[key]
            entries[name] = replace(entries[name], value=dry[key], uncertainty=uncertainty, text="", basis="")
