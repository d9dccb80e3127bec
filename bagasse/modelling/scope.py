"""The handle through which a unit adds to the model."""

from dataclasses import dataclass
from operator import itemgetter
from typing import Any, Self

from pyomo.core import Constraint, Expression, Var

from bagasse.messages import Level, Message, Name, Template, message_of
from bagasse.modelling.assembly import Assembly, Check, Clearance, Drift, Record
from bagasse.modelling.kinds import AMBIENT_PRESSURE, PRESSURE, TEMPERATURE
from bagasse.modelling.spec import Spec
from bagasse.properties.algebra import Expr

BOUNDS = {TEMPERATURE: (180.0, 5000.0), PRESSURE: (5e-4, 22.0), AMBIENT_PRESSURE: (5e-4, 22.0)}
"""Where the solvers may roam. Wider than the physics, so that a check can name a bad root."""


@dataclass(frozen=True, eq=False)
class Scope:
    """One block and its table. A key with a dot is a full name; any other is in this table."""

    assembly: Assembly
    table: str
    block: Any

    @classmethod
    def new(cls, assembly: Assembly, table: str) -> Self:
        """A new block of the model."""
        return cls(assembly, table, assembly.add_block(table, assembly.model))

    def inner(self, table: str) -> "Scope":
        """A new block inside this one."""
        return Scope(self.assembly, table, self.assembly.add_block(table, self.block))

    @property
    def model(self) -> Any:
        return self.assembly.model

    @property
    def spec(self) -> Spec:
        return self.assembly.spec

    def name(self, key: str) -> str:
        return key if "." in key else f"{self.table}.{key}"

    def __getitem__(self, key: str) -> Expr:
        """A quantity that is already in the model."""
        return self.assembly.results[self.name(key)]

    def given(self, key: str) -> bool:
        """Whether the case gives a number for it."""
        return self.name(key) in self.spec.given

    def stated(self, *keys: str) -> bool:
        """Whether the case gives or frees any of these."""
        return any(self.name(key) in self.spec.stated for key in keys)

    def known(self, key: str) -> bool:
        """Whether it is given, or stands at its default."""
        name = self.name(key)
        return self.given(key) or (self.assembly.vocabulary[name].default is not None and self.assembly.is_open(name))

    def word(self, key: str, default: str = "") -> str:
        """The word that the case gives for it."""
        return dict(self.spec.words).get(self.name(key), default)

    def var(self, key: str, bounds: tuple[float | None, float | None] | None = None) -> Expr:
        """A variable for a declared quantity."""
        quantity = self.assembly.vocabulary[self.name(key)]
        start = quantity.default if quantity.typical is None else quantity.typical
        variable = Var(
            initialize=quantity.kind.to_model(start or 0.0),
            bounds=bounds or BOUNDS.get(quantity.kind),
            doc=quantity.meaning,
        )
        self.block.add_component(key.replace(".", "_"), variable)
        return self.bind(key, variable)

    def define(self, key: str, value: Expr) -> Expr:
        """A declared quantity that is a named expression of others."""
        expression = Expression(expr=value, doc=self.assembly.vocabulary[self.name(key)].meaning)
        self.block.add_component(key.replace(".", "_"), expression)
        return self.bind(key, expression)

    def bind(self, key: str, result: Expr, given: Expr = None) -> Expr:
        """Report `result` under the key. A given value sets `given`, by default the result itself."""
        self.assembly.results[self.name(key)] = result
        self.assembly.inputs[self.name(key)] = result if given is None else given
        return result

    def helper(self, name: str, value: Expr) -> Expr:
        """A variable of no public name, with its defining equation."""
        self.block.add_component(name, Var(initialize=1.0))
        variable = self.block.component(name)
        self.block.add_component(f"{name}_definition", Constraint(expr=variable == value))
        return variable

    def follow(self, key: str, value: Expr) -> bool:
        """Make an expression the quantity's default, if it has none such yet. Returns whether it may apply."""
        self.assembly.follows.setdefault(self.name(key), value)
        return self.assembly.is_open(self.name(key))

    def start(self, variable: Expr, value: Expr) -> None:
        """Say where the solver starts a variable, as an expression of the others."""
        self.assembly.starts[variable] = value

    def require(self, margin: Expr, template: Template, /, *old: Any, **fields: Any) -> None:
        """Refuse a solution in which the margin is negative.

        `fields` fill the template. A number that the solution gives is a pair: its expression, in
        the model's units, and its kind.
        """
        if isinstance(template, str):  # TRANSITION
            template, fields = _old("", template, old)
        self._add_check(margin, template, fields, is_fatal=True)

    def warn(
        self, margin: Expr, template: Template, /, *old: Any, explains_failure: bool = False, **fields: Any
    ) -> None:
        """Warn of a solution in which the margin is negative. `fields` are as in `require`."""
        if isinstance(margin, str):  # TRANSITION
            explains_failure = fields.get("telling", False)
            margin, (template, fields) = template, _old(margin, old[0], old[1:])
        self._add_check(margin, template, fields, is_fatal=False, explains_failure=explains_failure)

    def _add_check(
        self, margin: Expr, template: Template, fields: dict[str, Any], is_fatal: bool, explains_failure: bool = False
    ) -> None:
        from_solution = {name: value for name, value in fields.items() if isinstance(value, tuple)}
        known = {name: value for name, value in fields.items() if name not in from_solution}
        message = template(**known).about(self.table)
        self.assembly.checks.append(Check(self.table, margin, message, from_solution, is_fatal, explains_failure))

    def above(self, hot: str, hot_value: Expr, cold: str, cold_value: Expr, why: str = "") -> None:  # TRANSITION
        """Refuse a solution in which one temperature is below another."""
        self.require(hot_value - cold_value, f"{hot} {{}} is below {cold} {{}}{why}", hot_value, cold_value)

    def clearance(self, template: Template, setting: str, difference: Expr, **terms: str) -> None:
        """Ask an optimum to keep a value above a setting. `terms` are those of `Clearance`."""
        if isinstance(template, str):  # TRANSITION
            template = Template("old", Level.INFO, template + " at least {least} ({setting:key})")
        terms = {"owner": self.table} | terms
        message = template(setting=Name(f"optimize.{setting}")).about(self.table)
        self.assembly.clearances.append(Clearance(message, setting, difference, **terms))

    def note(self, message: Message) -> None:
        """Warn of something that holds whatever the numbers are."""
        self.assembly.notes.append(message)

    def settle(self, given: str, settled: str) -> None:
        """Say that one quantity, or any of its alternatives, leaves no room for another's."""
        known = self.assembly.vocabulary
        self.assembly.settles[known[self.name(given)].group] = known[self.name(settled)].group

    def offer(self, key: str) -> None:
        """Propose a quantity, though it is ordinarily a result, when nothing determines it."""
        self.assembly.offers.append(self.name(key))

    def record(self, key: str, value: Record | None = None) -> None:
        """Have the sized boiler give this quantity: by default, at the value that it was solved with."""
        self.assembly.records[self.name(key)] = value or itemgetter(self.name(key))

    def drift(self, keys: tuple[str, ...], message: Message) -> None:
        """Warn of an optimum that is free to move all of these."""
        self.assembly.drifts.append(Drift(tuple(map(self.name, keys)), message_of(message)))  # TRANSITION


def _old(label: str, text: str, values: Any) -> Any:  # TRANSITION
    fields = {f"v{i}": v if isinstance(v, tuple) else (v, TEMPERATURE) for i, v in enumerate(values)}
    for name in fields:
        text = text.replace("{}", "{" + name + "}", 1)
    code = "unlikely-heating-value" if label == "unlikely heating value" else "old"
    return Template(code, Level.PLANT, text, label), fields
