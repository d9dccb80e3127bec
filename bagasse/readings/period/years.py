"""The years of dates that are written without one.

Such a date takes the year that keeps it near the dates around it. If no date of a log has a year,
the log is put in years from 1904, which are never shown.

The sums here are done on places in a calendar whose years all have 366 days, so that a year can be
added to any date.
"""

from collections.abc import Sequence

import numpy as np

from bagasse.readings.layout.date_texts import FIRST_DAY_WITH_YEAR, NO_YEAR
from bagasse.solving.kernel import Array

YEAR = 366  # places

_MONTH_STARTS = np.cumsum([0, 31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30])
_LEAP_DAY = 59  # the place of 29 February in its year
_LONGEST_STOP = 300  # days; a longer step forward is a step back into the year before


def has_year(days: Array | float) -> Array:
    """Tell for each day whether its year is known."""
    return np.asarray(days >= FIRST_DAY_WITH_YEAR)


def places_of(days: Array) -> Array:
    """Convert days since 1970, none of which is NaN, to places."""
    dates = days.astype(int).astype("datetime64[D]")
    months = dates.astype("datetime64[M]")
    year, month = np.divmod(months.astype(int), 12)
    return np.asarray(YEAR * year + _MONTH_STARTS[month] + (dates - months).astype(int))


def days_of(places: Array) -> Array:
    """Convert places to days since 1970. In a year that has no 29 February, that date is 1 March."""
    year, place_in_year = np.divmod(places, YEAR)
    month = np.searchsorted(_MONTH_STARTS, place_in_year, side="right") - 1
    first_days = (12 * year + month).astype("datetime64[M]").astype("datetime64[D]").astype(float)
    return np.asarray(first_days + place_in_year - _MONTH_STARTS[month])


def nearest_shifts(places: Array, reference: Array) -> list[int]:
    """List the whole years, as places, that may be added to some places to bring them nearest to the `reference`.

    There are several, from the earliest, if the places fit equally well in more than one year.
    """
    earliest = (reference.min() - places.max()) // YEAR
    latest = (reference.max() - places.min()) // YEAR + 1
    shifts = YEAR * np.arange(earliest, latest + 1)
    spans = np.maximum(places.max() + shifts, reference.max()) - np.minimum(places.min() + shifts, reference.min())
    return [int(shift) for shift in shifts[spans == spans.min()]]


def _in_sequence(places: Array) -> Array:
    """Return a sheet's places with a year added wherever they pass New Year. The first place stays as it is."""
    steps = np.diff(places % YEAR)
    is_newest_first = (steps < 0).sum() > max((steps > 0).sum(), 1)
    direction = -1 if is_newest_first else 1
    forward = direction * steps
    forward[forward < -YEAR / 2] += YEAR
    forward[forward > _LONGEST_STOP] -= YEAR
    return np.asarray(places[0] + direction * np.concatenate([[0], np.cumsum(forward)]))


def _from_neighbours(places: Array, is_known: Array) -> Array:
    """Count each date without a year on from the last date above it that has one, or back from the first."""
    sequence = _in_sequence(places)
    rows = np.arange(len(places))
    anchors = np.maximum.accumulate(np.where(is_known, rows, rows[is_known][0]))
    return np.asarray(places[anchors] + sequence - sequence[anchors])


def _shift_to_unnamed_years(places: Array) -> int:
    """Return the shift that puts a log in years with no 29 February, unless the log has that date."""
    leap_days = places[places % YEAR == _LEAP_DAY]
    if len(leap_days):
        return int(YEAR * (NO_YEAR - 1970 - leap_days.min() // YEAR))
    return int(YEAR * (NO_YEAR + 1 - 1970 - places.min() // YEAR))


def with_years(sheets: Sequence[Array]) -> Array:
    """Return the days of all the sheets' rows, one sheet after another, with a year for each day that had none."""
    days = np.concatenate(sheets)
    is_dated = np.isfinite(days)
    is_known = has_year(days)
    if np.array_equal(is_dated, is_known):
        return days

    places = np.zeros(len(days), dtype=int)
    places[is_dated] = places_of(days[is_dated])
    is_placed = is_known.copy()
    sheet_of_row = np.repeat(np.arange(len(sheets)), [len(sheet) for sheet in sheets])
    for sheet in np.unique(sheet_of_row[is_dated & ~is_known]):
        rows = np.flatnonzero(is_dated & (sheet_of_row == sheet))
        if is_known[rows].any():
            places[rows] = _from_neighbours(places[rows], is_known[rows])
        else:
            places[rows] = _in_sequence(places[rows])
            if is_placed.any():
                places[rows] += nearest_shifts(places[rows], places[is_placed])[-1]
        is_placed[rows] = True

    if not is_known.any():
        places += _shift_to_unnamed_years(places[is_dated])
    days[is_dated] = days_of(places[is_dated])
    return days
