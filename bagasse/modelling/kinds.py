"""The kinds of value: the unit that users see each in, and the one that the model holds it in."""

from dataclasses import dataclass, replace
from typing import Any

from bagasse.properties.constants import ZERO_CELSIUS
from bagasse.terms.translation import N_


@dataclass(frozen=True)
class Kind:
    """A kind of value. Users see it in `unit`; the model holds value·scale + offset.

    The model's units are K, MPa, kg/s, kmol/s, kJ, kW, m and fractions, with Pa for draught.

    `needs_unit` is true if a number without a unit is refused, and `examples` lists some units for
    messages. `by` says whether a share is by "mass" or by "volume". `basis` says what it is a share
    of: "dry", "wet", "lhv" or "hhv", or "any" if the case reader converts between bases.

    A concentration names its `substance`, such as "CO". If it is corrected to a reference, `corrected_by` is
    "O2" or "CO2".
    """

    label: str
    unit: str
    scale: float = 1.0
    offset: float = 0.0
    needs_unit: bool = False
    examples: str = ""
    by: str = ""
    basis: str = ""
    substance: str = ""
    corrected_by: str = ""

    def to_model(self, value: Any) -> Any:
        """Convert a number, an array or an expression from the users' unit to the model's."""
        return value * self.scale + self.offset

    def from_model(self, value: Any) -> Any:
        """Convert a number, an array or an expression from the model's unit to the users'."""
        return (value - self.offset) / self.scale


TEMPERATURE = Kind(N_("temperature"), "°C", offset=ZERO_CELSIUS, examples=N_("°C, K or °F"))
DIFFERENCE = Kind(N_("temperature difference"), "K", examples="K")
PRESSURE = Kind(N_("pressure"), "MPa", needs_unit=True, examples=N_("MPa, bar, barg, kPa, psig or kg/cm2(g)"))
AMBIENT_PRESSURE = Kind(N_("pressure"), "MPa", needs_unit=True, examples=N_("kPa, mbar, mmHg, inHg or psia"))
PRESSURE_DROP = Kind(N_("pressure drop"), "MPa", needs_unit=True, examples=N_("MPa, bar, kPa, mmWC or psi"))
FLOW = Kind(N_("mass flow"), "kg/s", needs_unit=True, examples=N_("t/h, kg/s or lb/h"))
MASS_FLUX = Kind(N_("mass flux"), "kg/m² s", examples="kg/m2 s")
VOLUME_FLOW = Kind(N_("actual volume flow"), "m³/s", needs_unit=True, examples=N_("m3/s, m3/h or acfm"))
NORMAL_FLOW = Kind(N_("normal volume flow"), "m³/s", needs_unit=True, examples=N_("Nm3/s, Nm3/h or scfm"))
DENSITY = Kind(N_("density"), "kg/m³", examples=N_("kg/m3 or lb/ft3"))
LENGTH = Kind(N_("length"), "m", examples=N_("m or ft"))
SHORT = Kind(N_("length"), "mm", 1e-3, examples=N_("mm or in"))
VELOCITY = Kind(N_("velocity"), "m/s", examples=N_("m/s or ft/s"))
DRAUGHT = Kind(N_("draught"), "Pa", examples=N_("Pa, mbar, mmWC or inWC"))

PERCENT = Kind(N_("percentage"), "%", 0.01, examples="%")
OF_LHV = Kind(N_("share of the LHV"), "%", 0.01, examples="%", basis="lhv")
OF_HHV = Kind(N_("share of the HHV"), "%", 0.01, examples="%", basis="hhv")
MASS_SHARE = Kind(N_("share by mass"), "%", 0.01, examples="%", by="mass")
DRYNESS = Kind(N_("dry share of steam"), "%", 0.01, examples="%", by="mass", basis="dry")
ANALYSIS = Kind(
    N_("share of the fuel by mass"), "%", 0.01, examples=N_("%, % dry or % as fired"), by="mass", basis="any"
)
AS_RECEIVED = Kind(N_("share of the wet fuel by mass"), "%", 0.01, examples="%", by="mass", basis="wet")
MOISTURE = Kind(N_("moisture"), "%", 0.01, examples=N_("%, or % dry basis"), by="mass", basis="wet")
DRY_GAS = Kind(N_("share of the dry gas by volume"), "%", 0.01, examples=N_("%, or % wet"), by="volume", basis="dry")
WET_GAS = Kind(N_("share of the wet gas by volume"), "%", 0.01, examples="%", by="volume", basis="wet")
DUST = "dust"  # the one substance that is no gas


def reading_of(substance: str, basis: str = "dry", corrected_by: str = "") -> Kind:
    """Return the kind of a reading of a pollutant. A gas is read in ppm by volume, and dust in mg/Nm³."""
    if substance == DUST:
        label = N_("concentration of dust")
        kind = Kind(label, "mg/Nm³", 1e-6, examples=N_("mg/Nm3, g/Nm3 or gr/dscf"))
    elif basis == "dry":
        label = N_("concentration in the dry gas by volume")
        kind = Kind(label, "ppm", 1e-6, examples=N_("ppm, % or mg/Nm3"), by="volume")
    else:
        label = N_("concentration in the wet gas by volume")
        kind = Kind(label, "ppm", 1e-6, examples=N_("ppm or %"), by="volume")
    return replace(kind, basis=basis, substance=substance, corrected_by=corrected_by)


def emission_of(substance: str) -> Kind:
    """Return the kind of a pollutant's concentration at a permit's reference."""
    label = N_("concentration at the reference")
    examples = N_("mg/Nm3, g/Nm3 or gr/dscf")
    return Kind(label, "mg/Nm³", 1e-6, examples=examples, by="volume", basis="dry", substance=substance)


PPM = reading_of("CO")
WET_PPM = reading_of("CO", "wet")
EMITTED_FLOW = Kind(N_("mass flow of a pollutant"), "kg/s", needs_unit=True, examples=N_("kg/h, g/s or lb/h"))
EMITTED_PER_HEAT = Kind(N_("mass for each unit of heat"), "g/GJ", 1e-9, examples=N_("g/GJ or lb/MMBtu"), basis="hhv")
HUMIDITY = Kind(N_("relative humidity"), "%", 0.01, examples=N_("%, or kg/kg for a humidity ratio"))
HUMIDITY_RATIO = Kind(N_("humidity ratio"), "kg/kg", examples=N_("kg/kg, g/kg or gr/lb"), by="mass", basis="dry")
ON_CANE = Kind(N_("share of the cane by mass"), "%", 0.01, examples=N_("% or kg/t"), by="mass", basis="wet")
DRY_ON_CANE = Kind(N_("share of the cane by mass"), "%", 0.01, examples=N_("% or kg/t"), by="mass", basis="dry")
PER_CANE = Kind(N_("mass for each tonne of cane"), "kg/t", 1e-3, examples=N_("kg/t, or % of the cane"), by="mass")
MASS_RATIO = Kind(N_("ratio of masses"), "kg/kg", examples=N_("kg/kg, t/t or lb/lb"), by="mass", basis="wet")

# There are three kinds of power, because one mill may show heat in Btu/h, electricity in kW and its drives in hp.
POWER = Kind(N_("heat flow"), "kW", examples=N_("kW, MW, kcal/h or Btu/h"))
SHAFT_POWER = Kind(N_("power"), "kW", examples=N_("kW or MW"))
MACHINE_POWER = Kind(N_("power"), "kW", examples=N_("kW, MW or hp"))  # of a drive, a fan or a pump
POWERS = (POWER, SHAFT_POWER, MACHINE_POWER)
ENERGY = Kind(N_("specific energy"), "kJ/kg", examples=N_("kJ/kg, MJ/kg, kcal/kg or Btu/lb"), basis="wet")
DRY_ENERGY = Kind(
    N_("specific energy of dry matter"), "kJ/kg", examples=N_("kJ/kg, MJ/kg, kcal/kg or Btu/lb"), basis="dry"
)
YIELD = Kind(N_("specific energy"), "kWh/t", 3.6, examples="kWh/t")
SPECIFIC_HEAT = Kind(N_("specific heat or entropy"), "kJ/kg K", examples=N_("kJ/kg K or kcal/kg K"))
HEAT_BY_VOLUME = Kind(N_("heat release by volume"), "kW/m³", examples=N_("kW/m3, MW/m3 or kcal/h m3"))
HEAT_BY_AREA = Kind(N_("heat release by area"), "kW/m²", examples=N_("kW/m2, MW/m2 or kcal/h m2"))
AREA = Kind(N_("area"), "m²", examples=N_("m2 or ft2"))
VOLUME = Kind(N_("volume"), "m³", examples=N_("m3 or ft3"))
COEFFICIENT = Kind(N_("heat transfer coefficient"), "W/m² K", 1e-3, examples=N_("W/m2K or kcal/h m2 K"))
VOLUME_COEFFICIENT = Kind(N_("volumetric coefficient"), "W/m³ K", 1e-3, examples="W/m3K")
RESISTANCE = Kind(N_("fouling resistance"), "m² K/W", 1e3, examples="m2K/W")
VOLUME_RESISTANCE = Kind(N_("volumetric resistance"), "m³ K/W", 1e3, examples="m3K/W")
HOURS = Kind(N_("time"), "h", examples=N_("h or days"))
PER_TONNE = Kind(N_("plain number"), "per t", examples=N_("no unit"))
PER_MWH = Kind(N_("plain number"), "per MWh", examples=N_("no unit, and the price of a MWh, which is 1,000 kWh"))
NUMBER = Kind(N_("plain number"), "", examples=N_("no unit"))
WORD = Kind(N_("word"), "")


def difference_of(kind: Kind) -> Kind:
    """Return the kind of a difference between two values of a kind. It has no offset, and is never gauge."""
    if kind == TEMPERATURE:
        return DIFFERENCE
    if kind in (PRESSURE, AMBIENT_PRESSURE):
        return PRESSURE_DROP
    return kind
