"""One test that every unit passes. Entropies come from Cantera and CoolProp, not from the model."""

from collections import Counter
from functools import cache

import pytest
from boilers import ARRANGEMENTS, EVERY_PART, case, sheet, solve
from boilers import stream as find_stream
from CoolProp.CoolProp import PropsSI
from pyomo.core import Block, Constraint, Var, value
from pyomo.network import Arc
from pytest import approx
from thermochemistry import GAS, SYMBOLS, T0, gas_flows, gas_state

import bagasse

CASES = {name: case(name) for name in (*ARRANGEMENTS, "plain", "everything", "test-sao-paulo")}
CASES["steaming"] = case("arrangement-2", {"steam.pressure": "0.5 MPa", "air_heater.gas_out": 330})
CASES["drawn"] = case("typical-tubes", EVERY_PART)
# In each of these two a factor is x/x, which the compiled route takes out.
CASES["own point"] = case("arrangement-2", {"combustion.response": "barroso", "combustion.co_fraction": "0.4 %"})
CASES["no ash"] = sheet("carbon = 47.5\nhydrogen = 6.5\noxygen = 46\nmoisture = 50\ndry_hhv = 19000")
UNITS = [
    (name, unit)
    for name, boiler in CASES.items()
    for unit in ("combustion", "mixing", "steam_generator", *boiler.gas_path, *["turbine"] * (name == "everything"))
]
UNITS += [("drawn", unit) for unit in ("forced_fan", "steam_air_heater", "scrubber", "induced_fan")]


@cache
def model(name):
    return bagasse.build(CASES[name])


def set_gas(stream):
    moles = {name: max(value(stream.moles[name]), 0.0) for name in GAS.species_names}
    if sum(moles.values()) > 1e-12:
        GAS.TPX = value(stream.temperature), 1e6 * value(stream.pressure), moles
    return sum(moles.values())


def elements(stream, m):
    """kg/s of each element, and of ash."""
    if stream.medium in ("gas", "air"):
        total = set_gas(stream) * GAS.mean_molecular_weight
        return {element: total * GAS.elemental_mass_fraction(element) for element in GAS.element_names}
    if stream.medium == "refuse":
        return {"C": value(stream.carbon), "ash": value(stream.ash)}
    water = value(stream.water if stream.medium == "fuel" else stream.flow)
    found = Counter({"H": water * 2.016 / 18.015, "O": water * 15.999 / 18.015})
    if stream.medium == "fuel":
        parts = SYMBOLS | {"ash": "ash"}
        found.update({symbol: value(stream.dry * m.quantity[f"fuel.{name}"]) for name, symbol in parts.items()})
    return found


def water_state(stream, output):
    """From the stream's pressure and temperature, or its quality where it is wet."""
    p, t, h = 1e6 * value(stream.pressure), value(stream.temperature), 1e3 * value(stream.enthalpy)
    if abs(t - PropsSI("T", "P", p, "Q", 0, "IF97::Water")) > 1e-3:
        return PropsSI(output, "P", p, "T", t, "IF97::Water") / 1e3
    (h0, h1), (low, high) = ([PropsSI(o, "P", p, "Q", q, "IF97::Water") for q in (0, 1)] for o in ("H", output))
    return (low + (h - h0) / (h1 - h0) * (high - low)) / 1e3


def total(stream, output):
    """Enthalpy ("H", kW) or entropy ("S", kW/K) of gas or water."""
    if stream.medium in ("gas", "air"):
        return set_gas(stream) * (GAS.enthalpy_mole if output == "H" else GAS.entropy_mole) / 1e3
    return value(stream.flow) * water_state(stream, output)


@pytest.mark.parametrize(("name", "unit"), UNITS)
def test_unit_conserves_mass_and_energy_and_destroys_exergy(name, unit):
    m = model(name)
    block, heat_input = m.component(unit), value(m.fuel.heat_input)
    work = value(block.power) if unit == "turbine" else -value(block.power) if unit.endswith("fan") else 0.0

    def gain(measure):
        return sum(map(measure, block.outlets)) - sum(map(measure, block.inlets))

    assert gain(lambda s: value(s.mass)) == approx(0, abs=1e-8)
    for element in (*GAS.element_names, "ash"):
        assert gain(lambda s, element=element: elements(s, m).get(element, 0.0)) == approx(0, abs=1e-8)
    leaving = value(block.heat_lost) + work
    assert gain(lambda s: value(s.energy)) + leaving == approx(0, abs=1e-6 * heat_input)
    assert value(block.exergy_destroyed) >= 0
    if unit != "scrubber" and all(stream.medium != "fuel" for stream in block.inlets):  # those have their own tests
        assert gain(lambda s: total(s, "H")) + leaving == approx(0, abs=1e-6 * heat_input)
        generated = gain(lambda s: total(s, "S")) + value(block.heat_lost) / T0
        assert value(block.exergy_destroyed) == approx(T0 * generated, abs=1e-6 * heat_input)
    assert isinstance(block.energy_balance, Constraint)
    assert isinstance(block.exergy_balance, Constraint)
    assert isinstance(block.mass_balance, Constraint)


@pytest.mark.parametrize("name", CASES)
def test_model_is_square_wired_by_arcs_and_at_its_solution(name):
    m = model(name)
    constraints = list(m.component_data_objects(Constraint, active=True))
    assert len(constraints) == sum(not variable.fixed for variable in m.component_data_objects(Var))
    for constraint in constraints:
        left, right = map(value, constraint.expr.args)
        assert left == approx(right, rel=1e-9, abs=1e-7), constraint.name
    assert len(list(m.component_objects(Arc, active=None))) >= 8
    assert isinstance(m.chimney, Block)
    assert value(m.chimney.exergy_destroyed) == approx(value(m.chimney.gas_in.exergy))


@pytest.mark.parametrize("name", CASES)
@pytest.mark.parametrize("base", ["lhv", "hhv", "exergy"])
def test_both_methods_give_the_same_efficiency(name, base):
    result = bagasse.solve(CASES[name])
    head = "exergy." if base == "exergy" else f"loss.{base}."
    losses = sum(number for key, number in result.values.items() if key.startswith(head))
    assert result[f"efficiency.{base}"] + losses - result[f"credit.{base}"] == approx(100, abs=1e-7)
    assert result[f"efficiency.by_losses.{base}"] == approx(result[f"efficiency.{base}"], abs=1e-7)


def test_the_drum_balances_though_it_has_no_equation():
    m, r = model("everything"), solve("everything")
    boiler, drum = m.steam_generator, 1e6 * r["steam_generator.drum_pressure"]
    liquid, vapour = (PropsSI("H", "P", drum, "Q", q, "IF97::Water") / 1e3 for q in (0, 1))
    boiled, feed = r["steam.flow"] - r["attemperator.spray"], value(boiler.water_in.enthalpy)
    needed = boiled * (vapour - feed) + r["blowdown.flow"] * (liquid - feed)
    assert r["furnace.duty"] + r["bank.duty"] == approx(needed)
    sections = [r[f"{section}.exergy_destroyed"] for section in ("furnace", "superheater", "bank")]
    assert min(sections) > 0
    assert sum(sections) < r["steam_generator.exergy_destroyed"]


def if97(output, megapascals, *state):
    return PropsSI(output, "P", 1e6 * megapascals, *state, "IF97::Water") / 1e3


def test_furnace_and_bank_follow_gouy_and_stodola():
    r = solve("everything")
    flame, leak, leaving = (find_stream(r, n) for n in ("mixing.gas_out", "air.leak_out", "steam_generator.gas_out"))
    boiling = 1e3 * if97("T", r["steam_generator.drum_pressure"], "Q", 0)
    casing = 0.015 * r["fuel.flow"] * r["fuel.lhv"]  # the case's radiation and unaccounted losses
    gains = {
        "furnace": (gas_state(flame, r["furnace.gas_out"]) - gas_state(flame), casing),
        "bank": (gas_state(leaving) - gas_state(flame, r["bank.gas_in"]) - gas_state(leak), 0.0),
    }
    for section, ((enthalpy, entropy), lost) in gains.items():
        duty = -enthalpy - lost
        assert r[f"{section}.duty"] == approx(duty, rel=1e-5)
        assert r[f"{section}.exergy_destroyed"] == approx(T0 * (entropy + duty / boiling) + lost, rel=1e-5)


def test_superheater_and_spray_match_cantera_and_coolprop():
    r = solve("everything")
    flame, feed = find_stream(r, "mixing.gas_out"), find_stream(r, "eco_hot.water_out")
    spray, steam = 3 / 3.6, 100 / 3.6
    drum = {output: if97(output, r["steam_generator.drum_pressure"], "Q", 1) for output in "HS"}
    hot = {output: if97(output, r["steam.pressure"], "T", r["superheater.steam_out"] + 273.15) for output in "HS"}
    enthalpy, entropy = gas_state(flame, r["superheater.gas_out"]) - gas_state(flame, r["superheater.gas_in"])
    assert (steam - spray) * (hot["H"] - drum["H"]) == approx(-enthalpy, rel=1e-5)
    generated = entropy + (steam - spray) * (hot["S"] - drum["S"])
    assert r["superheater.exergy_destroyed"] == approx(T0 * generated, rel=1e-5)
    mixed = (steam - spray) * hot["H"] + spray * if97("H", feed["pressure"], "T", feed["temperature"] + 273.15)
    assert mixed == approx(steam * if97("H", r["steam.pressure"], "T", 440 + 273.15))


def test_blowdown_is_a_share_of_the_steam():
    """As Cortes-Rodríguez et al. count it. The case asks for 2 % of 100 t/h."""
    r = solve("everything")
    assert (r["blowdown.flow"], r["feedwater.flow"]) == approx((2 / 3.6, 102 / 3.6))


def test_turbine_matches_coolprop():
    """By IAPWS-95, which parts from IF97 by under 0.05 % in these drops of enthalpy."""
    r = solve("everything")
    enthalpy, pressure = PropsSI("H", "P", 1e6 * r["steam.pressure"], "T", 713.15, "Water"), 1e6 * r["steam.pressure"]
    power = 0.0
    for outlet, flow in ((250e3, 100 / 3.6), (10e3, 40 / 3.6)):
        entropy = PropsSI("S", "P", pressure, "H", enthalpy, "Water")
        drop = r["turbine.efficiency"] / 100 * (enthalpy - PropsSI("H", "P", outlet, "S", entropy, "Water"))
        power, enthalpy, pressure = power + flow * drop / 1e3, enthalpy - drop, outlet
    assert r["turbine.power"] == approx(power, rel=5e-4)
    assert r["turbine.exhaust_quality"] == approx(100 * PropsSI("Q", "P", 10e3, "H", enthalpy, "Water"), rel=5e-4)


def test_chimney_reports_the_heat_of_the_wet_gas_and_the_analysis_of_the_dry():
    r = solve("everything")
    stack = find_stream(r, "air_heater.gas_out")
    assert r["chimney.heat"] == approx((gas_state(stack) - gas_state(stack, 25))[0])
    dry = gas_flows(stack) | {"H2O": 0.0}
    shares = [dry[species] / sum(dry.values()) for species in ("O2", "CO2", "CO")]
    assert [r["stack.oxygen"] / 100, r["stack.co2"] / 100, r["stack.co"] / 1e6] == approx(shares)


def test_flame_temperature_matches_cantera():
    """Dry, ash-free fuel in air at 25 °C: the products hold the LHV."""
    r = solve("plain", {"fuel.ash": "0 %", "fuel.moisture": "0 %", "air.temperature": 25, **DRY_PATH})
    flame = next(s for s in r.streams if s["from"] == "mixing")
    GAS.TPX = T0, 101325, flame["composition"]
    GAS.HP = GAS.enthalpy_mass + 1e3 * r["fuel.flow"] * r["fuel.lhv"] / flame["flow"], 101325
    assert r["mixing.temperature"] + 273.15 == approx(GAS.T, abs=0.01)


DRY_PATH = {"air_heater.area": 0, "dryer.volume": 0, "dryer.fuel_out": 25}
