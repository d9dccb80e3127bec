"""The plant's clock, which may be put forward or back while a log runs."""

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


def true_times(written: Array, offsets: Array, own_count: int) -> tuple[Array, PlantClock]:
    """Return the true time of each row, and the plant's clock.

    `written` has the rows' times as they stand in the log, and `offsets` their offsets from UTC.
    The first `own_count` rows are the log's own, and they show the plant's clock. The others are
    joined to them, and may be in UTC. A row with no offset is taken to be by the plant's clock.
    """
    utc = written - offsets
    rows = in_order(utc[:own_count])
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
