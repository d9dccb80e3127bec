"""A model under construction, with all that its units have declared about it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from pyomo.common.collections import ComponentMap
from pyomo.core import Block, ConcreteModel

from bagasse.messages import Message
from bagasse.modelling.kinds import Kind
from bagasse.modelling.quantities import Vocabulary
from bagasse.modelling.spec import Spec
from bagasse.properties.algebra import Expr


@dataclass(frozen=True, eq=False)
class Check:
    """A condition on a solution, which holds when `margin` is not negative.

    `message` is what a failed check says. It still lacks the fields in `values`, which only a
    solution can give: each is an expression in the model's units, with its kind.
    """

    unit: str  # the table that the check is about
    margin: Expr
    message: Message
    values: Mapping[str, tuple[Expr, Kind]]
    is_fatal: bool  # whether it refuses the solution, or only warns
    explains_failure: bool = False  # a warning that is the likely cause when no solution is found


@dataclass(frozen=True, eq=False)
class Clearance:
    """A value that an optimum keeps above the setting `optimize.<setting>`.

    `message` states the limit. It still lacks the field `least`, which is the setting's value.
    """

    message: Message
    setting: str
    difference: Expr
    owner: str = ""  # the limit no longer applies if this unit shrinks to nothing
    waived_by: str = ""  # it does not apply if the case limits this name to no more than the setting
    if_moved: str = ""  # it applies only if the optimum moves this name, or an alternative to it


@dataclass(frozen=True)
class Drift:
    """A warning for an optimum whose case neither gives nor limits any of `names`."""

    names: tuple[str, ...]
    message: Message


Record = Callable[[Mapping[str, float]], float]
"""A function that takes the values of a solved case, in users' units, and returns a value for its sized case."""


@dataclass(eq=False)
class Assembly:
    """The Pyomo model, with what the rest of the package needs to know about it."""

    spec: Spec
    vocabulary: Vocabulary
    model: Any = field(default_factory=lambda: ConcreteModel("boiler"))
    blocks: dict[str, Any] = field(default_factory=dict)  # table: its block
    results: dict[str, Expr] = field(default_factory=dict)  # name: what is reported
    inputs: dict[str, Expr] = field(default_factory=dict)  # name: what a given value sets
    fixed: dict[str, Any] = field(default_factory=dict)  # name: the fixed variable
    defaults: dict[str, float] = field(default_factory=dict)  # those in force, in users' units
    follows: dict[str, Expr] = field(default_factory=dict)  # name: the expression that is its default
    starts: Any = field(default_factory=ComponentMap)  # variable: the expression where the solver starts it
    checks: list[Check] = field(default_factory=list)
    clearances: list[Clearance] = field(default_factory=list)
    streams: list[tuple[str, str, Any]] = field(default_factory=list)  # from, to, stream
    notes: list[Message] = field(default_factory=list)  # warnings that hold whatever the numbers are
    determines: dict[str, str] = field(default_factory=dict)  # group of alternatives: another that it determines
    balanced: set[str] = field(default_factory=set)  # groups of which the case need give none
    offers: list[str] = field(default_factory=list)  # results to suggest when the case gives too few values
    records: dict[str, Record] = field(default_factory=dict)  # name: its value in the sized boiler
    drifts: list[Drift] = field(default_factory=list)

    def add_block(self, table: str, parent: Any) -> Any:
        """Add a block for a table of the case to a parent block, and return it.

        Users choose the names of their recovery units, fuels, walls and places of refuse, and may choose
        any word. So until `name_users_blocks` is called, such a block has a name with a space in it,
        which no part of the model can have.
        """
        block = Block(concrete=True)
        self.blocks[table] = block
        if self._is_named_by_user(table):
            parent.add_component(f"user's {table}", block)
        else:
            parent.add_component(table, block)
        return block

    def name_users_blocks(self) -> None:
        """Give the blocks that the user named their final names, once the model has all of its own parts.

        Each takes its table's name, as in `model.economizer`. If the model or Pyomo has that name
        already, the block's name gets an underscore, as in `model.fuel.fibre_`.
        """
        tables = {block: table for table, block in self.blocks.items() if self._is_named_by_user(table)}
        parents = dict.fromkeys(block.parent_block() for block in tables)
        for parent in parents:
            # Pyomo renames a block only by adding it anew. All are added anew, to keep the order of the equations.
            for block in list(parent.component_objects(Block, descend_into=False)):
                name = block.local_name
                parent.del_component(block)
                if block in tables:
                    name = unused_name(parent, tables[block])
                parent.add_component(name, block)

    def _is_named_by_user(self, table: str) -> bool:
        layout = self.spec.layout
        is_of_a_family = "." in table  # as in refuse.grate
        return is_of_a_family or table in layout.path or table in layout.blend

    def is_open(self, name: str) -> bool:
        """Return whether the case says nothing of this quantity or of its alternatives."""
        group = self.vocabulary[name].group
        stated = self.spec.stated
        if name in stated:
            return False
        if not group:
            return True
        return all(self.vocabulary[other].group != group for other in stated)


def unused_name(block: Any, dotted_name: str) -> str:
    """Turn a dotted name into a name for a new part of a block. Underscores are added until the name is unused.

    Names that begin with an underscore are kept for Pyomo and the solvers.
    """
    name = dotted_name.replace(".", "_")
    if name.startswith("_"):
        name = f"named{name}"
    while hasattr(block, name):
        name += "_"
    return name
