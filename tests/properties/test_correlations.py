"""Transport, radiation and tube banks, against CoolProp, Cantera, `ht` and published figures."""

import cantera
import ht
import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from fluids import friction_factor
from pytest import approx

from bagasse.properties import gas, heat_transfer, radiation, transport, tube_banks
from bagasse.properties.constants import P0, STEFAN_BOLTZMANN

FLUE = {"H2O": 0.24, "CO2": 0.12, "O2": 0.04, "N2": 0.60}


def coolprop(fluid, kelvin, pascal):
    return [PropsSI(key, "T", kelvin, "P", pascal, fluid) for key in ("V", "L", "Prandtl")]


def ours(fluid):
    return [fluid.viscosity, 1000 * fluid.conductivity, fluid.prandtl]


@pytest.mark.parametrize("kelvin", [303, 455, 777, 1111, 1490])
def test_each_gas_and_air(kelvin):
    for species, name in {"N2": "Nitrogen", "O2": "Oxygen", "CO2": "CO2", "H2O": "Water", "Ar": "Argon"}.items():
        assert ours(transport.of_gas({species: 1.0}, kelvin)) == approx(coolprop(name, kelvin, 500), rel=0.015)
    if kelvin < 800:  # no air is hotter; at 1,490 K CoolProp's own air conducts 5 % less than its nitrogen and oxygen
        assert ours(transport.of_gas(gas.DRY_AIR, kelvin)) == approx(coolprop("Air", kelvin, 1e5), rel=0.025)


@pytest.mark.parametrize("kelvin", [400, 700, 1200])
def test_flue_gas_is_within_a_tenth_of_cantera(kelvin):
    mixture = cantera.Solution("gri30.yaml")
    mixture.TPX = kelvin, 101325, FLUE
    assert ours(transport.of_gas(FLUE, kelvin))[:2] == approx(
        [mixture.viscosity, mixture.thermal_conductivity], rel=0.1
    )


@pytest.mark.parametrize("megapascals", [0.7, 2.2, 5.2, 9.0, 15.0])
def test_water_and_steam(megapascals):
    boiling = PropsSI("T", "P", 1e6 * megapascals, "Q", 0, "Water")
    for kelvin in (333, 401, boiling - 12):
        assert ours(transport.of_water(kelvin)) == approx(coolprop("Water", kelvin, 1e6 * megapascals), rel=0.05)
    for kelvin in (boiling + 11, boiling + 70, 810):
        assert ours(transport.of_steam(kelvin, megapascals)) == approx(
            coolprop("Water", kelvin, 1e6 * megapascals), rel=0.05
        )


@pytest.mark.parametrize(("kelvin", "length", "expected"), [(600, 0.2, 0.2414), (1200, 0.2, 0.1600), (1200, 5, 0.5338)])
def test_emissivity_is_bordbars(kelvin, length, expected):
    assert radiation.emissivity(FLUE, kelvin, P0, length) == approx(expected, abs=5e-5)


def test_the_radiant_coefficient_is_the_net_flux_over_the_difference():
    def emitted(kelvin):
        return STEFAN_BOLTZMANN * radiation.emissivity(FLUE, kelvin, P0, 0.3) * kelvin**4

    assert radiation.coefficient(FLUE, 1100, 600, P0, 0.3) == approx((emitted(1100) - emitted(600)) / 500)
    assert radiation.coefficient(FLUE, 600, 600, P0, 0.3) == approx((emitted(600.01) - emitted(599.99)) / 0.02)


@pytest.mark.parametrize(
    ("staggered", "b", "reynolds", "nusselts", "loss"),
    [
        (False, 2, 3000, (37.2, 34.6, 36.6), 164),
        (False, 2, 8000, (69.0, 65.6, 67.9), 167),
        (False, 2, 20_000, (122.9, 119.1, 121.2), 158),
        (True, 1.5, 8000, (72.4, 73.5, 69.4), 263),
    ],
)
def test_four_banks_by_zukauskas_esdu_and_grimison(staggered, b, reynolds, nusselts, loss):
    """As `ht` 1.2.0 gives them for 20 rows, with the loss at 0.5 kg/m³ and 12 m/s."""
    assert [tube_banks.nusselt(staggered, reynolds, 0.72, 2, b, 20)] * 3 == approx(nusselts, rel=0.1)
    assert 20 * tube_banks.drag(staggered, reynolds, 2, b) * 36 == approx(loss, rel=0.25)


def banks(staggered, fastest):
    """`ht` takes equal pitches as in line, and others as staggered."""
    rng = np.random.default_rng(0)
    for _ in range(200):
        a, reynolds, rows = (
            rng.uniform(1.4, 2.5),
            np.exp(rng.uniform(np.log(2000), np.log(fastest))),
            int(rng.integers(4, 40)),
        )
        yield reynolds, a, max(a / rng.uniform(1.07, 1.6), 1.25) if staggered else a, rows


@pytest.mark.parametrize("staggered", [False, True])
def test_convection_over_a_range_of_banks(staggered):
    """Ours is Zukauskas's with a smooth row correction, so only the second check is independent of it."""
    for reynolds, a, b, rows in banks(staggered, 30_000):
        found, bank = (
            tube_banks.nusselt(staggered, reynolds, 0.72, a, b, rows),
            {"tube_rows": rows, "pitch_parallel": b, "pitch_normal": a},
        )
        on_the_flow_length = reynolds * tube_banks.gap(staggered, a, b) / a * np.pi / 2
        others = (
            ht.Nu_ESDU_73031(reynolds, 0.72, **bank),
            ht.Nu_HEDH_tube_bank(on_the_flow_length, 0.72, 1, **bank) * 2 / np.pi,
        )
        assert found == approx(ht.Nu_Zukauskas_Bejan(reynolds, 0.72, **bank), rel=0.02)
        assert found == approx(np.mean(others), rel=0.1)


@pytest.mark.parametrize("staggered", [False, True])
def test_draught_over_a_range_of_banks(staggered):
    """Between its charts' curves at 10,000 and 100,000, `ht`'s spline for staggered rows swings to several times
    them.
    """
    for reynolds, a, b, rows in banks(staggered, 10_000 if staggered else 30_000):
        assert rows * tube_banks.drag(staggered, reynolds, a, b) == approx(
            ht.dP_Zukauskas(reynolds, rows, a, b, 1, 2, 1), rel=0.25
        )


def test_inside_a_tube_and_along_a_fin():
    for reynolds in (5e3, 3e4, 8e5):
        darcy = friction_factor(reynolds)
        assert tube_banks.friction_factor(reynolds) == approx(darcy, rel=0.04)
        assert tube_banks.inside_nusselt(reynolds, 0.9) == approx(
            ht.turbulent_Gnielinski(reynolds, 0.9, darcy), rel=0.04
        )
    for film in (0.03, 0.1):
        exact = ht.fin_efficiency_Kern_Kraus(0.05, 0.09, 0.0015, 45, 1000 * film)
        assert tube_banks.fin_efficiency(film, 0.045, 0.05, 0.02, 0.0015) == approx(exact, rel=0.025)


@pytest.mark.parametrize("passes", [1, 2, 4])
def test_cross_passes_in_counterflow(passes):
    """The air, mixed, has 40 kW/K and the gas 60. Like passes in series give (Xⁿ − 1)/(Xⁿ − C)."""
    one, ratio = ht.effectiveness_from_NTU(70 / passes / 40, 2 / 3, "crossflow, mixed Cmin"), 2 / 3
    x = ((1 - one * ratio) / (1 - one)) ** passes
    counter = heat_transfer.in_passes(70, passes, 1 / 40, 1 / 60)
    assert heat_transfer.conductance("counter", counter, 1 / 60, 1 / 40) == approx(40 * (x - 1) / (x - ratio))
    assert heat_transfer.for_passes(counter, passes, 1 / 40, 1 / 60)[0] == approx(70)
