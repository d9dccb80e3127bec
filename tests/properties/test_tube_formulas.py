"""Each formula of a drawn surface against its source, over its whole range and as closely as the package claims."""

from itertools import product
from math import hypot, pi

import ht
import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx
from separate import calculate_tubes as source
from separate.calculate_properties import KELVIN, Gas, boiling_point

from bagasse.properties import heat_transfer, radiation, transport, tube_banks

LAYOUTS = pytest.mark.parametrize("staggered", [False, True])
REYNOLDS = (1001.0, 2500.0, 9000.0, 60_000.0, 199_000.0)
PITCHES = ((1.25, 1.25), (1.4, 2.9), (2.2, 1.6), (3.0, 1.35), (2.6, 3.0))
DEEP = 200  # rows
FLUE = {"N2": 0.55, "O2": 0.05, "CO2": 0.13, "H2O": 0.26, "Ar": 0.01}


def of_package(fluid):
    return np.array([fluid.viscosity, 1e3 * fluid.conductivity, 1e3 * fluid.specific_heat])


def of_source(fluid):
    return np.array([fluid.viscosity, fluid.conductivity, fluid.specific_heat])


def errors(fluid, reference):
    """Return the errors in the viscosity, the conductivity and the specific heat, in %."""
    return 100 * abs(of_package(fluid) / of_source(reference) - 1)


@pytest.mark.parametrize("species", source.COOLPROP_NAMES)
def test_each_gas_is_within_its_stated_error(species):
    for kelvin in np.linspace(275, 1600, 30):
        reference = source.gas_at(Gas(**{species: 1.0}), kelvin - KELVIN, 0.1)
        assert (errors(transport.of_gas({species: 1.0}, kelvin), reference) <= (1.1, 0.7, 0.05)).all()


def test_a_mixture_follows_herning_and_zipperer():
    for kelvin in (400, 700, 1200):
        reference = source.gas_at(Gas(**FLUE), kelvin - KELVIN, 0.1)
        assert (errors(transport.of_gas(FLUE, kelvin), reference) <= (0.3, 0.3, 0.05)).all()


@pytest.mark.parametrize(("rare", "like"), [("SO2", "CO2"), ("CO", "N2")])
def test_a_rare_gas_is_taken_as_a_common_gas(rare, like):
    assert transport.of_gas({rare: 1.0}, 700.0).viscosity == approx(transport.of_gas({like: 1.0}, 700.0).viscosity)


@pytest.mark.parametrize("pressure", [0.5, 2.0, 6.5, 11.0, 16.0])
def test_water_and_steam_are_within_their_stated_errors(pressure):
    boiling = boiling_point(pressure)
    for celsius in np.linspace(17, min(boiling - 3, 340), 15):
        assert (errors(transport.of_water(celsius + KELVIN), source.water_at(celsius, pressure)) <= (2.5, 1.5, 7)).all()
    for celsius in boiling + np.geomspace(3, 800 - boiling, 15):
        steam = transport.of_steam(celsius + KELVIN, pressure)
        assert (errors(steam, source.water_at(celsius, pressure)) <= (2, 5, 6.5)).all()


def test_water_keeps_its_properties_past_the_ends_of_the_fit():
    for beyond, end in ((260.0, 280.0), (700.0, 620.0)):
        assert of_package(transport.of_water(beyond)) == approx(of_package(transport.of_water(end)))
    assert transport.of_water(280.0).conductivity == approx(PropsSI("L", "T", 280, "P", 1e6, "Water") / 1e3, rel=0.02)


@pytest.mark.parametrize("ratio", [0.01, 0.4, 1.7, 4.0])
def test_radiation_is_that_of_the_published_tables(ratio):
    moles = {"H2O": ratio, "CO2": 1.0, "N2": 6.0}
    for kelvin, length in product((300.0, 750.0, 1400.0, 2400.0), (0.02, 0.5, 12.0)):
        expected = source.emissivity(Gas(**moles), kelvin - KELVIN, 0.08, length)
        assert radiation.emissivity(moles, kelvin, 0.08, length) == approx(expected, rel=1e-9)
        expected = source.radiation_to_black_wall(Gas(**moles), kelvin - KELVIN, 200.0, 0.08, length)
        assert 1e3 * radiation.coefficient(moles, kelvin, 200 + KELVIN, 0.08, length) == approx(expected, rel=1e-8)


@pytest.mark.parametrize(("ratio", "end"), [(0.001, 0.01), (7.0, 4.0)])
def test_radiation_keeps_its_value_past_the_ends_of_the_tables(ratio, end):
    moles = {"H2O": ratio / (1 + ratio), "CO2": 1 / (1 + ratio), "N2": 2.0}
    at_the_end = Gas(H2O=end / (1 + end), CO2=1 / (1 + end), N2=2.0)
    hottest = 2400 - KELVIN
    coldest = 300 - KELVIN
    assert radiation.emissivity(moles, 2900.0, 0.1, 3.0) == approx(source.emissivity(at_the_end, hottest, 0.1, 3.0))
    assert radiation.emissivity(moles, 250.0, 0.1, 3.0) == approx(source.emissivity(at_the_end, coldest, 0.1, 3.0))
    expected = source.radiation_to_black_wall(at_the_end, hottest, coldest, 0.1, 3.0)
    assert 1e3 * radiation.coefficient(moles, 2900.0, 250.0, 0.1, 3.0) == approx(expected)


@LAYOUTS
def test_a_deep_bank_of_plain_tubes(staggered):
    for reynolds, (a, b) in product(REYNOLDS, PITCHES):
        expected = source.zukauskas(staggered, reynolds, 0.8, a, b, DEEP)
        assert tube_banks.nusselt(staggered, reynolds, 0.8, a, b, DEEP) == approx(expected)
        assert tube_banks.drag(staggered, reynolds, a, b) == approx(source.gaddis_gnielinski(staggered, reynolds, a, b))


@pytest.mark.parametrize(("staggered", "first_row", "tolerance"), [(False, 1, 0.024), (True, 3, 0.011)])
def test_few_rows_follow_zukauskass_table(staggered, first_row, tolerance):
    """The package has one curve for both layouts. For one or two staggered rows it is 10 and 3 % above the table."""
    for rows in range(first_row, 22):
        expected = source.zukauskas(staggered, 8000.0, 0.7, 2.0, 1.5, rows)
        assert tube_banks.nusselt(staggered, 8000.0, 0.7, 2.0, 1.5, rows) == approx(expected, rel=tolerance)


def test_the_narrowest_gap_is_across_or_on_the_diagonal():
    assert tube_banks.gap(False, 3.0, 1.1) == approx(2.0)
    assert tube_banks.gap(True, 3.0, 2.0) == approx(2.0)
    assert tube_banks.gap(True, 3.0, 1.1, 1.2) == approx(2 * (hypot(1.5, 1.1) - 1.2))


@LAYOUTS
def test_finned_tubes(staggered):
    for reynolds, (a, b), extension in product(REYNOLDS, PITCHES, (3.0, 14.0)):
        expected = source.vdi_finned(staggered, reynolds, 0.8, extension)
        assert tube_banks.finned_nusselt(staggered, reynolds, 0.8, extension) == approx(expected)
        heads = [source.esdu_heads(reynolds, a, b, extension, 0.5, rows) for rows in (0, 1)]
        layout = source.gaddis_gnielinski(staggered, reynolds, a, b) / source.gaddis_gnielinski(True, reynolds, a, b)
        assert tube_banks.finned_drag(staggered, reynolds, a, b, extension) == approx((heads[1] - heads[0]) * layout)


def test_a_fins_efficiency_is_schmidts_and_near_the_exact_one():
    for film, height, thickness in product((20.0, 90.0), (0.006, 0.025), (0.001, 0.003)):
        efficiency = tube_banks.fin_efficiency(film / 1e3, 0.045, 0.04, height, thickness)
        assert efficiency == approx(source.schmidt_efficiency(film, 0.04, height, thickness))
        assert efficiency == approx(
            ht.fin_efficiency_Kern_Kraus(0.04, 0.04 + 2 * height, thickness, 45, film), abs=0.02
        )


def test_inside_a_tube_is_gnielinskis():
    for reynolds, prandtl in product((1e4, 2e5, 5e6), (0.7, 4.0)):
        friction = source.petukhov(reynolds)
        assert tube_banks.friction_factor(reynolds) == approx(friction, rel=3e-5)
        expected = ht.turbulent_Gnielinski(reynolds, prandtl, friction)
        assert tube_banks.inside_nusselt(reynolds, prandtl) == approx(expected, rel=3e-5)


def test_a_laminar_flow_keeps_the_values_of_the_transition():
    friction = source.petukhov(2300)
    assert tube_banks.friction_factor(100.0) == approx(friction)
    assert tube_banks.inside_nusselt(100.0, 0.7) == approx(ht.turbulent_Gnielinski(2300, 0.7, friction))
    assert tube_banks.friction_factor(3000.0) == approx(source.petukhov(3000), rel=0.011)


def test_rows_intercept_by_hottels_view_factor():
    for a, rows in product((1.02, 1.5, 4.0), (1, 3)):
        assert tube_banks.intercepted(a, rows) == approx(1 - (1 - source.row_view_factor(a)) ** rows)
    assert tube_banks.intercepted(1000.0, 1) == approx(
        pi / 2 / 1000, rel=1e-3
    )  # each tube takes what half its girth does


@pytest.mark.parametrize("passes", [1, 2, 5])
@pytest.mark.parametrize("air_out", [150.0, 230.0])
def test_passes_in_both_directions(passes, air_out):
    """The gas falls by 150 K and gives 1 kW, so each stream's slope is its change of temperature."""
    ends = source.Ends(400.0, 250.0, 30.0, air_out)
    counter_ua = 1 / ends.mean_difference()
    ua = 1 / ends.mean_difference("passes", passes)
    assert heat_transfer.in_passes(ua, passes, air_out - 30, 150.0) == approx(counter_ua)
    assert heat_transfer.for_passes(counter_ua, passes, air_out - 30, 150.0)[0] == approx(ua)


@pytest.mark.parametrize(("factor", "is_possible"), [(0.99, True), (1.01, False)])
def test_the_margin_of_one_pass_ends_where_an_endless_pass_does(factor, is_possible):
    most = ht.temperature_effectiveness_basic(0.8, 1e3, "crossflow, mixed 1")
    counter_ua = ht.NTU_from_effectiveness(factor * most, 0.8, "counterflow")
    _, margin = heat_transfer.for_passes(counter_ua, 1, 1.0, 0.8)
    assert (margin > 0) == is_possible
