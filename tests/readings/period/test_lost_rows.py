"""The warning that much of a period is left out."""

import pandas as pd
import pytest
from plant_logs import read
from pytest import approx

from bagasse.readings.period import lost_rows


def warnings_of(cells, unit="t/h"):
    times = pd.date_range("2025-06-13", periods=len(cells), freq="h")
    log = read(pd.DataFrame({"Time": times, f"steam.flow [{unit}]": cells}))
    return lost_rows.warnings(log, log.verdict(["steam.flow"]).reason)


def test_the_share_and_the_commonest_reason_are_given():
    (warning,) = warnings_of([100, 9999, 101, 9999, "Bad", 99, 0, 0, 100])
    assert warning.fields["count"] == 3
    assert warning.fields["share"].value == approx(100 * 3 / 7)
    assert warning.fields["reason"].english == "sentinel value"


@pytest.mark.parametrize(
    ("cells", "unit"),
    [([100] * 10 + ["Bad", 100], "t/h"), ([100, 0, 0, 0, 100], "t/h"), ([5000, 5100, 5200], "t")],
)
def test_a_few_bad_rows_or_a_stop_or_the_start_of_a_totaliser_draw_no_warning(cells, unit):
    assert not warnings_of(cells, unit)
