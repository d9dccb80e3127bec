"""The findings on what each fan has to spare."""

from bagasse.engine.case_result import Result
from bagasse.flowsheets import outline
from bagasse.messages import N_, Level, Message, Name, Template
from bagasse.reports.findings.fields import magnitude, measure

_NO_MARGIN = 0.01  # Pa or kW, which is only the noise of a solution

_PRESSURE_TO_SPARE = Template(
    "finding-fan-margin",
    Level.INFO,
    N_("The {fan:label} has a margin of {margin}. It can give {available}, and the boiler needs {needed}."),
)
_PRESSURE_SHORT = Template(
    "finding-fan-short",
    Level.INFO,
    N_("The {fan:label} has no margin, and lacks {margin}. It can give {available}, but the boiler needs {needed}."),
)
_ON_CURVE = Template(
    "finding-fan-on-curve",
    Level.INFO,
    N_("The {fan:label} has no margin. It gives {available}, which is the most that it can give."),
)
_MOTOR_LOAD = Template(
    "finding-fan-motor", Level.INFO, N_("The {fan:label} needs {share:.0f} % of its motor's rating of {motor}.")
)


def fan_findings(result: Result) -> list[Message]:
    """Give the margin of each fan that has a curve, and the load of each motor."""
    findings = []
    for fan in outline.FANS:
        if f"{fan}.margin" in result:
            findings.append(_margin(result, fan))
        if f"{fan}.motor" in result:
            share = 100 * result[f"{fan}.power"] / result[f"{fan}.motor"]
            findings.append(_MOTOR_LOAD(fan=Name(fan), share=share, motor=measure(result, f"{fan}.motor")))
    return findings


def _margin(result: Result, fan: str) -> Message:
    """Set the pressure rise that a fan can give beside the rise that the boiler needs."""
    margin = result[f"{fan}.margin"]
    available = measure(result, f"{fan}.available_rise")
    if abs(margin) < _NO_MARGIN:
        return _ON_CURVE(fan=Name(fan), available=available)
    template = _PRESSURE_TO_SPARE if margin > 0 else _PRESSURE_SHORT
    needed = measure(result, f"{fan}.pressure_rise")
    return template(fan=Name(fan), margin=magnitude(result, f"{fan}.margin"), available=available, needed=needed)
