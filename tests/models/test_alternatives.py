"""What people have in place of the plain inputs, against CoolProp, Cantera and fluids."""

import cantera
import pytest
from boilers import sheet, solve, stream
from CoolProp.CoolProp import HAPropsSI, PropsSI
from fluids.atmosphere import ATMOSPHERE_1976
from pytest import approx

import bagasse
from bagasse.cases.reading import parse

DIRECT = "steam = {flow = 50 t/h, pressure = 45 bar, temperature = 440}\nfeedwater.temperature = 105\n"
BLEND = "blend = [cane, coal]\n[cane]\nname = hugot\n{}\n[coal]\nname = coal-south-africa\n{}"


def run(fuel="name = hugot", **changes):
    return bagasse.solve(sheet(fuel, **changes))


def water(output, pressure, key, value):
    return PropsSI(output, "P", pressure * 1e6, key, value, "IF97::Water")


@pytest.mark.parametrize(
    "name",
    ["stack.oxygen_wet", "air.normal_flow", "air.humidity_ratio", "air.altitude", "steam.enthalpy", "steam.superheat"],
)
def test_an_alternative_gives_the_same_boiler(name):
    base = {"air.humidity": 70, "air.pressure": "95 kPa"}
    expected = solve("test-sao-paulo", base)
    other = bagasse.solve(expected.case.set({name: f"{expected[name]} {expected.units[name]}"}))
    assert (other.origins[name], other.values) == ("given", approx(expected.values, rel=1e-7, abs=1e-7))


def test_the_site_and_the_gas_volumes():
    r = run(**{"air.altitude": 2250, "air.humidity_ratio": 0.012})
    assert r["air.pressure"] * 1e6 == approx(ATMOSPHERE_1976(2250).P, rel=2e-4)  # its altitude is geometric
    assert r["air.humidity"] == approx(
        100 * HAPropsSI("R", "T", 298.15, "P", r["air.pressure"] * 1e6, "W", 0.012), rel=0.005
    )
    flue = stream(r, "steam_generator.gas_out")
    species = [s for s in cantera.Species.list_from_file("nasa_gas.yaml") if s.name in flue["composition"]]
    gas = cantera.Solution(thermo="ideal-gas", species=species)
    for name, state in {"volume_flow": (443.15, r["air.pressure"] * 1e6), "normal_flow": (273.15, 101_325)}.items():
        gas.TPX = *state, flue["composition"]
        assert r[f"stack.{name}"] == approx(flue["flow"] / gas.density)
    assert r["stack.oxygen_wet"] == approx(flue["composition"]["O2"])


def test_a_wet_probe_and_a_dry_co2_make_an_orsat_reading():
    base = run()
    r = run(**{"stack.oxygen_wet": base["stack.oxygen_wet"], "stack.co2": base["stack.co2"]})
    assert (r["air.excess"], r.warnings) == (approx(base["air.excess"]), [])


@pytest.mark.parametrize("quality", [90, 99.5, 100])
def test_wet_steam_by_its_quality_or_its_enthalpy(quality):
    r = run(**{"steam.temperature": "saturated", "steam.quality": quality})
    assert r["steam.enthalpy"] == approx(water("H", 4.5, "Q", quality / 100) / 1e3)
    assert r["steam.entropy"] == approx(water("S", 4.5, "Q", quality / 100) / 1e3, rel=1e-5)
    assert run(**{"steam.enthalpy": r["steam.enthalpy"] - 1e-6})["steam.quality"] == approx(quality)


def test_saturated_feedwater():
    r = run(**{"feedwater.temperature": "saturated"})
    assert stream(r, "feedwater.water_out")["enthalpy"] == approx(water("H", 4.5, "Q", 0) / 1e3)
    with pytest.raises(bagasse.InfeasibleError, match="the water would be steam"):
        run(**{"feedwater.temperature": r["feedwater.temperature"] + 1})


def test_three_bases_of_one_fuel():
    dry = run("carbon = 45\nhydrogen = 6.3\noxygen = 38.7\nash = 10\nmoisture = 48\ndry_hhv = 18900")
    daf = "basis = daf\ncarbon = 50\nhydrogen = 7\noxygen = 43\nash = 5.2\nmoisture = 48\ndry_hhv = 21000"
    tagged = "carbon = 50 % daf\nhydrogen = 7 % daf\noxygen = 43 % daf\nash = 10\nmoisture = 48\nhhv = 21 MJ/kg daf"
    assert run(daf).values == approx(dry.values)
    assert run(tagged).values == approx(dry.values)
    for changes in ({"fuel.ash": 8.0}, {"fuel.dry_hhv": 20_000.0}):
        row = bagasse.sweep(sheet(daf), {name: [value] for name, value in changes.items()}).iloc[0]
        hhv = changes.get("fuel.dry_hhv", 21_000) * (52 - changes.get("fuel.ash", 5.2)) / 100
        assert (row["fuel.hhv"], run(daf, **changes)["fuel.hhv"]) == approx((hhv, hhv))


@pytest.mark.parametrize(
    ("typed", "moisture", "brix"),
    [
        ("moisture = 49\nfibre = 48", 49, 3),
        ("moisture = 49\npol = 1.5", 49, 1.5),
        ("fibre = 46\nbrix = 2.5", 51.5, 2.5),
    ],
)
def test_pol_and_fibre_reach_dons_formula(typed, moisture, brix):
    r = run(f"name = bagasse-south-africa\nash = 0\n{typed}")
    assert r["fuel.hhv"] == approx(19_605 - 196.05 * moisture - 31.14 * brix)
    assert bagasse.solve(r.case.set({"fuel.moisture": 55}))["fuel.fibre"] == approx(45 - brix)


def test_a_blend_by_mass_by_heat_or_by_flow():
    base = run(BLEND.format("", "share = 10"))
    heat = 100 * 0.1 * base["coal.lhv"] / (0.1 * base["coal.lhv"] + 0.9 * base["cane.lhv"])
    coal, cane = (f"flow = {share * base['fuel.flow']} kg/s" for share in (0.1, 0.9))
    for first, second in (("", f"heat_share = {heat}"), ("", coal), ("share = 90", "share = 10"), (cane, coal)):
        r = run(BLEND.format(first, second))
        assert (r["coal.share"], r["fuel.flow"]) == approx((10, base["fuel.flow"]))
    assert r["efficiency.direct.lhv"] == approx(base["efficiency.lhv"])
    with pytest.raises(bagasse.InputError, match="sum to 95 %"):
        run(BLEND.format("share = 85", "share = 10"))


def test_natural_gas_is_methane_with_its_heat_and_its_exergy():
    found = {s.name: s.thermo for s in cantera.Species.list_from_file("nasa_gas.yaml")}
    reaction = {"CH4": 1, "O2": 2, "CO2": -1, "H2O": -2}
    heat, entropy = (sum(n * getattr(found[s], key)(298.15) for s, n in reaction.items()) / 1e3 for key in "hs")
    exergy = heat - 298.15 * entropy + 19_870 + 2 * 9500 - 2 * 3970  # with Szargut's for the other three
    r = run("blend = [bagasse, natural gas, fuel oil]\n[natural gas]\nheat share = 20\n[fuel oil]\nflow = 1 t/h")
    assert r["natural_gas.lhv"] == approx(heat / 16.043, rel=1e-4)
    assert r["natural_gas.exergy"] == approx(exergy / 16.043, rel=0.005)
    assert r["fuel_oil.lhv"] == approx(41_868, rel=0.035)  # Barroso et al.'s fuel oil
    assert sum(notice["code"].startswith("typical-") for notice in r.notices) == 3


@pytest.mark.parametrize("given", ["fuel.flow = 25 t/h", "fuel.measured_flow = 25 t/h", "steam.per_fuel = 2"])
def test_the_direct_method_alone(given, tmp_path):
    gain = (water("H", 4.5, "T", 713.15) - water("H", 4.5, "T", 378.15)) / 1e3
    boiler = parse(f"{DIRECT}{given}\nfuel.gcv = 9500\ncombustion.unburnt_loss = 2", "direct")
    r = bagasse.solve(boiler)
    assert (r["efficiency.hhv"], "efficiency.lhv" in r) == (approx(100 * 2 * gain / 9500), False)
    assert r.notices[0]["code"] == "direct-method-ignores-inputs"
    assert "combustion.unburnt_loss" in r.notices[0]["names"]
    assert "efficiency.lhv" in bagasse.solve(boiler.set({"fuel.moisture": 50}))
    both = bagasse.solve(boiler.set({"stack.temperature": 200, "stack.oxygen": 7}))
    assert both["efficiency.direct.hhv"] == approx(r["efficiency.hhv"])
    assert both["efficiency.hhv"] != approx(r["efficiency.hhv"], abs=1)
    with pytest.raises(bagasse.InfeasibleError, match="would gain 114"):
        bagasse.solve(boiler.set({"fuel.hhv": 5000}))


def test_the_direct_method_in_a_log_a_report_and_with_uncertainty(cli, tmp_path):
    (tmp_path / "direct.toml").write_text(f"{DIRECT}fuel = {{flow = 25 t/h ± 4 %, gcv = 9500}}", "utf-8")
    (tmp_path / "log.csv").write_text("fuel.flow [t/h]\n25\n50\n")
    one = cli("evaluate", "direct.toml", "--report", "one.html", "--json").json
    assert one["uncertainty"]["efficiency.hhv"] == approx(0.04 * one["values"]["efficiency.hhv"])
    rows = cli("evaluate", "direct.toml", "--log", "log.csv", "--report", "log.html", "--json").json["rows"]
    assert [row["efficiency.hhv"] / one["values"]["efficiency.hhv"] for row in rows] == approx([1, 0.5])
    assert "needs the flue gas readings" in cli("plot", "direct.toml", "flowsheet", "-o", "no.png").err
