"""What a case says of a surface's tubes, and the dimensions that follow."""

import math
from dataclasses import dataclass, replace

from pyomo.core import Constraint

from bagasse.errors import InputError
from bagasse.messages import N_, Level, Name, Span, Template
from bagasse.modelling.kinds import COEFFICIENT, LENGTH, NUMBER, SHORT, VELOCITY, WORD
from bagasse.modelling.quantities import TINY, Quantity, Role, share, temperature
from bagasse.modelling.scope import Scope
from bagasse.properties import tube_banks
from bagasse.properties.algebra import Expr, larger, log, smaller

STEEL_CONDUCTIVITY = 0.045  # kW/m K
_LEAST_FIN_GAP = 2e-3  # m: ash fills a narrower gap
_LEAST_FIN_PITCH = 1.05  # in fin thicknesses
_LEAST_TUBE_SPACING = 1.01  # in outside diameters, over any fins
_LEAST_DIAMETER = 2.5  # in wall thicknesses
_PITCH_ROUNDING = 1e-3  # diameters by which a pitch may pass the end of the correlations' range
# The correlations allow a smaller pitch along the flow than across it. These are the ratios of the two limits.
_ALONG_OVER_ACROSS_STAGGERED = 0.5
_ALONG_OVER_ACROSS_INLINE = 0.96
_POSITIVE = (1e-3, None)  # the solver's bounds on a dimension that it divides by
_ONLY_WITH_TUBES = (
    "tube_thickness",
    "transverse_pitch",
    "longitudinal_pitch",
    "tube_length",
    "tubes_wide",
    "rows",
    "tubes",
    "layout",
    "gas_velocity",
    "circuits",
    "cleanliness",
    "fin_height",
    "passes",
)

_NO_TUBE_DIAMETER = Template(
    "tube-data-without-diameter",
    Level.INPUT,
    N_(
        "The case gives the {name}, which is only for a surface that is described by its tubes. "
        "Give the {wanted}, the two pitches and the tube length too, or remove {name:key}."
    ),
)
_COEFFICIENT_BESIDE_TUBES = Template(
    "coefficient-beside-tubes",
    Level.INPUT,
    N_(
        "The {coefficient} is calculated from the tubes, so it cannot be given too. "
        'Remove {coefficient:key} from the case. To match a test, write {cleanliness:key} = "free".'
    ),
)
_LOSS_BESIDE_TUBES = Template(
    "draught-loss-beside-tubes",
    Level.INPUT,
    N_(
        "The {name} is calculated from the tubes, so it cannot be given too. Remove {name:key} from the case. "
        "To add the loss of ducts or dampers, give other_loss in [induced_fan] or [forced_fan]."
    ),
)
_TUBES_ALONE = Template(
    "tubes-without-arrangement",
    Level.INPUT,
    N_(
        "The number of tubes ({table.tubes:key}) does not say how the tubes are arranged. "
        "Give the tubes in a row ({table.tubes_wide:key}) or the rows ({table.rows:key}) too."
    ),
)
_TUBES_AND_MORE = Template(
    "tubes-and-another-size",
    Level.INPUT,
    N_(
        "The number of tubes ({table.tubes:key}) and {partner:key} already fix the size and the shape of this surface. "
        "So the {other} is a result. Remove {other:key}, or remove {table.tubes:key}."
    ),
)
_TOO_FEW_TUBES = Template(
    "too-few-tubes",
    Level.INPUT,
    N_(
        "The number of tubes ({table.tubes:key}) is {total}, which does not fill the rows. "
        "Count every straight length of tube. For example, a coil that crosses the gas 10 times counts as 10 tubes."
    ),
)
_FINS_TOUCH = Template(
    "fins-touch",
    Level.INPUT,
    N_(
        "The fins are {thickness} thick, so a pitch of {pitch} leaves no gap between them. "
        "Raise the fin pitch ({table.fin_pitch:key}), which is measured from centre to centre."
    ),
)
_CLOSE_FINS = Template(
    "close-fins",
    Level.PLANT,
    N_(
        "The gap between the fins is only {gap}, so ash would fill the gap. "
        "Raise the fin pitch ({table.fin_pitch:key}), which is measured from centre to centre."
    ),
    brief="close fins",
)
_TUBES_TOUCH = Template(
    "tubes-touch",
    Level.INPUT,
    N_(
        "The tubes are {width} wide and their centres are {spacing} apart, so nothing can flow between the tubes. "
        "Raise the pitches ({table.transverse_pitch:key} and {table.longitudinal_pitch:key}), which are measured "
        "from centre to centre."
    ),
)
_WALL_TOO_THICK = Template(
    "tube-wall-too-thick",
    Level.INPUT,
    N_(
        "A wall of {thickness} leaves too little bore in a tube of {diameter}. "
        "Check the {table.tube_thickness} and the {table.tube_diameter}."
    ),
)
_PITCH_OUT_OF_RANGE = Template(
    "pitch-out-of-range",
    Level.MODEL,
    N_(
        "The pitches are {across} tube diameters across the flow, and {along} diameters along the flow. "
        "The correlations hold for {valid} diameters, so the heat transfer and the draught loss are less certain. "
        "Check {table.transverse_pitch:key} and {table.longitudinal_pitch:key}."
    ),
    brief="pitch out of range",
)


def _dimension(key: str, meaning: str, low: float, high: float, typical: float) -> Quantity:
    """Declare a dimension in mm that has no default."""
    return Quantity(key, SHORT, meaning, low, high, group=key, typical=typical, role=Role.DATA)


def cleanliness(meaning: str) -> Quantity:
    """Declare the share of its clean heat transfer that a surface has."""
    role = Role.COEFFICIENT | Role.CLEANLINESS
    return share("cleanliness", meaning, low=1, high=200, default=100, typical=80, ambiguous_up_to=1, role=role)


def quantities(erosion: float, group: str = "outlet", gas_within: bool = False) -> tuple[Quantity, ...]:
    """Declare the quantities of a surface's tubes.

    `erosion` is the default erosion limit, in m/s. `group` is the group of alternatives that the
    surface's size belongs to. `gas_within` is true if the gas flows inside the tubes.
    """
    count_role = Role.WHOLE_NUMBER | Role.HOLDS_AT_ANY_LOAD
    length = Quantity("tube_length", LENGTH, "heated length of each tube", 0.1, 60, group="tube_length", typical=6)
    tubes_wide = Quantity("tubes_wide", NUMBER, "tubes in a row", 0.5, 1e4, group="width", typical=50, role=count_role)
    velocity = Quantity(
        "gas_velocity", VELOCITY, "gas velocity at the mean temperature", 0, 1e9, group="width", typical=0.8 * erosion
    )
    if gas_within:
        wall_thickness = 2.5
        length = replace(length, moves=(1.0, 15.0))
        tubes_wide = replace(tubes_wide, moves=(4.0, 1000.0))
    else:
        wall_thickness = 4
        velocity = replace(velocity, moves=(2.0, 40.0))

    limit_role = Role.DATA | Role.OPTIONAL
    return (
        _dimension("tube_diameter", "outside diameter; if it is given, u is calculated from the tubes", 10, 200, 51),
        Quantity("tube_thickness", SHORT, "thickness of the wall", 0.5, 30, default=wall_thickness, role=Role.DATA),
        _dimension("transverse_pitch", "from centre to centre, across the flow over the tubes", 10, 2000, 100),
        _dimension("longitudinal_pitch", "from centre to centre, along the flow over the tubes", 10, 2000, 100),
        length,
        tubes_wide,
        velocity,
        Quantity(
            "rows",
            NUMBER,
            "rows of tubes, along the flow over them",
            low=0,
            high=1e5,
            group=group,
            typical=20,
            role=Role.DRAWN_SIZE | Role.RISES_WITH_SIZE | count_role,
        ),
        Quantity(
            "tubes",
            NUMBER,
            "all the straight lengths of tube; give it with tubes_wide or with rows",
            low=0,
            high=1e9,
            group="tubes",
            typical=1000,
            role=Role.TUBE_COUNT | Role.RISES_WITH_SIZE | count_role,
        ),
        Quantity("layout", WORD, "how the rows are placed; inline unless given", words=("inline", "staggered")),
        Quantity(
            "circuits", NUMBER, "tubes in parallel", TINY, 1e5, typical=50, follows="tubes_wide", role=Role.OPTIONAL
        ),
        cleanliness("u as a share of the clean tubes' u"),
        Quantity("erosion_limit", VELOCITY, "highest safe gas velocity", low=TINY, default=erosion, role=limit_role),
        temperature("metal_limit", "highest safe tube temperature", default=540, typical=540, role=limit_role),
        Quantity("h_convection", COEFFICIENT, "film coefficient outside the tubes"),
        Quantity("h_radiation", COEFFICIENT, "coefficient of the gas's radiation"),
        Quantity("h_inside", COEFFICIENT, "film coefficient inside the tubes, on their inner area"),
        temperature("metal_temperature", "tube wall at its hottest point"),
    )


FINS = (
    _dimension("fin_height", "height of the round fins; no fins unless given", 1, 100, 15),
    _dimension("fin_thickness", "thickness of each fin", 0.2, 20, 1.5),
    _dimension("fin_pitch", "from the centre of one fin to the centre of the next", 1, 200, 12),
)


def is_given(s: Scope) -> bool:
    """Return whether the case describes this surface by its tubes. Refuse a case that does so only in part."""
    if not s.stated("tube_diameter"):
        _refuse_other_tube_data(s)
        return False
    _refuse_calculated_values(s)
    return True


def is_sized(s: Scope) -> bool:
    """Return whether the case gives the size of a drawn surface: its area, its rows or its number of tubes."""
    return s.given("area") or s.given("rows") or s.given("tubes")


def _refuse_other_tube_data(s: Scope) -> None:
    """Refuse any data on the tubes of a surface that has no tube diameter."""
    for key in _ONLY_WITH_TUBES:
        if s.declares(key) and s.stated(key):
            raise InputError(_NO_TUBE_DIAMETER(name=Name(s.name(key)), wanted=Name(s.name("tube_diameter"))))


def _refuse_calculated_values(s: Scope) -> None:
    """Refuse a coefficient or a draught loss that the tubes already determine.

    Such a value is allowed if something is free, because the value can then determine that.
    """
    vocabulary = s.assembly.vocabulary
    has_free_input = any(vocabulary[name].table == s.table for name in s.spec.free)
    is_u_matched = s.given("u") and has_free_input
    if s.stated("u") and not is_u_matched:
        message = _COEFFICIENT_BESIDE_TUBES(coefficient=Name(s.name("u")), cleanliness=Name(s.name("cleanliness")))
        raise InputError(message)

    if is_sized(s) and not s.spec.free:
        for key in ("draught_loss", "air_loss"):
            if s.given(key):
                raise InputError(_LOSS_BESIDE_TUBES(name=Name(s.name(key))))


@dataclass(frozen=True, eq=False)
class Drawing:
    """The dimensions of a bank of tubes, in m and m²."""

    diameter: Expr  # outside, without fins
    bore: Expr
    length: Expr
    tubes_wide: Expr
    rows: Expr
    area: Expr
    is_staggered: bool
    pitch_ratios: tuple[Expr, Expr]  # the pitches across and along the flow, in diameters
    gap: Expr  # the narrowest free width beside each tube
    area_per_metre: Expr  # the outside area of a metre of tube, with its fins
    fin_share: Expr = None  # the fins' share of that area, or None for plain tubes

    @property
    def wall_resistance(self) -> Expr:
        """The thermal resistance of the tube's wall, on the outside area, in m² K/kW."""
        return self.area_per_metre * log(self.diameter / self.bore) / (2 * math.pi * STEEL_CONDUCTIVITY)


@dataclass(frozen=True, eq=False)
class _Outside:
    """The outside of one tube, with its fins if it has any."""

    area_per_metre: Expr
    fin_share: Expr  # of that area, or None for a plain tube
    overall_diameter: Expr  # to the fins' tips
    blocked_width: Expr  # the mean width that the tube takes from the flow, in diameters


def _outside(s: Scope, diameter: Expr) -> _Outside:
    """Describe the outside of a tube, and check that any fins leave a gap between them."""
    fin_keys = [quantity.name for quantity in FINS]
    has_fins = s.declares("fin_height") and s.stated(*fin_keys)
    if not has_fins:
        return _Outside(math.pi * diameter, fin_share=None, overall_diameter=diameter, blocked_width=1.0)

    height = s.var("fin_height")
    thickness = s.var("fin_thickness")
    pitch = s.var("fin_pitch")
    s.refuse_if_negative(
        pitch - _LEAST_FIN_PITCH * thickness, _FINS_TOUCH, thickness=(thickness, SHORT), pitch=(pitch, SHORT)
    )
    gap = pitch - thickness
    s.warn_if_negative(gap - _LEAST_FIN_GAP, _CLOSE_FINS, gap=(gap, SHORT))

    tip_diameter = diameter + 2 * height
    fin_area = math.pi * ((tip_diameter**2 - diameter**2) / 2 + tip_diameter * thickness) / pitch
    bare_area = math.pi * diameter * (1 - thickness / pitch)
    area_per_metre = fin_area + bare_area
    return _Outside(
        area_per_metre,
        fin_share=fin_area / area_per_metre,
        overall_diameter=tip_diameter,
        blocked_width=1 + 2 * height * thickness / pitch / diameter,
    )


def _check_spacing(s: Scope, overall_diameter: Expr, is_staggered: bool) -> None:
    """Refuse tubes that touch their nearest neighbours."""
    across = s["transverse_pitch"]
    along = s["longitudinal_pitch"]
    if is_staggered:
        diagonal = (across**2 / 4 + along**2) ** 0.5
        to_later_rows = smaller(diagonal, 2 * along)
    else:
        to_later_rows = along
    spacing = smaller(across, to_later_rows)
    margin = spacing - _LEAST_TUBE_SPACING * overall_diameter
    s.refuse_if_negative(margin, _TUBES_TOUCH, width=(overall_diameter, SHORT), spacing=(spacing, SHORT))


def _check_pitch_range(s: Scope, across: Expr, along: Expr, is_staggered: bool) -> None:
    """Warn of pitches that the correlations do not cover. `across` and `along` are in diameters."""
    low, high = tube_banks.PITCHES
    along_over_across = _ALONG_OVER_ACROSS_STAGGERED if is_staggered else _ALONG_OVER_ACROSS_INLINE
    above_low = smaller(across, along / along_over_across) - low + _PITCH_ROUNDING
    below_high = high + _PITCH_ROUNDING - larger(across, along)
    s.warn_if_negative(
        smaller(above_low, below_high),
        _PITCH_OUT_OF_RANGE,
        across=(across, NUMBER),
        along=(along, NUMBER),
        valid=Span(low, high),
    )


def _count_tubes(s: Scope, tubes_wide: Expr, rows: Expr) -> None:
    """Add the equation tubes = tubes in a row × rows, written for the count that the case does not give."""
    if not s.given("tubes"):
        s.define("tubes", tubes_wide * rows)
        return
    partner = _partner_of_tubes(s)
    count = s.var("tubes")
    if partner == "rows":
        s.block.tube_count = Constraint(expr=tubes_wide == count / rows)
        s.determine("tubes", "tubes_wide")
    else:
        s.block.tube_count = Constraint(expr=rows == count / tubes_wide)
        s.determine("tubes", "rows")
    s.refuse_if_negative(smaller(rows, tubes_wide) - 1, _TOO_FEW_TUBES, total=(count, NUMBER))


def _partner_of_tubes(s: Scope) -> str:
    """Return the count that the case gives beside the number of tubes. Refuse a case that gives none, or too much."""
    partners = [key for key in ("tubes_wide", "rows") if s.given(key)]
    if not partners:
        raise InputError(_TUBES_ALONE().about(s.table))
    partner = partners[0]

    # With a free input, one more value may be the reading from which that input is found.
    if len(partners) > 1 or not s.spec.free:
        vocabulary = s.assembly.vocabulary
        groups = {vocabulary[s.name(key)].group for key in ("tubes_wide", "rows")}
        for name in sorted(s.spec.given):
            if vocabulary[name].group in groups and name != s.name(partner):
                raise InputError(_TUBES_AND_MORE(partner=Name(s.name(partner)), other=Name(name)).about(s.table))
    return partner


def dimensions(s: Scope) -> Drawing:
    """Add the dimensions of a surface's tubes to the model, check that they fit together, and return them."""
    diameter = s.var("tube_diameter")
    thickness = s.var("tube_thickness")
    length = s.var("tube_length", _POSITIVE)
    across = s.var("transverse_pitch") / diameter
    along = s.var("longitudinal_pitch") / diameter
    is_staggered = s.word("layout") == "staggered"
    outside = _outside(s, diameter)

    _check_spacing(s, outside.overall_diameter, is_staggered)
    bore_margin = diameter - _LEAST_DIAMETER * thickness
    s.refuse_if_negative(bore_margin, _WALL_TOO_THICK, thickness=(thickness, SHORT), diameter=(diameter, SHORT))
    _check_pitch_range(s, across, along, is_staggered)

    s.record("rows")
    s.record("tubes_wide")
    tubes_wide = s.var("tubes_wide", _POSITIVE)
    rows = s.var("rows")
    _count_tubes(s, tubes_wide, rows)
    return Drawing(
        diameter=diameter,
        bore=diameter - 2 * thickness,
        length=length,
        tubes_wide=tubes_wide,
        rows=rows,
        area=s.var("area"),
        is_staggered=is_staggered,
        pitch_ratios=(across, along),
        gap=diameter * tube_banks.gap(is_staggered, across, along, outside.blocked_width),
        area_per_metre=outside.area_per_metre,
        fin_share=outside.fin_share,
    )


def count_rows(s: Scope, tubes: Drawing) -> None:
    """Add the equation area = rows × the area of a row, written for whichever of the two is unknown."""
    row_area = tubes.tubes_wide * tubes.length * tubes.area_per_metre
    if s.given("area"):
        s.block.extent = Constraint(expr=tubes.rows == tubes.area / row_area)
    elif is_sized(s):
        s.block.extent = Constraint(expr=tubes.area == tubes.rows * row_area)
    else:  # the solver moves the rows, on which u depends a little
        s.block.extent = Constraint(expr=tubes.rows * row_area / 1000 == tubes.area / 1000)
