"""Performance tests, with every loss above zero, beside `calculate_test`."""

from dataclasses import replace
from functools import partial
from math import sqrt

from pytest import approx

from separate import calculate_test as test
from separate.calculate_properties import LATENT_HEAT
from separate.comparison import Comparison, solved

TOLERANCE = 1e-3  # the two sets of gas data differ by up to 0.05 %
ANALYSIS = {"carbon": 0.455, "hydrogen": 0.058, "oxygen": 0.418, "nitrogen": 0.006, "sulfur": 0.013}
FUEL = test.Fuel(ANALYSIS, ash=0.05, moisture=0.52, lhv=6950.0, temperature=58.0)
DUTY = test.Duty(flow=38 / 3.6, pressure=2.9, temperature=365.0, feed_temperature=112.0, blowdown_rate=0.045)
AIR = {"air_temperature": 36.0, "humidity": 0.7}

BOILER = """
gas_path = []
air = {temperature = 36, humidity = 70}
steam = {flow = "38 t/h", pressure = "2.9 MPa", temperature = 365}
feedwater = {temperature = 112}
blowdown = {rate = "4.5 %"}
[fuel]
carbon = 45.5
hydrogen = 5.8
oxygen = 41.8
nitrogen = 0.6
sulfur = 1.3
ash = 5
moisture = 52
lhv = 6950
temperature = 58
"""
WEIGHED_BOILER = BOILER + 'flow = "19.4 t/h"'
FULL_TEST = (
    WEIGHED_BOILER
    + """
[stack]
temperature = 214
oxygen = 7.3
co = 2600
[steam_generator]
unaccounted_loss = "0.8 % of LHV"
[refuse]
grate = {share = "25 %", carbon = "8 %", temperature = 520}
hopper = {share = "75 %", carbon = "31 %", temperature = 190}
[wall]
front = {area = 310, temperature = 92, emissivity = 0.75, convection = 8}
roof = {area = 140, temperature = 120}
"""
)
STACK = {"stack.temperature": 214, "stack.oxygen": 7.3}
WEIGHED = 19.4 / 3.6


def near(values):
    return {name: approx(value, rel=TOLERANCE) for name, value in values.items()}


def account(firing, flow, losses, lines):
    """Name the fuel's flow, the efficiency and some of the losses."""
    results = {f"loss.lhv.{line}": 100 * losses[line] / firing.fuel.lhv for line in lines}
    return results | {"fuel.flow": flow, "efficiency.lhv": 100 * DUTY.gain / (flow * firing.fuel.lhv)}


def full_test():
    grate = 0.25 * FUEL.wet_ash / (1 - 0.08)
    hopper = 0.75 * FUEL.wet_ash / (1 - 0.31)
    unburnt = 0.08 * grate + 0.31 * hopper
    refuse_temperature = (520 * grate + 190 * hopper) / (grate + hopper)
    walls = test.wall_heat(310, 92, 36, emissivity=0.75, convection=8) + test.wall_heat(140, 120, 36)
    firing = test.firing_with_gas(FUEL, 0.073, 2600e-6, unburnt=unburnt, **AIR)
    flow, losses = test.loss_method(firing, 214, DUTY, refuse_temperature, casing_heat=walls, unaccounted=0.008)

    results = account(firing, flow, losses, losses)
    results |= test.procedures(firing, 214, losses) | test.direct_method(FUEL, DUTY, WEIGHED)
    results |= {
        "fuel.flow_by_losses": flow,
        "steam.per_fuel": DUTY.flow / flow,
        "steam.per_weighed_fuel": DUTY.flow / WEIGHED,
        "efficiency.operational": 100 * flow / WEIGHED,
        "air.excess": 100 * (firing.air_ratio - 1),
        "combustion.co_fraction": 100 * firing.co_fraction,
        "combustion.carbon_in_ash": 100 * unburnt / (grate + hopper),
        "combustion.ash_temperature": refuse_temperature,
        "steam_generator.radiation_heat": walls,
        "steam_generator.radiation_loss_hhv": 100 * walls / (flow * FUEL.hhv),
        "steam_generator.unaccounted_loss_hhv": 0.8 * FUEL.lhv / FUEL.hhv,
    }
    return near(results)


def orsat_test():
    """The O₂ and the CO₂ are read together, and only the ratio of the O₂ to the nitrogen counts."""
    firing = test.Firing(FUEL, 1.55, unburnt=0.0, co_fraction=0.02, **AIR)
    dry = firing.gas.dry
    flow, losses = test.loss_method(firing, 214, DUTY)
    readings = {"stack.oxygen": 100 * dry.share("O2"), "stack.co2": 100 * dry.share("CO2")}
    # Raise the CO₂ by 0.3 points, and lower the O₂ so that its ratio to the nitrogen stays.
    co = 100 * dry.share("CO")
    spare = (readings["stack.oxygen"] - co / 2) / (100 - sum(readings.values()) - co)
    co2 = readings["stack.co2"] + 0.3
    oxygen = (spare * (100 - co2 - co) + co / 2) / (1 + spare)
    changes = {"stack.oxygen": oxygen, "stack.co2": co2, "stack.co": 1e4 * co, "stack.temperature": 214}
    return changes, near(account(firing, flow, losses, ["flue_gas", "co"]) | {"air.excess": 55.0})


def by_curve(casing_heat=0.0, casing_share=0.0):
    firing = test.firing_with_gas(FUEL, 0.073, 1e-12, unburnt=0.0, **AIR)
    flow, losses = test.loss_method(firing, 214, DUTY, casing_heat=casing_heat, casing_share=casing_share)
    return near(account(firing, flow, losses, ["radiation"]))


def by_size_curve():
    """EN 12952-15 has C·Q^0.7 MW, with the rated output Q in MW."""
    rated = replace(DUTY, flow=55 / 3.6).gain / 1e3
    return by_curve(casing_heat=1e3 * 0.022 * rated**0.7)


def retal():
    """The rated flow is 45 t/h, and the leakage there is 20 %, unless the case says otherwise."""
    leakage = 0.2 * sqrt(45 / 38)
    in_furnace = 1.62 - leakage
    carbon = test.barroso_carbon(in_furnace, 38)
    stack = test.barroso_stack(in_furnace, 38)
    unburnt = FUEL.wet_ash * carbon / (1 - carbon)
    firing = test.Firing(FUEL, 1.62, unburnt=unburnt, co_fraction=test.barroso_co(in_furnace, 38), **AIR)
    flow, losses = test.loss_method(firing, stack, DUTY, casing_share=test.barroso_radiation(38, 45))
    results = near(account(firing, flow, losses, ["flue_gas", "co", "unburnt", "radiation"]))
    exact = {"retal.furnace_air_ratio": in_furnace, "air.leakage": 100 * leakage, "stack.temperature": stack}
    return results | {name: approx(value) for name, value in exact.items()}


def response():
    """Losses that were given at 30 % excess air and 42 t/h are scaled to 48 % and 38 t/h. His load is 45 t/h there."""
    load = 45 * 38 / 42
    here = test.barroso_carbon(1.48, load)
    there = test.barroso_carbon(1.30, 45)
    return {
        "loss.lhv.unburnt": approx(2.4 * (here / (1 - here)) / (there / (1 - there))),
        "combustion.co_fraction": approx(0.9 * test.barroso_co(1.48, load) / test.barroso_co(1.30, 45)),
    }


def direct_only():
    results = test.direct_method(FUEL, DUTY, WEIGHED)
    return near({name: value for name, value in results.items() if name.startswith("efficiency")})


def by_laboratory():
    """The South African formulas take the moisture, the brix and the ash as received, in %."""
    moisture, ash = 52, 100 * FUEL.wet_ash
    brix = 100 - moisture - 45.4
    return {
        "fuel.brix": approx(brix),
        "fuel.hhv": approx(19605 - 196.05 * moisture - 31.14 * brix - 196.05 * ash),
        "fuel.lhv": approx(18260 - 207.01 * moisture - 31.14 * brix - 182.60 * ash),
    }


def by_sample():
    """The LHV was measured at 47 % moisture and 3 % ash. The part that burns keeps its own gross value."""
    burning = {name: share / 0.95 for name, share in ANALYSIS.items()}
    sample = test.Fuel({name: 0.97 * share for name, share in burning.items()}, 0.03, 0.47, 8100.0)
    hhv = sample.hhv / (0.53 * 0.97) * (0.48 * 0.95)
    lhv = hhv - LATENT_HEAT * (FUEL.moisture + FUEL.water_formed)
    firing = test.firing_with_gas(replace(FUEL, lhv=lhv), 0.073, 1e-12, unburnt=0.0, **AIR)
    flow, losses = test.loss_method(firing, 214, DUTY)
    return near(account(firing, flow, losses, []) | {"fuel.hhv": hhv, "fuel.dry_hhv": hhv / 0.48, "fuel.fibre": 45.5})


def boiler_with(changes):
    return partial(solved, BOILER, changes)


COMPARISONS = [
    Comparison("a full test", partial(solved, FULL_TEST), full_test),
    Comparison("an Orsat test", lambda: solved(BOILER, orsat_test()[0]), lambda: orsat_test()[1]),
    Comparison("a direct test", partial(solved, WEIGHED_BOILER), direct_only),
    Comparison(
        "radiation by size",
        boiler_with(STACK | {"steam_generator.radiation": "size", "steam_generator.nominal_flow": "55 t/h"}),
        by_size_curve,
    ),
    Comparison(
        "radiation by Barroso",
        boiler_with(STACK | {"steam_generator.radiation": "barroso", "steam_generator.nominal_flow": "55 t/h"}),
        lambda: by_curve(casing_share=test.barroso_radiation(38, 55)),
    ),
    Comparison("a RETAL boiler", partial(solved, BOILER + "[retal]", {"stack.excess_air": 62}), retal),
    Comparison(
        "losses that follow the air and the load",
        boiler_with(
            {
                "stack.temperature": 214,
                "air.excess": 48,
                "combustion.response": "barroso",
                "combustion.unburnt_loss": 2.4,
                "combustion.co_fraction": "0.9 %",
                "combustion.reference_excess": 30,
                "combustion.reference_steam_flow": "42 t/h",
            }
        ),
        response,
    ),
    Comparison(
        "a heating value by the laboratory's formula",
        partial(solved, BOILER.replace("lhv = 6950", 'correlation = "south-africa-new"\nfibre = 45.4'), STACK),
        by_laboratory,
    ),
    Comparison(
        "a heating value of another sample",
        partial(
            solved, BOILER.replace("lhv = 6950", "lhv = 8100\nsample_moisture = 47\nsample_ash = 3\npol = 2.5"), STACK
        ),
        by_sample,
    ),
]
