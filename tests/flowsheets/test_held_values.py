"""A change says what was held that a real plant would not hold, and says nothing otherwise."""

import pandas as pd
import pytest
from boilers import case, rated, solve

import bagasse
from bagasse.reports.findings.comparison import comparison_findings
from bagasse.reports.findings.savings import savings

RESIZED = "surfaces-resized"
TURBINE = "turbine-efficiency-held"
LOWER_BOUND = "moisture-cost-lower-bound"
MILL = "mill-modern"


def named(notices, code):
    """Return the names in the one notice of a code, or None if there is no such notice."""
    matching = [notice for notice in notices if notice["code"] == code]
    assert len(matching) <= 1
    return set(matching[0]["names"]) if matching else None


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"mill.cane_flow": "491 t/h"}, set()),
        ({"mill.cane_flow": "489 t/h"}, {RESIZED}),
        ({"mill.cane_flow": "476 t/h"}, {RESIZED}),
        ({"mill.cane_flow": "474 t/h"}, {RESIZED, TURBINE}),
        ({"mill.cane_flow": "526 t/h"}, {RESIZED, TURBINE}),
        ({"mill.cane_flow": "125 t/h", "turbine.efficiency": "70 %"}, {RESIZED}),
        ({"process.heat_demand": "150 kWh/t"}, {TURBINE}),
        ({"steam.temperature": "420 °C"}, set()),
        ({"air.excess": "50 %"}, {RESIZED}),
        ({"fuel.moisture": "50.2 %"}, {LOWER_BOUND}),
        ({"fuel.moisture": "50 %"}, set()),
        ({"air_heater.gas_out": "150 °C"}, set()),
        ({"mill.power_demand": "35 kWh/t"}, set()),
    ],
)
def test_a_change_is_judged_by_its_effect(changes, expected):
    codes = {notice["code"] for notice in solve(MILL, changes).notices}
    if "steam.temperature" in changes:
        codes.discard(RESIZED)
    assert codes & {RESIZED, TURBINE, LOWER_BOUND} == expected


def test_a_change_that_is_undone_draws_no_warning():
    there_and_back = case(MILL, {"mill.cane_flow": "125 t/h"}).set({"mill.cane_flow": "500 t/h"})
    assert bagasse.solve(there_and_back).warnings == []


@pytest.mark.slow
def test_a_steam_air_heater_gains_only_by_a_larger_air_heater():
    heater = {"steam_air_heater.air_out": "80 °C", "steam_air_heater.pressure": "2.5 bar"}
    designed = solve(MILL, heater)
    built = bagasse.solve(rated(MILL).set(heater))
    assert named(designed.notices, RESIZED) == {"air_heater"}
    assert named(built.notices, RESIZED) is None
    assert built["power.export_per_cane"] < solve(MILL)["power.export_per_cane"] < designed["power.export_per_cane"]


def test_a_sweep_says_each_thing_once():
    changed = case("mill-old", {"fuel.moisture": 51})
    notices = bagasse.sweep(changed, {"mill.cane_flow": "100,200 t/h", "fuel.moisture": [48, 52]}).attrs["notices"]
    assert {"turbine.efficiency", "drives.efficiency"} <= named(notices, TURBINE)
    assert named(notices, RESIZED)
    assert named(notices, LOWER_BOUND)


def test_a_mills_log_holds_the_turbines_efficiency():
    log = pd.DataFrame({"mill.cane_flow [t/h]": [400, 450, 500], "fuel.moisture [%]": [49, 50, 51]})
    notices = bagasse.evaluate_log(case(MILL), log).attrs["notices"]
    assert named(notices, TURBINE)
    assert named(notices, LOWER_BOUND) is None


def test_the_lower_bound_names_only_what_is_held():
    notices = solve(MILL, {"fuel.moisture": 52, "air.excess": 34}).notices
    assert named(notices, LOWER_BOUND) == {"combustion.unburnt_loss", "combustion.unburnt_per_moisture"}


def test_a_report_gives_the_lower_bound_once():
    def findings_say_it(result):
        return any("lower bound" in finding.text() for finding in savings(result))

    assert findings_say_it(solve(MILL))
    assert not findings_say_it(solve(MILL, {"fuel.moisture": 52}))


def test_a_dryers_worth_is_a_lower_bound():
    def codes(*names):
        return [finding.code for finding in comparison_findings({name: solve(name) for name in names})]

    assert LOWER_BOUND in codes("arrangement-2", "arrangement-3")
    assert LOWER_BOUND not in codes("arrangement-1", "arrangement-2")
    assert named(solve("arrangement-3", {"dryer.gas_out": "90 °C"}).notices, LOWER_BOUND)
