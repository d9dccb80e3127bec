"""Several columns of one quantity: whether they go together, and their sum or their mean."""

from collections.abc import Sequence

import numpy as np

from bagasse.messages import N_, Level, Measure, Message, N_plural, Name, Template
from bagasse.modelling import kinds
from bagasse.modelling.quantities import Quantity
from bagasse.readings.listing import FirstFew, quoted
from bagasse.readings.meaning.column import Column, can_be_summed
from bagasse.readings.series import Reason, Series
from bagasse.solving.kernel import Array

_APART = 0.3  # of their mean: sensors that differ by more are not measuring one thing
_APART_KELVIN = 40.0
_SHARE_OF_ROWS_APART = 0.05  # from which the sensors get a warning

_SAME_QUANTITY = Template(
    "columns-give-same-quantity",
    Level.INPUT,
    N_(
        "The columns {headers} give the same quantity, the {name}. Give each column a different header. "
        "Then add those headers under [log]."
    ),
)
_TOTALISER_AND_FLOW = Template(
    "columns-totaliser-and-flow",
    Level.INPUT,
    N_("The columns {headers} give the {name}, but they mix a totaliser and a flow. Keep only one kind under [log]."),
)
_SUM_OR_MEAN = Template(
    "columns-sum-or-mean",
    Level.INPUT,
    N_(
        "The columns {headers} give the {name}, but [log] does not say how to combine them. "
        'To add the flows, write "sum {name:key} [{unit}]" for each column. '
        'If they measure the same pipe, write "mean {name:key} [{unit}]".'
    ),
)
_MEAN_OF_POWERS = Template(
    "columns-of-power-averaged",
    Level.INPUT,
    N_(
        "The columns {headers} give the {name}, and their mean is used. "
        'If they are of different machines, write "sum {name:key} [{unit}]" for each column under [log]. '
        'If they measure the same machine, write "mean {name:key} [{unit}]".'
    ),
)
_SENSOR_MISSING = Template(
    "twin-sensor-missing",
    Level.INPUT,
    N_plural(
        "One sensor of the {name} has no usable reading in {count} row. The other sensors are used in that row. "
        "Check the sensor.",
        "One sensor of the {name} has no usable reading in {count} rows. "
        "The other sensors are used in those rows. Check the sensor.",
    ),
)
_SENSORS_DIFFER = Template(
    "twin-sensors-differ",
    Level.INPUT,
    N_plural(
        "The sensors of the {name} differ by about {difference:3} in {count} row. Their mean is used. "
        "Check the sensors.",
        "The sensors of the {name} differ by about {difference:3} in {count} rows. Their mean is used. "
        "Check the sensors.",
    ),
)


def _headers(twins: Sequence[Column]) -> FirstFew:
    return FirstFew(quoted(column.header for column in twins), most=4)


def _is_mean_of_powers(twins: Sequence[Column]) -> bool:
    """Tell whether columns of a power say neither "sum" nor "mean". Their mean is used, with a warning."""
    is_power = twins[0].quantity.kind in kinds.POWERS and not twins[0].is_total
    return is_power and not any(column.how for column in twins)


def fault_of(twins: Sequence[Column]) -> Message | None:
    """Return why several columns of one quantity cannot be combined, or None if they can."""
    first = twins[0]
    name = Name(first.quantity.name)
    headers = _headers(twins)
    share_a_line = len({column.key for column in twins}) < len(twins)
    if share_a_line or not any(column.is_mapped for column in twins):
        return _SAME_QUANTITY(headers=headers, name=name)
    if len({column.is_total for column in twins}) > 1:
        return _TOTALISER_AND_FLOW(headers=headers, name=name)
    ways = {column.how for column in twins if column.how}
    if can_be_summed(first.quantity) and len(ways) != 1 and not _is_mean_of_powers(twins):
        return _SUM_OR_MEAN(headers=headers, name=name, unit=first.unit)
    return None


def _with_weightiest_reasons(read: Sequence[Series]) -> Series:
    """Return a series that has, in each row, the reading of the sensor with the weightiest reason against it."""
    count = len(read[0].numbers)
    worst_sensor = np.array([series.reason for series in read]).argmax(axis=0)
    return Series.joined(read).take(worst_sensor * count + np.arange(count))


def _disagreement(quantity: Quantity, numbers: Array) -> list[Message]:
    """Warn of sensors that often differ. `numbers` has a line for each sensor, and only the rows where all work."""
    if not numbers.size:
        return []
    gap = np.ptp(numbers, axis=0)
    allowed_gap = _APART_KELVIN if quantity.kind is kinds.TEMPERATURE else _APART * np.abs(numbers.mean(axis=0))
    is_far = gap > allowed_gap
    if is_far.mean() <= _SHARE_OF_ROWS_APART:
        return []
    difference = Measure(float(np.median(gap[is_far])), kinds.difference_of(quantity.kind))
    return [_SENSORS_DIFFER(name=Name(quantity.name), difference=difference, count=int(is_far.sum()))]


def _sum_or_mean(twins: Sequence[Column], read: Sequence[Series], notes: list[Message]) -> Series:
    quantity = twins[0].quantity
    is_sum = any(column.how == "sum" for column in twins)
    needs_every_sensor = is_sum or twins[0].is_total
    numbers = np.array([series.numbers for series in read])
    works = np.array([series.good for series in read])
    if quantity.kind is kinds.FLOW and not is_sum:  # of two meters on one pipe, a meter that shows nothing is dead
        shows_flow = works & (numbers > 0)
        works &= shows_flow | ~shows_flow.any(axis=0)

    all_work = works.all(axis=0)
    is_usable = all_work if needs_every_sensor else works.any(axis=0)
    combined_numbers = np.where(works, numbers, 0.0).sum(axis=0)
    if not is_sum:
        combined_numbers /= np.maximum(works.sum(axis=0), 1)
    series = _with_weightiest_reasons(read)
    series.numbers[is_usable] = combined_numbers[is_usable]
    series.reason[is_usable] = Reason.NONE
    series.why[is_usable] = ""

    if _is_mean_of_powers(twins):
        notes.append(_MEAN_OF_POWERS(headers=_headers(twins), name=Name(quantity.name), unit=twins[0].unit))
    rows_with_fewer = int((is_usable & ~all_work).sum())
    if rows_with_fewer:
        notes.append(_SENSOR_MISSING(name=Name(quantity.name), count=rows_with_fewer))
    if not needs_every_sensor:
        notes += _disagreement(quantity, numbers[:, all_work])
    return series


def combined(columns: Sequence[Column], read: Sequence[Series], notes: list[Message]) -> dict[str, Series]:
    """Return a series for each name. Where one sensor of a mean has failed, the other sensors are used."""
    places_by_name: dict[str, list[int]] = {}
    for place, column in enumerate(columns):
        places_by_name.setdefault(column.quantity.name, []).append(place)

    series = {}
    for name, places in places_by_name.items():
        if len(places) == 1:
            series[name] = read[places[0]]
        else:
            series[name] = _sum_or_mean([columns[at] for at in places], [read[at] for at in places], notes)
    return series
