"""The kinds of value: the unit that users see each in, and the one that the model holds it in."""

from dataclasses import dataclass
from typing import Any

from bagasse.properties.constants import ZERO_CELSIUS


@dataclass(frozen=True)
class Kind:
    """A kind of value. Users see it in `unit`; the model holds value·scale + offset.

    The model's units are K, MPa, kg/s, kmol/s, kJ, kW, m and fractions, with Pa for draught. `by` says whether a share
    is by "mass" or by "volume", and `basis` what it is of: "dry", "wet", "lhv", "hhv", or "any"
    where the case reader converts between them.
    """

    label: str
    unit: str
    scale: float = 1.0
    offset: float = 0.0
    needs_unit: bool = False
    examples: str = ""
    by: str = ""
    basis: str = ""

    def to_model(self, value: Any) -> Any:
        return value * self.scale + self.offset

    def from_model(self, value: Any) -> Any:
        return (value - self.offset) / self.scale

    def show(self, value: float, digits: int = 4) -> str:
        """A value with its unit, for a message."""
        value = 0.0 if abs(value) < 1e-12 else value  # the dust of a solution
        number = f"{value:.0f}" if 10 ** (digits - 1) <= abs(value) < 1e9 else f"{value + 0.0:.{digits}g}"
        return f"{number} {self.unit}".strip()


TEMPERATURE = Kind("temperature", "°C", offset=ZERO_CELSIUS, examples="°C, K or °F")
DIFFERENCE = Kind("temperature difference", "K", examples="K")
PRESSURE = Kind("pressure", "MPa", needs_unit=True, examples="MPa, bar, barg, kPa, psig or kg/cm2(g)")
AMBIENT_PRESSURE = Kind("pressure", "MPa", needs_unit=True, examples="kPa, mbar, mmHg, inHg or psia")
PRESSURE_DROP = Kind("pressure drop", "MPa", needs_unit=True, examples="MPa, bar, kPa, mmWC or psi")
FLOW = Kind("mass flow", "kg/s", needs_unit=True, examples="t/h, kg/s or lb/h")
VOLUME_FLOW = Kind("actual volume flow", "m³/s", needs_unit=True, examples="m3/s, m3/h or acfm")
NORMAL_FLOW = Kind("normal volume flow", "m³/s", needs_unit=True, examples="Nm3/s, Nm3/h or scfm")
LENGTH = Kind("length", "m", examples="m or ft")
SHORT = Kind("length", "mm", 1e-3, examples="mm or in")
VELOCITY = Kind("velocity", "m/s", examples="m/s or ft/s")
DRAUGHT = Kind("draught", "Pa", examples="Pa, mbar, mmWC or inWC")

PERCENT = Kind("percentage", "%", 0.01, examples="%")
OF_LHV = Kind("share of the LHV", "%", 0.01, examples="%", basis="lhv")
OF_HHV = Kind("share of the HHV", "%", 0.01, examples="%", basis="hhv")
MASS_SHARE = Kind("share by mass", "%", 0.01, examples="%", by="mass")
DRYNESS = Kind("dry share of steam", "%", 0.01, examples="%", by="mass", basis="dry")
ANALYSIS = Kind("share of the fuel by mass", "%", 0.01, examples="%, % dry or % as fired", by="mass", basis="any")
AS_RECEIVED = Kind("share of the wet fuel by mass", "%", 0.01, examples="%", by="mass", basis="wet")
MOISTURE = Kind("moisture", "%", 0.01, examples="%, or % dry basis", by="mass", basis="wet")
DRY_GAS = Kind("share of the dry gas by volume", "%", 0.01, examples="%, or % wet", by="volume", basis="dry")
WET_GAS = Kind("share of the wet gas by volume", "%", 0.01, examples="%", by="volume", basis="wet")
PPM = Kind("concentration in the dry gas by volume", "ppm", 1e-6, examples="ppm, % or mg/Nm3", by="volume", basis="dry")
WET_PPM = Kind("concentration in the wet gas by volume", "ppm", 1e-6, examples="ppm or %", by="volume", basis="wet")
HUMIDITY = Kind("relative humidity", "%", 0.01, examples="%, or kg/kg for a humidity ratio")
HUMIDITY_RATIO = Kind("humidity ratio", "kg/kg", examples="kg/kg, g/kg or gr/lb", by="mass", basis="dry")
ON_CANE = Kind("share of the cane by mass", "%", 0.01, examples="% or kg/t", by="mass", basis="wet")
DRY_ON_CANE = Kind("share of the cane by mass", "%", 0.01, examples="% or kg/t", by="mass", basis="dry")
PER_CANE = Kind("mass for each tonne of cane", "kg/t", 1e-3, examples="kg/t, or % of the cane", by="mass")
MASS_RATIO = Kind("ratio of masses", "kg/kg", examples="kg/kg, t/t or lb/lb", by="mass", basis="wet")

POWER = Kind("heat flow", "kW", examples="kW, MW, kcal/h or Btu/h")
SHAFT_POWER = Kind("power", "kW", examples="kW or MW")
ENERGY = Kind("specific energy", "kJ/kg", examples="kJ/kg, MJ/kg, kcal/kg or Btu/lb", basis="wet")
DRY_ENERGY = Kind("specific energy of dry matter", "kJ/kg", examples="kJ/kg, MJ/kg, kcal/kg or Btu/lb", basis="dry")
YIELD = Kind("specific energy", "kWh/t", 3.6, examples="kWh/t")
SPECIFIC_HEAT = Kind("specific heat or entropy", "kJ/kg K", examples="kJ/kg K or kcal/kg K")
HEAT_BY_VOLUME = Kind("heat release by volume", "kW/m³", examples="kW/m3, MW/m3 or kcal/h m3")
HEAT_BY_AREA = Kind("heat release by area", "kW/m²", examples="kW/m2, MW/m2 or kcal/h m2")
AREA = Kind("area", "m²", examples="m2 or ft2")
VOLUME = Kind("volume", "m³", examples="m3 or ft3")
COEFFICIENT = Kind("heat transfer coefficient", "W/m² K", 1e-3, examples="W/m2K or kcal/h m2 K")
VOLUME_COEFFICIENT = Kind("volumetric coefficient", "W/m³ K", 1e-3, examples="W/m3K")
RESISTANCE = Kind("fouling resistance", "m² K/W", 1e3, examples="m2K/W")
VOLUME_RESISTANCE = Kind("volumetric resistance", "m³ K/W", 1e3, examples="m3K/W")
HOURS = Kind("time", "h", examples="h or days")
PER_TONNE = Kind("plain number", "per t", examples="no unit")
PER_MWH = Kind("plain number", "per MWh", examples="no unit, and the price of a MWh, which is 1,000 kWh")
NUMBER = Kind("plain number", "", examples="no unit")
WORD = Kind("word", "")


def difference_of(kind: Kind) -> Kind:
    """Return the kind of a difference between two values of a kind. It has no offset, and is never gauge."""
    if kind == TEMPERATURE:
        return DIFFERENCE
    if kind in (PRESSURE, AMBIENT_PRESSURE):
        return PRESSURE_DROP
    return kind
