"""The most steam, and every other optimum, keeps within the fans' curves and motors."""

import pytest
from pytest import approx

import bagasse

MARGINS = [f"{fan}.{key}" for fan in ("forced_fan", "induced_fan") for key in ("margin", "motor_margin")]
FANS = {
    "induced_fan.curve": [[40, 4200], [60, 3700], [80, 2600]],
    "induced_fan.curve_density": 1.2,
    "induced_fan.motor": "300 kW",
    "forced_fan.curve": [[25, 3000], [40, 2550], [50, 1800]],
    "forced_fan.curve_density": 1.2,
    "forced_fan.motor": "150 kW",
}
WEAKEST = [
    ({}, "induced_fan.margin"),
    ({"induced_fan.motor": "200 kW"}, "induced_fan.motor_margin"),
    ({"forced_fan.curve_density": 1.8}, "forced_fan.margin"),
    ({"forced_fan.motor": "70 kW"}, "forced_fan.motor_margin"),
]


def boiler(changes):
    return bagasse.load("typical-tubes").set(FANS | changes)


def codes(result):
    return [notice["code"] for notice in result.notices]


@pytest.mark.slow
@pytest.mark.parametrize(("changes", "limit"), WEAKEST)
def test_a_free_load_and_the_optimiser_both_stop_at_the_first_limit(changes, limit):
    most = bagasse.solve(boiler(changes | {"steam.flow": "free"}))
    assert codes(most) == ["most-steam"]
    assert f"({limit}) is zero" in most.warnings[0]

    rated = bagasse.solve(boiler(changes | {"steam.flow": f"{most['steam.flow']:.10f} kg/s"}))
    assert rated[limit] == approx(0, abs=1e-4)
    assert all(rated[name] > 1 for name in MARGINS if name != limit)
    assert rated.warnings == []

    optimum = bagasse.optimize(boiler(changes | {"optimize.maximize": "steam.flow"}))
    assert optimum.optimum["varied"] == {"steam.flow": approx(most["steam.flow"])}
    (binding,) = optimum.optimum["binding"]
    assert limit in binding["limit"]
    further = bagasse.solve(boiler(changes | {"steam.flow": f"{most['steam.flow'] + 0.001:.10f} kg/s"}))
    assert binding["price"] == approx(0.001 / -further[limit], rel=1e-3)


def test_a_free_load_is_refused_if_no_fan_has_a_limit():
    with pytest.raises(bagasse.InputError, match="The load of the boiler is missing"):
        bagasse.solve(bagasse.load("typical-tubes").set({"steam.flow": "free"}))


@pytest.mark.slow
def test_a_larger_economizer_stops_at_the_fans_curve():
    goal = {"optimize.maximize": "efficiency.lhv", "optimize.vary.economizer.rows": [50, 300]}
    optimum = bagasse.optimize(boiler(goal))
    assert optimum["induced_fan.margin"] == approx(0, abs=1e-3)
    assert optimum["induced_fan.motor_margin"] > 0
    assert not [code for code in codes(optimum) if code.startswith("fan-")]

    with_reserve = bagasse.optimize(boiler(goal | {"optimize.limits.induced_fan.margin.min": "50 Pa"}))
    assert with_reserve["induced_fan.margin"] == approx(50)


@pytest.mark.slow
def test_the_most_steam_of_a_design_says_that_its_surfaces_grow():
    design = boiler({"economizer.gas_out": "190 °C"}).set({"steam.flow": "free"})
    told = codes(bagasse.solve(design))
    assert "most-steam-of-design" in told
    assert "surfaces-resized" not in told


@pytest.mark.slow
def test_the_most_steam_of_a_mill_raises_its_cane():
    mill = boiler({}).in_mill(bagasse.load("mill-old")).set({"optimize.maximize": "steam.flow"})
    optimum = bagasse.optimize(mill)
    assert list(optimum.optimum["varied"]) == ["mill.cane_flow"]
    assert optimum["induced_fan.margin"] == approx(0, abs=1e-3)


def test_the_figure_sets_the_operating_point_under_the_curve_at_the_real_density():
    result = bagasse.solve(boiler({}))
    _, induced = bagasse.plot(result, "fan", units="si").axes
    lines = {line.get_label().split()[0].rstrip(":,"): line for line in reversed(induced.lines)}
    assert lines["Fan"].get_ydata()[0] == approx(4200 * result["induced_fan.gas_density"] / 1.2)
    assert list(lines["Margin"].get_ydata()) == [
        result[f"induced_fan.{key}"] for key in ("pressure_rise", "available_rise")
    ]
    assert list(lines["Operating"].get_xdata()) == [result["induced_fan.volume_flow"]]
    with pytest.raises(bagasse.InputError, match="needs a fan's curve"):
        bagasse.plot(bagasse.load("typical-tubes"), "fan")
