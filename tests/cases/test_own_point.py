"""A given draught loss is true at the site for which its case is written, and follows the density from there."""

from functools import cache
from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

import bagasse
from bagasse.cases.case import case_of
from bagasse.cases.reading import parse
from bagasse.studies.size import with_plain_inputs

USERS_COPY = Path(__file__).parents[1] / "release_0_2_0" / "cases" / "typical-tubes.toml"
HIGH = {"air.pressure": "80 kPa"}


@cache
def typical():
    return bagasse.load(USERS_COPY)


def references(case):
    return {name: value for name, value in case.givens.items() if ".reference_" in name and "flow" not in name}


def at_reference_flow(result):
    """Return the scrubber's loss, without the effect of its flow."""
    return result["scrubber.draught_loss"] * (57.5 / result["scrubber.gas_flow"]) ** 2


def test_a_loss_grows_as_the_pressure_falls():
    result = bagasse.solve(typical().set(HIGH))
    assert at_reference_flow(result) == approx(1000 * 100 / 80)
    assert result["induced_fan.power"] == approx(355, rel=0.015)  # by a separate calculation


def test_a_case_that_is_written_for_a_high_site_keeps_its_loss():
    high = parse(USERS_COPY.read_text("utf-8").replace('"100 kPa"', '"80 kPa"'), "high")
    assert at_reference_flow(bagasse.solve(high)) == approx(1000)
    assert at_reference_flow(bagasse.solve(high.set({"air.pressure": "100 kPa"}))) == approx(800)


def test_the_first_site_survives_more_changes_and_a_file(tmp_path):
    bagasse.save(typical().set({"air.altitude": "900 m"}), tmp_path / "moved.toml", units="us")
    assert at_reference_flow(bagasse.solve(bagasse.load(tmp_path / "moved.toml").set(HIGH))) == approx(1250)


def test_a_case_with_no_site_is_at_sea_level():
    case = bagasse.load("arrangement-2").set({"economizer.draught_loss": 300}).set(HIGH)
    assert references(case) == {"economizer.reference_ambient_pressure": 0.101325}


def test_a_sweep_moves_the_loss():
    outputs = ["scrubber.draught_loss", "scrubber.gas_flow"]
    table = bagasse.sweep(typical(), {"air.pressure": [0.08, 0.1]}, outputs)
    assert list(at_reference_flow(table)) == approx([1250, 1000])


@pytest.mark.slow
def test_a_logs_pressure_moves_the_loss():
    times = pd.date_range("2025-06-01", periods=2, freq="h")
    table = bagasse.evaluate_log(typical(), pd.DataFrame({"time": times, "air.pressure [kPa]": [80.0, 80.0]}))
    assert table["efficiency.net.lhv"][0] == approx(bagasse.solve(typical().set(HIGH))["efficiency.net.lhv"])


def site_notices(result):
    return [notice["text"] for notice in result.notices if notice["code"] == "loss-for-other-site"]


def test_a_new_loss_is_for_the_cases_own_site_in_any_order_and_is_told(tmp_path):
    loss = {"scrubber.draught_loss": 1200}
    bagasse.save(typical().set(HIGH), tmp_path / "moved.toml")
    reloaded = bagasse.load(tmp_path / "moved.toml")
    for case in (
        typical().set(HIGH | loss),
        typical().set(HIGH).set(loss),
        typical().set(loss).set(HIGH),
        reloaded.set(loss),
    ):
        result = bagasse.solve(case)
        assert at_reference_flow(result) == approx(1200 * 100 / 80)
        (told,) = site_notices(result)
        assert "scrubber.reference_ambient_pressure" in told
        at_new_site = bagasse.solve(case.set({"scrubber.reference_ambient_pressure": "80 kPa"}))
        assert at_reference_flow(at_new_site) == approx(1200)
        assert site_notices(at_new_site) == []
    assert site_notices(bagasse.solve(typical().set(HIGH))) == []


def test_an_air_heaters_losses_may_be_set_together_or_in_turn():
    gas, air = {"air_heater.draught_loss": 400}, {"air_heater.air_loss": 900}
    high = bagasse.load("arrangement-2").set({"air_heater.draught_loss": 300, "air_heater.air_loss": 800}).set(HIGH)
    assert references(high.set(gas | air)) == references(high.set(gas).set(air)) == references(high)


def test_a_units_first_loss_is_true_at_the_site_that_comes_with_it():
    assert references(bagasse.load("arrangement-2").set(HIGH | {"economizer.draught_loss": 300})) == {}


def test_a_typed_reference_stays():
    typed = typical().set({"scrubber.reference_ambient_pressure": "90 kPa"}).set(HIGH)
    assert typed.set({"scrubber.draught_loss": 1200}).givens["scrubber.reference_ambient_pressure"] == approx(0.09)


def test_only_the_forced_fan_keeps_the_airs_temperature():
    assert references(typical().set({"air.temperature": 40})) == {"forced_fan.reference_air_temperature": 25}


def test_a_sized_boiler_has_its_densities_and_no_other_reference():
    sized = bagasse.size(typical().set(HIGH))
    assert references(sized).keys() == {
        "forced_fan.reference_air_density",
        "scrubber.reference_gas_density",
        "induced_fan.reference_gas_density",
    }
    assert references(sized.set({"air.pressure": "90 kPa", "air.temperature": 5})) == references(sized)
    assert at_reference_flow(bagasse.solve(sized)) == approx(1250)


@pytest.mark.slow
def test_a_case_with_plain_inputs_has_the_same_losses_away_from_its_references():
    found = {"steam.flow": "70 t/h", "economizer.cleanliness": "free", "stack.temperature": 185}
    result = bagasse.solve(typical().set(HIGH).set(found))
    again = bagasse.solve(case_of(with_plain_inputs(result)))
    for name in ("forced_fan.power", "induced_fan.power"):
        assert again[name] == approx(result[name])


def test_a_density_beside_a_temperature_is_refused():
    both = {"scrubber.reference_gas_density": 0.7, "scrubber.reference_gas_temperature": 190}
    with pytest.raises(bagasse.InputError, match="Keep only one"):
        bagasse.solve(typical().set(both))
