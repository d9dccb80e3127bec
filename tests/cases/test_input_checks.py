"""Inputs held against each other: a likely slip is named, and a sound case is left in peace."""

import re

import pytest
from boilers import SHEET, sheet, solve

import bagasse
from bagasse.cases import catalogue, named_fuels
from bagasse.cases.reading import parse
from bagasse.flowsheets import methods

COAL = "carbon = 70\nhydrogen = 4.5\noxygen = 7.5\nash = 18\nmoisture = 10\n"


def said(case):
    try:
        return " ".join(bagasse.solve(case).warnings)
    except bagasse.BagasseError as error:
        return str(error)


@pytest.mark.parametrize(
    ("fuel", "message"),
    [
        ("name = hugot\nhhv = 19.2 MJ/kg", "gross value of the dry fuel.*fuel.dry_hhv"),
        ("name = hugot\nlhv = 17.8 MJ/kg", "net value of the dry fuel"),
        ("name = hugot\ndry_hhv = 9600 kJ/kg", "gross value as received.*fuel.hhv"),
        ("name = hugot\nlhv = 2300 kcal/kg", "gross value as received.*fuel.hhv"),
        ("name = hugot\nhhv = 1800 kcal/kg", "net value as received.*fuel.lhv"),
        ("name = hugot\nlhv = 1800", 'read as kJ/kg.*"1800 kcal/kg"'),
        ("name = hugot\nhhv = 4150", 'read as kJ/kg.*"4150 Btu/lb"'),
        ("name = hugot\ndry_hhv = 4600", 'read as kJ/kg.*"4600 kcal/kg"'),
        ("name = hugot\nhhv = 9500 kcal/kg", '"9500 kJ/kg"'),
        (COAL + "hhv = 6200", '"6200 kcal/kg"'),
        ("moisture = 10\nhhv = 26 MJ/kg", "far from.*the fuel's own analysis"),
        ("name = hugot\npol = 2", "does not use fuel.pol"),
        (COAL + "correlation = don", "is for bagasse"),
        ("name = natural-gas\ncorrelation = dulong", "is for coal.*hydrogen"),
        ("name = hugot\ncorrelation = dulong-standard", "is for coal.*oxygen"),
        ("name = bagasse-south-africa\nbrix = 2\npol = 3", "above the brix"),
        ("name = bagasse-south-africa\nbrix = 2\nfibre = 40\nmoisture = 50", "do not make 100"),
        ("name = bagasse-south-africa\nfibre = 14\nmoisture = 50", "more than bagasse holds"),
        ("", "typical bagasse.*assumed to be 50 %"),
    ],
)
def test_a_slip_in_the_fuel_is_named(fuel, message):
    assert re.search(message, said(sheet(fuel)))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"air.temperature": 180}, "air after the air heater"),
        ({"air.humidity": "0.05 kg/kg"}, "25 °C cannot hold 0.05 kg/kg"),
        ({"steam.quality": 98}, 'Write temperature = "saturated"'),
        ({"steam.enthalpy": 2400}, "only 76.* % dry"),
        (
            {"stack.temperature": "free", "fuel.flow": "36 t/h", "steam.flow": "80.0 t/h"},
            "stack temperature is not measured",
        ),
    ],
)
def test_a_slip_elsewhere_is_named(changes, message):
    assert re.search(message, said(sheet(**changes)))


@pytest.mark.parametrize(
    ("changes", "loss", "blind_methods"),
    [
        ({"blowdown.rate": 3}, "blowdown loss", ["Barroso"]),
        ({"steam_generator.unaccounted_loss": 1}, "unaccounted loss", ["Beaton and Lora", "ASME"]),
    ],
)
def test_a_loss_that_a_method_lacks_is_a_footnote_and_no_warning(changes, loss, blind_methods):
    result = bagasse.solve(sheet(**changes))
    footnotes = [footnote.text() for footnote in methods.footnotes(result.values)]
    assert result.warnings == []
    for method in blind_methods:
        assert any(method in footnote and loss in footnote for footnote in footnotes), footnotes


def test_a_row_with_an_unlikely_heating_value_is_marked():
    table = bagasse.sweep(sheet(), {"fuel.hhv": [9500, 19_000]})
    assert table["warnings"].tolist() == ["", "fuel: unlikely heating value"]


@pytest.mark.parametrize(
    "fuel",
    [
        *(f"name = {name}" for name in named_fuels.catalogue() if name not in named_fuels.TYPICAL),
        *("name = hugot\nash = 2.5", "name = hugot\nash = 2\nbasis = dry", "name = hugot\nash = 2 % wet"),
        *("name = hugot\nmoisture = 55\nlhv = 1550 kcal/kg", COAL + "hhv = 26 MJ/kg", COAL + "correlation = dulong"),
        "name = bagasse-south-africa\nbrix = 2\nfibre = 44\nmoisture = 50\npol = 1.2",  # Wienese's, ash apart
        "name = bagasse\ncarbon = 48\nhydrogen = 6\noxygen = 46\nmoisture = 50\nlhv = 7400",
    ],
)
def test_a_sound_fuel_gets_no_warning(fuel):
    assert said(sheet(fuel)) == ""


@pytest.mark.parametrize("name", catalogue.paths())
@pytest.mark.slow
def test_no_shipped_fuel_is_doubted(name):
    assert [warning for warning in solve(name).warnings if "fuel" in warning.message.tables] == []


def warned(text):
    return [notice["code"] for notice in bagasse.solve(parse(text, "sheet")).notices]


GROSS = SHEET + "[fuel]\nmoisture = 50 %\nGCV = 2270 kcal/kg\n"


def test_blowdown_among_the_losses_says_how_it_is_read():
    assert "blowdown-among-losses" in warned(GROSS + "[losses]\nblowdown = 2 %")
    assert "blowdown-among-losses" not in warned(GROSS + "[feed water]\nblowdown = 2 %")


def test_ash_on_bagasse_is_of_the_wet_fuel():
    for typed, dry in {"2 % on bagasse": 4, "2 % on dry bagasse": 2}.items():
        assert bagasse.solve(parse(f"{GROSS}ash = {typed}", "sheet"))["fuel.ash"] == pytest.approx(dry)


@pytest.mark.parametrize("unit", ["lb/MMBtu", "kg/Gcal", "g/kcal", "kg/klb"])
def test_co_in_a_unit_of_something_else_is_refused(unit):
    with pytest.raises(bagasse.InputError, match=r"stack\.co"):
        parse(f"{GROSS}[flue gas]\nCO = 0.3 {unit}", "sheet")


def test_a_hash_for_pounds_is_no_remark():
    text = GROSS.replace("steam = {flow = 80 t/h, ", "steam.flow = 176,000 #/hr # MCR\nsteam = {")
    assert bagasse.solve(parse(text, "sheet"))["steam.flow"] == pytest.approx(176_000 * 0.45359237 / 3600)


def test_a_moisture_typed_on_the_dry_basis_is_not_called_assumed():
    (warning,) = bagasse.solve(sheet("moisture = 105 % dry basis")).warnings
    assert warning.message.code == "typical-bagasse-assumed"
    assert not warning.message.fields["moisture"].items
