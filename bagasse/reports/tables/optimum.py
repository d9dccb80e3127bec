"""The tables of an optimum, with its limits and its retrofit, and the ranking of a search."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import UnitSystem
from bagasse.engine.case_result import Result
from bagasse.engine.conversion import converted
from bagasse.flowsheets import outline
from bagasse.messages import N_, Level, Name, Template, message_of
from bagasse.modelling.kinds import FLOW, TEMPERATURE
from bagasse.modelling.quantities import Quantity
from bagasse.reports.tables.table import Caption, Cell, Heading, Table
from bagasse.reports.tables.values import of_names
from bagasse.studies.search import Scheme
from bagasse.terms.labels import in_sentence, label, words

_GAIN_OF_EASED_LIMIT = Template(
    "gain-of-eased-limit",
    Level.INFO,
    N_(
        "The gain is how much the {objective} would improve if you eased the limit by 1, in the limit's unit of "
        "measure. A limit that cannot be eased, such as an area that is already built, has no gain."
    ),
)
_UNIT_IN_BRACKETS = Template(
    "unit-in-brackets",
    Level.INFO,
    N_("A recovery unit in brackets is not worth building: its best size is zero."),
)
_ORDER_WITHOUT_OPTIMUM = Template(
    "ranked-order-without-optimum",
    Level.INFO,
    N_('The order "{order}" has no optimum. {reason}'),
)


def of_optimum(result: Result, units: UnitSystem) -> list[Table]:
    """Make the tables of an optimum. A result that was not optimised has none."""
    if not result.optimum:
        return []
    document = converted(result.to_dict(), definition_of(result.case).vocabulary, units)
    optimum = document["optimum"]
    unit_labels = document["units"]
    tables = [_best_values(result, optimum, units), _limits(optimum, unit_labels)]
    if optimum.get("retrofit"):
        tables.append(_retrofit(result, optimum["retrofit"], unit_labels, units))
    return tables


def _best_values(result: Result, optimum: Mapping[str, Any], units: UnitSystem) -> Table:
    """Make the table of the objective, and of the values that were varied to reach it."""
    objective = optimum["objective"]
    extreme = "highest" if optimum["sense"] == "maximize" else "lowest"
    title = f"Optimum: the {extreme} {in_sentence(label(objective))}"
    table = of_names(title, result, (objective, *optimum["varied"]), units)
    return replace(table, sheet_title=f"Optimum: {optimum['sense']} {objective}")


def _limits(optimum: Mapping[str, Any], unit_labels: Mapping[str, str]) -> Table:
    """Make the table of the limits that hold the optimum back, each with what easing it would gain."""
    objective = optimum["objective"]
    rows = [(limit["limit"], limit["price"], limit["per"]) for limit in optimum["binding"]]
    footnotes = []
    if rows:
        footnotes.append(_GAIN_OF_EASED_LIMIT(objective=Name(objective)))
    else:
        rows.append(("none", None, None))
    headings = (
        Heading("Limit"),
        Heading("Gain", unit_labels[objective], in_sheet="Costs", has_unit_in_sheet=False),
        Heading("Per unit of limit", in_sheet="Per"),
    )
    return Table("Limits that the optimum reaches", headings, rows, footnotes=footnotes, sheet_title="Limits that bind")


def _retrofit(result: Result, retrofit: Mapping[str, Any], unit_labels: Mapping[str, str], units: UnitSystem) -> Table:
    """Make the table of what a retrofit adds and what it saves. `retrofit` is already in `units`."""
    rows: list[Sequence[Cell]] = []
    for name, size in retrofit["added"].items():
        rows.append((f"{name} added", size, unit_labels[name]))
    rows.append(("fuel saved", retrofit["fuel_saved"], units[FLOW].label))
    for name, powers in retrofit.get("fans", {}).items():
        for before_or_after, power in powers.items():
            rows.append((f"{name} {before_or_after}", power, unit_labels[name]))
    if "capital" in retrofit:
        rows.append(("capital", retrofit["capital"], ""))
        rows.append((_saving_label(result), retrofit["saving"], "per year"))
        if retrofit["payback"] is None:
            rows.append(("payback", None, "never"))
        else:
            rows.append(("payback", retrofit["payback"], "years"))

    headings = (
        Heading("Change from the existing boiler", in_sheet="Against what exists"),
        Heading("Value"),
        Heading("Unit"),
    )
    captions = [Caption(words(str(row[0]))) for row in rows]
    return Table("Retrofit", headings, rows, captions, units=units)


def _saving_label(result: Result) -> str:
    """Say what the yearly saving of a retrofit is made of."""
    if outline.PROFIT in result:
        return "power and bagasse sold"
    text = "fuel cost saved"
    if "cost.power" in result:
        text += ", less the extra cost of the fans"
    if "cost.steam" in result:
        text += ", with the cost of the steam that heats the air"
    return text


def ranking(schemes: Sequence[Scheme], objective: Quantity, units: UnitSystem) -> Table:
    """Make the table of the orders of recovery units that a search tried. They come with the best first."""
    is_retrofit = any(_retrofit_of(scheme.result) for scheme in schemes if scheme.result)
    objective_unit = units[objective.kind]
    degrees = units[TEMPERATURE]

    rows: list[Sequence[Cell]] = []
    footnotes = [_UNIT_IN_BRACKETS()]
    for scheme in schemes:
        result = scheme.result
        if result is None:
            rows.append((scheme.label, None, None, None))
            footnotes.append(_ORDER_WITHOUT_OPTIMUM(order=", ".join(scheme.order), reason=message_of(scheme.reason)))
            continue
        value = objective_unit.value(result[objective.name])
        stack_temperature = degrees.value(result["stack.temperature"])
        if is_retrofit:
            rows.append((scheme.label, value, stack_temperature, _retrofit_of(result).get("payback")))
        else:
            rows.append((scheme.label, value, stack_temperature, result["efficiency.lhv"]))

    headings = [
        Heading("Order, from the hottest gas", in_sheet="Hottest first"),
        Heading(label(objective.name), objective_unit.label, in_sheet=objective.name),
        Heading("Stack", degrees.label, places=1),
    ]
    if is_retrofit:
        headings.append(Heading("Payback", "years", places=2))
    else:
        headings.append(Heading("Efficiency", "% LHV", places=2))
    return Table("Orders of recovery units, best first", headings, rows, footnotes=footnotes, units=units)


def _retrofit_of(result: Result) -> Mapping[str, Any]:
    """Return what an optimum changes in the existing boiler. It is empty for a new boiler."""
    if not result.optimum:
        return {}
    retrofit: Mapping[str, Any] = result.optimum.get("retrofit", {})
    return retrofit
