"""Turn an inverse problem back into a forward problem.

A case may make an input "free" and give a result in its place, such as the efficiency in place of the excess
air. That exchange is a swap, the given result is the target, and the case's own problem is the swapped problem.

The forward problem undoes the swap: it is given the excess air, and calculates the efficiency. It is a plain
design or rating, which converges without a good guess. Its solutions are good starts for the swapped problem.

An `assembly` is the Pyomo model with its inputs, results and checks by name. A `spec` says which units a boiler
has and which names its case gives, without the numbers. A kernel is a compiled function of a point's unknowns
`x` and given values `p`.
"""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import combinations, islice

import numpy as np

from bagasse.cases.definition import Definition
from bagasse.engine.problem import Points, Problem, best_interpretation
from bagasse.errors import InputError
from bagasse.flowsheets import free_inputs
from bagasse.modelling.assembly import Assembly
from bagasse.modelling.quantities import Quantity, Role
from bagasse.solving.kernel import Array, Kernel

_MOST_TRIED = 4  # sets of given values that are tried as the targets
_ITERATIONS = 30  # of Newton's method
_PLAIN_GUESS = 10.0  # for a free input that has neither a typical value nor a default


@dataclass(frozen=True, eq=False)
class Forward:
    """The forward `problem` of a `swapped` problem. It takes `freed` as inputs, and calculates `targets`.

    In the methods, `p` is one row of the swapped problem's parameters. Values are in the results' units.
    """

    swapped: Problem
    problem: Problem
    freed: list[Quantity]
    targets: list[Quantity]

    @staticmethod
    def old_value(case: Definition, quantity: Quantity) -> float | None:
        """Return the number that an input had in the case before it was made free, if it had a number."""
        entry = case.entries.get(quantity.name)
        return None if entry is None else entry.start

    def anchors(self, case: Definition) -> Array:
        """Return the likeliest value of each free input."""
        return np.array([self._anchor(case, quantity) for quantity in self.freed], dtype=float)

    def _anchor(self, case: Definition, quantity: Quantity) -> float:
        """Return the likeliest value of a free input.

        That is the number which it had before it was made "free". If it had none, its typical value or its
        default is used, and last a plain guess within its range.
        """
        for value in (self.old_value(case, quantity), quantity.typical, quantity.default):
            if value is not None:
                return value
        return min(max(_PLAIN_GUESS, quantity.low), quantity.high)

    def wanted(self, p: Array) -> Array:
        """Return the values that are given for the targets."""
        return np.array([target.kind.from_model(p[self.swapped.place[target.name]]) for target in self.targets])

    def solve(self, p: Array, values: Array, start: Array | None = None) -> Points:
        """Solve the forward problem at each row of `values` for the free inputs. The other inputs come from `p`."""
        problem = self.problem
        parameters = problem.blank_parameters(len(values))
        for name, place in problem.place.items():
            if name in self.swapped.place:
                parameters[:, place] = p[self.swapped.place[name]]
        for quantity, column in zip(self.freed, values.T, strict=True):
            parameters[:, problem.place[quantity.name]] = quantity.kind.to_model(column)
        if start is None:
            start = problem.system.start(parameters)
        return problem.from_start(start, parameters, iterations=_ITERATIONS)

    def reached(self, points: Points) -> Array:
        """Return the targets' values at points of the forward problem. A point that is not solved has NaN."""
        columns = [self.problem.judge.names.index(target.name) for target in self.targets]
        return np.where(points.verdict.solved[:, None], points.verdict.values[:, columns], np.nan)

    def freed_values(self, swapped_points: Points) -> Array:
        """Return the free inputs' values at points of the swapped problem.

        Each value is what a case would give as that input. For example, a heat transfer coefficient is the value
        at its reference flow, and not at the point's own flow.
        """
        return self._freed_kernel(swapped_points.x, swapped_points.p)[0]

    @cached_property
    def _freed_kernel(self) -> Kernel:
        """The kernel for `freed_values`."""
        inputs = self.swapped.assembly.inputs
        system = self.swapped.system
        return system.kernel(system.column(quantity.kind.from_model(inputs[quantity.name]) for quantity in self.freed))

    def starts(self, p: Array, points: Points) -> tuple[Array, Array]:
        """Turn points of the forward problem into starts for the swapped problem. Return unknowns and parameters."""
        parameters = np.tile(p, (len(points.x), 1))
        x = self.swapped.system.start(parameters)
        places, kernel = self._shared_unknowns
        x[:, places] = kernel(points.x, points.p)[0]
        return x, parameters

    @cached_property
    def _shared_unknowns(self) -> tuple[list[int], Kernel]:
        """Which unknowns of the swapped problem exist in the forward model too, and how to calculate them there.

        It returns their indices in the swapped problem, and a kernel that gives their values at a forward
        point.
        """
        system = self.problem.system
        places = []
        counterparts = []
        for place, unknown in enumerate(self.swapped.system.unknowns):
            counterpart = system.model.find_component(unknown)
            if counterpart is not None:
                places.append(place)
                counterparts.append(counterpart)
        return places, system.kernel(system.column(counterparts))


def unstated(assembly: Assembly) -> list[str]:
    """List the inputs that a case leaves out, although they have no default. They are calculated like free inputs.

    Alternatives, such as an economizer's area and its gas outlet, share a slot, and only one name of each slot
    is listed. A size is preferred, or another input that stays the same at any load.
    """
    vocabulary = assembly.vocabulary
    layout = assembly.spec.layout
    stated = (*assembly.spec.stated, *assembly.defaults, *assembly.follows)
    filled_slots = {free_inputs.slot(layout, name) for name in stated}

    settable = [name for name in vocabulary if name in assembly.inputs and assembly.inputs[name].is_variable_type()]
    preferred = vocabulary.having(Role.SIZE | Role.HOLDS_AT_ANY_LOAD, settable)
    others = [name for name in settable if name not in preferred]
    by_slot: dict[tuple[str, int], str] = {}
    for name in (*preferred, *others):
        quantity = vocabulary[name]
        is_needed = quantity.group and quantity.group not in assembly.balanced
        # A balance of the model supplies a `balanced` group. A DIRECT input serves only the direct method.
        if not is_needed or Role.DIRECT in quantity.role:
            continue
        slot = free_inputs.slot(layout, name)
        if slot not in filled_slots:
            by_slot.setdefault(slot, name)
    return list(by_slot.values())


@lru_cache(maxsize=32)
def forward_of(swapped: Problem) -> Forward | None:
    """Return the forward problem, or None if a problem swaps nothing or if its swaps cannot be undone."""
    assembly = swapped.assembly
    spec = assembly.spec
    swap = free_inputs.of(spec.layout, spec.stated - spec.free, spec.free)
    # A target is a value that the case gives beyond those of a plain design or rating.
    extra_values = (*spec.as_results, *swap.extra)
    possible_targets = [name for name in extra_values if name in swapped.place and name in assembly.results]
    freed = [name for name in swap.freed if name in assembly.results]
    if len(possible_targets) > len(freed):  # an input that is simply left out is free too
        freed += unstated(assembly)
    if not freed:
        return None

    for targets in islice(combinations(possible_targets, len(freed)), _MOST_TRIED):
        problem = _unswapped(swapped, set(freed), set(targets))
        if problem is not None:
            freed_quantities = [assembly.vocabulary[name] for name in freed]
            target_quantities = [assembly.vocabulary[name] for name in targets]
            return Forward(swapped, problem, freed_quantities, target_quantities)
    return None


def _unswapped(swapped: Problem, freed: set[str], targets: set[str]) -> Problem | None:
    """Compile the problem in which `freed` are given and `targets` are calculated.

    Return None if that problem has too few values or too many, or needs other new inputs than `freed`.
    """
    spec = swapped.assembly.spec
    forward_spec = replace(
        spec,
        given=(spec.given - targets) | freed,
        free=spec.free - freed,
        as_results=spec.as_results - targets,
    )
    try:
        problem = best_interpretation(forward_spec)
    except InputError:
        return None
    new_parameters = problem.place.keys() - swapped.place.keys()
    if problem.is_square and new_parameters == freed and targets <= problem.assembly.results.keys():
        return problem
    return None
