"""A fan's warnings, on both sides of each threshold. tests/separate/cases_fans.py checks the margins themselves."""

import pytest
from pytest import approx

import bagasse
from bagasse.cases.reading import parse

BOILER = """
fuel = {name = "hugot", moisture = "50 %", flow = "10 kg/s"}
air.excess = "40 %"
stack.temperature = "180 °C"
induced_fan = {other_loss = "2000 Pa", efficiency = "80 %"}
"""
CURVE = {"induced_fan.curve": [[30, 3000], [45, 3400], [80, 2000]], "induced_fan.motor": "900 kW"}
COMPLETE = CURVE | {"induced_fan.curve_density": 0.8}


def solve(changes):
    return bagasse.solve(parse(BOILER, "fan").set(changes))


def notices(result):
    """Return the notices on the curve and the motor, by their codes."""
    about_fans = [notice for notice in result.notices if notice["code"].startswith("fan-")]
    return {notice["code"]: notice for notice in about_fans if "losses" not in notice["code"]}


@pytest.mark.parametrize(
    ("flow", "codes"),
    [
        (29.99, {"fan-flow-before-curve", "fan-may-stall"}),
        (30.01, {"fan-may-stall"}),
        (44.99, {"fan-may-stall"}),
        (45.01, set()),
        (79.99, set()),
        (80.01, {"fan-flow-past-curve"}),
    ],
)
def test_a_flow_outside_the_curve_or_left_of_its_peak_is_told(flow, codes):
    base = solve(COMPLETE)
    fuel = 10 * flow / base["induced_fan.volume_flow"]
    result = solve(COMPLETE | {"fuel.flow": f"{fuel:.8f} kg/s", "induced_fan.other_loss": 1000})
    assert notices(result).keys() == codes
    for notice in notices(result).values():
        assert f"The fan moves {flow} m³/s" in notice["text"]
    ends = {"fan-flow-before-curve": "at 30 m³/s", "fan-may-stall": "at 45 m³/s", "fan-flow-past-curve": "at 80 m³/s"}
    assert all(ends[code] in notices(result)[code]["text"] for code in codes)


def test_a_fan_that_is_short_of_pressure_is_told_with_the_figures():
    base = solve(COMPLETE)
    available = base["induced_fan.available_rise"]
    just_enough = 0.8 * available / base["induced_fan.pressure_rise"]
    assert not notices(solve(COMPLETE | {"induced_fan.curve_density": just_enough * 0.9999}))
    short = solve(COMPLETE | {"induced_fan.curve_density": just_enough * 1.0001})
    assert notices(short)["fan-short-of-pressure"]["level"] == "plant"

    far_short = solve(COMPLETE | {"induced_fan.curve_density": 1.5 * just_enough})
    needed = base["induced_fan.pressure_rise"]
    text = notices(far_short)["fan-short-of-pressure"]["text"]
    assert f"gives {needed / 1.5:,.0f} Pa, but the boiler needs {needed:,.0f} Pa" in text


def test_an_overloaded_motor_is_told_with_the_figures():
    power = solve(COMPLETE)["induced_fan.power"]
    assert not notices(solve(COMPLETE | {"induced_fan.motor": power + 0.01}))
    assert notices(solve(COMPLETE | {"induced_fan.motor": power - 0.01}))["fan-motor-overloaded"]["level"] == "plant"
    text = notices(solve(COMPLETE | {"induced_fan.motor": 90}))["fan-motor-overloaded"]["text"]
    assert f"needs {power:.4g} kW, but its motor is rated at 90 kW" in text


def test_a_curve_with_no_density_is_for_standard_air_and_both_margins_are_told():
    assumed = solve(CURVE)
    stated = solve(COMPLETE | {"induced_fan.curve_density": 1.2})
    for_own_gas = solve(COMPLETE | {"induced_fan.curve_density": assumed["induced_fan.gas_density"]})
    assert assumed["induced_fan.margin"] == approx(stated["induced_fan.margin"])
    text = notices(assumed)["fan-curve-density-assumed"]["text"]
    assert f"The margin is then {stated['induced_fan.margin']:.4g} Pa" in text
    assert f"the margin is {for_own_gas['induced_fan.margin']:,.4g} Pa" in text
    assert "fan-curve-density-assumed" not in notices(stated)


def test_a_missing_loss_is_said_to_raise_the_margin():
    case = bagasse.load("arrangement-2").set({"induced_fan.motor": "300 kW"})
    assert "fan-margin-lacks-losses" in [notice["code"] for notice in bagasse.solve(case).notices]


def test_a_density_with_no_curve_is_told():
    assert notices(solve({"induced_fan.curve_density": 0.8})).keys() == {"fan-density-without-curve"}


@pytest.mark.parametrize(("result", "needed"), [("margin", "curve"), ("motor_margin", "motor")])
def test_a_margin_cannot_be_given_without_its_limit(result, needed):
    with pytest.raises(bagasse.InputError, match=rf"cannot be calculated without .*\(induced_fan.{needed}\)"):
        solve({f"induced_fan.{result}": 0, "fuel.flow": "free"})
