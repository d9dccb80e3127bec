"""What a case says of a surface's tubes, and the dimensions that follow."""

import math
from dataclasses import dataclass, replace

from pyomo.core import Constraint

from bagasse.errors import InputError
from bagasse.modelling.kinds import COEFFICIENT, LENGTH, NUMBER, SHORT, VELOCITY, WORD
from bagasse.modelling.quantities import TINY, Quantity, Role, share, temperature
from bagasse.modelling.scope import Scope
from bagasse.properties import tube_banks
from bagasse.properties.algebra import Expr, larger, log, smaller

STEEL = 0.045  # kW/m K
_LEAST_FIN_GAP = 2e-3  # m
_DRAWN = ("tube_thickness", "transverse_pitch", "longitudinal_pitch", "tube_length", "tubes_wide", "rows", "layout")
_ONLY_WITH_TUBES = (*_DRAWN, "gas_velocity", "circuits", "cleanliness", "fin_height", "passes")


def _data(key: str, meaning: str, low: float, high: float, typical: float) -> Quantity:
    return Quantity(key, SHORT, meaning, low, high, group=key, typical=typical, role=Role.DATA)


def cleanliness(meaning: str) -> Quantity:
    role = Role.COEFFICIENT | Role.CLEANLINESS
    return share("cleanliness", meaning, low=1, high=200, default=100, typical=80, doubt=1, role=role)


def quantities(erosion: float, group: str = "outlet", gas_within: bool = False) -> tuple[Quantity, ...]:
    """Those of a surface whose gas erodes it above this velocity."""
    counted = Role.WHOLE | Role.LASTING
    length = Quantity("tube_length", LENGTH, "heated, of each tube", 0.1, 60, group="tube_length", typical=6)
    wide = Quantity("tubes_wide", NUMBER, "tubes in a row", 0.5, 1e4, group="width", typical=50, role=counted)
    velocity = Quantity(
        "gas_velocity", VELOCITY, "at the mean temperature", 0, 1e9, group="width", typical=0.8 * erosion
    )
    return (
        _data("tube_diameter", "outside; with it, u follows from the tubes", 10, 200, 51),
        Quantity("tube_thickness", SHORT, "of the wall", 0.5, 30, default=2.5 if gas_within else 4, role=Role.DATA),
        _data("transverse_pitch", "across the flow over the tubes", 10, 2000, 100),
        _data("longitudinal_pitch", "along the flow over the tubes", 10, 2000, 100),
        replace(length, moves=(1.0, 15.0)) if gas_within else length,
        replace(wide, moves=(4.0, 1000.0)) if gas_within else wide,
        velocity if gas_within else replace(velocity, moves=(2.0, 40.0)),
        Quantity(
            "rows",
            NUMBER,
            "of tubes, along the flow over them",
            0,
            1e5,
            group=group,
            typical=20,
            role=Role.EXTENT | Role.RISES | counted,
        ),
        Quantity("layout", WORD, "of the rows; inline unless given", words=("inline", "staggered")),
        Quantity(
            "circuits", NUMBER, "tubes in parallel", TINY, 1e5, typical=50, follows="tubes_wide", role=Role.OPTIONAL
        ),
        cleanliness("of the clean tubes' u"),
        Quantity("erosion_limit", VELOCITY, "of the gas", TINY, default=erosion, role=Role.DATA | Role.OPTIONAL),
        temperature("metal_limit", "of the tubes", default=540, typical=540, role=Role.DATA | Role.OPTIONAL),
        Quantity("h_convection", COEFFICIENT, "film across the tubes"),
        Quantity("h_radiation", COEFFICIENT, "of the gas"),
        Quantity("h_inside", COEFFICIENT, "film within the tubes, on their inner area"),
        temperature("metal_temperature", "of the tubes, at the hottest"),
    )


FINS = (
    _data("fin_height", "of round fins; none unless given", 1, 100, 15),
    _data("fin_thickness", "of each fin", 0.2, 20, 1.5),
    _data("fin_pitch", "from fin to fin", 1, 200, 12),
)


def are_given(s: Scope) -> bool:
    """Whether the case draws this surface. One that is half drawn is refused."""
    known = s.assembly.vocabulary
    if not s.stated("tube_diameter"):
        if stray := [s.name(key) for key in _ONLY_WITH_TUBES if s.name(key) in known and s.stated(key)]:
            fix = f"give {s.name('tube_diameter')}, with the pitches and the length, or remove it"
            raise InputError(f"{stray[0]} is for a surface that is given by its tubes; {fix}")
        return False
    if s.stated("u") and not (s.given("u") and any(known[name].table == s.table for name in s.spec.free)):
        raise InputError(
            f'{s.name("u")} follows from the tubes; remove it. To match a test, set {s.name("cleanliness")} = "free"'
        )
    is_settled = (s.given("rows") or s.given("area")) and not s.spec.free
    if losses := [s.name(key) for key in ("draught_loss", "air_loss") if is_settled and s.given(key)]:
        raise InputError(f"{losses[0]} follows from the tubes; remove it, or give what they miss as a fan's other_loss")
    return True


@dataclass(frozen=True, eq=False)
class Drawing:
    """A bank's dimensions, in m. `outside` is the area of each metre of tube, with its fins."""

    diameter: Expr
    bore: Expr
    length: Expr
    wide: Expr
    rows: Expr
    area: Expr
    is_staggered: bool
    pitches: tuple[Expr, Expr]  # in diameters
    gap: Expr
    outside: Expr
    fins: Expr = None  # their share of that area

    @property
    def wall(self) -> Expr:
        """The wall's resistance, on the outside area."""
        return self.outside * log(self.diameter / self.bore) / (2 * math.pi * STEEL)


def _fins(s: Scope, diameter: Expr) -> tuple[Expr, Expr, Expr]:
    """The area of a metre of tube, the fins' share of that, and the width that it blocks, in diameters."""
    height, thickness, pitch = (s.var(quantity.name) for quantity in FINS)
    tip = diameter + 2 * height
    fins = math.pi * ((tip**2 - diameter**2) / 2 + tip * thickness) / pitch
    outside = fins + math.pi * diameter * (1 - thickness / pitch)
    s.require(
        pitch - 1.05 * thickness,
        "its fins, {} thick, leave no room at a pitch of {}",
        (thickness, SHORT),
        (pitch, SHORT),
    )
    text = "its fins are {} apart, which ash would fill; fin_pitch is from the centre of one to that of the next"
    s.warn("close fins", pitch - thickness - _LEAST_FIN_GAP, text, (pitch - thickness, SHORT))
    return outside, fins / outside, 1 + 2 * height * thickness / pitch / diameter


def of(s: Scope) -> Drawing:
    diameter, thickness, length = s.var("tube_diameter"), s.var("tube_thickness"), s.var("tube_length", (1e-3, None))
    across, along = s.var("transverse_pitch"), s.var("longitudinal_pitch")
    a, b, is_staggered = across / diameter, along / diameter, s.word("layout") == "staggered"
    has_fins = s.name("fin_height") in s.assembly.vocabulary and s.stated(*(quantity.name for quantity in FINS))
    outside, fins, blocked = _fins(s, diameter) if has_fins else (math.pi * diameter, None, 1.0)
    tip = diameter + 2 * s["fin_height"] if has_fins else diameter
    nearest = smaller(across, smaller((across**2 / 4 + along**2) ** 0.5, 2 * along) if is_staggered else along)
    text = "its tubes, {} across, leave no way through at {} apart; widen the pitches, which are from centre to centre"
    s.require(nearest - 1.01 * tip, text, (tip, SHORT), (nearest, SHORT))
    s.require(
        diameter - 2.5 * thickness,
        "a wall of {} leaves too little bore in a tube of {}",
        (thickness, SHORT),
        (diameter, SHORT),
    )
    low, high = tube_banks.PITCHES
    text = f"pitches of {{}} and {{}} diameters are outside the correlations' range, {low} to {high}"
    within = smaller(smaller(a, b / (0.5 if is_staggered else 0.96)) - low + 1e-3, high + 1e-3 - larger(a, b))
    s.warn("pitch out of range", within, text, (a, NUMBER), (b, NUMBER))
    wide, rows, area = s.var("tubes_wide", (1e-3, None)), s.var("rows"), s.var("area")
    s.record("rows")
    s.record("tubes_wide")
    gap = diameter * tube_banks.gap(is_staggered, a, b, blocked)
    return Drawing(
        diameter, diameter - 2 * thickness, length, wide, rows, area, is_staggered, (a, b), gap, outside, fins
    )


def count_rows(s: Scope, tubes: Drawing) -> None:
    """Tie the area to the rows, whichever is known."""
    per_row = tubes.wide * tubes.length * tubes.outside
    if s.given("area"):
        s.block.extent = Constraint(expr=tubes.rows == tubes.area / per_row)
    elif s.given("rows"):
        s.block.extent = Constraint(expr=tubes.area == tubes.rows * per_row)
    else:  # the solver moves the rows, on which u depends a little
        s.block.extent = Constraint(expr=tubes.rows * per_row / 1000 == tubes.area / 1000)
