"""A sheet with one row for each tag and time finds its times as any table does."""

import pytest
from plant_logs import numbers, read, times, written

pytestmark = pytest.mark.usefixtures("folder")


@pytest.mark.parametrize(
    ("titles", "form"),
    [
        ("Date,Time", "2025-06-13,{}:00"),
        (",", "2025-06-13,{}:00"),
        ("Date,Hour", "2025-06-13,{}"),
        ("Start,End", "2025-06-13 {0}:00,2025-06-13 {0}:59"),
        ("Year,Month,Day,Time", "2025,6,13,{}:00"),
    ],
)
def test_the_columns_of_times(titles, form):
    lines = [f"{titles},Tag,Value"]
    for hour in (10, 11, 12):
        lines.append(f"{form.format(hour)},steam.flow [t/h],{90 + hour}")
        lines.append(f"{form.format(hour)},stack.temperature [°C],170")
    log = read(written("\n".join(lines)))
    assert times(log) == [f"2025-06-13 {hour}:00" for hour in (10, 11, 12)]
    assert numbers(log, "steam.flow") == pytest.approx([100, 101, 102])
