"""Where the heat and the exergy go, by first principles and by the published methods."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from bagasse.cases.case import definition_of
from bagasse.cases.unit_systems import UnitSystem
from bagasse.engine.case_result import Result
from bagasse.flowsheets import accounts, methods
from bagasse.messages import N_, Level, Template
from bagasse.modelling.kinds import POWER
from bagasse.reports.tables.table import Caption, Cell, Heading, Table, heat_flow_heading
from bagasse.terms.labels import loss_label, words

_ROUNDING_NOISE = 1e-9  # a smaller loss is no loss
_BASES = tuple(accounts.LOSSES)  # "lhv" and "hhv"
_ON_BOTH_BASES = (Heading("On LHV", "%", places=2), Heading("On HHV", "%", places=2))
_METHODS_ON_HHV = ("asme", "wienese")  # the other methods count their losses on the LHV
_GROSS_METHOD = "gross"  # a direct method, which has no losses
_SHEET_LABELS = {  # a workbook keeps these, as programs may look for them
    "flue_gas": "Flue gas",
    "dry_gas": "Dry gas",
    "hydrogen": "Water from hydrogen",
    "moisture": "Fuel moisture",
    "air_moisture": "Air moisture",
    "co": "CO",
    "unburnt": "Unburnt carbon",
    "radiation": "Radiation",
    "ash": "Hot ash",
    "blowdown": "Blowdown",
    "unaccounted": "Unaccounted",
    "heating_value_gap": "Gap in the heating values",
}

_LOSSES_FROM_WEIGHED_FUEL = Template(
    "losses-from-weighed-fuel",
    Level.INFO,
    N_("These losses are calculated from the weighed fuel. So they are not a second check of the efficiency."),
)
_SHARES_OF_FUEL_EXERGY = Template(
    "shares-of-fuel-exergy",
    Level.INFO,
    N_("Each share is in % of the fuel's exergy. Exergy is the most work that a stream could give."),
)
_GROSS_METHOD_NOT_SHOWN = Template(
    "gross-method-not-shown",
    Level.INFO,
    N_("The gross method is not shown. It needs both the steam flow and the weighed fuel flow."),
)


def heat(result: Result) -> Table:
    """Make the account of the fuel's heat: each loss, the credit and the efficiency, on both heating values."""
    rows = []
    captions = []
    for sheet_label, caption in _heat_lines(result).items():
        names = [caption.name.replace("*", basis) for basis in _BASES]
        values = [result.values.get(name) for name in names]
        if not any(abs(value or 0.0) > _ROUNDING_NOISE for value in values):
            continue
        known_names = [name for name in names if name in result.values]
        rows.append((sheet_label, *values))
        if len(known_names) == 1:
            captions.append(Caption(caption.label, known_names[0]))
        else:
            captions.append(caption)

    footnotes = []
    if "loss.lhv.flue_gas" in result and not _has_loss_method(result):
        footnotes.append(_LOSSES_FROM_WEIGHED_FUEL())
    headings = (Heading("Item", in_sheet="Line"), *_ON_BOTH_BASES)
    return Table("Heat losses", headings, rows, captions, footnotes, sheet_title="Heat account")


def _heat_lines(result: Result) -> dict[str, Caption]:
    """Map the workbook's label of each line that the heat account may have to the line's caption."""
    lines = {}
    for line, sheet_label in _SHEET_LABELS.items():
        lines[sheet_label] = Caption(loss_label(line), f"loss.*.{line}")
    lines["Credit: air and fuel"] = Caption("Credit for warm air and fuel", "credit.*")
    if _has_loss_method(result):
        lines["Efficiency by the losses"] = Caption("Efficiency by the losses", "efficiency.by_losses.*")
    if _has_direct_method(result):
        lines["Efficiency by input/output"] = Caption("Efficiency by input/output (direct)", "efficiency.direct.*")
    return lines


def _has_direct_method(result: Result) -> bool:
    """Tell whether an efficiency follows from the measured flows of steam and fuel."""
    return any(f"efficiency.direct.{basis}" in result for basis in _BASES)


def _has_loss_method(result: Result) -> bool:
    """Tell whether the losses have readings of their own, and do not merely follow from the direct method."""
    has_both_methods = "efficiency.operational" in result
    return has_both_methods or not _has_direct_method(result)


def exergy(result: Result, units: UnitSystem) -> Table:
    """Make the account of the exergy that each part of the boiler loses."""
    layout = definition_of(result.case).layout
    lines = {line: Caption(words(line), f"exergy.{line}") for line in accounts.exergy_lines(layout)}
    lines["Credit: air and fuel"] = Caption("Credit for warm air and fuel", "credit.exergy")
    lines["Efficiency by the balance"] = Caption("Efficiency by this balance", "efficiency.by_losses.exergy")
    lines = {sheet_label: caption for sheet_label, caption in lines.items() if result.values.get(caption.name)}
    table = exergy_shares("Exergy losses of the boiler", Heading("Lost in"), lines, result, units)
    return replace(table, sheet_title="Exergy account")


def exergy_shares(
    title: str, first_heading: Heading, lines: Mapping[str, Caption], result: Result, units: UnitSystem
) -> Table:
    """Make a table of shares of the fuel's exergy, each also as a flow of exergy.

    `lines` maps each row's label in a workbook to its caption, whose name is that of the share.
    """
    unit = units[POWER]
    one_percent = result["fuel.flow"] * result.values.get("fuel.exergy", 0.0) / 100  # kW
    rows = []
    for sheet_label, caption in lines.items():
        share = result[caption.name]
        rows.append((sheet_label, share, unit.value(share * one_percent)))
    headings = (
        first_heading,
        Heading("Share", "%", places=2, in_sheet="Of the fuel's"),
        heat_flow_heading("Exergy", unit),
    )
    return Table(title, headings, rows, list(lines.values()), [_SHARES_OF_FUEL_EXERGY()], units)


def procedures(result: Result) -> list[Table]:
    """Make the tables of the published methods: one of their efficiencies, and one of their losses."""
    used_methods = [method for method in methods.NAMES if f"methods.{method}.efficiency.lhv" in result]
    return [_efficiencies_by_method(result, used_methods), _losses_by_method(result, used_methods)]


def _efficiencies_by_method(result: Result, used_methods: Sequence[str]) -> Table:
    """Make the table with a row for each method. Its footnotes say which losses a method does not count."""
    rows: list[Sequence[Cell]] = []
    captions = []
    for method in used_methods:
        efficiencies = [result[f"methods.{method}.efficiency.{basis}"] for basis in _BASES]
        rows.append((method, *efficiencies))
        captions.append(Caption(words(method), f"methods.{method}.efficiency.*"))

    footnotes = methods.footnotes(result.values)
    if _GROSS_METHOD not in used_methods:
        footnotes.append(_GROSS_METHOD_NOT_SHOWN())
    return Table(
        "Efficiency by each published method",
        (Heading("Method", in_sheet="Procedure"), *_ON_BOTH_BASES),
        rows,
        captions,
        footnotes,
        sheet_title="Published procedures",
        has_footnotes_in_sheet=True,
    )


def _losses_by_method(result: Result, used_methods: Sequence[str]) -> Table:
    """Make the table with a row for each loss, and a column for each method on its own heating value."""
    headings = [Heading("Loss")]
    prefixes = []  # of the names in each column
    losses: list[str] = []
    for method in used_methods:
        if method == _GROSS_METHOD:
            continue
        basis = "hhv" if method in _METHODS_ON_HHV else "lhv"
        headings.append(Heading(words(method), f"% {basis.upper()}", places=2, in_sheet=method))
        prefixes.append(f"methods.{method}.loss.{basis}")
        for lines in methods.LINES[method].values():
            losses += [line for line in lines if line not in losses]

    rows = []
    for loss in losses:
        shares: list[Cell] = [result.values.get(f"{prefix}.{loss}") for prefix in prefixes]
        rows.append([loss, *shares])
    captions = [Caption(loss_label(loss)) for loss in losses]
    return Table("Losses by each published method", headings, rows, captions, sheet_title="Losses by procedure")
