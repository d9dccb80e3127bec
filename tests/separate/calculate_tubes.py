"""One surface from its drawing and the four temperatures at its ends.

The correlations are those that the manual names, through `ht` where it has them. The units are SI, with temperatures in
°C. A drawing is a table of a case file, so its small lengths are in mm.
"""

import csv
from dataclasses import dataclass
from functools import cache
from math import exp, hypot, log, pi, sqrt, tanh
from pathlib import Path

import ht
import numpy as np
from CoolProp import CoolProp
from fluids.geometry import AirCooledExchanger
from ht.conv_tube_bank import Zukauskas_tube_row_correction
from scipy.constants import Stefan_Boltzmann
from scipy.optimize import brentq
from thermochemistry import MOLAR_MASS

from separate.calculate_properties import ATMOSPHERE, KELVIN

STEEL = 45.0  # W/m K
TUBE_EMISSIVITY = 0.8
BOILING_FILM = 10_000.0  # W/m² K
HEADS_AT_TUBE_ENDS = 1.5
HEADS_IN_A_TURN = 0.9
COOLPROP_NAMES = {"N2": "Nitrogen", "O2": "Oxygen", "CO2": "CO2", "H2O": "Water", "Ar": "Argon"}
STATES = {species: CoolProp.AbstractState("HEOS", name) for species, name in COOLPROP_NAMES.items()}
DILUTE = 100.0  # Pa, at which water is a gas at any temperature of a boiler


@dataclass(frozen=True)
class Fluid:
    density: float
    viscosity: float
    conductivity: float
    specific_heat: float

    @property
    def prandtl(self):
        return self.viscosity * self.specific_heat / self.conductivity


def _pure(species, temperature, pascals):
    state = STATES[species]
    state.update(CoolProp.PT_INPUTS, pascals, temperature + KELVIN)
    return Fluid(state.rhomass(), state.viscosity(), state.conductivity(), state.cpmass())


def water_at(temperature, pressure):
    return _pure("H2O", temperature, 1e6 * pressure)


def gas_at(gas, temperature, pressure):
    """Mix CoolProp's pure gases by the rule of Herning and Zipperer."""
    pure = [_pure(species, temperature, DILUTE) for species in STATES]
    weights = [gas[species] * sqrt(MOLAR_MASS[species]) for species in STATES]
    return Fluid(
        density=gas.density(temperature, pressure),
        viscosity=np.average([each.viscosity for each in pure], weights=weights),
        conductivity=np.average([each.conductivity for each in pure], weights=weights),
        specific_heat=1e3 * (gas.heat(temperature + 0.5) - gas.heat(temperature - 0.5)) / gas.mass,
    )


@cache
def _bordbar():
    with (Path(__file__).parents[1] / "data" / "bordbar-2014.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    tables = {"c": [], "d": []}
    for row in rows:
        tables[row["table"]].append([float(row[f"k{k}"]) for k in range(5)])
    return np.reshape(tables["c"], (4, 5, 5)), np.array(tables["d"])


def emissivity(gas, temperature, pressure, beam_length):
    """Return the weighted sum of grey gases of Bordbar et al. (2014), from RadLib's tables."""
    c, d = _bordbar()
    ratios = (gas["H2O"] / gas["CO2"]) ** np.arange(5)
    temperatures = ((temperature + KELVIN) / 1200) ** np.arange(5)
    path = (gas.share("H2O") + gas.share("CO2")) * pressure / ATMOSPHERE * beam_length
    return float((c @ ratios @ temperatures) @ (1 - np.exp(-d @ ratios * path)))


def black_body(temperature):
    return Stefan_Boltzmann * (temperature + KELVIN) ** 4


def radiation_to_black_wall(gas, temperature, wall, pressure, beam_length):
    """Return the net flux for each kelvin. The gas absorbs with the weights of the wall's temperature."""
    emitted = emissivity(gas, temperature, pressure, beam_length) * black_body(temperature)
    absorbed = emissivity(gas, wall, pressure, beam_length) * black_body(wall)
    return (emitted - absorbed) / (temperature - wall)


def zukauskas(staggered, reynolds, prandtl, a, b, rows):
    """Return the Nusselt number of plain tubes. `ht` infers the layout from the pitches, and does not cap a/b at 2."""
    if staggered:
        deep = ht.Nu_Zukauskas_Bejan(reynolds, prandtl, 20, 1.0, 2.0) * min(a / b / 2, 1.0) ** 0.2
    else:
        deep = ht.Nu_Zukauskas_Bejan(reynolds, prandtl, 20, 1.0, 1.0)
    return deep * Zukauskas_tube_row_correction(round(rows), staggered, reynolds)


def gaddis_gnielinski(staggered, reynolds, a, b):
    """Return the velocity heads that one row of a deep bank loses, as TORCHE quotes the VDI Heat Atlas."""
    narrowest_pitch = a
    if staggered and b < sqrt(2 * a + 1) / 2:
        narrowest_pitch = hypot(a / 2, b)
    laminar = 280 * pi * ((b**0.5 - 0.6) ** 2 + 0.75) / (narrowest_pitch**1.6 * (4 * a * b - pi)) / reynolds
    if staggered:
        factor = 2.5 + 1.2 / (a - 0.85) ** 1.08 + 0.4 * (b / a - 1) ** 3 - 0.01 * (a / b - 1) ** 3
        return laminar + factor * reynolds**-0.25 * (1 - exp(-(reynolds + 200) / 1000))
    factor = (0.22 + 1.2 * (1 - 0.94 / b) ** 0.6 / (a - 0.85) ** 1.3) * 10 ** (0.47 * (b / a - 1.5))
    factor += 0.03 * (a - 1) * (b - 1)
    return laminar + factor / reynolds ** (0.1 * b / a) * (1 - exp(-(reynolds + 1000) / 2000))


def vdi_finned(staggered, reynolds, prandtl, extension):
    """Return the Nusselt number of finned tubes, from `ht`'s coefficient for unit sizes and no area of fin."""
    on_the_plain_tube = ht.h_Ganguli_VDI(
        m=reynolds,
        A=1.0,
        A_min=1.0,
        A_increase=extension,
        A_fin=0.0,
        A_tube_showing=1.0,
        tube_diameter=1.0,
        fin_diameter=2.0,
        fin_thickness=1.0,
        bare_length=1.0,
        pitch_parallel=1.0,
        pitch_normal=2.0 if staggered else 1.0,
        tube_rows=4,
        rho=1.0,
        Cp=prandtl,
        mu=1.0,
        k=1.0,
        k_fin=1e6,
    )
    return on_the_plain_tube / extension


def esdu_heads(reynolds, a, b, extension, contraction, rows):
    """Return the velocity heads that staggered finned tubes lose, with the loss at the entry and the exit."""
    return ht.dP_ESDU_high_fin(1.0, 1.0, extension, contraction, 1.0, b, a, rows, rho=0.5, mu=1 / reynolds)


def schmidt_efficiency(film, diameter, height, thickness):
    """Return the efficiency of a round fin by Schmidt's equivalent straight fin, as the VDI Heat Atlas does."""
    ratio = (diameter + 2 * height) / diameter
    shape = (ratio - 1) * (1 + 0.35 * log(ratio))
    x = shape * diameter / 2 * sqrt(2 * film / (STEEL * thickness))
    return tanh(x) / x


def plain_weight(extension):
    """Return the weight of the plain tubes' formulas for small fins. The rule is the project's own, with no source."""
    return exp(-(((extension - 1) / 1.2) ** 2))


def petukhov(reynolds):
    """Return the Darcy friction factor that goes with Gnielinski's correlation."""
    return 1 / (0.790 * log(reynolds) - 1.64) ** 2


def row_view_factor(a):
    """Return Hottel's view factor from a plane to a row of tubes."""
    return 1 - sqrt(1 - 1 / a**2) + np.arctan(sqrt(a**2 - 1)) / a


class Bundle:
    """The geometry of a drawing. The fluid outside crosses the tubes `passes` times."""

    def __init__(self, drawing, usual_thickness=4.0):
        self.diameter = drawing["tube_diameter"] / 1e3
        self.bore = self.diameter - 2 * drawing.get("tube_thickness", usual_thickness) / 1e3
        self.a = drawing["transverse_pitch"] / drawing["tube_diameter"]
        self.b = drawing["longitudinal_pitch"] / drawing["tube_diameter"]
        self.length = drawing["tube_length"]
        self.wide = drawing["tubes_wide"]
        self.rows = drawing["rows"]
        self.count = self.wide * self.rows
        self.passes = drawing.get("passes", 1)
        self.circuits = drawing.get("circuits", self.wide)
        self.staggered = drawing.get("layout") == "staggered"
        self.fin_height = drawing.get("fin_height", 0.0) / 1e3
        self.fin_thickness = drawing.get("fin_thickness", 0.0) / 1e3

        shape = AirCooledExchanger(
            tube_rows=self.rows,
            tube_passes=1,
            tubes_per_row=self.wide,
            tube_length=self.length,
            tube_diameter=self.diameter,
            pitch_normal=self.a * self.diameter,
            pitch_parallel=self.b * self.diameter,
            fin_height=self.fin_height,
            fin_thickness=self.fin_thickness,
            fin_interval=drawing.get("fin_pitch", 1e3) / 1e3,
        )
        self.area = shape.A
        self.fin_area = shape.A_fin
        self.extension = shape.A_increase
        self.inside_area = pi * self.bore * self.length * self.count
        self.front = self.wide * self.a * self.diameter * self.length / self.passes
        self.narrowest = (shape.A_min if self.staggered else shape.A_normal_per_bundle) / self.passes
        self.wall = self.area * ht.R_cylinder(self.bore, self.diameter, STEEL, self.length * self.count)

    @property
    def beam_length(self):
        box = self.front * self.rows * self.b * self.diameter
        tubes = pi / 4 * self.diameter**2 * self.length * self.count
        return 3.6 * (box - tubes) / self.area

    def across(self, flow, fluid):
        """Return the velocity, the film coefficient and the loss of one pass outside the tubes."""
        velocity = flow / fluid.density / self.narrowest
        reynolds = fluid.density * velocity * self.diameter / fluid.viscosity
        nusselt = zukauskas(self.staggered, reynolds, fluid.prandtl, self.a, self.b, self.rows)
        heads = self.rows * gaddis_gnielinski(self.staggered, reynolds, self.a, self.b)
        if self.fin_height:
            weight = plain_weight(self.extension)
            finned = vdi_finned(self.staggered, reynolds, fluid.prandtl, self.extension)
            nusselt = weight * nusselt + (1 - weight) * finned
            heads = weight * heads + (1 - weight) * self._finned_heads(reynolds)
        return velocity, nusselt * fluid.conductivity / self.diameter, heads * fluid.density * velocity**2 / 2

    def _finned_heads(self, reynolds):
        shape = reynolds, self.a, self.b, self.extension, self.narrowest / self.front
        entry = esdu_heads(*shape, rows=0)
        friction = esdu_heads(*shape, rows=self.rows) - entry
        if not self.staggered:
            friction *= gaddis_gnielinski(False, *shape[:3]) / gaddis_gnielinski(True, *shape[:3])
        return entry + friction

    def inside(self, flow, fluid):
        """Return the velocity, the film coefficient and the loss in one tube that carries this flow."""
        velocity = flow / fluid.density / (pi / 4 * self.bore**2)
        reynolds = fluid.density * velocity * self.bore / fluid.viscosity
        friction = petukhov(reynolds)
        film = ht.turbulent_Gnielinski(reynolds, fluid.prandtl, friction) * fluid.conductivity / self.bore
        heads = friction * self.length / self.bore + HEADS_AT_TUBE_ENDS
        return velocity, film, heads * fluid.density * velocity**2 / 2

    def surface_efficiency(self, film):
        if not self.fin_height:
            return 1.0
        fin = schmidt_efficiency(film, self.diameter, self.fin_height, self.fin_thickness)
        return 1 - (1 - fin) * self.fin_area / self.area


@dataclass(frozen=True)
class Ends:
    """The temperatures at the ends of a surface."""

    gas_in: float
    gas_out: float
    cold_in: float
    cold_out: float

    @property
    def gas(self):
        return (self.gas_in + self.gas_out) / 2

    @property
    def cold(self):
        return (self.cold_in + self.cold_out) / 2

    def approach(self, arrangement="counter"):
        if arrangement == "parallel":
            return self.gas_out - self.cold_out
        return min(self.gas_in - self.cold_out, self.gas_out - self.cold_in)

    def mean_difference(self, arrangement="counter", passes=1):
        """Return the mean difference. "cross" mixes the gas, and "passes" mixes the cold stream in each pass."""
        if arrangement in ("counter", "parallel"):
            return ht.LMTD(self.gas_in, self.gas_out, self.cold_in, self.cold_out, arrangement == "counter")
        mixed = self.gas_in - self.gas_out
        unmixed = self.cold_out - self.cold_in
        if arrangement == "passes":
            mixed, unmixed = unmixed, mixed
        else:
            passes = 1
        ratio = unmixed / mixed

        def effectiveness(ntu):
            one = ht.temperature_effectiveness_basic(ratio, ntu / passes, "crossflow, mixed 1")
            x = ((1 - ratio * one) / (1 - one)) ** passes
            return (x - 1) / (x - ratio)

        wanted = mixed / (self.gas_in - self.cold_in)
        return mixed / brentq(lambda ntu: effectiveness(ntu) - wanted, 1e-3, 20, xtol=1e-12)


def _cleanliness(drawing, clean_resistance, u):
    return 100 * clean_resistance / (1 / u - drawing.get("fouling", 0.0))


def _radiation(gas, temperature, wall, pressure, beam_length):
    """Return the coefficient to grey tubes, which take Hottel's (1 + ε)/2 of what black tubes would."""
    return (1 + TUBE_EMISSIVITY) / 2 * radiation_to_black_wall(gas, temperature, wall, pressure, beam_length)


def water_tubes(drawing, gas, pressure, ends, ua, water=None, water_flow=0.0):
    """Return the results of a surface with the gas outside, and the resistance from its outer wall to the water.

    `ua` is in kW/K. Without `water`, the tubes boil.
    """
    bundle = Bundle(drawing)
    velocity, convection, loss = bundle.across(gas.mass, gas_at(gas, ends.gas, pressure))
    radiation = _radiation(gas, ends.gas, ends.cold, pressure, bundle.beam_length)
    inside = BOILING_FILM
    if water is not None:
        _, inside, _ = bundle.inside(water_flow / bundle.circuits, water)

    outside = convection + radiation
    behind = bundle.wall + bundle.area / bundle.inside_area / inside
    clean = 1 / (bundle.surface_efficiency(outside) * outside) + behind
    u = 1e3 * ua / bundle.area
    results = {
        "area": bundle.area,
        "tubes": bundle.count,
        "gas_flow": gas.mass,
        "gas_velocity": velocity,
        "draught_loss": loss,
        "h_convection": convection,
        "h_radiation": radiation,
        "h_inside": inside,
        "u": u,
        "cleanliness": _cleanliness(drawing, clean, u),
    }
    return results, behind


def wall_temperatures(ends, arrangement, share):
    """Return a wall's temperatures where the cold stream enters and leaves. It lies `share` of the way to the gas."""
    at_inlet, at_outlet = ends.gas_out, ends.gas_in
    if arrangement == "parallel":
        at_inlet, at_outlet = ends.gas_in, ends.gas_out
    return ends.cold_in + share * (at_inlet - ends.cold_in), ends.cold_out + share * (at_outlet - ends.cold_out)


def air_tubes(drawing, gas, air, pressure, ends, duty):
    """Return the results of an air heater, which has the gas inside its tubes. The duty is in kW."""
    bundle = Bundle(drawing, usual_thickness=2.5)
    air_fluid = gas_at(air, ends.cold, pressure)
    air_velocity, convection, loss_of_a_pass = bundle.across(air.mass, air_fluid)
    duct_velocity = air.volume(ends.cold, pressure) / bundle.front
    loss_of_a_turn = HEADS_IN_A_TURN * air_fluid.density * duct_velocity**2 / 2
    gas_velocity, inside, draught_loss = bundle.inside(gas.mass / bundle.count, gas_at(gas, ends.gas, pressure))
    beam_length = 3.6 * (pi / 4 * bundle.bore**2) / (pi * bundle.bore)
    radiation = _radiation(gas, ends.gas, (ends.gas + ends.cold) / 2, pressure, beam_length)

    arrangement = "parallel" if drawing.get("arrangement") == "parallel" else "passes"
    clean = 1 / convection + bundle.wall + bundle.area / bundle.inside_area / (inside + radiation)
    u = 1e3 * duty / bundle.area / ends.mean_difference(arrangement, bundle.passes)
    return {
        "area": bundle.area,
        "tubes": bundle.count,
        "gas_flow": gas.mass,
        "air_flow": air.mass,
        "approach": ends.approach(arrangement),
        "gas_velocity": gas_velocity,
        "air_velocity": air_velocity,
        "draught_loss": draught_loss,
        "air_loss": bundle.passes * loss_of_a_pass + (bundle.passes - 1) * loss_of_a_turn,
        "h_convection": convection,
        "h_radiation": radiation,
        "h_inside": inside,
        "u": u,
        "cleanliness": _cleanliness(drawing, clean, u),
        "metal_temperature": max(wall_temperatures(ends, arrangement, u / convection)),
        "wall_temperature": wall_temperatures(ends, arrangement, u * (1 / convection + bundle.wall))[0],
    }
