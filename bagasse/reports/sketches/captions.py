"""What the boxes of a boiler's flowsheet say."""

from typing import NamedTuple

from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import UnitSystem
from bagasse.engine.case_result import Result, surfaces
from bagasse.flowsheets.outline import BURNER, EXIT, GENERATOR, REAL_NAMES
from bagasse.modelling.kinds import TEMPERATURE

_AUXILIARY_KEYS = ("power", "pressure_rise", "duty", "draught_loss")


class Caption(NamedTuple):
    """A box's title, and the lines under it. Each line is a list of figures, which a narrow box stacks."""

    title: str
    figures: list[list[str]]

    @property
    def lines(self) -> list[str]:
        """The lines for a wide box."""
        return [", ".join(line) for line in self.figures if line]


def captions(result: Result, units: UnitSystem) -> dict[str, Caption]:
    """Return the caption of each box by its table: in the gas's order, and then the units that the air passes first.

    The combustion and mixing blocks share one box, because a real boiler has one furnace.
    """
    layout = definition_of(result.case).layout
    boxes = {BURNER: _furnace_caption(result, units), GENERATOR: _boiler_caption(result, units)}
    for table in result.case.gas_path:
        boxes[table] = _recovery_caption(result, units, table)
    for table in layout.after_gas:
        boxes[table] = _auxiliary_caption(result, units, table)
    boxes[EXIT] = Caption(EXIT, [])
    for table in reversed(layout.before_air):
        boxes[table] = _auxiliary_caption(result, units, table)
    return boxes


def heat_fired(result: Result) -> float:
    """Return the heat that the fuel brings on its LHV, in kW."""
    return result["fuel.flow"] * result["fuel.lhv"]


def _sections(result: Result) -> list[str]:
    """List the tables of the steam generator's sections, the furnace first. A generator in one block has none."""
    return [surface.table for surface in surfaces(result) if surface.is_section]


def _shown(result: Result, units: UnitSystem, name: str) -> str:
    """Write one of the result's values with its unit."""
    kind = definition_of(result.case).vocabulary[name].kind
    return units[kind].show(result[name])


def _furnace_caption(result: Result, units: UnitSystem) -> Caption:
    """Give the heat that is fired, and the heat that the walls take if that is known."""
    figures = [[f"{units.duty.show(heat_fired(result))} fired, on LHV"]]
    sections = _sections(result)
    if sections:
        wall_duty = result[f"{sections[0]}.duty"]
        figures.append([f"{units.duty.show(wall_duty)} to its walls"])
    return Caption(REAL_NAMES[BURNER], figures)


def _boiler_caption(result: Result, units: UnitSystem) -> Caption:
    """Give the duty of the steam generator. If it has sections, this box holds those behind the furnace."""
    duty = result[f"{GENERATOR}.duty"]
    sections = _sections(result)
    if not sections:
        title = REAL_NAMES[GENERATOR]
        if not result.case.gas_path:
            title += ", with all its heat recovery"
        return Caption(title, [[f"{units.duty.show(duty)}, furnace walls included"]])

    furnace, *behind_furnace = sections
    figures = [[units.duty.show(duty - result[f"{furnace}.duty"])]]
    for table in behind_furnace:
        gas_out = units[TEMPERATURE].show(result[f"{table}.gas_out"])
        figures.append([f"gas after {table} {gas_out}"])
    return Caption(" and ".join(behind_furnace), figures)


def _recovery_caption(result: Result, units: UnitSystem, table: str) -> Caption:
    """Give a recovery unit's duty and its size, as far as the result has them."""
    line = []
    if f"{table}.duty" in result:
        line.append(units.duty.show(result[f"{table}.duty"]))
    for surface in surfaces(result):
        if surface.table == table:
            line.append(_shown(result, units, surface.size))
    return Caption(table, [line])


def _auxiliary_caption(result: Result, units: UnitSystem, table: str) -> Caption:
    """Give the chief results of a fan, a scrubber or a steam air heater."""
    names = [f"{table}.{key}" for key in _AUXILIARY_KEYS]
    return Caption(table, [[_shown(result, units, name) for name in names if name in result]])
