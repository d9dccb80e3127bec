"""The unburnt carbon and the CO as they follow the air and the load."""

import pytest
from boilers import case
from pytest import approx

import bagasse


@pytest.mark.parametrize("air", [{}, {"stack.oxygen": "5.7 %"}])
def test_the_response_goes_through_the_cases_own_point_in_the_shape_of_the_fits(air, tmp_path):
    def fits(ratio, load):
        carbon = 0.854965 + 0.002724 * load - 0.592243 * (ratio + 1.3416 / load**0.5) ** 0.5
        return carbon / (1 - carbon), 0.0275 - 0.01485 * ratio - 0.0165 / load**0.5

    plain = case("arrangement-2", {"combustion.co_fraction": "0.4 %"} | air)
    own, responding = bagasse.solve(plain), plain.set({"combustion.response": "barroso"})
    assert bagasse.solve(responding).values == approx(own.values)
    (unburnt, co), (unburnt_0, co_0) = fits(1.25, 27), fits(1 + own["air.excess"] / 100, 45)
    expected, changes = (
        approx([1.5 * unburnt / unburnt_0, 0.4 * co / co_0], rel=0.02 if air else 1e-6),
        {"air.excess": 25, "steam.flow": "33.336 kg/s"},
    )
    names = ["combustion.unburnt_loss", "combustion.co_fraction"]
    bagasse.save(bagasse.size(responding).set(changes), tmp_path / "saved.toml")
    for moved in (responding.set(changes), bagasse.load(tmp_path / "saved.toml")):
        assert [bagasse.solve(moved)[name] for name in names] == expected
    assert bagasse.sweep(responding, {"air.excess": [25], "steam.flow": [33.336]}).loc[0, names].tolist() == expected
