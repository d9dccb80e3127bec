"""Water and steam by IAPWS-IF97, regions 1, 2 and 4, in algebraic form.

Temperatures are in K, pressures in MPa, enthalpies in kJ/kg and entropies in kJ/kg K.
Liquid holds from 0 to 350 °C, and steam up to 800 °C and 16 MPa. The examples are the
standard's own verification values.
"""

from collections import defaultdict
from functools import cache

from bagasse.properties.algebra import Expr, log, polynomial, sqrt
from bagasse.properties.constants import P0, T0
from bagasse.solving.formula import formula

_R = 0.461526  # kJ/kg K
_Terms = tuple[tuple[int, int, float], ...]

# The standard's (I, J, n) for the dimensionless Gibbs energy, Σ n·xᴵ·yᴶ.
_LIQUID = (
    (0, -2, 0.14632971213167), (0, -1, -0.84548187169114), (0, 0, -3.756360367204), (0, 1, 3.3855169168385),
    (0, 2, -0.95791963387872), (0, 3, 0.15772038513228), (0, 4, -0.016616417199501),
    (0, 5, 0.00081214629983568), (1, -9, 0.00028319080123804), (1, -7, -0.00060706301565874),
    (1, -1, -0.018990068218419), (1, 0, -0.032529748770505), (1, 1, -0.021841717175414),
    (1, 3, -5.283835796993e-05), (2, -3, -0.00047184321073267), (2, 0, -0.00030001780793026),
    (2, 1, 4.7661393906987e-05), (2, 3, -4.4141845330846e-06), (2, 17, -7.2694996297594e-16),
    (3, -4, -3.1679644845054e-05), (3, 0, -2.8270797985312e-06), (3, 6, -8.5205128120103e-10),
    (4, -5, -2.2425281908e-06), (4, -2, -6.5171222895601e-07), (4, 10, -1.4341729937924e-13),
    (5, -8, -4.0516996860117e-07), (8, -11, -1.2734301741641e-09), (8, -6, -1.7424871230634e-10),
    (21, -29, -6.8762131295531e-19), (23, -31, 1.4478307828521e-20), (29, -38, 2.6335781662795e-23),
    (30, -39, -1.1947622640071e-23), (31, -40, 1.8228094581404e-24), (32, -41, -9.3537087292458e-26),
)  # fmt: skip
_STEAM_IDEAL = (
    (0, 0, -9.6927686500217), (0, 1, 10.086655968018), (0, -5, -0.005608791128302),
    (0, -4, 0.071452738081455), (0, -3, -0.40710498223928), (0, -2, 1.4240819171444),
    (0, -1, -4.383951131945), (0, 2, -0.28408632460772), (0, 3, 0.021268463753307),
)  # fmt: skip
_STEAM_RESIDUAL = (
    (1, 0, -0.0017731742473213), (1, 1, -0.017834862292358), (1, 2, -0.045996013696365),
    (1, 3, -0.057581259083432), (1, 6, -0.05032527872793), (2, 1, -3.3032641670203e-05),
    (2, 2, -0.00018948987516315), (2, 4, -0.0039392777243355), (2, 7, -0.043797295650573),
    (2, 36, -2.6674547914087e-05), (3, 0, 2.0481737692309e-08), (3, 1, 4.3870667284435e-07),
    (3, 3, -3.227767723857e-05), (3, 6, -0.0015033924542148), (3, 35, -0.040668253562649),
    (4, 1, -7.8847309559367e-10), (4, 2, 1.2790717852285e-08), (4, 3, 4.8225372718507e-07),
    (5, 7, 2.2922076337661e-06), (6, 3, -1.6714766451061e-11), (6, 16, -0.0021171472321355),
    (6, 35, -23.895741934104), (7, 0, -5.905956432427e-18), (7, 11, -1.2621808899101e-06),
    (7, 25, -0.038946842435739), (8, 8, 1.1256211360459e-11), (8, 36, -8.2311340897998),
    (9, 13, 1.9809712802088e-08), (10, 4, 1.0406965210174e-19), (10, 10, -1.0234747095929e-13),
    (10, 14, -1.0018179379511e-09), (16, 29, -8.0882908646985e-11), (16, 50, 0.10693031879409),
    (18, 57, -0.33662250574171), (20, 20, 8.9185845355421e-25), (20, 35, 3.0629316876232e-13),
    (20, 48, -4.2002467698208e-06), (21, 21, -5.9056029685639e-26), (22, 53, 3.7826947613457e-06),
    (23, 39, -1.2768608934681e-15), (24, 26, 7.3087610595061e-29), (24, 40, 5.5414715350778e-17),
    (24, 58, -9.436970724121e-07),
)  # fmt: skip
_SATURATION = (
    1167.0521452767, -724213.16703206, -17.073846940092, 12020.82470247, -3232555.0322333,
    14.91510861353, -4823.2657361591, 405113.40542057, -0.23855557567849, 650.17534844798,
)  # fmt: skip


@cache
def _by_power(terms: _Terms, slope: bool) -> dict[int, dict[int, float]]:
    grouped: dict[int, dict[int, float]] = defaultdict(dict)
    for i, j, n in terms:
        if not slope:
            grouped[j][i] = n
        elif j:
            grouped[j - 1][i] = n * j
    return grouped


def _series(terms: _Terms, x: Expr, y: Expr, slope: bool = False) -> Expr:
    """Σ n·xᴵ·yᴶ, or its slope in y. The pressure sums are inside, as they seldom change in a solve."""
    return polynomial({j: polynomial(row, x) for j, row in _by_power(terms, slope).items()}, y)


@formula
def _liquid_gamma(temperature: Expr, pressure: Expr) -> Expr:
    return _series(_LIQUID, 7.1 - pressure / 16.53, 1386 / temperature - 1.222)


@formula
def _steam_gamma(temperature: Expr, pressure: Expr) -> Expr:
    tau = 540 / temperature
    return log(pressure) + _series(_STEAM_IDEAL, 1.0, tau) + _series(_STEAM_RESIDUAL, pressure, tau - 0.5)


@formula
def liquid_enthalpy(temperature: Expr, pressure: Expr) -> Expr:
    """Region 1: h = R·T·τ·∂γ/∂τ.

    >>> round(liquid_enthalpy(500.0, 3.0), 6)
    975.542239
    """
    return _R * 1386 * _series(_LIQUID, 7.1 - pressure / 16.53, 1386 / temperature - 1.222, slope=True)


def liquid_entropy(temperature: Expr, pressure: Expr) -> Expr:
    """Region 1: s = h/T − R·γ.

    >>> round(liquid_entropy(500.0, 3.0), 8)
    2.58041912
    """
    return liquid_enthalpy(temperature, pressure) / temperature - _R * _liquid_gamma(temperature, pressure)


def compressed_enthalpy(temperature: Expr, entropy: Expr, pressure: Expr) -> Expr:
    """Of liquid at this temperature and entropy, once it is pumped to a pressure with no loss.

    It warms by a few kelvin at most, so two terms of h(s) from that temperature miss under 0.01 % of the work.
    """
    gained = entropy - liquid_entropy(temperature, pressure)
    return liquid_enthalpy(temperature, pressure) + temperature * gained * (1 + gained / (2 * 4.3))


@formula
def steam_enthalpy(temperature: Expr, pressure: Expr) -> Expr:
    """Region 2: h = R·T·τ·∂γ/∂τ.

    >>> round(steam_enthalpy(700.0, 0.0035), 5)
    3335.68375
    """
    tau = 540 / temperature
    ideal = _series(_STEAM_IDEAL, 1.0, tau, slope=True)
    return _R * 540 * (ideal + _series(_STEAM_RESIDUAL, pressure, tau - 0.5, slope=True))


def steam_entropy(temperature: Expr, pressure: Expr) -> Expr:
    """Region 2: s = h/T − R·γ.

    >>> round(steam_entropy(700.0, 0.0035), 7)
    10.1749996
    """
    return steam_enthalpy(temperature, pressure) / temperature - _R * _steam_gamma(temperature, pressure)


@formula
def saturation_pressure(temperature: Expr) -> Expr:
    """Region 4, from the triple to the critical point.

    >>> round(saturation_pressure(500.0), 8)
    2.63889776
    """
    n1, n2, n3, n4, n5, n6, n7, n8, n9, n10 = _SATURATION
    theta = temperature + n9 / (temperature - n10)
    a = (theta + n1) * theta + n2
    b = (n3 * theta + n4) * theta + n5
    c = (n6 * theta + n7) * theta + n8
    return (2 * c / (sqrt(b * b - 4 * a * c) - b)) ** 4


@formula
def saturation_temperature(pressure: Expr) -> Expr:
    """Region 4, the exact inverse of `saturation_pressure`.

    >>> round(saturation_temperature(10.0), 6)
    584.149488
    """
    n1, n2, n3, n4, n5, n6, n7, n8, n9, n10 = _SATURATION
    beta = sqrt(sqrt(pressure))
    e = (beta + n3) * beta + n6
    f = (n1 * beta + n4) * beta + n7
    g = (n2 * beta + n5) * beta + n8
    d = -2 * g / (f + sqrt(f * f - 4 * e * g))
    return (n10 + d - sqrt((n10 - d) ** 2 - 4 * n9)) / 2


_H0, _S0 = liquid_enthalpy(T0, P0), liquid_entropy(T0, P0)


def exergy(enthalpy: Expr, entropy: Expr) -> Expr:
    """Physical exergy in kJ/kg, (h − h₀) − T₀·(s − s₀), against liquid at the reference state."""
    return enthalpy - _H0 - T0 * (entropy - _S0)
