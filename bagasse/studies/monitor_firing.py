"""Give a calibrated case the firing of the log that it was fitted to.

A fit takes each row's air, leak, CO and unburnt carbon from the log. If the saved case kept the values that were
assumed before the fit, it would be no baseline for that same log.
"""

from collections.abc import Mapping

import numpy as np

from bagasse.cases import changes, moisture_slopes
from bagasse.cases.case import Case, case_of, definition_of
from bagasse.cases.values import Entry
from bagasse.engine.batch import Batch
from bagasse.engine.fitting import Predictions
from bagasse.flowsheets import instruments, outline
from bagasse.messages import N_, Level, Measure, Message, Name, Sentences, Template
from bagasse.modelling import leaks
from bagasse.solving.kernel import Array
from bagasse.studies.editing import without

_AIR = "air.excess"
_, _UNBURNT, _CO = instruments.FIRING
_HEAT_OF_FUEL = ("fuel.flow", "fuel.lhv")

_MEAN_VALUE = Template("mean-saved-in-case", Level.INFO, N_("The {name} is {value}."))
_MEANS_SAVED = Template(
    "log-means-saved",
    Level.INFO,
    N_("In the fitted case, these means of the log replace the case's own values. {values}"),
)


def with_logged_firing(case: Case, batch: Batch, predictions: Predictions, values: Array) -> tuple[Case, list[Message]]:
    """Return a fitted case with the mean of each value of the firing that the log gave, and a line that says so.

    `batch` takes the log's columns, and `predictions` has its usable rows. `values` are the fitted values.
    A row counts in proportion to the heat of its fuel, as in the means of a period.
    """
    fitted = definition_of(case)
    results = batch.problem.judge.names
    names = [name for name in _logged(batch, predictions) if name in results]
    if not names:
        return case, []
    has_response = outline.LOSS_RESPONSE_SETTING in fitted.entries
    restates_losses = has_response and (_UNBURNT in names or _CO in names)
    if restates_losses:  # both losses must be true at one air and one load
        names = list(dict.fromkeys([*names, _AIR, _UNBURNT, _CO]))

    wanted = list(dict.fromkeys([*names, *_HEAT_OF_FUEL, "steam.flow", "fuel.moisture", outline.FURNACE_MOISTURE]))
    wanted = [name for name in wanted if name in results]
    rows, _, is_solved = Predictions(batch.problem, predictions.p, predictions.fitted, wanted).at(values)
    columns = dict(zip(wanted, rows[is_solved].T, strict=True))
    heat = np.prod([columns[name] for name in _HEAT_OF_FUEL], axis=0)
    means = {name: float(np.average(column, weights=heat)) for name, column in columns.items()}
    for slope in outline.MOISTURE_SLOPES:  # a case with a slope gives its firing at the reference moisture
        if slope.follower in means:
            means[slope.follower] -= moisture_slopes.added_by(fitted, slope, means)

    saved = {name: max(means[name], 0.0) for name in names}
    if restates_losses:
        saved |= _references(means)
    saves_a_leak = any(name not in (_AIR, _UNBURNT, _CO) for name in names)
    if saves_a_leak:  # the leak replaces the readings that gave it
        fitted = without(fitted, [name for name in fitted.entries if fitted.vocabulary[name].key in leaks.INLET_KEYS])
    fitted = changes.entered(fitted, {name: Entry(value) for name, value in saved.items()})

    known = fitted.vocabulary
    sentences = [_MEAN_VALUE(name=Name(name), value=Measure(saved[name], known[name].kind)) for name in names]
    return case_of(fitted), [_MEANS_SAVED(values=Sentences(sentences))]


def _logged(batch: Batch, predictions: Predictions) -> list[str]:
    """List the values of the firing that the rows took from the log. A value that the fit itself sets is left out."""
    case = batch.case
    known = case.vocabulary
    fitted_names = [quantity.name for quantity in predictions.fitted]
    names = []
    for topic in (_AIR, _UNBURNT, _CO):
        is_logged = any(known[name].group == known[topic].group for name in batch.varied)
        if is_logged and not any(known[name].group == known[topic].group for name in fitted_names):
            names.append(topic)
    found = leaks.found_from_readings(case.layout, case.numbers)
    for heater in leaks.heaters(case.layout):
        if leaks.leak_of(heater) in batch.varied or (heater in found and _AIR in names):
            names.append(leaks.leak_of(heater))
    return names


def _references(means: Mapping[str, float]) -> dict[str, float]:
    """Return the air and the load at which the saved losses are true, for a case whose losses follow those."""
    references = {}
    for of_one_kind in outline.AIR_AND_LOAD_REFERENCES:
        name, reference = next(iter(of_one_kind.items()))  # the first is the excess air, or the steam flow
        if name in means:
            references[reference] = means[name]
    return references
