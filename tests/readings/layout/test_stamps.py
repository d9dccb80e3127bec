"""Four digits after a date are a time of day, or else a year."""

import pytest
from plant_logs import noted, read, times, written

pytestmark = pytest.mark.usefixtures("folder")


def log_at(*stamps):
    return read(written("\n".join(["When,steam.flow [t/h]", *(f"{stamp},100" for stamp in stamps)])))


@pytest.mark.parametrize(
    "stamps",
    [
        ("23-Oct 19:00", "23-Oct 20:00", "23-Oct 21:00", "23-Oct 2200"),
        ("23-Oct 19:00", "23-Oct 2000", "23-Oct 21:00", "23-Oct 22:00"),
        ("23-Oct 1900", "23-Oct 2000", "23-Oct 2100", "23-Oct 2200"),
        ("Oct 23 1900", "Oct 23 2000", "Oct 23 2100", "Oct 23 2200"),
        ("23/10 1900", "23/10 2000", "23/10 2100", "23/10 2200"),
        ("23 Oct 2025 1900", "23 Oct 2025 2000", "23 Oct 2025 2100", "23 Oct 2025 2200"),
    ],
)
def test_four_digits_among_times_are_a_time(stamps):
    log = log_at(*stamps)
    assert [time[-5:] for time in times(log)] == ["19:00", "20:00", "21:00", "22:00"]
    assert log.seconds.tolist() == [3600] * 4


def test_four_digits_among_years_are_a_stray_date():
    log = log_at("21 Oct 2025", "22 Oct 2025", "23 Oct 2200", "24 Oct 2025", "25 Oct 2025")
    assert times(log) == [f"2025-10-{day} 00:00" for day in (21, 22, 24, 25)]
    assert noted(log, "stray-dates")


def test_a_year_among_dates_of_another_form_is_no_time():
    log = log_at("2025-10-21", "2025-10-22", "23 Oct 2025", "2025-10-24")
    assert times(log) == [f"2025-10-{day} 00:00" for day in (21, 22, 23, 24)]
