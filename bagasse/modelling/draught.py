"""Draught losses that a case gives as numbers, for the units whose tubes are not drawn."""

from operator import itemgetter

from bagasse.modelling.kinds import DRAUGHT, FLOW
from bagasse.modelling.quantities import TINY, Quantity, Role
from bagasse.modelling.scope import Scope
from bagasse.properties.algebra import Expr, where

LARGEST_LOSS = 2e4  # Pa, more than any boiler's fan can make up
_SIZE_KEYS = ("area", "volume", "rows")
_NO_SIZE = 1e-12  # a unit that is no larger than this counts as absent


def loss(key: str, meaning: str, default: float | None = None) -> Quantity:
    """Declare a draught loss."""
    group = key if default is None else ""  # an input with no default needs a group
    return Quantity(key, DRAUGHT, meaning, low=0, high=LARGEST_LOSS, default=default, group=group, typical=300)


def reference_flow(medium: str) -> Quantity:
    """Declare the flow of "gas" or "air" at which a loss is given. A surface declares its own, in `flow_law`."""
    key = f"reference_{medium}_flow"
    meaning = f"{medium} flow at which the loss is given; without it, the loss is constant"
    return Quantity(key, FLOW, meaning, low=TINY, group=key, role=Role.DATA)


def unless_absent(s: Scope, value: Expr) -> Expr:
    """Return the value, or zero if the case gives the unit a size of zero."""
    for key in _SIZE_KEYS:
        if s.given(key) and s.has(key):
            return where(abs(s[key]) <= _NO_SIZE, 0.0, 1.0) * value
    return value


def as_given(s: Scope, key: str, medium: str, flow: Expr) -> Expr:
    """Add the loss that the case gives under `key`, and return its value at the present flow.

    `flow` is the mass flow of the `medium`, which is "gas" or "air". If the case gives a reference
    flow, the loss goes with the square of the flow. Otherwise it is constant.
    """
    if not (s.stated(key) or s.known(key)):
        return 0.0
    flow_key = f"{medium}_flow"
    reference_key = f"reference_{medium}_flow"

    given_loss = s.var(key)
    if not s.has(flow_key):
        s.define(flow_key, flow)
    s.record(key)
    s.record(reference_key, itemgetter(s.name(flow_key)))

    running_loss = given_loss
    if s.given(reference_key):
        if not s.has(reference_key):
            s.var(reference_key)
        running_loss = given_loss * (flow / s[reference_key]) ** 2
    return s.bind(key, unless_absent(s, running_loss), given=given_loss)
