"""What each job's HTML page holds. The findings come first."""

from collections.abc import Mapping
from dataclasses import replace

from bagasse.cases.case import Case, definition_of
from bagasse.cases.definition import Definition
from bagasse.cases.unit_systems import UnitSystem
from bagasse.engine.case_result import Result
from bagasse.engine.point_table import RowCounts, TableView
from bagasse.flowsheets.outline import HEADLINES
from bagasse.reports import findings, log_findings
from bagasse.reports.figures.calibration import calibration_chart
from bagasse.reports.figures.comparison import comparison_chart, search_chart
from bagasse.reports.figures.diagrams import KINDS, drawable
from bagasse.reports.figures.optimum import optimum_chart
from bagasse.reports.figures.trend import trend_chart
from bagasse.reports.page_section import Card, PageSection
from bagasse.reports.tables import accounts, boiler, hardware, period, plant
from bagasse.reports.tables.calibration import of_calibration as calibration_tables
from bagasse.reports.tables.comparison import comparison
from bagasse.reports.tables.measurements import of_measurements
from bagasse.reports.tables.optimum import of_optimum, ranking
from bagasse.reports.tables.table import shown
from bagasse.reports.warnings import grouped, of_rows
from bagasse.studies.calibration import Calibration
from bagasse.studies.evaluate import Evaluation
from bagasse.studies.search import Scheme, winner
from bagasse.terms.labels import label

OPTIMUM = "The optimum"


def _cards(
    case: Definition, values: Mapping[str, float], spreads: Mapping[str, float], units: UnitSystem
) -> list[Card]:
    def card(name: str) -> Card:
        unit = units[case.vocabulary[name].kind]
        spread = f"± {shown(float(f'{unit.spread(spreads[name]):.2g}'))} " if spreads.get(name) else ""
        return label(name), shown(unit.value(values[name])), spread, unit.label, name

    return [card(name) for name in HEADLINES if name in values]


def drawn(result: Result, units: UnitSystem, *kinds: str) -> list[object]:
    """Those of these diagrams that the result has."""
    return [KINDS[kind](result, units) for kind in kinds if drawable(result, kind)]


def of_result(result: Result, units: UnitSystem) -> list[PageSection]:
    flame = boiler.of_streams(units, filter(boiler.is_in_the_flame, result.streams), "Inside the flame")
    flame = replace(flame, note="One real flame is parted into two blocks here, to show where its exergy goes.")
    cards = _cards(definition_of(result.case), result.values, result.uncertainty, units)
    has_cycle = definition_of(result.case).layout.has_cycle
    parts = [
        PageSection(
            "Findings", findings.of_result(result, units), cards, grouped({"": map(units.text, result.warnings)})
        ),
        PageSection(
            "The plant" if has_cycle else "The boiler",
            figures=drawn(result, units, "flowsheet"),
            tables=[boiler.summary(result, units), boiler.real_streams(result, units), *boiler.extras(result, units)],
        ),
        PageSection(
            "The power house",
            figures=drawn(result, units, *["ts"] * has_cycle),
            tables=[plant.power_house(result, units)],
        ),
        PageSection(
            OPTIMUM,
            figures=[optimum_chart(result, units)] if result.optimum else [],
            tables=of_optimum(result, units),
        ),
        PageSection(
            "Where the heat goes",
            figures=drawn(result, units, "sankey-lhv", "sankey-hhv"),
            tables=[accounts.heat(result), *accounts.procedures(result)],
        ),
        PageSection(
            "Heat transfer",
            figures=drawn(result, units, "temperature"),
            tables=[boiler.of_surfaces(result, units), *hardware.of_result(result, units)],
        ),
        PageSection(
            "Where the exergy goes",
            figures=drawn(result, units, "grassmann"),
            tables=[plant.exergy(result, units), accounts.exergy(result, units), flame],
        ),
        PageSection("Measurements", tables=of_measurements(result, units)),
        PageSection("Data", tables=boiler.inputs(result, units)),
    ]
    return [part for part in parts if part.findings or part.figures or any(table.rows for table in part.tables)]


def _under(heading: str, result: Result, units: UnitSystem) -> list[PageSection]:
    first, *others = of_result(result, units)
    return [replace(first, heading=heading, level=1), *others]


def side_by_side(results: Mapping[str, Result], units: UnitSystem) -> PageSection:
    chart, table = comparison_chart(results, units), comparison(results, units)
    return PageSection("Findings", findings.of_comparison(results), figures=[chart], tables=[table])


def of_comparison(results: Mapping[str, Result], units: UnitSystem) -> list[PageSection]:
    own = (part for name, result in results.items() for part in _under(f"{name}. {result.case.title}", result, units))
    return [side_by_side(results, units), *own]


def of_search(case: Case, schemes: list[Scheme], units: UnitSystem) -> list[PageSection]:
    definition, best = definition_of(case), winner(case, schemes)
    aim = definition.vocabulary[definition.goal.objective]
    value = units[aim.kind].show(best[aim.name])
    finding = f"Of {len(schemes)} orders of recovery units the best is {schemes[0].label}, at {value}."
    first = PageSection(
        "Findings", [finding], figures=[search_chart(schemes, aim, units)], tables=[ranking(schemes, aim, units)]
    )
    return [first, *_under(f"The best: {best.case.title}", best, units)]


def of_log(evaluation: Evaluation, tally: RowCounts, view: TableView) -> list[PageSection]:
    """Of a log that has been run."""
    run, summary = evaluation.run, evaluation.summary()
    cards, warnings = _cards(run.case, summary["mean"], {}, view.system), of_rows(run, tally, view.system, "rows")
    warnings += [view.system.text(tally.sentence("rows"))] * bool(tally.first_failure)
    first = PageSection("Findings", log_findings.of_log(summary), cards, warnings, [trend_chart(evaluation, view)])
    tables = period.of_period(evaluation, view)
    gap = [table for table in period.of_gap(summary) if table.rows]
    return [
        replace(first, tables=gap),
        PageSection("The period", tables=[table for table in reversed(tables) if table not in gap]),
        PageSection("Data", tables=[period.as_read(run.read), period.constants(run, view)]),
    ]


def of_calibration(calibration: Calibration, units: UnitSystem) -> list[PageSection]:
    found, warnings = (
        log_findings.of_calibration(calibration, units),
        grouped({"": map(units.text, calibration.warnings)}),
    )
    figures, tables = [calibration_chart(calibration, units)], calibration_tables(calibration, units)
    return [
        PageSection("Findings", found, (), warnings, figures, tables),
        PageSection("Data", tables=[period.as_read(calibration.read)]),
    ]
