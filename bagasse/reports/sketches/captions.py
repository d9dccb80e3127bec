"""What the boxes of a boiler's flowsheet say."""

from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import UnitSystem
from bagasse.engine.case_result import Result, surfaces
from bagasse.flowsheets.outline import BURNER, EXIT, GENERATOR, REAL_NAMES
from bagasse.modelling.kinds import TEMPERATURE


def _auxiliary(result: Result, units: UnitSystem, table: str) -> list[str]:
    known = definition_of(result.case).vocabulary
    names = (name for key in ("power", "pressure_rise", "duty", "draught_loss") if (name := f"{table}.{key}") in result)
    return list(filter(None, [", ".join(units[known[name].kind].show(result[name]) for name in names)]))


def captions(result: Result, units: UnitSystem) -> dict[str, tuple[str, list[str]]]:
    """Each box's title and the lines under it. The flame's two blocks are one furnace, as in a real boiler."""
    known, own = definition_of(result.case).vocabulary, {surface.table: surface for surface in surfaces(result)}
    heat, hot = units.duty.show, units[TEMPERATURE].show
    fired = f"{heat(result['fuel.flow'] * result['fuel.lhv'])} fired, on LHV"
    total = result[f"{GENERATOR}.duty"]
    if sections := [table for table in own if own[table].is_section]:
        walls, others = result[f"{sections[0]}.duty"], sections[1:]
        exits = [f"gas after {table} {hot(result[f'{table}.gas_out'])}" for table in others]
        furnace, boiler = [fired, f"{heat(walls)} to its walls"], (" and ".join(others), [heat(total - walls), *exits])
    else:
        title = REAL_NAMES[GENERATOR] + ", with all its heat recovery" * (not result.case.gas_path)
        furnace, boiler = [fired], (title, [f"{heat(total)}, furnace walls included"])
    boxes = {BURNER: (REAL_NAMES[BURNER], furnace), GENERATOR: boiler}
    for table in result.case.gas_path:
        size = [units[known[own[table].size].kind].show(result[own[table].size])] if table in own else []
        duty = [heat(result[f"{table}.duty"])] if f"{table}.duty" in result else []
        boxes[table] = table, [", ".join(duty + size)] if duty + size else []
    layout = definition_of(result.case).layout
    after, before = (
        {table: (table, _auxiliary(result, units, table)) for table in tables}
        for tables in (layout.after_gas, layout.before_air[::-1])
    )
    return boxes | after | {EXIT: (EXIT, [])} | before
