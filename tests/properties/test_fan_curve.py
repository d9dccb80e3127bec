"""A fan's curve between its points, against SciPy, and outside them, against straight lines."""

import numpy as np
import pytest
from pytest import approx
from scipy.interpolate import PchipInterpolator

from bagasse.properties.fan_curve import FanCurve


@pytest.mark.parametrize(
    ("flows", "rises"),
    [
        ((30, 70), (4000, 2500)),
        ((40, 55, 80), (4200, 3700, 2600)),
        ((0, 10, 35, 42, 70, 95), (3000, 2700, 3300, 3300, 2400, 300)),
        ((10, 40, 45, 80), (3000, 3100, 2000, 1900)),  # both end slopes reach their limits
        ((10, 11, 12, 13), (900, 900.5, 900, 899.5)),
    ],
)
def test_between_its_points_the_curve_is_the_monotone_cubic(flows, rises):
    between = np.linspace(flows[0], flows[-1], 101)
    curve = FanCurve(flows, rises)
    assert [curve.rise(flow) for flow in between] == approx(PchipInterpolator(flows, rises)(between), rel=1e-12)


def test_outside_its_points_the_curve_is_straight_and_never_climbs():
    humped = FanCurve((20, 40, 70), (3000, 3400, 2200))
    slope = PchipInterpolator(humped.flows, humped.rises).derivative()
    assert humped.rise(15) == approx(3000 - 5 * slope(20))
    assert humped.rise(80) == approx(2200 + 10 * slope(70))
    assert humped.rise(500) == 0

    flattening = FanCurve((20, 40, 70), (4000, 2500, 2200))
    assert flattening.rise(5) == 4000
    assert flattening.rise(80) == approx(2100)  # along the last chord, which is steeper than the tangent
    assert FanCurve((20, 70), (3000, 3000)).rise(90) == 3000


@pytest.mark.parametrize(
    ("rises", "peak"),
    [((4, 3, 2, 1), None), ((4, 4, 2, 1), None), ((3, 4, 2, 1), 20), ((3, 4, 4, 1), 20), ((5, 3, 4, 1), 30)],
)
def test_the_peak_is_where_the_curve_last_climbs(rises, peak):
    assert FanCurve((10, 20, 30, 40), rises).peak_flow == peak


def test_a_curve_reads_back_from_its_text():
    curve = FanCurve((41.6666666667, 60.0), (3922.66, 0.0))
    assert curve.text == "[[41.6666666667, 3922.66], [60, 0]]"
    assert FanCurve.from_text(curve.text) == curve
