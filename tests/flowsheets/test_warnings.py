"""The warnings and the refusals of a whole boiler, by their codes and by the names that they tell the user to give."""

import pytest

import bagasse
from bagasse.cases.catalogue import paths
from bagasse.cases.reading import parse

WEIGHED = """
gas_path = []
fuel = {name = "hugot", flow = "22 t/h"}
steam = {flow = "50 t/h", pressure = "2 MPa", temperature = "320 °C"}
feedwater = {temperature = "105 °C"}
"""
PRICES = {"optimize.hours": 4000, "optimize.fuel_price": 10}


def load(name):
    return parse(WEIGHED, name) if name == "weighed" else bagasse.load(name)


@pytest.mark.parametrize(
    ("name", "changes", "code", "fix"),
    [
        ("weighed", {}, "direct-method-only", "stack.oxygen"),
        ("weighed", {"combustion.unburnt_loss": "2 %"}, "direct-method-ignores-inputs", "combustion.unburnt_loss"),
        ("weighed", {"fuel.flow": "80 t/h"}, "unlikely-direct-efficiency", "efficiency"),
        ("weighed", {"stack.temperature": 200}, "reading-from-weighed-fuel", "stack.oxygen"),
        ("weighed", {"stack.temperature": 200, "stack.oxygen": "5 %"}, "losses-not-given", "combustion.unburnt_loss"),
        ("retal", {"steam.flow": "60 t/h"}, "retal-outside-fits", "retal"),
        ("arrangement-2", PRICES, "default-surface-prices", "optimize.economizer.price"),
        ("typical-tubes", PRICES, "fan-power-not-priced", "optimize.power_price"),
        ("mill-old", PRICES, "no-profit-without-power-price", "optimize.power_price"),
    ],
)
def test_a_warning_names_what_to_give(name, changes, code, fix):
    notices = bagasse.solve(load(name).set(changes)).notices
    (notice,) = (notice for notice in notices if notice["code"] == code)
    assert fix in notice["names"]


@pytest.mark.parametrize(
    ("name", "changes", "code"),
    [
        ("weighed", {"fuel.flow": "5 t/h"}, "impossible-direct-efficiency"),
        ("retal", {"air.excess": "10 %"}, "retal-flame-goes-out"),
        ("arrangement-2", {"retal.nominal_flow": "45 t/h"}, "retal-needs-whole-boiler"),
        ("mill-old", {"turbine.extraction": "50 %"}, "unused-with-back-pressure-turbine"),
    ],
)
def test_a_refusal_has_its_code(name, changes, code):
    with pytest.raises((bagasse.InputError, bagasse.InfeasibleError)) as refusal:
        bagasse.solve(load(name).set(changes))
    assert refusal.value.code == code


@pytest.mark.slow
@pytest.mark.parametrize("name", paths())
def test_a_shipped_case_draws_only_warnings_that_the_user_can_act_on(name):
    of_the_published_boilers = {"wall-near-acid-dew-point", "wall-near-dew-point", "air-too-hot-for-grate"}
    codes = {notice["code"] for notice in bagasse.solve(bagasse.load(name)).notices}
    assert codes <= {*of_the_published_boilers, "results-per-kg-of-fuel"}
