"""An optimum with its limits and its retrofit, and the ranking of a search."""

from collections.abc import Sequence

from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import UnitSystem
from bagasse.engine.case_result import Result
from bagasse.engine.conversion import converted
from bagasse.modelling.kinds import FLOW, TEMPERATURE
from bagasse.modelling.quantities import Quantity
from bagasse.reports.tables.table import Cell, Table, header
from bagasse.reports.tables.values import of_names
from bagasse.studies.search import Scheme
from bagasse.terms.labels import words


def of_optimum(result: Result, units: UnitSystem) -> list[Table]:
    if not result.optimum:
        return []
    known = definition_of(result.case).vocabulary
    document = converted(result.to_dict(), known, units)
    best, labels = document["optimum"], document["units"]
    limits = [(line["limit"], line["price"], line["per"]) for line in best["binding"]]
    aim = header(best["objective"], labels[best["objective"]])
    found = [
        of_names(f"Optimum: {best['sense']} {best['objective']}", result, (best["objective"], *best["varied"]), units),
        Table(
            "Limits that bind",
            ("Limit", "Costs", "Per"),
            limits or [("none", None, None)],
            note=f"A limit costs what {aim} would gain if it were eased by one unit.",
        ),
    ]
    if change := best.get("retrofit"):
        rows: list[Sequence[Cell]] = [(f"{n} added", size, labels[n]) for n, size in change["added"].items()]
        rows.append(("fuel saved", change["fuel_saved"], units[FLOW].label))
        for name, both in change.get("fans", {}).items():
            rows += [(f"{name} {when}", power, labels[name]) for when, power in both.items()]
        if "capital" in change:
            saving = "fuel cost saved" + ", less the fans'" * ("cost.power" in result)
            saving += ", with the air heating steam's" * ("cost.steam" in result)
            saving = "power and bagasse sold" if "cost.profit" in result else saving
            rows += [
                ("capital", change["capital"], ""),
                (saving, change["saving"], "per year"),
            ]
            rows.append(("payback", change["payback"], "years" if change["payback"] is not None else "never"))
        found.append(
            Table(
                "Retrofit",
                ("Against what exists", "Value", "Unit"),
                rows,
                captions=[(words(str(row[0])), "") for row in rows],
            )
        )
    return found


def ranking(schemes: Sequence[Scheme], objective: Quantity, units: UnitSystem) -> Table:
    """A search's orders, best first."""
    rows: list[list[Cell]] = []
    solved = [scheme.result for scheme in schemes if scheme.result]
    retrofit = any("retrofit" in (result.optimum or {}) for result in solved)
    for scheme in schemes:
        cells: list[Cell] = [None] * 3
        if result := scheme.result:
            last = (
                result.optimum["retrofit"].get("payback") if retrofit and result.optimum else result["efficiency.lhv"]
            )
            cells = [
                units[objective.kind].value(result[objective.name]),
                units[TEMPERATURE].value(result["stack.temperature"]),
                last,
            ]
        rows.append([scheme.label, *cells])
    failed = "".join(f"\n{', '.join(scheme.order)}: {units.text(scheme.reason)}" for scheme in schemes if scheme.reason)
    return Table(
        "Orders of recovery units, best first",
        (
            "Hottest first",
            header(objective.name, units[objective.kind].label),
            header("Stack", units[TEMPERATURE].label),
            "Payback [years]" if retrofit else "Efficiency [% LHV]",
        ),
        rows,
        (None, None, 1, 2),
        "A unit in brackets is best left out." + failed,
    )
