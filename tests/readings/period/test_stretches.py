"""An unusual level is warned of, however long it lasts."""

import pandas as pd
import pytest
from plant_logs import noted, read


@pytest.mark.parametrize(
    ("first", "second", "rows_of_second"), [(170, 338, 12), (170, 338, 21), (260, 338, 12), (130, 200, 12)]
)
def test_a_step_in_the_stack_temperature_is_warned_of(first, second, rows_of_second):
    temperatures = [first] * (24 - rows_of_second) + [second] * rows_of_second
    times = pd.date_range("2025-12-13", periods=24, freq="h")
    log = read(pd.DataFrame({"Time": times, "steam.flow [t/h]": 100, "stack.temperature [°C]": temperatures}))
    assert noted(log, "unusual-stretch")
