"""The steam flow fixes the water's heat. So a case cannot give every surface's part of that heat too."""

import pandas as pd
import pytest
from separate.cases_boiler import BARE, FULL, as_case, givens

import bagasse

REPEATING = {
    "fuel.flow": "steam.flow",
    "furnace.gas_out": "furnace.duty",
    "bank.gas_out": "bank.duty",
    "economizer.gas_out": "economizer.water_out",
}
WITH_SPRAY = REPEATING | {"superheater.steam_out": "attemperator.spray"}


def case_of(design, swaps):
    return as_case(design, givens(design, swaps))


@pytest.mark.parametrize(
    ("design", "swaps"),
    [
        pytest.param(BARE, REPEATING, id="no root is found"),
        pytest.param(FULL, WITH_SPRAY, id="a physical root is found", marks=pytest.mark.slow),
        pytest.param(FULL, REPEATING, id="an impossible root is found", marks=pytest.mark.slow),
    ],
)
def test_values_that_repeat_each_other_are_named(design, swaps):
    with pytest.raises(bagasse.InputError) as refusal:
        bagasse.solve(case_of(design, swaps))
    repeating, _, advice = str(refusal.value).partition("repeat each other")
    assert all(name in repeating for name in REPEATING.values())
    assert "air_heater" not in repeating
    assert "furnace.gas_out" in advice


@pytest.mark.slow
def test_a_free_input_elsewhere_does_not_hide_the_repetition():
    values = givens(FULL, WITH_SPRAY | {"air_heater.u": "air_heater.area"}) | {"air_heater.u": "free"}
    with pytest.raises(bagasse.InputError, match="repeat each other"):
        bagasse.solve(as_case(FULL, values))


def test_the_advice_gives_the_true_boiler():
    swaps = {old: new for old, new in REPEATING.items() if old != "furnace.gas_out"}
    assert bagasse.solve(case_of(BARE, swaps))["fuel.flow"] == pytest.approx(7.0, rel=1e-4)


def test_no_row_of_a_sweep_passes_as_solved():
    table = bagasse.sweep(case_of(BARE, REPEATING), pd.DataFrame({"air.excess": [40, 45, 50]}))
    assert list(table["status"]) == ["invalid"] * 3


@pytest.mark.slow
def test_a_surface_of_no_size_repeats_nothing():
    built = bagasse.size(bagasse.load("arrangement-2"))
    result = bagasse.solve(built.set({"economizer.area": 0, "air_heater.area": 0}))
    assert result["stack.temperature"] == pytest.approx(result["steam_generator.gas_out"])
