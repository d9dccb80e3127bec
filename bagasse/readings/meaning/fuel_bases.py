"""Convert a fuel's columns from the basis that their units state to the basis that the case has."""

from collections.abc import Sequence

import numpy as np

from bagasse.cases import fuels
from bagasse.cases.definition import Definition
from bagasse.errors import InputError
from bagasse.flowsheets import instruments
from bagasse.messages import N_, Level, Name, Template
from bagasse.modelling import kinds
from bagasse.modelling.quantities import Quantity
from bagasse.readings.meaning.parts import Part
from bagasse.solving.kernel import Array

_NEEDS_MOISTURE = Template(
    "column-basis-needs-moisture",
    Level.INPUT,
    N_(
        "The column '{header}' is on another basis than the case's analysis. "
        "The conversion needs the fuel's moisture. Give a number for the {moisture}."
    ),
)


def basis_in_case(case: Definition, quantity: Quantity) -> str:
    """Return the basis, such as "dry" or "wet", on which a case takes a share of its fuel that states none."""
    word = case.words.get(f"{quantity.table}.basis", "dry")
    return fuels.bases(word, [quantity.key]).get(quantity.key, "dry")


def _moisture_readings(part: Part, name: str) -> Array:
    """Return the moisture of each row of a part, with NaN where the row has no sound reading."""
    moisture = np.full(part.count, np.nan)
    for column, series in zip(part.columns, part.column_series, strict=True):
        if column.quantity.name == name:
            low, high = instruments.plausible(column.quantity)
            is_sound = series.good & (series.numbers > low) & (series.numbers <= high)
            moisture[is_sound] = series.numbers[is_sound]
    return moisture


def _moisture_of_samples(part: Part, parts: Sequence[Part], name: str, case: Definition) -> Array:
    """Return each row's own moisture. A row that has none gets the log's median, or else the case's moisture."""
    logged = np.concatenate([_moisture_readings(each, name) for each in parts])
    usual = case.numbers.get(name, np.nan)
    if np.isfinite(logged).any():
        usual = float(np.nanmedian(logged))
    own = _moisture_readings(part, name)
    return np.where(np.isnan(own), usual, own)


def convert(parts: Sequence[Part], case: Definition) -> None:
    """Put each moisture on the wet basis, and then each share of the fuel on the case's basis."""
    columns = [(part, *pair) for part in parts for pair in zip(part.columns, part.column_series, strict=True)]
    for _, column, series in columns:
        if column.quantity.kind is kinds.MOISTURE and column.basis == "dry":
            is_possible = series.numbers > 0
            series.numbers[is_possible] *= 100 / (100 + series.numbers[is_possible])

    for part, column, series in columns:
        quantity = column.quantity
        if quantity.kind is not kinds.ANALYSIS or column.basis in ("", basis_in_case(case, quantity)):
            continue
        name = f"{quantity.table}.moisture"
        dry_share = 1 - _moisture_of_samples(part, parts, name, case) / 100
        if np.isnan(dry_share).any():
            raise InputError(_NEEDS_MOISTURE(header=column.header, moisture=Name(name)))
        if column.basis == "wet":
            series.numbers[:] /= dry_share
        else:
            series.numbers[:] *= dry_share
