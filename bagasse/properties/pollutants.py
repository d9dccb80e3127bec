"""The concentration of a pollutant: its mass in a normal volume, and its correction to a permit's reference."""

from bagasse.properties.algebra import Expr
from bagasse.properties.constants import ATOMIC_MASS, NORMAL_VOLUME
from bagasse.properties.gas import MOLAR_MASS

OXYGEN_IN_AIR = 0.21  # by volume, as permits round it
USUAL_REFERENCE = {"O2": 0.06, "CO2": 0.12}
"""The shares of the dry gas at which a corrected reading is held, whatever reference it was typed at."""

_MOLAR_MASS = MOLAR_MASS | {"NO2": ATOMIC_MASS["N"] + 2 * ATOMIC_MASS["O"]}


def normal_density(species: str) -> float:
    """Return the density of an ideal gas at 0 °C and 101.325 kPa, in kg/m³. That is also its mg/Nm³ for each ppm.

    >>> round(normal_density("NO2"), 3)
    2.053
    """
    return _MOLAR_MASS[species] / NORMAL_VOLUME


def oxygen_correction(oxygen: Expr, reference: Expr) -> Expr:
    """Return the factor that takes a concentration from one O₂ to a reference O₂. Both are fractions of the dry gas.

    >>> round(oxygen_correction(0.11, 0.06), 3)
    1.5
    """
    return (OXYGEN_IN_AIR - reference) / (OXYGEN_IN_AIR - oxygen)


def co2_correction(co2: Expr, reference: Expr) -> Expr:
    """Return the factor that takes a concentration from one CO₂ to a reference CO₂.

    >>> round(co2_correction(0.15, 0.12), 3)
    0.8
    """
    return reference / co2
