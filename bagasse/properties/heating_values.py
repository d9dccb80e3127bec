"""Published correlations for a fuel's heating value.

Each takes the fuel as received, in % by mass, and returns kJ/kg as received.
"""

from collections.abc import Callable
from typing import NamedTuple

from bagasse.properties.algebra import Expr

HEATING_VALUES = ("lhv", "hhv", "dry_hhv")


class AsReceived(NamedTuple):
    """A fuel as received, in % by mass."""

    carbon: Expr
    hydrogen: Expr
    oxygen: Expr
    sulfur: Expr
    ash: Expr
    moisture: Expr
    brix: Expr
    nitrogen: Expr = 0.0


def don(f: AsReceived) -> Expr:
    """Don's gross value of bagasse, as given by Wienese.

    >>> round(don(AsReceived(0, 0, 0, 0, ash=4, moisture=50, brix=2)), 2)
    8956.02
    """
    return 19605 - 196.05 * f.moisture - 31.14 * f.brix - 196.05 * f.ash


def south_africa_old(f: AsReceived) -> Expr:
    """The net value long used in South Africa: at 20 °C, with hydrogen on dry matter (Wienese)."""
    return 18309 - 207.63 * f.moisture - 31.14 * f.brix - 196.05 * f.ash


def south_africa_new(f: AsReceived) -> Expr:
    """Wienese's net value: at 25 °C, with hydrogen on dry, ash-free matter."""
    return 18260 - 207.01 * f.moisture - 31.14 * f.brix - 182.60 * f.ash


def mendeleev(f: AsReceived) -> Expr:
    """Mendeleev's net value in the rounded form of the steam conditions study."""
    return 338 * f.carbon + 1025 * f.hydrogen - 108.5 * (f.oxygen - f.sulfur) - 25 * f.moisture


def mendeleev_barroso(f: AsReceived) -> Expr:
    """Mendeleev's net value as Eq. 13 of Barroso et al., with the 9·H that the print lacks."""
    return 339.15 * f.carbon + 1256.10 * f.hydrogen - 108.86 * f.oxygen - 25.12 * (9 * f.hydrogen + f.moisture)


def dulong(f: AsReceived) -> Expr:
    """Wienese's variant of Dulong's gross value, for coal; he puts it within 5 %."""
    return 327.78 * f.carbon + 1417.91 * f.hydrogen + 92.66 * f.sulfur


def dulong_standard(f: AsReceived) -> Expr:
    """Dulong's gross value of coal in its usual form, where the fuel's oxygen has already burnt some hydrogen."""
    return 338.2 * f.carbon + 1442.8 * (f.hydrogen - f.oxygen / 8) + 94.2 * f.sulfur


def channiwala_parikh(f: AsReceived) -> Expr:
    """Channiwala and Parikh's gross value, for any solid, liquid or gaseous fuel."""
    return (
        349.1 * f.carbon + 1178.3 * f.hydrogen + 100.5 * f.sulfur - 103.4 * f.oxygen - 15.1 * f.nitrogen - 21.1 * f.ash
    )


LIKELY = 0.12  # a true heating value is within this share of Channiwala and Parikh's; a slip of basis or unit is not
CORRELATIONS: dict[str, dict[str, Callable[[AsReceived], Expr]]] = {
    "don": {"hhv": don},
    "south-africa-old": {"lhv": south_africa_old, "hhv": don},
    "south-africa-new": {"lhv": south_africa_new, "hhv": don},
    "mendeleev": {"lhv": mendeleev},
    "mendeleev-barroso": {"lhv": mendeleev_barroso},
    "dulong": {"hhv": dulong},
    "dulong-standard": {"hhv": dulong_standard},
    "channiwala-parikh": {"hhv": channiwala_parikh},
}
FOR_BAGASSE = ("don", "south-africa-old", "south-africa-new")  # these take brix, and no analysis
FOR_COAL = ("dulong", "dulong-standard")
