"""IAPWS-IF97 against its own verification values, and against CoolProp at the edges of the range that a case may use.

`test_properties.py` covers the inside of that range. The verification values are those of the standard's Tables 5,
15, 35 and 36, as public programs quote them. Each has nine digits.
"""

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx

from bagasse.properties import water

NINE_DIGITS = 5e-9
HOTTEST_LIQUID = 623.15  # K, where region 1 ends


def if97(output, temperature, pressure):
    return PropsSI(output, "T", temperature, "P", 1e6 * pressure, "IF97::Water") / 1e3


@pytest.mark.parametrize(
    ("temperature", "pressure", "enthalpy", "entropy"),
    [
        (300.0, 3.0, 115.331273, 0.392294792),
        (300.0, 80.0, 184.142828, 0.368563852),
        (500.0, 3.0, 975.542239, 2.58041912),
    ],
)
def test_liquid_has_the_standards_values(temperature, pressure, enthalpy, entropy):
    assert water.liquid_enthalpy(temperature, pressure) == approx(enthalpy, rel=NINE_DIGITS)
    assert water.liquid_entropy(temperature, pressure) == approx(entropy, rel=NINE_DIGITS)


@pytest.mark.parametrize(
    ("temperature", "pressure", "enthalpy", "entropy"),
    [
        (300.0, 0.0035, 2549.91145, 8.52238967),
        (700.0, 0.0035, 3335.68375, 10.1749996),
        (700.0, 30.0, 2631.49474, 5.17540298),
    ],
)
def test_steam_has_the_standards_values(temperature, pressure, enthalpy, entropy):
    assert water.steam_enthalpy(temperature, pressure) == approx(enthalpy, rel=NINE_DIGITS)
    assert water.steam_entropy(temperature, pressure) == approx(entropy, rel=NINE_DIGITS)


def test_saturation_has_the_standards_values():
    pressures = [water.saturation_pressure(temperature) for temperature in (300.0, 500.0, 600.0)]
    temperatures = [water.saturation_temperature(pressure) for pressure in (0.1, 1.0, 10.0)]
    assert pressures == approx([0.00353658941, 2.63889776, 12.3443146], rel=NINE_DIGITS)
    assert temperatures == approx([372.755919, 453.035632, 584.149488], rel=NINE_DIGITS)


@pytest.mark.parametrize("pressure", [16.6, 18.0, 20.0])
def test_feedwater_above_the_highest_drum_pressure_matches_coolprop(pressure):
    for temperature in np.linspace(273.16, HOTTEST_LIQUID, 15).tolist():
        enthalpy = if97("H", temperature, pressure)
        entropy = if97("S", temperature, pressure)
        assert water.liquid_enthalpy(temperature, pressure) == approx(enthalpy, rel=1e-11)
        assert water.liquid_entropy(temperature, pressure) == approx(entropy, abs=1e-11)


@pytest.mark.parametrize(("temperature", "pressure"), [(700.0, 30.0), (765.0, 50.0), (870.0, 100.0)])
def test_dense_steam_matches_coolprop(temperature, pressure):
    """No case comes here, but the terms with a high power of the pressure are too small to check anywhere else."""
    assert water.steam_enthalpy(temperature, pressure) == approx(if97("H", temperature, pressure), rel=1e-12)
    assert water.steam_entropy(temperature, pressure) == approx(if97("S", temperature, pressure), rel=1e-12)
