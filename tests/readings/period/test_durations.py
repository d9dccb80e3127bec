"""What the account of a log says of the time that its rows count for."""

import pandas as pd
from plant_logs import read
from pytest import approx

from bagasse.readings import account


def lines_of(columns):
    return {line.code: line for line in account.lines(read(pd.DataFrame(columns)))}


def test_a_gap_that_is_taken_as_a_stop_is_stated():
    times = [f"2025-12-13 {hour:02}:00" for hour in (0, 2, 4, 6, 16, 18)]
    gaps = lines_of({"Time": times, "steam.flow [t/h]": 80})["read-gaps-as-stops"]
    assert gaps.fields["hours"].value == approx(8)
    assert gaps.fields["start"] == "2025-12-13 08:00"


def test_months_of_unequal_length_leave_no_gap():
    dates = ["2025-01-31", "2025-02-28", "2025-03-31", "2025-04-30"]
    assert "read-gaps-as-stops" not in lines_of({"Date": dates, "steam.flow [t/h]": 80})


def test_running_hours_that_are_used_are_not_said_to_be_only_copied():
    dates = ["2025-12-13", "2025-12-14", "2025-12-15"]
    lines = lines_of({"Date": dates, "steam.flow [t/h]": 80, "Running hours": [24, 12, 24]})
    assert "read-running-hours" in lines
    assert "read-passed-through" not in lines
