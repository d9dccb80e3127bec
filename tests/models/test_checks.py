"""What the units' checks say, and the units in which they say it."""

import pytest
from boilers import solve

import bagasse


def warning(result, code, units):
    (text,) = (notice["text"] for notice in result.to_dict(units)["notices"] if notice["code"] == code)
    return text


def test_electricity_stays_in_kw_where_heat_is_in_gcal(cli):
    ran = cli("run", "mill-old", "--set", "mill.power_demand=60 kWh/t", "--units", "technical")
    (line,) = (line for line in ran.err.splitlines() if "must buy" in line)
    assert "must buy 10,402 kW" in line
    assert "Gcal/h" not in line


def test_a_temperature_difference_takes_no_offset():
    """The wall is at 120 °C, and its margin is 10 K."""
    text = warning(solve("arrangement-2"), "wall-near-acid-dew-point", "us")
    assert "is at 248 °F" in text
    assert "which is 18 °F above" in text


def test_a_checks_own_threshold_is_in_the_readers_units():
    result = solve("plain", {"steam_generator.radiation": "barroso"})
    text = warning(result, "outside-radiation-curve", "metric")
    assert "is 200 t/h" in text
    assert "from 20 to 50 t/h" in text


@pytest.mark.parametrize(
    ("changes", "numbers", "name"),
    [
        ({"economizer.gas_out": 450}, ["400 °C", "450 °C"], "economizer.gas_out"),
        ({"economizer.gas_out": 110}, ["110 °C", "120 °C"], "economizer.gas_out"),
        ({"dryer.gas_out": 50}, ["50 °C"], "dryer.gas_out"),
        ({"steam.temperature": 200}, ["200 °C", "280.9 °C"], "steam.temperature"),
        ({"steam_generator.drum_pressure": "6 MPa"}, ["6 MPa", "6.5 MPa"], "steam_generator.drum_pressure"),
    ],
)
def test_a_refusal_gives_its_numbers_and_names_what_to_change(changes, numbers, name):
    with pytest.raises(bagasse.InfeasibleError) as refusal:
        solve("plain", changes)
    assert [number for number in numbers if number not in str(refusal.value)] == []
    assert name in refusal.value.names
