"""An optimum is no worse than what a sweep finds, keeps its limits, and says what it assumes."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import bagasse
from studies.notices import with_code

HERE = Path(__file__).parents[1] / "data" / "solving"
SIZES = {"economizer.area": [0, *np.geomspace(30, 20_000, 24)], "air_heater.area": [0, *np.geomspace(30, 40_000, 24)]}


def optimum(name, changes=None):
    return bagasse.optimize(bagasse.load(HERE / f"{name}.toml").set(changes or {}))


def keeps_the_limits(table):
    """Within wider margins than the optimiser's own, so that each row is surely allowed."""
    keeps = table["status"] == "solved"
    for unit in ("economizer", "air_heater"):
        own = (table[f"{unit}.approach"] > 11) & (table[f"{unit}.gas_out"] > 100)
        if unit == "economizer":
            own &= table["economizer.water_out"] < table["steam_generator.drum_temperature"] - 25
        keeps &= own | (table[f"{unit}.area"] == 0)
    return keeps & (table["bank.approach"] > 11)


@pytest.mark.parametrize("seed", [0, 1, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(2, 20))])
def test_with_concave_costs_no_point_of_a_sweep_is_cheaper(seed):
    rng = np.random.default_rng(seed)
    prices = {"optimize.fuel_price": rng.uniform(3, 30)}
    for unit, (low, high) in {"economizer": (40, 400), "air_heater": (10, 200)}.items():
        prices |= {f"optimize.{unit}.price": rng.uniform(low, high), f"optimize.{unit}.exponent": rng.uniform(0.4, 0.9)}
    best = optimum("concave-costs", prices)
    table = bagasse.sweep(best.case, SIZES | {"bank.area": best["bank.area"] * np.array([0.5, 1, 2])})
    costs = table["cost.total"][keeps_the_limits(table)]
    assert len(costs) > 200
    assert best["cost.total"] <= costs.min() * (1 + 1e-7)


def test_a_unit_that_does_not_pay_vanishes():
    result = optimum("concave-costs")
    assert result["economizer.area"] == 0
    assert result["cost.total"] <= 2_643_639


def test_free_air_keeps_a_floor_and_warns_of_frozen_losses():
    result = optimum("free-air")
    assert result["air.excess"] == approx(20, abs=1e-4)
    assert with_code(result.notices, "losses-frozen")


def test_the_stack_after_a_dryer_keeps_its_acid_dew_point():
    result = optimum("sulfur-and-dryer")
    assert result["stack.temperature"] >= result["stack.acid_dew_point"] - 1e-3 > 110


def test_a_retrofit_names_the_hardware_that_it_leaves_out():
    changes = {"economizer.existing": 1423, "optimize.fuel_price": 15, "optimize.hours": "4000 h"}
    (warning,) = with_code(optimum("rated", changes).notices, "retrofit-units-taken-as-new")
    assert "air_heater.existing" in warning["names"]


@pytest.mark.slow
def test_a_retrofit_says_what_cooler_steam_saves():
    changes = {"economizer.existing": 1423, "optimize.fuel_price": 15, "optimize.hours": "4000 h"}
    result = optimum(
        "rated", changes | {"air_heater.existing": bagasse.load(HERE / "rated.toml").givens["air_heater.area"]}
    )
    assert result["steam.temperature"] < 399  # it was sized for 400 °C
    assert with_code(result.notices, "retrofit-saves-by-less-heat")


def test_a_sweep_of_the_load_warns_of_frozen_losses(cli):
    warnings = cli("sweep", HERE / "rated.toml", "--vary", "steam.flow=10,50,100 t/h").err
    assert "look better than they are" in warnings
    assert "combustion.response" in warnings
