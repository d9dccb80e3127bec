"""Decide what an optimum may vary, within which bounds, and from which starting values.

A *freedom* is a quantity that the optimiser may move. In this module, `held` are the quantities that
a sweep sets at each of its points, so the optimiser must not move them.
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from bagasse.cases import changes, tube_counts
from bagasse.cases.definition import Definition
from bagasse.engine.solve_case import solve_case
from bagasse.errors import BagasseError, InputError
from bagasse.flowsheets import free_inputs, outline
from bagasse.flowsheets.outline import Surface
from bagasse.messages import N_, Level, Name, Template
from bagasse.modelling.quantities import Quantity, Role
from bagasse.studies import most_steam, retrofit

Bounds = dict[str, tuple[float, float]]
"""The lowest and the highest value of each name, in the results' units."""

_WIDEST_RANGE = 1e5  # the middle of a wider range is no sensible start

_NOTHING_TO_OPTIMISE = Template(
    "nothing-to-optimise",
    Level.INPUT,
    N_("There is nothing to optimise. Name the quantities to vary, with their bounds, under [optimize.vary]."),
)
_BOUNDS_LEAVE_NO_VALUE = Template(
    "bounds-leave-no-value",
    Level.INPUT,
    N_("The {name} has no possible value between its bounds. Widen the bounds under [optimize.vary]."),
)


def _modelled_surfaces(case: Definition) -> list[Surface]:
    """List the surfaces that the model has. A steam generator that is one block has no sections."""
    if case.layout.has_sections:
        return list(outline.surfaces(case.layout))
    return retrofit.recovery_surfaces(case.layout)


def default_freedoms(case: Definition) -> Bounds:
    """Return the freedoms of a case that has no `[optimize.vary]` table.

    They are the sizes of the surfaces that have the role `OPTIMISED`, except the sizes that a retrofit must
    leave alone. If the fans' power has a price, the geometry of each new tube bank may move too.
    """
    movable = []
    for surface in _modelled_surfaces(case):
        if Role.OPTIMISED in surface.role and not retrofit.keeps_size(case, surface):
            movable.append(surface)
    freedoms = {surface.size: (0.0, math.inf) for surface in movable}

    if "optimize.power_price" in case.numbers:
        with_tubes = {surface.table for surface in movable if f"{surface.table}.tube_diameter" in case.entries}
        new_with_tubes = with_tubes - retrofit.built_sizes(case).keys()
        for name, quantity in case.vocabulary.items():
            if quantity.moves and quantity.table in new_with_tubes:  # `moves` is a dimension's default range
                freedoms[name] = quantity.moves
    return freedoms


def as_stated(case: Definition, held: Sequence[Quantity] = ()) -> tuple[Definition, Bounds]:
    """Return the case with each freedom given at its starting value, and the bounds of the freedoms."""
    vary = _narrowed(case, _chosen_freedoms(case, held))
    moving = [*held, *(case.vocabulary[name] for name in vary)]
    case = tube_counts.restated(case, keep=[quantity.name for quantity in moving])
    prepared = changes.varying(retrofit.with_existing_generator(case), moving)
    return prepared.giving(_starts(case, vary)), vary


def _chosen_freedoms(case: Definition, held: Sequence[Quantity]) -> Bounds:
    """Return the case's own freedoms, or else the default freedoms, without those that must not move."""
    known = case.vocabulary
    fixed_groups = {surface.group for surface in outline.surfaces(case.layout) if retrofit.keeps_size(case, surface)}
    asked = case.goal.vary or default_freedoms(case)
    load = most_steam.load_to_raise(case)
    if load:  # the boiler is as it is built, so no size varies unless the case says so
        asked = {load: (0.0, math.inf), **case.goal.vary}
    vary = {name: bounds for name, bounds in asked.items() if known[name].group not in fixed_groups}

    # What a sweep sets cannot be a freedom. Nor can its alternative: a swept stack O₂ fixes the excess air.
    for quantity in held:
        alternatives = [name for name in vary if quantity.group and known[name].group == quantity.group]
        if quantity.name in vary:
            del vary[quantity.name]
        elif alternatives:
            del vary[alternatives[0]]
    if not vary and not held:
        raise InputError(_NOTHING_TO_OPTIMISE())
    return vary


def _narrowed(case: Definition, vary: Bounds) -> Bounds:
    """Narrow the bounds to each quantity's allowed range. A surface cannot be smaller than what is already built."""
    built = {surface.size: case.numbers.get(surface.existing, 0) for surface in outline.surfaces(case.layout)}
    narrowed = {}
    for name, (low, high) in vary.items():
        quantity = case.vocabulary[name]
        low = max(low, quantity.low, built.get(name, -math.inf))
        high = min(high, quantity.high)
        if low > high:
            raise InputError(_BOUNDS_LEAVE_NO_VALUE(name=Name(name)))
        narrowed[name] = (low, high)
    return narrowed


def _starts(case: Definition, vary: Bounds) -> dict[str, float]:
    """Return a starting value for each freedom: the case's own value, given or solved, brought within the bounds."""
    old_values = {name: entry.start for name, entry in case.entries.items() if entry.start is not None}
    values = case.numbers
    if any(name not in values for name in vary):
        with suppress(BagasseError):  # the case may be unsolvable just because it lacks the freedoms
            values = solve_case(case).values | values

    starts = {}
    for name, (low, high) in vary.items():
        if name in values:
            start = values[name]
        elif name in old_values and name == most_steam.load_to_raise(case):
            start = old_values[name]
        elif high - low < _WIDEST_RANGE:
            start = (low + high) / 2
        else:
            start = case.vocabulary[name].typical or 0.0
        starts[name] = min(max(start, low), high)
    return starts


def by_sizes(stated: Definition, vary: Bounds, as_typed: Definition) -> tuple[Definition, Bounds]:
    """Restate a problem with the surfaces' sizes as its freedoms, so that any surface can shrink to nothing.

    `stated` and `vary` come from `as_stated`, and `as_typed` is the user's own case. A freedom that
    set a surface's size, such as an outlet temperature, becomes a result, and its bounds become limits.
    """
    known = stated.vocabulary
    surfaces = _modelled_surfaces(stated)
    size_groups = {surface.group for surface in surfaces}
    size_setters = [name for name in vary if known[name].group in size_groups]
    other_entries = {name: entry for name, entry in stated.entries.items() if name not in size_setters}
    # A slot is one thing that a case must say. A surface is "open" if no remaining entry says how large it is.
    taken_slots = {free_inputs.slot(stated.layout, name) for name in other_entries}
    open_surfaces = [
        surface for surface in surfaces if free_inputs.slot(stated.layout, surface.size) not in taken_slots
    ]

    is_one_to_one = len(open_surfaces) == len(size_setters)
    is_by_sizes_already = {surface.size for surface in open_surfaces} == set(size_setters)
    if not is_one_to_one or is_by_sizes_already:  # the problem cannot be restated, or need not be
        return stated, vary

    size_bounds = {}
    for surface in open_surfaces:
        widest = (stated.numbers.get(surface.existing, 0.0), known[surface.size].high)
        size_bounds[surface.size] = vary.get(surface.size, widest)
    former_freedoms = {name: vary[name] for name in size_setters if name not in size_bounds}
    goal = replace(stated.goal, limits=_limits_with(stated, former_freedoms))

    gives_every_freedom = all(name in as_typed.numbers for name in vary)
    starts = _starts(stated if gives_every_freedom else as_typed, size_bounds)
    restated = replace(stated, entries=other_entries, goal=goal).giving(starts)
    other_freedoms = {name: bounds for name, bounds in vary.items() if name not in size_setters}
    return restated, other_freedoms | size_bounds


def _limits_with(case: Definition, more: Bounds) -> Bounds:
    """Return the case's limits with more limits. A name that is in both must keep to both."""
    limits = dict(case.goal.limits)
    for name, (low, high) in more.items():
        old_low, old_high = limits.get(name, (low, high))
        limits[name] = (max(low, old_low), min(high, old_high))
    return limits
