"""The names of the trade's data sheets."""

from pathlib import Path

import pytest
from pytest import approx

import bagasse
from bagasse.cases import changes, names, reading
from bagasse.cases.definition import Definition
from bagasse.cases.reading import parse
from bagasse.errors import InputError
from bagasse.flowsheets.name_advice import MAIN_INPUTS
from bagasse.modelling.spec import Layout

from .said import codes

SHEETS = Path(__file__).parents[1] / "data" / "sheets"
BOILER = Layout((("eco", "economizer"), ("air_heater", "air_heater")))


def _read(line: str, layout: Layout = BOILER) -> dict[str, float | str] | list[str]:
    """Return the value of a line by its name, or else the codes of its fault."""
    name, value = line.split(" = ")
    _, entries, faults = changes.parsed(Definition(layout), [(name, value, 1)])
    if faults:
        return codes(faults[0])
    return {name: entry.value for name, entry in entries.items()}


@pytest.mark.parametrize(
    ("line", "name", "value"),
    [
        ("fuel.moisture % bagasse = 51", "fuel.moisture", 51),
        ("mill.Pol % Bagasse = 1.8 %", "fuel.pol", 1.8),
        ("umidade % bagaço = 50", "fuel.moisture", 50),
        ("bagazo.% humedad = 49", "fuel.moisture", 49),
        ("fuel.moisture % dry bagasse = 100", "fuel.moisture", 50),
        ("bagaço.teor de umidade do bagaço = 50 %", "fuel.moisture", 50),
        ("fuel.GCV of bagasse = 9000 kJ/kg", "fuel.hhv", 9000),
        ("mill.bagasse % cane = 29", "mill.bagasse", 29),
        ("ingenio.bagazo % caña = 28", "mill.bagasse", 28),
        ("mill.steam % cane = 40", "process.demand", 400),
        ("mill.steam on cane = 52 %", "process.demand", 520),
        ("process.steam % on cane = 40", "process.demand", 400),
        ("process.process steam % cane = 40", "process.demand", 400),
        ("usina.consumo de vapor = 450 kg/tc", "process.demand", 450),
        ("mill.steam consumption = 180 t/h", "process.steam_flow", 50),
        ("mill.power consumption = 28 kW/TCH", "mill.power_demand", 28),
        ("mill.captive power = 6 MW", "mill.power", 6000),
        ("usina.consumo de energia elétrica = 13 kWh/tc", "mill.power_demand", 13),
        ("mill.cane crushed = 360 TCH", "mill.cane_flow", 100),
        ("ingenio.caña molida = 360 t/h", "mill.cane_flow", 100),
        ("process.exhaust steam pressure = 2 bar(a)", "process.pressure", 0.2),
        ("steam.final steam temperature = 400", "steam.temperature", 400),
        ("boiler.superheated steam outlet temp = 400", "steam.temperature", 400),
        ("caldeira.pressão do vapor = 67 bar(a)", "steam.pressure", 6.7),
        ("boiler.working pressure of steam = 67 bar(a)", "steam.pressure", 6.7),
        ("temperatura da água de alimentação = 105", "feedwater.temperature", 105),
        ("flue gas.final gas temperature = 180", "stack.temperature", 180),
        ("flue gas.exit gas temperature = 180", "stack.temperature", 180),
        ("boiler.final gas temperature = 180", "stack.temperature", 180),
        ("gases.temperatura de salida de los gases = 180", "stack.temperature", 180),
        ("flue gas.O2 in flue gas = 6 %", "stack.oxygen", 6),
        ("flue gas.O2 % wet flue gas = 5", "stack.oxygen_wet", 5),
        ("flue gas.gas temperature after air preheater = 200", "air_heater.gas_out", 200),
        ("eco.heating surface = 900 m2", "eco.area", 900),
        ("boiler.economiser heating surface = 900 m2", "eco.area", 900),
        ("economizador.superfície de aquecimento = 900 m2", "eco.area", 900),
        ("eco.feed water outlet temperature = 160", "eco.water_out", 160),
        ("air heater.hot air temperature = 210", "air_heater.air_out", 210),
        ("bank.number of rows = 30", "bank.rows", 30),
        ("losses.radiation % GCV = 0.5", "steam_generator.radiation_loss_hhv", 0.5),
    ],
)
def test_a_name_of_the_trade_is_read(line: str, name: str, value: float) -> None:
    assert _read(line) == {name: approx(value)}


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("mill.steam consumption = 40", "trade-name-needs-unit"),
        ("mill.power consumption = 28", "trade-name-needs-unit"),
        ("fuel.ash in bagasse = 3.5 %", "trade-name-needs-basis"),
        ("mill.fibre % cane = 14", "advice-fibre-on-cane"),
        ("boiler.heating surface = 3000 m2", "advice-whole-heating-surface"),
        ("fornalha.superfície de aquecimento = 500 m2", "advice-furnace-surface"),
        ("losses.unburnt % bagasse = 2", "main-inputs"),
        ("boiler.gas outlet temperature = 300", "main-inputs"),
        ("eco.outlet temperature = 160", "main-inputs"),
        ("steam.inlet temperature = 105", "main-inputs"),
        ("steam.steam % cane = 50", "main-inputs"),
        ("feed water.outlet temperature = 160", "main-inputs"),
        ("flue gas.temperature after air preheater = 200", "main-inputs"),
        ("turbine.steam = 50 t/h", "main-inputs"),
    ],
)
def test_a_name_with_two_meanings_is_refused(line: str, code: str) -> None:
    assert code in _read(line)


@pytest.mark.parametrize("ash", ["3.5", "3.5 %", "3.5 ± 0.2", "3.5 % ± 0.2", "3.5 ± 0.2 %"])
def test_a_share_of_bagasse_is_as_fired(ash: str) -> None:
    case = bagasse.load(SHEETS / "trade-names.toml").set({"fuel.cinzas % bagaço": ash})
    assert case.givens["fuel.ash"] == approx(3.5 / 0.49)


def test_the_sheet_of_trade_names_is_read() -> None:
    result = bagasse.solve(bagasse.load(SHEETS / "trade-names.toml"))
    assert result["fuel.moisture"] == 51
    assert result["fuel.ash"] == approx(3.5 / 0.49)
    assert result["steam.temperature"] == approx(400)
    assert result["stack.temperature"] == approx(180)


def test_the_mill_sheet_solves_once_the_advice_on_its_steam_rate_is_followed() -> None:
    text = (SHEETS / "mill.toml").read_text(encoding="utf-8")
    with pytest.raises(InputError) as refusal:
        reading.parse(text, "mill")
    assert codes(refusal.value.message) == ["unknown-name", "advice-steam-rate"]

    result = bagasse.solve(reading.parse(text.replace("steam rate = 7 kg/kWh", "efficiency = 75 %"), "mill"))
    cane = 5000 / 24  # t/h
    assert result["mill.power"] == approx(28 * cane)
    assert result["process.steam_flow"] == approx(0.40 * cane / 3.6)
    assert result["mill.bagasse_flow"] == approx(0.29 * cane / 3.6)


def test_the_names_of_a_case_come_before_the_words_of_the_trade() -> None:
    layout = Layout((("mill", "economizer"), ("final", "air_heater")), blend=("bagasse", "coal"))
    assert _read("mill.heating surface = 900 m2", layout) == {"mill.area": 900}
    assert _read("final gas outlet temperature = 180", layout) == {"final.gas_out": 180}
    assert _read("moisture of bagasse = 50 %", layout) == {"bagasse.moisture": 50}
    assert "unknown-name" in _read("mill.steam % cane = 40", layout)
    assert "unknown-name" in _read("coal.moisture of bagasse = 50 %", layout)


def test_every_main_input_is_a_known_name() -> None:
    layout = Layout(tuple((unit, unit) for unit in ("economizer", "air_heater", "dryer")))
    for table, keys in MAIN_INPUTS.items():
        table = table.replace("refuse", "refuse.grate")
        for key in keys:
            assert names.is_known(layout, names.resolved(layout, f"{table}.{key}"))


@pytest.mark.parametrize("unit", ["% do PCS", "% del PCS", "% sobre el PCS", "% of the GCV"])
@pytest.mark.parametrize("name", ["não queimados", "no quemados"])
def test_a_loss_on_the_gross_value_is_read_in_portuguese_and_spanish(name, unit):
    case = parse(f"fuel.name = hugot\n[perdas]\n{name} = 1.5 {unit}", "sheet")
    assert case.givens["combustion.unburnt_loss_hhv"] == 1.5
