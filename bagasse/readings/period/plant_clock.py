"""The plant's clock, which may be put forward or back while a log runs."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from bagasse.readings.layout.stamps import in_order
from bagasse.solving.kernel import Array


@dataclass(frozen=True)
class PlantClock:
    """Converts between what the clock shows and true time, which runs evenly.

    True time is what the clock would show if it had not been changed since the log began. `leads`
    has the seconds by which the clock is ahead of it: at first, and after each of the `changes`.
    """

    changes: Array = field(default_factory=lambda: np.empty(0))  # in true time
    leads: Array = field(default_factory=lambda: np.zeros(1))

    def shown(self, true_seconds: Array | float) -> Array:
        """Return what the clock showed at some true times."""
        return np.asarray(true_seconds + self.leads[np.searchsorted(self.changes, true_seconds, side="right")])

    def true(self, shown_seconds: Array | float) -> Array:
        """Return the true times at which the clock showed some times."""
        shown_at_changes = self.changes + np.maximum(self.leads[:-1], self.leads[1:])
        return np.asarray(shown_seconds - self.leads[np.searchsorted(shown_at_changes, shown_seconds, side="right")])


def _are_by_plant_clock(utc: Array, sheet_sizes: Sequence[int]) -> Array:
    """Tell which rows show the plant's clock. Where sheets overlap, the first does: another may be in UTC."""
    is_by_clock = np.isfinite(utc)
    spans: list[tuple[float, float]] = []
    for rows in np.split(np.arange(len(utc)), np.cumsum(sheet_sizes)[:-1]):
        for first, last in spans:
            is_by_clock[rows] &= (utc[rows] < first) | (utc[rows] > last)
        if is_by_clock[rows].any():
            spans.append((np.nanmin(utc[rows]), np.nanmax(utc[rows])))
    return is_by_clock


def true_times(written: Array, offsets: Array, sheet_sizes: Sequence[int]) -> tuple[Array, PlantClock]:
    """Return the true time of each row, and the plant's clock.

    `written` has the rows' times as they stand in the log, and `offsets` their offsets from UTC. A
    row with no offset is taken to be by the plant's clock.
    """
    utc = written - offsets
    rows = in_order(utc, _are_by_plant_clock(utc, sheet_sizes))
    if not len(rows):
        return written, PlantClock()

    first_offset = offsets[rows[0]]
    true_seconds = utc + first_offset
    before_change = np.flatnonzero(np.diff(offsets[rows]))
    last_rows = rows[before_change]
    next_rows = rows[before_change + 1]
    clock = PlantClock(
        changes=(true_seconds[last_rows] + true_seconds[next_rows]) / 2,
        leads=np.concatenate([[0.0], offsets[next_rows] - first_offset]),
    )
    return np.where(np.isnan(offsets), clock.true(written), true_seconds), clock
