"""Inputs that a case leaves out, and that then follow from its other values as the manual's page of names says."""

from functools import partial

from pytest import approx

from separate.calculate_properties import boiling_point
from separate.calculate_tubes import row_view_factor
from separate.comparison import Comparison, solved

TUBES = "tube_diameter = 50, transverse_pitch = 140, longitudinal_pitch = 100, tube_length = 4.5"
MILL = f"""
gas_path = ["economizer"]
fuel = {{carbon = 46, hydrogen = 6, oxygen = 43, ash = 5, moisture = 47, dry_hhv = 18400}}
air = {{temperature = 31, excess = 35}}
steam = {{flow = "90 t/h", pressure = "4.4 MPa"}}
steam_generator = {{radiation = "size"}}
furnace = {{width = 7, depth = 5, height = 15}}
superheater = {{{TUBES}, tubes_wide = 44, rows = 8}}
bank = {{gas_out = 400}}
economizer = {{{TUBES}, tubes_wide = 31, rows = 30}}
scrubber = {{approach = 2}}
process = {{pressure = "0.27 MPa"}}
turbine = {{efficiency = 75}}
"""
CONDENSING = {"turbine.exhaust_pressure": "0.012 MPa", "process.steam_flow": "50 t/h"}


def back_pressure():
    intercepted = 1 - (1 - row_view_factor(140 / 50)) ** 8
    return {
        "fuel.sample_moisture": approx(47),
        "fuel.sample_ash": approx(5),
        "steam_generator.drum_pressure": approx(4.4),
        "steam_generator.nominal_flow": approx(25),
        "furnace.grate_area": approx(7 * 5),
        "furnace.exit_area": approx(44 * 0.140 * 4.5 * intercepted),
        "superheater.circuits": approx(44),
        "economizer.circuits": approx(31),
        "scrubber.makeup_temperature": approx(31),
        "turbine.exhaust_pressure": approx(0.27),
        "process.return_temperature": approx(boiling_point(0.27)),
    }


COMPARISONS = [
    Comparison("defaults of a back-pressure mill", partial(solved, MILL), back_pressure),
    Comparison(
        "defaults of a condensing mill",
        partial(solved, MILL, CONDENSING),
        lambda: {"turbine.extraction_pressure": approx(0.27)},
    ),
]
