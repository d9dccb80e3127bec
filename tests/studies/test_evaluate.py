"""Performance tests, their uncertainty, and reconciliation."""

import numpy as np
import pandas as pd
import pytest
from boilers import POUNCE, case, rated, solve
from pytest import approx

import bagasse
from studies.notices import with_code

TEST = "test-sao-paulo"


def test_excess_air_from_oxygen_from_co2_or_from_both():
    base = solve(TEST)
    oxygen, co2 = base["stack.oxygen"], base["stack.co2"]
    for reading in ({"stack.oxygen": oxygen}, {"stack.co2": co2}, {"stack.oxygen": oxygen, "stack.co2": co2}):
        r = solve(TEST, reading)
        assert r["air.excess"] == approx(38.44)
        assert not with_code(r.notices, "impossible-gas-analysis")
    wrong = solve(TEST, {"stack.oxygen": 6, "stack.co2": 11})
    assert with_code(wrong.notices, "impossible-gas-analysis")
    # Eq. 19 of Barroso et al., which neglects the fuel's own nitrogen.
    assert 1 + wrong["air.excess"] / 100 == approx(1 / (1 - 3.76 * (6 - 0.136) / (100 - 17.272)), abs=0.005)


def test_refuse_points_follow_eq_9_of_cortes_rodriguez():
    carbon = {"stoker": 10, "drum_bottom": 20, "scrubber": 40}
    r = solve(TEST, {f"refuse.{point}.carbon": share for point, share in carbon.items()})
    per_ash = 0.333 * 10 / 90 + 0.333 * 20 / 80 + 0.334 * 40 / 60
    assert r["loss.lhv.unburnt"] == approx(100 * per_ash * 0.063 * 0.46 * 32_762.5 / 6800, rel=1e-5)


def test_radiation_from_walls_and_from_curves():
    r = solve("retal", {"wall.casing.area": 800, "wall.casing.temperature": 65})
    kilowatts = 800 * (5 * 40 + 0.9 * 5.670374e-8 * (338.15**4 - 298.15**4)) / 1e3
    assert r["loss.lhv.radiation"] == approx(100 * kilowatts / (r["fuel.flow"] * 7738), rel=1e-6)
    r = solve(TEST, {"steam_generator.radiation": "barroso", "steam_generator.nominal_flow": "250 t/h"})
    assert r["loss.lhv.radiation"] == approx(250 / (55.79 * 3.6) * (100 / 250) ** 0.5)
    r = solve(TEST, {"steam_generator.radiation": "size"})
    megawatts = r["fuel.flow"] * 6.8
    assert r["loss.lhv.radiation"] == approx(100 * 0.022 * (megawatts * r["efficiency.lhv"] / 100) ** 0.7 / megawatts)


def test_what_a_test_gives_depends_on_what_it_measures():
    bare = solve("test-south-africa")
    assert "efficiency.exergy" not in bare
    assert "methods.gross.efficiency.lhv" not in bare
    by_losses = solve(TEST)
    weighed = solve(TEST, {"steam.flow": "55.79 kg/s", "fuel.flow": f"{by_losses['fuel.flow'] / 0.9} kg/s"})
    assert weighed["efficiency.lhv"] == approx(by_losses["efficiency.lhv"])
    assert weighed["efficiency.operational"] == approx(90)
    assert weighed["methods.gross.efficiency.lhv"] > weighed["efficiency.direct.lhv"]
    assert with_code(weighed.notices, "methods-disagree")


def test_uncertainty_matches_monte_carlo():
    readings = {
        "fuel.moisture": (54, 1.5),
        "stack.temperature": (189, 4),
        "stack.oxygen": (6, 0.4),
        "stack.co": (2700, 500),
    }
    r = solve(TEST, {name: f"{mean} ± {spread}" for name, (mean, spread) in readings.items()})
    rng = np.random.default_rng(5)
    draws = pd.DataFrame({name: rng.normal(mean, spread / 1.96, 20_000) for name, (mean, spread) in readings.items()})
    table = bagasse.sweep(case(TEST), draws)
    for name in ("efficiency.lhv", "efficiency.hhv", "efficiency.exergy", "fuel.flow", "fuel.lhv", "air.excess"):
        assert r.uncertainty[name] == approx(1.96 * table[name].std(), rel=0.02)
    assert r.uncertainty.keys() == r.values.keys()
    assert r.uncertainty["steam.pressure"] == 0
    shares = [line["share"] for line in r.contributions]
    assert (sum(shares), shares) == (approx(100), sorted(shares, reverse=True))


def test_a_sweep_carries_the_uncertainty_too():
    measured = case(TEST, {"fuel.moisture": "54 +- 1.5 %", "steam.flow": "200 t/h ± 2 %"})
    table = bagasse.sweep(measured, {"stack.temperature": [189.48]})
    result = bagasse.solve(measured)
    assert table["uncertainty.efficiency.lhv"][0] == approx(result.uncertainty["efficiency.lhv"])
    assert result.uncertainty["steam.flow"] == approx(4 / 3.6)
    loads = bagasse.sweep(case(TEST, {"steam.flow": "200 t/h ± 2 %"}), {"steam.flow": [25, 50]}, ["fuel.flow"])
    assert (loads["uncertainty.fuel.flow"] / loads["fuel.flow"]).tolist() == approx([0.02, 0.02])


def test_the_direct_efficiency_is_of_the_flows_as_read():
    flows = {"steam.flow": "200 t/h", "fuel.flow": "108 t/h"}
    r = solve(TEST, {name: f"{flow} ± 3 %" for name, flow in flows.items()})
    assert r.reconciliation["degrees_of_freedom"] == 1
    assert r["efficiency.direct.lhv"] == approx(solve(TEST, flows)["efficiency.direct.lhv"])
    assert r.uncertainty["efficiency.direct.lhv"] == approx(0.03 * 2**0.5 * r["efficiency.direct.lhv"])


def test_a_reconciled_test_still_warns_that_the_two_methods_disagree():
    r = solve(TEST, {"steam.flow": "200 t/h ± 2 %", "fuel.flow": "125 t/h ± 10 %"})
    assert r.reconciliation
    assert len(with_code(r.notices, "methods-disagree")) == 1


def test_a_log_says_which_column_it_does_not_need():
    log = pd.DataFrame({"stack.temperature": [180, 190], "stack.oxygen": [5, 6], "air.excess": [30, 40]})
    table = bagasse.evaluate_log(case(TEST), log)
    assert [notice["text"] for notice in table.attrs["notices"]] == table.attrs["warnings"]
    (unused,) = with_code(table.attrs["notices"], "log-columns-not-needed")
    assert unused["names"] == ["stack.oxygen"]


def test_two_readings_of_one_temperature_reconcile_to_their_weighted_mean():
    r = solve(TEST, {"stack.temperature": "190 ± 3", "steam_generator.gas_out": "185 ± 4"})
    assert r["stack.temperature"] == approx((190 * 16 + 185 * 9) / 25)
    assert r.uncertainty["stack.temperature"] == approx(2.4)
    assert r.reconciliation["chi_square"] == approx(1.959964**2)
    assert r.reconciliation["probability"] == approx(0.05)


SENSORS = {
    "steam.flow": 0.6, "fuel.flow": 0.6, "fuel.moisture": 1, "stack.oxygen": 0.2, "air.flow": 2, "steam.temperature": 3,
    "economizer.gas_in": 3, "economizer.gas_out": 3, "economizer.water_out": 1, "air_heater.gas_out": 3,
    "air_heater.air_out": 2, "stack.temperature": 1, "feedwater.temperature": 1,
}  # fmt: skip


def plant(seed, faulty=None):
    """A fouled boiler of known truth, and made-up readings of it."""
    truth = bagasse.solve(rated("arrangement-4").set({"economizer.fouling": 0.004, "air_heater.fouling": 0.01}))
    rng, readings = np.random.default_rng(seed), {"economizer.u": "free", "air_heater.u": "free"}
    for name, spread in SENSORS.items():
        read = rng.normal(truth[name], spread / 1.96) + 8 * spread * (name == faulty)
        readings[name] = f"{read} ± {spread} {truth.units[name]}"
    areas = {name: truth[name] for name in ("economizer.area", "air_heater.area", "dryer.volume", "bank.area")}
    return truth, rated("arrangement-4").set(readings | areas)


@pytest.mark.slow
def test_reconciliation_finds_each_u_within_its_uncertainty():
    results = [bagasse.solve(plant(seed)[1]) for seed in range(150)]
    truth, tests = plant(0)[0], [result.reconciliation for result in results]
    for name in ("economizer.u", "air_heater.u"):
        covered = np.mean([abs(result[name] - truth[name]) < result.uncertainty[name] for result in results])
        assert 0.9 <= covered <= 0.99
    assert np.mean([test["chi_square"] for test in tests]) == approx(tests[0]["degrees_of_freedom"], rel=0.12)


@pytest.mark.parametrize("faulty", ["economizer.gas_out", "steam.temperature", "stack.oxygen"])
def test_reconciliation_names_the_faulty_sensor(faulty):
    r = bagasse.solve(plant(1, faulty)[1])
    assert (r.reconciliation["passed"], r.reconciliation["suspect"]) == (False, faulty)
    assert faulty in r.notices[-1]["names"]


def test_a_dead_sensor_that_leaves_no_physical_boiler_is_still_suspected():
    readings = {"economizer.gas_out": "165 ± 3", "economizer.water_out": "15 ± 1"}
    with pytest.raises(bagasse.InfeasibleError, match="disagree") as refusal:
        solve("arrangement-2", readings)
    assert (refusal.value.code, refusal.value.names[0]) == ("reconciled-not-physical", "economizer.water_out")


def test_both_routes_reconcile_alike():
    compiled, by_file = (bagasse.solve(plant(1)[1], solver) for solver in ("auto", POUNCE))
    assert by_file.values == approx(compiled.values, rel=1e-5, abs=1e-5)


def test_a_reading_takes_the_place_of_a_retal_fit():
    r = solve("retal", {"stack.temperature": 180, "steam.flow": "30 t/h"})
    assert (r["stack.temperature"], r["air.leakage"]) == (180, approx(20 * 1.5**0.5))
    assert with_code(solve("retal", {"stack.excess_air": 90}).notices, "retal-outside-fits")


@pytest.mark.slow
@pytest.mark.parametrize("baseline_has_slope", [True, False])
def test_a_slope_that_the_baseline_follows_is_not_said_to_be_unused(tmp_path, baseline_has_slope):
    log = tmp_path / "log.csv"
    log.write_text("fuel.moisture [%],stack.oxygen [%]\n52,6\n51,5.8\n", encoding="utf-8")
    plain = bagasse.load("arrangement-2")
    sloped = plain.set(changes={"combustion.excess_per_moisture": "2 %"})
    table = bagasse.evaluate_log(sloped, log, against=sloped if baseline_has_slope else plain)
    codes = [notice["code"] for notice in table.attrs["notices"]]
    assert ("moisture-slope-gives-way" in codes) != baseline_has_slope
