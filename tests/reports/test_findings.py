"""The findings that open a report."""

import pytest
from boilers import solve

import bagasse
from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import units_for
from bagasse.messages import Level
from bagasse.messages.fields import Audience
from bagasse.modelling import kinds
from bagasse.reports.findings.comparison import comparison_findings
from bagasse.reports.findings.fields import Estimate
from bagasse.reports.findings.log import log_findings
from bagasse.reports.findings.losses import largest_losses
from bagasse.reports.findings.result import result_findings


def units(name):
    return units_for(name, definition_of(bagasse.load("arrangement-2")))


def by_code(findings):
    return {finding.code: finding for finding in findings}


def test_a_mill_buys_its_electricity_in_kilowatts_where_heat_is_in_gigacalories():
    findings = result_findings(solve("mill-old", {"mill.power_demand": "60 kWh/t"}))
    assert {finding.level for finding in findings} == {Level.INFO}
    assert findings[0].code == "finding-plant-buys"
    assert "10,402 kW" in findings[0].text(units("technical"))


def test_a_step_in_temperature_is_written_as_a_difference():
    findings = result_findings(solve("arrangement-2"))
    first_step = next(finding for finding in findings if finding.code == "step-saves-fuel")
    assert first_step.text(units("us")).startswith("A stack 18 °F cooler would save")


def test_a_test_without_a_flow_quotes_no_flow():
    texts = [finding.text() for finding in result_findings(solve("test-south-africa"))]
    assert [text for text in texts if "kg/s" in text] == []


def test_an_uncertainty_takes_no_offset():
    in_fahrenheit = Audience(units("us"))
    assert Estimate(100.0, 5.0, kinds.TEMPERATURE).written(in_fahrenheit, "") == "212 ± 9 °F"
    assert Estimate(100.0, 0.0, kinds.TEMPERATURE).written(in_fahrenheit, ".1f") == "212.0 °F"


@pytest.mark.parametrize(
    ("losses", "named"),
    [
        ({"co": 0.04}, []),
        ({"co": 0.5}, ["CO loss, 0.5 %"]),
        ({"co": 0.5, "flue_gas": 9.0}, ["flue gas loss, 9.0 %", "CO loss, 0.5 %"]),
        (
            {"co": 0.5, "flue_gas": 9.0, "radiation": 0.2, "unburnt": 2.0},
            ["flue gas loss, 9.0 %", "unburnt carbon loss, 2.0 %", "CO loss, 0.5 %"],
        ),
    ],
)
def test_the_three_largest_losses_are_named_in_order(losses, named):
    findings = largest_losses({f"loss.lhv.{line}": share for line, share in losses.items()}, "lhv")
    text = " ".join(finding.text() for finding in findings)
    assert sorted(named, key=text.index) == named
    assert text.count("%") == len(named)


def test_a_comparison_names_the_best_and_the_worst():
    results = {label: solve(f"arrangement-{number}") for number, label in enumerate(("I", "II", "III"), start=1)}
    extremes = by_code(comparison_findings(results))["best-and-worst-efficiency"]
    assert extremes.fields["best_cases"].items == ("III",)
    assert extremes.fields["worst_cases"].items == ("I", "II")

    del results["III"]
    assert [finding.code for finding in comparison_findings(results)] == ["same-efficiency"]


def test_a_log_ranks_its_causes_and_its_dirty_surfaces():
    def lost(points):
        return {"points": points, "fuel": 100 * points, "money": None}

    def surface(name, last):
        return {"name": name, "last": last, "loss_a_day": None, "includes": [], "cleaned": []}

    summary = {
        "rows": 4,
        "solved": 3,
        "hours": None,
        "left_out": {"no reading": 1},
        "uncounted": {},
        "totals": {"steam": None, "fuel": None},
        "mean": {"efficiency.hhv": 65.0},
        "against": {
            "gap": {"total": lost(0.61), "co": lost(0.01), "other": lost(-0.2), "excess_air": lost(0.8)},
            "surfaces": [surface("bank", 99.0), surface("air_heater", 90.0), surface("economizer", 80.0)],
        },
    }
    findings = by_code(log_findings(summary))
    assert list(findings) == [
        "mean-efficiency-on-one-basis",
        "worse-than-baseline",
        "cause-cost-points",
        "other-losses-lower",
        "dirtiest-surface",
        "next-dirty-surface",
        "finding-rows-left-out",
    ]
    assert findings["dirtiest-surface"].names == ["economizer"]
    assert findings["cause-cost-points"].text() == "The excess air cost 0.80 points. That is 80 t of fuel."


def against(points, surfaces=()):
    """Return the findings of a log whose leak is not measured."""
    gap = {"total": {"points": points, "fuel": None, "money": None}}
    summary = {"rows": 3, "solved": 3, "hours": None, "left_out": {}, "uncounted": {}, "mean": {"efficiency.hhv": 65.0}}
    summary["totals"] = {"steam": None, "fuel": None}
    summary["against"] = {"gap": gap, "surfaces": surfaces, "missing": ["air_heater.oxygen_in"]}
    return by_code(log_findings(summary))


@pytest.mark.parametrize(
    ("points", "verdict"), [(0.06, "worse-than"), (0.04, "as-well-as"), (-0.04, "as-well-as"), (-0.06, "better-than")]
)
def test_a_tiny_gap_is_no_gap(points, verdict):
    assert f"{verdict}-baseline" in against(points)


def test_a_surface_that_seems_clean_may_still_be_fouling():
    surface = {"name": "economizer", "lowest": 94.0, "last": 94.0, "loss_a_day": 2.61, "includes": [], "cleaned": []}
    findings = against(1.0, [surface | {"first": 117.0}])
    assert "no-surface-seems-dirty" not in findings
    assert "loses 2.6 points" in findings["surface-is-fouling"].text()
    assert "leak is not measured" in findings["surface-is-fouling"].text()
    assert "no-surface-seems-dirty" in against(1.0, [surface | {"first": 95.0, "loss_a_day": 0.1}])


def test_the_findings_name_each_pollutant_that_is_read():
    readings = {"stack.dust": "150 mg/Nm3 at 6 % O2", "stack.reference_oxygen": "6 %"}
    text = by_code(result_findings(solve("test-sao-paulo", readings)))["finding-emissions-at-reference"].text()
    assert "6 % O₂" in text
    assert "150 mg/Nm³ of dust" in text
    assert "SO₂" not in text
