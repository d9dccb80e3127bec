"""Say, in the user's names, which values a case lacks and which values are too many.

Inputs that are alternatives to each other form a group, and a case gives one input of each group.
The message on too few values has the field `wanted`, which lists all that could be given, the
likeliest first. The message on too many has the field `alternatives`, which lists what to remove.

An `assembly` is the Pyomo model with its inputs, results and checks by name. Its `fixed` names have a value,
and its `spec` says which names the case gives or makes "free". A free input is to be calculated. `structure`
says which variables have no equation left, and which given values cause a spare equation. A clash is a set of
given values of which only one may stay. A surface is a unit with a size, such as an economizer.
"""

from collections.abc import Collection, Iterable

import casadi

from bagasse.flowsheets import outline
from bagasse.flowsheets.input_groups import SUBJECTS, USUALLY_KNOWN
from bagasse.messages import N_, AllOf, AnyOf, Level, Message, N_plural, Name, Sentences, Template
from bagasse.modelling.assembly import Assembly
from bagasse.modelling.quantities import Role
from bagasse.solving.structure import Faults, faults
from bagasse.solving.system import System

_MOST_SHOWN = 3  # names in one piece of advice
_MOST_GROUPS = 12  # pieces of advice in one message


TOO_FEW_VALUES = Template(
    "too-few-values",
    Level.INPUT,
    N_plural("{advice}", "The case needs {count} more values. {advice}"),
)
_SUBJECT_MISSING = Template("subject-missing", Level.INPUT, N_("The {subject} is missing. Give the {names}."))
_DUTY_MISSING = Template(
    "surface-duty-missing",
    Level.INPUT,
    N_("Nothing says how much heat the {surface:label} takes from the gas. Give the {names}."),
)
_VALUE_MISSING = Template("value-missing", Level.INPUT, N_("The {name} is missing. Give a number for it."))
_ALTERNATIVE_MISSING = Template("alternative-missing", Level.INPUT, N_("A value is missing. Give the {names}."))
_FREE_WITHOUT_RESULT = Template(
    "free-without-result",
    Level.INPUT,
    N_(
        'The {name} is "free", but no other value determines it. '
        'Give a number in place of "free", or give a result that depends on this input.'
    ),
)
_FREE_COEFFICIENT = Template(
    "free-coefficient-undetermined",
    Level.INPUT,
    N_('The {name} is "free", so its surface needs both a size and a temperature. Give the {names}.'),
)
_CHOOSE_AMONG = Template("choose-missing-values", Level.INPUT, N_("Choose the missing values from the {names}."))
_NOTHING_TO_OFFER = Template(
    "missing-value-unknown",
    Level.INPUT,
    N_("A value is missing. Compare the case with a shipped case of the same kind."),
)

TOO_MANY_VALUES = Template(
    "too-many-values",
    Level.INPUT,
    N_plural("The case has one value too many. {advice}", "The case has {count} values too many. {advice}"),
)
_SUBJECT_REPEATED = Template(
    "subject-repeated",
    Level.INPUT,
    N_("The {subject} is given more than once, by the {names}. Keep only one of them."),
)
_ALTERNATIVES_TOGETHER = Template(
    "alternatives-together",
    Level.INPUT,
    N_("The {names} determine each other. Keep only one of them."),
)
_RESULT_GIVEN = Template(
    "result-given",
    Level.INPUT,
    N_plural(
        "The {names} is a result, which the other values already determine. Remove this result.",
        "The {names} are results, which the other values already determine. Remove the extra results.",
    ),
)
_REMOVE_INPUT = Template("remove-an-input", Level.INPUT, N_("Remove the {names}."))
_OR_FREE_COEFFICIENT = Template(
    "or-free-coefficient",
    Level.INPUT,
    N_('Or let the coefficient be calculated instead: set {names:key} to "free".'),
)
_OR_FREE_LIKELY_INPUT = Template(
    "or-free-likely-input",
    Level.INPUT,
    N_('Or let an input be calculated instead: set the {names} to "free".'),
)
_OR_FREE_INPUT = Template(
    "or-free-input",
    Level.INPUT,
    N_('Or set another input to "free", so that it is calculated.'),
)

TOO_FEW_AND_TOO_MANY = Template("too-few-and-too-many-values", Level.INPUT, N_("{too_few} {too_many}"))


def explain(assembly: Assembly, system: System) -> Message:
    """Explain why a model has too few given values or too many. It may have both faults, in different parts."""
    structure = faults(assembly.model, system.variables)
    missing = len(system.unknowns) - system.rank
    surplus = len(system.equations) - system.rank
    if not surplus:
        return _too_few(assembly, structure, missing)
    too_many = _too_many(assembly, structure, surplus)
    if not missing:
        return too_many
    too_few = _too_few(assembly, structure, missing)
    if not too_many.fields["alternatives"].items:  # a free input cancels out of its equation, and no value is to blame
        return too_few
    return TOO_FEW_AND_TOO_MANY(
        too_few=too_few,
        too_many=too_many,
        wanted=too_few.fields["wanted"],
        alternatives=too_many.fields["alternatives"],
    )


def measurements_absorb_surplus(assembly: Assembly, system: System, measured: Collection[str]) -> bool:
    """Say whether correcting the `measured` values could satisfy all of a model's spare equations.

    The measurements are counted as unknowns too. Each equation must then have an unknown of its own.
    """
    measurements = system.column(assembly.fixed[name] for name in measured if name in assembly.fixed)
    unknowns = casadi.vertcat(system.x, measurements)
    structural_rank = int(casadi.sprank(casadi.jacobian_sparsity(system.residuals, unknowns)))
    return structural_rank == len(system.equations)


def _any_of(names: Iterable[str]) -> AnyOf:
    """Return names as a field that is written with "or". Each name stands once."""
    return AnyOf(Name(name) for name in dict.fromkeys(names))


def _all_of(names: Iterable[str]) -> AllOf:
    """Return names as a field that is written with "and"."""
    return AllOf(Name(name) for name in names)


# Too few values


def _too_few(assembly: Assembly, structure: Faults, count: int) -> Message:
    """Say which values are missing. `count` is how many."""
    groups = _missing_groups(assembly, structure)
    if not groups:
        advice = [_NOTHING_TO_OFFER()]
    elif len(groups) <= count:  # each group needs a value
        advice = [_advice_on_group(assembly, group) for group in groups[:_MOST_GROUPS]]
    else:
        advice = [_advice_on_choice(assembly, groups, count)]
    first_of_each = [group[0] for group in groups]
    the_rest = [name for group in groups for name in group[1:]]
    return TOO_FEW_VALUES(count=count, advice=Sentences(advice), wanted=_any_of(first_of_each + the_rest))


def _missing_groups(assembly: Assembly, structure: Faults) -> list[list[str]]:
    """List the groups of alternative inputs that could supply the missing values.

    In each group the likeliest name is first. For a case with no amount of air, the answer is like
    [["stack.oxygen", "air.excess", ...]].
    """
    vocabulary = assembly.vocabulary
    free = assembly.spec.free
    undetermined = []
    for name in vocabulary:
        if name in assembly.inputs and name not in assembly.fixed and structure.is_undetermined(assembly.inputs[name]):
            undetermined.append(name)

    # A group is open if it has an undetermined variable and still needs a value.
    open_groups = {vocabulary[name].group for name in undetermined if assembly.inputs[name].is_variable_type()}
    open_groups -= _complete_groups(assembly)
    open_groups.discard("")  # the group of the names that have no alternatives
    wanted = [name for name in undetermined if name in free or vocabulary[name].group in open_groups]
    # `offers` are results that a unit suggests giving, although they are not usually inputs.
    wanted += [name for name in assembly.offers if name in undetermined and name not in wanted]
    groups = vocabulary.by_groups(wanted)
    if not groups and undetermined:
        groups = [undetermined]
    if not groups:  # no name leads to the unknown that lacks an equation, so a free input is the likely cause
        groups = vocabulary.by_groups(sorted(free))

    groups = [_likeliest_first(assembly, group) for group in groups]
    groups.sort(key=lambda group: group[0] not in free)  # the group of a free input comes first
    return [_with_outlets(assembly, group, undetermined) for group in groups]


def _complete_groups(assembly: Assembly) -> set[str]:
    """Return the groups of alternatives that need no more values.

    A group is complete if the case gives one of its inputs, or a default rule does. It is also complete if a
    balance of the model supplies it, or if another complete group determines it.
    """
    words = [name for name, _ in assembly.spec.words]
    stated = (*assembly.fixed, *assembly.follows, *words)
    complete = {assembly.vocabulary[name].group for name in stated} | assembly.balanced
    implied = {determined for given, determined in assembly.determines.items() if given in complete}
    return complete | implied


def _likeliest_first(assembly: Assembly, names: Iterable[str]) -> list[str]:
    """Sort alternative inputs by how likely the user is to want each.

    A free input comes first. Then come the values that a mill usually knows, a gas outlet temperature, a size,
    and the rest.
    """

    def rank(name: str) -> tuple[bool, int, bool, bool]:
        quantity = assembly.vocabulary[name]
        usual_rank = USUALLY_KNOWN.index(name) if name in USUALLY_KNOWN else len(USUALLY_KNOWN)
        return name not in assembly.spec.free, usual_rank, quantity.key != "gas_out", Role.SIZE not in quantity.role

    return sorted(names, key=rank)


def _with_outlets(assembly: Assembly, group: list[str], undetermined: list[str]) -> list[str]:
    """If a group starts with a heat transfer coefficient, put its surface's undetermined inputs in front.

    A free coefficient is calculated from the surface's size and one outlet temperature. So the advice should
    ask for those values, and not for the coefficient. Any other group is returned unchanged.
    """
    vocabulary = assembly.vocabulary
    first = vocabulary[group[0]]
    if Role.COEFFICIENT not in first.role:
        return group
    surface_groups = {s.group for s in outline.surfaces(assembly.spec.layout) if s.table == first.table}
    outlets = [name for name in undetermined if vocabulary[name].group in surface_groups]
    return [*_likeliest_first(assembly, outlets), *group]


def _without_aliases(assembly: Assembly, names: list[str]) -> list[str]:
    """Keep only the first name of a quantity that has two names.

    For example, the stack temperature is also the gas outlet temperature of the last unit.
    """
    by_quantity: dict[str, str] = {}
    for name in names:
        by_quantity.setdefault(assembly.vocabulary[name].alias or name, name)
    return list(by_quantity.values())


def _advice_on_group(assembly: Assembly, group: list[str]) -> Message:
    """Say what is missing when one group of alternatives has no value, and suggest the likeliest names to give."""
    vocabulary = assembly.vocabulary
    names = _without_aliases(assembly, group)
    first = vocabulary[names[0]]
    last = vocabulary[names[-1]]
    # A free coefficient stands last, behind the size and the outlets that would determine it.
    if Role.COEFFICIENT in last.role and last.name in assembly.spec.free and len(names) > 1:
        return _FREE_COEFFICIENT(name=Name(last.name), names=_any_of(names[:-1][:2]))

    if len(names) > 1:
        if first.group in SUBJECTS:
            return _SUBJECT_MISSING(subject=SUBJECTS[first.group], names=_any_of(names[:2]))
        for surface in outline.surfaces(assembly.spec.layout):
            if surface.group == first.group and surface.size in assembly.inputs:
                return _DUTY_MISSING(surface=Name(surface.table), names=_any_of(names[:_MOST_SHOWN]))
    if first.name in assembly.spec.free:
        return _FREE_WITHOUT_RESULT(name=Name(first.name))
    if len(names) == 1:
        return _VALUE_MISSING(name=Name(first.name))
    return _ALTERNATIVE_MISSING(names=_any_of(names[:_MOST_SHOWN]))


def _advice_on_choice(assembly: Assembly, groups: list[list[str]], count: int) -> Message:
    """Suggest values to give, when `count` values are missing and more groups than that could supply them.

    The first name of each group is its likeliest. Only the first few groups are suggested.
    """
    likeliest = [group[0] for group in groups[: max(_MOST_SHOWN, count + 1)]]
    if count > 1:
        return _CHOOSE_AMONG(names=_all_of(likeliest))
    subject = SUBJECTS.get(assembly.vocabulary[likeliest[0]].group)
    if subject:
        return _SUBJECT_MISSING(subject=subject, names=_any_of(likeliest))
    return _ALTERNATIVE_MISSING(names=_any_of(likeliest))


# Too many values


def _too_many(assembly: Assembly, structure: Faults, count: int) -> Message:
    """Say which values are too many. `count` is how many."""
    vocabulary = assembly.vocabulary
    involved = [
        name for name in vocabulary if name in assembly.fixed and structure.is_overdetermined(assembly.fixed[name])
    ]
    # A value that describes the fuel or the hardware (DATA) is not the one to remove.
    removable = [name for name in involved if name in assembly.spec.given and Role.DATA not in vocabulary[name].role]

    clashes = _clashes(assembly, removable)
    advice = [_advice_on_clash(assembly, clash) for clash in clashes]
    alternatives = [name for clash in clashes for name in clash]
    inputs_to_free: list[str] = []
    is_explained_by_clashes = sum(len(clash) - 1 for clash in clashes) >= count
    # If the clashes do not account for every spare value, suggest the values that are likeliest to be spare.
    if not is_explained_by_clashes:
        others = [name for name in _likeliest_to_remove(assembly, removable) if name not in alternatives]
        likeliest = (others or involved)[:_MOST_SHOWN]
        alternatives += likeliest
        results = [name for name in likeliest if not vocabulary[name].is_input]
        if results:
            advice.append(_RESULT_GIVEN(count=len(results), names=_all_of(results)))
            inputs_to_free = [name for name in likeliest if name not in results]
        elif likeliest:
            advice.append(_REMOVE_INPUT(names=_any_of(likeliest)))

    coefficients = [name for name in _coefficients_of_sizes(assembly, clashes) if name in involved]
    if coefficients:
        advice.append(_OR_FREE_COEFFICIENT(names=_any_of(coefficients)))
    elif inputs_to_free:
        advice.append(_OR_FREE_LIKELY_INPUT(names=_any_of(inputs_to_free)))
    else:
        advice.append(_OR_FREE_INPUT())
    return TOO_MANY_VALUES(count=count, advice=Sentences(advice), alternatives=_any_of(alternatives))


def _clashes(assembly: Assembly, given: list[str]) -> list[list[str]]:
    """List the sets of given values of which only one may stay.

    Such values are in one group, or in two groups that determine each other.
    """
    vocabulary = assembly.vocabulary
    words = [name for name, _ in assembly.spec.words if vocabulary[name].group]
    clashes = [group for group in vocabulary.by_groups(given + words) if len(group) > 1]
    for group, other_group in assembly.determines.items():
        if assembly.determines.get(other_group) != group:  # each of the two groups must determine the other
            continue
        rivals = [name for name in given if vocabulary[name].group in (group, other_group)]
        are_both_given = len(vocabulary.by_groups(rivals)) > 1
        if are_both_given and rivals not in clashes:
            clashes.append(rivals)
    return clashes


def _advice_on_clash(assembly: Assembly, clash: list[str]) -> Message:
    """Say that only one of some given values may stay.

    If their group has a subject, such as "amount of air", the message names that subject.
    """
    group = assembly.vocabulary[clash[0]].group
    if group in SUBJECTS:
        return _SUBJECT_REPEATED(subject=SUBJECTS[group], names=_all_of(clash))
    return _ALTERNATIVES_TOGETHER(names=_all_of(clash))


def _likeliest_to_remove(assembly: Assembly, given: list[str]) -> list[str]:
    """Sort given values by how likely each is the value too many.

    First comes a value that is usually a result, such as an efficiency. Next come the inputs in the same table
    as such a result, and the mill's demands. Within each of these ranks, a demand or a surface's outlet or size
    comes before any other input.
    """
    vocabulary = assembly.vocabulary
    surface_groups = {surface.group for surface in outline.surfaces(assembly.spec.layout)}
    tables_of_results = {vocabulary[name].table for name in given if not vocabulary[name].is_input}

    def rank(name: str) -> tuple[bool, bool, bool]:
        quantity = vocabulary[name]
        is_result = not quantity.is_input
        is_demand = Role.DEMAND in quantity.role
        is_related = is_demand or quantity.table in tables_of_results
        is_often_moved = is_result or is_demand or quantity.group in surface_groups
        return not is_result, not is_related, not is_often_moved

    return sorted(given, key=rank)


def _coefficients_of_sizes(assembly: Assembly, clashes: list[list[str]]) -> list[str]:
    """List the heat transfer coefficient of each surface whose size is in a clash."""
    vocabulary = assembly.vocabulary
    coefficients = []
    for clash in clashes:
        for size in vocabulary.having(Role.SIZE, clash):
            coefficient = vocabulary.of(vocabulary[size].table, Role.COEFFICIENT)
            if coefficient:
                coefficients.append(coefficient)
    return coefficients
