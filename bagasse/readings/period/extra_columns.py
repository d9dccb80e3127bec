"""Columns that are no readings, and yet say what a row is: which boiler's, and for how many hours it ran."""

import datetime as dt
import re
from collections.abc import Mapping

import numpy as np

from bagasse.cases.spelling import unaccented
from bagasse.errors import InputError
from bagasse.messages import (
    N_,
    Level,
    Message,
    Template,
)
from bagasse.readings.layout import stamps
from bagasse.readings.layout.cells import key_of, text_of
from bagasse.readings.listing import FirstFew
from bagasse.readings.period.timeline import HOUR
from bagasse.solving.kernel import Array

_BOILER = re.compile(r"(?:boiler|unit|caldeira|caldera)(?: (?:no\.?|number|id|name|#))?")
_RUNNING = re.compile(
    r"(?:(?:boiler|total|daily)(?: (?:no\.? ?)?\d+)? )*"
    r"(?:(?:run|running|operating|operation|steaming|working) (?:hours|hrs\.?|time)"
    r"|(?:hours|hrs) (?:run|running|worked|of operation|in service)"
    r"|horas (?:de |em )?(?:operacao|operacion|trabalhadas|trabajadas))(?: (?:today|h|hrs?|[\[(].*[\])]))*"
)
_BARE = re.compile(r"(?:hours|hrs|horas)(?: [\[(].*[\])])?")  # which in a table of days are those that it ran
_STOPPED = re.compile(r".*\b(?:stoppages?|down ?time|breakdown|horas paradas)\b.*")

_SEVERAL_BOILERS = Template(
    "log-names-several-boilers",
    Level.INPUT,
    N_(
        "The column '{header}' names {boilers}, but a log must be of one boiler. "
        "Keep only the rows of one boiler. Or give each boiler its own sheet, and choose a sheet with --sheet."
    ),
)
_STOPS_NOT_USED = Template(
    "stoppage-column-not-used",
    Level.INPUT,
    N_(
        "The column '{header}' is not used, so each day counts as 24 hours. "
        "To count only the hours that the boiler ran, add a column 'Running hours'."
    ),
)
_HOURS_NOT_USED = Template(
    "running-hours-not-used",
    Level.INPUT,
    N_(
        "The column '{header}' is not used, because it does not hold each row's own hours. "
        "Every row counts in full. "
        "If the column is an hour meter, replace it with the hours that the boiler ran in each row."
    ),
)
_HOURS_USED = Template(
    "running-hours-used",
    Level.INPUT,
    N_(
        "Each row counts for the hours in the column '{header}'. "
        "A flow per hour is taken as the mean of those hours. "
        "Check that the log's flows are not means of the whole day."
    ),
)


def _labelled(others: Mapping[str, Array], pattern: re.Pattern[str]) -> str:
    return next((label for label in others if pattern.fullmatch(unaccented(key_of(label)))), "")


def check_one_boiler(others: Mapping[str, Array], among: Array) -> None:
    """Refuse a table whose rows, of those `among`, are of several boilers."""
    if label := _labelled(others, _BOILER):
        named = sorted({text_of(cell) for cell in set(others[label][among].tolist())} - {""}, key=str.lower)
        if len({re.sub(r"\W", "", name.lower()) for name in named}) > 1:
            raise InputError(_SEVERAL_BOILERS(header=label, boilers=FirstFew(tuple(named), most=3)))


def hours_of(cell: object, label: str) -> float:
    """Of 12.5, or of 12:30."""
    if isinstance(cell, dt.timedelta | dt.time | dt.datetime):
        return stamps.of_cell(cell)[2] / HOUR
    if clock := re.fullmatch(r"(\d+):(\d\d)(?::\d\d)?", text := text_of(cell).replace(",", ".")):
        return int(clock[1]) + int(clock[2]) / 60
    try:
        hours = float(text)
    except ValueError:
        return np.nan
    return hours // 1 + hours % 1 / 0.6 if re.search(r"hh?[.,]mm", label.lower()) else hours


def is_running_hours(label: str, cells: Array, is_daily: bool) -> bool:
    key = unaccented(key_of(label))
    is_bare = (
        is_daily and _BARE.fullmatch(key) and any(20 < hours_of(cell, label) <= 24 for cell in cells[:400].tolist())
    )
    return bool(is_bare or _RUNNING.fullmatch(key))


def running(others: Mapping[str, Array], lengths: Array) -> tuple[Array, Message | None]:
    """The seconds that each row ran, of the `lengths` that it stands for; and a note, if a column tells of that."""
    is_daily = bool((lengths == stamps.DAY).any())
    if not (label := next((each for each in others if is_running_hours(each, others[each], is_daily)), "")):
        stopped = _labelled(others, _STOPPED)
        if stopped and is_daily:
            return lengths, _STOPS_NOT_USED(header=stopped)
        return lengths, None
    ran = HOUR * np.array([hours_of(cell, label) for cell in others[label].tolist()])
    rows = np.isfinite(ran) & (ran >= 0) & np.isfinite(lengths)
    if not rows.any() or (ran[rows] > 1.05 * lengths[rows]).mean() > 0.1:
        return lengths, _HOURS_NOT_USED(header=label)
    return np.where(rows, np.fmin(ran, lengths), lengths), _HOURS_USED(header=label)
