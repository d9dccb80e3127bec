"""Many rows are reconciled at once, as quickly as they can be and with the results of single points."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import bagasse
from bagasse.solving import broyden

READINGS = {
    "economizer.gas_out": (172, 3),
    "economizer.water_out": (167, 1),
    "air_heater.gas_out": (261, 3),
    "air_heater.air_out": (240, 2),
}


def test_rows_converge_on_a_borrowed_jacobian_to_the_results_of_single_points(monkeypatch: pytest.MonkeyPatch) -> None:
    shares_converged = []
    solve = broyden.solve

    def watched(*arguments):
        x, converged = solve(*arguments)
        shares_converged.append(converged.mean())
        return x, converged

    monkeypatch.setattr(broyden, "solve", watched)
    typed = {name: f"{value} ± {spread} °C" for name, (value, spread) in READINGS.items()}
    case = bagasse.load("arrangement-2").set({"economizer.area": "3700 m2", "economizer.u": "free", **typed})
    random = np.random.default_rng(1)
    rows = pd.DataFrame({name: random.normal(value, spread / 2, 300) for name, (value, spread) in READINGS.items()})
    table = bagasse.evaluate_log(case, rows)
    assert min(shares_converged) > 0.9

    last_row = {name: f"{rows[name].iloc[-1]} ± {spread} °C" for name, (_, spread) in READINGS.items()}
    single = bagasse.solve(case.set(last_row))
    assert table["economizer.u"].iloc[-1] == approx(single["economizer.u"], rel=1e-6)
    assert table["chi_square"].iloc[-1] == approx(single.reconciliation["chi_square"], abs=1e-5)
