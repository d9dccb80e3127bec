"""A case with its swaps undone: the freed inputs given, and what stood in for them left to be found.

That is a plain design or rating, which converges from cold. Its solutions start the swapped case.
"""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import combinations, islice

import numpy as np

from bagasse.cases.definition import Definition
from bagasse.engine.problem import Points, Problem, best_reading
from bagasse.errors import InputError
from bagasse.flowsheets import swaps
from bagasse.modelling.assembly import Assembly
from bagasse.modelling.quantities import Quantity, Role
from bagasse.solving.kernel import Array, Kernel

_MOST_TRIED = 4  # sets of givens to release


@dataclass(frozen=True, eq=False)
class Forward:
    swapped: Problem
    problem: Problem
    freed: list[Quantity]
    targets: list[Quantity]

    def anchors(self, case: Definition) -> Array:
        """Where each freed input is likeliest: at the case's own value, or else a typical one."""
        own = {name: entry.start for name, entry in case.entries.items()}
        choices = ((own.get(q.name), q.typical, q.default, min(max(10.0, q.low), q.high)) for q in self.freed)
        return np.array([next(value for value in each if value is not None) for each in choices], dtype=float)

    def wanted(self, p: Array) -> Array:
        """The targets' given values in one row of the swapped problem's parameters."""
        return np.array([q.kind.from_model(p[self.swapped.place[q.name]]) for q in self.targets])

    def solve(self, p: Array, values: Array, start: Array | None = None) -> Points:
        """That row, at each row of `values` for the freed inputs."""
        problem, count = self.problem, len(values)
        own = np.tile([variable.value for variable in problem.system.parameters], (count, 1)).astype(float)
        for name, index in problem.place.items():
            if name in self.swapped.place:
                own[:, index] = p[self.swapped.place[name]]
        for quantity, column in zip(self.freed, values.T, strict=True):
            own[:, problem.place[quantity.name]] = quantity.kind.to_model(column)
        return problem.from_start(problem.system.start(own) if start is None else start, own, iterations=30)

    def reached(self, points: Points) -> Array:
        """The targets' values at solved points, and NaN at the others."""
        columns = [self.problem.judge.names.index(quantity.name) for quantity in self.targets]
        return np.where(points.verdict.solved[:, None], points.verdict.values[:, columns], np.nan)

    @cached_property
    def _as_given(self) -> Kernel:
        inputs, system = self.swapped.assembly.inputs, self.swapped.system
        return system.kernel(system.column(q.kind.from_model(inputs[q.name]) for q in self.freed))

    def freed_values(self, swapped: Points) -> Array:
        """As a case would give them: a coefficient at its reference flow, and not as it runs."""
        return self._as_given(swapped.x, swapped.p)[0]

    @cached_property
    def _shared(self) -> tuple[list[int], Kernel]:
        """The swapped problem's unknowns that this model has too, and their values in it."""
        system = self.problem.system
        found = (system.model.find_component(unknown) for unknown in self.swapped.system.unknowns)
        twins = {index: twin for index, twin in enumerate(found) if twin is not None}
        return list(twins), system.kernel(system.column(twins.values()))

    def starts(self, p: Array, points: Points) -> tuple[Array, Array]:
        """Starts for that row of the swapped problem, one at each of these points, with their parameters."""
        rows = np.tile(p, (len(points.x), 1))
        x, (places, values) = self.swapped.system.start(rows), self._shared
        x[:, places] = values(points.x, points.p)[0]
        return x, rows


def unstated(assembly: Assembly) -> list[str]:
    """An input for each group that the case neither gives nor frees, and that has no default."""
    known, layout = assembly.vocabulary, assembly.spec.layout
    stated = (*assembly.spec.stated, *assembly.defaults, *assembly.follows)
    settled, found = {swaps.slot(layout, name) for name in stated}, dict[tuple[str, int], str]()
    settable = [name for name in known if name in assembly.inputs and assembly.inputs[name].is_variable_type()]
    for name in sorted(settable, key=lambda name: not known[name].role & (Role.SIZE | Role.LASTING)):
        is_needed = known[name].group and known[name].group not in assembly.balanced
        if is_needed and Role.DIRECT not in known[name].role and swaps.slot(layout, name) not in settled:
            found.setdefault(swaps.slot(layout, name), name)
    return list(found.values())


@lru_cache(maxsize=32)
def forward_of(swapped: Problem) -> Forward | None:
    """None for a problem that swaps nothing, or whose swaps cannot be undone."""
    spec, known = swapped.assembly.spec, swapped.assembly.vocabulary
    swap = swaps.of(spec.layout, spec.stated - spec.free, spec.free)
    extra = [
        name for name in (*spec.as_results, *swap.extra) if name in swapped.place and name in swapped.assembly.results
    ]
    freed = [name for name in swap.freed if name in swapped.assembly.results]
    freed += unstated(swapped.assembly) if len(extra) > len(freed) else []
    for targets in islice(combinations(extra, len(freed)), _MOST_TRIED if freed else 0):
        try:
            given, as_results = spec.given - {*targets} | {*freed}, spec.as_results - {*targets}
            problem = best_reading(replace(spec, given=given, free=spec.free - {*freed}, as_results=as_results))
        except InputError:
            continue
        is_new = problem.place.keys() - swapped.place.keys()
        if (
            not (problem.lacks or problem.surplus)
            and is_new == {*freed}
            and {*targets} <= problem.assembly.results.keys()
        ):
            return Forward(swapped, problem, [known[name] for name in freed], [known[name] for name in targets])
    return None
