"""A boiler whose air and unburnt carbon are given at 48 % moisture, and which burns fuel at 54 %."""

from pytest import approx

from separate import calculate_wet_fuel as calculate
from separate.comparison import Comparison, solved

ANALYSIS = {"carbon": 0.46, "hydrogen": 0.06, "oxygen": 0.43}
ASH = 0.05
DRY_HHV = 18_400.0
CO_FRACTION = 0.02
LEAKAGE = 0.07
HEATER_LEAKAGE = 0.09
CASE = """
gas_path = ["air_heater"]
fuel = {carbon = 46, hydrogen = 6, oxygen = 43, ash = 5, moisture = "48 %", dry_hhv = "18400 kJ/kg"}
air = {excess = "30 %", leakage = "7 %"}
steam = {flow = "80 t/h", pressure = "45 bar", temperature = 440}
feedwater = {temperature = 110}
combustion = {co_fraction = "2 %", excess_per_moisture = 2.5, unburnt_per_moisture = 0.3}
steam_generator = {gas_out = 380, radiation_loss = "1 % of LHV"}
air_heater = {gas_out = 220, leakage = "9 %"}
"""


def expected(reading, species, is_wet, unburnt_at_reference):
    ratio = calculate.air_ratio_for(reading, species, is_wet, ANALYSIS, 0.48, unburnt_at_reference, CO_FRACTION)
    excess = (ratio - LEAKAGE) * (1 - HEATER_LEAKAGE) - 1 + 6 * 0.025
    loss = unburnt_at_reference * calculate.CARBON_HEAT / calculate.lhv_of_dry_kg(ANALYSIS, DRY_HHV, 0.48) + 6 * 0.003
    unburnt = loss * calculate.lhv_of_dry_kg(ANALYSIS, DRY_HHV, 0.54) / calculate.CARBON_HEAT
    gas = calculate.stack_gas(ANALYSIS, 0.54, (1 + excess) / (1 - HEATER_LEAKAGE) + LEAKAGE, unburnt, CO_FRACTION)
    results = {
        "combustion.moisture": approx(54),
        "combustion.added_excess": approx(15),
        "combustion.added_unburnt": approx(1.8),
        "air.excess": approx(100 * excess, abs=0.005),
        "combustion.unburnt_loss": approx(100 * loss, rel=2e-4),
        "combustion.carbon_in_ash": approx(100 * unburnt / (unburnt + ASH), rel=2e-4),
        "stack.oxygen": approx(100 * calculate.analyser(gas, "O2", False), abs=0.001),
    }
    if species == "CO2":  # only that case gives its loss on HHV, and so reports it
        results["combustion.unburnt_loss_hhv"] = approx(100 * unburnt * calculate.CARBON_HEAT / DRY_HHV, rel=2e-4)
    return results


COMPARISONS = [
    Comparison(
        "wet-fuel-by-oxygen-and-ash",
        lambda: solved(CASE, {"fuel.moisture": 54, "stack.oxygen_wet": "5.5 %", "combustion.carbon_in_ash": "22 %"}),
        lambda: expected(0.055, "O2", True, ASH * 22 / 78),
    ),
    Comparison(
        "wet-fuel-by-co2-and-hhv",
        lambda: solved(CASE, {"fuel.moisture": 54, "stack.co2": "13 %", "combustion.unburnt_loss_hhv": "2 %"}),
        lambda: expected(0.13, "CO2", False, 0.02 * DRY_HHV / calculate.CARBON_HEAT),
    ),
]
