"""Say, in the user's names, what a case lacks or has too much of."""

import casadi

from bagasse.flowsheets import outline
from bagasse.modelling.assembly import Assembly
from bagasse.modelling.quantities import Role
from bagasse.solving.structure import Faults, faults
from bagasse.solving.system import System

_MOST_NAMED = 12


def _listed(names: list[str], word: str = "or") -> str:
    names = names[:_MOST_NAMED]
    return names[0] if len(names) == 1 else f"{', '.join(names[:-1])} {word} {names[-1]}"


def _settled_groups(assembly: Assembly) -> set[str]:
    """The groups of alternatives that the case has seen to, itself or by way of another."""
    stated = (*assembly.fixed, *assembly.follows, *dict(assembly.spec.words))
    groups = {assembly.vocabulary[name].group for name in stated} | assembly.balanced
    return groups | {settled for given, settled in assembly.settles.items() if given in groups}


def _too_few(assembly: Assembly, found: Faults, count: int) -> str:
    known, inputs = assembly.vocabulary, assembly.inputs
    loose = [name for name in known if name in inputs and name not in assembly.fixed and found.is_loose(inputs[name])]
    unsettled = {known[name].group for name in loose if inputs[name].is_variable_type()}
    unsettled -= {"", *_settled_groups(assembly)}
    wanted = [name for name in loose if name in assembly.spec.free or known[name].group in unsettled]
    wanted += [name for name in assembly.offers if name in loose and name not in wanted]
    groups = known.by_groups(wanted) or [loose]
    surfaces = {surface.table: surface for surface in outline.surfaces(assembly.spec.layout)}
    for group in groups:  # a free coefficient is found from its surface's size and one temperature
        if Role.COEFFICIENT in known[group[0]].role:
            group[:0] = [name for name in loose if known[name].group == surfaces[known[group[0]].table].group]
    joint = "; and " if len(groups) <= count else "; or "
    return f"too few givens, by {count}. Add {joint.join(_listed(group) for group in groups[:_MOST_NAMED])}"


def _clashes(assembly: Assembly, given: list[str]) -> list[list[str]]:
    """The sets of givens of which only one may stay."""
    known, settles = assembly.vocabulary, assembly.settles
    words = [name for name, _ in assembly.spec.words if known[name].group]
    clashes = [group for group in known.by_groups(given + words) if len(group) > 1]
    for one, other in settles.items():
        rivals = [name for name in given if known[name].group in (one, other)]
        if settles.get(other) == one and len(known.by_groups(rivals)) > 1 and rivals not in clashes:
            clashes.append(rivals)
    return clashes


def _too_many(assembly: Assembly, found: Faults, count: int) -> str:
    known = assembly.vocabulary
    tight = [name for name in known if name in assembly.fixed and found.is_tight(assembly.fixed[name])]
    given = [name for name in tight if name in assembly.spec.given and Role.DATA not in known[name].role]
    of_surfaces = {surface.group for surface in outline.surfaces(assembly.spec.layout)}

    beside = {known[name].table for name in given if not known[name].is_input}

    def standing(name: str) -> tuple[bool, bool, bool]:
        """A given result is the first to drop, then its unit's inputs, the ends of surfaces and the operating point."""
        quantity = known[name]
        is_likely = quantity.group in of_surfaces or Role.DEMAND in quantity.role
        is_apart = quantity.table not in beside and Role.DEMAND not in quantity.role
        return quantity.is_input, is_apart, quantity.is_input and not is_likely

    clashes = _clashes(assembly, given)
    advice = [f"keep one of {_listed(group, 'and')}" for group in clashes]
    if len(clashes) < count:
        advice.append(f"drop {_listed(sorted(given, key=standing) or tight)}")
    sizes = known.having(Role.SIZE, (name for group in clashes for name in group))
    coefficients = (known.of(known[size].table, Role.COEFFICIENT) for size in sizes)
    frees = [f'{name} = "free"' for name in coefficients if name in tight]
    release = f"solve for {_listed(frees)}" if frees else 'release another with "free"'
    return f"too many givens, by {count}: {'; '.join(advice)}; or {release}"


def explain(assembly: Assembly, system: System) -> str:
    """The message for a model that is not square, or is so only by its count."""
    found = faults(assembly.model, system.variables)
    short, over = len(system.unknowns) - system.rank, len(system.equations) - system.rank
    parts = [_too_few(assembly, found, short)] if short else []
    return ". Also, ".join(parts + ([_too_many(assembly, found, over)] if over else []))


def covered(assembly: Assembly, system: System, measured: frozenset[str]) -> bool:
    """Whether releasing these measurements gives every equation an unknown of its own."""
    released = casadi.vertcat(system.x, system.column(assembly.fixed[n] for n in measured if n in assembly.fixed))
    return int(casadi.sprank(casadi.jacobian_sparsity(system.residuals, released))) == len(system.equations)
