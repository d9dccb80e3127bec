"""Mills, turbines and their costs, beside `calculate_plant.py`.

Each case is followed by its separate calculation. Where a case leaves a value out, the calculation uses the default
that the manual gives.
"""

import json

from pytest import approx

import bagasse
from bagasse.cases.reading import parse
from separate.calculate_plant import (
    Boiler,
    Fuel,
    Mill,
    Plant,
    Surface,
    Turbine,
    Water,
    Year,
    deaerator_pressure_for,
    price_by_heat,
)
from separate.comparison import Comparison, calculated

# Both sides use IF97 and the same NASA polynomials, but the package's pump keeps only two terms of a series.
TOLERANCE = 5e-6
# The exergy of the fuel's moisture is known to 0.3 kJ/kg, and the pump's small loss is a difference of large numbers.
EXERGY_TOLERANCE = 3e-5
# The package rounds the corner of a surface's price at no size, for the optimiser's sake.
SURFACE_TOLERANCE = 1e-4
STREAM_VALUES = ("flow", "pressure", "temperature", "enthalpy", "exergy")

# These warnings say what a case leaves out. Each comparison lists those that its case must get.
NOTES = {
    "export-optimistic",
    "export-without-cycle",
    "mill-fuel-assumed",
    "no-bagasse-on-cane",
    "default-surface-prices",
    "steam-generator-not-priced",
    "sections-priced-as-new",
    "support-fuel-not-priced",
    "support-fuel-priced-as-oil",
    "support-price-unused",
    "power-price-without-fans",
    "fan-power-not-priced",
    "no-profit-without-power-price",
}

# The price of 1 m² in Barroso's Table 2, and the share of it that is charged each year.
FURNACE = (134, 0.26)
SUPERHEATER = (87, 0.28)
BANK = (32, 0.28)
ECONOMIZER = (26, 0.28)
AIR_HEATER = (16, 0.28)
DRYER = (300, 0.28)  # for each m³; this price is our own

BAGASSE = Fuel({"carbon": 0.46, "hydrogen": 0.06, "oxygen": 0.44, "ash": 0.04}, moisture=0.48, lhv=7750)
OIL = Fuel({"carbon": 0.86, "hydrogen": 0.115, "oxygen": 0.005, "sulfur": 0.02}, moisture=0.0, lhv=40_500)


def fuel_table(table, fuel):
    lines = {f"{table}.{element}": f"{100 * share:g} %" for element, share in fuel.analysis.items()}
    return lines | {f"{table}.moisture": f"{100 * fuel.moisture:g} %", f"{table}.lhv": f"{fuel.lhv} kJ/kg"}


def solve(case):
    return bagasse.solve(parse("\n".join(f"{name} = {json.dumps(value)}" for name, value in case.items()), "separate"))


def tolerance(name):
    if name in ("cost.capital", "cost.surfaces"):
        return SURFACE_TOLERANCE
    if name.startswith("plant.") or name == "pump.exergy_destroyed":
        return EXERGY_TOLERANCE
    return TOLERANCE


def compare(case, calculate, *notes):
    """Compare every result that `calculate` returns and that the case does not give."""

    def package():
        result = solve(case)
        values = calculated(result)
        values["notes"] = sorted(NOTES & {notice["code"] for notice in result.notices})
        for stream in result.streams:
            values |= {f"stream.{stream['name']}.{key}": stream[key] for key in STREAM_VALUES}
        return values

    def separate():
        expected = {"notes": sorted(notes)}
        for name, value in calculate().items():
            if case.get(name, "free") == "free":
                expected[name] = approx(value, rel=tolerance(name), abs=1e-6)
        return expected

    return Comparison(f"plant: {calculate.__name__.replace('_', ' ')}", package, separate)


CONDENSING = {
    "gas_path": ["economizer", "air_heater"],
    "fuel.blend": ["bagasse", "oil"],
    **fuel_table("bagasse", BAGASSE),
    **fuel_table("oil", OIL),
    "oil.flow": "0.8 kg/s",
    "air.excess": "34 %",
    "air.temperature": "33 °C",
    "steam.pressure": "6.7 MPa",
    "steam.temperature": "505 °C",
    "blowdown.rate": "2.5 %",
    "steam_generator.radiation_loss": "0.8 %",
    "steam_generator.pressure_drop": "1.1 MPa",
    "economizer.area": "2600 m2",
    "economizer.existing": "900 m2",
    "air_heater.area": "5200 m2",
    "stack.temperature": "172 °C",
    "forced_fan.other_loss": "2900 Pa",
    "forced_fan.efficiency": "77 %",
    "induced_fan.other_loss": "2300 Pa",
    "induced_fan.efficiency": "69 %",
    "steam_air_heater.air_out": "85 °C",
    "steam_air_heater.pressure": "0.28 MPa",
    "mill.cane_flow": "120 kg/s",
    "mill.dry_bagasse": "14.3 %",
    "mill.power_demand": "21 kWh/t",
    "mill.surplus_share": "12 %",
    "turbine.exhaust_pressure": "0.013 MPa",
    "turbine.efficiency": "76 %",
    "turbine.generator_efficiency": "96.5 %",
    "drives.demand": "7 kWh/t",
    "drives.efficiency": "62 %",
    "letdown.steam_flow": "3 kg/s",
    "process.pressure": "0.27 MPa",
    "process.heat_demand": "245 kWh/t",
    "process.superheat": "8 K",
    "process.return_temperature": "92 °C",
    "process.return_share": "87 %",
    "deaerator.pressure": "0.19 MPa",
    "deaerator.vent": "0.4 %",
    "deaerator.makeup_temperature": "38 °C",
    "pump.efficiency": "68 %",
    "optimize.hours": "4300 h",
    "optimize.fuel_price": 11,
    "optimize.support_price": 480,
    "optimize.power_price": 57,
    "optimize.economizer.price": 95,
    "optimize.economizer.exponent": 0.8,
    "optimize.economizer.reference_size": 700,
    "optimize.economizer.recovery": 0.19,
    "optimize.air_heater.exponent": 0.9,
}


def condensing_mill_with_oil():
    """The heater's pressure is just above the process's, so it takes live steam."""
    live = Water.at(6.7, 505)
    mill = Mill(cane_flow=120, bagasse=0.143 / (1 - BAGASSE.moisture), power=21 * 120 * 3.6)
    boiler = Boiler(
        live,
        stack_temperature=172,
        excess_air=0.34,
        air_temperature=33,
        radiation=0.008,
        blowdown=0.025,
        forced_fan=(2900, 0.77),
        induced_fan=(2300, 0.69),
        warmed_air=85,
    )
    plant = Plant(
        boiler,
        BAGASSE,
        support=OIL,
        mill=mill,
        turbine=Turbine(live, 0.27, 0.013, efficiency=0.76),
        generator_efficiency=0.965,
        drives_efficiency=0.62,
        process_pressure=0.27,
        return_temperature=92,
        return_share=0.87,
        deaerator_pressure=0.19,
        vent=0.004,
        makeup_temperature=38,
        feed_pressure=7.8,
        pump_efficiency=0.68,
        heater_pressure=0.28,
    )
    burnt = 0.88 * 120 * mill.bagasse
    sprayed = Water.at(0.27, Water.boiling(0.27, 1).temperature + 8)
    results = plant.solve(
        bagasse=burnt,
        support=0.8,
        drives_power=7 * 120 * 3.6,
        letdown=3,
        duty=245 * 120 * 3.6,
        cooled_enthalpy=sprayed.enthalpy,
        flashed=0,
        vented=0,
    )
    results["mill.bagasse"] = 100 * mill.bagasse

    surfaces = [Surface(2600 - 900, 95, 0.19, exponent=0.8, reference_size=700), Surface(5200, *AIR_HEATER, 0.9)]
    year = Year(4300, fuel_price=11, surfaces=surfaces, power_price=57, support_price=480)
    costs = year.costs(burnt, support_flow=0.8, fans=results["power.auxiliary"] - results["pump.power"])
    return results | costs | year.profit(costs, results["power.export"], results["mill.bagasse_surplus"])


BACK_PRESSURE = {
    "gas_path": ["air_heater"],
    **fuel_table("fuel", BAGASSE),
    "air.excess": "55 %",
    "steam.flow": "47 kg/s",
    "steam.pressure": "2.4 MPa",
    "steam.temperature": "255 °C",
    "blowdown.rate": "4 %",
    "air_heater.area": "2100 m2",
    "stack.temperature": "215 °C",
    "steam_air_heater.air_out": "60 °C",
    "steam_air_heater.pressure": "0.17 MPa",
    "mill.cane_flow": "80 kg/s",
    "mill.bagasse": "29 %",
    "mill.power": "3300 kW",
    "turbine.generator_efficiency": "94 %",
    "drives.steam_flow": "11 kg/s",
    "process.pressure": "0.22 MPa",
    "process.demand": "470 kg/t",
    "process.return_temperature": "88 °C",
    "process.return_share": "93 %",
    "deaerator.pressure": "0.15 MPa",
    "deaerator.makeup_temperature": "31 °C",
    "optimize.hours": "3100 h",
    "optimize.oil_price": 70,
    "optimize.power_price": 43,
}


def back_pressure_mill_that_vents_wet_steam():
    """The efficiencies of the turbine, the drives and the pump are the defaults. The heater takes exhaust steam."""
    live = Water.at(2.4, 255)
    plant = Plant(
        Boiler(live, stack_temperature=215, excess_air=0.55, blowdown=0.04, warmed_air=60),
        BAGASSE,
        mill=Mill(cane_flow=80, bagasse=0.29, power=3300),
        turbine=Turbine(live, 0.22, 0.22, efficiency=0.80),
        generator_efficiency=0.94,
        drives_efficiency=0.55,
        process_pressure=0.22,
        return_temperature=88,
        return_share=0.93,
        deaerator_pressure=0.15,
        makeup_temperature=31,
        feed_pressure=2.4,
        pump_efficiency=0.75,
        heater_pressure=0.17,
    )
    results = plant.solve(steam=47, drives=11, process=0.47 * 80, letdown=0, condensed=0, spray=0, flashed=0)
    results["mill.dry_bagasse"] = 29 * (1 - BAGASSE.moisture)

    year = Year(3100, price_by_heat(BAGASSE, 70), [Surface(2100, *AIR_HEATER)], power_price=43)
    costs = year.costs(results["fuel.flow"])
    return results | costs | year.profit(costs, results["power.export"], results["mill.bagasse_surplus"])


SET_EXPORT = {
    "gas_path": [],
    "fuel.blend": ["oil", "bagasse"],
    **fuel_table("oil", OIL),
    **fuel_table("bagasse", BAGASSE),
    "bagasse.share": "97 %",
    "air.excess": "45 %",
    "steam.pressure": "3.1 MPa",
    "steam.temperature": "380 °C",
    "feedwater.temperature": "104 °C",
    "blowdown.rate": "1 %",
    "stack.temperature": "290 °C",
    "mill.cane_flow": "70 kg/s",
    "mill.bagasse": "27 %",
    "mill.power_demand": "12 kWh/t",
    "turbine.efficiency": "71 %",
    "drives.power": "2900 kW",
    "drives.efficiency": "50 %",
    "process.pressure": "0.3 MPa",
    "process.duty": "76000 kW",
    "process.steam_temperature": "150 °C",
    "process.superheat": "free",
    "deaerator.vent": "0.3 %",
    "power.export": "1500 kW",
    "optimize.hours": "5000 h",
    "optimize.fuel_price": 14,
    "optimize.power_price": 61,
}


def mill_with_a_set_export_and_flashing_condensate():
    """The valve passes what the turbine does not need. The condensate returns whole, at its boiling point."""
    live = Water.at(3.1, 380)
    plant = Plant(
        Boiler(live, stack_temperature=290, excess_air=0.45, blowdown=0.01),
        BAGASSE,
        support=OIL,
        mill=Mill(cane_flow=70, bagasse=0.27, power=12 * 70 * 3.6),
        turbine=Turbine(live, 0.3, 0.3, efficiency=0.71),
        drives_efficiency=0.5,
        process_pressure=0.3,
        deaerator_pressure=deaerator_pressure_for(Water.at(3.1, 104), pump_efficiency=0.75),
        vent=0.003,
        feed_pressure=3.1,
        pump_efficiency=0.75,
    )
    results = plant.solve(
        support_share=0.03,
        export=1500,
        drives_power=2900,
        duty=76_000,
        cooled_enthalpy=Water.at(0.3, 150).enthalpy,
        condensed=0,
        heating=0,
        vented=0,
    )
    results["deaerator.pressure"] = plant.deaerator_pressure

    year = Year(5000, fuel_price=14, surfaces=[], power_price=61, support_price=14)
    costs = year.costs(0.97 * results["fuel.flow"], support_flow=0.03 * results["fuel.flow"])
    return results | costs | year.profit(costs, 1500, results["mill.bagasse_surplus"])


NO_TURBINE = {
    "gas_path": [],
    **fuel_table("fuel", BAGASSE),
    "fuel.flow": "9 kg/s",
    "air.excess": "50 %",
    "steam.pressure": "1.2 MPa",
    "steam.temperature": "230 °C",
    "stack.temperature": "260 °C",
    "process.pressure": "0.35 MPa",
    "process.return_temperature": "80 °C",
    "process.return_share": "60 %",
    "optimize.hours": "6000 h",
    "optimize.fuel_price": 17,
    "optimize.power_price": 90,
}


def factory_that_buys_its_fuel_and_its_power():
    """With no turbine and no demand, the process takes all that the valve passes."""
    plant = Plant(
        Boiler(Water.at(1.2, 230), stack_temperature=260, excess_air=0.5),
        BAGASSE,
        process_pressure=0.35,
        return_temperature=80,
        return_share=0.6,
        deaerator_pressure=0.35,
        feed_pressure=1.2,
        pump_efficiency=0.75,
    )
    results = plant.solve(bagasse=9, turbine=0, drives=0, condensed=0, spray=0, flashed=0, vented=0)
    year = Year(6000, fuel_price=17, surfaces=[], power_price=90)
    costs = year.costs(9)
    return results | costs | year.profit(costs, results["power.export"], surplus=-9)


PLAIN_MILL = {
    "gas_path": [],
    **fuel_table("fuel", BAGASSE),
    "air.excess": "40 %",
    "steam.pressure": "4.5 MPa",
    "steam.temperature": "470 °C",
    "stack.temperature": "300 °C",
    "turbine.efficiency": "74 %",
    "process.pressure": "0.2 MPa",
    "process.steam_flow": "30 kg/s",
    "process.return_temperature": "85 °C",
}
SET_EXTRACTION = PLAIN_MILL | {
    "steam.flow": "52 kg/s",
    "turbine.exhaust_pressure": "0.02 MPa",
    "turbine.extraction_flow": "24 kg/s",
}
SET_TURBINE = PLAIN_MILL | {"turbine.steam_flow": "21 kg/s"}
SET_VALVE = PLAIN_MILL | {"letdown.steam_flow": "7 kg/s", "turbine.exhaust_pressure": "0.2 MPa"}
SET_CONDENSING_EXPORT = PLAIN_MILL | {"power.export": "27000 kW", "turbine.exhaust_pressure": "0.02 MPa"}


def plain_mill(exhaust_pressure, **given):
    live = Water.at(4.5, 470)
    plant = Plant(
        Boiler(live, stack_temperature=300, excess_air=0.4),
        BAGASSE,
        turbine=Turbine(live, 0.2, exhaust_pressure, efficiency=0.74),
        process_pressure=0.2,
        return_temperature=85,
        deaerator_pressure=0.2,
        feed_pressure=4.5,
        pump_efficiency=0.75,
    )
    return plant.solve(process=30, drives=0, spray=0, flashed=0, **given)


def valve_makes_up_a_small_extraction():
    return plain_mill(0.02, steam=52, extracted=24, vented=0)


def large_extraction_is_vented():
    return plain_mill(0.02, steam=52, extracted=39, letdown=0)


def valve_makes_up_a_small_turbine():
    return plain_mill(0.2, turbine=21, condensed=0, vented=0)


def large_turbine_is_vented():
    return plain_mill(0.2, turbine=41, condensed=0, letdown=0)


def turbine_follows_the_process():
    return plain_mill(0.2, letdown=0, condensed=0, vented=0)


def turbine_takes_what_the_valve_leaves():
    """The exhaust is given at the process's own pressure, so the turbine does not condense."""
    return plain_mill(0.2, letdown=7, condensed=0, vented=0)


def condenser_makes_up_a_set_export():
    return plain_mill(0.02, export=27_000, letdown=0, vented=0)


TURBINE_ALONE = {
    "gas_path": ["air_heater"],
    **fuel_table("fuel", BAGASSE),
    "air.excess": "38 %",
    "air.temperature": "18 °C",
    "steam.flow": "36 kg/s",
    "steam.pressure": "8.2 MPa",
    "steam.temperature": "490 °C",
    "feedwater.temperature": "135 °C",
    "blowdown.rate": "3 %",
    "air_heater.area": "3300 m2",
    "stack.temperature": "230 °C",
    "forced_fan.other_loss": "3400 Pa",
    "forced_fan.efficiency": "72 %",
    "induced_fan.other_loss": "1900 Pa",
    "induced_fan.efficiency": "66 %",
    "steam_air_heater.air_out": "75 °C",
    "steam_air_heater.pressure": "0.4 MPa",
    "turbine.extraction_pressure": "0.9 MPa",
    "turbine.extraction": "35 %",
    "turbine.exhaust_pressure": "0.016 MPa",
    "turbine.efficiency": "84 %",
    "turbine.generator_efficiency": "95.5 %",
    "condenser.duty": "free",
    "optimize.hours": "3900 h",
    "optimize.fuel_price": 13,
    "optimize.power_price": 66,
    "optimize.air_heater.price": 41,
}


def condensing_turbine_with_no_process():
    """The heater's steam comes from outside, and costs the fuel that would put its heat into steam."""
    live = Water.at(8.2, 490)
    feedwater = Water.at(8.2, 135)
    boiler = Boiler(
        live,
        stack_temperature=230,
        excess_air=0.38,
        air_temperature=18,
        blowdown=0.03,
        forced_fan=(3400, 0.72),
        induced_fan=(1900, 0.66),
        warmed_air=75,
    )
    fuel_flow = boiler.fuel_flow(BAGASSE, 36, feedwater)
    fire = boiler.fire([(BAGASSE, fuel_flow)])
    turbine = Turbine(live, 0.9, 0.016, efficiency=0.84)
    results = turbine.results(36, 0.35 * 36, fuel_flow) | turbine.condenser_results(0.65 * 36)
    results["power.gross"] = 0.955 * results["turbine.power"]
    results["power.auxiliary"] = fire.fans
    results["power.export"] = results["power.gross"] - fire.fans

    heat_to_steam = 36 * (live.enthalpy - feedwater.enthalpy)
    year = Year(3900, fuel_price=13, surfaces=[Surface(3300, 41, 0.28)], power_price=66)
    costs = year.costs(fuel_flow, fans=fire.fans, steam_as_fuel=fuel_flow * fire.heater_duty / heat_to_steam)
    return results | costs | year.profit(costs, results["power.export"], surplus=-fuel_flow)


SET_SURPLUS = {
    "gas_path": [],
    **fuel_table("fuel", BAGASSE),
    "air.excess": "42 %",
    "steam.pressure": "2.1 MPa",
    "steam.temperature": "360 °C",
    "feedwater.temperature": "98 °C",
    "stack.temperature": "270 °C",
    "mill.cane_flow": "55 kg/s",
    "mill.bagasse": "30 %",
    "mill.bagasse_surplus": "2.5 kg/s",
    "mill.power_demand": "16 kWh/t",
    "turbine.exhaust_pressure": "0.32 MPa",
    "turbine.efficiency": "67 %",
}


def back_pressure_turbine_with_no_process():
    live = Water.at(2.1, 360)
    mill = Mill(cane_flow=55, bagasse=0.30, power=16 * 55 * 3.6)
    burnt = 55 * 0.30 - 2.5
    steam_flow = burnt / Boiler(live, 270, excess_air=0.42).fuel_flow(BAGASSE, 1.0, Water.at(2.1, 98))
    results = Turbine(live, 0.32, 0.32, efficiency=0.67).results(steam_flow, 0.0, burnt)
    results["power.gross"] = results["turbine.power"]
    results["power.export"] = results["turbine.power"] - mill.power
    results["mill.dry_bagasse"] = 30 * (1 - BAGASSE.moisture)
    return results | mill.results(burnt, results["power.export"])


PRICED_BY_HEAT = {name: value for name, value in SET_SURPLUS.items() if not name.startswith("fuel.")} | {
    "fuel.blend": ["bagasse", "oil"],
    **fuel_table("bagasse", BAGASSE),
    **fuel_table("oil", OIL),
    "oil.heat_share": "20 %",
    "optimize.hours": "2800 h",
    "optimize.oil_price": 90,
    "optimize.power_price": 48,
}


def each_fuel_of_a_blend_is_priced_by_its_own_heat():
    live = Water.at(2.1, 360)
    boiler = Boiler(live, 270, excess_air=0.42)
    burnt = 55 * 0.30 - 2.5
    oil = burnt * BAGASSE.lhv / OIL.lhv * 20 / 80
    steam_flow = boiler.fire([(BAGASSE, burnt), (OIL, oil)]).heat_to_water / boiler.heat_per_steam(Water.at(2.1, 98))
    export = Turbine(live, 0.32, 0.32, efficiency=0.67).power(steam_flow, 0.0) - 16 * 55 * 3.6

    year = Year(2800, price_by_heat(BAGASSE, 90), [], power_price=48, support_price=price_by_heat(OIL, 90))
    costs = year.costs(burnt, support_flow=oil)
    return costs | year.profit(costs, export, surplus=2.5)


WEIGHED = {
    "gas_path": [],
    **fuel_table("fuel", BAGASSE),
    "fuel.flow": "13 kg/s",
    "air.excess": "42 %",
    "steam.flow": "27 kg/s",
    "steam.pressure": "2.1 MPa",
    "steam.temperature": "360 °C",
    "feedwater.temperature": "98 °C",
    "stack.temperature": "270 °C",
    "mill.cane_flow": "55 kg/s",
    "mill.bagasse": "30 %",
}


def weighed_bagasse_counts_as_burnt():
    """The losses alone would give less fuel than was weighed."""
    return {"mill.bagasse_surplus": 55 * 0.30 - 13, "mill.surplus_share": 100 * (1 - 13 / (55 * 0.30))}


EVERY_SURFACE = {
    "gas_path": ["hot", "air_heater", "economizer", "dryer"],
    **fuel_table("fuel", BAGASSE),
    "fuel.flow": "6 kg/s",
    "air.excess": "35 %",
    "steam.pressure": "2.3 MPa",
    "feedwater.temperature": "90 °C",
    "furnace.area": "240 m2",
    "superheater.area": "130 m2",
    "bank.area": "820 m2",
    "hot.type": "economizer",
    "hot.area": "110 m2",
    "air_heater.area": "900 m2",
    "economizer.area": "260 m2",
    "dryer.volume": "60 m3",
    "optimize.hours": "3300 h",
    "optimize.oil_price": 85,
    "optimize.hot.price": 58,
    "optimize.hot.recovery": 0.35,
    "optimize.economizer.exponent": 0.7,
}
RETROFIT = EVERY_SURFACE | {
    "furnace.existing": "200 m2",
    "superheater.existing": "45 m2",
    "bank.existing": "820 m2",
    "hot.existing": "150 m2",
    "air_heater.existing": "350 m2",
    "dryer.existing": "25 m3",
}


def every_surface_is_priced():
    """The economizer with a name of its own has its own price and recovery, and the exponent of its type."""
    surfaces = [
        Surface(240, *FURNACE),
        Surface(130, *SUPERHEATER),
        Surface(820, *BANK),
        Surface(110, 58, 0.35, exponent=0.7),
        Surface(900, *AIR_HEATER),
        Surface(260, *ECONOMIZER, exponent=0.7),
        Surface(60, *DRYER),
    ]
    return Year(3300, price_by_heat(BAGASSE, 85), surfaces).costs(6)


def only_added_surface_is_priced():
    """A surface that is smaller than the existing surface earns nothing back."""
    surfaces = [
        Surface(240 - 200, *FURNACE),
        Surface(130 - 45, *SUPERHEATER),
        Surface(900 - 350, *AIR_HEATER),
        Surface(260, *ECONOMIZER, exponent=0.7),
        Surface(60 - 25, *DRYER),
    ]
    return Year(3300, price_by_heat(BAGASSE, 85), surfaces).costs(6)


DEFAULT_PRICES = "default-surface-prices"
NO_FURNACE = "steam-generator-not-priced"
NO_CYCLE = "export-without-cycle"
OPTIMISTIC = "export-optimistic"

COMPARISONS = [
    compare(CONDENSING, condensing_mill_with_oil, DEFAULT_PRICES),
    compare(BACK_PRESSURE, back_pressure_mill_that_vents_wet_steam, DEFAULT_PRICES, NO_FURNACE),
    compare(
        SET_EXPORT, mill_with_a_set_export_and_flashing_condensate, OPTIMISTIC, NO_FURNACE, "support-fuel-not-priced"
    ),
    compare(NO_TURBINE, factory_that_buys_its_fuel_and_its_power, NO_FURNACE),
    compare(SET_EXTRACTION, valve_makes_up_a_small_extraction, OPTIMISTIC),
    compare(SET_EXTRACTION | {"turbine.extraction_flow": "39 kg/s"}, large_extraction_is_vented, OPTIMISTIC),
    compare(SET_TURBINE, valve_makes_up_a_small_turbine, OPTIMISTIC),
    compare(SET_TURBINE | {"turbine.steam_flow": "41 kg/s"}, large_turbine_is_vented, OPTIMISTIC),
    compare(PLAIN_MILL, turbine_follows_the_process, OPTIMISTIC),
    compare(SET_VALVE, turbine_takes_what_the_valve_leaves, OPTIMISTIC),
    compare(SET_CONDENSING_EXPORT, condenser_makes_up_a_set_export, OPTIMISTIC),
    compare(WEIGHED, weighed_bagasse_counts_as_burnt),
    compare(TURBINE_ALONE, condensing_turbine_with_no_process, NO_CYCLE, NO_FURNACE),
    compare(SET_SURPLUS, back_pressure_turbine_with_no_process, NO_CYCLE, OPTIMISTIC),
    compare(
        PRICED_BY_HEAT,
        each_fuel_of_a_blend_is_priced_by_its_own_heat,
        NO_CYCLE,
        OPTIMISTIC,
        NO_FURNACE,
        "support-fuel-priced-as-oil",
    ),
    compare(EVERY_SURFACE, every_surface_is_priced, DEFAULT_PRICES),
    compare(RETROFIT, only_added_surface_is_priced, DEFAULT_PRICES),
]
