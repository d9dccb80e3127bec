"""Which of a sheet's other columns say when each row was read."""

import re
from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise

import numpy as np

from bagasse.readings.layout import stamps
from bagasse.readings.layout.cells import is_filled, is_number, key_of, sample_of, text_of
from bagasse.readings.period import extra_columns
from bagasse.solving.kernel import Array

_HOUR = re.compile(r"(?:time|hours?|hrs?|horas?|horario)(?: \(.*\))?")
_TIME = re.compile(r"time|date|stamp|data|fecha|hora|hour|epoch")
_SPAN = re.compile(r"(\d\d?) ?(?:-|–|to|a|às) ?\d\d?")
_HALF_DAY = stamps.DAY / 2
_MOST_MONTHS = 120
_SAME_TIME = 120.0  # s
_CALENDAR = ("year|ano|año", "month|mes|mês", "day|dia|día")


def _numbers(cells: Array) -> Array:
    texts = (text_of(cell).replace(",", ".") for cell in cells.tolist())
    return np.array([float(text) if re.fullmatch(r"\d+\.?\d*", text) else np.nan for text in texts])


def _of_column(label: str, cells: Array) -> Array | None:
    sample = list(filter(is_filled, sample_of(cells)))
    sample = sample[:: max(len(sample) // 200, 1)]
    is_named = bool(_TIME.search(key_of(label)))
    if _HOUR.fullmatch(key_of(label)) and 2 * sum(bool(_SPAN.fullmatch(text_of(c))) for c in sample) > len(sample):
        spans = (_SPAN.fullmatch(text_of(cell)) for cell in cells.tolist())
        return stamps.of_column([f"{span[1]}:00" if span else "" for span in spans])
    # Under another header, 3/4 or 20250601 may well be something else.
    times = sum(stamps.is_one(cell) and (is_named or len(str(cell)) > 5 or ":" in str(cell)) for cell in sample)
    if times and (2 * times >= len(sample) or (is_named and 2 * times + 2 >= len(sample) > times)):
        return stamps.of_column(cells.tolist())
    if is_named and 2 * sum(map(is_number, sample)) > len(sample):
        return stamps.of_numbers(_numbers(cells), bool(_HOUR.fullmatch(key_of(label))))
    return None


def _from_calendar(others: Mapping[str, Array]) -> tuple[list[str], Array] | None:
    """From a column each for the year, the month and the day."""
    labels = [next((label for label in others if re.fullmatch(words, key_of(label))), "") for words in _CALENDAR]
    if not all(labels):
        return None
    rows = zip(*(others[label].tolist() for label in labels), strict=True)
    return labels, stamps.of_column(["-".join(map(text_of, row)) for row in rows])


def _of_months(label: str, cells: Array) -> Array | None:
    """The first day of each row's month, from such as Nov-24. Under another header, no month may come twice."""
    is_named = bool(re.fullmatch(_CALENDAR[1], key_of(label)))
    if not is_named and len(cells) > _MOST_MONTHS:
        return None
    known = {cell: stamps.of_month(text_of(cell)) for cell in set(cells.tolist())}
    days = np.array([known[cell] for cell in cells.tolist()])
    steps = np.abs(np.diff(found := days[np.isfinite(days)]))
    if 2 * len(found) <= len(days) or not (is_named or (len(steps) > 1 and 0 < steps.min() <= 31)):
        return None
    return np.column_stack([days, days, np.full(len(days), np.nan)])


def stamped(others: Mapping[str, Array], count: int) -> tuple[list[str], Array]:
    """The labels of the first column of dates and the first of hours, which may be one; and each row's `Stamp`."""
    labels, found = _from_calendar(others) or ([], np.full((count, 3), np.nan))
    months = {label: own for label, cells in others.items() if (own := _of_months(label, cells)) is not None}
    for label, cells in others.items():
        has_date, has_clock = np.isfinite(found[:, :2]).any(), (found[:, 2] > 0).any()
        if has_date and has_clock:
            break
        days = np.fmin(*found[:, :2].T)[np.isfinite(found[:, :2]).any(axis=1)]
        is_daily = 2 * len(np.unique(days)) > count > 1
        if label in (*labels, *months) or extra_columns.is_running_hours(label, cells, is_daily):
            continue
        if (own := _of_column(label, cells)) is None:
            continue
        is_date = 2 * np.isfinite(own[:, :2]).any(axis=1).sum() > np.isfinite(own).any(axis=1).sum()
        if is_date and not has_date:
            found[:, :2] = own[:, :2]
            labels.append(label)
        if np.isfinite(own[:, 2]).any() and not has_clock and (not is_date or label in labels or (own[:, 2] > 0).any()):
            found[:, 2] = own[:, 2]
            labels += [label] * (label not in labels)
    if months and not labels:
        return [*months][:1], next(iter(months.values()))
    dates = [
        label for label in labels if any(stamps.has_date(stamps.of_cell(c)) for c in sample_of(others[label])[:50])
    ]
    if dates and (len(labels) > 1 or not (found[:, 2] > 0).any()) and np.isnan(found[:, :2]).all(axis=1).any():
        blank = np.array([not is_filled(cell) for cell in others[dates[0]].tolist()])
        if len(labels) > 1 or 2 * blank.sum() >= count:
            found[:, :2] = stamps.filled_down(found[:, :2], blank)
    if (found[:, 2] > 0).any() and len(labels) > 1:
        found[np.isnan(found[:, 2])] = np.nan
    return labels, found


def add_afternoons(found: Array) -> bool:
    """Where the hours of a date go from 12 to 1, make them a 24-hour clock's. Returns whether they did."""
    rows = np.flatnonzero(np.isfinite(found[:, 2]))
    clocks = found[rows, 2]
    if len(rows) < 3 or clocks.min() < 3600 or clocks.max() >= _HALF_DAY + 3600:
        return False
    same, steps = np.diff(np.nan_to_num(np.fmin(*found[rows, :2].T))) == 0, np.diff(clocks)
    usual = np.median(steps % _HALF_DAY)
    if usual > _HALF_DAY / 3 or not (same & (steps < 0) & (steps + _HALF_DAY <= usual)).any():
        return False
    turns = stamps.turns_so_far(same & (np.diff(clocks % _HALF_DAY) < 0), same)
    found[rows, 2] = clocks % _HALF_DAY + _HALF_DAY * turns
    return True


def with_own_times(cells: Sequence[Array], read: Collection[int]) -> list[range]:
    """Where readings each follow times of their own, and those differ: the columns that go with each."""
    timed = {
        place
        for place, column in enumerate(cells)
        if place not in read and 2 * sum(map(stamps.is_one, column[:8])) > max(sum(map(is_filled, column[:8])), 1)
    }
    starts = [
        place
        for place in sorted(timed)
        if place - 1 not in timed and any(stamps.has_date(stamps.of_cell(c)) for c in cells[place][:8])
    ]
    groups = [range(*ends) for ends in pairwise([*starts, len(cells)])]
    wanted = [group for group in groups if any(place in group for place in read)]
    if len(groups) < 2 or min(read) < starts[0] or wanted == groups[:1]:
        return []

    def seconds(group: range) -> Array:
        samples = {str(place): np.array(sample_of(cells[place]), dtype=object) for place in group if place in timed}
        return stamps.rough_seconds(stamped(samples, len(samples[str(group[0])]))[1])

    first = seconds(groups[0])
    others = (seconds(group) for group in wanted)
    return wanted if any(((np.abs(own - first) > _SAME_TIME) & (own != 0)).any() for own in others) else []
