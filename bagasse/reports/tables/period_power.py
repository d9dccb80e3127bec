"""The tables of a mill's log: the power that the model predicts, beside the power that was logged.

In this module, `summary` holds the figures of a period, as `Evaluation.summary` returns them.
"""

import math
from collections.abc import Mapping
from typing import Any

from bagasse.messages import N_, Level, Measure, Message, Sentences, Template
from bagasse.modelling.kinds import HOURS, PERCENT
from bagasse.reports.tables.left_out import MOST_UNFOLDED_ROWS
from bagasse.reports.tables.table import Cell, Heading, Table

_LEAST_DIFFERENCE = 0.05  # % of the prediction; a smaller difference would be written as 0.0
_LABELS = {"gross": "Power generated", "export": "Power exported"}  # by the keys of a period's totals
_TOTAL_HEADINGS = {
    "cane": Heading("Cane", "t", places=0),
    "gross": Heading("Generated", "MWh", places=1),
    "logged_gross": Heading("Logged generation", "MWh", places=1),
    "export": Heading("Exported", "MWh", places=1),
    "logged_export": Heading("Logged export", "MWh", places=1),
}

_EXPORT_COMPARED = Template(
    "export-predicted-and-logged",
    Level.INFO,
    N_(
        "The log shows {logged} MWh of export in the {hours} that are compared. "
        "For the same hours, the model predicts {predicted} MWh. {difference}"
    ),
)
_GENERATION_COMPARED = Template(
    "generation-predicted-and-logged",
    Level.INFO,
    N_(
        "The log shows {logged} MWh of generation in the {hours} that are compared. "
        "For the same hours, the model predicts {predicted} MWh. {difference}"
    ),
)
_LOGGED_LESS = Template(
    "logged-less-than-predicted",
    Level.INFO,
    N_("So the log is {energy:3} MWh ({share:.1f}) below the prediction."),
)
_LOGGED_MORE = Template(
    "logged-more-than-predicted",
    Level.INFO,
    N_("So the log is {energy:3} MWh ({share:.1f}) above the prediction."),
)
_MORE_IN_ROWS_LEFT_OUT = Template(
    "energy-in-rows-left-out",
    Level.INFO,
    N_("The rows that are left out hold another {energy} MWh, so the whole log shows {whole} MWh."),
)
_GENERATED_AND_EXPORTED_ARE_PREDICTED = Template(
    "generated-and-exported-are-predicted",
    Level.INFO,
    N_('"Generated" and "Exported" are the figures of the model.'),
)


def predicted_and_logged(summary: Mapping[str, Any]) -> Table:
    """Make the table of the predicted and the logged energy, over the hours that have both."""
    compared = summary.get("compared", {})
    rows = [_row(_LABELS[key], each["predicted"], each["logged"], each["hours"]) for key, each in compared.items()]

    always_logged = [key for key, each in compared.items() if math.isclose(each["hours"], summary["hours"])]
    if always_logged == ["gross", "export"]:
        predicted_use = compared["gross"]["predicted"] - compared["export"]["predicted"]
        logged_use = compared["gross"]["logged"] - compared["export"]["logged"]
        rows.insert(1, _row("Used in the plant", predicted_use, logged_use, summary["hours"]))

    headings = (
        Heading("Quantity"),
        Heading("Predicted", "MWh", places=1),
        Heading("Logged", "MWh", places=1),
        Heading("Difference", "MWh", places=1),
        Heading("Difference", "%", places=1),
        Heading("Over", "h", places=1),
    )
    return Table("Predicted and logged power", headings, rows, footnotes=differences(summary)[:1])


def by_period(summary: Mapping[str, Any], by: str | None) -> Table:
    """Make the table of the cane and the energy of each shift, day, week or month. A boiler alone has no such table."""
    totals = summary["totals"]
    total_headings = {key: heading for key, heading in _TOTAL_HEADINGS.items() if totals.get(key) is not None}
    rows = []
    if total_headings:
        for period in summary.get("by", ()):
            rows.append([period["start"], *(period["totals"][key] for key in total_headings)])
    headings = (Heading("From"), *total_headings.values())
    footnotes = [_GENERATED_AND_EXPORTED_ARE_PREDICTED()]
    return Table(f"Power by {by}", headings, rows, footnotes=footnotes, folded=len(rows) > MOST_UNFOLDED_ROWS)


def differences(summary: Mapping[str, Any]) -> list[Message]:
    """Say how the logged export, and then the logged generation, differ from their predictions."""
    compared = summary.get("compared", {})
    messages = []
    for key, template in (("export", _EXPORT_COMPARED), ("gross", _GENERATION_COMPARED)):
        if key in compared:
            predicted = compared[key]["predicted"]
            logged = compared[key]["logged"]
            hours = Measure(compared[key]["hours"], HOURS)
            remarks = _difference(predicted, logged)
            if uncounted := summary["uncounted"].get(f"logged_{key}"):
                remarks.append(_MORE_IN_ROWS_LEFT_OUT(energy=uncounted, whole=logged + uncounted))
            messages.append(template(logged=logged, hours=hours, predicted=predicted, difference=Sentences(remarks)))
    return messages


def _difference(predicted: float, logged: float) -> list[Message]:
    """Say how far the logged energy is from the prediction, unless the two agree."""
    share = _share_of_prediction(predicted, logged)
    if share is None or abs(share) < _LEAST_DIFFERENCE:
        return []
    template = _LOGGED_MORE if logged > predicted else _LOGGED_LESS
    return [template(energy=abs(logged - predicted), share=Measure(abs(share), PERCENT))]


def _share_of_prediction(predicted: float, logged: float) -> float | None:
    """Return the logged less the predicted energy, in % of the prediction. Return None if nothing is predicted."""
    if not predicted:
        return None
    return 100 * (logged - predicted) / abs(predicted)


def _row(label: str, predicted: float, logged: float, hours: float) -> list[Cell]:
    """List the cells of one comparison. The difference is the logged less the predicted energy."""
    return [label, predicted, logged, logged - predicted, _share_of_prediction(predicted, logged), hours]
