"""A corrected reading's mean is all the pollutant over all the gas at the reading's own reference."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import bagasse
from bagasse.cases.case import definition_of
from bagasse.readings.period.weights import weight_per_second

ROWS = {
    "emission.dry_gas_flow": np.array([30.0, 40.0]),
    "emission.reference_gas_flow": np.array([1.0, 1.0]),
    "stack.oxygen": np.array([6.0, 11.0]),
    "stack.co2": np.array([15.0, 9.0]),
}


@pytest.mark.parametrize(
    ("name", "gas"),
    [("stack.nox_at_oxygen", [30, 40 * 10 / 15]), ("stack.dust_at_co2", [37.5, 30]), ("stack.nox", [30, 40])],
)
def test_a_reading_weighs_as_its_own_gas_whatever_the_permit(name, gas):
    quantity = definition_of(bagasse.load("arrangement-2")).vocabulary[name]
    assert list(weight_per_second(quantity, ROWS, ["fuel"])) == approx(gas)


@pytest.mark.slow
def test_a_log_with_a_corrected_reading_has_the_gas_that_corrects_it():
    log = {
        "time": pd.date_range("2025-06-01", periods=2, freq="h"),
        "stack.oxygen [%]": [4.0, 9.0],
        "stack.dust_at_co2 [mg/Nm3]": [100.0, 300.0],
    }
    table = bagasse.evaluate_log(bagasse.load("arrangement-2"), pd.DataFrame(log))
    assert table["stack.co2"].notna().all()
