"""Decide what a log can be charged for. A value that is only assumed says nothing of how the boiler ran.

A *topic* is one thing in which a row may differ from the baseline, such as its CO or its blowdown. Each topic
has a *source*, which says where the evaluated rows have it from.
"""

import math
from collections.abc import Callable, Mapping
from enum import Enum, auto
from functools import cached_property

from bagasse.cases.definition import Definition
from bagasse.engine.batch import Batch
from bagasse.engine.solve_case import solve_case
from bagasse.errors import BagasseError
from bagasse.flowsheets import instruments, outline
from bagasse.modelling.quantities import Role
from bagasse.studies.log_inputs import without_prices

AIR, UNBURNT, CO = instruments.FIRING
STACK_TEMPERATURE = "stack.temperature"
_SAME_WITHIN = 1e-3  # share of a value by which two cases may differ, and still describe the same boiler


class Source(Enum):
    """Where the evaluated rows have a topic from."""

    LOG = auto()  # it is read, or it follows from what is read
    CASE = auto()  # the case gives a value of its own, such as a laboratory's
    SAME_LAW = auto()  # the case calculates it as the baseline does, so only its true side effects can differ
    BASELINE = auto()  # the case only repeats the baseline, in a form that is not true at another load
    ASSUMED = auto()  # the case assumes a value, or has none

    @property
    def is_compared(self) -> bool:
        """Whether a difference from the baseline counts in the gap."""
        return self in (Source.LOG, Source.CASE, Source.SAME_LAW)


class Evidence:
    """Finds the source of each topic.

    `case` is the user's case, and `evaluated` is that case compiled for the log. `baseline` is the user's
    baseline, and `rated` is that baseline as it is solved at the rows.
    """

    def __init__(self, case: Definition, evaluated: Batch, baseline: Definition, rated: Definition) -> None:
        self._case = case
        self._evaluated = evaluated
        self._baseline = baseline
        self._rated = rated
        self._sought = {*evaluated.varied, *evaluated.case.spec.free}

    def sources(self) -> dict[str, Source]:
        """Map each topic to its source. A topic has the name of the quantity that stands for it."""
        sources = {AIR: self._of_air(), STACK_TEMPERATURE: self._of_stack_temperature()}
        for topic in (UNBURNT, CO):
            sources[topic] = self._of_combustion_loss(topic)
        for topic in instruments.MINOR_LINES.values():
            sources[topic] = self._of_minor_line(topic)
        return sources

    def _is_about(self, topic: str, case: Definition) -> Callable[[str], bool]:
        """Return the test of whether one of a case's names says something about a topic."""
        return lambda name: instruments.is_about(case.vocabulary, name, topic)

    def _stated(self, topic: str) -> list[str]:
        """List the names about a topic that the evaluated rows have, from the log or from the case."""
        case = self._evaluated.case
        return list(filter(self._is_about(topic, case), case.entries))

    def _is_logged(self, topic: str) -> bool:
        """Tell whether the log has a column about a topic, or the topic is solved from the log's other columns."""
        return any(name in self._sought for name in self._stated(topic))

    def _is_marked_assumed(self, topic: str) -> bool:
        return any(self._evaluated.case.entries[name].is_assumed for name in self._stated(topic))

    def _of_air(self) -> Source:
        """Without a reading in the log, only an analysis of the gas or a value with a ± counts as measured."""
        case = self._evaluated.case
        stated = self._stated(AIR)
        if self._is_logged(AIR) or not stated:  # with none stated, the air follows from other readings
            return Source.LOG
        is_measured = any(case.vocabulary[name].table != "air" or name in case.measured for name in stated)
        if is_measured and not self._is_marked_assumed(AIR):
            return Source.CASE
        return Source.ASSUMED

    def _of_stack_temperature(self) -> Source:
        """A case that gives the last surface's size predicts the stack's temperature, which is then compared."""
        case = self._evaluated.case
        stated = self._stated(STACK_TEMPERATURE)
        if self._is_logged(STACK_TEMPERATURE) or not stated:
            return Source.LOG
        if case.vocabulary.having(Role.SIZE | Role.DRAWN_SIZE, stated):
            return Source.CASE
        return self._of_given_value(STACK_TEMPERATURE)

    def _of_combustion_loss(self, topic: str) -> Source:
        """Return the source of the unburnt carbon or of the CO."""
        if self._is_logged(topic):
            return Source.LOG
        if topic in self._evaluated.problem.assembly.defaults or self._is_marked_assumed(topic):
            return Source.ASSUMED
        return Source.CASE

    def _of_minor_line(self, topic: str) -> Source:
        """Return the source of a small line of the heat account, such as the radiation or the blowdown."""
        if self._is_logged(topic):
            return Source.LOG
        if self._follows_same_law(topic):
            return Source.SAME_LAW
        if not self._stated(topic):
            return Source.ASSUMED
        return self._of_given_value(topic)

    def _follows_same_law(self, topic: str) -> bool:
        """Tell whether the case gives a minor line just as the rated baseline does, with all that the line depends on.

        The blowdown's share depends on the steam's temperature, and the fan's heat on the air's pressure losses. A
        design holds those two at every load, and a rated boiler does not.
        """
        case = self._case
        of_case = self._values_about(topic, case)
        of_rated = self._values_about(topic, self._rated)
        if of_case.keys() != of_rated.keys() or not all(_agree(of_case[name], of_rated[name]) for name in of_case):
            return False
        has_same_form = _sized_tables(case) == _sized_tables(self._rated)
        if topic == instruments.MINOR_LINES["loss.lhv.blowdown"]:
            return has_same_form or "steam.temperature" in self._sought
        if topic == instruments.MINOR_LINES["credit.lhv"]:
            return has_same_form and case.layout.before_air == self._rated.layout.before_air
        return True

    def _of_given_value(self, topic: str) -> Source:
        """Return the source of a topic that the case gives and the log does not."""
        if self._repeats_baseline(topic):
            return Source.BASELINE
        return Source.ASSUMED if self._is_marked_assumed(topic) else Source.CASE

    def _repeats_baseline(self, topic: str) -> bool:
        """Tell whether the case says of a topic what the baseline says, in the same words or in others.

        A design gives the casing's loss as a share, and the same boiler as built gives it in kW. Such cases
        agree when each is solved as it is written.
        """
        if self._values_about(topic, self._case) == self._values_about(topic, self._baseline):
            return True
        of_case, of_baseline = self._solved_as_written
        if topic not in of_case or topic not in of_baseline:
            return False
        return _agree(of_case[topic], of_baseline[topic])

    def _values_about(self, topic: str, case: Definition) -> dict[str, float | str]:
        return {name: case.entries[name].value for name in filter(self._is_about(topic, case), case.entries)}

    @cached_property
    def _solved_as_written(self) -> tuple[Mapping[str, float], Mapping[str, float]]:
        """The results of the case and of the baseline. There are none if the case cannot be solved without its log."""
        try:
            return solve_case(without_prices(self._case)).values, solve_case(without_prices(self._baseline)).values
        except BagasseError:
            return {}, {}


def _agree(one: float | str, other: float | str) -> bool:
    """Tell whether two values are the same word, or the same number within rounding."""
    if isinstance(one, str) or isinstance(other, str):
        return one == other
    return math.isclose(one, other, rel_tol=_SAME_WITHIN)


def _sized_tables(case: Definition) -> list[str]:
    """List the surfaces whose sizes a case gives."""
    return [surface.table for surface in outline.surfaces(case.layout) if surface.is_sized(case.numbers)]
