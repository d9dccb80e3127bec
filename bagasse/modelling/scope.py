"""The handle through which a unit adds to the model."""

from dataclasses import dataclass
from operator import itemgetter
from typing import Any, Self

from pyomo.core import Constraint, Expression, Var

from bagasse.messages import Message, Name, Template
from bagasse.modelling.assembly import Assembly, Check, Clearance, Drift, Record, unused_name
from bagasse.modelling.kinds import AMBIENT_PRESSURE, PRESSURE, TEMPERATURE
from bagasse.modelling.spec import Spec
from bagasse.properties.algebra import Expr

BOUNDS = {TEMPERATURE: (180.0, 5000.0), PRESSURE: (5e-4, 22.0), AMBIENT_PRESSURE: (5e-4, 22.0)}
"""The solvers' bounds on each kind. They are wider than the physics, so that a check can say what is wrong."""


@dataclass(frozen=True, eq=False)
class Scope:
    """One block of the model, with the table of the case that describes it.

    The methods take a quantity's `key`. A key with a dot, such as "air.excess", is a full name.
    Any other key belongs to this table. By custom, a function calls its scope `s`.
    """

    assembly: Assembly
    table: str
    block: Any

    @classmethod
    def new(cls, assembly: Assembly, table: str) -> Self:
        """Add a block for a table to the model, and return its scope."""
        return cls(assembly, table, assembly.add_block(table, assembly.model))

    def inner(self, table: str) -> "Scope":
        """Add a block for a table inside this block, and return its scope."""
        return Scope(self.assembly, table, self.assembly.add_block(table, self.block))

    @property
    def model(self) -> Any:
        """The whole Pyomo model."""
        return self.assembly.model

    @property
    def spec(self) -> Spec:
        """The boiler's layout, and which of its quantities the case gives."""
        return self.assembly.spec

    def name(self, key: str) -> str:
        """Return the full dotted name for a key."""
        if "." in key:
            return key
        return f"{self.table}.{key}"

    def __getitem__(self, key: str) -> Expr:
        """Return the expression of a quantity that is already in the model."""
        return self.assembly.results[self.name(key)]

    def declares(self, key: str) -> bool:
        """Return whether the quantity is in the vocabulary of this boiler."""
        return self.name(key) in self.assembly.vocabulary

    def has(self, key: str) -> bool:
        """Return whether the quantity has been added to the model."""
        return self.name(key) in self.assembly.results

    def given(self, key: str) -> bool:
        """Return whether the case gives a number for the quantity."""
        return self.name(key) in self.spec.given

    def stated(self, *keys: str) -> bool:
        """Return whether the case gives a number, a word or "free" for any of these quantities."""
        return any(self.name(key) in self.spec.stated for key in keys)

    def known(self, key: str) -> bool:
        """Return whether the quantity is given, or keeps its default number."""
        if self.given(key):
            return True
        name = self.name(key)
        has_default = self.assembly.vocabulary[name].default is not None
        return has_default and self.assembly.is_open(name)

    def word(self, key: str, default: str = "") -> str:
        """Return the word that the case gives for the quantity, or `default` if it gives none."""
        return dict(self.spec.words).get(self.name(key), default)

    def var(self, key: str, bounds: tuple[float | None, float | None] | None = None) -> Expr:
        """Add a variable for a declared quantity, and return it. `bounds` are in the model's units."""
        quantity = self.assembly.vocabulary[self.name(key)]
        start = quantity.typical
        if start is None:
            start = quantity.default or 0.0
        variable = Var(
            initialize=quantity.kind.to_model(start),
            bounds=bounds or BOUNDS.get(quantity.kind),
            doc=quantity.meaning,
        )
        self._add_part(key, variable)
        return self.bind(key, variable)

    def define(self, key: str, value: Expr) -> Expr:
        """Add a declared quantity that is an expression of others, and return it."""
        expression = Expression(expr=value, doc=self.assembly.vocabulary[self.name(key)].meaning)
        self._add_part(key, expression)
        return self.bind(key, expression)

    def _add_part(self, key: str, part: Any) -> None:
        """Add a quantity's variable or expression to the block.

        A full name may hold a user's word, and then two names may look alike once their dots are
        underscores, as `optimize.oil.price` and `optimize.oil_price` do.
        """
        name = unused_name(self.block, key) if "." in key else key
        self.block.add_component(name, part)

    def bind(self, key: str, result: Expr, given: Expr = None) -> Expr:
        """Report `result` as the quantity's value, and return it.

        If the case gives the quantity, its number sets the result. Pass `given` if the number must
        set another expression, as a clean coefficient does where the fouled one is reported.
        """
        self.assembly.results[self.name(key)] = result
        self.assembly.inputs[self.name(key)] = result if given is None else given
        return result

    def helper(self, name: str, value: Expr) -> Expr:
        """Add a variable that users do not see, with the equation that it equals `value`, and return it."""
        self.block.add_component(name, Var(initialize=1.0))
        variable = self.block.component(name)
        self.block.add_component(f"{name}_definition", Constraint(expr=variable == value))
        return variable

    def follow(self, key: str, value: Expr) -> bool:
        """Make an expression the quantity's default, unless an earlier call gave it one.

        Return False if the case states the quantity or an alternative, so that no default applies.
        """
        self.assembly.follows.setdefault(self.name(key), value)
        return self.assembly.is_open(self.name(key))

    def start(self, variable: Expr, value: Expr) -> None:
        """Say where the solver starts a variable, as an expression of the others."""
        self.assembly.starts[variable] = value

    def refuse_if_negative(self, margin: Expr, template: Template, /, **fields: Any) -> None:
        """Refuse a solution in which the margin is negative.

        `fields` fill the template. A number that the solution gives is a pair: its expression, in
        the model's units, and its kind.
        """
        self._add_check(margin, template, fields, is_fatal=True)

    def warn_if_negative(
        self, margin: Expr, template: Template, /, *, explains_failure: bool = False, **fields: Any
    ) -> None:
        """Warn of a solution in which the margin is negative. `fields` are as in `refuse_if_negative`.

        With `explains_failure`, the warning is also told as the likely cause when no solution is found.
        """
        self._add_check(margin, template, fields, is_fatal=False, explains_failure=explains_failure)

    def _add_check(
        self, margin: Expr, template: Template, fields: dict[str, Any], is_fatal: bool, explains_failure: bool = False
    ) -> None:
        """Add a check whose message is about this table. The fields that need a solution are kept for later."""
        from_solution = {name: value for name, value in fields.items() if isinstance(value, tuple)}
        known = {name: value for name, value in fields.items() if name not in from_solution}
        message = template(**known).about(self.table)
        self.assembly.checks.append(Check(self.table, margin, message, from_solution, is_fatal, explains_failure))

    def clearance(
        self,
        template: Template,
        setting: str,
        difference: Expr,
        /,
        owner: str | None = None,
        waived_by: str = "",
        if_moved: str = "",
        **fields: object,
    ) -> None:
        """Have an optimum keep `difference` at or above the value of `optimize.<setting>`.

        The template states the limit. It gets the fields `setting` and `least`, besides `fields`.
        `owner`, `waived_by` and `if_moved` are as in `Clearance`. The default owner is this table.
        """
        if owner is None:
            owner = self.table
        message = template(setting=Name(f"optimize.{setting}"), **fields).about(self.table)
        self.assembly.clearances.append(Clearance(message, setting, difference, owner, waived_by, if_moved))

    def note(self, message: Message) -> None:
        """Warn of something that holds whatever the numbers are."""
        self.assembly.notes.append(message)

    def determine(self, given: str, determined: str) -> None:
        """Say that giving one quantity, or any alternative to it, also determines another and its alternatives."""
        vocabulary = self.assembly.vocabulary
        given_group = vocabulary[self.name(given)].group
        self.assembly.determines[given_group] = vocabulary[self.name(determined)].group

    def offer(self, key: str) -> None:
        """Let the error on too few values suggest this quantity, although it is usually a result."""
        self.assembly.offers.append(self.name(key))

    def record(self, key: str, value: Record | None = None) -> None:
        """Have `bagasse size` write this quantity into the sized case.

        `value` works the number out from the solved values. By default it is the quantity's own solved value.
        """
        self.assembly.records[self.name(key)] = value or itemgetter(self.name(key))

    def drift(self, keys: tuple[str, ...], message: Message) -> None:
        """Have an optimum give a warning if its case neither gives nor limits any of these quantities."""
        names = tuple(self.name(key) for key in keys)
        self.assembly.drifts.append(Drift(names, message))
