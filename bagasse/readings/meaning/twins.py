"""Several columns for one quantity: which are taken, and how they are combined."""

from collections.abc import Mapping, Sequence

import numpy as np

from bagasse.cases.values import in_range, range_problem
from bagasse.errors import InputError
from bagasse.messages import (
    N_,
    Level,
    Measure,
    Message,
    N_plural,
    Name,
    Template,
)
from bagasse.modelling import kinds
from bagasse.readings.layout.cells import key_of
from bagasse.readings.listing import FirstFew, quoted
from bagasse.readings.meaning.column import Column
from bagasse.readings.series import Reason, Series

_APART = 0.3  # of their mean: twins that usually differ by more are not measuring one thing
_APART_KELVIN = 40.0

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
_SEVERAL_LOOK_ALIKE = Template(
    "columns-look-alike",
    Level.INPUT,
    N_(
        "{count} columns look like the {name}, so none of them is read. "
        "Add the header of each right column under [log]."
    ),
)
_ALL_OUT_OF_RANGE = Template(
    "column-out-of-range",
    Level.INPUT,
    N_("The column '{header}' is not read as the {name}, because its values do not fit. {problem}"),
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


def _by_name(columns: Sequence[Column]) -> dict[str, list[int]]:
    groups: dict[str, list[int]] = {}
    for index, column in enumerate(columns):
        groups.setdefault(column.quantity.name, []).append(index)
    return groups


def _check(twins: Sequence[Column]) -> None:
    name = Name(twins[0].quantity.name)
    headers = FirstFew(quoted(column.header for column in twins), most=4)
    if len({key_of(column.header) for column in twins}) < len(twins) or not any(c.is_mapped for c in twins):
        raise InputError(_SAME_QUANTITY(headers=headers, name=name))
    if len({column.is_total for column in twins}) > 1:
        raise InputError(_TOTALISER_AND_FLOW(headers=headers, name=name))
    if twins[0].quantity.kind.unit.endswith("/s") and len({column.how for column in twins} - {""}) != 1:
        raise InputError(_SUM_OR_MEAN(headers=headers, name=name, unit=twins[0].unit))


def chosen(columns: Sequence[Column], samples: Mapping[int, Series]) -> tuple[list[Column], list[Message]]:
    """Without those that only look like a name, where another column has it or their `samples` cannot be it."""
    kept, remarks = [], []
    for name, indices in _by_name(columns).items():
        twins = [columns[index] for index in indices]
        sure = [column for column in twins if not column.is_plain]
        if not sure and len(twins) > 1:
            remarks.append(_SEVERAL_LOOK_ALIKE(count=len(twins), name=Name(name)))
        elif not sure:
            numbers = samples[twins[0].place].numbers
            if twins[0].is_total or in_range(twins[0].quantity, numbers).any() or np.isnan(numbers).all():
                sure = twins
            else:
                first_number = numbers[~np.isnan(numbers)][0]
                problem = range_problem(twins[0].quantity, first_number)
                remarks.append(_ALL_OUT_OF_RANGE(header=twins[0].header, name=Name(name), problem=problem))
        if len(sure) > 1:
            _check(sure)
        kept += sure
    return sorted(kept, key=lambda column: column.place), remarks


def _of_twins(twins: Sequence[Column], read: Sequence[Series], notes: list[Message]) -> Series:
    numbers, good = np.array([each.numbers for each in read]), np.array([each.good for each in read])
    worst, rows = np.array([each.reason for each in read]).argmax(axis=0), np.arange(numbers.shape[1])
    found = Series.joined(read).take(worst * len(rows) + rows)
    quantity, is_sum = twins[0].quantity, any(column.how == "sum" for column in twins)
    if quantity.kind is kinds.FLOW and not is_sum:  # of two meters on one pipe, that which shows nothing is dead
        good = good & ((numbers > 0) | ~(good & (numbers > 0)).any(axis=0))
    usable = good.all(axis=0) if is_sum or twins[0].is_total else good.any(axis=0)
    total = np.where(good, numbers, 0.0).sum(axis=0) / (1 if is_sum else np.maximum(good.sum(axis=0), 1))
    found.numbers[usable], found.reason[usable], found.why[usable] = total[usable], Reason.NONE, ""
    if alone := int((usable & ~good.all(axis=0)).sum()):
        notes.append(_SENSOR_MISSING(name=Name(quantity.name), count=alone))
    if not is_sum and not twins[0].is_total and (both := good.all(axis=0)).any():
        gap = np.ptp(numbers[:, both], axis=0)
        far = gap > (_APART_KELVIN if quantity.kind is kinds.TEMPERATURE else _APART * np.abs(total[both]))
        if far.mean() > 0.05:
            difference = Measure(float(np.median(gap[far])), kinds.difference_of(quantity.kind))
            notes.append(_SENSORS_DIFFER(name=Name(quantity.name), difference=difference, count=int(far.sum())))
    return found


def combined(columns: Sequence[Column], read: Sequence[Series], notes: list[Message]) -> dict[str, Series]:
    """A series for each name. Of sensors whose mean is taken, one that has failed leaves the others to stand."""
    return {
        name: _of_twins([columns[i] for i in at], [read[i] for i in at], notes) if at[1:] else read[at[0]]
        for name, at in _by_name(columns).items()
    }
