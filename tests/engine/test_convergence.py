"""A seeded share of the envelope, against a calculation that shares no code with the package."""

import convergence
import drawn_boilers
import numpy as np
import plants
import pytest


@pytest.mark.parametrize("seed", [1, *(pytest.param(seed, marks=pytest.mark.slow) for seed in (0, *range(2, 8)))])
def test_random_boilers_converge_cold_to_the_reference(seed):
    outcomes = convergence.layout((2, seed))
    assert [remark for _, outcome, remark in outcomes if outcome in ("MISSED", "DISAGREES", "UNPHYSICAL")] == []
    assert sum(outcome == "has a solution; converged" for _, outcome, _ in outcomes) >= convergence.CASES_A_LAYOUT


@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(1, 6))])
def test_boilers_by_their_geometry_converge_cold_at_any_load(seed):
    outcomes = drawn_boilers.boiler((2, seed))
    assert [remark for _, _, remark in outcomes if remark] == []
    assert sum(outcome == drawn_boilers.GOOD[0] for _, outcome, _ in outcomes) > 6


@pytest.mark.slow
def test_dryers_in_series_agree_with_the_reference():
    """The hotter one's fuel comes warm from the other."""
    rng, outcomes = np.random.default_rng(3), []
    while len(outcomes) < 25:
        boiler = convergence.draw(rng, ["dryer", "dryer"], sections=False, superheated=True)
        try:
            boiler.solve()
            boiler.fix_surfaces()
        except convergence.UnphysicalError:
            continue
        boiler.steam *= 0.5
        for unit in boiler.surfaces():
            unit.slopes = None
        outcomes.append(convergence.trial(boiler, rated=True)[0])
    assert {*outcomes} - {"no solution; refused"} == {"has a solution; converged"}


@pytest.mark.parametrize(
    "seed", [33, *(pytest.param(seed, marks=pytest.mark.slow) for seed in (19, 24, 25, 38, 50, 74, 78))]
)
def test_random_plants_converge_cold_to_the_reference(seed):
    """The seeds are chosen for their layouts, which hold each kind of turbine and each way to give the amount."""
    outcomes = plants.plants((1, seed))
    assert [(outcome, remark) for _, outcome, remark in outcomes if remark] == []
    assert sum(outcome == plants.GOOD[0] for _, outcome, _ in outcomes) >= plants.PLANTS_A_LAYOUT
