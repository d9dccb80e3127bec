"""What each job's HTML page holds. The findings come first."""

from collections.abc import Mapping
from dataclasses import replace

from bagasse.cases.case import Case, definition_of
from bagasse.cases.definition import Definition
from bagasse.cases.unit_systems import UnitSystem
from bagasse.engine.case_result import Result
from bagasse.engine.point_table import ROWS, RowCounts, TableView
from bagasse.flowsheets.outline import FAN, HEADLINES
from bagasse.messages import message_of
from bagasse.reports import warnings
from bagasse.reports.figures.calibration import calibration_chart
from bagasse.reports.figures.comparison import comparison_chart, search_chart
from bagasse.reports.figures.diagrams import KINDS, drawable
from bagasse.reports.figures.optimum import optimum_chart
from bagasse.reports.figures.trend import trend_chart
from bagasse.reports.findings.calibration import calibration_findings
from bagasse.reports.findings.comparison import comparison_findings, search_findings
from bagasse.reports.findings.log import log_findings
from bagasse.reports.findings.result import result_findings
from bagasse.reports.page_section import Card, PageSection
from bagasse.reports.tables import accounts, boiler, hardware, period, plant, streams
from bagasse.reports.tables.calibration import of_calibration as calibration_tables
from bagasse.reports.tables.comparison import comparison
from bagasse.reports.tables.measurements import of_measurements
from bagasse.reports.tables.optimum import of_optimum, ranking
from bagasse.reports.tables.table import shown, to_two_figures
from bagasse.studies.calibration import Calibration
from bagasse.studies.evaluate import Evaluation
from bagasse.studies.search import Scheme, winner
from bagasse.terms.labels import label

OPTIMUM = "The optimum"
"""The heading of the section on an optimum."""

_FINDINGS = "Findings"
_DATA = "Data"


def drawn(result: Result, units: UnitSystem, *kinds: str) -> list[object]:
    """Draw a diagram of each kind, such as "flowsheet". A kind that the result has no data for is left out."""
    return [KINDS[kind](result, units) for kind in kinds if drawable(result, kind)]


def of_result(result: Result, units: UnitSystem) -> list[PageSection]:
    """List the sections of one result's page."""
    sections = [
        _findings_section(result, units),
        _boiler_section(result, units),
        _power_house_section(result, units),
        _optimum_section(result, units),
        _heat_section(result, units),
        _heat_transfer_section(result, units),
        PageSection("The fans' curves", figures=drawn(result, units, FAN)),
        _exergy_section(result, units),
        PageSection("Measurements", tables=of_measurements(result, units)),
        PageSection(_DATA, tables=boiler.inputs(result, units)),
    ]
    return [section for section in sections if not section.is_empty]


def side_by_side(results: Mapping[str, Result], units: UnitSystem) -> PageSection:
    """Make the section that compares several results, which are given by their labels."""
    return PageSection(
        _FINDINGS,
        findings=comparison_findings(results),
        figures=[comparison_chart(results, units)],
        tables=[comparison(results, units)],
        units=units,
    )


def of_comparison(results: Mapping[str, Result], units: UnitSystem) -> list[PageSection]:
    """List the sections of a comparison's page: the results side by side, and then each on its own."""
    sections = [side_by_side(results, units)]
    for short_label, result in results.items():
        sections += _under_heading(f"{short_label}. {result.case.title}", result, units)
    return sections


def of_search(case: Case, schemes: list[Scheme], units: UnitSystem) -> list[PageSection]:
    """List the sections of a search's page: the ranking, and then the best design."""
    definition = definition_of(case)
    objective = definition.vocabulary[definition.goal.objective]
    best = winner(case, schemes)
    ranking_section = PageSection(
        _FINDINGS,
        findings=search_findings(schemes, best, objective),
        figures=[search_chart(schemes, objective, units)],
        tables=[ranking(schemes, objective, units)],
        units=units,
    )
    return [ranking_section, *_under_heading(f"The best: {best.case.title}", best, units)]


def of_log(evaluation: Evaluation, tally: RowCounts, view: TableView) -> list[PageSection]:
    """List the sections of the page of a log whose rows have all been solved."""
    run = evaluation.run
    units = view.system
    summary = evaluation.summary()
    findings_section = PageSection(
        _FINDINGS,
        findings=log_findings(summary),
        cards=_cards(run.case, summary["mean"], {}, units),
        warnings=warnings.of_log_report(run, tally, ROWS),
        figures=[trend_chart(evaluation, view)],
        tables=period.of_gap(summary),
        units=units,
    )
    most_important_first = list(reversed(period.of_operation(evaluation, view)))
    return [
        findings_section,
        PageSection("The period", tables=most_important_first),
        PageSection(_DATA, tables=[period.as_read(run.read, units), period.constants(run, view)]),
    ]


def of_calibration(calibration: Calibration, units: UnitSystem) -> list[PageSection]:
    """List the sections of a calibration's page."""
    findings_section = PageSection(
        _FINDINGS,
        findings=calibration_findings(calibration),
        warnings=warnings.of_calibration(calibration),
        figures=[calibration_chart(calibration, units)],
        tables=calibration_tables(calibration, units),
        units=units,
    )
    lines_read = [message_of(line) for line in calibration.read]
    return [findings_section, PageSection(_DATA, tables=[period.as_read(lines_read, units)])]


def _under_heading(heading: str, result: Result, units: UnitSystem) -> list[PageSection]:
    """List the sections of one result as a part of a longer page. `heading` takes the place of their first heading."""
    first, *others = of_result(result, units)
    return [replace(first, heading=heading, level=1), *others]


def _cards(
    case: Definition, values: Mapping[str, float], spreads: Mapping[str, float], units: UnitSystem
) -> list[Card]:
    """Make a card for each headline among `values`. `spreads` holds the uncertainties that are known."""
    cards = []
    for name in HEADLINES:
        if name not in values:
            continue
        unit = units[case.vocabulary[name].kind]
        spread = ""
        if spreads.get(name):
            spread = shown(to_two_figures(unit.spread(spreads[name])))
        cards.append(Card(name, label(name), shown(unit.value(values[name])), spread, unit.label))
    return cards


def _findings_section(result: Result, units: UnitSystem) -> PageSection:
    return PageSection(
        _FINDINGS,
        findings=result_findings(result),
        cards=_cards(definition_of(result.case), result.values, result.uncertainty, units),
        warnings=warnings.of_result(result),
        units=units,
    )


def _boiler_section(result: Result, units: UnitSystem) -> PageSection:
    has_cycle = definition_of(result.case).layout.has_cycle
    return PageSection(
        "The plant" if has_cycle else "The boiler",
        figures=drawn(result, units, "flowsheet"),
        tables=[boiler.summary(result, units), streams.real_streams(result, units), *boiler.extras(result, units)],
    )


def _power_house_section(result: Result, units: UnitSystem) -> PageSection:
    figures = []
    if definition_of(result.case).layout.has_cycle:
        figures = drawn(result, units, "ts")
    return PageSection("The power house", figures=figures, tables=[plant.power_house(result, units)])


def _optimum_section(result: Result, units: UnitSystem) -> PageSection:
    figures = []
    if result.optimum:
        figures.append(optimum_chart(result, units))
    return PageSection(OPTIMUM, figures=figures, tables=of_optimum(result, units))


def _heat_section(result: Result, units: UnitSystem) -> PageSection:
    return PageSection(
        "Where the heat goes",
        figures=drawn(result, units, "sankey-lhv", "sankey-hhv"),
        tables=[accounts.heat(result), *accounts.procedures(result)],
    )


def _heat_transfer_section(result: Result, units: UnitSystem) -> PageSection:
    return PageSection(
        "Heat transfer",
        figures=drawn(result, units, "temperature"),
        tables=[boiler.of_surfaces(result, units), *hardware.of_result(result, units)],
    )


def _exergy_section(result: Result, units: UnitSystem) -> PageSection:
    return PageSection(
        "Where the exergy goes",
        figures=drawn(result, units, "grassmann"),
        tables=[plant.exergy(result, units), accounts.exergy(result, units), streams.flame_streams(result, units)],
    )
