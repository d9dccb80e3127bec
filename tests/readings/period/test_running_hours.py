"""The warning that a column of running hours is used."""

import pytest
from plant_logs import note_of, read, written

pytestmark = pytest.mark.usefixtures("folder")


@pytest.mark.parametrize(
    ("unit", "cells", "asks_for_check"),
    [("t", (2400, 1200, 2300), False), ("t/day", (2400, 1200, 2300), False), ("t/h", (100, 100, 96), True)],
)
def test_only_a_flow_per_hour_is_to_be_checked(unit, cells, asks_for_check):
    rows = [
        f"2025-06-{day},{hours},{cell},160" for day, hours, cell in zip((13, 14, 15), (24, 12, 24), cells, strict=True)
    ]
    log = read(written("\n".join([f"Date,Running hours,steam.flow [{unit}],stack.temperature [°C]", *rows])))
    advice = note_of(log, "running-hours-used").fields["advice"]
    assert bool(advice.items) == asks_for_check
